//! Completion offers the literals that the grammar expects, each in place of what is typed of it.

use std::collections::BTreeSet;

use super::{Language, kind_of_literal};
use crate::Span;
use crate::grammar::engine::{Expectation, Position};
use crate::grammar::model::Kind;
use crate::grammar::run::{Goal, Outcome, Parse};
use crate::ide::typed::{self, begins, is_word_part};
use crate::ide::{Completion, Document};

/// What may start at one offset of a text.
pub(super) struct Expected<'g> {
    /// Whether anything but a literal can start there.
    pub is_open: bool,
    /// Each literal, with the name of the rule that it stands in.
    literals: Vec<(&'g str, &'g str)>,
    /// How many repairs the text needs before that offset.
    repairs: usize,
}

impl Language {
    pub(super) fn complete(
        &self,
        document: &Document,
        parse: &Parse,
        offset: usize,
    ) -> Vec<Completion> {
        let text = document.text();

        let is_after_word = text[..offset].ends_with(is_word_part);
        let mut found = Vec::<Completion>::new();
        let mut repairs_before_offers = None;
        for start in self.possible_starts(&text[..offset]) {
            let Some(Expected {
                literals, repairs, ..
            }) = self.expected_at(document, parse, start)
            else {
                continue;
            };
            // Once there are offers for a half-typed literal, ignore later starts that treat the typed half
            // as an error or as a finished word.
            let is_worse_reading = repairs_before_offers
                .is_some_and(|known| repairs > known || (start == offset && is_after_word));
            if is_worse_reading {
                break;
            }
            let typed = &text[start..offset];
            // With the cursor inside a whole literal, an offer replaces all of that literal.
            let end = literals
                .iter()
                .filter(|(literal, _)| !typed.is_empty() && text[start..].starts_with(literal))
                .map(|(literal, _)| start + literal.len())
                .fold(offset, usize::max);
            for (literal, rule) in literals {
                let continues = begins(literal, typed) && !begins(typed, literal);
                let would_join =
                    typed.is_empty() && is_after_word && literal.starts_with(char::is_alphanumeric);
                if continues && !would_join && found.iter().all(|known| known.text != literal) {
                    let span = Span::new(start, end);
                    found.push(Completion::new(
                        literal,
                        span,
                        kind_of_literal(literal),
                        rule,
                    ));
                    repairs_before_offers.get_or_insert(repairs);
                }
            }
        }
        found
    }

    /// The offsets at which a half-typed literal of the grammar could start, and the cursor's own offset.
    fn possible_starts(&self, before: &str) -> BTreeSet<usize> {
        let model = &self.grammar.model;
        (0..model.exprs.len())
            .flat_map(|expr| match model.kind(expr) {
                Kind::Literal(literal) => typed::starts(before, &literal.text),
                _ => Vec::new(),
            })
            .chain([before.len()])
            .collect()
    }

    /// What the grammar expects at `start`. It is `None` inside a token or a comment, where nothing new can begin.
    pub(super) fn expected_at(
        &self,
        document: &Document,
        parse: &Parse,
        start: usize,
    ) -> Option<Expected<'_>> {
        let text = document.text();
        let model = &self.grammar.model;
        if matches!(parse.outcome, Outcome::Refused { offset, .. } if offset <= start) {
            return None;
        }
        let job = self.job(document, Goal::Verdict);
        let mut session = job.session(text.into());
        session.adopt(&parse.tokens);
        let (cursor, repairs) = session
            .cursor_before(&parse.tokens, &parse.repairs, start)
            .ok()??;

        // Check that `start` is not inside a comment: append a character to the gap, and see that skipping
        // stops before it.
        let gap = text.get(cursor.offset()..start)?;
        let probe = format!("{gap}\0");
        let mut skipper = job.session(probe.as_str().into());
        let mut skipped = Position::at(0);
        while let Some(after) = skipper.skip_once(skipped).ok()? {
            skipped = after;
        }
        if skipped.offset != gap.len() {
            return None;
        }

        let literal = |expected| {
            let Expectation::Expr(expr) = expected else {
                return None;
            };
            let Kind::Literal(literal) = model.kind(expr) else {
                return None;
            };
            let rule = &model.rules[model.exprs[expr].rule];
            (!literal.text.trim().is_empty()).then_some((literal.text.as_str(), rule.name.as_str()))
        };
        let expected = session.expected(cursor, self.grammar.wording());
        Some(Expected {
            is_open: expected.iter().any(|expected| match *expected {
                Expectation::Expr(expr) => !matches!(model.kind(expr), Kind::Literal(_)),
                other => matches!(other, Expectation::Rule(_)),
            }),
            literals: expected.into_iter().filter_map(literal).collect(),
            repairs,
        })
    }
}

//! Safe rewriting: write the result, parse it, add brackets or give up where it went wrong, and try again.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::matches::Match;
use super::nodes::{Nodes, keeps_neighbours};
use super::replacement::{Placed, Plan, Writer, loses_comment};
use super::template::Piece;
use super::units::Units;
use super::{Pattern, Searchable, Template};
use crate::grammar::model::Kind;
use crate::{Diagnostic, Error, Spanned};

/// A text is written and parsed at most this often.
const MAX_ROUNDS: usize = 16;

/// What [`Pattern::rewrite`] makes of a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// The new text.
    pub text: String,
    /// The same as edits of the old one: what replaces each span. They are in order, and do not overlap.
    pub edits: Vec<Spanned<String>>,
    /// An error for each match that was left as it is, with the reason.
    pub refusals: Vec<Diagnostic>,
}

impl Pattern {
    /// Replaces each match, and those within its holes.
    ///
    /// The result is parsed. Each `$X`, and the replacement as a whole, must still be one node, and gets round
    /// brackets where that takes them. Only a statement may give way to several, or to none. A match that
    /// cannot be rewritten so, or only with the loss of a comment, is left and has a [refusal](Rewrite::refusals).
    ///
    /// # Errors
    ///
    /// As for [`find`](Self::find), and if the text has a syntax error or the template is another pattern's.
    pub fn rewrite(&self, text: &Searchable<'_>, template: &Template) -> Result<Rewrite, Error> {
        if let Some(error) = Error::from_diagnostics(text.errors()) {
            return Err(error);
        }
        self.rewrite_matches(text, &self.find(text)?, template)
    }

    pub(super) fn rewrite_matches(
        &self,
        text: &Searchable<'_>,
        matches: &[Match<'_, '_>],
        template: &Template,
    ) -> Result<Rewrite, Error> {
        if template.names != self.names() {
            return Err(Diagnostic::error(
                "find::invalid_template",
                "the template was made for another pattern",
            )
            .into());
        }
        let mut rewriter = Rewriter::new(self, text, matches, template);
        let placed =
            |error: Error| Error::from(error.first().clone().in_source(&text.subject.source()));
        // Brackets are added until the result is right. Then each of these tries to do with fewer.
        let mut simplifications = [Plan::forget_doubtful_blame, Plan::drop_outer_brackets].iter();
        let mut best = None;
        for _ in 0..MAX_ROUNDS {
            let plans = rewriter.plans.clone();
            let written = Writer::write(&text.tokens, matches, &plans, template).map_err(placed)?;
            if !written.placed.is_empty() && !rewriter.accepts(&written.text, &written.placed) {
                continue;
            }
            best = Some(rewriter.result(written.text, &written.placed));
            if !simplifications.any(|&simplify| rewriter.change_plans(simplify)) {
                break;
            }
        }
        Ok(best.unwrap_or_else(|| {
            rewriter.refuse_all("no way was found to keep the meaning of the text");
            rewriter.result(text.subject.source().text().to_owned(), &[])
        }))
    }

    /// Whether some rule puts round brackets around a part.
    fn has_brackets(&self) -> bool {
        let model = &self.grammar.model;
        let spellings = &self.grammar.structure().spellings;
        model.exprs.iter().any(|expr| match &expr.kind {
            Kind::Sequence(parts) if let [first, _, .., last] = parts[..] => {
                spellings.of_expr(model, first) == Some("(")
                    && spellings.of_expr(model, last) == Some(")")
            }
            _ => false,
        })
    }
}

struct Rewriter<'a> {
    pattern: &'a Pattern,
    old: &'a Searchable<'a>,
    matches: &'a [Match<'a, 'a>],
    template: &'a Template,
    plans: Vec<Plan>,
    has_brackets: bool,
}

impl<'a> Rewriter<'a> {
    fn new(
        pattern: &'a Pattern,
        old: &'a Searchable<'a>,
        matches: &'a [Match<'a, 'a>],
        template: &'a Template,
    ) -> Self {
        let plan = |found| Plan {
            refusal: loses_comment(found, template)
                .then(|| "a comment in it would be lost".to_owned()),
            ..Plan::default()
        };
        Self {
            pattern,
            old,
            matches,
            template,
            plans: matches.iter().map(plan).collect(),
            has_brackets: pattern.has_brackets() && !template.pieces.is_empty(),
        }
    }

    fn result(&self, text: String, placed: &[Placed]) -> Rewrite {
        let edit = |placed: &Placed| {
            let replacement = text[placed.padded.range()].to_owned();
            Spanned::new(replacement, self.matches[placed.index].span())
        };
        let outermost = placed.iter().filter(|placed| placed.is_outermost);
        Rewrite {
            edits: outermost.map(edit).collect(),
            refusals: self.old.subject.attach(self.refusals()),
            text,
        }
    }

    fn refusals(&self) -> Vec<Diagnostic> {
        let refusal = |(found, plan): (&Match<'_, '_>, &Plan)| {
            let message = format!("this match is left as it is: {}", plan.refusal.as_ref()?);
            Some(
                Diagnostic::error("find::not_rewritten", message).at(found.span(), "not rewritten"),
            )
        };
        self.matches
            .iter()
            .zip(&self.plans)
            .filter_map(refusal)
            .collect()
    }

    fn refuse_all(&mut self, reason: &str) {
        for plan in &mut self.plans {
            plan.refusal.get_or_insert_with(|| reason.to_owned());
        }
    }

    /// Whether all went well. If not, the plans are changed for the next round.
    fn accepts(&mut self, text: &str, placed: &[Placed]) -> bool {
        let new = self.pattern.parse(text);
        // `-$X` of `-1` starts a comment in SQL, and any syntax error shows only after that.
        let hides_code = |placed: &&Placed| {
            new.tokens
                .comments_in(placed.span)
                .last()
                .is_some_and(|comment| {
                    comment.end > placed.span.end
                        && !text[placed.span.end..comment.end].trim().is_empty()
                })
        };
        let hiding: FxHashSet<_> = placed
            .iter()
            .filter(hides_code)
            .map(|placed| placed.index)
            .collect();
        if !hiding.is_empty() {
            hiding
                .into_iter()
                .for_each(|index| self.after_syntax_error(index, "it starts a comment"));
            return false;
        }
        if !new.errors().is_empty() {
            let mut by_start: Vec<_> = placed.iter().collect();
            by_start.sort_by_cached_key(|placed| placed.span.start);
            let mut blamed = FxHashSet::default();
            for error in new.errors() {
                // An error about what is missing stands right after the token before it.
                let rest = text[error.span().start..].trim_start_matches([' ', '\t']);
                let index = culprit(&by_start, text.len() - rest.len());
                if blamed.insert(index) {
                    self.plans[index].may_be_innocent |= blamed.len() > 1;
                    self.after_syntax_error(index, error.message());
                }
            }
            return false;
        }
        let positions = &self.pattern.grammar.structure().positions;
        let mut old_nodes = Nodes::new(Units::new(&self.old.tokens, positions));
        let mut nodes = Nodes::new(Units::new(&new.tokens, positions));
        let mut faulty_spans = FxHashSet::default();
        let mut changed = FxHashSet::default();
        for placed in placed {
            let old_span = self.matches[placed.index].span();
            let is_whole = match nodes.unit(placed.span) {
                Some(unit)
                    if !unit.is_list || old_nodes.unit(old_span).is_some_and(|old| old.is_list) =>
                {
                    true
                }
                _ => nodes.are_iterations(placed.span) && old_nodes.is_statement(old_span),
            };
            let mut faults: Vec<_> = placed
                .nodes
                .iter()
                .filter(|&&(_, span)| nodes.unit(span).is_none_or(|unit| unit.is_list))
                .collect();
            // Brackets around an inner replacement also serve the hole that it fills.
            let count = faults.len();
            faults.retain(|(_, span)| !faulty_spans.contains(span));
            if !is_whole {
                faulty_spans.insert(placed.span);
            }
            if (!is_whole || !faults.is_empty())
                && count == faults.len()
                && changed.insert(placed.index)
            {
                self.after_regrouping(
                    placed.index,
                    is_whole,
                    faults.iter().map(|&&(piece, _)| piece).collect(),
                );
            }
        }
        if changed.is_empty() {
            let outermost: Vec<_> = placed.iter().filter(|placed| placed.is_outermost).collect();
            let edits: Vec<_> = outermost
                .iter()
                .map(|placed| (self.matches[placed.index].span(), placed.padded))
                .collect();
            for (placed, &(old_span, _)) in outermost.iter().zip(&edits) {
                if !keeps_neighbours(&mut old_nodes, &mut nodes, &edits, old_span) {
                    self.plans[placed.index].refusal = Some(
                        "its replacement would run together with the code next to it".to_owned(),
                    );
                    changed.insert(placed.index);
                }
            }
        }
        if changed.is_empty() && new.tokens.comments.len() < self.old.tokens.comments.len() {
            self.refuse_all("a comment would be lost");
            return false;
        }
        changed.is_empty()
    }

    /// Tries brackets around the whole, then around the holes, then around both. `a == b == c` needs them just to parse.
    fn after_syntax_error(&mut self, index: usize, message: &str) {
        let found = &self.matches[index];
        let is_compound = |(_, piece): &(usize, &Piece)| match **piece {
            Piece::Hole { name, must_be_node } => must_be_node && found.holes[name].len() > 1,
            _ => false,
        };
        let compound: Vec<_> = self
            .template
            .pieces
            .iter()
            .enumerate()
            .filter(is_compound)
            .map(|(number, _)| number)
            .collect();
        let plan = &mut self.plans[index];
        if !plan.drops_commas && found.holes.iter().any(Range::is_empty) {
            plan.drops_commas = true;
        } else if self.has_brackets && !plan.brackets_whole {
            plan.brackets_whole = true;
            plan.first_error.get_or_insert_with(|| message.to_owned());
        } else if self.has_brackets && plan.bracketed_pieces.len() < compound.len() {
            plan.brackets_whole = false;
            plan.bracketed_pieces = compound;
        } else {
            let message = plan.first_error.as_deref().unwrap_or(message);
            let reason = match plan.has_regrouped {
                true => "its replacement would not be one node".to_owned(),
                false => format!("the result would have a syntax error: {message}"),
            };
            plan.refusal = Some(reason);
        }
    }

    fn after_regrouping(&mut self, index: usize, is_whole: bool, mut pieces: Vec<usize>) {
        let plan = &mut self.plans[index];
        plan.has_regrouped = true;
        pieces.retain(|piece| !plan.bracketed_pieces.contains(piece));
        if self.has_brackets && !is_whole && !plan.brackets_whole {
            plan.brackets_whole = true;
        } else if self.has_brackets && !pieces.is_empty() {
            plan.bracketed_pieces.extend(pieces);
        } else {
            let subject = if is_whole {
                "a hole of its replacement"
            } else {
                "its replacement"
            };
            plan.refusal = Some(format!("{subject} would not be one node"));
        }
    }

    /// Applies `change` to the plan of each match that is not refused. Returns whether it changed any.
    fn change_plans(&mut self, change: fn(&mut Plan) -> bool) -> bool {
        let open = self.plans.iter_mut().filter(|plan| plan.refusal.is_none());
        open.fold(false, |has_changed, plan| change(plan) | has_changed)
    }
}

/// The index of the match whose replacement holds `offset`, or else of the nearest before it.
fn culprit(by_start: &[&Placed], offset: usize) -> usize {
    const MAX_TRIED: usize = 100;
    let before = &by_start[..by_start
        .partition_point(|placed| placed.span.start <= offset)
        .max(1)];
    let holder = before
        .iter()
        .rev()
        .take(MAX_TRIED)
        .find(|placed| placed.span.touches(offset));
    holder.unwrap_or(&before[before.len() - 1]).index
}

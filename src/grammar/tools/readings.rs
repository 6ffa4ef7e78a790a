//! Insight into a parse: where it is ambiguous, and which rules consume each piece of the text.

use rustc_hash::FxHashSet;

use crate::grammar::engine::{Cursor, Event};
use crate::grammar::model::{ExprId, Kind};
use crate::grammar::run::advice;
use crate::grammar::run::failure::refused;
use crate::grammar::run::grammar::{Level, too_large};
use crate::grammar::{Grammar, Subject};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Span};

const MOST_RULES_TRACED: usize = 5;
const MOST_READINGS_TRACED: usize = 4;

impl Grammar {
    /// Parses the text, and returns a warning for each choice or repetition in the grammar that lets it be
    /// parsed in more than one way, at the first place where it does. An empty list means that this text has
    /// only one parse.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn ambiguities<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Vec<Diagnostic>, Error> {
        let (subject, mut forks, mut seen) = (text.into(), Vec::new(), FxHashSet::default());
        let places = self.accepted(
            &self.engine(Level::Forks),
            subject,
            |session, end, trail| {
                session.derive(end, trail, |at, events| {
                    for &event in events {
                        if let Event::Fork { expr, taken, other } = event
                            && seen.insert(event)
                        {
                            forks.push((at, expr as usize, [taken as usize, other as usize]));
                        }
                    }
                })
            },
        )?;
        let (model, source) = (&self.model, subject.source());
        let warning = |(at, expr, [taken, other]): (u32, usize, [usize; 2])| {
            let message = format!(
                "from here, {} can be read in two ways",
                quoted(&model.rules[model.exprs[expr].rule].name)
            );
            let warning = Diagnostic::warning("grammar::ambiguous", message)
                .at(
                    places.span(at, at + 1).widened(subject.text),
                    "the readings part here",
                )
                .in_source(&source);
            let label = |warning, expr: ExprId, words| {
                model.files.label(warning, model.exprs[expr].span, words)
            };
            let warning = match model.kind(expr) {
                Kind::Choice(alternatives) => label(
                    label(warning, alternatives[taken], "the tree has this"),
                    alternatives[other],
                    "this fits too",
                ),
                _ => label(
                    warning,
                    expr,
                    "in the tree this matches here, but it need not",
                ),
            };
            let text = &subject.text[places.span(at, at + 1).widened(subject.text).range()];
            let help = advice::levels_for(model, expr).or_else(|| advice::reserving(self, text));
            help.into_iter().fold(warning, Diagnostic::with_help)
        };
        Ok(forks.into_iter().map(warning).collect())
    }

    /// Calls `report` with each piece of the text up to the first error, and the rules that consume it. It
    /// stops early if `report` returns false.
    pub(crate) fn trace(
        &self,
        subject: Subject<'_>,
        mut report: impl FnMut(Span, &str) -> bool,
    ) -> Result<(), Diagnostic> {
        let text = subject.text;
        too_large(text)?;
        let engine = self.engine(Level::Compact);
        let mut session = engine.session(text, self.limits).reading(subject.bytes);
        let (mut cursor, mut run) = (Cursor::at(0), None::<(Span, String)>);
        loop {
            let step = session
                .lexeme(cursor)
                .and_then(|lexeme| Ok((lexeme, session.advance(cursor, lexeme)?)));
            let (lexeme, next) =
                step.map_err(|refusal| refused(refusal, self.limits, session.reached()))?;
            let Some(next) = next else { break };
            cursor = next;
            let (span, rules) = (
                Span::new(lexeme.start, lexeme.end).widened(text),
                self.describe(&session.readers(cursor, MOST_RULES_TRACED)),
            );
            if let Some((known, _)) = run
                .as_mut()
                .filter(|run| run.1 == rules && !self.model.reads_tokens(self.start))
            {
                *known = known.to(span);
            } else if run
                .replace((span, rules))
                .is_some_and(|(span, rules)| !report(span, &rules))
            {
                return Ok(());
            }
        }
        if let Some((span, rules)) = run {
            report(span, &rules);
        }
        Ok(())
    }

    fn describe(&self, readings: &[Vec<usize>]) -> String {
        let names = |rules: &Vec<usize>| {
            rules
                .iter()
                .map(|&rule| self.model.rules[rule].name.as_str())
                .collect::<Vec<_>>()
                .join(" < ")
        };
        let more = readings
            .len()
            .checked_sub(MOST_READINGS_TRACED + 1)
            .map(|more| format!("{} more", more + 1));
        readings
            .iter()
            .take(MOST_READINGS_TRACED)
            .map(names)
            .chain(more)
            .collect::<Vec<_>>()
            .join(" | ")
    }
}

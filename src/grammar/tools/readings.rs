//! Insight into a parse: where it is ambiguous, and which rules consume each piece of the text.

use rustc_hash::FxHashSet;

use crate::grammar::engine::{Choices, Cursor, Event};
use crate::grammar::model::{ExprId, Kind};
use crate::grammar::run::{Goal, Recovery, advice};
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
        let subject = text.into();
        let engine = self.full_view(Choices::TakenAndPossible).engine(self.start);
        let (parse, events) = self.matched(engine, subject)?;
        let mut forks = Vec::new();
        let mut seen = FxHashSet::default();
        events.replay(|at, event| {
            if let Event::Fork { expr, taken, other } = event
                && seen.insert(event)
            {
                forks.push((at, expr as usize, [taken as usize, other as usize]));
            }
        });
        let model = &self.model;
        let source = subject.source();
        let warning = |(at, expr, [taken, other]): (u32, usize, [usize; 2])| {
            let message = format!(
                "from here, {} can be read in two ways",
                quoted(&model.rules[model.exprs[expr].rule].name)
            );
            let warning = Diagnostic::warning("grammar::ambiguous", message)
                .at(
                    parse.tokens.span(at, at + 1).widened(subject.text),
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
            let text = &subject.text[parse.tokens.span(at, at + 1).widened(subject.text).range()];
            let help = advice::levels_for(model, expr).or_else(|| advice::reserving(self, text));
            help.into_iter().fold(warning, Diagnostic::with_help)
        };
        Ok(forks.into_iter().map(warning).collect())
    }

    /// Calls `report` with each piece of the text up to the first error, and the rules that consume it. It
    /// stops early if `report` returns false, or at a limit.
    pub(crate) fn trace(&self, subject: Subject<'_>, mut report: impl FnMut(Span, &str) -> bool) {
        let text = subject.text;
        let mut session = self
            .job(self.usual_engine(), Goal::Verdict, Recovery::None)
            .session(subject);
        let mut cursor = Cursor::at(0);
        let mut run = None::<(Span, String)>;
        while let Ok(lexeme) = session.lexeme(cursor)
            && let Ok(Some(next)) = session.advance(cursor, lexeme)
        {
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
                return;
            }
        }
        if let Some((span, rules)) = run {
            report(span, &rules);
        }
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

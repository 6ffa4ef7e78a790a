//! Where a text can be parsed in more than one way.

use rustc_hash::FxHashSet;

use crate::grammar::engine::{Choices, Event};
use crate::grammar::model::{ExprId, Kind};
use crate::grammar::run::advice;
use crate::grammar::{Grammar, Subject};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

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
}

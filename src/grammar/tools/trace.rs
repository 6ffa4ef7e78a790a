//! Which rules consume each piece of a text.

use crate::Span;
use crate::grammar::engine::Cursor;
use crate::grammar::run::{Goal, Recovery};
use crate::grammar::{Grammar, Subject};

const MAX_RULES_TRACED: usize = 5;
const MAX_STACKS_TRACED: usize = 4;

impl Grammar {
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
                self.describe(&session.readers(cursor, MAX_RULES_TRACED)),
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

    fn describe(&self, stacks: &[Vec<usize>]) -> String {
        let names = |rules: &Vec<usize>| {
            rules
                .iter()
                .map(|&rule| self.model.rules[rule].name.as_str())
                .collect::<Vec<_>>()
                .join(" < ")
        };
        let more = stacks
            .len()
            .checked_sub(MAX_STACKS_TRACED + 1)
            .map(|more| format!("{} more", more + 1));
        stacks
            .iter()
            .take(MAX_STACKS_TRACED)
            .map(names)
            .chain(more)
            .collect::<Vec<_>>()
            .join(" | ")
    }
}

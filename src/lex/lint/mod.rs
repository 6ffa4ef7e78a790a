//! Every pattern is valid, so these warnings are all that tells a writer of a mistake.

mod habits;
mod sets;
mod structure;

use super::ast::{Atom, Pattern, Sequence};
use crate::syntax::Input;
use crate::{Diagnostic, Span};

/// `input` is the pattern's text, and nothing after it.
pub(super) fn lint(pattern: &Pattern, input: Input<'_>) {
    let linter = Linter { input };
    linter.ends(pattern);
    linter.anchors(&pattern.body);
    linter.sequence(&pattern.body, false);
    linter.slow_loops(&pattern.body, structure::Surroundings::default());
}

struct Linter<'a> {
    input: Input<'a>,
}

impl Linter<'_> {
    fn text(&self, span: Span) -> &str {
        let start = self.input.location_offset();
        &self.input[span.start - start..span.end - start]
    }

    fn end(&self) -> usize {
        self.input.location_offset() + self.input.len()
    }

    fn warn(&self, warning: Diagnostic) {
        self.input.extra.report(warning);
    }

    fn sequence(&self, sequence: &Sequence, in_group: bool) {
        self.idle_operators(sequence);
        for (index, item) in sequence.items.iter().enumerate() {
            let (before, after) =
                (index.checked_sub(1).map(|index| &sequence.items[index]), sequence.items.get(index + 1));
            // One mistake gets one warning: what is a regex at heart is not also faulted within.
            if self.regex_habit(before, item, &sequence.items[index + 1..], in_group) {
                continue;
            }
            self.operators(item, after);
            match &item.atom.node {
                Atom::Set(set) => self.set(set, &item.atom),
                Atom::Group(group) => {
                    self.brackets(group, item.atom.span);
                    self.sequence(&group.body, true);
                }
                _ => {}
            }
        }
    }
}

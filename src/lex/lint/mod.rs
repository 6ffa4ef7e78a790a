//! Warnings for patterns. Any text is a valid pattern, so these are the only sign of a mistake.

mod classes;
mod escapes;
mod regex;
mod sets;
mod structure;

use super::ast::{Atom, Pattern, Sequence};
use crate::syntax::{Input, report};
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
        report(self.input, warning);
    }

    fn sequence(&self, sequence: &Sequence, in_group: bool) {
        self.idle_operators(sequence);
        let items = &sequence.items;
        let habit = |index: usize| self.regex_habit(items, index, in_group);
        let mut next_habit = habit(0);
        for (index, item) in items.iter().enumerate() {
            // One mistake gets one warning. An item that is written as in a regex is not checked
            // further, and is ignored when the operators of the item before it are checked.
            if let Some(warning) = std::mem::replace(&mut next_habit, habit(index + 1)) {
                self.warn(warning);
                continue;
            }
            self.operators(item, items.get(index + 1).filter(|_| next_habit.is_none()));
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

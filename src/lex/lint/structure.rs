//! Brackets that do not pair, operators that do nothing, and loops that cannot match or are slow.

use super::Linter;
use crate::lex::ast::{Atom, Group, Item, Pattern, Sequence};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

fn unbalanced(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::warning("lex::unbalanced", message).at(span, label)
}

fn no_effect(message: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("lex::no_effect", message).at(span, "has no effect")
}

fn escape(c: char, span: Span) -> Fix {
    Fix::guess(
        format!("for the character, write {}", quoted(&format!("\\{c}"))),
        Span::at(span.start),
        "\\",
    )
}

/// What a sequence lies within.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    in_repeated_group: bool,
    /// Whether the sequence is tried again at a nearby offset after it fails.
    restarts: bool,
    /// Whether a required item follows the sequence within the part that is tried again.
    followed: bool,
}

impl Linter<'_> {
    pub(super) fn ends(&self, pattern: &Pattern) {
        let Some(closer) = pattern.closer else { return };
        let is_enclosed =
            closer.node == '`' && self.input.starts_with('`') && closer.span.end == self.end();
        if !is_enclosed {
            let mut warning = unbalanced(
                format!("this {} ends the pattern", quoted(&closer.to_string())),
                closer.span,
                "no group is open",
            );
            if closer.span.end < self.end() {
                warning = warning.with_label(Span::new(closer.span.end, self.end()), "never read");
            }
            self.warn(
                warning
                    .with_fix(escape(closer.node, closer.span))
                    .with_fix(Fix::guess("remove it", closer.span, "")),
            );
        }
    }

    pub(super) fn brackets(&self, group: &Group, span: Span) {
        let (open, close) = if group.optional {
            ('[', "]")
        } else {
            ('(', ")")
        };
        let opener = Span::new(span.start, span.start + 1);
        self.warn(match group.closer {
            None => unbalanced(
                format!("this `{open}` is never closed"),
                opener,
                "the group takes all the rest",
            )
            .with_fix(Fix::guess(
                format!("close it with `{close}`"),
                Span::at(self.end()),
                close,
            ))
            .with_fix(escape(open, opener)),
            Some(closer) if closer.node == '`' => unbalanced(
                "this backtick closes the group",
                closer.span,
                "acts as a closer",
            )
            .with_label(opener, "opened here")
            .with_fix(escape('`', closer.span)),
            Some(closer) if !close.starts_with(closer.node) => unbalanced(
                format!("this `{}` closes a `{open}`", closer.node),
                closer.span,
                "another kind",
            )
            .with_label(opener, "opened here")
            .with_fix(Fix::guess(format!("write `{close}`"), closer.span, close)),
            Some(_) if span.len() == 2 => {
                no_effect("this group is empty", span).with_fix(Fix::guess(
                    format!("for brackets, write `\\{open}\\{close}`"),
                    span,
                    format!("\\{open}\\{close}"),
                ))
            }
            Some(_) => return,
        });
    }

    pub(super) fn idle_operators(&self, sequence: &Sequence) {
        if let Some(run) = sequence.idle_repeat {
            self.warn(no_effect("this `+` has nothing to repeat", run).with_fix(escape('+', run)));
        }
        if let Some(run) = sequence.idle_scan {
            self.warn(no_effect("this `~` has nothing to skip to", run).with_fix(escape('~', run)));
        }
    }

    pub(super) fn operators(&self, item: &Spanned<Item>, after: Option<&Spanned<Item>>) {
        let span = item.atom.span;
        for (run, operator) in [(item.scan, '~'), (item.repeat, '+')] {
            if let Some(extra) = run
                .filter(|run| run.len() > 1)
                .map(|run| Span::new(run.start + 1, run.end))
            {
                let warning = no_effect(&format!("a run of `{operator}` counts as one"), extra);
                // `c++` may well mean the language, so this is not a safe fix.
                self.warn(
                    warning
                        .with_fix(Fix::guess("remove it", extra, ""))
                        .with_fix(escape(operator, extra)),
                );
            }
        }
        let never = |message: &str, span| {
            Diagnostic::warning("lex::never_matches", message).at(span, "can never match")
        };
        match (&item.atom.node, item.scan) {
            (Atom::Nothing, _) if span.is_empty() => {
                self.warn(never("`~+` always fails", item.span).with_fix(escape('+', span)))
            }
            (Atom::Nothing, _) => self.warn(
                never("a backslash at the end accepts nothing", span).with_fix(escape('\\', span)),
            ),
            (atom, Some(scan)) if atom.always_matches() || *atom == Atom::Class('?') => {
                let warning = no_effect("this `~` skips nothing", scan)
                    .with_label(span, "this matches at once");
                self.warn(warning.with_fix(Fix::guess("remove it", scan, "")));
            }
            (&(Atom::Literal(c) | Atom::Escape(c)), scan) if !c.is_ascii() && !item.is_plain() => {
                let message = if scan.is_some() {
                    "`~` seeks only the first byte of"
                } else {
                    "`+` repeats only the last byte of"
                };
                let warning = Diagnostic::warning(
                    "lex::wide_character",
                    format!("{message} {}", quoted(&c.to_string())),
                );
                // Only a guess: the sign may be meant as text, or for a whole word or emoji.
                let fix = Fix::guess(
                    format!("write {}", quoted(&format!("({c})"))),
                    span,
                    format!("({c})"),
                );
                self.warn(
                    warning
                        .at(span, format!("{} bytes", c.len_utf8()))
                        .with_fix(fix),
                );
            }
            _ => {}
        }
        if let (Some(_), Some(next)) = (item.repeat, after.filter(|next| next.scan.is_none()))
            && let (Some(taken), Some(wanted)) = (item.atom.accepted(), next.atom.accepted())
            && !wanted.is_empty()
            && taken.holds_all_of(wanted)
            // `+?` is reported as a regex habit.
            && next.atom.node != Atom::Class('?')
        {
            let warning = never("a repeat never gives back", next.atom.span)
                .with_label(item.span, "this has taken all that could match");
            let warning = warning.with_help("leave it out of the repeat, or skip to it with `~`");
            self.warn(match (&item.atom.node, &next.atom.node) {
                // `~` skips any byte, so it can replace only `?+`, which also accepts any byte.
                (Atom::Class('?'), _) => warning.with_fix(Fix::guess(
                    "to skip to it, write `~`",
                    span.to(item.repeat.unwrap_or(span)),
                    "?~",
                )),
                (_, &Atom::Class(class @ ('@' | '#'))) if item.atom.node != next.atom.node => {
                    warning.with_fix(escape(class, next.atom.span))
                }
                _ => warning,
            });
        }
    }

    /// A loop that can run far, be discarded and be started again takes quadratic time.
    pub(super) fn slow_loops(&self, sequence: &Sequence, around: Surroundings) {
        let last_required = sequence
            .items
            .iter()
            .rposition(|item| !item.atom.always_matches());
        for (index, item) in sequence.items.iter().enumerate() {
            let followed = around.followed || last_required.is_some_and(|last| index < last);
            // A scan can itself fail after running far, so unlike a repeat it needs no required
            // item after it.
            if let Some(run) = item
                .scan
                .or(item.repeat.filter(|_| followed))
                .filter(|_| around.restarts)
            {
                let warning = Diagnostic::warning("lex::slow", "this can take quadratic time")
                    .at(run, "may run far, fail, and start again");
                self.warn(warning.with_help(
                    "on long input, start the enclosing part with something that is rare, or take the loop out of it",
                ));
            }
            if let Atom::Group(group) = &item.atom.node {
                let restarts_here = item.scan.is_some()
                    || (around.in_repeated_group && (group.optional || item.repeat.is_some()));
                let within = Surroundings {
                    in_repeated_group: around.in_repeated_group || item.repeat.is_some(),
                    restarts: around.restarts || restarts_here,
                    followed: around.restarts && followed,
                };
                self.slow_loops(&group.body, within);
            }
        }
    }
}

//! Members of a set that do not mean what they seem to.

use super::{Linter, regex};
use crate::lex::ast::{Atom, Set, Unit};
use crate::lex::explain::byte;
use crate::lex::set::{Bytes, Member};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

fn member(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning("lex::set_member", message).at(span, "in this set")
}

impl Linter<'_> {
    pub(super) fn set(&self, set: &Set, atom: &Spanned<Atom>) {
        if !set.closed {
            let warning = Diagnostic::warning("lex::unbalanced", "this `{` is never closed").at(
                Span::new(atom.span.start, atom.span.start + 1),
                "the set takes all the rest",
            );
            let fix = match set
                .units
                .iter()
                .find(|unit| unit.node == Unit::Escaped('}'))
            {
                Some(brace) => Fix::guess(
                    r"`\}` is a member; for a backslash, write `\\`",
                    Span::at(brace.span.start),
                    "\\",
                ),
                None => Fix::guess("close it with `}`", Span::at(self.end()), "}"),
            };
            return self.warn(warning.with_fix(fix));
        }
        if atom.accepted().is_some_and(Bytes::is_empty) {
            let warning = Diagnostic::warning("lex::never_matches", "this set accepts nothing")
                .at(atom.span, "can never match");
            return self.warn(warning.with_fix(Fix::guess(
                r"for braces, write `\{\}`",
                atom.span,
                r"\{\}",
            )));
        }
        let odd: Vec<Diagnostic> = set
            .units
            .iter()
            .filter_map(|unit| self.unit(unit, set))
            .collect();
        if odd.is_empty() {
            self.members(&set.members());
        }
        odd.into_iter().for_each(|warning| self.warn(warning));
    }

    fn unit(&self, unit: &Spanned<Unit>, set: &Set) -> Option<Diagnostic> {
        let span = unit.span;
        let (Unit::Bare(c) | Unit::Escaped(c) | Unit::Flipped(c)) = unit.node;
        let others = || set.units.iter().take(64).map(|other| other.node);
        Some(match unit.node {
            _ if !c.is_ascii() => Diagnostic::warning(
                "lex::wide_character",
                format!("a set holds the bytes of {}, each on its own", quoted(&c.to_string())),
            )
            .at(span, format!("{} bytes", c.len_utf8()))
            .with_help(format!(
                "match it outside the set, as `({c})` or `[{c}]`; or write `?` here for any byte beyond ASCII"
            )),
            Unit::Escaped(letter) if letter.is_ascii_alphanumeric() => {
                regex::escape_in_set(letter, span, self.text(Span::new(span.end, self.end())))
            }
            Unit::Bare('#') => member("in a set, `#` is just `#`", span)
                .with_fix(Fix::guess("for a digit, write `0-9`", span, "0-9"))
                .with_fix(Fix::guess(r"for the character, write `\#`", span, r"\#")),
            // Next to letters, `?` is the usual way to admit non-ASCII letters, so it gets no
            // warning there.
            Unit::Bare('?')
                if set.units.len() > 1
                    && !others().any(|other| matches!(other, Unit::Bare(c) if c.is_ascii_alphabetic() || c == '-')) =>
            {
                member("in a set, `?` is any byte beyond ASCII", span).with_fix(Fix::guess(
                    r"for a question mark, write `\?`",
                    span,
                    r"\?",
                ))
            }
            Unit::Flipped(_) if !(c as u8 ^ 0x40).is_ascii_control() => {
                member(format!("in a set, {} is {}", quoted(self.text(span)), byte(c as u8 ^ 0x40)), span)
                    .with_fix(Fix::guess(r"for an at sign, write `\@`", Span::at(span.start), "\\"))
            }
            _ => return None,
        })
    }

    fn members(&self, members: &[Spanned<Member>]) {
        let kinds = [
            u8::is_ascii_digit,
            u8::is_ascii_lowercase,
            u8::is_ascii_uppercase,
        ];
        let kind = |byte: u8| kinds.iter().position(|is| is(&byte));
        let mut seen = Bytes::default();
        for (index, &Spanned { node, span }) in members.iter().enumerate() {
            let bytes = Bytes::of(node.range().into_iter().flatten());
            let (before, after) = (
                index.checked_sub(1).map(|index| members[index]),
                members.get(index + 1),
            );
            let dash = Span::at(before.map_or(span.start, |before| before.span.end));
            let escape_dash = || Fix::guess(r"for a dash, write `\-`", dash, "\\");
            match node {
                Member::Dropped => self.warn(
                    member("this `-` is dropped, as a range without an end", span)
                        .with_fix(escape_dash()),
                ),
                Member::Range(..)
                    if before.is_some_and(|before| matches!(before.node, Member::Range(..))) =>
                {
                    self.warn(
                        member("this range starts where the last one ends", span)
                            .with_fix(escape_dash()),
                    );
                }
                Member::Range(low, high) if low > high => {
                    let turned = format!(
                        "{}-{}",
                        self.text(Span::new(dash.end + 1, span.end)),
                        self.text(Span::new(span.start, dash.start))
                    );
                    let fix = Fix::guess(format!("write {}", quoted(&turned)), span, turned);
                    self.warn(
                        member("this range is reversed, so it adds nothing", span)
                            .with_fix(fix)
                            .with_fix(escape_dash()),
                    );
                }
                Member::Range(low, high) if kind(low) != kind(high) => {
                    let warning = member(
                        format!(
                            "this range holds all from {} to {}, punctuation too",
                            byte(low),
                            byte(high)
                        ),
                        span,
                    );
                    self.warn(match (low, high) {
                        (b'A', b'z') => warning.with_fix(Fix::guess(
                            "for letters, write `A-Za-z`",
                            span,
                            "A-Za-z",
                        )),
                        // A range that starts at `!` or below, or has an escaped end, is meant as a
                        // range, so offer no fix for the dash.
                        _ if low <= b'!' || self.text(span).contains('\\') => warning,
                        _ => warning.with_fix(escape_dash()),
                    });
                }
                Member::Byte(_)
                    if after.is_some_and(|after| matches!(after.node, Member::Range(..))) => {}
                _ if seen.holds_all_of(bytes) => {
                    self.warn(
                        member(
                            format!("{} is in the set already", quoted(self.text(span))),
                            span,
                        )
                        .with_fix(Fix::guess("remove it", span, "")),
                    );
                }
                _ => {}
            }
            seen = seen | bytes;
        }
    }
}

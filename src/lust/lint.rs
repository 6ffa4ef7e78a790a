//! Warnings for code that is valid but probably a mistake, mostly out of habit from another
//! language.

use super::ast::{Body, Condition, Key, Map, Operator, Path, Piece, Prefix, Template, Value};
use super::data::Number;
use super::parser::{is_name, is_word};
use crate::text::functions::BUILTINS;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

fn slip(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning("lust::likely_slip", message).at(span, "")
}

/// How many `{` are open after `text`, if `open` were before it.
pub(super) fn open_braces(open: usize, text: &str) -> usize {
    text.bytes().fold(open, |open, byte| {
        (open + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'))
    })
}

/// Adds warnings about the parts of one template to what the check step has found.
pub(super) struct Linter<'a> {
    pub text: &'a str,
    pub found: &'a mut Vec<Diagnostic>,
}

impl Linter<'_> {
    /// Warns of text that looks like a continuation of the insertion `piece`, such as ` else<…>` or
    /// `:upper`.
    pub(super) fn check_sequel(&mut self, piece: &Spanned<Piece>) {
        let (end, rest) = (piece.span.end, &self.text[piece.span.end..]);
        if matches!(piece.node, Piece::IfValue(_)) && rest.trim_start().starts_with("else<") {
            let start = self.text.len() - rest.trim_start().len();
            let warning = slip(
                "this `else` is text, not a branch",
                Span::new(start, start + 4),
            );
            return self.found.push(
                warning.with_help("only `@if(x)<…>` has one; put `@if(x):t` in its first branch"),
            );
        }
        if matches!(&piece.node, Piece::If(test) if test.otherwise.is_none()) {
            let start = self.text.len() - rest.trim_start().len();
            let Some(after) = self.text[start..].strip_prefix("else").map(str::trim_start) else {
                return;
            };
            let warning = slip(
                "this `else` is text, not a branch",
                Span::new(start, start + 4),
            );
            let gap = Span::new(end, self.text.len() - after.len());
            if after.starts_with('<') && gap.len() > "else".len() {
                self.found.push(warning.with_fix(Fix::guess(
                    "write `>else<` without spaces",
                    gap,
                    "else",
                )));
            } else if after.starts_with("@if(") || (after.starts_with("if(") && start == end) {
                self.found.push(warning.with_help(
                    "further tests stand within the brackets: `@if(a)<x else if(b) y else z>`",
                ));
            }
            return;
        }
        let Some(word) = rest
            .strip_prefix(':')
            .and_then(|rest| rest.split(|c| !is_word(c)).next())
        else {
            return;
        };
        if !BUILTINS.iter().any(|function| function.name == word) || self.text[..end].ends_with('>')
        {
            return;
        }
        let warning = slip(
            format!("`:{word}` is text here, not a function"),
            Span::new(end, end + 1 + word.len()),
        );
        match &piece.node {
            Piece::Index(index) if !index.length => {
                let dollar = Span::new(piece.span.start, piece.span.start + 1);
                self.found.push(warning.with_fix(Fix::guess(
                    "to apply it, write `@` for `$`",
                    dollar,
                    "@",
                )));
            }
            Piece::Apply(_) | Piece::IfValue(_) => self
                .found
                .push(warning.with_help("for several functions, write `@<{{$name}}:snake:upper>`")),
            _ => {}
        }
    }

    pub(super) fn check_boolean(&mut self, operand: Span) {
        if let word @ ("true" | "false") = &self.text[operand.range()] {
            let warning = slip(format!("`{word}` is a path here, not a boolean"), operand);
            self.found
                .push(warning.with_help("test the value itself: `@if(x)` or `@if(not x)`"));
        }
    }

    /// Warns of a loop over a literal, which has neither items nor fields.
    pub(super) fn check_loop_over_literal(&mut self, map: &Map) {
        for entry in map
            .table
            .entries
            .iter()
            .filter(|entry| entry.name.is_none())
        {
            if let Value::Literal(text) = &entry.value.node {
                self.literal_for_key(text, entry.value.span, "a loop over it has no round");
            }
        }
    }

    /// Warns of literals that `condition` tests only for truth, as in `@if("name")`. A literal
    /// always holds.
    pub(super) fn check_tested_literals(&mut self, condition: &Spanned<Condition>) {
        let mut pending = vec![condition];
        while let Some(tested) = pending.pop() {
            match &tested.node {
                Condition::Literal(text) => {
                    self.literal_for_key(text, tested.span, "it always holds")
                }
                Condition::Group(inner) | Condition::Unary(Prefix::Not, inner) => {
                    pending.push(inner)
                }
                Condition::Chain(first, others)
                    if others.iter().all(|(operator, _)| {
                        matches!(operator.node, Operator::And | Operator::Or)
                    }) =>
                {
                    pending.push(first);
                    pending.extend(others.iter().map(|(_, operand)| operand));
                }
                _ => {}
            }
        }
    }

    /// Checks the operand after `in`, where a literal has no items and a bare number in a list is a
    /// path.
    pub(super) fn check_list(&mut self, list: &Spanned<Condition>) {
        match &list.node {
            Condition::Literal(text) => self.literal_for_key(text, list.span, "it has no items"),
            Condition::Built(Value::List(items)) => {
                for item in items {
                    if let Value::Index(index) = &item.node
                        && !index.length
                    {
                        self.check_bare_number(&index.path, item.span, false);
                    }
                }
            }
            _ => {}
        }
    }

    /// Warns of `#"name"`, which takes the length of a literal and not of the field.
    pub(super) fn check_counted_literal(&mut self, operand: &Spanned<Condition>) {
        if let Condition::Literal(text) = &operand.node {
            self.literal_for_key(text, operand.span, "its count is always 0");
        }
    }

    fn literal_for_key(&mut self, text: &str, span: Span, effect: &str) {
        // A number has to be quoted, so a quoted number is not a mistaken key.
        if text.is_empty() || Number::parse(text).is_some() {
            return;
        }
        let written = &self.text[span.range()];
        let warning = Diagnostic::warning(
            "lust::likely_slip",
            format!("{} is a text here, not a key", quoted(written)),
        )
        .at(span, effect);
        let is_operator = matches!(text, "not" | "and" | "or");
        self.found
            .push(if text.split('.').all(is_name) && !is_operator {
                warning.with_fix(Fix::guess(
                    "for the field, leave out the quotes",
                    span,
                    text,
                ))
            } else {
                let key = format!(".{written}");
                warning.with_fix(Fix::guess(
                    format!("for the field, write {}", quoted(&key)),
                    span,
                    key,
                ))
            });
    }

    /// Warns of a `{{` in the text of an inline template. Braces do not nest there, so the `}}`
    /// that was meant to match it has ended the template.
    pub(super) fn check_inner_braces(&mut self, inline: &Template, whole: Span) {
        let closes = |piece: &Spanned<Piece>| matches!(&piece.node, Piece::Literal(text) if text.contains('}'));
        let opener = inline.pieces.iter().find_map(|piece| match &piece.node {
            Piece::Text(text) => Some(piece.span.start + text.find("{{")?),
            _ => None,
        });
        let is_closed =
            self.text[whole.range()].ends_with("}}") && !self.text[whole.end..].starts_with('}');
        if let Some(start) = opener.filter(|_| is_closed && !inline.pieces.iter().any(closes)) {
            let closer = Span::new(whole.end - 2, whole.end);
            self.found.push(
                slip("this `}}` ends the inline template", closer)
                    .with_label(Span::new(start, start + 2), "this `{{` is only text")
                    .with_fix(Fix::guess(
                        "to write the braces, use `@<\"}}\">`",
                        closer,
                        "@<\"}}\">",
                    )),
            );
        }
    }

    /// Warns of an entry such as `sep=", "` that an inline body never uses. The separator is called
    /// `_`.
    pub(super) fn check_separator_name(&mut self, map: &Map) {
        let literals = map
            .table
            .entries
            .iter()
            .filter(|entry| matches!(entry.value.node, Value::Literal(_)));
        let Some(name) = literals
            .filter_map(|entry| entry.name.as_ref())
            .find(|name| matches!(name.as_str(), "sep" | "separator"))
        else {
            return;
        };
        let body = &self.text[map.body.span.range()];
        if matches!(map.body.node, Body::Inline(_))
            && !body.contains(name.as_str())
            && !body.contains('@')
        {
            let warning = slip(format!("{} is never used", quoted(name)), name.span);
            self.found.push(warning.with_fix(Fix::guess(
                "the separator is called `_`",
                name.span,
                "_",
            )));
        }
    }

    pub(super) fn check_bare_number(&mut self, path: &Path, span: Span, is_beside_count: bool) {
        if !matches!(path.keys.len(), 1 | 2)
            || !path
                .keys
                .iter()
                .all(|key| matches!(key.node, Key::Integer(_)))
        {
            return;
        }
        let written = &self.text[span.range()];
        // No table has an item 0, but an object may have that key. Nobody compares it with a count.
        let fix = if written == "0" && is_beside_count {
            Fix::safe
        } else {
            Fix::guess
        };
        let number = format!("\"{written}\"");
        self.found.push(
            Diagnostic::warning(
                "lust::bare_number",
                format!("{} is a path here, not a number", quoted(written)),
            )
            .at(span, "this reads an item of the environment")
            .with_fix(fix(
                format!("for the number, write {}", quoted(&number)),
                span,
                number,
            )),
        );
    }

    /// Warns of an inline template that ends in `}}}`, where the first brace was probably meant as
    /// part of it. `may_close_outer` says that the surrounding text has an open `{`, which the
    /// third could close.
    pub(super) fn check_third_brace(&mut self, piece: &Spanned<Piece>, may_close_outer: bool) {
        let body = match &piece.node {
            Piece::Apply(apply) => &apply.body,
            Piece::Map(map) => &map.body,
            Piece::Iter(iter) => &iter.body,
            Piece::IfValue(with) => &with.body,
            _ => return,
        };
        let (Body::Inline(inline), end) = (&body.node, piece.span.end) else {
            return;
        };
        let open_inside = inline
            .pieces
            .iter()
            .fold(0, |open, piece| match &piece.node {
                Piece::Text(text) => open_braces(open, text),
                _ => open,
            });
        if body.span.end != end || (may_close_outer && open_inside == 0) {
            return;
        }
        let braces = Span::new(end - 2, end + 1);
        self.found.push(
            Diagnostic::warning(
                "lust::third_brace",
                "the first two of these braces end the inline template",
            )
            .at(braces, "the third is text after it")
            .with_fix(Fix::guess(
                "to keep the brace inside, write `@<\"}\">}}`",
                braces,
                "@<\"}\">}}",
            )),
        );
    }
}

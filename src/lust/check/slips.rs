//! Warnings for what is well-formed, but is written out of another language's habit.

use super::Checker;
use crate::lust::ast::{Body, Map, Piece, Template, Value};
use crate::lust::parser::is_word;
use crate::text::functions::BUILTINS;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

fn slip(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning("lust::likely_slip", message).at(span, "")
}

impl Checker<'_> {
    /// Text that looks like more of the insertion before it.
    pub(super) fn check_sequel(&mut self, piece: &Spanned<Piece>) {
        let (end, rest) = (piece.span.end, &self.text[piece.span.end..]);
        if matches!(&piece.node, Piece::If(test) if test.otherwise.is_none()) {
            let start = self.text.len() - rest.trim_start().len();
            let Some(after) = self.text[start..].strip_prefix("else").map(str::trim_start) else { return };
            let warning = slip("this `else` is text, not a branch", Span::new(start, start + 4));
            let gap = Span::new(end, self.text.len() - after.len());
            if after.starts_with('<') && gap.len() > "else".len() {
                self.found.push(warning.with_fix(Fix::guess("write `>else<` without spaces", gap, "else")));
            } else if after.starts_with("@if(") || (after.starts_with("if(") && start == end) {
                self.found.push(warning.with_help("nest the next test: `@if(a)<x>else<{{@if(b)<y>}}>`"));
            }
            return;
        }
        let Some(word) = rest.strip_prefix(':').and_then(|rest| rest.split(|c| !is_word(c)).next()) else { return };
        if !BUILTINS.iter().any(|function| function.name == word) || self.text[..end].ends_with('>') {
            return;
        }
        let warning = slip(format!("`:{word}` is text here, not a function"), Span::new(end, end + 1 + word.len()));
        match &piece.node {
            Piece::Index(index) if !index.length => {
                let dollar = Span::new(piece.span.start, piece.span.start + 1);
                self.found.push(warning.with_fix(Fix::guess("to apply it, write `@` for `$`", dollar, "@")));
            }
            Piece::Apply(_) => {
                self.found.push(warning.with_help("chain through a table: `@{s=name:snake}:{{@s:upper}}`"))
            }
            _ => {}
        }
    }

    pub(super) fn check_boolean(&mut self, operand: Span) {
        if let word @ ("true" | "false") = &self.text[operand.range()] {
            let warning = slip(format!("`{word}` is a path here, not a boolean"), operand);
            self.found.push(warning.with_help("test the value itself: `@if(x)` or `@if(not x)`"));
        }
    }

    /// A `{{` in the text of an inline template, whose `}}` must have ended that template.
    pub(super) fn check_inner_braces(&mut self, inline: &Template, whole: Span) {
        let closes = |piece: &Spanned<Piece>| matches!(&piece.node, Piece::Literal(text) if text.contains('}'));
        let opener = inline.pieces.iter().find_map(|piece| match &piece.node {
            Piece::Text(text) => Some(piece.span.start + text.find("{{")?),
            _ => None,
        });
        let is_closed = self.text[whole.range()].ends_with("}}") && !self.text[whole.end..].starts_with('}');
        if let Some(start) = opener.filter(|_| is_closed && !inline.pieces.iter().any(closes)) {
            let closer = Span::new(whole.end - 2, whole.end);
            self.found.push(
                slip("this `}}` ends the inline template", closer)
                    .with_label(Span::new(start, start + 2), "this `{{` is only text")
                    .with_fix(Fix::guess("to write the braces, use `@<\"}}\">`", closer, "@<\"}}\">")),
            );
        }
    }

    /// An entry such as `sep=", "` that an inline body never mentions.
    pub(super) fn check_separator_name(&mut self, map: &Map) {
        let literals = map.table.entries.iter().filter(|entry| matches!(entry.value.node, Value::Literal(_)));
        let Some(name) =
            literals.filter_map(|entry| entry.name.as_ref()).find(|name| matches!(name.as_str(), "sep" | "separator"))
        else {
            return;
        };
        let body = &self.text[map.body.span.range()];
        if matches!(map.body.node, Body::Inline(_)) && !body.contains(name.as_str()) && !body.contains('@') {
            let warning = slip(format!("{} is never used", quoted(name)), name.span);
            self.found.push(warning.with_fix(Fix::guess("the separator is called `_`", name.span, "_")));
        }
    }
}

//! The errors and warnings of the check step.

use super::Checker;
use crate::lust::ast::{Body, Key, Loop, Map, Path, Piece};
use crate::lust::names::Scope;
use crate::lust::parser::LOOPS;
use crate::text::functions::BUILTINS;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// Each costs a pass over all names, and no more errors than this are shown.
const MOST_SUGGESTIONS: usize = 100;

/// How many `{` are open after `text`, if `open` were before it.
pub(super) fn open_braces(open: usize, text: &str) -> usize {
    text.bytes().fold(open, |open, byte| (open + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}')))
}

impl Checker<'_> {
    /// `bare` is the whole insertion, if it could as well be text.
    pub(super) fn unknown_template(&mut self, scope: Scope, span: Span, bare: Option<Span>) {
        let Some(names) = self.names else { return };
        let written = &self.text[span.range()];
        let key = (scope, written.to_owned());
        if self.suggestions.len() < MOST_SUGGESTIONS && !self.suggestions.contains_key(&key) {
            let visible = names.visible(scope);
            let candidates = visible.iter().map(String::as_str).chain(BUILTINS.iter().map(|function| function.name));
            self.suggestions.insert(key.clone(), nearest(written, candidates).map(str::to_owned));
        }
        let near = self.suggestions.get(&key).and_then(Option::as_deref);
        let mut error = Diagnostic::error("lust::unknown_template", format!("unknown template {}", quoted(written)))
            .at(span, "no template has this name");
        if let Some(near) = near {
            error = error.with_fix(Fix::did_you_mean(span, near));
        }
        if let Some(whole) = bare {
            let is_address = self.text[..whole.start].ends_with(char::is_alphanumeric) && written.contains('.');
            let fix = if is_address && near.is_none() { Fix::safe } else { Fix::guess };
            error = error.with_fix(fix(
                "for a plain `@`, write `@<\"@\">`",
                Span::new(whole.start, whole.start + 1),
                "@<\"@\">",
            ));
            let keyword = LOOPS.iter().map(|(opener, _)| *opener).chain(["@if(", "@iter{"]);
            if let Some(opener) =
                keyword.into_iter().find(|opener| opener[..opener.len() - 1] == self.text[whole.range()])
            {
                error = error.with_help(format!("the keyword is `{opener}`, with no space before the bracket"));
            }
        }
        if self.suggestions.len() < MOST_SUGGESTIONS
            && self.text[span.end..].starts_with('-')
            && names
                .outwards(scope)
                .flat_map(|place| names.children(place))
                .any(|(part, _)| part.strip_prefix(written).is_some_and(|rest| rest.starts_with('-')))
        {
            error = error.with_help("a name that is written out cannot hold `-`; rename the template with `_`");
        }
        self.found.push(error);
    }

    pub(super) fn check_unnamed_entries(&mut self, map: &Map) {
        let mut unnamed = map.table.entries.iter().filter(|entry| entry.name.is_none());
        let error = |message| Diagnostic::error("lust::loop_entries", message);
        self.found.push(match (unnamed.next(), unnamed.next()) {
            (Some(first), Some(second)) => error("a loop takes only one unnamed entry")
                .at(second.span, "a second one")
                .with_label(first.span, "the loop goes through this")
                .with_help("name the entries, as in `{a=xs, b=ys}`"),
            (None, _) if map.kind == Loop::Each => error("`@each` needs an unnamed entry")
                .at(map.table.span, "nothing to go through")
                .with_help("write `@each{table}`; each round then has `key` and `value`"),
            _ => return,
        });
    }

    pub(super) fn check_bare_number(&mut self, path: &Path, span: Span) {
        if !matches!(path.keys.len(), 1 | 2) || !path.keys.iter().all(|key| matches!(key.node, Key::Integer(_))) {
            return;
        }
        let written = &self.text[span.range()];
        // No table has an item 0.
        let fix = if written == "0" { Fix::safe } else { Fix::guess };
        let number = format!("\"{written}\"");
        self.found.push(
            Diagnostic::warning("lust::bare_number", format!("{} is a path here, not a number", quoted(written)))
                .at(span, "this reads an item of the environment")
                .with_fix(fix(format!("for the number, write {}", quoted(&number)), span, number)),
        );
    }

    /// `piece` is followed by a `}`, which may close a `{` of the text around it.
    pub(super) fn check_third_brace(&mut self, piece: &Spanned<Piece>, may_close_outer: bool) {
        let body = match &piece.node {
            Piece::Apply(apply) => &apply.body,
            Piece::Map(map) => &map.body,
            Piece::Iter(iter) => &iter.body,
            _ => return,
        };
        let (Body::Inline(inline), end) = (&body.node, piece.span.end) else { return };
        let open_inside = inline.pieces.iter().fold(0, |open, piece| match &piece.node {
            Piece::Text(text) => open_braces(open, text),
            _ => open,
        });
        if body.span.end != end || (may_close_outer && open_inside == 0) {
            return;
        }
        let braces = Span::new(end - 2, end + 1);
        self.found.push(
            Diagnostic::warning("lust::third_brace", "the first two of these braces end the inline template")
                .at(braces, "the third is text after it")
                .with_fix(Fix::guess("to keep the brace inside, write `@<\"}\">}}`", braces, "@<\"}\">}}")),
        );
    }
}

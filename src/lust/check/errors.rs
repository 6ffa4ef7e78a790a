//! The errors of the check step.

use super::Checker;
use crate::lust::ast::{Loop, Map};
use crate::lust::functions::Function;
use crate::lust::names::Scope;
use crate::lust::parser::{LOOPS, is_name};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

/// Each suggestion scans all names, and no more errors than this are shown anyway.
pub(super) const MAX_SUGGESTIONS: usize = 100;

impl Checker<'_> {
    /// Reports the unknown name at `span`. `bare` is the span of the whole insertion if that has no
    /// brackets, and so may be meant as text, like `@example.org` or `@Override`.
    pub(super) fn unknown_template(&mut self, scope: Scope, span: Span, bare: Option<Span>) {
        let Some(names) = self.names else { return };
        let written = &self.text[span.range()];
        let key = (scope, written.to_owned());
        if self.suggestions.len() < MAX_SUGGESTIONS && !self.suggestions.contains_key(&key) {
            let (visible, functions) = (names.visible(scope), self.functions.all());
            let candidates = visible
                .iter()
                .map(String::as_str)
                // A file may be called `list-item.lust`, but no insertion can spell that name.
                .filter(|name| name.split('.').all(is_name))
                .chain(
                    functions
                        .iter()
                        .filter(|function| !function.needs_brackets())
                        .map(Function::name),
                );
            self.suggestions
                .insert(key.clone(), nearest(written, candidates).map(str::to_owned));
        }
        let near = self.suggestions.get(&key).and_then(Option::as_deref);
        let mut error = Diagnostic::error(
            "lust::unknown_template",
            format!("unknown template {}", quoted(written)),
        )
        .at(span, "no template has this name");
        let has_dash = self.found.len() < MAX_SUGGESTIONS
            && self.text[span.end..].starts_with('-')
            && names.visible(scope).iter().any(|name| {
                name.strip_prefix(written)
                    .is_some_and(|rest| rest.starts_with('-'))
            });
        if has_dash {
            // The author probably means the template with the `-`, which no edit here can spell, so
            // offer no fix.
            return self.found.push(error.with_help(
                "a name that is written out cannot hold `-`; rename the template with `_`",
            ));
        }
        if self.functions.find(written).is_some() {
            error = error.with_help(format!(
                "the function of that name takes arguments, as in `@<{{{{$x}}}}:{written}(…)>`"
            ));
        }
        if let Some(near) = near {
            error = error.with_fix(Fix::did_you_mean(span, near));
        }
        if let Some(whole) = bare {
            error = error.with_fix(Fix::guess(
                "for a plain `@`, write `@<\"@\">`",
                Span::new(whole.start, whole.start + 1),
                "@<\"@\">",
            ));
            let keyword = LOOPS
                .iter()
                .map(|(opener, _)| *opener)
                .chain(["@if(", "@iter{"]);
            if let Some(opener) = keyword
                .into_iter()
                .find(|opener| opener[..opener.len() - 1] == self.text[whole.range()])
            {
                error = error.with_help(format!(
                    "the keyword is `{opener}`, with no space before the bracket"
                ));
            }
        }
        self.found.push(error);
    }

    pub(super) fn check_unnamed_entries(&mut self, map: &Map) {
        let mut unnamed = map
            .table
            .entries
            .iter()
            .filter(|entry| entry.name.is_none());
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
}

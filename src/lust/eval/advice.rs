//! Run-time hints and warnings that use the data to guess what the author meant.

use super::Machine;
use super::value::Value;
use crate::lust::model::{Expression, Over, Path, Repeat};
use crate::lust::parser::is_name;
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

impl Machine<'_> {
    /// Adds help or a fix to `error`, with the likeliest reason why `path` gave an absent value.
    pub(super) fn advise_on_absent(
        &mut self,
        error: Diagnostic,
        path: &Path,
        scope: &Value<'_>,
    ) -> Diagnostic {
        let keys: Vec<&str> = path
            .keys
            .iter()
            .map(|&(_, span)| self.written(span))
            .collect();
        let (Some(first), Some(last)) = (keys.first(), keys.last()) else {
            return error;
        };
        let goes_on = self
            .after(path.span)
            .starts_with(|c: char| c == '-' || c.is_alphabetic());
        let is_longer = |name: &&str| name.starts_with(last) && !is_name(name);
        if keys.contains(&"0") {
            error.with_help("items are numbered from 1")
        } else if let Some(name) = scope
            .fields()
            .into_iter()
            .map(|(name, _)| name)
            .find(is_longer)
            .filter(|_| goes_on)
        {
            error.with_help(format!(
                "a bare name holds only ASCII letters, digits and `_`; write {}",
                quoted(&format!("$<\"{name}\">"))
            ))
        } else if !scope.get(first, None).holds() && self.root.get(first, None).holds() {
            error.with_help(format!(
                "`{first}` is outside this environment; pass it in as a named entry, `{first}={first}`"
            ))
        } else {
            match self.near_key(path, scope) {
                Some(fix) => error.with_fix(fix),
                None => error.with_help("if it may be missing, test for it with `@if`"),
            }
        }
    }

    /// The text of the current template after `span`.
    pub(super) fn after(&self, span: Span) -> &str {
        &self.compiled.definitions[self.current].source.text()[span.end..]
    }

    /// Warns that `@each` skips the keys `1`, `2`, …. They look like ordinary keys in the data, but
    /// Lust treats them as items.
    #[cold]
    pub(super) fn warn_of_numbered_keys(&mut self, table: &Expression, whole_loop: Span) {
        let span = match table {
            Expression::Path(path) => path.span,
            _ => whole_loop,
        };
        if !self.is_first_warning(span) {
            return;
        }
        let message = format!(
            "`@each` leaves out the keys `1`, `2`, … of {}",
            quoted(self.written(span))
        );
        self.warnings.push(
            Diagnostic::warning("lust::likely_slip", message)
                .at(span, "those keys are items, not fields")
                .with_help("go through them with `@map`; their keys are `i1`")
                .in_source(&self.compiled.definitions[self.current].source),
        );
    }

    /// Warns of `in` on a table that has only fields. Other languages search a mapping's keys, but
    /// Lust searches only items.
    #[cold]
    pub(super) fn warn_of_fields_after_in(&mut self, operator: Span) {
        if self.is_first_warning(operator) {
            self.warnings.push(
                Diagnostic::warning(
                    "lust::likely_slip",
                    "`in` looks among items, and this table has only fields",
                )
                .at(operator, "this finds nothing")
                .with_help("to test for a field, write `table.name` or `table.(key)`")
                .in_source(&self.compiled.definitions[self.current].source),
            );
        }
    }

    /// In strict mode, warns of a loop over a misspelt name or over the wrong kind of value.
    #[cold]
    pub(super) fn check_loop(&mut self, repeat: &Repeat, scope: &Value<'_>) {
        match &repeat.over {
            Over::Named(_) => repeat
                .named
                .iter()
                .for_each(|(_, entry)| self.check_entry(entry, scope, |_| None)),
            Over::Count(_, Expression::Unary(_, last)) => self.check_entry(last, scope, |_| None),
            Over::Count(..) => {}
            Over::Items(_, list) => self.check_entry(list, scope, |value| match value.is_table() {
                true => (!value.is_list()).then_some((
                    "has fields but no items",
                    "go through its fields with `@each`",
                )),
                false => Some(("is not a list", "to make it a list of one, put it in `[…]`")),
            }),
            Over::Fields(table) => self.check_entry(table, scope, |value| match value.is_table() {
                true => (value.is_list() && value.count() > 0 && !value.has_numbered_keys())
                    .then_some((
                        "has items, which `@each` leaves out",
                        "go through them with `@map`; their keys are `i1`",
                    )),
                false => Some((
                    "is not a table",
                    "`@each` goes through the fields of a table",
                )),
            }),
        }
    }

    /// Warns if the loop entry `entry` is a path to an unsuitable value. For a value that is
    /// present, `flaw` returns the problem and the help text, if there is a problem.
    fn check_entry(
        &mut self,
        entry: &Expression,
        scope: &Value<'_>,
        flaw: fn(Value<'_>) -> Option<(&'static str, &'static str)>,
    ) {
        let Expression::Path(path) = entry else {
            return;
        };
        let value = *self.look_up(path, scope).plain();
        let is_absent = matches!(value, Value::Absent);
        let flaw = if is_absent {
            Some(("is absent", ""))
        } else {
            flaw(value)
        };
        let Some((flaw, help)) = flaw.filter(|_| self.is_first_warning(path.span)) else {
            return;
        };
        let warning = Diagnostic::warning(
            "lust::likely_slip",
            format!("{} {flaw}", quoted(self.written(path.span))),
        )
        .at(path.span, "")
        .in_source(&self.compiled.definitions[self.current].source);
        // A list may be optional, so its absence is reported only if the data has a similar name.
        let warning = if is_absent {
            self.near_key(path, scope).map(|fix| warning.with_fix(fix))
        } else {
            Some(warning.with_help(help))
        };
        self.warnings.extend(warning);
    }
}

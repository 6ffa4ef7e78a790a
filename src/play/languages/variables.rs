//! The page's table of variables, as a host's declarations.

use crate::host::{self, Value};
use crate::play::work::{Variable, VariableKind, listed};
use crate::text::number;

/// Each row that has a name, with its value. The key is the first name.
pub(super) fn declared(
    rows: &[Variable],
) -> impl Iterator<Item = (host::Variable<String>, Value<'static>)> {
    rows.iter().filter_map(|row| {
        let mut names = listed(&row.names);
        let name = names.next()?;
        let key = name.to_owned();
        let (variable, value) = match row.kind {
            VariableKind::Text => (
                host::Variable::text(name, key),
                unescaped(&row.value).into(),
            ),
            VariableKind::Number => (host::Variable::number(name, key), row.value.clone().into()),
            VariableKind::Boolean => (
                host::Variable::boolean(name, key),
                (row.value == "true").into(),
            ),
            VariableKind::Enumeration => (
                host::Variable::enumeration(name, key, listed(&row.members)),
                row.value.clone().into(),
            ),
        };
        Some((names.fold(variable, host::Variable::synonym), value))
    })
}

pub(super) fn not_numbers(rows: &[Variable]) -> Vec<usize> {
    let is_wrong = |row: &Variable| {
        matches!(row.kind, VariableKind::Number) && number::compare(&row.value, "0").is_none()
    };
    (0..rows.len())
        .filter(|&index| is_wrong(&rows[index]))
        .collect()
}

/// Before any other character, a backslash is itself.
fn unescaped(text: &str) -> String {
    let unescape = |part: &str| {
        part.replace(r"\r", "\r")
            .replace(r"\n", "\n")
            .replace(r"\t", "\t")
    };
    text.split(r"\\")
        .map(unescape)
        .collect::<Vec<_>>()
        .join(r"\")
}

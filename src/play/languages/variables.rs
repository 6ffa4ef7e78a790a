//! The page's table of variables, as a host's declarations.

use std::collections::HashMap;

use crate::host::{self, Value};
use crate::play::answer::Doubt;
use crate::play::work::{Variable, VariableKind, listed};
use crate::text::fold::folded;
use crate::text::number;
use crate::text::wording::quoted;

/// Each row that has a name, with its value. The key is the first name.
pub(super) fn declared(
    rows: &[Variable],
) -> impl Iterator<Item = (host::Variable<String>, Value<'static>)> {
    rows.iter().filter_map(|row| {
        let mut names = listed(&row.names);
        let name = names.next()?;
        let key = name.to_owned();
        let (variable, value) = match row.kind {
            VariableKind::Untyped => (
                host::Variable::untyped(name, key),
                unescaped(&row.value).into(),
            ),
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

pub(super) fn doubts(rows: &[Variable]) -> Vec<Doubt> {
    let (mut found, mut earlier) = (Vec::new(), HashMap::new());
    for (variable, row) in rows.iter().enumerate() {
        let mut doubt = |part, message| {
            found.push(Doubt {
                variable,
                part,
                message,
            })
        };
        // Names that differ only in letter case are told apart, so they do not clash.
        let clash = listed(&row.names).find_map(|name| Some((name, *earlier.get(name)?)));
        if let Some((name, other)) = clash {
            let message = format!(
                "{} also names row {}; this row wins",
                quoted(name),
                other + 1
            );
            doubt("names", message);
        }
        earlier.extend(listed(&row.names).map(|name| (name, variable)));
        let is_member = || listed(&row.members).any(|own| folded(own) == folded(&row.value));
        match row.kind {
            VariableKind::Number if number::compare(&row.value, "0").is_none() => {
                doubt("value", "not a number".to_owned());
            }
            VariableKind::Enumeration if !row.value.is_empty() && !is_member() => {
                doubt("value", "not a member".to_owned());
            }
            _ => {}
        }
    }
    found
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

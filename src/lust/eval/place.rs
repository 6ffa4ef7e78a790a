//! Finding a value's path in the data, for error messages. Values do not track their paths, so the
//! data is searched from the root when an error needs one.

use std::collections::HashSet;

use super::Machine;
use super::value::Value;
use crate::Fix;
use crate::host::tables::TableId;
use crate::lust::data::position;
use crate::lust::model::{Key, Path};
use crate::lust::parser::is_name;
use crate::syntax::did_you_mean;

/// A place in the data, with its middle left out if it is long.
pub(super) fn in_data(place: &[String]) -> String {
    const ENDS: usize = 6;
    match place.len() {
        0 => "the data".to_owned(),
        length if length > 2 * ENDS + 1 => {
            format!(
                "`{}.….{}`",
                place[..ENDS].join("."),
                place[length - ENDS..].join(".")
            )
        }
        _ => format!("`{}`", place.join(".")),
    }
}

/// What tells one table of the data from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Address(*const ()),
    InTree(TableId),
}

fn identity(value: Value<'_>) -> Option<Identity> {
    match value {
        Value::Json(json) => Some(Identity::Address(std::ptr::from_ref(json).cast())),
        Value::Data(table) => Some(Identity::Address(std::ptr::from_ref(table).cast())),
        Value::Tree(_, table) => Some(Identity::InTree(table)),
        Value::Round(round) => identity(round.table()?),
        _ => None,
    }
}

impl Machine<'_> {
    /// The keys that lead from the root of the data to `table`.
    pub(super) fn place_of(&self, table: Value<'_>) -> Option<Vec<String>> {
        let wanted = identity(table)?;
        let (mut pending, mut place, mut seen) =
            (vec![(0, None, self.root)], Vec::new(), HashSet::new());
        while let Some((depth, key, value)) = pending.pop() {
            place.truncate(depth);
            place.extend(key);
            let Some(own) = identity(value).filter(|&own| seen.insert(own)) else {
                continue;
            };
            if own == wanted {
                return Some(place);
            }
            let fields = value
                .fields()
                .into_iter()
                .rev()
                .filter(|(_, field)| field.is_table());
            pending.extend(fields.map(|(name, field)| (place.len(), Some(name.to_owned()), field)));
            let items = (1..=value.count())
                .rev()
                .filter(|&at| value.item(at).is_table());
            pending.extend(items.map(|at| (place.len(), Some(at.to_string()), value.item(at))));
        }
        None
    }

    fn key_name(&mut self, key: &Key, scope: &Value<'_>) -> Option<String> {
        match key {
            Key::Fixed(name, _) => Some(name.clone()),
            Key::Dynamic(path) => self.spelt(path, scope),
        }
    }

    /// Where `path` leads in the data: the place of the last table on its way, then the keys after that.
    pub(super) fn place_along(&mut self, path: &Path, scope: &Value<'_>) -> Option<Vec<String>> {
        let (mut value, mut anchor, mut rest) = (*scope, *scope, Vec::new());
        for (key, _) in &path.keys {
            let name = self.key_name(key, scope)?;
            let next = value.get(&name, position(&name));
            match value {
                Value::Round(round) => {
                    (anchor, rest) = round
                        .origin(&name)
                        .map_or((Value::Absent, Vec::new()), |(table, key)| {
                            (table, vec![key])
                        })
                }
                _ if value.is_table() => (anchor, rest) = (value, vec![name]),
                _ => rest.push(name),
            }
            value = next;
        }
        Some([self.place_of(anchor)?, rest].concat())
    }

    /// A "did you mean" fix for the first key of `path` that is missing, if its table has a similar
    /// field.
    pub(super) fn near_key(&mut self, path: &Path, scope: &Value<'_>) -> Option<Fix> {
        let mut table = *scope;
        for (key, span) in &path.keys {
            let name = self.key_name(key, scope)?;
            table = match table.get(&name, position(&name)) {
                Value::Absent if self.written(*span) == name => {
                    let names = table
                        .fields()
                        .into_iter()
                        .map(|(name, _)| name)
                        .filter(|name| is_name(name));
                    return did_you_mean(&name, *span, names);
                }
                next => next,
            };
        }
        None
    }
}

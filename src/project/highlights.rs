//! The `highlight` and `outline` tables of a language. TOML reads the key `Call.name` as a table within a table.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use toml::Spanned;

use super::role::Role;
use crate::ide::Highlight;

#[derive(Default, Deserialize)]
#[serde(transparent)]
pub(super) struct HighlightTable(BTreeMap<Spanned<String>, Entry>);

enum Entry {
    Role(Role),
    Children(HighlightTable),
}

impl HighlightTable {
    /// Each place with its highlight. `text` is that of the whole file.
    pub fn places(&self, text: &str) -> Vec<(Spanned<String>, Highlight)> {
        let mut places = Vec::new();
        for (key, entry) in &self.0 {
            match entry {
                Entry::Role(role) => places.push((key.clone(), role.0)),
                Entry::Children(children) => {
                    let inner = children.places(text).into_iter();
                    places.extend(
                        inner.map(|(rest, kind)| (joined(key.get_ref(), &rest, text), kind)),
                    );
                }
            }
        }
        places
    }
}

/// The places of the outline: a list, or a table that gives each its kind.
pub(super) enum OutlineTable {
    Places(Vec<Spanned<String>>),
    Kinds(HighlightTable),
}

impl<'de> Deserialize<'de> for OutlineTable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OutlineVisitor)
    }
}

struct OutlineVisitor;

impl<'de> Visitor<'de> for OutlineVisitor {
    type Value = OutlineTable;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of places, or a table of their kinds")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<OutlineTable, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(OutlineTable::Places)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<OutlineTable, A::Error> {
        HighlightTable::deserialize(MapAccessDeserializer::new(map)).map(OutlineTable::Kinds)
    }
}

/// `first.rest`. Its span is that of `rest` alone, unless the file spells it out in one piece.
fn joined(first: &str, rest: &Spanned<String>, text: &str) -> Spanned<String> {
    let place = format!("{first}.{}", rest.get_ref());
    let mut span = rest.span();
    if text
        .get(..span.end)
        .is_some_and(|before| before.ends_with(&place))
    {
        span.start = span.end - place.len();
    }
    Spanned::new(span, place)
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EntryVisitor)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a highlight such as \"keyword\"")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Entry, E> {
        Role::deserialize(StrDeserializer::new(name)).map(Entry::Role)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Entry, A::Error> {
        HighlightTable::deserialize(MapAccessDeserializer::new(map)).map(Entry::Children)
    }
}

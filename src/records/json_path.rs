//! Finding a field in the text of a JSON record, without building a tree of it.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use serde::Deserializer as _;
use serde::de::Visitor;
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::json_members::{Member, split_any};
use crate::Span;
use crate::host::Value;
use crate::syntax::MAX_DEPTH;
use crate::text::fold::fold;

const MAX_PATHS: usize = 1000;
const ITEMS_OFFERED: usize = 10;
const DEEPEST_PATH_OFFERED: usize = 5;

/// Validates the value that `text` starts with, and returns its length. For an object, it also
/// fills `members`.
#[inline]
pub(super) fn split(text: &str, members: &mut Vec<Member>) -> serde_json::Result<usize> {
    members.clear();
    let plain = text
        .starts_with('{')
        .then(|| super::json_plain::split(text, members))
        .flatten();
    plain.map_or_else(|| split_any(text, members), Ok)
}

/// The keys and values of an object, or the positions and items of an array.
fn entries(json: &str) -> Vec<(Cow<'_, str>, &str)> {
    if json.starts_with('[') {
        let items: Vec<&RawValue> = serde_json::from_str(json).unwrap_or_default();
        return items
            .into_iter()
            .zip(1_usize..)
            .map(|(item, position)| (position.to_string().into(), item.get()))
            .collect();
    }
    let mut members = Vec::new();
    // It was checked as part of its record.
    let _ = split(json, &mut members);
    decoded(json, &members)
}

fn decoded<'t>(object: &'t str, members: &[Member]) -> Vec<(Cow<'t, str>, &'t str)> {
    members
        .iter()
        .map(|(key, value)| (string(&object[key.range()]), &object[value.range()]))
        .collect()
}

/// The JSON text of the field `name`, which may be a dotted path. A key that literally is `a.b`
/// wins over the path `a.b`, and an exact match wins over one in another letter case. A record that
/// is not an object is available under the name `value`.
#[inline]
pub(super) fn lookup<'t>(record: &'t str, members: &[Member], mut name: &str) -> Option<&'t str> {
    let is_exact = |key: Span| {
        key.len() == name.len() + 2
            && record.as_bytes()[key.start + 1..key.end - 1] == *name.as_bytes()
    };
    if let Some((_, value)) = members.iter().rfind(|(key, _)| is_exact(*key)) {
        return Some(&record[value.range()]);
    }
    let mut within = match record.starts_with('{') {
        true => decoded(record, members),
        false if name.eq_ignore_ascii_case("value") => return Some(record),
        false => {
            name = name.strip_prefix("value.").unwrap_or(name);
            entries(record)
        }
    };
    for _ in 0..MAX_DEPTH {
        let find = |wanted: &str| {
            let exact = within.iter().rfind(|(key, _)| key == wanted);
            exact
                .or_else(|| {
                    within
                        .iter()
                        .find(|(key, _)| key.chars().map(fold).eq(wanted.chars().map(fold)))
                })
                .map(|&(_, value)| value)
        };
        if let Some(value) = find(name) {
            return Some(value);
        }
        let holder = |(dot, _)| {
            Some((
                find(&name[..dot]).filter(|value| value.starts_with(['{', '[']))?,
                dot,
            ))
        };
        let (holder, dot) = name.rmatch_indices('.').take(MAX_DEPTH).find_map(holder)?;
        (within, name) = (entries(holder), &name[dot + 1..]);
    }
    None
}

/// Numbers keep their spelling, and arrays and objects are their text.
#[inline]
pub(super) fn value(json: &str) -> Value<'_> {
    match json {
        _ if json.starts_with('"') => string(json).into(),
        "null" => Value::default(),
        "true" | "false" => (json == "true").into(),
        _ => json.into(),
    }
}

#[inline]
pub(super) fn string(quoted: &str) -> Cow<'_, str> {
    if memchr::memchr(b'\\', quoted.as_bytes()).is_none() {
        return quoted[1..quoted.len() - 1].into();
    }
    Deserializer::from_str(quoted)
        .deserialize_bytes(LossyString)
        .unwrap_or_default()
        .into()
}

/// Half a surrogate pair is valid JSON but no `String`, so strings are read as bytes.
struct LossyString;

impl Visitor<'_> for LossyString {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
        // Such a half comes as three bytes, of which the first is 0xED.
        Ok(bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                [
                    chunk.valid(),
                    if chunk.invalid() == [0xED] {
                        "\u{FFFD}"
                    } else {
                        ""
                    },
                ]
            })
            .collect())
    }
}

/// Adds the dotted paths of the values in `record` to `paths`. In an array, only the first few
/// items are visited.
pub(super) fn collect_paths(record: &str, paths: &mut BTreeSet<String>) {
    fn collect(json: &str, prefix: &str, depth_left: usize, paths: &mut BTreeSet<String>) {
        for (key, value) in entries(json).into_iter().take(if json.starts_with('[') {
            ITEMS_OFFERED
        } else {
            MAX_PATHS
        }) {
            if paths.len() < MAX_PATHS {
                paths.insert(format!("{prefix}{key}"));
                if depth_left > 0 && value.starts_with(['{', '[']) {
                    collect(value, &format!("{prefix}{key}."), depth_left - 1, paths);
                }
            }
        }
    }
    if !record.starts_with('{') {
        paths.insert("value".to_owned());
    }
    collect(record, "", DEEPEST_PATH_OFFERED, paths);
}

pub(super) fn is_in_number(c: char) -> bool {
    matches!(c, '0'..='9' | '+' | '-' | '.' | 'e' | 'E')
}

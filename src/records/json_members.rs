//! Measuring any JSON value, and finding the members of an object, by way of serde_json.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer as _};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::Span;

/// The places of a key, with its quotes, and of its value.
pub(super) type Member = (Span, Span);

pub(super) fn value_length(text: &str) -> serde_json::Result<usize> {
    Ok(span_in(
        text,
        <&RawValue>::deserialize(&mut Deserializer::from_str(text))?,
    )
    .end)
}

pub(super) fn split_any(text: &str, members: &mut Vec<Member>) -> serde_json::Result<usize> {
    members.clear();
    if !text.starts_with('{') {
        return value_length(text);
    }
    Deserializer::from_str(text).deserialize_map(Members { text, members })?;
    let last = members.last().map_or(0, |(_, value)| value.end);
    Ok(text.as_bytes()[last..]
        .iter()
        .position(|&byte| byte == b'}')
        .map_or(text.len(), |closer| last + closer + 1))
}

fn span_in(text: &str, part: &RawValue) -> Span {
    let start = part.get().as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + part.get().len())
}

struct Members<'a> {
    text: &'a str,
    members: &'a mut Vec<Member>,
}

impl<'de> Visitor<'de> for Members<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry()? {
            self.members
                .push((span_in(self.text, key), span_in(self.text, value)));
        }
        Ok(())
    }
}

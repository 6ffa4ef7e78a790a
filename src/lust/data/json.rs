//! JSON text, from a file or from a host's `RawValue`.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::json_numbers::{Numbers, without_huge_numbers};
use super::number::Number;
use super::refusal::{Refusal, character_at, invalid};
use super::surrogates;
use super::value::Data;
use crate::lust::with_stack;
use crate::{Diagnostic, Span};

/// When any crate of a program turns on serde_json's `arbitrary_precision`, a number travels through
/// serde as a struct with this name, whose one field, of the same name, holds the digits.
pub(super) const NUMBER_MARKER: &str = "$serde_json::private::Number";
/// A `RawValue` travels in the same way, with its JSON text in the field.
pub(super) const RAW_VALUE_MARKER: &str = "$serde_json::private::RawValue";

fn has_arbitrary_precision() -> bool {
    serde_json::from_str::<serde_json::Number>("1e999").is_ok()
}

/// Why JSON text could not be read.
pub(super) enum Failure {
    Malformed(serde_json::Error),
    TooDeep(serde_json::Error),
}

/// Reads one value that nests at most `max_depth` levels deep.
pub(super) fn parse(text: &str, max_depth: usize) -> Result<Data, Failure> {
    let text = surrogates::without_halves(text);
    match parse_masked(&text, &text, max_depth) {
        Err(Failure::Malformed(_)) if let Some(masked) = without_huge_numbers(&text) => {
            parse_masked(&text, &masked, max_depth)
        }
        parsed => parsed,
    }
}

/// Reads `masked`, but takes its numbers from `text`.
fn parse_masked(text: &str, masked: &str, max_depth: usize) -> Result<Data, Failure> {
    let numbers = Numbers::new(text);
    let mut reader = serde_json::Deserializer::from_str(masked);
    reader.disable_recursion_limit();
    let too_deep = Cell::new(false);
    let top = Level {
        room: max_depth,
        too_deep: &too_deep,
        numbers: &numbers,
    };
    top.deserialize(&mut reader)
        .and_then(|data| reader.end().map(|()| data))
        .map_err(|error| match too_deep.get() {
            true => Failure::TooDeep(error),
            false => Failure::Malformed(error),
        })
}

/// [`parse`], with an error that points into the text.
pub(super) fn read(text: &str, max_depth: usize) -> Result<Data, Diagnostic> {
    parse(text, max_depth).map_err(|failure| match failure {
        Failure::TooDeep(error) => Refusal::TooDeep(max_depth).diagnostic(place(text, &error)),
        Failure::Malformed(error) => malformed(text, &error),
    })
}

fn place(text: &str, error: &serde_json::Error) -> Span {
    let line_start: usize = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    character_at(text, (line_start + error.column()).saturating_sub(1))
}

fn malformed(text: &str, error: &serde_json::Error) -> Diagnostic {
    if error.is_eof() {
        let cause = if text.trim().is_empty() {
            "there is no value"
        } else {
            "the text ends inside a value"
        };
        return invalid("JSON", cause, Span::at(text.trim_end().len()));
    }
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let error = invalid("JSON", cause, place(text, error));
    if text.trim_start().starts_with(['{', '"']) || text.trim_end().ends_with("}]") {
        error
    } else {
        error.with_help("for another format, pass `--from yaml` or `--from toml`")
    }
}

#[derive(Clone, Copy)]
struct Level<'a> {
    room: usize,
    too_deep: &'a Cell<bool>,
    numbers: &'a Numbers<'a>,
}

impl Level<'_> {
    /// The number that the parser has just read, as it is written.
    fn number<E: de::Error>(self) -> Result<Data, E> {
        let written = |text| Some(Data::written_number(Number::from_json(text)?, text));
        (self.numbers.take().and_then(written)).ok_or_else(|| E::custom("invalid number"))
    }

    fn inside<E: de::Error>(self) -> Result<Self, E> {
        self.too_deep.set(self.room == 0);
        Ok(Self {
            room: self
                .room
                .checked_sub(1)
                .ok_or_else(|| E::custom("too deep"))?,
            ..self
        })
    }
}

impl<'de> DeserializeSeed<'de> for Level<'_> {
    type Value = Data;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Data, D::Error> {
        with_stack(|| reader.deserialize_any(self))
    }
}

impl<'de> Visitor<'de> for Level<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Absent)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Data, E> {
        Ok(Data::Boolean(truth))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Data, E> {
        self.numbers.skip();
        Ok(Data::Number(Number::Integer(whole)))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Data, E> {
        self.numbers.skip();
        Ok(Data::Number(i128::from(whole).into()))
    }

    fn visit_f64<E: de::Error>(self, _: f64) -> Result<Data, E> {
        self.number()
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Data, A::Error> {
        let (inside, mut items) = (self.inside()?, Vec::new());
        while let Some(item) = array.next_element_seed(inside)? {
            items.push(item);
        }
        Ok(Data::list(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Data, A::Error> {
        let mut key = object.next_key_seed(self)?;
        if matches!(&key, Some(Data::Text(name)) if &**name == NUMBER_MARKER)
            && has_arbitrary_precision()
        {
            object.next_value::<de::IgnoredAny>()?;
            return self.number();
        }
        let (inside, mut fields) = (self.inside()?, Vec::new());
        while let Some(Data::Text(name)) = key {
            fields.push((name, object.next_value_seed(inside)?));
            key = object.next_key_seed(self)?;
        }
        Ok(Data::object(fields))
    }
}

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::read::{character_at, invalid};
use super::{Data, Number, Refusal};
use crate::lust::with_stack;
use crate::{Diagnostic, Span};

pub(super) fn read(text: &str, max_depth: usize) -> Result<Data, Diagnostic> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let too_deep = Cell::new(false);
    let data = Level { room: max_depth, too_deep: &too_deep }.deserialize(&mut reader);
    data.and_then(|data| reader.end().map(|()| data)).map_err(|error| {
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let span = character_at(text, (line_start + error.column()).saturating_sub(1));
        if too_deep.get() {
            return Refusal::TooDeep(max_depth).diagnostic(span);
        }
        if error.is_eof() {
            let cause = if text.trim().is_empty() { "there is no value" } else { "the text ends inside a value" };
            return invalid("JSON", cause, Span::at(text.trim_end().len()));
        }
        let error = invalid("JSON", error.to_string().split(" at line ").next().unwrap_or_default(), span);
        let looks_like_json = text.trim_start().starts_with(['{', '"']) || text.trim_end().ends_with("}]");
        if looks_like_json { error } else { error.with_help("for another format, pass `--from yaml` or `--from toml`") }
    })
}

#[derive(Clone, Copy)]
struct Level<'a> {
    room: usize,
    too_deep: &'a Cell<bool>,
}

impl Level<'_> {
    fn inside<E: de::Error>(self) -> Result<Self, E> {
        self.too_deep.set(self.room == 0);
        Ok(Self { room: self.room.checked_sub(1).ok_or_else(|| E::custom("too deep"))?, ..self })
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
        Ok(Data::Number(Number::Integer(whole)))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Data, E> {
        Ok(Data::Number(i128::from(whole).into()))
    }

    fn visit_f64<E>(self, real: f64) -> Result<Data, E> {
        Ok(Data::Number(Number::Real(real)))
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
        let (inside, mut fields) = (self.inside()?, Vec::new());
        while let Some((Data::Text(name), value)) = object.next_entry_seed(inside, inside)? {
            fields.push((name, value));
        }
        Ok(Data::object(fields))
    }
}

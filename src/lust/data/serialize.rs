//! From any `Serialize` value to [`Data`], in the shapes that `serde_json` would give.

use std::sync::Arc;

use serde::ser::{self, Serialize};

use super::json::{self, Failure, NUMBER_MARKER, RAW_VALUE_MARKER};
use super::number::Number;
use super::refusal::Refusal;
use super::value::{Data, Field};
use crate::lust::with_stack;

type Made<T = Data> = Result<T, Refusal>;

pub(in crate::lust) fn serialized(value: &(impl Serialize + ?Sized), max_depth: usize) -> Made {
    Level {
        depth: 0,
        max_depth,
    }
    .make(value)
}

impl ser::Error for Refusal {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self::Invalid(format!("the data cannot be serialized: {message}"))
    }
}

#[derive(Clone, Copy)]
struct Level {
    depth: usize,
    max_depth: usize,
}

/// What a compound value becomes once all its parts are serialized.
#[derive(Clone, Copy)]
enum Compound {
    Table,
    /// A table under the name of an enum's variant.
    Variant(&'static str),
    /// This and `RawJson` are serde_json's marker structs, whose only field is the text of the real
    /// value.
    JsonNumber,
    RawJson,
}

/// A compound value that is being filled.
struct Open {
    inside: Level,
    compound: Compound,
    items: Vec<Data>,
    fields: Vec<Field>,
}

impl Level {
    fn make(self, value: &(impl Serialize + ?Sized)) -> Made {
        with_stack(|| value.serialize(self))
    }

    fn open(self, compound: Compound) -> Made<Open> {
        let is_level = matches!(compound, Compound::Table | Compound::Variant(_));
        if is_level && self.depth >= self.max_depth {
            return Err(Refusal::TooDeep(self.max_depth));
        }
        Ok(Open {
            inside: Self {
                depth: self.depth + usize::from(is_level),
                ..self
            },
            compound,
            items: Vec::new(),
            fields: Vec::new(),
        })
    }

    fn open_struct(self, name: &str) -> Made<Open> {
        self.open(match name {
            NUMBER_MARKER => Compound::JsonNumber,
            RAW_VALUE_MARKER => Compound::RawJson,
            _ => Compound::Table,
        })
    }

    fn raw_json(self, text: &str) -> Made {
        json::parse(text, self.max_depth - self.depth).map_err(|failure| match failure {
            Failure::TooDeep(_) => Refusal::TooDeep(self.max_depth),
            Failure::Malformed(error) => ser::Error::custom(error),
        })
    }
}

impl Open {
    fn close(self) -> Made {
        match (self.compound, &self.fields[..]) {
            (Compound::JsonNumber, [(_, Data::Text(digits))]) => Number::from_json(digits)
                .map(Data::Number)
                .ok_or_else(|| ser::Error::custom("a JSON number holds no number")),
            (Compound::RawJson, [(_, Data::Text(text))]) => self.inside.raw_json(text),
            (Compound::Variant(name), _) => Ok(Data::object(vec![(name.into(), self.table())])),
            _ => Ok(self.table()),
        }
    }

    fn table(self) -> Data {
        if self.fields.is_empty() {
            Data::list(self.items)
        } else {
            Data::object(self.fields)
        }
    }
}

/// Each line is a method's name, its parameters and its result.
macro_rules! methods {
    ($level:ident; $($name:ident($($parameter:tt: $kind:ty),*) -> $made:ty = $result:expr;)*) => {$(
        fn $name(self, $($parameter: $kind),*) -> Made<$made> {
            let $level = self;
            $result
        }
    )*};
}

fn whole(number: impl Into<i128>) -> Made {
    Ok(Data::Number(number.into().into()))
}

fn real(number: f64) -> Made {
    Ok(Data::Number(Number::Real(number)))
}

impl ser::Serializer for Level {
    type Ok = Data;
    type Error = Refusal;
    type SerializeSeq = Open;
    type SerializeTuple = Open;
    type SerializeTupleStruct = Open;
    type SerializeTupleVariant = Open;
    type SerializeMap = Open;
    type SerializeStruct = Open;
    type SerializeStructVariant = Open;

    methods! { _level;
        serialize_bool(truth: bool) -> Data = Ok(Data::Boolean(truth));
        serialize_i8(number: i8) -> Data = whole(number);
        serialize_i16(number: i16) -> Data = whole(number);
        serialize_i32(number: i32) -> Data = whole(number);
        serialize_i64(number: i64) -> Data = whole(number);
        serialize_i128(number: i128) -> Data = whole(number);
        serialize_u8(number: u8) -> Data = whole(number);
        serialize_u16(number: u16) -> Data = whole(number);
        serialize_u32(number: u32) -> Data = whole(number);
        serialize_u64(number: u64) -> Data = whole(number);
        serialize_u128(number: u128) -> Data = i128::try_from(number).map_or_else(|_| real(number as f64), whole);
        // Convert by way of the decimal digits, so that `0.1_f32` prints as 0.1.
        serialize_f32(number: f32) -> Data = real(number.to_string().parse().unwrap_or(number.into()));
        serialize_f64(number: f64) -> Data = real(number);
        serialize_char(text: char) -> Data = Ok(Data::Text(text.to_string().into()));
        serialize_str(text: &str) -> Data = Ok(Data::Text(text.into()));
        serialize_none() -> Data = Ok(Data::Absent);
        serialize_unit() -> Data = Ok(Data::Absent);
        serialize_unit_struct(_: &'static str) -> Data = Ok(Data::Absent);
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) -> Data = Ok(Data::Text(name.into()));
    }

    methods! { level;
        serialize_bytes(bytes: &[u8]) -> Data = level.collect_seq(bytes);
        serialize_seq(_: Option<usize>) -> Open = level.open(Compound::Table);
        serialize_tuple(_: usize) -> Open = level.open(Compound::Table);
        serialize_tuple_struct(_: &'static str, _: usize) -> Open = level.open(Compound::Table);
        serialize_tuple_variant(_: &'static str, _: u32, name: &'static str, _: usize) -> Open = level.open(Compound::Variant(name));
        serialize_map(_: Option<usize>) -> Open = level.open(Compound::Table);
        serialize_struct(name: &'static str, _: usize) -> Open = level.open_struct(name);
        serialize_struct_variant(_: &'static str, _: u32, name: &'static str, _: usize) -> Open = level.open(Compound::Variant(name));
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Made {
        self.make(value)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Made {
        self.make(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Made {
        Ok(Data::object(vec![(
            name.into(),
            self.open(Compound::Table)?.inside.make(value)?,
        )]))
    }
}

/// Implements each trait, whose `$add` takes an item, or a field if `$name` is given.
macro_rules! filled_by {
    ($($kind:ident::$add:ident($($name:ident)?) => $list:ident),*) => {$(
        impl ser::$kind for Open {
            type Ok = Data;
            type Error = Refusal;

            fn $add<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Made<()> {
                let value = self.inside.make(value)?;
                $(let value = ($name.into(), value);)?
                self.$list.push(value);
                Ok(())
            }

            fn end(self) -> Made {
                self.close()
            }
        }
    )*};
}

filled_by! {
    SerializeSeq::serialize_element() => items,
    SerializeTuple::serialize_element() => items,
    SerializeTupleStruct::serialize_field() => items,
    SerializeTupleVariant::serialize_field() => items,
    SerializeStruct::serialize_field(name) => fields,
    SerializeStructVariant::serialize_field(name) => fields
}

impl ser::SerializeMap for Open {
    type Ok = Data;
    type Error = Refusal;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Made<()> {
        let name: Arc<str> = match self.inside.make(key)? {
            Data::Text(name) => name,
            Data::Numeral(numeral) => (*numeral.text).into(),
            Data::Boolean(truth) => truth.to_string().into(),
            Data::Number(number) => {
                let mut digits = String::new();
                number.print(&mut digits);
                digits.into()
            }
            Data::Absent | Data::Table(_) => {
                return Err(ser::Error::custom(
                    "a key must be a text, a number or a boolean",
                ));
            }
        };
        self.fields.push((name, Data::Absent));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Made<()> {
        let field = self
            .fields
            .last_mut()
            .ok_or_else(|| <Refusal as ser::Error>::custom("a value has no key"))?;
        field.1 = self.inside.make(value)?;
        Ok(())
    }

    fn end(self) -> Made {
        self.close()
    }
}

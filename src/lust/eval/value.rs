//! What a template sees. Values borrow, from the data or from the stack of the insertion that made them.

use serde_json::Value as Json;

use super::round::Round;
use crate::lust::data::{Data, Number, Table, position};
use crate::lust::names::same;

/// The tag is a whole word, so that a value is copied in whole words.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(in crate::lust) enum Value<'a> {
    Absent,
    Boolean(bool),
    Number(Number),
    /// Text of the data, which is escaped when it is written.
    Text(&'a str),
    /// Text of a template, which is not.
    Markup(&'a str),
    /// An array or an object.
    Json(&'a Json),
    Data(&'a Table),
    Built(&'a Built<'a>),
    Round(&'a Round<'a>),
}

/// A value, with its storage if it was just made.
pub(in crate::lust) enum Held<'a> {
    Borrowed(Value<'a>),
    Text(String),
    Markup(String),
    Table(Box<Built<'a>>),
}

pub(super) type Named<'a> = (&'a str, Held<'a>);

/// A constructed environment.
pub(in crate::lust) struct Built<'a> {
    pub items: Vec<Held<'a>>,
    pub fields: Vec<Named<'a>>,
}

impl Held<'_> {
    #[inline]
    pub fn value(&self) -> Value<'_> {
        match self {
            Self::Borrowed(value) => *value,
            Self::Text(text) => Value::Text(text),
            Self::Markup(text) => Value::Markup(text),
            Self::Table(table) => Value::Built(table),
        }
    }
}

pub(super) fn find<'a>(named: &'a [Named<'a>], name: &str) -> Option<Value<'a>> {
    named.iter().find(|(own, _)| same(own, name)).map(|(_, held)| held.value())
}

impl<'a> From<&'a Json> for Value<'a> {
    #[inline]
    fn from(json: &'a Json) -> Self {
        match json {
            Json::Null => Self::Absent,
            Json::Bool(truth) => Self::Boolean(*truth),
            Json::Number(number) => Self::Number(match (number.as_i64(), number.as_u64()) {
                (Some(whole), _) => Number::Integer(whole),
                (_, Some(whole)) => Number::Large(whole),
                _ => Number::Real(number.as_f64().unwrap_or(f64::NAN)),
            }),
            Json::String(text) => Self::Text(text),
            Json::Array(_) | Json::Object(_) => Self::Json(json),
        }
    }
}

impl<'a> From<&'a Data> for Value<'a> {
    #[inline]
    fn from(data: &'a Data) -> Self {
        match data {
            Data::Absent => Self::Absent,
            Data::Boolean(truth) => Self::Boolean(*truth),
            Data::Number(number) => Self::Number(*number),
            Data::Text(text) => Self::Text(text),
            Data::Table(table) => Self::Data(table),
        }
    }
}

impl<'a> Value<'a> {
    pub(super) fn integer(whole: i64) -> Self {
        Self::Number(Number::Integer(whole))
    }

    #[inline]
    pub(super) fn is_table(&self) -> bool {
        matches!(self, Self::Json(_) | Self::Data(_) | Self::Built(_) | Self::Round(_))
    }

    /// A round over an item that is no table stands for that item.
    #[inline]
    pub(super) fn plain(&self) -> &Self {
        match self {
            Self::Round(round) if !round.ground.is_table() => round.ground,
            other => other,
        }
    }

    pub(super) fn holds(&self) -> bool {
        !matches!(self.plain(), Self::Absent | Self::Boolean(false))
    }

    pub(super) fn text(self) -> Option<&'a str> {
        if let Self::Text(text) | Self::Markup(text) = self { Some(text) } else { None }
    }

    /// A number, or the value of a numeric text.
    pub(super) fn number(self) -> Option<Number> {
        if let Self::Number(number) = self { Some(number) } else { Number::parse(self.text()?) }
    }

    /// Appends the printed form, if there is one.
    pub(super) fn spell(self, out: &mut String) -> bool {
        match self.plain() {
            Self::Text(text) | Self::Markup(text) => out.push_str(text),
            Self::Number(number) => number.print(out),
            Self::Boolean(truth) => out.push_str(if *truth { "true" } else { "false" }),
            _ => return false,
        }
        true
    }

    /// The field `name`, or the item at the `position` that it spells.
    #[inline(always)]
    pub(super) fn get(&self, name: &str, position: Option<usize>) -> Self {
        match self {
            Self::Json(Json::Object(fields)) => object_field(fields, name).map_or(Self::Absent, Self::from),
            Self::Data(table) if position.is_none() => table.field(name).map_or(Self::Absent, Self::from),
            other => other.get_of_other(name, position),
        }
    }

    fn get_of_other(self, name: &str, position: Option<usize>) -> Self {
        let found = match (self, position) {
            (Self::Data(table), _) => {
                position.and_then(|at| table.items.get(at - 1)).or_else(|| table.field(name)).map(Self::from)
            }
            (Self::Round(round), _) => Some(round.get(name, position)),
            (_, Some(position)) => Some(self.item(position)),
            (Self::Built(table), None) => find(&table.fields, name),
            _ => None,
        };
        found.unwrap_or(Self::Absent)
    }

    /// `position` counts from 1.
    #[inline]
    pub(super) fn item(&self, position: usize) -> Self {
        match self {
            Self::Json(Json::Array(items)) => items.get(position - 1).map_or(Self::Absent, Self::from),
            Self::Data(table) => table.items.get(position - 1).map_or(Self::Absent, Self::from),
            other => other.item_of_other(position),
        }
    }

    fn item_of_other(self, position: usize) -> Self {
        let found = match self {
            Self::Json(object) => object.get(itoa::Buffer::new().format(position)).map(Self::from),

            Self::Built(table) => table.items.get(position - 1).map(Held::value),
            Self::Round(round) => Some(round.item(position)),
            _ => None,
        };
        found.unwrap_or(Self::Absent)
    }

    /// The number of items.
    pub(super) fn count(self) -> usize {
        match self {
            Self::Json(Json::Array(items)) => items.len(),
            Self::Json(object) => {
                (1_usize..).take_while(|&at| object.get(itoa::Buffer::new().format(at)).is_some()).count()
            }
            Self::Data(table) => table.items.len(),
            Self::Built(table) => table.items.len(),
            Self::Round(round) => round.count(),
            _ => 0,
        }
    }

    /// Any table but one with fields and no items.
    pub(super) fn is_list(self) -> bool {
        match self.plain() {
            Self::Json(Json::Array(_)) => true,
            Self::Json(Json::Object(fields)) => fields.contains_key("1") || fields.values().all(Json::is_null),
            Self::Data(table) => !table.items.is_empty() || table.fields.is_empty(),
            Self::Built(table) => !table.items.is_empty() || table.fields.is_empty(),
            Self::Round(round) => round.count() > 0,
            _ => false,
        }
    }

    /// The fields that are not absent, in order.
    pub(super) fn fields(self) -> Vec<(&'a str, Self)> {
        let mut fields: Vec<_> = match self {
            Self::Json(Json::Object(fields)) => {
                let count = self.count();
                let is_field = |name: &str| position(name).is_none_or(|position| position > count);
                fields
                    .iter()
                    .filter(|(name, _)| is_field(name))
                    .map(|(name, value)| (name.as_str(), value.into()))
                    .collect()
            }
            Self::Data(table) => table.fields.iter().map(|(name, value)| (&**name, value.into())).collect(),
            Self::Built(table) => table.fields.iter().map(|(name, held)| (*name, held.value())).collect(),
            Self::Round(round) => round.fields(),
            _ => Vec::new(),
        };
        fields.retain(|(_, value)| !matches!(value, Self::Absent));
        fields
    }

    /// How many names a look-up may have to pass.
    #[inline]
    pub(super) fn breadth(&self) -> usize {
        match self {
            Self::Built(table) => table.fields.len(),
            Self::Round(round) => round.breadth,
            _ => 0,
        }
    }
}

/// In a small object, testing for equal names is faster than ordering them.
fn object_field<'a>(fields: &'a serde_json::Map<String, Json>, name: &str) -> Option<&'a Json> {
    if fields.len() <= 6 {
        fields.iter().find(|(own, _)| same(own, name)).map(|(_, value)| value)
    } else {
        fields.get(name)
    }
}

//! What a template sees. Values borrow, from the data or from the stack of the insertion that made them.

use serde_json::Value as Json;

use super::output::Captured;
use super::round::Round;
use crate::host::tables::{Cell, TableId, Tables};
use crate::lust::data::{Data, Number, Numeral, Table, position};
use crate::lust::names::same;

/// The tag is a whole word, so that a value is copied in whole words.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(in crate::lust) enum Value<'a> {
    Absent,
    Boolean(bool),
    Number(Number),
    Numeral(&'a Numeral),
    /// Text of the data, which is escaped when it is written.
    Text(&'a str),
    /// Text of a template, which is not.
    Markup(&'a str),
    /// Markup with quoted values in it that span lines.
    Quoting(&'a Captured),
    /// An array or an object.
    Json(&'a Json),
    Data(&'a Table),
    /// A node of a grammar's tree, or a list of them.
    Tree(&'a Tree<'a>, TableId),
    Built(&'a Built<'a>),
    Round(&'a Round<'a>),
}

/// Wraps the wide `dyn` pointer so that [`Value`] can hold a thin one, which keeps it small.
pub(in crate::lust) struct Tree<'a>(pub &'a dyn Tables);

impl<'a> Tree<'a> {
    fn value(&'a self, cell: Cell<'a>) -> Value<'a> {
        match cell {
            Cell::Absent => Value::Absent,
            Cell::Text(text) => Value::Text(text),
            Cell::Offset(offset) => Value::integer(offset as i64),
            Cell::Table(table) => Value::Tree(self, table),
        }
    }
}

/// A value that is either borrowed, or newly computed and owned.
pub(in crate::lust) enum Held<'a> {
    Borrowed(Value<'a>),
    Text(String),
    Markup(String),
    Quoting(Box<Captured>),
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
            Self::Quoting(captured) => Value::Quoting(captured),
            Self::Table(table) => Value::Built(table),
        }
    }
}

pub(super) fn find<'a>(named: &'a [Named<'a>], name: &str) -> Option<Value<'a>> {
    named
        .iter()
        .find(|(own, _)| same(own, name))
        .map(|(_, held)| held.value())
}

impl<'a> From<&'a Json> for Value<'a> {
    #[inline(always)]
    fn from(json: &'a Json) -> Self {
        match json {
            Json::Null => Self::Absent,
            Json::Bool(truth) => Self::Boolean(*truth),
            Json::Number(number) => Self::Number(match (number.as_i64(), number.as_u64()) {
                (Some(whole), _) => Number::Integer(whole),
                (_, Some(whole)) => Number::Large(whole),
                _ => number
                    .as_f64()
                    .map_or_else(|| out_of_range(number), Number::Real),
            }),
            Json::String(text) => Self::Text(text),
            Json::Array(_) | Json::Object(_) => Self::Json(json),
        }
    }
}

/// Only with serde_json's `arbitrary_precision` can a number be too large for a float.
#[cold]
fn out_of_range(number: &serde_json::Number) -> Number {
    Number::from_json(&number.to_string()).unwrap_or(Number::Real(f64::NAN))
}

impl<'a> From<&'a Data> for Value<'a> {
    #[inline]
    fn from(data: &'a Data) -> Self {
        match data {
            Data::Absent => Self::Absent,
            Data::Boolean(truth) => Self::Boolean(*truth),
            Data::Number(number) => Self::Number(*number),
            Data::Numeral(numeral) => Self::Numeral(numeral),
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
        matches!(
            self,
            Self::Json(_) | Self::Data(_) | Self::Tree(..) | Self::Built(_) | Self::Round(_)
        )
    }

    /// Unwraps a round whose `.` is not a table, giving that value. Any other value is returned as
    /// it is.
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
        match self {
            Self::Text(text) | Self::Markup(text) => Some(text),
            Self::Quoting(captured) => Some(&captured.text),
            _ => None,
        }
    }

    /// A number, or the value of a numeric text.
    pub(super) fn number(self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number),
            Self::Numeral(numeral) => Some(numeral.value),
            _ => Number::parse(self.text()?),
        }
    }

    /// How many bytes it takes to read a text or a numeral, for charging steps.
    pub(super) fn length(self) -> usize {
        match self {
            Self::Numeral(numeral) => numeral.text.len(),
            _ => self.text().map_or(0, str::len),
        }
    }

    /// Appends the printed form, if there is one.
    pub(super) fn spell(self, out: &mut String) -> bool {
        match self.plain() {
            Self::Text(text) | Self::Markup(text) => out.push_str(text),
            Self::Quoting(captured) => out.push_str(&captured.text),
            Self::Number(number) => number.print(out),
            Self::Numeral(numeral) => out.push_str(&numeral.text),
            Self::Boolean(truth) => out.push_str(if *truth { "true" } else { "false" }),
            _ => return false,
        }
        true
    }

    /// The field `name` or, if `name` is a number such as `2`, the item at that position. The
    /// caller passes the parsed number as `position`.
    #[inline(always)]
    pub(super) fn get(&self, name: &str, position: Option<usize>) -> Self {
        match self {
            Self::Json(Json::Object(fields)) => match object_field(fields, name) {
                Some(field) => field.into(),
                None => Self::Absent,
            },
            Self::Data(table) if position.is_none() => match table.field(name) {
                Some(field) => field.into(),
                None => Self::Absent,
            },
            other => other.get_of_other(name, position),
        }
    }

    fn get_of_other(self, name: &str, position: Option<usize>) -> Self {
        let found = match (self, position) {
            (Self::Data(table), _) => position
                .and_then(|at| table.items.get(at - 1))
                .or_else(|| table.field(name))
                .map(Self::from),
            (Self::Round(round), _) => Some(round.get(name, position)),
            (_, Some(position)) => Some(self.item(position)),
            (Self::Tree(tree, table), None) => Some(tree.value(tree.0.field(table, name))),
            (Self::Built(table), None) => find(&table.fields, name),
            _ => None,
        };
        found.unwrap_or(Self::Absent)
    }

    /// `position` counts from 1.
    #[inline]
    pub(super) fn item(&self, position: usize) -> Self {
        match self {
            Self::Json(Json::Array(items)) => {
                items.get(position - 1).map_or(Self::Absent, Self::from)
            }
            Self::Data(table) => table
                .items
                .get(position - 1)
                .map_or(Self::Absent, Self::from),
            other => other.item_of_other(position),
        }
    }

    fn item_of_other(self, position: usize) -> Self {
        let found = match self {
            Self::Json(object) => object
                .get(itoa::Buffer::new().format(position))
                .map(Self::from),

            Self::Built(table) => table.items.get(position - 1).map(Held::value),
            Self::Tree(tree, table) => Some(tree.value(tree.0.item(table, position - 1))),
            Self::Round(round) => Some(round.item(position)),
            _ => None,
        };
        found.unwrap_or(Self::Absent)
    }

    /// The number of items.
    pub(super) fn count(self) -> usize {
        match self {
            Self::Json(Json::Array(items)) => items.len(),
            Self::Json(object) => (1_usize..)
                .take_while(|&at| object.get(itoa::Buffer::new().format(at)).is_some())
                .count(),
            Self::Data(table) => table.items.len(),
            Self::Built(table) => table.items.len(),
            Self::Tree(tree, table) => tree.0.count(table),
            Self::Round(round) => round.count(),
            _ => 0,
        }
    }

    /// Whether it is an object whose keys `1`, `2`, … have become items.
    pub(super) fn has_numbered_keys(self) -> bool {
        match self {
            Self::Json(Json::Object(fields)) => fields.contains_key("1"),
            Self::Data(table) => table.has_numbered_keys,
            Self::Round(round) => round.table().is_some_and(Self::has_numbered_keys),
            _ => false,
        }
    }

    /// Whether this is a table that has items or is empty.
    pub(super) fn is_list(self) -> bool {
        match self.plain() {
            Self::Json(Json::Array(_)) => true,
            Self::Json(Json::Object(fields)) => {
                fields.contains_key("1") || fields.values().all(Json::is_null)
            }
            Self::Data(table) => !table.items.is_empty() || table.fields.is_empty(),
            Self::Built(table) => !table.items.is_empty() || table.fields.is_empty(),
            Self::Tree(tree, table) => table.list > 0 || tree.0.count(*table) > 0,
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
            Self::Data(table) => table
                .fields
                .iter()
                .map(|(name, value)| (&**name, value.into()))
                .collect(),
            Self::Built(table) => table
                .fields
                .iter()
                .map(|(name, held)| (*name, held.value()))
                .collect(),
            Self::Tree(tree, table) => (tree.0.field_names(table).into_iter())
                .map(|name| (name, self.get(name, None)))
                .collect(),
            Self::Round(round) => round.fields(),
            _ => Vec::new(),
        };
        fields.retain(|(_, value)| !matches!(value, Self::Absent));
        fields
    }

    /// How many names a lookup may have to scan, for charging steps.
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
        fields
            .iter()
            .find(|(own, _)| same(own, name))
            .map(|(_, value)| value)
    } else {
        fields.get(name)
    }
}

//! Data whose fields keep their written order, which a `serde_json::Value` does not.

#[cfg(feature = "cli")]
mod json;
mod number;
#[cfg(feature = "cli")]
mod read;
mod serialize;
#[cfg(feature = "cli")]
mod toml;
#[cfg(feature = "cli")]
mod yaml;

use std::fmt;
use std::sync::Arc;

pub(crate) use number::Number;
#[cfg(feature = "cli")]
pub(crate) use read::{Format, read};
pub(super) use serialize::serialized;

use super::names::same;
use crate::{Diagnostic, Span};

/// Cloning shares, so that a YAML alias costs nothing however much it names.
#[derive(Clone, Default)]
pub(crate) enum Data {
    #[default]
    Absent,
    Boolean(bool),
    Number(Number),
    Text(Arc<str>),
    Table(Arc<Table>),
}

pub(crate) type Field = (Arc<str>, Data);

pub(crate) struct Table {
    pub items: Vec<Data>,
    /// In written order. None is absent.
    pub fields: Vec<Field>,
    /// The indices of `fields` in the order of their names; empty if a scan is as fast.
    sorted: Box<[usize]>,
}

const MOST_SCANNED: usize = 12;

/// The position that a key spells: `1`, `2`, … with no sign or leading zero.
pub(super) fn position(key: &str) -> Option<usize> {
    key.starts_with(|c| matches!(c, '1'..='9')).then(|| key.parse().ok()).flatten()
}

impl Data {
    pub fn list(items: Vec<Self>) -> Self {
        Self::Table(Arc::new(Table { items, fields: Vec::new(), sorted: Box::default() }))
    }

    /// The keys `1`, `2`, … up to the first gap are items. A repeated key has its first place and its last value.
    pub fn object(mut fields: Vec<Field>) -> Self {
        let is_plain = |(at, (name, value)): (usize, &Field)| {
            !matches!(value, Self::Absent)
                && position(name).is_none()
                && !fields[..at].iter().any(|(earlier, _)| same(earlier, name))
        };
        if fields.len() <= MOST_SCANNED && fields.iter().enumerate().all(is_plain) {
            return Self::Table(Arc::new(Table { items: Vec::new(), fields, sorted: Box::default() }));
        }
        let by_name = |fields: &[Field]| {
            let mut order: Vec<usize> = (0..fields.len()).collect();
            order.sort_by_key(|&at| &fields[at].0);
            order
        };
        let (order, mut numbered) = (by_name(&fields), Vec::new());
        for (rank, &at) in order.iter().enumerate().rev() {
            match rank.checked_sub(1).map(|before| order[before]).filter(|&earlier| fields[earlier].0 == fields[at].0) {
                Some(earlier) => fields[earlier].1 = std::mem::take(&mut fields[at].1),
                None => numbered.extend(position(&fields[at].0).map(|position| (position, at))),
            }
        }
        numbered.sort_unstable();
        let gapless = numbered.into_iter().zip(1..).take_while(|&((position, _), wanted)| position == wanted);
        let items = gapless.map(|((_, at), _)| std::mem::take(&mut fields[at].1)).collect();
        fields.retain(|(_, value)| !matches!(value, Self::Absent));
        fields.shrink_to_fit();
        let sorted = if fields.len() > MOST_SCANNED { by_name(&fields).into() } else { Box::default() };
        Self::Table(Arc::new(Table { items, fields, sorted }))
    }
}

impl Table {
    pub fn field(&self, name: &str) -> Option<&Data> {
        if self.sorted.is_empty() {
            return self.fields.iter().find(|(own, _)| same(own, name)).map(|(_, value)| value);
        }
        let rank = self.sorted.binary_search_by(|&at| (*self.fields[at].0).cmp(name)).ok()?;
        Some(&self.fields[self.sorted[rank]].1)
    }

    fn release_into(&mut self, pending: &mut Vec<Self>) {
        let values = self.items.drain(..).chain(self.fields.drain(..).map(|(_, value)| value));
        pending.extend(
            values.filter_map(|value| if let Data::Table(table) = value { Arc::into_inner(table) } else { None }),
        );
    }
}

/// Data nests deeper than a stack does, so dropping must not recurse.
impl Drop for Table {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.release_into(&mut pending);
        while let Some(mut table) = pending.pop() {
            table.release_into(&mut pending);
        }
    }
}

/// Why something is no data.
#[derive(Debug)]
pub(super) enum Refusal {
    Invalid(String),
    TooDeep(usize),
}

impl Refusal {
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        match self {
            Self::Invalid(message) => Diagnostic::error("data::invalid", message).at(span, ""),
            Self::TooDeep(_) => Diagnostic::error("data::too_deep", self.to_string())
                .at(span, "one level too many")
                .with_help("raise `--max-depth`"),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(message) => f.write_str(message),
            Self::TooDeep(limit) => write!(f, "the data nests more than {limit} levels deep"),
        }
    }
}

impl std::error::Error for Refusal {}

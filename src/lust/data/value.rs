//! Data whose fields keep their written order, which a `serde_json::Value` does not.

use std::sync::Arc;

use super::number::{Number, Numeral};
use crate::lust::names::same;

/// A value of the data. Clones share their content, so a YAML alias costs nothing however large its
/// target is.
#[derive(Clone, Default)]
pub(crate) enum Data {
    #[default]
    Absent,
    Boolean(bool),
    Number(Number),
    Numeral(Arc<Numeral>),
    Text(Arc<str>),
    Table(Arc<Table>),
}

pub(crate) type Field = (Arc<str>, Data);

pub(crate) struct Table {
    pub items: Vec<Data>,
    /// The fields in their written order. No value is [`Data::Absent`].
    pub fields: Vec<Field>,
    /// Whether its items were written as the keys `1`, `2`, … of an object, and not as a list.
    pub has_numbered_keys: bool,
    /// The indices of `fields`, sorted by name for binary search. Empty for a table that is small
    /// enough to scan.
    sorted: Box<[usize]>,
}

const MAX_SCANNED: usize = 12;

/// The position that a key spells: `1`, `2`, … with no sign or leading zero.
pub(in crate::lust) fn position(key: &str) -> Option<usize> {
    key.starts_with(|c| matches!(c, '1'..='9'))
        .then(|| key.parse().ok())
        .flatten()
}

impl Data {
    /// A number that prints as `text`, which is how a file has it.
    pub fn written_number(value: Number, text: &str) -> Self {
        let mut printed = String::with_capacity(text.len());
        value.print(&mut printed);
        if printed == text {
            return Self::Number(value);
        }
        let text = text.into();
        Self::Numeral(Arc::new(Numeral { value, text }))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self::Table(Arc::new(Table {
            items,
            fields: Vec::new(),
            has_numbered_keys: false,
            sorted: Box::default(),
        }))
    }

    /// Builds a table from an object's fields. The keys `1`, `2`, … up to the first gap become
    /// items. A repeated key keeps the position of its first occurrence and the value of its last.
    pub fn object(mut fields: Vec<Field>) -> Self {
        let is_plain = |(at, (name, value)): (usize, &Field)| {
            !matches!(value, Self::Absent)
                && position(name).is_none()
                && !fields[..at].iter().any(|(earlier, _)| same(earlier, name))
        };
        if fields.len() <= MAX_SCANNED && fields.iter().enumerate().all(is_plain) {
            return Self::Table(Arc::new(Table {
                items: Vec::new(),
                has_numbered_keys: false,
                fields,
                sorted: Box::default(),
            }));
        }
        let by_name = |fields: &[Field]| {
            let mut order: Vec<usize> = (0..fields.len()).collect();
            order.sort_by_key(|&at| &fields[at].0);
            order
        };
        let (order, mut numbered) = (by_name(&fields), Vec::new());
        for (rank, &at) in order.iter().enumerate().rev() {
            match rank
                .checked_sub(1)
                .map(|before| order[before])
                .filter(|&earlier| fields[earlier].0 == fields[at].0)
            {
                Some(earlier) => fields[earlier].1 = std::mem::take(&mut fields[at].1),
                None => numbered.extend(position(&fields[at].0).map(|position| (position, at))),
            }
        }
        numbered.sort_unstable();
        let gapless = numbered
            .into_iter()
            .zip(1..)
            .take_while(|&((position, _), wanted)| position == wanted);
        let items: Vec<_> = gapless
            .map(|((_, at), _)| std::mem::take(&mut fields[at].1))
            .collect();
        fields.retain(|(_, value)| !matches!(value, Self::Absent));
        fields.shrink_to_fit();
        let sorted = if fields.len() > MAX_SCANNED {
            by_name(&fields).into()
        } else {
            Box::default()
        };
        Self::Table(Arc::new(Table {
            has_numbered_keys: !items.is_empty(),
            items,
            fields,
            sorted,
        }))
    }
}

impl Table {
    #[inline]
    pub fn field(&self, name: &str) -> Option<&Data> {
        if self.sorted.is_empty() {
            return self
                .fields
                .iter()
                .find(|(own, _)| same(own, name))
                .map(|(_, value)| value);
        }
        let rank = self
            .sorted
            .binary_search_by(|&at| (*self.fields[at].0).cmp(name))
            .ok()?;
        Some(&self.fields[self.sorted[rank]].1)
    }

    fn release_into(&mut self, pending: &mut Vec<Self>) {
        let values = self
            .items
            .drain(..)
            .chain(self.fields.drain(..).map(|(_, value)| value));
        pending.extend(values.filter_map(|value| {
            if let Data::Table(table) = value {
                Arc::into_inner(table)
            } else {
                None
            }
        }));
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

//! The scope of one round of a loop.

use std::collections::HashSet;

use super::value::{Named, Value, find};
use crate::lust::with_stack;

pub(in crate::lust) struct Round<'a> {
    /// `i1`
    position: i64,
    named: &'a [Named<'a>],
    kind: Kind<'a>,
    /// What `.` stands for, if that is no table.
    pub(super) scalar: Option<Value<'a>>,
    pub(super) breadth: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    /// Each named list gives its item; the rest is inherited from this scope.
    Parallel(Value<'a>),
    /// This item, then the named entries.
    Item(Value<'a>),
    /// A key with its value, then the named entries, then this scope.
    Field(&'a (&'a str, Value<'a>), Value<'a>),
}

impl<'a> Round<'a> {
    #[inline]
    pub(super) fn new(position: i64, named: &'a [Named<'a>], kind: Kind<'a>) -> Self {
        let (Kind::Parallel(base) | Kind::Item(base) | Kind::Field(_, base)) = kind;
        let scalar = Some(base.plain()).filter(|plain| !plain.is_table());
        Self { position, named, kind, scalar, breadth: base.breadth() + named.len() + 1 }
    }

    /// The item or the enclosing scope.
    fn base(&self) -> Value<'a> {
        let (Kind::Parallel(base) | Kind::Item(base) | Kind::Field(_, base)) = self.kind;
        base
    }

    /// The table that the items come from, or else the item that is no table.
    fn items(&self) -> Result<Value<'a>, Value<'a>> {
        let mut round = self;
        loop {
            match (round.base(), round.kind) {
                (Value::Round(outer), _) => round = outer,
                (item, Kind::Item(_)) if !item.is_table() => return Err(item),
                (table, _) => return Ok(table),
            }
        }
    }

    pub(super) fn count(&self) -> usize {
        self.items().map_or(1, Value::count)
    }

    pub(super) fn item(&self, position: usize) -> Value<'a> {
        match self.items() {
            Ok(table) => table.item(position),
            Err(item) => {
                if position == 1 {
                    item
                } else {
                    Value::Absent
                }
            }
        }
    }

    pub(super) fn get(&self, name: &str, position: Option<usize>) -> Value<'a> {
        if let Some(at) = position {
            return self.items().map_or_else(|_| self.item(at), |table| table.get(name, position));
        }
        let mut round = self;
        loop {
            match (round.own(name), round.base()) {
                (Some(value), _) => return value,
                (None, Value::Round(outer)) => round = outer,
                (None, outer) => return outer.get(name, None),
            }
        }
    }

    /// The field `name`, unless it is inherited.
    fn own(&self, name: &str) -> Option<Value<'a>> {
        match (name, self.kind) {
            ("i1", _) => Some(Value::integer(self.position)),
            ("i0", _) => Some(Value::integer(self.position.saturating_sub(1))),
            ("key", Kind::Field(&(key, _), _)) => Some(Value::Text(key)),
            ("value", Kind::Field(&(_, value), _)) => Some(value),
            (_, Kind::Field(..)) => find(self.named, name),
            (_, Kind::Parallel(_)) => find(self.named, name)
                .map(|value| if value.is_list() { value.item(self.position as usize) } else { value }),
            (_, Kind::Item(item)) => {
                let field = if let Value::Round(inner) = item {
                    with_stack(|| inner.get(name, None))
                } else {
                    item.get(name, None)
                };
                if let Value::Absent = field { find(self.named, name).or(Some(field)) } else { Some(field) }
            }
        }
    }

    /// The table that the field `name` was taken from, and the key that it has there.
    pub(super) fn origin(&self, name: &str) -> Option<(Value<'a>, String)> {
        let mut round = self;
        loop {
            match (round.kind, find(round.named, name), round.base()) {
                (Kind::Parallel(_), Some(list), _) if list.is_list() => {
                    return Some((list, round.position.to_string()));
                }
                (Kind::Parallel(_) | Kind::Field(..), ..) if round.own(name).is_some() => return None,
                (_, _, Value::Round(outer)) => round = outer,
                (_, _, table) => return Some((table, name.to_owned())),
            }
        }
    }

    /// The table of the data that this round stands for.
    pub(super) fn table(&self) -> Option<Value<'a>> {
        self.items().ok()
    }

    pub(super) fn fields(&self) -> Vec<(&'a str, Value<'a>)> {
        let (mut round, mut fields, mut seen) = (self, Vec::new(), HashSet::new());
        let mut add =
            |name: &'a str, round: &Self| fields.extend(seen.insert(name).then(|| (name, round.get(name, None))));
        loop {
            let field = if matches!(round.kind, Kind::Field(..)) { &["key", "value"][..] } else { &[] };
            field.iter().chain(round.named.iter().map(|(name, _)| name)).for_each(|name| add(name, self));
            let Value::Round(outer) = round.base() else { break };
            round = outer;
        }
        let inherited = round.base().fields();
        inherited.iter().map(|&(name, _)| name).chain(["i0", "i1"]).for_each(|name| add(name, self));
        // Fields named by a number are out of reach of `get` without their position.
        for (name, value) in &mut fields {
            if let Some(position) = crate::lust::data::position(name) {
                *value = self.get(name, Some(position));
            }
        }
        fields
    }
}

//! The scope of one round (iteration) of a loop.

use std::collections::HashSet;

use super::value::{Named, Value, find};
use crate::lust::data::position;
use crate::lust::with_stack;

pub(in crate::lust) struct Round<'a> {
    /// The round's number, which templates read as `i1`.
    position: i64,
    named: &'a [Named<'a>],
    kind: Kind<'a>,
    /// The current item in a loop over one list, and otherwise the enclosing scope.
    base: &'a Value<'a>,
    /// The value of `.`: the first value along the chain of `base`s that is not itself a round.
    pub(super) ground: &'a Value<'a>,
    /// Whether `ground` is an item that is not a table. It can then be read as `$1` too.
    is_lone_item: bool,
    pub(super) breadth: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    /// A loop over named lists, or `@iter`. The name of each list gives its current item, and other
    /// names come from the enclosing scope.
    Parallel,
    /// A loop over one list. A name is looked up in the item, and then in the loop's named entries.
    Item,
    /// `@each`. A name is looked up in `key` and `value`, then in the named entries, and then in
    /// the enclosing scope.
    Field(&'a (&'a str, Value<'a>)),
}

impl<'a> Round<'a> {
    #[inline(always)]
    pub(super) fn new(
        position: i64,
        named: &'a [Named<'a>],
        kind: Kind<'a>,
        base: &'a Value<'a>,
    ) -> Self {
        let (ground, is_lone_item) = match base {
            Value::Round(outer) => (outer.ground, outer.is_lone_item),
            _ => (base, matches!(kind, Kind::Item) && !base.is_table()),
        };
        Self {
            position,
            named,
            kind,
            base,
            ground,
            is_lone_item,
            breadth: base.breadth() + named.len() + 1,
        }
    }

    /// The value whose items this round has, or `None` if the round is over a single item that is
    /// not a table.
    pub(super) fn table(&self) -> Option<Value<'a>> {
        (!self.is_lone_item).then_some(*self.ground)
    }

    pub(super) fn count(&self) -> usize {
        self.table().map_or(1, Value::count)
    }

    pub(super) fn item(&self, position: usize) -> Value<'a> {
        match self.table() {
            Some(table) => table.item(position),
            None if position == 1 => *self.ground,
            None => Value::Absent,
        }
    }

    /// This round, then the enclosing rounds.
    fn outwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |round| {
            if let Value::Round(outer) = round.base {
                Some(outer)
            } else {
                None
            }
        })
    }

    pub(super) fn get(&self, name: &str, position: Option<usize>) -> Value<'a> {
        match position {
            Some(at) if self.is_lone_item => self.item(at),
            Some(_) => self.ground.get(name, position),
            None => self
                .outwards()
                .find_map(|round| round.own(name))
                .unwrap_or_else(|| self.ground.get(name, None)),
        }
    }

    /// The field `name` as this round defines it. `None` means that the enclosing scope must be
    /// asked.
    #[inline]
    fn own(&self, name: &str) -> Option<Value<'a>> {
        match (name, self.kind) {
            ("i1", _) => Some(Value::integer(self.position)),
            ("i0", _) => Some(Value::integer(self.position.saturating_sub(1))),
            ("key", Kind::Field(&(key, _))) => Some(Value::Text(key)),
            ("value", Kind::Field(&(_, value))) => Some(value),
            (_, Kind::Field(_)) => find(self.named, name),
            (_, Kind::Parallel) => find(self.named, name).map(|value| {
                if value.is_list() {
                    value.item(self.position as usize)
                } else {
                    value
                }
            }),
            (_, Kind::Item) => {
                let field = match self.base {
                    Value::Round(inner) => with_stack(|| inner.get(name, None)),
                    item => item.get(name, None),
                };
                if let Value::Absent = field {
                    find(self.named, name).or(Some(field))
                } else {
                    Some(field)
                }
            }
        }
    }

    /// The table that the field `name` was taken from, and the key that it has there.
    pub(super) fn origin(&self, name: &str) -> Option<(Value<'a>, String)> {
        for round in self.outwards() {
            match (round.kind, find(round.named, name)) {
                (Kind::Parallel, Some(list)) if list.is_list() => {
                    return Some((list, round.position.to_string()));
                }
                (Kind::Parallel | Kind::Field(_), _) if round.own(name).is_some() => return None,
                _ => {}
            }
        }
        Some((*self.ground, name.to_owned()))
    }

    pub(super) fn fields(&self) -> Vec<(&'a str, Value<'a>)> {
        let own = self.outwards().flat_map(|round| {
            let field = if matches!(round.kind, Kind::Field(_)) {
                &["key", "value"][..]
            } else {
                &[]
            };
            field
                .iter()
                .copied()
                .chain(round.named.iter().map(|(name, _)| *name))
        });
        let (inherited, mut seen) = (
            self.ground.fields().into_iter().map(|(name, _)| name),
            HashSet::new(),
        );
        let names = own
            .chain(inherited)
            .chain(["i0", "i1"])
            .filter(|name| seen.insert(*name));
        names
            .map(|name| (name, self.get(name, position(name))))
            .collect()
    }
}

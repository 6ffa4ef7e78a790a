//! `@map`, `@rest`, `@first`, `@last`, `@each` and `@iter`.

use std::ops::RangeInclusive;

use super::round::{Kind, Round};
use super::value::{Named, Value};
use super::{Machine, Outcome};
use crate::Span;
use crate::lust::ast::Loop;
use crate::lust::model::{Expression, Over, Repeat};

/// Which of the positions that pass the filter get a round.
fn kind_of(over: &Over) -> Loop {
    match over {
        Over::Named(kind) | Over::Items(kind, _) => *kind,
        Over::Fields(_) | Over::Count(..) => Loop::Map,
    }
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn repeat(&mut self, repeat: &Repeat, span: Span, scope: &Value<'_>) -> Outcome {
        if self.options.strict {
            self.check_loop(repeat, scope);
        }
        let named = self.named(&repeat.named, scope)?;
        match &repeat.over {
            Over::Named(_) => {
                let lists = named
                    .iter()
                    .map(|(_, held)| held.value())
                    .filter(|value| value.is_list());
                let longest = lists.map(|list| self.count(list)).max().unwrap_or(0);
                self.rounds(repeat, span, scope, &named, 1..=longest as i64, |_| {
                    (Kind::Parallel, *scope)
                })
            }
            Over::Items(_, list) => {
                let held = self.evaluate(list, scope)?;
                let list = match held.value() {
                    round @ Value::Round(inner) => inner.table().unwrap_or(round),
                    other => other,
                };
                let positions = 1..=self.count(list) as i64;
                self.rounds(repeat, span, scope, &named, positions, |at| {
                    (Kind::Item, list.item(at as usize))
                })
            }
            Over::Fields(table) => {
                let held = self.evaluate(table, scope)?;
                if held.value().has_numbered_keys() {
                    self.warn_of_numbered_keys(table, span);
                }
                let fields = self.fields(held.value());
                self.rounds(repeat, span, scope, &named, 1..=fields.len() as i64, |at| {
                    (Kind::Field(&fields[at as usize - 1]), *scope)
                })
            }
            Over::Count(first, last) => {
                let positions = self.bound(first, scope)?..=self.bound(last, scope)?;
                self.rounds(repeat, span, scope, &named, positions, |_| {
                    (Kind::Parallel, *scope)
                })
            }
        }
    }

    /// The fields that `@each` iterates over. For a round, these are the fields of its underlying
    /// table, so that `@each{.}` does not see loop variables such as `i1`.
    fn fields<'a>(&mut self, value: Value<'a>) -> Vec<(&'a str, Value<'a>)> {
        let table = if let Value::Round(round) = value {
            round.table().unwrap_or(Value::Absent)
        } else {
            value
        };
        let skipped = self.count(table);
        self.charge(
            if matches!(table, Value::Json(serde_json::Value::Object(_))) {
                skipped
            } else {
                0
            },
        );
        table.fields()
    }

    fn bound(&mut self, bound: &Expression, scope: &Value<'_>) -> Outcome<i64> {
        Ok(self
            .evaluate(bound, scope)?
            .value()
            .number()
            .map_or(0, |number| number.floor()))
    }

    #[inline]
    fn rounds<'a>(
        &mut self,
        repeat: &Repeat,
        span: Span,
        scope: &Value<'_>,
        named: &'a [Named<'a>],
        positions: RangeInclusive<i64>,
        kind_and_base: impl Fn(i64) -> (Kind<'a>, Value<'a>),
    ) -> Outcome {
        let (first, last) = positions.into_inner();
        let (first, last) = match kind_of(&repeat.over) {
            _ if repeat.filter.is_some() => (first, last),
            Loop::Map | Loop::Each => (first, last),
            Loop::Rest => (2, last),
            Loop::First => (1, last.min(1)),
            Loop::Last => (last.max(1), last),
        };
        if i128::from(last) - i128::from(first) >= i128::from(self.options.limits.max_steps) {
            return Err(self.over(super::Limit::Steps, span));
        }
        if let Some(filter) = &repeat.filter {
            return self.filtered_rounds(
                repeat,
                filter,
                span,
                scope,
                named,
                first..=last,
                &kind_and_base,
            );
        }
        let separator = match &repeat.separator {
            Some((expression, span)) if first < last => {
                Some((self.evaluate(expression, scope)?, expression, *span))
            }
            _ => None,
        };
        for position in first..=last {
            self.step(span)?;
            if let Some((held, expression, span)) = separator.as_ref().filter(|_| position > first)
            {
                self.print(&held.value(), *span, Some(expression), scope)?;
            }
            let round = kind_and_base(position);
            let round = Round::new(position, named, round.0, &round.1);
            let round = Value::Round(&round);
            self.enter(&repeat.body, &round, &round, None)?;
        }
        Ok(())
    }

    /// Runs a loop that has an `if` filter, which is evaluated in each round's scope. `@first`,
    /// `@rest` and `@last` choose among the rounds that pass it.
    #[inline(never)]
    #[expect(
        clippy::too_many_arguments,
        reason = "it is the second half of `rounds`"
    )]
    fn filtered_rounds<'a>(
        &mut self,
        repeat: &Repeat,
        filter: &Expression,
        span: Span,
        scope: &Value<'_>,
        named: &'a [Named<'a>],
        mut positions: RangeInclusive<i64>,
        kind_and_base: &dyn Fn(i64) -> (Kind<'a>, Value<'a>),
    ) -> Outcome {
        let (kind, mut separator) = (kind_of(&repeat.over), None);
        let (mut skips_next, mut has_run) = (kind == Loop::Rest, false);
        while let Some(position) = if kind == Loop::Last {
            positions.next_back()
        } else {
            positions.next()
        } {
            self.step(span)?;
            let round = kind_and_base(position);
            let round = Round::new(position, named, round.0, &round.1);
            let round = Value::Round(&round);
            if !self.evaluate(filter, &round)?.value().holds() || std::mem::take(&mut skips_next) {
                continue;
            }
            if let Some((expression, span)) = repeat.separator.as_ref().filter(|_| has_run) {
                let held = match &separator {
                    Some(held) => held,
                    None => separator.insert(self.evaluate(expression, scope)?),
                };
                self.print(&held.value(), *span, Some(expression), scope)?;
            }
            self.enter(&repeat.body, &round, &round, None)?;
            has_run = true;
            if matches!(kind, Loop::First | Loop::Last) {
                break;
            }
        }
        Ok(())
    }
}

//! Paths, constructed environments and conditions.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde_json::Value as Json;

use super::value::{Built, Held, Named, Value};
use super::{Machine, Outcome, PER_STEP};
use crate::lust::ast::{Operator, Prefix};
use crate::lust::data::in_decimal;
use crate::lust::data::{Number, position};
use crate::lust::model::{Expression, Key, Path};
use crate::lust::with_stack;
use crate::text::number;
use crate::{Span, Spanned};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn look_up<'a>(&mut self, path: &Path, scope: &Value<'a>) -> Value<'a> {
        match (&path.keys[..], scope) {
            ([], _) => *scope,
            ([(Key::Fixed(name, position), _)], Value::Json(_) | Value::Data(_)) => {
                self.charge(1);
                scope.get(name, *position)
            }
            _ => self.follow(path, scope),
        }
    }

    fn follow<'a>(&mut self, path: &Path, scope: &Value<'a>) -> Value<'a> {
        let mut value = *scope;
        for (at, (key, _)) in path.keys.iter().enumerate() {
            if !value.is_table() {
                if at > 0
                    && (matches!(value, Value::Number(_) | Value::Numeral(_))
                        || value.text().is_some())
                {
                    self.warn_of_path(path, at, value);
                }
                return Value::Absent;
            }
            self.charge(1 + value.breadth() / PER_STEP);
            value = match key {
                Key::Fixed(name, position) => value.get(name, *position),
                Key::Dynamic(inner) => self.get_dynamic(value, inner, scope),
            };
        }
        value
    }

    /// The entry of `table` whose key is the value of `path`. A number is sought as it is written and
    /// then by its value, so that `2.0` finds the second item.
    fn get_dynamic<'a>(&mut self, table: Value<'a>, path: &Path, scope: &Value<'_>) -> Value<'a> {
        let key = with_stack(|| self.look_up(path, scope));
        let mut get = |key| {
            (self.spelling(key)).map_or(Value::Absent, |name| table.get(&name, position(&name)))
        };
        match (get(key), key.plain()) {
            (Value::Absent, Value::Numeral(numeral)) => get(Value::Number(numeral.value)),
            (found, _) => found,
        }
    }

    /// The printed value of `path`, if it has one.
    pub(super) fn spelt(&mut self, path: &Path, scope: &Value<'_>) -> Option<String> {
        let value = with_stack(|| self.look_up(path, scope));
        self.spelling(value)
    }

    fn spelling(&mut self, value: Value<'_>) -> Option<String> {
        let mut text = String::new();
        let is_printable = value.spell(&mut text);
        self.charge(1 + text.len() / PER_STEP);
        is_printable.then_some(text)
    }

    #[inline]
    pub(super) fn evaluate<'a>(
        &mut self,
        expression: &'a Expression,
        scope: &Value<'a>,
    ) -> Outcome<Held<'a>> {
        match expression {
            Expression::Path(path) => Ok(Held::Borrowed(self.look_up(path, scope))),
            Expression::Text(text) => Ok(Held::Borrowed(Value::Markup(text))),
            other => with_stack(|| self.compute(other, scope)),
        }
    }

    fn compute<'a>(&mut self, expression: &'a Expression, scope: &Value<'a>) -> Outcome<Held<'a>> {
        self.charge(1);
        Ok(Held::Borrowed(match expression {
            Expression::Path(_) | Expression::Text(_) => return self.evaluate(expression, scope),
            Expression::Number(number) => Value::Number(*number),
            Expression::Numeral(numeral) => Value::Numeral(numeral),
            Expression::Table(items, fields) => {
                self.charge(4 + items.len());
                let items = items
                    .iter()
                    .map(|item| self.evaluate(item, scope))
                    .collect::<Outcome<_>>()?;
                return Ok(Held::Table(Box::new(Built {
                    items,
                    fields: self.named(fields, scope)?,
                })));
            }
            Expression::Apply(apply) => return self.capture(|machine| machine.apply(apply, scope)),
            Expression::Staged(source, stages) => return self.staged(source, stages, scope),
            Expression::Unary(prefix, operand) => {
                let operand = self.evaluate(operand, scope)?;
                self.unary(*prefix, *operand.value().plain())
            }
            Expression::Chain(first, others) => return self.chain(first, others, scope),
            Expression::IsTemplate(path, start) => {
                let name = self.spelt(path, scope);
                Value::Boolean(
                    name.is_some_and(|name| self.compiled.names.resolve(*start, &name).is_some()),
                )
            }
        }))
    }

    pub(super) fn named<'a>(
        &mut self,
        entries: &'a [(String, Expression)],
        scope: &Value<'a>,
    ) -> Outcome<Vec<Named<'a>>> {
        self.charge(entries.len());
        entries
            .iter()
            .map(|(name, value)| Ok((name.as_str(), self.evaluate(value, scope)?)))
            .collect()
    }

    pub(super) fn count(&mut self, value: Value<'_>) -> usize {
        let count = value.count();
        // An object's items are counted one by one.
        let table = if let Value::Round(round) = value {
            round.table()
        } else {
            Some(value)
        };
        let is_object = matches!(table, Some(Value::Json(Json::Object(_))));
        self.charge(value.breadth() / PER_STEP + if is_object { count } else { 0 });
        count
    }

    fn unary(&mut self, prefix: Prefix, operand: Value<'_>) -> Value<'static> {
        self.charge(operand.text().map_or(0, str::len) / PER_STEP);
        match prefix {
            Prefix::Not => Value::Boolean(!operand.holds()),
            Prefix::Length => operand
                .number()
                .map_or_else(|| Value::integer(self.count(operand) as i64), Value::Number),
            Prefix::Negate => binary(Value::integer(0), Operator::Subtract, operand),
        }
    }

    /// `and` and `or` give the operand that decides, and read no further.
    fn chain<'a>(
        &mut self,
        first: &'a Expression,
        others: &'a [(Spanned<Operator>, Expression)],
        scope: &Value<'a>,
    ) -> Outcome<Held<'a>> {
        let mut left = self.evaluate(first, scope)?;
        for (operator, operand) in others {
            self.charge(1);
            left = match operator.node {
                Operator::Or if left.value().holds() => break,
                Operator::And if !left.value().holds() => break,
                Operator::Or | Operator::And => self.evaluate(operand, scope)?,
                Operator::In | Operator::NotIn => {
                    let list = self.evaluate(operand, scope)?;
                    let is_member =
                        self.has_item(list.value(), *left.value().plain(), operator.span)?;
                    Held::Borrowed(Value::Boolean(is_member == (operator.node == Operator::In)))
                }
                _ => {
                    let right = self.evaluate(operand, scope)?;
                    let (left, right) = (*left.value().plain(), *right.value().plain());
                    self.charge((left.length() + right.length()) / (PER_STEP * PER_STEP));
                    Held::Borrowed(binary(left, operator.node, right))
                }
            };
        }
        Ok(left)
    }

    fn has_item(&mut self, list: Value<'_>, wanted: Value<'_>, span: Span) -> Outcome<bool> {
        let list = *list.plain();
        if list.is_table() && self.count(list) == 0 && !list.is_list() {
            self.warn_of_fields_after_in(span);
        }
        for position in 1..=self.count(list) {
            let item = list.item(position);
            let bytes = wanted.length() + item.length();
            self.charge(bytes / (PER_STEP * PER_STEP));
            self.step(span)?;
            if equal(wanted, *item.plain()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn binary(left: Value<'_>, operator: Operator, right: Value<'_>) -> Value<'static> {
    Value::Boolean(match operator {
        Operator::Equal => equal(left, right),
        Operator::NotEqual => !equal(left, right),
        Operator::Less => order(left, right).is_some_and(Ordering::is_lt),
        Operator::LessOrEqual => order(left, right).is_some_and(Ordering::is_le),
        Operator::Greater => order(left, right).is_some_and(Ordering::is_gt),
        Operator::GreaterOrEqual => order(left, right).is_some_and(Ordering::is_ge),
        _ => {
            let result = left
                .number()
                .zip(right.number())
                .and_then(|(left, right)| left.calculate(operator, right));
            return result.map_or(Value::Absent, Value::Number);
        }
    })
}

fn equal(left: Value<'_>, right: Value<'_>) -> bool {
    match (left, right) {
        (Value::Absent, Value::Absent) => true,
        (Value::Boolean(left), Value::Boolean(right)) => left == right,
        _ => order(left, right) == Some(Ordering::Equal),
    }
}

fn order(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    match (left.text(), right.text()) {
        // The bytes of UTF-8 sort as code points do.
        (Some(left), Some(right)) => Some(left.cmp(right)),
        _ => match (left.number()?, right.number()?) {
            // A float may have been rounded from digits that differ from the other side's.
            (first @ Number::Real(_), second) | (first, second @ Number::Real(_))
                if first.real() == second.real() =>
            {
                number::compare(&digits(left), &digits(right)).or(Some(Ordering::Equal))
            }
            (left, right) => left.compare(right),
        },
    }
}

fn digits(value: Value<'_>) -> Cow<'_, str> {
    if let Value::Numeral(numeral) = value {
        return in_decimal(&numeral.text).unwrap_or(Cow::Borrowed(&numeral.text));
    }
    let mut printed = String::new();
    value.spell(&mut printed);
    printed.into()
}

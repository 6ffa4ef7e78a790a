//! Paths, tables and conditions.

use std::collections::HashMap;

use super::Checker;
use crate::lust::ast::{self, Bound, Condition, Operator, Prefix, Value};
use crate::lust::data::{Number, Numeral, position};
use crate::lust::model::{Expression, Key, Path};
use crate::lust::with_stack;
use crate::{Span, Spanned};

pub(super) fn index(index: &ast::Index) -> Expression {
    let path = Expression::Path(path(&index.path, index.path.span));
    if index.length {
        Expression::Unary(Prefix::Length, Box::new(path))
    } else {
        path
    }
}

pub(super) fn path(written: &ast::Path, span: Span) -> Path {
    let key = |key: &Spanned<ast::Key>| match &key.node {
        ast::Key::Name(name) | ast::Key::Literal(name) => Key::Fixed(name.clone(), position(name)),
        ast::Key::Integer(digits) => {
            let name = digits
                .parse::<usize>()
                .map_or_else(|_| digits.clone(), |number| number.to_string());
            let position = position(&name);
            Key::Fixed(name, position)
        }
        ast::Key::Dynamic(inner) => Key::Dynamic(path(inner, inner.span)),
    };
    Path {
        keys: written
            .keys
            .iter()
            .map(|written| (key(written), written.span))
            .collect(),
        span,
    }
}

fn quoted_integer(text: &str) -> Option<Numeral> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let value = Number::parse(text).filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let text = text.into();
    Some(Numeral { value, text })
}

impl Checker<'_> {
    pub(super) fn table(&mut self, table: &ast::Table) -> Expression {
        let (items, fields) = self.entries(table.entries.iter().collect());
        Expression::Table(items, fields)
    }

    /// Splits entries into items and fields. Of two fields with the same name, the later value
    /// wins.
    pub(super) fn entries(
        &mut self,
        entries: Vec<&Spanned<ast::Entry>>,
    ) -> (Vec<Expression>, Vec<(String, Expression)>) {
        let (mut items, mut fields, mut places) = (
            Vec::new(),
            Vec::<(String, Expression)>::new(),
            HashMap::new(),
        );
        for entry in entries {
            let value = self.value(&entry.value);
            let Some(name) = &entry.name else {
                items.push(value);
                continue;
            };
            let place = *places.entry(name.as_str()).or_insert(fields.len());
            match fields.get_mut(place) {
                Some(earlier) => earlier.1 = value,
                None => fields.push((name.node.clone(), value)),
            }
        }
        (items, fields)
    }

    pub(super) fn value(&mut self, value: &Spanned<Value>) -> Expression {
        self.value_at(value, value.span)
    }

    fn value_at(&mut self, value: &Value, span: Span) -> Expression {
        match value {
            Value::Apply(apply) => Expression::Apply(self.apply(apply, span)),
            Value::Staged(source, stages) => {
                let source = self.value(source);
                self.staged(source, stages)
            }
            Value::Table(table) => self.table(table),
            Value::List(items) => Expression::Table(
                items.iter().map(|item| self.value(item)).collect(),
                Vec::new(),
            ),
            Value::Literal(text) => Expression::Text(text.clone()),
            Value::Index(written) => index(written),
        }
    }

    pub(super) fn bound(&mut self, bound: &Spanned<Bound>, is_first: bool) -> Expression {
        match &bound.node {
            Bound::Integer(digits) => {
                Expression::Number(Number::Integer(digits.parse().unwrap_or(i64::MAX)))
            }
            Bound::Path(written) => {
                // `@iter{1}` gets no warning: counting up to one is pointless, so `1` is meant as
                // the path of the first item.
                if written.keys.len() == 1 && (is_first || &self.text[bound.span.range()] != "1") {
                    self.linter().check_bare_number(written, bound.span, false);
                }
                Expression::Unary(
                    Prefix::Length,
                    Box::new(Expression::Path(path(written, bound.span))),
                )
            }
        }
    }

    pub(super) fn condition(&mut self, condition: &Spanned<Condition>) -> Expression {
        match &condition.node {
            Condition::Chain(first, others) => {
                let operands =
                    || std::iter::once(&**first).chain(others.iter().map(|(_, operand)| operand));
                let is_logic = others
                    .iter()
                    .any(|(operator, _)| matches!(operator.node, Operator::And | Operator::Or));
                // Comparing with a literal, as in `1 == "a"`, shows that the author means `1` as a
                // path, so it gets no warning.
                let is_meant = matches!(
                    &others[..],
                    [(
                        _,
                        Spanned {
                            node: Condition::Literal(_) | Condition::Built(_),
                            ..
                        }
                    )]
                );
                if !is_logic && !is_meant {
                    let has_count = operands()
                        .any(|operand| matches!(operand.node, Condition::Unary(Prefix::Length, _)));
                    operands().for_each(|operand| self.check_operand(operand, has_count));
                }
                for (operator, list) in others {
                    if matches!(operator.node, Operator::In | Operator::NotIn) {
                        self.linter().check_list(list);
                    }
                }
                let first = Box::new(self.condition(first));
                Expression::Chain(
                    first,
                    others
                        .iter()
                        .map(|(operator, next)| (*operator, self.condition(next)))
                        .collect(),
                )
            }
            Condition::Unary(prefix, operand) => {
                match prefix {
                    Prefix::Negate => self.check_operand(operand, false),
                    Prefix::Length => self.linter().check_counted_literal(operand),
                    Prefix::Not => {}
                }
                Expression::Unary(*prefix, Box::new(self.condition(operand)))
            }
            Condition::IsTemplate(written) => {
                Expression::IsTemplate(path(written, written.span), self.scope)
            }
            Condition::Built(value) => self.value_at(value, condition.span),
            Condition::Staged(source, stages) => {
                let source = self.condition(source);
                self.staged(source, stages)
            }
            Condition::Group(inner) => with_stack(|| self.condition(inner)),
            Condition::Literal(text) => quoted_integer(text)
                .map_or_else(|| Expression::Text(text.clone()), Expression::Numeral),
            Condition::Path(written) => Expression::Path(path(written, condition.span)),
        }
    }

    fn check_operand(&mut self, operand: &Spanned<Condition>, is_beside_count: bool) {
        if let Condition::Path(path) = &operand.node {
            self.linter()
                .check_bare_number(path, operand.span, is_beside_count);
            self.linter().check_boolean(operand.span);
        }
    }
}

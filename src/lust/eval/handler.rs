//! Calling a host's handler, which receives the environment as JSON.

use serde_json::Value as Json;

use super::failure::Limit;
use super::value::Value;
use super::{Machine, Outcome, PER_STEP};
use crate::Span;
use crate::lust::data::{Data, Number};
use crate::lust::model::Handler;
use crate::lust::with_stack;

/// JSON that is dropped without recursion.
struct Copied(Json);

impl Drop for Copied {
    fn drop(&mut self) {
        let mut pending = vec![self.0.take()];
        while let Some(json) = pending.pop() {
            match json {
                Json::Array(items) => pending.extend(items),
                Json::Object(fields) => pending.extend(fields.into_values()),
                _ => {}
            }
        }
    }
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn call_with_handler(
        &mut self,
        handler: &Handler,
        template: usize,
        environment: Value<'_>,
        span: Span,
    ) -> Outcome {
        let replaced = self.handle(handler, template, environment, span)?;
        self.run_template(template, &Value::from(&replaced), span)
    }

    fn handle(
        &mut self,
        handler: &Handler,
        template: usize,
        environment: Value<'_>,
        span: Span,
    ) -> Outcome<Data> {
        let mut copy = Copied(Json::Null);
        let json = match *environment.plain() {
            Value::Json(json) => json,
            other => {
                self.copy(other, &mut copy.0, 0, span)?;
                &copy.0
            }
        };
        with_stack(|| handler(json, self.options.limits.max_depth))
            .map_err(|cause| self.handler_failed(template, &cause, environment, span))
    }

    fn copy(&mut self, value: Value<'_>, into: &mut Json, depth: usize, span: Span) -> Outcome {
        // Each value is an allocation, and a shared table is copied once for each reference to it.
        // Charging steps bounds that memory.
        self.charge(PER_STEP + (value.breadth() + value.text().map_or(0, str::len)) / PER_STEP);
        self.step(span)?;
        *into = match *value.plain() {
            Value::Absent => Json::Null,
            Value::Boolean(truth) => truth.into(),
            Value::Number(number) => json_of(number),
            Value::Numeral(numeral) => json_of(numeral.value),
            Value::Text(text) | Value::Markup(text) => text.into(),
            Value::Quoting(captured) => captured.text.as_str().into(),
            _ if depth >= self.options.limits.max_depth => {
                return Err(self.over(Limit::Depth, span));
            }
            table => return with_stack(|| self.copy_table(table, into, depth + 1, span)),
        };
        Ok(())
    }

    fn copy_table(
        &mut self,
        table: Value<'_>,
        into: &mut Json,
        depth: usize,
        span: Span,
    ) -> Outcome {
        let (count, fields) = (table.count(), table.fields());
        if fields.is_empty() && !matches!(table, Value::Json(Json::Object(_))) {
            *into = Json::Array(vec![Json::Null; count]);
            return (0..count)
                .try_for_each(|at| self.copy(table.item(at + 1), &mut into[at], depth, span));
        }
        *into = Json::Object(serde_json::Map::new());
        (1..=count)
            .try_for_each(|at| self.copy(table.item(at), &mut into[at.to_string()], depth, span))?;
        fields
            .into_iter()
            .try_for_each(|(name, value)| self.copy(value, &mut into[name], depth, span))
    }
}

fn json_of(number: Number) -> Json {
    match number {
        Number::Integer(whole) => whole.into(),
        Number::Large(whole) => whole.into(),
        Number::Real(real) => real.into(),
    }
}

//! Writing values, with functions and escaping.

use super::failure::Limit;
use super::value::{Held, Value};
use super::{Machine, Outcome, PER_STEP};
use crate::Span;
use crate::lust::Escape;
use crate::lust::checked::{Apply, Expression};
use crate::text::functions::{Builtin, html};

impl Machine<'_> {
    /// Writes `value`, which `source` gave in `scope`.
    #[inline(always)]
    pub(super) fn print(
        &mut self,
        value: &Value<'_>,
        span: Span,
        source: Option<&Expression>,
        scope: &Value<'_>,
    ) -> Outcome {
        let written = match *value.plain() {
            Value::Number(number) => self.out.push_number(number),
            Value::Text(text) if self.options.escape == Escape::Html => self.out.write(&escaped(text)),
            Value::Text(text) | Value::Markup(text) => self.out.write(text),
            Value::Boolean(truth) => self.out.push(if truth { "true" } else { "false" }),
            Value::Absent if !self.options.strict => Ok(()),
            other => return Err(self.unprintable(other, span, source, scope)),
        };
        written.map_err(|_| self.over(Limit::Output, span))
    }

    #[inline(never)]
    pub(super) fn print_computed(&mut self, expression: &Expression, span: Span, scope: &Value<'_>) -> Outcome {
        let held = self.evaluate(expression, scope)?;
        self.print(&held.value(), span, Some(expression), scope)
    }

    /// The function reads the text before it is escaped, and `html` is that escaping.
    #[inline(never)]
    pub(super) fn call_function(
        &mut self,
        function: &Builtin,
        value: Value<'_>,
        span: Span,
        source: Option<&Expression>,
        scope: &Value<'_>,
    ) -> Outcome {
        let (value, mut printed, mut result) = (*value.plain(), String::new(), String::new());
        if !value.spell(&mut printed) && (value.is_table() || self.options.strict) {
            return Err(self.unprintable(value, span, source, scope));
        }
        self.charge(4 + printed.len() / (PER_STEP / 2));
        (function.apply)(&printed, &mut result);
        let is_markup = matches!(value, Value::Markup(_)) || function.name == "html";
        self.print(&if is_markup { Value::Markup(&result) } else { Value::Text(&result) }, span, None, scope)
    }

    /// The text that an application writes, as a value.
    pub(super) fn capture(&mut self, apply: &Apply, scope: &Value<'_>) -> Outcome<Held<'static>> {
        let aside = self.out.set_aside();
        self.apply(apply, scope)?;
        let text = self.out.resume(aside);
        // Text that holds no markup is kept as the data had it, for conditions, keys and functions to read.
        Ok(match (self.options.escape == Escape::Html).then(|| unescaped(&text)).flatten() {
            Some(plain) => Held::Text(plain),
            None => Held::Markup(text),
        })
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    html(text, &mut escaped);
    escaped
}

/// The text whose escaping is exactly `text`, if there is one.
fn unescaped(text: &str) -> Option<String> {
    const ENTITIES: [(&str, &str); 5] =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    let plain = ENTITIES.iter().fold(text.to_owned(), |text, (entity, meant)| text.replace(entity, meant));
    (escaped(&plain) == text).then_some(plain)
}

//! Writing values, with escaping.

use super::failure::Limit;
use super::value::{Held, Value};
use super::{Machine, Outcome};
use crate::Span;
use crate::lust::Escape;
use crate::lust::model::Expression;
use crate::text::functions::html;

impl Machine<'_> {
    /// Writes `value`. `source` is the expression that produced it in `scope`, for error messages.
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
            Value::Numeral(numeral) => self.out.push(&numeral.text),
            Value::Text(text) if self.options.escape == Escape::Html => {
                self.out.write(&escaped(text))
            }
            Value::Text(text) | Value::Markup(text) => self.out.write(text),
            Value::Quoting(captured) => self.out.write_captured(captured),
            Value::Boolean(truth) => self.out.push(if truth { "true" } else { "false" }),
            Value::Absent if !self.options.strict => Ok(()),
            other => return Err(self.unprintable(other, span, source, scope)),
        };
        written.map_err(|_| self.over(Limit::Output, span))
    }

    #[inline(never)]
    pub(super) fn print_computed(
        &mut self,
        expression: &Expression,
        span: Span,
        scope: &Value<'_>,
    ) -> Outcome {
        let held = self.evaluate(expression, scope)?;
        self.print(&held.value(), span, Some(expression), scope)
    }

    /// The text that `write` writes, as a value.
    pub(super) fn capture(
        &mut self,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome<Held<'static>> {
        let aside = self.out.set_aside();
        write(self)?;
        let captured = self.out.resume(aside);
        Ok(match captured.quoted[..] {
            [] => self.held_markup(captured.text),
            _ => Held::Quoting(Box::new(captured)),
        })
    }

    /// Turns rendered output into a value. With HTML escaping, output that is only escaped text,
    /// such as `a &amp; b`, becomes the data `a & b` again, so that conditions, keys and functions
    /// see the original.
    pub(super) fn held_markup(&self, text: String) -> Held<'static> {
        let plain = (self.options.escape == Escape::Html).then(|| unescaped(&text));
        plain.flatten().map_or(Held::Markup(text), Held::Text)
    }
}

pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    html(text, &mut escaped);
    escaped
}

/// The text whose escaping is exactly `text`, if there is one.
fn unescaped(text: &str) -> Option<String> {
    const ENTITIES: [(&str, &str); 5] = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&amp;", "&"),
    ];
    let plain = ENTITIES
        .iter()
        .fold(text.to_owned(), |text, (entity, meant)| {
            text.replace(entity, meant)
        });
    (escaped(&plain) == text).then_some(plain)
}

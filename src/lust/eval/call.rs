//! Functions, and the stages that a value goes through.
//!
//! With HTML escaping, a text is either *data*, which is escaped when it is written, or *markup*,
//! which is not. A function receives data unescaped, and its result is data again. Applied to
//! markup, a function returns markup, so any data among its other arguments is escaped first.

use std::borrow::Cow;

use super::failure::Limit;
use super::output::Captured;
use super::print::escaped;
use super::value::{Built, Held, Value};
use super::{Machine, Outcome, PER_STEP};
use crate::host::Callee;
use crate::host::meter::Halt;
use crate::lust::Escape;
use crate::lust::data::in_decimal;
use crate::lust::functions::{Function, Search};
use crate::lust::model::{Body, Call, Expression, Target};
use crate::{Diagnostic, Span, Spanned};

/// Each part of a split text is an allocation. Charging this much lets the step limit bound their
/// memory.
const STEPS_PER_PART: usize = 32;
/// Reading and printing decimals costs about this much more than other functions do.
const STEPS_PER_CALCULATION: usize = 32;

/// A value as a function reads it.
pub(super) struct Operand {
    pub text: String,
    form: Form,
    /// What a calculation reads in place of `text`, which may be a numeral such as `0x1F`.
    decimal: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// Text from the data, which has not been escaped yet.
    Data,
    Markup,
    /// Markup that contains a quoted value (see [`Captured`]). A function may move that value, so
    /// the whole result is protected from indentation.
    Quoting,
}

impl Form {
    fn held(self, text: String) -> Held<'static> {
        match self {
            Self::Data => Held::Text(text),
            Self::Quoting if text.contains('\n') => {
                let quoted = std::iter::once(0..text.len()).collect();
                Held::Quoting(Box::new(Captured { text, quoted }))
            }
            Self::Markup | Self::Quoting => Held::Markup(text),
        }
    }
}

impl Machine<'_> {
    /// Writes the result of calling a function on `value`. `source` is the expression that produced
    /// `value` in `scope`, for error messages.
    #[inline(never)]
    pub(super) fn print_call(
        &mut self,
        call: &Call,
        value: Value<'_>,
        span: Span,
        source: Option<&Expression>,
        scope: &Value<'_>,
    ) -> Outcome {
        let subject = self.operand(value, span, source, scope)?;
        let result = self.call_function(call, &subject, span, scope)?;
        self.print(&result.value(), span, None, scope)
    }

    /// Passes the value of `source` through `stages`. A function is skipped if its input is absent,
    /// so that a condition can still test for absence at the end.
    pub(super) fn staged(
        &mut self,
        source: &Expression,
        stages: &[Body],
        scope: &Value<'_>,
    ) -> Outcome<Held<'static>> {
        let (first, mut source) = (self.evaluate(source, scope)?, Some(source));
        let mut latest = Held::Borrowed(Value::Absent);
        for stage in stages {
            self.step(stage.span)?;
            let value = if source.is_some() {
                first.value()
            } else {
                latest.value()
            };
            latest = match &stage.target {
                Target::Function(_) if matches!(value.plain(), Value::Absent) => {
                    Held::Borrowed(Value::Absent)
                }
                Target::Function(call) => {
                    let subject = self.operand(value, stage.span, source, scope)?;
                    let result = self.call_function(call, &subject, stage.span, scope)?;
                    let bytes = result.value().text().map_or(subject.text.len(), str::len);
                    self.out
                        .spend(bytes)
                        .map_err(|_| self.over(Limit::Output, stage.span))?;
                    result
                }
                _ => self.capture(|machine| machine.enter(stage, &value, scope, source))?,
            };
            source = None;
        }
        Ok(latest)
    }

    fn operand(
        &mut self,
        value: Value<'_>,
        span: Span,
        source: Option<&Expression>,
        scope: &Value<'_>,
    ) -> Outcome<Operand> {
        let (value, mut text) = (*value.plain(), String::new());
        if !value.spell(&mut text) && (value.is_table() || self.options.strict) {
            return Err(self.unprintable(value, span, source, scope));
        }
        self.charge(4 + text.len() / (PER_STEP / 2));
        let form = match value {
            Value::Markup(_) => Form::Markup,
            Value::Quoting(_) => Form::Quoting,
            _ => Form::Data,
        };
        let decimal = match value {
            // A template prints a numeral as it is written.
            Value::Numeral(_) | Value::Markup(_) | Value::Quoting(_) => {
                in_decimal(&text).map(Into::into)
            }
            _ => None,
        };
        Ok(Operand {
            text,
            form,
            decimal,
        })
    }

    pub(super) fn argument(
        &mut self,
        argument: &Spanned<Expression>,
        scope: &Value<'_>,
    ) -> Outcome<Operand> {
        self.step(argument.span)?;
        let held = self.evaluate(argument, scope)?;
        self.operand(held.value(), argument.span, Some(argument), scope)
    }

    /// The text of `operand`, escaped if it is data that becomes part of a result whose `form` is
    /// markup.
    fn text_as<'o>(&self, operand: &'o Operand, form: Form) -> Cow<'o, str> {
        if self.options.escape == Escape::Html && operand.form == Form::Data && form != Form::Data {
            escaped(&operand.text).into()
        } else {
            operand.text.as_str().into()
        }
    }

    fn call_function(
        &mut self,
        call: &Call,
        subject: &Operand,
        span: Span,
        scope: &Value<'_>,
    ) -> Outcome<Held<'static>> {
        let search = match &call.function {
            Function::Shared(callee) => {
                return self.call_shared(callee, call, subject, span, scope);
            }
            Function::Search(search) => search,
        };
        let sought = self.argument(&call.arguments[0], scope)?;
        let (text, sought) = (&subject.text, self.text_as(&sought, subject.form));
        let part = |part: Option<&str>| {
            part.map_or(Held::Borrowed(Value::Absent), |part| {
                subject.form.held(part.to_owned())
            })
        };
        match search {
            Search::Before => Ok(part(text.split_once(&*sought).map(|(before, _)| before))),
            Search::After => Ok(part(text.split_once(&*sought).map(|(_, after)| after))),
            Search::Split => self.split(subject, &sought, span),
            Search::Replace if sought.is_empty() => Ok(part(Some(text))),
            Search::Replace => {
                let replacement = self.argument(&call.arguments[1], scope)?;
                self.replace(subject, &sought, &replacement, span)
            }
        }
    }

    /// An empty text has no parts, and an empty separator stands between any two characters.
    fn split(&mut self, subject: &Operand, separator: &str, span: Span) -> Outcome<Held<'static>> {
        let mut items = Vec::new();
        for part in subject.text.split(separator) {
            if !part.is_empty() || !(separator.is_empty() || subject.text.is_empty()) {
                self.charge(STEPS_PER_PART);
                self.step(span)?;
                items.push(subject.form.held(part.to_owned()));
            }
        }
        let fields = Vec::new();
        Ok(Held::Table(Box::new(Built { items, fields })))
    }

    /// Replaces each `sought` in `subject`. Markup that is inserted into data stays markup, so that
    /// replacing line breaks with `<br>` works. The data around it is then escaped here.
    fn replace(
        &mut self,
        subject: &Operand,
        sought: &str,
        replacement: &Operand,
        span: Span,
    ) -> Outcome<Held<'static>> {
        let gains_markup = self.options.escape == Escape::Html
            && subject.form == Form::Data
            && replacement.form != Form::Data;
        let (replacement, mut result) = (self.text_as(replacement, subject.form), String::new());
        for (index, part) in subject.text.split(sought).enumerate() {
            if index > 0 {
                result.push_str(&replacement);
            }
            result.push_str(&if gains_markup {
                Cow::from(escaped(part))
            } else {
                part.into()
            });
            if result.len() > self.out.room() {
                return Err(self.over(Limit::Output, span));
            }
        }
        Ok(if gains_markup {
            self.held_markup(result)
        } else {
            subject.form.held(result)
        })
    }

    fn call_shared(
        &mut self,
        callee: &Callee,
        call: &Call,
        subject: &Operand,
        span: Span,
        scope: &Value<'_>,
    ) -> Outcome<Held<'static>> {
        let (mut result, mut failure) = (String::new(), None);
        let is_arithmetic = matches!(callee, Callee::Calculation(function) if function.numeric);
        let argument = |index: usize| {
            let Some(index) = index.checked_sub(1) else {
                let decimal = subject.decimal.as_ref().filter(|_| is_arithmetic);
                return Ok(decimal.unwrap_or(&subject.text).as_str().into());
            };
            match self.argument(&call.arguments[index], scope) {
                Ok(Operand {
                    decimal: Some(decimal),
                    ..
                }) if matches!(callee, Callee::Calculation(_)) => Ok(decimal.into()),
                Ok(argument) => Ok(self.text_as(&argument, subject.form).into_owned().into()),
                Err(cause) => {
                    // The real failure is kept in `failure`. This `Halt` only makes the function
                    // stop.
                    failure = Some(cause);
                    Err(Halt::Steps(span))
                }
            }
        };
        let outcome = callee.call(span, 1 + call.arguments.len(), argument, &mut result);
        match (failure, outcome) {
            (Some(failure), _) => return Err(failure),
            (None, Err(Halt::Failure(cause))) => {
                let error = Diagnostic::error("host::function_failed", cause.1);
                return Err(self.failure(error.at(span, "this call failed")));
            }
            (None, Ok(Some(unfit))) if self.is_first_warning(span) => {
                let source = &self.compiled.definitions[self.current].source;
                self.warnings.push(unfit.warning(span).in_source(source));
            }
            _ => {}
        }
        Ok(match callee {
            Callee::Calculation(_) if result.is_empty() => Held::Borrowed(Value::Absent),
            Callee::Calculation(_) => {
                self.charge(STEPS_PER_CALCULATION + result.len());
                subject.form.held(result)
            }
            // The result of `html` is already escaped, so it must not be escaped again.
            Callee::Builtin(function) if function.name == "html" && subject.form == Form::Data => {
                Held::Markup(result)
            }
            Callee::Builtin(function) if function.quotes && result.contains('\n') => {
                let result = Operand {
                    text: result,
                    form: subject.form,
                    decimal: None,
                };
                Form::Quoting.held(self.text_as(&result, Form::Quoting).into_owned())
            }
            _ => subject.form.held(result),
        })
    }
}

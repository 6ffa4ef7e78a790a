//! Errors and warnings at run time. The backtrace of applications is collected as an error
//! propagates.

use std::collections::HashSet;

use super::Machine;
use super::place::in_data;
use super::value::Value;
use crate::lust::model::{Compiled, Expression, Path};
use crate::lust::names::Scope;
use crate::text::functions::builtin;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

const MAX_APPLICATIONS_SHOWN: usize = 6;
const MAX_WARNINGS: usize = 1000;

pub(super) struct Failure {
    diagnostic: Diagnostic,
    template: usize,
    /// Each calling template, with the span of the name that it applied, innermost first.
    callers: Vec<(usize, Span)>,
    is_too_deep: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Limit {
    Depth,
    Steps,
    Output,
}

impl Failure {
    #[cold]
    pub fn applied_at(mut self: Box<Self>, caller: usize, span: Span) -> Box<Self> {
        self.callers.push((caller, span));
        self
    }

    /// The error, with the applications that led to it.
    pub fn explained(self, compiled: &Compiled) -> Diagnostic {
        let definition = |template: usize| &compiled.definitions[template];
        let name = |&template: &usize| {
            Some(definition(template).name.as_str())
                .filter(|name| !name.is_empty())
                .unwrap_or("the root")
        };
        let mut chain: Vec<usize> = self
            .callers
            .iter()
            .rev()
            .map(|&(caller, _)| caller)
            .chain([self.template])
            .collect();
        let mut error = self.diagnostic.in_source(&definition(self.template).source);

        let mut shown = HashSet::from([(self.template, error.span())]);
        let applications = self
            .callers
            .iter()
            .zip(chain.iter().rev())
            .filter(|(place, _)| shown.insert(**place));
        for (&(caller, span), applied) in applications.take(MAX_APPLICATIONS_SHOWN) {
            let message = format!("{} is applied here", quoted(name(applied)));
            error = match caller == self.template {
                true => error.with_label(span, message),
                false => error.with_label_in(&definition(caller).source, span, message),
            };
        }
        if self.callers.is_empty() {
            return error;
        }
        let cycle = chain[..chain.len() - 1]
            .iter()
            .rposition(|&template| template == self.template)
            .filter(|_| self.is_too_deep);
        chain.drain(..cycle.unwrap_or(0));
        let mut names: Vec<String> = chain
            .iter()
            .map(|template| name(template).to_owned())
            .collect();
        if names.len() > 2 * MAX_APPLICATIONS_SHOWN + 1 {
            let left_out = MAX_APPLICATIONS_SHOWN..names.len() - MAX_APPLICATIONS_SHOWN;
            names.splice(left_out.clone(), [format!("({} more)", left_out.len())]);
        }
        let route = format!(
            "{}: {}",
            if cycle.is_some() {
                "the cycle is"
            } else {
                "applied through"
            },
            names.join(" → ")
        );
        let help = error
            .help()
            .map_or(route.clone(), |help| format!("{help}\n{route}"));
        error.with_help(help)
    }
}

impl Machine<'_> {
    pub(super) fn failure(&self, diagnostic: Diagnostic) -> Box<Failure> {
        Box::new(Failure {
            diagnostic,
            template: self.current,
            callers: Vec::new(),
            is_too_deep: false,
        })
    }

    pub(super) fn written(&self, span: Span) -> &str {
        &self.compiled.definitions[self.current].source.text()[span.range()]
    }

    #[cold]
    pub(super) fn over(&self, limit: Limit, span: Span) -> Box<Failure> {
        let limits = self.options.limits;
        let (message, name) = match limit {
            Limit::Depth => (
                format!(
                    "applications nest more than {} levels deep",
                    limits.max_depth
                ),
                "depth",
            ),
            Limit::Steps => (
                format!("rendering takes more than {} steps", limits.max_steps),
                "steps",
            ),
            Limit::Output => (
                format!("the output is longer than {} bytes", limits.max_output),
                "output",
            ),
        };
        let help = format!("if that is meant, raise `--max-{name}`");
        let mut failure = self.failure(
            Diagnostic::error("lust::limit", message)
                .at(span, "stopped here")
                .with_help(help),
        );
        failure.is_too_deep = limit == Limit::Depth;
        failure
    }

    /// The error for printing `value`, which is a table or, in strict mode, absent. `source` is the
    /// expression that produced it, or `None` if it is the environment itself.
    #[cold]
    pub(super) fn unprintable(
        &mut self,
        value: Value<'_>,
        span: Span,
        source: Option<&Expression>,
        scope: &Value<'_>,
    ) -> Box<Failure> {
        let path = if let Some(Expression::Path(path)) = source {
            Some(path)
        } else {
            None
        };
        // A node's place in the data is a row of child numbers, which says less than the path as it is written.
        if matches!(value, Value::Tree(..)) && value.get("text", None).text().is_some() {
            let subject = match path {
                Some(path) if !path.keys.is_empty() => quoted(self.written(path.span)),
                _ => "this".to_owned(),
            };
            let message = format!("cannot print {subject}: it is a node of the tree");
            let error = Diagnostic::error("lust::table_printed", message)
                .at(span, "this prints a node")
                .with_help("its field `text` is the text that it matched");
            return self.failure(error);
        }
        let place = self
            .place_of(value)
            .or_else(|| self.place_along(path?, scope));
        let subject = match (place, path) {
            (Some(place), _) if place.is_empty() => "the data".to_owned(),
            (Some(place), _) => in_data(&place),
            (None, Some(path)) if !path.keys.is_empty() => quoted(self.written(path.span)),
            (None, _) => "the value".to_owned(),
        };
        if value.is_table() {
            let help = match value.fields().first() {
                _ if self.after(span).starts_with('[') => {
                    "an item is `.1`, `.2`, … or `.(name)`, not `[…]`".to_owned()
                }
                Some((name, _)) if !value.is_list() => {
                    format!(
                        "print a field such as {}, or go through all with `@each`",
                        quoted(name)
                    )
                }
                _ => "go through its items with `@map`, or count them with `$#`".to_owned(),
            };
            let error = Diagnostic::error(
                "lust::table_printed",
                format!("cannot print {subject}: it is a table"),
            );
            return self.failure(error.at(span, "this prints a table").with_help(help));
        }
        let error = Diagnostic::error("lust::absent", format!("{subject} is absent"))
            .at(span, "there is nothing to print");
        let error = match path {
            Some(path) => self.advise_on_absent(error, path, scope),
            None => error,
        };
        self.failure(error)
    }

    /// The error for a `part` of a dynamic template name whose value is absent or a table.
    #[cold]
    pub(super) fn nameless(
        &mut self,
        value: Value<'_>,
        span: Span,
        part: &Expression,
        scope: &Value<'_>,
    ) -> Box<Failure> {
        let Expression::Path(path) = part else {
            return self.unprintable(value, span, None, scope);
        };
        let subject = self
            .place_along(path, scope)
            .map_or_else(|| quoted(self.written(path.span)), |place| in_data(&place));
        let state = if value.plain().is_table() {
            "a table"
        } else {
            "absent"
        };
        let error = Diagnostic::error(
            "lust::unknown_template",
            format!("{subject} names no template: it is {state}"),
        );
        self.failure(error.at(span, "this name cannot be made"))
    }

    #[cold]
    pub(super) fn unknown_template(
        &mut self,
        name: &str,
        start: Scope,
        span: Span,
        parts: &[Expression],
        scope: &Value<'_>,
    ) -> Box<Failure> {
        let place = parts.iter().find_map(|part| {
            if let Expression::Path(path) = part {
                self.place_along(path, scope)
            } else {
                None
            }
        });
        let label = place.map_or("no template has this name".to_owned(), |place| {
            format!("the name comes from {}", in_data(&place))
        });
        let error = Diagnostic::error(
            "lust::unknown_template",
            format!("unknown template {}", quoted(name)),
        )
        .at(span, label);
        self.failure(
            match nearest(
                name,
                self.compiled
                    .names
                    .visible(start)
                    .iter()
                    .map(String::as_str),
            ) {
                _ if builtin(name).is_some() => {
                    error.with_help("a function's name must be written out")
                }
                Some(near) => error.with_help(format!("did you mean {}?", quoted(near))),
                None => error,
            },
        )
    }

    #[cold]
    pub(super) fn handler_failed(
        &self,
        template: usize,
        cause: &str,
        environment: Value<'_>,
        span: Span,
    ) -> Box<Failure> {
        let name = &self.compiled.definitions[template].name;
        let name = if name.is_empty() {
            "the root".to_owned()
        } else {
            quoted(name)
        };
        let place = self.place_of(environment).filter(|place| !place.is_empty());
        let label = place.map_or(String::new(), |place| {
            format!("applied to {}", in_data(&place))
        });
        self.failure(
            Diagnostic::error(
                "lust::handler_failed",
                format!("the handler of {name} failed: {cause}"),
            )
            .at(span, label),
        )
    }

    /// Whether a warning at `span` should be given, which is true only once for each place.
    pub(super) fn is_first_warning(&mut self, span: Span) -> bool {
        self.warned.len() < MAX_WARNINGS && self.warned.insert((self.current, span))
    }

    /// Warns that the key at index `at` of `path` is applied to `value`, which is a number or a
    /// text.
    #[cold]
    pub(super) fn warn_of_path(&mut self, path: &Path, at: usize, value: Value<'_>) {
        if !self.is_first_warning(path.span) {
            return;
        }
        let head = Span::new(path.span.start, path.keys[at - 1].1.end);
        let (written, kind) = (
            self.written(head),
            if value.text().is_some() {
                "a text"
            } else {
                "a number"
            },
        );
        let mut warning = Diagnostic::warning(
            "lust::path_through_value",
            format!("{} is {kind}, so this path gives nothing", quoted(written)),
        )
        .at(
            Span::new(head.end, path.span.end),
            format!("{kind} has no fields or items"),
        )
        .in_source(&self.compiled.definitions[self.current].source);
        if self.written(Span::new(0, head.start)).ends_with('$') {
            let whole = quoted(&format!(
                "$<{written}>{}",
                self.written(Span::new(head.end, path.span.end))
            ));
            warning = warning.with_fix(Fix::guess(
                format!("if the rest is text, write {whole}"),
                head,
                format!("<{written}>"),
            ));
        }
        self.warnings.push(warning);
    }
}

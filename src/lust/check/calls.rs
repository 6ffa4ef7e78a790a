//! Stages, and the functions that they call.

use super::Checker;
use super::errors::MAX_SUGGESTIONS;
use crate::host::names::wrong_count;
use crate::lust::ast::{self, Pipe, Stage, Value};
use crate::lust::functions::Function;
use crate::lust::model::{Action, Body, Call, Expression, File, Target};
use crate::lust::{parser, with_stack};
use crate::syntax::{did_you_mean, matched_length};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

impl Checker<'_> {
    pub(super) fn pipe(&mut self, pipe: &Pipe) -> Action {
        let source = self.value(&pipe.source);
        let content = self.staged(source, &pipe.stages);
        match &pipe.file {
            Some(path) => Action::Write(Box::new(File {
                path: self.argument(path),
                content,
            })),
            None => Action::Print(content),
        }
    }

    pub(super) fn staged(&mut self, source: Expression, stages: &[Spanned<Stage>]) -> Expression {
        if stages.is_empty() {
            return source;
        }
        let stage = |Spanned { node, span }: &Spanned<Stage>| match node {
            Stage::Apply(body) => self.body_after(body, *span, None),
            Stage::Call(call) => Body {
                target: with_stack(|| self.call(call)).unwrap_or(Target::Inline(Vec::new())),
                span: *span,
            },
        };
        Expression::Staged(Box::new(source), stages.iter().map(stage).collect())
    }

    fn argument(&mut self, argument: &Spanned<Value>) -> Spanned<Expression> {
        if let Value::Index(index) = &argument.node
            && !index.length
        {
            self.linter()
                .check_bare_number(&index.path, argument.span, false);
        }
        Spanned::new(self.value(argument), argument.span)
    }

    fn call(&mut self, ast::Call { name, arguments }: &ast::Call) -> Option<Target> {
        let arguments: Vec<_> = arguments.iter().map(|given| self.argument(given)).collect();
        let Some(function) = self.functions.find(name) else {
            self.unknown_function(name);
            return None;
        };
        let arity = function.arity();
        if !arity.contains(&arguments.len()) {
            let error = wrong_count(
                "lust::argument_count",
                name,
                name.span,
                &arity,
                arguments.len(),
            );
            self.found
                .push(error.with_help("the value before the `:` is not counted"));
            return None;
        }
        Some(Target::Function(Box::new(Call {
            function,
            arguments,
        })))
    }

    fn unknown_function(&mut self, name: &Spanned<String>) {
        let Some(names) = self.names else { return };
        let error = Diagnostic::error(
            "lust::unknown_function",
            format!("unknown function {}", quoted(name)),
        )
        .at(name.span, "no function has this name");
        self.found.push(if names.resolve(self.scope, name).is_some() {
            error.with_help("that is a template, which takes no arguments; apply it to a table, as in `{a=x, b=y}:t`")
        } else if self.found.len() < MAX_SUGGESTIONS {
            error.with_fixes(did_you_mean(name, name.span, self.functions.all().iter().map(Function::name)))
        } else {
            error
        });
    }

    /// Resolves the name at `span` as a function without arguments. For `bare`, see
    /// `unknown_template`.
    pub(super) fn bare_function(&mut self, span: Span, bare: Option<Span>) -> Option<Target> {
        let function = self.functions.find(&self.text[span.range()])?;
        let takes_arguments = *function.arity().end() > 0;
        if takes_arguments && self.text[span.end..].starts_with('(') && self.names.is_some() {
            self.found.push(self.misplaced_call(span, bare));
            return Some(Target::Inline(Vec::new()));
        }
        let arguments = Vec::new();
        (!function.needs_brackets()).then(|| {
            Target::Function(Box::new(Call {
                function,
                arguments,
            }))
        })
    }

    /// The error for `@x:replace("a", "b")`. Brackets after an insertion are plain text, because
    /// generated code needs them to be, so they cannot pass arguments.
    fn misplaced_call(&self, name: Span, bare: Option<Span>) -> Diagnostic {
        let written = &self.text[name.range()];
        let error = Diagnostic::error(
            "lust::misplaced_call",
            format!("{} cannot take arguments here", quoted(written)),
        )
        .at(
            Span::new(name.end, name.end + 1),
            "this bracket would be text",
        );
        let fix = bare
            .filter(|_| self.found.len() < MAX_SUGGESTIONS)
            .and_then(|whole| {
                let length = Some(matched_length(parser::call, &self.text[name.start..]))
                    .filter(|&length| length > 0)?;
                let path = self.text[whole.start + 1..name.start]
                    .strip_suffix(':')
                    .unwrap_or(".");
                let call = &self.text[name.start..name.start + length];
                let pipe = format!("@<{{{{${path}}}}}:{call}>");
                let span = Span::new(whole.start, name.start + length);
                Some(Fix::guess(format!("write {}", quoted(&pipe)), span, pipe))
            });
        match fix {
            Some(fix) => error.with_fix(fix),
            None => error.with_help(format!(
                "pass a text through it, as in `@<{{{{$x}}}}:{written}(…)>`"
            )),
        }
    }
}

//! From the syntax tree to the pieces that run: resolves names and counts arguments.

use super::ast::{Call, Part, Sequence};
use super::lint;
use super::model::{Piece, Pieces};
use crate::diagnostic::sort_by_start;
use crate::host::Host;
use crate::host::names::{Resolver, Used, wrong_count};
use crate::syntax::Syntax;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Spanned};

pub(super) const IF_DOC: &str = "{if,test,then,else}: `then` when the test is not blank, otherwise `else`, which may be left out.";

pub(super) struct Checked<K> {
    pub pieces: Pieces,
    pub variables: Vec<Used<K>>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(super) fn check<K: Clone>(syntax: Syntax<Spanned<Sequence>>, host: &Host<K>) -> Checked<K> {
    let mut checker = Checker {
        names: Resolver::new(host),
        diagnostics: syntax.diagnostics,
    };
    let pieces = checker.sequence(&syntax.ast);
    sort_by_start(&mut checker.diagnostics);
    Checked {
        pieces,
        variables: checker.names.used,
        diagnostics: checker.diagnostics,
    }
}

struct Checker<'h, K> {
    names: Resolver<'h, K>,
    diagnostics: Vec<Diagnostic>,
}

impl<K: Clone> Checker<'_, K> {
    fn sequence(&mut self, sequence: &Sequence) -> Pieces {
        let piece = |part: &Spanned<Part>| {
            let piece = match &part.node {
                Part::Text(text) => Piece::Text(text.as_str().into()),
                Part::Call(call) if !call.closed && call.arguments.is_empty() => return None,
                Part::Call(call) => self
                    .call(call)
                    .map_err(|error| self.diagnostics.extend(error))
                    .ok()?,
            };
            Some(Spanned::new(piece, part.span))
        };
        sequence.parts.iter().filter_map(piece).collect()
    }

    /// Fails with `None` if the call's missing `}`, which is already reported, explains the
    /// mistake.
    fn call(&mut self, call: &Call) -> Result<Piece, Option<Diagnostic>> {
        let (name, host) = (&call.name, self.names.host);
        let arguments: Vec<Pieces> = call
            .arguments
            .iter()
            .map(|argument| self.sequence(argument))
            .collect();
        let callee = host.callee(name);
        let is_bare_call = host.declared(name).is_none()
            && callee
                .as_ref()
                .is_some_and(|callee| callee.arity().contains(&0));
        if arguments.is_empty()
            && !is_bare_call
            && (!name.is_empty() || host.declared(name).is_some())
            && let Some(slot) = self.names.slot(name, name.span)
        {
            return Ok(Piece::Variable(slot));
        }
        let arity = match &callee {
            Some(callee) => callee.arity(),
            None if name.eq_ignore_ascii_case("if") => 2..=3,
            None => return Err(Some(self.unknown(call))),
        };
        if !arity.contains(&arguments.len()) {
            let mut error = wrong_count(
                "brace::argument_count",
                name,
                name.span,
                &arity,
                arguments.len(),
            );
            if let Some(extra) = call.arguments.get(*arity.end()) {
                error = error
                    .with_label(extra.span, "one too many")
                    .with_help(r"for a comma within an argument, write `\,`");
            }
            return Err(call.closed.then_some(error));
        }
        Ok(match callee {
            Some(callee) => Piece::Call(Box::new(callee), arguments),
            None => {
                self.diagnostics
                    .extend(lint::constant_test(&call.arguments[0]));
                Piece::If(arguments)
            }
        })
    }

    fn unknown(&mut self, call: &Call) -> Diagnostic {
        let name = &call.name;
        if !call.arguments.is_empty() {
            let error = self
                .names
                .unknown_function("brace::unknown_name", name, name.span);
            return if self.names.host.declared(name).is_some() {
                error.with_help("that is a variable, and takes no arguments")
            } else {
                error
            };
        }
        let message = if name.is_empty() {
            "there is no name between the braces".to_owned()
        } else {
            format!("unknown variable {}", quoted(name))
        };
        let error =
            Diagnostic::error("brace::unknown_name", message).at(name.span, "no such variable");
        match self.names.nearest_variable(name.trim()) {
            _ if name.starts_with('{') => error.with_help(
                r"a variable has single braces, as in `{name}`; for a brace, write `\{`",
            ),
            Some(near) => error.with_fix(Fix::did_you_mean(name.span, near)),
            None => error.with_help(format!(
                r"{}; for a brace, write `\{{`",
                self.names.known_variables(str::to_owned)
            )),
        }
    }
}

//! LTTL: formulas that turn records into text.
//!
//! ```
//! use parsling::{host::Host, lttl};
//!
//! let host = Host::columns(["level", "message"]);
//! let formula = lttl::compile(r#"level == 'error' ? upper(message..4) : "ok""#, &host)?;
//! assert_eq!(formula.render(&["ERROR", "disk full"]), "DISK");
//! assert_eq!(formula.render(&["info", "started"]), "ok");
//! # Ok::<(), parsling::Error>(())
//! ```

mod arithmetic;
pub mod ast;
mod check;
mod doubts;
mod eval;
mod fixes;
mod ide;
mod lint;
mod marks;
mod model;
pub mod parser;
mod regex;
mod search;
mod tree;

use std::io;

pub use ide::Ide;

use crate::diagnostic::conclude;
use crate::eval::output_failed;
pub use crate::host::Limits;
use crate::host::doubts::Doubts;
use crate::host::meter::Meter;
use crate::host::names::Used;
use crate::host::{Context, Host};
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Error, Source, Spanned};

/// Parses a formula into a tree and its syntax diagnostics. Names are not checked.
pub fn parse(text: &str) -> Syntax<Spanned<ast::Sequence>> {
    syntax::parse(text, parser::formula)
}

/// Reads a formula and resolves its names against `host`.
///
/// # Errors
/// Every mistake in the formula, at once.
pub fn compile<K: Clone>(source: impl Into<Source>, host: &Host<K>) -> Result<Formula<K>, Error> {
    let source = source.into();
    finish(check_text(source.text(), host), source)
}

/// Compiles a formula that your own parser read out of `source` with [`embed`](crate::embed).
///
/// # Errors
/// Every mistake in the formula, at its place in `source`.
pub fn compile_ast<K: Clone>(
    ast: Spanned<ast::Sequence>,
    source: impl Into<Source>,
    host: &Host<K>,
) -> Result<Formula<K>, Error> {
    let (source, diagnostics) = (source.into(), Vec::new());
    finish(
        check::check(Syntax { ast, diagnostics }, source.text(), host),
        source,
    )
}

/// Reads a test alone. The formula gives the empty text unless that holds.
#[cfg(feature = "find")]
pub(crate) fn compile_test<K: Clone>(source: Source, host: &Host<K>) -> Result<Formula<K>, Error> {
    finish(
        check::check_as(check::Goal::Test, parse(source.text()), source.text(), host),
        source,
    )
}

fn check_text<K: Clone>(text: &str, host: &Host<K>) -> check::Checked<K> {
    let parse = |text: &str| syntax::parse_once(text, parser::formula);
    let check = |text: &str| {
        let mut checked = check::check(parse(text), text, host);
        syntax::drop_quote_echoes(text, &mut checked.diagnostics);
        checked
    };
    let mut checked = check(text);
    syntax::vet_checked_fixes(
        text,
        &mut checked.diagnostics,
        |text| parse(text).diagnostics,
        |text| check(text).diagnostics,
    );
    checked
}

fn finish<K>(checked: check::Checked<K>, source: Source) -> Result<Formula<K>, Error> {
    let check::Checked {
        text,
        variables,
        diagnostics,
    } = checked;
    let warnings = conclude(&source, diagnostics)?;
    Ok(Formula {
        text,
        variables,
        warnings,
        source,
        limits: Limits::default(),
    })
}

/// The variables that a formula names, even a broken one, each with its first use.
#[cfg(feature = "readers")]
pub(crate) fn variable_names(text: &str) -> Vec<Spanned<String>> {
    check::check(parse(text), text, &Host::new().any_name(str::to_owned))
        .variables
        .into_iter()
        .map(Used::into_key)
        .collect()
}

/// A compiled formula. It is immutable, and `Send + Sync` when its keys are.
#[derive(Clone, Debug)]
pub struct Formula<K> {
    text: model::Text,
    variables: Vec<Used<K>>,
    warnings: Vec<Diagnostic>,
    source: Source,
    limits: Limits,
}

impl<K> Formula<K> {
    /// The result for one context. It never fails: past a limit, or when a function of the host
    /// fails, it is the empty text. [`try_render`](Self::try_render) says why.
    pub fn render(&self, context: &(impl Context<K> + ?Sized)) -> String {
        self.try_render(context).unwrap_or_default()
    }

    /// The result for one context.
    ///
    /// # Errors
    /// The limit that was passed or the function that failed, and where.
    pub fn try_render(&self, context: &(impl Context<K> + ?Sized)) -> Result<String, Error> {
        let mut out = String::new();
        self.render_into(context, &mut out)?;
        Ok(out)
    }

    /// Puts the result in place of what `out` held, so that one buffer serves many records.
    ///
    /// # Errors
    /// As for [`try_render`](Self::try_render). Then `out` is empty.
    pub fn render_into(
        &self,
        context: &(impl Context<K> + ?Sized),
        out: &mut String,
    ) -> Result<(), Error> {
        self.render_noting(context, out, None)
    }

    /// Like [`render_into`](Self::render_into), and adds run-time warnings to `doubts`.
    #[inline]
    pub(crate) fn render_noting(
        &self,
        context: &(impl Context<K> + ?Sized),
        out: &mut String,
        doubts: Option<&mut Doubts>,
    ) -> Result<(), Error> {
        let mut evaluator = eval::Evaluator {
            variables: &self.variables,
            context,
            meter: Meter::new(self.limits),
            doubts,
        };
        self.limits
            .fill(out, &self.source, |out| evaluator.write(&self.text, out))
    }

    /// Writes the result for one context.
    ///
    /// # Errors
    /// As for [`try_render`](Self::try_render), in which case nothing is written; or the writer's failure.
    pub fn render_to(
        &self,
        context: &(impl Context<K> + ?Sized),
        mut writer: impl io::Write,
    ) -> Result<(), Error> {
        writer
            .write_all(self.try_render(context)?.as_bytes())
            .map_err(|cause| output_failed(cause).into())
    }

    /// The same formula with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The warnings from compiling: parts that are valid, but probably mistakes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The key of each variable that the formula names, with the place of its first use.
    pub fn variables(&self) -> impl Iterator<Item = Spanned<&K>> {
        self.variables.iter().map(Used::key)
    }
}

/// A variable's name as a formula writes it.
pub(crate) fn spelled(name: &str) -> String {
    if parser::is_name(name) {
        name.to_owned()
    } else {
        format!("[{}]", name.replace(']', "]]"))
    }
}

/// A text as a formula writes it.
fn constant_for(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('\n', r"\n")
            .replace('\r', r"\r")
    )
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/lttl.md")]
struct Manual;

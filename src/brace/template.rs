//! The three calls: parse, compile, render.

use std::io;

use super::{Limits, ast, check, eval, model, parser};
use crate::diagnostic::conclude;
use crate::eval::output_failed;
use crate::host::doubts::Doubts;
use crate::host::meter::Meter;
use crate::host::names::Used;
use crate::host::{Context, Host};
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Error, Source, Spanned};

/// Reads brace calls into a tree, as far as they can be read. Names are not checked.
pub fn parse(text: &str) -> Syntax<Spanned<ast::Sequence>> {
    syntax::parse(text, parser::template)
}

/// Reads brace calls and resolves their names against `host`.
///
/// ```
/// let host = parsling::host::Host::columns(["who"]);
/// let template = parsling::brace::compile("hello {if,{who},{upper,{who}},stranger}!", &host)?;
/// assert_eq!(template.render(&["world"]), "hello WORLD!");
/// # Ok::<(), parsling::Error>(())
/// ```
///
/// # Errors
/// Every mistake in the source, at once.
pub fn compile<K: Clone>(source: impl Into<Source>, host: &Host<K>) -> Result<Template<K>, Error> {
    let source = source.into();
    let check::Checked {
        pieces,
        variables,
        diagnostics,
    } = check::check(parse(source.text()), host);
    Ok(Template {
        pieces,
        variables,
        warnings: conclude(&source, diagnostics)?,
        source,
        limits: Limits::default(),
    })
}

/// The variables that a source names, even a broken one, each with its first use.
#[cfg(feature = "readers")]
pub(crate) fn variable_names(text: &str) -> Vec<Spanned<String>> {
    check::check(parse(text), &Host::new().any_name(str::to_owned))
        .variables
        .into_iter()
        .map(Used::into_key)
        .collect()
}

/// Compiled brace calls. They are immutable, and `Send + Sync` when their keys are.
#[derive(Clone, Debug)]
pub struct Template<K> {
    pieces: model::Pieces,
    variables: Vec<Used<K>>,
    warnings: Vec<Diagnostic>,
    source: Source,
    limits: Limits,
}

impl<K> Template<K> {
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
        self.render_into(context, &mut out).map(|()| out)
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
            .fill(out, &self.source, |out| evaluator.write(&self.pieces, out))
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

    /// The same template with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The warnings from compiling: parts that are valid, but probably mistakes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The key of each variable that the template names, with the place of its first use.
    pub fn variables(&self) -> impl Iterator<Item = Spanned<&K>> {
        self.variables.iter().map(Used::key)
    }
}

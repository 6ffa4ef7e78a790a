//! Compiled templates, and the ways to render them.

use std::sync::Arc;
use std::{fmt, io};

use serde::Serialize;

use super::checked::Block;
use super::data::{Data, serialized};
use super::eval::{self, Rendered, Value};
use super::names::{Names, ROOT};
use super::templates::Handler;
use crate::diagnostic::write_failed;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// How much one rendering may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep applications may nest, inline ones included; and how deep data may. The default is 10,000.
    pub max_depth: usize,
    /// The most steps. An insertion, a round, a key and an operator take about one each. The default is 100 million.
    pub max_steps: u64,
    /// The most bytes to write, counting those that become values of constructed environments. The default is 256 MiB.
    pub max_output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_depth: 10_000, max_steps: 100_000_000, max_output: 256 << 20 }
    }
}

/// What is done to each text of the data before it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// Nothing.
    #[default]
    None,
    /// `&`, `<`, `>` and both quotes become entities.
    Html,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Options {
    pub limits: Limits,
    pub escape: Escape,
    pub strict: bool,
    pub tidy: bool,
}

pub(super) struct Definition {
    pub name: String,
    pub source: Source,
    pub block: Block,
    pub handler: Option<Handler>,
}

pub(super) struct Compiled {
    pub definitions: Vec<Definition>,
    pub names: Names,
    pub warnings: Vec<Diagnostic>,
}

/// Compiled templates. Cloning is cheap, and any number of threads may render at once.
#[derive(Clone)]
pub struct Program {
    compiled: Arc<Compiled>,
    entry: Option<usize>,
    options: Options,
}

impl Program {
    pub(super) fn new(compiled: Compiled) -> Self {
        Self { entry: compiled.names.template(ROOT), compiled: Arc::new(compiled), options: Options::default() }
    }

    /// The doubts that compiling raised.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// The same templates and options, starting at the template `name`. The root's name is empty.
    pub fn entry(&self, name: &str) -> Result<Self, Error> {
        let names = &self.compiled.names;
        let entry = if name.is_empty() { names.template(ROOT) } else { names.resolve(ROOT, name) };
        Ok(Self { entry: Some(entry.ok_or_else(|| unknown_name("<entry>", name, names))?), ..self.clone() })
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self
    }

    /// Makes it an error to print an absent value, or to apply a dynamic name that no template has.
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.options.strict = strict;
        self
    }

    /// Leaves empty lines without indentation, and drops lines that hold only insertions that wrote nothing.
    #[must_use]
    pub fn with_tidy(mut self, tidy: bool) -> Self {
        self.options.tidy = tidy;
        self
    }

    /// Escapes each text of the data, once.
    #[must_use]
    pub fn with_escape(mut self, escape: Escape) -> Self {
        self.options.escape = escape;
        self
    }

    /// Renders a copy of `data`, whose fields keep the order they are serialized in.
    ///
    /// For a `serde_json::Value`, [`render_json`](Self::render_json) saves the copy.
    pub fn render(&self, data: &(impl Serialize + ?Sized)) -> Result<String, Error> {
        Ok(self.render_data(&self.copy(data)?)?.text)
    }

    /// Renders `data` in place, without a copy.
    pub fn render_json(&self, data: &serde_json::Value) -> Result<String, Error> {
        Ok(self.run(data.into())?.text)
    }

    /// [`render`](Self::render) into `writer`, which gets nothing if rendering fails. Gives the run's warnings.
    pub fn render_to(
        &self,
        data: &(impl Serialize + ?Sized),
        writer: impl io::Write,
    ) -> Result<Vec<Diagnostic>, Error> {
        write(self.render_data(&self.copy(data)?)?, writer)
    }

    /// [`render_to`](Self::render_to), with `data` read in place.
    pub fn render_json_to(&self, data: &serde_json::Value, writer: impl io::Write) -> Result<Vec<Diagnostic>, Error> {
        write(self.run(data.into())?, writer)
    }

    pub(crate) fn render_data(&self, data: &Data) -> Result<Rendered, Error> {
        self.run(data.into())
    }

    fn copy(&self, data: &(impl Serialize + ?Sized)) -> Result<Data, Diagnostic> {
        serialized(data, self.options.limits.max_depth).map_err(|refusal| refusal.diagnostic(Span::at(0)))
    }

    fn run(&self, data: Value<'_>) -> Result<Rendered, Error> {
        let entry = self.entry.ok_or_else(|| unknown_name("<entry>", "", &self.compiled.names))?;
        eval::render(&self.compiled, self.options, entry, data)
    }
}

fn write(rendered: Rendered, mut writer: impl io::Write) -> Result<Vec<Diagnostic>, Error> {
    writer.write_all(rendered.text.as_bytes()).map_err(write_failed)?;
    Ok(rendered.warnings)
}

/// The error for a name that the host gave, in the role `origin`.
pub(super) fn unknown_name(origin: &str, name: &str, names: &Names) -> Diagnostic {
    let error = |message| Diagnostic::error("lust::unknown_template", message).in_source(&Source::new(origin, name));
    if name.is_empty() {
        return error("there is no root template".to_owned())
            .with_help("in a folder the root is `main.lust`; or name another template as the entry");
    }
    let error = error(format!("unknown template {}", quoted(name))).at(Span::new(0, name.len()), "");
    match nearest(name, names.visible(ROOT).iter().map(String::as_str)) {
        Some(near) => error.with_help(format!("did you mean {}?", quoted(near))),
        None => error,
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.compiled.definitions.iter().map(|definition| &definition.name).collect();
        f.debug_struct("Program").field("templates", &names).field("options", &self.options).finish_non_exhaustive()
    }
}

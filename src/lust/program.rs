//! Compiled templates, and the ways to render them.

use std::sync::Arc;
use std::{fmt, io};

use serde::Serialize;

use super::data::{Data, serialized};
use super::eval::{self, Tree, Value};
use super::model::Compiled;
use super::names::{Names, ROOT};
use super::options::{Escape, Limits, Options};
use super::rendering::Rendering;
use crate::eval::output_failed;
use crate::host::TreeData;
use crate::host::tables::TableId;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// Compiled templates. Cloning is cheap, and any number of threads may render at once.
///
/// Every `render…` method returns an [`Error`] if a [limit](Limits) is exceeded, a table is
/// printed, a function or a handler fails, or there is no template to start at. The methods that
/// take `impl Serialize` also fail if the data cannot be serialized.
/// [`with_strict`](Self::with_strict) adds further errors.
#[derive(Clone)]
pub struct Program {
    compiled: Arc<Compiled>,
    entry: Option<usize>,
    options: Options,
}

/// Data that [`Program::prepare`] has copied once, to be rendered many times. Any program can
/// render it, on any thread.
#[derive(Clone)]
pub struct Prepared(Data);

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared").finish_non_exhaustive()
    }
}

impl Program {
    pub(super) fn new(compiled: Compiled) -> Self {
        Self {
            entry: compiled.names.template(ROOT),
            compiled: Arc::new(compiled),
            options: Options::default(),
        }
    }

    /// The warnings from compiling the templates.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// Returns a program with the same templates and options that starts at the template `name`.
    /// The root's name is empty. It is an error if there is no such template.
    pub fn entry(&self, name: &str) -> Result<Self, Error> {
        let names = &self.compiled.names;
        let entry = if name.is_empty() {
            names.template(ROOT)
        } else {
            names.resolve(ROOT, name)
        };
        Ok(Self {
            entry: Some(entry.ok_or_else(|| unknown_name("<entry>", name, names))?),
            ..self.clone()
        })
    }

    /// Sets the limits on each rendering, in place of `Limits::default()`.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self
    }

    /// Makes it an error to print an absent value, or to apply a dynamic name that no template has.
    /// It also warns of loops over unsuitable values. This is off by default, and such insertions
    /// then write nothing.
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.options.strict = strict;
        self
    }

    /// Leaves empty lines without indentation, and drops lines that hold only insertions that wrote
    /// nothing. This is off by default.
    #[must_use]
    pub fn with_tidy(mut self, tidy: bool) -> Self {
        self.options.tidy = tidy;
        self
    }

    /// Sets how text from the data is escaped. The default is [`Escape::None`]. Text is never
    /// escaped twice, even if it passes through several templates.
    #[must_use]
    pub fn with_escape(mut self, escape: Escape) -> Self {
        self.options.escape = escape;
        self
    }

    /// Renders a copy of `data`, whose fields keep the order they are serialized in. Run-time
    /// warnings are discarded; [`render_to`](Self::render_to) returns them.
    ///
    /// For a `serde_json::Value`, [`render_json`](Self::render_json) saves the copy.
    pub fn render(&self, data: &(impl Serialize + ?Sized)) -> Result<String, Error> {
        Ok(self.render_data(&self.copy(data)?)?.text)
    }

    /// Like [`render`](Self::render), but reads `data` in place, without a copy.
    pub fn render_json(&self, data: &serde_json::Value) -> Result<String, Error> {
        Ok(self.run(data.into())?.text)
    }

    /// Like [`render`](Self::render), but writes the text to `writer` and returns the run-time
    /// warnings. Nothing is written if rendering fails, and an error of the writer is returned as
    /// an [`Error`].
    pub fn render_to(
        &self,
        data: &(impl Serialize + ?Sized),
        writer: impl io::Write,
    ) -> Result<Vec<Diagnostic>, Error> {
        write(self.render_data(&self.copy(data)?)?, writer)
    }

    /// [`render_to`](Self::render_to), with `data` read in place.
    pub fn render_json_to(
        &self,
        data: &serde_json::Value,
        writer: impl io::Write,
    ) -> Result<Vec<Diagnostic>, Error> {
        write(self.run(data.into())?, writer)
    }

    /// Like [`render`](Self::render), but also returns the run-time warnings and the files that the
    /// templates write with `@<{{…}} into path>`. Saving the files is left to the caller.
    ///
    /// In the methods that do not return a [`Rendering`], writing a file is an error.
    ///
    /// ```
    /// let program = parsling::lust::compile("@each{.}:{{@<{{$value}} into {{$<key>.txt}}>}}")?;
    /// let files = program.render_files(&serde_json::json!({"a": 1}))?.files;
    /// assert_eq!((&*files[0].path, &*files[0].text), ("a.txt", "1"));
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn render_files(&self, data: &(impl Serialize + ?Sized)) -> Result<Rendering, Error> {
        self.render_prepared(&self.prepare(data)?)
    }

    /// [`render_files`](Self::render_files), with `data` read in place.
    pub fn render_json_files(&self, data: &serde_json::Value) -> Result<Rendering, Error> {
        self.clone().with_files(true).run(data.into())
    }

    /// Copies `data` once, for any number of calls of [`render_prepared`](Self::render_prepared).
    /// The copy is more compact than a `serde_json::Value`, so a large tree renders faster from it.
    ///
    /// It is an error if `data` cannot be serialized, or nests deeper than [`Limits::max_depth`].
    ///
    /// ```
    /// let program = parsling::lust::Templates::new().root("$1").define("count", "$#.").compile()?;
    /// let data = program.prepare(&["a", "b"])?;
    /// assert_eq!(program.render_prepared(&data)?.text, "a");
    /// assert_eq!(program.entry("count")?.render_prepared(&data)?.text, "2");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn prepare(&self, data: &(impl Serialize + ?Sized)) -> Result<Prepared, Error> {
        Ok(Prepared(self.copy(data)?))
    }

    /// Reads a data file as the command does, for [`render_prepared`](Self::render_prepared). Fields keep their
    /// order, and a number prints as it is written. It is an error if the text is not valid, or nests too deeply.
    ///
    /// ```
    /// use parsling::lust::{self, Format};
    ///
    /// let program = lust::compile("$price")?;
    /// let data = program.read("price: 1.50", Format::Yaml)?;
    /// assert_eq!(program.render_prepared(&data)?.text, "1.50");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[cfg(feature = "data")]
    pub fn read(
        &self,
        source: impl Into<Source>,
        format: super::Format,
    ) -> Result<Prepared, Error> {
        Ok(Prepared(super::data::read(
            &source.into(),
            format,
            self.options.limits.max_depth,
        )?))
    }

    /// Like [`render_files`](Self::render_files), for data that [`prepare`](Self::prepare) has
    /// already copied.
    pub fn render_prepared(&self, data: &Prepared) -> Result<Rendering, Error> {
        self.clone().with_files(true).render_data(&data.0)
    }

    /// Like [`render_files`](Self::render_files), with a node of a grammar's tree as the data. The
    /// tree is read in place.
    ///
    /// A node is a table. Its children are the items, and its fields are `rule`, `variant`, `text`,
    /// `start`, `end` and its labels. A label that can occur more than once is a list.
    ///
    /// ```
    /// # #[cfg(feature = "grammar")] {
    /// let call = "Call ::= name:[a-z] '(' args:[0-9] (',' args:[0-9])* ')'";
    /// let call = parsling::grammar::compile(call, &Default::default())?;
    /// let program = parsling::lust::compile("($name.text@map{args}:{{ $text}})")?;
    /// assert_eq!(program.render_tree(&call.parse("f(1,2)")?.root())?.text, "(f 1 2)");
    /// # }
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn render_tree(&self, node: &impl TreeData) -> Result<Rendering, Error> {
        self.clone().with_files(true).render_node(node)
    }

    pub(crate) fn render_node(&self, node: &impl TreeData) -> Result<Rendering, Error> {
        self.run(Value::Tree(&Tree(&*node.tables()), TableId::default()))
    }

    /// Says whether the caller of [`render_data`](Self::render_data) takes the files.
    pub(crate) fn with_files(mut self, takes_files: bool) -> Self {
        self.options.takes_files = takes_files;
        self
    }

    pub(crate) fn render_data(&self, data: &Data) -> Result<Rendering, Error> {
        self.run(data.into())
    }

    fn copy(&self, data: &(impl Serialize + ?Sized)) -> Result<Data, Diagnostic> {
        serialized(data, self.options.limits.max_depth)
            .map_err(|refusal| refusal.diagnostic(Span::at(0)))
    }

    fn run(&self, data: Value<'_>) -> Result<Rendering, Error> {
        let entry = self
            .entry
            .ok_or_else(|| unknown_name("<entry>", "", &self.compiled.names))?;
        eval::render(&self.compiled, self.options, entry, data)
    }
}

fn write(rendered: Rendering, mut writer: impl io::Write) -> Result<Vec<Diagnostic>, Error> {
    writer
        .write_all(rendered.text.as_bytes())
        .map_err(output_failed)?;
    Ok(rendered.warnings)
}

/// The error for an unknown template name that the host gave. `origin`, such as `<entry>`, is shown
/// as the name of its source.
pub(super) fn unknown_name(origin: &str, name: &str, names: &Names) -> Diagnostic {
    let error = |message| {
        Diagnostic::error("lust::unknown_template", message).in_source(&Source::new(origin, name))
    };
    if name.is_empty() {
        return error("there is no root template".to_owned()).with_help(
            "in a folder the root is `main.lust`; or name another template as the entry",
        );
    }
    let error =
        error(format!("unknown template {}", quoted(name))).at(Span::new(0, name.len()), "");
    match nearest(name, names.visible(ROOT).iter().map(String::as_str)) {
        Some(near) => error.with_help(format!("did you mean {}?", quoted(near))),
        None => error,
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self
            .compiled
            .definitions
            .iter()
            .map(|definition| &definition.name)
            .collect();
        f.debug_struct("Program")
            .field("templates", &names)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

//! A set of templates, before it is compiled.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::check::check;
use super::data::serialized;
use super::folder;
use super::functions::Functions;
use super::model::{Compiled, Definition, Handler};
use super::names::Names;
use super::program::{Program, unknown_name};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span, host};

/// A builder for a set of named templates, with their functions and handlers. A later definition of
/// a name replaces the earlier one.
///
/// ```
/// use parsling::lust::Templates;
///
/// let child = Templates::new().root("child of @leaf").define("leaf", "$1");
/// let program = Templates::new().root("@child, @child.leaf").nest("child", child).compile()?;
/// assert_eq!(program.render(&["x"])?, "child of x, x");
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Templates {
    sources: BTreeMap<String, Source>,
    handlers: BTreeMap<String, Handler>,
    functions: Functions,
}

impl Templates {
    /// No templates yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the `.lust` files of a folder and its subfolders, except hidden ones. `main.lust` is
    /// the root, and `a/b.lust` or `a.b.lust` is the template `a.b`.
    ///
    /// One final line break is removed from each file but the root. It is an error if the folder or
    /// a file cannot be read, if two files define the same template, or if one is a link out of the
    /// project. That is the repository, else the folder of a `parsling.toml`, else `path` itself.
    pub fn from_folder(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let files = folder::templates_in(path).map_err(|error| folder::unreadable(path, &error))?;
        let read = |(name, path): (String, std::path::PathBuf)| Ok((name, folder::read(&path)?));
        Self::from_files(
            files
                .into_iter()
                .map(read)
                .collect::<Result<_, Diagnostic>>()?,
        )
    }

    /// The files of a folder, each with its template's name.
    pub(crate) fn from_files(files: Vec<(String, Source)>) -> Result<Self, Error> {
        let (mut templates, mut found) = (Self::new(), Vec::new());
        for (name, file) in files {
            let source = folder::template_text(&name, &file);
            if let Some(earlier) = templates.sources.insert(name.clone(), source) {
                found.push(folder::defined_twice(&name, &earlier, &file));
            }
        }
        Error::from_diagnostics(&found).map_or(Ok(templates), Err)
    }

    /// Sets the root: the template that is rendered, unless [`Program::entry`] names another.
    #[must_use]
    pub fn root(self, source: impl Into<Source>) -> Self {
        self.define("", source)
    }

    /// Defines the template `name`, such as `statement.if`.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, source: impl Into<Source>) -> Self {
        self.sources.insert(name.into(), source.into());
        self
    }

    /// Adds the templates of `inner` under the prefix `name`: its root becomes `name`, and its
    /// template `a` becomes `name.a`. Handlers move with their templates, and functions keep their
    /// names.
    #[must_use]
    pub fn nest(mut self, name: &str, inner: Self) -> Self {
        let within = |own: String| {
            if own.is_empty() || name.is_empty() {
                format!("{name}{own}")
            } else {
                format!("{name}.{own}")
            }
        };
        self.sources.extend(
            inner
                .sources
                .into_iter()
                .map(|(own, source)| (within(own), source)),
        );
        self.handlers.extend(
            inner
                .handlers
                .into_iter()
                .map(|(own, handler)| (within(own), handler)),
        );
        self.functions.hosted.extend(inner.functions.hosted);
        self
    }

    /// Adds a function, or replaces a built-in one. Its first argument is the value before the `:`,
    /// which counts towards its arity. If a template has the same name, `x:name` applies the
    /// template and `x:name(…)` calls the function.
    ///
    /// ```
    /// use parsling::{host::Function, lust::Templates};
    ///
    /// let times = Function::fallible("times", 2..=2, |texts| Ok(texts[0].repeat(texts[1].parse()?)));
    /// let program = Templates::new().root(r#"@<{{$1}}:times("3")>"#).function(times).compile()?;
    /// assert_eq!(program.render(&["ha"])?, "hahaha");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[must_use]
    pub fn function(mut self, function: host::Function) -> Self {
        self.functions.hosted.push(function);
        self
    }

    /// Sets a hook that runs each time the template `name` is applied. It receives the environment
    /// as JSON, and returns the environment that the template runs on. The root's name is empty,
    /// and [`compile`](Self::compile) fails if there is no such template.
    ///
    /// A table with both items and fields is passed as an object, with the items under the keys
    /// `"1"`, `"2"`, …. Fields are in the order that `serde_json` keeps, which by default is by
    /// name. An `Err` ends the rendering, with an error at the application.
    ///
    /// ```
    /// let templates = parsling::lust::Templates::new().root("@1:loud").define("loud", "$.!");
    /// let program = templates.handler("loud", |text| Ok(text.as_str().ok_or("no text")?.to_uppercase())).compile()?;
    /// assert_eq!(program.render(&["hey"])?, "HEY!");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[must_use]
    pub fn handler<T: Serialize>(
        mut self,
        name: impl Into<String>,
        handler: impl Fn(&serde_json::Value) -> Result<T, Box<dyn std::error::Error + Send + Sync>>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        let said = |error: &dyn Display| error.to_string();
        let handler = move |old: &serde_json::Value, max_depth| {
            serialized(&handler(old).map_err(|error| said(&error))?, max_depth)
                .map_err(|error| said(&error))
        };
        self.handlers.insert(name.into(), Arc::new(handler));
        self
    }

    /// Checks and compiles every template. If any has an error, the [`Error`] holds the diagnostics
    /// of all of them. Otherwise the warnings are in [`Program::warnings`].
    pub fn compile(&self) -> Result<Program, Error> {
        let mut names = Names::new(self.sources.keys().map(String::as_str));
        let (mut definitions, mut found) = (Vec::new(), Vec::new());
        for (name, source) in &self.sources {
            // Sources made from plain strings all have the same default name, so name them after
            // their templates for error messages.
            let is_nameless = !name.is_empty() && source.is_nameless();
            let source = if is_nameless {
                Source::new(format!("<{name}>"), source.text())
            } else {
                source.clone()
            };
            let scope = names.add(name);
            let (block, diagnostics) = check(source.text(), Some(&names), scope, &self.functions);
            found.extend(
                empty_part(name)
                    .into_iter()
                    .chain(diagnostics)
                    .map(|diagnostic| diagnostic.in_source(&source)),
            );
            definitions.push(Definition {
                name: name.clone(),
                source,
                block,
                handler: self.handlers.get(name).cloned(),
            });
        }
        let strays = self
            .handlers
            .keys()
            .filter(|name| !self.sources.contains_key(*name));
        found.extend(strays.map(|name| unknown_name("<handler>", name, &names)));
        match Error::from_diagnostics(&found) {
            Some(error) => Err(error),
            None => Ok(Program::new(Compiled {
                definitions,
                names,
                warnings: found,
            })),
        }
    }
}

fn empty_part(name: &str) -> Option<Diagnostic> {
    (!name.is_empty() && name.split('.').any(str::is_empty)).then(|| {
        Diagnostic::error(
            "lust::definition",
            format!("the name {} has an empty part", quoted(name)),
        )
        .at(Span::at(0), "")
        .with_help("a template's name has one dot between its parts, as in `statement.if`")
    })
}

impl fmt::Debug for Templates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Templates")
            .field("sources", &self.sources)
            .field("handlers", &self.handlers.keys())
            .field("functions", &self.functions.hosted)
            .finish()
    }
}

//! What the author of a language says about one form of import.

use std::path::PathBuf;

/// Declares one form of import of a [`Language`](crate::grammar::Language), which holds for all its name spaces.
/// It is the equivalent of a `[[language.modules]]` table in `parsling.toml`.
///
/// The first name of the place that it is created with is the whole statement. The other places are sought within that.
///
/// ```
/// use parsling::grammar::{self, Language, Modules, Names, Options};
/// use parsling::ide::{Document, Files, Language as _};
///
/// let grammar = r#"
///     File ::= (Use | 'def' new:NAME | 'run' old:NAME)*
///     Use  ::= 'use' path:TEXT
///     NAME ::= [a-z]+   TEXT ::= '"' [^"]* '"'   @pass ' '"#;
/// let language = Language::new(grammar::compile(grammar, &Options::default())?)
///     .with_names(Names::new("job").defines(["File.new"]).uses(["File.old"]))?
///     .with_modules(Modules::by_path("Use.path"))?;
///
/// let files = Files::new().with_text("/jobs/daily.job", "def backup");
/// let main = Document::new(r#"use "daily.job" run backup run mail"#).with_path("/jobs/main.job").with_files(files);
/// assert_eq!(language.analyse(&main).diagnostics()[0].message(), "undefined job `mail`");
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Modules {
    pub(super) places: Vec<(Piece, String)>,
    pub(super) is_by_name: bool,
    pub(super) binds: Binds,
    pub(super) is_always_public: bool,
    pub(super) roots: Vec<PathBuf>,
    pub(super) suffixes: Vec<String>,
    external: Vec<String>,
    pub(super) template: Option<String>,
}

/// What an import without chosen names and without an alias brings. See [`Modules::binds`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binds {
    /// All top-level names of the file.
    #[default]
    All,
    /// The first part of the module's name: `a` for `import a.b`.
    First,
    /// The last part of the module's name, or the file's name without its extension.
    Last,
}

/// A part of an import statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Piece {
    Source,
    Name,
    Alias,
    Public,
}

impl Modules {
    /// Imports that have a file's path at `place`, in quotes or without.
    pub fn by_path(place: impl Into<String>) -> Self {
        Self {
            places: vec![(Piece::Source, place.into())],
            is_by_name: false,
            binds: Binds::All,
            is_always_public: false,
            roots: Vec::new(),
            suffixes: Vec::new(),
            external: Vec::new(),
            template: None,
        }
    }

    /// Imports that have a module's name at `place`. Its [separators](crate::grammar::Language::with_separators) lead
    /// into folders. One in front means the importing file's folder, and each further one the folder above.
    pub fn by_name(place: impl Into<String>) -> Self {
        Self {
            is_by_name: true,
            ..Self::by_path(place)
        }
    }

    pub(crate) fn with_place(mut self, piece: Piece, place: impl Into<String>) -> Self {
        self.places.push((piece, place.into()));
        self
    }

    /// Sets the place of the names that an import chooses. If it has any, it brings only those.
    pub fn names(self, place: impl Into<String>) -> Self {
        self.with_place(Piece::Name, place)
    }

    /// Sets the place of another name for the chosen name before it, or else for the module.
    pub fn alias(self, place: impl Into<String>) -> Self {
        self.with_place(Piece::Alias, place)
    }

    /// Sets the place of a mark by which an import is passed on to the files that import this one.
    pub fn public_at(self, place: impl Into<String>) -> Self {
        self.with_place(Piece::Public, place)
    }

    /// Sets whether every import is passed on. It is off by default.
    pub fn public(self, is_always_public: bool) -> Self {
        Self {
            is_always_public,
            ..self
        }
    }

    /// Sets what an import brings that has neither chosen names nor an alias.
    pub fn binds(self, binds: Binds) -> Self {
        Self { binds, ..self }
    }

    /// Adds folders to look in, in order. A relative one counts from that of `parsling.toml`, or else of the
    /// document. Without any, a file is sought beside the importing one, and then in that folder. No file is read from
    /// outside the project.
    pub fn roots(mut self, folders: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.roots.extend(folders.into_iter().map(Into::into));
        self
    }

    /// Adds endings to try after the path, in order, such as `/mod.rs`. By default a path is taken as it is, and a
    /// module's name gets the extension of the importing file.
    pub fn suffixes(mut self, suffixes: impl IntoIterator<Item: Into<String>>) -> Self {
        self.suffixes.extend(suffixes.into_iter().map(Into::into));
        self
    }

    /// Adds paths or module names that get no warning if their file is not found. A `*` at the end stands for any rest.
    pub fn external(mut self, patterns: impl IntoIterator<Item: Into<String>>) -> Self {
        self.external.extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Sets the statement that the fix for an undefined name adds. In it, `{module}` stands for the path or the
    /// module's name, and `{name}` for a chosen name.
    pub fn write(self, template: impl Into<String>) -> Self {
        Self {
            template: Some(template.into()),
            ..self
        }
    }

    pub(super) fn is_external(&self, written: &str) -> bool {
        self.external
            .iter()
            .any(|pattern| match pattern.strip_suffix('*') {
                Some(start) => written.starts_with(start),
                None => written == pattern,
            })
    }
}

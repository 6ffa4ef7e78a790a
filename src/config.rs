//! Loads a `parsling.toml` as the command does. `docs/editors.md` describes the file.
//!
//! For a configuration that is a part of your program, see [`Language::with_config`].
//!
//! ```
//! use parsling::{config::Project, ide::Language as _};
//!
//! let project = Project::load("examples/languages/lua/parsling.toml")?;
//! let lua = project.language_of("examples/languages/lua/main.lua").unwrap();
//! assert_eq!(lua.diagnostics("n = table.getn(t)")[0].code(), "rules::getn");
//! # Ok::<(), parsling::Error>(())
//! ```

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::grammar::Language;
use crate::host::Host;
use crate::ide::Files;
use crate::text::paths::normalized;
use crate::{Error, Source, project};

/// A `parsling.toml`, with the grammars and the sample that it names.
pub struct Project(project::Project);

impl Project {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// Every mistake in it, and each file that it names and that cannot be used.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = normalized(path.as_ref());
        let project =
            project::Project::load(&path, path.parent().unwrap_or(&path), Files::new(), None);
        project.error().map_or(Ok(Self(project)), Err)
    }

    /// The first `[[language]]` whose `files` fit `path`, with its names, rules and style. The file need not exist.
    pub fn language_of(&self, path: impl AsRef<Path>) -> Option<Arc<Language>> {
        self.0.own_language(&normalized(path.as_ref()))
    }

    /// What `[host]` declares, to check formulas against. Its functions have no code, so each returns the text of its
    /// own call.
    pub fn host(&self) -> Host<String> {
        self.0.declarations.host()
    }
}

impl Language {
    /// Adds all that a `parsling.toml` says about names, modules, rules, colours, the outline and the style. It takes
    /// the `[[language]]` table that names the grammar's file, or else the first. The keys that choose files and load a
    /// grammar are not used, so nothing is read.
    ///
    /// # Errors
    ///
    /// Every mistake in that table.
    pub fn with_config(self, config: impl Into<Source>) -> Result<Self, Error> {
        project::configure(self, config.into())
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Project").field(&self.0.path).finish()
    }
}

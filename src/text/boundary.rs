//! Where a project ends. Somebody else may have written it, so its links and the paths in its files
//! must not make us show or change the user's other files.

use std::io;
use std::path::{Path, PathBuf};

use super::paths::normalized;

pub(crate) const CONFIG_FILE: &str = "parsling.toml";

const GRAMMAR_EXTENSIONS: [&str; 8] = [
    "ebnf", "abnf", "isoebnf", "bnf", "gbnf", "g4", "wirth", "rfc",
];

/// The top folder, with all links resolved.
pub(crate) struct Boundary(PathBuf);

impl Boundary {
    /// Only `folder` is inside.
    pub fn at(folder: &Path) -> Self {
        let folder = normalized(folder);
        Self(folder.canonicalize().unwrap_or(folder))
    }

    /// The repository that `folder` is in, else the folder of the nearest `parsling.toml`, else
    /// `folder` itself.
    pub fn around(folder: &Path) -> Self {
        let Self(folder) = Self::at(folder);
        let nearest = |mark: &str| folder.ancestors().find(|own| own.join(mark).exists());
        let top = nearest(".git").or_else(|| nearest(CONFIG_FILE));
        Self(top.unwrap_or(&folder).to_owned())
    }

    /// The boundary for the paths that are written in the file at `path`.
    pub fn around_file(path: &Path) -> Self {
        let path = normalized(path);
        Self::around(path.parent().unwrap_or(&path))
    }

    /// The file or folder that `path` leads to, if that exists and is outside. `.git` counts as
    /// outside, since it is not cloned, and may hold the user's credentials.
    pub fn escape(&self, path: &Path) -> Option<PathBuf> {
        let real = path.canonicalize().ok()?;
        let within = real.strip_prefix(&self.0);
        let is_inside = within.is_ok_and(|within| within.iter().all(|part| part != ".git"));
        (!is_inside).then_some(real)
    }

    /// A grammar may lie anywhere. Its errors quote it, so outside, its name must say that it is one.
    pub fn admit_grammar(&self, path: &Path) -> io::Result<()> {
        match self.escape(&normalized(path)) {
            Some(real) if !is_named_like_a_grammar(&real) => Err(io::Error::other(
                "a file outside the project must be named like a grammar, as with `.ebnf`",
            )),
            _ => Ok(()),
        }
    }
}

/// By its extension, or as an RFC is published: `rfc3986.txt`.
pub(crate) fn is_named_like_a_grammar(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    let name = name.to_string_lossy().to_ascii_lowercase();
    match name.rsplit_once('.') {
        Some((stem, "txt")) => {
            (stem.strip_prefix("rfc")).is_some_and(|rest| rest.parse::<u32>().is_ok())
        }
        Some((_, extension)) => GRAMMAR_EXTENSIONS.contains(&extension),
        None => false,
    }
}

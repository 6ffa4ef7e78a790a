//! What a rendering gives, and which paths its files may have.

use std::collections::HashMap;

use crate::Diagnostic;
use crate::text::fold::folded;
use crate::text::wording::quoted;

const MAX_FILES: usize = 10_000;
const MAX_PATH_BYTES: usize = 1024;
/// No common file system takes a longer name.
const MAX_NAME_BYTES: usize = 255;

/// The output of one run of a [`Program`](super::Program).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rendering {
    /// The main output, without the text that went into files.
    pub text: String,
    /// What `@<{{…}} into path>` wrote, in the order in which the files were finished.
    pub files: Vec<OutputFile>,
    /// The warnings that arose while rendering this data.
    pub warnings: Vec<Diagnostic>,
}

/// A file that a template has produced. The library never writes it to disk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputFile {
    /// A relative path with `/` as the separator. It has no `..`, so only a symbolic link could
    /// lead it out of the folder that it is joined to.
    pub path: String,
    /// Its content.
    pub text: String,
}

/// The files so far.
#[derive(Default)]
pub(super) struct Files {
    pub finished: Vec<OutputFile>,
    /// The paths in use, case-folded because many file systems ignore letter case.
    taken: HashMap<String, Taken>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Taken {
    File,
    Folder,
}

impl Files {
    /// Reserves `path` for a file, or says why it cannot be used.
    pub fn claim(&mut self, path: &str) -> Result<(), String> {
        if let Some(flaw) = flaw_of(path) {
            return Err(flaw.to_owned());
        }
        if self.finished.len() >= MAX_FILES {
            return Err(format!("a run writes at most {MAX_FILES} files"));
        }
        for (end, _) in path.match_indices('/') {
            let folder = &path[..end];
            if *self.taken.entry(folded(folder)).or_insert(Taken::Folder) == Taken::File {
                return Err(format!(
                    "{} is a file of this run, not a folder",
                    quoted(folder)
                ));
            }
        }
        match self.taken.insert(folded(path), Taken::File) {
            None => Ok(()),
            Some(Taken::Folder) => Err("it is a folder of this run".to_owned()),
            Some(Taken::File) => {
                Err("this run writes it already, perhaps in another letter case".to_owned())
            }
        }
    }
}

/// Why `path` is not allowed, if it is not. Apart from device names, the rules of the strictest
/// system apply everywhere, so that templates are portable.
fn flaw_of(path: &str) -> Option<&'static str> {
    let has_name = |test: fn(&str) -> bool| path.split('/').any(test);
    Some(
        if path.len() > MAX_PATH_BYTES || has_name(|name| name.len() > MAX_NAME_BYTES) {
            "a path has at most 1024 bytes, and each name in it 255"
        } else if path.starts_with('/') || has_name(|name| name == "..") {
            "it would lie outside the output folder"
        } else if has_name(str::is_empty) {
            "a name in it is empty"
        } else if path.contains(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c)) {
            r#"a name cannot hold a control character, or any of \ : * ? " < > |"#
        } else if has_name(|name| name.ends_with(['.', ' '])) {
            "a name cannot end in a dot or a space"
        } else if cfg!(windows) && has_name(is_device) {
            "it names a device"
        } else {
            return None;
        },
    )
}

/// Windows has these in every folder, with any extension.
fn is_device(name: &str) -> bool {
    let stem = name
        .split('.')
        .next()
        .unwrap_or(name)
        .trim_end()
        .to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|port| port.chars().count() == 1 && port.starts_with(char::is_numeric))
}

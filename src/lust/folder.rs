//! Templates as files: `main.lust` is the root, and `a/b.lust` or `a.b.lust` is `a.b`.

use std::fmt::Display;
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::lines::without_final_break;
use crate::text::paths;
use crate::text::wording::quoted;
use crate::{Diagnostic, Source, Span};

/// The name and the path of each template in `folder`, sorted by name. The root's name is empty.
///
/// Hidden files and folders are left out. Two files may give one name: see [`defined_twice`].
pub(crate) fn templates_in(folder: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let paths::Found { files, escapes } = paths::walk(folder, usize::MAX, paths::list)?;
    if let Some(link) = (escapes.iter()).find(|link| template_name(folder, link).is_some()) {
        let link = quoted(&link.display().to_string());
        return Err(io::Error::other(format!(
            "{link} is a link out of the project"
        )));
    }
    let mut found: Vec<_> = (files.into_iter())
        .filter_map(|path| Some((template_name(folder, &path)?, path)))
        .collect();
    found.sort();
    Ok(found)
}

/// The name of the template at `path`, if that is a `.lust` file within `folder`. It need not exist.
pub(crate) fn template_name(folder: &Path, path: &Path) -> Option<String> {
    path.extension()
        .filter(|extension| extension.eq_ignore_ascii_case("lust"))?;
    let within = path.strip_prefix(folder).ok()?.with_extension("");
    let parts = within.components().map(|component| match component {
        Component::Normal(part) => part.to_str().filter(|part| !part.starts_with('.')),
        _ => None,
    });
    let name = parts.collect::<Option<Vec<_>>>()?.join(".");
    Some(if name == "main" { String::new() } else { name })
}

/// A sub-template's file loses one final line break; the root's is exact.
pub(super) fn template_text(name: &str, file: &Source) -> Source {
    if name.is_empty() {
        file.clone()
    } else {
        Source::new(file.name(), without_final_break(file.text()))
    }
}

pub(crate) fn defined_twice(name: &str, first: &Source, second: &Source) -> Diagnostic {
    Diagnostic::error(
        "lust::definition",
        format!("two files define the template {}", quoted(name)),
    )
    .at(Span::at(0), "defined again here")
    .with_label_in(first, Span::at(0), "first defined here")
    .with_help("remove or rename one of them")
    .in_source(second)
}

/// Reads UTF-8, or UTF-16 when a BOM says so.
pub(super) fn read(path: &Path) -> Result<Source, Diagnostic> {
    // The parser refuses what is too long.
    let text = paths::read_start(path, MAX_SOURCE_BYTES, None)
        .map_err(|error| unreadable(path, &error))?;
    Ok(Source::new(path.display().to_string(), text))
}

pub(super) fn unreadable(path: &Path, cause: &dyn Display) -> Diagnostic {
    let name = path.display().to_string();
    Diagnostic::error("lust::definition", format!("cannot read `{name}`: {cause}"))
        .at(Span::at(0), "")
        .in_source(&Source::new(name, ""))
}

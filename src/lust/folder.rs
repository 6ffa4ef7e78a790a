//! Templates as files: `main.lust` is the root, and `a/b.lust` or `a.b.lust` is `a.b`.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::lines::without_final_break;
use crate::text::wording::quoted;
use crate::{Diagnostic, Source, Span};

/// The name and the path of each template in `folder`, sorted by name. The root's name is empty.
///
/// Hidden files and folders are left out. Two files may give one name: see [`defined_twice`].
pub(crate) fn templates_in(folder: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![folder.to_owned()], HashSet::new());
    while let Some(inner) = pending.pop() {
        // A link to a folder is followed once, so that a cycle ends.
        if inner.is_symlink() && !seen.insert(fs::canonicalize(&inner)?) {
            continue;
        }
        seen.insert(fs::canonicalize(&inner)?);
        for entry in fs::read_dir(&inner)? {
            let entry = entry?;
            match entry.path() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                path if path.is_dir() => pending.push(path),
                path => found.extend(template_name(folder, &path).map(|name| (name, path))),
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The name of the template at `path`, if that is a `.lust` file within `folder`. It need not exist.
pub(crate) fn template_name(folder: &Path, path: &Path) -> Option<String> {
    path.extension().filter(|extension| extension.eq_ignore_ascii_case("lust"))?;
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
    if name.is_empty() { file.clone() } else { Source::new(file.name(), without_final_break(file.text())) }
}

pub(crate) fn defined_twice(name: &str, first: &Source, second: &Source) -> Diagnostic {
    Diagnostic::error("lust::definition", format!("two files define the template {}", quoted(name)))
        .at(Span::at(0), "defined again here")
        .with_label_in(first, Span::at(0), "first defined here")
        .with_help("remove or rename one of them")
        .in_source(second)
}

/// Reads UTF-8, or UTF-16 when a BOM says so.
pub(super) fn read(path: &Path) -> Result<Source, Diagnostic> {
    let mut bytes = Vec::new();
    // A character of UTF-8 takes at most twice the bytes in UTF-16; the parser refuses what is too long.
    let limit = 2 * MAX_SOURCE_BYTES + 8;
    File::open(path)
        .and_then(|file| file.take(limit as u64).read_to_end(&mut bytes))
        .map_err(|error| unreadable(path, &error))?;
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| match rest.as_chunks() {
        (pairs, []) => char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok(),
        _ => None,
    };
    let text = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest).ok().map(str::to_owned),
    };
    let text = text.ok_or_else(|| unreadable(path, &"it is neither UTF-8 nor UTF-16 with a BOM"))?;
    Ok(Source::new(path.display().to_string(), text))
}

pub(super) fn unreadable(path: &Path, cause: &dyn Display) -> Diagnostic {
    let name = path.display().to_string();
    Diagnostic::error("lust::definition", format!("cannot read `{name}`: {cause}"))
        .at(Span::at(0), "")
        .in_source(&Source::new(name, ""))
}

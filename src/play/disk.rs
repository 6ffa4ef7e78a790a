//! The files of the command line. They are read once, before serving.

use std::path::{Path, PathBuf};

use super::Limits;
use super::languages::GrammarFiles;
use super::opening::{self, Content, Given, Opened, stem};
use super::texts::Texts;
use super::work::{Named, Tab, Work};
use crate::files::{self, FileError};
use crate::ide::Files;
use crate::lust::folder;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;

/// The settings that the command line gives to each grammar that it names.
pub(crate) struct GrammarFlags {
    pub start: Option<String>,
    pub skip: Option<String>,
    pub imports: Vec<PathBuf>,
}

pub(crate) fn open_files(
    paths: &[PathBuf],
    flags: &GrammarFlags,
    limits: Limits,
) -> Result<Vec<Opened>, FileError> {
    let mut given = Vec::new();
    for path in paths {
        let content = match path.is_dir() {
            true => Content::Sources(Tab::Lust, templates(path, limits)?),
            false => Content::of(path, read(path, limits)?, &beside(path)),
        };
        let path = path.clone();
        given.push(Given { path, content });
    }
    let mut opened = opening::arrange(given).map_err(FileError::Access)?;

    let mut imported = Vec::new();
    for path in &flags.imports {
        imported.extend(opening::with_imports(
            path,
            read(path, limits)?,
            &beside(path),
        ));
    }
    let works = opened.iter_mut().map(|opened| &mut opened.work);
    let mut grammars = works
        .filter(|work| work.language == Tab::Grammar)
        .peekable();
    if grammars.peek().is_none()
        && (flags.start.is_some() || flags.skip.is_some() || !imported.is_empty())
    {
        let message = "`--start`, `--skip` and `--import` are for a grammar, but none is named";
        return Err(FileError::Access(message.to_owned()));
    }
    for work in grammars {
        for file in &imported {
            if work.sources.iter().all(|own| own.name != file.name) {
                work.sources.push(file.clone());
            }
        }
        choose_rule(work, "start", flags.start.as_deref(), limits)?;
        choose_rule(work, "skip", flags.skip.as_deref(), limits)?;
    }
    Ok(opened)
}

/// The page drops a rule that the grammar lacks without a word, so a slip is refused here.
fn choose_rule(
    work: &mut Work,
    option: &str,
    rule: Option<&str>,
    limits: Limits,
) -> Result<(), FileError> {
    let Some(rule) = rule else { return Ok(()) };
    if let Some(grammar) = GrammarFiles::new(work, &Texts::new(work), limits)
        && !grammar.loaded.have_rule(rule)
    {
        let rules = grammar.loaded.iter().flat_map(|file| &file.syntax.rules);
        let near = nearest(rule, rules.map(|rule| rule.name.as_str()));
        return Err(FileError::Access(format!(
            "{} has no rule {} for `--{option}`{}",
            quoted(&work.sources[0].name),
            quoted(rule),
            near.map(|near| format!("; did you mean {}?", quoted(near)))
                .unwrap_or_default()
        )));
    }
    work.options.insert(option.to_owned(), rule.to_owned());
    Ok(())
}

fn read(path: &Path, limits: Limits) -> Result<String, FileError> {
    let most_bytes = limits.max_request;
    match files::read(path, most_bytes) {
        Err(FileError::Content(error)) if error.code() == "file::too_large" => {
            Err(FileError::Access(format!(
                "{} is larger than {most_bytes} bytes; `--max-request` raises the limit",
                quoted(&files::name_of(path))
            )))
        }
        read => read.map(|source| source.text().to_owned()),
    }
}

/// Reads the imports of the grammar at `path`.
fn beside(path: &Path) -> impl Fn(&Path) -> Option<String> {
    |import| {
        let source = Files::new()
            .read_grammar(&path.with_file_name(import), path)
            .ok()?;
        Some(source.text().to_owned())
    }
}

fn templates(path: &Path, limits: Limits) -> Result<Vec<Named>, FileError> {
    let found =
        folder::templates_in(path).map_err(|error| FileError::access("read", path, &error))?;
    if found.is_empty() {
        return Err(FileError::Access(format!(
            "the folder {} holds no `.lust` file",
            quoted(&files::name_of(path))
        )));
    }
    let mut sources = Vec::new();
    if !found[0].0.is_empty() {
        sources.push(Named::new("main", ""));
    }
    for (name, path) in found {
        let name = if name.is_empty() { stem(&path) } else { name };
        sources.push(Named::new(name, read(&path, limits)?));
    }
    Ok(sources)
}

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::{Console, Format, Outcome, Stop};
use super::source::assignment;
use crate::files::{self, FileError, MAX_INPUT_BYTES};
use crate::ide::{Document, Files, Language};
use crate::project::{BuiltIn, CONFIG_FILE, Choice, Projects};
use crate::text::paths::normalized;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Source, apply_fixes};

const EXAMPLES: &str = "Examples:
  parsling check .
  parsling check --fix greeting.lttl --var name=Ada
  parsling check --format short --lang lex - < pattern.txt";

/// One fix can uncover another, so `--fix` repeats, up to this many times.
const MOST_FIX_ROUNDS: usize = 10;

/// Check source files and folders, and apply safe fixes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Files, and folders to search; hidden and git-ignored files in a folder are left out
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The language of the files named, and the only one to check in folders [default: by parsling.toml, else by extension]
    #[arg(long, value_enum, value_name = "LANGUAGE")]
    lang: Option<BuiltIn>,
    /// Apply the fixes that are marked safe
    #[arg(long)]
    fix: bool,
    /// Declare a variable; then other names are errors
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = assignment)]
    variables: Vec<(String, String)>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.fix && arguments.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Stop::Usage(
            "`--fix` needs a file to write to, not standard input".to_owned(),
        ));
    }
    console.report_on_stdout();
    let mut checker = Checker {
        finder: Finder::default(),
        console,
        fix: arguments.fix,
        seen: HashSet::new(),
        files: 0,
        errors: 0,
        warnings: 0,
        fixes: 0,
    };
    checker.finder.variables = arguments.variables;
    for path in &arguments.paths {
        let checked = if path.is_dir() {
            checker.folder(path, arguments.lang)
        } else {
            checker.file(path, arguments.lang, None)
        };
        checked.unwrap_or_else(|stop| checker.console.stopped(stop));
    }
    if checker.console.format == Format::Human
        && checker.files > 0
        && checker.errors + checker.warnings + checker.fixes > 0
    {
        let Checker {
            files,
            errors,
            warnings,
            fixes,
            ..
        } = checker;
        let fixed = if fixes > 0 {
            format!(", {fixes} fixed")
        } else {
            String::new()
        };
        console.note(&format!(
            "checked {}: {}, {}{fixed}",
            counted(files, "file"),
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
    }
    Ok(())
}

/// Finds the language of files, and loads each project once.
#[derive(Default)]
pub(super) struct Finder {
    projects: Projects,
    files: Files,
    variables: Vec<(String, String)>,
}

impl Finder {
    /// `folder` is the one that was searched for the file, if any.
    pub fn language(
        &self,
        path: &Path,
        language: Option<BuiltIn>,
        folder: Option<&Path>,
    ) -> Outcome<Arc<dyn Language>> {
        let choice = Choice {
            language,
            folder,
            variables: &self.variables,
        };
        self.projects
            .language_of(&normalized(path), &self.files, choice)
            .ok_or_else(|| match path.metadata() {
                Err(error) if !files::is_stdin(path) => {
                    FileError::access("read", path, &error).into()
                }
                _ => Stop::Usage(format!(
                    "cannot tell the language of {}: name it with `--lang`, or in {CONFIG_FILE}",
                    quoted(&files::name_of(path))
                )),
            })
    }

    /// Reads a file in the encoding of its language. Only the built-in languages have safe fixes, so
    /// `--fix` never has to write an encoding that `parsling.toml` names.
    pub fn read(&self, path: &Path, language: Option<BuiltIn>) -> Outcome<Source> {
        let declared = match language {
            Some(_) => files::Declared::Source,
            None => self.projects.encoding_of(&normalized(path), &self.files),
        };
        Ok(files::read_as(path, MAX_INPUT_BYTES, declared)?)
    }

    /// The text of the file at `path`, among the other files.
    pub fn document(&self, path: &Path, source: &Source) -> Document {
        let document = Document::new(source).with_files(self.files.clone());
        if files::is_stdin(path) {
            document
        } else {
            document.with_path(path)
        }
    }
}

struct Checker<'a> {
    finder: Finder,
    console: &'a mut Console,
    fix: bool,
    seen: HashSet<PathBuf>,
    files: usize,
    errors: usize,
    warnings: usize,
    fixes: usize,
}

impl Checker<'_> {
    fn folder(&mut self, folder: &Path, only: Option<BuiltIn>) -> Outcome {
        let mut has_sources = false;
        for entry in ignore::WalkBuilder::new(folder)
            .sort_by_file_path(Ord::cmp)
            .build()
        {
            let path = match &entry {
                Ok(entry) if entry.path().is_file() => {
                    entry.path().strip_prefix(".").unwrap_or(entry.path())
                }
                Ok(_) => continue,
                Err(error) => {
                    self.console.stopped(Stop::Usage(error.to_string()));
                    continue;
                }
            };
            let is_wanted = match only {
                Some(only) => BuiltIn::of_path(path).is_some_and(|own| own.name == only.name),
                None => {
                    path.ends_with(CONFIG_FILE)
                        || self
                            .finder
                            .projects
                            .knows(&normalized(path), &self.finder.files)
                }
            };
            if is_wanted {
                has_sources = true;
                self.file(path, None, Some(&normalized(folder)))
                    .unwrap_or_else(|stop| self.console.stopped(stop));
            }
        }
        if !has_sources {
            self.console.note(&format!(
                "there is nothing to check in {}",
                quoted(&files::name_of(folder))
            ));
        }
        Ok(())
    }

    fn file(&mut self, path: &Path, lang: Option<BuiltIn>, named: Option<&Path>) -> Outcome {
        let absolute = normalized(path);
        let is_configuration = path.ends_with(CONFIG_FILE) && path.is_file();
        if let Some(project) = self
            .finder
            .projects
            .project_of(&absolute, &self.finder.files)
            && self.seen.insert(project.path.clone())
        {
            self.report(&project.diagnostics);
        }
        if is_configuration || !self.seen.insert(absolute) {
            return Ok(());
        }
        let language = self.finder.language(path, lang, named)?;
        let mut source = self.finder.read(path, lang)?;
        let diagnostics = |source: &Source| {
            let document = self.finder.document(path, source);
            language.analyse(&document).diagnostics()
        };
        let mut found = diagnostics(&source);
        let mut fixes = 0;
        for _ in (0..MOST_FIX_ROUNDS).filter(|_| self.fix) {
            let (fixed, count @ 1..) = apply_fixes(source.text(), &found) else {
                break;
            };
            source = Source::new(source.name(), fixed);
            found = diagnostics(&source);
            fixes += count;
        }
        if fixes > 0 {
            files::replace(path, source.text())?;
            self.fixes += fixes;
        }
        let found: Vec<_> = found
            .into_iter()
            .map(|one| one.in_source(&source))
            .collect();
        self.report(&found);
        Ok(())
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        let errors = diagnostics.iter().filter(|found| found.is_error()).count();
        self.files += 1;
        self.errors += errors;
        self.warnings += diagnostics.len() - errors;
        self.console.report_all(diagnostics);
    }
}

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::{Console, Format, Outcome, Stop};
use super::source::assignment;
use crate::diagnostic::MAX_SHOWN;
use crate::files::{self, FileError, MAX_INPUT_BYTES};
use crate::ide::{Document, Files, Language};
use crate::parallel;
use crate::project::{BuiltIn, Choice, Projects, Search};
use crate::text::boundary::CONFIG_FILE;
use crate::text::paths::normalized;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Source, Span, apply_fixes};

const EXAMPLES: &str = "Examples:
  parsling check .
  parsling check --fix greeting.lttl --var name=Ada
  parsling check --format short --lang lex - < pattern.txt";

/// One fix can uncover another, so `--fix` repeats, up to this many times.
const MAX_FIX_ROUNDS: usize = 10;

/// Check source files and folders, and apply safe fixes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Files, and folders to search; hidden and git-ignored files in a folder are left out
    #[arg(value_name = "PATH", default_value = ".")]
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
        finder: Finder {
            variables: arguments.variables,
            ..Finder::default()
        },
        console,

        reported: HashSet::new(),
        counts: Counts::default(),
    };
    let mut targets = Vec::new();
    for path in &arguments.paths {
        if path.is_dir() {
            targets.extend(checker.targets_in(path, arguments.lang));
        } else {
            targets.push(Target {
                path: path.clone(),
                language: arguments.lang,
                folder: None,
            });
        }
    }
    // All is fixed before anything is reported, since a file also reports the errors of its imports.
    if arguments.fix {
        for target in targets.iter().filter(|target| target.path.is_file()) {
            let fixed = checker.fix(target);
            fixed.unwrap_or_else(|stop| checker.console.stopped(stop));
        }
        checker.finder.files = Files::new();
    }
    checker.check(targets);
    checker.summarize();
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

impl Finder {
    fn open(&self, target: &Target) -> Outcome<(Arc<dyn Language>, Source)> {
        let folder = target.folder.as_deref();
        let language = self.language(&target.path, target.language, folder)?;
        Ok((language, self.read(&target.path, target.language)?))
    }
    fn diagnostics(
        &self,
        language: &dyn Language,
        path: &Path,
        source: &Source,
    ) -> Vec<Diagnostic> {
        let document = self.document(path, source);
        let found = language.analyse(&document).diagnostics();
        found.into_iter().map(|one| one.in_source(source)).collect()
    }

    /// The diagnostics of a file, each with all its fixes.
    fn check(&self, target: &Target) -> Outcome<Vec<Diagnostic>> {
        let (language, source) = self.open(target)?;
        let document = self.document(&target.path, &source);
        let analysis = language.analyse(&document);
        let complete = |(place, mut found): (usize, Diagnostic)| {
            let further = if place < MAX_SHOWN {
                analysis.further_fixes(&found)
            } else {
                Vec::new()
            };
            if !further.is_empty() {
                let own = found.fixes().to_vec();
                found.clear_fixes();
                found = found.with_fixes(further).with_fixes(own);
            }
            found.in_source(&source)
        };
        Ok(analysis
            .diagnostics()
            .into_iter()
            .enumerate()
            .map(complete)
            .collect())
    }
}

/// A file to check.
struct Target {
    path: PathBuf,
    language: Option<BuiltIn>,
    /// The folder that was searched for it.
    folder: Option<PathBuf>,
}

#[derive(Default)]
struct Counts {
    files: usize,
    errors: usize,
    warnings: usize,
    fixes: usize,
}

struct Checker<'a> {
    finder: Finder,
    console: &'a mut Console,

    /// The file, place and message of each diagnostic, since several files may import the same one.
    reported: HashSet<(PathBuf, Span, String)>,
    counts: Counts,
}

impl Checker<'_> {
    fn targets_in(&mut self, folder: &Path, only: Option<BuiltIn>) -> Vec<Target> {
        let Finder {
            projects, files, ..
        } = &self.finder;
        let top = normalized(folder);
        let search = Search::of(&top, files);
        let as_typed = |path: &Path| {
            let path = folder.join(path.strip_prefix(&top).unwrap_or(path));
            path.strip_prefix(".").unwrap_or(&path).to_owned()
        };
        let is_wanted = |path: &&PathBuf| match only {
            Some(only) => BuiltIn::of_path(path).is_some_and(|own| own.name == only.name),
            None => path.ends_with(CONFIG_FILE) || projects.knows(path, files),
        };
        for (path, error) in &search.unreadable {
            let error = FileError::access("read", &as_typed(path), error);
            self.console.stopped(error.into());
        }
        for link in search.escapes.iter().filter(is_wanted) {
            let link = quoted(&files::name_of(&as_typed(link)));
            self.console.note(&format!(
                "{link} is left out, because it is a link out of the folder"
            ));
        }
        let target = |path: &PathBuf| Target {
            path: as_typed(path),
            language: None,
            folder: Some(top.clone()),
        };
        let targets: Vec<_> = search.files.iter().filter(is_wanted).map(target).collect();
        if targets.is_empty() {
            let folder = quoted(&files::name_of(folder));
            self.console
                .note(&format!("there is nothing to check in {folder}"));
        }
        targets
    }

    /// A file that cannot be read is left for [`Self::check`] to report.
    fn fix(&mut self, target: &Target) -> Outcome {
        let Ok((language, mut source)) = self.finder.open(target) else {
            return Ok(());
        };
        let mut fixes = 0;
        for _ in 0..MAX_FIX_ROUNDS {
            let found = self.finder.diagnostics(&*language, &target.path, &source);
            let (fixed, count @ 1..) = apply_fixes(source.text(), &found) else {
                break;
            };
            source = Source::new(source.name(), fixed);
            fixes += count;
        }
        if fixes > 0 {
            files::replace(&target.path, source.text())?;
            self.counts.fixes += fixes;
        }
        Ok(())
    }

    /// Checks on every core, and reports in the order of the files.
    fn check(&mut self, mut targets: Vec<Target>) {
        let finder = std::mem::take(&mut self.finder);
        let mut seen = HashSet::new();
        targets.retain(|target| seen.insert(normalized(&target.path)));
        let work = |target: &Target| {
            let is_configuration = target.path.ends_with(CONFIG_FILE) && target.path.is_file();
            let project = finder
                .projects
                .project_of(&normalized(&target.path), &finder.files);
            (project, (!is_configuration).then(|| finder.check(target)))
        };
        let mut projects = HashSet::new();
        parallel::in_order(&targets, work, |_, (project, checked)| {
            if let Some(project) = project.filter(|project| projects.insert(project.path.clone())) {
                self.report(project.diagnostics.clone());
            }
            match checked {
                Some(Ok(diagnostics)) => self.report(diagnostics),
                Some(Err(stop)) => self.console.stopped(stop),
                None => {}
            }
        });
        // Freeing the names of thousands of files takes long, and the process is about to end.
        std::mem::forget(finder);
    }

    fn report(&mut self, mut diagnostics: Vec<Diagnostic>) {
        let key = |found: &Diagnostic| {
            let file = normalized(Path::new(found.source().map_or("", Source::name)));
            (file, found.span(), found.message().to_owned())
        };
        diagnostics.retain(|found| !self.reported.contains(&key(found)));
        self.reported.extend(diagnostics.iter().map(key));
        let errors = diagnostics.iter().filter(|found| found.is_error()).count();
        self.counts.files += 1;
        self.counts.errors += errors;
        self.counts.warnings += diagnostics.len() - errors;
        self.console.report_all(&diagnostics);
    }

    fn summarize(&self) {
        let counts = &self.counts;
        if self.console.format != Format::Human
            || counts.errors + counts.warnings + counts.fixes == 0
        {
            return;
        }
        let fixed = match counts.fixes {
            0 => String::new(),
            fixes => format!(", {fixes} fixed"),
        };
        self.console.note(&format!(
            "checked {}: {}, {}{fixed}",
            counted(counts.files, "file"),
            counted(counts.errors, "error"),
            counted(counts.warnings, "warning")
        ));
    }
}

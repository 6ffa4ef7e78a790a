//! `parsling check`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::console::{Console, Format, Outcome, Stop};
use super::progress::Progress;
use super::selection::{Finder, Target, Wanted};
use super::source::assignment;
use crate::diagnostic::MAX_SHOWN;
use crate::ide::Files;
use crate::project::BuiltIn;
use crate::text::paths::normalized;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Source, Span, apply_fixes, files, parallel};

pub(super) const EXAMPLES: &str = "Examples:
  parsling check .
  parsling check --fix greeting.lttl --var name=Ada
  parsling check queries --grammar SQLiteParser.g4 --ext sql
  parsling check --format short --lang lex - < pattern.txt";

/// One fix can uncover another, so `--fix` repeats, up to this many times.
const MAX_FIX_ROUNDS: usize = 10;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search; hidden and git-ignored files in a folder are left out
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Apply the fixes that are marked safe
    #[arg(long)]
    fix: bool,
}

/// The flags for Parsling's own languages.
#[derive(clap::Args)]
pub(super) struct BuiltInFlags {
    /// The language of the files named, and the only one to check in folders [default: by parsling.toml, else by extension]
    #[arg(long, value_enum, value_name = "LANGUAGE", conflicts_with = "grammar")]
    pub lang: Option<BuiltIn>,
    /// Declare a variable; then other names are errors
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = assignment)]
    pub variables: Vec<(String, String)>,
}

pub(super) fn run(
    arguments: &Arguments,
    built_in: Option<BuiltIn>,
    mut finder: Finder,
    console: &mut Console,
) -> Outcome {
    if arguments.fix && arguments.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Stop::Usage(
            "`--fix` needs a file to write to, not standard input".to_owned(),
        ));
    }
    console.report_on_stdout();
    let targets = finder.targets(
        &arguments.paths,
        built_in.map_or(Wanted::All, Wanted::BuiltIn),
        "check",
        console,
    );
    let mut checker = Checker {
        console,
        reported: HashSet::new(),
        counts: Counts::default(),
    };
    // All is fixed before anything is reported, since a file also reports the errors of its imports.
    if arguments.fix {
        parallel::in_order(
            &targets,
            |target| fix(&finder, target),
            |_, fixed| match fixed {
                Ok(fixes) => checker.counts.fixes += fixes,
                Err(stop) => checker.console.stopped(stop),
            },
        );
        finder.files = Files::new();
    }
    checker.check(&finder, &targets);
    checker.summarize();
    // Freeing the names of thousands of files takes long, and the process is about to end.
    std::mem::forget(finder);
    Ok(())
}

/// Returns the number of fixes. A file that cannot be read is left for the check to report.
fn fix(finder: &Finder, target: &Target) -> Outcome<usize> {
    let open = || finder.language(target).ok().zip(finder.read(target).ok());
    let Some((language, mut source)) = target.path.is_file().then(open).flatten() else {
        return Ok(0);
    };
    let mut fixes = 0;
    for round in 1..=MAX_FIX_ROUNDS {
        let found = language
            .analyse(&finder.document(&target.path, &source))
            .diagnostics();
        let (fixed, count @ 1..) = apply_fixes(source.text(), &found) else {
            break;
        };
        let has_safe_fix = |found: &&Diagnostic| {
            found.code().starts_with("rules::") && found.fixes().iter().any(|fix| fix.safe)
        };
        if let Some(endless) = found
            .iter()
            .find(has_safe_fix)
            .filter(|_| round == MAX_FIX_ROUNDS)
        {
            return Err(Stop::Usage(format!(
                "{} is left as it is: the fix of {} keeps making new matches",
                quoted(source.name()),
                quoted(endless.code())
            )));
        }
        source = Source::new(source.name(), fixed);
        fixes += count;
    }
    if fixes > 0 {
        finder.write(target, source.text())?;
    }
    Ok(fixes)
}

/// The diagnostics of a file, each with all its fixes.
fn diagnostics(finder: &Finder, target: &Target) -> Outcome<Vec<Diagnostic>> {
    let language = finder.language(target)?;
    let source = finder.read(target)?;
    let document = finder.document(&target.path, &source);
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

#[derive(Default)]
struct Counts {
    files: usize,
    errors: usize,
    warnings: usize,
    fixes: usize,
}

struct Checker<'a> {
    console: &'a mut Console,
    /// The file, place and message of each diagnostic, since several files may import the same one.
    reported: HashSet<(PathBuf, Span, String)>,
    counts: Counts,
}

impl Checker<'_> {
    /// Checks on every core, and reports in the order of the files.
    fn check(&mut self, finder: &Finder, targets: &[Target]) {
        let work = |target: &Target| {
            let project = finder.project(&target.path);
            // A project that does not load is reported itself, and may have been meant to name the file's language.
            let lacks_language = project
                .as_ref()
                .is_some_and(|project| project.error().is_some())
                && finder.language(target).is_err();
            let is_checked = !finder.is_configuration(&target.path) && !lacks_language;
            (project, is_checked.then(|| diagnostics(finder, target)))
        };
        let progress = Progress::of_files(targets.len());
        let mut projects = HashSet::new();
        parallel::in_order(targets, work, |_, (project, checked)| {
            progress.advance();
            if let Some(project) = project.filter(|project| projects.insert(project.path.clone())) {
                progress.aside(|| self.report(project.diagnostics.clone()));
            }
            match checked {
                Some(Ok(diagnostics)) if diagnostics.is_empty() => self.counts.files += 1,
                Some(Ok(diagnostics)) => progress.aside(|| self.report(diagnostics)),
                Some(Err(stop)) => progress.aside(|| self.console.stopped(stop)),
                None => {}
            }
        });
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

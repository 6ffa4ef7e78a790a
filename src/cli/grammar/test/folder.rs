//! Folders of inputs, each with a file beside it that holds what is expected.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use similar::TextDiff;

use super::Suite;
use super::expectation::Expectation;
use crate::cli::console::{Console, Format, Outcome, Stop};
use crate::cli::grammar::input_file::Input;
use crate::files::{self, FileError, MAX_INPUT_BYTES, Written};
use crate::text::boundary::Boundary;
use crate::text::wording::{quoted, visible};
use crate::{Diagnostic, Source, Span};

/// It is added to the input's whole name. Other tools write `.tree` and `.expected`, and such files
/// must not be taken for ours.
const EXTENSION: &str = "parse-tree";
/// After this time the search for the shortest diff ends, and a longer one is shown.
const DIFF_TIME: Duration = Duration::from_secs(1);

#[derive(Serialize)]
pub(super) struct Difference {
    file: String,
    diff: String,
}

/// An expectation that `--update` has written.
#[derive(Serialize)]
pub(super) struct Update {
    pub file: String,
    pub has_errors: bool,
}

enum Verdict {
    Passed,
    Failed,
    Outdated(Expectation),
}

impl Suite<'_> {
    pub(super) fn run_folder(&mut self, folder: &Path, console: &mut Console) -> Outcome {
        let (expectations, mut inputs): (BTreeSet<_>, BTreeSet<_>) = files_within(folder)?
            .into_iter()
            .partition(|path| path.extension().is_some_and(|own| own == EXTENSION));
        inputs.retain(|path| !self.is_grammar_file(path) && !files::receives_stdout(path));
        for orphan in expectations
            .iter()
            .filter(|path| !inputs.contains(&path.with_extension("")))
        {
            let message = format!(
                "there is no input {}",
                quoted(&files::name_of(&orphan.with_extension("")))
            );
            let warning = Diagnostic::warning("grammar::orphaned_expectation", message)
                .with_help("restore the input, or delete this file");
            console.report(&about_file(warning, orphan));
        }
        if inputs.is_empty() {
            let error = Diagnostic::error("grammar::invalid_case", "the folder has no input")
                .with_help("put a file in it for each text to test, and run this with `--update`");
            console.report(&about_file(error, folder));
        }
        let mut outdated = Vec::new();
        for input in &inputs {
            match self.try_input(input, console) {
                Ok(Verdict::Passed) => self.passed += 1,
                Ok(Verdict::Failed) => self.failed += 1,
                Ok(Verdict::Outdated(expectation)) => {
                    outdated.push((expectation_path(input), expectation))
                }
                Err(stop) => {
                    self.failed += 1;
                    console.stopped(stop);
                }
            }
        }
        self.update(folder, &outdated)
    }

    fn is_grammar_file(&self, path: &Path) -> bool {
        let mut own = self
            .grammar
            .imported_files()
            .chain([&*self.arguments.grammar.grammar]);
        own.any(|own| files::is_same_file(own, path))
    }

    fn try_input(&mut self, path: &Path, console: &mut Console) -> Outcome<Verdict> {
        let input = Input::read(
            path,
            self.arguments.grammar.octets,
            self.arguments.encoding.declared(),
        )?;
        let actual = Expectation::of(self.grammar, &input.source, input.subject())?;
        if !actual.has_errors {
            self.coverage.add(input.subject())?;
        }
        let expected_path = expectation_path(path);
        let expected = read_expectation(&expected_path)?;
        match expected {
            Some(expected) if expected == actual.text => Ok(Verdict::Passed),
            _ if self.arguments.update => Ok(Verdict::Outdated(actual)),
            Some(expected) => {
                self.show_difference(path, &input.source, &expected, &actual.text, console);
                Ok(Verdict::Failed)
            }
            None => {
                let name = quoted(&files::name_of(&expected_path));
                let error = Diagnostic::error(
                    "grammar::failed_case",
                    "nothing says what is expected of this input",
                )
                .with_help(format!("run this with `--update`, and review {name}"));
                Err(error.at(Span::at(0), "").in_source(&input.source).into())
            }
        }
    }

    fn show_difference(
        &mut self,
        path: &Path,
        input: &Source,
        expected: &str,
        actual: &str,
        console: &mut Console,
    ) {
        let help = if self.is_due_to_crlf(input, expected) {
            "it would with LF line ends: let the grammar take CRLF, or keep Git from converting these files"
        } else {
            "if the change is right, run this with `--update`"
        };
        let error = Diagnostic::error(
            "grammar::failed_case",
            "this input does not parse as expected",
        );
        console.report(&error.at(Span::at(0), "").with_help(help).in_source(input));

        let file = files::name_of(path);
        let diff = TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(expected, actual)
            .unified_diff()
            .header(&files::name_of(&expectation_path(path)), &file)
            .to_string();
        if console.format == Format::Json {
            self.differences.push(Difference { file, diff });
        } else {
            let lines: Vec<_> = diff.lines().map(visible).collect();
            console.check_written(writeln!(io::stdout(), "{}\n", lines.join("\n")));
        }
    }

    fn is_due_to_crlf(&self, input: &Source, expected: &str) -> bool {
        input.text().contains("\r\n") && {
            let plain = Source::new(input.name(), input.text().replace("\r\n", "\n"));
            Expectation::of(self.grammar, &plain, (&plain).into())
                .is_ok_and(|own| own.text == expected)
        }
    }

    /// Writes all of the expectations, or none.
    fn update(&mut self, folder: &Path, outdated: &[(PathBuf, Expectation)]) -> Outcome {
        let mut texts = Vec::new();
        for (path, expectation) in outdated {
            let within = path.strip_prefix(folder).ok().and_then(Path::to_str);
            let unnamable =
                || FileError::access("write", path, &io::Error::other("its name is not UTF-8"));
            texts.push((within.ok_or_else(unnamable)?, expectation.text.as_str()));
        }
        Written::into_folder(folder, texts)?.keep();
        self.passed += outdated.len();
        self.updated
            .extend(outdated.iter().map(|(path, expectation)| Update {
                file: files::name_of(path),
                has_errors: expectation.has_errors,
            }));
        Ok(())
    }
}

/// The files at any depth, except hidden ones. Those that Git ignores count, since a pattern such as
/// `*.log` would otherwise turn tests off unnoticed.
fn files_within(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let boundary = Boundary::at(folder);
    let mut found = Vec::new();
    for entry in ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .hidden(true)
        .build()
    {
        let entry =
            entry.map_err(|error| Stop::Usage(format!("cannot read the tests: {error}")))?;
        if !entry.path().is_file() {
            continue;
        }
        // Its text would be copied into an expectation, or shown in a diff.
        if entry.path_is_symlink() && boundary.escape(entry.path()).is_some() {
            let cause = io::Error::other("it is a link that leads out of the folder");
            return Err(FileError::access("read", entry.path(), &cause).into());
        }
        found.push(entry.into_path());
    }
    Ok(found)
}

fn expectation_path(input: &Path) -> PathBuf {
    input.with_added_extension(EXTENSION)
}

/// Its text, whatever line ends Git or an editor has given it.
fn read_expectation(path: &Path) -> Outcome<Option<String>> {
    if !path.is_file() {
        return Ok(None);
    }
    let source = files::read(path, MAX_INPUT_BYTES)?;
    Ok(Some(source.text().trim_end().replace("\r\n", "\n") + "\n"))
}

fn about_file(diagnostic: Diagnostic, path: &Path) -> Diagnostic {
    diagnostic
        .at(Span::at(0), "")
        .in_source(&Source::new(files::name_of(path), ""))
}

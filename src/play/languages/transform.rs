//! LTTL and brace calls: one result for the variables, or one for each record.

use std::collections::HashSet;
use std::path::Path;

use super::grammar::read_input;
use super::{Job, NO_INPUT, Run, variables};
use crate::files::FileError;
use crate::grammar::Grammar;
use crate::host::{Limits, Value};
use crate::play::answer::{Output, Row, Table, Tree};
use crate::play::texts::INPUT_NAME;
use crate::play::work::{Tab, Work, listed};
use crate::project::Declarations;
use crate::records::{Format, Options, Parsing, Records, Stream, parsed_sample, sample};
use crate::text::fold::folded;
use crate::text::wording::{self, counted, quoted};
use crate::transform::{Language, Sink, Transform};
use crate::{Diagnostic, Error};

fn stream(job: &Job<'_>) -> Stream {
    Stream::of_text(Path::new(INPUT_NAME), &job.work.input)
}

fn reading_options(work: &Work) -> Options {
    let format = match work.option("from") {
        Some("lines") => Some(Format::Lines),
        Some(name) => Format::named(name),
        None => Format::of_extension(Path::new(&work.input_name)),
    };
    let separator = match work.option("separator").map(str::as_bytes) {
        Some(b"tab") => Some(b'\t'),
        Some(b"space") => Some(b' '),
        Some(&[byte]) if byte != b'"' => Some(byte),
        _ => None,
    };
    Options {
        format,
        separator,
        header_line: work
            .option("header-line")
            .and_then(|line| line.parse().ok()),
        quotes: !work.flag("no-quotes"),
        keeps_blank_rows: work.flag("keep-blank-rows"),
        json_path: work.option("records").map(str::to_owned),
        ..Options::default()
    }
}

/// Whether a grammar, if there is one, reads each line of the input on its own.
pub(super) fn reads_lines(work: &Work) -> bool {
    matches!(work.language, Tab::Lttl | Tab::Brace) && !work.flag("record")
}

fn parsing(work: &Work, grammar: &Grammar) -> Parsing {
    Parsing {
        grammar: grammar.clone(),
        record: work
            .option("record")
            .and_then(|name| grammar.selector(name).ok()),
    }
}

/// The names that the input offers, each with its first value.
fn fields(job: &Job<'_>) -> Vec<(String, Value<'static>)> {
    let Some(files) = job.grammar() else {
        return sample(stream(job), reading_options(job.work)).unwrap_or_default();
    };
    let Ok(grammar) = files.compiled() else {
        return Vec::new();
    };
    let parsing = parsing(job.work, grammar);
    parsed_sample(stream(job), &parsing).unwrap_or_else(|_| {
        let without_value = |name| (name, Value::default());
        parsing.names().into_iter().map(without_value).collect()
    })
}

/// The folded names of the variables, which hide fields.
fn hidden_names(job: &Job<'_>) -> HashSet<String> {
    job.work
        .variables
        .iter()
        .flat_map(|row| listed(&row.names))
        .map(folded)
        .collect()
}

/// For completion and hover: the variables, and the fields of the first records, each with a value.
pub(super) fn declarations(job: &Job<'_>) -> Declarations {
    let (variables, mut values): (Vec<_>, Vec<_>) = variables::declared(&job.work.variables)
        .map(|(variable, value)| (variable.clone(), (variable.key, value)))
        .unzip();
    let hidden = hidden_names(job);
    values.extend(
        fields(job)
            .into_iter()
            .filter(|(name, _)| !hidden.contains(&folded(name))),
    );
    Declarations {
        variables: Some(variables),
        ..Declarations::default()
    }
    .with_sample(values)
}

pub(super) fn run(job: &Job<'_>, grammar: Option<&Grammar>, run: &mut Run) -> Result<(), Error> {
    let language = match job.work.language {
        Tab::Lttl => Language::Lttl,
        _ => Language::Brace,
    };
    let limits = Limits {
        max_output: job.limits.max_output,
        max_steps: job.limits.max_steps,
    };
    let given = variables::declared(&job.work.variables);
    let mut transform = Transform::new(language, job.one_line_source(), given, limits);
    transform.parsing = grammar.map(|grammar| parsing(job.work, grammar));
    let is_blank = job.work.input.trim().is_empty();
    if let Some(parsing) = transform.parsing.as_ref().filter(|_| !is_blank)
        && !show_input_tree(job, parsing, run)?
    {
        return Ok(());
    }

    let mut page = Page {
        job,
        run,
        results: Vec::new(),
        written: 0,
    };
    let outcome = match transform.open(stream(job), reading_options(job.work)) {
        Ok(Some(records)) if !is_blank => page.run_on_records(&mut transform, records),
        Ok(_) => page.run_without_records(&mut transform),
        Err(error) => Err(error.into()),
    };
    match outcome {
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::Unreadable(cause)) => {
            run.say(cause);
            run.answer.is_partial = true;
        }
        Ok(()) | Err(Stop::Enough) => {}
    }
    Ok(())
}

/// Shows the tree of the input, or of its first line if each line is a record. Says whether the run can go on.
fn show_input_tree(job: &Job<'_>, parsing: &Parsing, run: &mut Run) -> Result<bool, Error> {
    if parsing.record.is_some() {
        let reading = read_input(job, &parsing.grammar, run)?;
        run.answer.input_tree =
            (reading.as_ref()).map(|it| Tree::of_input(&job.texts, &it.tree, 0));
        return Ok(reading.is_some_and(|reading| reading.is_sound));
    }
    let text = job.input().text();
    let rest = text.trim_start_matches(['\n', '\r']);
    let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
    let (tree, offset) = (
        parsing.grammar.parse_recovering(line).ast,
        text.len() - rest.len(),
    );
    run.answer.input_tree = Some(Tree::of_input(&job.texts, &tree, offset));
    Ok(true)
}

/// Collects as many results as the page will show.
struct Page<'a> {
    job: &'a Job<'a>,
    run: &'a mut Run,
    results: Vec<String>,
    /// The bytes in `results`.
    written: usize,
}

enum Stop {
    Failed(Error),
    /// The input does not fit the settings, for a reason that has no place in it.
    Unreadable(String),
    /// The page has all the rows that it shows, or the time is up.
    Enough,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<FileError> for Stop {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Content(diagnostic) => Self::Failed(diagnostic.into()),
            FileError::Access(cause) => Self::Unreadable(cause),
        }
    }
}

impl Page<'_> {
    fn run_on_records(&mut self, transform: &mut Transform, records: Records) -> Result<(), Stop> {
        if transform.parsing.is_none() {
            self.run.answer.guess = Some(records.kind());
        }
        self.run.answer.table = records
            .table_layout()
            .map(|(separator, header_line)| Table {
                separator: separator.map(char::from),
                header_line,
            });
        let outcome = transform.run(records, self);
        if !self.results.is_empty() || !matches!(outcome, Err(Stop::Failed(_))) {
            let count = counted(self.results.len(), "record");
            self.run.answer.is_partial = outcome.is_err();
            self.run.say(match outcome {
                Ok(()) => count,
                Err(_) => format!("stopped after {count}"),
            });
            let rows = self.results.drain(..).map(|text| Row::new(text, None));
            self.run.answer.output = Some(Output::Rows {
                rows: rows.collect(),
            });
        }
        outcome
    }

    fn run_without_records(&mut self, transform: &mut Transform) -> Result<(), Stop> {
        let wanted: Vec<String> = transform.wanted_names().take(3).map(quoted).collect();
        // With `once` there will be no records, so a name that is not a variable is an error.
        if wanted.is_empty() || self.job.work.flag("once") {
            transform.run_once(self)?;
            let text = self.results.pop().unwrap_or_default();
            self.run.say(counted(text.chars().count(), "character"));
            self.run.answer.output = Some(Output::Text { text });
        } else {
            transform.run_on_nothing(self)?;
            let names = wording::listed(wanted, "or");
            self.run.say(match transform.parsing {
                Some(_) => NO_INPUT.to_owned(),
                None => format!("{NO_INPUT}, and no variable {names}"),
            });
        }
        Ok(())
    }
}

impl Sink for Page<'_> {
    type Stop = Stop;

    fn result(&mut self, text: &str) -> Result<(), Stop> {
        let is_full = self.job.has_done_enough(self.results.len())
            || self.written > self.job.limits.max_output;
        if is_full && !self.results.is_empty() {
            return Err(Stop::Enough);
        }
        self.written += text.len();
        self.results.push(text.to_owned());
        Ok(())
    }

    fn report(&mut self, found: &Diagnostic) -> Result<(), Stop> {
        self.run.found.push(found.clone());
        // An input of nothing but broken records must end in time too.
        if found.is_error() && self.job.has_done_enough(self.results.len()) {
            return Err(Stop::Enough);
        }
        Ok(())
    }
}

//! LTTL and brace calls: one result for the variables, or one for each record.

use std::collections::HashSet;
use std::io::Cursor;
use std::path::Path;

use super::{Job, Run, variables};
use crate::files::FileError;
use crate::host::Limits;
use crate::play::answer::{Output, Row};
use crate::play::texts::INPUT_NAME;
use crate::play::work::{Tab, listed};
use crate::project::Declarations;
use crate::records::{Options, Stream, sample_of};
use crate::text::fold::folded;
use crate::text::wording::counted;
use crate::transform::{Language, Sink, Transform};
use crate::{Diagnostic, Error};

fn stream(job: &Job<'_>) -> Stream {
    Stream::new(
        Path::new(INPUT_NAME),
        Box::new(Cursor::new(job.work.input.clone())),
        Some(encoding_rs::UTF_8),
    )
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
    let (hidden, fields) = (
        hidden_names(job),
        sample_of(stream(job), job.work.choice("from")).unwrap_or_default(),
    );
    values.extend(
        fields
            .into_iter()
            .filter(|(name, _)| !hidden.contains(&folded(name))),
    );
    Declarations {
        variables: Some(variables),
        ..Declarations::default()
    }
    .with_sample(values)
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    run.answer.not_numbers = variables::not_numbers(&job.work.variables);
    let mut page = Page {
        job,
        found: &mut run.found,
        results: Vec::new(),
        written: 0,
        input_kind: None,
    };
    let outcome = page.fill();
    let Page {
        mut results,
        input_kind,
        ..
    } = page;
    run.answer.guess = input_kind;
    if input_kind.is_none() {
        if let Some(text) = results.pop() {
            run.answer.verdict = Some(counted(text.chars().count(), "character"));
            run.answer.output = Some(Output::Text { text });
        }
    } else if !results.is_empty() || !matches!(outcome, Err(Stop::Failed(_))) {
        let count = counted(results.len(), "record");
        run.answer.verdict = Some(match outcome {
            Ok(()) => count,
            Err(_) => format!("stopped after {count}"),
        });
        let row = |text| Row {
            text,
            note: String::new(),
            place: None,
        };
        let rows = results.into_iter().map(row).collect();
        run.answer.output = Some(Output::Rows { rows });
    }
    match outcome {
        Err(Stop::Failed(error)) => Err(error),
        Ok(()) | Err(Stop::Enough) => Ok(()),
    }
}

/// Collects as many results as the page will show.
struct Page<'a> {
    job: &'a Job<'a>,
    found: &'a mut Vec<Diagnostic>,
    results: Vec<String>,
    /// The bytes in `results`.
    written: usize,
    /// What the input was taken for, if there is any.
    input_kind: Option<&'static str>,
}

enum Stop {
    Failed(Error),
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
            // The input is in memory, so this is the temporary file for a record past the size limit.
            FileError::Access(_) => Self::Enough,
        }
    }
}

impl Page<'_> {
    fn fill(&mut self) -> Result<(), Stop> {
        let job = self.job;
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
        let options = Options {
            format: job.work.choice("from"),
            ..Options::default()
        };
        if !job.work.input.trim().is_empty()
            && let Some(records) = transform.open(stream(job), options)?
        {
            self.input_kind = Some(records.kind());
            return transform.run(records, self);
        }
        transform.run_once(self)
    }
}

impl Sink for Page<'_> {
    type Stop = Stop;

    fn result(&mut self, text: &str) -> Result<(), Stop> {
        let is_full = self.job.has_done_enough(self.results.len())
            || self.written > self.job.limits.max_output;
        if is_full && self.input_kind.is_some() {
            return Err(Stop::Enough);
        }
        self.written += text.len();
        self.results.push(text.to_owned());
        Ok(())
    }

    fn report(&mut self, found: &Diagnostic) -> Result<(), Stop> {
        self.found.push(found.clone());
        // An input of nothing but broken records must end in time too.
        if found.is_error() && self.job.has_done_enough(self.results.len()) {
            return Err(Stop::Enough);
        }
        Ok(())
    }
}

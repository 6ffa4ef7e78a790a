//! LTTL and brace calls: one result for the variables, or one for each record.

use std::collections::{HashMap, HashSet};
use std::io::Cursor;
use std::path::Path;

use super::{Job, Run, variables};
use crate::files::FileError;
use crate::host::{Context, Host, Limits, Value, Variable};
use crate::play::answer::{Output, Row};
use crate::play::texts::INPUT_NAME;
use crate::play::work::{Tab, listed};
use crate::project::Declarations;
use crate::records::{Options, Records, Step, Stream, sample_of};
use crate::text::fold::folded;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Error, Fix, Spanned, brace, lttl};

enum Program {
    Lttl(lttl::Formula<String>),
    Brace(brace::Template<String>),
}

impl Program {
    fn compile(job: &Job<'_>, host: &Host<String>, run: &mut Run) -> Result<Self, Error> {
        let limits = Limits { max_output: job.limits.max_output, max_steps: job.limits.max_steps };
        Ok(if job.work.language == Tab::Lttl {
            let formula = lttl::compile(job.one_line_source(), host)?;
            run.found.extend_from_slice(formula.warnings());
            Self::Lttl(formula.with_limits(limits))
        } else {
            let template = brace::compile(job.one_line_source(), host)?;
            run.found.extend_from_slice(template.warnings());
            Self::Brace(template.with_limits(limits))
        })
    }

    fn render(&self, scope: &Scope) -> Result<String, Error> {
        match self {
            Self::Lttl(formula) => formula.try_render(scope),
            Self::Brace(template) => template.try_render(scope),
        }
    }
}

/// The variables, and the fields of the current record. A variable hides a field of its name.
struct Scope {
    variables: Vec<Variable<String>>,
    given: HashMap<String, Value<'static>>,
    fields: HashMap<String, usize>,
    records: Option<Records>,
    /// The names that must come from the records.
    wanted: Vec<Spanned<String>>,
}

impl Context<String> for Scope {
    fn value(&self, name: &String) -> Value<'_> {
        match self.fields.get(name).zip(self.records.as_ref()) {
            Some((&field, records)) => records.value(field),
            None => self.given.get(name).cloned().unwrap_or_default(),
        }
    }
}

impl Scope {
    fn new(job: &Job<'_>) -> Result<Self, Error> {
        let hidden = hidden_names(job);
        let names_in = if job.work.language == Tab::Lttl { lttl::variable_names } else { brace::variable_names };
        let mut wanted = names_in(job.one_line_source().text());
        wanted.retain(|name| !hidden.contains(&folded(name)));

        let options = Options { format: job.work.choice("from"), ..Options::default() };
        let names: Vec<&str> = wanted.iter().map(|name| name.as_str()).collect();
        let is_blank = job.work.input.trim().is_empty();
        let records = if is_blank { None } else { Records::open(stream(job), options, &names).map_err(unreadable)? };

        let mut scope = Self { variables: Vec::new(), given: HashMap::new(), fields: HashMap::new(), records, wanted };
        for (field, name) in scope.records.iter().flat_map(|records| records.names()).enumerate() {
            if !hidden.contains(&folded(name)) {
                scope.variables.push(Variable::text(name, name.clone()));
                scope.fields.insert(name.clone(), field);
            }
        }
        for (variable, value) in variables::declared(&job.work.variables) {
            scope.given.insert(variable.key.clone(), value);
            scope.variables.push(variable);
        }
        Ok(scope)
    }

    fn host(&self) -> Host<String> {
        self.variables.iter().cloned().fold(Host::new(), Host::variable)
    }
}

fn stream(job: &Job<'_>) -> Stream {
    Stream::new(Path::new(INPUT_NAME), Box::new(Cursor::new(job.work.input.clone())), Some(encoding_rs::UTF_8))
}

fn unreadable(error: FileError) -> Error {
    match error {
        FileError::Content(diagnostic) => diagnostic.into(),
        FileError::Access(_) => unreachable!("a text in memory can be read"),
    }
}

/// The folded names of the variables, which hide fields.
fn hidden_names(job: &Job<'_>) -> HashSet<String> {
    job.work.variables.iter().flat_map(|row| listed(&row.names)).map(folded).collect()
}

/// For completion and hover: the variables, and the fields of the first records, each with a value.
pub(super) fn declarations(job: &Job<'_>) -> Declarations {
    let (variables, mut values): (Vec<_>, Vec<_>) = variables::declared(&job.work.variables)
        .map(|(variable, value)| (variable.clone(), (variable.key, value)))
        .unzip();
    let (hidden, fields) = (hidden_names(job), sample_of(stream(job), job.work.choice("from")).unwrap_or_default());
    values.extend(fields.into_iter().filter(|(name, _)| !hidden.contains(&folded(name))));
    Declarations { variables: Some(variables), ..Declarations::default() }.with_sample(values)
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    run.answer.not_numbers = variables::not_numbers(&job.work.variables);
    let mut scope = Scope::new(job)?;
    run.answer.guess = scope.records.as_ref().map(Records::kind);
    let program = Program::compile(job, &scope.host(), run)?;
    if scope.records.is_none() {
        let text = program.render(&scope)?;
        run.answer.verdict = Some(counted(text.chars().count(), "character"));
        run.answer.output = Some(Output::Text { text });
        return Ok(());
    }
    let mut rows = Vec::new();
    let is_whole = each_record(job, &program, &mut scope, &mut rows, run);
    let count = counted(rows.len(), "record");
    run.answer.verdict = Some(if is_whole == Ok(true) { count } else { format!("stopped after {count}") });
    run.answer.output = Some(Output::Rows { rows });
    if is_whole? {
        run.found.extend(unseen_fields(job, &scope));
    }
    Ok(())
}

/// Whether the records were read to their end.
fn each_record(
    job: &Job<'_>,
    program: &Program,
    scope: &mut Scope,
    rows: &mut Vec<Row>,
    run: &mut Run,
) -> Result<bool, Error> {
    let mut written = 0;
    while let Some(records) = &mut scope.records {
        let step = records.next().map_err(unreadable)?;
        if matches!(step, Step::End) {
            break;
        }
        if job.has_done_enough(rows.len()) || written > job.limits.max_output {
            return Ok(false);
        }
        if let Step::Doubtful(found) | Step::Broken(found) = &step {
            run.found.push(found.clone());
        }
        if matches!(step, Step::Broken(_)) {
            continue;
        }
        match program.render(scope) {
            Ok(text) => {
                written += text.len();
                rows.push(Row { text, note: String::new(), place: None });
            }
            Err(error) => {
                let labeled = |error, records: &mut Records| records.label_record(error);
                return Err(scope.records.iter_mut().fold(error.first().clone(), labeled).into());
            }
        }
    }
    Ok(true)
}

fn unseen_fields(job: &Job<'_>, scope: &Scope) -> Vec<Diagnostic> {
    let spelled = |name: &str| if job.work.language == Tab::Lttl { lttl::spelled(name) } else { name.to_owned() };
    let warn = |(field, near): (usize, Option<&str>)| {
        let name = &scope.wanted[field];
        let warning =
            Diagnostic::warning("records::unknown_field", format!("no record has the field {}", quoted(name)));
        let fix = near.map(|near| Fix::did_you_mean(name.span, &spelled(near)));
        fix.into_iter().fold(warning.at(name.span, "always empty"), Diagnostic::with_fix).in_source(job.source())
    };
    scope.records.iter().flat_map(Records::never_seen).map(warn).collect()
}

//! Runs a formula or brace calls over records: one result for each.
//!
//! The command and the playground both run this. They differ only in the [`Sink`] that takes the
//! results and the diagnostics.

mod program;
mod team;

use std::collections::HashSet;

pub(crate) use program::Language;
use program::{Key, Program, Values};
use team::{Team, with_team};

use crate::files::FileError;
use crate::host::doubts::Doubts;
use crate::host::{Host, Limits, Value, Variable};
use crate::records::{Options, Parsing, Records, Step, Stream};
use crate::text::fold::folded;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Fix, Source, Spanned};

/// Where a run's results and diagnostics go. Any method can end the run by failing.
pub(crate) trait Sink {
    /// Why a run ends early.
    type Stop: From<Error> + From<FileError>;

    fn result(&mut self, text: &str) -> Result<(), Self::Stop>;

    /// Takes a warning, or the error of a record that was skipped.
    fn report(&mut self, found: &Diagnostic) -> Result<(), Self::Stop>;

    /// Is called before the run waits for more input.
    fn pause(&mut self, _bytes_read: u64) -> Result<(), Self::Stop> {
        Ok(())
    }
}

/// A source with the variables that the user gave it. It is compiled anew for each input, because
/// each has its own columns.
pub(crate) struct Transform {
    language: Language,
    source: Source,
    limits: Limits,
    given: Vec<Variable<Key>>,
    given_values: Vec<Value<'static>>,
    /// The folded names of the given variables. Each hides a field of that name.
    hidden: HashSet<String>,
    /// The names that must come from the records.
    wanted: Vec<Spanned<String>>,
    has_reported_warnings: bool,
    /// Whether an unknown variable always comes with the name of the input that lacks it.
    pub names_inputs: bool,
    /// How many threads a run uses. With more than one it reads ahead, so its input must not be a pipe.
    pub threads: usize,
    /// The grammar that reads the inputs, if one does.
    pub parsing: Option<Parsing>,
}

impl Transform {
    pub fn new<K>(
        language: Language,
        source: Source,
        given: impl IntoIterator<Item = (Variable<K>, Value<'static>)>,
        limits: Limits,
    ) -> Self {
        let (given, given_values): (Vec<_>, Vec<_>) = given
            .into_iter()
            .enumerate()
            .map(|(index, (variable, value))| (variable.with_key(Key::Given(index)), value))
            .unzip();
        let names = given.iter().flat_map(|variable| &variable.names);
        let hidden: HashSet<String> = names.map(|name| folded(name)).collect();
        let mut wanted = language.variable_names(source.text());
        wanted.retain(|name| !hidden.contains(&folded(name)));
        Self {
            language,
            source,
            limits,
            given,
            given_values,
            hidden,
            wanted,
            has_reported_warnings: false,
            names_inputs: false,
            threads: 1,
            parsing: None,
        }
    }

    /// The variables that the source names, and that were not given.
    pub fn wanted_names(&self) -> impl Iterator<Item = &str> {
        self.wanted.iter().map(|name| name.as_str())
    }

    /// Whether the source has a mistake that no choice of input would mend.
    pub fn is_broken(&self) -> bool {
        let host = match &self.parsing {
            Some(parsing) => self.host(&parsing.names()),
            None => self.host(&[]).any_name(|_| Key::Field(0)),
        };
        self.language
            .compile(&self.source, &host, self.limits)
            .is_err()
    }

    /// Starts to read an input, with the names in the source to guide the guesses. Blank input
    /// gives nothing, unless a grammar reads it.
    pub fn open(&self, stream: Stream, options: Options) -> Result<Option<Records>, FileError> {
        let wanted: Vec<&str> = self.wanted_names().collect();
        match &self.parsing {
            Some(parsing) => Ok(Some(Records::parsed(
                stream,
                parsing,
                options.max_record,
                &wanted,
            ))),
            None => Records::open(stream, options, &wanted),
        }
    }

    /// Gives one result, from the given variables alone.
    pub fn run_once<S: Sink>(&mut self, sink: &mut S) -> Result<(), S::Stop> {
        let program = self.compile(&[])?;
        self.report_warnings(&program, sink)?;
        let (mut result, mut doubts) = (String::new(), Doubts::default());
        program.render_into(&self.values(None), &mut result, &mut doubts)?;
        for doubt in self.new_doubts(&program, &mut doubts) {
            sink.report(&doubt)?;
        }
        sink.result(&result)
    }

    /// Checks the source for an input that is blank.
    pub fn run_on_nothing<S: Sink>(&mut self, sink: &mut S) -> Result<(), S::Stop> {
        // Without a record, any name could be a field. One that closely resembles a given variable
        // is left undeclared, so that it is reported as a typo.
        let given = || self.given.iter().map(|variable| variable.names[0].as_str());
        let fields: Vec<String> = self
            .wanted
            .iter()
            .filter(|name| nearest(name, given()).is_none())
            .map(|name| name.node.clone())
            .collect();
        let program = self.compile(&self.parsing.as_ref().map_or(fields, Parsing::names))?;
        self.report_warnings(&program, sink)
    }

    /// Gives a result for each record. A broken record is reported and skipped, and a limit ends the run.
    pub fn run<S: Sink>(&mut self, mut records: Records, sink: &mut S) -> Result<(), S::Stop> {
        let program = self
            .compile(records.names())
            .map_err(|error| self.with_reading(&error, &records))?;
        self.report_warnings(&program, sink)?;
        report_stream_warnings(&mut records, sink)?;
        if self.threads > 1 {
            with_team(
                self.threads,
                &program,
                self.limits,
                &self.given_values,
                |team| self.give_results(&program, &mut records, Some(team), sink),
            )?;
        } else {
            self.give_results(&program, &mut records, None, sink)?;
        }
        records
            .never_seen()
            .into_iter()
            .try_for_each(|(field, near)| sink.report(&self.unknown_field(&records, field, near)))
    }

    fn give_results<S: Sink>(
        &self,
        program: &Program,
        records: &mut Records,
        mut team: Option<&mut Team<'_>>,
        sink: &mut S,
    ) -> Result<(), S::Stop> {
        let (mut result, mut doubts) = (String::new(), Doubts::default());
        loop {
            if let Some(team) = &team {
                team.deliver(records, |result| sink.result(result))?;
            }
            match records.advance() {
                Step::Record => {}
                Step::Doubtful(warning) => sink.report(&warning)?,
                Step::Broken(error) => {
                    sink.report(&error)?;
                    continue;
                }
                Step::NeedsInput => {
                    sink.pause(records.stream().bytes_read)?;
                    records.fill()?;
                    report_stream_warnings(records, sink)?;
                    if let Some(team) = &mut team {
                        team.catch_up(records, &doubts);
                    }
                    continue;
                }
                Step::End => return Ok(()),
            }
            let values = self.values(Some(records));
            if let Err(error) = program.render_into(&values, &mut result, &mut doubts) {
                return Err(Error::from(records.label_record(error.first().clone())).into());
            }
            if !doubts.warnings.is_empty() {
                for doubt in self.new_doubts(program, &mut doubts) {
                    sink.report(&records.label_record(doubt))?;
                }
            }
            sink.result(&result)?;
        }
    }

    fn host(&self, fields: &[String]) -> Host<Key> {
        fields
            .iter()
            .enumerate()
            .filter(|(_, name)| !self.hidden.contains(&folded(name)))
            .map(|(index, name)| Variable::untyped(name, Key::Field(index)))
            .chain(self.given.iter().cloned())
            .fold(Host::new(), Host::variable)
    }

    fn compile(&self, fields: &[String]) -> Result<Program, Error> {
        self.language
            .compile(&self.source, &self.host(fields), self.limits)
    }

    #[inline]
    fn values<'a>(&'a self, records: Option<&'a Records>) -> Values<'a> {
        Values {
            given: &self.given_values,
            records,
        }
    }

    /// The source's own warnings are the same for every input, so only the first reports them.
    fn report_warnings<S: Sink>(&mut self, program: &Program, sink: &mut S) -> Result<(), S::Stop> {
        if std::mem::replace(&mut self.has_reported_warnings, true) {
            return Ok(());
        }
        program
            .warnings()
            .iter()
            .try_for_each(|warning| sink.report(warning))
    }

    /// Drains the warnings in `doubts`, leaving out those that compiling has already reported.
    fn new_doubts(&self, program: &Program, doubts: &mut Doubts) -> Vec<Diagnostic> {
        let is_new = |doubt: &Diagnostic| {
            let mut known = program.warnings().iter();
            !known.any(|known| known.span() == doubt.span() && known.code() == doubt.code())
        };
        let new = doubts.warnings.drain(..).filter(is_new);
        new.map(|doubt| doubt.in_source(&self.source)).collect()
    }

    /// Adds to the first unknown-variable error how the input was read, since a wrong guess about
    /// its format may be the cause. An error with a "did you mean" fix is skipped, unless
    /// `names_inputs` is set.
    fn with_reading(&self, error: &Error, records: &Records) -> Error {
        let is_baffling = |found: &Diagnostic| {
            (self.names_inputs || found.fixes().is_empty())
                && self.wanted.iter().any(|name| name.span == found.span())
        };
        let mut diagnostics = error.diagnostics().to_vec();
        if let Some(found) = diagnostics
            .iter_mut()
            .take(100)
            .find(|found| is_baffling(found))
        {
            let help = format!(
                "{}\n{} was read {}",
                found.help().unwrap_or_default(),
                quoted(&records.name()),
                records.reading()
            );
            *found = found.clone().with_help(help);
        }
        Error::from_diagnostics(&diagnostics).unwrap_or_else(|| error.clone())
    }

    fn unknown_field(&self, records: &Records, field: usize, near: Option<&str>) -> Diagnostic {
        let name = &self.wanted[field];
        let message = format!(
            "no record in {} has the field {}",
            quoted(&records.name()),
            quoted(name)
        );
        let warning =
            Diagnostic::warning("records::unknown_field", message).at(name.span, "always empty");
        match (records.array_with(field), near) {
            (Some(path), _) => warning.with_help(format!(
                "the items of {} have it; to read those as the records, pass {}",
                quoted(path),
                quoted(&format!("--records {path}"))
            )),
            (None, Some(near)) => {
                warning.with_fix(Fix::did_you_mean(name.span, &self.language.spelled(near)))
            }
            (None, None) => warning.with_help(format!("it was read {}", records.reading())),
        }
        .in_source(&self.source)
    }
}

fn report_stream_warnings<S: Sink>(records: &mut Records, sink: &mut S) -> Result<(), S::Stop> {
    let mut warnings = records.stream().warnings.drain(..);
    warnings.try_for_each(|warning| sink.report(&warning))
}

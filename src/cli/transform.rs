//! What `lttl` and `brace` share: one result for each record.

use std::collections::HashSet;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::console::{Console, Outcome, Stop};
use super::progress::Progress;
use super::source::assignment;
use crate::files;
use crate::host::{Context, Host, Limits, Value, Variable};
use crate::records::{self, DEFAULT_MAX_RECORD, Format, Records, Step, Stream};
use crate::text::fold::folded;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Fix, Source, Span, Spanned, lttl};

#[derive(clap::Args)]
pub(super) struct Options {
    /// Set a variable; it wins over a field of the same name
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = assignment)]
    variables: Vec<(String, String)>,
    /// Read no input, and evaluate once over the --var variables
    #[arg(long)]
    once: bool,
    /// Write no line feed after each result
    #[arg(short = 'n', long)]
    no_newline: bool,
    /// Write nothing for a record whose result is empty
    #[arg(long)]
    skip_empty: bool,
    /// The format of the input [default: by its extension, else by its content]
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = "Input")]
    from: Option<Format>,
    /// What stands between the fields of a table, such as ';' or 'tab' [default: guessed]
    #[arg(long, visible_alias = "delimiter", value_name = "CHAR", value_parser = separator, help_heading = "Input")]
    separator: Option<u8>,
    /// The line that holds a table's header; 0 names the columns column_1, column_2, … [default: guessed]
    #[arg(long, value_name = "LINE", help_heading = "Input")]
    header_line: Option<usize>,
    /// Read the quotes in a table as plain text
    #[arg(long, help_heading = "Input")]
    no_quotes: bool,
    /// The encoding of input without a BOM, such as utf-16le or windows-1252 [default: guessed]
    #[arg(long, value_parser = encoding, help_heading = "Input")]
    encoding: Option<&'static Encoding>,
    /// The most bytes in one record
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT_MAX_RECORD, help_heading = "Limits")]
    max_record: usize,
    /// The most bytes in one result
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_output, help_heading = "Limits")]
    max_output: usize,
    /// The most steps for one result
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps, help_heading = "Limits")]
    max_steps: u64,
}

fn separator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("expected one ASCII character, or `tab`"),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected an encoding such as utf-8, utf-16le or windows-1252")
}

#[derive(Clone, Copy)]
pub(super) enum Key {
    /// An index into the `--var`s.
    Given(usize),
    Field(usize),
}

/// A language that turns a record into text.
pub(super) trait Program: Sized {
    fn variable_names(text: &str) -> Vec<Spanned<String>>;
    fn spelled(name: &str) -> String;
    fn compile(source: &Source, host: &Host<Key>, limits: Limits) -> Result<Self, Error>;
    fn warnings(&self) -> &[Diagnostic];
    /// Also gives the place of a text that was compared as a number and is nearly one.
    fn render_into(&self, context: &impl Context<Key>, out: &mut String) -> Result<Option<Span>, Error>;
}

struct Values<'a> {
    given: &'a [(String, String)],
    records: Option<&'a Records>,
}

impl Context<Key> for Values<'_> {
    #[inline]
    fn value(&self, key: &Key) -> Value<'_> {
        match *key {
            Key::Given(index) => (&self.given[index].1).into(),
            Key::Field(field) => self.records.map(|records| records.value(field)).into(),
        }
    }
}

pub(super) fn run<P: Program>(
    source: &Source,
    mut inputs: Vec<PathBuf>,
    options: &Options,
    console: &mut Console,
) -> Outcome {
    if options.once && !inputs.is_empty() {
        return Err(Stop::Usage("`--once` reads no input, but a file is named".to_owned()));
    }
    let given: HashSet<String> = options.variables.iter().map(|(name, _)| folded(name)).collect();
    let mut wanted = P::variable_names(source.text());
    wanted.retain(|name| !given.contains(&folded(name)));
    let is_once =
        options.once || (inputs.is_empty() && (io::stdin().is_terminal() || (!given.is_empty() && wanted.is_empty())));

    let out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    let mut job = Job {
        source,
        options,
        given,
        wanted,
        console,
        out,
        result: String::new(),
        has_warned: false,
        names_files: inputs.len() > 1,
    };
    if is_once {
        let program: P = job.compile(&job.host(&[]))?;
        program.render_into(&Values { given: &options.variables, records: None }, &mut job.result)?;
        job.write_result()?;
    } else if inputs.is_empty() {
        inputs.push("-".into());
    }
    for path in &inputs {
        match job.transform::<P>(path) {
            Err(Stop::ClosedPipe) => return Err(Stop::ClosedPipe),
            // A mistake in the source itself would be the same for every file.
            Err(stop) if P::compile(source, &job.open_host(), Limits::default()).is_err() => return Err(stop),
            Err(stop) => {
                job.out.flush()?;
                job.console.stopped(stop);
            }
            Ok(()) => {}
        }
    }
    Ok(job.out.flush()?)
}

struct Job<'a> {
    source: &'a Source,
    options: &'a Options,
    /// The folded names of the `--var`s.
    given: HashSet<String>,
    /// The names that must come from the records.
    wanted: Vec<Spanned<String>>,
    console: &'a mut Console,
    out: BufWriter<StdoutLock<'static>>,
    result: String,
    has_warned: bool,
    names_files: bool,
}

impl Job<'_> {
    fn host(&self, fields: &[String]) -> Host<Key> {
        let fields = fields.iter().enumerate().filter(|(_, name)| !self.given.contains(&folded(name)));
        let fields = fields.map(|(index, name)| Variable::text(name, Key::Field(index)));
        let given =
            self.options.variables.iter().enumerate().map(|(index, (name, _))| Variable::text(name, Key::Given(index)));
        fields.chain(given).fold(Host::new(), Host::variable)
    }

    fn open_host(&self) -> Host<Key> {
        self.host(&[]).any_name(|_| Key::Field(0))
    }

    fn compile<P: Program>(&mut self, host: &Host<Key>) -> Result<P, Error> {
        let program = P::compile(
            self.source,
            host,
            Limits { max_output: self.options.max_output, max_steps: self.options.max_steps },
        )?;
        if !std::mem::replace(&mut self.has_warned, true) {
            self.console.report_all(program.warnings());
        }
        Ok(program)
    }

    #[inline]
    fn write_result(&mut self) -> io::Result<()> {
        let is_skipped = self.options.skip_empty && self.result.is_empty();
        if !is_skipped && !self.options.no_newline {
            self.result.push('\n');
        }
        self.out.write_all(self.result.as_bytes())
    }

    fn transform<P: Program>(&mut self, path: &Path) -> Outcome {
        let Options { separator, header_line, no_quotes, max_record, .. } = *self.options;
        let format = self.options.from.or_else(|| Format::of_extension(path));
        let reading = records::Options { format, separator, header_line, quotes: !no_quotes, max_record };
        let wanted: Vec<&str> = self.wanted.iter().map(|name| name.as_str()).collect();
        self.out.flush()?;
        let Some(mut records) = Records::open(Stream::open(path, self.options.encoding)?, reading, &wanted)? else {
            // With no record, any name could be a field; but one that is nearly a `--var` is a slip.
            let is_slip =
                |name: &str| nearest(name, self.options.variables.iter().map(|(given, _)| given.as_str())).is_some();
            let fields: Vec<String> =
                wanted.iter().filter(|name| !is_slip(name)).map(|&name| name.to_owned()).collect();
            return Ok(self.compile::<P>(&self.host(&fields)).map(drop)?);
        };
        let program: P =
            self.compile(&self.host(records.names())).map_err(|error| self.with_reading(&error, path, &records))?;

        let (progress, mut has_doubted) = (Progress::new(path), false);
        loop {
            let step = records.advance();
            if let Step::Doubtful(found) | Step::Broken(found) = &step {
                self.report(found, &progress)?;
            }
            match step {
                Step::Record | Step::Doubtful(_) => {
                    let values = Values { given: &self.options.variables, records: Some(&records) };
                    match program.render_into(&values, &mut self.result) {
                        Ok(Some(span)) if !std::mem::replace(&mut has_doubted, true) => {
                            self.report(
                                &records.label_record(lttl::not_a_number(span).in_source(self.source)),
                                &progress,
                            )?;
                            self.write_result()?;
                        }
                        Ok(_) => self.write_result()?,
                        Err(error) => return self.stop_at(records.label_record(error.first().clone())),
                    }
                }
                Step::Broken(_) => {}
                Step::NeedsInput | Step::End => {
                    self.out.flush()?;
                    if let Some(flaw) = records.stream().flaw.take() {
                        self.report(&flaw, &progress)?;
                    }
                    if matches!(step, Step::End) {
                        break;
                    }
                    progress.show(records.stream().bytes_read);
                    records.fill()?;
                }
            }
        }
        drop(progress);
        self.warn_of_unseen::<P>(&records, path);
        Ok(())
    }

    /// Shows a diagnostic after the results that came before it.
    fn report(&mut self, found: &Diagnostic, progress: &Progress) -> io::Result<()> {
        self.out.flush()?;
        progress.aside(|| self.console.report(found));
        Ok(())
    }

    fn stop_at(&mut self, error: Diagnostic) -> Outcome {
        self.out.flush()?;
        Err(error.into())
    }

    /// Where a name is unknown and nothing is like it, a wrong guess about the file may be the cause.
    fn with_reading(&self, error: &Error, path: &Path, records: &Records) -> Error {
        let is_baffling = |found: &Diagnostic| {
            (self.names_files || found.fixes().is_empty()) && self.wanted.iter().any(|name| name.span == found.span())
        };
        let mut diagnostics = error.diagnostics().to_vec();
        if let Some(found) = diagnostics.iter_mut().take(100).find(|found| is_baffling(found)) {
            let help = format!(
                "{}\n{} was read {}",
                found.help().unwrap_or_default(),
                quoted(&files::name_of(path)),
                records.reading()
            );
            *found = found.clone().with_help(help);
        }
        Error::from_diagnostics(&diagnostics).unwrap_or_else(|| error.clone())
    }

    fn warn_of_unseen<P: Program>(&mut self, records: &Records, path: &Path) {
        for (field, near) in records.never_seen() {
            let name = &self.wanted[field];
            let message = format!("no record in {} has the field {}", quoted(&files::name_of(path)), quoted(name));
            let warning = Diagnostic::warning("records::unknown_field", message).at(name.span, "always empty");
            let warning = match near {
                Some(near) => warning.with_fix(Fix::did_you_mean(name.span, &P::spelled(near))),
                None => warning.with_help(format!("it was read {}", records.reading())),
            };
            self.console.report(&warning.in_source(self.source));
        }
    }
}

//! What `lttl` and `brace` share: their options, and the printing of one result for each record.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;

use super::console::{Console, Outcome, Stop};
use super::encoding::EncodingArgument;
use super::grammar::InputGrammar;
use super::progress::Progress;
use super::source::assignment;
use crate::host::{Limits, Variable};
use crate::records::{self, DEFAULT_MAX_RECORD, Format, Parsing, Stream};
use crate::transform::{Language, Sink, Transform};
use crate::{Diagnostic, Source, files};

/// A smaller file is done before further threads would be of use.
const LARGE_FILE_BYTES: u64 = 256 << 10;

/// The flags that conflict with `--grammar`.
const OTHER_WAYS_TO_READ: [&str; 7] = [
    "once",
    "from",
    "separator",
    "header_line",
    "no_quotes",
    "keep_blank_rows",
    "records",
];

#[derive(clap::Args)]
#[command(mut_arg("grammar", |grammar| grammar.conflicts_with_all(OTHER_WAYS_TO_READ)))]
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
    /// The threads for a large file; the output is the same for any number [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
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
    /// Take a table's rows of bare separators, such as ',,', for records
    #[arg(long, help_heading = "Input")]
    keep_blank_rows: bool,
    /// Read the records that lie at this path within the JSON, such as 'data.items'
    #[arg(long, value_name = "PATH", help_heading = "Input")]
    records: Option<String>,
    #[command(flatten)]
    encoding: EncodingArgument,
    #[command(flatten)]
    grammar: InputGrammar,

    /// Parse each input as a whole, and take each node in this place for a record [default: each line is one]
    #[arg(
        long,
        value_name = "PLACE",
        requires = "grammar",
        help_heading = "Grammar"
    )]
    record: Option<String>,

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

impl clap::ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Csv, Self::Tsv, Self::Json, Self::Jsonl, Self::Lines]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Self::Csv => ("csv", "A table with a header; the separator is guessed"),
            Self::Tsv => ("tsv", "A table with a header, separated by tabs"),
            Self::Json => (
                "json",
                "An array of records, or records one after the other",
            ),
            Self::Jsonl => ("jsonl", "One JSON record a line"),
            Self::Lines => ("lines", "Each line is the variable `line`"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

impl Options {
    /// A pipe gets one thread, because reading ahead there would hold back results that are ready.
    fn threads_for(&self, path: &Path) -> usize {
        files::regular_size(path)
            .filter(|&size| size >= LARGE_FILE_BYTES)
            .and_then(|_| {
                self.jobs
                    .or_else(|| std::thread::available_parallelism().ok())
            })
            .map_or(1, NonZeroUsize::get)
    }

    fn for_reading(&self, path: &Path) -> records::Options {
        records::Options {
            format: self.from.or_else(|| Format::of_extension(path)),
            separator: self.separator,
            header_line: self.header_line,
            quotes: !self.no_quotes,
            keeps_blank_rows: self.keep_blank_rows,
            json_path: self.records.clone(),
            max_record: self.max_record,
        }
    }
}

pub(super) fn run(
    language: Language,
    source: Source,
    mut inputs: Vec<PathBuf>,
    options: &Options,
    console: &mut Console,
) -> Outcome {
    if options.once && !inputs.is_empty() {
        return Err(Stop::Usage(
            "`--once` reads no input, but a file is named".to_owned(),
        ));
    }
    if options.records.is_some()
        && !matches!(options.from, None | Some(Format::Json | Format::Jsonl))
    {
        return Err(Stop::Usage(
            "`--records` is a path into JSON, but `--from` names another format".to_owned(),
        ));
    }
    let given = options
        .variables
        .iter()
        .map(|(name, value)| (Variable::untyped(name, ()), value.clone().into()));
    let limits = Limits {
        max_output: options.max_output,
        max_steps: options.max_steps,
    };
    let mut transform = Transform::new(language, source, given, limits);
    transform.names_inputs = inputs.len() > 1;
    if let Some(grammar) = options.grammar.load(&inputs, console)? {
        let record = options
            .record
            .as_ref()
            .map(|name| grammar.selector(name))
            .transpose()?;
        transform.parsing = Some(Parsing { grammar, record });
    }
    let mut printer = Printer {
        options,
        console,
        out: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
        progress: Progress::default(),
    };

    let has_all_it_needs =
        !options.variables.is_empty() && transform.wanted_names().next().is_none();
    let has_no_input = inputs.is_empty() && transform.parsing.is_none();
    if options.once || (has_no_input && (io::stdin().is_terminal() || has_all_it_needs)) {
        transform.run_once(&mut printer)?;
    } else if inputs.is_empty() {
        inputs.push("-".into());
    }
    for path in &inputs {
        let outcome = printer.print_results(&mut transform, path);
        printer.progress = Progress::default();
        printer.out.flush()?;
        match outcome {
            Err(Stop::ClosedPipe) => return Err(Stop::ClosedPipe),
            // A mistake in the source itself would be the same for every file.
            Err(stop) if transform.is_broken() => return Err(stop),
            Err(stop) => printer.console.stopped(stop),
            Ok(()) => {}
        }
    }
    Ok(printer.out.flush()?)
}

struct Printer<'a> {
    options: &'a Options,
    console: &'a mut Console,
    out: BufWriter<StdoutLock<'static>>,
    progress: Progress,
}

impl Printer<'_> {
    fn print_results(&mut self, transform: &mut Transform, path: &Path) -> Outcome {
        let stream = Stream::open(path, self.options.encoding.declared())?;
        let Some(records) = transform.open(stream, self.options.for_reading(path))? else {
            return transform.run_on_nothing(self);
        };
        self.progress = Progress::new(path);
        transform.threads = self.options.threads_for(path);
        transform.run(records, self)
    }
}

impl Sink for Printer<'_> {
    type Stop = Stop;

    #[inline]
    fn result(&mut self, text: &str) -> Outcome {
        self.out.write_all(text.as_bytes())?;
        let is_skipped = self.options.skip_empty && text.is_empty();
        if !is_skipped && !self.options.no_newline {
            self.out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Shows a diagnostic after the results that came before it.
    fn report(&mut self, found: &Diagnostic) -> Outcome {
        self.out.flush()?;
        self.progress.aside(|| self.console.report(found));
        Ok(())
    }

    fn pause(&mut self, bytes_read: u64) -> Outcome {
        self.progress.show(bytes_read);
        Ok(self.out.flush()?)
    }
}

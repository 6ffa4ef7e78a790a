use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, BufWriter, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Format, Outcome, Stop};
use super::source::source_and_inputs;
use crate::diagnostic::Origin;
use crate::files::{self, FileError, MAX_INPUT_BYTES};
use crate::lex::{self, LimitExceeded, Limits, Pattern};
use crate::{Diagnostic, Source, Span};

const EXAMPLES: &str = "Examples:
  parsling lex -n 'Failed password~( port )#+' auth.log
  parsling lex -o '#+.#+.#+.#+' auth.log
  printf 2026-12-25 | parsling lex --test '####/##/##'

Exit status: 0 for a match, 1 for none, 2 for a limit or a file that cannot be read.";

const MAX_LINE_BYTES: usize = 256 << 20;

/// grep's colours.
const MATCH: &str = "01;31";
const FILE: &str = "35";
const NUMBER: &str = "32";
const SEPARATOR: &str = "36";

/// Search with a linear expression, like grep, or test one against an input
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The pattern; put `--` before one that starts with `-`
    #[arg(required_unless_present = "file")]
    pattern: Option<OsString>,
    /// The files to read, as raw bytes [default: standard input]
    #[arg(value_name = "FILE")]
    inputs: Vec<PathBuf>,
    /// Read the pattern from a file
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// Print only the matches, one a line
    #[arg(short, long)]
    only_matching: bool,
    /// Print only the number of lines selected
    #[arg(short, long)]
    count: bool,
    /// Print the number of each line before it
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Select the lines that hold no match
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Try the pattern only at the start of each line
    #[arg(long)]
    anchored: bool,
    /// Match once, from the start of the whole input, and show where a mismatch is
    #[arg(long, conflicts_with_all = ["only_matching", "count", "line_number", "invert_match"])]
    test: bool,
    /// The most steps for a line or a test, besides 100 for each of its bytes
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
}

pub(super) fn run(mut arguments: Arguments, console: &mut Console) -> Outcome {
    let (first, inputs) = (
        arguments.pattern.take(),
        std::mem::take(&mut arguments.inputs),
    );
    // As with grep, 1 means "no match" and nothing else.
    let (source, mut inputs) =
        source_and_inputs("pattern", arguments.file.as_deref(), first, inputs)
            .inspect_err(|_| console.fail(2))?;
    let pattern = lex::compile(&source).inspect_err(|_| console.fail(2))?;
    let pattern = pattern.with_limits(Limits {
        max_steps: arguments.max_steps,
        ..Limits::default()
    });
    console.report_all(pattern.warnings());
    if !arguments.test
        && !arguments.only_matching
        && pattern.warnings().is_empty()
        && !source.text().is_empty()
        && pattern
            .match_at("", 0)
            .is_ok_and(|outcome| outcome.end().is_some())
    {
        let warning = Diagnostic::warning("lex::always_matches", "every line matches").at(
            Span::new(0, source.text().len()),
            "all of this may be missing",
        );
        console.report(
            &warning
                .with_help(r"square brackets hold an optional part; for the characters, write `\[` and `\]`")
                .in_source(&source),
        );
    }
    if inputs.is_empty() {
        inputs.push("-".into());
    }

    let (out, colours) = (
        BufWriter::new(io::stdout().lock()),
        console.colours(&io::stdout()),
    );
    let mut search = Search {
        pattern,
        source,
        arguments: &arguments,
        names_files: inputs.len() > 1,
        colours,
        out,
    };
    let mut has_matched = false;
    for path in &inputs {
        let result = if arguments.test {
            search.test(path, console)
        } else {
            search.lines(path, console)
        };
        search.out.flush()?;
        match result {
            Ok(matched) => has_matched |= matched,
            Err(Stop::ClosedPipe) => return Err(Stop::ClosedPipe),
            Err(stop) => {
                console.fail(2);
                console.stopped(stop);
            }
        }
    }
    console.fail(u8::from(!has_matched));
    Ok(())
}

struct Search<'a> {
    pattern: Pattern,
    source: Source,
    arguments: &'a Arguments,
    names_files: bool,
    colours: bool,
    out: BufWriter<StdoutLock<'static>>,
}

impl Search<'_> {
    fn test(&mut self, path: &Path, console: &mut Console) -> Outcome<bool> {
        let bytes = files::read_bytes(path, MAX_INPUT_BYTES)?;
        let input = || shown(path, &bytes, Origin::default());
        let outcome = self
            .pattern
            .match_at(&bytes, 0)
            .map_err(|exceeded| self.gave_up(exceeded, &input()))?;
        match (outcome, console.format) {
            (lex::Outcome::Match { end }, Format::Json) => {
                writeln!(self.out, r#"{{"match": true, "end": {end}}}"#)?
            }
            (lex::Outcome::Match { end }, _) => {
                self.prefix(path, None)?;
                writeln!(self.out, "matches {end} of {} bytes", bytes.len())?;
            }
            (
                lex::Outcome::Mismatch {
                    input_at,
                    pattern_at,
                },
                Format::Json,
            ) => {
                writeln!(
                    self.out,
                    r#"{{"match": false, "input_at": {input_at}, "pattern_at": {pattern_at}}}"#
                )?;
            }
            (
                lex::Outcome::Mismatch {
                    input_at,
                    pattern_at,
                },
                _,
            ) => console.report(&self.pattern.mismatch(&input(), input_at, pattern_at)),
        }
        Ok(outcome.end().is_some())
    }

    fn lines(&mut self, path: &Path, console: &mut Console) -> Outcome<bool> {
        let input = if self.arguments.count {
            files::open_even_if_output(path)
        } else {
            files::open(path)
        };
        let mut reader = BufReader::with_capacity(64 << 10, input?);
        let (mut line, mut origin, mut selected) = (Vec::new(), Origin::default(), 0_u64);
        loop {
            if memchr::memchr(b'\n', reader.buffer()).is_none() {
                self.out.flush()?;
            }
            line.clear();
            let read = reader
                .by_ref()
                .take(MAX_LINE_BYTES as u64 + 1)
                .read_until(b'\n', &mut line);
            match read.map_err(|error| FileError::access("read", path, &error))? {
                0 => break,
                length if length > MAX_LINE_BYTES => {
                    let error = Diagnostic::error(
                        "records::too_large",
                        format!("this line is longer than {} MiB", MAX_LINE_BYTES >> 20),
                    );
                    return Err(error
                        .at(Span::new(0, 1), "")
                        .in_source(&shown(path, &line[..80], origin))
                        .into());
                }
                _ if origin.lines == 0
                    && matches!(line[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) =>
                {
                    let warning = Diagnostic::warning(
                        "file::encoding",
                        "this file is UTF-16, and patterns match raw bytes",
                    );
                    let warning = warning
                        .at(Span::at(0), "")
                        .with_help("convert it first, as with `parsling lttl line FILE`");
                    console.report(&warning.in_source(&shown(path, b"", origin)));
                }
                _ => {}
            }
            let text = line.strip_suffix(b"\n").unwrap_or(&line);
            let matches = self
                .matches(text)
                .map_err(|exceeded| self.gave_up(exceeded, &shown(path, text, origin)))?;
            origin = Origin {
                lines: origin.lines + 1,
                columns: 0,
                bytes: origin.bytes + line.len(),
            };
            if matches.is_empty() == self.arguments.invert_match {
                selected += 1;
                self.print(path, origin.lines, text, &matches)?;
            }
        }
        if self.arguments.count {
            self.prefix(path, None)?;
            writeln!(self.out, "{selected}")?;
        }
        Ok(selected > 0)
    }

    /// All matches if they are to be shown, or else the first.
    fn matches(&self, line: &[u8]) -> Result<Vec<Span>, LimitExceeded> {
        if self.arguments.anchored {
            return Ok(self
                .pattern
                .match_at(line, 0)?
                .end()
                .map(|end| Span::new(0, end))
                .into_iter()
                .collect());
        }
        let shows_each = (self.arguments.only_matching || self.colours) && !self.arguments.count;
        self.pattern
            .find_iter(line)
            .take(if shows_each { usize::MAX } else { 1 })
            .collect()
    }

    fn print(
        &mut self,
        path: &Path,
        number: usize,
        line: &[u8],
        matches: &[Span],
    ) -> io::Result<()> {
        let number = self.arguments.line_number.then_some(number);
        let matches = matches.iter().filter(|found| !found.is_empty());
        if self.arguments.count {
            return Ok(());
        }
        if self.arguments.only_matching {
            return matches.into_iter().try_for_each(|found| {
                self.prefix(path, number)?;
                self.paint(MATCH, &line[found.range()])?;
                self.out.write_all(b"\n")
            });
        }
        self.prefix(path, number)?;
        let mut written = 0;
        for found in matches {
            // A colour code within a character would break it.
            let is_inside = |at: &usize| line.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
            let start = (written..=found.start)
                .rfind(|at| !is_inside(at))
                .unwrap_or(written);
            let end = (found.end.max(start)..)
                .find(|at| !is_inside(at))
                .unwrap_or(found.end);
            self.out.write_all(&line[written..start])?;
            self.paint(MATCH, &line[start..end])?;
            written = end;
        }
        self.out.write_all(&line[written..])?;
        self.out.write_all(b"\n")
    }

    fn prefix(&mut self, path: &Path, number: Option<usize>) -> io::Result<()> {
        let name = self.names_files.then(|| (FILE, files::name_of(path)));
        name.into_iter()
            .chain(number.map(|number| (NUMBER, number.to_string())))
            .try_for_each(|(colour, text)| {
                self.paint(colour, text.as_bytes())?;
                self.paint(SEPARATOR, b":")
            })
    }

    fn paint(&mut self, colour: &str, text: &[u8]) -> io::Result<()> {
        if !self.colours || text.is_empty() {
            return self.out.write_all(text);
        }
        write!(self.out, "\x1b[{colour}m")?;
        self.out.write_all(text)?;
        self.out.write_all(b"\x1b[0m")
    }

    fn gave_up(&self, exceeded: LimitExceeded, input: &Source) -> Diagnostic {
        let whole = Span::new(0, self.source.text().len());
        Diagnostic::from(exceeded)
            .at(whole, "")
            .with_label_in(input, Span::new(0, 1), "on the input from here")
            .in_source(&self.source)
    }
}

/// Raw bytes as text with the same offsets: each byte that is not UTF-8 becomes SUB.
fn shown(path: &Path, bytes: &[u8], origin: Origin) -> Source {
    let text: String = bytes
        .utf8_chunks()
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(|_| '\x1A'))
        })
        .collect();
    Source::part(files::name_of(path), text, origin)
}

//! What every command says, and how it ends.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

use clap::ValueEnum;

use crate::diagnostic::{MAX_SHOWN, render};
use crate::files::FileError;
use crate::text::wording::{counted, visible};
use crate::{Diagnostic, Error, Source};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Labeled excerpts of the source
    #[default]
    Human,
    /// file:line:column: severity: message
    Short,
    /// One JSON object a line
    Json,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Colour {
    /// On a terminal, unless NO_COLOR is set
    #[default]
    Auto,
    Always,
    Never,
}

/// Why a command ends early.
#[derive(Debug)]
pub(crate) enum Stop {
    /// Mistakes in a source or an input, still to be shown: exit 1.
    Invalid(Error),
    /// Wrong usage, or a file that cannot be read or written: exit 2.
    Usage(String),
    /// Nobody reads the output any more: exit 0.
    ClosedPipe,
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(diagnostic.into())
    }
}

impl From<FileError> for Stop {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Access(message) => Self::Usage(message),
            FileError::Content(diagnostic) => diagnostic.into(),
        }
    }
}

/// For writes to standard output; reads go through [`FileError`], which names the file.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(format!("cannot write the output: {error}")),
        }
    }
}

/// Prints diagnostics in the chosen format, and keeps the exit status.
pub(crate) struct Console {
    pub format: Format,
    colour: Colour,
    to_stdout: bool,
    /// The number of diagnostics so far, by file.
    counts: HashMap<String, usize>,
    status: u8,
    /// The first error in writing a diagnostic or a note.
    failed_write: OnceCell<io::Error>,
}

impl Console {
    pub fn new(format: Format, colour: Colour) -> Self {
        Self {
            format,
            colour,
            to_stdout: false,
            counts: HashMap::new(),
            status: 0,
            failed_write: OnceCell::new(),
        }
    }

    /// For commands whose result is their diagnostics.
    pub fn report_on_stdout(&mut self) {
        self.to_stdout = true;
    }

    pub fn colours(&self, stream: &impl IsTerminal) -> bool {
        let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
        match self.colour {
            Colour::Auto => {
                stream.is_terminal()
                    && unset("NO_COLOR")
                    && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
            }
            Colour::Always => true,
            Colour::Never => false,
        }
    }

    /// Makes the exit status at least `status`.
    pub fn fail(&mut self, status: u8) {
        self.status = self.status.max(status);
    }

    /// Shows a diagnostic, which has its source. An error makes the exit status 1.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        self.fail(u8::from(diagnostic.is_error()));
        let count = self
            .counts
            .entry(diagnostic.source().map_or("", Source::name).to_owned())
            .or_default();
        *count += 1;
        if *count > MAX_SHOWN {
            return;
        }
        let colour = if self.to_stdout {
            self.colours(&io::stdout())
        } else {
            self.colours(&io::stderr())
        };
        let text = match self.format {
            Format::Human => diagnostic.render(colour),
            Format::Short => diagnostic.to_string(),
            Format::Json => serde_json::to_string(&render::json(diagnostic)).unwrap_or_default(),
        };
        self.check_written(if self.to_stdout {
            writeln!(io::stdout(), "{text}")
        } else {
            writeln!(io::stderr(), "{text}")
        });
    }

    /// Records a failed write, so that the command continues but exits with status 2. A closed pipe
    /// is ignored, since the exit status still reports the result.
    pub fn check_written(&self, written: io::Result<()>) {
        if let Err(error) = written
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.failed_write.get_or_init(|| error);
        }
    }

    pub fn report_all(&mut self, diagnostics: &[Diagnostic]) {
        diagnostics
            .iter()
            .for_each(|diagnostic| self.report(diagnostic));
    }

    /// A remark for people, on standard error.
    pub fn note(&self, text: &str) {
        self.check_written(writeln!(io::stderr(), "{}", visible(text)));
    }

    /// Shows why something stopped, so that a command can go on to its next file.
    pub fn stopped(&mut self, stop: Stop) {
        match stop {
            Stop::Invalid(error) => self.report_all(error.diagnostics()),
            Stop::Usage(message) => {
                self.fail(2);
                let lines: Vec<_> = message.split('\n').map(visible).collect();
                self.check_written(writeln!(io::stderr(), "error: {}", lines.join("\n")));
            }
            Stop::ClosedPipe => {}
        }
    }

    /// Like [`Self::stopped`], for a command whose exit status 1 has another meaning.
    pub fn failed(&mut self, stop: Stop) {
        self.fail(if matches!(stop, Stop::ClosedPipe) {
            0
        } else {
            2
        });
        self.stopped(stop);
    }

    /// Counts what was not shown, and gives the exit status.
    pub fn finish(mut self) -> u8 {
        let mut crowded: Vec<_> = self
            .counts
            .iter()
            .filter(|&(_, &count)| count > MAX_SHOWN)
            .collect();
        crowded.sort_unstable();
        for (file, count) in crowded {
            self.note(&format!(
                "{file}: {} not shown",
                counted(count - MAX_SHOWN, "more diagnostic")
            ));
        }
        // A command that ends with status 2 has already reported any failed write.
        if self.status < 2 {
            self.check_written(io::stdout().flush());
        }
        if let Some(error) = self.failed_write.take() {
            self.stopped(error.into());
        }
        self.status
    }
}

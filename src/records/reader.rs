//! The public way to read records.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Format, Options, Records, Step, Stream};
use crate::files::Declared;
use crate::host::{Context, Value};
use crate::text::fold::folded;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Error};

/// An input, and how to read it. See [the module](super) for an example.
#[must_use = "nothing is read before `records` is called"]
pub struct Reader {
    name: PathBuf,
    input: Box<dyn Read>,
    fields: Vec<String>,
    options: Options,
}

/// The records of a [`Reader`]. After an error about one record it goes on with the next.
pub struct Rows {
    /// There is none for a blank input, and after the end.
    records: Option<Records>,
    /// For each field that was asked for, its index among the input's.
    columns: Vec<usize>,
    warnings: Vec<Diagnostic>,
}

/// The values of the fields that were asked for, in that order. It is the [`Context`] for a host that
/// [`Host::columns`](crate::host::Host::columns) has made of the same names.
#[derive(Clone, Debug, PartialEq)]
pub struct Record(Vec<Value<'static>>);

impl Reader {
    /// Reads the named `fields` from UTF-8, or from UTF-16 with a BOM. In JSON, a field may be a path such as
    /// `user.name`. `name` is what diagnostics call the input, and its extension says the format, if it is a known one.
    pub fn new(
        name: impl AsRef<Path>,
        input: impl Read + 'static,
        fields: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        Self {
            name: name.as_ref().to_owned(),
            input: Box::new(input),
            fields: fields.into_iter().map(Into::into).collect(),
            options: Options {
                format: Format::of_extension(name.as_ref()),
                ..Options::default()
            },
        }
    }

    /// Sets the format, in place of a guess.
    pub fn with_format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// Sets a table's separator, in place of a guess.
    ///
    /// # Panics
    ///
    /// If it is not an ASCII character, or is a quote or a line end.
    pub fn with_separator(mut self, separator: u8) -> Self {
        assert!(
            separator.is_ascii() && !b"\"\r\n".contains(&separator),
            "this cannot separate fields"
        );
        self.options.separator = Some(separator);
        self
    }

    /// Sets the line of a table's header, from 1, in place of a guess.
    pub fn with_header_line(mut self, line: usize) -> Self {
        self.options.header_line = Some(line);
        self
    }

    /// Reads as far as the header.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or a table lacks one of the fields. Letter case counts only if it must.
    pub fn records(self) -> Result<Rows, Error> {
        let wanted: Vec<_> = self.fields.iter().map(String::as_str).collect();
        let stream = Stream::new(&self.name, self.input, Declared::Source);
        let records = Records::open(stream, self.options, &wanted).map_err(Diagnostic::from)?;
        let columns = records
            .iter()
            .flat_map(|records| wanted.iter().map(|field| column(records, field)));
        Ok(Rows {
            columns: columns.collect::<Result<_, _>>()?,
            records,
            warnings: Vec::new(),
        })
    }
}

fn column(records: &Records, field: &str) -> Result<usize, Diagnostic> {
    let names = records.names();
    let alike: Vec<_> = (0..names.len())
        .filter(|&index| folded(&names[index]) == folded(field))
        .collect();
    let exact = names.iter().position(|name| name == field);
    exact
        .or(alike.first().copied().filter(|_| alike.len() == 1))
        .ok_or_else(|| {
            let message = format!("{} has no field {}", quoted(&records.name()), quoted(field));
            Diagnostic::error("records::unknown_field", message).with_help(format!(
                "it has {}",
                listed(names.iter().map(|name| quoted(name)), "and")
            ))
        })
}

impl Rows {
    /// Takes the warnings so far, such as those about a guess that may be wrong. At most 100 are kept.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }
}

impl Iterator for Rows {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        const MAX_WARNINGS: usize = 100;
        let records = self.records.as_mut()?;
        let step = records.next();
        self.warnings.append(&mut records.stream().warnings);
        match step {
            Ok(Step::Record) => {}
            Ok(Step::Doubtful(warning)) => self.warnings.push(warning),
            Ok(Step::Broken(error)) => return Some(Err(error)),
            ended => {
                self.records = None;
                return ended.err().map(|error| Err(error.into()));
            }
        }
        self.warnings.truncate(MAX_WARNINGS);
        Some(Ok(Record(
            self.columns
                .iter()
                .map(|&column| records.value(column).into_owned())
                .collect(),
        )))
    }
}

impl Record {
    /// The values. A field that a record lacks is the empty text, and a number is as it was written.
    pub fn values(&self) -> &[Value<'static>] {
        &self.0
    }
}

impl Context<usize> for Record {
    fn value(&self, column: &usize) -> Value<'_> {
        match self.0.get(*column) {
            Some(Value::Text(text)) => text.as_ref().into(),
            other => other.cloned().unwrap_or_default(),
        }
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").finish_non_exhaustive()
    }
}

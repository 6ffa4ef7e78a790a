//! Diagnostics for serde. The fields are those of the command's `--format json`, and are public API.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Diagnostic, Error, Fix, Frame, Label, Severity, Source};
use crate::Span;

#[derive(Serialize)]
#[serde(rename = "Diagnostic")]
pub(crate) struct DiagnosticFields<'a> {
    file: &'a str,
    severity: Severity,
    code: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    labels: Vec<LabelFields<'a>>,
    fixes: Vec<FixFields<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    frames: Vec<FrameFields<'a>>,
}

#[derive(Serialize)]
#[serde(rename = "Frame")]
struct FrameFields<'a> {
    name: &'a str,
    start: usize,
    end: usize,
    line: Option<usize>,
    column: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename = "Label")]
struct LabelFields<'a> {
    start: usize,
    end: usize,
    /// Without a source there is no text to count lines and columns in.
    line: Option<usize>,
    column: Option<usize>,
    message: &'a str,
    primary: bool,
    /// Only for a label in another file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Fix")]
struct FixFields<'a> {
    message: Cow<'a, str>,
    start: usize,
    end: usize,
    text: Cow<'a, str>,
    safe: bool,
}

/// The bytes of a stream that came before the part that `source` holds.
fn bytes_before(source: Option<&Source>) -> usize {
    source.map_or(0, |source| source.origin().bytes)
}

impl<'a> DiagnosticFields<'a> {
    pub fn new(diagnostic: &'a Diagnostic) -> Self {
        let source = diagnostic.source();
        Self {
            file: source.map_or("", Source::name),
            severity: diagnostic.severity(),
            code: diagnostic.code(),
            message: diagnostic.message(),
            help: diagnostic.help(),
            labels: diagnostic
                .labels()
                .iter()
                .map(|label| LabelFields::new(label, source))
                .collect(),
            fixes: diagnostic
                .fixes()
                .iter()
                .map(|fix| FixFields::new(fix, source))
                .collect(),
            notes: diagnostic.notes(),
            frames: diagnostic
                .frames()
                .iter()
                .map(|frame| FrameFields::new(frame, source))
                .collect(),
        }
    }

    pub fn without_unplaced_labels(mut self) -> Self {
        self.labels.retain(|label| label.line.is_some());
        self
    }
}

impl<'a> LabelFields<'a> {
    fn new(label: &'a Label, diagnostic_source: Option<&Source>) -> Self {
        let source = label.source.as_ref().or(diagnostic_source);
        let span = source.map_or(label.span, |source| label.span.widened(source.text()));
        let position = source.map(|source| source.position(span.start));
        Self {
            start: bytes_before(source) + span.start,
            end: bytes_before(source) + span.end,
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            message: &label.message,
            primary: label.primary,
            file: label.source.as_ref().map(Source::name),
        }
    }
}

impl<'a> FrameFields<'a> {
    fn new(frame: &'a Frame, source: Option<&Source>) -> Self {
        let position = source.map(|source| source.position(frame.span.start));
        Self {
            name: &frame.name,
            start: frame.span.start,
            end: frame.span.end,
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
        }
    }
}

impl<'a> FixFields<'a> {
    fn new(fix: &'a Fix, source: Option<&Source>) -> Self {
        Self {
            message: Cow::Borrowed(&fix.message),
            start: bytes_before(source) + fix.span.start,
            end: bytes_before(source) + fix.span.end,
            text: Cow::Borrowed(&fix.text),
            safe: fix.safe,
        }
    }
}

/// As the command's `--format json` has it. Without a source, lines and columns are none.
impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DiagnosticFields::new(self).serialize(serializer)
    }
}

/// The list of its [diagnostics](Error::diagnostics).
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.diagnostics().serialize(serializer)
    }
}

/// As within a [`Diagnostic`]. Alone, it has a line and a column only if it has a source of its own.
impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        LabelFields::new(self, None).serialize(serializer)
    }
}

impl Serialize for Fix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FixFields::new(self, None).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Fix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = FixFields::deserialize(deserializer)?;
        Ok(Self {
            message: fields.message.into_owned(),
            span: Span::new(fields.start, fields.end),
            text: fields.text.into_owned(),
            safe: fields.safe,
        })
    }
}

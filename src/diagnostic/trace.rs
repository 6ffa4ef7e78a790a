//! What a diagnostic says besides its labels: notes, and the calls that led to it.

use super::Diagnostic;
use crate::Span;
use crate::text::wording::{counted, visible};

/// A longer trace loses its middle when it is drawn.
const MAX_LINES: usize = 20;

/// One call of a stack trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The function that was called.
    pub name: String,
    /// The call, in the diagnostic's own text.
    pub span: Span,
}

impl Diagnostic {
    /// Adds a remark that has no place, such as the rule behind the error.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Adds the call at `span` of the function `name` to the stack trace. The innermost call comes first.
    #[must_use]
    pub fn with_frame(mut self, name: impl Into<String>, span: Span) -> Self {
        self.0.frames.push(Frame {
            name: name.into(),
            span,
        });
        self
    }

    /// The notes, in the order they were added.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The stack trace, from the innermost call outwards.
    pub fn frames(&self) -> &[Frame] {
        &self.0.frames
    }

    /// The notes and the trace, as lines for people. A call that repeats has one.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let line = |calls: &[Frame]| {
            let place = self
                .source()
                .map(|source| format!(", called at {}", source.place(calls[0].span.start)));
            let times = (calls.len() > 1).then(|| format!(" ({} times)", calls.len()));
            format!(
                "in `{}`{}{}",
                visible(&calls[0].name),
                place.unwrap_or_default(),
                times.unwrap_or_default()
            )
        };
        let runs: Vec<_> = self.frames().chunk_by(PartialEq::eq).collect();
        let (inner, rest) = runs.split_at(runs.len().min(MAX_LINES / 2));
        let (middle, outer) = rest.split_at(rest.len().saturating_sub(MAX_LINES / 2));
        let left_out: usize = middle.iter().map(|calls| calls.len()).sum();
        let notes = self
            .notes()
            .iter()
            .map(|note| format!("note: {}", visible(note)));
        notes
            .chain(inner.iter().copied().map(line))
            .chain((left_out > 0).then(|| format!("… {}", counted(left_out, "more call"))))
            .chain(outer.iter().copied().map(line))
            .collect()
    }
}

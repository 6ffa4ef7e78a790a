//! A [`NameError`] with its label, and a valid name to take instead.

use super::{Edition, NameError, Problem, Progress};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span};

impl NameError {
    /// The error as a diagnostic for `text`, the UTF-8 text that was tested.
    pub fn diagnostic(&self, text: &str) -> Diagnostic {
        self.diagnostic_at(text, 0)
    }

    /// The same, where `text` starts at `offset` of a longer one.
    pub(crate) fn diagnostic_at(&self, text: &str, offset: usize) -> Diagnostic {
        let (span, valid) = (self.span.widened(text), self.repaired(text));
        let advice = format!("a valid name is {}", quoted(&valid));
        let error = Diagnostic::error("xml_name::invalid", self.to_string())
            .at(
                Span::new(offset + span.start, offset + span.end),
                if span.is_empty() {
                    String::new()
                } else {
                    found(&text[span.range()])
                },
            )
            .with_fix(Fix::guess(
                &advice,
                Span::new(offset, offset + text.len()),
                valid,
            ));
        match self.rule.test(text, Edition::Fifth) {
            Ok(_) => error.with_help(format!(
                "only the fifth edition of XML 1.0 allows this name (`--edition 5`); in the fourth, {advice}"
            )),
            Err(_) => error,
        }
    }

    /// Makes `text` valid: puts `_` before a character that cannot start a name, and in place of
    /// one that is not allowed.
    fn repaired(&self, text: &str) -> String {
        let (mut valid, mut progress) = (String::new(), Progress::default());
        for c in text.chars() {
            let next = self.rule.next(progress, c.into(), self.edition);
            match next {
                Ok(_) => valid.push(c),
                Err(Problem::NotAtStart) => valid.extend(['_', c]),
                Err(_) => valid.push('_'),
            }
            progress = next.unwrap_or(Progress {
                is_within_part: true,
                ..progress
            });
        }
        if progress.is_within_part {
            valid
        } else {
            valid + "_"
        }
    }
}

impl From<NameError> for crate::Error {
    fn from(error: NameError) -> Self {
        Diagnostic::error("xml_name::invalid", error.to_string())
            .at(error.span, "")
            .into()
    }
}

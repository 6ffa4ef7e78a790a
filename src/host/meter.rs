//! The limits of one evaluation.

use crate::eval::Budget;
use crate::{Diagnostic, Error, Source, Span};

/// Limits on the output and the work of one evaluation of an LTTL formula or a brace template.
/// Exceeding one is an error.
///
/// ```
/// let mut limits = parsling::host::Limits::default();
/// limits.max_output = 4096;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most bytes in the result, or in any text on the way to it. The default is 64 MiB.
    pub max_output: usize,
    /// The most steps: one for each byte that is read or written, and one for each step of a
    /// pattern. The default is 500 million.
    pub max_steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_output: 64 << 20,
            max_steps: 500_000_000,
        }
    }
}

impl Limits {
    /// Clears `out` and lets `write` fill it. If the evaluation halts, `out` is left empty.
    #[inline]
    pub(crate) fn fill(
        self,
        out: &mut String,
        source: &Source,
        write: impl FnOnce(&mut String) -> Result<(), Halt>,
    ) -> Result<(), Error> {
        out.clear();
        write(out).map_err(|halt| {
            out.clear();
            halt.into_error(self, source)
        })
    }
}

/// Why an evaluation ends early, and in which part of the source.
#[derive(Debug)]
pub(crate) enum Halt {
    Output(Span),
    Steps(Span),
    /// A function failed: the span of the call, and the message.
    Failure(Box<(Span, String)>),
}

impl Halt {
    fn into_error(self, limits: Limits, source: &Source) -> Error {
        let diagnostic = match self {
            Self::Failure(failure) => Diagnostic::error("host::function_failed", failure.1)
                .at(failure.0, "this call failed"),
            Self::Output(span) => Diagnostic::error(
                "host::output_limit",
                format!("a text grew past the limit of {} bytes", limits.max_output),
            )
            .at(span, "while this was evaluated")
            .with_help(
                "raise the limit with `--max-output`, or with `Limits::max_output` in the library",
            ),
            Self::Steps(span) => Diagnostic::error(
                "host::step_limit",
                format!("the evaluation took more than {} steps", limits.max_steps),
            )
            .at(span, "while this was evaluated")
            .with_help(
                "raise the limit with `--max-steps`, or with `Limits::max_steps` in the library",
            ),
        };
        diagnostic.in_source(source).into()
    }
}

pub(crate) struct Meter {
    output: usize,
    pub budget: Budget,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        Self {
            output: limits.max_output,
            // The parser has bounded the depth.
            budget: Budget::new(limits.max_steps, 0),
        }
    }

    #[inline]
    pub fn spend(&mut self, bytes: usize, span: Span) -> Result<(), Halt> {
        self.budget
            .charge(bytes + 1)
            .then_some(())
            .ok_or(Halt::Steps(span))
    }

    /// Checks a text's new `length` against the output limit, and charges steps for the `added`
    /// bytes.
    #[inline]
    pub fn grow(&mut self, length: usize, added: usize, span: Span) -> Result<(), Halt> {
        if length > self.output {
            return Err(Halt::Output(span));
        }
        self.spend(added, span)
    }

    #[inline]
    pub fn append(&mut self, out: &mut String, text: &str, span: Span) -> Result<(), Halt> {
        self.grow(out.len() + text.len(), text.len(), span)?;
        out.push_str(text);
        Ok(())
    }
}

//! The tree-walking evaluator.

use std::borrow::Cow;

use super::model::{Piece, Pieces};
use crate::Spanned;
use crate::host::Context;
use crate::host::doubts::{Doubts, Subject};
use crate::host::meter::{Halt, Meter};
use crate::host::names::Used;

pub(super) struct Evaluator<'a, K, C: ?Sized> {
    pub variables: &'a [Used<K>],
    pub context: &'a C,
    pub meter: Meter,
    /// Collects run-time warnings, if the caller wants them.
    pub doubts: Option<&'a mut Doubts>,
}

impl<K, C: Context<K> + ?Sized> Evaluator<'_, K, C> {
    pub fn write(&mut self, pieces: &Pieces, out: &mut String) -> Result<(), Halt> {
        for piece in pieces {
            match &piece.node {
                Piece::Text(text) => self.meter.append(out, text, piece.span)?,
                Piece::Variable(slot) => {
                    let text = self
                        .context
                        .value(&self.variables[*slot].variable.key)
                        .into_text();
                    self.meter.append(out, &text, piece.span)?;
                }
                Piece::If(arguments) => {
                    if let Some(branch) =
                        arguments.get(if self.holds(&arguments[0])? { 1 } else { 2 })
                    {
                        self.write(branch, out)?;
                    }
                }
                Piece::Call(callee, arguments) => {
                    let before = out.len();
                    let unfit = callee.call(
                        piece.span,
                        arguments.len(),
                        |index| self.text(&arguments[index]).map(Cow::Owned),
                        out,
                    )?;
                    if let Some((unfit, doubts)) = unfit.zip(self.doubts.as_mut()) {
                        doubts.raise(Subject::Call(piece.span.start), || {
                            unfit.warning(piece.span)
                        });
                    }
                    self.meter.grow(out.len(), out.len() - before, piece.span)?;
                }
            }
        }
        Ok(())
    }

    fn text(&mut self, pieces: &Pieces) -> Result<String, Halt> {
        let mut text = String::new();
        self.write(pieces, &mut text).map(|()| text)
    }

    /// Evaluates the test of an `if`. A lone variable is tested by its type, so that a boolean
    /// `false` does not count as non-blank text.
    fn holds(&mut self, test: &Pieces) -> Result<bool, Halt> {
        if let [
            Spanned {
                node: Piece::Variable(slot),
                ..
            },
        ] = test[..]
        {
            let variable = &self.variables[slot].variable;
            return Ok(variable.kind.holds(&self.context.value(&variable.key)));
        }
        Ok(!self.text(test)?.trim_start().is_empty())
    }
}

//! A template as it runs, with its names resolved.

use crate::Spanned;
use crate::host::Callee;

pub(super) type Pieces = Vec<Spanned<Piece>>;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(Box<str>),
    /// An index into the template's variables.
    Variable(usize),
    /// The test, and one or two branches.
    If(Vec<Pieces>),
    Call(Box<Callee>, Vec<Pieces>),
}

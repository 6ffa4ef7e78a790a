//! The mistakes that a grammar foresees with `@error`, and its own words for them.

use super::places::Selector;
use super::{ExprId, Model};

/// `@error '&&' 'message' -> 'and'`
#[derive(Clone, Debug)]
pub(crate) struct ForeignSpelling {
    pub text: String,
    pub ignores_case: bool,
    pub message: String,
    pub replacement: Option<String>,
}

/// `@error PLACE 'message'`
#[derive(Clone, Debug)]
pub(crate) struct WrongForm {
    pub selector: Selector,
    pub message: String,
    /// The expressions whose matches may stand in that place.
    pub exprs: Vec<ExprId>,
    /// Whether all their matches do, whatever lies around them.
    pub is_certain: bool,
}

impl Model {
    /// Whether every match of the expression is an error.
    pub fn is_wrong_form(&self, expr: ExprId) -> bool {
        self.wrong_forms
            .iter()
            .any(|form| form.is_certain && form.exprs.contains(&expr))
    }
}

//! A text as searching and formatting see it: its tokens, the nodes over them, and the part of its rule that
//! each node has matched.

mod positions;
mod spellings;
mod token_tree;

pub(super) use positions::Positions;
pub(super) use spellings::Spellings;
pub(super) use token_tree::{LayoutToken, TokenKind, TokenTree};

use crate::grammar::model::Model;

/// What the two need to know of a grammar.
#[derive(Debug)]
pub(super) struct Structure {
    pub positions: Positions,
    pub spellings: Spellings,
}

impl Structure {
    pub fn new(model: &Model) -> Self {
        Self {
            positions: Positions::new(model),
            spellings: Spellings::new(model),
        }
    }
}

/// What follows each `parsling: allow` in a comment.
pub(super) fn allowed_rules(comment: &str) -> impl Iterator<Item = &str> {
    comment
        .split("parsling:")
        .skip(1)
        .filter_map(|rest| rest.trim_start().strip_prefix("allow "))
}

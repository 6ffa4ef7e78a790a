//! A formula as it runs: names resolved, marks settled, searches prepared.

use std::sync::Arc;

use memchr::memmem::Finder;

use super::arithmetic::Offer;
use super::ast::Operator;
use crate::host::{Callee, Kind};
use crate::{Spanned, lex};

pub(super) type Text = Spanned<Make>;

/// How a text is made.
#[derive(Clone, Debug)]
pub(super) enum Make {
    Constant(Box<str>),
    /// An index into the formula's variables.
    Variable(usize),
    Join(Vec<Text>),
    Choose(Vec<(Test, Text)>, Option<Box<Text>>),
    Edit(Box<Text>, Vec<Spanned<Edit>>),
    Call(Box<Callee>, Vec<Text>),
}

#[derive(Clone, Debug)]
pub(super) enum Edit {
    Extract {
        begin: Vec<Step>,
        end: Vec<Step>,
    },
    Replace {
        find: Needle,
        replacement: Option<Text>,
        /// The call to suggest if the values at run time show that a product was meant.
        as_product: Option<Box<Offer>>,
    },
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Move(i64),
    Search(Needle),
}

#[derive(Clone, Debug)]
pub(super) enum Needle {
    /// With `folds`, the finder holds the folded text.
    Constant {
        finder: Arc<Finder<'static>>,
        folds: bool,
    },
    Computed {
        text: Text,
        folds: bool,
    },
    Linear(Arc<lex::model::Search>),
    #[cfg(feature = "regex")]
    Regex(Arc<super::regex::Regex>),
}

#[derive(Clone, Debug)]
pub(super) enum Test {
    Any(Vec<Test>),
    All(Vec<Test>),
    Not(Box<Test>),
    Compare(Box<Compare>),
    Contains(Text, Spanned<Needle>),
    /// A bare operand.
    Holds(Text),
}

#[derive(Clone, Debug)]
pub(super) struct Compare {
    pub left: Text,
    pub operator: Operator,
    pub right: Text,
    pub kind: Kind,
    pub folds: bool,
}

//! Rules with operator precedence levels.
//!
//! Such a rule matches a flat *row*: operands with infix operators between them, where an operand is an atom
//! with any prefix operators before it and any postfix operators after it. The levels then say how the row
//! nests, just as they do in a precedence-climbing parser.
//!
//! An operand that is not at an end of its operator is a row of its own, within the operator. Its [`Reach`]
//! says which operators that row leaves to the one around it.

use rustc_hash::FxHashSet;

use super::ExprId;

/// One alternative of the rule. An alternative whose operators lie on several levels, or whose operands
/// depend on a choice, has a form for each.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub alternative: ExprId,
    /// The place of the alternative in the rule's body.
    pub branch: usize,
    pub fixity: Fixity,
    /// The left and right operands: the uses of the rule itself at the two ends of the alternative.
    pub left: Option<ExprId>,
    pub right: Option<ExprId>,
    /// The parts between the operands. For an atom, it is the whole alternative.
    pub inner: Vec<ExprId>,
    /// For an atom it matters only to the `inner_operands`.
    pub level: Level,
    pub only: Option<Restriction>,
    /// Set if the operands lie within a group or another rule. It is one way through the alternative, with the
    /// groups and rules at its ends opened. For `Call` in `Expr ::= Call | NAME`, it enters `Call` and finds the
    /// left operand there.
    pub route: Option<Vec<Piece>>,
    /// The uses of the rule within `inner` that do not take a whole expression.
    pub inner_operands: Vec<(ExprId, Reach)>,
    /// The uses of other rules that are part of an optional tail.
    pub inlined: Vec<ExprId>,
    /// Set if its operator is the word that a [`Reach::Before`] with this number stops at.
    pub word: Option<usize>,
}

impl Form {
    /// All of the alternative that this form takes, in order.
    pub fn pieces(&self) -> Vec<Piece> {
        match &self.route {
            Some(route) => route.clone(),
            None if self.fixity == Fixity::Atom => vec![Piece::Part(self.alternative)],
            None => std::iter::once(Piece::Enter {
                expr: self.alternative,
                branch: None,
            })
            .chain(self.left.map(Piece::Operand))
            .chain(self.inner.iter().copied().map(Piece::Part))
            .chain(self.right.map(Piece::Operand))
            .chain([Piece::Leave(self.alternative)])
            .collect(),
        }
    }

    /// Whether it may end with one of its `inner_operands`.
    pub fn has_tail(&self) -> bool {
        let in_tail = |&(_, reach): &(ExprId, Reach)| reach == Reach::Level;
        self.right.is_none() && self.inner_operands.iter().any(in_tail)
    }

    /// Whether it stands between two operands, at least if its tail is there.
    pub fn is_binary(&self) -> bool {
        self.left.is_some() && (self.right.is_some() || self.has_tail())
    }
}

/// How far an operand within an operator goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// As far as a right operand on the form's level, like `b` and `c` in `a like b (escape c)?`.
    Level,
    /// Up to a word that is also an operator, like `b` in `a between b and c`. See [`Form::word`].
    Before(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    /// With the branch that is taken, if it is a choice or an option.
    Enter {
        expr: ExprId,
        branch: Option<usize>,
    },
    Leave(ExprId),
    /// [`Form::left`] or [`Form::right`].
    Operand(ExprId),
    /// One of [`Form::inner`].
    Part(ExprId),
}

impl Piece {
    pub fn part(&self) -> Option<ExprId> {
        match *self {
            Self::Part(expr) => Some(expr),
            _ => None,
        }
    }
}

/// Limits a form to the operators of its level. `E ('+' | '*') E` has two forms, and the one for the level of
/// `+` may match only `+`.
#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    /// The part of [`Form::inner`] that holds the operators.
    pub part: ExprId,
    /// All the literals that can be the operator, and those among them that belong to this form.
    pub operators: Vec<ExprId>,
    pub allowed: Vec<ExprId>,
}

/// At which of its ends an alternative calls its own rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fixity {
    Atom,
    Prefix,
    Postfix,
    Infix,
}

impl Fixity {
    pub fn new(has_left_operand: bool, has_right_operand: bool) -> Self {
        match (has_left_operand, has_right_operand) {
            (false, false) => Self::Atom,
            (false, true) => Self::Prefix,
            (true, false) => Self::Postfix,
            (true, true) => Self::Infix,
        }
    }

    /// The level where none is declared. A prefix operator binds loosest, and so takes all that it can to
    /// its right, while infix and postfix operators bind tightest.
    pub fn usual_level(self) -> Level {
        Level {
            precedence: if self.has_left_operand() {
                usize::MAX
            } else {
                0
            },
            associativity: Associativity::Left,
        }
    }

    pub fn has_left_operand(self) -> bool {
        matches!(self, Self::Postfix | Self::Infix)
    }

    pub fn has_right_operand(self) -> bool {
        matches!(self, Self::Prefix | Self::Infix)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Level {
    /// A higher one binds tighter.
    pub precedence: usize,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Associativity {
    Left,
    Right,
    None,
}

impl Level {
    /// Whether the right operand of an operator on this level ends before an operator on the level `next`. It
    /// does for `*` before `+`, as in `a * b + c`.
    pub fn ends_before(self, next: Self) -> bool {
        self.precedence > next.precedence
            || (self.precedence == next.precedence && self.associativity != Associativity::Right)
    }
}

impl super::Rule {
    /// At most how many rows it is compiled to, apart from the copies for `@nonassoc`: one for the whole,
    /// and more for the operands within its operators.
    pub fn rows(&self) -> usize {
        let mut levels = FxHashSet::default();
        let mut prefixes = FxHashSet::default();
        let mut words = FxHashSet::default();
        for form in &self.forms {
            prefixes.extend((form.fixity == Fixity::Prefix).then_some(form.level));
            for &(_, reach) in &form.inner_operands {
                match reach {
                    Reach::Level => levels.insert(form.level),
                    Reach::Before(word) => words.insert(word),
                };
            }
        }
        1 + words.len() + levels.len() * (1 + prefixes.len() + levels.len() / 8)
    }

    /// The precedences of its non-associative infix operators, from the loosest.
    pub fn non_associative_levels(&self) -> Vec<usize> {
        let is_one =
            |form: &&Form| form.is_binary() && form.level.associativity == Associativity::None;
        let mut levels: Vec<usize> = self
            .forms
            .iter()
            .filter(is_one)
            .map(|form| form.level.precedence)
            .collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }
}

//! Rules with operator precedence levels.
//!
//! Such a rule matches a flat *row*: operands with infix operators between them, where an operand is an atom
//! with any prefix operators before it and any postfix operators after it. The levels then say how the row
//! nests, just as they do in a precedence-climbing parser.

use super::ExprId;

/// One alternative of the rule. An alternative whose operators lie on several levels has a form for each.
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
    /// It means nothing for an atom.
    pub level: Level,
    pub only: Option<Restriction>,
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

    pub fn has_left_operand(self) -> bool {
        matches!(self, Self::Postfix | Self::Infix)
    }

    pub fn has_right_operand(self) -> bool {
        matches!(self, Self::Prefix | Self::Infix)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    /// A higher one binds tighter.
    pub precedence: usize,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// The precedences of its non-associative infix operators, from the loosest.
    pub fn non_associative_levels(&self) -> Vec<usize> {
        let is_one = |form: &&Form| {
            form.fixity == Fixity::Infix && form.level.associativity == Associativity::None
        };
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

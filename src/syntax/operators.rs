//! A table of operators, read by the shunting-yard algorithm. It does not recurse, so a chain may be of any length.

use nom::Parser;

use super::input::{Input, Parsed, Production};
use super::report::report;
use super::required::required;
use super::tokens::Token;
use crate::text::wording::quoted;
use crate::{Diagnostic, Spanned};

/// A row of the table for [`operators`]. A higher precedence binds more tightly. `O` is your name for the operator.
#[derive(Clone, Copy, Debug)]
pub struct Operator<O> {
    token: Token,
    form: Form,
    precedence: u8,
    name: O,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Prefix,
    Postfix,
    Left,
    Right,
    NonAssociative,
    /// With its second token.
    Ternary(Token),
}

/// An operator with its operands, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation<O, T> {
    /// As in `-a`.
    Prefix(Spanned<O>, Spanned<T>),
    /// As in `a!`.
    Postfix(Spanned<T>, Spanned<O>),
    /// As in `a + b`.
    Infix(Spanned<T>, Spanned<O>, Spanned<T>),
    /// As in `a ? b : c`.
    Ternary(Spanned<T>, Spanned<O>, Spanned<T>, Spanned<T>),
}

impl<O> Operator<O> {
    const fn new(token: Token, form: Form, precedence: u8, name: O) -> Self {
        Self {
            token,
            form,
            precedence,
            name,
        }
    }

    /// As in `-a`.
    pub const fn prefix(token: Token, precedence: u8, name: O) -> Self {
        Self::new(token, Form::Prefix, precedence, name)
    }

    /// As in `a!`.
    pub const fn postfix(token: Token, precedence: u8, name: O) -> Self {
        Self::new(token, Form::Postfix, precedence, name)
    }

    /// As in `a - b - c`, which is `(a - b) - c`.
    pub const fn left(token: Token, precedence: u8, name: O) -> Self {
        Self::new(token, Form::Left, precedence, name)
    }

    /// As in `a ^ b ^ c`, which is `a ^ (b ^ c)`.
    pub const fn right(token: Token, precedence: u8, name: O) -> Self {
        Self::new(token, Form::Right, precedence, name)
    }

    /// As in `a < b`. In `a < b < c` it is reported, and read from the left.
    pub const fn non_associative(token: Token, precedence: u8, name: O) -> Self {
        Self::new(token, Form::NonAssociative, precedence, name)
    }

    /// As in `a ? b : c`. It groups from the right, and anything may stand between its two tokens.
    pub const fn ternary(first: Token, second: Token, precedence: u8, name: O) -> Self {
        Self::new(first, Form::Ternary(second), precedence, name)
    }
}

/// Reads operands with the operators of `table` among them. Where several tokens fit, the longest is taken.
///
/// `what` is what a message calls a missing operand, and `build` makes a node of each operation. A long chain gives
/// a deep tree, so hold its operands in an [`Operand`](crate::eval::Operand), and not in a `Box`.
///
/// ```
/// use parsling::nom::{Parser, character::complete::i64 as integer};
/// use parsling::syntax::{self, Input, Operation, Operator, Parsed, operators, spanned, symbol};
/// use parsling::Spanned;
///
/// const TABLE: &[Operator<char>] = &[
///     Operator::ternary(symbol("?"), symbol(":"), 1, '?'),
///     Operator::non_associative(symbol("<"), 2, '<'),
///     Operator::left(symbol("+"), 3, '+'),
///     Operator::prefix(symbol("~"), 4, '~'),
/// ];
///
/// fn apply(operation: Operation<char, i64>) -> i64 {
///     match operation {
///         Operation::Ternary(test, _, yes, no) => if *test != 0 { *yes } else { *no },
///         Operation::Infix(left, operator, right) if *operator == '<' => (*left < *right).into(),
///         Operation::Infix(left, _, right) => *left + *right,
///         Operation::Prefix(_, operand) | Operation::Postfix(operand, _) => -*operand,
///     }
/// }
///
/// fn expression(input: Input<'_>) -> Parsed<'_, Spanned<i64>> {
///     operators("a number", spanned(integer), TABLE, apply).parse(input)
/// }
///
/// assert_eq!(*syntax::parse("1<2+3?~4+5:6", expression).ast, 1);
/// assert_eq!(syntax::parse("1<2<3", expression).diagnostics[0].message(), "`<` cannot follow `<` without brackets");
/// ```
pub fn operators<'a, O: Copy, T>(
    what: &'static str,
    mut operand: impl Production<'a, Spanned<T>>,
    table: &[Operator<O>],
    build: impl Fn(Operation<O, T>) -> T,
) -> impl Production<'a, Spanned<T>> {
    move |input: Input<'a>| {
        let mut yard = Yard {
            table,
            build: &build,
            waiting: Vec::new(),
        };
        let mut rest = input;
        loop {
            while let Some((after, operator)) = yard.longest(rest, true) {
                yard.waiting.push(Waiting {
                    operator,
                    left: None,
                    middle: None,
                });
                rest = after;
            }
            let (after, node) = match yard.waiting.is_empty() {
                true => operand.parse(rest)?,
                false => required(what, |input| operand.parse(input)).parse(rest)?,
            };
            match yard.after_operand(after, node)? {
                (after, Some(whole)) => return Ok((after, whole)),
                (after, None) => rest = after,
            }
        }
    }
}

/// An operator that lacks its last operand.
struct Waiting<O, T> {
    operator: Spanned<Operator<O>>,
    left: Option<Spanned<T>>,
    middle: Option<Spanned<T>>,
}

impl<O, T> Waiting<O, T> {
    /// The second token of a ternary operator, until that has been read.
    fn closer(&self) -> Option<Token> {
        match self.operator.form {
            Form::Ternary(second) if self.middle.is_none() => Some(second),
            _ => None,
        }
    }
}

struct Yard<'y, O, T> {
    table: &'y [Operator<O>],
    build: &'y dyn Fn(Operation<O, T>) -> T,
    waiting: Vec<Waiting<O, T>>,
}

impl<O: Copy, T> Yard<'_, O, T> {
    fn longest<'a>(
        &self,
        input: Input<'a>,
        is_prefix: bool,
    ) -> Option<(Input<'a>, Spanned<Operator<O>>)> {
        let rows = self.table.iter().filter(|row| {
            matches!(row.form, Form::Prefix) == is_prefix && !row.token.text.is_empty()
        });
        let fitting = rows.filter_map(|&row| {
            row.token
                .read(input)
                .ok()
                .map(|(rest, span)| (rest, Spanned::new(row, span)))
        });
        fitting.min_by_key(|(rest, _)| rest.len())
    }

    /// Reads up to the next operand. If none follows, the result is the whole expression.
    fn after_operand<'a>(
        &mut self,
        mut rest: Input<'a>,
        mut node: Spanned<T>,
    ) -> Parsed<'a, Option<Spanned<T>>> {
        while let Some((after, operator)) = self.longest(rest, false) {
            let groups_right = matches!(operator.form, Form::Right | Form::Ternary(_));
            node = self.reduce(node, |earlier| {
                let is_level = earlier.precedence == operator.precedence;
                if is_level
                    && [earlier.form, operator.form]
                        .iter()
                        .any(|form| matches!(form, Form::NonAssociative))
                {
                    report(rest, chained(earlier, &operator));
                }
                earlier.precedence > operator.precedence || (is_level && !groups_right)
            });
            if !matches!(operator.form, Form::Postfix) {
                self.waiting.push(Waiting {
                    operator,
                    left: Some(node),
                    middle: None,
                });
                return Ok((after, None));
            }
            let span = node.span.to(operator.span);
            node = Spanned::new(
                (self.build)(Operation::Postfix(node, operator.map(|row| row.name))),
                span,
            );
            rest = after;
        }
        node = self.reduce(node, |_| true);
        let Some((second, ternary)) = self
            .waiting
            .last_mut()
            .and_then(|last| Some((last.closer()?, last)))
        else {
            return Ok((rest, Some(node)));
        };
        ternary.middle = Some(node);
        second.required().map(|_| None).parse(rest)
    }

    /// Gives `right` to the waiting operators, innermost first, while `takes_it` holds.
    fn reduce(
        &mut self,
        mut right: Spanned<T>,
        takes_it: impl Fn(&Spanned<Operator<O>>) -> bool,
    ) -> Spanned<T> {
        while let Some(Waiting {
            operator,
            left,
            middle,
        }) = self
            .waiting
            .pop_if(|last| last.closer().is_none() && takes_it(&last.operator))
        {
            let span = left
                .as_ref()
                .map_or(operator.span, |left| left.span)
                .to(right.span);
            let name = operator.map(|row| row.name);
            let operation = match (left, middle) {
                (None, _) => Operation::Prefix(name, right),
                (Some(left), None) => Operation::Infix(left, name, right),
                (Some(left), Some(middle)) => Operation::Ternary(left, name, middle, right),
            };
            right = Spanned::new((self.build)(operation), span);
        }
        right
    }
}

fn chained<O>(first: &Spanned<Operator<O>>, second: &Spanned<Operator<O>>) -> Diagnostic {
    let message = format!(
        "{} cannot follow {} without brackets",
        quoted(second.token.text),
        quoted(first.token.text)
    );
    Diagnostic::error("syntax::unexpected", message)
        .at(second.span, "these do not chain")
        .with_label(first.span, "the first")
}

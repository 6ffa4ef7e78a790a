//! A `+` or `-` between two operands. It is a case mark of the second, but its author probably
//! expects an operator.

use super::ast::{Atom, Case, Comparand, Expression, Item, Operand};
use crate::syntax::{Input, report};
use crate::text::number::decimal;
use crate::{Diagnostic, Fix, Span, Spanned};

/// The operand that an item starts with.
pub(super) fn first_operand(item: &Spanned<Item>) -> Option<Spanned<&Operand>> {
    let Item::Expression(expression) = &item.node else {
        return None;
    };
    let mut first = Spanned::new(expression, item.span);
    loop {
        let inner = match first.node {
            Expression::Operand(operand) => return Some(Spanned::new(&**operand, first.span)),
            Expression::Comparison(test) => return Some(Spanned::new(&test.left, test.left.span)),
            Expression::Conditional(conditional) => &conditional.branches.first()?.0,
            Expression::Or(tests) | Expression::And(tests) => tests.first()?,
            Expression::Not(_) | Expression::Missing => return None,
        };
        first = Spanned::new(inner, inner.span);
    }
}

/// The operand that an item ends with.
pub(super) fn last_operand(item: &Spanned<Item>) -> Option<Spanned<&Operand>> {
    let Item::Expression(expression) = &item.node else {
        return None;
    };
    let mut last = Spanned::new(expression, item.span);
    loop {
        let inner = match last.node {
            Expression::Operand(operand) => return Some(Spanned::new(&**operand, last.span)),
            Expression::Comparison(test) => match &test.right.node {
                Comparand::Operand(operand) => return Some(Spanned::new(operand, test.right.span)),
                _ => return None,
            },
            Expression::Conditional(conditional) => match &conditional.otherwise {
                Some(otherwise) => otherwise,
                None => &conditional.branches.last()?.1,
            },
            Expression::Or(tests) | Expression::And(tests) => tests.last()?,
            Expression::Not(test) => test,
            Expression::Missing => return None,
        };
        last = Spanned::new(inner, inner.span);
    }
}

/// Whether an item is one operand, and so no test or conditional.
pub(super) fn is_operand(item: &Spanned<Item>) -> bool {
    matches!(item.node, Item::Expression(Expression::Operand(_)))
}

/// The text of an operand that is nothing but a quoted constant.
fn constant_of(operand: &Operand) -> Option<&str> {
    match &operand.term.atom.node {
        Atom::Constant(constant) if operand.edits.is_empty() => Some(&constant.text),
        _ => None,
    }
}

/// Reports each mark among `items` that looks like an operator. `input` starts with the items.
pub(super) fn report_operators(items: &[Spanned<Item>], input: Input<'_>) {
    let mut previous = None;
    for item in items {
        if matches!(item.node, Item::Expression(_))
            && let Some(before) = previous.replace(item)
            && let Some(found) = operator_between(before, item, input)
        {
            report(input, found);
        }
    }
}

fn operator_between(
    before: &Spanned<Item>,
    after: &Spanned<Item>,
    input: Input<'_>,
) -> Option<Diagnostic> {
    let right = first_operand(after)?;
    let mark = right.term.mark?;
    let written = |span: Span| &input[span.start - input.location_offset()..][..span.len()];
    let gap = Span::new(before.span.end, right.term.atom.span.start);
    let has_space_before = before.span.end < mark.span.start;
    let has_space_after = written(Span::new(mark.span.end, gap.end)).starts_with([' ', '\t']);
    if matches!(right.term.atom.node, Atom::Missing) || (has_space_before && !has_space_after) {
        return None;
    }
    let constants = [last_operand(before), Some(right)].map(|side| constant_of(side?.node));
    let may_be_sum = has_space_before && constants == [None, None];
    let is_on_one_line = !written(gap).contains(['\n', '\r']);
    if !may_be_sum && !is_on_one_line {
        return None;
    }
    let message = match (mark.node, may_be_sum) {
        (Case::Sensitive, true) => "`+` does not add; for a sum, write `add(a, b)`",
        (Case::Insensitive, true) => "`-` does not subtract; for a difference, write `sub(a, b)`",
        (Case::Sensitive, false) => "`+` is a case mark, not an operator",
        (Case::Insensitive, false) => "`-` is a case mark, not an operator",
    };
    let diagnostic = if may_be_sum {
        Diagnostic::error
    } else {
        Diagnostic::warning
    };
    let found = diagnostic("lttl::mark_as_operator", message).at(mark.span, "marks what follows");
    if mark.node == Case::Insensitive {
        return Some(found.with_help(
            "write `a \"-\" b` for a dash, `a -b` to ignore case, `a*b` to remove a text, or `[a-b]` for a name with a dash in it",
        ));
    }
    // Nobody adds words, and the mark of a whole item without edits has no effect.
    let joins_words = (constants.iter().flatten()).any(|text| decimal(text).is_none())
        && is_operand(before)
        && is_operand(after)
        && right.edits.is_empty()
        && written(gap).trim() == "+";
    let fix = if joins_words { Fix::safe } else { Fix::guess };
    let advice = "texts are joined by standing side by side: `a b`";
    Some(if is_on_one_line {
        found.with_fix(fix(advice, gap, " "))
    } else {
        found.with_help(advice)
    })
}

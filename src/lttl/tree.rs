//! The syntax tree as untyped nodes, named after the productions.

use super::ast::{
    Atom, Comparand, Edit, Expression, Item, Needle, Operand, Operator, Pattern, Sequence, Step,
    Term,
};
use crate::ide::Node;
use crate::{Span, Spanned, lex};

pub(super) fn sequence(rule: &'static str, sequence: &Sequence, span: Span) -> Node {
    let item = |item: &Spanned<Item>| match &item.node {
        Item::Break(_) => Node::leaf("Break", item.span),
        Item::Expression(inner) => expression(inner, item.span),
    };
    Node::new(rule, span, sequence.items.iter().map(item))
}

fn expression(node: &Expression, span: Span) -> Node {
    let part = |part: &Spanned<Expression>| expression(part, part.span);
    match node {
        Expression::Conditional(conditional) => {
            let parts = conditional
                .branches
                .iter()
                .flat_map(|(test, result)| [test, result]);
            Node::new(
                "Conditional",
                span,
                parts.chain(conditional.otherwise.as_deref()).map(part),
            )
        }
        Expression::Or(tests) => Node::new("Or", span, tests.iter().map(part)),
        Expression::And(tests) => Node::new("And", span, tests.iter().map(part)),
        Expression::Not(test) => Node::new("Not", span, [part(test)]),
        Expression::Comparison(comparison) => {
            let is_contains = matches!(
                comparison.operator.node,
                Operator::Contains | Operator::NotContains
            );
            let operator = Node::leaf(
                if is_contains { "Contains" } else { "Relation" },
                comparison.operator.span,
            );
            let right = match (&comparison.right.node, comparison.right.span) {
                (Comparand::Operand(inner), span) => operand(inner, span),
                (Comparand::Decimal(_), span) => Node::leaf("Decimal", span),
                (Comparand::Pattern(inner), span) => pattern(inner, span),
                (Comparand::Missing, span) => Node::leaf("Missing", span),
            };
            Node::new(
                "Comparison",
                span,
                [
                    operand(&comparison.left, comparison.left.span),
                    operator,
                    right,
                ],
            )
        }
        Expression::Operand(inner) => operand(inner, span),
        Expression::Missing => Node::leaf("Missing", span),
    }
}

fn operand(operand: &Operand, span: Span) -> Node {
    let source = term(&operand.term, operand.term.span);
    if operand.edits.is_empty() {
        return source;
    }
    let edit = |edit: &Spanned<Edit>| match &edit.node {
        Edit::Extract(extract) => Node::new(
            "Extract",
            edit.span,
            steps("Begin", &extract.begin)
                .into_iter()
                .chain(steps("End", &extract.end)),
        ),
        Edit::Replace(replace) => {
            let replacement = replace
                .replacement
                .iter()
                .map(|inner| term(inner, inner.span));
            Node::new(
                "Replace",
                edit.span,
                std::iter::once(needle(&replace.find, replace.find.span)).chain(replacement),
            )
        }
    };
    Node::new(
        "Operand",
        span,
        std::iter::once(source).chain(operand.edits.iter().map(edit)),
    )
}

fn steps(rule: &'static str, steps: &[Spanned<Step>]) -> Option<Node> {
    let step = |step: &Spanned<Step>| match &step.node {
        Step::Move(_) => Node::leaf("Integer", step.span),
        Step::Search(inner) => needle(inner, step.span),
    };
    Some(Node::new(
        rule,
        steps.first()?.span.to(steps.last()?.span),
        steps.iter().map(step),
    ))
}

fn needle(needle: &Needle, span: Span) -> Node {
    match needle {
        Needle::Term(inner) => term(inner, span),
        Needle::Pattern(inner) => pattern(inner, span),
    }
}

fn pattern(pattern: &Pattern, span: Span) -> Node {
    match pattern {
        Pattern::Linear(inner) => lex::ide::tree(inner, span),
        Pattern::Regex(_) => Node::leaf("Regex", span),
    }
}

fn term(term: &Term, span: Span) -> Node {
    let atom = match (&term.atom.node, term.atom.span) {
        (Atom::Constant(_), span) => Node::leaf("Constant", span),
        (Atom::Decimal(_), span) => Node::leaf("Decimal", span),
        (Atom::Variable(_), span) => Node::leaf("Variable", span),
        (Atom::Group(inner), span) => sequence("Group", inner, span),
        (Atom::Call(call), span) => {
            let arguments = call
                .arguments
                .iter()
                .map(|argument| sequence("Argument", argument, argument.span));
            Node::new(
                "Call",
                span,
                std::iter::once(Node::leaf("Name", call.name.span)).chain(arguments),
            )
        }
        (Atom::Missing, span) => Node::leaf("Missing", span),
    };
    match term.mark {
        Some(mark) => Node::new("Term", span, [Node::leaf("Mark", mark.span), atom]),
        None => atom,
    }
}

//! The syntax tree without its types. The rules are those of `grammar/lust.ebnf`.

use crate::ide::Node;
use crate::lust::ast::{
    Apply, Body, Bound, Branch, Condition, Entry, Environment, Index, Key, Operator, Part, Path,
    Piece, Stage, Table, Template, Value,
};
use crate::{Span, Spanned};

pub(super) fn of(text: &str) -> Node {
    template(
        "Template",
        &crate::lust::parse(text).ast,
        Span::new(0, text.len()),
    )
}

fn template(rule: &'static str, template: &Template, span: Span) -> Node {
    Node::new(rule, span, template.pieces.iter().map(piece))
}

fn piece(Spanned { node, span }: &Spanned<Piece>) -> Node {
    let span = *span;
    match node {
        Piece::Text(_) => Node::leaf("Text", span),
        Piece::Comment => Node::leaf("Comment", span),
        Piece::Index(written) => index(written, span),
        Piece::Literal(text) => Node::new("Insertion", span, [Node::leaf("Literal", text.span)]),
        Piece::Apply(written) => apply(written, span),
        Piece::If(test) => Node::new(
            "If",
            span,
            [condition(&test.condition), body(&test.then)]
                .into_iter()
                .chain(test.else_ifs.iter().flat_map(branch))
                .chain(test.otherwise.iter().map(body)),
        ),
        Piece::IfValue(with) => Node::new("With", span, branch(with)),
        Piece::Pipe(pipe) => {
            let stages = pipe.stages.iter().map(stage);
            let parts = [value(&pipe.source)].into_iter().chain(stages);
            Node::new("Pipe", span, parts.chain(pipe.file.iter().map(value)))
        }
        Piece::Map(map) => Node::new(
            "Map",
            span,
            [table(&map.table, map.table.span)]
                .into_iter()
                .chain(map.filter.iter().map(condition))
                .chain([body(&map.body)]),
        ),
        Piece::Iter(iter) => {
            let bounds = iter.first.iter().chain([&iter.last]).map(bound);
            Node::new(
                "Iter",
                span,
                bounds
                    .chain(iter.separator.iter().map(entry))
                    .chain(iter.filter.iter().map(condition))
                    .chain([body(&iter.body)]),
            )
        }
        Piece::Broken(bodies) => Node::new("Error", span, bodies.iter().map(body)),
    }
}

fn index(index: &Index, span: Span) -> Node {
    Node::new("Index", span, [path(&index.path, index.path.span)])
}

fn path(written: &Path, span: Span) -> Node {
    let key = |key: &Spanned<Key>| match &key.node {
        Key::Name(_) => Node::leaf("Name", key.span),
        Key::Integer(_) => Node::leaf("Integer", key.span),
        Key::Literal(_) => Node::leaf("Literal", key.span),
        Key::Dynamic(inner) => Node::new("Key", key.span, [path(inner, inner.span)]),
    };
    Node::new("Path", span, written.keys.iter().map(key))
}

fn apply(apply: &Apply, span: Span) -> Node {
    let environment = apply
        .environment
        .iter()
        .map(|environment| match &environment.node {
            Environment::Table(written) => table(written, environment.span),
            Environment::Path(written) => path(written, environment.span),
        });
    Node::new("Apply", span, environment.chain([body(&apply.body)]))
}

fn branch(branch: &Branch) -> [Node; 2] {
    [condition(&branch.condition), body(&branch.body)]
}

fn staged(source: Node, stages: &[Spanned<Stage>], span: Span) -> Node {
    Node::new(
        "Staged",
        span,
        [source].into_iter().chain(stages.iter().map(stage)),
    )
}

fn stage(Spanned { node, span }: &Spanned<Stage>) -> Node {
    match node {
        Stage::Apply(written) => body_at(written, *span),
        Stage::Call(call) => {
            let name = [Node::leaf("Name", call.name.span)].into_iter();
            Node::new("Call", *span, name.chain(call.arguments.iter().map(value)))
        }
    }
}

fn body(body: &Spanned<Body>) -> Node {
    body_at(body, body.span)
}

fn body_at(body: &Body, span: Span) -> Node {
    let part = |part: &Spanned<Part>| match &part.node {
        Part::Name(_) => Node::leaf("Part", part.span),
        Part::Dynamic(inner) => Node::new("Part", part.span, [path(inner, inner.span)]),
    };
    match body {
        Body::Named(name) => Node::new("Body", span, name.parts.iter().map(part)),
        Body::Inline(inline) => template("Inline", inline, span),
    }
}

fn bound(bound: &Spanned<Bound>) -> Node {
    match &bound.node {
        Bound::Integer(_) => Node::leaf("Bound", bound.span),
        Bound::Path(written) => path(written, bound.span),
    }
}

fn table(table: &Table, span: Span) -> Node {
    Node::new("Table", span, table.entries.iter().map(entry))
}

fn entry(entry: &Spanned<Entry>) -> Node {
    Node::new(
        "Entry",
        entry.span,
        entry
            .name
            .iter()
            .map(|name| Node::leaf("Name", name.span))
            .chain([value(&entry.value)]),
    )
}

fn value(value: &Spanned<Value>) -> Node {
    value_at(value, value.span)
}

fn value_at(written: &Value, span: Span) -> Node {
    match written {
        Value::Staged(source, stages) => staged(value(source), stages, span),
        Value::Apply(written) => apply(written, span),
        Value::Table(written) => table(written, span),
        Value::List(items) => Node::new("List", span, items.iter().map(value)),
        Value::Literal(_) => Node::leaf("Literal", span),
        Value::Index(written) => index(written, span),
    }
}

fn condition(Spanned { node, span }: &Spanned<Condition>) -> Node {
    match node {
        Condition::Chain(first, others) => {
            let rule = match others.first().map(|(operator, _)| operator.node) {
                Some(Operator::Or) => "Or",
                Some(Operator::And) => "And",
                Some(Operator::Add | Operator::Subtract) => "Sum",
                Some(Operator::Multiply | Operator::Divide | Operator::Remainder) => "Product",
                _ => "Compare",
            };
            Node::new(
                rule,
                *span,
                std::iter::once(&**first)
                    .chain(others.iter().map(|(_, operand)| operand))
                    .map(condition),
            )
        }
        Condition::Unary(_, operand) => Node::new("Unary", *span, [condition(operand)]),
        Condition::IsTemplate(written) => Node::new("Atom", *span, [path(written, written.span)]),
        Condition::Group(inner) => Node::new("Atom", *span, [condition(inner)]),
        Condition::Built(written) => value_at(written, *span),
        Condition::Staged(source, stages) => staged(condition(source), stages, *span),
        Condition::Literal(_) => Node::leaf("Literal", *span),
        Condition::Path(written) => path(written, *span),
    }
}

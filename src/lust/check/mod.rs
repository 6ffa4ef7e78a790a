//! From the syntax tree to the form that runs, with the mistakes that the grammar cannot see.

mod expression;
mod layout;
mod mistakes;
mod slips;

use std::collections::HashMap;

use super::ast::{self, Loop, Part, Piece};
use super::checked::{Action, Apply, Block, Body, Expression, Over, Path, Repeat, Target};
use super::data::Number;
use super::names::{Names, ROOT, Scope};
use super::with_stack;
use crate::text::functions::builtin;
use crate::{Diagnostic, Span, Spanned};

/// Reads one template that stands at `scope`. With `names` unknown, any static name is fine.
pub(super) fn check(text: &str, names: Option<&Names>, scope: Scope) -> (Block, Vec<Diagnostic>) {
    let syntax = super::parse(text);
    let mut checker = Checker { text, names, scope, found: syntax.diagnostics, suggestions: HashMap::new() };
    let block = checker.block(&syntax.ast, true);
    checker.found.sort_by_key(|diagnostic| diagnostic.span().start);
    (block, checker.found)
}

struct Checker<'a> {
    text: &'a str,
    names: Option<&'a Names>,
    scope: Scope,
    found: Vec<Diagnostic>,
    /// The nearest name to each unknown one so far.
    suggestions: HashMap<(Scope, String), Option<String>>,
}

impl Checker<'_> {
    /// What an insertion does; nothing for other pieces.
    fn action(&mut self, piece: &Spanned<Piece>) -> Option<Action> {
        Some(match &piece.node {
            Piece::Text(_) | Piece::Comment => return None,
            Piece::Broken(bodies) => {
                bodies.iter().for_each(|body| drop(self.body(body)));
                return None;
            }
            Piece::Index(index) => Action::Print(expression::index(index)),
            Piece::Literal(text) => Action::Print(Expression::Text(text.node.clone())),
            Piece::Apply(apply) => Action::Apply(self.apply(apply, piece.span)),
            Piece::If(test) => {
                let (condition, then) = (self.condition(&test.condition), self.body(&test.then));
                Action::If(Box::new((condition, then, test.otherwise.as_ref().map(|body| self.body(body)))))
            }
            Piece::Map(map) => Action::Loop(self.map(map)),
            Piece::Iter(iter) => Action::Loop(self.iter(iter)),
        })
    }

    fn apply(&mut self, apply: &ast::Apply, whole: Span) -> Box<Apply> {
        let environment = match &apply.environment {
            Some(Spanned { node: ast::Environment::Table(table), .. }) => self.table(table),
            Some(Spanned { node: ast::Environment::Path(path), span }) => {
                Expression::Path(expression::path(path, *span))
            }
            None => Expression::Path(Path { keys: Vec::new(), span: whole }),
        };
        // Only an application without brackets can be an address or an annotation.
        let is_bare = self.text[whole.range()].starts_with('@') && !self.text[whole.range()].contains(['<', '{']);
        Box::new(Apply { environment, body: self.body_after(&apply.body, is_bare.then_some(whole)) })
    }

    fn body(&mut self, body: &Spanned<ast::Body>) -> Body {
        self.body_after(body, None)
    }

    fn body_after(&mut self, body: &Spanned<ast::Body>, bare: Option<Span>) -> Body {
        let target = match &body.node {
            ast::Body::Inline(template) => {
                self.check_inner_braces(template, body.span);
                Target::Inline(with_stack(|| self.block(template, false)).steps)
            }
            ast::Body::Named(name) => self.target(name, body.span, bare),
        };
        Body { target, span: body.span }
    }

    fn target(&mut self, name: &ast::TemplateName, span: Span, bare: Option<Span>) -> Target {
        let scope = if name.rooted { ROOT } else { self.scope };
        if name.parts.iter().any(|part| matches!(part.node, Part::Dynamic(_))) {
            let part = |part: &Spanned<Part>| match &part.node {
                Part::Name(name) => Expression::Text(name.clone()),
                Part::Dynamic(path) => Expression::Path(expression::path(path, path.span)),
            };
            return Target::Dynamic(name.parts.iter().map(part).collect(), scope);
        }
        let span = Span::new(span.start + usize::from(name.rooted), span.end);
        let written = &self.text[span.range()];
        let template = self.names.and_then(|names| names.resolve(scope, written));
        template.map(Target::Template).or_else(|| builtin(written).map(Target::Function)).unwrap_or_else(|| {
            self.unknown_template(scope, span, bare);
            Target::Inline(Vec::new())
        })
    }

    fn map(&mut self, map: &ast::Map) -> Box<Repeat> {
        let is_separator = |entry: &&Spanned<ast::Entry>| {
            entry.name.as_ref().is_some_and(|name| matches!(name.as_str(), "_" | "_separator"))
        };
        let (separators, entries): (Vec<_>, Vec<_>) = map.table.entries.iter().partition(is_separator);
        self.check_unnamed_entries(map);
        self.check_separator_name(map);
        let (mut unnamed, named) = self.entries(entries);
        let over = match (map.kind, unnamed.pop()) {
            (Loop::Each, Some(table)) => Over::Fields(table),
            (kind, Some(list)) => Over::Items(kind, list),
            (kind, None) => Over::Named(kind),
        };
        let mut separators: Vec<_> = separators.into_iter().map(|entry| self.separator(entry)).collect();
        Box::new(Repeat { over, named, separator: separators.pop(), body: self.body(&map.body) })
    }

    fn iter(&mut self, iter: &ast::Iter) -> Box<Repeat> {
        let first = iter.first.as_ref().map_or(Expression::Number(Number::Integer(1)), |first| self.bound(first, true));
        Box::new(Repeat {
            over: Over::Count(first, self.bound(&iter.last, false)),
            named: Vec::new(),
            separator: iter.separator.as_ref().map(|entry| self.separator(entry)),
            body: self.body(&iter.body),
        })
    }

    fn separator(&mut self, entry: &ast::Entry) -> (Expression, Span) {
        (self.value(&entry.value), entry.value.span)
    }
}

//! From the syntax tree to the form that runs, with the mistakes that the grammar cannot see.

mod calls;
mod errors;
mod expression;
mod layout;

use std::collections::HashMap;

use super::ast::{self, Loop, Part, Piece};
use super::data::Number;
use super::functions::Functions;
use super::lint::Linter;
use super::model::{Action, Apply, Block, Body, Choice, Expression, Over, Path, Repeat, Target};
use super::names::{Names, ROOT, Scope};
use super::with_stack;
use crate::diagnostic::sort_by_start;
use crate::syntax::{parse_once, vet_checked_fixes};
use crate::{Diagnostic, Span, Spanned};

/// Parses and checks one template, resolving names from `scope`. If `names` is `None`, unknown
/// names are not reported.
pub(super) fn check(
    text: &str,
    names: Option<&Names>,
    scope: Scope,
    functions: &Functions,
) -> (Block, Vec<Diagnostic>) {
    let (block, mut found) = check_once(text, names, scope, functions);
    vet_checked_fixes(
        text,
        &mut found,
        |text| parse_once(text, super::parser::template).diagnostics,
        |text| check_once(text, names, scope, functions).1,
    );
    (block, found)
}

fn check_once(
    text: &str,
    names: Option<&Names>,
    scope: Scope,
    functions: &Functions,
) -> (Block, Vec<Diagnostic>) {
    let syntax = parse_once(text, super::parser::template);
    let mut checker = Checker {
        text,
        names,
        scope,
        functions,
        found: syntax.diagnostics,
        suggestions: HashMap::new(),
    };
    let block = checker.block(&syntax.ast, true);
    sort_by_start(&mut checker.found);
    (block, checker.found)
}

struct Checker<'a> {
    text: &'a str,
    names: Option<&'a Names>,
    scope: Scope,
    functions: &'a Functions,
    found: Vec<Diagnostic>,
    /// Caches the "did you mean" suggestion for each unknown name.
    suggestions: HashMap<(Scope, String), Option<String>>,
}

impl Checker<'_> {
    fn linter(&mut self) -> Linter<'_> {
        Linter {
            text: self.text,
            found: &mut self.found,
        }
    }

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
            Piece::If(test) => Action::If(self.choice(test)),
            Piece::IfValue(with) => {
                // Only a lone literal is suspect. In `@if(x or "default"):t`, the literal is a
                // useful value.
                if let ast::Condition::Literal(_) = with.condition.node {
                    self.linter().check_tested_literals(&with.condition);
                }
                Action::With(Box::new(Apply {
                    environment: self.condition(&with.condition),
                    body: self.body(&with.body),
                }))
            }
            Piece::Pipe(pipe) => self.pipe(pipe),
            Piece::Map(map) => Action::Loop(self.map(map)),
            Piece::Iter(iter) => Action::Loop(self.iter(iter)),
        })
    }

    fn choice(&mut self, test: &ast::If) -> Box<Choice> {
        let else_ifs = test
            .else_ifs
            .iter()
            .map(|other| (&other.condition, &other.body));
        let branches = std::iter::once((&test.condition, &test.then))
            .chain(else_ifs)
            .map(|(condition, body)| (self.test(condition), self.body(body)))
            .collect();
        Box::new(Choice {
            branches,
            otherwise: test.otherwise.as_ref().map(|body| self.body(body)),
        })
    }

    /// Checks a condition that is used only for its truth, where a literal is probably a mistake.
    fn test(&mut self, condition: &Spanned<ast::Condition>) -> Expression {
        self.linter().check_tested_literals(condition);
        self.condition(condition)
    }

    fn apply(&mut self, apply: &ast::Apply, whole: Span) -> Box<Apply> {
        let environment = match &apply.environment {
            Some(Spanned {
                node: ast::Environment::Table(table),
                ..
            }) => self.table(table),
            Some(Spanned {
                node: ast::Environment::Path(path),
                span,
            }) => Expression::Path(expression::path(path, *span)),
            None => Expression::Path(Path {
                keys: Vec::new(),
                span: whole,
            }),
        };
        // Only an application without brackets could be an e-mail address or an annotation that was
        // meant as text.
        let is_bare = self.text[whole.range()].starts_with('@')
            && !self.text[whole.range()].contains(['<', '{']);
        Box::new(Apply {
            environment,
            body: self.body_after(&apply.body, apply.body.span, is_bare.then_some(whole)),
        })
    }

    fn body(&mut self, body: &Spanned<ast::Body>) -> Body {
        self.body_after(body, body.span, None)
    }

    fn body_after(&mut self, body: &ast::Body, span: Span, bare: Option<Span>) -> Body {
        let target = match body {
            ast::Body::Inline(template) => {
                self.linter().check_inner_braces(template, span);
                Target::Inline(with_stack(|| self.block(template, false)).steps)
            }
            ast::Body::Named(name) => self.target(name, span, bare),
        };
        Body { target, span }
    }

    fn target(&mut self, name: &ast::TemplateName, span: Span, bare: Option<Span>) -> Target {
        let scope = if name.rooted { ROOT } else { self.scope };
        if name
            .parts
            .iter()
            .any(|part| matches!(part.node, Part::Dynamic(_)))
        {
            let part = |part: &Spanned<Part>| match &part.node {
                Part::Name(name) => Expression::Text(name.clone()),
                Part::Dynamic(path) => Expression::Path(expression::path(path, path.span)),
            };
            return Target::Dynamic(name.parts.iter().map(part).collect(), scope);
        }
        let span = Span::new(span.start + usize::from(name.rooted), span.end);
        let written = &self.text[span.range()];
        let template = self.names.and_then(|names| names.resolve(scope, written));
        template
            .map(Target::Template)
            .or_else(|| self.bare_function(span, bare))
            .unwrap_or_else(|| {
                self.unknown_template(scope, span, bare);
                Target::Inline(Vec::new())
            })
    }

    fn map(&mut self, map: &ast::Map) -> Box<Repeat> {
        let is_separator = |entry: &&Spanned<ast::Entry>| {
            entry
                .name
                .as_ref()
                .is_some_and(|name| matches!(name.as_str(), "_" | "_separator"))
        };
        let (separators, entries): (Vec<_>, Vec<_>) =
            map.table.entries.iter().partition(is_separator);
        self.check_unnamed_entries(map);
        self.linter().check_separator_name(map);
        self.linter().check_loop_over_literal(map);
        let (mut unnamed, named) = self.entries(entries);
        let over = match (map.kind, unnamed.pop()) {
            (Loop::Each, Some(table)) => Over::Fields(table),
            (kind, Some(list)) => Over::Items(kind, list),
            (kind, None) => Over::Named(kind),
        };
        let mut separators: Vec<_> = separators
            .into_iter()
            .map(|entry| self.separator(entry))
            .collect();
        Box::new(Repeat {
            over,
            named,
            separator: separators.pop(),
            filter: map.filter.as_ref().map(|filter| self.test(filter)),
            body: self.body(&map.body),
        })
    }

    fn iter(&mut self, iter: &ast::Iter) -> Box<Repeat> {
        let first = iter
            .first
            .as_ref()
            .map_or(Expression::Number(Number::Integer(1)), |first| {
                self.bound(first, true)
            });
        Box::new(Repeat {
            over: Over::Count(first, self.bound(&iter.last, false)),
            named: Vec::new(),
            separator: iter.separator.as_ref().map(|entry| self.separator(entry)),
            filter: iter.filter.as_ref().map(|filter| self.test(filter)),
            body: self.body(&iter.body),
        })
    }

    fn separator(&mut self, entry: &ast::Entry) -> (Expression, Span) {
        (self.value(&entry.value), entry.value.span)
    }
}

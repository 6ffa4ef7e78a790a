use std::collections::{BTreeMap, HashMap};

use parsling::{Diagnostic, Span, syntax::did_you_mean};

use crate::ast::{Expr, ExprKind, Name, Statement};

#[derive(Clone)]
pub struct Definition {
    pub name: Name,
    /// How many arguments it takes, if it is a function.
    pub arity: Option<usize>,
    /// The part of the text that can use it.
    reach: Span,
}

#[derive(Default)]
pub struct Names {
    definitions: Vec<Definition>,
    /// From the span of each name to the span of the name in its definition.
    pub meanings: BTreeMap<Span, Span>,
    pub errors: Vec<Diagnostic>,
}

type Scope = HashMap<String, Definition>;

pub fn check(program: &[Statement]) -> Names {
    let (mut names, mut globals) = (Names::default(), Scope::new());
    let after = |span: Span| Span::new(span.end + 1, usize::MAX);
    for statement in program {
        match statement {
            Statement::Let(name, value) => {
                names.visit(value, &[&globals]);
                names.define(&mut globals, name, None, after(value.span));
            }
            Statement::Function(name, parameters, body) => {
                // The function is defined before its body is read, so it can call itself.
                names.define(&mut globals, name, Some(parameters.len()), after(name.span));
                let mut locals = Scope::new();
                for parameter in parameters {
                    names.define(&mut locals, parameter, None, parameter.span.to(body.span));
                }
                names.visit(body, &[&locals, &globals]);
            }
            Statement::Print(value) => names.visit(value, &[&globals]),
        }
    }
    names.errors.sort_by_key(Diagnostic::span);
    names
}

impl Names {
    pub fn visible_at(&self, offset: usize) -> impl Iterator<Item = &Definition> {
        (self.definitions.iter()).filter(move |known| known.reach.touches(offset))
    }

    fn define(&mut self, scope: &mut Scope, name: &Name, arity: Option<usize>, reach: Span) {
        if let Some(first) = scope.get(name.as_str()) {
            let message = format!("`{}` is defined twice", name.node);
            let error = Diagnostic::error("tally::duplicate", message).at(name.span, "again here");
            let error = error.with_label(first.name.span, "first here");
            self.errors.push(error);
        } else {
            let name = name.clone();
            let definition = Definition { name, arity, reach };
            self.definitions.push(definition.clone());
            scope.insert(definition.name.node.clone(), definition);
        }
        let meaning = scope[name.as_str()].name.span;
        self.meanings.insert(name.span, meaning);
    }

    /// `scopes` has the innermost first.
    fn visit(&mut self, expr: &Expr, scopes: &[&Scope]) {
        match &expr.node {
            ExprKind::Number(_) | ExprKind::Missing => {}
            ExprKind::Variable(name) => self.resolve(name, None, scopes),
            ExprKind::Call(name, arguments) => {
                self.resolve(name, Some(arguments.len()), scopes);
                arguments.iter().for_each(|one| self.visit(one, scopes));
            }
            ExprKind::Negation(inner) => self.visit(inner, scopes),
            ExprKind::Chain(first, links) => {
                self.visit(first, scopes);
                links.iter().for_each(|(_, next)| self.visit(next, scopes));
            }
            ExprKind::If(parts) => parts.iter().for_each(|part| self.visit(part, scopes)),
        }
    }

    fn resolve(&mut self, name: &Name, arguments: Option<usize>, scopes: &[&Scope]) {
        let (text, span) = (name.as_str(), name.span);
        let Some(found) = scopes.iter().find_map(|scope| scope.get(text)) else {
            let error = Diagnostic::error("tally::undefined", format!("`{text}` is not defined"));
            let known = self.visible_at(span.start).map(|known| known.name.as_str());
            // A guess looks at every name, so a flood of errors goes without.
            let fix = (self.errors.len() < 100).then(|| did_you_mean(text, span, known));
            let error = error.at(span, "unknown").with_fixes(fix.flatten());
            return self.errors.push(error);
        };
        self.meanings.insert(span, found.name.span);
        let message = match (found.arity, arguments) {
            (wanted, given) if wanted == given => return,
            (None, _) => format!("`{text}` is not a function"),
            (_, None) => format!("`{text}` is a function, and must be called"),
            (Some(n), Some(given)) => format!("wrong number of arguments: {given} instead of {n}"),
        };
        let error = Diagnostic::error("tally::arguments", message).at(span, "used here");
        let error = error.with_label(found.name.span, "defined here");
        self.errors.push(error);
    }
}

//! The mistakes that neither the grammar nor the names rule out.

use parsling::grammar::Resolved;
use parsling::runtime::Text;
use parsling::{Diagnostic, Span};

use crate::syntax::visit::{self, Visit};
use crate::syntax::{self, ast::*};

const MAX_ARGUMENTS: usize = 255;

/// What stands around a node.
#[derive(Clone, Copy, Default)]
struct Around<'a> {
    class: Option<&'a Class<'a>>,
    is_function: bool,
    is_initializer: bool,
    is_local: bool,
    /// The local variable whose first value this is.
    unfinished: Option<&'a str>,
}

struct Checker<'a> {
    file: &'a Resolved<'a>,
    around: Around<'a>,
    errors: Vec<Diagnostic>,
}

pub fn static_errors(file: &Resolved<'_>) -> Vec<Diagnostic> {
    let Ok(program) = syntax::tree(file) else {
        return Vec::new();
    };
    let mut checker = Checker {
        file,
        around: Around::default(),
        errors: Vec::new(),
    };
    checker.visit_program(&program);
    checker.errors
}

impl<'a> Checker<'a> {
    fn refuse(&mut self, span: Span, message: &str) {
        // What a repair has put in is not a mistake of the writer's.
        if !span.is_empty() {
            self.errors
                .push(Diagnostic::error("lox::static", message).at(span, "here"));
        }
    }

    fn within(&mut self, change: impl FnOnce(&mut Around<'a>), walk: impl FnOnce(&mut Self)) {
        let outer = self.around;
        change(&mut self.around);
        walk(self);
        self.around = outer;
    }

    /// A second definition in one scope resolves to the first.
    fn declare(&mut self, name: &Text<'_>) {
        let definition = self
            .file
            .name_at(name.span.start)
            .and_then(|own| own.definition);
        if self.around.is_local && definition.is_some_and(|first| first.location.span != name.span)
        {
            self.refuse(name.span, "this block has a variable of this name already");
        }
    }
}

impl<'a> Visit<'a> for Checker<'a> {
    fn visit_class(&mut self, class: &'a Class<'a>) {
        self.declare(&class.name);
        if let Some(parent) = class.superclass.filter(|parent| **parent == *class.name) {
            self.refuse(parent.span, "a class cannot inherit from itself");
        }
        self.within(
            |around| around.class = Some(class),
            |checker| visit::walk_class(checker, class),
        );
    }

    fn visit_method(&mut self, method: &'a Method<'a>) {
        self.within(
            |around| around.is_initializer = *method.name == "init",
            |checker| checker.visit_body(&method.body),
        );
    }

    fn visit_fun(&mut self, fun: &'a Fun<'a>) {
        self.declare(&fun.name);
        self.within(
            |around| around.is_initializer = false,
            |checker| checker.visit_body(&fun.body),
        );
    }

    fn visit_body(&mut self, body: &'a Body<'a>) {
        if let Some(extra) = body.parameters.get(MAX_ARGUMENTS) {
            self.refuse(extra.span, "a function has at most 255 parameters");
        }
        let enter = |around: &mut Around<'_>| {
            around.is_function = true;
            around.is_local = true;
        };
        self.within(enter, |checker| {
            body.parameters
                .iter()
                .for_each(|name| checker.declare(name));
            visit::walk_body(checker, body);
        });
    }

    fn visit_var(&mut self, var: &'a Var<'a>) {
        self.declare(&var.name);
        self.within(
            |around| around.unfinished = around.is_local.then_some(*var.name),
            |checker| visit::walk_var(checker, var),
        );
    }

    fn visit_statement(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::Return { span, .. } if !self.around.is_function => {
                self.refuse(*span, "only a function can return")
            }
            Statement::Return {
                value: Some(value), ..
            } if self.around.is_initializer => {
                self.refuse(value.span(), "`init` cannot return a value")
            }
            _ => {}
        }
        let is_scope = matches!(statement, Statement::Block(_) | Statement::For(_));
        self.within(
            |around| around.is_local |= is_scope,
            |checker| visit::walk_statement(checker, statement),
        );
    }

    fn visit_expr(&mut self, expr: &'a Expr<'a>) {
        let Around {
            class, unfinished, ..
        } = self.around;
        match expr {
            Expr::This(span) if class.is_none() => self.refuse(*span, "only a method has `this`"),
            Expr::Super { span, .. } if class.is_none_or(|own| own.superclass.is_none()) => {
                self.refuse(*span, "only a method of a subclass has `super`")
            }
            Expr::Variable { name, .. } if unfinished == Some(**name) => self.refuse(
                name.span,
                "a local variable cannot be read in its own first value",
            ),
            Expr::Assign { target, .. }
                if !matches!(**target, Expr::Variable { .. } | Expr::Property { .. }) =>
            {
                self.refuse(
                    target.span(),
                    "only a variable or a property can be assigned to",
                )
            }
            Expr::Call { arguments, .. } if arguments.len() > MAX_ARGUMENTS => self.refuse(
                arguments[MAX_ARGUMENTS].span(),
                "a call has at most 255 arguments",
            ),
            _ => {}
        }
        visit::walk_expr(self, expr);
    }
}

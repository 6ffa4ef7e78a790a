//! Walks the typed tree of a program that has passed its checks.

use std::collections::HashMap;
use std::io::Write;
use std::rc::Rc;
use std::time::Instant;

use parsling::eval::{Budget, Evaluator, output_failed};
use parsling::grammar::Resolved;
use parsling::runtime::Text;
use parsling::{Diagnostic, Span};

use crate::syntax::ast::{self, Declaration, Expr, Operator, Start, Statement};
use crate::value::{Class, Function, Instance, Value};

type Scope<'a> = parsling::eval::Scope<Value<'a>>;
type Outcome<T> = Result<T, Diagnostic>;
/// A statement has a value only if it returns.
type Flow<'a> = Outcome<Option<Value<'a>>>;

struct Machine<'o> {
    budget: Budget,
    out: &'o mut dyn Write,
    start: Instant,
}

impl Evaluator for Machine<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

/// Runs a file that has no errors, and prints to `out`.
pub fn run(file: &Resolved<'_>, out: &mut dyn Write) -> Outcome<()> {
    let program = crate::syntax::tree(file)?;
    let globals = Scope::new(file);
    globals.define_named("clock", Value::Clock);
    let mut machine = Machine {
        budget: Budget::default(),
        out,
        start: Instant::now(),
    };
    machine
        .declarations(&program.declarations, &globals)
        .map(drop)
}

fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("lox::run", message).at(span, "here")
}

fn undefined(kind: &str, name: &Text<'_>) -> Diagnostic {
    mistake(name.span, format!("undefined {kind} `{}`", **name))
}

fn variable<'a>(name: &Text<'_>, scope: &Scope<'a>) -> Outcome<Value<'a>> {
    scope
        .get(name.span)
        .ok_or_else(|| undefined("variable", name))
}

fn this<'a>(scope: &Scope<'a>) -> Value<'a> {
    scope
        .get_named("this")
        .expect("`this` is checked to stand in a method")
}

fn class<'a>(class: &'a ast::Class<'a>, scope: &Scope<'a>) -> Outcome<Value<'a>> {
    let home = scope.child();
    let mut methods = HashMap::new();
    if let Some(name) = &class.superclass {
        let Value::Class(parent) = variable(name, scope)? else {
            return Err(mistake(name.span, "only a class can be inherited from"));
        };
        methods.clone_from(&parent.methods);
        home.define_named("super", Value::Class(parent));
    }
    for ast::Method { name, body, .. } in &class.methods {
        let method = Function {
            name,
            body,
            scope: home.clone(),
            is_initializer: **name == "init",
        };
        methods.insert(**name, method);
    }
    Ok(Value::Class(Rc::new(Class {
        name: &class.name,
        methods,
    })))
}

impl Machine<'_> {
    fn declarations<'a>(&mut self, all: &'a [Declaration<'a>], scope: &Scope<'a>) -> Flow<'a> {
        for declaration in all {
            match declaration {
                Declaration::Class(own) => scope.define(own.name.span, class(own, scope)?),
                Declaration::Fun(fun) => {
                    let function = Function {
                        name: &fun.name,
                        body: &fun.body,
                        scope: scope.clone(),
                        is_initializer: false,
                    };
                    scope.define(fun.name.span, Value::Function(Rc::new(function)));
                }
                Declaration::Var(var) => self.var(var, scope)?,
                Declaration::Statement(statement) => {
                    if let Some(returned) = self.execute(statement, scope)? {
                        return Ok(Some(returned));
                    }
                }
            }
        }
        Ok(None)
    }

    fn var<'a>(&mut self, var: &'a ast::Var<'a>, scope: &Scope<'a>) -> Outcome<()> {
        scope.define(var.name.span, self.or_nil(var.value.as_ref(), scope)?);
        Ok(())
    }

    fn execute<'a>(&mut self, statement: &'a Statement<'a>, scope: &Scope<'a>) -> Flow<'a> {
        self.descend(statement.span(), |machine| match statement {
            Statement::Evaluate { value, .. } => machine.evaluate(value, scope).map(|_| None),
            Statement::Print { value, .. } => {
                let value = machine.evaluate(value, scope)?;
                writeln!(machine.out, "{value}").map_err(output_failed)?;
                Ok(None)
            }
            Statement::Return { value, .. } => machine.or_nil(value.as_ref(), scope).map(Some),
            Statement::If {
                condition,
                then,
                otherwise,
                ..
            } => match (machine.evaluate(condition, scope)?.is_true(), otherwise) {
                (true, _) => machine.execute(then, scope),
                (false, Some(otherwise)) => machine.execute(otherwise, scope),
                (false, None) => Ok(None),
            },
            Statement::While {
                condition, body, ..
            } => machine.repeat(Some(condition), body, None, scope),
            Statement::For(own) => {
                let scope = scope.child();
                match &own.start {
                    Start::Var(var) => machine.var(var, &scope)?,
                    Start::First { value, .. } => drop(machine.evaluate(value, &scope)?),
                    Start::Nothing(_) => {}
                }
                machine.repeat(own.condition.as_ref(), &own.body, own.step.as_ref(), &scope)
            }
            Statement::Block(block) => machine.declarations(&block.declarations, &scope.child()),
        })
    }

    fn repeat<'a>(
        &mut self,
        condition: Option<&'a Expr<'a>>,
        body: &'a Statement<'a>,
        step: Option<&'a Expr<'a>>,
        scope: &Scope<'a>,
    ) -> Flow<'a> {
        while condition.is_none() || self.or_nil(condition, scope)?.is_true() {
            if let Some(returned) = self.execute(body, scope)? {
                return Ok(Some(returned));
            }
            self.or_nil(step, scope)?;
        }
        Ok(None)
    }

    fn or_nil<'a>(&mut self, expr: Option<&'a Expr<'a>>, scope: &Scope<'a>) -> Outcome<Value<'a>> {
        expr.map_or(Ok(Value::Nil), |expr| self.evaluate(expr, scope))
    }

    fn evaluate<'a>(&mut self, expr: &'a Expr<'a>, scope: &Scope<'a>) -> Outcome<Value<'a>> {
        self.descend(expr.span(), |machine| match expr {
            Expr::Nil(_) => Ok(Value::Nil),
            Expr::True(_) => Ok(Value::Truth(true)),
            Expr::False(_) => Ok(Value::Truth(false)),
            Expr::Number(number) => Ok(Value::Number(number.node)),
            Expr::Text(text) => Ok(Value::Text(text.trim_matches('"').into())),
            Expr::This(_) => Ok(this(scope)),
            Expr::Variable { name, .. } => variable(name, scope),
            Expr::Group { inner, .. } => machine.evaluate(inner, scope),
            Expr::Not { operand, .. } => {
                Ok(Value::Truth(!machine.evaluate(operand, scope)?.is_true()))
            }
            Expr::Negation { operand, span } => match machine.evaluate(operand, scope)? {
                Value::Number(number) => Ok(Value::Number(-number)),
                _ => Err(mistake(*span, "only a number can be negated")),
            },
            Expr::Binary {
                left, op, right, ..
            } => match (machine.evaluate(left, scope)?, op) {
                (left, Operator::Or(_)) if left.is_true() => Ok(left),
                (left, Operator::And(_)) if !left.is_true() => Ok(left),
                (left, _) => machine
                    .evaluate(right, scope)
                    .and_then(|right| machine.apply(left, op, right)),
            },
            Expr::Assign { target, value, .. } => machine.assign(target, value, scope),
            Expr::Property { object, name, .. } => {
                let instance = machine.instance(object, scope)?;
                let field = instance.fields.borrow().get(**name).cloned();
                let method = || {
                    instance
                        .class
                        .bound(name, Value::Instance(instance.clone()))
                };
                field
                    .or_else(method)
                    .ok_or_else(|| undefined("property", name))
            }
            Expr::Super { name, .. } => match scope.get_named("super") {
                Some(Value::Class(parent)) => parent.bound(name, this(scope)),
                _ => None,
            }
            .ok_or_else(|| undefined("method", name)),
            Expr::Call {
                callee,
                arguments,
                span,
            } => {
                let callee = machine.evaluate(callee, scope)?;
                let values = arguments.iter().map(|own| machine.evaluate(own, scope));
                let values = values.collect::<Outcome<_>>()?;
                machine.invoke(callee, values, *span)
            }
        })
    }

    fn instance<'a>(&mut self, expr: &'a Expr<'a>, scope: &Scope<'a>) -> Outcome<Rc<Instance<'a>>> {
        match self.evaluate(expr, scope)? {
            Value::Instance(instance) => Ok(instance),
            _ => Err(mistake(expr.span(), "only an instance has properties")),
        }
    }

    fn assign<'a>(
        &mut self,
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        scope: &Scope<'a>,
    ) -> Outcome<Value<'a>> {
        match target {
            Expr::Variable { name, .. } => {
                let value = self.evaluate(value, scope)?;
                let old = scope.set(name.span, value.clone());
                old.map(|_| value)
                    .ok_or_else(|| undefined("variable", name))
            }
            Expr::Property { object, name, .. } => {
                let instance = self.instance(object, scope)?;
                let value = self.evaluate(value, scope)?;
                instance.fields.borrow_mut().insert(name, value.clone());
                Ok(value)
            }
            _ => unreachable!("the target has been checked"),
        }
    }

    fn apply<'a>(
        &mut self,
        left: Value<'a>,
        op: &Operator,
        right: Value<'a>,
    ) -> Outcome<Value<'a>> {
        use Value::{Number, Text, Truth};
        Ok(match (left, op, right) {
            (_, Operator::And(_) | Operator::Or(_), right) => right,
            (left, Operator::Equal(_), right) => Truth(left == right),
            (left, Operator::Unequal(_), right) => Truth(left != right),
            (Number(a), Operator::Less(_), Number(b)) => Truth(a < b),
            (Number(a), Operator::AtMost(_), Number(b)) => Truth(a <= b),
            (Number(a), Operator::Greater(_), Number(b)) => Truth(a > b),
            (Number(a), Operator::AtLeast(_), Number(b)) => Truth(a >= b),
            (Number(a), Operator::Add(_), Number(b)) => Number(a + b),
            (Number(a), Operator::Subtract(_), Number(b)) => Number(a - b),
            (Number(a), Operator::Multiply(_), Number(b)) => Number(a * b),
            (Number(a), Operator::Divide(_), Number(b)) => Number(a / b),
            (Text(a), Operator::Add(_), Text(b)) => {
                self.budget.spend(a.len() + b.len(), op.span())?;
                Text([a, b].concat().into())
            }
            (_, Operator::Add(span), _) => {
                return Err(mistake(*span, "`+` takes two numbers or two strings"));
            }
            _ => return Err(mistake(op.span(), "this operator takes two numbers")),
        })
    }

    fn invoke<'a>(
        &mut self,
        callee: Value<'a>,
        arguments: Vec<Value<'a>>,
        span: Span,
    ) -> Outcome<Value<'a>> {
        let takes = |count: usize| match arguments.len() {
            given if given == count => Ok(()),
            given => Err(mistake(
                span,
                format!("wrong number of arguments: {given}, not {count}"),
            )),
        };
        match callee {
            Value::Clock => takes(0).map(|()| Value::Number(self.start.elapsed().as_secs_f64())),
            Value::Class(class) => {
                let instance = Value::Instance(Rc::new(Instance {
                    class: class.clone(),
                    fields: Default::default(),
                }));
                match class.bound("init", instance.clone()) {
                    Some(initializer) => self.invoke(initializer, arguments, span),
                    None => takes(0).map(|()| instance),
                }
            }
            Value::Function(function) => {
                takes(function.body.parameters.len())?;
                let scope = function.scope.child();
                for (parameter, argument) in function.body.parameters.iter().zip(arguments) {
                    scope.define(parameter.span, argument);
                }
                let returned = self.call(function.name, span, |machine| {
                    machine.declarations(&function.body.declarations, &scope)
                })?;
                Ok(match function.is_initializer {
                    true => this(&scope),
                    false => returned.unwrap_or(Value::Nil),
                })
            }
            _ => Err(mistake(span, "only a function or a class can be called")),
        }
    }
}

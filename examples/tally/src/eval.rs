use std::collections::HashMap;

use parsling::{Diagnostic, Span};

use crate::ast::{Expr, ExprKind, Name, Operator, Statement};
use crate::check::Names;

/// Values within values, across all calls. This many fit on a thread's stack of 1 MiB.
const MAX_DEPTH: usize = 300;
const MAX_STEPS: usize = 1_000_000;

/// Values by the span of the name that defines them.
type Values = HashMap<Span, i64>;
type Outcome<T> = Result<T, Diagnostic>;

struct Machine<'a> {
    names: &'a Names,
    functions: HashMap<Span, (&'a [Name], &'a Expr)>,
    globals: Values,
    steps: usize,
}

pub fn run(program: &[Statement], names: &Names, output: &mut String) -> Outcome<()> {
    let mut machine = Machine {
        names,
        functions: HashMap::new(),
        globals: Values::new(),
        steps: 0,
    };
    for statement in program {
        match statement {
            Statement::Let(name, value) => {
                let value = machine.eval(value, &Values::new(), 0)?;
                machine.globals.insert(name.span, value);
            }
            Statement::Function(name, parameters, body) => {
                machine.functions.insert(name.span, (parameters, body));
            }
            Statement::Print(value) => {
                *output += &format!("{}\n", machine.eval(value, &Values::new(), 0)?);
            }
        }
    }
    Ok(())
}

impl Machine<'_> {
    fn eval(&mut self, expr: &Expr, locals: &Values, depth: usize) -> Outcome<i64> {
        self.steps += 1;
        if depth > MAX_DEPTH {
            return Err(limit("levels", MAX_DEPTH, expr.span));
        } else if self.steps > MAX_STEPS {
            return Err(limit("steps", MAX_STEPS, expr.span));
        }
        let meanings = &self.names.meanings;
        let mut eval = |inner| self.eval(inner, locals, depth + 1);
        match &expr.node {
            ExprKind::Number(number) => Ok(*number),
            ExprKind::Variable(name) => {
                let meaning = &meanings[&name.span];
                Ok(*(locals.get(meaning)).unwrap_or_else(|| &self.globals[meaning]))
            }
            ExprKind::Call(name, arguments) => {
                let values: Vec<_> = arguments.iter().map(eval).collect::<Outcome<_>>()?;
                let (parameters, body) = self.functions[&meanings[&name.span]];
                let locals = parameters.iter().map(|name| name.span).zip(values);
                self.eval(body, &locals.collect(), depth + 1)
            }
            ExprKind::Negation(inner) => apply(Operator::Subtract, 0, eval(inner)?, expr.span),
            ExprKind::Chain(first, links) => {
                links.iter().try_fold(eval(first)?, |left, (op, right)| {
                    apply(*op, left, eval(right)?, first.span.to(right.span))
                })
            }
            ExprKind::If(parts) => match eval(&parts[0])? {
                0 => eval(&parts[2]),
                _ => eval(&parts[1]),
            },
            ExprKind::Missing => unreachable!("a program with errors is never run"),
        }
    }
}

fn apply(operator: Operator, left: i64, right: i64, span: Span) -> Outcome<i64> {
    let result = match operator {
        Operator::Less => Some(i64::from(left < right)),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
    };
    result.ok_or_else(|| {
        let error = match right {
            0 => Diagnostic::error("tally::division_by_zero", "division by zero"),
            _ => Diagnostic::error("tally::overflow", "the result does not fit in 64 bits"),
        };
        error.at(span, format!("the operands are {left} and {right}"))
    })
}

fn limit(what: &str, most: usize, span: Span) -> Diagnostic {
    let message = format!("this takes more than {most} {what}");
    Diagnostic::error("tally::limit", message).at(span, "stopped here")
}

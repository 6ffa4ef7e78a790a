//! An indented language with interpolated strings: `cargo run --example indented [FILE]`.
//!
//! Its parser is what `parsling grammar codegen script.ebnf -o syntax.rs` writes.

#[rustfmt::skip]
mod syntax;

use std::collections::HashMap;
use std::fmt;

use parsling::{Diagnostic, Error, Source, Span};
use syntax::ast::{Expr, ExprOp, Piece, Statement};

#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    String(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::String(text) => text.fmt(f),
        }
    }
}

#[derive(Default)]
struct Machine<'a> {
    variables: HashMap<&'a str, Value>,
    output: String,
}

impl<'a> Machine<'a> {
    fn run(&mut self, statements: &[Statement<'a>]) -> Result<(), Diagnostic> {
        for statement in statements {
            match statement {
                Statement::Assign { name, value, .. } => {
                    self.variables.insert(name.node, self.value(value)?);
                }
                Statement::Print { value, .. } => {
                    self.output += &format!("{}\n", self.value(value)?)
                }
                Statement::If {
                    test,
                    then,
                    otherwise,
                    ..
                } => {
                    if self.number(test)? != 0 {
                        self.run(&then.statements)?;
                    } else if let Some(block) = otherwise {
                        self.run(&block.statements)?;
                    }
                }
                Statement::For {
                    name,
                    from,
                    to,
                    body,
                    ..
                } => {
                    for number in self.number(from)?..=self.number(to)? {
                        self.variables.insert(name.node, Value::Number(number));
                        self.run(&body.statements)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr<'_>) -> Result<Value, Diagnostic> {
        match expr {
            Expr::Number(digits) => checked(digits.parse().ok(), digits.span),
            Expr::Variable(name) => self.variables.get(name.node).cloned().ok_or_else(|| {
                let message = format!("`{}` has no value", name.node);
                Diagnostic::error("script::undefined", message).at(name.span, "not set before")
            }),
            Expr::Group { inner, .. } => self.value(inner),
            Expr::String { pieces, .. } => {
                let texts = pieces.iter().map(|piece| match piece {
                    Piece::Text(text) => Ok(text.node.to_owned()),
                    Piece::Hole { value, .. } => self.value(value).map(|value| value.to_string()),
                });
                texts.collect::<Result<_, _>>().map(Value::String)
            }
            Expr::Binary {
                left,
                op,
                right,
                span,
            } => {
                // `descend` lets the stack grow, for a long chain of operators.
                let (a, b) = (left.descend(|left| self.value(left))?, self.value(right)?);
                let calculate = match op {
                    ExprOp::EqualEqual(_) => return Ok(Value::Number((a == b).into())),
                    ExprOp::Less(_) => |a, b| Some(i64::from(a < b)),
                    ExprOp::Plus(_) => i64::checked_add,
                    ExprOp::Minus(_) => i64::checked_sub,
                    ExprOp::Star(_) => i64::checked_mul,
                    ExprOp::Percent(_) => i64::checked_rem,
                };
                checked(calculate(number(a, left)?, number(b, right)?), *span)
            }
        }
    }

    fn number(&self, expr: &Expr<'_>) -> Result<i64, Diagnostic> {
        number(self.value(expr)?, expr)
    }
}

fn number(value: Value, expr: &Expr<'_>) -> Result<i64, Diagnostic> {
    match value {
        Value::Number(number) => Ok(number),
        Value::String(_) => {
            Err(Diagnostic::error("script::type", "expected a number").at(expr.span(), "a string"))
        }
    }
}

fn checked(number: Option<i64>, span: Span) -> Result<Value, Diagnostic> {
    let error = || Diagnostic::error("script::range", "this is no 64-bit number").at(span, "here");
    number.map(Value::Number).ok_or_else(error)
}

/// What the script prints; or all its syntax errors, or the error that stopped it.
fn run(source: &Source) -> Result<String, Error> {
    let read = syntax::parse_recovering(source);
    if let Some(errors) = Error::from_diagnostics(&read.diagnostics) {
        return Err(errors);
    }
    let (script, mut machine) = (
        read.ast.expect("a sound text has a tree"),
        Machine::default(),
    );
    machine
        .run(&script.statements)
        .map_err(|error| error.in_source(source))?;
    Ok(machine.output)
}

fn main() -> miette::Result<()> {
    use miette::IntoDiagnostic;
    let source = match std::env::args().nth(1) {
        Some(path) => Source::new(&path, std::fs::read_to_string(&path).into_diagnostic()?),
        None => Source::new("fizzbuzz.script", include_str!("fizzbuzz.script")),
    };
    print!("{}", run(&source)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::run;

    #[test]
    fn blocks_nest_by_their_indentation() {
        let output = run(&include_str!("fizzbuzz.script").into()).unwrap();
        let lines: Vec<_> = output.lines().collect();
        assert_eq!(lines[..4], ["1", "2", "Fizz (3 is 300 cents)", "4"]);
        assert_eq!(lines[14..], ["FizzBuzz (15 is 1500 cents)"]);
    }

    #[test]
    fn strings_hold_expressions_and_other_strings() {
        let script = r#"print " if {1 + 2 * 3} {"(in {4 - 1 - 1})"}!""#;
        assert_eq!(run(&script.into()).unwrap(), " if 7 (in 2)!\n");
    }

    #[test]
    fn errors_have_their_place() {
        let places = |script: &str| -> Vec<_> {
            let error = run(&script.into()).unwrap_err();
            error
                .diagnostics()
                .iter()
                .map(|error| error.span().start)
                .collect()
        };
        assert_eq!(places("a = * 1\nprint a + 1\nb = 2 2\n"), [4, 26]);
        assert_eq!(places("print \"{b}\""), [8]);
    }
}

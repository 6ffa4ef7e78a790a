//! A calculator whose parser is generated from its grammar: `cargo run -- '2 * (3 + 4)'`.

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

use parsling::{Diagnostic, Error, Source};
use syntax::ast::{Expr, ExprOp};

fn value(expr: &Expr<'_>) -> Result<f64, Diagnostic> {
    match expr {
        Expr::Number(number) => Ok(number.parse().expect("the grammar allows only numbers")),
        Expr::Group { inner, .. } => value(inner),
        // `descend` lets the stack grow, for a long chain of operators.
        Expr::Negation { operand, .. } => Ok(-operand.descend(value)?),
        Expr::Binary {
            left, op, right, ..
        } => match (left.descend(value)?, op, value(right)?) {
            (a, ExprOp::Plus(_), b) => Ok(a + b),
            (a, ExprOp::Minus(_), b) => Ok(a - b),
            (a, ExprOp::Star(_), b) => Ok(a * b),
            (_, ExprOp::Slash(_), 0.0) => {
                let error = Diagnostic::error("calculator::zero", "cannot divide by zero");
                Err(error.at(right.span(), "this is zero"))
            }
            (a, ExprOp::Slash(_), b) => Ok(a / b),
        },
    }
}

fn evaluate(text: &str) -> Result<f64, Error> {
    value(&syntax::parse(text)?).map_err(|error| error.in_source(&Source::from(text)).into())
}

fn main() -> miette::Result<()> {
    println!(
        "{}",
        evaluate(&std::env::args().skip(1).collect::<Vec<_>>().join(" "))?
    );
    Ok(())
}

#[test]
fn operators_bind_and_group_as_in_arithmetic() {
    assert_eq!(
        ["10 - 2 - 3", "1 + 2 * 3", "-(1 + 2) / 0.5"].map(|text| evaluate(text).unwrap()),
        [5.0, 7.0, -6.0]
    );
    assert_eq!(evaluate(&vec!["1"; 100_000].join("+")).unwrap(), 100_000.0);
}

#[test]
fn errors_have_their_place() {
    assert_eq!(
        evaluate("1 / (2 - 2) ").unwrap_err().first().span().range(),
        4..11
    );
    assert_eq!(
        evaluate("1 + * 2").unwrap_err().first().message(),
        "expected `-`, `(` or a number, found `*`"
    );
}

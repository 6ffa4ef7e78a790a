//! A calculator whose parser is generated from its grammar: `cargo run -- '2 * (3 + 4)'`.

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/syntax.rs"));
}

use parsling::{Diagnostic, Error, Source};
use syntax::ast::{Factor, Product, ProductPartOperator, Sum, SumPartOperator};

fn sum(node: &Sum<'_>) -> Result<f64, Diagnostic> {
    node.parts.iter().try_fold(product(&node.product)?, |left, part| match part.operator {
        SumPartOperator::Plus(_) => Ok(left + product(&part.product)?),
        SumPartOperator::Minus(_) => Ok(left - product(&part.product)?),
    })
}

fn product(node: &Product<'_>) -> Result<f64, Diagnostic> {
    node.parts.iter().try_fold(factor(&node.factor)?, |left, part| match (&part.operator, factor(&part.factor)?) {
        (ProductPartOperator::Star(_), right) => Ok(left * right),
        (ProductPartOperator::Slash(_), 0.0) => {
            Err(Diagnostic::error("calculator::zero", "cannot divide by zero").at(part.factor.span(), "this is zero"))
        }
        (ProductPartOperator::Slash(_), right) => Ok(left / right),
    })
}

fn factor(node: &Factor<'_>) -> Result<f64, Diagnostic> {
    match node {
        Factor::Number(number) => Ok(number.parse().expect("the grammar allows only numbers")),
        Factor::Negation(negation) => Ok(-factor(&negation.factor)?),
        Factor::Group(group) => sum(&group.sum),
    }
}

fn evaluate(text: &str) -> Result<f64, Error> {
    sum(&syntax::parse(text)?).map_err(|error| error.in_source(&Source::from(text)).into())
}

fn main() -> miette::Result<()> {
    println!("{}", evaluate(&std::env::args().skip(1).collect::<Vec<_>>().join(" "))?);
    Ok(())
}

#[test]
fn operators_bind_and_group_as_in_arithmetic() {
    assert_eq!(["10 - 2 - 3", "1 + 2 * 3", "-(1 + 2) / 0.5"].map(|text| evaluate(text).unwrap()), [5.0, 7.0, -6.0]);
    assert_eq!(evaluate(&vec!["1"; 100_000].join("+")).unwrap(), 100_000.0);
}

#[test]
fn errors_have_their_place() {
    assert_eq!(evaluate("1 / (2 - 2) ").unwrap_err().first().span().range(), 4..11);
    assert_eq!(evaluate("1 + * 2").unwrap_err().first().message(), "expected NUMBER, `-` or `(`, found `*`");
}

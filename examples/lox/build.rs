//! Turns the grammar into a typed tree and its parser.

use parsling::codegen::{self, Options};

fn main() -> Result<(), parsling::Error> {
    let options = Options::default()
        .with_visitor(true)
        .with_value("NUMBER: f64 = str::parse");
    codegen::build("lox.ebnf", &Default::default(), &options)
}

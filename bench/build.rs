//! Generates the parsers that `bin/codegen.rs` measures.

use parsling::{codegen, grammar};

fn main() -> Result<(), parsling::Error> {
    let plain = grammar::Options::default();
    // As in the peers' trees, a number is one piece of text.
    let json = plain.clone().with_token("number");
    let code = codegen::Options::default();
    codegen::build("../examples/grammars/json.abnf", &json, &code)?;
    codegen::build("../examples/calculator/calculator.ebnf", &plain, &code)
}

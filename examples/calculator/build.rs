//! Turns `calculator.ebnf` into a Rust module.

fn main() -> Result<(), parsling::Error> {
    parsling::codegen::build("calculator.ebnf", &Default::default(), &Default::default())
}

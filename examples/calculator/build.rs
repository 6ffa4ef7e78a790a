//! Turns `calculator.ebnf` into a Rust module.

use std::path::Path;
use std::{env, fs};

use parsling::{Source, grammar};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=calculator.ebnf");
    let source = Source::new("calculator.ebnf", fs::read_to_string("calculator.ebnf")?);
    let code = grammar::compile(source, &grammar::Options::default())?.to_rust()?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("syntax.rs"), code)?)
}

//! Generates the JSON parser that `bin/codegen.rs` measures.

use std::path::Path;
use std::{env, fs};

use parsling::grammar;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // As in the peers' trees, a number is one piece of text.
    let options = grammar::Options::default().with_token("number");
    let code =
        grammar::compile(include_str!("../examples/grammars/json.abnf"), &options)?.to_rust()?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("json.rs"),
        code,
    )?)
}

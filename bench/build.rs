//! Generates the JSON parser that `bin/codegen.rs` measures: from RFC 8259's own grammar, if
//! `../shared` is beside the checkout.

use std::path::Path;
use std::{env, fs};

use parsling::{Source, grammar};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths = [
        "../../shared/grammars/json/grammar.abnf",
        "../examples/grammars/json.abnf",
    ];
    let path = paths
        .into_iter()
        .find(|path| Path::new(path).exists())
        .ok_or("no JSON grammar")?;
    println!("cargo::rerun-if-changed={path}");
    println!("cargo::rustc-env=JSON_GRAMMAR={path}");
    // As in the peers' trees, a number is one piece of text.
    let options = grammar::Options::default().with_token("number");
    let code =
        grammar::compile(Source::new(path, fs::read_to_string(path)?), &options)?.to_rust()?;
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("json.rs"),
        code,
    )?)
}

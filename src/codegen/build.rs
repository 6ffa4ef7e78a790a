//! The whole of a build script.

use std::path::Path;
use std::{env, fs, io};

use super::Options;
use crate::ide::Files;
use crate::{Diagnostic, Error, Source, grammar};

/// Generates a parser from a build script: compiles the grammar at `path`, and writes its module to
/// `OUT_DIR`, so that `NAME.ebnf` becomes `NAME.rs`. `reading` are the options for compiling the grammar, and
/// `writing` those for the generated code.
///
/// Use it with `mod syntax { include!(concat!(env!("OUT_DIR"), "/NAME.rs")); }`.
///
/// It tells Cargo to run the script again when the grammar changes, or any file that it imports.
///
/// # Errors
///
/// If `OUT_DIR` is not set, if a file cannot be read or written, and as for [`grammar::compile_with`] and
/// [`Grammar::to_rust_with`](grammar::Grammar::to_rust_with).
pub fn build(
    path: impl AsRef<Path>,
    reading: &grammar::Options,
    writing: &Options,
) -> Result<(), Error> {
    let path = path.as_ref();
    let folder = env::var_os("OUT_DIR").ok_or_else(|| {
        let error = Diagnostic::error("grammar::codegen", "`OUT_DIR` is not set");
        error.with_help("outside a build script, use `Grammar::to_rust`")
    })?;
    let source = read_and_watch(path).map_err(|cause| failed("read", path, &cause))?;
    let grammar = grammar::compile_with(source, reading, read_and_watch)?;
    let code = grammar.to_rust_with(writing)?;
    let module = Path::new(&folder).join(path.file_name().unwrap_or_default());
    let module = module.with_extension("rs");
    if let Ok(target) = module.canonicalize() {
        let mut inputs = grammar.imported_files().chain([path]);
        if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
            let cause = io::Error::other("it is a file of the grammar, which would be lost");
            return Err(failed("write", &module, &cause));
        }
    }
    fs::write(&module, code).map_err(|cause| failed("write", &module, &cause))
}

fn read_and_watch(path: &Path) -> io::Result<Source> {
    let name = path.to_string_lossy();
    let text = Files::new().read(path)?;
    // Cargo would read the text after a line break in the name as an instruction of its own.
    if !name.contains(['\n', '\r']) {
        println!("cargo::rerun-if-changed={name}");
    }
    Ok(Source::new(name, text.text()))
}

fn failed(verb: &str, path: &Path, cause: &io::Error) -> Error {
    let message = format!("cannot {verb} `{}`: {cause}", path.display());
    Diagnostic::error("grammar::codegen", message).into()
}

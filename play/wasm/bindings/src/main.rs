//! Does what `wasm-bindgen --target web` does, so that the lock file gives its version and nothing needs installing.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: bindings MODULE.wasm FOLDER".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name("parsling")
        .web(true)?
        .omit_default_module_path(true)
        .generate(folder)?;
    Ok(())
}

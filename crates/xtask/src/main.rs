//! The steps of `npm run build` that need Rust libraries.

mod types;

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bindings", module, folder, name] => bindings(module, folder, name),
        ["types", file] => Ok(std::fs::write(file, types::declarations())?),
        _ => bail!("usage: xtask bindings MODULE.wasm FOLDER NAME | xtask types FILE.ts"),
    }
}

/// The `web` flavour is a plain ES module that is handed its wasm, so one build serves Node, bundlers and pages.
fn bindings(module: &str, folder: &str, name: &str) -> Result<()> {
    Bindgen::new()
        .input_path(module)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate(folder)
}

//! The steps of `npm run build` that need Rust libraries.

mod bindings;
mod copies;
mod locations;
mod rotations;
mod types;

use anyhow::{Result, bail};
use bindings::Reports;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bindings", module, folder, name] => bindings::generate(module, folder, name, Reports::Kept),
        ["bindings", module, folder, name, "--silent"] => bindings::generate(module, folder, name, Reports::Dropped),
        ["types", file] => Ok(std::fs::write(file, types::declarations())?),
        _ => bail!("usage: xtask bindings MODULE.wasm FOLDER NAME [--silent] | xtask types FILE.ts"),
    }
}

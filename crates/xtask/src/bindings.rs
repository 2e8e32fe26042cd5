//! The JavaScript bindings of a wasm module.

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::copies::unroll_short_copies;
use crate::locations::blank_locations;
use crate::rotations::spell_out_rotations;

/// How the names of the standard library's functions that only panic begin.
const PANICS: [&str; 10] = [
    "core::panicking::",
    "core::cell::panic_",
    "core::option::expect_failed",
    "core::option::unwrap_failed",
    "core::result::unwrap_failed",
    "core::slice::index::slice_index_fail",
    "core::str::slice_error_fail",
    "alloc::raw_vec::capacity_overflow",
    "alloc::raw_vec::handle_error",
    "std::panicking::begin_panic",
];

/// What a module can write to the console.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reports {
    Kept,
    /// Panics trap at once, which lets wasm-opt drop the code that words them. The compiler's own switch is unstable.
    Dropped,
}

/// The `web` flavour is a plain ES module that is handed its wasm, so one build serves Node, bundlers and pages.
pub(crate) fn generate(module: &str, folder: &str, name: &str, reports: Reports) -> Result<()> {
    let mut output = Bindgen::new()
        .input_path(module)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate_output()?;
    for function in output.wasm_mut().funcs.iter_mut().filter(|_| reports == Reports::Dropped) {
        let name = function.name.as_deref().unwrap_or_default();
        if only_panics(name) {
            function.kind.unwrap_local_mut().builder_mut().func_body().unreachable_at(0);
        }
    }
    if reports == Reports::Dropped {
        blank_locations(output.wasm_mut());
    }
    unroll_short_copies(output.wasm_mut())?;
    spell_out_rotations(output.wasm_mut());
    output.emit(folder)
}

/// A name may carry its crate's hash, as in `core[1a2b]::panicking::panic`.
fn only_panics(name: &str) -> bool {
    let plain: String = name.split(['[', ']']).step_by(2).collect();
    PANICS.iter().any(|start| plain.starts_with(start))
}

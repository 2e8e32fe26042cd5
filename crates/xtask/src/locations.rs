//! Blanks the source locations of panics, in a module whose panics trap without reading them.
//!
//! Each is a record of a file's name, a line and a column. They are a third of the compressed data, and wasm-opt cannot
//! tell that nothing reads them. The compiler's own switch is unstable.

use std::ops::Range;

use walrus::ir::Value;
use walrus::{ConstExpr, DataKind, Module};

/// The address and the length of the name, the line and the column, each in four bytes.
const RECORD_BYTES: usize = 16;

pub(crate) fn blank_locations(module: &mut Module) {
    for id in Vec::from_iter(module.data.iter().map(|segment| segment.id())) {
        let segment = module.data.get_mut(id);
        let DataKind::Active { offset: ConstExpr::Value(Value::I32(base)), .. } = segment.kind else { continue };
        let bytes = &mut segment.value;
        let starts = (0..bytes.len()).step_by(4);
        let locations = starts.filter_map(|at| Some([file_name(bytes, base as usize, at)?, at..at + RECORD_BYTES]));
        Vec::from_iter(locations.flatten()).into_iter().for_each(|range| bytes[range].fill(0));
    }
}

/// Where the name of a Rust file stands in a segment, if the record at some place is a location in that file.
fn file_name(bytes: &[u8], base: usize, at: usize) -> Option<Range<usize>> {
    let (words, _) = bytes.get(at..at + RECORD_BYTES)?.as_chunks();
    let [address, length, line, column] = [0, 1, 2, 3].map(|word| u32::from_le_bytes(words[word]) as usize);
    let start = address.checked_sub(base)?;
    let name = bytes.get(start..=start + length)?.strip_suffix(b".rs\0")?;
    let is_location = (1..100_000).contains(&line) && (1..1_000).contains(&column) && !name.contains(&0);
    is_location.then_some(start..start + length)
}

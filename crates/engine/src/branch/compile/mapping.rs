//! Shrinks a mapping that reads only one attribute of a source, such as the kind of a unit.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Compiler;
use crate::branch::circuit::{Gate, Node};

/// A mapping with no more entries than this is cheap as it is.
const SMALL: usize = 256;

impl Compiler<'_> {
    /// Where many values of a choice give the same results, the mapping reads their class instead.
    pub(super) fn mapping(&mut self, mut sources: SmallVec<[Node; 4]>, mut table: Rc<[u32]>) -> Gate {
        for at in 0..sources.len() {
            if sources.len() == 1 || table.len() <= SMALL || !self.circuit.is_input(sources[at]) {
                continue;
            }
            let size = self.circuit.size_of(sources[at]);
            let stride: usize = sources[at + 1..].iter().map(|&later| self.circuit.size_of(later)).product();
            let runs = |value: usize| table.chunks(stride).skip(value).step_by(size);
            let (mut known, mut firsts) = (FxHashMap::<Vec<&[u32]>, u32>::default(), Vec::new());
            let classes = (0..size).map(|value| {
                *known.entry(runs(value).collect()).or_insert_with(|| {
                    firsts.push(value);
                    firsts.len() as u32 - 1
                })
            });
            let classes: Rc<[u32]> = classes.collect();
            if 2 * firsts.len() <= size {
                let kept = table
                    .chunks(size * stride)
                    .flat_map(|block| firsts.iter().flat_map(|value| &block[value * stride..][..stride]));
                table = kept.copied().collect();
                let projection = Gate::Mapping { sources: [sources[at]][..].into(), table: classes };
                sources[at] = self.push(projection, (0, firsts.len() as i64 - 1), true);
            }
        }
        Gate::Mapping { sources, table }
    }
}

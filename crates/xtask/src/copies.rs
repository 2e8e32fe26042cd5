//! Replaces `memory.copy` of a few bytes with plain loads and stores.
//!
//! V8 runs that instruction as a call out of wasm into `memmove`, and Rust moves every larger value with it.

use std::collections::BTreeMap;

use walrus::ir::{Call, Const, Instr, InstrSeq, LoadKind, MemArg, StoreKind, Value, VisitorMut, dfs_pre_order_mut};
use walrus::{FunctionBuilder, FunctionId, MemoryId, Module, ValType};

const WORD: u64 = 8;

/// Beyond this many bytes, `memmove` is worth its call.
const LONGEST: u64 = 128;

/// It adds a function for each size, and wasm-opt drops those that are not called.
pub(crate) fn unroll_short_copies(module: &mut Module) -> anyhow::Result<()> {
    let memory = module.get_memory_id()?;
    let sizes = (WORD..=LONGEST).step_by(4);
    let mut copiers = Copiers(sizes.map(|size| (size as i32, copier(module, memory, size))).collect());
    for (_, function) in module.funcs.iter_local_mut() {
        let entry = function.entry_block();
        dfs_pre_order_mut(&mut copiers, function, entry);
    }
    Ok(())
}

/// A function of a target and a source. It loads all before it stores anything, since the two may overlap.
fn copier(module: &mut Module, memory: MemoryId, size: u64) -> FunctionId {
    let [target, source] = [(); 2].map(|()| module.locals.add(ValType::I32));
    let mut builder = FunctionBuilder::new(&mut module.types, &[ValType::I32; 2], &[]);
    let mut body = builder.name(format!("copy_{size}_bytes")).func_body();
    // The last word overlaps the one before it where the size is no multiple of a word.
    let words = (0..size.div_ceil(WORD)).map(|word| MemArg { align: 1, offset: (word * WORD).min(size - WORD) });
    for word in words.clone() {
        body.local_get(target).local_get(source).load(memory, LoadKind::I64 { atomic: false }, word);
    }
    for word in words.rev() {
        body.store(memory, StoreKind::I64 { atomic: false }, word);
    }
    builder.finish(vec![target, source], &mut module.funcs)
}

/// By the bytes that they copy.
struct Copiers(BTreeMap<i32, FunctionId>);

impl VisitorMut for Copiers {
    fn start_instr_seq_mut(&mut self, sequence: &mut InstrSeq) {
        for (instruction, location) in std::mem::take(&mut sequence.instrs) {
            if let Instr::MemoryCopy(_) = instruction
                && let Some((last @ Instr::Const(_), _)) = sequence.instrs.last_mut()
                && let Instr::Const(Const { value: Value::I32(size) }) = *last
                && let Some(&func) = self.0.get(&size)
            {
                *last = Call { func }.into();
            } else {
                sequence.instrs.push((instruction, location));
            }
        }
    }
}

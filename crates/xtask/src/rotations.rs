//! Replaces each rotation by a constant with two shifts.
//!
//! V8's first compiler, whose code opens a model, calls out of wasm for a rotation, and every hash function has some.
//! Its optimising compiler turns the shifts back into one instruction.

use walrus::ir::{BinaryOp, Binop, Const, Instr, InstrSeq, LocalGet, LocalTee, Value, VisitorMut, dfs_pre_order_mut};
use walrus::{LocalId, Module, ValType};

pub(crate) fn spell_out_rotations(module: &mut Module) {
    let mut shifter = Shifter { narrow: module.locals.add(ValType::I32), wide: module.locals.add(ValType::I64) };
    for (_, function) in module.funcs.iter_local_mut() {
        let entry = function.entry_block();
        dfs_pre_order_mut(&mut shifter, function, entry);
    }
}

/// It has a local for the rotated value, of each width.
struct Shifter {
    narrow: LocalId,
    wide: LocalId,
}

impl Shifter {
    /// What does the same as a constant and the instruction after it, if that is a rotation.
    fn shifts(&self, constant: &Instr, next: &Instr) -> Option<[Instr; 7]> {
        use BinaryOp::*;
        let (&Instr::Const(Const { value }), Instr::Binop(Binop { op })) = (constant, next) else { return None };
        // A shift takes its count modulo the width, so the negated count is the rest of the way round.
        let (local, rest, [left, right, or]) = match (op, value) {
            (I32Rotl, Value::I32(count)) => (self.narrow, Value::I32(count.wrapping_neg()), [I32Shl, I32ShrU, I32Or]),
            (I64Rotl, Value::I64(count)) => (self.wide, Value::I64(count.wrapping_neg()), [I64Shl, I64ShrU, I64Or]),
            _ => return None,
        };
        Some([
            LocalTee { local }.into(),
            Const { value }.into(),
            Binop { op: left }.into(),
            LocalGet { local }.into(),
            Const { value: rest }.into(),
            Binop { op: right }.into(),
            Binop { op: or }.into(),
        ])
    }
}

impl VisitorMut for Shifter {
    fn start_instr_seq_mut(&mut self, sequence: &mut InstrSeq) {
        for (instruction, location) in std::mem::take(&mut sequence.instrs) {
            if let Some(shifts) = sequence.instrs.last().and_then(|(last, _)| self.shifts(last, &instruction)) {
                sequence.instrs.pop();
                sequence.instrs.extend(shifts.map(|shift| (shift, location)));
            } else {
                sequence.instrs.push((instruction, location));
            }
        }
    }
}

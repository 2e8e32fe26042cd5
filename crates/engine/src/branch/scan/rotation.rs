//! Model rotation (Marques-Silva and Lynce, 2011): gives one input of a solution another value, and evaluates what
//! that changes. It costs a small part of a search, and most values of a catalogue need no more.

use super::Scanner;
use super::targets::Status;
use crate::branch::CircuitSolver;
use crate::branch::circuit::{Gate, Node, Sense};

/// A slot swaps with at most so many slots on either side.
const NEAR_SLOTS: usize = 24;

/// Of the rows that a table has for a value, so many are tried.
const MOST_ROWS: usize = 2;

impl CircuitSolver {
    /// Roughly the values that an attribute can take while all else stays, by the sums and nogoods that read it.
    fn room_of(&self, attribute: Node) -> (i64, i64) {
        let (domains, candidate, readers) =
            (&self.store.domains, &self.candidate, &self.circuit.readers[attribute.index()]);
        let (own, (mut low, mut high)) = (candidate.value(attribute), domains.bounds(attribute));
        for &(sum, weight) in readers.gates.iter().filter(|reader| reader.1 != 0) {
            if let Gate::Sum { divisor: 1, .. } = self.circuit.gate(sum) {
                let ((least, greatest), value) = (domains.bounds(sum), candidate.value(sum));
                let (a, b) = (least.saturating_sub(value) / weight, greatest.saturating_sub(value) / weight);
                (low, high) = (low.max(own.saturating_add(a.min(b))), high.min(own.saturating_add(a.max(b))));
            }
        }
        for (_, test) in readers.nogoods.iter().filter(|&&(nogood, test)| candidate.hinges_on(nogood, test)) {
            if test.sense == Sense::AtLeast { high = high.min(test.value - 1) } else { low = low.max(test.value + 1) }
        }
        (low, high)
    }

    /// Whether a listed gate can take a value while all else stays, by the nogoods that read it or its attributes.
    fn may_become(&self, node: Node, value: i64) -> bool {
        let readers = &self.circuit.readers[node.index()];
        let fits = |&(reader, _): &(Node, i64)| match self.circuit.gate(reader) {
            Gate::Attribute { table, .. } => {
                let (low, high) = self.room_of(reader);
                (low..=high).contains(&table[value as usize])
            }
            _ => true,
        };
        !readers.nogoods.iter().any(|&(nogood, test)| test.accepts(value) && self.candidate.hinges_on(nogood, test))
            && readers.gates.iter().all(fits)
    }
}

impl Scanner<'_, '_> {
    /// Rotates the candidate, which is a solution: in one target fully, and in the others within some work.
    pub(super) fn rotate_all(&mut self, own: Option<usize>, work: u64) {
        let count = self.scan.targets.list.len();
        if self.prover.stop.is_some() {
            return;
        }
        self.loosen();
        own.into_iter().for_each(|own| self.rotate(own));
        let limit = self.prover.solver.work().saturating_add(work);
        for target in (0..count).map(|offset| (own.unwrap_or(0) + offset) % count).skip(usize::from(own.is_some())) {
            self.prover.solver.store.work += 1;
            if self.prover.solver.work() > limit || self.prover.budget.clock.step() {
                break;
            }
            self.rotate(target);
        }
    }

    /// Moves each number that can only help by moving, such as a budget, to its loose end.
    fn loosen(&mut self) {
        let solver = &mut *self.prover.solver;
        let since = solver.candidate.journal.len();
        for at in 0..solver.circuit.numbers.len() {
            let number = solver.circuit.numbers[at];
            solver.loose_end(number).into_iter().for_each(|end| solver.prefer(number, end));
        }
        self.try_changes(since, true);
    }

    /// Evaluates the candidate, and notes it if it is a solution. Unless it is one and stays, it is taken back.
    fn try_changes(&mut self, since: usize, stays: bool) -> bool {
        self.prover.solver.candidate.evaluate();
        let is_solution = self.prover.solver.is_solution();
        if is_solution {
            self.note_changes(since);
        }
        if !(is_solution && stays) {
            self.prover.solver.candidate.roll_back(since);
        }
        is_solution
    }

    fn rotate(&mut self, target: usize) {
        let Some(choice) = self.input_of(target).filter(|_| self.scan.targets.list[target].open > 0) else { return };
        let (circuit, solver) = (self.prover.solver.circuit.clone(), &mut *self.prover.solver);
        if !circuit.gate(choice).presence().is_some_and(|presence| solver.candidate.satisfies(presence)) {
            return;
        }
        self.vary(target, choice);
        // The other slots of the same feature may hold a value that is open here, which a swap brings over.
        let family = circuit.families.get(&choice).map_or(&[][..], |family| &circuit.members[family]);
        let near = &family[family.partition_point(|&other| other < choice).saturating_sub(NEAR_SLOTS)..];
        for &other in near.iter().take(2 * NEAR_SLOTS) {
            let solver = &mut *self.prover.solver;
            let (ours, theirs, since) =
                (solver.candidate.value(choice), solver.candidate.value(other), solver.candidate.journal.len());
            solver.store.work += 1;
            if self.scan.targets.list[target].statuses.get(theirs as usize) == Some(&Status::Open)
                && solver.store.domains.contains(other, ours)
            {
                solver.candidate.give(other, ours);
                solver.candidate.give(choice, theirs);
                if self.try_changes(since, true) {
                    self.prover.solver.statistics.rotations += 1;
                    self.vary(target, choice);
                    self.prover.solver.candidate.roll_back(since);
                }
            }
        }
    }

    /// Tries the open values of a choice whose attributes have room.
    fn vary(&mut self, target: usize, choice: Node) {
        let (circuit, solver) = (self.prover.solver.circuit.clone(), &mut *self.prover.solver);
        let statuses = &self.scan.targets.list[target].statuses;
        let is_open = |value: &u32| statuses.get(*value as usize) == Some(&Status::Open);
        let mut values: Vec<u32> = solver.store.domains.values(choice).iter().copied().filter(is_open).collect();
        solver.store.work += solver.store.domains.values(choice).len() as u64 / 4;
        // Where a table's other columns follow the value, the rest of the solution does not stay as it is.
        for &(reader, _) in
            circuit.readers[choice.index()].gates.iter().filter(|_| circuit.readers[choice.index()].tables.is_empty())
        {
            solver.store.work += 4 + values.len() as u64 / 4;
            match circuit.gate(reader) {
                _ if values.len() < 2 => break,
                Gate::Attribute { table, .. } => {
                    let (low, high) = solver.room_of(reader);
                    values.retain(|&value| (low..=high).contains(&table[value as usize]));
                }
                Gate::Mapping { sources, table } if sources.len() == 1 && circuit.size_of(reader) < values.len() => {
                    let fits: Vec<bool> =
                        (0..circuit.size_of(reader) as i64).map(|class| solver.may_become(reader, class)).collect();
                    values.retain(|&value| fits[table[value as usize] as usize]);
                }
                _ => {}
            }
        }
        for value in values {
            if self.scan.targets.list[target].statuses[value as usize] == Status::Open && self.try_value(choice, value)
            {
                self.prover.solver.statistics.rotations += 1;
            }
        }
    }

    /// Tries a value, with the other columns of a table following it.
    fn try_value(&mut self, choice: Node, value: u32) -> bool {
        let circuit = self.prover.solver.circuit.clone();
        let solver = &mut *self.prover.solver;
        let since = solver.candidate.journal.len();
        let keyed = circuit.readers[choice.index()].tables.iter().map(|&at| &circuit.tables[at as usize]);
        let Some(table) = keyed.into_iter().find(|table| table.columns[table.key] == choice) else {
            solver.candidate.give(choice, value.into());
            return self.try_changes(since, false);
        };
        table.rows_by_key[value as usize].iter().take(MOST_ROWS).any(|&row| {
            let solver = &mut *self.prover.solver;
            for (cell, &column) in table.row(row).iter().zip(&table.columns) {
                if matches!(circuit.gate(column), Gate::Choice { .. }) && !cell.contains(solver.candidate.value(column))
                {
                    let fitting = cell.values((0, i64::MAX)).find(|&at| solver.store.domains.contains(column, at));
                    fitting.into_iter().for_each(|other| solver.prefer(column, other));
                }
            }
            solver.candidate.give(choice, value.into());
            self.try_changes(since, false)
        })
    }
}

//! Turns a conflict into a learned clause, at its first unique implication point, and a failed assumption into the
//! assumptions that are to blame.

use coomkit_model::MergeSort;
use rustc_hash::FxHashMap;

use super::check::REPLAYED;
use super::integer::{Bound, Reason};
use super::trail::Cause;
use super::{Literal, Nogood, Predicate, Solver};

/// The predicates that a conflict has been traced to.
#[derive(Default)]
pub(super) struct Marks {
    is_marked: Vec<bool>,
    literals: Vec<Literal>,
    /// For an entry of the integer trail, how much of it is needed.
    entries: FxHashMap<usize, i64>,
}

/// Goes back along both trails, in the order of time.
struct Walk {
    literals: usize,
    entries: usize,
}

impl Solver {
    /// The level from which a predicate that holds does so.
    fn level_of(&self, predicate: Predicate) -> u32 {
        match predicate {
            Predicate::Literal(literal) if matches!(self.cause(literal), Cause::Given) => 0,
            Predicate::Literal(literal) => self.sat.level(literal),
            Predicate::Bound(bound) => self.bounds.entry_of(bound).map_or(0, |entry| self.bounds.entries[entry].level),
        }
    }

    /// Marks a predicate that holds. Gives its level, unless that is 0 or it was marked before.
    fn mark(&mut self, predicate: Predicate) -> Option<u32> {
        match predicate {
            Predicate::Literal(literal) => {
                let level = self.level_of(predicate);
                if level == 0 || std::mem::replace(&mut self.marks.is_marked[literal.variable()], true) {
                    return None;
                }
                self.marks.literals.push(literal);
                self.sat.bump(literal);
                Some(level)
            }
            Predicate::Bound(bound) => {
                let entry = self.bounds.entry_of(bound)?;
                let before = self.marks.entries.get(&entry).copied();
                self.marks.entries.insert(entry, before.map_or(bound.value, |needed| needed.max(bound.value)));
                before.is_none().then_some(self.bounds.entries[entry].level)
            }
        }
    }

    fn start_walk(&mut self) -> Walk {
        self.marks.literals.drain(..).for_each(|literal| self.marks.is_marked[literal.variable()] = false);
        self.marks.is_marked.resize(self.sat.variables() + 1, false);
        self.marks.entries.clear();
        Walk { literals: self.sat.assigned(), entries: self.bounds.entries.len() }
    }

    /// The latest marked predicate that the walk has not passed.
    fn latest(&mut self, walk: &mut Walk) -> Option<Predicate> {
        loop {
            if walk.entries > 0 && self.bounds.entries[walk.entries - 1].stamp as usize >= walk.literals {
                walk.entries -= 1;
                if let Some(needed) = self.marks.entries.remove(&walk.entries) {
                    return Some(Predicate::Bound(self.bounds.entries[walk.entries].bound.view.at_least(needed)));
                }
            } else {
                walk.literals = walk.literals.checked_sub(1)?;
                let literal = self.sat.assigned_at(walk.literals);
                if self.marks.is_marked[literal.variable()] {
                    return Some(Predicate::Literal(literal));
                }
            }
        }
    }

    /// Adds the predicates that a predicate follows from. Returns false for a decision, which follows from none.
    fn explain(&self, predicate: Predicate, out: &mut Nogood) -> bool {
        match predicate {
            Predicate::Literal(literal) => match self.cause(literal) {
                Cause::Clause(clause) => self.sat.explain(literal, clause, |cause| out.push(cause.into())),
                Cause::Decision => return false,
                Cause::Bound(bound) => out.push(Predicate::Bound(bound)),
                Cause::Listed(start, end) => out.extend(self.bounds.listed(start, end)),
                Cause::Given => {}
            },
            Predicate::Bound(bound) => {
                if let Some(entry) = self.bounds.entry_of(bound) {
                    let reason = self.bounds.entries[entry].reason;
                    self.explain_bound(bound, reason, entry, out);
                    return !matches!(reason, Reason::Decision(_));
                }
            }
        }
        true
    }

    pub(super) fn explain_bound(&self, bound: Bound, reason: Reason, before: usize, out: &mut Nogood) {
        match reason {
            Reason::Decision(_) => {}
            Reason::Literal(literal) => out.push(Predicate::Literal(literal)),
            Reason::Listed(start, end) | Reason::Ordered(start, end) => out.extend(self.bounds.listed(start, end)),
            Reason::Lazy(REPLAYED) if cfg!(debug_assertions) => {}
            Reason::Lazy(propagator) => {
                let start = out.len();
                self.propagators[propagator as usize].explain(self.loosened(bound), &self.bounds, before, out);
                self.check_truth(&out[start..], before);
                self.check_explanation(propagator, &out[start..], Some(bound.into()));
            }
        }
    }

    /// Learns from a conflict and goes back: by one level, or if `floor` is given as far as the clause allows, but
    /// not below it. Returns false if the problem has no solution at all.
    pub(super) fn learn(&mut self, mut conflict: Nogood, floor: Option<u32>) -> bool {
        loop {
            let level = conflict.iter().map(|&predicate| self.level_of(predicate)).max().unwrap_or(0);
            if level == 0 {
                self.is_unsatisfiable = true;
                return false;
            }
            self.backtrack(level);
            let (point, earlier) = self.trace(conflict, level);
            let needs = earlier.iter().map(|&predicate| self.level_of(predicate)).max().unwrap_or(0);
            self.backtrack(floor.map_or(level, |floor| floor.max(needs)).min(level - 1));
            let mut clause: Vec<Literal> = earlier.into_iter().map(|predicate| !self.literal_of(predicate)).collect();
            clause.merge_sort_by_key(|&literal| (std::cmp::Reverse(self.sat.level(literal)), literal));
            clause.dedup();
            let asserted = !self.literal_of(point);
            clause.retain(|&literal| literal != asserted);
            clause.insert(0, asserted);
            if self.sat.value(asserted).is_none() {
                self.add_learned(clause);
                return true;
            }
            // The implication point had been asserted late, and holds on this level too.
            conflict = clause.into_iter().map(|literal| Predicate::Literal(!literal)).collect();
        }
    }

    /// Resolves until one predicate of the level is left. Gives that, and the predicates of earlier levels.
    fn trace(&mut self, mut predicates: Nogood, level: u32) -> (Predicate, Vec<Predicate>) {
        let mut walk = self.start_walk();
        let mut open = 0;
        let point = loop {
            open += predicates.drain(..).filter(|&predicate| self.mark(predicate) == Some(level)).count();
            let Some(predicate) = self.latest(&mut walk) else {
                unreachable!("a conflict has a predicate on its level")
            };
            open -= 1;
            if open == 0 {
                break predicate;
            }
            self.explain(predicate, &mut predicates);
        };
        // Of several bounds on one view, the strongest says all.
        let entries = self.marks.entries.iter();
        let mut bounds: Vec<_> =
            entries.map(|(&at, &needed)| self.bounds.entries[at].bound.view.at_least(needed)).collect();
        bounds.merge_sort_by_key(|&bound| std::cmp::Reverse(bound));
        bounds.dedup_by_key(|bound| bound.view);
        bounds.retain(|bound| !matches!(point, Predicate::Bound(point) if point.view == bound.view));
        let mut earlier: Vec<_> = bounds.into_iter().map(Predicate::Bound).collect();
        for &literal in self.marks.literals.iter().filter(|&&literal| self.sat.level(literal) < level) {
            predicates.clear();
            let is_covered = |&predicate: &Predicate| match predicate {
                Predicate::Literal(cause) => self.marks.is_marked[cause.variable()] || self.level_of(predicate) == 0,
                Predicate::Bound(_) => false,
            };
            if !(self.explain(Predicate::Literal(literal), &mut predicates) && predicates.iter().all(is_covered)) {
                earlier.push(Predicate::Literal(literal));
            }
        }
        (point, earlier)
    }

    /// The literal for a predicate, made if there is none yet, and then assigned if the predicate holds.
    fn literal_of(&mut self, predicate: Predicate) -> Literal {
        let bound = match predicate {
            Predicate::Literal(literal) => return literal,
            Predicate::Bound(bound) => bound,
        };
        let literal = self.channels.literal(bound).unwrap_or_else(|| {
            self.meter.record(|counts| counts.bound_literals += 1);
            let literal = self.new_literal();
            self.channels.channel(literal, bound, bound.negated());
            literal
        });
        if self.truth(predicate) == Some(true) && self.sat.value(literal).is_none() {
            self.assert(literal, Cause::Bound(bound), self.level_of(predicate));
        }
        self.sat.bump(literal);
        literal
    }

    /// The first literal is open; the others are false, the latest first.
    fn add_learned(&mut self, mut clause: Vec<Literal>) {
        if clause.len() > self.thresholds.longest_learned {
            // A new literal stands for the rest of the clause, and is false since the rest is.
            let bridge = self.new_literal();
            let rest = clause.splice(1..clause.len() + 3 - self.thresholds.longest_learned, [bridge]);
            let rest = [!bridge].into_iter().chain(rest).collect();
            self.add_learned(rest);
        }
        let asserted = clause[0];
        let Some(&latest) = clause.get(1) else { return self.assert(asserted, Cause::Given, 0) };
        self.learned += usize::from(clause.len() > 2);
        self.meter.record(|counts| counts.learned_clauses += 1);
        let reason = self.sat.add_learned(&clause);
        self.assert(asserted, Cause::Clause(reason), self.sat.level(latest));
    }

    /// The assumptions that stand and make another one false.
    pub(super) fn blame(&mut self, failed: Predicate) -> Vec<Predicate> {
        let mut walk = self.start_walk();
        let mut predicates = vec![!failed];
        let mut blamed = vec![failed];
        loop {
            predicates.drain(..).for_each(|predicate| _ = self.mark(predicate));
            let Some(predicate) = self.latest(&mut walk) else { return blamed };
            if !self.explain(predicate, &mut predicates) {
                blamed.push(match (predicate, self.bounds.entries.get(walk.entries).map(|entry| entry.reason)) {
                    (Predicate::Bound(bound), Some(Reason::Decision(value))) => {
                        Predicate::Bound(bound.view.at_least(value))
                    }
                    _ => predicate,
                });
            }
        }
    }
}

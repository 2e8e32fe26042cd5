//! The bounds that rules imply for numbers without a range, by narrowing intervals forward and backward through the
//! formulas (Benhamou et al., "Revising hull and box consistency"). The bounds that always hold come from the
//! rules without conditions.

use coomkit_model::{
    Aggregate, Cell, Comparison, Condition, Dialect, Formula, Function, Number, Path, RuleId, Sign, Statement, Table,
    Type,
};
use rustc_hash::FxHashMap;

use super::estimate::or_zero;
use super::{Grounder, Result, Scope};
use crate::build::Bit;
use crate::{Interval, SlotId};

/// Rounds that only tighten finite bounds. They gain little, since the solver finds the exact ones.
const TIGHTENING_ROUNDS: usize = 2;

/// The numbers that a rule confines, each with an interval.
pub(super) type Confined = Vec<(SlotId, Interval)>;

/// What must exist for a rule to ask anything.
#[derive(Clone, Default)]
pub(super) struct Needs<'m> {
    bits: Vec<Bit>,
    plurals: Vec<&'m Path>,
}

impl<'m> Grounder<'m> {
    pub(super) fn infer_bounds(&mut self) -> Result<()> {
        let mut rules = Vec::from_iter((0..self.model.rules.len()).map(RuleId::new));
        rules.retain(|&id| self.model[id].conditions.is_empty() && self.may_confine(id));
        let mut idle_rounds = 0;
        while idle_rounds < TIGHTENING_ROUNDS {
            idle_rounds += 1;
            for &id in &rules {
                self.for_each_instance(id, |grounder, scope| {
                    let needs = Needs { bits: vec![grounder.existence(scope)], plurals: Vec::new() };
                    for (slot, interval) in grounder.confined_by(&grounder.rule(id).statement, scope, needs) {
                        let Some(bounds) = grounder.derivations.bounds.get_mut(&slot) else { continue };
                        // Rules that contradict each other need no bounds to be found out.
                        let narrowed = bounds.intersect(&interval);
                        let narrowed =
                            narrowed.or_else(|| bounds.low.clone().or(bounds.high.clone()).map(Interval::point));
                        let finite = |bounds: &Interval| (bounds.low.is_some(), bounds.high.is_some());
                        let narrowed = narrowed.unwrap_or_default();
                        if finite(bounds) != finite(&narrowed) {
                            idle_rounds = 0;
                        }
                        *bounds = narrowed;
                    }
                    Ok(())
                })?;
            }
            rules.reverse();
        }
        Ok(())
    }

    pub(super) fn may_confine(&self, id: RuleId) -> bool {
        let rule = &self.model[id];
        let mut reads_one = false;
        let mut visit = |formula: &Formula| reads_one |= self.reads_unranged(formula);
        match &rule.statement {
            Statement::Require(condition) => condition.for_each_formula(&mut visit),
            Statement::Imply { target, value } => [&Formula::Path(target.clone()), value].into_iter().for_each(visit),
            Statement::Table(table) => table.columns.iter().for_each(visit),
            _ => {}
        }
        reads_one
    }

    pub(super) fn reads_unranged(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Path(path) => path.attribute.is_none() && path.kind(self.model).is_some_and(Type::may_be_open),
            _ => formula.operands().any(|operand| self.reads_unranged(operand)),
        }
    }

    /// In the suite dialect a condition asks nothing unless all that it reads exists.
    pub(super) fn needs_of(&mut self, condition: &'m Condition, scope: &Scope, mut needs: Needs<'m>) -> Needs<'m> {
        if self.model.dialect == Dialect::Suite {
            condition.for_each_formula(&mut |formula| self.collect_needs(formula, scope, &mut needs));
        }
        needs
    }

    pub(super) fn confined_by(&mut self, statement: &'m Statement, scope: &Scope, mut needs: Needs<'m>) -> Confined {
        let is_suite = self.model.dialect == Dialect::Suite;
        let mut confined = Confined::new();
        match statement {
            Statement::Require(condition) => {
                let needs = self.needs_of(condition, scope, needs);
                confined = self.confined_in(condition, scope, &needs);
            }
            Statement::Imply { target, value } => {
                let digits = target.digits(self.model);
                self.collect_needs(value, scope, &mut needs);
                let stored = self.estimate(value, scope).map(|end| end.on_grid(digits));
                if needs.plurals.is_empty() {
                    for place in self.reach(target, scope).slots {
                        self.confine(place, stored.clone(), &needs, &mut confined);
                    }
                }
                if let [(slot, exists)] = self.reach(target, scope).slots[..] {
                    needs.bits.push(exists);
                    let held = unrounded(&self.slot_estimate(target, slot), digits);
                    self.narrow(value, &held, scope, &needs, &mut confined);
                }
            }
            Statement::Table(table) => {
                if is_suite {
                    table.columns.iter().for_each(|column| self.collect_needs(column, scope, &mut needs));
                }
                self.confine_columns(table, scope, &needs, &mut confined);
            }
            _ => {}
        }
        confined
    }

    pub(super) fn confined_in(&mut self, condition: &'m Condition, scope: &Scope, needs: &Needs<'m>) -> Confined {
        match condition {
            Condition::Compare(comparison, left, right) => {
                let (mut needs, mut confined) = (needs.clone(), Confined::new());
                let digits = [left, right].iter().filter_map(|side| side.digits(self.model)).min();
                self.collect_needs(left, scope, &mut needs);
                self.collect_needs(right, scope, &mut needs);
                for (side, other, is_left) in [(left, right, true), (right, left, false)] {
                    let other = self.estimate(other, scope).map(|end| end.on_grid(digits));
                    let allowed = admitted(*comparison, other, is_left);
                    let allowed = unrounded(&allowed, digits.filter(|_| side.digits(self.model) != digits));
                    self.narrow(side, &allowed, scope, &needs, &mut confined);
                }
                confined
            }
            Condition::And(operands) => {
                operands.iter().flat_map(|operand| self.confined_in(operand, scope, needs)).collect()
            }
            Condition::Or(operands) => self.confined_in_each(operands.iter().collect(), scope, needs),
            _ => Confined::new(),
        }
    }

    /// The numbers that each of some alternatives confines.
    pub(super) fn confined_in_each(
        &mut self,
        operands: Vec<&'m Condition>,
        scope: &Scope,
        needs: &Needs<'m>,
    ) -> Confined {
        let branches = operands.into_iter().map(|operand| {
            let mut branch = FxHashMap::<SlotId, Interval>::default();
            for (slot, interval) in self.confined_in(operand, scope, needs) {
                let known = branch.entry(slot).or_default();
                *known = known.intersect(&interval).unwrap_or(interval);
            }
            branch
        });
        let common = branches.reduce(|ours, theirs| {
            ours.into_iter().filter_map(|(slot, own)| Some((slot, own.hull(theirs.get(&slot)?)))).collect()
        });
        common.unwrap_or_default().into_iter().collect()
    }

    /// A column lies within what its `allow` rows admit, if the table's entries are constants.
    fn confine_columns(&mut self, table: &'m Table, scope: &Scope, needs: &Needs<'m>, confined: &mut Confined) {
        for (at, column) in table.columns.iter().enumerate() {
            if !self.reads_unranged(column) {
                continue;
            }
            let key = (std::ptr::from_ref(table), at);
            let hull = self.derivations.columns.get(&key).cloned().unwrap_or_else(|| self.column_hull(table, at));
            self.derivations.columns.insert(key, hull.clone());
            let mut needs = needs.clone();
            self.collect_needs(column, scope, &mut needs);
            self.narrow(column, &hull, scope, &needs, confined);
        }
    }

    fn column_hull(&mut self, table: &Table, column: usize) -> Interval {
        if !table.is_constant() {
            return Interval::ALL;
        }
        let (digits, mut intervals) = (table.columns[column].digits(self.model), Vec::new());
        for row in (0..table.rows.len()).filter(|&row| table.rows[row].allows) {
            let cell = &table.cells_of(row)[column];
            match cell {
                Cell::Entries(_) => {}
                Cell::Range(ends) => {
                    intervals.extend(ends.iter().map(|end| Interval::point(end.on_grid(digits))));
                    continue;
                }
                Cell::Any | Cell::Option(_) => return Interval::ALL,
            }
            let entries = self.entries(cell, digits).into_iter();
            intervals.extend(entries.map(|(comparison, entry)| admitted(comparison, Interval::point(entry), true)));
        }
        intervals.into_iter().reduce(|a, b| a.hull(&b)).unwrap_or_default()
    }

    fn collect_needs(&mut self, formula: &'m Formula, scope: &Scope, needs: &mut Needs<'m>) {
        match formula {
            Formula::Path(path) if path.is_plural(self.model) => needs.plurals.push(path),
            Formula::Path(path) => {
                let slots = self.reach(path, scope).slots;
                needs.bits.push(if let [(_, exists)] = slots[..] { exists } else { Bit::FALSE });
            }
            Formula::Aggregate(Aggregate::Count | Aggregate::Selected | Aggregate::Sum, _) => {}
            Formula::Sum(terms)
                if self.model.dialect == Dialect::Suite
                    && terms.iter().any(|(_, term)| !self.may_be_absent(term, scope)) => {}
            Formula::If(_) | Formula::Comprehension(_) => {
                needs.bits.push((!self.may_be_absent(formula, scope)).into());
            }
            Formula::Aggregate(_, arguments) => {
                let addends = self.addends_of(arguments, scope);
                needs.bits.push(addends.iter().map(|(exists, _)| *exists).min().unwrap_or(Bit::FALSE));
            }
            _ => formula.operands().for_each(|operand| self.collect_needs(operand, scope, needs)),
        }
    }

    /// Passes the interval that a formula must lie in down to the numbers that it reads.
    fn narrow(
        &mut self,
        formula: &'m Formula,
        allowed: &Interval,
        scope: &Scope,
        needs: &Needs<'m>,
        out: &mut Confined,
    ) {
        if *allowed == Interval::ALL || !self.reads_unranged(formula) {
            return;
        }
        match formula {
            Formula::Path(path) if needs.plurals.iter().all(|plural| *plural == path) => {
                for (slot, exists) in self.reach(path, scope).slots {
                    self.confine((slot, exists), allowed.clone(), needs, out);
                }
            }
            Formula::Sum(terms) => {
                let intervals: Vec<_> =
                    terms.iter().map(|(sign, term)| self.signed_estimate(*sign, term, scope)).collect();
                for ((sign, term), share) in terms.iter().zip(shares(allowed, &intervals)) {
                    let mut needs = std::borrow::Cow::Borrowed(needs);
                    if self.model.dialect == Dialect::Suite && self.reads_unranged(term) {
                        self.collect_needs(term, scope, needs.to_mut());
                    }
                    self.narrow(term, &if *sign == Sign::Minus { share.negated() } else { share }, scope, &needs, out);
                }
            }
            Formula::Product(first, rest) => {
                let factors: Vec<_> =
                    [(Function::Multiply, &**first)].into_iter().chain(rest.iter().map(|(f, x)| (*f, x))).collect();
                let mut unknown = factors.iter().enumerate().filter(|(_, (_, factor))| self.reads_unranged(factor));
                let (Some((at, (Function::Multiply, factor))), None) = (unknown.next(), unknown.next()) else { return };
                let mut others = Interval::point(Number::ONE);
                for (_, (function, other)) in factors.iter().enumerate().filter(|&(place, _)| place != at) {
                    let other = self.estimate(other, scope);
                    others = if *function == Function::Divide { others.over(&other) } else { others.times(&other) };
                }
                if !others.contains(&Number::ZERO) {
                    self.narrow(factor, &allowed.over(&others), scope, needs, out);
                }
            }
            Formula::Aggregate(Aggregate::Sum, arguments) if needs.plurals.is_empty() => {
                let addends: Vec<_> = self.addends_of(arguments, scope).into_iter().map(or_zero).collect();
                let mut shares = shares(allowed, &addends).into_iter();
                for argument in arguments {
                    let Formula::Path(path) = argument else {
                        shares.next();
                        continue;
                    };
                    let reach = self.reach(path, scope);
                    let places = reach.slots.iter().map(Some).chain(reach.overflows.iter().map(|_| None));
                    for (place, share) in places.zip(&mut shares) {
                        place.into_iter().for_each(|&place| self.confine(place, share.clone(), needs, out));
                    }
                }
            }
            _ => {}
        }
    }

    fn confine(&self, (slot, exists): (SlotId, Bit), interval: Interval, needs: &Needs<'_>, out: &mut Confined) {
        let is_sure = needs.bits.iter().chain([&exists]).all(|&bit| self.is_implied(bit, slot));
        if is_sure && self.derivations.bounds.contains_key(&slot) {
            out.push((slot, interval));
        }
    }
}

/// What one side of a comparison may be, given the other.
fn admitted(comparison: Comparison, other: Interval, is_left: bool) -> Interval {
    match (comparison, is_left) {
        (Comparison::Equal, _) => other,
        (Comparison::NotEqual, _) => Interval::ALL,
        (Comparison::Less | Comparison::LessOrEqual, true)
        | (Comparison::Greater | Comparison::GreaterOrEqual, false) => Interval { low: None, ..other },
        _ => Interval { high: None, ..other },
    }
}

/// The numbers that round into an interval.
fn unrounded(interval: &Interval, digits: Option<u32>) -> Interval {
    let half = digits.map_or(Number::ZERO, |digits| &Number::from(5) * &Number::power_of_ten(-(digits as i32) - 1));
    interval.plus(&Interval { low: Some(-&half), high: Some(half) })
}

/// For each term, what is left for it of the interval that their sum must lie in.
fn shares(allowed: &Interval, terms: &[Interval]) -> Vec<Interval> {
    let less = |left: &mut Interval, term: &Interval| Some(std::mem::replace(left, left.plus(&term.negated())));
    let mut shares: Vec<_> = terms.iter().scan(allowed.clone(), less).collect();
    for (share, later) in shares.iter_mut().rev().zip(terms.iter().rev().scan(Interval::point(Number::ZERO), less)) {
        *share = share.plus(&later);
    }
    shares
}

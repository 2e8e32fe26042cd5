//! Values for texts and for numbers without a range.
//!
//! In this order: the user's input; a search within the bounds that the rules imply, or among the cases of a text; the
//! formula of a rule that writes the slot; a search where the rules bound it under a condition. A slot reads as open while it is being derived, so no value justifies itself.

use coomkit_model::{Comparison, Condition, Dialect, FeatureId, Formula, Number, Path, RuleId, Statement, Table, Type};
use rustc_hash::FxHashMap;

use super::conditional_bounds::ConditionalBound;
use super::price_list::Entry;
use super::text_cases::{TextUse, text_uses};
use super::{Grounder, Result, Scope, State};
use crate::build::{Bit, Shape};
use crate::rule_table::assignment;
use crate::{Cause, Content, Interval, Origin, Role, SlotId, Window};

/// How many values may wait on each other in a row.
const MAX_CHAIN: usize = 400;

/// A rule that gives a slot the value of a formula: an `imply`, or a `require` of an equality.
#[derive(Clone)]
struct Writer<'m> {
    rule: RuleId,
    scope: Scope,
    target: &'m Path,
    value: &'m Formula,
    taken: Bit,
}

#[derive(Default)]
pub(super) struct Derivations<'m> {
    writers: FxHashMap<SlotId, Vec<Writer<'m>>>,
    /// What the rules leave possible, for each number that has no value yet.
    pub(super) bounds: FxHashMap<SlotId, Interval>,
    pub(super) conditional_bounds: FxHashMap<SlotId, Vec<ConditionalBound<'m>>>,
    /// For each feature of texts that a rule tests.
    pub(super) texts: FxHashMap<FeatureId, TextUse>,
    /// What the rows of a table admit in a column, by the address of the table in the model and that column.
    pub(super) columns: FxHashMap<(*const Table, usize), Interval>,
    /// While the horizon is derived, from what formulas come to without the times in them.
    pub(super) times_read_as_zero: bool,
    depth: usize,
    /// Values that were found while a slot they read was still being derived. They hold until that one is done.
    provisional: Vec<SlotId>,
    has_met_cycle: bool,
}

impl<'m> Grounder<'m> {
    pub(super) fn derive_values(&mut self) -> Result<()> {
        let mut pending = Vec::from_iter((0..self.nodes.len()).map(SlotId::new));
        pending.retain(|slot| matches!(self.nodes[slot.index()].state, State::Pending));
        if pending.is_empty() {
            return Ok(());
        }
        pending.retain(|&slot| !self.is_time(slot));
        for &slot in &pending {
            self.take_input(slot);
        }
        self.infer_bounds()?;
        if self.instantiate_process()? {
            self.infer_bounds()?;
        }
        if self.model.features.iter().any(|feature| feature.kind == Type::Text) {
            self.derivations.texts = text_uses(self.model);
        }
        for &slot in &pending {
            self.search_within_bounds(slot);
            self.search_among_cases(slot);
            self.check_limits()?;
        }
        for id in (0..self.model.rules.len()).map(RuleId::new) {
            // The first rule of a table stands for all of them.
            if self.rule_tables[id.index()].is_none_or(|table| table.rules[0] == id) {
                self.find_writers(id)?;
            }
            if self.rule_tables[id.index()].is_none() {
                self.find_conditional_bounds(id)?;
            }
        }
        for &slot in &pending {
            self.read(slot)?;
            self.keep_in_range(slot);
            self.check_limits()?;
        }
        if pending.iter().any(|slot| !matches!(self.nodes[slot.index()].state, State::Valued(_, Bit::FALSE))) {
            self.trace.slots = Some(Vec::new());
        }
        Ok(())
    }

    pub(super) fn set_role(&mut self, slot: SlotId, role: Role) {
        if let Content::Value(reading) = &mut self.ground.slots[slot.index()].content {
            reading.role = role;
        }
    }

    pub(super) fn declared_range(&self, slot: SlotId) -> Option<(Interval, Option<u32>)> {
        let Type::Number(number) = &self.model[self.feature_of(slot)?].kind else { return None };
        Some((Interval { low: number.min.clone(), high: number.max.clone() }, number.digits))
    }

    fn take_input(&mut self, slot: SlotId) {
        let inputs = &self.setting.inputs;
        let mut input = if inputs.is_empty() { None } else { inputs.get(&self.ground.address(slot)) };
        if let Some(feature) = self.feature_of(slot).filter(|&feature| self.model[feature].is_static) {
            input =
                input.or_else(|| inputs.iter().find(|(at, _)| at.feature() == Some(feature)).map(|(_, value)| value));
        }
        let range = self.declared_range(slot).map(|(range, _)| range);
        self.set_role(slot, Role::Derived(Box::new(range.clone().unwrap_or_default())));
        match (input, range) {
            (Some(value), _) => {
                self.nodes[slot.index()].state = State::Valued(Shape::Constant(self.encode(value)), Bit::FALSE)
            }
            (None, Some(range)) => {
                self.derivations.bounds.insert(slot, range);
                let parameters = Some(&self.setting.parameters).filter(|parameters| !parameters.is_empty());
                let window = parameters.and_then(|parameters| parameters.get(&self.ground.address(slot)));
                if let Some(shape) = window.and_then(|&window| self.windowed(slot, window, Bit::TRUE)) {
                    self.derivations.bounds.remove(&slot);
                    self.nodes[slot.index()].state = State::Valued(shape, Bit::FALSE);
                }
            }
            (None, None) => {}
        }
    }

    fn search_within_bounds(&mut self, slot: SlotId) {
        let (Some(bounds), Some(feature)) = (self.derivations.bounds.get(&slot).cloned(), self.feature_of(slot)) else {
            return;
        };
        self.builder.origin = Origin { cause: Cause::Range(feature), slot };
        let digits = self.declared_range(slot).and_then(|(_, digits)| digits);
        match digits.and_then(|digits| self.ranged(&bounds, digits, self.presence(slot))) {
            Some(shape) => {
                self.nodes[slot.index()].state = State::Valued(shape, Bit::FALSE);
                self.set_role(slot, Role::Searched);
            }
            None => {
                // Without a grid there is nothing to search, unless the bounds leave a single value.
                if let Some(only) = bounds.as_point() {
                    self.nodes[slot.index()].state = State::Valued(Shape::Constant(only.clone()), Bit::FALSE);
                }
                self.set_role(slot, Role::Derived(Box::new(bounds)));
            }
        }
    }

    fn keep_in_range(&mut self, slot: SlotId) {
        let (Some((range, _)), Some(feature)) = (self.declared_range(slot), self.feature_of(slot)) else { return };
        let State::Valued(shape, open) = self.nodes[slot.index()].state.clone() else { return };
        self.builder.origin = Origin { cause: Cause::Range(feature), slot };
        for (outside, end) in [(Comparison::Less, range.low), (Comparison::Greater, range.high)] {
            if let Some(end) = end {
                let is_outside = self.builder.test(outside, &shape, &Shape::Constant(end));
                self.builder.forbid(&[self.presence(slot), !open, is_outside]);
            }
        }
    }

    fn find_writers(&mut self, rule: RuleId) -> Result<()> {
        let model = self.model;
        let mut writes: Vec<(&Path, &Formula)> = Vec::new();
        match &model[rule].statement {
            Statement::Imply { target, value } => writes.push((target, value)),
            Statement::Require(condition) => {
                let conjuncts = match condition {
                    Condition::And(conjuncts) if model.dialect == Dialect::Standard => conjuncts,
                    _ => std::slice::from_ref(condition),
                };
                for conjunct in conjuncts {
                    let Condition::Compare(Comparison::Equal, left, right) = conjunct else { continue };
                    for (side, value) in [(left, right), (right, left)] {
                        // An equality that is decided on a coarser grid than the slot's leaves it several values.
                        let is_fine = value
                            .digits(model)
                            .is_none_or(|theirs| side.digits(model).is_some_and(|own| own <= theirs));
                        if let Formula::Path(target) = side
                            && is_fine
                            && value.plural_paths(model) == 0
                        {
                            writes.push((target, value));
                        }
                    }
                }
            }
            _ => {}
        }
        writes.retain(|(target, _)| target.attribute.is_none() && target.kind(model).is_some_and(Type::may_be_open));
        if writes.is_empty() {
            return Ok(());
        }
        self.for_each_instance(rule, |grounder, scope| {
            for &(target, value) in &writes {
                for (slot, taken) in grounder.reach(target, scope).slots {
                    let writer = Writer { rule, scope: scope.clone(), target, value, taken };
                    grounder.derivations.writers.entry(slot).or_default().push(writer);
                }
            }
            Ok(())
        })
    }

    pub(super) fn writer_count(&self, slot: SlotId) -> usize {
        self.derivations.writers.get(&slot).map_or(0, Vec::len)
    }

    /// The value of a slot that has none yet, and where it stays open.
    pub(super) fn derive(&mut self, slot: SlotId) -> Result<(Shape, Bit)> {
        if matches!(self.nodes[slot.index()].state, State::Deriving) {
            self.derivations.has_met_cycle = true;
            return Ok((Shape::ZERO, Bit::TRUE));
        }
        if self.derivations.depth >= MAX_CHAIN {
            let message = format!("more than {MAX_CHAIN} values without a range are derived from each other in a row");
            return Err(
                self.too_large(&message, "Give some of them a range, or declare them in the order of their use.")
            );
        }
        self.nodes[slot.index()].state = State::Deriving;
        self.derivations.depth += 1;
        let origin = self.builder.origin;
        let writers = self.derivations.writers.get(&slot).cloned().unwrap_or_default();
        let mut cases = Vec::new();
        for writer in &writers {
            self.builder.origin = Origin { cause: Cause::Rule(writer.rule), slot: writer.scope.this };
            let Some(table) = self.rule_tables[writer.rule.index()] else {
                cases.push(self.written(slot, writer)?);
                continue;
            };
            let entry = self.entry(table, &writer.scope)?;
            for rule in Entry::others(entry.as_ref(), table) {
                let Some((_, value)) = assignment(self.model, self.rule(rule)) else { continue };
                cases.push(self.written(slot, &Writer { rule, value, ..writer.clone() })?);
            }
            cases.extend(entry.map(|entry| (self.writes(slot, writer, &[entry.applies]), entry.shape)));
        }
        cases.retain(|&(writes, _)| writes != Bit::FALSE);
        let mut open = !self.builder.any(cases.iter().map(|&(writes, _)| writes));
        let is_implied =
            writers.iter().any(|writer| matches!(self.model[writer.rule].statement, Statement::Imply { .. }));
        let is_free = open != Bit::FALSE && (!is_implied || (cases.is_empty() && self.derivations.has_met_cycle));
        // A value with a variable of its own is final, since a second derivation would make a second variable.
        let mut is_final = false;
        if is_free {
            self.builder.origin = Origin { cause: self.feature_of(slot).map_or(Cause::Tree, Cause::Range), slot };
            let writes = |rule| writers.iter().any(|writer| writer.rule == rule);
            if let Some((is_searched, shape)) = self.search_where_bounded(slot, open, &writes)? {
                cases.push((is_searched, shape));
                (open, is_final) = (self.builder.and(open, !is_searched), true);
            }
            if let Some(window) = self.setting.window {
                // A number is searched in its window as a whole, which leaves its writers to act as constraints.
                let is_whole = !is_final && self.declared_range(slot).is_some();
                let place = if is_whole { Bit::TRUE } else { open };
                if let Some(shape) = self.text_window(slot, place).or_else(|| self.windowed(slot, window, place)) {
                    cases.retain(|_| !is_whole);
                    cases.push((Bit::TRUE, shape));
                    (open, is_final) = (Bit::FALSE, true);
                }
            }
        }
        let value = (self.first_of(&cases), open);
        self.builder.origin = origin;
        self.derivations.depth -= 1;
        if !is_final && self.derivations.has_met_cycle && self.derivations.depth > 0 {
            self.derivations.provisional.push(slot);
        }
        self.nodes[slot.index()].state = State::Valued(value.0.clone(), value.1);
        if self.derivations.depth == 0 {
            self.derivations.has_met_cycle = false;
            for slot in self.derivations.provisional.drain(..) {
                self.nodes[slot.index()].state = State::Pending;
            }
        }
        Ok(value)
    }

    /// Where a rule gives a slot a value, and that value.
    fn written(&mut self, slot: SlotId, writer: &Writer<'m>) -> Result<(Bit, Shape)> {
        let conditions = self.conjunction(&self.rule(writer.rule).conditions, &writer.scope)?;
        let value = self.stored(writer.target, writer.value, &writer.scope)?;
        self.check_limits()?;
        // Where the formula faults, the rule is violated and the value does not matter.
        Ok((self.writes(slot, writer, &[conditions, !value.absent, !value.open]), value.shape))
    }

    /// Where a writer reaches a slot that exists, and some more bits hold.
    fn writes(&mut self, slot: SlotId, writer: &Writer<'m>, more: &[Bit]) -> Bit {
        let needs = [self.existence(&writer.scope), writer.taken].into_iter().chain(more.iter().copied());
        let needs: Vec<_> = needs.filter(|&bit| !self.is_implied(bit, slot)).collect();
        self.builder.all(needs)
    }

    /// A variable for a number in a window, wherever the slot exists and a bit holds.
    fn windowed(&mut self, slot: SlotId, window: Window, place: Bit) -> Option<Shape> {
        let digits = self.declared_range(slot)?.1.unwrap_or(window.digits);
        let bounds = self.derivations.bounds.get(&slot)?;
        let centre = Interval::point(Number::ZERO).greater(&Interval { low: bounds.low.clone(), high: None }).low?;
        let centre = bounds.high.clone().map_or(centre.clone(), |high| centre.min(high));
        let reach = &Number::from(window.steps) * &Number::power_of_ten(-(digits as i32));
        let range = Interval { low: Some(&centre - &reach), high: Some(&centre + &reach) }.intersect(bounds)?;
        let presence = self.builder.and(self.presence(slot), place);
        let shape = self.ranged(&range, digits, presence)?;
        self.set_role(slot, Role::Windowed);
        Some(shape)
    }
}

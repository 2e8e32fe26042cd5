//! The questions that can be put to one configuration.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use coomkit_model::{
    Condition, Configuration, Dialect, Entry, Formula, InstanceId, Model, Rule, RuleId, Selection, Statement,
};
use rustc_hash::FxHashMap;

use crate::path::Readings;
use crate::schedule::Changes;
use crate::table::Sieves;
use crate::{Truths, Valuation};

/// Evaluates formulas and rules in one configuration, and keeps what many instances would otherwise compute again.
///
/// The tree and the types must be sound: with a `Malformed` or `WrongType` violation, its methods may panic.
pub struct Evaluation<'a> {
    pub(crate) model: &'a Model,
    pub(crate) configuration: &'a Configuration,
    pub(crate) readings: RefCell<Readings>,
    pub(crate) sieves: RefCell<Sieves>,
    pub(crate) ancestors: RefCell<FxHashMap<*const Rule, Rc<[Rc<Selection>]>>>,
    pub(crate) changes: OnceCell<Changes>,
    /// How often an open slot has been read.
    pub(crate) open_readings: Cell<usize>,
}

/// Where paths start.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'s> {
    pub(crate) this: InstanceId,
    /// What the enclosing `exists`, `forall` and `for` have bound, the outermost first.
    pub(crate) bound: &'s [Binding],
    /// One match for each ancestor that the rule reads.
    pub(crate) ancestors: &'s [(Rc<Selection>, InstanceId)],
}

/// What a bound slot holds, between what the slots before and after it hold.
pub(crate) type Binding = [Option<Entry>; 3];

impl From<InstanceId> for Scope<'_> {
    fn from(this: InstanceId) -> Self {
        Self { this, bound: &[], ancestors: &[] }
    }
}

impl<'a> Evaluation<'a> {
    pub fn new(model: &'a Model, configuration: &'a Configuration) -> Self {
        Self {
            model,
            configuration,
            readings: RefCell::default(),
            sieves: RefCell::default(),
            ancestors: RefCell::default(),
            changes: OnceCell::new(),
            open_readings: Cell::new(0),
        }
    }

    /// The valuation of a formula that has no plural path outside an aggregate.
    pub fn value(&self, instance: InstanceId, formula: &Formula) -> Valuation {
        self.valuation(instance.into(), formula)
    }

    /// The truth of a condition; in the suite dialect, each that some combination of slots gives it.
    pub fn truths(&self, instance: InstanceId, condition: &Condition) -> Truths {
        self.condition(instance.into(), condition)
    }

    /// Whether the conditions that a rule stands under hold for an instance of its context.
    pub fn is_active(&self, instance: InstanceId, rule: &Rule) -> bool {
        self.any_scope(instance, rule, &mut |scope| self.activates(scope, rule))
    }

    /// Whether a rule makes the configuration invalid at an instance of its context. A soft one never does.
    pub fn violates(&self, instance: InstanceId, rule: RuleId) -> bool {
        let rule = &self.model[rule];
        self.any_scope(instance, rule, &mut |scope| self.breaks(scope, rule))
    }

    /// The number, the quantity and the price of an item, each time that its rule is active in an instance. With them
    /// comes the part that it is about: the innermost one that is bound, or else the instance.
    pub fn items(&self, instance: InstanceId, rule: &Rule, visit: &mut dyn FnMut(InstanceId, [Valuation; 3])) {
        let Statement::Item(item) = &rule.statement else { return };
        self.any_scope(instance, rule, &mut |scope| {
            let bound = scope
                .bound
                .iter()
                .rev()
                .find_map(|at| if let Some(Entry::Part(part)) = at[1] { Some(part) } else { None });
            let value =
                |formula: Option<&Formula>| formula.map_or(Valuation::Absent, |formula| self.valuation(scope, formula));
            if self.activates(scope, rule) {
                visit(
                    bound.unwrap_or(instance),
                    [Some(&item.number), Some(&item.quantity), item.price.as_ref()].map(value),
                );
            }
            false
        });
    }

    pub(crate) fn is_suite(&self) -> bool {
        self.model.dialect == Dialect::Suite
    }
}

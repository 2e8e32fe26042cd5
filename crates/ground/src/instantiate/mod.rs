//! Walks the typed model: first the tree of slots, then the values that rules imply, then each rule for each instance.

mod activity;
mod aggregate;
mod audit;
mod axis;
mod bounds;
mod choice;
mod clause;
mod condition;
mod conditional_bounds;
mod constant_table;
mod derivation;
mod estimate;
mod factoring;
mod formula;
mod graph;
mod grid;
mod horizon;
mod matrix;
mod price_list;
mod projection;
mod reach;
mod reference;
mod resource;
mod selection;
mod soft;
mod statement;
mod table;
mod text;
mod text_cases;
mod tree;
mod waiting;

use std::cell::OnceCell;
use std::rc::Rc;

use coomkit_model::{
    Diagnostic, EnumerationId, FeatureId, Grid, Model, Number, Path, Rule, RuleId, Selection, Span, Statement,
    StructureId, Type, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use self::audit::MAX_AUDITED_ROWS;
use self::constant_table::Layouts;
use self::formula::Term;
pub use self::horizon::LEAST_LEEWAY;
use self::projection::Projection;
use self::waiting::Trace;
use crate::build::{Bit, Builder, Shape};
use crate::{Cause, Clock, Ground, Origin, RuleTable, Setting, SlotId, VariableId};

/// The most slots that a ground model may have.
pub const MAX_OBJECTS: usize = 2_000_000;

/// How deep parts may be nested.
pub const MAX_DEPTH: usize = 200;

/// The most variables, tables and subformulas that a ground model may have.
const MAX_SIZE: usize = 12_000_000;

/// Why a model could not be ground.
#[derive(Clone, Debug)]
pub enum Limit {
    Time,
    Size(Box<Diagnostic>),
}

type Result<T, E = Limit> = std::result::Result<T, E>;

pub fn ground(model: &Model, setting: &Setting, clock: &Clock) -> Result<Ground, Limit> {
    let tables = crate::rule_tables(model);
    let mut rule_tables = vec![None; model.rules.len()];
    for table in &tables {
        table.rules.iter().for_each(|rule| rule_tables[rule.index()] = Some(table));
    }
    let mut grounder = Grounder {
        model,
        setting,
        clock,
        builder: Builder::new(),
        ground: Ground { instances: vec![Vec::new(); model.structures.len()], ..Ground::default() },
        nodes: Vec::new(),
        overflows: Vec::new(),
        overflow_groups: OnceCell::new(),
        texts: FxHashMap::default(),
        indices: Rc::new([]),
        columns: FxHashMap::default(),
        rule_tables,
        layouts: FxHashMap::default(),
        price_lists: FxHashMap::default(),
        grids: FxHashMap::default(),
        slacks: FxHashMap::default(),
        derivations: derivation::Derivations::default(),
        trace: Trace::default(),
        nonlinear_depth: 0,
        costs: Vec::new(),
        gainful_structures: FxHashSet::default(),
        is_growth_limited: false,
        references: FxHashMap::default(),
        single_references: FxHashSet::default(),
        reaches: FxHashMap::default(),
        closures: Vec::new(),
        ranks: FxHashMap::default(),
        jobs: FxHashMap::default(),
        uses: FxHashMap::default(),
    };
    grounder.instantiate_tree()?;
    grounder.link_references()?;
    grounder.derive_values()?;
    grounder.share_statics();
    for id in (0..model.rules.len()).map(RuleId::new) {
        // An audit asks about each rule on its own.
        match grounder.rule_tables[id.index()].filter(|_| !setting.audit) {
            None if matches!(model[id].statement, Statement::Item(_)) => {}
            None => grounder.for_each_instance(id, |grounder, scope| grounder.apply(id, &model[id], scope))?,
            Some(table) if table.rules[0] == id => {
                grounder.for_each_instance(id, |grounder, scope| grounder.apply_rule_table(table, scope))?;
            }
            Some(_) => {}
        }
    }
    grounder.finish_soft_rules();
    grounder.finish_readings();
    Ok(Ground { network: grounder.builder.finish(), ..grounder.ground })
}

struct Grounder<'m> {
    model: &'m Model,
    setting: &'m Setting,
    clock: &'m Clock,
    builder: Builder,
    ground: Ground,
    /// For each slot.
    nodes: Vec<Node>,
    /// For each group.
    overflows: Vec<Bit>,
    /// The inverse of that list, made when first needed.
    overflow_groups: OnceCell<FxHashMap<Bit, usize>>,
    texts: FxHashMap<Rc<str>, usize>,
    /// 0, 1, 2 and so on, past the longest enumeration.
    indices: Rc<[Number]>,
    /// The values of an enumeration's attribute, or its names, and then 0 for *undefined*.
    columns: FxHashMap<(EnumerationId, Option<u32>), Rc<[Number]>>,
    /// For each rule, the table that it is a row of.
    rule_tables: Vec<Option<&'m RuleTable>>,
    /// By the rule, and whether it has a guard.
    layouts: FxHashMap<(RuleId, bool), Layouts<constant_table::Layout>>,
    /// By the first rule.
    price_lists: FxHashMap<RuleId, Layouts<price_list::Layout>>,
    /// By the address of the grid in the model.
    grids: FxHashMap<*const Grid, Layouts<grid::Layout>>,
    slacks: FxHashMap<aggregate::Remainder, Shape>,
    derivations: derivation::Derivations<'m>,
    trace: Trace,
    /// How many non-linear operations enclose the formula that is being ground.
    nonlinear_depth: u32,
    costs: Vec<soft::Cost>,
    /// With a rank, the structures whose own objectives may lower the cost of that rank.
    gainful_structures: FxHashSet<(i64, StructureId)>,
    /// Whether a rule that restricts reads past the instantiated slots.
    is_growth_limited: bool,
    references: FxHashMap<SlotId, reference::Link>,
    /// The variables of the references that are no sets.
    single_references: FxHashSet<crate::VariableId>,
    reaches: reach::Reaches,
    closures: Vec<Rc<graph::Closure>>,
    ranks: FxHashMap<(RuleId, SlotId), VariableId>,
    /// For each activity, its place among the network's jobs.
    jobs: FxHashMap<SlotId, usize>,
    /// For each resource.
    uses: FxHashMap<SlotId, resource::Uses>,
}

struct Node {
    presence: Bit,
    state: State,
}

#[derive(Clone)]
enum State {
    Part,
    /// Its value, and where it is open although it exists.
    Valued(Shape, Bit),
    /// A reference, a time, a text or a number without a range, before its value has been looked for.
    Pending,
    Deriving,
}

/// The instance that a rule is applied to, and the slots that `exists`, `forall` and `for` have bound.
#[derive(Clone)]
struct Scope {
    this: SlotId,
    bound: SmallVec<[SlotId; 2]>,
    /// Where those exist, and the instance with them. It is `None` while none is bound.
    existence: Option<Bit>,
    /// One match for each ancestor that the rule reads.
    ancestors: Vec<(Rc<Selection>, SlotId)>,
}

impl Scope {
    fn of(this: SlotId) -> Self {
        Self { this, bound: SmallVec::new(), existence: None, ancestors: Vec::new() }
    }
}

impl<'m> Grounder<'m> {
    fn rule(&self, id: RuleId) -> &'m Rule {
        &self.model[id]
    }

    fn for_each_instance(
        &mut self,
        rule: RuleId,
        mut visit: impl FnMut(&mut Self, &Scope) -> Result<()>,
    ) -> Result<()> {
        let ancestors = if self.model.is_extended { self.model[rule].ancestors() } else { Vec::new() };
        let (context, bindings) = (self.model[rule].context.index(), &self.rule(rule).bindings);
        let mut projection = Projection::new(self.ground.instances[context].len(), self.builder.size());
        for at in 0..self.ground.instances[context].len() {
            let this = self.ground.instances[context][at];
            self.builder.origin = Origin { cause: Cause::Rule(rule), slot: this };
            for scope in &self.scopes(this, &ancestors)? {
                self.for_each_binding(rule, bindings, scope, &mut visit)?;
            }
            self.check_projection(&mut projection)?;
        }
        Ok(())
    }

    fn for_each_binding(
        &mut self,
        rule: RuleId,
        paths: &[Path],
        scope: &Scope,
        visit: &mut dyn FnMut(&mut Self, &Scope) -> Result<()>,
    ) -> Result<()> {
        let Some((path, later)) = paths.split_first() else {
            visit(self, scope)?;
            return self.check_limits();
        };
        let (scopes, reach) = self.bind(path, scope);
        if !reach.overflows.is_empty() {
            self.note_unbound_instances(rule, &reach);
        }
        let mut projection = Projection::new(scopes.len(), self.builder.size());
        for inner in &scopes {
            self.for_each_binding(rule, later, inner, visit)?;
            self.check_projection(&mut projection)?;
        }
        Ok(())
    }

    /// Where the instance of a scope exists, and all that it has bound.
    fn existence(&self, scope: &Scope) -> Bit {
        scope.existence.unwrap_or_else(|| self.presence(scope.this))
    }

    /// Ends a turn of a loop.
    fn check_projection(&mut self, projection: &mut Projection) -> Result<()> {
        self.builder.is_full |= projection.is_too_large(self.builder.size());
        self.check_limits()
    }

    fn check_limits(&self) -> Result<()> {
        if self.builder.is_overgrown {
            return Err(
                self.too_large("this formula has too many non-linear terms", "Give its parts numbers of their own.")
            );
        }
        if self.builder.is_full || self.builder.size() > MAX_SIZE {
            let message = format!("the rules expand to more than {MAX_SIZE} tables and terms");
            return Err(self.too_large(&message, "Lower the cardinalities of the parts that this rule ranges over."));
        }
        if self.clock.step() { Err(Limit::Time) } else { Ok(()) }
    }

    /// A refusal that points at what is being ground.
    fn too_large(&self, message: &str, hint: &str) -> Limit {
        self.refuse(self.builder.origin.cause.span(self.model), message, hint)
    }

    fn refuse(&self, span: Span, message: &str, hint: &str) -> Limit {
        Limit::Size(Box::new(Diagnostic::error(&self.model.sources, span, message).hint(hint)))
    }

    fn presence(&self, slot: SlotId) -> Bit {
        self.nodes[slot.index()].presence
    }

    fn feature_of(&self, slot: SlotId) -> Option<FeatureId> {
        self.ground.place(slot).map(|(group, _)| group.feature)
    }

    fn structure_of(&self, part: SlotId) -> StructureId {
        self.feature_of(part).and_then(|feature| self.model[feature].kind.structure()).unwrap_or(StructureId::PRODUCT)
    }

    /// A slot, and then the parts above it.
    fn lineage(&self, slot: SlotId) -> impl Iterator<Item = SlotId> {
        std::iter::successors(Some(slot), |&slot| self.ground.place(slot).map(|(group, _)| group.owner))
    }

    /// The owners and the overflows of the collections that may hold, past their slots, a structure that passes a test.
    fn overflows_with(&self, is_sought: &dyn Fn(StructureId) -> bool) -> Vec<(SlotId, Bit)> {
        let groups = self.ground.groups.iter().zip(&self.overflows).filter(|(_, overflow)| **overflow != Bit::FALSE);
        let containers = std::cell::LazyCell::new(|| self.model.containers(is_sought));
        let may_hold =
            |feature: FeatureId| matches!(self.model[feature].kind, Type::Part(part) if containers[part.index()]);
        groups.filter(|(group, _)| may_hold(group.feature)).map(|(group, &overflow)| (group.owner, overflow)).collect()
    }

    /// Whether a bit is sure to hold wherever a slot exists, by the shape of the tree.
    fn is_implied(&self, bit: Bit, slot: SlotId) -> bool {
        self.lineage(slot).map(|owner| self.presence(owner)).any(|presence| presence == bit)
    }

    fn encode(&mut self, value: &Value) -> Number {
        match value {
            Value::Boolean(truth) => i64::from(*truth).into(),
            Value::Option(option) => i64::from(*option).into(),
            Value::Number(number) => number.clone(),
            Value::Instance(_) => unreachable!("no formula or input names an instance as a constant"),
            Value::Text(text) => {
                let place = *self.texts.entry(text.clone()).or_insert(self.ground.texts.len());
                if place == self.ground.texts.len() {
                    self.ground.texts.push(text.clone());
                }
                (place as i64).into()
            }
        }
    }

    /// The value of a slot, for where it exists. A part, and a reference to it, read as the number of its slot.
    fn read(&mut self, slot: SlotId) -> Result<Term> {
        let (shape, open) = match &self.nodes[slot.index()].state {
            State::Part => (Shape::Constant(i64::from(slot.0).into()), Bit::FALSE),
            State::Valued(shape, open) => (shape.clone(), *open),
            State::Pending | State::Deriving => self.derive(slot)?,
        };
        self.note_read(slot, open);
        let beyond = self.references.get(&slot).map(|link| link.beyond).filter(|&beyond| beyond != Bit::FALSE);
        self.trace.overflows.extend(beyond);
        let open = beyond.unwrap_or(open);
        Ok(Term { open, ..Term::of(shape) })
    }
}

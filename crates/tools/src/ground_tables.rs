//! The table constraints that a model is ground to, in the modeller's own names.

use coomkit_ground::{
    Atom, Cause, Clock, Computation, Constraint, Domain, Form, Ground, Role, SetId, Setting, SlotId, VariableId,
};
use coomkit_model::{Model as Typed, Type};
use coomkit_session::data::Error;
use coomkit_session::halt::Halt;
use coomkit_session::model::Model;
use serde::Serialize;

/// How many values of a cell, terms of a definition and definitions of a table are written out.
const SHOWN: usize = 24;

/// A page of the table constraints that a model is ground to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct GroundTables {
    /// Of the whole model.
    pub total: u32,
    /// The tables that were asked for.
    pub tables: Vec<GroundTable>,
}

/// For reading: the wording of its texts may change.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct GroundTable {
    /// A path for each column, or `#n` for an auxiliary variable.
    pub scope: Vec<String>,
    /// Whether the rows are the allowed combinations, or the forbidden ones.
    pub allows: bool,
    /// Those that were asked for.
    pub rows: Vec<Vec<String>>,
    /// How many rows it has in all.
    pub row_count: u32,
    /// What the auxiliary variables stand for.
    pub definitions: Vec<String>,
    /// The name of the file that it comes from.
    pub file: String,
    /// The line of its rule or declaration.
    pub line: u32,
    /// The part that the rule is applied to, or the slot that a declaration is about. Empty for the product.
    pub instance: String,
}

/// Up to `limit` tables from `offset` on, each with up to `row_limit` rows from `row_offset` on.
pub fn ground_tables(
    model: &Model,
    offset: usize,
    limit: usize,
    row_offset: usize,
    row_limit: usize,
) -> Result<GroundTables, Error> {
    let space = model
        .space(&Setting { is_spelled_out: model.typed().has_process(), ..Setting::default() }, &Clock::new(None, None))
        .map_err(Halt::into_error)?;
    let (wording, constraints) = (Wording::new(model.typed(), &space.ground), &space.ground.network.constraints);
    let mut tables = Vec::new();
    for constraint in constraints.iter().skip(offset).take(limit) {
        tables.push(wording.table(constraint, row_offset, row_limit));
    }
    Ok(GroundTables { total: constraints.len() as u32, tables })
}

struct Wording<'m> {
    model: &'m Typed,
    ground: &'m Ground,
    /// For each variable, a slot that it gives the value or the presence of. The root stands for none.
    slots: Vec<SlotId>,
}

fn join(count: usize, separator: &str, item: &dyn Fn(usize) -> String) -> String {
    let mut text = String::new();
    for at in 0..count.min(SHOWN + 1) {
        text += if at == 0 { "" } else { separator };
        text += &if at < SHOWN { item(at) } else { format!("… ({count} in all)") };
    }
    text
}

impl<'m> Wording<'m> {
    fn new(model: &'m Typed, ground: &'m Ground) -> Self {
        let mut slots = vec![SlotId::ROOT; ground.network.variables.len()];
        for slot in (1..ground.slots.len()).map(SlotId::new) {
            let presence = ground.slot(slot).presence.variable;
            let origin = ground.network.variable(presence).origin;
            if origin.cause == Cause::Tree && origin.slot == slot {
                slots[presence.index()] = slot;
            }
            let Some(reading) = ground.reading(slot) else { continue };
            if let Form::Listed(variable) | Form::Scaled { variable, .. } = reading.form
                && (slots[variable.index()] == SlotId::ROOT || reading.role == Role::Searched)
            {
                slots[variable.index()] = slot;
            }
        }
        Self { model, ground, slots }
    }

    fn table(&self, constraint: &Constraint, row_offset: usize, row_limit: usize) -> GroundTable {
        let (Constraint { scope, origin, .. }, relation) =
            (constraint, self.ground.network.relation(constraint.relation));
        let texts = |text: &dyn Fn(usize) -> String| (0..scope.len()).map(text).collect::<Vec<_>>();
        let mut rows = Vec::new();
        for row in relation.rows().skip(row_offset).take(row_limit) {
            rows.push(texts(&|at| self.cell(scope[at], row[at])));
        }
        let span = match (origin.cause, self.ground.place(origin.slot)) {
            (Cause::Tree, Some((group, _))) => self.model[group.feature].span,
            (cause, _) => cause.span(self.model),
        };
        let (file, line, _) = self.model.sources.locate(span);
        GroundTable {
            scope: texts(&|at| self.name(scope[at])),
            allows: relation.allows,
            rows,
            row_count: relation.rows().len() as u32,
            definitions: self.definitions(scope.to_vec()),
            file,
            line,
            instance: self.ground.address(origin.slot).spell(self.model),
        }
    }

    /// How its slot's value is read from a variable. `None` for a presence, and for an auxiliary variable.
    fn form(&self, id: VariableId) -> Option<&Form> {
        let form = &self.ground.reading(self.slots[id.index()])?.form;
        matches!(form, Form::Listed(variable) | Form::Scaled { variable, .. } if *variable == id).then_some(form)
    }

    fn name(&self, id: VariableId) -> String {
        let slot = self.slots[id.index()];
        match self.ground.address(slot).spell(self.model) {
            _ if slot == SlotId::ROOT => format!("#{}", id.index()),
            path if self.form(id).is_none() => path + " exists",
            path => path,
        }
    }

    /// The variable's own integer, which counts the steps of a decimal or shifted number.
    fn operand(&self, id: VariableId) -> String {
        match self.form(id) {
            Some(Form::Scaled { step, offset, .. }) if offset.to_i64() != Some(0) => {
                format!("(({} − {offset}) / {step})", self.name(id))
            }
            Some(Form::Scaled { step, .. }) if step.to_i64() != Some(1) => format!("({} / {step})", self.name(id)),
            _ => self.name(id),
        }
    }

    fn value(&self, id: VariableId, value: i64) -> String {
        let (variable, slot) = (self.ground.network.variable(id), self.slots[id.index()]);
        let kind = self.ground.place(slot).map(|(group, _)| &self.model[group.feature].kind);
        let named =
            |names: &[std::rc::Rc<str>]| names.get(value as usize).map_or(String::new(), |name| String::from(&**name));
        let truth = String::from(if value == 1 { "true" } else { "false" });
        match (self.form(id), kind) {
            _ if matches!(variable.domain, Domain::Listed(size) if i64::from(size) == value) => "undefined".into(),
            (Some(_), Some(Type::Choice(enumeration))) => named(&self.model[*enumeration].options),
            (Some(_), Some(Type::Reference(structure))) => {
                match self.ground.instances[structure.index()].get(value as usize) {
                    Some(&target) => self.ground.address(target).spell(self.model),
                    None => "a further one".into(),
                }
            }
            (Some(_), Some(Type::Text)) => named(&self.ground.texts),
            (Some(form), Some(Type::Number(_))) => form.evaluate(&|_| value).to_string(),
            (_, Some(_)) => truth,
            _ if matches!(variable.definition, Some(Computation::All(_))) => truth,
            _ => value.to_string(),
        }
    }

    fn cell(&self, id: VariableId, values: SetId) -> String {
        let variable = self.ground.network.variable(id);
        let (bounds, set) = (variable.bounds(), self.ground.network.set(values));
        let set = set.intersect(&coomkit_ground::ValueSet::range(bounds.0, bounds.1));
        match (set.runs(), variable.domain) {
            ([], _) => "none".into(),
            ([run], _) if *run == bounds => "any".into(),
            (_, Domain::Listed(_)) => {
                join(set.values(bounds).count(), ", ", &|at| self.value(id, set.values(bounds).nth(at).unwrap_or(0)))
            }
            (runs, Domain::Range(..)) => join(runs.len(), ", ", &|at| match runs[at] {
                (low, high) if low == high => self.value(id, low),
                (low, high) => format!("{} to {}", self.value(id, low), self.value(id, high)),
            }),
        }
    }

    /// Of the variables and, nearest first, of those that they are computed from.
    fn definitions(&self, mut variables: Vec<VariableId>) -> Vec<String> {
        let (mut definitions, mut next) = (Vec::new(), 0);
        while let Some(&id) = variables.get(next).filter(|_| definitions.len() < SHOWN) {
            next += 1;
            let Some(computation) = &self.ground.network.variable(id).definition else { continue };
            let mut operands = Vec::new();
            computation.for_each_operand(|operand| operands.push(operand));
            definitions.push(format!("{} = {}", self.operand(id), self.formula(computation, &operands)));
            for &operand in operands.iter().take(SHOWN) {
                if !variables.contains(&operand) {
                    variables.push(operand);
                }
            }
        }
        definitions
    }

    fn formula(&self, computation: &Computation, operands: &[VariableId]) -> String {
        let assumption =
            |atom: &Atom| format!("{} is {}", self.name(atom.variable), self.cell(atom.variable, atom.values));
        let listed = |separator| join(operands.len(), separator, &|at| self.operand(operands[at]));
        match computation {
            Computation::All(atoms) => join(atoms.len(), " and ", &|at| assumption(&atoms[at])),
            Computation::Count(atoms) => format!("count({})", join(atoms.len(), "; ", &|at| assumption(&atoms[at]))),
            Computation::Bucket { source, cuts } => {
                let cuts = join(cuts.len(), ", ", &|at| self.value(*source, cuts[at]));
                format!("how many of {cuts} are at most {}", self.name(*source))
            }
            Computation::Lookup { source, values } => {
                let count = values.len().min(self.ground.network.variable(*source).bounds().1 as usize + 1);
                let pairs = join(count, ", ", &|at| format!("{} → {}", self.value(*source, at as i64), values[at]));
                format!("by {}: {pairs}", self.name(*source))
            }
            Computation::Sum { terms, constant, divisor } => {
                let mut sum = join(terms.len(), " + ", &|at| match terms[at] {
                    (1, term) => self.operand(term),
                    (weight, term) => format!("{weight} × {}", self.operand(term)),
                });
                if *constant != 0 {
                    sum += &format!(" + {constant}");
                }
                if *divisor == 1 { sum } else { format!("floor(({sum}) / {divisor})") }
            }
            Computation::Product(..) => listed(" × "),
            Computation::Quotient(..) => format!("floor({})", listed(" / ")),
            Computation::Max(..) => format!("max({})", listed(", ")),
            Computation::Select { condition, then, otherwise } => {
                format!("{} if {}, else {}", self.operand(*then), assumption(condition), self.operand(*otherwise))
            }
            Computation::Mapping { .. } | Computation::Formula(_) => format!("a function of {}", listed(", ")),
        }
    }
}

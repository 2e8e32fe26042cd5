//! Every configuration that the declarations allow, put to the checker one by one.

use coomkit_model::{Configuration, Entry, Instance, InstanceId, Model, Number, StructureId, Type, Value};

use crate::{Held, Slot};

/// All valid configurations of a small model.
pub struct BruteForce {
    pub model: Model,
    pub slots: Vec<Slot>,
    pub valid: Vec<Configuration>,
    /// How many configurations were tried.
    pub candidates: usize,
}

impl BruteForce {
    /// A `0..*` feature gets up to `growth` slots.
    pub fn new(model: Model, growth: u32) -> Self {
        let (mut valid, mut candidates) = (Vec::new(), 0);
        for_each_candidate(&model, growth, &mut |candidate| {
            candidates += 1;
            if coomkit_checker::is_valid(&model, candidate) {
                valid.push(candidate.clone());
            }
        });
        Self { slots: Slot::all(&model, growth), model, valid, candidates }
    }

    /// What each slot holds: a form in which equal configurations are equal.
    pub fn contents(&self, configuration: &Configuration) -> Vec<Held> {
        self.slots.iter().map(|slot| slot.held(&self.model, configuration)).collect()
    }
}

/// In ascending order; none for a part, and for a reference the slots of bounded features. Panics for a type that has no end of them.
pub fn values_of(model: &Model, kind: &Type) -> Vec<Value> {
    match kind {
        Type::Part(_) => Vec::new(),
        &Type::Reference(structure) => {
            let parts = Slot::all(model, 0).into_iter().filter(|slot| slot.kind == Type::Part(structure));
            parts.map(|slot| Value::Instance(slot.address.into())).collect()
        }
        Type::Boolean => vec![Value::Boolean(false), Value::Boolean(true)],
        Type::Choice(id) => (0..model[*id].options.len() as u32).map(Value::Option).collect(),
        Type::Number(number) if number.is_ranged() => {
            let step = Number::power_of_ten(-(number.digits.unwrap_or(0) as i32));
            let first = number.min.as_ref().and_then(|min| min.divide(&step)).map(|steps| &steps.ceil() * &step);
            let ascending = std::iter::successors(first, |value| Some(value + &step));
            ascending
                .take_while(|value| Some(value) <= number.max.as_ref())
                .filter(|value| number.spans(value))
                .map(Value::Number)
                .collect()
        }
        Type::Number(_) | Type::Text => panic!("brute force cannot list the values of {kind:?}"),
    }
}

/// Visits each configuration that cardinalities and types allow, with its instances in depth-first order.
pub fn for_each_candidate(model: &Model, growth: u32, visit: &mut dyn FnMut(&Configuration)) {
    let values: Vec<_> = model.features.iter().map(|feature| values_of(model, &feature.kind)).collect();
    let configuration = Configuration { instances: Vec::new() };
    Walk { model, growth, values: &values, configuration, agenda: Vec::new(), visit }.enter(StructureId::PRODUCT, None);
}

/// Each method leaves the configuration and the agenda as it found them.
struct Walk<'a> {
    model: &'a Model,
    growth: u32,
    values: &'a [Vec<Value>],
    configuration: Configuration,
    /// The unfinished instances, the innermost last, each with the position of the feature that is being filled.
    agenda: Vec<(usize, usize)>,
    visit: &'a mut dyn FnMut(&Configuration),
}

impl Walk<'_> {
    fn enter(&mut self, structure: StructureId, parent: Option<InstanceId>) {
        let entries = vec![Vec::new(); self.model[structure].features.len()];
        self.agenda.push((self.configuration.instances.len(), 0));
        self.configuration.instances.push(Instance { structure, parent, entries });
        self.go_on();
        self.configuration.instances.pop();
        self.agenda.pop();
    }

    fn go_on(&mut self) {
        let Some((instance, position)) = self.agenda.pop() else { return (self.visit)(&self.configuration) };
        let structure = &self.model[self.configuration.instances[instance].structure];
        let Some(&id) = structure.features.get(position) else {
            self.go_on();
            return self.agenda.push((instance, position));
        };
        let (feature, filled) = (&self.model[id], self.entries(instance, position).len() as u32);
        if filled >= feature.cardinality.min {
            self.agenda.push((instance, position + 1));
            self.go_on();
            self.agenda.pop();
        }
        self.agenda.push((instance, position));
        if filled >= feature.cardinality.max.unwrap_or(self.growth) {
            return;
        }
        if let Type::Part(part) = feature.kind {
            let next = InstanceId::new(self.configuration.instances.len());
            self.entries(instance, position).push(Entry::Part(next));
            self.enter(part, Some(InstanceId::new(instance)));
            self.entries(instance, position).pop();
        }
        // A set of references is visited in one order.
        let least =
            self.entries(instance, position).last().cloned().filter(|_| matches!(feature.kind, Type::Reference(_)));
        for value in self.values[id.index()].iter().filter(|&value| Some(Entry::Value(value.clone())) > least) {
            if let (Value::Number(duration), Some(times)) = (value, self.model.times(feature.owner))
                && id == times.duration
                && let [start, end] = [0, 1].map(|at| self.entries(instance, at)[0].clone())
                && !matches!((start, end), (Entry::Value(Value::Number(start)), Entry::Value(Value::Number(end))) if &start + duration == end)
            {
                continue;
            }
            self.entries(instance, position).push(Entry::Value(value.clone()));
            self.go_on();
            self.entries(instance, position).pop();
        }
    }

    fn entries(&mut self, instance: usize, position: usize) -> &mut Vec<Entry> {
        &mut self.configuration.instances[instance].entries[position]
    }
}

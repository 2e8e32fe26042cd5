//! An interpreter over the syntax tree. All its recursion passes [`Machine::deeper`], and all its work
//! [`Machine::spend`], so it ends within the limits on any schema.

mod aggregates;
mod built_ins;
mod calls;
mod coercion;
mod comparison;
mod display;
mod entities;
mod expressions;
mod failure;
mod memory;
mod operators;
mod statements;
mod text;
mod variables;

use std::rc::Rc;

pub(crate) use comparison::{Equality, fingerprint};
use coomkit_syntax::Problem;
pub(crate) use failure::{Failure, Result, fail};
use rustc_hash::FxHashMap;
pub(crate) use variables::Scope;

use crate::data::Population;
use crate::language::{AttributeId, EntityId, Schema, TypeId};
use crate::limits;
use crate::shape::Shapes;
use crate::value::{Kind, UNBOUNDED, Value};

/// Steps between two looks at the clock.
const CLOCK_STEPS: u64 = 20_000;

pub(crate) struct Machine<'a> {
    pub schema: &'a Schema,
    pub population: &'a Population,
    /// About places in the schema.
    pub warnings: Vec<Problem>,
    variables: Vec<variables::Binding<'a>>,
    frames: Vec<variables::Frame<'a>>,
    memory: memory::Memory,
    shapes: Shapes,
    /// By kind. Most intersections are empty.
    empty: [Value; 5],
    roles: FxHashMap<Rc<String>, Option<(EntityId, AttributeId)>>,
    type_names: FxHashMap<(Option<TypeId>, &'static [&'static str]), Value>,
    depth: u32,
    steps: u64,
    /// The step at which the present check gives up, and how many it was given.
    budget: (u64, u64),
    next_look: u64,
    out_of_time: Option<&'a dyn Fn() -> bool>,
    is_late: bool,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(
        schema: &'a Schema,
        population: &'a Population,
        out_of_time: Option<&'a dyn Fn() -> bool>,
    ) -> Self {
        Self {
            schema,
            population,
            warnings: Vec::new(),
            variables: Vec::new(),
            frames: Vec::new(),
            memory: memory::Memory::default(),
            shapes: Shapes::default(),
            empty: [Kind::Array, Kind::Bag, Kind::List, Kind::Set, Kind::Any]
                .map(|kind| Value::aggregate(kind, UNBOUNDED, Vec::new())),
            roles: FxHashMap::default(),
            type_names: FxHashMap::default(),
            depth: 0,
            steps: 0,
            budget: (0, 0),
            next_look: 0,
            out_of_time,
            is_late: false,
        }
    }

    /// Starts a check.
    pub(crate) fn allow(&mut self, steps: u64) -> Result<()> {
        self.budget = (self.steps + steps, steps);
        self.spend(1)
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps < self.next_look { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<()> {
        self.is_late = self.is_late || self.out_of_time.is_some_and(|is_late| is_late());
        if self.is_late {
            return Err(Failure::limit("the time limit was reached".into()));
        } else if self.steps >= self.budget.0 {
            return Err(Failure::limit(format!(
                "the limit of {} million steps was reached",
                self.budget.1 / 1_000_000
            )));
        }
        self.next_look = self.budget.0.min(self.steps + CLOCK_STEPS);
        Ok(())
    }

    pub(crate) fn is_late(&self) -> bool {
        self.is_late
    }

    #[inline(always)]
    pub(crate) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1)?;
        if self.depth >= limits::DEPTH {
            return Err(Failure::too_deep());
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Each value that is made of others passes here.
    fn made(&mut self, value: Value) -> Result<Value> {
        let extent = value.extent();
        if extent.size > limits::VALUE_SIZE || extent.depth > 2 * limits::NESTING {
            return Err(Failure::too_large());
        }
        self.spend(extent.size / 4)?;
        Ok(value)
    }
}

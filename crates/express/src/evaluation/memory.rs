//! Nothing can change the data, so the result of a call depends on its arguments alone. It can be remembered, and a
//! call that is reached from itself with the same arguments would never return.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Failure, Machine, Result};
use crate::language::ast::Expression;
use crate::language::{AttributeId, Name};
use crate::limits;
use crate::value::{Extent, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Algorithm(Name),
    Derived(AttributeId),
    Constant(Name),
}

/// A table that forgets everything when it is full.
struct Table<K> {
    results: FxHashMap<K, Value>,
    size: usize,
}

impl<K> Default for Table<K> {
    fn default() -> Self {
        Self { results: FxHashMap::default(), size: 0 }
    }
}

impl<K: Eq + std::hash::Hash> Table<K> {
    fn keep(&mut self, key: K, key_size: usize, result: &Value) {
        let size = key_size + result.extent().size;
        if self.size + size > limits::REMEMBERED {
            self.results.clear();
            self.size = 0;
        }
        self.size += size;
        self.results.insert(key, result.clone());
    }
}

struct OpenCall {
    hash: u64,
    callee: Callee,
    /// Where its arguments are among those of all open calls.
    arguments: std::ops::Range<usize>,
}

#[derive(Default)]
pub(super) struct Memory {
    /// Most calls take one or two instances, and their keys need no allocation.
    on_instances: Table<(Name, u32, u32)>,
    on_values: Table<(Callee, Vec<Value>)>,
    constants: FxHashMap<Name, Value>,
    /// By the address of the expression, and the instance.
    expressions: Table<(usize, u32)>,
    open: Vec<OpenCall>,
    arguments: Vec<Value>,
}

fn on_instances(callee: Callee, arguments: &[Value]) -> Option<(Name, u32, u32)> {
    match (callee, arguments) {
        (Callee::Algorithm(name), &[Value::Instance(only)]) => Some((name, only, only)),
        (Callee::Algorithm(name), &[Value::Instance(first), Value::Instance(second)]) => Some((name, first, second)),
        _ => None,
    }
}

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(super) fn remembered(
        &mut self,
        callee: Callee,
        arguments: &[Value],
        work: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        if let Some(result) = self.recall(callee, arguments)? {
            return Ok(result);
        }
        self.open(callee, arguments)?;
        let outcome = work(self);
        self.close(callee, arguments, outcome)
    }

    #[inline(never)]
    fn recall(&mut self, callee: Callee, arguments: &[Value]) -> Result<Option<Value>> {
        let result = match (on_instances(callee, arguments), callee) {
            (Some(key), _) => self.memory.on_instances.results.get(&key),
            (_, Callee::Constant(name)) => self.memory.constants.get(&name),
            _ => {
                self.spend(Extent::around(arguments).size)?;
                self.memory.on_values.results.get(&(callee, arguments.to_vec()))
            }
        };
        Ok(result.cloned())
    }

    #[inline(never)]
    fn open(&mut self, callee: Callee, arguments: &[Value]) -> Result<()> {
        let (hash, memory) = (FxBuildHasher.hash_one(arguments), &mut self.memory);
        let is_same = |call: &OpenCall| {
            call.hash == hash && call.callee == callee && memory.arguments[call.arguments.clone()] == *arguments
        };
        if let Some(first) = memory.open.iter().position(is_same) {
            return Err(self.cycle(first));
        }
        let start = memory.arguments.len();
        memory.arguments.extend_from_slice(arguments);
        memory.open.push(OpenCall { hash, callee, arguments: start..start + arguments.len() });
        self.spend(self.memory.open.len() / 32).inspect_err(|_| self.leave())
    }

    fn leave(&mut self) {
        let start = self.memory.open.pop().map_or(0, |call| call.arguments.start);
        self.memory.arguments.truncate(start);
    }

    #[cold]
    fn cycle(&mut self, first: usize) -> Box<Failure> {
        let Memory { open, arguments, .. } = &self.memory;
        let calls = open[first..].iter().chain([&open[first]]);
        let cycle: Vec<_> = calls.map(|call| self.show_call(call.callee, &arguments[call.arguments.clone()])).collect();
        self.steps += 20 * cycle.len() as u64;
        let mut failure = Failure::new(format!("endless recursion: {} needs its own result", cycle[0]));
        failure.cycle = Some(cycle);
        failure
    }

    #[inline(never)]
    fn close(&mut self, callee: Callee, arguments: &[Value], mut outcome: Result<Value>) -> Result<Value> {
        self.leave();
        match (&mut outcome, callee) {
            (Ok(result), Callee::Constant(name)) => drop(self.memory.constants.insert(name, result.clone())),
            // Each call of a constructor makes another instance, which `:=:` can tell.
            (Ok(result), Callee::Algorithm(_)) if result.extent().has_built => {}
            (Ok(result), _) => match on_instances(callee, arguments) {
                Some(key) => self.memory.on_instances.keep(key, 0, result),
                None => {
                    self.memory.on_values.keep((callee, arguments.to_vec()), Extent::around(arguments).size, result)
                }
            },
            (Err(failure), _) if failure.within.is_none() && failure.cycle.is_none() => {
                failure.within = Some(self.show_call(callee, arguments));
            }
            (Err(_), _) => {}
        }
        outcome
    }

    fn show_call(&self, callee: Callee, arguments: &[Value]) -> String {
        let (schema, arguments) = (self.schema, self.show_all(arguments));
        match callee {
            Callee::Algorithm(name) => format!("{}({arguments})", schema.text(name)),
            Callee::Derived(attribute) => format!("{arguments}.{}", schema.text(schema.attribute(attribute).name.name)),
            Callee::Constant(name) => schema.text(name).to_owned(),
        }
    }

    /// An expression that depends on one name is evaluated once for each instance that the name stands for.
    #[inline(never)]
    pub(super) fn of_one_name(&mut self, name: Name, expression: &'a Expression) -> Result<Value> {
        let Some(&Value::Instance(instance)) = self.variable(name).map(|position| &self.variables[position].value)
        else {
            return self.evaluate(expression);
        };
        let key = (std::ptr::from_ref(expression).addr(), instance);
        if let Some(result) = self.memory.expressions.results.get(&key) {
            return Ok(result.clone());
        }
        self.evaluate(expression).inspect(|result| self.memory.expressions.keep(key, 1, result))
    }
}

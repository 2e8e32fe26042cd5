//! A configurator and brute force side by side, taking the same random decisions.

use std::fmt::Display;

use coomkit::{Configurator, File, LoadOptions, Outcome, Scalar};
use coomkit_engine::limits::Thresholds;
use coomkit_model::{Configuration, Model, Type, Value};
use coomkit_testing::{BruteForce, Held, Random, Sample, Slot, Verdict, values_of};

use crate::shops::branching;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Decision {
    Set(Value),
    Add,
    Exclude,
}

impl Decision {
    pub(crate) fn admits(&self, held: &Held) -> bool {
        match self {
            Self::Set(value) => matches!(held, Held::Value(other) if other == value),
            Self::Add => *held != Held::Absent,
            Self::Exclude => *held == Held::Absent,
        }
    }
}

/// At most one for each slot.
type Decisions = Vec<Option<Decision>>;

/// A valid configuration, and what it holds in each slot.
pub(crate) type Candidate<'a> = (&'a Configuration, &'a [Held]);

pub(crate) struct Trial {
    pub(crate) configurator: Configurator,
    pub(crate) oracle: BruteForce,
    contents: Vec<Vec<Held>>,
    pub(crate) decisions: Decisions,
    past: Vec<Decisions>,
    future: Vec<Decisions>,
    /// A slot whose decision is a premise of the comparison, so it is neither changed nor compared.
    pub(crate) premise: Option<usize>,
    log: Vec<String>,
}

pub(crate) fn complaint(error: impl Display) -> String {
    format!("unexpected error: {error}")
}

pub(crate) fn scalar(model: &Model, kind: &Type, value: &Value) -> Scalar {
    match (value, kind) {
        (Value::Boolean(truth), _) => (*truth).into(),
        (Value::Number(number), _) => number.into(),
        (Value::Option(option), Type::Choice(id)) => Scalar::Text(model[*id].options[*option as usize].clone()),
        (Value::Instance(address), _) => Scalar::Text(address.spell(model).into()),
        _ => panic!("{value:?} is no value of {kind:?}"),
    }
}

impl Trial {
    /// Samples take turns, by their length: at the engine as it is, at clause learning alone, and at each method of
    /// branch and bound.
    pub(crate) fn run(sample: &Sample, property: impl FnOnce(&mut Self) -> Verdict) -> Verdict {
        let thresholds = match sample.declarations.len() % 5 {
            0 => branching(0),
            1 => branching(1),
            2 => Thresholds { branching: Some(false), ..Thresholds::default() },
            _ => Thresholds::default(),
        };
        Self::run_with(sample, thresholds, property)
    }

    /// Adds the calls that were made to the complaint of a property.
    pub(crate) fn run_with(
        sample: &Sample,
        thresholds: Thresholds,
        property: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        thresholds.install();
        coomkit_engine::check_explanations();
        let text = sample.text();
        let files = [File { name: sample.file_name(), bytes: text.as_bytes() }];
        let configurator = coomkit::Model::load(&files, &LoadOptions::default()).map_err(complaint)?.configure();
        let oracle = BruteForce::new(sample.ranged_model(), sample.growth);
        let mut trial = Self {
            configurator,
            contents: oracle.valid.iter().map(|configuration| oracle.contents(configuration)).collect(),
            decisions: vec![None; oracle.slots.len()],
            oracle,
            past: Vec::new(),
            future: Vec::new(),
            premise: None,
            log: Vec::new(),
        };
        property(&mut trial).map_err(|complaint| format!("after [{}]\n{complaint}", trial.log.join("; ")))
    }

    /// Puts a property to the start, and again after each of some random steps.
    pub(crate) fn walk(
        &mut self,
        steps: usize,
        random: &mut Random,
        mut holds: impl FnMut(&mut Self) -> Verdict,
    ) -> Verdict {
        holds(self)?;
        for _ in 0..if self.contents.is_empty() { 1 } else { steps } {
            self.step(random)?;
            holds(self)?;
        }
        Ok(())
    }

    /// The valid configurations that extend the decisions.
    pub(crate) fn remaining(&self) -> Vec<Candidate<'_>> {
        self.remaining_without(None)
    }

    pub(crate) fn remaining_without(&self, left_out: Option<usize>) -> Vec<Candidate<'_>> {
        let decided = self.decisions.iter().enumerate().filter(|&(slot, _)| Some(slot) != left_out);
        let decided: Vec<_> = decided.filter_map(|(slot, decision)| Some((slot, decision.as_ref()?))).collect();
        let all = self.oracle.valid.iter().zip(self.contents.iter().map(Vec::as_slice));
        all.filter(|(_, held)| decided.iter().all(|(slot, decision)| decision.admits(&held[*slot]))).collect()
    }

    pub(crate) fn scalar(&self, slot: usize, value: &Value) -> Scalar {
        scalar(&self.oracle.model, &self.oracle.slots[slot].kind, value)
    }

    /// The contents of a configuration, with the path of each slot that exists.
    pub(crate) fn spell(&self, contents: &[Held]) -> String {
        let entry = |(index, (slot, held)): (_, (&Slot, &Held))| match held {
            Held::Absent => None,
            Held::Part => Some(slot.path.clone()),
            Held::Open => Some(format!("{} open", slot.path)),
            Held::Value(value) => Some(format!("{}={}", slot.path, self.scalar(index, value))),
        };
        self.oracle.slots.iter().zip(contents).enumerate().filter_map(entry).collect::<Vec<_>>().join(" ")
    }

    /// Checks that the decision is accepted exactly if a configuration has it in place of the slot's present one.
    pub(crate) fn decide(&mut self, slot: usize, decision: Decision) -> Verdict {
        let is_possible = self.remaining_without(Some(slot)).iter().any(|(_, held)| decision.admits(&held[slot]));
        agree!(self.submit(slot, &decision)?.ok, is_possible, "whether it is accepted");
        if is_possible {
            self.record(slot, Some(decision));
        }
        Ok(())
    }

    pub(crate) fn submit(&mut self, slot: usize, decision: &Decision) -> Result<Outcome, String> {
        let path = self.oracle.slots[slot].path.clone();
        let outcome = match decision {
            Decision::Set(value) => {
                let value = self.scalar(slot, value);
                self.log.push(format!("set {path} = {value}"));
                self.configurator.set(&path, value)
            }
            Decision::Add => {
                self.log.push(format!("add {path}"));
                self.configurator.add(&path)
            }
            Decision::Exclude => {
                self.log.push(format!("exclude {path}"));
                self.configurator.exclude(&path)
            }
        };
        outcome.map_err(complaint)
    }

    fn step(&mut self, random: &mut Random) -> Verdict {
        let free: Vec<_> = (0..self.decisions.len()).filter(|&slot| Some(slot) != self.premise).collect();
        let decided: Vec<_> = free.iter().copied().filter(|&slot| self.decisions[slot].is_some()).collect();
        let slot = random.pick(&free);
        match random.below(12) {
            0 => self.unset(slot),
            1 if !decided.is_empty() => self.unset(random.pick(&decided)),
            2 if self.past.len() > usize::from(self.premise.is_some()) || self.past.is_empty() => {
                self.log.push("undo".into());
                agree!(self.configurator.undo(), !self.past.is_empty(), "whether there is something to undo");
                self.future.extend(self.past.pop().map(|earlier| std::mem::replace(&mut self.decisions, earlier)));
                Ok(())
            }
            turn if turn == 3 || (turn < 8 && !self.future.is_empty()) => {
                self.log.push("redo".into());
                agree!(self.configurator.redo(), !self.future.is_empty(), "whether there is something to redo");
                self.past.extend(self.future.pop().map(|later| std::mem::replace(&mut self.decisions, later)));
                Ok(())
            }
            _ => match self.propose(slot, random) {
                Some(decision) if self.decisions[slot].as_ref() != Some(&decision) => self.decide(slot, decision),
                _ => Ok(()),
            },
        }
    }

    pub(crate) fn propose(&self, slot: usize, random: &mut Random) -> Option<Decision> {
        let Slot { kind, is_removable, .. } = &self.oracle.slots[slot];
        let values = values_of(&self.oracle.model, kind);
        if values.is_empty() || (*is_removable && random.percent(35)) {
            return is_removable.then(|| random.pick(&[Decision::Add, Decision::Exclude]));
        }
        // A value at random would nearly always be refused where a rule derives a wide number.
        let remaining = self.remaining_without(Some(slot));
        if !remaining.is_empty()
            && random.percent(40)
            && let Held::Value(value) = &random.pick(&remaining).1[slot]
        {
            return Some(Decision::Set(value.clone()));
        }
        Some(Decision::Set(random.pick(&values)))
    }

    fn unset(&mut self, slot: usize) -> Verdict {
        let (path, is_decided) = (&self.oracle.slots[slot].path, self.decisions[slot].is_some());
        self.log.push(format!("unset {path}"));
        agree!(self.configurator.unset(path).map_err(complaint)?, is_decided, "whether there was a decision");
        if is_decided {
            self.record(slot, None);
        }
        Ok(())
    }

    fn record(&mut self, slot: usize, decision: Option<Decision>) {
        self.past.push(self.decisions.clone());
        self.future.clear();
        self.decisions[slot] = decision;
    }
}

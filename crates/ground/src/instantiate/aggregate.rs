//! `count`, `sum`, `avg`, `min`, `max` and `alldifferent`.

use std::collections::BTreeMap;

use coomkit_model::{
    Aggregate, Comparison, EnumerationId, FeatureId, Formula, Function, Index, Label, Number, Path, Selector, Start,
    Step, StructureId, Type, Value, extension,
};
use rustc_hash::FxHashMap;

use super::condition::Truth;
use super::formula::Term;
use super::projection::Projection;
use super::reach::ELSEWHERE;
use super::{Grounder, MAX_OBJECTS, Result, Scope};
use crate::Domain;
use crate::build::{Bit, Linear, Shape};

/// What the slots past the instantiated ones add to an aggregate is bounded by this many steps, or by what the
/// greatest number of objects could add, if that is more.
const LEAST_SLACK: i64 = 1 << 32;
const MOST_SLACK: i64 = 1 << 48;

/// The part of a count or a sum that lies past the instantiated slots of one collection.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Remainder {
    overflow: Bit,
    /// Where the path starts at all instances of a structure.
    selected: Option<StructureId>,
    features: Vec<FeatureId>,
    attribute: Option<(EnumerationId, u32)>,
    is_count: bool,
}

impl Grounder<'_> {
    pub(super) fn aggregate(&mut self, aggregate: Aggregate, arguments: &[Formula], scope: &Scope) -> Result<Term> {
        if aggregate == Aggregate::Selected {
            return self.count_selected(arguments, scope);
        }
        if let (Aggregate::Length, [text]) = (aggregate, arguments) {
            return self.length(text, scope);
        }
        let is_count = aggregate == Aggregate::Count;
        let (mut values, mut slacks, mut faults, mut open) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for argument in arguments {
            let mut terms = Vec::new();
            if let Formula::Path(path) = argument {
                let reach = self.reach(path, scope);
                for &(slot, exists) in &reach.slots {
                    terms.push((exists, if is_count { Term::of(Shape::ZERO) } else { self.read_through(path, slot)? }));
                }
                for &(overflow, depth) in &reach.overflows {
                    // A non-linear function of a free term would be slow to search, and prove little.
                    let adds_up = (is_count || aggregate == Aggregate::Sum) && self.nonlinear_depth == 0;
                    match adds_up.then(|| self.slack(path, depth, overflow, is_count)).flatten() {
                        Some(slack) => slacks.push(slack),
                        None => open.push(overflow),
                    }
                }
            } else {
                let term = self.term(argument, scope)?;
                faults.push(term.fault);
                terms.push((!term.absent, term));
            }
            for (exists, term) in terms {
                open.push(self.builder.all([exists, term.open, (!is_count).into()]));
                values.push((exists, if is_count { Shape::Constant(Number::ONE) } else { term.shape }));
            }
        }
        let (fault, open) = (self.builder.any(faults), self.builder.any(open));
        Ok(self.aggregated(aggregate, (values, slacks), fault, open))
    }

    /// Of some values, each with where it counts, and some terms for those past the instantiated slots.
    pub(super) fn aggregated(
        &mut self,
        aggregate: Aggregate,
        (values, slacks): (Vec<(Bit, Shape)>, Vec<Shape>),
        fault: Bit,
        open: Bit,
    ) -> Term {
        match aggregate {
            Aggregate::Count | Aggregate::Selected | Aggregate::Length | Aggregate::Sum => {
                Term { fault, open, ..Term::of(self.total(values, slacks)) }
            }
            Aggregate::Avg => {
                let absent = !self.builder.any(values.iter().map(|&(exists, _)| exists).chain([open]));
                let ones = values.iter().map(|&(exists, _)| (exists, Shape::Constant(Number::ONE))).collect();
                let operands = [self.total(values, Vec::new()), self.total(ones, Vec::new())];
                Term { shape: self.builder.apply(Function::Divide, &operands).0, fault, absent, open }
            }
            Aggregate::Min | Aggregate::Max => {
                let absent = !self.builder.any(values.iter().map(|&(exists, _)| exists).chain([open]));
                Term { shape: self.extreme(&values, aggregate == Aggregate::Max), fault, absent, open }
            }
        }
    }

    fn count_selected(&mut self, arguments: &[Formula], scope: &Scope) -> Result<Term> {
        extension();
        let (mut ones, mut open) = (Vec::new(), Vec::new());
        for argument in arguments {
            let Formula::Path(path) = argument else { continue };
            let truth = self.holds(path, scope)?;
            ones.push(self.builder.count(&[truth.yes]));
            open.push(!truth.defined);
        }
        Ok(Term { open: self.builder.any(open), ..Term::of(Linear::sum(ones).into()) })
    }

    fn length(&mut self, text: &Formula, scope: &Scope) -> Result<Term> {
        let term = self.term(text, scope)?;
        let lengths = self.ground.texts.iter().map(|text| Number::from(text.chars().count() as i64));
        let column = lengths.chain([Number::ZERO]).collect();
        Ok(Term { shape: self.look_up(&term.shape, column), ..term })
    }

    pub(super) fn all_different(&mut self, arguments: &[Formula], scope: &Scope) -> Result<Truth> {
        extension();
        let (mut values, mut faults, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for argument in arguments {
            let terms = if let Formula::Path(path) = argument {
                let reach = self.reach(path, scope);
                open.extend(reach.overflows.iter().map(|&(overflow, _)| overflow));
                let terms = reach
                    .slots
                    .iter()
                    .map(|&(slot, exists)| Ok(Term { absent: !exists, ..self.read_through(path, slot)? }));
                terms.collect::<Result<_>>()?
            } else {
                vec![self.term(argument, scope)?]
            };
            for term in terms {
                faults.push(term.fault);
                open.push(self.builder.and(!term.absent, term.open));
                values.push((self.builder.all(term.needs()), term.shape));
            }
        }
        let mut clashes = Vec::new();
        let pairs = values.len().saturating_mul(values.len().saturating_sub(1)) / 2;
        let mut projection = Projection::new(pairs, self.builder.size());
        for (at, (exists, shape)) in values.iter().enumerate() {
            for (other_exists, other) in &values[..at] {
                let is_equal = self.builder.test(Comparison::Equal, shape, other);
                clashes.push(self.builder.all([*exists, *other_exists, is_equal]));
                self.check_projection(&mut projection)?;
            }
        }
        let [no, fault, open] = [clashes, faults, open].map(|bits| self.builder.any(bits));
        let (yes, fault) = (self.builder.all([!no, !fault, !open]), self.builder.and(fault, !no));
        Ok(Truth { yes, no, fault, defined: self.builder.any([!open, no, fault]) })
    }

    /// Adds the values that exist to some terms.
    fn total(&mut self, values: Vec<(Bit, Shape)>, mut terms: Vec<Shape>) -> Shape {
        let mut constants = BTreeMap::<Number, Vec<Bit>>::new();
        for (exists, shape) in values {
            match shape {
                Shape::Constant(number) => constants.entry(number).or_default().push(exists),
                _ => terms.push(self.builder.or_else(&shape, exists, &Number::ZERO)),
            }
        }
        // Slots fill without gaps, so those of one collection already spell their count in unary.
        for (number, bits) in constants {
            let follows = |a: &Bit, b: &Bit| a == b || *a == Bit::TRUE || self.builder.follows(*b, *a);
            let chains: Vec<_> = bits.chunk_by(follows).collect();
            terms.extend(chains.into_iter().map(|chain| self.builder.count(chain).times(&number).into()));
        }
        self.builder.sum(terms)
    }

    /// The greatest or the least of the values that exist, if any does.
    pub(super) fn extreme(&mut self, values: &[(Bit, Shape)], greatest: bool) -> Shape {
        if values.is_empty() {
            return Shape::ZERO;
        }
        let sign = Number::from(if greatest { 1 } else { -1 });
        let values: Vec<_> = values.iter().map(|(exists, shape)| (*exists, self.builder.scale(shape, &sign))).collect();
        let lowest = values.iter().map(|(_, shape)| self.builder.interval(shape).low).min().flatten();
        let filled: Vec<_> = match lowest {
            Some(lowest) => {
                values.iter().map(|(exists, shape)| self.builder.or_else(shape, *exists, &lowest.floor())).collect()
            }
            None => {
                let any = self.first_of(&values);
                values.iter().map(|(exists, shape)| self.builder.select(*exists, shape, &any)).collect()
            }
        };
        let max = self.builder.max(&filled);
        self.builder.scale(&max, &sign)
    }

    /// A free term for what a path adds past the instantiated slots, unless its values have no bounds.
    fn slack(&mut self, path: &Path, depth: usize, overflow: Bit, is_count: bool) -> Option<Shape> {
        let is_reference = |step: &Step| matches!(self.model[step.feature].kind, Type::Reference(_));
        let selected = match &path.start {
            Start::Selection(selection) => match &selection.selector {
                Selector::All(via) if via.0 == [Label::Many] => Some(selection.structures[0]),
                _ => return self.loose_slack(path, overflow, is_count),
            },
            _ => None,
        };
        if path.steps.iter().rev().skip(1).any(is_reference) {
            return self.loose_slack(path, overflow, is_count);
        }
        // Past a selection's overflow lie whole instances, so all the steps remain, and one instance is certain only in
        // a collection of that very structure. Past a step's overflow lies one more slot of that step.
        let (rest, inner) = match (selected, path.steps.get(depth..)) {
            (_, Some(rest)) => (rest, rest.get(1..)),
            (Some(structure), None) => {
                let group = self.overflow_groups().get(&overflow).map(|&group| &self.ground.groups[group]);
                let is_own = group.is_some_and(|group| self.model[group.feature].kind == Type::Part(structure));
                (&path.steps[..], is_own.then_some(&path.steps[..]))
            }
            (None, None) => return None,
        };
        let takes_all = rest.iter().all(|step| step.index == Index::All);
        let (selected, features) =
            (selected.filter(|_| depth == ELSEWHERE), rest.iter().map(|at| at.feature).collect());
        let remainder = Remainder { overflow, selected, features, attribute: path.attribute, is_count };
        if let Some(known) = self.slacks.get(&remainder).filter(|_| takes_all) {
            return Some(known.clone());
        }
        let least = |step: &Step| Number::from(i64::from(self.model[step.feature].cardinality.min));
        let copies =
            inner.filter(|_| takes_all).map(|inner| inner.iter().fold(Number::ONE, |all, at| &all * &least(at)));
        let slack = self.slack_of(path, overflow, is_count, &copies.unwrap_or(Number::ZERO))?;
        if takes_all {
            self.slacks.insert(remainder, slack.clone());
        }
        Some(slack)
    }

    /// As [`Self::slack`], where nothing is known of how many more slots the path leads to.
    fn loose_slack(&mut self, path: &Path, overflow: Bit, is_count: bool) -> Option<Shape> {
        // A further part can make others reachable that are instantiated, which no slack of its own accounts for.
        let is_reachable = matches!(&path.start, Start::Selection(of) if matches!(of.selector, Selector::Reachable(_)));
        if is_reachable { None } else { self.slack_of(path, overflow, is_count, &Number::ZERO) }
    }

    /// A variable for the sum of at least so many of a path's values.
    fn slack_of(&mut self, path: &Path, overflow: Bit, is_count: bool, copies: &Number) -> Option<Shape> {
        let addends = if is_count { (Number::ONE, Number::ONE, Number::ONE) } else { self.addends(path)? };
        self.slack_for(addends, overflow, copies)
    }

    /// A variable for the sum of at least so many numbers, given their grid, the least and the greatest.
    pub(super) fn slack_for(
        &mut self,
        (step, least, greatest): (Number, Number, Number),
        overflow: Bit,
        copies: &Number,
    ) -> Option<Shape> {
        let end = |addend: &Number, sign: i64| {
            let addend = (addend * &sign.into()).divide(&step)?;
            let steps = if addend > Number::ZERO {
                (&addend * &Number::from(MAX_OBJECTS as i64)).ceil().to_i64()?.max(LEAST_SLACK)
            } else {
                (&addend * copies).ceil().to_i64()?
            };
            (steps.abs() <= MOST_SLACK).then_some(steps * sign)
        };
        let domain = Domain::Range(end(&least, -1)?, end(&greatest, 1)?);
        Some(Linear::scaled(self.builder.variable(domain, overflow), step).into())
    }

    /// For each overflow, the place of its group.
    fn overflow_groups(&self) -> &FxHashMap<Bit, usize> {
        self.overflow_groups.get_or_init(|| self.overflows.iter().copied().zip(0..).collect())
    }

    /// The grid, the least and the greatest of the numbers that a path can read.
    fn addends(&self, path: &Path) -> Option<(Number, Number, Number)> {
        if let Some((enumeration, attribute)) = path.attribute {
            let values = self.model[enumeration].attributes[attribute as usize].values.iter();
            let numbers =
                values.filter_map(|value| if let Value::Number(number) = value { Some(number) } else { None });
            let step = numbers.clone().fold(Number::ZERO, |step, number| step.gcd(number));
            return Some((step, numbers.clone().min()?.clone(), numbers.max()?.clone()));
        }
        let Some(Type::Number(number)) = path.kind(self.model) else { return None };
        Some((Number::power_of_ten(-(number.digits? as i32)), number.min.clone()?, number.max.clone()?))
    }
}

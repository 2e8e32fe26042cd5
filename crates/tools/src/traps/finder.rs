//! Asks a variant of the model for a configuration that shows a trap.

use std::rc::Rc;

use coomkit_engine::{Answer, Assumption, limits};
use coomkit_ground::{Ground, Role, Setting, SlotId};
use coomkit_model::{
    Comparison, Condition, FeatureId, Formula, Level, Model, Number, NumberRole, Path, Rule, Span, Statement, Type,
};
use coomkit_session::data::Scalar;
use coomkit_session::halt::Halt;
use coomkit_session::solve::{Reasoner, SpaceSolution};
use rustc_hash::FxHashSet;

use super::report::{Trap, TrapKind, TrapReport};

/// A number that only a buyer can fill in is tried over this range.
const TRIED_RANGE: i64 = 10_000;

/// A case names at most so many slots.
const MOST_NAMED: usize = 5;

pub(super) struct Finder<'f> {
    pub(super) reasoner: Reasoner<'f>,
    pub(super) report: TrapReport,
}

/// Asks for a configuration in which a rule applies, and some more conditions hold.
pub(super) struct Probe {
    pub(super) rule: Rule,
    /// The features whose values describe the case.
    pub(super) features: Vec<FeatureId>,
    /// Only the first probe of a subject that has an answer is reported.
    pub(super) subject: usize,
}

/// The slots that show a trap, and their values in words: `inputs = 23, cards = 1`.
pub(super) struct Case {
    pub(super) paths: Vec<String>,
    pub(super) text: String,
}

impl Probe {
    pub(super) fn new(rule: &Rule, further: Vec<Rc<Condition>>, subject: usize) -> Self {
        let mut features = Vec::new();
        further.iter().for_each(|condition| condition.for_each_path(&mut |path| features.extend(path.feature())));
        let conditions = [rule.conditions.clone(), further].concat();
        // A message restricts nothing, and the ground model tells where it is active.
        let statement = Statement::Message { level: Level::Info, text: "".into() };
        let (bindings, condition_spans) = (rule.bindings.clone(), vec![rule.span; conditions.len()]);
        let rule = Rule { bindings, conditions, condition_spans, ..Rule::new(rule.context, statement, rule.span) };
        Self { rule, features, subject }
    }
}

/// The path that an `imply` or an equality gives a value, and that value.
pub(super) fn written_by(rule: &Rule) -> Option<(&Path, &Formula)> {
    match &rule.statement {
        Statement::Imply { target, value }
        | Statement::Require(Condition::Compare(Comparison::Equal, Formula::Path(target), value)) => {
            target.attribute.is_none().then_some((target, value))
        }
        _ => None,
    }
}

impl<'f> Finder<'f> {
    pub(super) fn add(&mut self, kind: TrapKind, span: Span, message: String, paths: Vec<String>) {
        let (file, line, column) = self.reasoner.typed().sources.locate(span);
        self.report.traps.push(Trap { kind, file, line, column, message, paths });
    }

    pub(super) fn pass_over(&mut self, span: Span, reason: &str) {
        let (file, line, _) = self.reasoner.typed().sources.locate(span);
        let note = format!("{file}:{line}: {reason}");
        self.report.unchecked.extend((!self.report.unchecked.contains(&note)).then_some(note));
    }

    /// The model with the rules that restrict, and with a range for each number that only a buyer can fill in.
    pub(super) fn searchable(&self) -> Model {
        let mut model = self.reasoner.typed().clone();
        let mut written = FxHashSet::default();
        for rule in &model.rules {
            written.extend(written_by(rule).and_then(|(target, _)| target.feature()));
            if let Statement::Require(Condition::Compare(Comparison::Equal, _, Formula::Path(other))) = &rule.statement
            {
                written.extend(other.feature());
            }
        }
        for (id, feature) in (0..).map(FeatureId).zip(&mut model.features) {
            if let Type::Number(number) = &mut feature.kind
                && !number.is_ranged()
                && number.role == NumberRole::Plain
                && !written.contains(&id)
            {
                let width = Number::from(TRIED_RANGE);
                let below_max = number.max.as_ref().map_or(Number::ZERO, |max| (max - &width).min(Number::ZERO));
                let min = number.min.get_or_insert(below_max);
                number.max.get_or_insert(&*min + &width);
                number.digits.get_or_insert(2);
            }
        }
        model.rules.retain(|rule| rule.statement.restricts());
        model
    }

    /// Lets `ask` search a variant, unless that has no configuration.
    pub(super) fn search<T: Default>(
        &mut self,
        variant: Model,
        ask: impl FnOnce(&mut Self, &Search<'_>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let (span, variant) = (variant.structures[0].span, self.reasoner.model.variant(variant));
        let reasoner = Reasoner { model: &variant, ..self.reasoner };
        let space = variant.space(&Setting::default(), reasoner.clock);
        match space.and_then(|space| reasoner.find_in(space, &[], reasoner.budget())) {
            Ok(Some(any)) => ask(self, &Search { reasoner, any }),
            Ok(None) => Ok(T::default()),
            Err(halt) if reasoner.clock.is_expired() => Err(halt),
            Err(_) => {
                self.pass_over(span, "some traps, since the search for them reached a limit");
                Ok(T::default())
            }
        }
    }

    /// For each subject that has one: the place of its first probe with an answer, and that answer.
    pub(super) fn answer(&mut self, mut variant: Model, probes: &[Probe]) -> Result<Vec<(usize, Case)>, Halt> {
        if probes.is_empty() {
            return Ok(Vec::new());
        }
        let first = variant.rules.len();
        variant.rules.extend(probes.iter().map(|probe| probe.rule.clone()));
        self.search(variant, |finder, search| {
            let (mut answers, mut settled) = (Vec::new(), FxHashSet::default());
            for notice in &search.ground().notices {
                let Some(place) = notice.rule.index().checked_sub(first) else { continue };
                let Probe { rule, features, subject } = &probes[place];
                if settled.contains(subject) {
                    continue;
                }
                match search.case(&[Assumption::Holds(notice.active)], notice.instance, features)? {
                    Ok(Some(case)) => answers.push((place, case)),
                    Ok(None) => continue,
                    Err(Undecided) => finder.pass_over(rule.span, Undecided::REASON),
                }
                settled.insert(*subject);
            }
            Ok(answers)
        })
    }
}

/// A search has run out of its budget.
pub(super) struct Undecided;

impl Undecided {
    pub(super) const REASON: &str = "whether it is a trap, since that was too hard to decide";
}

/// A variant with one of its solutions.
pub(super) struct Search<'s> {
    reasoner: Reasoner<'s>,
    any: SpaceSolution,
}

impl Search<'_> {
    pub(super) fn ground(&self) -> &Ground {
        &self.any.space.ground
    }

    /// A configuration in which some assumptions hold, as the slots of some features in a part or above it.
    pub(super) fn case(
        &self,
        assumptions: &[Assumption],
        part: SlotId,
        features: &[FeatureId],
    ) -> Result<Result<Option<Case>, Undecided>, Halt> {
        let (model, ground, space) = (self.reasoner.typed(), self.ground(), &self.any.space);
        let (mut engine, all) = (space.engine(self.reasoner.clock)?, space.restricted(assumptions));
        let solution = match engine.solve(&all, self.reasoner.budget().at_most(limits::REVIEW)) {
            _ if self.reasoner.clock.step() => return Err(Halt::time()),
            Answer::Solved(solution) => solution,
            Answer::Refuted(_) => return Ok(Ok(None)),
            Answer::Unknown => return Ok(Err(Undecided)),
        };
        let holds = |atom| engine.satisfies(&solution, Assumption::Holds(atom));
        let is_near = |owner: SlotId| {
            let (ours, theirs) = (ground.address(part), ground.address(owner));
            ours.0.starts_with(&theirs.0) || theirs.0.starts_with(&ours.0)
        };
        let groups = ground.groups.iter().filter(|group| features.contains(&group.feature) && is_near(group.owner));
        let (mut paths, mut facts) = (Vec::new(), Vec::new());
        for group in groups.filter(|group| holds(ground.slot(group.owner).presence)) {
            let kind = &model[group.feature].kind;
            for (index, slot) in group.members().enumerate() {
                let path = ground.address(slot).spell(model);
                let fact = match ground.reading(slot) {
                    _ if !holds(ground.slot(slot).presence) => (index == 0).then(|| format!("no `{path}`")),
                    Some(reading) if holds(reading.has_value) && !matches!(reading.role, Role::Cased(_)) => {
                        let value =
                            ground.decode(kind, reading.form.evaluate(&|variable| engine.value(&solution, variable)));
                        Some(format!("`{path} = {}`", Scalar::of(model, kind, &value)))
                    }
                    _ => None,
                };
                if let Some(fact) = fact.filter(|_| facts.len() < MOST_NAMED) {
                    paths.push(path);
                    facts.push(fact);
                }
            }
        }
        Ok(Ok(Some(Case { paths, text: if facts.is_empty() { "any values".into() } else { facts.join(", ") } })))
    }
}

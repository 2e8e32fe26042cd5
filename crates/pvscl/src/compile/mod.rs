//! Turns the scripts among a model's rules into ordinary rules, where their values are finite.

mod name_check;
mod verdict;

use coomkit_model::{Condition, Diagnostic, Level, Model, Rule, Script, Severity, Statement, StructureId, not};
use coomkit_syntax::{excerpt, limits};

use self::name_check::NameCheck;
use self::verdict::Verdict;
use crate::Scripts;
use crate::ast::{Expression, Form, Operator};
use crate::evaluate::{Evaluator, Frame, MAX_STEPS, Mode, Standpoint};
use crate::failure::{Mistake, Stop};
use crate::object::Place;
use crate::scripts::{script_of, standpoint};
use crate::world::Undecided;

/// The most runs of the evaluator for one rule, and the most questions in one run.
const MAX_RUNS: usize = 20_000;
const MAX_QUESTIONS: usize = 100;

/// Puts a `require` before each script that can be compiled, and keeps that script only for its messages. Gives the
/// warnings, or else the errors too.
pub fn lower(model: &mut Model, scripts: &Scripts) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let (mut rules, mut diagnostics) = (Vec::new(), Vec::new());
    for rule in std::mem::take(&mut model.rules) {
        match script_of(&rule).filter(|_| diagnostics.len() < limits::DIAGNOSTICS) {
            Some(script) => rules.extend(lowered(&rule, script, (scripts, model), &mut diagnostics)),
            None => rules.push(rule),
        }
    }
    model.rules = rules;
    if diagnostics.iter().any(|at| at.severity == Severity::Error) { Err(diagnostics) } else { Ok(diagnostics) }
}

fn lowered(
    rule: &Rule,
    script: &Script,
    (scripts, model): (&Scripts, &Model),
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let instance = Place { is_relative: rule.context != StructureId::PRODUCT, ..Place::default() };
    let standpoint = standpoint(model, &script.owner, (instance, rule.context));
    let frames: Vec<_> =
        script.alternatives.iter().map(|code| Frame { code, program: scripts.program(code) }).collect();
    let Some(&first) = frames.first() else { return Vec::new() };
    let mut report =
        |severity, mistake: &Mistake| diagnostics.push(mistake.diagnostic(severity, &model.sources, first.code));
    let mut name_check =
        NameCheck::new(Evaluator::new((scripts, model), (&Undecided, Mode::Probe(&[])), standpoint.clone(), first));
    if let Err(Stop::Error(mistake)) = frames.iter().try_for_each(|&frame| name_check.script(frame)) {
        report(Severity::Error, &mistake);
        return Vec::new();
    }
    let mut compiler =
        Compiler { scripts, model, standpoint, runs: 0, steps: 0, mistake: None, limit: None, failure: None };
    let verdict = frames.iter().try_fold(Verdict::of(false), |earlier, &frame| {
        earlier.connect(Operator::Or, compiler.verdict(frame, &frame.program.body, 0)?)
    });
    let always_fails = verdict.as_ref().is_some_and(|verdict| verdict.error == Condition::Constant(true));
    match (compiler.limit, compiler.mistake) {
        (Some(mistake), _) => report(Severity::Error, &mistake),
        (_, Some(mistake)) if always_fails && (!mistake.is_of_value || rule.conditions.is_empty()) => {
            report(Severity::Error, &mistake)
        }
        (_, Some(mut mistake)) if !mistake.is_of_value => {
            mistake.problem.message += ", so whatever leads here is ruled out";
            report(Severity::Warning, &mistake);
        }
        _ => {}
    }
    let texts: Vec<_> = script.alternatives.iter().map(|code| excerpt(code.text.trim())).collect();
    let stated =
        || format!("The rule {} must {}hold.", texts.join(" or "), if script.is_negated { "not " } else { "" });
    let explanation = rule.explanation.clone().or_else(|| Some(compiler.failure.unwrap_or_else(stated).into()));
    let rule = |statement| Rule { statement, explanation: explanation.clone(), ..rule.clone() };
    let left = rule(Statement::Script(Box::new(Script { is_compiled: verdict.is_some(), ..script.clone() })));
    let Some(Verdict { truth, error, .. }) = verdict else { return vec![left] };
    let holds = verdict::all(if script.is_negated { not(truth) } else { truth }, not(error));
    let required =
        (holds != Condition::Constant(true) || !name_check.has_messages).then(|| rule(Statement::Require(holds)));
    required.into_iter().chain(name_check.has_messages.then_some(left)).collect()
}

struct Compiler<'a> {
    scripts: &'a Scripts,
    model: &'a Model,
    standpoint: Standpoint,
    runs: usize,
    steps: usize,
    /// The first error that a run has met, or the first that is not one of a value.
    mistake: Option<Box<Mistake>>,
    /// A limit that is reached whatever is decided.
    limit: Option<Box<Mistake>>,
    /// The first text of a `pv:Fail`.
    failure: Option<String>,
}

impl<'a> Compiler<'a> {
    /// Follows the logical operators, so that each operand is probed on its own. `None` if it is not finite enough.
    fn verdict(&mut self, frame: Frame<'a>, expression: &'a Expression, depth: usize) -> Option<Verdict> {
        match &expression.form {
            Form::Not(count, operand) if count % 2 == 0 => self.verdict(frame, operand, depth),
            Form::Not(_, operand) => self.verdict(frame, operand, depth).map(Verdict::negated),
            Form::Chain(first, rest) if rest[0].0.is_logical() => {
                rest.iter().try_fold(self.verdict(frame, first, depth)?, |left, (operator, operand)| {
                    match operator.shortcut() {
                        Some(shortcut) if left.truth == Condition::Constant(shortcut) => {
                            left.connect(*operator, Verdict::of(false))
                        }
                        _ => left.connect(*operator, self.verdict(frame, operand, depth)?),
                    }
                })
            }
            Form::If(operands) => match self.verdict(frame, &operands[0], depth)? {
                condition @ Verdict { truth: Condition::Constant(truth), .. } => {
                    let taken = self.verdict(frame, &operands[2 - usize::from(truth)], depth)?;
                    condition.choose(taken.clone(), taken)
                }
                condition => condition
                    .choose(self.verdict(frame, &operands[1], depth)?, self.verdict(frame, &operands[2], depth)?),
            },
            Form::Call(call) if call.arguments.is_empty() && call.iteration.is_none() && depth < 4 => {
                match self.scripts.definition(self.model, frame, &call.name, 0) {
                    Some((frame, definition)) => self.verdict(frame, &definition.body, depth + 1),
                    None => self.probe(frame, expression, &mut Vec::new()),
                }
            }
            _ => self.probe(frame, expression, &mut Vec::new()),
        }
    }

    /// Runs the evaluator again for both answers to each question that it asks.
    fn probe(
        &mut self,
        frame: Frame<'a>,
        expression: &'a Expression,
        answers: &mut Vec<(Condition, bool)>,
    ) -> Option<Verdict> {
        self.runs += 1;
        if self.runs > MAX_RUNS || self.steps > MAX_STEPS || answers.len() > MAX_QUESTIONS {
            return None;
        }
        let mut evaluator = Evaluator::new(
            (self.scripts, self.model),
            (&Undecided, Mode::Probe(answers)),
            self.standpoint.clone(),
            frame,
        );
        let outcome = evaluator.truth(expression);
        self.steps += evaluator.steps;
        if let Some(marker) = evaluator.markers.into_iter().find(|marker| marker.level == Level::Error) {
            self.failure.get_or_insert(marker.text);
            return Some(Verdict::failing());
        }
        match outcome {
            Ok(truth) => truth.map(Verdict::of),
            Err(Stop::Error(mistake)) => {
                self.mistake.take_if(|known| known.is_of_value && !mistake.is_of_value);
                self.mistake.get_or_insert(mistake);
                Some(Verdict::failing())
            }
            Err(Stop::Limit(mistake)) => {
                self.limit = self.limit.take().or(answers.is_empty().then_some(mistake));
                None
            }
            Err(Stop::Endless) => None,
            Err(Stop::Question(question)) => {
                let mut branch = |answer| {
                    answers.push(((*question).clone(), answer));
                    let verdict = self.probe(frame, expression, answers);
                    answers.pop();
                    verdict
                };
                let (then, otherwise) = (branch(true)?, branch(false)?);
                Verdict::asking(*question).choose(then, otherwise)
            }
        }
    }
}

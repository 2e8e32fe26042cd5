//! The scripts of a model, parsed, and the questions that can be put to them.

use std::rc::Rc;

use coomkit_model::{
    Address, Code, Diagnostic, ElementId, Level, Model, Names, Rule, Script, ScriptOwner, Severity, Source, Sources,
    Span, Statement, StructureId,
};
use rustc_hash::FxHashMap;

use crate::World;
use crate::ast::{Definition, Program};
use crate::evaluate::{Evaluator, Frame, Mode, Standpoint};
use crate::failure::{Stop, located};
use crate::object::{Attribute, Holder, Node, Object, Place};
use crate::parser::parse;
use crate::value::Value;

/// Belongs to the model that it was made from, or to one with fewer rules.
pub struct Scripts {
    /// By their texts.
    programs: FxHashMap<Rc<str>, Program>,
    pub(crate) names: Names,
    pub(crate) index: Index,
}

/// Of a feature tree.
#[derive(Default)]
pub(crate) struct Index {
    pub(crate) names: FxHashMap<Rc<str>, Vec<ElementId>>,
    pub(crate) ids: FxHashMap<Rc<str>, Object>,
}

/// What `pv:Fail`, `pv:Warn`, `pv:Inform`, `RECOMMENDS` and `DISCOURAGES` leave.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub level: Level,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Evaluation {
    /// As pvSCL writes the value, or `open`.
    pub text: String,
    pub type_name: String,
    /// Of a Boolean, a number or a string.
    pub value: Option<coomkit_model::Value>,
    pub is_open: bool,
    /// Whether an open value may hide an error.
    pub may_fail: bool,
    pub markers: Vec<Marker>,
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub diagnostic: Diagnostic,
    /// Whether a limit was reached, rather than an error met.
    pub is_limit: bool,
}

/// Of one rule, for one instance.
pub struct Judgement {
    /// Whether it is false, fails or meets an error, however the open values are decided.
    pub is_violated: bool,
    /// Whether it may read more of the world than it has, once the open values are decided.
    pub is_blind: bool,
    pub steps: usize,
    pub markers: Vec<Marker>,
}

/// All that are written in a model.
fn codes(model: &Model) -> impl Iterator<Item = &Code> {
    let trees = || model.tree.iter();
    let holders = trees().flat_map(|tree| {
        tree.models.iter().map(|at| &at.properties).chain(tree.elements.iter().map(|at| &at.properties))
    });
    let in_properties = holders.flatten().flat_map(|property| {
        let in_values =
            property.values.iter().flat_map(|at| at.restrictions.iter().chain(at.is_calculated.then_some(&at.content)));
        property.restrictions.iter().chain(in_values)
    });
    let in_rules = model.rules.iter().filter_map(script_of).flat_map(|script| &script.alternatives);
    trees().flat_map(|tree| &tree.models).flat_map(|at| &at.library).chain(in_properties).chain(in_rules)
}

pub(crate) fn script_of(rule: &Rule) -> Option<&Script> {
    if let Statement::Script(script) = &rule.statement { Some(script) } else { None }
}

impl Index {
    fn of(model: &Model) -> Self {
        let mut index = Self::default();
        let Some(tree) = &model.tree else { return index };
        let models = tree
            .models
            .iter()
            .enumerate()
            .map(|(at, own)| (Holder::Model(at), Object::Model(at), &own.id, &own.properties));
        let elements = (0..).map(ElementId).zip(&tree.elements);
        elements.clone().for_each(|(id, element)| index.names.entry(element.name.clone()).or_default().push(id));
        let elements =
            elements.map(|(id, own)| (Holder::Element(id), Object::Element(Node::Tree(id)), &own.id, &own.properties));
        for (holder, object, id, properties) in models.chain(elements) {
            index.ids.extend(
                properties.iter().enumerate().map(|(at, own)| (own.id.clone(), Attribute::Property(holder, at).into())),
            );
            index.ids.insert(id.clone(), object);
        }
        index
    }
}

impl Scripts {
    /// Fails with what does not parse.
    pub fn new(model: &Model) -> Result<Self, Vec<Diagnostic>> {
        let (mut programs, mut errors) = (FxHashMap::default(), Vec::new());
        for code in codes(model) {
            match parse(&code.text) {
                Ok(program) => _ = programs.insert(code.text.clone(), program),
                Err(problem) => errors.push(located(problem, &model.sources, code).error(&model.sources)),
            }
        }
        errors.truncate(coomkit_syntax::limits::DIAGNOSTICS);
        if errors.is_empty() {
            Ok(Self { programs, names: Names::new(model), index: Index::of(model) })
        } else {
            Err(errors)
        }
    }

    pub(crate) fn program(&self, code: &Code) -> &Program {
        &self.programs[&code.text]
    }

    /// Of two definitions of one function, that of the later file comes first.
    pub(crate) fn libraries<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Frame<'a>> {
        let codes = model.tree.iter().flat_map(|tree| tree.models.iter().rev()).flat_map(|at| &at.library);
        codes.map(|code| Frame { code, program: self.program(code) })
    }

    /// In the script itself, else in the code libraries.
    pub(crate) fn definition<'a>(
        &'a self,
        model: &'a Model,
        frame: Frame<'a>,
        name: &str,
        arity: usize,
    ) -> Option<(Frame<'a>, &'a Definition)> {
        std::iter::once(frame)
            .chain(self.libraries(model))
            .find_map(|frame| Some((frame, frame.program.definition(name, arity)?)))
    }

    /// Evaluates an expression as a constraint of the first model's root, or of the product, would be.
    pub fn evaluate(
        &self,
        model: &Model,
        text: &str,
        world: &dyn World,
        is_partial: bool,
    ) -> Result<Evaluation, Refusal> {
        let mut sources = model.sources.clone();
        let file = sources.add(Source::new("expression".into(), text.into()));
        let code = Code { text: text.into(), span: Span { file, start: 0, end: text.len() as u32 } };
        let program = parse(text).map_err(|problem| Refusal {
            diagnostic: located(problem, &sources, &code).error(&sources),
            is_limit: false,
        })?;
        let owner =
            model.tree.as_ref().map_or(ScriptOwner::Instance, |tree| ScriptOwner::Constraint(tree.models[0].root));
        let standpoint = standpoint(model, &owner, (Place::default(), StructureId::PRODUCT));
        let mode = if is_partial { Mode::Partial } else { Mode::Full };
        let mut evaluator =
            Evaluator::new((self, model), (world, mode), standpoint, Frame { code: &code, program: &program });
        let value = evaluator.value(&program.body).map_err(|stop| refusal(stop, &sources, &code))?;
        let may_fail = evaluator.may_fail && (is_partial || value.is_open());
        let value = if may_fail { Value::Open(value.kind()) } else { value };
        let plain = match &value {
            Value::Boolean(truth) => Some(coomkit_model::Value::Boolean(*truth)),
            Value::Text(text) | Value::Version(text) => Some(coomkit_model::Value::Text(text.clone())),
            other => {
                other.plain().and_then(|digits| coomkit_model::Number::parse(&digits)).map(coomkit_model::Value::Number)
            }
        };
        let (text, type_name) = (written(&evaluator, &value), value.type_name());
        Ok(Evaluation { text, type_name, value: plain, is_open: value.is_open(), may_fail, markers: evaluator.markers })
    }

    /// Evaluates a rule that is a script, for an instance at which its conditions hold.
    pub fn judge(
        &self,
        model: &Model,
        (rule, instance): (&Rule, &Address),
        world: &dyn World,
    ) -> Result<Judgement, Refusal> {
        let mut judgement = Judgement { is_violated: false, is_blind: false, steps: 0, markers: Vec::new() };
        let Some(script) = script_of(rule) else { return Ok(judgement) };
        let standpoint =
            standpoint(model, &script.owner, (Place { is_relative: false, address: instance.clone() }, rule.context));
        // Whether the alternatives so far are all sure to be false, unless they meet an error.
        let (mut is_reached, mut one_holds) = (true, false);
        for code in &script.alternatives {
            let frame = Frame { code, program: self.program(code) };
            let mut evaluator = Evaluator::new((self, model), (world, Mode::Full), standpoint.clone(), frame);
            let truth = match evaluator.truth(&frame.program.body) {
                Err(Stop::Error(_)) => None,
                outcome => Some(outcome.map_err(|stop| refusal(stop, &model.sources, code))?),
            };
            judgement.steps += evaluator.steps;
            judgement.is_blind |= evaluator.is_blind;
            if is_reached {
                judgement.is_violated |= truth.is_none() || evaluator.markers.iter().any(|at| at.level == Level::Error);
                judgement.markers.append(&mut evaluator.markers);
            }
            is_reached &= truth == Some(Some(false));
            one_holds = truth == Some(Some(true));
            if one_holds {
                break;
            }
        }
        judgement.is_violated |= if script.is_negated { one_holds } else { is_reached };
        Ok(judgement)
    }
}

fn refusal(stop: Stop, sources: &Sources, code: &Code) -> Refusal {
    let is_limit = matches!(stop, Stop::Limit(_));
    let (Stop::Error(mistake) | Stop::Limit(mistake)) = stop else { unreachable!("only a probe asks") };
    Refusal { diagnostic: mistake.diagnostic(Severity::Error, sources, code), is_limit }
}

pub(crate) fn standpoint(model: &Model, owner: &ScriptOwner, instance: (Place, StructureId)) -> Standpoint {
    let element = |id: &ElementId| Object::Element(Node::Tree(*id));
    let (this, context) = match owner {
        ScriptOwner::Instance => (Object::Element(Node::Slot(instance.0.clone().into())), Object::Model(0)),
        ScriptOwner::Constraint(id) => {
            (element(id), Object::Model(model.tree.as_ref().map_or(0, |tree| tree[*id].model)))
        }
        ScriptOwner::Restriction(id) => (element(id), element(id)),
        ScriptOwner::Relation(id, kind, targets) => (Object::Relation(*id, kind.clone(), targets.clone()), element(id)),
    };
    Standpoint { this, context, instance }
}

fn written(evaluator: &Evaluator<'_>, value: &Value) -> String {
    match value {
        Value::Boolean(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        Value::Text(text) | Value::Version(text) => {
            let escaped = text.chars().map(|character| match "\n\t\x08\r\x0c'\\".find(character) {
                Some(at) => format!("\\{}", &"ntbrf'\\"[at..=at]),
                None if character.is_control() => format!("\\u{:04x}", u32::from(character)),
                None => character.into(),
            });
            format!("'{}'", escaped.collect::<String>())
        }
        Value::Collection(collection) => {
            format!(
                "{{{}}}",
                collection.items.iter().map(|item| written(evaluator, item)).collect::<Vec<_>>().join(", ")
            )
        }
        Value::Object(object) => {
            evaluator.name_of(object).map_or_else(|_| object.kind().name().into(), |name| name.to_string())
        }
        other => other.plain().unwrap_or_else(|| "open".into()),
    }
}

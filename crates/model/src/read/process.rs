//! Temporal relations, resources and their uses, and the horizon.

use coomkit_syntax::ast::{self, Declaration, Expression, ExpressionKind};
use coomkit_syntax::{Relation as Written, excerpt, nearest};

use super::behavior::Rules;
use super::reader::Reader;
use super::report::{Result, problem};
use super::test_block::evaluate;
use crate::process::LATEST_TIME;
use crate::{
    Comparison, Condition, Formula, Model, Number, NumberRole, Path, Relation, Sign, Span, Statement, StructureId,
    TimeExtent, Type, Use, not,
};

const EXTENTS: [(&str, TimeExtent); 6] = [
    ("FromStartToEnd", TimeExtent::FromStartToEnd),
    ("AfterStart", TimeExtent::AfterStart),
    ("AfterEnd", TimeExtent::AfterEnd),
    ("BeforeStart", TimeExtent::BeforeStart),
    ("BeforeEnd", TimeExtent::BeforeEnd),
    ("Always", TimeExtent::Always),
];

/// Makes a stated horizon the greatest value of each time.
pub(super) fn bound_times(model: &mut Model, horizon: Option<Number>) {
    for feature in &mut model.features {
        if let Type::Number(number) = &mut feature.kind
            && number.role == NumberRole::Time
        {
            number.max.clone_from(&horizon);
        }
    }
}

impl Reader<'_, '_> {
    fn activities(&mut self, written: &Expression) -> Result<Path> {
        self.report.admit_extension(written.span)?;
        let path = self.path(written).map_err(|unknown| unknown.fatal(self.model))?;
        let structure = path.kind(self.model).map_or(Some(self.structure_at(&path.start)), Type::structure);
        if structure.and_then(|structure| self.model.times(structure)).is_none() {
            let message = format!("{} is no activity", self.report.show(written.span));
            let hint = if structure.is_some() { "declare its type with `activity`" } else { "name a part that is one" };
            return Err(problem(written.span, message, hint));
        }
        Ok(path)
    }

    #[inline(never)]
    pub(super) fn runs(&mut self, runs: bool, activity: &Expression) -> Result<Condition> {
        let exists = Condition::Holds(self.activities(activity)?);
        Ok(if runs { exists } else { not(exists) })
    }

    #[inline(never)]
    pub(super) fn temporal(&mut self, written: Written, [first, second]: [&Expression; 2]) -> Result<Condition> {
        let mut pair = Box::new([self.activities(first)?, self.activities(second)?]);
        let runs = |at: usize| Condition::Holds(pair[at].clone());
        let (relation, is_inverse) = match written {
            Written::NotCoExistentWith => return Ok(not(Condition::And(vec![runs(0), runs(1)]))),
            Written::SucceededBy => {
                let triggers = Condition::Or(vec![not(runs(0)), runs(1)]);
                return Ok(Condition::And(vec![triggers, Condition::Temporal(Relation::Precedes, pair)]));
            }
            Written::Before | Written::After => (Relation::Before, written == Written::After),
            Written::Meets | Written::MetBy => (Relation::Meets, written == Written::MetBy),
            Written::Overlaps | Written::OverlappedBy => (Relation::Overlaps, written == Written::OverlappedBy),
            Written::During | Written::Includes => (Relation::During, written == Written::Includes),
            Written::Starts | Written::StartedBy => (Relation::Starts, written == Written::StartedBy),
            Written::Finishes | Written::FinishedBy => (Relation::Finishes, written == Written::FinishedBy),
            Written::Equals => (Relation::Equals, false),
        };
        pair.swap(0, is_inverse.into());
        Ok(Condition::Temporal(relation, pair))
    }

    pub(super) fn resource_use(&mut self, written: &ast::Use, span: Span) -> Result<Statement> {
        self.report.admit_extension(span)?;
        if self.model.times(self.context).is_none() {
            let message =
                format!("{} is no activity, so it uses no resources", excerpt(&self.model[self.context].name));
            return Err(problem(span, message, "write this in the behavior of an activity"));
        }
        let amount = self.numeric(&written.amount).map_err(|unknown| unknown.fatal(self.model))?;
        self.single(&amount, written.amount.span)?;
        let (at, hint) = (written.resource.span, "declare one as in `resource 0-10 workers = 10`");
        let resource = self.path(&written.resource).map_err(|unknown| {
            let mut unknown = unknown.fatal(self.model);
            unknown.flaw.mistake.message.insert_str(0, "this resource is unknown: ");
            unknown.flaw.mistake.hints.push(format!("{hint}, and reach it by `parent.workers` or `root.workers`"));
            unknown
        })?;
        if resource.kind(self.model).map(Type::role) != Some(NumberRole::Resource) {
            return Err(problem(at, format!("{} is no resource", self.report.show(at)), hint));
        }
        let extent = written.extent.map_or(Ok(TimeExtent::FromStartToEnd), |name| self.extent(name))?;
        let sign = if written.produces { Sign::Plus } else { Sign::Minus };
        Ok(Statement::Use(Box::new(Use { sign, amount, resource, extent })))
    }

    fn extent(&self, span: Span) -> Result<TimeExtent> {
        let (name, names) = (self.report.name(span), EXTENTS.map(|(name, _)| name));
        EXTENTS.iter().find(|(known, _)| *known == name).map(|&(_, extent)| extent).ok_or_else(|| {
            let hint = match nearest(&name, names) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("the extents are {}", names.join(", ")),
            };
            problem(span, format!("there is no extent {}", self.report.show(span)), hint)
        })
    }

    pub(super) fn state_horizon(&mut self, written: &Expression, span: Span, rules: &Rules) -> Result<()> {
        self.report.admit_extension(span)?;
        if !rules.conditions.is_empty() || self.bound_slots > 0 {
            return Err(problem(span, "a horizon cannot depend on a condition", "write `require end <= …` here"));
        } else if !self.model.has_process() {
            return Err(problem(span, "a horizon bounds the times of activities, and there are none", "remove it"));
        }
        let time = evaluate(&self.term(written, None).map_err(|unknown| unknown.fatal(self.model))?.formula);
        let hint = format!("write a whole number from 0 to {LATEST_TIME}");
        let time = match time {
            Some(time) if time.is_negative() => {
                return Err(problem(written.span, "a horizon cannot be negative", hint));
            }
            Some(time) if time.is_integer() && time <= LATEST_TIME.into() => time,
            _ => return Err(problem(written.span, format!("{} is no horizon", self.report.show(written.span)), hint)),
        };
        self.horizon = self.horizon.take().into_iter().chain([time]).min();
        Ok(())
    }

    /// Refuses a statement that demands a negative time outright.
    pub(super) fn check_times(&self, statement: &Statement, span: Span) -> Result<()> {
        let is_time = |path: &Path| path.kind(self.model).is_some_and(|kind| kind.role() == NumberRole::Time);
        let is_negative = |formula: &Formula| evaluate(formula).is_some_and(|number| number.is_negative());
        let asks = |condition: &Condition| {
            use Comparison::*;
            match condition {
                Condition::Compare(Equal | Less | LessOrEqual, Formula::Path(time), value)
                | Condition::Compare(Equal | Greater | GreaterOrEqual, value, Formula::Path(time)) => {
                    is_time(time) && is_negative(value)
                }
                _ => false,
            }
        };
        let is_asked = match statement {
            Statement::Require(Condition::And(conditions)) => conditions.iter().any(asks),
            Statement::Require(condition) => asks(condition),
            Statement::Imply { target, value } | Statement::Default { target, value, .. } => {
                is_time(target) && is_negative(value)
            }
            _ => false,
        };
        let hint = "`start`, `end` and `duration` are whole numbers from 0 up";
        if is_asked { Err(problem(span, "an amount of time cannot be negative", hint)) } else { Ok(()) }
    }

    /// The rules that declarations of resources stand for. They come after all uses.
    pub(super) fn resources(&mut self, declarations: &[Declaration], rules: &mut Rules) {
        for declaration in declarations {
            let (owner, features) = match declaration {
                Declaration::Product { features, .. } => (Ok(StructureId::PRODUCT), features),
                Declaration::Structure { name, features, .. } => (self.subject(*name), features),
                _ => continue,
            };
            self.context = owner.unwrap_or(StructureId::PRODUCT);
            for feature in features {
                if let Some(resource) = &feature.resource
                    && let Err(problem) = self.resource(feature, resource, rules)
                {
                    self.report.error(self.model, problem);
                }
            }
        }
    }

    fn resource(&mut self, feature: &ast::Feature, resource: &ast::Resource, rules: &mut Rules) -> Result<()> {
        self.report.admit_extension(feature.span)?;
        let name = Expression { kind: ExpressionKind::Name, span: feature.field.name };
        let path = self.path(&name)?;
        let Some(Type::Number(range)) = path.kind(self.model) else { return Ok(()) };
        if let Some(initial) = &resource.initial_level {
            let statement = self.imply(&name, initial)?;
            if matches!(&statement, Statement::Imply { value, .. } if evaluate(value).is_some_and(|at| !range.spans(&at)))
            {
                let message = format!("the initial level is outside the range of {}", self.report.show(name.span));
                return Err(problem(initial.span, message, "the range bounds the level at all times"));
            }
            self.add(statement, feature.span, rules)?;
        } else if !range.is_ranged() {
            let message = format!("{} needs an initial level", self.report.show(name.span));
            return Err(problem(feature.span, message, "add `= 0`, or give it a range to choose the level from"));
        }
        self.add(Statement::Level(path), feature.span, rules)
    }
}

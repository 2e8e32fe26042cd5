//! Rules as facts, one behavior each.

use coomkit_model::{
    Condition, Dialect, Directive, Formula, Goal, Number, Path, Rule, Sign, Statement, Type, Value, divergence,
};

use super::{Result, Writer, index, pair};
use crate::Term;

impl Writer<'_> {
    pub(super) fn behaviors(&mut self) {
        for (at, rule) in self.model.rules.iter().enumerate() {
            self.context = rule.context;
            let id = if self.is_legacy { pair(self.structure(rule.context), index(at)) } else { index(at) };
            let outcome = self.preamble(&id, rule).and_then(|()| self.statement(id, &rule.statement)).and_then(|()| {
                match divergence(self.model, rule).filter(|_| self.model.dialect == Dialect::Standard) {
                    Some(reason) => Err(format!("this standard rule, which the suite reads differently: {reason}")),
                    None => Ok(()),
                }
            });
            self.settle(outcome, rule.span);
            self.out.push('\n');
        }
    }

    fn preamble(&mut self, id: &Term, rule: &Rule) -> Result<()> {
        if !rule.bindings.is_empty() {
            return Err("`forall`".into());
        }
        self.fact("behavior", std::slice::from_ref(id))?;
        let explanation = rule.explanation.as_deref().map(Term::string);
        if !self.is_legacy {
            self.fact("context", &[id.clone(), self.structure(rule.context)])?;
            explanation.into_iter().try_for_each(|text| self.fact("explanation", &[id.clone(), text]))?;
            return rule.conditions.iter().enumerate().try_for_each(|(at, condition)| {
                let condition = self.condition(condition)?.term();
                self.fact("condition", &[id.clone(), index(at), condition])
            });
        }
        if let Some(text) = explanation {
            self.out += &format!("% explanation {}\n", text.to_string().replace(char::is_control, " "));
        }
        if rule.conditions.is_empty() {
            return Ok(());
        }
        let all = Condition::And(rule.conditions.iter().map(|condition| (**condition).clone()).collect());
        let all = self.condition(&all)?.term();
        self.fact("condition", &[id.clone(), all])
    }

    fn statement(&mut self, id: Term, statement: &Statement) -> Result<()> {
        let keyword = match statement {
            Statement::Require(condition) => {
                let condition = self.condition(condition)?.term();
                return self.fact("require", &[id, condition]);
            }
            Statement::Table(table) => return self.table(&id, table),
            Statement::Imply { target, value } => return self.assignment("imply", id, target, value),
            Statement::Default { .. } if self.is_legacy => "default",
            Statement::Default { target, value, priority: None } => {
                return self.assignment("default", id, target, value);
            }
            Statement::Default { .. } => return Err("the priority of a `default`".into()),
            Statement::Optimize { goal, value, priority } => {
                let keyword = if *goal == Goal::Minimize { "minimize" } else { "maximize" };
                if !self.is_legacy {
                    let value = self.formula(value, None)?.term();
                    return self.fact(keyword, &[id, Term::Number(i64::from(*priority).into()), value]);
                }
                keyword
            }
            Statement::Use(usage) if usage.sign == Sign::Plus => "produce",
            Statement::Use(_) => "consume",
            Statement::Item(_) => "item",
            Statement::Script(_) => "require pvscl",
            Statement::Level(_) => "resource",
            Statement::Exists { .. } => "exists",
            Statement::Prefer { .. } => "prefer",
            Statement::Present { directive: Directive::Hide, .. } => "hide",
            Statement::Present { directive: Directive::ReadOnly, .. } => "readonly",
            Statement::Present { directive: Directive::ReadWrite, .. } => "readwrite",
            Statement::Message { .. } => "message",
        };
        Err(format!("`{keyword}`"))
    }

    fn assignment(&mut self, keyword: &str, id: Term, target: &Path, value: &Formula) -> Result<()> {
        let slots = Formula::Path(target.clone());
        let target = self.path(target)?;
        // coomsuite's solver drops an `imply` of a bare number or path.
        let is_dropped = keyword == "imply" && matches!(self.kind_of(&slots), Some(Type::Number(_)));
        let written = match value {
            Formula::Constant(_) if is_dropped => {
                let zero = Formula::Constant(Value::Number(Number::ZERO));
                self.formula(&Formula::Sum(vec![(Sign::Plus, value.clone()), (Sign::Plus, zero)]), None)?
            }
            Formula::Path(path) if is_dropped => self.path(path).and_then(|path| self.bracket(path))?,
            _ => self.formula(value, Some(&slots))?,
        };
        self.fact(keyword, &[id, target.term(), written.term()])
    }
}

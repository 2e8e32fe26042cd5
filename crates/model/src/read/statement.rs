//! The statements that become one rule each.

use coomkit_syntax::ast::{self, Expression, Literal, StatementKind};
use coomkit_syntax::excerpt;

use super::behavior::Rules;
use super::condition::Agreement;
use super::formula::Term;
use super::reader::Reader;
use super::report::{Result, problem};
use crate::mistake::{Among, Flaw};
use crate::{
    Code, Comparison, Directive, Formula, Goal, Item, Level, Number, Path, Script, ScriptOwner, Span, Statement, Type,
    Value,
};

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn statement(&mut self, written: &ast::Statement, rules: &mut Rules) -> Result<()> {
        let statement = match &written.kind {
            StatementKind::Require(condition) => Statement::Require(self.condition(condition)?),
            StatementKind::Combinations { columns, rows, file: None } => Statement::Table(self.table(columns, rows)?),
            StatementKind::Combinations { columns, rows, file: Some(file) } => match rows.first() {
                Some(row) => {
                    return Err(problem(
                        row.span,
                        "the rows of this table are in its file",
                        "move this one there, or into a table of its own",
                    ));
                }
                None => Statement::Table(self.table_from(columns, **file)?),
            },
            StatementKind::Item(item) => Statement::Item(Box::new(self.item(item)?)),
            StatementKind::Imply { target, value } => self.imply(target, value)?,
            StatementKind::Default { priority, target, value } => {
                let (priority, target) = (self.report.priority(*priority)?, self.target(target)?);
                self.default(&target, value, priority)?
            }
            StatementKind::Prefer { penalty, condition } => {
                let penalty = penalty.map_or(Ok(1), |penalty| self.report.count(penalty))?;
                Statement::Prefer { condition: self.condition(condition)?, penalty }
            }
            StatementKind::Optimize { maximizes, priority, value } => self.optimize(*maximizes, *priority, value)?,
            StatementKind::Present { directive, priority, path, options } => {
                self.present(*directive, *priority, path, options)?
            }
            StatementKind::Message { level, text } => {
                let level = level.map_or(Ok(Level::Info), |level| self.level(level))?;
                Statement::Message { level, text: self.report.name(*text).into() }
            }
            &StatementKind::Script(span) => {
                self.report.admit_extension(span)?;
                let alternatives = vec![Code { text: self.report.name(span).into(), span }];
                Statement::Script(Box::new(Script {
                    alternatives,
                    is_negated: false,
                    owner: ScriptOwner::Instance,
                    is_compiled: false,
                }))
            }
            StatementKind::Use(usage) => self.resource_use(usage, written.span)?,
            StatementKind::Horizon(time) => return self.state_horizon(time, written.span, rules),
            // These shape a block, which reads them itself.
            StatementKind::Define(_)
            | StatementKind::Explanation(_)
            | StatementKind::Condition(_)
            | StatementKind::Else
            | StatementKind::Forall { .. }
            | StatementKind::Block(_)
            | StatementKind::Derivation(_)
            | StatementKind::Exists { .. } => return Ok(()),
        };
        self.add(statement, written.span, rules)
    }

    /// Slots that can be given a value, as a path and as a term.
    pub(super) fn target(&mut self, written: &Expression) -> Result<(Path, Term)> {
        let (path, feature) = self.slots(written)?;
        let (term, feature) = (self.term_of(path.clone(), written.span), &self.model[feature]);
        if matches!(feature.kind, Type::Reference(_)) && feature.cardinality.is_collection() {
            let message =
                format!("{} is a set of references, which holds no one value", self.report.show(written.span));
            return Err(problem(written.span, message, "write `require … contains …`"));
        }
        if matches!(feature.kind, Type::Part(_)) {
            let message = format!("{} is a part, which holds no value", self.report.show(written.span));
            return Err(problem(written.span, message, "name one of its features, or write `require count(…) = 1`"));
        }
        Ok((path, term))
    }

    pub(super) fn imply(&mut self, target: &Expression, value: &Expression) -> Result<Statement> {
        let (target, slots) = self.target(target)?;
        let value = self.term(value, Some(slots.kind))?;
        // A choice cannot store a name. But one that `imply` need not create only has to agree with it.
        let is_mandatory = target.feature().is_some_and(|feature| self.model[feature].cardinality.min > 0);
        let is_by_name = self.agreement(Comparison::Equal, &slots, &value)? == Agreement::ByName;
        if is_by_name && is_mandatory && !slots.kind.is_text() {
            self.single(&value.formula, value.span)?;
            return self.compare(Comparison::Equal, slots, value).map(Statement::Require);
        }
        Ok(Statement::Imply { target, value: self.fitted(&slots, value)? })
    }

    pub(super) fn default(
        &mut self,
        (target, slots): &(Path, Term),
        value: &Expression,
        priority: Option<i32>,
    ) -> Result<Statement> {
        let value = self.term(value, Some(slots.kind))?;
        Ok(Statement::Default { target: target.clone(), value: self.fitted(slots, value)?, priority })
    }

    fn item(&mut self, written: &ast::Item) -> Result<Item> {
        let number = self.joined(std::slice::from_ref(&written.number))?;
        let mut amount = |written: &Expression| {
            let amount = self.numeric(written)?;
            self.single(&amount, written.span).map(|()| amount)
        };
        let quantity =
            written.quantity.as_ref().map_or(Ok(Formula::Constant(Value::Number(Number::ONE))), &mut amount)?;
        Ok(Item { number, quantity, price: written.price.as_ref().map(amount).transpose()? })
    }

    fn optimize(&mut self, maximizes: bool, priority: Option<Literal>, written: &Expression) -> Result<Statement> {
        let value = self.numeric(written)?;
        self.single(&value, written.span)?;
        let goal = if maximizes { Goal::Maximize } else { Goal::Minimize };
        Ok(Statement::Optimize { goal, value, priority: self.report.priority(priority)?.unwrap_or(0) })
    }

    fn present(
        &mut self,
        directive: ast::Directive,
        priority: Option<Literal>,
        path: &Expression,
        options: &[Span],
    ) -> Result<Statement> {
        let directive = match directive {
            ast::Directive::Hide => Directive::Hide,
            ast::Directive::ReadOnly => Directive::ReadOnly,
            ast::Directive::ReadWrite => Directive::ReadWrite,
        };
        let (path, feature) = self.slots(path)?;
        let feature = &self.model[feature];
        let option = |&span: &Span| match feature.kind {
            _ if directive == Directive::ReadOnly => {
                Err(problem(span, "`readonly` applies to a whole feature", "`hide` can take single options away"))
            }
            Type::Choice(owner) => {
                let name = self.report.name(span);
                let unknown = || Flaw::unknown(self.model, &name, &[Among::Options(owner)]).at(span);
                self.names.option(owner, &name).ok_or_else(unknown)
            }
            _ => Err(problem(span, format!("{} has no options", excerpt(&feature.name)), "only a choice has any")),
        };
        let options = options.iter().map(option).collect::<Result<_>>()?;
        Ok(Statement::Present { directive, path, options, priority: self.report.priority(priority)?.unwrap_or(0) })
    }

    fn level(&self, span: Span) -> Result<Level> {
        Ok(match &*self.report.name(span) {
            "debug" => Level::Debug,
            "info" => Level::Info,
            "warn" => Level::Warn,
            "error" => Level::Error,
            "explain" => Level::Explain,
            _ => {
                let message = format!("{} is not a level of messages", self.report.show(span));
                return Err(problem(span, message, "the levels are debug, info, warn, error and explain"));
            }
        })
    }
}

//! Blocks of statements, flattened into rules that each carry their conditions and explanation.

use std::rc::Rc;

use coomkit_syntax::ast::{self, Declaration, Expression, StatementKind};
use coomkit_syntax::limits;

use super::reader::{Reader, too_deep};
use super::report::{PlacedFlaw, Result, problem};
use crate::mistake::{Among, Flaw};
use crate::{Condition, HAS_EXTENSIONS, Path, Rule, Severity, Span, Statement, StructureId, Type, not};

const SKIPPED: &str = "the statement is skipped";

/// The rules of a behavior or an `exists`, and what the next one inherits.
#[derive(Default)]
pub(super) struct Rules {
    list: Vec<Rule>,
    /// `None` for one that could not be read. What stands under it is checked, and then dropped.
    pub(super) conditions: Vec<(Option<Rc<Condition>>, Span)>,
    explanation: Option<Rc<str>>,
    /// The paths of the enclosing `forall` blocks.
    bindings: Vec<Path>,
    is_in_exists: bool,
}

/// The conditions of the last statement, for an `else` after it.
#[derive(Default)]
struct Branch {
    /// That those of the earlier branches are false.
    earlier: Vec<(Option<Rc<Condition>>, Span)>,
    own: Vec<(Option<Rc<Condition>>, Span)>,
}

impl<'a> Reader<'a, '_> {
    pub(super) fn behaviors(&mut self, declarations: &'a [Declaration]) -> Vec<Rule> {
        let mut rules = Rules::default();
        for declaration in declarations {
            let Declaration::Behavior { name, block } = declaration else { continue };
            match name.map_or(Ok(StructureId::PRODUCT), |name| self.subject(name)) {
                Ok(context) => {
                    self.context = context;
                    self.block(block, &mut rules);
                }
                Err(problem) => self.report.reject(self.model, problem, "this behavior is skipped"),
            }
        }
        self.resources(declarations, &mut rules);
        rules.list
    }

    pub(super) fn subject(&self, span: Span) -> Result<StructureId> {
        let name = self.report.name(span);
        let mut flaw = match self.types.get(&*name) {
            Some(&Type::Part(structure)) => return Ok(structure),
            None if name == "product" => return Ok(StructureId::PRODUCT),
            _ => Flaw::unknown(self.model, &name, &[Among::Structures]),
        };
        if self.types.contains_key(&*name) {
            flaw.mistake.message = format!("{} is an enumeration, which has no behavior", self.report.show(span));
            flaw.mistake.hints.push("write the rules in the behavior of the structure that has the choice".into());
        }
        Err(flaw.at(span))
    }

    /// Whether reading on could still change the outcome.
    pub(super) fn goes_on(&self) -> bool {
        !self.report.is_full(Severity::Error)
            && (self.budget > 0 || !self.report.has_errors())
            && !crate::interruption::is_due()
    }

    fn block(&mut self, statements: &'a [ast::Statement], rules: &mut Rules) {
        let outer = self.enter(statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Define(define) => Some(define),
            _ => None,
        }));
        let (conditions, explanation) = (rules.conditions.len(), rules.explanation.clone());
        let (mut unbound, mut is_explained, mut branch, mut own) = (None, false, Branch::default(), conditions);
        for statement in statements {
            match &statement.kind {
                _ if !self.goes_on() => return self.leave(outer),
                StatementKind::Define(_) => {}
                StatementKind::Condition(condition) => {
                    self.precondition(condition, statement.span, rules);
                    unbound = Some(statement);
                }
                StatementKind::Else => {
                    if branch.own.is_empty() || rules.conditions.len() > conditions {
                        let hint = "write `condition …`, its statement or block, and then `else`";
                        self.report
                            .error(self.model, problem(statement.span, "this `else` follows no condition", hint));
                    }
                    let Branch { earlier, own: last } = std::mem::take(&mut branch);
                    let all =
                        last.iter().map(|(condition, _)| condition.as_deref().cloned()).collect::<Option<Vec<_>>>();
                    let all = all.map(|mut all| if all.len() == 1 { all.remove(0) } else { Condition::And(all) });
                    rules.conditions.extend(earlier.into_iter().chain([(all.map(not).map(Rc::new), statement.span)]));
                    (unbound, own) = (Some(statement), rules.conditions.len());
                }
                StatementKind::Explanation(text) => {
                    if let Some(earlier) = unbound.filter(|_| is_explained) {
                        self.report.error(self.model, dangling(earlier));
                    }
                    rules.explanation = Some(self.report.name(*text).into());
                    (unbound, is_explained) = (Some(statement), true);
                }
                _ => {
                    self.bound_statement(statement, rules);
                    branch.own.clear();
                    branch.own.extend(rules.conditions.drain(own..));
                    branch.earlier = rules.conditions.split_off(conditions);
                    rules.explanation.clone_from(&explanation);
                    (unbound, is_explained, own) = (None, false, conditions);
                }
            }
        }
        if let Some(statement) = unbound {
            self.report.error(self.model, dangling(statement));
        }
        rules.conditions.truncate(conditions);
        rules.explanation = explanation;
        self.leave(outer);
    }

    #[inline(never)]
    fn precondition(&mut self, written: &Expression, span: Span, rules: &mut Rules) {
        let condition = self.condition(written).map(Rc::new);
        let consequence = "what stands under this condition is skipped";
        rules
            .conditions
            .push((condition.map_err(|problem| self.report.reject(self.model, problem, consequence)).ok(), span));
    }

    fn bound_statement(&mut self, written: &'a ast::Statement, rules: &mut Rules) {
        let outcome = match &written.kind {
            StatementKind::Block(statements) => {
                self.depth += 1;
                self.block(statements, rules);
                self.depth -= 1;
                Ok(())
            }
            StatementKind::Exists { bindings, block } => self.exists(bindings, block, written.span, rules),
            StatementKind::Forall { bindings, block } => self.forall(bindings, block, written.span, rules),
            StatementKind::Derivation(table) => self.derivation(table, written.span, rules),
            _ => self.statement(written, rules),
        };
        if let Err(problem) = outcome {
            self.skip(problem);
        }
    }

    pub(super) fn skip(&mut self, problem: PlacedFlaw) {
        self.report.reject(self.model, problem, SKIPPED);
    }

    /// Each binding is an `exists` of its own, round the later ones.
    fn exists(
        &mut self,
        bindings: &[(Span, Expression)],
        block: &'a [ast::Statement],
        span: Span,
        rules: &mut Rules,
    ) -> Result<()> {
        let Some(((name, collection), later)) = bindings.split_first() else {
            self.block(block, rules);
            return Ok(());
        };
        if self.depth >= limits::NESTING {
            return Err(too_deep(span));
        }
        let (path, feature) = self.slots(collection)?;
        let mut inner = Rules { explanation: rules.explanation.clone(), is_in_exists: true, ..Rules::default() };
        self.with_bound(*name, (&path, feature), |reader| reader.exists(later, block, span, &mut inner))?;
        self.add(Statement::Exists { path, rules: inner.list }, span, rules)
    }

    /// Each rule inside gets the paths as its bindings.
    fn forall(
        &mut self,
        bindings: &[(Span, Expression)],
        block: &'a [ast::Statement],
        span: Span,
        rules: &mut Rules,
    ) -> Result<()> {
        let Some(((name, collection), later)) = bindings.split_first() else {
            self.block(block, rules);
            return Ok(());
        };
        if self.depth >= limits::NESTING {
            return Err(too_deep(span));
        } else if rules.is_in_exists {
            let hint = "require that a count is 0, as in `count(m for m in modules if m.kind = Sink) = 0`";
            return Err(problem(span, "`forall` cannot stand inside `exists`", hint));
        }
        let (path, feature) = self.collection(collection)?;
        rules.bindings.push(path.clone());
        let outcome = self.with_bound(*name, (&path, feature), |reader| reader.forall(later, block, span, rules));
        rules.bindings.pop();
        outcome
    }

    #[inline(never)]
    pub(super) fn add(&mut self, statement: Statement, span: Span, rules: &mut Rules) -> Result<()> {
        let is_test = matches!(statement, Statement::Require(_) | Statement::Table(_) | Statement::Exists { .. });
        if !rules.bindings.is_empty() && matches!(statement, Statement::Script(_) | Statement::Use(_)) {
            return Err(problem(
                span,
                "this statement cannot stand inside `forall`",
                "write it in the behavior of the part",
            ));
        } else if rules.is_in_exists && !is_test {
            let hint = "only `require`, `combinations` and `exists` can, with their conditions";
            return Err(problem(span, "this statement cannot stand inside `exists`", hint));
        }
        if HAS_EXTENSIONS {
            self.check_times(&statement, span)?;
        }
        // An inherited condition is shared, and costs a fraction of a term.
        self.spend(rules.conditions.len() / 4, span)?;
        if let Some(conditions) = rules.conditions.iter().map(|(condition, _)| condition.clone()).collect() {
            let condition_spans = rules.conditions.iter().map(|&(_, span)| span).collect();
            let explanation = rules.explanation.clone();
            let bindings = rules.bindings.clone();
            rules.list.push(Rule {
                context: self.context,
                bindings,
                conditions,
                statement,
                explanation,
                span,
                condition_spans,
            });
        }
        Ok(())
    }
}

fn dangling(statement: &ast::Statement) -> PlacedFlaw {
    let what = match statement.kind {
        StatementKind::Condition(_) => "condition",
        StatementKind::Else => "`else`",
        _ => "explanation",
    };
    problem(statement.span, format!("no statement follows this {what}"), "it binds to the next statement or block")
}

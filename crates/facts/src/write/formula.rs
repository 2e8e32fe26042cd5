//! Formulas and conditions as strings, with the facts that say what each string consists of.
//!
//! The string and the facts always agree, so readers of either find the same formula. A chain of an associative
//! operator is split in halves, since each fact repeats the strings of its operands.

use coomkit_model::{
    Aggregate, Cardinality, Comparison, Condition, FeatureId, Formula, Function, Graph, Index, Number, Path, Sign,
    Type, Value,
};

use super::operator::{aggregate_name, function_name, mirrored, symbol};
use super::{Result, Writer};
use crate::Term;

/// A longer sum is regrouped by sign, so that it can be halved.
const MAX_MIXED_TERMS: usize = 16;

/// How tightly the outermost operator binds. A leading sign is loose, so that no two signs meet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Not,
    Comparison,
    Signed,
    Sum,
    Product,
    Power,
    Atom,
}

pub(super) struct Written {
    pub(super) text: String,
    pub(super) level: Level,
}

impl Written {
    pub(super) fn term(&self) -> Term {
        Term::string(&self.text)
    }
}

impl Writer<'_> {
    pub(super) fn condition(&mut self, condition: &Condition) -> Result<Written> {
        let number = |truth: bool| Formula::Constant(Value::Number(i64::from(truth).into()));
        match condition {
            Condition::Constant(truth) => self.compare(Comparison::Equal, &number(true), &number(*truth)),
            Condition::Compare(comparison, left, right) => self.compare(*comparison, left, right),
            // coomsuite's solver knows no path alone.
            Condition::Holds(path) if self.is_one_boolean(path) => {
                self.compare(Comparison::Equal, &Formula::Path(path.clone()), &Formula::Constant(Value::Boolean(true)))
            }
            Condition::Holds(path) => self.path(path),
            Condition::AllDifferent(_) => Err("`alldifferent`".into()),
            Condition::Graph(Graph::Acyclic, _) => Err("`acyclic`".into()),
            Condition::Graph(Graph::Tree, _) => Err("`tree`".into()),
            Condition::Temporal(..) => Err("a relation between activities".into()),
            Condition::Contains(path, element) => {
                let (left, right) = (self.path(path)?, self.side(element, Some(&Formula::Path(path.clone())))?);
                self.binary(&left, "contains", &right, Level::Comparison)
            }
            Condition::Not(inner) => {
                let inner = self.condition(inner)?;
                self.prefix("!", inner, Level::Not)
            }
            Condition::And(operands) | Condition::Or(operands) => {
                let is_and = matches!(condition, Condition::And(_));
                let (operator, level) = if is_and { ("&&", Level::And) } else { ("||", Level::Or) };
                match &operands[..] {
                    [] => self.condition(&Condition::Constant(is_and)),
                    [only] => self.condition(only),
                    _ => {
                        let operands = operands.iter().map(|operand| {
                            let operand = self.condition(operand)?;
                            self.above(level, operand)
                        });
                        let operands = operands.collect::<Result<_>>()?;
                        self.halves(operands, operator, level)
                    }
                }
            }
        }
    }

    fn is_one_boolean(&self, path: &Path) -> bool {
        let is_one = |feature: FeatureId| self.model[feature].cardinality == Cardinality::ONE;
        path.kind(self.model) == Some(&Type::Boolean)
            && path.steps.iter().all(|step| step.index == Index::All && is_one(step.feature))
    }

    fn compare(&mut self, comparison: Comparison, left: &Formula, right: &Formula) -> Result<Written> {
        match (left, right) {
            // Only the other side tells what a name means, and two names have none.
            (Formula::Constant(a), Formula::Constant(b)) if !matches!(a, Value::Number(_)) => {
                self.condition(&Condition::Constant(comparison.accepts(a.cmp(b))))
            }
            _ if !self.is_typed(left) && self.is_typed(right) => self.compare(mirrored(comparison), right, left),
            _ => {
                let (first, second) = (self.side(left, None)?, self.side(right, Some(left))?);
                self.binary(&first, symbol(comparison), &second, Level::Comparison)
            }
        }
    }

    fn is_typed(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Constant(value) => matches!(value, Value::Number(_)),
            _ => self.kind_of(formula).is_some(),
        }
    }

    /// What is compared. Facts give every attribute the grid of whole numbers, so a finer one is restated.
    pub(super) fn side(&mut self, formula: &Formula, other: Option<&Formula>) -> Result<Written> {
        if matches!(formula, Formula::Path(path) if path.kind(self.model).is_none_or(|kind| kind.structure().is_some()))
        {
            return Err("a comparison of parts".into());
        }
        let is_finer = matches!(formula, Formula::Path(Path { attribute: Some(_), .. }))
            && matches!(self.kind_of(formula), Some(Type::Number(number)) if number.digits != Some(0));
        let one = Formula::Constant(Value::Number(Number::ONE));
        match formula.digits(self.model) {
            _ if !is_finer => self.formula(formula, other),
            Some(digits) => self.formula(&Formula::Call(Function::Round(digits), vec![formula.clone()]), None),
            None => self.formula(&Formula::Product(Box::new(formula.clone()), vec![(Function::Multiply, one)]), None),
        }
    }

    /// `other` is what the formula is compared with or stored in.
    pub(super) fn formula(&mut self, formula: &Formula, other: Option<&Formula>) -> Result<Written> {
        match formula {
            Formula::Constant(value) => self.constant(value, other),
            Formula::Path(path) => self.path(path),
            Formula::Name(_, option) => self.formula(option, None),
            Formula::If(_) => Err("`if`".into()),
            Formula::Comprehension(_) => Err("an aggregate with `for`".into()),
            Formula::Grid(..) => Err("`grid`".into()),
            Formula::Text(_) => Err("`text`".into()),
            Formula::Aggregate(Aggregate::Length, _) => Err("`length`".into()),
            Formula::Sum(terms) => self.sum(terms),
            Formula::Product(first, factors) => {
                let mut product = self.operand(Level::Sum, first)?;
                for (function, factor) in factors {
                    let (operator, factor) =
                        (if *function == Function::Divide { "/" } else { "*" }, self.operand(Level::Product, factor)?);
                    product = self.binary(&product, operator, &factor, Level::Product)?;
                }
                Ok(product)
            }
            Formula::Call(Function::Power, operands) if operands.len() == 2 => {
                let (base, exponent) =
                    (self.operand(Level::Power, &operands[0])?, self.operand(Level::Power, &operands[1])?);
                self.binary(&base, "^", &exponent, Level::Power)
            }
            Formula::Call(function, operands) => {
                let mut arguments =
                    operands.iter().map(|operand| self.formula(operand, None)).collect::<Result<Vec<_>>>()?;
                if let Function::Round(digits @ 1..) = *function {
                    arguments.push(self.constant(&Value::Number(i64::from(digits).into()), None)?);
                }
                self.call(function_name(*function), &arguments, false)
            }
            Formula::Aggregate(aggregate, operands) => {
                let guide = if self.kind_of(formula).is_some() { Some(formula) } else { other };
                let arguments =
                    operands.iter().map(|operand| match (operand, guide.and_then(|guide| self.kind_of(guide))) {
                        (&Formula::Constant(Value::Option(option)), Some(Type::Choice(owner))) => {
                            self.qualified(owner, option)
                        }
                        _ => self.formula(operand, guide),
                    });
                let arguments = arguments.collect::<Result<Vec<_>>>()?;
                self.call(
                    aggregate_name(*aggregate).ok_or(if *aggregate == Aggregate::Avg {
                        "`avg`"
                    } else {
                        "a count or a sum over selected features"
                    })?,
                    &arguments,
                    true,
                )
            }
        }
    }

    fn sum(&mut self, terms: &[(Sign, Formula)]) -> Result<Written> {
        let mut written = Vec::with_capacity(terms.len());
        for (sign, term) in terms {
            written.push((*sign, self.operand(Level::Sum, term)?));
        }
        if written.len() > MAX_MIXED_TERMS {
            let (added, taken): (Vec<_>, Vec<_>) = written.drain(..).partition(|(sign, _)| *sign == Sign::Plus);
            for (sign, group) in
                [(Sign::Plus, added), (Sign::Minus, taken)].into_iter().filter(|(_, group)| !group.is_empty())
            {
                let group = self.halves(group.into_iter().map(|(_, term)| term).collect(), "+", Level::Sum)?;
                written.push((sign, if sign == Sign::Minus { self.above(Level::Sum, group)? } else { group }));
            }
        }
        let mut sum = None;
        for (sign, term) in written {
            sum = Some(match (sum, sign) {
                (None, Sign::Plus) => term,
                (None, Sign::Minus) => self.prefix("-", term, Level::Signed)?,
                (Some(sum), _) => self.binary(&sum, if sign == Sign::Plus { "+" } else { "-" }, &term, Level::Sum)?,
            });
        }
        sum.ok_or_else(|| "a sum of nothing".into())
    }

    fn halves(&mut self, mut operands: Vec<Written>, operator: &str, level: Level) -> Result<Written> {
        if operands.len() < 2 {
            return operands.pop().ok_or_else(|| "a chain of nothing".into());
        }
        let later = operands.split_off(operands.len().div_ceil(2));
        let (left, right) = (self.halves(operands, operator, level)?, self.halves(later, operator, level)?);
        self.binary(&left, operator, &right, level)
    }

    fn operand(&mut self, level: Level, formula: &Formula) -> Result<Written> {
        let written = self.formula(formula, None)?;
        self.above(level, written)
    }

    /// In brackets, unless it binds tighter than the level.
    fn above(&mut self, level: Level, written: Written) -> Result<Written> {
        if written.level > level { Ok(written) } else { self.bracket(written) }
    }

    pub(super) fn bracket(&mut self, inner: Written) -> Result<Written> {
        let written = Written { text: format!("({})", inner.text), level: Level::Atom };
        self.state("unary", self.is_legacy, vec![written.term(), Term::string("()"), inner.term()])?;
        Ok(written)
    }

    fn prefix(&mut self, operator: &str, operand: Written, level: Level) -> Result<Written> {
        let operand = self.above(Level::Power, operand)?;
        let written = Written { text: format!("{operator}{}", operand.text), level };
        self.state("unary", self.is_legacy, vec![written.term(), Term::string(operator), operand.term()])?;
        Ok(written)
    }

    fn binary(&mut self, left: &Written, operator: &str, right: &Written, level: Level) -> Result<Written> {
        let gap = if operator == "contains" { " " } else { "" };
        let written = Written { text: format!("{}{gap}{operator}{gap}{}", left.text, right.text), level };
        self.state("binary", self.is_legacy, vec![written.term(), left.term(), Term::string(operator), right.term()])?;
        Ok(written)
    }

    fn call(&mut self, name: &str, arguments: &[Written], is_aggregate: bool) -> Result<Written> {
        let texts: Vec<_> = arguments.iter().map(|argument| &*argument.text).collect();
        let written = Written { text: format!("{name}({})", texts.join(",")), level: Level::Atom };
        for argument in arguments {
            let terms = vec![written.term(), Term::string(name), argument.term()];
            self.state(if is_aggregate { "function" } else { "unary" }, is_aggregate || self.is_legacy, terms)?;
        }
        Ok(written)
    }

    pub(super) fn state(&mut self, name: &str, has_context: bool, mut arguments: Vec<Term>) -> Result<()> {
        if has_context {
            arguments.insert(0, self.structure(self.context));
        }
        let line = self.line(name, &arguments)?;
        if !self.stated.contains(&line) {
            self.out.push_str(&line);
            self.stated.insert(line);
        }
        Ok(())
    }
}

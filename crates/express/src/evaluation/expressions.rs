//! Expressions. Each form has a function of its own, which keeps the frames of a deep recursion small.

use super::{Failure, Machine, Result, fail};
use crate::language::ast::{Expression, Mention, Operator, Qualifier, Type};
use crate::language::{Name, TypeId};
use crate::limits;
use crate::value::{Kind, Logical, UNBOUNDED, Value};

impl<'a> Machine<'a> {
    pub(crate) fn evaluate(&mut self, expression: &'a Expression) -> Result<Value> {
        self.deeper(|machine| match expression {
            Expression::Literal(value) => Ok(value.clone()),
            Expression::This => machine.scope().this.clone().map_or_else(|| fail("there is no SELF here"), Ok),
            Expression::Name(name) => machine.named(*name),
            Expression::Call(callee, arguments) => machine.apply(*callee, arguments),
            Expression::Unary(Operator::Not, operand) => Ok((!machine.truth(operand)?).into()),
            Expression::Unary(sign, operand) => machine.signed(*sign, operand),
            Expression::Chain(first, rest) => machine.chain(first, rest),
            Expression::Junction(decisive, operands) => machine.junction(*decisive, operands),
            Expression::Qualified(base, qualifiers) => machine.qualified(base, qualifiers),
            Expression::Initialiser(members) => machine.initialiser(members),
            Expression::Interval(operands, operators) => machine.interval(operands, *operators),
            Expression::OfOneName(name, inner) => machine.of_one_name(*name, inner),
            Expression::Query(variable, parts) => machine.query(*variable, &parts[0], &parts[1]),
        })
    }

    pub(crate) fn evaluate_all(&mut self, expressions: &'a [Expression]) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            values.push(self.evaluate(expression)?);
        }
        Ok(values)
    }

    pub(crate) fn truth(&mut self, expression: &'a Expression) -> Result<Logical> {
        let value = self.evaluate(expression)?;
        self.logical(&value)
    }

    pub(crate) fn evaluate_integer(&mut self, expression: &'a Expression) -> Result<Option<i64>> {
        let value = self.evaluate(expression)?;
        self.integer(&value)
    }

    #[inline(never)]
    fn apply(&mut self, callee: Mention, arguments: &'a [Expression]) -> Result<Value> {
        match (callee.name.built_in(), arguments) {
            (Some(built_in), _) if built_in.arity() != arguments.len() => {
                self.wrong_count(callee.name, built_in.arity(), arguments.len())
            }
            (Some(built_in), [first, rest @ ..]) => {
                let first = self.evaluate(first)?;
                let second = rest.first().map_or(Ok(Value::Absent), |second| self.evaluate(second))?;
                self.built_in(built_in, callee.at, &first, &second)
            }
            (None, [first, second]) => {
                let arguments = [self.evaluate(first)?, self.evaluate(second)?];
                self.call_function(callee.name, &arguments)
            }
            _ => {
                let arguments = self.evaluate_all(arguments)?;
                self.call_function(callee.name, &arguments)
            }
        }
    }

    #[inline(never)]
    fn signed(&mut self, sign: Operator, operand: &'a Expression) -> Result<Value> {
        let operand = self.evaluate(operand)?;
        self.arithmetic(sign, &Value::Integer(0), &operand)
    }

    #[inline(never)]
    fn chain(&mut self, first: &'a Expression, rest: &'a [(Operator, Expression)]) -> Result<Value> {
        let mut left = self.operand(first, rest.first().is_some_and(|(operator, _)| *operator == Operator::Join))?;
        for (operator, right) in rest {
            let right = self.operand(right, *operator == Operator::Join)?;
            left = self.binary(*operator, &left, &right)?;
        }
        Ok(left)
    }

    /// Beside `||`, a group reference is that part of an entity alone. Elsewhere it is the whole entity.
    fn operand(&mut self, expression: &'a Expression, is_joined: bool) -> Result<Value> {
        let value = self.evaluate(expression)?;
        if is_joined
            && let Expression::Qualified(_, qualifiers) = expression
            && let Some(Qualifier::Group(entity)) = qualifiers.last()
        {
            return self.part(&value, *entity);
        }
        Ok(value)
    }

    /// An operand that decides the whole does so whatever the others are, even if they have no value.
    #[inline(never)]
    fn junction(&mut self, decisive: Logical, operands: &'a [Expression]) -> Result<Value> {
        let mut outcome = Ok(!decisive);
        for operand in operands {
            match self.truth(operand) {
                Ok(truth) if truth == decisive => return Ok(decisive.into()),
                Ok(Logical::Unknown) => outcome = outcome.and(Ok(Logical::Unknown)),
                Ok(_) => {}
                Err(failure) => outcome = outcome.and(Err(failure)),
            }
        }
        outcome.map(Value::from)
    }

    pub(super) fn is_item(&self, defined: TypeId, item: Name) -> bool {
        let schema = self.schema;
        let enumeration = schema.renamings(defined).last().unwrap_or(defined);
        matches!(schema.types[enumeration].underlying, Type::Enumeration(_))
            && schema.options[enumeration].contains(&item)
    }

    #[inline(never)]
    fn qualified(&mut self, base: &'a Expression, qualifiers: &'a [Qualifier]) -> Result<Value> {
        let schema = self.schema;
        if let (Expression::Name(name), [Qualifier::Attribute(item)]) = (base, qualifiers)
            && let Some(defined) = schema.defined(*name).filter(|&defined| self.is_item(defined, *item))
        {
            return Ok(Value::Item(*item).typed(defined));
        }
        let mut value = self.evaluate(base)?;
        // What the declarations say of the value. It settles which of two attributes of one name is meant.
        let mut declared = self.declared_type(base);
        let mut group = if matches!(base, Expression::This) { self.scope().entity } else { None };
        for qualifier in qualifiers {
            self.spend(1)?;
            let (known, entity) = (declared.take().map(|declared| schema.underlying(declared)), group.take());
            value = match qualifier {
                Qualifier::Group(name) => {
                    let Some(entity) = schema.entity(*name) else { return self.misnamed(*name, "is not an entity") };
                    group = Some(entity);
                    if self.shape(&value).is_some_and(|shape| shape.is(entity)) { value } else { Value::Absent }
                }
                Qualifier::Attribute(name) => {
                    let entity = if let Some(Type::Named(named)) = known { schema.entity(named.name) } else { entity };
                    let attribute = match self.shape(&value) {
                        _ if !schema.is_attribute(*name) => {
                            return self.misnamed(*name, "is not an attribute of any entity");
                        }
                        Some(shape) => self.resolve(shape, *name, entity)?,
                        None => None,
                    };
                    declared = attribute.map(|attribute| &schema.attribute(attribute).declared);
                    attribute.map_or(Ok(Value::Absent), |attribute| self.attribute(&value, attribute))?
                }
                Qualifier::Index(first, last) => {
                    if let Some(Type::Aggregate(aggregate)) = known {
                        declared = Some(&aggregate.member);
                    }
                    self.index(&value, first, last.as_ref())?
                }
            };
        }
        Ok(value)
    }

    #[inline(never)]
    fn index(&mut self, whole: &Value, first: &'a Expression, last: Option<&'a Expression>) -> Result<Value> {
        let from = self.evaluate_integer(first)?;
        let to = last.map_or(Ok(from), |last| self.evaluate_integer(last))?;
        let (Some(from), Some(to)) = (from, to) else { return Ok(Value::Absent) };
        let mut slice = |text: &str| -> Result<Option<String>> {
            self.spend(text.len() / 8)?;
            let fits = 1 <= from && from <= to && to <= text.chars().count() as i64;
            Ok(fits.then(|| text.chars().take(to as usize).skip(from as usize - 1).collect()))
        };
        Ok(match whole.plain() {
            Value::Absent => Value::Absent,
            Value::Text(text) => slice(text)?.map_or(Value::Absent, Value::text),
            Value::Binary(bits) => slice(bits)?.map_or(Value::Absent, |bits| Value::Binary(bits.into())),
            Value::Aggregate(all) if from == to => {
                all.position(from).map_or(Value::Absent, |at| all.members[at].clone())
            }
            Value::Aggregate(_) => return fail("an aggregate takes one index, not a range"),
            _ => return self.expected("an aggregate, a string or a binary", whole),
        })
    }

    #[inline(never)]
    fn initialiser(&mut self, written: &'a [(Expression, Option<Expression>)]) -> Result<Value> {
        let mut members = Vec::with_capacity(written.len());
        for (member, count) in written {
            let member = self.evaluate(member)?;
            let count = count.as_ref().map_or(Ok(Some(1)), |count| self.evaluate_integer(count))?;
            match count {
                None => return Ok(Value::Absent),
                Some(..0) => return fail("a member is repeated fewer than zero times"),
                Some(count) if count > (limits::VALUE_SIZE - members.len()) as i64 => return Err(Failure::too_large()),
                Some(count) => members.extend(std::iter::repeat_n(member, count as usize)),
            }
        }
        self.made(Value::aggregate(Kind::Any, UNBOUNDED, members))
    }

    #[inline(never)]
    fn interval(&mut self, operands: &'a [Expression; 3], [first, second]: [Operator; 2]) -> Result<Value> {
        let values = self.evaluate_all(operands)?;
        if values.iter().any(Value::is_absent) {
            return Ok(Logical::Unknown.into());
        }
        Ok(self.ordered(first, &values[0], &values[1])?.min(self.ordered(second, &values[1], &values[2])?).into())
    }

    /// An array keeps its size, with `?` for the members that are not selected.
    #[inline(never)]
    fn query(&mut self, variable: Name, source: &'a Expression, condition: &'a Expression) -> Result<Value> {
        let source = self.evaluate(source)?;
        let Some(all) = self.aggregate(&source)? else { return Ok(Value::Absent) };
        self.binding(variable, |machine, position| {
            let mut members = Vec::new();
            for member in &all.members {
                machine.variables[position].value = member.clone();
                machine.spend(1)?;
                if !member.is_absent() && machine.truth(condition)? == Logical::True {
                    members.push(member.clone());
                } else if all.kind == Kind::Array {
                    members.push(Value::Absent);
                }
            }
            let bounds = if all.kind == Kind::Array { all.bounds } else { (0, all.bounds.1) };
            Ok(Value::aggregate(all.kind, bounds, members))
        })
    }
}

//! Constraints to typed conditions. A number attribute counts as 0 where its feature is not selected.

use coomkit_model::{
    Aggregate, Comparison, Condition, ElementId, FeatureId, Formula, Function, Number, Property, Sign, Sources, Span,
    Type, Value, not,
};
use coomkit_syntax::{excerpt, limits};

use super::Scope;
use super::attribute::number;
use super::cursor::{Name, dotted};
use super::expression::{Expression, Form};
use super::lexer::{Kind, Token};
use super::wording::sentence;
use crate::draft::Draft;
use crate::logic::{constant, equivalent, implies, path, selected};
use crate::problem::{Problem, Result, did_you_mean, in_time, problem};
use crate::value::{field_type, field_value};

/// The terms by which aggregates, imports and `<=>`, which has each side twice, may outgrow the text.
const EXPANSION: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Whole,
    Fraction,
    Text,
}

type Term = (Formula, Sort);

struct Typist<'a> {
    sources: &'a Sources,
    scopes: &'a [Scope<'a>],
    draft: &'a Draft,
    model: usize,
    /// The terms that may still be made.
    budget: usize,
}

pub(super) fn add_all(
    sources: &Sources,
    scopes: &[Scope<'_>],
    constraints: &[(usize, &Expression)],
    draft: &mut Draft,
) {
    let mut budget = EXPANSION + sources.iter().map(|(_, source)| source.text.len()).sum::<usize>();
    for &(model, constraint) in constraints {
        let mut typist = Typist { sources, scopes, draft, model, budget };
        let outcome = in_time(constraint.span).and_then(|()| typist.condition(constraint));
        budget = typist.budget;
        match outcome {
            Ok(condition) => draft.require(condition, constraint.span, sentence(constraint, sources)),
            Err(error) => draft.errors.push(error),
        }
        if !draft.errors.is_empty() && (budget == 0 || draft.errors.len() == limits::DIAGNOSTICS) {
            break;
        }
    }
}

impl<'a> Typist<'a> {
    fn spend(&mut self, terms: usize, span: Span) -> Result<()> {
        self.budget = self.budget.saturating_sub(terms);
        if self.budget > 0 {
            return Ok(());
        }
        let message = format!("the constraints grow by over {EXPANSION} terms when they are written out");
        Err(problem(span, message, "use fewer aggregates, and fewer `<=>` within each other"))
    }

    fn misfit(&self, span: Span, wanted: &str, hint: &str) -> Problem {
        problem(span, format!("{} is not {wanted}", excerpt(self.sources.text(span))), hint)
    }

    fn condition(&mut self, expression: &Expression) -> Result<Condition> {
        let (span, before) = (expression.span, self.budget);
        self.spend(1, span)?;
        let misfit = |this: &Self| this.misfit(span, "a condition", "compare it with a value");
        let operands = match &expression.form {
            Form::Reference(names) => {
                return match self.resolve(names, span)? {
                    (element, None) => Ok(self.draft.is_selected(element)),
                    (element, Some(flag)) if *flag.kind == *"ps:boolean" => {
                        let is_set = *flag.values[0].content.text == *"true";
                        Ok(if is_set { self.draft.is_selected(element) } else { Condition::Constant(false) })
                    }
                    _ => Err(misfit(self)),
                };
            }
            Form::Prefixed(Kind::Not, operand) => return self.condition(operand).map(not),
            Form::Chain(operands) => operands,
            _ => return Err(misfit(self)),
        };
        match (operands[0].0, &operands[..]) {
            (operator @ (Kind::And | Kind::Or), _) => {
                let conditions = operands.iter().map(|(_, operand)| self.condition(operand)).collect::<Result<_>>()?;
                Ok(if operator == Kind::And { Condition::And(conditions) } else { Condition::Or(conditions) })
            }
            (operator @ (Kind::Implies | Kind::Equivalent), _) => {
                let mut left = self.condition(&operands[0].1)?;
                for (_, operand) in &operands[1..] {
                    let right = self.condition(operand)?;
                    left = if operator == Kind::Implies {
                        implies(left, right)
                    } else {
                        self.spend(before - self.budget, span)?;
                        equivalent(left, right)
                    };
                }
                Ok(left)
            }
            (Kind::Compare(comparison), [(_, left), (_, right)]) => self.comparison(comparison, left, right),
            (Kind::Compare(_), _) => Err(problem(span, "comparisons cannot be chained", "join them with `&`")),
            _ => Err(misfit(self)),
        }
    }

    fn comparison(&mut self, comparison: Comparison, left: &Expression, right: &Expression) -> Result<Condition> {
        let (span, (left, one), (right, other)) = (left.span.to(right.span), self.term(left)?, self.term(right)?);
        if (one == Sort::Text) != (other == Sort::Text) {
            return Err(problem(span, "this compares a text with a number", "compare two texts, or two numbers"));
        }
        if one == Sort::Text && !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            return Err(problem(span, "texts have no order", "compare them with `==` or `!=`"));
        }
        // The typed model would round the other side to the grid of a bare path.
        let exact = |formula, sort| match formula {
            Formula::Path(_) if one != other && sort == Sort::Whole => Formula::Sum(vec![(Sign::Plus, formula)]),
            _ => formula,
        };
        Ok(Condition::Compare(comparison, exact(left, one), exact(right, other)))
    }

    fn number(&mut self, expression: &Expression) -> Result<Term> {
        match self.term(expression)? {
            (_, Sort::Text) => Err(self.misfit(expression.span, "a number", "a text can only be compared")),
            term => Ok(term),
        }
    }

    fn term(&mut self, expression: &Expression) -> Result<Term> {
        let (span, written) = (expression.span, self.sources.text(expression.span));
        self.spend(1, span)?;
        match &expression.form {
            Form::Number(digits) => number(self.sources.text(*digits), span).map(literal),
            Form::Text(text) => {
                Ok((Formula::Constant(Value::Text(Name::of(*text, self.sources).text.into())), Sort::Text))
            }
            Form::Reference(names) => {
                let (element, property) = self.resolve(names, span)?;
                let own = self.draft.tree[element].properties.iter().find(|property| property.field.is_some());
                let hint = "name one of its attributes, or declare it as `Integer`, `Real` or `String`";
                let property = property.or(own).ok_or_else(|| self.misfit(span, "a number or a text", hint))?;
                self.attribute(element, property, span)
            }
            Form::Call(name, arguments) => self.call(*name, arguments, span),
            Form::Prefixed(Kind::Minus, operand) => Ok(match self.number(operand)? {
                (Formula::Constant(Value::Number(number)), _) => literal(-&number),
                (formula, sort) => (Formula::Sum(vec![(Sign::Minus, formula)]), sort),
            }),
            Form::Chain(operands) if matches!(operands[0].0, Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash) => {
                self.arithmetic(operands)
            }
            _ => Err(problem(
                span,
                format!("{} is not a number or a text", excerpt(written)),
                "compare conditions by `<=>`",
            )),
        }
    }

    fn arithmetic(&mut self, operands: &[(Kind, Expression)]) -> Result<Term> {
        let (first, mut sort) = self.number(&operands[0].1)?;
        let (mut terms, mut factors) = (Vec::new(), Vec::new());
        for (operator, operand) in &operands[1..] {
            let (formula, next) = self.number(operand)?;
            if next == Sort::Fraction || *operator == Kind::Slash {
                sort = Sort::Fraction;
            }
            match operator {
                Kind::Plus => terms.push((Sign::Plus, formula)),
                Kind::Minus => terms.push((Sign::Minus, formula)),
                Kind::Star => factors.push((Function::Multiply, formula)),
                _ => factors.push((Function::Divide, formula)),
            }
        }
        if terms.is_empty() {
            return Ok((Formula::Product(first.into(), factors), sort));
        }
        terms.insert(0, (Sign::Plus, first));
        Ok((Formula::Sum(terms), sort))
    }

    fn attribute(&self, element: ElementId, property: &Property, span: Span) -> Result<Term> {
        if let Some(field) = property.field {
            let sort = match self.draft.kind(field) {
                Type::Number(number) if number.digits.is_some() => Sort::Whole,
                Type::Number(_) => Sort::Fraction,
                _ => Sort::Text,
            };
            return Ok((Formula::Path(path(field)), sort));
        }
        if !matches!(&*property.kind, "ps:integer" | "ps:float" | "ps:string") {
            let message = format!("{} is not a number or a text", excerpt(&property.id));
            return Err(problem(span, message, "a Boolean attribute is a condition, and a vector cannot be used"));
        }
        Ok(match field_value(&field_type(&property.kind), &property.values[0].content)? {
            Value::Number(number) => {
                let (value, sort) = literal(number);
                (if_selected(self.draft.tree[element].selection, value), sort)
            }
            text => (Formula::Constant(text), Sort::Text),
        })
    }

    fn call(&mut self, name: Span, arguments: &[Expression], span: Span) -> Result<Term> {
        let function = self.sources.text(name);
        match (function, arguments) {
            ("sum" | "avg", [key]) => self.aggregate(function, self.draft.tree.models[self.model].root, key),
            ("sum" | "avg", [top, key]) => {
                let found =
                    if let Form::Reference(names) = &top.form { Some(self.resolve(names, top.span)?) } else { None };
                let Some((element, None)) = found else {
                    return Err(self.misfit(top.span, "a feature", "write `sum(Feature, attribute)`"));
                };
                self.aggregate(function, element, key)
            }
            ("floor" | "ceil", [operand]) => {
                let rounding = if function == "floor" { Function::Floor } else { Function::Ceil };
                Ok((Formula::Call(rounding, vec![self.number(operand)?.0]), Sort::Whole))
            }
            ("len", [operand]) => match self.term(operand)? {
                (Formula::Constant(Value::Text(text)), _) => Ok(literal((text.chars().count() as i64).into())),
                (field, Sort::Text) => Ok((Formula::Aggregate(Aggregate::Length, vec![field]), Sort::Whole)),
                _ => Err(self.misfit(operand.span, "a text", "`len` counts the characters of a text")),
            },
            ("sum" | "avg" | "floor" | "ceil" | "len", _) => {
                let hint = "give it one; `sum` and `avg` may have a feature before it";
                Err(problem(span, format!("`{function}` does not take {} arguments", arguments.len()), hint))
            }
            _ => {
                let hint = "UVL has `sum`, `avg`, `len`, `floor` and `ceil`";
                Err(problem(name, format!("there is no function {}", excerpt(function)), hint))
            }
        }
    }

    /// Over the selected features that have the attribute, from `top` down.
    fn aggregate(&mut self, function: &str, top: ElementId, key: &Expression) -> Result<Term> {
        let Form::Reference(names) = &key.form else {
            return Err(self.misfit(key.span, "the name of an attribute", "write `sum(price)`"));
        };
        let (name, tree) = (dotted(&self.names(names)), &self.draft.tree);
        let below = tree.elements[top.index() + 1..].iter().take_while(|element| element.parent >= Some(top)).count();
        let (mut terms, mut owners, mut sort) = (Vec::new(), Vec::new(), Sort::Whole);
        for id in (top.index()..=top.index() + below).map(ElementId::new) {
            let Some(property) = tree[id].properties.iter().find(|property| *property.name == name) else { continue };
            let (formula, next) = self.attribute(id, property, key.span)?;
            match next {
                Sort::Text => {
                    return Err(problem(key.span, format!("{} is a text", excerpt(&property.id)), "make it a number"));
                }
                Sort::Fraction => sort = next,
                Sort::Whole => {}
            }
            let formula = if property.field.is_some() { if_selected(tree[id].selection, formula) } else { formula };
            terms.push((Sign::Plus, formula));
            owners.push(tree[id].selection);
        }
        self.spend(terms.len() + below / 64, key.span)?;
        if terms.is_empty() {
            let known = tree.elements.iter().flat_map(|element| &element.properties).map(|property| &*property.name);
            let message =
                format!("no feature from {} down has the attribute {}", excerpt(&tree[top].name), excerpt(&name));
            return Err(problem(key.span, message, did_you_mean(&name, known, "give it to one, as in `A {price 5}`")));
        }
        Ok(match function {
            "sum" => (Formula::Sum(terms), sort),
            _ => (
                Formula::Product(Formula::Sum(terms).into(), vec![(Function::Divide, selected(&owners))]),
                Sort::Fraction,
            ),
        })
    }

    fn names(&self, tokens: &[Token]) -> Vec<Name<'a>> {
        tokens.iter().map(|&token| Name::of(token, self.sources)).collect()
    }

    /// Aliases of imports, a feature, and perhaps an attribute. An alias comes before a feature of its name.
    fn resolve(&self, tokens: &[Token], span: Span) -> Result<(ElementId, Option<&'a Property>)> {
        let names = self.names(tokens);
        let (mut scope, mut rest) = (&self.scopes[self.model], &names[..]);
        let alias = |scope: &Scope<'_>, rest: &[Name<'_>]| {
            let mut lengths = 1..rest.len().min(limits::NESTING);
            lengths.find_map(|length| Some((length, *scope.imports.get(&*dotted(&rest[..length]))?)))
        };
        while let Some((length, model)) = alias(scope, rest) {
            (scope, rest) = (&self.scopes[model], &rest[length..]);
        }
        let &element = scope.features.get(rest[0].text).ok_or_else(|| {
            let known = self.draft.tree.elements.iter().map(|element| &*element.name);
            let known = known.filter(|name| scope.features.contains_key(name));
            let hint = did_you_mean(rest[0].text, known, "declare it under `features`; a text goes in single quotes");
            problem(rest[0].span, format!("there is no feature {}", excerpt(rest[0].text)), hint)
        })?;
        if rest.len() == 1 {
            return Ok((element, None));
        }
        let (name, properties) = (dotted(&rest[1..]), &self.draft.tree[element].properties);
        let property = properties.iter().find(|property| *property.name == name).ok_or_else(|| {
            let hint = did_you_mean(&name, properties.iter().map(|known| &*known.name), "give it one in braces");
            problem(span, format!("{} has no attribute {}", excerpt(rest[0].text), excerpt(&name)), hint)
        })?;
        Ok((element, Some(property)))
    }
}

fn literal(number: Number) -> Term {
    let sort = if number.is_integer() { Sort::Whole } else { Sort::Fraction };
    (constant(number), sort)
}

fn if_selected(feature: FeatureId, value: Formula) -> Formula {
    Formula::Product(selected(&[feature]).into(), vec![(Function::Multiply, value)])
}

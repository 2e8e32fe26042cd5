//! The grammar of declarations.

use chumsky::prelude::*;
use coomkit_syntax::Span;

use super::ast::{
    Algorithm, Attribute, Choice, Clause, Declaration, DefinedType, Entity, Expression, GlobalRule, Mention, Source,
    Statement, Subtypes, Type, Variable,
};
use super::expressions::{expression, type_of_value};
use super::grammar::{Rule, after, bracketed, ended, flag, many, mention, or_none, separated, word};
use super::statements::statement;
use super::token::Token;
use crate::error::span_over;

/// The nested algorithms, the constants and locals, and the statements.
type Body = ((Vec<Algorithm>, Vec<Variable>), Vec<Statement>);

struct Grammar<'t> {
    places: &'t [Span],
    name: Rule<'t, Mention>,
    expression: Rule<'t, Expression>,
    declared: Rule<'t, Type>,
}

pub(super) fn schema<'t>(places: &'t [Span]) -> Rule<'t, (Mention, Vec<Declaration>)> {
    let expression = expression(places);
    let grammar =
        Grammar { places, name: mention(places), declared: type_of_value(places, expression.clone()), expression };
    let algorithm = recursive(|nested| grammar.algorithm(nested.boxed())).boxed();
    let declaration = choice([
        grammar.entity(),
        grammar.defined_type(),
        grammar.global_rule(algorithm.clone()),
        algorithm.map(Declaration::Algorithm).boxed(),
        grammar.variables("CONSTANT", "END_CONSTANT").map(Declaration::Constants).boxed(),
        grammar.subtype_constraint(),
    ]);
    let version = select! { Token::Text(_) => () }.or_not();
    after("SCHEMA", grammar.name.clone())
        .then_ignore(version)
        .then(after(";", many(ended(declaration.boxed(), ";"))))
        .then_ignore(ended(word("END_SCHEMA"), ";"))
        .boxed()
}

impl<'t> Grammar<'t> {
    fn names(&self) -> Rule<'t, Vec<Mention>> {
        bracketed(separated(self.name.clone(), ","))
    }

    fn clause<T: 't>(&self, body: Rule<'t, T>) -> Rule<'t, Clause<T>> {
        let places = self.places;
        body.map_with(move |body, e| Clause { label: None, body, at: span_over(places, e.span()) }).boxed()
    }

    fn clauses<T: 't>(&self, start: &'static str, body: Rule<'t, T>) -> Rule<'t, Vec<Clause<T>>> {
        let label = ended(self.name.clone(), ":").map(|label| label.name).or_not();
        let labelled = label.then(ended(self.clause(body), ";")).map(|(label, clause)| Clause { label, ..clause });
        or_none(after(start, many(labelled.boxed())))
    }

    fn defined_type(&self) -> Rule<'t, Declaration> {
        let own = self.names().map(|options| Choice { based_on: None, options }).boxed();
        let extension = after("BASED_ON", self.name.clone())
            .then(or_none(after("WITH", self.names())))
            .map(|(base, options)| Choice { based_on: Some(base), options })
            .or(empty().to(Choice { based_on: None, options: Vec::new() }))
            .boxed();
        let enumeration = after("ENUMERATION", after("OF", own.clone()).or(extension.clone()).boxed());
        let select = flag("GENERIC_ENTITY").ignore_then(after("SELECT", own.or(extension).boxed()));
        let constructed =
            flag("EXTENSIBLE").ignore_then(enumeration.map(Type::Enumeration).or(select.map(Type::Select)));
        after("TYPE", self.name.clone())
            .then(after("=", ended(constructed.or(self.declared.clone()).boxed(), ";")))
            .then(ended(self.clauses("WHERE", self.expression.clone()), "END_TYPE"))
            .map(|((name, underlying), clauses)| Declaration::Type(DefinedType { name, underlying, clauses }))
            .boxed()
    }

    fn subtypes(&self) -> Rule<'t, Clause<Subtypes>> {
        let joined = |operand, by, join: fn(Vec<Subtypes>) -> Subtypes| {
            separated(operand, by).map(move |mut all| if all.len() == 1 { all.remove(0) } else { join(all) }).boxed()
        };
        let subtypes = recursive(|inner| {
            let inner = inner.boxed();
            let one_of = after("ONEOF", bracketed(separated(inner.clone(), ","))).map(Subtypes::OneOf);
            let term = self.name.clone().map(Subtypes::Entity).or(one_of).or(bracketed(inner)).boxed();
            joined(joined(term, "AND", Subtypes::And), "ANDOR", Subtypes::AndOr)
        });
        self.clause(subtypes.boxed())
    }

    fn subtype_constraint(&self) -> Rule<'t, Declaration> {
        let is_abstract = ended(after("ABSTRACT", word("SUPERTYPE")), ";").or_not().map(|found| found.is_some());
        let total = self.clause(after("TOTAL_OVER", self.names()).map(Subtypes::TotalOver).boxed());
        after("SUBTYPE_CONSTRAINT", self.name.clone())
            .ignore_then(after("FOR", ended(self.name.clone(), ";")))
            .then(is_abstract)
            .then(ended(many(ended(total.or(self.subtypes()).boxed(), ";")), "END_SUBTYPE_CONSTRAINT"))
            .map(|((entity, is_abstract), subtypes)| Declaration::SubtypeConstraint { entity, is_abstract, subtypes })
            .boxed()
    }

    fn entity(&self) -> Rule<'t, Declaration> {
        let subtypes = word("SUPERTYPE").ignore_then(after("OF", bracketed(self.subtypes())).or_not()).or_not();
        let head = after("ENTITY", self.name.clone())
            .then(flag("ABSTRACT"))
            .then(subtypes.map(|found| Vec::from_iter(found.flatten())))
            .then(ended(or_none(after("SUBTYPE", after("OF", self.names()))), ";"))
            .boxed();
        head.then(self.attributes())
            .then(self.clauses("UNIQUE", separated(self.expression.clone(), ",")))
            .then(ended(self.clauses("WHERE", self.expression.clone()), "END_ENTITY"))
            .map(|((((((name, is_abstract), subtypes), supertypes), attributes), unique), clauses)| {
                Declaration::Entity(Entity { name, is_abstract, subtypes, supertypes, attributes, unique, clauses })
            })
            .boxed()
    }

    fn attributes(&self) -> Rule<'t, Vec<Attribute>> {
        let name = || self.name.clone();
        let redeclared = after("SELF", after("\\", name()))
            .then(after(".", name()))
            .then(after("RENAMED", name()).or_not())
            .map(|((entity, old), new)| (new.unwrap_or(old), Some([entity, old])));
        let names = ended(separated(name().map(|name| (name, None)).or(redeclared).boxed(), ","), ":");
        let section = |rest: Rule<'t, (Type, Source)>| {
            let line = names.clone().then(ended(rest, ";")).map(|(names, (declared, source))| {
                let each = |(name, redeclares)| Attribute {
                    name,
                    redeclares,
                    declared: declared.clone(),
                    source: source.clone(),
                };
                names.into_iter().map(each).collect::<Vec<_>>()
            });
            many(line.boxed()).map(|lines| lines.concat()).boxed()
        };
        let explicit = flag("OPTIONAL")
            .then(self.declared.clone())
            .map(|(optional, declared)| (declared, Source::Explicit { optional }));
        let derived = self.declared.clone().then(after(":=", self.expression.clone()).map(Source::Derived));
        let role =
            ended(name(), ".").or_not().then(name()).map(|(entity, attribute)| Source::Inverse { entity, attribute });
        let inverse = ended(self.declared.clone(), "FOR").then(role);
        section(explicit.boxed())
            .then(or_none(after("DERIVE", section(derived.boxed()))))
            .then(or_none(after("INVERSE", section(inverse.boxed()))))
            .map(|((explicit, derived), inverse)| explicit.into_iter().chain(derived).chain(inverse).collect())
            .boxed()
    }

    /// Some variables of one type.
    fn typed_names(&self) -> Rule<'t, Vec<Variable>> {
        flag("VAR")
            .then(separated(self.name.clone(), ","))
            .then(after(":", self.declared.clone()))
            .then(after(":=", self.expression.clone()).or_not())
            .map(|(((by_reference, names), declared), initial)| {
                let each = |name| Variable { name, declared: declared.clone(), initial: initial.clone(), by_reference };
                names.into_iter().map(each).collect()
            })
            .boxed()
    }

    fn variables(&self, start: &'static str, end: &'static str) -> Rule<'t, Vec<Variable>> {
        after(start, ended(many(ended(self.typed_names(), ";")), end)).map(|lines| lines.concat()).boxed()
    }

    fn body(&self, nested: Rule<'t, Algorithm>) -> Rule<'t, Body> {
        let variables = self.variables("CONSTANT", "END_CONSTANT").or(self.variables("LOCAL", "END_LOCAL")).boxed();
        after(";", many(ended(nested, ";")))
            .then(many(ended(variables, ";")).map(|blocks| blocks.concat()))
            .then(many(statement(self.places, self.expression.clone())))
            .boxed()
    }

    fn algorithm(&self, nested: Rule<'t, Algorithm>) -> Rule<'t, Algorithm> {
        let parameters = or_none(bracketed(separated(self.typed_names(), ";"))).map(|groups| groups.concat());
        let (head, body) = (self.name.clone().then(parameters).boxed(), self.body(nested));
        let rest =
            |result: Rule<'t, Option<Type>>, end| head.clone().then(result).then(ended(body.clone(), end)).boxed();
        let function = after("FUNCTION", rest(after(":", self.declared.clone()).map(Some).boxed(), "END_FUNCTION"));
        let procedure = after("PROCEDURE", rest(empty().to(None).boxed(), "END_PROCEDURE"));
        function
            .or(procedure)
            .map(|(((name, parameters), result), ((nested, locals), body))| Algorithm {
                name,
                parameters,
                result,
                nested,
                locals,
                body,
            })
            .boxed()
    }

    fn global_rule(&self, nested: Rule<'t, Algorithm>) -> Rule<'t, Declaration> {
        after("RULE", self.name.clone())
            .then(after("FOR", self.names()))
            .then(self.body(nested))
            .then(ended(self.clauses("WHERE", self.expression.clone()), "END_RULE"))
            .map(|(((name, entities), ((nested, locals), body)), clauses)| {
                let algorithm = Algorithm { name, parameters: Vec::new(), result: None, nested, locals, body };
                Declaration::Rule(GlobalRule { entities, algorithm, clauses })
            })
            .boxed()
    }
}

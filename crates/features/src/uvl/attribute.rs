//! What stands in braces after a feature: values and constraints.

use coomkit_model::{Code, Number, Property, PropertyValue, Span};

use super::cursor::Cursor;
use super::expression::{Expression, Grammar, parse};
use super::lexer::Kind;
use crate::problem::{Result, problem};

/// Nested attributes repeat the names round them, so a name has a limit in bytes.
const MAX_NAME: usize = 1000;

#[derive(Default)]
pub(super) struct Attributes {
    /// Each with the place of its name. A nested one is named `outer.inner`.
    pub(super) values: Vec<(Property, Span)>,
    pub(super) constraints: Vec<Expression>,
}

impl Attributes {
    /// Starts after the opening brace.
    pub(super) fn read<'t>(&mut self, cursor: &mut Cursor<'_, 't>, grammar: &Grammar<'t>, outer: &str) -> Result<()> {
        cursor.list('{', |cursor| {
            if cursor.eat_word("constraint") {
                return self.constraint(cursor, grammar);
            }
            if cursor.eat_word("constraints") {
                cursor.expect(Kind::Open('['), "`[`")?;
                return cursor.list('[', |cursor| self.constraint(cursor, grammar));
            }
            let key = cursor.name()?;
            let name = format!("{outer}{}", key.text);
            if name.len() > MAX_NAME {
                return Err(problem(key.span, format!("this name has over {MAX_NAME} bytes"), "shorten it"));
            }
            if cursor.eat(Kind::Open('{')).is_some() {
                return self.read(cursor, grammar, &format!("{name}."));
            }
            let (kind, values) = value(cursor)?;
            self.values.push((property(&name, &kind, values), key.span));
            Ok(())
        })
    }

    fn constraint<'t>(&mut self, cursor: &mut Cursor<'_, 't>, grammar: &Grammar<'t>) -> Result<()> {
        self.constraints.push(parse(grammar, cursor.item(), cursor.last, cursor.sources)?);
        Ok(())
    }
}

pub(super) fn property(name: &str, kind: &str, values: Vec<Code>) -> Property {
    let value = |content| PropertyValue { restrictions: Vec::new(), content, is_calculated: false };
    Property {
        name: name.into(),
        id: name.into(),
        kind: kind.into(),
        is_inherited: false,
        restrictions: Vec::new(),
        field: None,
        values: values.into_iter().map(value).collect(),
    }
}

/// With its type in pvSCL. A key alone is true.
fn value(cursor: &mut Cursor<'_, '_>) -> Result<(String, Vec<Code>)> {
    if cursor.rest.first().is_some_and(|token| matches!(token.kind, Kind::Comma | Kind::Close(_))) {
        return Ok(("ps:boolean".into(), vec![Code { text: "true".into(), span: cursor.last }]));
    }
    if cursor.eat(Kind::Open('[')).is_none() {
        return scalar(cursor).map(|(kind, code)| (kind.into(), vec![code]));
    }
    let (mut common, mut items) = (None, Vec::new());
    cursor.list('[', |cursor| {
        if let Some(token) = cursor.rest.first().filter(|token| matches!(token.kind, Kind::Open('[' | '{'))) {
            return Err(problem(
                token.span,
                "a vector of vectors or of attributes is not supported",
                "list plain values",
            ));
        }
        let (kind, code) = scalar(cursor)?;
        common = Some(match (common.unwrap_or(kind), kind) {
            (known, _) if known == kind => kind,
            ("ps:integer" | "ps:float", "ps:integer" | "ps:float") => "ps:float",
            _ => "ps:string",
        });
        items.push(code);
        Ok(())
    })?;
    Ok((format!("{}[]", common.unwrap_or("ps:string")), items))
}

fn scalar(cursor: &mut Cursor<'_, '_>) -> Result<(&'static str, Code)> {
    if let Some(text) = cursor.eat(Kind::Text).or_else(|| cursor.eat(Kind::Quoted)) {
        return Ok(("ps:string", Code { text: text.text.into(), span: text.span }));
    }
    if let Some(truth) = ["true", "false"].into_iter().find(|truth| cursor.eat_word(truth)) {
        return Ok(("ps:boolean", Code { text: truth.into(), span: cursor.last }));
    }
    let sign = cursor.eat(Kind::Minus);
    let digits = cursor.expect(Kind::Number, "a number, a text in quotes, `true` or `false`")?;
    let size = number(digits.text, digits.span)?;
    let text = if sign.is_some() { -&size } else { size }.to_string().into();
    let kind = if digits.text.contains('.') { "ps:float" } else { "ps:integer" };
    Ok((kind, Code { text, span: sign.unwrap_or(digits).span.to(digits.span) }))
}

pub(super) fn number(digits: &str, span: Span) -> Result<Number> {
    Number::parse(digits).ok_or_else(|| problem(span, "this number has too many digits", "shorten it"))
}

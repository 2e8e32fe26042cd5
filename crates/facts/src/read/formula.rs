//! Formulas as COOM text.
//!
//! A formula's string is also its id. Where the string is just the strings of its operands joined, it is the truth, and
//! no brackets are added: coomsuite files `a-b-c` as `a` minus `b-c`. Any other string is opaque, and its facts decide.

use std::borrow::Cow;

use coomkit_model::Number;
use coomkit_syntax::{TokenKind, excerpt, limits};

use super::catalog::{Catalog, Entry, has_context, named};
use super::declaration::literal;
use crate::spelling::{is_inline, sole_token, token};

/// The bytes of formula strings that one model may have looked at. Shared opaque ids can double them at each level.
const BUDGET: usize = 8 * limits::SOURCE_BYTES;

/// What is left to write, the next on top. Chains nest thousands deep, which is too deep for recursion.
enum Piece<'f> {
    Text(Cow<'f, str>),
    Formula(&'f str, Slot),
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Whether it is an operand of anything.
    is_inner: bool,
    /// Whether it is an operand of an opaque formula, and so must stay together.
    is_tight: bool,
    /// The opaque formulas round it.
    depth: usize,
}

pub(super) struct Formulas<'c, 'f> {
    catalog: &'c Catalog<'f>,
    /// The structure of the behavior that is being read.
    pub(super) context: &'f str,
    budget: usize,
}

impl<'c, 'f> Formulas<'c, 'f> {
    pub(super) fn new(catalog: &'c Catalog<'f>) -> Self {
        Self { catalog, context: "", budget: BUDGET }
    }

    pub(super) fn text(&mut self, id: &'f str) -> Result<String, String> {
        let (mut text, mut pieces) = (String::new(), vec![Piece::Formula(id, Slot::default())]);
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(piece) => {
                    self.spend(8 * piece.len())?;
                    text.push_str(&piece);
                }
                Piece::Formula(_, slot) if slot.depth > limits::NESTING => {
                    return Err(format!("{} contains itself, or is nested over {} deep", excerpt(id), limits::NESTING));
                }
                Piece::Formula(inner, slot) => pieces.extend(self.expand(inner, slot)?.into_iter().rev()),
            }
        }
        Ok(text)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.budget = self.budget.saturating_sub(bytes);
        if self.budget == 0 { Err("written out, the formulas are past the limit of 64 MB".into()) } else { Ok(()) }
    }

    fn expand(&mut self, id: &'f str, slot: Slot) -> Result<Vec<Piece<'f>>, String> {
        let all = self.catalog.formulas.get(id).map_or(&[][..], Vec::as_slice);
        self.spend(id.len() + 16 * all.len() + 16)?;
        let facts: Vec<_> =
            all.iter().filter(|fact| !has_context(fact) || fact.text(0) == self.context).copied().collect();
        let Some(first) = facts.iter().find(|fact| fact.name != "constant").or(facts.first()) else {
            return verbatim(id, slot);
        };
        let (last, operator) = (first.text_from_end(0), first.text_from_end(1.min(first.arguments.len() - 1)));
        let text = |text: &'f str| Piece::Text(text.into());
        let own =
            |is_opaque: bool| Slot { is_inner: true, is_tight: is_opaque, depth: slot.depth + usize::from(is_opaque) };
        let (is_opaque, pieces) = match first.name {
            "path" => return path(id, &facts),
            "number" => return Ok(vec![Piece::Text(number(id, first, slot).into())]),
            "constant" if is_path(id) => return Ok(vec![text(id)]),
            "constant" => return Ok(vec![Piece::Text(token(id))]),
            "binary" => {
                let left = first.text_from_end(2);
                let is_opaque = left.is_empty() || last.is_empty() || !joins(id, &[left, operator, last]);
                let operand = |id| Piece::Formula(id, own(is_opaque));
                (is_opaque, vec![operand(left), text(" "), text(sign(operator)?), text(" "), operand(last)])
            }
            _ if matches!(operator, "!" | "-" | "+") => {
                let is_opaque = !joins(id, &[operator, last]);
                (is_opaque, vec![text(operator), Piece::Formula(last, own(is_opaque))])
            }
            _ => return call(id, if operator == "()" { "" } else { operator }, &facts, slot),
        };
        if is_opaque && facts.iter().filter(|fact| fact.name != "constant").count() > 1 {
            return Err(format!("{} stands for two different formulas", excerpt(id)));
        }
        Ok(enclose(pieces, slot.is_tight || (is_opaque && slot.is_inner)))
    }
}

/// A function, or with no name a pair of brackets. Its facts are a set, so only its string knows of `sum(x,x)`.
fn call<'f>(id: &'f str, name: &'f str, facts: &[Entry<'f>], slot: Slot) -> Result<Vec<Piece<'f>>, String> {
    let arguments: Vec<_> =
        named(facts, "unary").chain(named(facts, "function")).map(|fact| fact.text_from_end(0)).collect();
    let is_plain = matches!(arguments[..], [only] if joins(id, &[name, "(", only, ")"]));
    if !is_plain && id.strip_prefix(name).is_some_and(|rest| rest.starts_with('(') && rest.ends_with(')')) {
        return verbatim(id, slot);
    }
    let mut pieces = vec![Piece::Text(if name.is_empty() { "(".into() } else { format!("{}(", token(name)).into() })];
    for (at, argument) in arguments.into_iter().enumerate() {
        pieces.extend((at > 0).then(|| Piece::Text(", ".into())));
        pieces.push(Piece::Formula(argument, Slot { depth: slot.depth + 1, ..Slot::default() }));
    }
    pieces.push(Piece::Text(")".into()));
    Ok(pieces)
}

fn path<'f>(id: &str, facts: &[Entry<'f>]) -> Result<Vec<Piece<'f>>, String> {
    let mut steps: Vec<_> = named(facts, "path").map(|fact| (fact.integer(1), fact.text(2))).collect();
    steps.sort_unstable();
    if steps.iter().zip(0..).any(|(&(index, _), expected)| index != expected) {
        return Err(format!("the steps of the path {} are not numbered 0, 1, 2 and so on", excerpt(id)));
    }
    let steps: Vec<_> =
        steps.into_iter().map(|(_, step)| if is_path(step) { step.into() } else { token(step) }).collect();
    Ok(vec![Piece::Text(steps.join(".").into())])
}

fn number(id: &str, fact: &Entry<'_>, slot: Slot) -> String {
    let text = Number::parse(id).map_or_else(|| literal(&fact.arguments[1], true), |number| number.to_string());
    if text.starts_with('-') && (slot.is_tight || id != text) { format!("({text})") } else { text }
}

fn verbatim<'f>(id: &'f str, slot: Slot) -> Result<Vec<Piece<'f>>, String> {
    if !is_inline(id) {
        return Err(format!("{} is no formula, and no fact says what it stands for", excerpt(id)));
    }
    Ok(enclose(vec![Piece::Text(id.into())], slot.is_tight && sole_token(id).is_none()))
}

fn enclose(mut pieces: Vec<Piece<'_>>, has_brackets: bool) -> Vec<Piece<'_>> {
    if has_brackets {
        pieces.insert(0, Piece::Text("(".into()));
        pieces.push(Piece::Text(")".into()));
    }
    pieces
}

fn sign(operator: &str) -> Result<&str, String> {
    let is_sign = sole_token(operator).is_some() && is_inline(operator);
    if is_sign { Ok(operator) } else { Err(format!("{} is no operator", excerpt(operator))) }
}

/// Whether the text is the parts in a row, but for spaces between them.
fn joins(text: &str, parts: &[&str]) -> bool {
    let rest = parts.iter().try_fold(text, |rest, part| rest.trim_start().strip_prefix(part.trim()));
    rest.is_some_and(|rest| rest.trim().is_empty())
}

/// Whether it is made of names, dots and indices, as `Color.Red` and `bags[last-1]` are.
pub(super) fn is_path(text: &str) -> bool {
    let (mut wants_name, mut is_index) = (true, false);
    let fits = coomkit_syntax::tokens(Default::default(), text).all(|token| {
        let fits = match token.kind {
            TokenKind::CloseBracket => is_index,
            _ if is_index => true,
            TokenKind::Dot | TokenKind::OpenBracket => !wants_name,
            kind => wants_name && kind.is_name(),
        };
        is_index = token.kind == TokenKind::OpenBracket || (is_index && token.kind != TokenKind::CloseBracket);
        wants_name = token.kind == TokenKind::Dot;
        fits
    });
    fits && !wants_name && !is_index && is_inline(text)
}

//! Reads the tokens of one line from left to right.

use coomkit_model::{Sources, Span};
use coomkit_syntax::excerpt;

use super::lexer::{Kind, Token};
use crate::problem::{Problem, Result, problem};

/// A name or a text without its quotes.
#[derive(Clone, Copy)]
pub(super) struct Name<'s> {
    pub(super) text: &'s str,
    pub(super) span: Span,
}

impl<'s> Name<'s> {
    pub(super) fn of(token: Token, sources: &'s Sources) -> Self {
        let text = sources.text(token.span);
        let is_quoted = matches!(token.kind, Kind::Quoted | Kind::Text);
        Self { text: if is_quoted { &text[1..text.len() - 1] } else { text }, span: token.span }
    }
}

pub(super) struct Cursor<'s, 't> {
    pub(super) sources: &'s Sources,
    pub(super) rest: &'t [Token],
    /// Of the token that was taken last.
    pub(super) last: Span,
}

impl<'s, 't> Cursor<'s, 't> {
    pub(super) fn take(&mut self, count: usize) -> &'t [Token] {
        let (taken, rest) = self.rest.split_at(count);
        (self.rest, self.last) = (rest, taken.last().map_or(self.last, |token| token.span));
        taken
    }

    pub(super) fn eat(&mut self, kind: Kind) -> Option<Name<'s>> {
        self.rest.first().filter(|token| token.kind == kind)?;
        Some(Name::of(self.take(1)[0], self.sources))
    }

    /// The next word, unless it is in quotes.
    pub(super) fn word(&self) -> Option<&'s str> {
        self.rest.first().filter(|token| token.kind == Kind::Word).map(|token| self.sources.text(token.span))
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.word() == Some(word) && self.eat(Kind::Word).is_some()
    }

    pub(super) fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Name<'s>> {
        self.eat(kind).ok_or_else(|| self.unexpected(wanted))
    }

    pub(super) fn name(&mut self) -> Result<Name<'s>> {
        let name = self.eat(Kind::Word).map_or_else(|| self.expect(Kind::Quoted, "a name"), Ok)?;
        if name.text.is_empty() { Err(problem(name.span, "this name is empty", "write a name")) } else { Ok(name) }
    }

    /// Never empty.
    pub(super) fn reference(&mut self) -> Result<Vec<Name<'s>>> {
        let mut names = vec![self.name()?];
        while self.eat(Kind::Dot).is_some() {
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// Reads items with commas between them, after the opening bracket and up to the closing one.
    pub(super) fn list(&mut self, bracket: char, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        while self.eat(Kind::Close(bracket)).is_none() {
            item(self)?;
            if self.eat(Kind::Comma).is_none() {
                return self.expect(Kind::Close(bracket), "a comma or a closing bracket").map(drop);
            }
        }
        Ok(())
    }

    /// The tokens up to the end of a list's item.
    pub(super) fn item(&mut self) -> &'t [Token] {
        let mut depth = 0;
        let length = self.rest.iter().position(|token| {
            match token.kind {
                Kind::Comma | Kind::Close(_) if depth == 0 => return true,
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                _ => {}
            }
            false
        });
        self.take(length.unwrap_or(self.rest.len()))
    }

    pub(super) fn end(&self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.unexpected("the end of the line")) }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Problem {
        match self.rest.first() {
            Some(token) => problem(
                token.span,
                format!("expected {wanted}, but found {}", excerpt(self.sources.text(token.span))),
                "a name with spaces or signs, or with a digit in front, goes in double quotes",
            ),
            None => problem(self.last, format!("expected {wanted} after this"), "complete the line"),
        }
    }
}

pub(super) fn dotted(names: &[Name<'_>]) -> String {
    names.iter().map(|name| name.text).collect::<Vec<_>>().join(".")
}

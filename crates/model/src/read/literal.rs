//! Written numbers.

use coomkit_syntax::ast::{Literal, LiteralKind};

use super::report::{PlacedFlaw, Report, Result, problem};
use crate::{Number, Span};

/// Digits after the point of a grid, so that its scale fits 64 bits.
const MAX_DIGITS: u32 = 18;

pub(super) fn grid_digits(digits: usize, span: Span) -> Result<u32> {
    u32::try_from(digits).ok().filter(|&digits| digits <= MAX_DIGITS).ok_or_else(|| {
        problem(
            span,
            format!("at most {MAX_DIGITS} digits may follow the point"),
            "use fewer, or `num.*` for any number",
        )
    })
}

impl Report<'_> {
    pub(super) fn decimal(&self, token: Span) -> Result<Number> {
        Number::parse(self.sources.text(token))
            .ok_or_else(|| problem(token, "this number is too long", "a number has at most 1,000 digits"))
    }

    pub(super) fn number(&self, literal: Literal) -> Result<Number> {
        if literal.kind != LiteralKind::Number {
            let message = format!("expected a number, found {}", self.show(literal.span));
            return Err(problem(literal.span, message, "write a number, such as `12.5`"));
        }
        self.decimal(literal.token).map(|number| if literal.is_negative { -&number } else { number })
    }

    /// An index, a cardinality or a priority. These stay within 31 bits, so that sums of two do not overflow.
    pub(super) fn natural(&self, token: Span) -> Result<u32> {
        self.sources.text(token).parse::<i32>().map(i32::unsigned_abs).map_err(|_| self.not_natural(token))
    }

    pub(super) fn count(&self, literal: Literal) -> Result<u32> {
        if literal.is_negative { Err(self.not_natural(literal.span)) } else { self.natural(literal.token) }
    }

    pub(super) fn priority(&self, literal: Option<Literal>) -> Result<Option<i32>> {
        let Some(literal) = literal else { return Ok(None) };
        let size = self.natural(literal.token)?.cast_signed();
        Ok(Some(if literal.is_negative { -size } else { size }))
    }

    fn not_natural(&self, span: Span) -> PlacedFlaw {
        let message = format!("expected a whole number, found {}", self.show(span));
        problem(span, message, format!("write one from 0 to {}", i32::MAX))
    }
}

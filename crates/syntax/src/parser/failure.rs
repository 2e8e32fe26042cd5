//! Why a rule did not match, and how to say so.
//!
//! Rules fail several times at each token of a correct file, so a failure is two integers. Words come only at the end.

use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use crate::{Diagnostic, FileId, Gap, Keyword, Sources, Span, Token, TokenKind, excerpt};

/// A set of things that could have stood at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expected(u32);

const SIGNS: [(TokenKind, &str); 11] = [
    (TokenKind::Number, "a number"),
    (TokenKind::Hashes, "`#`"),
    (TokenKind::Keyword(Keyword::In), "`in`"),
    (TokenKind::Keyword(Keyword::Of), "`of`"),
    (TokenKind::Equal, "`=`"),
    (TokenKind::Minus, "`-`"),
    (TokenKind::OpenParen, "`(`"),
    (TokenKind::CloseParen, "`)`"),
    (TokenKind::CloseBracket, "`]`"),
    (TokenKind::OpenBrace, "`{`"),
    (TokenKind::CloseBrace, "`}`"),
];

const PHRASES: [(Expected, &str); 5] = [
    (Expected::FILE, "a file's name in quotes"),
    (Expected::NAME, "a name"),
    (Expected::VALUE, "a value"),
    (Expected::UNIT, "a unit"),
    (Expected::END, "the end of the statement"),
];

/// What can start a line, each with the words that do. One of these says all there is to say.
const LINES: [(Expected, &str, &str); 4] = [
    (Expected::DECLARATION, "a declaration", "product structure activity enumeration behavior test"),
    (
        Expected::STATEMENT,
        "a statement",
        "require condition imply default combinations explanation define prefer minimize maximize hide readonly \
         readwrite message exists forall item consume produce horizon",
    ),
    (
        Expected::STEP,
        "a test step",
        "set remove reset define isAvailable isBlocked isFixed isShown isEmpty isHidden isReadonly",
    ),
    (Expected::REQUEST, "a request", "set add blockinput"),
];

impl Expected {
    pub(super) const NOTHING: Self = Self(0);
    pub(super) const NUMBER: Self = Self(1);
    pub(super) const NAME: Self = Self(1 << 16);
    pub(super) const VALUE: Self = Self(1 << 17);
    pub(super) const UNIT: Self = Self(1 << 18);
    pub(super) const END: Self = Self(1 << 19);
    pub(super) const DECLARATION: Self = Self(1 << 20);
    pub(super) const STATEMENT: Self = Self(1 << 21);
    pub(super) const STEP: Self = Self(1 << 22);
    pub(super) const REQUEST: Self = Self(1 << 23);
    pub(super) const FILE: Self = Self(1 << 24);

    pub(super) fn token(kind: TokenKind) -> Self {
        Self(SIGNS.iter().position(|(sign, _)| *sign == kind).map_or(0, |bit| 1 << bit))
    }

    fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn words(self) -> String {
        let phrases = PHRASES.iter().filter(|(one, _)| self.has(*one)).map(|(_, words)| *words);
        let signs = SIGNS.iter().filter(|(sign, _)| self.has(Self::token(*sign))).map(|(_, words)| *words);
        let all: Vec<_> = phrases.chain(signs).collect();
        if all.is_empty() { "something else".into() } else { all.join(" or ") }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    /// The index of the token.
    pub(super) at: u32,
    expected: Expected,
}

impl<'t> Error<'t, &'t [Token]> for Failure {
    fn merge(self, other: Self) -> Self {
        Self { at: self.at, expected: Expected(self.expected.0 | other.expected.0) }
    }
}

impl<'t, L> LabelError<'t, &'t [Token], L> for Failure {
    fn expected_found<E: IntoIterator<Item = L>>(_: E, _: Option<MaybeRef<'t, Token>>, span: SimpleSpan) -> Self {
        Self::new(span.start, Expected::NOTHING)
    }
}

impl Failure {
    pub(super) fn new(at: usize, expected: Expected) -> Self {
        Self { at: at as u32, expected }
    }

    pub(super) fn describe(self, sources: &Sources, file: FileId, tokens: &[Token]) -> Diagnostic {
        let (before, rest) = tokens.split_at((self.at as usize).min(tokens.len()));
        let end = before.last().map_or(0, |token| token.span.end);
        let after_last = Span { file, start: end, end };
        let Some(found) = rest.first() else {
            let message = format!("expected {}, found the end of the file", self.wanted());
            return Diagnostic::error(sources, after_last, message).hint(self.hint(""));
        };
        let text = sources.text(found.span);
        if let Some((message, hint)) = self.refusal(found.kind, text) {
            return Diagnostic::error(sources, found.span, message).hint(hint);
        }
        if let (Some(whole), [comma, fraction, ..]) = (before.last(), rest)
            && [whole.kind, comma.kind, fraction.kind] == [TokenKind::Number, TokenKind::Comma, TokenKind::Number]
            && [comma.gap, fraction.gap] == [Gap::None; 2]
        {
            let (whole, fraction) = (sources.text(whole.span), sources.text(fraction.span));
            let hint = format!("write decimals with a point, as in `{whole}.{fraction}`, and thousands without a sign");
            return Diagnostic::error(sources, found.span, "a number cannot hold a comma").hint(hint);
        }
        let shown = match text.chars().next() {
            Some(character) if character.is_control() => format!("the character U+{:04X}", u32::from(character)),
            _ => excerpt(text),
        };
        // What is missing at the end of a line is reported there, not at whatever comes next.
        let is_cut_short = found.gap == Gap::Line && self.line().is_none() && found.kind != TokenKind::Unknown;
        let span = if is_cut_short && !before.is_empty() { after_last } else { found.span };
        Diagnostic::error(sources, span, format!("expected {}, found {shown}", self.wanted())).hint(self.hint(text))
    }

    fn line(self) -> Option<(&'static str, &'static str)> {
        LINES.iter().find(|(line, ..)| self.expected.has(*line)).map(|&(_, what, words)| (what, words))
    }

    fn wanted(self) -> String {
        self.line().map_or_else(|| self.expected.words(), |(what, _)| what.into())
    }

    /// Tokens that are wrong in themselves, and constructs of other versions of the language.
    fn refusal(self, kind: TokenKind, text: &str) -> Option<(&'static str, &'static str)> {
        let starts = |line| self.expected.has(line);
        let annotations = ("annotations are not supported", "remove it, or turn it into a `//` comment");
        Some(match (kind, text) {
            (TokenKind::UnclosedQuote, _) => ("this quotation is not closed", "close it on the same line"),
            (TokenKind::UnclosedComment, _) => ("this comment is not closed", "close it with `*/`"),
            (_, "@") => annotations,
            (_, "annotation") if starts(Expected::DECLARATION) => annotations,
            (_, "date" | "valid") if starts(Expected::STATEMENT) => {
                ("date conditions are not supported", "model the date as a number, and use `condition`")
            }
            (_, "allow" | "forbid") if starts(Expected::STATEMENT) => {
                ("this row belongs to no table", "rows follow `combinations (a b)`, with nothing in between")
            }
            (_, "load") if starts(Expected::STEP) => {
                ("`load` is not supported in a test", "write the decisions as `set` steps")
            }
            _ => return None,
        })
    }

    fn hint(self, found: &str) -> String {
        if let Some((what, words)) = self.line() {
            return match crate::nearest(found, words.split(' ')) {
                Some(word) => format!("did you mean `{word}`?"),
                None if found == "}" => "this `}` closes nothing".into(),
                None => format!("{what} starts with one of: {}", words.replace(' ', ", ")),
            };
        }
        let lacks = |kind| self.expected.has(Expected::token(kind));
        match found {
            "and" | "AND" | "&" => "write `&&` for \"and\"",
            "or" | "OR" | "|" => "write `||` for \"or\"",
            "met" | "overlapped" | "started" | "finished" | "succeeded" | "must" => {
                "join the words with `_`, as in `met_by`"
            }
            "%" => "write `mod(a, b)` for a remainder",
            "#" => "a comment starts with `//`",
            "–" | "—" => "write a plain `-`",
            _ if lacks(TokenKind::CloseBrace) => "a block before this place lacks its closing `}`",
            _ if lacks(TokenKind::CloseParen) => "check that each `(` has its `)`",
            _ if lacks(TokenKind::CloseBracket) => "an index is written `[0]`, `[1..2]`, `[last]` or `[last-1]`",
            _ if lacks(TokenKind::Hashes) => "write `num.##` for two digits after the point, or `num.*` for any number",
            _ if lacks(TokenKind::Minus) => "a range is written `0-100`, with `*` for an open end",
            _ if lacks(TokenKind::Keyword(Keyword::In)) => "write `exists bag in bags { … }`",
            _ if lacks(TokenKind::Keyword(Keyword::Of)) => "write `consume 2 of parent.workers`",
            _ if lacks(TokenKind::Equal) => "the value follows `=`",
            _ if self.expected.has(Expected::END) => "a statement ends at `;` or a line break",
            _ if lacks(TokenKind::OpenBrace) => "the body stands between `{` and `}`",
            _ if lacks(TokenKind::OpenParen) => "the list stands between `(` and `)`",
            _ if self.expected.has(Expected::VALUE) => "a value is a number, a name, a path or a formula",
            _ if self.expected.has(Expected::UNIT) => "a unit is written as in `num/kg`",
            _ if self.expected.has(Expected::NAME) => "a name starts with a letter or `_`; put any other in quotes",
            _ => "write a number in digits, such as `2`",
        }
        .into()
    }
}

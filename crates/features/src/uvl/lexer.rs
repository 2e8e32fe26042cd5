//! UVL text to indented lines of tokens. A line goes on while a bracket is open.

use std::ops::Range;

use coomkit_model::{Comparison, FileId, Span};
use coomkit_syntax::{excerpt, limits};

use crate::problem::{Result, problem, too_deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// In double quotes: a name or, as an attribute's value, a text.
    Quoted,
    /// In single quotes.
    Text,
    Number,
    /// With the opening character.
    Open(char),
    Close(char),
    Comma,
    Dot,
    Dots,
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    Compare(Comparison),
    Plus,
    Minus,
    Star,
    Slash,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

/// Never empty, and its brackets match.
pub(super) struct Line {
    pub(super) indent: usize,
    pub(super) tokens: Range<usize>,
}

/// Each before those that it starts with.
const SIGNS: [(&str, Kind); 24] = [
    ("<=>", Kind::Equivalent),
    ("=>", Kind::Implies),
    ("==", Kind::Compare(Comparison::Equal)),
    ("!=", Kind::Compare(Comparison::NotEqual)),
    ("<=", Kind::Compare(Comparison::LessOrEqual)),
    (">=", Kind::Compare(Comparison::GreaterOrEqual)),
    ("<", Kind::Compare(Comparison::Less)),
    (">", Kind::Compare(Comparison::Greater)),
    ("!", Kind::Not),
    ("&", Kind::And),
    ("|", Kind::Or),
    ("(", Kind::Open('(')),
    (")", Kind::Close('(')),
    ("[", Kind::Open('[')),
    ("]", Kind::Close('[')),
    ("{", Kind::Open('{')),
    ("}", Kind::Close('{')),
    (",", Kind::Comma),
    ("..", Kind::Dots),
    (".", Kind::Dot),
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    ("*", Kind::Star),
    ("/", Kind::Slash),
];

pub(super) fn lines(file: FileId, text: &str) -> Result<(Vec<Token>, Vec<Line>)> {
    let (mut tokens, mut lines, mut open) = (Vec::<Token>::new(), Vec::new(), Vec::<Token>::new());
    let (mut at, mut first, mut indent) = (0, 0, indentation(text));
    loop {
        let rest = text[at..].trim_start_matches([' ', '\t', '\u{c}']);
        at = text.len() - rest.len();
        let span = |length: usize| Span { file, start: at as u32, end: (at + length) as u32 };
        if rest.is_empty() || rest.starts_with('\n') {
            if open.is_empty() && first < tokens.len() {
                lines.push(Line { indent, tokens: first..tokens.len() });
                first = tokens.len();
            }
            if rest.is_empty() {
                break;
            }
            if open.is_empty() {
                indent = indentation(&rest[1..]);
            }
            at += 1;
        } else if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            at += 4 + comment.find("*/").ok_or_else(|| problem(span(2), "this comment has no end", "add `*/`"))?;
        } else {
            let (kind, length) = token(rest, span)?;
            let token = Token { kind, span: span(length) };
            match kind {
                Kind::Open(_) if open.len() == limits::NESTING => return Err(too_deep(token.span, "this bracket")),
                Kind::Open(_) => open.push(token),
                Kind::Close(bracket) if open.pop().is_none_or(|last| last.kind != Kind::Open(bracket)) => {
                    return Err(problem(token.span, format!("this closes no `{bracket}`"), "check the brackets"));
                }
                _ if tokens.len() >= limits::TOKENS => {
                    return Err(problem(token.span, "the file has too many words and signs", "split the model"));
                }
                _ => {}
            }
            tokens.push(token);
            at += length;
        }
    }
    match open.last() {
        Some(bracket) => Err(problem(bracket.span, "this bracket is never closed", "check the brackets")),
        None => Ok((tokens, lines)),
    }
}

/// A tab reaches the next multiple of eight.
fn indentation(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| b" \t".contains(byte));
    blanks.fold(0, |width, blank| if blank == b'\t' { width / 8 * 8 + 8 } else { width + 1 })
}

/// The kind and the length of the token that a text starts with.
fn token(rest: &str, span: impl Fn(usize) -> Span) -> Result<(Kind, usize)> {
    let first = rest.chars().next().unwrap_or_default();
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(rest);
    let fraction = rest[whole..].strip_prefix('.').map_or(0, digits);
    if whole + fraction > 0 {
        return Ok((Kind::Number, if fraction > 0 { whole + 1 + fraction } else { whole }));
    }
    if first.is_alphabetic() || first == '_' {
        let ends = |character: char| !character.is_alphanumeric() && !"_#§%?\\';".contains(character);
        return Ok((Kind::Word, rest.find(ends).unwrap_or(rest.len())));
    }
    if first == '"' || first == '\'' {
        let length = rest[1..].find([first, '\n']).filter(|&length| rest[1 + length..].starts_with(first));
        let length = length.ok_or_else(|| problem(span(1), "this quote is not closed on its line", "close it"))?;
        return Ok((if first == '"' { Kind::Quoted } else { Kind::Text }, length + 2));
    }
    let sign = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign));
    sign.map(|&(sign, kind)| (kind, sign.len())).ok_or_else(|| {
        let hint = match first {
            '=' => "write `==` or `=>` in a constraint, and an attribute as `{price 3}`",
            ':' => "write an attribute as `{price 3}`, and a name with such signs in straight `\"`",
            _ => "put a name with such signs in straight `\"`",
        };
        let length = first.len_utf8();
        problem(span(length), format!("{} has no meaning in UVL", excerpt(&rest[..length])), hint)
    })
}

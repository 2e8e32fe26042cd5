//! The text of an exchange file to tokens.

use coomkit_syntax::{Problem, Span, excerpt};
use logos::Logos;

use crate::limits;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n\x0b\x0c\u{feff}]+")]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub(super) enum Token {
    #[token("ISO-10303-21", ignore(case))]
    Start,
    #[token("END-ISO-10303-21", ignore(case))]
    End,
    #[token("HEADER", ignore(case))]
    Header,
    #[token("DATA", ignore(case))]
    Data,
    #[token("ENDSEC", ignore(case))]
    EndSection,
    #[regex("!?[a-zA-Z_][a-zA-Z0-9_]*")]
    Keyword,
    #[regex("#[0-9]+")]
    Id,
    #[regex("[+-]?[0-9]+")]
    Integer,
    #[regex(r"[+-]?[0-9]+(\.[0-9]*([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Real,
    #[regex("'([^']|'')*'")]
    Text,
    #[regex(r#""[0-3][0-9a-fA-F]*""#)]
    Binary,
    #[regex(r"\.[a-zA-Z_][a-zA-Z0-9_]*\.")]
    Item,
    #[token("$")]
    Unset,
    #[token("*")]
    Derived,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    /// The parser stops at it, so that an earlier problem is reported first.
    Stray,
}

pub(super) fn tokens(text: &str) -> Result<(Vec<Token>, Vec<Span>), Problem> {
    let (mut tokens, mut places, mut open) = (Vec::new(), Vec::new(), 0_usize);
    for (token, range) in Token::lexer(text).spanned() {
        let (token, at) = (token.unwrap_or(Token::Stray), Span::of(range));
        tokens.push(token);
        places.push(at);
        match token {
            Token::Stray => break,
            Token::Open if open == limits::NESTING => {
                let message = format!("this {} is nested more than {} levels deep", excerpt("("), limits::NESTING);
                return Err(Problem::limit(at, message));
            }
            Token::Open => open += 1,
            Token::Close => open = open.saturating_sub(1),
            _ => {}
        }
    }
    Ok((tokens, places))
}

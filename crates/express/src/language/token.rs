//! The text of a schema to tokens.

use std::rc::Rc;

use coomkit_syntax::{Problem, Span, excerpt};
use logos::{FilterResult, Lexer, Logos};
use rustc_hash::FxHashMap;

use super::names::{Name, Names};
use crate::limits;

const KEYWORDS: &str = "ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BASED_ON BEGIN BINARY BOOLEAN BY CASE CONSTANT \
    CONST_E DERIVE DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL END_PROCEDURE \
    END_REPEAT END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY ENUMERATION ESCAPE EXTENSIBLE FALSE FIXED \
    FOR FROM FUNCTION GENERIC GENERIC_ENTITY IF IN INTEGER INVERSE LIKE LIST LOCAL LOGICAL MOD NOT NUMBER OF ONEOF \
    OPTIONAL OR OTHERWISE PI PROCEDURE QUERY REAL REFERENCE RENAMED REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP \
    STRING SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN TO TOTAL_OVER TRUE TYPE UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE \
    WITH XOR ( ) [ ] { } , ; : . \\ ? + - * / ** = <> < <= > >= := :=: :<>: <* | ||";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A keyword or a sign.
    Word(&'static str),
    Name(Name),
    Integer(i64),
    Real(f64),
    Text(Rc<String>),
    Binary(Rc<String>),
}

#[derive(Logos)]
#[logos(skip r"[ \t\n\x0b\x0c\u{feff}]+")]
#[logos(skip(r"--[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[a-zA-Z][a-zA-Z0-9_]*")]
    #[regex(r"[()\[\]{},;:.\\?+\-*/=<>|]|\*\*|<>|<=|>=|:=|:=:|:<>:|<\*|\|\|")]
    Word,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?")]
    Real,
    #[regex("'([^']|'')*'")]
    Text,
    #[regex(r#""[0-9a-fA-F]*""#)]
    Encoded,
    #[regex("%[01]+")]
    Binary,
    #[token("(*", remark)]
    OpenRemark,
}

/// Remarks nest. One that is closed leaves no token.
fn remark(lexer: &mut Lexer<Lexeme>) -> FilterResult<(), ()> {
    let (rest, mut at, mut open) = (lexer.remainder().as_bytes(), 0, 1_usize);
    while open > 0 {
        (open, at) = match rest.get(at..at + 2) {
            Some(b"(*") => (open + 1, at + 2),
            Some(b"*)") => (open - 1, at + 2),
            Some(_) => (open, at + 1),
            None => return FilterResult::Emit(()),
        };
    }
    lexer.bump(at);
    FilterResult::Skip
}

pub(super) fn tokens(text: &str, names: &mut Names) -> Result<(Vec<Token>, Vec<Span>), Problem> {
    let keywords: FxHashMap<&str, &'static str> = KEYWORDS.split(' ').map(|word| (word, word)).collect();
    let (mut tokens, mut places) = (Vec::new(), Vec::new());
    for (lexeme, range) in Lexeme::lexer(text).spanned() {
        let at = Span::of(range);
        let slice = at.text(text);
        let too_large = || Problem::limit(at, format!("the number {} is too large", excerpt(slice)));
        tokens.push(match lexeme {
            Ok(Lexeme::Word) => match keywords.get(&*slice.to_ascii_uppercase()) {
                Some(word) => Token::Word(word),
                None => Token::Name(names.add(slice)),
            },
            Ok(Lexeme::Integer) => Token::Integer(slice.parse().map_err(|_| too_large())?),
            Ok(Lexeme::Real) => Token::Real(slice.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(too_large)?),
            Ok(Lexeme::Text) => Token::Text(slice[1..slice.len() - 1].replace("''", "'").into()),
            Ok(Lexeme::Encoded) => match encoded(&slice[1..slice.len() - 1]) {
                Some(decoded) => Token::Text(decoded.into()),
                None => return Err(Problem::new(at, "an encoded string has eight hexadecimal digits a character")),
            },
            Ok(Lexeme::Binary) => Token::Binary(slice[1..].to_owned().into()),
            Ok(Lexeme::OpenRemark) => return Err(Problem::new(at, "this remark is not closed").hint("add `*)`")),
            Err(()) if slice.starts_with('\'') => return Err(Problem::new(at, "this string is not closed")),
            Err(()) if slice.starts_with(['"', '‘', '’']) => {
                return Err(Problem::new(at, "a string stands in straight single quotes"));
            }
            Err(()) => return Err(Problem::new(at, format!("did not expect {} here", excerpt(slice)))),
        });
        places.push(at);
    }
    limit_nesting(&tokens, &places)?;
    Ok((tokens, places))
}

fn encoded(digits: &str) -> Option<String> {
    let character = |at| char::from_u32(u32::from_str_radix(digits.get(at..at + 8)?, 16).ok()?);
    (0..digits.len()).step_by(8).map(character).collect()
}

/// The parser recurses at each of these tokens, and nowhere else.
fn limit_nesting(tokens: &[Token], places: &[Span]) -> Result<(), Problem> {
    let (mut blocks, mut aggregates) = (0_usize, 0);
    for (token, &at) in tokens.iter().zip(places) {
        let Token::Word(word) = token else { continue };
        match *word {
            "(" | "[" | "{" | "IF" | "CASE" | "REPEAT" | "BEGIN" | "ALIAS" | "FUNCTION" | "PROCEDURE" => blocks += 1,
            ")" | "]" | "}" | "END_IF" | "END_CASE" | "END_REPEAT" | "END" | "END_ALIAS" | "END_FUNCTION"
            | "END_PROCEDURE" => blocks = blocks.saturating_sub(1),
            "ARRAY" | "BAG" | "LIST" | "SET" | "AGGREGATE" => aggregates += 1,
            ";" => aggregates = 0,
            _ => {}
        }
        if blocks + aggregates > limits::NESTING {
            return Err(Problem::limit(at, format!("this is nested more than {} levels deep", limits::NESTING)));
        }
    }
    Ok(())
}

//! Text to tokens, with the escapes of strings resolved.

use std::rc::Rc;

use coomkit_syntax::{Problem, Span};
use logos::{Lexer, Logos};

use crate::ast::Operator;

/// Levels of brackets, `IF` and `LET`.
const MAX_NESTING: usize = 100;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}\u{2000}-\u{200a}\u{2028}\u{2029}\u{3000}\u{feff}]+")]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
#[logos(subpattern word = r"[_a-zA-Z\u{c0}-\u{1fff}\u{3001}-\u{fefe}][_a-zA-Z0-9\u{c0}-\u{1fff}\u{3001}-\u{fefe}]*(\[[0-9]+\])?")]
pub(crate) enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    #[regex("0[xX][0-9a-fA-F]+", |lexer| i64::from_str_radix(&lexer.slice()[2..], 16).ok())]
    Integer(i64),
    #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+", float)]
    Float(f64),
    #[token("'", text)]
    Text(Rc<str>),
    /// With its name space, its model or its variant path, or in double quotes.
    #[regex(r":?(?&word)([:.](?&word))*", |lexer| Rc::from(lexer.slice()))]
    #[regex(r#""[^"\n]+""#, |lexer| Rc::from(lexer.slice().trim_matches('"')))]
    Name(Rc<str>),
    #[token("@", identifier)]
    Id(Rc<str>),
    #[token("+", |_| Operator::Plus)]
    #[token("-", |_| Operator::Minus)]
    #[token("*", |_| Operator::Times)]
    #[token("/", |_| Operator::Over)]
    #[token("=", |_| Operator::Equal)]
    #[token("<>", |_| Operator::NotEqual)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::AtMost)]
    #[token(">", |_| Operator::Greater)]
    #[token(">=", |_| Operator::AtLeast)]
    Operator(Operator),
    #[regex(r"->|[(){},;|]", |lexer| SIGNS.into_iter().find(|&sign| sign == lexer.slice()))]
    Word(Word),
}

/// A sign or a keyword.
type Word = &'static str;

const SIGNS: [&str; 8] = ["->", "(", ")", "{", "}", ",", ";", "|"];
const KEYWORDS: [&str; 12] =
    ["TRUE", "FALSE", "SELF", "CONTEXT", "NOT", "IF", "THEN", "ELSE", "ENDIF", "LET", "IN", "DEF"];
const OPERATORS: [(&str, Operator); 9] = [
    ("AND", Operator::And),
    ("OR", Operator::Or),
    ("XOR", Operator::Xor),
    ("REQUIRES", Operator::Requires),
    ("IMPLIES", Operator::Requires),
    ("CONFLICTS", Operator::Conflicts),
    ("RECOMMENDS", Operator::Recommends),
    ("DISCOURAGES", Operator::Discourages),
    ("EQUALS", Operator::Equals),
];

fn float(lexer: &Lexer<'_, Token>) -> Option<f64> {
    lexer.slice().parse().ok().filter(|float: &f64| float.is_finite())
}

/// An id may hold `-`, but not the one of a call.
fn identifier(lexer: &mut Lexer<'_, Token>) -> Option<Rc<str>> {
    let rest = lexer.remainder();
    let is_inside = |&(at, sign): &(usize, char)| {
        sign.is_alphanumeric() || sign == '_' || (sign == '-' && !rest[at..].starts_with("->"))
    };
    let length = rest.char_indices().find(|place| !is_inside(place)).map_or(rest.len(), |(at, _)| at);
    lexer.bump(length);
    (length > 0).then(|| rest[..length].into())
}

fn text(lexer: &mut Lexer<'_, Token>) -> Option<Rc<str>> {
    let mut units = Vec::new();
    loop {
        let character = lexer.remainder().chars().next()?;
        lexer.bump(character.len_utf8());
        match character {
            '\'' => return String::from_utf16(&units).ok().map(Rc::from),
            '\\' => units.push(escape(lexer)?),
            _ => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
        }
    }
}

fn escape(lexer: &mut Lexer<'_, Token>) -> Option<u16> {
    let rest = lexer.remainder();
    let digits =
        |from: usize, most, radix| rest[from..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    let (unit, length) = match rest.chars().next()? {
        'u' if digits(1, 4, 16) == 4 => (u16::from_str_radix(&rest[1..5], 16).ok()?, 5),
        '0'..='7' => (u16::from_str_radix(&rest[..digits(0, 3, 8)], 8).ok()?, digits(0, 3, 8)),
        letter => (b"\n\t\x08\r\x0c'\"\\"["ntbrf'\"\\".find(letter)?].into(), 1),
    };
    lexer.bump(length);
    Some(unit)
}

/// A keyword is all in upper or all in lower case.
pub(crate) fn keyword(word: &str) -> Option<Token> {
    let is = |known: &str| word == known || (word.eq_ignore_ascii_case(known) && !word.contains(char::is_uppercase));
    let operator = OPERATORS.into_iter().find(|(known, _)| is(known)).map(|(_, operator)| Token::Operator(operator));
    operator.or_else(|| KEYWORDS.into_iter().find(|known| is(known)).map(Token::Word))
}

fn malformed(at: Span, written: &str) -> Problem {
    let (message, hint) = match written.chars().next().unwrap_or(' ') {
        '\'' if written.ends_with('\\') => {
            ("this string has an unknown escape", r#"they are \n \t \b \r \f \' \" \\, \0 to \777, and \uffff"#)
        }
        '\'' => ("this string is not closed, or has half a surrogate pair", "a string stands between single quotes"),
        '0'..='9' | '.' => ("this number is out of range", "an integer has 64 bits, and so has a float"),
        '/' => ("this comment is not closed", "close it with `*/`"),
        '!' => ("this sign has no meaning here", "write `<>` for unequal, and NOT for a negation"),
        _ => ("this sign has no meaning here", "the logical operators are words: AND, OR, XOR and NOT"),
    };
    Problem::new(at, message).hint(hint)
}

/// Refuses what is nested too deeply for the parser.
pub(crate) fn tokens(text: &str) -> Result<(Vec<Token>, Vec<Span>), Problem> {
    let (mut tokens, mut places, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for (token, range) in Token::lexer(text).spanned() {
        let (at, written) = (Span::of(range.clone()), &text[range.clone()]);
        let token = match token {
            Ok(Token::Operator(Operator::Over)) if text[range.end..].starts_with('*') => {
                return Err(malformed(at, written));
            }
            Ok(name @ Token::Name(_)) => keyword(written).unwrap_or(name),
            other => other.map_err(|()| malformed(at, written))?,
        };
        match token {
            Token::Word("(" | "{" | "IF") => open.push(true),
            // A `LET` reaches to the end of what encloses it.
            Token::Word("LET") => open.push(false),
            Token::Word(")" | "}" | "ENDIF") => while open.pop() == Some(false) {},
            Token::Word("DEF") => open.clear(),
            _ => {}
        }
        if open.len() > MAX_NESTING {
            let problem = Problem::new(at, format!("this is nested more than {MAX_NESTING} levels deep"));
            return Err(problem.hint("a long chain such as `a AND b AND c` needs no brackets"));
        }
        tokens.push(token);
        places.push(at);
    }
    Ok((tokens, places))
}

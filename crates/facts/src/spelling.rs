//! Names within the strings of COOM facts. As in coomsuite, one that is no plain word keeps the quotes of COOM.

use std::borrow::Cow;

use coomkit_syntax::{FileId, TokenKind, quote, tokens, unquote};

/// The kind of the token, if the whole text is one.
pub(crate) fn sole_token(text: &str) -> Option<TokenKind> {
    let token = tokens(FileId::default(), text).next()?;
    (token.span.start == 0 && token.span.end as usize == text.len()).then_some(token.kind)
}

pub(crate) fn spell(name: &str) -> Cow<'_, str> {
    match sole_token(name) {
        Some(TokenKind::Name | TokenKind::Keyword(_)) => name.into(),
        _ => quoted(name).into(),
    }
}

/// In single quotes, which need no escape in ASP.
pub(crate) fn quoted(name: &str) -> String {
    let mut text = String::from('\'');
    for character in name.chars() {
        match character {
            '\'' | '\\' => text.extend(['\\', character]),
            _ if character.is_control() => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    text + "'"
}

/// The name that a string stands for, with or without the quotes of COOM.
pub(crate) fn meant(written: &str) -> Cow<'_, str> {
    if sole_token(written) == Some(TokenKind::Quoted) { unquote(written) } else { written.into() }
}

/// The name as a COOM token that no grammar rule takes for a keyword.
pub(crate) fn declared(written: &str) -> String {
    quote(&meant(written))
}

/// The name as a COOM token, as close to the string as can be.
pub(crate) fn token(written: &str) -> Cow<'_, str> {
    if sole_token(written).is_some_and(TokenKind::is_name) { written.into() } else { quoted(written).into() }
}

/// Whether the text can stand within a line of COOM and leave what follows it alone.
pub(crate) fn is_inline(text: &str) -> bool {
    use TokenKind::*;
    let mut depth = 0_usize;
    let is_closed = tokens(FileId::default(), text).all(|token| match token.kind {
        OpenBrace | CloseBrace | Semicolon | Comment | UnclosedQuote | UnclosedComment => false,
        Comma => depth > 0,
        OpenParen => {
            depth += 1;
            true
        }
        CloseParen => depth.checked_sub(1).map(|outer| depth = outer).is_some(),
        _ => true,
    });
    is_closed && depth == 0 && !text.trim().is_empty() && !text.contains(['\n', '\r'])
}

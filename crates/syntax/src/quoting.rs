//! Quoted names and texts, which the language does not tell apart.

use std::borrow::Cow;

/// The characters of a name that a message shows.
const EXCERPT_LENGTH: usize = 60;

/// Splits after the closing quote, if the text starts with a quotation that ends on its line.
pub fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let mut characters = text.char_indices();
    // Word processors curl one quote of a pair and not always the other.
    let (closers, straight): (&[char], _) = match characters.next()?.1 {
        '"' => (&['"'], '"'),
        '\'' => (&['\''], '\''),
        '“' | '”' | '„' => (&['”', '“', '„'], '"'),
        '‘' | '’' | '‚' => (&['’', '‘', '‚'], '\''),
        _ => return None,
    };
    let mut fallback = None;
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' => break,
            '\\' if !text[at + 1..].starts_with('\n') => _ = characters.next(),
            _ if closers.contains(&character) => return Some(text.split_at(at + character.len_utf8())),
            _ if character == straight => fallback = fallback.or(Some(at + 1)),
            _ => {}
        }
    }
    fallback.map(|end| text.split_at(end))
}

/// What a name token stands for: itself, or what is between its quotes, with the escapes of JSON resolved.
/// A backslash that starts no escape stays.
#[inline]
pub fn unquote(written: &str) -> Cow<'_, str> {
    if written.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) { written.into() } else { strip_quotes(written) }
}

fn strip_quotes(written: &str) -> Cow<'_, str> {
    if !written.starts_with(['"', '\'', '“', '”', '„', '‘', '’', '‚']) {
        return written.into();
    }
    let mut inner = written.chars();
    inner.next();
    inner.next_back();
    let inner = inner.as_str();
    if inner.contains('\\') { unescape(inner).into() } else { inner.into() }
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// The character that follows a backslash, and the bytes that spell it.
fn escape(text: &str) -> Option<(char, usize)> {
    let unit = |text: &str| u16::from_str_radix(text.get(..4)?, 16).ok();
    let character = match text.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'u' => {
            let first = unit(&text[1..])?;
            let second = text[5..].strip_prefix("\\u").and_then(unit);
            let character = char::decode_utf16([first].into_iter().chain(second)).next()?.ok()?;
            return Some((character, character.len_utf16() * 6 - 1));
        }
        same @ ('"' | '\'' | '\\' | '/') => same,
        _ => return None,
    };
    Some((character, 1))
}

/// The inverse of [`unquote`].
pub fn quote(name: &str) -> String {
    let mut quoted = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// Source text as a message shows it: in backticks, on one line, short, and free of control characters.
pub fn excerpt(text: &str) -> String {
    let mut shown = String::from('`');
    for (count, character) in text.chars().enumerate() {
        if count == EXCERPT_LENGTH || character == '\n' {
            shown.push('…');
            break;
        }
        shown.push(if character.is_control() { ' ' } else { character });
    }
    shown + "`"
}

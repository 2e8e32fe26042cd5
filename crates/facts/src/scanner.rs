//! The words, strings and comments of ASP text. The position is always on a character boundary.

use std::borrow::Cow;

#[derive(Clone)]
pub(crate) struct Scanner<'t> {
    text: &'t str,
    pub(crate) at: usize,
}

impl<'t> Scanner<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Passes spaces and comments, and gives the next byte: `%` only for a comment that is not closed.
    pub(crate) fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b'%', b'*', ..] => match comment_length(rest.as_bytes()) {
                    Some(length) => length,
                    None => return Some(b'%'),
                },
                [b'%', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b' ' | b'\t' | b'\n' | b'\r', ..] => 1,
                [0xc2, 0xa0, ..] => 2,
                bytes => return bytes.first().copied(),
            };
        }
    }

    pub(crate) fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.peek().is_some() && self.rest().starts_with(sign);
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }

    /// Takes ASCII bytes only.
    fn take(&mut self, fits: fn(&u8) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.bytes().take_while(fits).count();
        self.at += length;
        &rest[..length]
    }

    pub(crate) fn word(&mut self) -> &'t str {
        self.take(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\''))
    }

    /// A word that is no variable.
    pub(crate) fn constant(&mut self) -> Option<&'t str> {
        let is_constant = self.rest().trim_start_matches('_').starts_with(|first: char| first.is_ascii_lowercase());
        is_constant.then(|| self.word())
    }

    pub(crate) fn digits(&mut self) -> &'t str {
        self.peek();
        let start = self.at;
        if !self.take(u8::is_ascii_digit).is_empty() && matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) {
            self.at += 1;
            self.take(u8::is_ascii_digit);
        }
        &self.text[start..self.at]
    }

    /// Starts at the opening quote. If `nests`, a quote that cannot end the term opens a quotation within the string.
    pub(crate) fn string(&mut self, nests: bool) -> Result<Cow<'t, str>, &'static str> {
        let rest = &self.rest()[1..];
        let (bytes, mut length, mut unescaped, mut copied) = (rest.as_bytes(), 0, String::new(), 0);
        let mut is_within = false;
        loop {
            match &bytes[length..] {
                [] | [b'\n', ..] => return Err("this string is not closed"),
                [b'\\', escaped @ (b'"' | b'\\' | b'n'), ..] => {
                    unescaped.push_str(&rest[copied..length]);
                    unescaped.push(if *escaped == b'n' { '\n' } else { char::from(*escaped) });
                    length += 1;
                    copied = length + 1;
                }
                [b'\\', ..] => return Err("this string has a backslash that starts no escape"),
                [b'"', ..] if is_within => is_within = false,
                [b'"', next, ..] if nests && !b",); \t\n%".contains(next) => is_within = true,
                [b'"', ..] => break,
                _ => {}
            }
            length += 1;
        }
        self.at += length + 2;
        Ok(if copied == 0 { rest[..length].into() } else { (unescaped + &rest[copied..length]).into() })
    }

    /// Passes the next full stop, and tells whether the statement had the signs of a rule.
    pub(crate) fn skip_statement(&mut self) -> bool {
        let mut is_rule = false;
        while let Some(next) = self.peek() {
            let rest = self.rest();
            is_rule |= next == b'{' || rest.starts_with(":-") || rest.starts_with(":~");
            match next {
                b'%' => self.at = self.text.len(),
                b'"' if self.string(false).is_err() => {
                    self.at += rest.find('\n').unwrap_or(rest.len());
                    break;
                }
                b'"' => {}
                b'0'..=b'9' => _ = self.digits(),
                _ if self.eat("..") => {}
                _ if self.eat(".") => break,
                _ => self.at += rest.chars().next().map_or(1, char::len_utf8),
            }
        }
        is_rule
    }
}

/// Block comments nest.
fn comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"*%" => (depth, at) = (depth - 1, at + 2),
            b"%*" => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

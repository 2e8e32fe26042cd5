//! Files as people save them, to clean text.

use crate::{Diagnostic, Severity, Source, limits};

/// Windows-1252 differs from Latin-1 in the bytes 0x80 to 0x9F alone.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const SAVE_AS_UTF_8: &str = "save the file as UTF-8";

/// Reads UTF-8, UTF-16 or, with a warning, Windows-1252. Line ends become `\n`, and no-break spaces plain ones.
/// Curly quotes stay, since they are content within a text; the lexer takes them as quotes elsewhere.
pub fn decode(name: &str, bytes: &[u8]) -> Result<(Source, Vec<Diagnostic>), Diagnostic> {
    let error = |before: &str, message: &str, hint: &str| after(Severity::Error, name, before, message).hint(hint);
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(error("", "the file is larger than the limit of 64 MB", "check that this is the right file"));
    }
    let mut warnings = Vec::new();
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(error("", "the file is in UTF-32, which is not supported", SAVE_AS_UTF_8));
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf_8(rest).map_err(|before| (before, "this is not valid UTF-8")),
        [0xFF, 0xFE, rest @ ..] => utf_16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf_16(rest, u16::from_be_bytes),
        _ if has_high_zeros(bytes, 1) => utf_16(bytes, u16::from_le_bytes),
        _ if has_high_zeros(bytes, 0) => utf_16(bytes, u16::from_be_bytes),
        _ => utf_8(bytes).or_else(|before| {
            let message = "this is not valid UTF-8, so the file is read as Windows-1252";
            warnings.push(after(Severity::Warning, name, &before, message).hint(SAVE_AS_UTF_8));
            Ok(bytes.iter().map(|&byte| windows_1252(byte)).collect())
        }),
    };
    let text = decoded.map_err(|(before, message)| error(&before, message, SAVE_AS_UTF_8))?;
    if let Some(at) = text.find('\0') {
        return Err(error(&text[..at], "the file holds a zero byte, so it is not text", SAVE_AS_UTF_8));
    }
    Ok((Source::new(name.to_owned(), clean(text)), warnings))
}

/// Fails with the text before the first invalid byte.
fn utf_8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes)
        .map(str::to_owned)
        .map_err(|error| String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned())
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, (String, &'static str)> {
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(character) = character else { return Err((text, "this is not valid UTF-16")) };
        text.push(character);
    }
    if rest.is_empty() { Ok(text) } else { Err((text, "the file ends in the middle of a UTF-16 character")) }
}

/// Keywords and punctuation are ASCII, so UTF-16 shows as zeros in one half of its units and hardly any in the other.
fn has_high_zeros(bytes: &[u8], half: usize) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(1 << 16)].as_chunks::<2>();
    let zeros = |half: usize| pairs.iter().filter(|pair| pair[half] == 0).count();
    zeros(half) * 8 > pairs.len() && zeros(half) > zeros(1 - half) * 4
}

fn windows_1252(byte: u8) -> char {
    WINDOWS_1252.get(usize::from(byte).wrapping_sub(0x80)).copied().unwrap_or(char::from(byte))
}

fn clean(mut text: String) -> String {
    // DOS editors mark the end of a file.
    if text.ends_with('\u{1a}') {
        text.pop();
    }
    if text.is_ascii() && !text.contains('\r') {
        return text;
    }
    let mut cleaned = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => {}
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => cleaned.push('\n'),
            '\u{a0}' | '\u{2007}' | '\u{202f}' => cleaned.push(' '),
            _ => cleaned.push(character),
        }
    }
    cleaned
}

/// A diagnostic at the place that follows the given start of a file.
fn after(severity: Severity, name: &str, before: &str, message: &str) -> Diagnostic {
    let mut sources = crate::Sources::default();
    let text = clean(before.to_owned());
    let end = text.len() as u32;
    let file = sources.add(Source::new(name.to_owned(), text));
    Diagnostic::new(severity, &sources, crate::Span { file, start: end, end }, message)
}

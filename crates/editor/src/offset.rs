//! Bytes, which the lexer counts, and UTF-16 code units, which editors count.

/// The units of the characters that start in these bytes.
pub(crate) fn units(bytes: &[u8]) -> usize {
    bytes.iter().map(|&byte| usize::from(!(0x80..0xC0).contains(&byte)) + usize::from(byte >= 0xF0)).sum()
}

/// An offset inside a surrogate pair stands for the start of the pair.
pub(crate) fn to_byte(text: &str, offset: usize) -> usize {
    let mut passed = 0;
    for (at, character) in text.char_indices() {
        passed += character.len_utf16();
        if passed > offset {
            return at;
        }
    }
    text.len()
}

//! From bytes to tokens.

use coomkit_syntax::{FileId, Gap, TokenKind, decode, limits, nearest, quote, tokens, unquote};

const CLEAN: &str = "product {\n  num/€ größe // “5”\n}\n";

fn text(bytes: &[u8]) -> String {
    let (source, warnings) = decode("a.coom", bytes).unwrap();
    assert_eq!(warnings, []);
    source.text
}

fn pieces(text: &str) -> Vec<&str> {
    tokens(FileId(0), text).map(|token| &text[token.span.start as usize..token.span.end as usize]).collect()
}

#[test]
fn unicode_reads_like_the_clean_file() {
    for saved in
        [CLEAN.to_owned(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r"), CLEAN.replace(' ', "\u{a0}")]
    {
        for marked in [format!("\u{feff}{saved}"), saved] {
            assert_eq!(text(marked.as_bytes()), CLEAN);
            assert_eq!(text(&marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), CLEAN);
            assert_eq!(text(&marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), CLEAN);
        }
    }
}

#[test]
fn windows_1252_is_a_guess() {
    let (source, warnings) = decode("a.coom", b"product {\r\n  num/\x80\xa0gr\xf6\xdfe // \x935\x94\r\n}\r\n").unwrap();
    assert_eq!(source.text, CLEAN);
    assert_eq!((warnings.len(), warnings[0].line, warnings[0].column), (1, 2, 7));
}

#[test]
fn what_is_no_text_is_refused_with_its_place() {
    let large = vec![b' '; limits::SOURCE_BYTES + 1];
    for (bytes, line, reason) in [
        (&b"\xef\xbb\xbfa\n\xff"[..], 2, "not valid UTF-8"),
        (b"\xff\xfe\n\0\x00\xd8a\0", 2, "not valid UTF-16"),
        (b"\xff\xfea\0b", 1, "middle of a UTF-16"),
        (b"\xff\xfe\0\0a\0\0\0", 1, "UTF-32"),
        (b"PK\x03\x04\n\0\0\0\0", 2, "not text"),
        (&large, 1, "64 MB"),
    ] {
        let error = decode("a.coom", bytes).unwrap_err();
        assert!(error.line == line && error.message.contains(reason), "{error:?}");
    }
}

#[test]
fn signs_and_numbers_split_where_the_grammar_needs() {
    assert_eq!(
        pieces("0..2x 1.5-*-* a[1].e -*x"),
        ["0", "..", "2x", "1.5", "-*-", "*", "a", "[", "1", "]", ".", "e", "-", "*", "x"]
    );
    assert_eq!(pieces("1e 2e+ 3e-1≤é×"), ["1", "e", "2", "e", "+", "3e-1", "≤", "é", "×"]);
}

#[test]
fn comments_nest_where_they_balance() {
    assert_eq!(pieces("/* a /* b */ c */ d"), ["/* a /* b */ c */", "d"]);
    assert_eq!(pieces("/* a /* b */ c"), ["/* a /* b */", "c"]);
    let last = tokens(FileId(0), "a /* \n */ b").last().unwrap();
    assert_eq!((last.kind, last.gap), (TokenKind::Name, Gap::Line));
}

#[test]
fn quotations() {
    for (written, meant) in [
        ("“a \"b\"”", "a \"b\""),
        ("„a“", "a"),
        ("“a\"", "a"),
        ("\"it’s “so”\"", "it’s “so”"),
        (r"'\'\u00e9\ud83d\ude00\n C:\x \ud83d'", "'é😀\n C:\\x \\ud83d"),
    ] {
        assert_eq!(pieces(written), [written]);
        assert_eq!(unquote(written), meant);
        assert_eq!(unquote(&quote(meant)), meant);
    }
}

#[test]
fn only_near_names_are_suggested() {
    let names = ["frontWheel", "rearWheel", "color", "b"];
    assert_eq!(
        ["frontwheel", "raerWheel", "colour", "a", "saddle"].map(|name| nearest(name, names)),
        [Some("frontWheel"), Some("rearWheel"), Some("color"), None, None]
    );
}

//! Text to tokens. Any text has tokens: what is wrong with one is the parser's to say.

use logos::{Lexer, Logos};

use crate::{FileId, Gap, Keyword, Span, Token, TokenKind, split_quoted};

#[derive(Clone, Default)]
pub struct Lexing {
    /// Set once a comment has proved unbalanced, so that the rest of the file is searched for its end only once.
    comments_are_flat: bool,
}

/// The tokens of a file, with its comments.
pub fn tokens(file: FileId, text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = TokenKind::lexer(text);
    let (mut gap, mut end) = (Gap::Line, 0);
    std::iter::from_fn(move || {
        let lexed = lexer.next()?;
        let range = lexer.span();
        let kind = match lexed {
            Ok(TokenKind::Name) => Keyword::of(lexer.slice()).map_or(TokenKind::Name, TokenKind::Keyword),
            Ok(kind) => kind,
            Err(()) if lexer.slice().starts_with("/*") => TokenKind::UnclosedComment,
            Err(()) if lexer.slice().starts_with(['"', '\'', '“', '”', '„', '‘', '’', '‚']) => {
                TokenKind::UnclosedQuote
            }
            Err(()) => TokenKind::Unknown,
        };
        gap = gap.max(gap_of(&text.as_bytes()[end..range.start]));
        let token = Token { kind, gap, span: Span { file, start: range.start as u32, end: range.end as u32 } };
        gap = if kind == TokenKind::Comment { gap.max(gap_of(lexer.slice().as_bytes())) } else { Gap::None };
        end = range.end;
        Some(token)
    })
}

fn gap_of(between: &[u8]) -> Gap {
    match between {
        [] => Gap::None,
        _ if between.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Gap::Line,
        _ => Gap::Space,
    }
}

pub(crate) fn quotation(lexer: &mut Lexer<'_, TokenKind>) -> bool {
    let Some((quoted, _)) = split_quoted(&lexer.source()[lexer.span().start..]) else {
        line_comment(lexer);
        return false;
    };
    lexer.bump(quoted.len() - lexer.slice().len());
    true
}

pub(crate) fn line_comment(lexer: &mut Lexer<'_, TokenKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// Comments nest where they balance; otherwise the first `*/` ends one.
pub(crate) fn block_comment(lexer: &mut Lexer<'_, TokenKind>) -> bool {
    let rest = lexer.remainder();
    let balanced = if lexer.extras.comments_are_flat { None } else { comment_end(rest.as_bytes(), true) };
    lexer.extras.comments_are_flat = balanced.is_none();
    let end = balanced.or_else(|| comment_end(rest.as_bytes(), false));
    lexer.bump(end.unwrap_or(rest.len()));
    end.is_some()
}

fn comment_end(rest: &[u8], nests: bool) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        match rest.get(at..at + 2)? {
            b"*/" => (depth, at) = (depth - 1, at + 2),
            b"/*" if nests && rest.get(at + 2) != Some(&b'/') => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

//! The grammar: one function a rule, over tokens.
//!
//! No rule that recurses is read over and over at one place, so parsing takes linear time. A statement that does
//! not parse is reported and skipped, and the tree holds the rest.

mod behavior;
mod clause;
mod declaration;
mod expression;
mod failure;
mod recovery;
mod script;
mod table;
mod terminal;

use chumsky::extra::{Full, SimpleState};
use chumsky::{Boxed, Parser};

use self::failure::Failure;
use crate::ast::{Declaration, Request};
use crate::nesting::Nesting;
use crate::{Diagnostic, FileId, Sources, Token, TokenKind, interruption, limits, tokens};

/// The tokens that one call of [`admit_batch`] takes.
const BATCH: usize = 256;

type Extra = Full<Failure, SimpleState<Progress>, ()>;

/// What backtracking does not undo.
#[derive(Default)]
struct Progress {
    recoveries: usize,
    /// The index of the token that starts the last group or call that did not parse.
    dead_end: Option<usize>,
}

/// Rules are boxed, which keeps the types, the compile time and the wasm small.
type Rule<'t, T> = Boxed<'t, 't, &'t [Token], T, Extra>;

/// What could be read of a file, and what is wrong with the rest.
#[derive(Clone, Debug)]
pub struct Parsed<T> {
    pub items: Vec<T>,
    pub errors: Vec<Diagnostic>,
    /// How many tokens the file has, without comments.
    pub tokens: usize,
}

/// Parses a model, or a file of `test` blocks.
pub fn parse_model(sources: &Sources, file: FileId) -> Parsed<Declaration> {
    parse(sources, file, |_| declaration::file())
}

/// Parses a user input file.
pub fn parse_input(sources: &Sources, file: FileId) -> Parsed<Request> {
    parse(sources, file, |_| script::input())
}

fn parse<T>(sources: &Sources, file: FileId, grammar: for<'t> fn(&'t [Token]) -> Rule<'t, Vec<T>>) -> Parsed<T> {
    let tokens = match admit(sources, file) {
        Ok(tokens) => tokens,
        Err(refusal) => return Parsed { items: Vec::new(), errors: vec![*refusal], tokens: 0 },
    };
    let (items, mut failures) =
        grammar(&tokens).parse_with_state(&tokens, &mut SimpleState(Progress::default())).into_output_errors();
    failures.dedup_by_key(|failure| failure.at);
    failures.truncate(limits::DIAGNOSTICS);
    let errors = failures.iter().map(|failure| failure.describe(sources, file, &tokens)).collect();
    Parsed { items: items.unwrap_or_default(), errors, tokens: tokens.len() }
}

/// The tokens for the parser, unless they are past a limit.
fn admit(sources: &Sources, file: FileId) -> Result<Vec<Token>, Box<Diagnostic>> {
    let text = &sources.get(file).text;
    let mut admitted = Vec::with_capacity((text.len() / 3).min(limits::TOKENS / 8));
    let (mut tokens, mut nesting) = (tokens(file, text), Nesting::default());
    while admit_batch(sources, &mut tokens, &mut nesting, &mut admitted)? && !interruption::is_due() {}
    Ok(admitted)
}

/// Tells whether there may be more. V8 switches a wasm function to optimised code only between calls, so one loop over
/// a whole file would run unoptimised to its end.
#[inline(never)]
fn admit_batch(
    sources: &Sources,
    tokens: &mut impl Iterator<Item = Token>,
    nesting: &mut Nesting,
    admitted: &mut Vec<Token>,
) -> Result<bool, Box<Diagnostic>> {
    for _ in 0..BATCH {
        let Some(token) = tokens.next() else { return Ok(false) };
        let (message, hint) = if token.kind == TokenKind::Comment {
            continue;
        } else if !nesting.admits(token.kind) {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            (message, "a long chain such as `a + b + c` needs no brackets")
        } else if admitted.len() == limits::TOKENS {
            (format!("the file has more than {} words and signs", limits::TOKENS), "split the product into models")
        } else {
            admitted.push(token);
            continue;
        };
        return Err(Box::new(Diagnostic::error(sources, token.span, message).hint(hint)));
    }
    Ok(true)
}

//! What is refused outright, so that no input exhausts the stack or the memory.

/// Bytes in a file, and in all files that are read together.
pub const SOURCE_BYTES: usize = 64 << 20;

/// Tokens in a file, and in all files that are read together. A 64 MB file of table rows stays below it.
pub const TOKENS: usize = 24_000_000;

/// Levels of brackets, blocks, `!`, signs and `^` within one declaration.
pub const NESTING: usize = 200;

/// Errors, and warnings, that one run reports.
pub const DIAGNOSTICS: usize = 100;

//! The problems that both readers of feature models report.

pub(crate) use coomkit_syntax::Problem;
use coomkit_syntax::{Span, excerpt, limits, nearest};

pub(crate) type Result<T, E = Problem> = std::result::Result<T, E>;

#[cold]
pub(crate) fn problem(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Problem {
    Problem::new(span, message).hint(hint)
}

pub(crate) fn too_deep(span: Span, what: &str) -> Problem {
    problem(span, format!("{what} is nested more than {} levels deep", limits::NESTING), "make it flatter")
}

pub(crate) fn did_you_mean<'c>(name: &str, known: impl IntoIterator<Item = &'c str>, otherwise: &str) -> String {
    nearest(name, known).map_or_else(|| otherwise.into(), |near| format!("did you mean {}?", excerpt(near)))
}

/// Ends the reading at a place if the time limit has been reached.
pub(crate) fn in_time(span: Span) -> Result<()> {
    if coomkit_model::interruption::is_due() {
        Err(problem(span, "the time limit was reached", "allow more time"))
    } else {
        Ok(())
    }
}

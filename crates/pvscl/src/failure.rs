//! Why an evaluation ends without a value, and where in a file that is.

use coomkit_model::{Code, Condition, Diagnostic, Severity, Sources, Span};
use coomkit_syntax::Problem;

/// A problem in a script. Its span counts the bytes of the script's text, and not yet those of a file.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub(crate) problem: Problem,
    /// The script that the span lies in. Until that is known, the span means nothing.
    code: Option<Code>,
    /// Whether it comes of a value, such as a divisor of 0, rather than of a type or a name.
    pub(crate) is_of_value: bool,
}

#[derive(Debug)]
pub(crate) enum Stop {
    Error(Box<Mistake>),
    /// Too many steps, too deep a recursion or too large a value. That says nothing about the result.
    Limit(Box<Mistake>),
    /// A probe needs to know whether this holds.
    Question(Box<Condition>),
    /// A probe would need to ask without end.
    Endless,
}

pub(crate) type Result<T, E = Stop> = std::result::Result<T, E>;

fn unplaced(message: impl Into<String>, is_of_value: bool) -> Box<Mistake> {
    Box::new(Mistake { problem: Problem::new(Span::default(), message), code: None, is_of_value })
}

/// A wrong type or an unknown name.
#[cold]
pub(crate) fn wrong(message: impl Into<String>) -> Stop {
    Stop::Error(unplaced(message, false))
}

#[cold]
pub(crate) fn invalid(message: impl Into<String>) -> Stop {
    Stop::Error(unplaced(message, true))
}

#[cold]
pub(crate) fn limit(message: impl Into<String>) -> Stop {
    Stop::Limit(unplaced(message, true))
}

impl Stop {
    /// The innermost place stays.
    pub(crate) fn placed(mut self, code: &Code, at: Span) -> Self {
        if let Self::Error(mistake) | Self::Limit(mistake) = &mut self
            && mistake.code.is_none()
        {
            (mistake.code, mistake.problem.span) = (Some(code.clone()), at);
        }
        self
    }

    pub(crate) fn hint(mut self, hint: Option<String>) -> Self {
        if let Self::Error(mistake) = &mut self {
            mistake.problem.hints = Vec::from_iter(hint);
        }
        self
    }
}

impl Mistake {
    /// `code` is the script to blame as a whole, unless the mistake has a place of its own.
    pub(crate) fn diagnostic(&self, severity: Severity, sources: &Sources, code: &Code) -> Diagnostic {
        match &self.code {
            Some(own) => located(self.problem.clone(), sources, own),
            None => Problem { span: code.span, ..self.problem.clone() },
        }
        .diagnostic(severity, sources)
    }
}

/// Moves the span of a problem from the text of a script to the file that the script is written in.
pub(crate) fn located(problem: Problem, sources: &Sources, code: &Code) -> Problem {
    let [start, end] = [problem.span.start, problem.span.end]
        .map(|offset| code.span.start + written_offset(sources.text(code.span), &code.text, offset as usize));
    Problem { span: Span { start, end, ..code.span }, ..problem }
}

/// Where an offset in a text lies in its written form, which may be in quotes, and have backslashes or XML's entities.
fn written_offset(written: &str, text: &str, offset: usize) -> u32 {
    if let Some(start) = written.find(text) {
        return (start + offset) as u32;
    }
    let is_quoted = written.starts_with(['"', '\'', '“', '„']) && written.chars().next() != text.chars().next();
    let mut rest = if is_quoted { written.trim_start_matches(['"', '\'', '“', '„']) } else { written };
    for _ in text[..offset].chars() {
        let length = match rest.chars().next() {
            Some('&') if !is_quoted => rest.find(';').map_or(1, |end| end + 1),
            Some('\\') if is_quoted && rest[1..].starts_with(['"', '\'', '\\', 'n', 't']) => 2,
            other => other.map_or(0, char::len_utf8),
        };
        rest = &rest[length..];
    }
    (written.len() - rest.len()) as u32
}

//! Why work ended before its answer.

use crate::data::{Error, ErrorKind};

/// Why work ended before its answer.
#[derive(Clone, Debug)]
pub enum Halt {
    /// The answer is unknown, for this reason.
    Limit(String),
    Error(Error),
}

impl Halt {
    pub fn time() -> Self {
        Self::Limit("the time limit was reached".into())
    }

    pub fn into_error(self) -> Error {
        match self {
            Self::Limit(reason) => Error::new(ErrorKind::Limit, reason),
            Self::Error(error) => error,
        }
    }

    /// The reason for an unknown answer, unless it is an error.
    pub fn into_limit(self) -> Result<String, Error> {
        match self {
            Self::Limit(reason) => Ok(reason),
            Self::Error(error) => Err(error),
        }
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        // A limit with a place in the model is a fault of that model, and any other leaves an answer unknown.
        let is_unknown = error.kind == ErrorKind::Limit && error.diagnostics.is_empty();
        if is_unknown { Self::Limit(error.message) } else { Self::Error(error) }
    }
}

impl From<coomkit_ground::Limit> for Halt {
    fn from(limit: coomkit_ground::Limit) -> Self {
        match limit {
            coomkit_ground::Limit::Time => Self::time(),
            coomkit_ground::Limit::Size(diagnostic) => Error::diagnosed(ErrorKind::Limit, vec![*diagnostic]).into(),
        }
    }
}

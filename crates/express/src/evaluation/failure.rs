//! Why an expression has no value. That is not `?`, which is a value.

use crate::limits;

pub(crate) type Result<T, E = Box<Failure>> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub reason: String,
    pub is_limit: bool,
    pub cycle: Option<Vec<String>>,
    /// The innermost call that it happened in.
    pub within: Option<String>,
}

impl Failure {
    #[cold]
    pub(super) fn new(reason: String) -> Box<Self> {
        Box::new(Self { reason, is_limit: false, cycle: None, within: None })
    }

    #[cold]
    pub(super) fn limit(reason: String) -> Box<Self> {
        Box::new(Self { reason, is_limit: true, cycle: None, within: None })
    }

    #[cold]
    pub(super) fn too_deep() -> Box<Self> {
        Self::limit(format!("the depth limit of {} was reached", limits::DEPTH))
    }

    #[cold]
    pub(super) fn too_large() -> Box<Self> {
        let (millions, levels) = (limits::VALUE_SIZE / 1_000_000, 2 * limits::NESTING);
        Self::limit(format!("a value passed the limit of {millions} million members or {levels} levels"))
    }
}

#[cold]
pub(crate) fn fail<T>(reason: impl Into<String>) -> Result<T> {
    Err(Failure::new(reason.into()))
}

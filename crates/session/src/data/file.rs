//! The files that a model is loaded from.

use coomkit_model::{Diagnostic, Source, decode};
use serde::Deserialize;

use super::error::{Error, ErrorKind};

/// A file as it was saved. Its name picks the format and the dialect.
#[derive(Clone, Copy, Debug)]
pub struct File<'f> {
    /// Its name, such as `bike.coom`.
    pub name: &'f str,
    /// Its contents, in UTF-8, UTF-16 or Windows-1252.
    pub bytes: &'f [u8],
}

impl File<'_> {
    /// Adds warnings about the encoding to a list.
    #[doc(hidden)]
    pub fn decode(self, warnings: &mut Vec<Diagnostic>) -> Result<Source, Error> {
        let (source, doubts) =
            decode(self.name, self.bytes).map_err(|error| Error::diagnosed(ErrorKind::Input, vec![error]))?;
        warnings.extend(doubts);
        Ok(source)
    }
}

/// The two readings of COOM. They differ in paths with several slots and in absent values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    /// That of the COOM standard, for `.model` files.
    Standard,
    /// That of coomsuite, for `.coom` files.
    Suite,
}

/// How a model is read.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct LoadOptions {
    /// In place of the one that the file name gives.
    pub dialect: Option<Dialect>,
    /// Makes an unknown name an error in the suite dialect too.
    pub strict: bool,
    /// In seconds, for loading alone.
    pub time_limit: Option<f64>,
}

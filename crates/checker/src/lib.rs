//! Judges a whole configuration against the typed model.

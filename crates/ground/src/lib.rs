//! Instantiates a typed model into objects and table constraints.

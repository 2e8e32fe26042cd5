//! Solves ground models on splr.

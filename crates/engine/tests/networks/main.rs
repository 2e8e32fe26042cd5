//! The engine on hand-built networks, against brute force and answers that are known by construction.
//!
//! Every explanation is checked. `npm test` runs these tests a second time with the SAT solver's own assertions on.

mod covering;
mod creep;
mod draft;
mod random;
mod stages;
mod symmetry;

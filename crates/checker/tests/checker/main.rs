//! The checker on configurations whose verdict is known, right and wrong ones.

mod declarations;
mod notation;
mod rules;
mod scale;

//! Works out the state of every field under some decisions.

mod cache;
mod checked_rules;
mod computation;
mod display;
mod listing;
mod reading;
mod view_state;
mod waiting_rules;

pub use cache::DomainCache;
pub use view_state::ViewState;

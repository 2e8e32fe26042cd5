//! What is known of each field under some decisions.

mod field_state;
mod field_states;
mod listing;

pub use field_state::{FieldState, SlotDomain};
pub use field_states::FieldStates;
pub use listing::Listing;

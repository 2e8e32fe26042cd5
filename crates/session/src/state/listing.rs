//! Which slots a view shows.

use coomkit_ground::SlotId;

/// The slots of a view, in its order.
#[derive(PartialEq)]
pub struct Listing {
    pub slots: Vec<SlotId>,
    /// For each slot of the space: its place among those shown.
    pub places: Vec<Option<u32>>,
}

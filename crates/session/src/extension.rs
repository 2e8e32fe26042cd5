//! What other crates can add to a model. The session knows them only by these traits, so an edition that lacks those
//! crates has none of their code.

use std::any::Any;
use std::rc::Rc;

use coomkit_engine::Inspector;
use coomkit_ground::{Atom, Ground, Notice, SlotId};
use coomkit_model::{Configuration, FeatureId, Model};

use crate::data::Message;
use crate::state::FieldStates;

/// The rules of a model that are written in a scripting language. The crate `coomkit-scripting` has those of pvSCL.
///
/// Most such rules are compiled into ordinary ones. The others are only *checked*: each solution is shown to them.
pub trait Scripts: Any {
    /// Judges a solution by the checked rules. `None` if there are none.
    fn inspector(&self, model: &Rc<Model>) -> Option<Inspector>;

    /// What the checked rules can read.
    fn reads(&self, model: &Model, ground: &Ground) -> Reads;

    /// The messages of a script whose conditions hold.
    fn messages(&self, model: &Model, ground: &Ground, states: &FieldStates, notice: &Notice) -> Vec<Message>;
}

/// All that the verdict of some checked rules can depend on.
#[derive(Default)]
pub struct Reads {
    pub slots: Vec<SlotId>,
    /// The conditions under which the rules apply.
    pub conditions: Vec<Atom>,
    /// Whether they may read anything else too.
    pub is_incomplete: bool,
}

/// The way back from a typed model to the formal model that it was translated from.
pub trait Translation: Any {
    /// Whether only the translation needs a feature, so that views and solutions leave it out.
    fn is_auxiliary(&self, feature: FeatureId) -> bool;

    /// A configuration as the `include` and `value` atoms of the formal model.
    fn atoms(&self, model: &Model, configuration: &Configuration) -> Vec<String>;
}

//! A formal model's translation, as the session holds it.

use std::any::Any;
use std::rc::Rc;

use coomkit_model::{Configuration, FeatureId};
use coomkit_session::extension::Translation;
use coomkit_session::model::{Model, Read};

struct Formal(coomkit_formal::Translation);

impl Translation for Formal {
    fn is_auxiliary(&self, feature: FeatureId) -> bool {
        self.0.is_auxiliary(feature)
    }

    fn atoms(&self, model: &coomkit_model::Model, configuration: &Configuration) -> Vec<String> {
        self.0.atoms(model, configuration)
    }
}

/// A typed model that was translated from a formal one.
pub(crate) fn translated(read: Read, translation: coomkit_formal::Translation) -> Read {
    Read { translation: Some(Rc::new(Formal(translation))), ..read }
}

/// `None` unless the model was read from a formal one.
pub(crate) fn translation_of(model: &Model) -> Option<&coomkit_formal::Translation> {
    let translation: &dyn Any = model.translation()?;
    translation.downcast_ref().map(|Formal(translation)| translation)
}

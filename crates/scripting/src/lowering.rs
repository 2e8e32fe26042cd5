//! Hands the pvSCL of a model to the session.

use std::any::Any;
use std::rc::Rc;

use coomkit_engine::Inspector;
use coomkit_ground::{Ground, Notice};
use coomkit_model::{Level, Model as Typed, ReadError, Statement};
use coomkit_pvscl::{Marker, Refusal, Scripts};
use coomkit_session::data::Message;
use coomkit_session::extension::Reads;
use coomkit_session::model::{Model, Read};
use coomkit_session::state::FieldStates;

use crate::checking::{inspector, reads};
use crate::worlds::Viewed;

/// The parsed scripts of one model.
struct Programs(Rc<Scripts>);

/// Parses the scripts of a model that has any, and compiles those among its rules.
pub fn lower(mut read: Read) -> Result<Read, ReadError> {
    let typed = &mut read.typed;
    if typed.tree.is_none() && !typed.rules.iter().any(|rule| matches!(rule.statement, Statement::Script(_))) {
        return Ok(read);
    }
    let lowered = Scripts::new(typed).and_then(|scripts| Ok((coomkit_pvscl::lower(typed, &scripts)?, scripts)));
    let (warnings, scripts) = lowered.map_err(|diagnostics| [&read.warnings[..], &diagnostics].concat())?;
    read.warnings.extend(warnings);
    Ok(Read { scripts: Some(Rc::new(Programs(Rc::new(scripts)))), ..read })
}

/// The scripts that [`lower`] has given a model, if any.
pub(crate) fn programs_of(model: &Model) -> Option<Rc<Scripts>> {
    let scripts: &dyn Any = model.scripts()?;
    scripts.downcast_ref().map(|Programs(scripts)| scripts.clone())
}

pub(crate) fn message(Marker { level, text }: Marker, path: &str) -> Message {
    Message { level: level.into(), text, path: path.into() }
}

impl coomkit_session::extension::Scripts for Programs {
    fn inspector(&self, model: &Rc<Typed>) -> Option<Inspector> {
        inspector(model.clone(), self.0.clone())
    }

    fn reads(&self, model: &Typed, ground: &Ground) -> Reads {
        reads(model, ground, &self.0)
    }

    fn messages(&self, model: &Typed, ground: &Ground, states: &FieldStates, notice: &Notice) -> Vec<Message> {
        let world = Viewed { model, ground, states, is_possible: true, has_defaults: true, is_final: false };
        let rule = &model[notice.rule];
        let markers = match self.0.judge(model, (rule, &ground.address(notice.instance)), &world) {
            Ok(judged) if judged.is_violated && judged.markers.iter().all(|marker| marker.level != Level::Error) => {
                let stated = rule.explanation.iter().map(|text| Marker { level: Level::Error, text: text.to_string() });
                judged.markers.into_iter().chain(stated).collect()
            }
            Ok(judged) => judged.markers,
            Err(Refusal { diagnostic: at, .. }) => {
                let text = format!("A rule could not be evaluated ({}:{}: {}).", at.file, at.line, at.message);
                vec![Marker { level: Level::Error, text }]
            }
        };
        markers.into_iter().map(|marker| message(marker, &ground.address(notice.instance).spell(model))).collect()
    }
}

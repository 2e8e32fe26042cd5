//! Checks the values that a caller wants to have billed. They may come from a buyer's browser, so nothing is taken on trust.

use std::rc::Rc;

use coomkit_ground::{Atom, Role};
use coomkit_session::configurator::Configurator;
use coomkit_session::data::{Error, ErrorKind, Status};
use coomkit_session::decision::{ResolvedAction, ResolvedDecision};
use coomkit_session::halt::Halt;
use coomkit_session::view::ViewState;

use crate::product::Suggestions;

fn refusal(problem: &str) -> Error {
    Error::new(ErrorKind::Value, format!("the suggestions {problem}"))
}

/// The view that a bill is made from. With suggestions, which must be a whole valid product that keeps the decisions,
/// it lists all their slots.
pub fn billed_view(configurator: &mut Configurator, suggestions: Option<&Suggestions>) -> Result<Rc<ViewState>, Error> {
    let view = configurator.known_view_state()?;
    if view.status == Status::Impossible {
        return Err(Error::new(ErrorKind::Value, "the decisions allow no product, so there is nothing to bill"));
    }
    let Some(suggestions) = suggestions else { return Ok(view) };
    let (model, standing) = (configurator.model().clone(), configurator.resolved_decisions().clone());
    let suggested = suggestions.iter().map(|(path, value)| model.resolve_value(path, value).map(Rc::new));
    let suggested = suggested.collect::<Result<Vec<_>, _>>()?;
    for decision in standing.iter().filter(|decision| matches!(decision.action, ResolvedAction::Set(_))) {
        if decision.deadline().is_none() && !suggested.contains(decision) {
            return Err(refusal(&format!("do not keep the decision on `{}`", decision.path(model.typed()))));
        }
    }
    // An unbounded collection is listed only as far as it is decided.
    let is_listed = |decision: &ResolvedDecision| {
        let slot = view.space.ground.find(model.typed(), &decision.address);
        slot.is_some_and(|slot| view.listed.places[slot.index()].is_some())
    };
    let further = suggested.iter().filter(|decision| !is_listed(decision));
    let further =
        further.map(|at| Rc::new(ResolvedDecision { address: at.address.clone(), action: ResolvedAction::Add }));
    let mut decisions = Vec::from_iter(standing.iter().cloned().chain(further));
    let view = if decisions.len() == standing.len() { view } else { configurator.known_view_state_of(&decisions)? };
    decisions.extend(suggested.iter().cloned().chain(exclusions(configurator, &view, &suggested)?));
    match configurator.admits(&decisions).map_err(Halt::into_error)? {
        Some(_) => Ok(view),
        None => Err(refusal("are no valid product with these decisions")),
    }
}

/// The decisions that the slots without a suggestion are empty. One that cannot be is an error, unless it may be open.
fn exclusions(
    configurator: &Configurator,
    view: &ViewState,
    suggested: &[Rc<ResolvedDecision>],
) -> Result<Vec<Rc<ResolvedDecision>>, Error> {
    let (model, ground) = (configurator.model().typed(), &view.space.ground);
    let mut is_suggested = vec![false; ground.slots.len()];
    suggested
        .iter()
        .filter_map(|at| ground.find(model, &at.address))
        .for_each(|slot| is_suggested[slot.index()] = true);
    let mut exclusions = Vec::new();
    for &slot in view.listed.slots.iter().filter(|slot| !is_suggested[slot.index()]) {
        let address = ground.address(slot);
        if ground.reading(slot).is_some_and(|at| at.is_open != Atom::FALSE || matches!(at.role, Role::Cased(_))) {
            continue;
        }
        if ground.slot(slot).presence == Atom::TRUE {
            return Err(refusal(&format!("lack `{}`", address.spell(model))));
        }
        exclusions.push(Rc::new(ResolvedDecision { address, action: ResolvedAction::Exclude }));
    }
    Ok(exclusions)
}

//! Looks at each rule in turn: first whether it ever applies, and then whether it is needed.

use coomkit_ground::{Atom, Extent, Setting};
use coomkit_model::{Rule, Statement};
use coomkit_session::halt::Halt;
use rustc_hash::FxHashSet;

use super::reviewer::Reviewer;
use super::rules::Auditor;

impl Reviewer<'_> {
    pub(super) fn review_rules(&mut self, extent: &Extent) -> Result<(), Halt> {
        let reasoner = self.reasoner;
        let space = reasoner
            .model
            .space(&Setting { extent: extent.clone(), audit: true, ..Setting::default() }, reasoner.clock)?;
        let any = reasoner.find_in(space, &[], reasoner.budget())?.ok_or_else(|| reasoner.gave_up())?;
        let (guarded, ground) = (any.space.guarded(reasoner.clock)?, any.space.ground.clone());
        let may_be_open = |slot| ground.reading(slot).is_some_and(|reading| reading.is_open != Atom::FALSE);
        let open_features =
            ground.groups.iter().filter(|group| group.members().any(may_be_open)).map(|group| group.feature).collect();
        let mut auditor = Auditor { reviewer: self, any, guarded, open_features };
        let (mut live, mut idle, mut reported) = (Vec::new(), Vec::new(), FxHashSet::default());
        let model = reasoner.typed();
        // What a resource declares, and what is done with it, is no rule that could be dropped.
        let is_on_resource = |rule: &Rule| match &rule.statement {
            Statement::Imply { target, .. } => target.feature().is_some_and(|feature| model[feature].span == rule.span),
            other => matches!(other, Statement::Use(_) | Statement::Level(_)),
        };
        // Nor is a feature's place in its tree.
        let elements = model.tree.iter().flat_map(|tree| &tree.elements);
        let places = FxHashSet::from_iter(elements.map(|element| model[element.selection].span));
        for audits in ground.audits.chunk_by(|a, b| a.rule == b.rule) {
            let rule = &model[audits[0].rule];
            if !is_on_resource(rule) && !places.contains(&rule.span) && auditor.is_auditable(audits)? {
                if auditor.is_idle(audits, &mut reported)? { idle.push(audits) } else { live.push(audits) }
            }
        }
        auditor.defaults(&live)?;
        auditor.drop_redundant_rules(live, idle)
    }
}

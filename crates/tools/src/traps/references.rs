//! Two references that look like the ends of one link. Each is chosen on its own unless a rule ties them.

use std::rc::Rc;

use coomkit_model::{Condition, FeatureId, Formula, Index, Path, Rule, Start, Statement, Step, Type, not};
use coomkit_session::halt::Halt;

use super::finder::{Finder, Probe};
use super::report::TrapKind;

fn path(features: &[FeatureId]) -> Path {
    Path {
        start: Start::This,
        steps: features.iter().map(|&feature| Step { feature, index: Index::All }).collect(),
        attribute: None,
    }
}

impl Finder<'_> {
    pub(super) fn references(&mut self) -> Result<(), Halt> {
        let model = self.reasoner.typed();
        let target =
            |feature: FeatureId| if let Type::Reference(target) = model[feature].kind { Some(target) } else { None };
        let references =
            Vec::from_iter((0..model.features.len()).map(FeatureId::new).filter(|&feature| target(feature).is_some()));
        let reads = |rule: &Rule, feature: FeatureId| {
            let mut is_read = false;
            rule.for_each_path(&mut |path| is_read |= path.steps.iter().any(|step| step.feature == feature));
            is_read
        };
        let (mut probes, mut pairs) = (Vec::new(), Vec::new());
        for (&ours, &theirs) in references.iter().flat_map(|ours| references.iter().map(move |theirs| (ours, theirs))) {
            let owners = [model[ours].owner, model[theirs].owner];
            let is_mutual = owners[0] < owners[1] && [target(theirs), target(ours)] == owners.map(Some);
            if !is_mutual || model.rules.iter().any(|rule| reads(rule, ours) && reads(rule, theirs)) {
                continue;
            }
            for [there, back] in [[ours, theirs], [theirs, ours]] {
                let (context, span) = (model[there].owner, model[there].span);
                let rule = Rule::new(context, Statement::Require(Condition::Constant(true)), span);
                let returns = Condition::Contains(path(&[there, back]), Formula::Path(path(&[])));
                probes.push(Probe::new(
                    &rule,
                    vec![Rc::new(Condition::Holds(path(&[there]))), Rc::new(not(returns))],
                    pairs.len(),
                ));
            }
            pairs.push([ours, theirs]);
        }
        for (place, case) in self.answer(self.searchable(), &probes)? {
            let [ours, theirs] = pairs[probes[place].subject].map(|feature| &model[feature]);
            let tie = |there: &coomkit_model::Feature, back: &coomkit_model::Feature| {
                format!(
                    "`behavior {} {{ forall x in {} {{ require x.{} contains this }} }}`",
                    model[there.owner].name, there.name, back.name
                )
            };
            let message = format!(
                "`{}` and `{}` are chosen apart, so with {} one points at a part that does not point back; tie them with {} and {}",
                ours.name,
                theirs.name,
                case.text,
                tie(ours, theirs),
                tie(theirs, ours)
            );
            self.add(TrapKind::OneWayReferences, ours.span, message, case.paths);
        }
        Ok(())
    }
}

//! The instances that `ancestor`, `all` and `reachable` stand for.

use std::rc::Rc;

use coomkit_model::{FeatureId, HAS_EXTENSIONS, InstanceId, Path, Rule, Selection, Selector, extension};

use crate::Evaluation;
use crate::evaluation::Scope;

type Matches = Vec<(Rc<Selection>, InstanceId)>;

impl Evaluation<'_> {
    /// Whether a test passes for some combination of matches of the rule's ancestors, and of the slots that it binds.
    pub(crate) fn any_scope(&self, this: InstanceId, rule: &Rule, test: &mut dyn FnMut(Scope) -> bool) -> bool {
        let test: &mut dyn FnMut(Scope) -> bool = &mut |scope| self.any_bindings(scope, &rule.bindings, test);
        if !HAS_EXTENSIONS {
            return test(this.into());
        }
        let wanted = self.ancestors.borrow_mut().entry(rule).or_insert_with(|| rule.ancestors().into()).clone();
        self.any_match(this, &wanted, &mut Matches::new(), test)
    }

    fn any_bindings(&self, scope: Scope, paths: &[Path], test: &mut dyn FnMut(Scope) -> bool) -> bool {
        let Some((path, later)) = paths.split_first() else { return test(scope) };
        self.any_binding(scope, path, &mut |scope| self.any_bindings(scope, later, test))
    }

    fn any_match(
        &self,
        this: InstanceId,
        wanted: &[Rc<Selection>],
        matches: &mut Matches,
        test: &mut dyn FnMut(Scope) -> bool,
    ) -> bool {
        let Some((selection, others)) = wanted.split_first() else {
            return test(Scope { ancestors: matches, ..this.into() });
        };
        let (Selector::Ancestor(via), way) = (&selection.selector, self.way_to(this)) else { return false };
        self.lineage(this).zip(0..).skip(1).any(|(ancestor, height)| {
            matches.push((selection.clone(), ancestor));
            let passes = self.is_among(ancestor, selection)
                && via.matches(self.model, &way[way.len() - height..])
                && self.any_match(this, others, matches, test);
            matches.pop();
            passes
        })
    }

    /// An instance, and then those above it.
    pub(crate) fn lineage(&self, instance: InstanceId) -> impl Iterator<Item = InstanceId> {
        std::iter::successors(Some(instance), |at| self.configuration.instances[at.index()].parent)
    }

    fn way_to(&self, instance: InstanceId) -> Vec<FeatureId> {
        self.configuration.address(self.model, instance).0.iter().map(|step| step.feature).collect()
    }

    fn is_among(&self, instance: InstanceId, selection: &Selection) -> bool {
        selection.structures.contains(&self.configuration.instances[instance.index()].structure)
    }

    pub(crate) fn selected(&self, scope: Scope, selection: &Selection) -> Vec<InstanceId> {
        extension();
        match &selection.selector {
            Selector::Ancestor(_) => {
                scope.ancestors.iter().filter(|(of, _)| **of == *selection).map(|at| at.1).collect()
            }
            Selector::All(via) => (0..self.configuration.instances.len())
                .map(InstanceId::new)
                .filter(|&at| self.is_among(at, selection) && via.matches(self.model, &self.way_to(at)))
                .collect(),
            Selector::Reachable(links) => self.explore(scope.this, links).reached(),
        }
    }
}

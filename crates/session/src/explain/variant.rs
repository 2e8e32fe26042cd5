//! Questions that switches cannot answer, put to variants of the model: with fewer rules, or looser declarations.

use std::collections::BTreeSet;
use std::rc::Rc;

use coomkit_engine::limits;
use coomkit_ground::Extent;
use coomkit_model::{
    Attribute, Cardinality, Enumeration, EnumerationId, Feature, FeatureId, MergeSort, Number, NumberRole, RuleId,
    Statement, Type, Value,
};

use super::blame::Blame;
use super::effort::Effort;
use super::hypothesis::Hypothesis;
use super::minimal::minimal;
use super::rules::{RuleGroup, minimal_rules, with_derivations};
use crate::decision::{ResolvedAction, ResolvedDecision};
use crate::halt::Halt;
use crate::model::Model;
use crate::solve::Reasoner;
use crate::space::features_read_by_index;

/// A range is loosened to so many times the size of its ends, and of the values asked of it.
const LOOSER_RANGE: i64 = 1_000;

/// A shorter collection is tried first if it is shorter by this factor.
const LEAST_SHORTENING: u32 = 4;

/// Decisions, a hypothesis that they rule out, and an extent to start from.
type Refuted<'q> = (&'q [Rc<ResolvedDecision>], &'q Hypothesis, &'q Extent);

impl Reasoner<'_> {
    /// The model under some rules alone, with some features loosened. The uses of resources all stay, since leaving
    /// one out could rule out more.
    pub(super) fn variant(self, rules: &[RuleId], loosened: &[(FeatureId, Feature)]) -> Model {
        let model = self.typed();
        let rules = BTreeSet::from_iter(rules);
        let is_kept = |&id: &RuleId| rules.contains(&id) || matches!(model[id].statement, Statement::Use(_));
        let mut features = model.features.clone();
        loosened.iter().for_each(|(id, feature)| features[id.index()] = feature.clone());
        let rules: Vec<_> =
            (0..model.rules.len()).map(RuleId::new).filter(is_kept).map(|rule| model[rule].clone()).collect();
        let mut read = BTreeSet::new();
        rules.iter().for_each(|rule| rule.for_each_path(&mut |path| read.extend(path.attribute)));
        // A catalogue is mostly attributes that these rules do not read. A script may read any.
        let enumerations = (0..).map(EnumerationId).zip(&model.enumerations).map(|(id, whole)| {
            let attributes = (0..).zip(&whole.attributes).map(|(at, Attribute { name, kind, values, span })| {
                let is_read = read.contains(&(id, at)) || self.model.scripts().is_some();
                let values = if is_read { values.clone() } else { Vec::new() };
                Attribute { name: name.clone(), kind: kind.clone(), values, span: *span }
            });
            let (name, options, option_spans) = (whole.name.clone(), whole.options.clone(), whole.option_spans.clone());
            Enumeration { name, options, option_spans, attributes: attributes.collect(), span: whole.span }
        });
        let typed = coomkit_model::Model {
            sources: model.sources.clone(),
            dialect: model.dialect,
            structures: model.structures.clone(),
            enumerations: enumerations.collect(),
            features,
            rules,
            tests: Vec::new(),
            subtractions: Vec::new(),
            first_tables: Vec::new(),
            extracts: Vec::new(),
            is_extended: model.is_extended,
            tree: model.tree.clone(),
        };
        self.model.variant(typed)
    }

    /// Whether the hypothesis is shown impossible in such a variant.
    fn fails_in_variant(
        self,
        rules: &[RuleId],
        loosened: &[(FeatureId, Feature)],
        (decisions, hypothesis, extent): Refuted<'_>,
    ) -> Result<bool, Halt> {
        let refutes = |features: &[(FeatureId, Feature)]| -> Result<bool, Halt> {
            let variant = self.variant(rules, features);
            match (Reasoner { model: &variant, ..self }).refute(
                decisions,
                hypothesis,
                extent,
                limits::EXPLANATION_VARIANT,
            ) {
                Err(Halt::Error(_)) => Ok(true),
                refutation => Ok(refutation?.is_some()),
            }
        };
        // Most variants have a solution, and one with few parts is far cheaper to ground and to find.
        let shortened = self.shortened(rules, loosened, decisions.iter().chain(hypothesis.decisions()));
        Ok((shortened.is_empty() || refutes(&[loosened, &shortened].concat())?) && refutes(loosened)?)
    }

    /// The long collections, each cut off one slot after the last that is required or decided. A solution with these
    /// is one with the whole collections too.
    fn shortened<'d>(
        self,
        rules: &[RuleId],
        loosened: &[(FeatureId, Feature)],
        decisions: impl Iterator<Item = &'d Rc<ResolvedDecision>>,
    ) -> Vec<(FeatureId, Feature)> {
        let model = self.typed();
        if model.is_extended || self.model.scripts().is_some() {
            return Vec::new();
        }
        let indexed = features_read_by_index(&mut rules.iter().map(|&rule| &model[rule]));
        let steps: Vec<_> = decisions.flat_map(|decision| &decision.address.0).collect();
        let collections =
            (0..model.features.len()).map(FeatureId::new).filter(|id| model[*id].cardinality.is_collection());
        let shorten = |id: FeatureId| {
            let feature = loosened.iter().find(|loose| loose.0 == id).map_or(&model[id], |loose| &loose.1);
            let Cardinality { min, max } = feature.cardinality;
            let decided = steps.iter().filter(|step| step.feature == id).map(|step| step.index.saturating_add(1));
            let length = decided.fold(min.max(1), u32::max).saturating_add(1);
            let cardinality = Cardinality { min, max: Some(length) };
            (length <= max? / LEAST_SHORTENING).then(|| (id, Feature { cardinality, ..feature.clone() }))
        };
        collections.filter(|id| !indexed.contains(id)).filter_map(shorten).collect()
    }

    /// Completes what the switches found, if anything. The rules on numbers without a range are built into those
    /// numbers, so no switch turns them off and none is blamed for them.
    pub(super) fn confirm(
        self,
        found: Option<Vec<Blame>>,
        refuted: Refuted<'_>,
        effort: Effort,
    ) -> Result<Vec<Blame>, Halt> {
        let model = self.typed();
        let restricting = (0..model.rules.len()).map(RuleId::new).filter(|&rule| model[rule].statement.restricts());
        let (is_complete, found) = (found.is_some(), found.unwrap_or_default());
        let mut blamed = Blame::rules(&found);
        blamed.merge_sort();
        let has_open_types = model.features.iter().any(|feature| feature.kind.may_be_open());
        if is_complete && (!has_open_types || self.fails_in_variant(&blamed, &[], refuted)?) {
            return Ok(found);
        }
        // Mostly it takes just the rules that derive what the blamed ones read, and nearly all of those.
        let derivations = with_derivations(model, &blamed);
        let (suspects, chunk) =
            if derivations.len() > blamed.len() && self.fails_in_variant(&derivations, &[], refuted)? {
                (derivations, 1)
            } else {
                let is_suspect = |rule: &RuleId| {
                    !is_complete || blamed.binary_search(rule).is_ok() || model[*rule].touches_open_type(model)
                };
                (restricting.filter(is_suspect).collect(), usize::MAX)
            };
        let allowance = effort.allowance(self.model.meter());
        let groups = minimal_rules(model, suspects, chunk, |fewer| {
            Ok((!allowance.is_spent() && self.fails_in_variant(fewer, &[], refuted)?).then(|| fewer.to_vec()))
        })?;
        let blame = |group: RuleGroup| {
            let known = found.iter().find(|blame| blame.rule == group[0]);
            Blame { instances: known.map(|blame| blame.instances.clone()).unwrap_or_default(), ..Blame::of(group) }
        };
        Ok(groups.into_iter().map(blame).collect())
    }

    /// The ranges, cardinalities and `static` marks without which the blamed rules would allow the hypothesis.
    pub(super) fn blame_declarations(
        self,
        blames: &[Blame],
        refuted: Refuted<'_>,
        effort: Effort,
    ) -> Result<Vec<FeatureId>, Halt> {
        let model = self.typed();
        let decisions = refuted.0.iter().chain(refuted.1.decisions());
        let set_of = |decision: &ResolvedDecision| {
            (decision.address.feature(), decision.address.0.split_last().map(|steps| steps.1.to_vec()))
        };
        for (at, decision) in decisions
            .clone()
            .enumerate()
            .filter(|(_, decision)| matches!(decision.action, ResolvedAction::Set(Value::Instance(_))))
        {
            if decisions
                .clone()
                .take(at)
                .any(|other| other.action == decision.action && set_of(other) == set_of(decision))
            {
                return Ok(Vec::from_iter(decision.address.feature()));
            }
        }
        let mut suspects: BTreeSet<_> =
            decisions.clone().flat_map(|decision| &decision.address.0).map(|step| step.feature).collect();
        for blame in blames {
            model[blame.rule].for_each_path(&mut |path| suspects.extend(path.steps.iter().map(|step| step.feature)));
            suspects.extend(blame.instances.iter().flat_map(|address| &address.0).map(|step| step.feature));
        }
        for decision in decisions.clone() {
            // The range of the product's own number says nothing more once that has a value within it.
            if let ([step], ResolvedAction::Set(Value::Number(number))) = (&decision.address.0[..], &decision.action)
                && model[step.feature].cardinality == Cardinality::ONE
                && matches!(&model[step.feature].kind, Type::Number(kind) if kind.spans(number))
            {
                suspects.remove(&step.feature);
            }
        }
        let asked = decisions.filter_map(|decision| {
            if let ResolvedAction::Set(Value::Number(number)) = &decision.action { Some(number.abs()) } else { None }
        });
        let asked = asked.max().unwrap_or(Number::ONE);
        let suspects: Vec<_> =
            suspects.into_iter().filter_map(|id| Some((id, loosened(&model[id], &asked)?))).collect();
        let (rules, allowance) = (Blame::rules(blames), effort.allowance(self.model.meter()));
        let mut blamed = minimal(suspects.iter().map(|(id, _)| *id).collect(), usize::MAX, |strict| {
            let loose: Vec<_> = suspects.iter().filter(|(id, _)| !strict.contains(id)).cloned().collect();
            Ok((!allowance.is_spent() && self.fails_in_variant(&rules, &loose, refuted)?).then(|| strict.to_vec()))
        })?;
        // A single slot cannot be loosened. With nothing else to blame, it is one that its part always has.
        if blames.is_empty() && blamed.is_empty() {
            let excluded =
                refuted.0.iter().chain(refuted.1.decisions()).filter(|at| at.action == ResolvedAction::Exclude);
            let features = excluded.filter_map(|decision| decision.address.feature());
            blamed.extend(features.filter(|&id| model[id].cardinality == Cardinality::ONE).take(1));
        }
        Ok(blamed)
    }
}

/// `None` if it has nothing to loosen. Whether a path is plural must not change, so a single slot stays single.
fn loosened(feature: &Feature, asked: &Number) -> Option<Feature> {
    let mut loose = Feature { is_static: false, ..feature.clone() };
    if feature.cardinality.is_collection() {
        loose.cardinality =
            Cardinality { min: 0, max: feature.cardinality.max.map(|max| max.saturating_mul(2).saturating_add(8)) };
    }
    if let Type::Number(number) = &mut loose.kind
        && (number.role != NumberRole::Time || number.max.is_some())
    {
        let size =
            number.min.iter().chain(&number.max).map(Number::abs).fold(asked.clone().max(Number::ONE), Number::max);
        let reach = (&size * &LOOSER_RANGE.into()).ceil();
        let least = if number.role == NumberRole::Time { Number::ZERO } else { -&reach };
        number.step = None;
        (number.min, number.max) = (number.min.as_ref().map(|_| least), number.max.as_ref().map(|_| reach));
    }
    (feature.is_static || loose.cardinality != feature.cardinality || loose.kind != feature.kind).then_some(loose)
}

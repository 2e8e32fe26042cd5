//! The tree of slots, with a variable for each optional presence and each value that is searched.

use coomkit_model::{AddressStep, FeatureId, Number, NumberRole, NumberType, StructureId, Type};

use super::{Grounder, MAX_DEPTH, MAX_OBJECTS, Node, Result, State};
use crate::build::{Bit, Linear, MAX_MAGNITUDE, Shape};
use crate::setting::is_recursive;
use crate::{Atom, Cause, Content, Domain, Form, Group, GroupId, Interval, Origin, Reading, Role, Slot, SlotId};

/// A part whose features are yet to be instantiated.
struct Owner {
    slot: SlotId,
    structure: StructureId,
    depth: usize,
    /// Whether no spare slot of a recursive feature lies on the way to it.
    is_firm: bool,
}

impl Grounder<'_> {
    pub(super) fn instantiate_tree(&mut self) -> Result<()> {
        let model = self.model;
        let longest = model.enumerations.iter().map(|enumeration| enumeration.options.len()).fold(2, usize::max);
        self.indices = (0..=longest as i64).map(Number::from).collect();
        let recursive: Vec<bool> =
            (0..model.features.len()).map(|id| is_recursive(model, FeatureId::new(id))).collect();
        self.count_objects(StructureId::PRODUCT, &recursive, &mut vec![None; model.structures.len()], 0)?;

        self.push_slot(None, Bit::TRUE, Content::Part(GroupId(0)), State::Part);
        let mut pending = vec![Owner { slot: SlotId::ROOT, structure: StructureId::PRODUCT, depth: 1, is_firm: true }];
        while let Some(owner) = pending.pop() {
            // A part that is left out keeps its slots, so that the others keep their numbers, but is no instance.
            if self.presence(owner.slot) != Bit::FALSE {
                self.ground.instances[owner.structure.index()].push(owner.slot);
            }
            self.ground.slots[owner.slot.index()].content = Content::Part(GroupId::new(self.ground.groups.len()));
            let before = pending.len();
            for &feature in &model[owner.structure].features {
                self.instantiate_group(&owner, feature, recursive[feature.index()], &mut pending)?;
            }
            pending[before..].reverse();
            self.check_limits()?;
        }
        self.ground.recursive = recursive;
        Ok(())
    }

    /// A lower bound on the slots below a structure, which refuses a model before its memory is spent.
    fn count_objects(
        &self,
        structure: StructureId,
        recursive: &[bool],
        known: &mut [Option<usize>],
        depth: usize,
    ) -> Result<usize> {
        if let Some(count) = known[structure.index()] {
            return Ok(count);
        }
        let mut count = 0_usize;
        for &id in &self.model[structure].features {
            let cardinality = self.model[id].cardinality;
            let slots = match cardinality.max {
                _ if recursive[id.index()] => cardinality.min,
                Some(max) => max,
                None => cardinality.min.max(self.setting.extent.of_feature(id)).saturating_add(1),
            };
            let inner = match self.model[id].kind {
                Type::Part(part) if slots > 0 => {
                    self.check_size(id, 0, depth + 1)?;
                    self.count_objects(part, recursive, known, depth + 1)?
                }
                _ => 0,
            };
            count = count.saturating_add((inner + 1).saturating_mul(slots as usize));
            self.check_size(id, count, 0)?;
        }
        known[structure.index()] = Some(count);
        Ok(count)
    }

    fn check_size(&self, feature: FeatureId, objects: usize, depth: usize) -> Result<()> {
        let feature = &self.model[feature];
        if objects > MAX_OBJECTS {
            let message =
                format!("with `{}`, the product has more than {MAX_OBJECTS} parts and attributes", feature.name);
            return Err(self.refuse(
                feature.span,
                &message,
                "Lower a cardinality, or write `0..*`, which grows as needed.",
            ));
        }
        if depth > MAX_DEPTH {
            let message = format!("with `{}`, parts are nested more than {MAX_DEPTH} deep", feature.name);
            return Err(self.refuse(feature.span, &message, "Hold the parts side by side, in a collection."));
        }
        Ok(())
    }

    fn instantiate_group(
        &mut self,
        owner: &Owner,
        id: FeatureId,
        is_recursive: bool,
        parts: &mut Vec<Owner>,
    ) -> Result<()> {
        let feature = &self.model[id];
        let (min, max) = (feature.cardinality.min, feature.cardinality.max.unwrap_or(u32::MAX));
        let firm = if is_recursive {
            let mut first = self.ground.address(owner.slot);
            first.0.push(AddressStep { feature: id, index: 0 });
            self.setting.extent.of_place(&first).max(min)
        } else {
            feature.cardinality.max.unwrap_or_else(|| self.setting.extent.of_feature(id).max(min))
        };
        let size = firm.saturating_add((owner.is_firm || !is_recursive).into()).min(max);
        let start = self.nodes.len();
        let depth = if size > 0 && matches!(feature.kind, Type::Part(_)) { owner.depth } else { 0 };
        self.check_size(id, (start - 1).saturating_add(size as usize), depth)?;

        let group = GroupId::new(self.ground.groups.len());
        let slots = start as u32..start as u32 + size;
        self.ground.groups.push(Group { owner: owner.slot, feature: id, slots, overflow: Atom::FALSE });
        let mut presence = self.presence(owner.slot);
        for index in 0..size {
            let slot = SlotId::new(self.nodes.len());
            self.builder.origin = Origin { cause: Cause::Tree, slot };
            if index >= min {
                let is_left_out = self.setting.left_out.binary_search(&slot).is_ok();
                presence = if is_left_out { Bit::FALSE } else { self.successor(presence) };
            }
            if let Type::Part(structure) = feature.kind {
                let is_firm = owner.is_firm && (index < firm || !is_recursive);
                parts.push(Owner { slot, structure, depth: owner.depth + 1, is_firm });
                self.push_slot(Some(group), presence, Content::Part(GroupId(0)), State::Part);
            } else {
                self.builder.origin.cause = Cause::Range(id);
                let state = self.attribute(&feature.kind, presence)?;
                let reading = Reading {
                    has_value: Atom::FALSE,
                    is_open: Atom::FALSE,
                    form: Form::Constant(Number::ZERO),
                    role: Role::Searched,
                };
                self.push_slot(Some(group), presence, Content::Value(reading), state);
            }
        }
        self.builder.origin = Origin { cause: Cause::Tree, slot: owner.slot };
        let overflow = if size < max { self.successor(presence) } else { Bit::FALSE };
        self.ground.groups[group.index()].overflow = self.builder.atom(overflow);
        self.overflows.push(overflow);
        Ok(())
    }

    /// The presence of a slot that can exist only after another.
    fn successor(&mut self, predecessor: Bit) -> Bit {
        if predecessor == Bit::FALSE {
            return Bit::FALSE;
        }
        let presence = self.builder.free_bit();
        self.builder.follow(presence, predecessor);
        presence
    }

    fn push_slot(&mut self, group: Option<GroupId>, presence: Bit, content: Content, state: State) {
        self.ground.slots.push(Slot { group, presence: self.builder.atom(presence), content });
        self.nodes.push(Node { presence, state });
    }

    fn attribute(&mut self, kind: &Type, presence: Bit) -> Result<State> {
        let shape = match kind {
            _ if presence == Bit::FALSE && kind.role() != NumberRole::Time => Shape::ZERO,
            Type::Choice(enumeration) => self.listed(self.model[*enumeration].options.len(), presence),
            Type::Boolean => self.listed(2, presence),
            Type::Number(number @ NumberType { digits: Some(digits), .. })
                if number.is_ranged() && number.role != NumberRole::Time =>
            {
                let range = Interval { low: number.min.clone(), high: number.max.clone() };
                let stepped = number.step.as_ref().map(|step| self.stepped(&range, step, presence));
                stepped.unwrap_or_else(|| self.ranged(&range, *digits, presence)).ok_or_else(|| {
                    let message = "this range reaches more than 2^59 steps of its grid from zero";
                    self.too_large(message, "Use fewer digits, or leave the range out.")
                })?
            }
            _ => return Ok(State::Pending),
        };
        Ok(State::Valued(shape, Bit::FALSE))
    }

    fn listed(&mut self, size: usize, presence: Bit) -> Shape {
        if size > 1 {
            return Shape::Mapped(self.builder.variable(Domain::Listed(size as u32), presence), self.indices.clone());
        }
        self.builder.forbid(&[presence, (size == 0).into()]);
        Shape::ZERO
    }

    /// A number that is searched on a grid within an interval, unless that is too wide.
    pub(super) fn ranged(&mut self, range: &Interval, digits: u32, presence: Bit) -> Option<Shape> {
        self.multiples(range, Number::power_of_ten(-(digits as i32)), presence)
    }

    /// A number that is searched in steps from the low end of an interval.
    fn stepped(&mut self, range: &Interval, step: &Number, presence: Bit) -> Option<Shape> {
        let low = range.low.as_ref()?;
        let offset = low - &(&low.divide(step)?.floor() * step);
        let multiples = self.multiples(&range.plus(&Interval::point(-&offset)), step.clone(), presence)?;
        Some(self.builder.sum(vec![multiples, Shape::Constant(offset)]))
    }

    fn multiples(&mut self, range: &Interval, step: Number, presence: Bit) -> Option<Shape> {
        let (low, high) = (range.low.as_ref()?.divide(&step)?.ceil(), range.high.as_ref()?.divide(&step)?.floor());
        if low >= high {
            self.builder.forbid(&[presence, (low > high).into()]);
            return Some(Shape::Constant(&low * &step));
        }
        let fitting = |end: Number| end.to_i64().filter(|end| (-MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(end));
        let variable = self.builder.variable(Domain::Range(fitting(low)?, fitting(high)?), presence);
        Some(Linear::scaled(variable, step).into())
    }

    /// Records how each value is read, once all have been derived.
    pub(super) fn finish_readings(&mut self) {
        for at in 0..self.nodes.len() {
            let Node { presence, state: State::Valued(shape, open) } = &self.nodes[at] else { continue };
            self.builder.origin = Origin { cause: Cause::Tree, slot: SlotId::new(at) };
            let [has_value, is_open] = [!*open, *open].map(|bit| self.builder.and(*presence, bit));
            let Content::Value(reading) = &mut self.ground.slots[at].content else { continue };
            (reading.has_value, reading.is_open) = (self.builder.atom(has_value), self.builder.atom(is_open));
            reading.form = match shape {
                Shape::Mapped(variable, _) if reading.role == Role::Searched => Form::Listed(*variable),
                _ => self.builder.form(shape),
            };
        }
    }

    /// Makes all slots of each `static` feature agree with the first one that has a value.
    pub(super) fn share_statics(&mut self) {
        let mut values = std::collections::BTreeMap::<FeatureId, Vec<(Bit, Shape)>>::new();
        for group in self.ground.groups.iter().filter(|group| self.model[group.feature].is_static) {
            for slot in group.members() {
                if let Node { presence, state: State::Valued(shape, open) } = &self.nodes[slot.index()] {
                    values.entry(group.feature).or_default().push((self.builder.and(*presence, !*open), shape.clone()));
                }
            }
        }
        for (feature, values) in values {
            self.builder.origin = Origin { cause: Cause::Static(feature), slot: SlotId::ROOT };
            let shared = self.first_of(&values);
            for (has_value, shape) in &values {
                let (_, differs) = self.builder.compare(coomkit_model::Comparison::Equal, shape, &shared);
                self.builder.forbid(&[*has_value, differs]);
            }
        }
    }
}

//! The parts list of the product on the screen.

use coomkit_ground::SlotId;
use coomkit_model::{Configuration, Entry, Instance, InstanceId, Statement, StructureId, Type};
use coomkit_session::data::{Error, Item};
use coomkit_session::decision::ResolvedAction;
use coomkit_session::solution::items_of;

use crate::product::Product;

impl Product<'_> {
    /// Of a complete product. It is empty for a model without `item` statements.
    pub(crate) fn items(&self) -> Result<Vec<Item>, Error> {
        let model = self.model.typed();
        if !model.rules.iter().any(|rule| matches!(rule.statement, Statement::Item(_))) {
            return Ok(Vec::new());
        }
        let mut instances = Vec::new();
        self.add_instance(SlotId::ROOT, (StructureId::PRODUCT, None), &mut instances)?;
        Ok(items_of(model, &Configuration { instances }))
    }

    fn add_instance(
        &self,
        part: SlotId,
        (structure, parent): (StructureId, Option<InstanceId>),
        instances: &mut Vec<Instance>,
    ) -> Result<InstanceId, Error> {
        let (model, ground, id) = (self.model.typed(), &self.view.space.ground, InstanceId::new(instances.len()));
        instances.push(Instance { structure, parent, entries: Vec::new() });
        for group in ground.groups_of(part) {
            let mut entries = Vec::new();
            for slot in group.members().take_while(|&slot| self.is_present(slot)) {
                entries.push(match (&model[group.feature].kind, self.value(slot)) {
                    (&Type::Part(inner), _) => Entry::Part(self.add_instance(slot, (inner, Some(id)), instances)?),
                    (_, Some((value, _))) => {
                        match self.model.resolve_value(&ground.address(slot).spell(model), &value)?.action {
                            ResolvedAction::Set(value) => Entry::Value(value),
                            _ => Entry::Open,
                        }
                    }
                    (_, None) => Entry::Open,
                });
            }
            instances[id.index()].entries.push(entries.into_iter().collect());
        }
        Ok(id)
    }
}

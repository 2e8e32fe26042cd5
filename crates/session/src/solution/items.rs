//! The parts list of a whole product.

use coomkit_checker::{Evaluation, Valuation};
use coomkit_model::{Configuration, InstanceId, Model, Number, Statement, Value};
use rustc_hash::FxHashMap;

use super::checked::Solution;
use crate::data::{Item, Scalar};

impl Solution {
    pub fn items(&self) -> Vec<Item> {
        items_of(self.model.typed(), self.configuration())
    }
}

/// Stands for what a formula has no value for, so that the gap stays in sight.
const UNKNOWN: &str = "?";

fn shown(number: Option<&Number>) -> Scalar {
    number.map_or_else(|| UNKNOWN.into(), Scalar::from)
}

/// In the order of the model's `item` statements. Equal numbers at equal prices are merged.
pub fn items_of(model: &Model, configuration: &Configuration) -> Vec<Item> {
    let (evaluation, mut places) = (Evaluation::new(model, configuration), FxHashMap::default());
    let mut lines: Vec<(Item, Option<Number>)> = Vec::new();
    let mut add = |part: InstanceId, [number, quantity, price]: [Valuation; 3], is_priced: bool| {
        // An item of something that is absent is not needed.
        if number == Valuation::Absent
            || quantity == Valuation::Absent
            || quantity.number().is_some_and(Number::is_zero)
        {
            return;
        }
        let number = if let Valuation::Value(Value::Text(text)) = number { text.to_string() } else { UNKNOWN.into() };
        let (quantity, price) = (quantity.number(), is_priced.then(|| price.number().cloned()));
        let place = *places.entry((number.clone(), price.clone(), quantity.is_some())).or_insert(lines.len());
        if place == lines.len() {
            let price = price.map(|price| shown(price.as_ref()));
            lines.push((Item { number, quantity: shown(None), price, paths: Vec::new() }, None));
        }
        let ((item, total), address) = (&mut lines[place], configuration.address(model, part));
        *total = quantity.map(|quantity| quantity + total.as_ref().unwrap_or(&Number::ZERO));
        let path = (part != InstanceId::ROOT).then(|| address.spell(model));
        item.paths.extend(path.filter(|path| item.paths.last() != Some(path)));
    };
    for rule in &model.rules {
        let Statement::Item(item) = &rule.statement else { continue };
        let instances = (0..).map(InstanceId).zip(&configuration.instances);
        for (id, _) in instances.filter(|(_, instance)| instance.structure == rule.context) {
            evaluation.items(id, rule, &mut |part, values| add(part, values, item.price.is_some()));
        }
    }
    lines.into_iter().map(|(item, total)| Item { quantity: shown(total.as_ref()), ..item }).collect()
}

//! A configuration's parts as a product structure of AP214, in the exchange format of ISO 10303-21.

use std::fmt::Write;

use coomkit_model::{ElementId, Entry, FeatureId, FeatureTree, InstanceId, Type, Value};
use coomkit_session::data::Scalar;
use coomkit_session::model::unit_of;
use coomkit_session::solution::Solution;
use rustc_hash::FxHashMap;

/// The instances that all products refer to. A rule of the schema asks for this spelling of its name.
const CONTEXTS: [&str; 4] = [
    "APPLICATION_CONTEXT('core data for automotive mechanical design processes')",
    "APPLICATION_PROTOCOL_DEFINITION('international standard','AUTOMOTIVE_DESIGN_LF',2010,#1)",
    "PRODUCT_CONTEXT('',#1,'mechanical')",
    "PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design')",
];

/// One kind of part. Equal parts are one product, used several times.
#[derive(Default)]
struct Part {
    name: String,
    /// Each as the parameters of its item.
    values: Vec<String>,
    /// The slot of each, and its definition.
    components: Vec<(String, usize)>,
}

#[derive(Default)]
struct Writer {
    data: String,
    count: usize,
    products: Vec<usize>,
    /// By all that a part holds.
    definitions: FxHashMap<String, usize>,
    /// How many products have a name.
    variants: FxHashMap<String, usize>,
}

/// Without geometry, and without a time stamp, so that one configuration always gives the same file.
pub fn to_step(solution: &Solution) -> String {
    let (model, mut writer) = (solution.model().typed(), Writer::default());
    let name = model.sources.iter().next().map_or("", |(_, source)| source.stem());
    CONTEXTS.into_iter().for_each(|context| _ = writer.add(context));
    let mut top = match model.feature_tree() {
        Some(tree) => {
            let roots = (0..).map(ElementId).zip(&tree.elements).filter(|(_, element)| element.parent.is_none());
            Part {
                components: selected_parts(solution, tree, &mut roots.map(|(id, _)| id), &mut writer),
                ..Part::default()
            }
        }
        None => part_of(solution, InstanceId::ROOT, &mut writer),
    };
    for (place, item) in (1..).zip(solution.items()) {
        let figures = [("quantity", Some(item.quantity)), ("price", item.price)].into_iter();
        let values =
            figures.filter_map(|(name, figure)| Some(format!("{},{}", string(name), string(&figure?.to_string()))));
        let article = writer.define(Part { name: item.number, values: values.collect(), components: Vec::new() });
        top.components.push((format!("item {place}"), article));
    }
    writer.define(Part { name: name.into(), ..top });
    let products = list(&writer.products);
    writer.add(&format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,{products})"));
    let (owner, role) = (writer.add("ORGANIZATION($,'',$)"), writer.add("ORGANIZATION_ROLE('id owner')"));
    writer.add(&format!("APPLIED_ORGANIZATION_ASSIGNMENT(#{owner},#{role},{products})"));
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('coomkit product structure, version 1'),'2;1');\n\
             FILE_NAME({},'',(''),(''),'coomkit','coomkit','');\n\
             FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 3 1 1 }}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        string(name),
        writer.data
    )
}

/// Activities and resources belong to the process, and not to the product.
fn part_of(solution: &Solution, id: InstanceId, writer: &mut Writer) -> Part {
    let (model, instance) = (solution.model().typed(), &solution.configuration().instances[id.index()]);
    let mut part = Part { name: model[instance.structure].name.to_string(), ..Part::default() };
    for (&id, entries) in model[instance.structure].features.iter().zip(&instance.entries) {
        let feature = &model[id];
        let is_work = matches!(feature.kind, Type::Part(structure) if model.times(structure).is_some())
            || feature.kind.role() != coomkit_model::NumberRole::Plain;
        for (index, entry) in entries.iter().enumerate().filter(|_| !is_work && !solution.model().is_auxiliary(id)) {
            let is_indexed = feature.cardinality.is_collection();
            let slot = if is_indexed { format!("{}[{index}]", feature.name) } else { feature.name.to_string() };
            part.values.extend(item(solution, &slot, id, entry));
            if let Entry::Part(inner) = entry {
                let inner = part_of(solution, *inner, writer);
                part.components.push((slot, writer.define(inner)));
            }
        }
    }
    part
}

/// The features among some that are selected, each as a part.
fn selected_parts(
    solution: &Solution,
    tree: &FeatureTree,
    among: &mut dyn Iterator<Item = ElementId>,
    writer: &mut Writer,
) -> Vec<(String, usize)> {
    let entry = |feature: FeatureId| {
        solution.configuration().instances[0].entries[solution.model().typed()[feature].position as usize].first()
    };
    let selected = among.map(|id| &tree[id]);
    let selected = selected.filter(|element| entry(element.selection) == Some(&Entry::Value(Value::Boolean(true))));
    let parts = selected.map(|element| {
        let values = element.properties.iter().filter_map(|at| item(solution, &at.name, at.field?, entry(at.field?)?));
        let (name, components) =
            (element.name.to_string(), selected_parts(solution, tree, &mut element.children(), writer));
        (
            solution.model().typed()[element.selection].name.to_string(),
            writer.define(Part { name, values: values.collect(), components }),
        )
    });
    parts.collect()
}

fn item(solution: &Solution, name: &str, feature: FeatureId, entry: &Entry) -> Option<String> {
    let (model, Entry::Value(value)) = (solution.model().typed(), entry) else { return None };
    let mut text = match Scalar::of(model, &model[feature].kind, value) {
        Scalar::Text(text) => text.to_string(),
        plain => plain.to_string(),
    };
    text.extend(unit_of(&model[feature].kind).map(|unit| format!(" {unit}")));
    Some(format!("{},{}", string(name), string(&text)))
}

impl Writer {
    fn add(&mut self, instance: &str) -> usize {
        self.count += 1;
        let _ = writeln!(self.data, "#{}={instance};", self.count);
        self.count
    }

    /// Gives the number of its product definition.
    fn define(&mut self, Part { name, values, components }: Part) -> usize {
        let mut key = format!("{}{}", string(&name), values.join(","));
        components.iter().for_each(|(slot, definition)| _ = write!(key, "#{definition}{}", string(slot)));
        if let Some(&known) = self.definitions.get(&key) {
            return known;
        }
        let variant = self.variants.get(&name).map_or(1, |count| count + 1);
        let id = string(&format!("{name}-{variant}"));
        let product = self.add(&format!("PRODUCT({id},{},$,(#3))", string(&name)));
        let formation = self.add(&format!("PRODUCT_DEFINITION_FORMATION('1',$,#{product})"));
        let definition = self.add(&format!("PRODUCT_DEFINITION('design',$,#{formation},#4)"));
        for (slot, component) in components {
            let (id, slot) = (self.count + 1, string(&slot));
            self.add(&format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{id}',{slot},$,#{definition},#{component},{slot})"));
        }
        let items =
            Vec::from_iter(values.iter().map(|item| self.add(&format!("DESCRIPTIVE_REPRESENTATION_ITEM({item})"))));
        if !items.is_empty() {
            let context = self.add("REPRESENTATION_CONTEXT('','')");
            let representation = self.add(&format!("REPRESENTATION('configuration',{},#{context})", list(&items)));
            let property = self.add(&format!("PROPERTY_DEFINITION('configuration',$,#{definition})"));
            self.add(&format!("PROPERTY_DEFINITION_REPRESENTATION(#{property},#{representation})"));
        }
        self.products.push(product);
        self.variants.insert(name, variant);
        self.definitions.insert(key, definition);
        definition
    }
}

fn list(instances: &[usize]) -> String {
    format!("({})", instances.iter().map(|number| format!("#{number}")).collect::<Vec<_>>().join(","))
}

fn string(text: &str) -> String {
    let mut out = String::from('\'');
    for character in text.chars() {
        match character {
            '\'' | '\\' => out.extend([character; 2]),
            ' '..='~' => out.push(character),
            ..='\u{ffff}' => _ = write!(out, "\\X2\\{:04X}\\X0\\", u32::from(character)),
            _ => _ = write!(out, "\\X4\\{:08X}\\X0\\", u32::from(character)),
        }
    }
    out + "'"
}

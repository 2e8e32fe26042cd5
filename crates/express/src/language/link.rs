//! Declarations to a [`Schema`]. Names within expressions are looked up when they are evaluated.

use coomkit_syntax::{Problem, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Algorithm, Clause, Declaration, Mention, Source, Subtypes, Type};
use super::names::{Name, Names};
use super::schema::{EntityId, Meaning, Schema};
use crate::limits;

type Linked<T = ()> = Result<T, Problem>;

pub(super) fn link(names: Names, name: Mention, declarations: Vec<Declaration>) -> Linked<Schema> {
    let mut schema = Schema {
        meanings: vec![Meaning::Undeclared; names.count()],
        attribute_names: vec![false; names.count()],
        names,
        name,
        entities: Vec::new(),
        types: Vec::new(),
        algorithms: Vec::new(),
        constants: Vec::new(),
        rules: Vec::new(),
        lineages: Vec::new(),
        visible: Vec::new(),
        origins: FxHashMap::default(),
        inverted: FxHashMap::default(),
        options: Vec::new(),
        selects: FxHashMap::default(),
    };
    schema.declare_all(declarations)?;
    schema.lineages = vec![Vec::new(); schema.entities.len()];
    schema.visible = vec![FxHashMap::default(); schema.entities.len()];
    (0..schema.entities.len()).try_for_each(|entity| schema.inherit(entity, 0))?;
    schema.require_declarations()?;
    schema.invert()?;
    schema.gather_options();
    Ok(schema)
}

/// A clause without a label is named by its position.
fn label<T>(names: &mut Names, prefix: &str, clauses: &mut [Clause<T>]) {
    let taken: FxHashSet<Name> = clauses.iter().filter_map(|clause| clause.label).collect();
    for (position, clause) in (1..).zip(clauses).filter(|(_, clause)| clause.label.is_none()) {
        let usual = names.add(&format!("{prefix}{position}"));
        clause.label = Some(if taken.contains(&usual) { names.add(&format!("_{prefix}{position}")) } else { usual });
    }
}

impl Schema {
    fn problem(&self, mention: Mention, what: &str) -> Problem {
        Problem::new(mention.at, format!("{} {what}", excerpt(self.text(mention.name))))
    }

    fn declare(&mut self, mention: Mention, meaning: Meaning) -> Linked {
        match std::mem::replace(&mut self.meanings[mention.name.0 as usize], meaning) {
            Meaning::Undeclared => Ok(()),
            _ => Err(self.problem(mention, "is declared twice")),
        }
    }

    fn declare_all(&mut self, declarations: Vec<Declaration>) -> Linked {
        let mut constraints = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Constants(constants) => {
                    for constant in constants {
                        self.declare(constant.name, Meaning::Constant(self.constants.len()))?;
                        self.constants.push(constant);
                    }
                }
                Declaration::Type(mut defined) => {
                    self.declare(defined.name, Meaning::Type(self.types.len()))?;
                    label(&mut self.names, "wr", &mut defined.clauses);
                    self.types.push(defined);
                }
                Declaration::Entity(mut entity) => {
                    self.declare(entity.name, Meaning::Entity(self.entities.len()))?;
                    label(&mut self.names, "wr", &mut entity.clauses);
                    label(&mut self.names, "ur", &mut entity.unique);
                    self.entities.push(entity);
                }
                Declaration::Algorithm(algorithm) => {
                    if algorithm.name.name.built_in().is_some() {
                        return Err(self.problem(algorithm.name, "is built in"));
                    }
                    self.declare(algorithm.name, Meaning::Algorithm(self.algorithms.len()))?;
                    self.algorithms.push(algorithm);
                }
                Declaration::Rule(mut rule) => {
                    self.declare(rule.algorithm.name, Meaning::Rule)?;
                    label(&mut self.names, "wr", &mut rule.clauses);
                    self.rules.push(rule);
                }
                Declaration::SubtypeConstraint { entity, is_abstract, subtypes } => {
                    constraints.push((entity, is_abstract, subtypes));
                }
            }
        }
        for (entity, is_abstract, subtypes) in constraints {
            let entity = self.require_entity(entity)?;
            self.entities[entity].is_abstract |= is_abstract;
            self.entities[entity].subtypes.extend(subtypes);
        }
        Ok(())
    }

    fn require_entity(&self, mention: Mention) -> Linked<EntityId> {
        self.entity(mention.name).ok_or_else(|| {
            let entities = self.entities.iter().map(|entity| self.text(entity.name.name));
            self.problem(mention, "is not an entity of the schema").suggest(self.text(mention.name), entities)
        })
    }

    fn inherit(&mut self, entity: EntityId, depth: usize) -> Linked {
        if !self.lineages[entity].is_empty() {
            return Ok(());
        } else if depth > limits::NESTING {
            let what = format!("inherits from itself, or through more than {} levels", limits::NESTING);
            return Err(self.problem(self.entities[entity].name, &what));
        }
        let (mut lineage, mut visible) = (Vec::new(), FxHashMap::default());
        for supertype in self.entities[entity].supertypes.clone() {
            let supertype = self.require_entity(supertype)?;
            self.inherit(supertype, depth + 1)?;
            let new: Vec<_> = self.lineages[supertype].iter().filter(|&other| !lineage.contains(other)).collect();
            lineage.extend(new);
            for (&name, &origin) in &self.visible[supertype] {
                visible.entry(name).or_insert(origin);
            }
        }
        if lineage.len() > 4 * limits::NESTING {
            let message = format!("this entity has more than {} supertypes", 4 * limits::NESTING);
            return Err(Problem::limit(self.entities[entity].name.at, message));
        }
        let (mut own, mut origins) = (FxHashSet::default(), Vec::new());
        for (id, attribute) in self.own_attributes(entity) {
            let mut origin = id;
            if let Some([supertype, name]) = attribute.redeclares {
                let owner = self.require_entity(supertype)?;
                if !lineage.contains(&owner) {
                    return Err(self.problem(supertype, "is not a supertype of this entity"));
                }
                let unknown = || self.problem(name, "is not an attribute of that supertype");
                origin = self.visible(owner, name.name).ok_or_else(unknown)?;
                origins.push((id, origin));
            } else if !own.insert(attribute.name.name) {
                return Err(self.problem(attribute.name, "is declared twice"));
            }
            visible.insert(attribute.name.name, origin);
        }
        for name in visible.keys() {
            self.attribute_names[name.0 as usize] = true;
        }
        lineage.push(entity);
        self.origins.extend(origins);
        (self.lineages[entity], self.visible[entity]) = (lineage, visible);
        Ok(())
    }

    fn require_declarations(&self) -> Linked {
        for (id, defined) in self.types.iter().enumerate() {
            self.require_type(&defined.underlying)?;
            if self.renamings(id).nth(limits::NESTING).is_some() {
                let what = format!("is defined by itself, or through more than {} types", limits::NESTING);
                return Err(self.problem(defined.name, &what));
            }
        }
        for entity in &self.entities {
            entity.attributes.iter().try_for_each(|attribute| self.require_type(&attribute.declared))?;
            entity.subtypes.iter().try_for_each(|clause| self.require_subtypes(&clause.body))?;
        }
        for rule in &self.rules {
            rule.entities.iter().try_for_each(|&entity| self.require_entity(entity).map(drop))?;
            self.require_algorithm(&rule.algorithm)?;
        }
        self.constants.iter().try_for_each(|constant| self.require_type(&constant.declared))?;
        self.algorithms.iter().try_for_each(|algorithm| self.require_algorithm(algorithm))
    }

    fn require_algorithm(&self, algorithm: &Algorithm) -> Linked {
        let variables = algorithm.parameters.iter().chain(&algorithm.locals).map(|variable| &variable.declared);
        variables.chain(&algorithm.result).try_for_each(|declared| self.require_type(declared))?;
        algorithm.nested.iter().try_for_each(|nested| self.require_algorithm(nested))
    }

    fn require_subtypes(&self, subtypes: &Subtypes) -> Linked {
        match subtypes {
            Subtypes::Entity(entity) => self.require_entity(*entity).map(drop),
            Subtypes::TotalOver(all) => all.iter().try_for_each(|&entity| self.require_entity(entity).map(drop)),
            Subtypes::OneOf(all) | Subtypes::And(all) | Subtypes::AndOr(all) => {
                all.iter().try_for_each(|inner| self.require_subtypes(inner))
            }
        }
    }

    fn require_type(&self, declared: &Type) -> Linked {
        let require = |mention: &Mention| match self.meaning(mention.name) {
            Meaning::Entity(_) | Meaning::Type(_) => Ok(()),
            _ => {
                let known = self.entities.iter().map(|entity| entity.name).chain(self.types.iter().map(|t| t.name));
                let problem = self.problem(*mention, "is not a type or an entity of the schema");
                Err(problem.suggest(self.text(mention.name), known.map(|known| self.text(known.name))))
            }
        };
        match declared {
            Type::Named(mention) => require(mention),
            Type::Aggregate(aggregate) => self.require_type(&aggregate.member),
            Type::Select(choice) => choice.options.iter().chain(&choice.based_on).try_for_each(require),
            Type::Enumeration(choice) => choice.based_on.iter().try_for_each(require),
            _ => Ok(()),
        }
    }

    fn invert(&mut self) -> Linked {
        let mut inverted = FxHashMap::default();
        for (id, inverse) in (0..self.entities.len()).flat_map(|entity| self.own_attributes(entity)) {
            let Source::Inverse { entity, attribute } = inverse.source else { continue };
            let member = if let Type::Aggregate(all) = &inverse.declared { &all.member } else { &inverse.declared };
            let &Type::Named(user) = member else {
                return Err(self.problem(inverse.name, "must be an entity, or a set or bag of one"));
            };
            let role = self.visible(self.require_entity(entity.unwrap_or(user))?, attribute.name);
            let role = role.ok_or_else(|| self.problem(attribute, "is not an attribute of that entity"))?;
            inverted.insert(id, (self.require_entity(user)?, role));
        }
        self.inverted = inverted;
        Ok(())
    }

    /// An extensible type has the options of its extensions, and an extension those that its bases list.
    fn gather_options(&mut self) {
        let choice = |id: usize| match &self.types[id].underlying {
            Type::Select(choice) | Type::Enumeration(choice) => Some(choice),
            _ => None,
        };
        let mut listed = vec![Vec::new(); self.types.len()];
        for (id, own) in (0..self.types.len()).filter_map(|id| Some((id, choice(id)?))) {
            listed[id].extend(own.options.iter().map(|option| option.name));
            let bases = std::iter::successors(Some(id), |&id| self.defined(choice(id)?.based_on?.name));
            for base in bases.skip(1).take(limits::NESTING) {
                listed[base].extend(own.options.iter().map(|option| option.name));
                listed[id].extend(choice(base).iter().flat_map(|base| &base.options).map(|option| option.name));
            }
        }
        let is_select = |id: &usize| matches!(self.types[*id].underlying, Type::Select(_));
        let select = |name| self.renamings(self.defined(name)?).last().filter(is_select);
        let (mut options, mut selects) = (listed.clone(), FxHashMap::<_, Vec<_>>::default());
        for id in (0..self.types.len()).filter(is_select) {
            let (mut seen, mut open) = (FxHashSet::default(), listed[id].clone());
            options[id].clear();
            while let Some(name) = open.pop() {
                if seen.insert(name) {
                    options[id].push(name);
                    selects.entry(name).or_default().push(id);
                    open.extend(select(name).iter().flat_map(|&inner| &listed[inner]));
                }
            }
        }
        (self.options, self.selects) = (options, selects);
        for (id, defined) in self.types.iter().enumerate() {
            let Type::Enumeration(choice) = &defined.underlying else { continue };
            for item in &choice.options {
                let meaning = &mut self.meanings[item.name.0 as usize];
                match meaning {
                    Meaning::Undeclared => *meaning = Meaning::Item(Some(id)),
                    Meaning::Item(_) => *meaning = Meaning::Item(None),
                    _ => {}
                }
            }
        }
    }
}

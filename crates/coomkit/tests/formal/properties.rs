//! Seeded random definitions, against a listing of all their well-formed instantiations.

use std::collections::BTreeSet;

use coomkit::FormalModel;
use coomkit::formal::{Definition, Draft, Instantiation, ObjectId, ROOT, Term, write};
use coomkit_testing::Random;

use crate::{load, solutions};

const CASES: u64 = 600;

/// Its names are often those of an export, so that wrappers and collections are recognised, rightly or wrongly.
fn definition(random: &mut Random) -> Definition {
    let values = [Term::from("True"), "False".into(), "undefined".into(), 1.into(), "1".into(), "\"é\\".into()];
    let (mut draft, mut parts, mut objects) = (Draft::default(), vec![Term::from(ROOT)], Vec::new());
    for stem in 0..random.between(1, 4) {
        let (parent, is_part) = (random.pick(&parts), random.percent(50));
        let domain = &values[random.pick(&[0, 0, 1, 2, 3])..][..random.pick(&[0, 1, 2, 2, 2, 2, 3, 3])];
        for index in 0..random.between(1, 2) {
            let (name, mut parent) = (Term::string(&format!("root.x{stem}[{index}]")), parent.clone());
            if is_part || random.percent(40) {
                let part = if is_part { name.clone() } else { Term::Function("slot".into(), [name.clone()].into()) };
                draft.part(part.clone(), parent);
                parts.push(part.clone());
                objects.push((part.clone(), &values[3..4]));
                parent = part;
            }
            if !is_part {
                draft.attribute(name.clone(), parent, domain.to_vec());
                objects.push((name, domain));
            }
        }
    }
    for name in 0..random.between(0, 3) as i32 {
        let scope: Vec<_> = (0..random.between(1, 3)).map(|_| random.pick(&objects)).collect();
        let count = random.pick(&[0, 2, 3, 4, 4, 6, 6, 9, 9, 12]);
        let mut cell = |domain: &[Term]| (!domain.is_empty() && random.percent(70)).then(|| random.pick(domain));
        let tuples: Vec<Vec<_>> = (0..count).map(|_| scope.iter().map(|(_, domain)| cell(domain)).collect()).collect();
        draft.table(name, scope.into_iter().map(|(object, _)| object), tuples);
    }
    for name in 0..random.between(0, 2) as i32 {
        let reference = random.pick(&parts);
        let group: Vec<_> =
            parts[1..].iter().filter(|&part| *part != reference && random.percent(50)).cloned().collect();
        draft.cardinality(name, reference, group, (0..5).filter(|_| random.percent(60)));
    }
    draft.build().unwrap()
}

fn well_formed(definition: &Definition) -> Vec<Instantiation> {
    let mut all = vec![Instantiation { included: [ObjectId::ROOT].into(), ..Instantiation::default() }];
    for (id, object) in (0..).map(ObjectId).zip(&definition.objects).skip(1) {
        let grow = |before: Instantiation| {
            let with = |value: Option<&Term>| {
                let mut after = before.clone();
                after.included.insert(id);
                after.values.extend(value.map(|value| (id, value.clone())));
                after
            };
            match &object.domain {
                _ if !before.included.contains(&object.parent) => vec![before],
                Some(domain) => domain.iter().map(Some).map(with).collect(),
                None => vec![with(None), before],
            }
        };
        all = all.into_iter().flat_map(grow).collect();
    }
    all
}

/// A well-formed instantiation that the given one extends.
fn pruned(definition: &Definition, whole: &Instantiation, random: &mut Random) -> Instantiation {
    let mut part = Instantiation { included: [ObjectId::ROOT].into(), ..Instantiation::default() };
    for &id in &whole.included {
        let object = definition.object(id);
        if part.included.contains(&object.parent) && (object.domain.is_some() || random.percent(65)) {
            part.included.insert(id);
            part.values.extend(whole.values.get(&id).map(|value| (id, value.clone())));
        }
    }
    part
}

fn for_all(mut property: impl FnMut(u64, &FormalModel, &[Instantiation], &mut Random)) {
    for seed in 0..CASES {
        let mut random = Random::new(seed);
        let model = FormalModel::new(definition(&mut random)).unwrap();
        property(seed, &model, &well_formed(model.definition()), &mut random);
    }
}

#[test]
fn the_solutions_are_the_valid_extensions() {
    for_all(|seed, model, all, random| {
        let definition = model.definition();
        assert!(all.iter().all(|one| definition.is_well_formed(one)), "seed {seed}");
        let mut partials = vec![Instantiation::default()];
        partials.extend((!all.is_empty()).then(|| pruned(definition, &random.pick(all), random)));
        for partial in partials {
            let expected: BTreeSet<_> =
                all.iter().filter(|one| definition.is_valid(one) && one.extends(&partial)).cloned().collect();
            assert_eq!(solutions(model, &partial), expected, "seed {seed}");
            let read = load("model.lp", &write(definition, &partial)).unwrap().formal().unwrap();
            assert_eq!(read.definition().objects, definition.objects, "seed {seed}");
            assert_eq!(solutions(&read, &Instantiation::default()), expected, "seed {seed}, from facts");
        }
    });
}

/// Lemma 1.
#[test]
fn extension_is_transitive() {
    for_all(|seed, model, all, random| {
        for _ in 0..all.len().min(20) {
            let large = random.pick(all);
            let middle = pruned(model.definition(), &large, random);
            let small = pruned(model.definition(), &middle, random);
            assert!(large.extends(&middle) && middle.extends(&small) && large.extends(&small), "seed {seed}");
            assert!(all.iter().all(|other| !other.extends(&middle) || other.extends(&small)), "seed {seed}");
        }
    });
}

/// Lemma 2.
#[test]
fn an_extension_has_no_new_solutions() {
    for_all(|seed, model, all, random| {
        for _ in 0..all.len().min(2) {
            let large = pruned(model.definition(), &random.pick(all), random);
            let small = pruned(model.definition(), &large, random);
            assert!(solutions(model, &large).is_subset(&solutions(model, &small)), "seed {seed}");
        }
    });
}

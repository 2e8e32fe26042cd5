//! A model that is unbounded, recursive or open answers as its *twin* does, which states the same products with bounds.
//!
//! The other property tests hold bounded models to brute force, so the twin's answers can be trusted.

use coomkit::{Configurator, Edit, File, Kind, LoadOptions, Model, Scalar, Status};
use coomkit_testing::{Random, Verdict, seeds};

use crate::trial::complaint;

/// A model and its twin, with the paths that a buyer decides on in both.
struct Twins {
    texts: [String; 2],
    paths: Vec<String>,
}

fn open(text: &str) -> Result<Configurator, String> {
    let files = [File { name: "twin.model", bytes: text.as_bytes() }];
    Ok(Model::load(&files, &LoadOptions::default()).map_err(complaint)?.configure())
}

/// The status, the choices, the count and the optimum.
fn answers(product: &mut Configurator, paths: &[String]) -> Result<Vec<String>, String> {
    let mut answers = vec![format!("{:?}", product.view().map_err(complaint)?.status)];
    for path in paths {
        let field = product.field(path).map_err(complaint)?;
        answers.push(format!("{path}: {:?} {:?} {:?} {:?}", field.presence, field.available, field.min, field.max));
    }
    answers.push(format!("count {}", product.count().map_err(complaint)?));
    let completion = product.complete().map_err(complaint)?;
    let costs = completion.solution.map(|solution| solution.costs());
    let cost = costs.map(|costs| costs.first().map_or("0".into(), Scalar::to_string));
    answers.push(format!("{:?} at {cost:?}, limit {:?}", completion.status, completion.limit));
    Ok(answers)
}

fn random_edit(twin: &mut Configurator, paths: &[String], random: &mut Random) -> Result<Edit, String> {
    let path = random.pick(paths);
    let field = twin.field(&path).map_err(complaint)?;
    Ok(match field.kind {
        Kind::Part if random.percent(70) => Edit::add(&path),
        Kind::Part => Edit::exclude(&path),
        Kind::Number => Edit::set(&path, random.between(0, 2) as i32),
        _ => Edit::set(&path, random.pick(&field.options)),
    })
}

fn walk(twins: &Twins, random: &mut Random) -> Verdict {
    let (mut product, mut twin) = (open(&twins.texts[0])?, open(&twins.texts[1])?);
    for _ in 0..3 {
        let expected = answers(&mut twin, &twins.paths)?;
        agree!(answers(&mut product, &twins.paths)?, expected, "the answers after {:?}", twin.decisions());
        let edit = [random_edit(&mut twin, &twins.paths, random)?];
        let status = twin.apply(&edit).map_err(complaint)?.status;
        agree!(product.apply(&edit).map_err(complaint)?.status, status, "the outcome of {edit:?}");
    }
    Ok(())
}

fn for_all_twins(cases: u64, write: fn(&mut Random) -> Twins, property: fn(&Twins, &mut Random) -> Verdict) {
    for seed in seeds(cases) {
        let mut random = Random::new(seed);
        let twins = write(&mut random);
        if let Err(complaint) = property(&twins, &mut random) {
            panic!("COOMKIT_SEED={seed} COOMKIT_CASES=1\n{}\n{complaint}", twins.texts[0]);
        }
    }
}

/// Three kinds of item, with gains of both signs.
fn kinds(random: &mut Random) -> String {
    let rows = ["A", "B", "C"].map(|name| format!("{name} = ({}, {})", random.between(-9, 9), random.between(2, 4)));
    format!("enumeration Kind {{ attribute num gain; attribute num weight; {} }}\n", rows.join("; "))
}

fn goal(random: &mut Random) -> &'static str {
    random.pick(&["minimize", "maximize"])
}

fn collection(random: &mut Random) -> Twins {
    let (goal, most) = (goal(random), random.between(4, 9));
    let objective = match random.below(7) {
        0 => format!("behavior {{ {goal} sum(items.kind.gain) + {} * count(items) }}", random.between(-3, 3)),
        1 => format!("behavior {{ {goal} items[{}].kind.gain }}", random.below(4)),
        2 => format!("behavior {{ {goal} {}(items.kind.gain) * count(items) }}", random.pick(&["min", "max"])),
        3 => format!("behavior Item {{ {goal} kind.gain }}"),
        4 => format!("behavior {{ condition max(items.kind.weight) > 2\n{goal} count(items) }}"),
        5 => format!("behavior {{ imply tail = items[last].kind.gain + count(items); {goal} tail }}"),
        _ => format!("behavior {{ require sum(items.kind.gain) >= {}; {goal} count(items) }}", random.between(-9, 15)),
    };
    let rest = format!(
        "structure Item {{ Kind kind }}\n{}behavior {{ require sum(items.kind.weight) <= {most} }}\n{objective}",
        kinds(random)
    );
    Twins {
        texts: ["*", "5"].map(|max| format!("product {{ 0..{max} Item items; num tail }}\n{rest}")),
        paths: (0..5).flat_map(|at| [format!("items[{at}]"), format!("items[{at}].kind")]).collect(),
    }
}

#[cfg(feature = "extensions")]
fn recursion(random: &mut Random) -> Twins {
    const DEPTH: usize = 5;
    let links = Vec::from_iter((0..DEPTH).map(|depth| format!("first{}", ".next".repeat(depth))));
    let (kinds, goal, is_per_item) = (kinds(random), goal(random), random.percent(40));
    let (by_weight, most) = (random.percent(50), random.between(1, 4));
    let rules = |all: &dyn Fn(&str) -> String, structures: &[String]| {
        let bound = if by_weight {
            format!("sum({}) <= {}", all(".kind.weight"), 2 * most + 1)
        } else {
            format!("count({}) <= {most}", all(""))
        };
        let own = structures.iter().map(|name| format!("behavior {name} {{ {goal} kind.gain }}\n"));
        let objective =
            if is_per_item { own.collect() } else { format!("behavior {{ {goal} sum({}) }}", all(".kind.gain")) };
        format!("{kinds}behavior {{ require {bound} }}\n{objective}")
    };
    let recursive = "product { 0..1 Item first }\nstructure Item { Kind kind; 0..1 Item next }\n".to_string()
        + &rules(&|tail| format!("all(Item){tail}"), &["Item".into()]);
    let names = Vec::from_iter((0..DEPTH).map(|depth| format!("Item{depth}")));
    let levels = names.iter().enumerate().map(|(depth, name)| {
        let next = names.get(depth + 1).map_or(String::new(), |next| format!("0..1 {next} next"));
        format!("structure {name} {{ Kind kind; {next} }}\n")
    });
    let unrolled = format!("product {{ 0..1 Item0 first }}\n{}", levels.collect::<String>())
        + &rules(&|tail| Vec::from_iter(links.iter().map(|link| format!("{link}{tail}"))).join(", "), &names);
    let paths = links.iter().flat_map(|link| [link.clone(), format!("{link}.kind")]).collect();
    Twins { texts: [recursive, unrolled], paths }
}

const SWITCHES: [&str; 3] = ["a", "b", "c"];

/// Rules of two tests each, and an objective.
fn rules_on(random: &mut Random, mut test: impl FnMut(&mut Random) -> String) -> String {
    let mut either = |random: &mut Random| match random.below(3) {
        0 => format!("{}{}", random.pick(&["", "!"]), random.pick(&SWITCHES)),
        _ => test(random),
    };
    let mut rules = String::new();
    for _ in 0..random.between(2, 5) {
        let (first, second) = (either(random), either(random));
        rules += &match random.below(3) {
            0 => format!("condition {first}\nrequire {second}\n"),
            _ => format!("require {first} || {second}\n"),
        };
    }
    for switch in SWITCHES {
        rules += &format!("condition {switch}\nminimize {}\n", random.between(-5, 5));
    }
    rules
}

fn with_switches(field: &str, rules: &str) -> String {
    format!("product {{ bool a; bool b; bool c; {field} }}\nbehavior {{\n{rules}}}\n")
}

fn text(random: &mut Random) -> Twins {
    let literals = ["Ida", "Mo", "Bo"];
    // The first rule always holds. It names each literal, so that each is a case of its own.
    let rules = "require name != \"Ida\" || name != \"Mo\" || name != \"Bo\"\n".to_string()
        + &rules_on(random, |random| format!("name {} \"{}\"", random.pick(&["=", "!="]), random.pick(&literals)));
    let enumerated = with_switches("Name name", &rules.replace('"', "")) + "enumeration Name { Other Ida Mo Bo }";
    Twins { texts: [with_switches("string name", &rules), enumerated], paths: SWITCHES.map(String::from).into() }
}

fn comparison(random: &mut Random) -> String {
    format!("n {} {}", random.pick(&["<", "<=", "!=", ">=", ">"]), random.between(0, 9))
}

fn bounded_under_a_condition(random: &mut Random) -> Twins {
    let (low, high) = (random.between(0, 5), random.between(3, 9));
    let mut rules = match random.below(3) {
        0 => format!("condition a\nrequire n >= {low} && n <= {high}\n"),
        1 => format!("require !a || (n >= {low} && n <= {high})\n"),
        _ => format!("condition a\nrequire n >= {low}\nrequire n <= {high} || !a\n"),
    };
    for _ in 0..random.between(1, 3) {
        rules += &format!("condition a && {}\nrequire {}\n", random.pick(&["b", "!b", "c"]), comparison(random));
    }
    rules += &format!("condition b\nminimize {}\n", random.between(-5, 5));
    // Where the number is open it counts as one value.
    let ranged = with_switches("num 0-9 n", &format!("{rules}condition !a\nrequire n = 0\n"));
    Twins { texts: [with_switches("num n", &rules), ranged], paths: SWITCHES.map(String::from).into() }
}

fn open_number(random: &mut Random) -> Twins {
    let rules = rules_on(random, comparison).replace(" n ", " n - 1 ");
    let texts = ["num n", "num 0-12 n"].map(|field| with_switches(field, &format!("require n >= 0\n{rules}")));
    Twins { texts, paths: SWITCHES.map(String::from).into() }
}

/// An open number may leave an answer unknown, and then says what it needs. What is said must be the twin's answer.
fn says_nothing_wrong(twins: &Twins, random: &mut Random) -> Verdict {
    let (mut product, mut twin) = (open(&twins.texts[0])?, open(&twins.texts[1])?);
    for _ in 0..3 {
        let (view, expected) = (product.view().map_err(complaint)?, twin.complete().map_err(complaint)?);
        let completion = product.complete().map_err(complaint)?;
        for (status, needs) in [(view.status, product.needs()), (completion.status, &completion.needs)] {
            let is_excused = status == Status::Unknown && expected.status == Status::Impossible && needs == ["n"];
            agree!(status == expected.status || is_excused, true, "whether {status:?} may be said");
        }
        if completion.optimal == Some(true) {
            let [ours, theirs] = [completion.solution, expected.solution].map(|best| best.map(|best| best.costs()));
            agree!(ours, theirs, "the optimum");
        }
        for path in &twins.paths {
            let (ours, theirs) = (product.field(path).map_err(complaint)?, twin.field(path).map_err(complaint)?);
            let is_wider = theirs.available.iter().all(|value| ours.available.contains(value));
            let is_excused = is_wider && (!ours.exact || view.status == Status::Unknown);
            agree!(ours.available == theirs.available || is_excused, true, "whether {path} is right");
        }
        let edit = [random_edit(&mut twin, &twins.paths, random)?];
        if twin.apply(&edit).map_err(complaint)?.ok {
            agree!(product.apply(&edit).map_err(complaint)?.ok, true, "whether {edit:?} is accepted");
        }
    }
    Ok(())
}

#[test]
fn an_unbounded_collection_answers_as_a_bounded_one() {
    for_all_twins(70, collection, walk);
}

#[test]
#[cfg(feature = "extensions")]
fn a_recursive_structure_answers_as_an_unrolled_one() {
    for_all_twins(40, recursion, walk);
}

#[test]
fn a_text_answers_as_an_enumeration_of_its_cases() {
    for_all_twins(100, text, walk);
}

#[test]
fn a_number_that_is_bounded_under_a_condition_answers_as_a_ranged_one() {
    for_all_twins(100, bounded_under_a_condition, walk);
}

#[test]
fn an_open_number_answers_as_a_ranged_one_or_says_what_it_needs() {
    for_all_twins(100, open_number, says_nothing_wrong);
}

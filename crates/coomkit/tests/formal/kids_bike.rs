//! The running example of Rühling, Schaub and Wanko.

use coomkit::FormalModel;
use coomkit::formal::{Definition, Draft, Instantiation, ROOT, Term};

use crate::solutions;

const COLORS: [&str; 4] = ["Red", "Green", "Yellow", "Blue"];
const SIZES: [i32; 4] = [14, 16, 18, 20];

fn cell(value: impl Into<Term>) -> Option<Term> {
    Some(value.into())
}

fn kids_bike() -> Definition {
    let pairs = COLORS.into_iter().flat_map(|color| SIZES.map(|size| (color, size)));
    let painted = pairs.filter(|&(color, size)| color != "Yellow" || size >= 18);
    let supported = [14, 16].map(|size| [cell(1), cell(size)]).into_iter().chain(SIZES.map(|size| [None, cell(size)]));
    Draft::default()
        .attribute("color", ROOT, COLORS)
        .attribute("frontWheel.size", "frontWheel", SIZES)
        .attribute("rearWheel.size", "rearWheel", SIZES)
        .part("frontWheel", ROOT)
        .part("rearWheel", ROOT)
        .part("trainingWheels", ROOT)
        .table("c0", ["color", "frontWheel.size"], painted.map(|(color, size)| [cell(color), cell(size)]))
        .table("c1", ["trainingWheels", "rearWheel.size"], supported)
        .table("c2", ["frontWheel.size", "rearWheel.size"], SIZES.map(|size| [cell(size), cell(size)]))
        .table("cu", ["trainingWheels"], [[cell(1)]])
        .cardinality("cw", ROOT, ["frontWheel", "rearWheel"], [2])
        .cardinality("ct", ROOT, ["trainingWheels"], [0, 1])
        .build()
        .unwrap()
}

fn violated(bike: &Definition, instantiation: &Instantiation) -> Vec<String> {
    bike.violations(instantiation).iter().map(|violation| violation.message(bike)).collect()
}

#[test]
fn behaves_as_the_paper_says() {
    let bike = kids_bike();
    assert_eq!(bike.tables[0].tuples().len(), 14);
    assert!(bike.tables[0].is_strict() && !bike.tables[1].is_strict());

    let objects = [ROOT, "color", "frontWheel", "frontWheel.size", "rearWheel", "rearWheel.size", "trainingWheels"];
    let values = [("color", Term::from("Red")), ("frontWheel.size", 16.into()), ("rearWheel.size", 16.into())];
    let partial = bike.instantiation(objects[..4].to_vec(), values[..2].to_vec()).unwrap();
    let whole = bike.instantiation(objects, values).unwrap();
    assert!(bike.is_well_formed(&partial) && !bike.is_valid(&partial));
    let names: Vec<_> = bike.violations(&partial).iter().map(|violation| violation.name(&bike).clone()).collect();
    assert_eq!(names, ["c1", "c2", "cu", "cw"].map(Term::from));
    assert!(bike.is_valid(&whole) && whole.extends(&partial) && !partial.extends(&whole));

    let model = FormalModel::new(bike).unwrap();
    assert_eq!(solutions(&model, &partial), [whole].into());
    assert_eq!(solutions(&model, &Instantiation::default()).len(), 6);
    let available = model.model().configure().field("rearWheel.size").unwrap().available;
    assert_eq!(available, ["14".into(), "16".into()]);
}

#[test]
fn names_each_fault_of_form() {
    let bike = kids_bike();
    let odd = bike.instantiation(["frontWheel", "rearWheel.size"], [("rearWheel.size", 15), ("color", 1)]).unwrap();
    let expected = [
        "the root is not included",
        "`\"color\"` has a value, but is no included attribute",
        "`\"frontWheel\"` is included, but its parent is not",
        "the attribute `\"frontWheel.size\"` is not included, but its parent is",
        "`\"rearWheel.size\"` is included, but its parent is not",
        "the value of `\"rearWheel.size\"` is not in its domain",
    ];
    assert_eq!(violated(&bike, &odd)[..6], expected);
}

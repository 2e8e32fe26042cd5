//! Paths and values from outside a model: the API's, and those of user input files.

use coomkit_model::{Names, Source, Value, read_requests};

use crate::{WORKSHOP, model};

#[test]
fn paths_may_leave_out_the_first_index() {
    let model = model(WORKSHOP);
    let names = Names::new(&model);
    let spell = |text| names.address(&model, text).map(|address| address.spell(&model));
    assert_eq!(spell("root.drawers.inlays[7].knob[0]").unwrap(), "drawers[0].inlays[7].knob");
    assert_eq!(spell("root").unwrap(), "");
    assert_eq!(spell("drawers[3]").unwrap_err().message, "`drawers` has no slot [3]");
    assert_eq!(spell("drawer.knob").unwrap_err().hints, ["did you mean `drawers`?"]);
    for text in ["wood.density", "drawers.", ".wood", "drawers[", "drawers[-1]", "legs[0]x", "\"wood", "root.root"] {
        assert!(spell(text).is_err(), "{text}");
    }
}

#[test]
fn any_name_reads_back() {
    let model = model(
        r#"product { bool "a.b"; A a; bool "x[1]"; bool '"q\\'; bool ""; bool "c d"; A root } structure A { bool b }"#,
    );
    let names = Names::new(&model);
    let spell = |text| names.address(&model, text).unwrap().spell(&model);
    for text in [r#""a.b""#, "a.b", r#""x[1]""#, r#""\"q\\""#, r#""""#, "c d", "root.b"] {
        assert_eq!(spell(text), text);
    }
    assert_eq!(spell("x[1]"), r#""x[1]""#);
}

#[test]
fn values_follow_the_type() {
    let model = model(WORKSHOP);
    let names = Names::new(&model);
    let value = |path, text| names.value(&model, names.address(&model, path).unwrap().feature().unwrap(), text);
    assert_eq!(value("wood", "Black walnut"), Ok(Value::Option(2)));
    assert_eq!(value("lamp", "True"), Ok(Value::Boolean(true)));
    assert_eq!(value("width", "999.96"), Ok(Value::Number(1000.into())));
    assert_eq!(value("wood", "oak").unwrap_err().hints, ["did you mean `Oak`?"]);
    assert!(value("lamp", "1").is_err() && value("width", "wide").is_err() && value("Shelf", "x").is_err());
}

#[test]
fn a_request_that_does_not_fit_is_a_warning() {
    let model = model(WORKSHOP);
    let read = |text: &str| read_requests(&model, &Names::new(&model), Source::new("input.coom".into(), text.into()));
    let input = read(
        "set wood[0] = \"Black walnut\" set root.tilt = -2; add Shelf
         blockinput drawers[1] { set height = 9  blockinput inlays { set knob = dark } set root.lamp = true }
         set wod = Oak
         blockinput lid { add x }",
    )
    .unwrap();
    let paths: Vec<_> = input.requests.iter().map(|request| request.address.spell(&model)).collect();
    assert_eq!(paths, ["wood", "tilt", "Shelf", "drawers[1].inlays[0].knob", "lamp"]);
    assert_eq!(input.requests[1].value, Some(Value::Number((-2).into())));
    assert_eq!(
        input.warnings.iter().map(|warning| &warning.message).collect::<Vec<_>>(),
        [
            "`9` is outside the range of `height`, so `set height = 9` is ignored",
            "the product has no feature `wod`, so `set wod = Oak` is ignored",
            "the product has no feature `lid`, so `blockinput lid` is ignored",
        ]
    );
    assert_eq!(read("set wood\nput x\nadd Shelf\n}").unwrap_err().len(), 2);
}

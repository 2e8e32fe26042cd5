use coomkit_model::{Dialect, Model, ReadOptions, Source, Sources, Type, read};

use crate::{WORKSHOP, model};

fn describe(kind: &Type) -> String {
    let Type::Number(number) = kind else { return format!("{kind:?}") };
    format!("{:?} {:?} {:?} {:?}", number.digits, number.min, number.max, number.unit)
}

fn read_all(files: &[(&str, &str)], options: ReadOptions) -> Option<Model> {
    let mut sources = Sources::default();
    for (name, text) in files {
        sources.add(Source::new((*name).into(), (*text).into()));
    }
    read(sources, &options).ok().map(|(model, _)| model)
}

#[test]
fn number_types() {
    for (written, expected) in [
        ("num x", "Some(0) None None None"),
        ("num .##/km/h -1.5--0.25 x", "Some(2) Some(-1.5) Some(-0.25) Some(\"km/h\")"),
        ("num.*/% *-100 x", "None None Some(100) Some(\"%\")"),
        ("num/°C -∞-∞ x", "Some(0) None None Some(\"°C\")"),
        ("num /\"fl oz\" 0 - * x", "Some(0) Some(0) None Some(\"fl oz\")"),
        ("num/m² 0-99999999999999999999 num", "Some(0) Some(0) Some(99999999999999999999) Some(\"m²\")"),
    ] {
        assert_eq!(describe(&model(&format!("product {{ {written} }}")).features[0].kind), expected);
    }
}

#[test]
fn names_may_be_keywords_quoted_or_of_any_script() {
    let model = model(
        "product { static; static Größe require; 3 bool 'a b'; 1..* bool 颜色\n bool last }
         structure static {} enumeration Größe { attribute, allow }
         behavior { require require = allow && last && 颜色[last] }",
    );
    let features: Vec<_> =
        model.features.iter().map(|feature| (&*feature.name, feature.is_static, feature.cardinality.max)).collect();
    assert_eq!(
        features[..4],
        [("static", false, Some(1)), ("require", true, Some(1)), ("a b", false, Some(3)), ("颜色", false, None)]
    );
}

#[test]
fn attributes_take_the_type_that_their_values_show() {
    let model = model(
        "product {} enumeration Tone { pale dark }
         enumeration E { attribute num a; attribute b; attribute c; attribute d; attribute Tone
             X = (1.25 -3 true 7 dark)  Y = (2, 0.5, False, seven, pale) }",
    );
    let kinds: Vec<_> = model.enumerations[1].attributes.iter().map(|attribute| describe(&attribute.kind)).collect();
    assert_eq!(
        kinds,
        ["Some(2) None None None", "Some(1) None None None", "Boolean", "Text", "Choice(EnumerationId(0))"]
    );
}

#[test]
fn the_dialect_follows_the_name_of_the_model() {
    let dialect = |files: &[_], dialect| read_all(files, ReadOptions { dialect, strict: false }).unwrap().dialect;
    assert_eq!(dialect(&[("a.test", "test {}"), ("a.COOM", "product {}")], None), Dialect::Suite);
    assert_eq!(dialect(&[("a.coom", "product {}")], Some(Dialect::Standard)), Dialect::Standard);
    assert_eq!(dialect(&[("", WORKSHOP)], None), Dialect::Standard);
}

#[test]
fn strict_reading_makes_errors_of_unknown_names() {
    for text in ["product { Lid lid }", "product {} behavior { require lid }", "product {} behavior Lid {}"] {
        assert!(read_all(&[("a.coom", text)], ReadOptions::default()).is_some());
        assert!(read_all(&[("a.coom", text)], ReadOptions { dialect: None, strict: true }).is_none());
    }
}

#[test]
fn a_model_needs_a_product() {
    assert!(read_all(&[], ReadOptions::default()).is_none());
    assert!(read_all(&[("a.test", "test {}")], ReadOptions::default()).is_none());
}

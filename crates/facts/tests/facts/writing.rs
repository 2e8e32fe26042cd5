//! What the writer makes of single constructs.

use coomkit_facts::{Format, read_requests, write};
use coomkit_model::{Dialect, Model, Names, Source, Value};

use crate::round_trip::survives;
use crate::{read, shown};

const FORMATS: [Format; 2] = [Format::Current, Format::Legacy];

const RICH: &str = r#"
product { num 0-3 a; num -1-1 b; 0..2 Bag bags; Bool on }
structure Bag { Size size }
enumeration Size { attribute num .# litres; attribute tag; small = (1, thin); Large = (2, "very thick") }
behavior {
    explanation "Say \"why\""
    condition on
    condition a - b - 1 > -(b - a) * 2 || !(bags[0].size.tag = thin)
    require count(bags) <= max(a, 1) && bags[last].size != small
    imply a = 2 ^ (b + 1) - 1
    combinations (on, bags.size, a)
    allow (True, small, (0, >= b + 2))
    allow (False, -*-, -*-)
}
behavior Bag { require size.litres != root.a / 2 }
"#;

fn suite(text: &str) -> Model {
    coomkit_testing::read(text, Dialect::Suite)
}

pub(crate) fn rich_facts() -> String {
    write(&suite(RICH), Format::Current, &[]).unwrap()
}

fn assert_survives(text: &str) {
    for format in FORMATS {
        assert_eq!(survives(&suite(text), format), Ok(true), "{text}");
    }
}

#[test]
fn constructs_survive() {
    assert_survives(RICH);
    assert_survives("product { Bool a; num 0-2 n }; behavior { combinations (n a)\nallow (-*- -*-)\nallow (1 True) }");
    assert_survives(
        "product { E x; E y }; enumeration E { x y z }; behavior { require this.x = this.y || z = this.x }",
    );
    assert_eq!(read(&rich_facts()).unwrap().0.rules[0].explanation.as_deref(), Some("Say \"why\""));
}

#[test]
fn long_chains_stay_small() {
    let (sum, any) = ("a - b + ".repeat(2000), "a = 1 || ".repeat(2000));
    let text = format!("product {{ num 0-2 a; num 0-2 b }}; behavior {{ require {sum} 1 > 0; require {any} b = 2 }}");
    assert_survives(&text);
    assert!(write(&suite(&text), Format::Current, &[]).unwrap().len() < 1 << 20);
}

#[test]
fn names_survive() {
    let names = [
        r#"a"b"#, r"c\d\", "Größe", "a b", "'q'", "\"", "x).\ny(", "%*", "14", "a.b[0]", "-*-", "", "num", "product",
        "True", "root", "count", "}", "“",
    ];
    for name in names {
        let quoted = coomkit_syntax::quote(name);
        let text = "product { @ @; Bool other }; enumeration @ { attribute num @; @ = (1); plain = (2) }
            behavior { condition other; require this.@ = @ && this.@.@ = 1; combinations (this.@ other)\nallow (@ True)\nallow (plain -*-) }";
        let model = suite(&text.replace('@', &quoted));
        for format in FORMATS {
            assert_eq!(survives(&model, format), Ok(true), "{name}");
            let request = (Names::new(&model).address(&model, &quoted).unwrap(), Some(Value::Option(0)));
            let facts = write(&model, format, std::slice::from_ref(&request)).unwrap();
            let (again, warnings) = read(&facts).unwrap();
            let enumeration = &again.enumerations[0];
            assert_eq!([&*again.features[0].name, &enumeration.name, &enumeration.options[0]], [name; 3]);
            assert_eq!(warnings, []);
            let source = Source::new("input.lp".into(), facts.lines().last().unwrap().into());
            let input = read_requests(&model, &Names::new(&model), source).unwrap();
            assert_eq!((input.requests[0].address.clone(), input.requests[0].value.clone()), request);
        }
    }
}

#[test]
fn what_has_no_fact_is_named_with_its_place() {
    for (feature, rule, format, expected) in [
        ("num .# 0-1 x", "", Format::Current, "2:1 the format `facts` cannot hold the decimal grid of `x`"),
        ("string x", "", Format::Current, "the `string` feature `x`"),
        ("static Bool x", "", Format::Current, "the `static` feature `x`"),
        ("", "hide n", Format::Current, "4:1 the format `facts` cannot hold `hide`"),
        ("", "exists m in n { require m > 1 }", Format::Current, "`exists`"),
        ("", "prefer n = 1", Format::Current, "`prefer`"),
        ("", "require n > 0.5", Format::Current, "the decimal 0.5"),
        ("", "require n < 9999999999", Format::Current, "over 32 bits"),
        ("", "default/2 n[0] = 1", Format::Current, "the priority of a `default`"),
        ("", "default n[0] = 1", Format::Legacy, "`facts-legacy` cannot hold `default`"),
        ("", "combinations (n[0])\nforbid (1)", Format::Legacy, "a `forbid` row"),
        ("", "condition n = 1; require n[0] = 1", Format::Current, "a path in it has several slots"),
    ] {
        let text = format!("product {{ 2 num 0-3 n\n{feature}\n}}; behavior {{\n{rule}\n}}");
        let found = shown(&write(&coomkit_testing::read(&text, Dialect::Standard), format, &[]).unwrap_err());
        assert!(found[0].contains(expected), "{found:?}");
    }
}

//! Each call is cut short at every point where it reads the clock. What it then says is right or unknown, no decision is
//! lost, and the next call is right.

use std::time::Duration;

use coomkit::{Configurator, Error, ErrorKind, File, LoadOptions, Model, Status, View};
use coomkit_ground::count_down;

use crate::try_load;

const LIMIT: &str = "the time limit was reached";

/// A product, a decision that it accepts, and one that it then refuses.
struct Case {
    text: &'static str,
    accepted: (&'static str, &'static str),
    refused: (&'static str, &'static str),
}

const TABLES: Case = Case {
    text: "product { Size front; Size rear; bool basket }\nenumeration Size { S M L }\n\
           behavior { combinations (front rear) allow (S S) allow (M (M, L)) allow (L L)\n\
           condition basket\nrequire rear != S\ndefault basket = true }",
    accepted: ("front", "S"),
    refused: ("basket", "true"),
};

const PRICED: Case = Case {
    text: "product { Part a; Part b; num 0-90 budget; num total }\n\
           enumeration Part { attribute num price; X = (7); Y = (19); Z = (42) }\n\
           behavior { imply total = a.price + 2 * b.price; require total <= budget; maximize total }",
    accepted: ("budget", "60"),
    refused: ("b", "Z"),
};

const GROWING: Case = Case {
    text: "product { num 0-3 need; 0..* bool bags; bool light }\n\
           behavior { require count(bags) = need; condition light\nrequire count(bags) < 2\nminimize count(bags) }",
    accepted: ("need", "3"),
    refused: ("light", "true"),
};

const OPEN: Case = Case {
    text: "product { num load; num spare; string name; bool light }\n\
           behavior { require spare > load; require name != \"x\"; condition light\nrequire load < 5 }",
    accepted: ("load", "9"),
    refused: ("light", "true"),
};

/// What a call says, or `None` where it names the time limit in place of an answer.
type Call = fn(&mut Configurator, &Case) -> Result<Option<String>, Error>;

fn unless_limited(limit: Option<&str>, answer: impl FnOnce() -> String) -> Option<String> {
    assert!(limit.is_none_or(|limit| limit == LIMIT), "{limit:?}");
    limit.is_none().then(answer)
}

fn spelled(view: &View) -> String {
    let shown = view.fields.iter().filter(|field| field.index.is_none());
    format!("{:?}", Vec::from_iter(shown.map(|at| (&at.path, &at.available, &at.min, &at.max, &at.value, at.exact))))
}

const CALLS: [(&str, Call); 9] = [
    ("view", |product, _| {
        let view = product.view()?;
        assert_eq!(view.status, if view.limit.is_some() { Status::Unknown } else { Status::Possible });
        Ok(unless_limited(view.limit.as_deref(), || spelled(&view)))
    }),
    ("field", |product, case| {
        let field = product.field(case.refused.0)?;
        assert!(!field.available.is_empty());
        Ok(field.exact.then(|| format!("{:?}", field.available)))
    }),
    ("set", |product, case| {
        let outcome = product.set(case.accepted.0, case.accepted.1)?;
        assert_eq!(outcome.status, outcome.limit.as_ref().map(|_| Status::Unknown));
        Ok(unless_limited(outcome.limit.as_deref(), || outcome.ok.to_string()))
    }),
    ("refusal", |product, case| {
        let outcome = product.set(case.refused.0, case.refused.1)?;
        assert!(!outcome.ok && (outcome.limit.is_some() || outcome.conflict.is_some()));
        assert!(outcome.repairs.iter().flatten().all(|repair| repair.retract == [case.accepted.0]));
        Ok(unless_limited(outcome.limit.as_deref(), || {
            format!("{:?} {:?}", outcome.status, outcome.repairs.map(|all| all.len()))
        }))
    }),
    ("explain", |product, case| {
        let conflict = product.explain(case.refused.0, Some(case.refused.1.into()))?;
        Ok(Some(format!("{:?}", conflict.map(|conflict| conflict.decisions))))
    }),
    ("complete", |product, _| {
        let completion = product.complete()?;
        assert_ne!(completion.status, Status::Impossible);
        Ok(unless_limited(completion.limit.as_deref(), || {
            format!("{:?} {:?}", completion.optimal, completion.solution.map(|solution| solution.costs()))
        }))
    }),
    ("solutions", |product, _| {
        let mut listed = 0;
        let search = product.solutions(&mut |_| {
            listed += 1;
            true
        })?;
        Ok(unless_limited(search.limit.as_deref(), || format!("{listed} {}", search.exhausted)))
    }),
    ("count", |product, _| Ok(Some(product.count()?.to_string()))),
    ("restore", |product, _| Ok(Some(format!("{:?}", product.restore(&product.save())?)))),
];

fn answer(outcome: Result<Option<String>, Error>) -> Option<String> {
    outcome.unwrap_or_else(|error| {
        assert_eq!((error.kind, &*error.message), (ErrorKind::Limit, LIMIT));
        None
    })
}

/// A model that has done no work yet, with the accepted decision imposed.
fn opened(case: &Case) -> Configurator {
    let mut product = try_load("product.model", case.text).unwrap().configure();
    let input = format!("set {} = {}", case.accepted.0, case.accepted.1);
    product.input(File { name: "input", bytes: input.as_bytes() }).unwrap();
    product
}

fn is_right_wherever_it_is_cut(case: &Case) {
    for (name, call) in CALLS {
        let expected = answer(call(&mut opened(case), case));
        assert!(expected.is_some(), "{name}");
        for readings in 0.. {
            let mut product = opened(case);
            let saved = product.save();
            product.set_time_limit(Some(Duration::from_secs(3600)));
            count_down(Some(readings));
            let said = answer(call(&mut product, case));
            let was_cut = count_down(None) == Some(0);
            assert!(said == expected || (was_cut && said.is_none()), "{name} after {readings} readings: {said:?}");
            assert_eq!(product.save(), saved, "{name} after {readings} readings");
            product.set_time_limit(None);
            assert_eq!(answer(call(&mut product, case)), expected, "{name} again after {readings} readings");
            if !was_cut {
                assert!(readings > 1, "{name} never reads the clock");
                break;
            }
        }
    }
}

#[test]
fn calls_on_tables_may_be_cut_anywhere() {
    is_right_wherever_it_is_cut(&TABLES);
}

#[test]
fn calls_on_a_priced_product_may_be_cut_anywhere() {
    is_right_wherever_it_is_cut(&PRICED);
}

#[test]
fn calls_on_a_growing_collection_may_be_cut_anywhere() {
    is_right_wherever_it_is_cut(&GROWING);
}

#[test]
fn calls_on_open_values_may_be_cut_anywhere() {
    is_right_wherever_it_is_cut(&OPEN);
}

#[test]
fn loading_may_be_cut_anywhere() {
    let uvl = "features\n A\n  optional\n   B\n   C\nconstraints\n B => C\n !B | A";
    let facts = "coom_structure(\"product\").\ncoom_feature(\"product\",\"a\",\"Bool\",1,1).";
    for (name, text, count) in [("a.model", TABLES.text, "7"), ("a.uvl", uvl, "3"), ("a.lp", facts, "2")] {
        for readings in 0.. {
            count_down(Some(readings));
            let options = LoadOptions { time_limit: Some(3600.0), ..LoadOptions::default() };
            let loaded = Model::load(&[File { name, bytes: text.as_bytes() }], &options);
            count_down(None);
            if let Some(said) = answer(loaded.map(|model| Some(model.configure().count().unwrap().to_string()))) {
                assert!(said == count && readings > 3, "{name} after {readings} readings: {said}");
                break;
            }
        }
    }
}

/// How many calls of a few readings each it takes to get an answer, and that answer.
fn in_short_calls(product: &mut Configurator, call: impl Fn(&mut Configurator) -> Option<String>) -> (usize, String) {
    product.set_time_limit(Some(Duration::from_secs(3600)));
    let answers = (1..2_000).find_map(|calls| {
        count_down(Some(25));
        Some((calls, call(product)?))
    });
    count_down(None);
    answers.unwrap()
}

#[test]
fn later_calls_go_on_with_an_encoding_and_with_a_count() {
    let options = |name: &str| Vec::from_iter((0..30).map(|at| format!("{name}{at}"))).join(" ");
    let rows =
        (0..9_000).filter(|at| at % 7 != 0).map(|at| format!("allow (V{} V{} V{})\n", at / 900, at / 30 % 30, at % 30));
    let flags: String = (0..60).map(|at| format!("bool f{at}\n")).collect();
    let chain: String = (1..60).map(|at| format!("require f{} || !f{at}\n", at - 1)).collect();
    let text = format!(
        "product {{ V a; V b; V c\n{flags} }}\nenumeration V {{ {} }}\nbehavior {{ {chain} combinations (a b c)\n{} }}",
        options("V"),
        rows.collect::<String>()
    );
    let mut product = try_load("product.model", &text).unwrap().configure();
    let (calls, _) = in_short_calls(&mut product, |product| product.set("a", "V3").unwrap().ok.then(String::new));
    assert!(calls > 3 && product.statistics().encodings <= 2);
    assert!(product.undo());
    let (calls, count) = in_short_calls(&mut product, |product| product.count().ok().map(|count| count.to_string()));
    assert_eq!((calls > 3, count), (true, (61 * (9_000 - 9_000_u32.div_ceil(7))).to_string()));
}

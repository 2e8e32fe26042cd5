//! pvSCL as rules of a COOM model.

use coomkit::{Configurator, ErrorKind, MessageLevel, Status};

use crate::{available, bounds, completed, configure, try_load};

fn bike(rules: &str) -> Configurator {
    configure(&format!(
        "product {{ 0..1 Basket basket; bool lamp; Colour colour; string name; num 0-1000000 serial; bool bell }}
         structure Basket {{ num 5-20 volume }}
         enumeration Colour {{ Red Green }}
         {rules}"
    ))
}

#[test]
fn a_compiled_rule_narrows_and_explains() {
    let mut bike = bike(
        r#"behavior { require pvscl "Basket REQUIRES basket->volume > 10"
                      require pvscl "Red CONFLICTS lamp OR pv:Fail('No lamp on red.')" }
           behavior Basket { require pvscl "SELF->volume < 18" }"#,
    );
    assert_eq!(bounds(&mut bike, "basket.volume"), "11..17");
    assert!(bike.view().unwrap().fields.iter().all(|field| field.exact));
    assert_eq!(available(&mut bike, "colour"), "Green");
    assert_eq!(bike.set("colour", "Red").unwrap().conflict.unwrap().rules[0].explanation, "No lamp on red.");
}

#[test]
fn a_rule_that_is_not_finite_is_checked_on_each_decision() {
    let mut bike = bike(r#"behavior { require pvscl "lamp REQUIRES name->pv:StartsWith('L')" }"#);
    assert_eq!(["lamp", "name", "bell"].map(|path| bike.field(path).unwrap().exact), [false, false, true]);
    assert!(bike.set("name", "Max").unwrap().ok);
    let refusal = bike.set("lamp", true).unwrap();
    assert_eq!(refusal.status, Some(Status::Impossible));
    let conflict = refusal.conflict.unwrap();
    assert_eq!((conflict.rules.len(), &*conflict.decisions[0].path), (1, "name"));
    assert!(!refusal.repairs.unwrap().is_empty());
    assert!(bike.set("name", "Lux").unwrap().ok && bike.set("lamp", true).unwrap().ok);
    assert!(!bike.set("name", "Max").unwrap().ok);
    assert_eq!(bike.count().unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn completion_passes_the_rules_that_are_only_checked() {
    let ending =
        |end| bike(&format!(r#"behavior {{ require pvscl "serial->pv:Format('%x')->pv:EndsWith('{end}')" }}"#));
    assert!(completed(&mut ending("2a")).contains("serial=42"));
    let mut hopeless = ending("z");
    assert!(hopeless.set("lamp", true).unwrap().ok && !hopeless.set("serial", 7).unwrap().ok);
    assert_eq!(hopeless.view().unwrap().status, Status::Unknown);
    assert_eq!(hopeless.complete().unwrap().status, Status::Unknown);
}

#[test]
fn a_click_is_refused_that_could_be_a_dead_end_behind_a_checked_rule() {
    let mut bike = bike(r#"behavior { require pvscl "lamp REQUIRES serial->pv:Format('%x')->pv:EndsWith('z')" }"#);
    assert_eq!(bike.view().unwrap().status, Status::Possible);
    let outcome = bike.set("lamp", true).unwrap();
    assert_eq!((outcome.ok, outcome.status), (false, Some(Status::Unknown)));
    assert_eq!(bike.complete().unwrap().status, Status::Possible);
}

#[test]
fn advice_becomes_messages_once_it_is_certain() {
    let mut bike =
        bike(r#"behavior { require pvscl "(lamp RECOMMENDS bell) AND (NOT Red OR pv:Inform('Red fades.'))" }"#);
    let mut levels_after = |path, value: coomkit::Scalar| {
        assert!(bike.set(path, value).unwrap().ok);
        Vec::from_iter(bike.view().unwrap().messages.iter().map(|message| message.level))
    };
    assert_eq!(levels_after("lamp", true.into()), []);
    assert_eq!(levels_after("bell", false.into()), [MessageLevel::Warn]);
    assert_eq!(levels_after("colour", "Red".into()), [MessageLevel::Warn, MessageLevel::Info]);
}

#[test]
fn a_faulty_rule_is_refused_at_its_place() {
    let cases = [
        ("lamp AND lamb", 36, "no element or variable `lamb`"),
        ("lamp AND AND", 36, "did not expect"),
        ("lamp OR 1 = 'a'->pv:Sise", 44, "no function"),
        ("DEF f(x) = f(x); f(1)", 40, "deep"),
    ];
    for (rule, column, part) in cases {
        let text = format!("product {{ bool lamp }}\nbehavior {{ require pvscl \"{rule}\" }}");
        let fault = try_load("model.coom", &text).err().unwrap().diagnostics.remove(0);
        assert!(fault.line == 2 && fault.column == column && fault.message.contains(part), "{rule}: {fault:?}");
    }
}

#[test]
fn a_search_that_passes_nothing_comes_to_an_end() {
    let features: String = (0..60).map(|at| format!("bool b{at}\n")).collect();
    let rule = "product->pv:SelectedChildren->pv:Iterate(e; s = '' | s + e->pv:Name)->pv:EndsWith('x')";
    let mut product = configure(&format!("product {{ {features} }} behavior {{ require pvscl \"{rule}\" }}"));
    assert!(product.set("b1", true).unwrap().ok);
    assert_eq!(product.complete().unwrap().status, Status::Unknown);
}

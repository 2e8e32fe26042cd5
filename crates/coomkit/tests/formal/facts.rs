//! Formal facts as a model file.

use coomkit::{ConversionFormat, File, Status};

use crate::load;

const LAMP: &str =
    "part(shade). parent(shade,\"root\"). attribute(tint). parent(tint,shade). domain(tint,red). domain(tint,blue).\n";

#[test]
fn a_malformed_model_is_refused_where_it_is_wrong() {
    for (facts, message) in [
        ("part(a).", "`a` has no `parent` fact"),
        ("part(a). parent(a,tint).", "the parent of `a`, `tint`, is no part"),
        ("part(a). parent(a,a).", "the parents of `a` run in a circle"),
        ("parent(tint,\"root\").", "an earlier fact has `shade` in this place"),
        ("domain(a,1).", "`a` has neither a `part` nor an `attribute` fact"),
        ("scope(c,tint).", "the form `scope(TABLE,(COLUMN,OBJECT))`"),
        ("scope(c,(1,tone)).", "the table `c` names `tone`, which is no object"),
        ("scope(c,(1,tint)). relation(c,(2,1),red).", "must have one value for each column"),
        ("group((\"root\",g),tint).", "the cardinality `g` names `tint`, which is no part"),
        ("value(tint,red). value(tint,blue).", "`tint` has two values"),
        ("include(base).", "`base` is no object of the model"),
    ] {
        let error = load("lamp.lp", &format!("{LAMP}{facts}")).err().unwrap();
        assert!(error.message.starts_with("lamp.lp:2:") && error.message.contains(message), "{facts}: {error}");
    }
}

#[test]
fn a_value_outside_its_domain_never_holds() {
    for facts in ["scope(c,(1,tint)). relation(c,(1,1),green).", "value(tint,green)."] {
        let model = load("lamp.lp", &format!("{LAMP}{facts}")).unwrap();
        assert_eq!(model.warnings().len(), 1);
        assert_eq!(model.configure().view().unwrap().status, Status::Impossible);
    }
}

#[test]
fn an_instantiation_is_user_input() {
    let mut lamp = load("lamp.lp", LAMP).unwrap().configure();
    lamp.input(File { name: "wish.lp", bytes: b"value(tint,blue)." }).unwrap();
    assert_eq!(lamp.field("shade.tint").unwrap().value, Some("blue".into()));
    assert_eq!(lamp.complete().unwrap().solution.unwrap().to_asp(), "include(shade)\nvalue(tint,blue)");
    assert!(lamp.convert(ConversionFormat::Formal).unwrap().text.ends_with("value(tint,blue).\n"));
    assert!(lamp.input(File { name: "wish.lp", bytes: b"value(tint,green)." }).is_err());
}

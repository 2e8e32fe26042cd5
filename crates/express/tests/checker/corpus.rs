//! Other people's schemas and data. They are not part of the repository: `COOMKIT_CORPUS` names their folder.

use crate::{check_texts, data, findings};

fn text(name: &str) -> String {
    String::from_utf8_lossy(&std::fs::read(coomkit_testing::corpus("express").join(name)).unwrap()).into_owned()
}

fn ap214() -> (String, String) {
    (text("AP214E3_2010.exp"), text("as1-oc-214.stp"))
}

#[test]
#[ignore = "needs the corpus"]
fn both_schemas_are_read() {
    for (file, name) in [("AP214E3_2010.exp", "automotive_design"), ("pdm_schema_12.exp", "pdm_schema")] {
        let schema = text(file);
        let report = check_texts(&schema, &data(""), None).unwrap();
        assert_eq!((&*report.schema, report.not_evaluated), (name, 0));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_cycle_in_a_real_assembly_is_found() {
    let (schema, data) = ap214();
    let rule = Some("product_definition_usage.wr1");
    let report = check_texts(&schema, &data, rule).unwrap();
    assert_eq!((report.passed, report.violated, report.not_evaluated), (13, 0, 0));
    let report = check_texts(&schema, &data.replace("#1170,#1901,$", "#1170,#1141,$"), rule).unwrap();
    let expected = [1910, 1916, 1921, 1927, 1932, 3804].map(|id| format!("product_definition_usage.wr1#{id}"));
    assert_eq!(findings(&report), expected.join(" "));
}

#[test]
#[ignore = "needs the corpus"]
fn all_rules_are_evaluated_on_a_real_assembly() {
    let (schema, data) = ap214();
    let report = check_texts(&schema, &data, None).unwrap();
    assert_eq!((report.instances, report.rules.len(), report.passed), (6425, 818, 64360));
    let expected =
        "application_protocol_definition_required.wr1 product_requires_id_owner.wr1 subtype_mandatory_founded_item.wr1";
    assert_eq!(findings(&report), expected);
}

#[test]
#[ignore = "needs the corpus"]
fn broken_geometry_is_found() {
    let (schema, data) = ap214();
    for (rule, from, to, expected) in [
        ("direction", "#13 = DIRECTION('',(0.E+000,0.E+000,1.", "#13 = DIRECTION('',(0.,0.,0.", "direction.wr1#13"),
        ("axis2_placement_3d", "('',#12,#13,#14)", "('',#12,#13,#13)", "axis2_placement_3d.wr4#11"),
        ("axis2_placement_3d", "(-10.,75.,60.)", "(-10.,75.)", "axis2_placement_3d.wr1#15"),
    ] {
        let found = findings(&check_texts(&schema, &data.replacen(from, to, 1), Some(rule)).unwrap());
        assert_eq!(found, expected);
    }
}

//! Runs the `test` blocks of the examples in the language reference.

use crate::try_load;

#[test]
fn every_example_loads_cleanly_and_passes_its_tests() {
    let page = include_str!("../../../../docs/language.md");
    let mut examples = 0;
    for (info, text) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        let name = match info {
            "coom" => "example.model",
            "coom suite" => "example.coom",
            _ => continue,
        };
        let model = try_load(name, text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        assert_eq!(model.warnings(), [], "in\n{text}");
        let reports = model.test(None).unwrap();
        assert!(!reports.is_empty(), "no test in\n{text}");
        for report in reports {
            assert_eq!(report.failure, None, "in\n{text}");
        }
        examples += 1;
    }
    assert!(examples >= 10);
}

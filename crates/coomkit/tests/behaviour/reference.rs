//! Runs the `test` blocks of the examples in the language reference.

use coomkit::{File, LoadOptions, Model};

#[test]
fn every_example_loads_cleanly_and_passes_its_tests() {
    let page = include_str!("../../../../docs/language.md");
    let (mut examples, mut data) = (0, Vec::new());
    for (info, text) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        let name = match info {
            "coom" => "example.model",
            "coom suite" => "example.coom",
            _ => {
                data.extend(info.strip_prefix("csv ").map(|name| File { name, bytes: text.as_bytes() }));
                continue;
            }
        };
        let files = [&[File { name, bytes: text.as_bytes() }], &data[..]].concat();
        let model = Model::load(&files, &LoadOptions::default()).unwrap_or_else(|error| panic!("{error} in\n{text}"));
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

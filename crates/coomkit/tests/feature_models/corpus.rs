//! Other people's models. They are not part of the repository: `COOMKIT_CORPUS` names their folder.

use coomkit::{File, Status};

use crate::{count, load, refusal};

fn text(path: &str) -> String {
    std::fs::read_to_string(coomkit_testing::corpus(path)).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn uvl_models_have_their_published_figures() {
    for (name, core, dead, size) in [
        ("berkeleydb", 14, 6, None),
        ("uclibc", 44, 31, Some(("16601", 41))),
        ("busybox-1.18.0", 23, 18, Some(("20611", 202))),
        ("financialservices01", 22, 0, Some(("97451212554676", 14))),
        ("automotive01", 100, 195, Some(("", 211))),
        ("automotive02_v4", 1777, 10, Some(("", 1535))),
    ] {
        let text = text(&format!("feature-models/{name}.uvl"));
        let mut product = load(&[("model.uvl", &text)]).configure();
        let fields = product.view().unwrap().fields;
        let only = |truth: bool| fields.iter().filter(|field| field.available == [truth.into()]).collect::<Vec<_>>();
        assert_eq!((only(true).len(), only(false).len()), (core, dead), "{name}");
        if let Some(field) = only(false).first() {
            assert!(!refusal(&mut product, &field.path, true).is_empty(), "{name}");
        }
        if let Some((start, digits)) = size {
            let count = count(&mut product);
            assert!(count.starts_with(start) && count.len() == digits, "{name}: {count}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn wacline_judges_its_own_variants() {
    let file = |name: &str| text(&format!("pvscl/wacline/{name}"));
    let (annotator, hosting) = (file("WebAnnotator.xfm"), file("Hosting.xfm"));
    let model = load(&[("WebAnnotator.xfm", &annotator), ("Hosting.xfm", &hosting)]);
    let variant = |name: &str| {
        let mut product = model.configure();
        let warnings = product.input(File { name, bytes: file(name).as_bytes() }).unwrap();
        assert_eq!(warnings.len(), 1, "the family model is not loaded");
        product
    };
    for name in ["HighlightAndGo.vdm", "MarkAndGo.vdm", "ReviewAndGo.vdm"] {
        assert_eq!(variant(name).complete().unwrap().status, Status::Possible, "{name}");
    }
    // The code library asks that the default server is a selected one, and this variant has only Hypothesis.
    let outcome = variant("MarkAndGo.vdm").set("AnnotationServer.defaultAnnotationServer", "Neo4J").unwrap();
    assert!(outcome.conflict.unwrap().rules.iter().any(|rule| rule.text == "checkDefaultAnnotationServer()"));
    // It holds only what pure::variants selected by itself, and so no server, format, source or selector.
    let conflict = variant("ConceptAndGo.vdm").explain_status().unwrap().unwrap();
    let gaps = ["Local", "PDF", "URL", "Selector", "BrowserStorage"];
    assert!(conflict.decisions.iter().any(|decision| gaps.contains(&&*decision.path)), "{conflict:?}");
}

#[test]
#[ignore = "needs the corpus"]
fn real_pvscl_expressions_parse() {
    let lines = text("pvscl/expressions.jsonl");
    assert_eq!(lines.lines().count(), 60);
    for line in lines.lines() {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        // Parsing comes first, and a branch that is not taken is not evaluated.
        let expression = record["expr"].as_str().unwrap();
        let idle = if expression.starts_with("DEF") {
            expression.into()
        } else {
            format!("IF FALSE THEN {expression} ELSE TRUE ENDIF")
        };
        assert_eq!(coomkit::evaluate(&idle, false).unwrap().text, "TRUE");
    }
}

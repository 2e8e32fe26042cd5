//! Other people's models. They are not part of the repository: `COOMKIT_CORPUS` names their folder.

use std::path::{Path, PathBuf};
use std::time::Instant;

use coomkit_model::{Diagnostic, Model, Names, ReadOptions, Source, Sources, decode, read, read_requests};
use coomkit_testing::{corpus, files_below};

/// The files below a folder of the corpus that have the ending.
fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let files = files_below(&corpus(folder), &format!(".{ending}"));
    assert!(!files.is_empty(), "{folder} has no .{ending} files");
    files
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn source(path: &Path) -> Source {
    decode(name(path), &std::fs::read(path).unwrap()).unwrap().0
}

fn try_read(paths: &[&Path]) -> Result<(Model, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut sources = Sources::default();
    for path in paths {
        sources.add(source(path));
    }
    read(sources, &ReadOptions::default()).map_err(|error| error.diagnostics)
}

fn show(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|one| format!("{}:{}: {} {:?}\n", one.file, one.line, one.message, one.hints)).collect()
}

fn must_read(paths: &[&Path]) -> (Model, Vec<Diagnostic>) {
    try_read(paths).unwrap_or_else(|errors| panic!("{}", show(&errors)))
}

#[test]
#[ignore = "needs the corpus"]
fn conformance_models_read_with_their_tests() {
    let files = files("conformance", "test");
    let mut blocks = 0;
    for tests in &files {
        let (model, warnings) = must_read(&[&tests.with_extension("model"), tests]);
        assert_eq!(show(&warnings), "");
        blocks += model.tests.len();
    }
    assert!(files.is_empty() || blocks == 47, "{blocks} blocks");
}

#[test]
#[ignore = "needs the corpus"]
fn syntax_samples_parse_unless_no_dialect_has_them() {
    for path in files("conformance/syntax/valid", "model") {
        // The samples are valid in their syntax alone: they use a type that they do not declare.
        let errors = try_read(&[&path]).err().unwrap_or_default();
        assert!(errors.iter().all(|error| error.message.ends_with("is not declared")), "{}", show(&errors));
    }
    for path in files("conformance/syntax/invalid", "model") {
        let mut sources = Sources::default();
        let file = sources.add(source(&path));
        let errors = coomkit_syntax::parse_model(&sources, file).errors;
        let is_foreign = ["annotation", "date-condition", "test-load"].iter().any(|word| name(&path).contains(word));
        assert_eq!(errors.len(), usize::from(is_foreign), "{}", show(&errors));
        assert!(errors.iter().all(|error| error.message.contains("not supported")), "{}", show(&errors));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn suite_models_and_their_inputs_read() {
    for path in [files("suite-examples", "coom"), files("suite-benchmarks", "coom")].concat() {
        if let Some((stem, _)) = name(&path).split_once("_user-input") {
            let (model, _) = must_read(&[&path.with_file_name(format!("{stem}.coom"))]);
            let input = read_requests(&model, &Names::new(&model), source(&path)).unwrap();
            assert_eq!(show(&input.warnings), "");
            assert!(!input.requests.is_empty());
        } else if !name(&path).contains("user-input") {
            print!("{}", show(&must_read(&[&path]).1));
        }
    }
}

/// With `--release` and `--nocapture`, this is the reader's benchmark.
#[test]
#[ignore = "needs the corpus"]
fn industrial_models_read_without_warnings() {
    for path in files("industrial", "coom") {
        let start = Instant::now();
        let (model, warnings) = must_read(&[&path]);
        println!("{}: {} rules in {:.0?}", name(&path), model.rules.len(), start.elapsed());
        assert_eq!(show(&warnings), "");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn schedules_are_read() {
    for path in files("scheduling", "coom") {
        assert!(try_read(&[&path]).unwrap().0.has_process());
    }
}

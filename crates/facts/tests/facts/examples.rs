//! Whole models, ours and those of coomsuite, through the configurator. `COOMKIT_CORPUS` names the folder of the latter.

use std::path::{Path, PathBuf};
use std::process::Command;

use coomkit::{File, LoadOptions, Model};
use coomkit_facts::{Format, write};
use coomkit_testing::{corpus, files_below};

fn load(name: &str, bytes: &[u8]) -> Model {
    Model::load(&[File { name, bytes }], &LoadOptions::default()).unwrap_or_else(|error| panic!("{name}: {error:?}"))
}

fn choices(model: &Model) -> Vec<String> {
    let fields = model.configure().view().unwrap().fields;
    let describe = |field: &coomkit::Field| {
        format!("{} {:?} {:?} {:?} {:?}", field.path, field.presence, field.available, field.min, field.max)
    };
    fields.iter().map(describe).collect()
}

/// The models of coomsuite that have known answers.
fn suite_examples() -> Vec<PathBuf> {
    let cases = files_below(&corpus("suite-examples"), ".cases.json");
    assert!(!cases.is_empty());
    cases.iter().map(|cases| cases.with_extension("").with_extension("coom")).collect()
}

#[test]
fn examples_that_are_written_keep_their_choices() {
    keep_their_choices(files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples"), ".coom"));
}

#[test]
#[ignore = "needs the corpus"]
fn suite_examples_that_are_written_keep_their_choices() {
    keep_their_choices(suite_examples());
}

fn keep_their_choices(paths: Vec<PathBuf>) {
    let mut written = 0;
    for path in paths {
        let model = load("source.coom", &std::fs::read(&path).unwrap());
        for format in [Format::Current, Format::Legacy] {
            match write(model.typed(), format, &[]) {
                Ok(facts) => {
                    assert_eq!(choices(&load("model.lp", facts.as_bytes())), choices(&model), "{}", path.display());
                    written += 1;
                }
                Err(errors) => eprintln!("{}: {}", path.display(), errors[0].message),
            }
        }
    }
    assert!(written > 0);
}

#[test]
#[ignore = "needs the corpus and coomsuite"]
fn the_facts_of_coomsuite_give_the_choices_of_their_source() {
    let coomsuite = std::env::var_os("COOMSUITE").unwrap_or("coomsuite".into());
    for path in suite_examples() {
        let output = Command::new(&coomsuite).arg("convert").arg(&path).output().expect("`COOMSUITE` names coomsuite");
        let (source, facts) = (std::fs::read_to_string(&path).unwrap(), load("model.lp", &output.stdout));
        // coomsuite writes no fact for a grid.
        let whole = source.replace(".#", "");
        assert_eq!(choices(&facts), choices(&load("source.coom", whole.as_bytes())), "{}", path.display());
        let is_same = choices(&facts) == choices(&load("source.coom", source.as_bytes()));
        eprintln!("{}: {}", path.display(), if is_same { "the same choices" } else { "the same but for grids" });
    }
}

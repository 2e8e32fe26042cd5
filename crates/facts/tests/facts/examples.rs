//! Whole models, ours and those of coomsuite, through the configurator. `COOMKIT_CORPUS` names the folder of the latter.

use std::path::{Path, PathBuf};
use std::process::Command;

use coomkit::{File, LoadOptions, Model};
use coomkit_facts::{Format, write};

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

fn files(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        found.extend(files(&path, ending));
        found.extend(path.to_string_lossy().ends_with(ending).then_some(path));
    }
    found.sort();
    found
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The models of coomsuite that have known answers.
fn corpus() -> Vec<PathBuf> {
    let corpus = repository().join(std::env::var_os("COOMKIT_CORPUS").unwrap_or("../shared/corpus".into()));
    let cases = files(&corpus.join("suite-examples"), ".cases.json");
    if cases.is_empty() {
        eprintln!("skipped: there are no examples in {}", corpus.display());
    }
    cases.iter().map(|cases| cases.with_extension("").with_extension("coom")).collect()
}

#[test]
fn examples_that_are_written_keep_their_choices() {
    let mut written = 0;
    for path in [files(&repository().join("examples"), ".coom"), corpus()].concat() {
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
fn the_facts_of_coomsuite_give_the_choices_of_their_source() {
    let coomsuite = std::env::var_os("COOMSUITE").unwrap_or("coomsuite".into());
    for path in corpus() {
        let Ok(output) = Command::new(&coomsuite).arg("convert").arg(&path).output() else {
            return eprintln!("skipped: there is no coomsuite; `COOMSUITE` names it");
        };
        let (source, facts) = (std::fs::read_to_string(&path).unwrap(), load("model.lp", &output.stdout));
        // coomsuite writes no fact for a grid.
        let whole = source.replace(".#", "");
        assert_eq!(choices(&facts), choices(&load("source.coom", whole.as_bytes())), "{}", path.display());
        let is_same = choices(&facts) == choices(&load("source.coom", source.as_bytes()));
        eprintln!("{}: {}", path.display(), if is_same { "the same choices" } else { "the same but for grids" });
    }
}

//! Other people's models, which are not part of the repository. `CONTRIBUTING.md` says where each comes from.
//!
//! A test that needs them is marked `#[ignore]`, so that it shows as skipped, and `npm test` runs it where they are.

use std::path::{Path, PathBuf};

/// A file or a folder of the corpus. A test that is run without it fails.
pub fn corpus(path: &str) -> PathBuf {
    let folder = std::env::var_os("COOMKIT_CORPUS").unwrap_or("../shared/corpus".into());
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join(path);
    assert!(path.exists(), "there is no {}; COOMKIT_CORPUS names the folder of the corpus", path.display());
    path
}

/// The files at any depth below a folder whose names have an ending, in order.
pub fn files_below(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        found.extend(files_below(&path, ending));
        found.extend(path.to_string_lossy().ends_with(ending).then_some(path));
    }
    found.sort();
    found
}

//! Each file in `diagnostics/` has, after `//~` on a line, the start of each diagnostic that is due on that line.

use std::path::Path;

use crate::try_read;

#[test]
fn diagnostics_are_those_written_beside_the_source() {
    let mut surprises = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reader/diagnostics").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        let mut due: Vec<_> = (1..)
            .zip(text.lines())
            .flat_map(|(at, line)| line.split("//~").skip(1).map(move |one| (at, one.trim())))
            .collect();
        for found in try_read(name, &text).map_or_else(|errors| errors, |(_, warnings)| warnings) {
            let shown = format!("{:?}: {} | {}", found.severity, found.message, found.hints.join(" | "));
            match due.iter().position(|&(line, start)| line == found.line && shown.starts_with(start)) {
                Some(position) if !found.hints.is_empty() => _ = due.remove(position),
                _ => surprises.push(format!("{name}:{}: found {shown}", found.line)),
            }
        }
        surprises.extend(due.iter().map(|(line, start)| format!("{name}:{line}: lacks {start}")));
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
fn columns_count_characters() {
    let error = &try_read("a.model", "product {\n  bool größe; Farbe f\n}").unwrap_err()[0];
    assert_eq!((&*error.file, error.line, error.column, error.end_column), ("a.model", 2, 15, 20));
}

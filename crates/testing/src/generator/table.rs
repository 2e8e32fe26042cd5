//! Random `combinations` and derivation tables.

use super::Writer;
use super::path::Path;
use super::shape::{Grid, Kind};

impl Writer<'_> {
    pub(super) fn table(&mut self) -> Option<String> {
        let columns = self.columns(3, true)?;
        let forbidding = self.random.pick(&[0, 0, 30, 100]);
        let rows = self.several(1, 5, |writer| {
            let keyword = if writer.random.percent(forbidding) { "forbid" } else { "allow" };
            format!("{keyword} ({})", writer.cells(&columns))
        });
        Some(format!("combinations ({})\n{}", header(&columns), rows.join("\n")))
    }

    pub(super) fn derivation_table(&mut self, keyword: &str) -> Option<String> {
        let targets = (0..self.random.between(1, 2)).map(|_| self.path(|route| route.is_target()));
        let targets = targets.collect::<Option<Vec<_>>>()?;
        let columns = self.columns(2, !keyword.ends_with("first"))?;
        let rows = self.several(1, 3, |writer| {
            let values: Vec<_> = targets.iter().map(|target| writer.constant(target.kind)).collect();
            format!("    ({}) ({})", values.join(", "), writer.cells(&columns))
        });
        Some(format!("{keyword} ({}) condition ({})\n{}", header(&targets), header(&columns), rows.join("\n")))
    }

    fn columns(&mut self, most: i64, has_plurals: bool) -> Option<Vec<Path>> {
        let column = |writer: &mut Self| {
            if has_plurals { writer.with_plurals(Self::column) } else { writer.allowing(0, Self::column) }
        };
        (0..self.random.between(1, most)).map(|_| column(self)).collect()
    }

    fn column(&mut self) -> Option<Path> {
        if self.random.percent(80) {
            return self.path(|route| route.is_value());
        }
        let term = self.term(1);
        let middle = if term.typical.abs() < 1e6 { term.typical.round() as i64 } else { 0 };
        Some(Path { text: term.text, kind: Kind::Number(Grid { digits: 0, low: middle - 1, high: middle + 1 }) })
    }

    fn cells(&mut self, columns: &[Path]) -> String {
        let cell = |column: &Path| match self.random.below(10) {
            0 | 1 => "-*-".into(),
            2 | 3 => format!("({})", self.several(2, 3, |writer| writer.entry(column.kind)).join(", ")),
            _ => self.entry(column.kind),
        };
        columns.iter().map(cell).collect::<Vec<_>>().join(", ")
    }

    fn entry(&mut self, kind: Kind) -> String {
        let is_number = matches!(kind, Kind::Number(_));
        if is_number && self.has_forms && self.random.percent(30) {
            return self.number_range(kind);
        }
        let path = if self.random.percent(10) {
            self.path(|route| route.kind == kind || (is_number && route.is_number()))
        } else {
            None
        };
        let value = path.map_or_else(|| self.constant(kind), |path| path.text);
        if self.random.percent(if is_number { 50 } else { 15 }) {
            format!("{} {value}", self.operator(kind))
        } else {
            value
        }
    }
}

fn header(columns: &[Path]) -> String {
    columns.iter().map(|column| column.text.as_str()).collect::<Vec<_>>().join(", ")
}

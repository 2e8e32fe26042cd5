//! `combinations` as facts. A wildcard has no fact, so a cell or a row that would have none is spelt out.

use coomkit_model::{Cell, Comparison, Dialect, Formula, Number, Table, Type, Value};

use super::operator::symbol;
use super::{Result, Writer, index, pair};
use crate::Term;

impl Writer<'_> {
    pub(super) fn table(&mut self, id: &Term, table: &Table) -> Result<()> {
        for (at, column) in table.columns.iter().enumerate() {
            let column = self.side(column, None)?.term();
            self.fact("combinations", &[id.clone(), index(at), column])?;
        }
        for (at, row) in table.rows.iter().enumerate() {
            if self.is_legacy && !row.allows {
                return Err("a `forbid` row".into());
            }
            let mut entries = Vec::new();
            for (column, cell) in table.cells_of(at).iter().enumerate() {
                match cell {
                    Cell::Any => {}
                    Cell::Range(_) => return Err("a range in a cell".into()),
                    &Cell::Option(option) => {
                        entries.push((column, Comparison::Equal, Formula::Constant(Value::Option(option))));
                    }
                    Cell::Entries(listed) if listed.is_empty() => {
                        let values = self.values_of(&table.columns[column]);
                        let least = values.into_iter().next().ok_or("a cell that matches nothing")?;
                        entries.push((column, Comparison::Less, Formula::Constant(least)));
                    }
                    Cell::Entries(listed) => {
                        entries.extend(listed.iter().map(|(comparison, entry)| (column, *comparison, entry.clone())));
                    }
                }
            }
            if entries.is_empty() {
                entries = self.anything(table, row.allows).ok_or("a row of wildcards alone in this table")?;
            }
            for (column, comparison, entry) in entries {
                let sign = if comparison == Comparison::Equal { "" } else { symbol(comparison) };
                let entry = Term::string(&(sign.to_owned() + &self.side(&entry, Some(&table.columns[column]))?.text));
                let name = if row.allows { "allow" } else { "forbid" };
                self.fact(name, &[id.clone(), pair(index(column), index(at)), entry])?;
            }
        }
        Ok(())
    }

    /// Entries that match whatever one column holds. The column is a path, which is never a fault.
    fn anything(&self, table: &Table, allows: bool) -> Option<Vec<(usize, Comparison, Formula)>> {
        // The standard lets such a row forbid even an absent value.
        if !allows && self.model.dialect == Dialect::Standard {
            return None;
        }
        table.columns.iter().enumerate().find_map(|(at, column)| {
            let entry = |comparison, value| (at, comparison, Formula::Constant(value));
            match (column, self.kind_of(column)?) {
                (Formula::Path(_), Type::Number(_)) => {
                    let signs = [Comparison::Equal, Comparison::NotEqual];
                    Some(signs.map(|comparison| entry(comparison, Value::Number(Number::ZERO))).into())
                }
                (Formula::Path(_), Type::Choice(_) | Type::Boolean) => {
                    let entries = self.values_of(column).into_iter().map(|value| entry(Comparison::Equal, value));
                    Some(entries.collect::<Vec<_>>()).filter(|entries| !entries.is_empty())
                }
                _ => None,
            }
        })
    }

    /// In ascending order, where they can be listed.
    fn values_of(&self, column: &Formula) -> Vec<Value> {
        match self.kind_of(column) {
            Some(Type::Boolean) => [false, true].map(Value::Boolean).into(),
            Some(Type::Choice(id)) => (0..self.model[id].options.len() as u32).map(Value::Option).collect(),
            _ => Vec::new(),
        }
    }
}

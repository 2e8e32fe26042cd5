//! `combinations` tables.
//!
//! The rows are sifted column by column. Combinations of slots that leave the same rows standing go on as one, and a
//! table of constants keeps its steps for the next instance, so that they grow into a decision diagram.

use std::rc::Rc;

use coomkit_model::{Cell, Comparison, Formula, MergeSort, Table, Value};
use rustc_hash::FxHashMap;

use crate::condition::{coarsest, compare};
use crate::evaluation::Scope;
use crate::valuation::Valuations;
use crate::{Evaluation, Truth, Valuation};

/// A sieve that has come to hold more rows than this many times its table's cells starts afresh.
const MAX_GROWTH: usize = 8;

/// Keyed by the table's place in the model, which is borrowed for as long as they live.
pub(crate) type Sieves = FxHashMap<*const Table, Sieve>;

/// The rows that are not false so far, ascending, each with the `&&` of its cells so far.
type Standing = Rc<[Candidate]>;
type Candidate = (u32, Truth);

pub(crate) struct Sieve {
    has_allow_rows: bool,
    /// Whether all entries are constants, so that the steps hold for every instance.
    is_constant: bool,
    /// The first has all rows.
    stages: Vec<Stage>,
    /// By the column that comes next, and the rows.
    known: FxHashMap<(usize, Standing), usize>,
    size: usize,
}

struct Stage {
    rows: Standing,
    next: FxHashMap<Valuations, usize>,
    /// The rows by the one value that their next cell accepts, if it is so simple. Made when it is sifted again.
    by_value: Option<FxHashMap<Option<Valuation>, Vec<Candidate>>>,
}

impl Evaluation<'_> {
    pub(crate) fn breaks_table(&self, scope: Scope, table: &Table) -> bool {
        let mut sieves = self.sieves.borrow_mut();
        let sieve = sieves.entry(table).or_insert_with(|| Sieve::new(table));
        if !sieve.is_constant || sieve.size > MAX_GROWTH * (table.cells.len() + 1_000) {
            sieve.forget();
        }
        let mut stages = vec![0];
        for column in 0..table.columns.len() {
            let cases = self.cases(scope, table, column, sieve.is_constant);
            let pairs = stages.iter().flat_map(|&stage| cases.iter().map(move |case| (stage, case)));
            stages = pairs
                .map(|(stage, case)| {
                    sieve.step(
                        stage,
                        column,
                        case,
                        |rows| self.sift(scope, table, column, case, rows),
                        |row| only_match(&table.cells_of(row)[column], table.columns[column].digits(self.model)),
                    )
                })
                .collect();
            stages.merge_sort();
            stages.dedup();
        }
        stages.into_iter().any(|stage| sieve.verdict(table, stage).fails())
    }

    /// What a column is compared as: in the standard dialect all its valuations at once, in the suite's one at a time.
    fn cases(&self, scope: Scope, table: &Table, column: usize, is_constant: bool) -> Vec<Valuations> {
        let valuations = self.valuations(scope, &table.columns[column]);
        if !self.is_suite() {
            return vec![valuations];
        }
        // One undefined entry leaves the whole formula undefined, and only a fault in the column keeps it from that.
        let is_void = |formula| matches!(self.valuation(scope, formula), Valuation::Absent | Valuation::Open);
        let cells = table.cells.iter().skip(column).step_by(table.columns.len());
        let has_void_entry = !is_constant && cells.flat_map(formulas).any(is_void);
        let counts = |valuation: &&Valuation| {
            **valuation == Valuation::Fault || (valuation.value().is_some() && !has_void_entry)
        };
        valuations.iter().filter(counts).cloned().map(Valuations::One).collect()
    }

    fn sift(&self, scope: Scope, table: &Table, column: usize, case: &Valuations, rows: &[Candidate]) -> Standing {
        let digits = table.columns[column].digits(self.model);
        let entry = |(comparison, formula): &(Comparison, Formula)| {
            let digits = coarsest(digits, formula.digits(self.model));
            compare(*comparison, case, &self.valuations(scope, formula), digits).all()
        };
        let cell = |cell: &Cell| match (cell, case) {
            (Cell::Any, _) => Truth::True,
            (Cell::Option(option), Valuations::One(Valuation::Value(Value::Option(held)))) => (option == held).into(),
            (Cell::Option(option), _) => entry(&(Comparison::Equal, Formula::Constant(Value::Option(*option)))),
            (Cell::Range(ends), _) => {
                let [low, high] = ends.clone().map(|end| Formula::Constant(Value::Number(end)));
                let within = |valuation: &Valuation| {
                    let [low, high] = [&low, &high].map(|end| self.valuations(scope, end));
                    let side = |comparison, end: &Valuations| {
                        compare(comparison, std::slice::from_ref(valuation), end, digits).all()
                    };
                    side(Comparison::GreaterOrEqual, &low).and(side(Comparison::LessOrEqual, &high))
                };
                case.iter().map(within).fold(Truth::True, Truth::and)
            }
            (Cell::Entries(entries), _) => entries.iter().map(entry).fold(Truth::False, Truth::or),
        };
        let judged = rows.iter().map(|&(row, truth)| (row, truth.and(cell(&table.cells_of(row as usize)[column]))));
        judged.filter(|&(_, truth)| truth != Truth::False).collect()
    }
}

impl Sieve {
    fn new(table: &Table) -> Self {
        Self {
            has_allow_rows: table.rows.iter().any(|row| row.allows),
            is_constant: table.cells.iter().flat_map(formulas).all(|formula| matches!(formula, Formula::Constant(_))),
            stages: vec![Stage::new((0..table.rows.len() as u32).map(|row| (row, Truth::True)).collect())],
            known: FxHashMap::default(),
            size: 0,
        }
    }

    fn forget(&mut self) {
        self.stages.truncate(1);
        self.stages[0].next.clear();
        self.known.clear();
        self.size = 0;
    }

    fn step(
        &mut self,
        from: usize,
        column: usize,
        case: &Valuations,
        sift: impl Fn(&[Candidate]) -> Standing,
        only_match: impl Fn(usize) -> Option<Valuation>,
    ) -> usize {
        let stage = &mut self.stages[from];
        if let Some(&next) = stage.next.get(case) {
            return next;
        }
        let rows = match case {
            Valuations::One(value @ Valuation::Value(_)) if !stage.next.is_empty() => {
                sift(&stage.candidates(value, only_match))
            }
            _ => sift(&stage.rows),
        };
        let next = *self.known.entry((column + 1, rows.clone())).or_insert(self.stages.len());
        if next == self.stages.len() {
            self.size += rows.len();
            self.stages.push(Stage::new(rows));
        }
        self.stages[from].next.insert(case.clone(), next);
        next
    }

    /// The truth of the table where these rows stand after the last column.
    fn verdict(&self, table: &Table, stage: usize) -> Truth {
        let some_row = |allows: bool| {
            let rows = self.stages[stage].rows.iter().filter(|(row, _)| table.rows[*row as usize].allows == allows);
            rows.map(|&(_, truth)| truth).fold(Truth::False, Truth::or)
        };
        some_row(true).or((!self.has_allow_rows).into()).and(!some_row(false))
    }
}

impl Stage {
    fn new(rows: Standing) -> Self {
        Self { rows, next: FxHashMap::default(), by_value: None }
    }

    /// The rows whose next cell may match a value, which lies on the grid of its column.
    fn candidates(&mut self, value: &Valuation, only_match: impl Fn(usize) -> Option<Valuation>) -> Vec<Candidate> {
        let by_value = self.by_value.get_or_insert_with(|| {
            let mut by_value = FxHashMap::<_, Vec<_>>::default();
            self.rows.iter().for_each(|&row| by_value.entry(only_match(row.0 as usize)).or_default().push(row));
            by_value
        });
        let keys = [Some(value.clone()), None];
        let mut rows: Vec<_> = keys.iter().filter_map(|key| by_value.get(key)).flatten().copied().collect();
        rows.merge_sort_by_key(|&(row, _)| row);
        rows
    }
}

fn formulas(cell: &Cell) -> impl Iterator<Item = &Formula> {
    let entries: &[_] = if let Cell::Entries(entries) = cell { entries } else { &[] };
    entries.iter().map(|(_, formula)| formula)
}

fn only_match(cell: &Cell, digits: Option<u32>) -> Option<Valuation> {
    match cell {
        Cell::Option(option) => Some(Valuation::Value(Value::Option(*option))),
        Cell::Entries(entries) => match &**entries {
            [(Comparison::Equal, Formula::Constant(value))] => Some(Valuation::Value(value.clone()).on_grid(digits)),
            _ => None,
        },
        Cell::Any | Cell::Range(_) => None,
    }
}

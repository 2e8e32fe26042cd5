//! Models around a long table of constants that gives a price: as `combinations`, as a derivation table, or as rules.
//!
//! The tables are dense or sparse, with gaps, overlaps and wildcards. Their columns are choices, a catalogue's
//! attribute, ranges and formulas, any of which may be absent.

use std::collections::BTreeSet;

use coomkit_model::Dialect;

use crate::{Random, Sample};

/// The options of the catalogue.
const ARTICLES: usize = 33;

struct Column {
    formula: &'static str,
    constants: Vec<String>,
    is_number: bool,
}

impl Column {
    fn numbers(formula: &'static str, low: i64, high: i64) -> Self {
        Self { formula, constants: (low..=high).map(|number| number.to_string()).collect(), is_number: true }
    }

    fn options(formula: &'static str, options: &str) -> Self {
        Self { formula, constants: options.split(' ').map(String::from).collect(), is_number: false }
    }

    /// `looseness` is the percentage of cells that are more than one constant.
    fn cell(&self, looseness: usize, random: &mut Random) -> String {
        let [first, second] = [0; 2].map(|_| random.pick(&self.constants));
        match random.percent(looseness).then(|| random.below(3)) {
            None => first,
            Some(0) => "-*-".into(),
            Some(1) => format!("({first}, {second})"),
            Some(_) if self.is_number => format!("{} {first}", random.pick(&["<", "<=", ">", ">=", "!="])),
            Some(_) => format!("!= {first}"),
        }
    }
}

/// With `is_derived`, the price has no range, and a last rule gives it a value where no row does.
pub(super) fn price_list(random: &mut Random, is_derived: bool) -> Sample {
    let optional = |random: &mut Random| if random.percent(25) { "0..1 " } else { "" };
    let has_catalogue = random.percent(25);
    let (mut fields, mut columns) = if has_catalogue {
        let columns = vec![Column::numbers("article.grade", 0, 4), Column::numbers("article.grade * 2", 0, 8)];
        (format!("{}Article article", optional(random)), columns)
    } else {
        let columns = vec![
            Column::numbers("width", 0, 9),
            Column::numbers("9 - width", 0, 9),
            Column::numbers("3 * width + 1", 2, 26),
            Column::numbers("width / 2", 0, 4),
            Column::numbers("12 / width", 1, 6),
        ];
        (format!("{}num {}-8 width", optional(random), random.between(0, 1)), columns)
    };
    fields += &format!("; {}Size size", optional(random));
    columns.extend([Column::options("size", "S M L"), Column::numbers("size.depth", 1, 3)]);
    let columns: Vec<_> = (0..random.between(1, 3)).map(|_| columns.swap_remove(random.below(columns.len()))).collect();

    let (looseness, is_sloppy) = (random.pick(&[0, 0, 10, 30]), random.percent(25));
    let (mut rows, mut seen) = (Vec::new(), BTreeSet::new());
    for _ in 0..random.between(8, 30) {
        let cells: Vec<_> = columns.iter().map(|column| column.cell(looseness, random)).collect();
        if seen.insert(cells.clone()) || is_sloppy {
            rows.push((random.pick(&["0.1", "0.2", "0.3", "0.4", "0.4", "0.24"]), cells));
        }
    }
    let guard = random.pick(&["", "", "condition size != M\n", "condition !(size = S)\n"]);
    let mut rules = table(&columns, &rows, if is_derived { "" } else { guard }, is_derived, random);
    if is_derived {
        rules += &fall_back(&columns, &rows);
    }

    let grades = (0..ARTICLES).map(|at| format!("A{at} = ({})", random.below(5))).collect::<Vec<_>>().join("; ");
    let holder = random.pick(&["Item item", "0..1 Item item"]);
    let declare = |price: &str| {
        format!(
            "product {{ {holder} }}\nstructure Item {{ {fields}; {price} price }}\n\
             enumeration Size {{ attribute num depth; S = (3); M = (1); L = (3) }}\n\
             enumeration Article {{ attribute num grade; {grades} }}\nbehavior Item {{\n{rules}}}\n"
        )
    };
    let ranged = format!("{}num.# 0.1-0.4", if is_derived { "" } else { optional(random) });
    let ranged_declarations = declare(&ranged);
    let declarations = if is_derived { declare("num.#") } else { ranged_declarations.clone() };
    let limit = random.pick(&["item.price <= 0.3", "item.price != 0.2", "item.price * 10 >= item.size.depth"]);
    let behaviors = vec![format!("behavior {{ require {limit} }}\n")];
    let dialect = if is_derived { Dialect::Standard } else { random.pick(&[Dialect::Standard, Dialect::Suite]) };
    Sample { dialect, declarations, ranged_declarations, behaviors, growth: 0 }
}

type Row = (&'static str, Vec<String>);

fn table(columns: &[Column], rows: &[Row], guard: &str, is_derived: bool, random: &mut Random) -> String {
    let header = columns.iter().map(|column| column.formula).collect::<Vec<_>>().join(", ");
    let lines = |line: &mut dyn FnMut(&Row) -> String| rows.iter().map(|row| line(row) + "\n").collect::<String>();
    match random.below(if is_derived { 3 } else { 5 }) {
        0 | 1 => {
            let body = lines(&mut |(price, cells)| format!("({price}) ({})", cells.join(", ")));
            format!("{guard}require (price) condition ({header})\n{body}")
        }
        2 => {
            lines(&mut |(price, cells)| format!("{guard}condition {}\nimply price = {price}", matches(columns, cells)))
        }
        _ => {
            let forbidding = random.pick(&[0, 0, 15]);
            let body = lines(&mut |(price, cells)| {
                format!(
                    "{} ({}, {price})",
                    if random.percent(forbidding) { "forbid" } else { "allow" },
                    cells.join(", ")
                )
            });
            format!("{guard}combinations ({header}, price)\n{body}")
        }
    }
}

/// A row's cells as a condition.
fn matches(columns: &[Column], cells: &[String]) -> String {
    let cell = |(Column { formula, .. }, cell): (&Column, &String)| match cell.chars().next() {
        Some('-') => None,
        Some('(') => Some(format!("({formula} = {}", cell[1..].replace(", ", &format!(" || {formula} = ")))),
        Some('<' | '>' | '!') => Some(format!("{formula} {cell}")),
        _ => Some(format!("{formula} = {cell}")),
    };
    let conjuncts: Vec<_> = columns.iter().zip(cells).filter_map(cell).collect();
    if conjuncts.is_empty() { "1 = 1".into() } else { conjuncts.join(" && ") }
}

/// Rules under which every item has a price, so that brute force can list it within a range.
fn fall_back(columns: &[Column], rows: &[Row]) -> String {
    let valued = columns.iter().map(|column| match column.formula {
        "12 / width" => "count(width) = 1 && width != 0",
        formula if formula.contains("width") => "count(width) = 1",
        formula if formula.contains("article") => "count(article) = 1",
        _ => "count(size) = 1",
    });
    let matched = rows.iter().map(|(_, cells)| format!("({})", matches(columns, cells)));
    format!(
        "require {}\ncondition !({})\nimply price = 0.1 + 0\n",
        valued.collect::<Vec<_>>().join(" && "),
        matched.collect::<Vec<_>>().join(" || ")
    )
}

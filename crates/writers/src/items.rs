//! A configuration's parts list as CSV.

use coomkit_session::data::Item;
use coomkit_session::solution::Solution;

/// A spreadsheet would run a cell that starts like a formula. An apostrophe keeps it text.
fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r', '\n']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}

/// A header, and a row for each item. The paths of the parts that need it have spaces between them.
pub fn to_items_csv(solution: &Solution) -> String {
    let row = |Item { number, quantity, price, paths, .. }| {
        format!(
            "{},{},{},{}\n",
            text_cell(&number),
            quantity,
            price.map(|price| price.to_string()).unwrap_or_default(),
            text_cell(&paths.join(" "))
        )
    };
    std::iter::once("number,quantity,price,paths\n".into()).chain(solution.items().into_iter().map(row)).collect()
}

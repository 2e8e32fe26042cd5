//! Numbers as people write them: `1.234,50 €`, `$1,234.50`, `1 200 mm`.
//!
//! One cell may not tell whether its point or its comma starts the decimals, so the cells of a column are read together.

use super::SheetCell;
use crate::Number;

const CURRENCY_SIGNS: [char; 8] = ['€', '$', '£', '¥', '₹', '₽', '₩', '₺'];
const CURRENCY_CODES: [&str; 12] = ["EUR", "USD", "GBP", "CHF", "JPY", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "CZK"];

/// Why a column cannot be read as numbers. Each has the place of a cell.
pub(crate) enum NumberFault {
    NoNumber(usize),
    /// As in `1.234`, with no other cell to tell.
    Ambiguous(usize),
    /// It has another decimal sign than an earlier cell.
    Inconsistent(usize),
}

/// The digits and separators of a cell, without its currency or its unit, and whether it is negative.
fn bare<'t>(text: &'t str, unit: Option<&str>) -> (&'t str, bool) {
    let undecorated = |text: &'t str| {
        let marks = CURRENCY_CODES.iter().copied().chain(unit);
        let text = marks.fold(text, |text, mark| text.strip_prefix(mark).or(text.strip_suffix(mark)).unwrap_or(text));
        text.trim_matches(|sign: char| sign.is_whitespace() || CURRENCY_SIGNS.contains(&sign))
    };
    let text = undecorated(text);
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (undecorated(rest), true),
        None => (text.strip_prefix('+').unwrap_or(text), false),
    }
}

/// A number with this decimal sign. Any other separator must stand between groups of three digits.
fn with_decimal_sign(text: &str, decimal_sign: char) -> Option<Number> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once(decimal_sign).unwrap_or((digits, "0"));
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // A whole amount may be written `12,-`.
    let fraction = if ["-", "–", "--"].contains(&fraction) { "0" } else { fraction };
    let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'', '’', '\u{202f}', '\u{2009}']).collect();
    let is_grouped =
        groups[0].len() <= 3 && !groups[0].starts_with('0') && groups[1..].iter().all(|group| group.len() == 3);
    let is_sound =
        groups.iter().all(|group| are_digits(group)) && are_digits(fraction) && (groups.len() == 1 || is_grouped);
    // An article number such as `12E4` is no power of ten, and spreadsheets write the sign of one.
    let is_power = digits.len() == text.len() || (exponent.starts_with(['+', '-']) && exponent.len() <= 3);
    (is_sound && is_power).then(|| Number::parse(&format!("{}.{fraction}e{exponent}", groups.concat())))?
}

/// What a cell is with a decimal point, and with a decimal comma.
fn readings(cell: &SheetCell<'_>, unit: Option<&str>) -> [Option<Number>; 2] {
    if let Ok(whole) = cell.text.parse::<i64>() {
        return [Some(whole.into()), Some(whole.into())];
    } else if cell.is_typed {
        return [Number::parse(&cell.text), Number::parse(&cell.text)];
    }
    let (text, is_negative) = bare(&cell.text, unit);
    ['.', ','].map(|sign| with_decimal_sign(text, sign).map(|number| if is_negative { -&number } else { number }))
}

pub(crate) fn is_number(cell: &SheetCell<'_>) -> bool {
    readings(cell, None).iter().any(Option::is_some)
}

/// The numbers of a column. `unit` is one that may stand beside each.
pub(crate) fn read_numbers<'s>(
    cells: impl Iterator<Item = SheetCell<'s>>,
    unit: Option<&str>,
) -> Result<Vec<Number>, NumberFault> {
    let (mut numbers, mut is_possible, mut doubtful) = (Vec::new(), [true; 2], Vec::new());
    for (at, cell) in cells.enumerate() {
        let [point, comma] = readings(&cell, unit);
        is_possible = [is_possible[0] && point.is_some(), is_possible[1] && comma.is_some()];
        match (point, comma) {
            (None, None) => return Err(NumberFault::NoNumber(at)),
            _ if is_possible == [false; 2] => return Err(NumberFault::Inconsistent(at)),
            (Some(point), Some(comma)) if point != comma => {
                numbers.push(point);
                doubtful.push((at, comma));
            }
            (Some(only), _) | (_, Some(only)) => numbers.push(only),
        }
    }
    match (is_possible, doubtful.first()) {
        ([true, true], Some(&(at, _))) => return Err(NumberFault::Ambiguous(at)),
        ([false, _], _) => doubtful.into_iter().for_each(|(at, comma)| numbers[at] = comma),
        _ => {}
    }
    Ok(numbers)
}

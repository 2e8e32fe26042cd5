//! One number as C's `printf` writes it: `%[flags][width][.precision]` and one of `d i o x X e E f g G`.

use coomkit_syntax::excerpt;

use crate::failure::{Result, invalid};
use crate::value::Value;

/// The greatest width or precision.
const MOST_DIGITS: usize = 400;

/// Splits a number off the front.
fn leading_number(text: &str) -> (Option<usize>, &str) {
    let (digits, rest) = text.split_at(text.find(|sign: char| !sign.is_ascii_digit()).unwrap_or(text.len()));
    ((!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX)), rest)
}

/// With a sign and at least two digits in the exponent.
fn scientific(size: f64, precision: usize) -> (String, i32) {
    let text = format!("{size:.precision$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    (format!("{mantissa}e{exponent:+03}"), exponent)
}

/// The shorter of the two notations, without trailing zeros.
fn general(size: f64, digits: usize) -> String {
    let (text, exponent) = scientific(size, digits - 1);
    let text = if (-4..digits as i32).contains(&exponent) {
        format!("{size:.*}", (digits as i32 - 1 - exponent) as usize)
    } else {
        text
    };
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    format!(
        "{}{exponent}",
        if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa }
    )
}

/// The text for one specifier, given what follows its `%`, and what follows that.
fn convert<'s>(number: &Value, specifier: &'s str) -> Option<(String, &'s str)> {
    let rest = specifier.trim_start_matches(['-', '+', ' ', '0']);
    let (flags, (width, rest)) = (&specifier[..specifier.len() - rest.len()], leading_number(rest));
    let (precision, rest) =
        rest.strip_prefix('.').map(leading_number).map_or((None, rest), |(digits, rest)| (digits.or(Some(0)), rest));
    let (letter, float) =
        (rest.chars().next().filter(|_| width.max(precision) <= Some(MOST_DIGITS))?, number.as_float()?);
    let least = precision.unwrap_or(1);
    let digits = match (letter.to_ascii_lowercase(), number) {
        ('d' | 'i', Value::Integer(integer)) => format!("{:0least$}", integer.unsigned_abs()),
        ('o', Value::Integer(integer)) => format!("{:0least$o}", integer.unsigned_abs()),
        ('x', Value::Integer(integer)) => format!("{:0least$x}", integer.unsigned_abs()),
        ('f', _) => format!("{:.*}", precision.unwrap_or(6), float.abs()),
        ('e', _) => scientific(float.abs(), precision.unwrap_or(6)).0,
        ('g', _) => general(float.abs(), precision.unwrap_or(6).max(1)),
        _ => return None,
    };
    let digits = if letter.is_ascii_uppercase() { digits.to_ascii_uppercase() } else { digits };
    let sign = if float < 0.0 { "-" } else { ["+", " "].into_iter().find(|sign| flags.contains(sign)).unwrap_or("") };
    let gap = width.unwrap_or(0).saturating_sub(sign.len() + digits.len());
    let text = match (flags.contains('-'), flags.contains('0')) {
        (true, _) => format!("{sign}{digits}{:gap$}", ""),
        (false, true) => format!("{sign}{:0<gap$}{digits}", ""),
        (false, false) => format!("{:gap$}{sign}{digits}", ""),
    };
    Some((text, &rest[1..]))
}

pub(super) fn format(number: &Value, pattern: &str) -> Result<Value> {
    let refusal = || invalid(format!("{} is no format for one {}", excerpt(pattern), number.type_name()));
    let (mut text, mut rest, mut specifiers) = (String::new(), pattern, 0);
    while let Some((before, after)) = rest.split_once('%') {
        specifiers += usize::from(!after.starts_with('%'));
        let piece = after
            .strip_prefix('%')
            .map(|after| ("%".into(), after))
            .or_else(|| convert(number, after).filter(|_| specifiers == 1));
        let (piece, after) = piece.ok_or_else(refusal)?;
        text.extend([before, &piece]);
        rest = after;
    }
    if specifiers == 1 { Value::text(text + rest) } else { Err(refusal()) }
}

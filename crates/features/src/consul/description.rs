//! Visible names and descriptions, as plain text.

use std::rc::Rc;

use super::xml::Tag;
use crate::problem::Result;

/// The text of a `vname` or a `desc`: the English one, or else the first that is not empty.
pub(super) fn description(owner: Tag<'_>, list: &'static str) -> Result<Option<Rc<str>>> {
    let (mut english, mut first) = (None, None);
    for tag in owner.listed(list, "mimedesc")? {
        let text = tag.text(&["mimetype", "lang", "encoding"])?.text;
        let is_html = tag.get("mimetype").is_some_and(|kind| kind.text == "text/html");
        let text: Rc<str> = if is_html { plain(&text).into() } else { text.trim().into() };
        let best = if tag.get("lang").is_some_and(|lang| lang.text == "en") { &mut english } else { &mut first };
        if !text.is_empty() {
            best.get_or_insert(text);
        }
    }
    Ok(english.or(first))
}

/// A line for each paragraph. The result is text, whatever markup is left in it.
fn plain(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().replace('\n', " ");
    for piece in pieces {
        let is_tag = piece.starts_with(|first: char| first.is_ascii_alphabetic() || "/!".contains(first));
        let (before, after) = piece.split_once('>').filter(|_| is_tag).map_or(("<", piece), |(tag, after)| {
            let name = tag.split([' ', '/']).find(|word| !word.is_empty()).unwrap_or_default();
            (if ["p", "br", "div", "li", "tr", "h1", "h2", "h3"].contains(&name) { "\n" } else { "" }, after)
        });
        text.extend([before, &after.replace('\n', " ")]);
    }
    let lines = text.lines().map(|line| unescape(line).split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

fn unescape(line: &str) -> String {
    let mut pieces = line.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(name, after)| Some((entity(name)?, after)));
        let (character, after) = known.unwrap_or(('&', piece));
        text.push(character);
        text.push_str(after);
    }
    text
}

fn entity(name: &str) -> Option<char> {
    const NAMES: &str = "amp lt gt quot apos nbsp lsquo rsquo ldquo rdquo ndash mdash hellip deg euro \
        auml ouml uuml Auml Ouml Uuml szlig aacute eacute iacute oacute uacute ntilde agrave egrave ccedil";
    const CHARACTERS: &str = "&<>\"' ‘’“”–—…°€äöüÄÖÜßáéíóúñàèç";
    match name.strip_prefix('#') {
        Some(digits) => {
            let code = digits.strip_prefix('x').map_or(digits.parse(), |digits| u32::from_str_radix(digits, 16));
            char::from_u32(code.ok()?).filter(|character| !character.is_control())
        }
        None => CHARACTERS.chars().nth(NAMES.split(' ').position(|known| known == name)?),
    }
}

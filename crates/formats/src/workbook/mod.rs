//! Turns one sheet of an Excel workbook (ECMA-376) into tab-separated text. A formula counts as its stored result.

mod archive;
mod formats;
mod sheet;
mod xml;

use archive::Archive;
use xml::{Node, records, walk};

const WORKBOOK: &str = "xl/workbook.xml";

/// The text of a sheet: a line for each row, tabs between the cells, and quotes round all but numbers. Without a name
/// it is that of the first sheet that is not hidden.
pub fn read_workbook(bytes: &[u8], name: Option<&str>) -> Result<String, String> {
    let archive = Archive::open(bytes)?;
    let sheets = records(&archive.text(WORKBOOK)?, "sheet", ["name", "id", "state"])?;
    let is_wanted = |[own, _, state]: &&[String; 3]| match name {
        Some(name) => own.to_lowercase() == name.to_lowercase(),
        None => is_visible(state),
    };
    let Some([_, id, _]) = sheets.iter().find(is_wanted) else {
        let names = Vec::from_iter(sheets.iter().map(|[name, ..]| format!("`{name}`")));
        return Err(format!("it has no sheet `{}`, but only {}", name.unwrap_or_default(), names.join(", ")));
    };
    let links = records(&archive.text("xl/_rels/workbook.xml.rels")?, "Relationship", ["Id", "Type", "Target"])?;
    let path = |is_wanted: &dyn Fn(&[String; 3]) -> bool| {
        let target = links.iter().find(|link| is_wanted(link)).map(|[.., target]| target)?;
        Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from))
    };
    let part =
        |kind: &str| path(&|[_, own, _]| own.ends_with(kind)).map_or(Ok(String::new()), |path| archive.text(&path));
    let (texts, formats) = (shared_texts(&part("/sharedStrings")?)?, formats::number_formats(&part("/styles")?)?);
    sheet::text_of(&archive.text(&path(&|[own, ..]| own == id).unwrap_or_default())?, &texts, &formats)
}

/// The names of the sheets that are not hidden.
pub(crate) fn sheet_names(bytes: &[u8]) -> Result<Vec<String>, String> {
    let sheets = records(&Archive::open(bytes)?.text(WORKBOOK)?, "sheet", ["name", "state"])?;
    Ok(sheets.into_iter().filter(|[_, state]| is_visible(state)).map(|[name, _]| name).collect())
}

fn is_visible(state: &str) -> bool {
    ["", "visible"].contains(&state)
}

/// The texts that cells refer to by their place.
fn shared_texts(xml: &str) -> Result<Vec<String>, String> {
    let (mut texts, mut is_in_text, mut is_phonetic) = (Vec::<String>::new(), false, false);
    walk(xml, &mut |node| {
        match node {
            Node::Open("si", _) => texts.push(String::new()),
            Node::Open("rPh", _) => is_phonetic = true,
            Node::Close("rPh") => is_phonetic = false,
            Node::Open("t", _) => is_in_text = !is_phonetic,
            Node::Close("t") => is_in_text = false,
            Node::Text(piece) if is_in_text => texts.last_mut().into_iter().for_each(|text| text.push_str(piece)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(texts)
}

//! Finds the data files that a model refers to, and adds them to its sources.

use coomkit_syntax::{TokenKind, Word, tokens, unquote};

use crate::{Diagnostic, FileId, ReadError, SheetName, Source, Sources, Span, decode};

/// The most bytes that a data file may have.
pub const MAX_DATA_BYTES: usize = 32 << 20;

/// The most cells, of which the empty ones count too.
const MAX_CELLS: usize = 5_000_000;

/// Gives the text of a workbook's sheet, in the form that [`SheetName::is_workbook`] describes, or says what is wrong.
/// Without a name it takes the first sheet.
pub type WorkbookReader = fn(&[u8], Option<&str>) -> Result<String, String>;

/// One mention of a data file.
pub struct Reference {
    /// As it is written.
    pub name: String,
    /// With the folder of the model.
    pub path: String,
    pub sheet: Option<String>,
    pub span: Span,
}

fn has_ending(name: &str, endings: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, ending)| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

pub fn is_data_file(name: &str) -> bool {
    has_ending(name, &["csv", "tsv", "xlsx"])
}

/// A name with the folder of the model that has it. `None` unless it stays at or below that folder.
pub(crate) fn path_of(model: &str, name: &str) -> Option<String> {
    let is_inside = name.split('/').all(|step| !["", ".."].contains(&step)) && !name.contains(['\\', ':']);
    let folder = model.rfind(['/', '\\']).map_or("", |at| &model[..=at]);
    (is_inside && !name.contains(char::is_control)).then(|| format!("{folder}{}", name.trim_start_matches("./")))
}

/// The mentions in one model file. They are told by their tokens alone, since they are needed before it is parsed.
pub fn references(file: FileId, source: &Source) -> Vec<Reference> {
    let mentions = |ending: &str| source.text.contains(ending) || source.text.contains(&ending.to_ascii_uppercase());
    if ![".csv", ".tsv", ".xlsx"].into_iter().any(mentions) {
        return Vec::new();
    }
    let tokens = Vec::from_iter(tokens(file, &source.text).filter(|token| token.kind != TokenKind::Comment));
    let is = |at: usize, kind| tokens.get(at).is_some_and(|token| token.kind == kind);
    let text = |at: usize| tokens.get(at).map(|token| unquote(token.span.text(&source.text)).into_owned());
    let reference = |at: usize| {
        let is_grid = at > 1 && is(at - 2, TokenKind::word(Word::Grid)) && is(at - 1, TokenKind::OpenParen);
        let is_named = is(at, TokenKind::Quoted) && (is_grid || is(at - 1, TokenKind::word(Word::From)));
        let name = is_named.then(|| text(at))?.filter(|name| is_data_file(name))?;
        let sheet = is(at + 1, TokenKind::word(Word::Sheet)).then(|| text(at + 2)).flatten();
        Some(Reference { path: path_of(&source.name, &name)?, name, sheet, span: tokens[at].span })
    };
    (1..tokens.len()).filter_map(reference).collect()
}

/// Adds a source for each sheet that the model files refer to, as far as `files` has them. Gives the warnings.
pub fn attach(
    sources: &mut Sources,
    files: &[(&str, &[u8])],
    read_workbook: Option<WorkbookReader>,
) -> Result<Vec<Diagnostic>, ReadError> {
    let (mut warnings, mut attached) = (Vec::new(), Vec::new());
    let mentions = Vec::from_iter(sources.iter().flat_map(|(file, source)| references(file, source)));
    for Reference { name, path, sheet, span } in mentions {
        let find = |wanted: &str| {
            files.iter().find(|(given, _)| given.trim_start_matches("./") == wanted.trim_start_matches("./"))
        };
        let sheet = SheetName { is_workbook: has_ending(&name, &["xlsx"]), path, sheet };
        let Some(&(given, bytes)) = find(&sheet.path).or_else(|| find(&name)).filter(|_| !attached.contains(&sheet))
        else {
            continue;
        };
        let refusal = |message: String, hint: &str| vec![Diagnostic::error(sources, span, message).hint(hint)];
        let too_large =
            |what: String| refusal(format!("`{name}` has more than {what}"), "leave out the columns that are not read");
        let mut source = match (sheet.is_workbook, read_workbook) {
            _ if bytes.len() > MAX_DATA_BYTES => return Err(too_large(format!("{} MB", MAX_DATA_BYTES >> 20)).into()),
            (true, Some(read)) => match read(bytes, sheet.sheet.as_deref()) {
                Ok(text) => Source::new(given.into(), text),
                Err(fault) => {
                    return Err(refusal(
                        format!("`{name}` cannot be read: {fault}"),
                        "save it as an Excel workbook, or as CSV",
                    )
                    .into());
                }
            },
            (true, None) => {
                let diagnostics =
                    refusal("a workbook needs the full edition of the engine".into(), "load it with `edition: 'full'`");
                return Err(ReadError { diagnostics, needs_full_edition: true });
            }
            (false, _) if bytes.starts_with(b"PK\x03\x04") => {
                return Err(
                    refusal(format!("`{name}` is a workbook, and no text"), "give it the ending `.xlsx`").into()
                );
            }
            (false, _) => {
                let (source, doubts) = decode(given, bytes).map_err(|error| vec![error])?;
                warnings.extend(doubts);
                source
            }
        };
        let count =
            |separator: char| source.text.bytes().filter(|&byte| byte == separator as u8 || byte == b'\n').count();
        if source.text.len() > MAX_CELLS && [',', ';', '\t'].into_iter().any(|separator| count(separator) > MAX_CELLS) {
            return Err(too_large(format!("{MAX_CELLS} cells")).into());
        }
        attached.push(sheet.clone());
        source.sheet = Some(Box::new(sheet));
        sources.add(source);
    }
    Ok(warnings)
}

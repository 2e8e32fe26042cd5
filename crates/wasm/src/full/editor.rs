//! Bindings of [`coomkit_editor`]. Answers are flat lists, which need no serialiser in the buyer's download.

use coomkit_editor::Cursor;
use js_sys::Array;
use wasm_bindgen::prelude::*;

fn borrowed(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}

/// The start, the end and the category of each token.
#[wasm_bindgen]
pub fn highlight(texts: Vec<String>, file: usize, from: usize, to: usize) -> Vec<u32> {
    let mut flat = Vec::new();
    for token in coomkit_editor::highlight(&borrowed(&texts), file, from..to) {
        flat.extend_from_slice(&[token.from as u32, token.to as u32, token.category as u32]);
    }
    flat
}

/// The start and the end of the name, and then the label, the category and the detail of each suggestion.
#[wasm_bindgen]
pub fn suggest(texts: Vec<String>, file: usize, offset: usize) -> Option<Array> {
    let texts = borrowed(&texts);
    let suggestions = coomkit_editor::suggest(&texts, Cursor { file, offset })?;
    let flat = Array::of2(&(suggestions.from as u32).into(), &(suggestions.to as u32).into());
    for item in suggestions.items {
        flat.push(&item.label.into());
        flat.push(&(item.category as u32).into());
        flat.push(&item.detail.into());
    }
    Some(flat)
}

/// The file, the start and the end.
#[wasm_bindgen]
pub fn definition(texts: Vec<String>, file: usize, offset: usize) -> Option<Vec<u32>> {
    let found = coomkit_editor::definition(&borrowed(&texts), Cursor { file, offset })?;
    Some(vec![found.file as u32, found.from as u32, found.to as u32])
}

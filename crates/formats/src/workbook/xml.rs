//! Walks through one of a workbook's XML files. A sheet may have millions of cells, so no tree of it is built.

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

pub(super) enum Node<'n> {
    /// An element's name without its prefix, and its tag.
    Open(&'n str, &'n BytesStart<'n>),
    Close(&'n str),
    Text(&'n str),
}

pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes.with_checks(false).flatten().find(|at| at.key.local_name().into_inner() == name)?;
    Some(unescape(&found.value).ok()?.into_owned())
}

pub(super) fn walk(xml: &str, visit: &mut dyn FnMut(Node<'_>) -> Result<(), String>) -> Result<(), String> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    // The archive's checksum has vouched for the text.
    reader.config_mut().check_end_names = false;
    while !coomkit_model::interruption::is_due() {
        match reader.read_event().map_err(|_| "its XML is damaged")? {
            Event::Start(tag) => visit(Node::Open(tag.local_name().into_inner(), &tag))?,
            Event::End(tag) => visit(Node::Close(tag.local_name().into_inner()))?,
            Event::Text(text) => visit(Node::Text(&text))?,
            Event::CData(text) => visit(Node::Text(&text))?,
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(character)) => visit(Node::Text(character.encode_utf8(&mut [0; 4])))?,
                _ => visit(Node::Text(resolve_xml_entity(&entity).ok_or("its XML has an unknown entity")?))?,
            },
            Event::Eof => break,
            _ => {}
        }
    }
    Ok(())
}

/// Some attributes of each element of one name. A missing one is empty.
pub(super) fn records<const N: usize>(xml: &str, element: &str, names: [&str; N]) -> Result<Vec<[String; N]>, String> {
    let mut records = Vec::new();
    walk(xml, &mut |node| {
        if let Node::Open(name, tag) = node
            && name == element
        {
            records.push(names.map(|name| attribute(tag, name).unwrap_or_default()));
        }
        Ok(())
    })?;
    Ok(records)
}

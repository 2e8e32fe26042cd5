//! The XML of pure::variants. Each tag is opened with the attributes and children that its reader knows, so that any
//! other is an error.

use coomkit_model::{Code, FileId, Sources, Span};
use coomkit_syntax::excerpt;
use roxmltree::{Document, Error, Node};

use crate::problem::{Result, problem};

/// On one tag, and namespaces in one file. The XML parser takes time quadratic in both.
const MAX_ATTRIBUTES: usize = 100;

pub(super) const SEE_DOCS: &str = "docs/feature-models.md lists what is read";

#[derive(Clone, Copy)]
pub(super) struct Tag<'x> {
    node: Node<'x, 'x>,
    file: FileId,
}

/// The value of an attribute, and the place of both its name and its value.
#[derive(Clone, Copy)]
pub(super) struct Attribute<'x> {
    pub(super) text: &'x str,
    pub(super) span: Span,
}

pub(super) fn parse(sources: &Sources, file: FileId) -> Result<Document<'_>> {
    let text = &sources.get(file).text;
    let at = |offset: usize| Span { file, start: offset as u32, end: offset as u32 };
    if let Some(offset) = crowded_tag(text) {
        return Err(problem(at(offset), format!("there are over {MAX_ATTRIBUTES} attributes or namespaces"), SEE_DOCS));
    }
    Document::parse(text).map_err(|error| {
        let hint = "save the model again from pure::variants";
        let place = error.pos();
        let offset = match error {
            Error::DtdDetected => {
                let span = at(text.find("<!DOCTYPE").unwrap_or(0));
                return problem(span, "a DTD is not supported", "remove the `<!DOCTYPE>`, and write its entities out");
            }
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.len(),
            _ => {
                let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
                line + text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum::<usize>()
            }
        };
        let reason = error.to_string().replace(&format!(" at {place}"), "");
        let reason: String = reason.chars().filter(|character| !character.is_control()).take(200).collect();
        problem(at(offset), format!("this is not well-formed XML: {reason}"), hint)
    })
}

fn crowded_tag(text: &str) -> Option<usize> {
    let (mut offset, mut namespaces) = (0, 0);
    for piece in text.split('<') {
        let (mut quote, mut attributes) = (None, 0);
        for (at, byte) in piece.bytes().enumerate().take_while(|_| offset > 0 && !piece.starts_with(['!', '?'])) {
            match (quote, byte) {
                (Some(open), _) if open == byte => quote = None,
                (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
                (None, b':') if piece[..at].ends_with("xmlns") => namespaces += 1,
                (None, b'>') => break,
                _ => {}
            }
        }
        if attributes.max(namespaces) > MAX_ATTRIBUTES {
            return Some(offset - 1);
        }
        offset += piece.len() + 1;
    }
    None
}

impl<'x> Tag<'x> {
    /// The `consulmodel` of a file, which must have the given type.
    pub(super) fn root(document: &'x Document<'x>, file: FileId, kind: &str, children: &[&str]) -> Result<Self> {
        let root = Self { node: document.root_element(), file };
        if root.name() != "consulmodel" {
            let message = format!("the root is {}, so this is no pure::variants file", excerpt(root.name()));
            return Err(problem(root.span(), message, "such a file starts with `<cm:consulmodel`"));
        }
        let found = root.required("type")?;
        if found.text != kind {
            let message = format!("expected a model of type `{kind}`, but found {}", excerpt(found.text));
            return Err(problem(
                found.span,
                message,
                "feature models end in `.xfm` and variants in `.vdm`; no other type is read",
            ));
        }
        root.with(&["type", "version"], children)
    }

    pub(super) fn name(self) -> &'x str {
        self.node.tag_name().name()
    }

    fn at(self, range: std::ops::Range<usize>) -> Span {
        Span { file: self.file, start: range.start as u32, end: range.end as u32 }
    }

    /// Of the name in the start tag.
    pub(super) fn span(self) -> Span {
        let start = self.node.range().start + 1;
        let rest = &self.node.document().input_text()[start..];
        self.at(start..start + rest.find([' ', '\t', '\n', '/', '>']).unwrap_or(0))
    }

    /// Refuses all other attributes but `id`, all other children, and text between them.
    pub(super) fn with(self, attributes: &[&str], children: &[&str]) -> Result<Self> {
        if let Some(text) =
            self.node.children().find(|node| node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty()))
        {
            return Err(problem(
                self.at(text.range()),
                format!("text is not expected in `{}`", self.name()),
                "remove it",
            ));
        }
        self.refuse_others(attributes, children).map(|()| self)
    }

    fn refuse_others(self, attributes: &[&str], children: &[&str]) -> Result<()> {
        if let Some(other) = self.node.attributes().find(|one| one.name() != "id" && !attributes.contains(&one.name()))
        {
            let message = format!("the attribute {} of `{}` is not supported", excerpt(other.name()), self.name());
            return Err(problem(self.at(other.range()), message, SEE_DOCS));
        }
        match self.children().find(|child| !children.contains(&child.name())) {
            Some(other) => Err(problem(
                other.span(),
                format!("{} in `{}` is not supported", excerpt(other.name()), self.name()),
                SEE_DOCS,
            )),
            None => Ok(()),
        }
    }

    /// The content of a tag that has no children, and no other attributes than these.
    pub(super) fn text(self, attributes: &[&str]) -> Result<Code> {
        self.refuse_others(attributes, &[])?;
        let text: String = self.node.children().filter(Node::is_text).filter_map(|node| node.text()).collect();
        let end = self.node.document().input_text()[..self.node.range().end].rfind('<').unwrap_or(0);
        let span = self.node.first_child().map_or(self.span(), |first| self.at(first.range().start..end));
        Ok(Code { text: text.into(), span })
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(super) fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub(super) fn only(self, name: &'static str) -> Result<Option<Self>> {
        match self.all(name).nth(1) {
            Some(second) => Err(problem(second.span(), format!("`{}` has a second `{name}`", self.name()), "keep one")),
            None => Ok(self.all(name).next()),
        }
    }

    pub(super) fn one(self, name: &'static str) -> Result<Self> {
        self.only(name)?.ok_or_else(|| problem(self.span(), format!("`{}` has no `{name}`", self.name()), "add one"))
    }

    /// The items of the child that lists them, as `properties` lists each `property`.
    pub(super) fn listed(self, list: &'static str, item: &'static str) -> Result<Vec<Self>> {
        self.only(list)?.map_or(Ok(Vec::new()), |list| Ok(list.with(&[], &[item])?.children().collect()))
    }

    pub(super) fn get(self, name: &str) -> Option<Attribute<'x>> {
        let found = self.node.attributes().find(|attribute| attribute.name() == name)?;
        Some(Attribute { text: found.value(), span: self.at(found.range()) })
    }

    pub(super) fn required(self, name: &str) -> Result<Attribute<'x>> {
        let missing =
            || problem(self.span(), format!("this `{}` has no `{name}`", self.name()), format!("add `cm:{name}`"));
        self.get(name).filter(|found| !found.text.is_empty()).ok_or_else(missing)
    }

    pub(super) fn flag(self, name: &str) -> Result<bool> {
        match self.get(name) {
            None | Some(Attribute { text: "false" | "off", .. }) => Ok(false),
            Some(Attribute { text: "true" | "on", .. }) => Ok(true),
            Some(other) => Err(other.unsupported(&format!("`{name}` value"))),
        }
    }
}

impl Attribute<'_> {
    pub(super) fn unsupported(self, what: &str) -> crate::problem::Problem {
        problem(self.span, format!("the {what} {} is not supported", excerpt(self.text)), SEE_DOCS)
    }
}

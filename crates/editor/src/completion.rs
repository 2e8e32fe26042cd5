//! What can be written at the cursor.

use rustc_hash::FxHashSet;

use crate::document::{Block, Document, NONE, Role};
use crate::reading::{RELATIONS, ends_operand};
use crate::scope::{Candidates, TIMES};
use crate::{Category, Cursor};

const DECLARATIONS: &str = "product structure activity enumeration behavior test";
const BUILT_IN_TYPES: &str = "bool num string";
const STATEMENTS: &str = "require condition imply explanation default combinations allow forbid define exists prefer \
    minimize maximize hide readonly readwrite message consume produce horizon else forall item";
const TEST_STEPS: &str = "set remove reset isAvailable isBlocked isFixed isShown isEmpty isHidden isReadonly define";
const FUNCTIONS: &str = "count sum avg min max round floor ceil abs mod pow sqrt ln log sin cos tan asin acos atan \
    sinh cosh tanh alldifferent acyclic tree ancestor all reachable if grid length text previous next";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Suggestion<'t> {
    /// As its declaration writes it, with any quotes.
    pub label: &'t str,
    pub category: Category,
    /// The type of a feature, an attribute or an option; otherwise empty.
    pub detail: &'t str,
}

/// All that can replace the name from `from` to `to`, the likeliest first. Matching what is typed is the editor's job.
#[derive(Clone, Debug)]
pub struct Suggestions<'t> {
    pub from: usize,
    pub to: usize,
    pub items: Vec<Suggestion<'t>>,
}

/// `None` in a comment, a text or a number, and where a new name is being made up.
pub fn suggest<'t>(texts: &'t [&'t str], cursor: Cursor) -> Option<Suggestions<'t>> {
    let document = Document::new(texts, Some(cursor));
    let word = Some(&document.words[document.focus]).filter(|_| document.focus != NONE)?;
    let mut list = List { document: &document, items: Vec::new() };
    match (word.role, word.block) {
        (Role::Lead, Block::Top) => list.words(DECLARATIONS, Category::Keyword),
        (Role::Lead, Block::Test) => list.words(TEST_STEPS, Category::Keyword),
        (Role::Lead, _) => list.words(STATEMENTS, Category::Keyword),
        (Role::OneOf(keywords), _) => list.words(keywords, Category::Keyword),
        (Role::StructureName, block) => {
            list.symbols(&document.structures());
            if block != Block::Top {
                list.words("product", Category::Keyword);
            }
        }
        (Role::Label, _) => list.symbols(&document.parts()),
        (Role::TypeName, _) => list.types(),
        (Role::Declared(_), _) if word.partner == document.focus => list.types(),
        (Role::Declared(Category::Option), _) => list.words("attribute", Category::Keyword),
        (Role::Reference, _) => list.references(),
        _ => {}
    }
    let ((from, to), mut items) = (document.range(word), list.items);
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert((item.label, item.category as u8)));
    (!items.is_empty()).then_some(Suggestions { from, to, items })
}

struct List<'d, 't> {
    document: &'d Document<'t>,
    items: Vec<Suggestion<'t>>,
}

impl List<'_, '_> {
    fn words(&mut self, labels: &'static str, category: Category) {
        for label in labels.split(' ') {
            self.items.push(Suggestion { label, category, detail: "" });
        }
    }

    fn symbols(&mut self, symbols: &[usize]) {
        let words = &self.document.words;
        for &at in symbols {
            let Role::Declared(category) = words[at].role else { continue };
            let detail =
                if category == Category::Option { self.document.owner(at) } else { words[words[at].partner].text };
            self.items.push(Suggestion { label: words[at].text, category, detail });
        }
    }

    fn types(&mut self) {
        let is_feature = self.document.words[self.document.focus].block == Block::Features;
        if is_feature {
            self.symbols(&self.document.types());
        }
        self.words(BUILT_IN_TYPES, Category::Type);
        if is_feature {
            self.words("static reference resource", Category::Keyword);
        }
    }

    fn references(&mut self) {
        let (document, at) = (self.document, self.document.focus);
        let (block, last) = (document.words[at].block, &document.words[at - 1]);
        if block == Block::Rules && ends_operand(last) && document.ends_activity(at - 1) {
            return self.words(RELATIONS, Category::Keyword);
        }
        let is_first = document.previous_step(at).is_none();
        match document.expected_type(at).filter(|_| is_first) {
            Some("bool") => self.words("true false", Category::Option),
            Some("Bool") => self.words("True False", Category::Option),
            _ => {}
        }
        let Candidates { symbols, owners } = document.candidates(at);
        self.symbols(&symbols);
        if document.activity(&owners).is_some() {
            self.items.extend(TIMES.map(|label| Suggestion { label, category: Category::Feature, detail: "num" }));
        }
        if is_first && block != Block::Test {
            self.words(if owners == [""] { "root this" } else { "root this parent" }, Category::Keyword);
            self.words(FUNCTIONS, Category::Function);
        } else if last.text == "set" && document.types().iter().any(|&at| document.words[at - 1].text == "activity") {
            self.words("$deadline", Category::Keyword);
        }
    }
}

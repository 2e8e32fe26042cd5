//! Which names can stand at a place, and so what a written one refers to.

use coomkit_syntax::{TokenKind, unquote};
use rustc_hash::FxHashSet;

use crate::document::{Block, Document, NONE, Role};
use crate::{Category, Cursor};

/// How many macros and comparisons are followed, since a macro may refer to itself.
const DEPTH: u32 = 4;

/// The steps of a path that are followed.
const PATH_LENGTH: usize = 64;

/// The features that every activity has.
pub(crate) const TIMES: [&str; 3] = ["start", "end", "duration"];

/// What a name can mean at its place.
#[derive(Default)]
pub(crate) struct Candidates<'t> {
    /// Those that take precedence first.
    pub(crate) symbols: Vec<usize>,
    /// The types that it can be a member of. After `parent` there may be several.
    pub(crate) owners: Vec<&'t str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub file: usize,
    pub from: usize,
    pub to: usize,
}

/// Where the name at the cursor is declared.
pub fn definition(texts: &[&str], cursor: Cursor) -> Option<Definition> {
    let document = Document::new(texts, Some(cursor));
    let word = &document.words[document.focus];
    let target = match word.role {
        Role::Reference => {
            let Candidates { symbols, owners } = document.candidates(document.focus);
            let implicit = || document.activity(&owners).filter(|_| TIMES.contains(&word.text));
            document.named(&symbols, document.focus).or_else(implicit)
        }
        Role::Label => document.named(&document.parts(), document.focus),
        Role::Declared(_) if word.partner != document.focus => Some(document.focus),
        Role::TypeName | Role::StructureName | Role::Declared(_) => {
            document.types().into_iter().find(|&at| document.words[at].means(word.text))
        }
        _ => None,
    };
    let target = &document.words[target.filter(|_| !word.text.is_empty())?];
    let (from, to) = document.range(target);
    Some(Definition { file: target.file, from, to })
}

impl<'t> Document<'t> {
    fn select(&self, found: &mut Vec<usize>, fits: &dyn Fn(usize, Category) -> bool) {
        for &at in &self.symbols {
            if matches!(self.words[at].role, Role::Declared(category) if fits(at, category)) {
                found.push(at);
            }
        }
    }

    pub(crate) fn types(&self) -> Vec<usize> {
        let mut found = Vec::new();
        self.select(&mut found, &|_, category| category == Category::Type);
        found
    }

    /// The types that have instances.
    pub(crate) fn structures(&self) -> Vec<usize> {
        let mut found = self.types();
        found.retain(|&at| self.words[at - 1].text != "enumeration");
        found
    }

    /// The declaration of the first activity among some types.
    pub(crate) fn activity(&self, names: &[&str]) -> Option<usize> {
        let is_named = |at: usize| names.iter().any(|name| self.words[at].means(name));
        self.types().into_iter().find(|&at| self.words[at - 1].text == "activity" && is_named(at))
    }

    /// The features that hold instances of a structure, and do not just refer to them.
    pub(crate) fn parts(&self) -> Vec<usize> {
        let structures: FxHashSet<_> = self.structures().iter().map(|&at| unquote(self.words[at].text)).collect();
        let mut found = Vec::new();
        self.select(&mut found, &|at, category| {
            let type_name = self.words[at].partner;
            let mut modifiers = self.words[..type_name].iter().rev().take_while(|word| {
                matches!(word.role, Role::Plain(Category::Keyword | Category::Number | Category::Operator))
            });
            category == Category::Feature
                && structures.contains(&unquote(self.words[type_name].text))
                && !modifiers.any(|word| word.text == "reference")
        });
        found
    }

    fn parents(&self, children: &[&str]) -> Vec<&'t str> {
        let holds_one = |&at: &usize| children.iter().any(|child| self.words[self.words[at].partner].means(child));
        let mut owners: Vec<_> = self.parts().into_iter().filter(holds_one).map(|at| self.owner(at)).collect();
        owners.dedup();
        owners
    }

    /// The type of what `ancestor`, `all` or `reachable` stands for.
    fn selected(&self, selector: usize) -> Option<&'t str> {
        match (self.words[selector].role, self.words[selector].text) {
            (Role::Plain(Category::Function), "reachable") => Some(self.owner(selector)),
            (Role::Plain(Category::Function), "ancestor" | "all") => {
                self.words.get(selector + 2).map(|name| if name.text == "product" { "" } else { name.text })
            }
            _ => None,
        }
    }

    /// The type that the declaration around a word is about. The product's name is empty.
    pub(crate) fn owner(&self, at: usize) -> &'t str {
        let name = self.words.get(self.words[at].declaration + 1);
        name.filter(|name| matches!(name.role, Role::StructureName | Role::Declared(_))).map_or("", |name| name.text)
    }

    /// The options of a type, or else its features and attributes.
    fn members(&self, found: &mut Vec<usize>, owner: &str, wants_options: bool) {
        let owner = unquote(owner);
        self.select(found, &|at, category| {
            let fits = match category {
                Category::Option => wants_options,
                Category::Feature | Category::Attribute => !wants_options,
                _ => false,
            };
            fits && unquote(self.owner(at)) == owner
        });
    }

    /// The name before any index or parentheses that end at a word.
    fn step_ending(&self, end: usize) -> usize {
        if self.words[end].kind == TokenKind::CloseParen {
            return self.words[end].partner;
        } else if self.words[end].kind != TokenKind::CloseBracket {
            return end;
        }
        let opening = (end.saturating_sub(10)..end).rev().find(|&at| self.words[at].kind == TokenKind::OpenBracket);
        opening.map_or(NONE, |at| at - 1)
    }

    /// The step before a reference in its path.
    pub(crate) fn previous_step(&self, at: usize) -> Option<usize> {
        (at > 1 && self.words[at - 1].kind == TokenKind::Dot).then(|| self.step_ending(at - 2))
    }

    pub(crate) fn candidates(&self, at: usize) -> Candidates<'t> {
        self.candidates_within(at, DEPTH)
    }

    fn candidates_within(&self, at: usize, depth: u32) -> Candidates<'t> {
        let mut steps = vec![at];
        while let Some(step) = self.previous_step(steps[steps.len() - 1]) {
            if steps.len() == PATH_LENGTH {
                return Candidates::default();
            }
            steps.push(step);
        }
        let mut found = self.first_steps(steps[steps.len() - 1], steps.len() == 1, depth);
        let mut owners = vec![self.owner(at)];
        for &step in steps[1..].iter().rev() {
            let symbol = self.named(&found, step).filter(|_| self.words[step].role == Role::Reference);
            owners = self.types_of_step(step, symbol, &owners, depth);
            found.clear();
            let wants_options = symbol.is_some_and(|at| self.words[at].role == Role::Declared(Category::Type));
            for owner in &owners {
                self.members(&mut found, owner, wants_options);
            }
        }
        Candidates { symbols: found, owners }
    }

    /// Where a step leads, given the declaration that it means and the types that it is taken from.
    fn types_of_step(&self, step: usize, symbol: Option<usize>, owners: &[&'t str], depth: u32) -> Vec<&'t str> {
        match (symbol, self.words[step].text) {
            (Some(symbol), _) => Vec::from_iter(self.type_of(symbol, depth)),
            (None, "root") => vec![""],
            (None, "this") => vec![self.owner(step)],
            (None, "parent") => self.parents(owners),
            (None, _) => Vec::from_iter(self.selected(step)),
        }
    }

    fn first_steps(&self, at: usize, is_alone: bool, depth: u32) -> Vec<usize> {
        let (word, mut found) = (&self.words[at], Vec::new());
        self.select(&mut found, &|symbol, category| {
            let is_visible = symbol < at || matches!(self.words[symbol - 1].text, "define" | "for");
            category == Category::Variable && self.words[symbol].declaration == word.declaration && is_visible
        });
        // Of two equal names, the nearest before the reference is the innermost.
        let before = found.partition_point(|&symbol| symbol < at);
        found[..before].reverse();
        if let Some(compared) = self.compared_type(at, depth).filter(|_| is_alone) {
            self.members(&mut found, compared, true);
        }
        self.members(&mut found, self.owner(at), false);
        self.select(&mut found, &|symbol, category| {
            category == Category::Type && word.block != Block::Top && self.words[symbol - 1].text == "enumeration"
        });
        found
    }

    fn named(&self, candidates: &[usize], at: usize) -> Option<usize> {
        candidates.iter().copied().find(|&symbol| self.words[symbol].means(self.words[at].text))
    }

    /// Whether the path that ends at a word leads to activities.
    pub(crate) fn ends_activity(&self, end: usize) -> bool {
        self.type_of_path(end, DEPTH).is_some_and(|name| self.activity(&[name]).is_some())
    }

    pub(crate) fn expected_type(&self, at: usize) -> Option<&'t str> {
        self.compared_type(at, DEPTH)
    }

    fn compared_type(&self, at: usize, depth: u32) -> Option<&'t str> {
        self.type_of_path(self.words[at].partner, depth)
    }

    fn type_of_path(&self, end: usize, depth: u32) -> Option<&'t str> {
        let (step, depth) = (self.step_ending(end), depth.checked_sub(1)?);
        if self.words[step].role != Role::Reference {
            return self.selected(step);
        }
        let Candidates { symbols, owners } = self.candidates_within(step, depth);
        self.types_of_step(step, self.named(&symbols, step), &owners, depth).first().copied()
    }

    fn type_of(&self, symbol: usize, depth: u32) -> Option<&'t str> {
        let word = &self.words[symbol];
        match word.role {
            Role::Declared(Category::Type) => Some(word.text),
            Role::Declared(Category::Option) => Some(self.owner(symbol)),
            Role::Declared(Category::Variable) => self.type_of_path(self.end_of_path(symbol + 2)?, depth),
            _ => Some(self.words[word.partner].text),
        }
    }

    /// The last step of the path that starts at a word.
    fn end_of_path(&self, start: usize) -> Option<usize> {
        let mut end = self.words.get(start).map(|_| start)?;
        for at in start + 2..self.words.len().min(start + PATH_LENGTH) {
            if self.previous_step(at) == Some(end) {
                end = at;
            }
        }
        Some(end)
    }
}

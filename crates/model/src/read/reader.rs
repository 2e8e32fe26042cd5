//! The state in which rules are read: the structure that they belong to, and the names that blocks bind.
//!
//! A `define` is expanded where it is used, with the names that are visible where it is written. Expansion is bounded
//! in depth by the nesting limit, and in size by a budget that grows with the source.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use coomkit_syntax::ast::{Define, Expression, ExpressionKind};
use coomkit_syntax::limits;
use rustc_hash::FxHashMap;

use super::declaration::Types;
use super::report::{PlacedFlaw, Report, Result, problem};
use crate::{EnumerationId, FeatureId, Model, Names, Number, Span, StructureId, Value};

/// The terms by which macros and other shorthand may outgrow twice the tokens of the source.
const EXPANSION: usize = 1_000_000;

pub(super) struct Reader<'a, 's> {
    /// Has its declarations, and no rules yet.
    pub(super) model: &'a Model,
    pub(super) names: &'a Names,
    pub(super) types: &'a Types,
    pub(super) report: &'a mut Report<'s>,
    pub(super) context: StructureId,
    /// How many slots the enclosing `exists`, `forall` and `for` bind.
    pub(super) bound_slots: u32,
    /// The levels of blocks, brackets and macros around what is being read.
    pub(super) depth: usize,
    pub(super) budget: usize,
    /// Whether paths name the slots of a view, as those of a test do.
    pub(super) names_slots: bool,
    /// The earliest one that has been stated.
    pub(super) horizon: Option<Number>,
    /// The cells that subtract a greater number from a smaller one.
    pub(super) subtractions: Vec<Span>,
    pub(super) first_tables: Vec<Span>,
    scopes: Vec<FxHashMap<Cow<'s, str>, Binding<'a>>>,
    /// The macros being expanded, each with the scopes that its body does not see: those between its definition and its use.
    expanding: Vec<(Span, Range<usize>)>,
    symbols: OnceCell<Symbols<'a>>,
}

type Symbols<'a> = FxHashMap<&'a str, Vec<(EnumerationId, u32)>>;

struct Binding<'a> {
    name: Span,
    meaning: Meaning<'a>,
    is_used: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Macro {
        define: &'a Define,
        scopes: usize,
    },
    /// `has_neighbours` says that it is a slot of a collection with an order.
    Slot {
        depth: u32,
        feature: FeatureId,
        has_neighbours: bool,
    },
}

impl<'a, 's> Reader<'a, 's> {
    pub(super) fn new(
        model: &'a Model,
        names: &'a Names,
        types: &'a Types,
        report: &'a mut Report<'s>,
        tokens: usize,
    ) -> Self {
        Self {
            model,
            names,
            types,
            report,
            context: StructureId::PRODUCT,
            bound_slots: 0,
            depth: 0,
            budget: EXPANSION + 2 * tokens,
            names_slots: false,
            horizon: None,
            subtractions: Vec::new(),
            first_tables: Vec::new(),
            scopes: Vec::new(),
            expanding: Vec::new(),
            symbols: OnceCell::new(),
        }
    }

    /// Makes the macros of a block visible. The result is for [`Self::leave`].
    pub(super) fn enter(&mut self, defines: impl Iterator<Item = &'a Define>) -> usize {
        let outer = self.scopes.len();
        for define in defines {
            self.scopes.resize_with(outer + 1, FxHashMap::default);
            let name = self.report.name(define.name);
            let binding =
                Binding { name: define.name, meaning: Meaning::Macro { define, scopes: outer + 1 }, is_used: false };
            if let Some(first) = self.scopes[outer].insert(name.clone(), binding) {
                self.report.error(self.model, self.report.duplicate("macro", &name, define.name, first.name));
            }
        }
        outer
    }

    /// Gives a name to the next slot that is bound. The result is for [`Self::leave`].
    pub(super) fn bind(&mut self, name: Span, feature: FeatureId, has_neighbours: bool) -> usize {
        let binding = Binding {
            name,
            meaning: Meaning::Slot { depth: self.bound_slots, feature, has_neighbours },
            is_used: true,
        };
        self.scopes.push([(self.report.name(name), binding)].into_iter().collect());
        self.scopes.len() - 1
    }

    pub(super) fn leave(&mut self, outer: usize) {
        let bindings = self.scopes.drain(outer..).flat_map(FxHashMap::into_values);
        // After an error, a use may not have been reached.
        for binding in bindings.filter(|binding| !binding.is_used && !self.report.has_errors()).collect::<Vec<_>>() {
            let message = format!("the macro {} is never used", self.report.show(binding.name));
            self.report
                .warn(self.model, problem(binding.name, message, "a `define` is visible in its own block alone"));
        }
    }

    #[inline]
    pub(super) fn meaning(&mut self, name: Span) -> Option<Meaning<'a>> {
        if self.scopes.is_empty() {
            return None;
        }
        let hidden = self.expanding.last().map_or(0..0, |(_, hidden)| hidden.clone());
        let name = self.report.name(name);
        let visible = self.scopes.iter_mut().enumerate().filter(|(at, _)| !hidden.contains(at));
        let binding = visible.rev().find_map(|(_, scope)| scope.get_mut(&*name))?;
        binding.is_used = true;
        Some(binding.meaning)
    }

    /// Reads what an expression comes to once its brackets are dropped and its macros expanded.
    #[inline]
    pub(super) fn expanded<T>(
        &mut self,
        expression: &Expression,
        read: impl FnOnce(&mut Self, &Expression) -> Result<T>,
    ) -> Result<T> {
        let (depth, expanding) = (self.depth, self.expanding.len());
        let outcome = match self.unwrap(expression) {
            Ok(core) => read(self, core),
            Err(problem) => Err(problem),
        };
        self.depth = depth;
        self.expanding.truncate(expanding);
        outcome
    }

    fn unwrap<'e>(&mut self, mut expression: &'e Expression) -> Result<&'e Expression>
    where
        'a: 'e,
    {
        loop {
            self.spend(1, expression.span)?;
            if self.depth > limits::NESTING && !self.expanding.is_empty() {
                return Err(too_deep(self.expanding[0].0));
            }
            expression = match &expression.kind {
                ExpressionKind::Group(inner) => inner,
                ExpressionKind::Name => {
                    let Some(Meaning::Macro { define, scopes }) = self.meaning(expression.span) else { break };
                    if self.expanding.iter().any(|&(name, _)| name == define.name) {
                        let message = format!("the macro {} is defined by itself", self.report.show(define.name));
                        return Err(problem(define.name, message, "`this.name` reaches a feature that a macro hides"));
                    }
                    self.expanding.push((define.name, scopes..self.scopes.len()));
                    &define.body
                }
                ExpressionKind::Chain(_) | ExpressionKind::Pair(_) => break,
                _ => {
                    self.depth += 1;
                    break;
                }
            };
            self.depth += 1;
        }
        Ok(expression)
    }

    /// Accounts for terms of the typed model. The budget, once overdrawn, stays at zero, and reading stops.
    #[inline]
    pub(super) fn spend(&mut self, terms: usize, span: Span) -> Result<()> {
        self.budget = self.budget.saturating_sub(terms);
        if self.budget == 0 { Err(too_large(self.expanding.first().map_or(span, |&(name, _)| name))) } else { Ok(()) }
    }

    /// The attributes that have this text among their values.
    pub(super) fn holders_of(&self, symbol: &str) -> &[(EnumerationId, u32)] {
        self.symbols.get_or_init(|| symbols(self.model)).get(symbol).map_or(&[], Vec::as_slice)
    }
}

/// Each list is sorted.
fn symbols(model: &Model) -> Symbols<'_> {
    let mut symbols = Symbols::default();
    for (owner, enumeration) in model.enumerations.iter().enumerate() {
        for (position, attribute) in (0..).zip(&enumeration.attributes) {
            for value in &attribute.values {
                if let Value::Text(text) = value {
                    symbols.entry(text).or_default().push((EnumerationId::new(owner), position));
                }
            }
        }
    }
    symbols
}

pub(super) fn too_deep(span: Span) -> PlacedFlaw {
    let message = format!("this expands to more than {} levels of nesting", limits::NESTING);
    problem(span, message, "derive an intermediate value with `imply`")
}

fn too_large(span: Span) -> PlacedFlaw {
    let message = format!("the rules expand to over {EXPANSION} terms more than is written");
    problem(span, message, "derive a value that is used many times with `imply`, and use that")
}

//! Texts that rules test before anybody has typed them.
//!
//! Rules that compare a text only with literals can tell few *cases* apart: each literal, a blank, and all the rest.
//! The text is then searched among those, and its rules are decided. Any other text stays open.

use std::rc::Rc;

use coomkit_model::{
    Aggregate, Cell, Comparison, Condition, FeatureId, Formula, Model, Path, Rule, Statement, Type, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Grounder, State};
use crate::build::{Bit, Shape};
use crate::{Domain, Role, SlotId, TextCases};

/// Stands for a text that a user has yet to type. Unicode keeps this character out of all interchange.
const PLACEHOLDER: &str = "\u{FFFE}";

/// A window for a text holds a placeholder of each length up to this one.
const LONGEST_PLACEHOLDER: usize = 64;

/// What the rules do with the slots of one feature.
#[derive(Default)]
pub(super) struct TextUse {
    /// The literals that it is compared with or set to, with repeats.
    literals: Vec<Rc<str>>,
    /// Whether a rule asks if it is blank.
    is_tested_for_blank: bool,
    /// How often rules mention it in ways other than those two.
    other_mentions: usize,
    /// How often rules that restrict mention it, other than to write it or to copy it.
    tests: usize,
}

struct Survey<'m> {
    model: &'m Model,
    uses: FxHashMap<FeatureId, TextUse>,
}

/// The uses of each text that some rule tests.
pub(super) fn text_uses(model: &Model) -> FxHashMap<FeatureId, TextUse> {
    let mut survey = Survey { model, uses: FxHashMap::default() };
    // A script reads an open text as open, and may do anything with it.
    if model.rules.iter().any(|rule| matches!(&rule.statement, Statement::Script(script) if !script.is_compiled)) {
        return survey.uses;
    }
    for rule in model.rules.iter().filter(|rule| !matches!(rule.statement, Statement::Item(_))) {
        let restricts = rule.statement.restricts();
        rule.for_each_path(&mut |path| {
            if let Some(text) = survey.text(path) {
                text.other_mentions += 1;
                text.tests += usize::from(restricts);
            }
        });
        survey.discount_writes(&rule.statement);
        survey.rule(rule);
        rule.for_each_formula(&mut |formula| formula.condition().into_iter().for_each(|inner| survey.condition(inner)));
    }
    survey.uses.retain(|_, text| text.tests > 0);
    survey.uses
}

impl Survey<'_> {
    fn text(&mut self, path: &Path) -> Option<&mut TextUse> {
        let is_text = path.attribute.is_none() && path.kind(self.model) == Some(&Type::Text);
        Some(self.uses.entry(path.feature().filter(|_| is_text)?).or_default())
    }

    fn text_in(&mut self, formula: &Formula) -> Option<&mut TextUse> {
        if let Formula::Path(path) = formula { self.text(path) } else { None }
    }

    fn discount_writes(&mut self, statement: &Statement) {
        let sides = match statement {
            Statement::Imply { target, value } => {
                self.text(target).into_iter().for_each(|text| text.tests -= 1);
                vec![value]
            }
            Statement::Require(Condition::Compare(Comparison::Equal, left, right)) => vec![left, right],
            _ => Vec::new(),
        };
        for side in sides {
            self.text_in(side).into_iter().for_each(|text| text.tests -= 1);
        }
    }

    fn rule(&mut self, rule: &Rule) {
        rule.bindings.iter().for_each(|path| self.comparison(path, []));
        rule.conditions.iter().for_each(|condition| self.condition(condition));
        match &rule.statement {
            Statement::Require(condition) | Statement::Prefer { condition, .. } => self.condition(condition),
            Statement::Imply { target, value } => self.comparison(target, [value]),
            Statement::Default { target: path, .. } | Statement::Present { path, .. } => self.comparison(path, []),
            Statement::Exists { path, rules } => {
                self.comparison(path, []);
                rules.iter().for_each(|inner| self.rule(inner));
            }
            Statement::Table(table) => {
                for (at, column) in table.columns.iter().enumerate() {
                    let (true, Formula::Path(path)) = (self.text_in(column).is_some(), column) else { continue };
                    let entries = (0..table.rows.len()).flat_map(|row| match &table.cells_of(row)[at] {
                        Cell::Entries(entries) => &**entries,
                        Cell::Any | Cell::Option(_) | Cell::Range(_) => &[],
                    });
                    self.comparison(path, entries.map(|(_, entry)| entry));
                }
            }
            _ => {}
        }
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Compare(_, left, right) => {
                for (side, other) in [(left, right), (right, left)] {
                    match side {
                        Formula::Path(path) => self.comparison(path, [other]),
                        Formula::Aggregate(Aggregate::Count, arguments) => {
                            for argument in arguments {
                                self.text_in(argument).into_iter().for_each(|text| text.other_mentions -= 1);
                            }
                        }
                        _ => {}
                    }
                }
            }
            Condition::Contains(path, value) => self.comparison(path, [value]),
            Condition::Holds(path) => {
                self.comparison(path, []);
                self.text(path).into_iter().for_each(|text| text.is_tested_for_blank = true);
            }
            Condition::Not(inner) => self.condition(inner),
            Condition::And(operands) | Condition::Or(operands) => operands.iter().for_each(|at| self.condition(at)),
            _ => {}
        }
    }

    /// Accounts for one mention of a text, if all that it meets there are literals.
    fn comparison<'f>(&mut self, path: &Path, others: impl IntoIterator<Item = &'f Formula>) {
        let Some(text) = self.text(path) else { return };
        let mut are_literals = true;
        for other in others {
            match other {
                Formula::Constant(Value::Text(literal)) => text.literals.push(literal.clone()),
                _ => are_literals = false,
            }
        }
        text.other_mentions -= usize::from(are_literals);
    }
}

impl TextUse {
    fn distinct_literals(&self) -> Vec<Rc<str>> {
        let mut seen = FxHashSet::default();
        self.literals.iter().filter(|&literal| seen.insert(literal)).cloned().collect()
    }

    /// A text for each case, and whether it is a literal. The first is the empty text, as an untouched field holds.
    fn cases(&self) -> Vec<(Rc<str>, bool)> {
        let literals = self.distinct_literals();
        let is_literal = |text: &str| literals.iter().any(|literal| **literal == *text);
        let unused = |unit: &str| (1..).map(|copies| unit.repeat(copies)).find(|text| !is_literal(text));
        let mut cases = vec![(Rc::from(""), is_literal(""))];
        cases.extend(literals.iter().filter(|literal| !literal.is_empty()).map(|literal| (literal.clone(), true)));
        let other_blank = unused(" ").filter(|_| self.is_tested_for_blank && is_literal(""));
        let other_text = unused(PLACEHOLDER).filter(|_| self.is_tested_for_blank || is_literal(""));
        cases.extend(other_blank.into_iter().chain(other_text).map(|text| (text.into(), false)));
        cases
    }
}

impl Grounder<'_> {
    /// Gives a text without an input a variable for its cases, if it has few.
    pub(super) fn search_among_cases(&mut self, slot: SlotId) {
        let text = self.feature_of(slot).and_then(|feature| self.derivations.texts.get(&feature));
        let Some(cases) = text.filter(|text| text.other_mentions == 0).map(TextUse::cases) else { return };
        if !matches!(self.nodes[slot.index()].state, State::Pending) || self.presence(slot) == Bit::FALSE {
            return;
        }
        let texts: Vec<_> = cases.iter().map(|(text, _)| text.clone()).collect();
        let placeholders = (1..).zip(&cases[1..]).filter(|(_, (_, is_literal))| !is_literal).map(|(at, _)| at);
        let (variable, shape) = self.one_of(slot, self.presence(slot), &texts, placeholders.collect());
        let literals = cases.into_iter().map(|(text, is_literal)| is_literal.then_some(text)).collect();
        self.set_role(slot, Role::Cased(Box::new(TextCases { variable, literals })));
        self.nodes[slot.index()].state = State::Valued(shape, Bit::FALSE);
    }

    /// Some texts to try where a tested one is open: the empty one, and then others that a user would have to type.
    pub(super) fn text_window(&mut self, slot: SlotId, open: Bit) -> Option<Shape> {
        let literals = self.derivations.texts.get(&self.feature_of(slot)?)?.distinct_literals();
        let placeholders = (0..=LONGEST_PLACEHOLDER).map(|length| PLACEHOLDER.repeat(length).into());
        let texts: Vec<_> = placeholders.chain(literals).collect();
        let presence = self.builder.and(self.presence(slot), open);
        self.set_role(slot, Role::Windowed);
        Some(self.one_of(slot, presence, &texts, (1..texts.len() as i64).collect()).1)
    }

    /// A variable among some texts. Those at the places of the placeholders make no finished product.
    fn one_of(
        &mut self,
        slot: SlotId,
        presence: Bit,
        texts: &[Rc<str>],
        placeholders: Vec<i64>,
    ) -> (crate::VariableId, Shape) {
        let variable = self.builder.variable(Domain::Listed(texts.len() as u32), presence);
        let is_placeholder = self.builder.among(variable, &crate::ValueSet::of(placeholders));
        if is_placeholder != Bit::FALSE {
            self.ground.placeholders.push((slot, self.builder.atom(is_placeholder)));
        }
        let numbers = texts.iter().chain(&texts[..1]).map(|text| self.encode(&Value::Text(text.clone())));
        (variable, Shape::Mapped(variable, numbers.collect()))
    }
}

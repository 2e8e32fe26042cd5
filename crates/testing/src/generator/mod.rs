//! Writes random models as text, so that the reader is tested along with everything after it.

mod catalogue_forms;
mod condition;
mod formula;
mod path;
mod price_list;
mod shape;
mod soft;
mod special;
mod statement;
mod table;
mod themes;

use coomkit_model::Dialect;

use self::shape::Shape;
use crate::{Random, Sample};

#[derive(Clone, Debug)]
pub struct Recipe {
    /// The most configurations that the declarations may allow. A model with wide numbers gets several times as many.
    pub budget: u64,
    /// The percentage of models with numbers of 20 to 300 values.
    pub wide: usize,
    pub defaults: Defaults,
    /// Whether there are `prefer`, `minimize` and `maximize` statements.
    pub has_objectives: bool,
    pub special: Special,
}

impl Default for Recipe {
    fn default() -> Self {
        Self { budget: 1_200, wide: 20, defaults: Defaults::None, has_objectives: false, special: Special::None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defaults {
    None,
    /// Constants for mandatory slots of the product, under no condition.
    Plain,
    /// The same, some under conditions.
    Conditional,
    /// Formulas for any slots, under any conditions.
    Any,
}

/// One feature whose declaration has no bound, or a theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    None,
    /// A number that an `imply` always gives a value.
    Derived,
    /// A number that two rules bound.
    Bounded,
    /// A number that rules only read. Its range for brute force is a single value.
    Open,
    /// A `0..*` feature whose count a rule limits.
    Growing,
    /// In place of a random shape: two kinds of activity, and a resource.
    Process,
    /// Nodes with a single reference each.
    Links,
    LinkSets,
    /// A long table of constants that restricts a price.
    PriceList,
    /// One that gives its value to a price without a range.
    DerivedPrice,
    /// A random shape, whose rules also have `if`, `else`, `in`, ranges, `for`, `forall` and `first` tables.
    Forms,
    /// Steps, texts and their lengths.
    Articles,
}

pub fn generate(recipe: &Recipe, random: &mut Random) -> Sample {
    match recipe.special {
        Special::Process => return themes::process(random, recipe.has_objectives),
        Special::Links | Special::LinkSets => return themes::links(random, recipe.special == Special::LinkSets),
        Special::PriceList | Special::DerivedPrice => {
            return price_list::price_list(random, recipe.special == Special::DerivedPrice);
        }
        Special::Articles => return themes::articles(random),
        _ => {}
    }
    let dialect = random.pick(&[Dialect::Standard, Dialect::Suite]);
    let has_forms = recipe.special == Special::Forms;
    let (shape, mut sample) = loop {
        let mut shape = Shape::random(recipe, random);
        if let Some(sample) =
            special::declare(if has_forms { Special::None } else { recipe.special }, &mut shape, dialect, random)
        {
            break (shape, sample);
        }
    };
    let mut writer = Writer { has_forms, ..Writer::new(&shape, dialect, random) };
    for _ in 0..writer.random.between(1, 4) {
        sample.behaviors.push(writer.behavior(|writer| writer.statement(2)));
    }
    sample.behaviors.extend(writer.defaults(recipe.defaults));
    if recipe.has_objectives {
        sample.behaviors.extend(writer.objectives());
    }
    sample
}

/// Writes the rules of one shape.
struct Writer<'a> {
    shape: &'a Shape,
    dialect: Dialect,
    random: &'a mut Random,
    /// The structure of the behavior that is being written.
    context: usize,
    /// The variables of the enclosing `exists` blocks.
    bound: Vec<(String, shape::Kind)>,
    /// How many more plural paths the formula that is being written may have outside aggregates.
    plurals: usize,
    /// How many macros and variables have been named.
    names: usize,
    /// Whether it also writes the forms of [`Special::Forms`].
    has_forms: bool,
}

impl<'a> Writer<'a> {
    fn new(shape: &'a Shape, dialect: Dialect, random: &'a mut Random) -> Self {
        Self { shape, dialect, random, context: 0, bound: Vec::new(), plurals: 0, names: 0, has_forms: false }
    }

    fn behavior(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        let context = if self.random.percent(60) { 0 } else { self.random.below(self.shape.structures.len()) };
        self.behavior_of(context, body)
    }

    fn behavior_of(&mut self, context: usize, body: impl FnOnce(&mut Self) -> String) -> String {
        self.context = context;
        let name = if context == 0 { String::new() } else { format!("S{context} ") };
        format!("behavior {name}{}\n", block(&body(self)))
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Writes one comparison or column, with as many plural paths as the dialect allows there.
    fn with_plurals<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.allowing(if self.dialect == Dialect::Suite { 3 } else { 1 }, write)
    }

    fn allowing<T>(&mut self, plurals: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.plurals, plurals);
        let written = write(self);
        self.plurals = outer;
        written
    }

    fn several(&mut self, low: i64, high: i64, mut write: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..self.random.between(low, high)).map(|_| write(self)).collect()
    }
}

fn block(body: &str) -> String {
    format!("{{\n    {}\n}}", body.replace('\n', "\n    "))
}

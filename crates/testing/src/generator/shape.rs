//! Random declarations, small enough for brute force.

use super::{Recipe, block};
use crate::Random;

const CARDINALITIES: [(u32, u32); 10] =
    [(1, 1), (1, 1), (1, 1), (0, 1), (0, 1), (0, 2), (0, 2), (1, 2), (2, 2), (0, 3)];

/// Wide numbers need this many times the budget to leave room for anything else.
const WIDE_BUDGET: u64 = 6;

/// Structure 0 is the product, and a structure contains only later ones.
pub(super) struct Shape {
    pub(super) structures: Vec<Vec<Field>>,
    pub(super) enumerations: Vec<Enumeration>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) min: u32,
    pub(super) max: u32,
    pub(super) kind: Kind,
    pub(super) is_static: bool,
    /// Declared with `*` in place of `max`.
    pub(super) is_growing: bool,
    /// Whether an `imply` or a `default` may have it as its target.
    pub(super) is_target: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Part(usize),
    Choice(usize),
    Boolean,
    Number(Grid),
    /// Only attributes have it.
    Symbol,
}

/// The bounds count steps of the grid.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Grid {
    pub(super) digits: u32,
    pub(super) low: i64,
    pub(super) high: i64,
}

pub(super) struct Enumeration {
    pub(super) options: Vec<String>,
    pub(super) attributes: Vec<(&'static str, Kind)>,
    rows: Vec<String>,
}

impl Grid {
    pub(super) fn value(self, steps: i64) -> f64 {
        steps as f64 / 10_f64.powi(self.digits as i32)
    }

    pub(super) fn any(self, random: &mut Random) -> f64 {
        self.value(random.between(self.low, self.high))
    }

    pub(super) fn unranged(self) -> String {
        if self.digits == 0 { "num".into() } else { format!("num.{}", "#".repeat(self.digits as usize)) }
    }

    pub(super) fn ranged(self) -> String {
        format!("{} {}-{}", self.unranged(), self.value(self.low), self.value(self.high))
    }

    fn random(size: i64, random: &mut Random) -> Self {
        let low = match random.below(5) {
            0 | 1 => 0,
            2 => random.between(1, 12),
            _ => -random.between(1, size + 1),
        };
        Self { digits: random.pick(&[0, 0, 0, 0, 1, 1, 2]), low, high: low + size - 1 }
    }
}

impl Field {
    pub(super) fn single(name: String, kind: Kind) -> Self {
        Self { name, min: 1, max: 1, kind, is_static: false, is_growing: false, is_target: true }
    }

    pub(super) fn is_collection(&self) -> bool {
        self.max > 1 || self.is_growing
    }

    fn declaration(&self) -> String {
        let cardinality = match (self.min, self.max) {
            (min, _) if self.is_growing => format!("{min}..* "),
            (1, 1) => String::new(),
            (min, max) => format!("{min}..{max} "),
        };
        let kind = match self.kind {
            Kind::Part(structure) => format!("S{structure}"),
            Kind::Choice(enumeration) => format!("E{enumeration}"),
            Kind::Boolean => "bool".into(),
            Kind::Number(grid) => grid.ranged(),
            Kind::Symbol => "string".into(),
        };
        format!("{}{cardinality}{kind} {}", if self.is_static { "static " } else { "" }, self.name)
    }
}

impl Enumeration {
    fn random(letter: char, random: &mut Random) -> Self {
        // Declared against the alphabet, so that an order by name would show.
        let options: Vec<_> = (0..random.between(2, 4)).rev().map(|index| format!("{letter}{index}")).collect();
        let mut attributes = vec![
            ("weight", Kind::Number(Grid { digits: 0, low: -2, high: 6 })),
            ("price", Kind::Number(Grid { digits: 1, low: -5, high: 25 })),
            ("tag", Kind::Symbol),
        ];
        attributes.retain(|_| random.percent(55));
        let mut cell = |&(_, kind): &(_, Kind)| match kind {
            Kind::Number(grid) => grid.any(random).to_string(),
            _ => symbol(random).into(),
        };
        let rows = options.iter().map(|_| attributes.iter().map(&mut cell).collect::<Vec<_>>().join(", ")).collect();
        Self { options, attributes, rows }
    }

    fn declaration(&self) -> String {
        let attributes = self.attributes.iter().map(|(name, kind)| match kind {
            Kind::Number(grid) => format!("attribute {} {name}", grid.unranged()),
            _ => format!("attribute {name}"),
        });
        let row = |(option, row): (&String, &String)| match row.as_str() {
            "" => option.clone(),
            _ => format!("{option} = ({row})"),
        };
        attributes.chain(self.options.iter().zip(&self.rows).map(row)).collect::<Vec<_>>().join("\n")
    }
}

/// Some symbols are spelled like options, so that a choice can equal them.
pub(super) fn symbol(random: &mut Random) -> &'static str {
    random.pick(&["A0", "A1", "B0", "plain"])
}

impl Shape {
    pub(super) fn random(recipe: &Recipe, random: &mut Random) -> Self {
        let is_wide = random.percent(recipe.wide);
        let budget = recipe.budget * if is_wide { WIDE_BUDGET } else { 1 };
        let structures = random.pick(&[1, 2, 2, 2, 3, 3]) - usize::from(is_wide && random.percent(50));
        // Left to chance, the budget would turn nearly all collections of parts away.
        let nesting = if structures == 2 && !is_wide { random.pick(&[0, 1, 1, 2]) } else { 0 };
        loop {
            let shape = Self::draft(structures.max(1), is_wide, random);
            if (budget / 30..=budget).contains(&shape.size(0)) && shape.nesting(0) >= nesting {
                return shape;
            }
        }
    }

    fn draft(structures: usize, is_wide: bool, random: &mut Random) -> Self {
        let enumerations = ['A', 'B'].map(|letter| Enumeration::random(letter, random)).into();
        let mut shape = Self { structures: vec![Vec::new(); structures], enumerations };
        for structure in 0..structures {
            let count = if structure == 0 { random.between(1, 4) } else { random.between(1, 2) };
            for _ in 0..count {
                let kind = match random.below(8) {
                    0..3 => Kind::Choice(random.below(2)),
                    3..5 => Kind::Boolean,
                    _ => Kind::Number(Grid::random(random.between(2, 5), random)),
                };
                shape.add(structure, kind, random);
            }
            if structure > 0 {
                for _ in 0..random.pick(&[1, 1, 1, 2]) {
                    shape.add(random.below(structure), Kind::Part(structure), random);
                }
            }
        }
        for _ in 0..if is_wide { random.between(1, 2) } else { 0 } {
            let size = if random.percent(50) { random.between(20, 45) } else { random.between(46, 300) };
            shape.add(random.below(structures), Kind::Number(Grid::random(size, random)), random);
        }
        shape
    }

    fn add(&mut self, structure: usize, kind: Kind, random: &mut Random) {
        let (letter, is_plain) = match kind {
            Kind::Part(_) => ('p', false),
            Kind::Choice(_) => ('c', random.percent(45)),
            Kind::Boolean => ('b', random.percent(45)),
            Kind::Number(_) | Kind::Symbol => ('n', random.percent(45)),
        };
        let (min, max) = if is_plain { (1, 1) } else { random.pick(&CARDINALITIES) };
        let name = format!("{letter}{}", self.structures.iter().map(Vec::len).sum::<usize>());
        let is_static = letter != 'p' && (structure > 0 || max > 1) && random.percent(10);
        self.structures[structure].push(Field { min, max, is_static, ..Field::single(name, kind) });
    }

    /// The most collections on a way down that begins with a part.
    fn nesting(&self, structure: usize) -> usize {
        let of_field = |field: &Field| match field.kind {
            Kind::Part(part) if field.is_collection() => 1 + self.nesting(part),
            _ => usize::from(structure > 0 && field.is_collection()),
        };
        self.structures[structure].iter().map(of_field).max().unwrap_or(0)
    }

    /// How many configurations the declarations allow a structure.
    fn size(&self, structure: usize) -> u64 {
        let of_field = |field: &Field| {
            let one = match field.kind {
                Kind::Part(part) => self.size(part),
                Kind::Choice(enumeration) => self.enumerations[enumeration].options.len() as u64,
                Kind::Number(grid) => (grid.high - grid.low + 1) as u64,
                Kind::Boolean | Kind::Symbol => 2,
            };
            (field.min..=field.max).map(|count| one.saturating_pow(count)).fold(0, u64::saturating_add)
        };
        self.structures[structure].iter().map(of_field).fold(1, u64::saturating_mul)
    }

    pub(super) fn text(&self) -> String {
        let structures = self.structures.iter().enumerate().map(|(index, fields)| {
            let body = block(&fields.iter().map(Field::declaration).collect::<Vec<_>>().join("\n"));
            if index == 0 { format!("product {body}\n") } else { format!("structure S{index} {body}\n") }
        });
        let enumeration =
            |(index, it): (_, &Enumeration)| format!("enumeration E{index} {}\n", block(&it.declaration()));
        structures.chain(self.enumerations.iter().enumerate().map(enumeration)).collect()
    }
}

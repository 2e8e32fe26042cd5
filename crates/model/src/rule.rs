//! The statements of behaviors, each with the conditions that it stands under.

use std::rc::Rc;

use crate::{Comparison, Condition, Formula, Number, Path, Script, Span, StructureId, Use, id};

id!(pub RuleId);

#[derive(Clone, Debug)]
pub struct Rule {
    /// It holds for each instance of this structure that exists.
    pub context: StructureId,
    /// It holds for each combination of the slots of these paths that exist, as the enclosing `forall` blocks bind them.
    pub bindings: Vec<Path>,
    /// Conjoined, the outermost first.
    pub conditions: Vec<Rc<Condition>>,
    pub statement: Statement,
    pub explanation: Option<Rc<str>>,
    /// From the statement's keyword to its end. Of a table, the header alone; of a derivation table, one row.
    pub span: Span,
    /// Where each of the conditions is written.
    pub condition_spans: Vec<Span>,
}

impl Rule {
    /// A rule that applies to every instance of a structure, and has no explanation.
    pub fn new(context: StructureId, statement: Statement, span: Span) -> Self {
        let (bindings, conditions, condition_spans) = Default::default();
        Self { context, bindings, conditions, statement, explanation: None, span, condition_spans }
    }
}

/// Outside a condition or a table column, a formula has no plural path except within an aggregate.
/// A target leads to slots that hold values, and has no attribute step.
#[derive(Clone, Debug)]
pub enum Statement {
    Require(Condition),
    Imply {
        target: Path,
        value: Formula,
    },
    Table(Table),
    /// Some slot of the path that exists violates none of the rules, each a `Require`, `Table` or `Exists`.
    /// Their conditions are those written inside the block.
    Exists {
        path: Path,
        rules: Vec<Rule>,
    },
    Item(Box<Item>),
    Script(Box<Script>),
    Use(Box<Use>),
    /// The level of this resource of the instance stays within its range at all times.
    Level(Path),
    /// `priority` is the one that was written, if any.
    Default {
        target: Path,
        value: Formula,
        priority: Option<i32>,
    },
    Prefer {
        condition: Condition,
        penalty: u32,
    },
    Optimize {
        goal: Goal,
        value: Formula,
        priority: i32,
    },
    /// With options, `Hide` and `ReadWrite` apply to those options of the choice alone.
    Present {
        directive: Directive,
        path: Path,
        options: Vec<u32>,
        priority: i32,
    },
    Message {
        level: Level,
        text: Rc<str>,
    },
}

/// A line of the parts list. It restricts nothing, and is evaluated on whole configurations alone.
#[derive(Clone, Debug)]
pub struct Item {
    /// A text.
    pub number: Formula,
    pub quantity: Formula,
    /// Of one.
    pub price: Option<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Hide,
    ReadOnly,
    ReadWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Debug,
    Info,
    Warn,
    Error,
    Explain,
}

/// A `combinations` table.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Formula>,
    pub rows: Vec<Row>,
    /// Row after row, one cell a column.
    pub cells: Vec<Cell>,
}

impl Table {
    /// Whether every entry is a constant.
    pub fn is_constant(&self) -> bool {
        self.cells.iter().all(|cell| match cell {
            Cell::Entries(entries) => entries.iter().all(|(_, entry)| matches!(entry, Formula::Constant(_))),
            Cell::Any | Cell::Option(_) | Cell::Range(_) => true,
        })
    }

    pub fn cells_of(&self, row: usize) -> &[Cell] {
        &self.cells[row * self.columns.len()..][..self.columns.len()]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub allows: bool,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Any,
    /// The column, a choice, equals this option: the short form of the entry that most cells consist of.
    Option(u32),
    /// Matches if the column compares so with one of the formulas, which have its type. Empty, it matches nothing.
    Entries(Box<[(Comparison, Formula)]>),
    /// The column, a number, is at least the first and at most the second.
    Range(Box<[Number; 2]>),
}

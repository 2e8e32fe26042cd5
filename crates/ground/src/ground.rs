//! The ground model: the tree of slots, and how each is read from the network's variables.

use std::ops::Range;
use std::rc::Rc;

use coomkit_model::{Address, AddressStep, Diagnostic, FeatureId, Model, Number, RuleId, Type, Value, id};

use crate::{Atom, Expression, Interval, Network, VariableId};

id!(pub SlotId);
id!(pub GroupId);

impl SlotId {
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub struct Ground {
    pub network: Network,
    /// The root first. The slots of a group are adjacent, and come after their owner.
    pub slots: Vec<Slot>,
    pub groups: Vec<Group>,
    /// For each feature, whether its slots can contain another instance of its owner.
    pub recursive: Vec<bool>,
    /// A text is the number of its place in this list.
    pub texts: Vec<Rc<str>>,
    /// The highest priority first, then in source order.
    pub defaults: Vec<DefaultValue>,
    /// The most important first.
    pub objectives: Vec<Objective>,
    pub presentations: Vec<Presentation>,
    pub notices: Vec<Notice>,
    /// In the order of the rules, where the setting asks for them.
    pub audits: Vec<Audit>,
    pub waits: Vec<Wait>,
    /// The texts that may hold a stand-in for one that a user has yet to type, each with where it does.
    pub placeholders: Vec<(SlotId, Atom)>,
    /// The variables of the numbers that are searched only where a condition bounds them.
    pub conditional_variables: Vec<VariableId>,
    /// For each structure, its slots. A reference is a place in such a list, or the one after the last for an instance
    /// past the instantiated slots.
    pub instances: Vec<Vec<SlotId>>,
    /// For two slots of a set of references, the earlier first: a variable that is 1 where they are in the order of
    /// the instances, and else 0.
    pub orders: Vec<([SlotId; 2], VariableId)>,
    pub process: Option<Process>,
    pub(crate) equations: Vec<crate::guard::Equation>,
}

#[derive(Clone, Debug)]
pub struct Process {
    /// The end of the last activity.
    pub makespan: VariableId,
    /// Where none is stated.
    pub horizon: Option<Horizon>,
}

/// A horizon that was derived. Times range over twice as much.
#[derive(Clone, Debug)]
pub struct Horizon {
    /// What can be later than this can be as late as any time.
    pub time: i64,
    /// At a rule for which that is not sure.
    pub doubt: Option<Diagnostic>,
    /// The numbers that are derived from times, and so may have no bounds either.
    pub outputs: Vec<SlotId>,
}

/// An object of the formal model: a part, or an attribute. An optional attribute stands for a part with one attribute.
#[derive(Clone, Debug)]
pub struct Slot {
    /// `None` for the root.
    pub group: Option<GroupId>,
    pub presence: Atom,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// Its groups start here, one for each feature of its structure.
    Part(GroupId),
    Value(Reading),
}

/// The slots of one feature in one part: a group cardinality of the formal model.
///
/// Those that the feature's cardinality demands share the owner's presence; each further one implies the one before.
#[derive(Clone, Debug)]
pub struct Group {
    pub owner: SlotId,
    pub feature: FeatureId,
    pub slots: Range<u32>,
    /// That slots exist beyond the instantiated ones. The rules then ask only what holds whatever those contain, so
    /// a solution with it is no configuration, but what has no solution even with it is impossible at every size.
    pub overflow: Atom,
}

/// How a value is read from a solution.
#[derive(Clone, Debug)]
pub struct Reading {
    /// That it exists and is not open.
    pub has_value: Atom,
    /// That it exists and is open.
    pub is_open: Atom,
    pub form: Form,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub enum Form {
    Constant(Number),
    /// The index of an option, of false and true, or of an instance.
    Listed(VariableId),
    /// `offset + step * variable`, where `step` is positive.
    Scaled {
        variable: VariableId,
        step: Number,
        offset: Number,
    },
    Expression(Rc<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// Its variable takes every value that the slot can have.
    Searched,
    /// It is a text that the rules compare only with literals, and is searched among the cases that they tell apart.
    Cased(Box<TextCases>),
    /// It would be open, and is searched in a window.
    Windowed,
    /// An input gives it, or rules derive it. Where neither does, it is open, and can be set within these bounds.
    Derived(Box<Interval>),
}

/// The cases of a text. With `require name = "Ida" || name = "Mo"` they are any other text, `Ida` and `Mo`.
#[derive(Clone, Debug, PartialEq)]
pub struct TextCases {
    /// Its value is a place in the list.
    pub variable: VariableId,
    /// `None` stands for texts that no rule names. The first case holds the empty text.
    pub literals: Vec<Option<Rc<str>>>,
}

impl TextCases {
    /// The case that consists of a text alone.
    pub fn place_of(&self, text: &str) -> Option<usize> {
        self.literals.iter().position(|literal| literal.as_deref() == Some(text))
    }
}

/// Where one instance of a rule reads an open value, and so is neither kept nor violated yet.
#[derive(Clone, Debug)]
pub struct Wait {
    /// It is 1 where the rule waits and may end in a violation, and else 0.
    pub flag: Option<VariableId>,
    /// All that the rule reads.
    pub slots: Rc<[SlotId]>,
    /// The open slots that it will give a value to. To wait for that alone is harmless, and needs no flag.
    pub derives: Vec<SlotId>,
}

/// A `default` statement, for one slot.
#[derive(Clone, Debug)]
pub struct DefaultValue {
    pub rule: RuleId,
    /// The part that the rule is applied to.
    pub instance: SlotId,
    pub target: SlotId,
    /// Its conditions hold, and its formula has a value.
    pub active: Atom,
    /// The target exists and has that value.
    pub holds: Atom,
    /// It holds, or is not active. One with conditions has this only where the setting asks for it.
    pub honoured: Option<Atom>,
    /// The formula, where the target is derived or open and so takes it as an input.
    pub input: Option<Form>,
}

/// A cost to minimise: the sum of the objectives of one priority.
#[derive(Clone, Debug)]
pub struct Objective {
    pub cost: Form,
    /// Orders solutions as the cost does; to nine decimals, where that has no grid.
    pub variable: VariableId,
    /// That parts past the instantiated slots may make the cost lower than its variable says.
    pub is_unknown: Atom,
    /// That a term lacks a value, and so counts as 0.
    pub is_open: Atom,
    /// Whether each further part changes it by a fixed amount, and no rule outside such a part reads it. If more parts
    /// then lower it once, they do so without end.
    pub scales_freely: bool,
}

/// A `hide`, `readonly` or `readwrite` statement, for one slot.
#[derive(Clone, Debug)]
pub struct Presentation {
    pub rule: RuleId,
    pub target: SlotId,
    pub active: Atom,
}

/// A `message` statement or a script, for one part.
#[derive(Clone, Debug)]
pub struct Notice {
    pub rule: RuleId,
    pub instance: SlotId,
    pub active: Atom,
}

impl Objective {
    /// Whether a value of its variable stands for one cost, and not for all beyond the solver's integers.
    pub fn is_exact_at(&self, value: i64) -> bool {
        value.abs() < crate::build::MAX_MAGNITUDE || !matches!(self.cost, Form::Expression(_))
    }
}

impl Form {
    pub fn evaluate(&self, value_of: &dyn Fn(VariableId) -> i64) -> Number {
        match self {
            Self::Constant(number) => number.clone(),
            Self::Listed(variable) => value_of(*variable).into(),
            Self::Scaled { variable, step, offset } => offset + &(step * &value_of(*variable).into()),
            Self::Expression(expression) => expression.evaluate(value_of),
        }
    }

    pub fn variables(&self) -> Vec<VariableId> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Listed(variable) | Self::Scaled { variable, .. } => vec![*variable],
            Self::Expression(expression) => expression.variables(),
        }
    }
}

impl Group {
    pub fn members(&self) -> impl DoubleEndedIterator<Item = SlotId> + ExactSizeIterator + use<> {
        self.slots.clone().map(SlotId)
    }

    pub fn member(&self, index: u32) -> Option<SlotId> {
        self.members().nth(index as usize)
    }
}

impl Ground {
    pub fn slot(&self, id: SlotId) -> &Slot {
        &self.slots[id.index()]
    }

    /// The group that a slot is in, and its index there.
    pub fn place(&self, id: SlotId) -> Option<(&Group, u32)> {
        let group = &self.groups[self.slot(id).group?.index()];
        Some((group, id.0 - group.slots.start))
    }

    pub fn reading(&self, id: SlotId) -> Option<&Reading> {
        match &self.slot(id).content {
            Content::Part(_) => None,
            Content::Value(reading) => Some(reading),
        }
    }

    /// The groups of a part, in the order of its features.
    pub fn groups_of(&self, part: SlotId) -> &[Group] {
        let Content::Part(first) = self.slot(part).content else { return &[] };
        let rest = &self.groups[first.index().min(self.groups.len())..];
        &rest[..rest.iter().take_while(|group| group.owner == part).count()]
    }

    /// The slot at an address, if it is instantiated.
    pub fn find(&self, model: &Model, address: &Address) -> Option<SlotId> {
        address.0.iter().try_fold(SlotId::ROOT, |part, step| {
            let Content::Part(first) = self.slot(part).content else { return None };
            self.groups[first.index() + model[step.feature].position as usize].member(step.index)
        })
    }

    pub fn address(&self, mut id: SlotId) -> Address {
        let mut address = Address::default();
        while let Some((group, index)) = self.place(id) {
            address.0.push(AddressStep { feature: group.feature, index });
            id = group.owner;
        }
        address.0.reverse();
        address
    }

    /// The one that was derived, if any.
    pub fn horizon(&self) -> Option<&Horizon> {
        self.process.as_ref()?.horizon.as_ref()
    }

    /// The number of an instance, as a reference holds it.
    pub fn target(&self, model: &Model, address: &Address) -> Option<i64> {
        let (slot, structure) = (self.find(model, address)?, model[address.feature()?].kind.structure()?);
        self.instances[structure.index()].iter().position(|&other| other == slot).map(|place| place as i64)
    }

    /// The value of a type that a number stands for.
    pub fn decode(&self, kind: &Type, number: Number) -> Value {
        let index = number.to_i64().unwrap_or(0);
        match kind {
            Type::Number(_) => Value::Number(number),
            Type::Choice(_) => Value::Option(index as u32),
            Type::Text => Value::Text(self.texts[index as usize].clone()),
            Type::Reference(structure) => {
                let target = self.instances[structure.index()].get(index as usize);
                Value::Instance(target.map(|&slot| self.address(slot)).unwrap_or_default().into())
            }
            Type::Boolean | Type::Part(_) => Value::Boolean(index == 1),
        }
    }
}

/// One instance of a rule, as a subject of questions.
#[derive(Clone, Debug)]
pub struct Audit {
    pub rule: RuleId,
    pub instance: SlotId,
    /// Its instance exists, and its conditions hold.
    pub active: Atom,
    /// `None` for a statement that restricts nothing, and for a very long table.
    pub violated: Option<Atom>,
    pub readings: Vec<TableReading>,
    /// Of the collections that it reads past the instantiated slots of.
    pub overflows: Vec<Atom>,
}

/// A table, for one combination of slots.
#[derive(Clone, Debug)]
pub struct TableReading {
    pub applies: Atom,
    /// For each row, that it has an effect: an `allow` row is not false, a `forbid` row is true.
    pub rows: Vec<Atom>,
}

//! Rules and declarations as English sentences, for where the modeller wrote no `explanation`.

use coomkit_model::{
    Aggregate, Comparison, Condition, Feature, Formula, Function, Graph, Index, Model, Path, Position, Relation, Rule,
    Selector, Sign, Start, Statement, Type, Value, extension,
};

use crate::data::Scalar;

/// A longer list ends in "and so many more".
const MOST_LISTED: usize = 8;

/// `frontWheel` and `front_wheel` read "front wheel". A word in capitals stays so.
fn label(name: &str) -> String {
    let mut words: Vec<String> = Vec::new();
    let mut previous = '_';
    for character in name.chars() {
        if previous == '_' || (character.is_uppercase() && previous.is_lowercase()) {
            words.push(String::new());
        }
        words.last_mut().into_iter().filter(|_| character != '_').for_each(|word| word.push(character));
        previous = character;
    }
    words.retain(|word| !word.is_empty());
    // Only ASCII letters change their case, since the tables for all others would be 2% of a buyer's download.
    let plain =
        |word: String| if word.chars().skip(1).any(char::is_uppercase) { word } else { word.to_ascii_lowercase() };
    words.into_iter().map(plain).collect::<Vec<_>>().join(" ")
}

fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().map(|first| first.to_ascii_uppercase()).chain(characters).chain(['.']).collect()
}

fn list(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let count = items.len();
    let mut items: Vec<_> = items.take(MOST_LISTED).collect();
    let last =
        if count > MOST_LISTED { format!("{} more", count - MOST_LISTED) } else { items.pop().unwrap_or_default() };
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

pub(super) fn declaration_sentence(feature: &Feature) -> String {
    let (name, mut facts) = (label(&feature.name), Vec::new());
    if let Type::Number(number) = &feature.kind {
        let unit = number.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
        let steps = number.step.as_ref().map(|step| format!(", in steps of {step}")).unwrap_or_default();
        facts.extend(
            span(number.min.as_ref(), number.max.as_ref()).map(|span| format!("{name} is {span}{unit}{steps}")),
        );
    }
    let cardinality = feature.cardinality;
    if cardinality.is_collection() {
        let span = span(Some(cardinality.min).filter(|&min| min > 0), cardinality.max);
        facts.extend(span.map(|span| format!("the number of {name} is {span}")));
    }
    let is_set = matches!(feature.kind, Type::Reference(_)) && cardinality.is_collection();
    facts.extend(is_set.then(|| format!("nothing is among {name} twice")));
    facts.extend(feature.is_static.then(|| format!("{name} is the same everywhere")));
    facts.extend(facts.is_empty().then(|| format!("{name} is always there")));
    sentence(&list(facts.into_iter(), "and"))
}

fn span<T: std::fmt::Display + PartialEq>(low: Option<T>, high: Option<T>) -> Option<String> {
    match (low, high) {
        (Some(low), Some(high)) if low == high => Some(format!("exactly {low}")),
        (Some(low), Some(high)) => Some(format!("between {low} and {high}")),
        (Some(low), None) => Some(format!("at least {low}")),
        (None, high) => high.map(|high| format!("at most {high}")),
    }
}

/// A row of a long table may stand for further rows too.
pub(super) fn rule_sentence(model: &Model, rule: &Rule, further_rows: usize) -> String {
    let rest = if further_rows > 0 { format!(", and so on in {further_rows} more rows") } else { String::new() };
    sentence(&(Speaker { model }.rule(rule) + &rest))
}

/// Whether something is said to be so, or demanded; and whether it or its opposite.
#[derive(Clone, Copy)]
struct Mood {
    demands: bool,
    affirms: bool,
}

impl Mood {
    const STATED: Self = Self { demands: false, affirms: true };
    const DEMANDED: Self = Self { demands: true, affirms: true };

    fn flipped_if(self, flips: bool) -> Self {
        Self { affirms: self.affirms != flips, ..self }
    }

    fn verb(self) -> &'static str {
        match (self.demands, self.affirms) {
            (false, true) => "is",
            (false, false) => "is not",
            (true, true) => "must be",
            (true, false) => "must not be",
        }
    }
}

fn opening_of(aggregate: Aggregate) -> &'static str {
    match aggregate {
        Aggregate::Count => "the number of",
        Aggregate::Selected => "the number selected of",
        Aggregate::Length => "the length of",
        Aggregate::Sum => "the total of",
        Aggregate::Avg => "the average of",
        Aggregate::Min => "the least of",
        Aggregate::Max => "the greatest of",
    }
}

struct Speaker<'s> {
    model: &'s Model,
}

impl Speaker<'_> {
    fn rule(&self, rule: &Rule) -> String {
        let demand = match &rule.statement {
            Statement::Require(Condition::Not(inner)) if matches!(**inner, Condition::And(_)) => {
                format!("it cannot be that {}", self.condition(inner, Mood::STATED))
            }
            Statement::Require(condition) => self.condition(condition, Mood::DEMANDED),
            Statement::Imply { target, value } => {
                format!("{} is {}", self.path(target), self.formula(value, target.kind(self.model)))
            }
            Statement::Table(table) if table.columns.len() == 1 => {
                format!("only certain values of {} are possible", self.formula(&table.columns[0], None))
            }
            Statement::Table(table) => {
                let columns = table.columns.iter().map(|column| self.formula(column, None));
                format!("only certain combinations of {} are possible", list(columns, "and"))
            }
            Statement::Exists { path, rules } => {
                format!(
                    "for at least one of {}, {}",
                    self.path(path),
                    list(rules.iter().map(|inner| self.rule(inner)), "and")
                )
            }
            Statement::Use(usage) => {
                extension();
                let verb = if usage.sign == Sign::Plus { "adds" } else { "takes" };
                let (activity, amount) = (label(&self.model[rule.context].name), self.formula(&usage.amount, None));
                let resource = usage.resource.feature().map(|feature| label(&self.model[feature].name));
                format!("{activity} {verb} {amount} of {}", resource.unwrap_or_default())
            }
            Statement::Level(resource) => {
                extension();
                let Some(Type::Number(range)) = resource.kind(self.model) else { return String::new() };
                let span = span(range.min.as_ref(), range.max.as_ref()).unwrap_or_default();
                format!("what is left of {} must always be {span}", self.path(resource))
            }
            _ => self.model.sources.text(rule.span).into(),
        };
        let each: String = rule.bindings.iter().map(|path| format!("for each of {}, ", self.path(path))).collect();
        if rule.conditions.is_empty() {
            return each + &demand;
        }
        format!(
            "{each}if {}, {demand}",
            list(rule.conditions.iter().map(|condition| self.condition(condition, Mood::STATED)), "and")
        )
    }

    fn condition(&self, condition: &Condition, mood: Mood) -> String {
        match condition {
            Condition::Constant(truth) => {
                if *truth == mood.affirms { "anything goes" } else { "nothing is possible" }.into()
            }
            Condition::Compare(comparison, left, right) => {
                let relation = match comparison {
                    Comparison::Equal | Comparison::NotEqual => "",
                    Comparison::Less => "less than ",
                    Comparison::LessOrEqual => "at most ",
                    Comparison::Greater => "greater than ",
                    Comparison::GreaterOrEqual => "at least ",
                };
                let mood = mood.flipped_if(*comparison == Comparison::NotEqual);
                let (subject, object) = (self.formula(left, self.kind(right)), self.formula(right, self.kind(left)));
                match right {
                    Formula::Constant(Value::Boolean(truth)) if relation.is_empty() => {
                        format!("{subject} {} selected", mood.flipped_if(!truth).verb())
                    }
                    _ => format!("{subject} {} {relation}{object}", mood.verb()),
                }
            }
            Condition::Holds(path) => format!("{} {} selected", self.path(path), mood.verb()),
            Condition::Contains(path, value) => {
                format!("{} {} among {}", self.formula(value, path.kind(self.model)), mood.verb(), self.path(path))
            }
            Condition::AllDifferent(arguments) => {
                extension();
                let arguments = arguments.iter().map(|argument| self.formula(argument, None));
                format!("each of {} {} different", list(arguments, "and"), mood.verb())
            }
            Condition::Graph(graph, links) => {
                extension();
                let shape = if *graph == Graph::Tree { "a tree" } else { "free of cycles" };
                format!("following {} {} {shape}", list(links.iter().map(|link| self.path(link)), "and"), mood.verb())
            }
            Condition::Temporal(relation, pair) => {
                extension();
                let relation = match relation {
                    Relation::Before => "before",
                    Relation::Meets => "just before",
                    Relation::Overlaps => "overlapping the start of",
                    Relation::During => "during",
                    Relation::Starts => "at the start of",
                    Relation::Finishes => "at the end of",
                    Relation::Equals => "at the same time as",
                    Relation::Precedes => "over by the start of",
                };
                format!("{} {} {relation} {}", self.path(&pair[0]), mood.verb(), self.path(&pair[1]))
            }
            Condition::Not(inner) => self.condition(inner, mood.flipped_if(true)),
            Condition::And(operands) | Condition::Or(operands) => {
                // Only `succeeded_by` reads as this.
                if let [_, Condition::Temporal(Relation::Precedes, pair)] = &operands[..] {
                    return format!(
                        "any run of {} {} followed by {}",
                        self.path(&pair[0]),
                        mood.verb(),
                        self.path(&pair[1])
                    );
                }
                let operands = operands.iter().map(|operand| match operand {
                    Condition::And(_) | Condition::Or(_) => format!("({})", self.condition(operand, mood)),
                    _ => self.condition(operand, mood),
                });
                list(operands, if matches!(condition, Condition::And(_)) == mood.affirms { "and" } else { "or" })
            }
        }
    }

    fn kind<'f>(&'f self, formula: &'f Formula) -> Option<&'f Type> {
        match formula {
            Formula::Path(path) => path.kind(self.model),
            Formula::Aggregate(Aggregate::Min | Aggregate::Max, _) | Formula::If(_) | Formula::Comprehension(_) => {
                formula.operands().find_map(|at| self.kind(at))
            }
            _ => None,
        }
    }

    /// `kind` tells the enumeration of an option.
    fn formula(&self, formula: &Formula, kind: Option<&Type>) -> String {
        let operand = |operand: &Formula| match operand {
            Formula::Sum(_) => format!("({})", self.formula(operand, None)),
            _ => self.formula(operand, None),
        };
        match formula {
            Formula::Constant(value) => Scalar::of(self.model, kind.unwrap_or(&Type::Text), value).to_string(),
            Formula::Path(path) => self.path(path),
            Formula::Name(enumeration, option) => self.formula(option, Some(&Type::Choice(*enumeration))),
            Formula::Sum(terms) => {
                let shown = terms.iter().take(MOST_LISTED);
                let text: String = shown
                    .map(|(sign, term)| format!(" {} {}", if *sign == Sign::Plus { '+' } else { '−' }, operand(term)))
                    .collect();
                format!("{}{}", text.trim_start_matches([' ', '+']), if terms.len() > MOST_LISTED { " …" } else { "" })
            }
            Formula::Product(first, rest) => rest.iter().fold(operand(first), |text, (function, factor)| {
                let factor =
                    if let Formula::Product(..) = factor { format!("({})", operand(factor)) } else { operand(factor) };
                format!("{text} {} {factor}", if *function == Function::Divide { '/' } else { '×' })
            }),
            Formula::Call(function, arguments) => {
                let name = if let Function::Round(_) = function {
                    "round".into()
                } else {
                    format!("{function:?}").to_ascii_lowercase()
                };
                format!(
                    "{name}({})",
                    arguments.iter().map(|argument| self.formula(argument, None)).collect::<Vec<_>>().join(", ")
                )
            }
            Formula::If(choice) => {
                let [then, otherwise] =
                    choice.1.each_ref().map(|branch| self.formula(branch, kind.or(self.kind(formula))));
                format!("({then} if {}, else {otherwise})", self.condition(&choice.0, Mood::STATED))
            }
            Formula::Comprehension(each) => {
                let (opening, slots) = (opening_of(each.aggregate), self.path(&each.path));
                let value = if each.aggregate == Aggregate::Count {
                    String::new()
                } else {
                    format!("{} over ", self.formula(&each.value, None))
                };
                let filter = if each.filter == Condition::Constant(true) {
                    String::new()
                } else {
                    format!(" where {}", self.condition(&each.filter, Mood::STATED))
                };
                format!("{opening} {value}{slots}{filter}")
            }
            Formula::Grid(grid, places) => {
                let [row, column] = places.each_ref().map(|place| self.formula(place, None));
                format!("the entry of {} for {row} and {column}", grid.name)
            }
            Formula::Text(pieces) => {
                format!("the text of {}", list(pieces.iter().map(|piece| self.formula(piece, None)), "and"))
            }
            Formula::Aggregate(aggregate, arguments) => {
                let opening = opening_of(*aggregate);
                format!(
                    "{opening} {}",
                    list(arguments.iter().map(|argument| self.formula(argument, self.kind(formula))), "and")
                )
            }
        }
    }

    fn path(&self, path: &Path) -> String {
        let position = |position| match position {
            Position::FromFirst(index) => (u64::from(index) + 1).to_string(),
            Position::FromLast(0) => "last".into(),
            Position::FromLast(back) => format!("last but {back}"),
        };
        let steps = path.steps.iter().map(|step| {
            let name = label(&self.model[step.feature].name);
            match step.index {
                _ if !self.model[step.feature].cardinality.is_collection() => name,
                Index::All => name,
                Index::At(at) => format!("{name} {}", position(at)),
                Index::Range(from, to) => format!("{name} {} to {}", position(from), position(to)),
            }
        });
        let is_alone = path.steps.is_empty() && path.attribute.is_none();
        let start = match &path.start {
            Start::This if is_alone => Some("this one".into()),
            Start::This | Start::Root => None,
            Start::Bound { offset: offset @ (-1 | 1), .. } => Some(format!(
                "the {} one{}",
                if *offset < 0 { "previous" } else { "next" },
                if is_alone { "" } else { "'s" }
            )),
            Start::Bound { .. } => Some(if is_alone { "it" } else { "its" }.into()),
            Start::Selection(selection) => {
                extension();
                let which = match selection.selector {
                    Selector::Ancestor(_) => "the enclosing",
                    Selector::All(_) => "each",
                    Selector::Reachable(_) => "each reachable",
                };
                let name =
                    if let [only] = selection.structures[..] { label(&self.model[only].name) } else { "part".into() };
                Some(format!("{which} {name}{}", if is_alone { "" } else { "'s" }))
            }
        };
        let attribute =
            path.attribute.map(|(enumeration, at)| label(&self.model[enumeration].attributes[at as usize].name));
        start.into_iter().chain(steps).chain(attribute).collect::<Vec<_>>().join(" ")
    }
}

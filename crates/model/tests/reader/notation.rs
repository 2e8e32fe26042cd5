//! Typed rules as short text, with every bracket: `#1` is the option with that index, `'a'` a text.

use coomkit_model::{Cell, Comparison, Condition, Formula, Index, Model, Path, Rule, Sign, Start, Statement, Value};

fn join<T>(items: impl IntoIterator<Item = T>, joint: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(joint)
}

pub(crate) fn rule(model: &Model, rule: &Rule) -> String {
    let guards = join(&rule.conditions, "", |guard| format!("if {} ", condition(model, guard)));
    let set = |target, value| format!("{} = {}", path(model, target), formula(model, value));
    let statement = match &rule.statement {
        Statement::Require(required) => condition(model, required),
        Statement::Imply { target, value } => format!("imply {}", set(target, value)),
        Statement::Default { target, value, priority } => format!("default {priority:?} {}", set(target, value)),
        Statement::Prefer { condition: wish, penalty } => format!("prefer {penalty} {}", condition(model, wish)),
        Statement::Optimize { goal, value, priority } => format!("{goal:?} {priority} {}", formula(model, value)),
        Statement::Present { directive, path: slots, options, priority } => {
            format!("{directive:?} {priority} {} {options:?}", path(model, slots))
        }
        Statement::Use(usage) => format!("{:?} {} {:?}", usage.sign, set(&usage.resource, &usage.amount), usage.extent),
        Statement::Item(item) => {
            format!("item {} times {}", formula(model, &item.number), formula(model, &item.quantity))
        }
        Statement::Script(script) => format!("pvscl {}", script.alternatives[0].text),
        Statement::Level(resource) => format!("level {}", path(model, resource)),
        Statement::Message { level, text } => format!("{level:?} {text}"),
        Statement::Exists { path: slots, rules } => {
            format!("exists {} {{{}}}", path(model, slots), join(rules, "; ", |inner| self::rule(model, inner)))
        }
        Statement::Table(table) => {
            let row = |row| join(table.cells_of(row), ", ", |one| cell(model, one));
            let columns = join(&table.columns, ", ", |column| formula(model, column));
            format!("{columns}: {}", join(0..table.rows.len(), " / ", row))
        }
    };
    guards + &statement
}

fn cell(model: &Model, cell: &Cell) -> String {
    match cell {
        Cell::Any => "*".into(),
        Cell::Range(ends) => join(&**ends, "..", ToString::to_string),
        Cell::Option(option) => format!("#{option}"),
        Cell::Entries(entries) => join(entries, "|", |(by, value)| format!("{}{}", sign(*by), formula(model, value))),
    }
}

fn sign(comparison: Comparison) -> &'static str {
    ["=", "!=", "<", "<=", ">", ">="][comparison as usize]
}

fn condition(model: &Model, shown: &Condition) -> String {
    let inner = |inner| condition(model, inner);
    match shown {
        Condition::Constant(truth) => truth.to_string(),
        Condition::Compare(by, a, b) => format!("{} {} {}", formula(model, a), sign(*by), formula(model, b)),
        Condition::Holds(slots) => path(model, slots),
        Condition::Contains(slots, value) => format!("{} contains {}", path(model, slots), formula(model, value)),
        Condition::AllDifferent(all) => format!("different({})", join(all, ", ", |one| formula(model, one))),
        Condition::Graph(graph, links) => format!("{graph:?}({})", join(links, ", ", |link| path(model, link))),
        Condition::Temporal(relation, pair) => format!("{relation:?}({})", join(&**pair, ", ", |one| path(model, one))),
        Condition::Not(negated) => format!("!({})", inner(negated)),
        Condition::And(operands) => format!("({})", join(operands, " && ", inner)),
        Condition::Or(operands) => format!("({})", join(operands, " || ", inner)),
    }
}

fn formula(model: &Model, shown: &Formula) -> String {
    let inner = |inner| formula(model, inner);
    match shown {
        Formula::Constant(Value::Boolean(truth)) => truth.to_string(),
        Formula::Constant(Value::Option(option)) => format!("#{option}"),
        Formula::Constant(Value::Number(number)) => number.to_string(),
        Formula::Constant(Value::Text(text)) => format!("'{text}'"),
        Formula::Constant(Value::Instance(address)) => address.spell(model),
        Formula::Path(slots) => path(model, slots),
        Formula::If(choice) => format!("if({}, {})", condition(model, &choice.0), join(&choice.1, ", ", inner)),
        Formula::Comprehension(each) => format!(
            "{:?}({} for {} if {})",
            each.aggregate,
            inner(&each.value),
            path(model, &each.path),
            condition(model, &each.filter)
        ),
        Formula::Grid(grid, places) => format!("grid({}, {})", grid.name, join(&**places, ", ", inner)),
        Formula::Text(pieces) => format!("text({})", join(pieces, ", ", inner)),
        Formula::Name(_, option) => format!("name({})", inner(option)),
        Formula::Sum(terms) => {
            let signs = terms.iter().map(|(sign, term)| (if *sign == Sign::Plus { '+' } else { '-' }, inner(term)));
            format!("({})", join(signs, " ", |(sign, term)| format!("{sign}{term}")))
        }
        Formula::Product(first, rest) => {
            format!(
                "({} {})",
                inner(first),
                join(rest, " ", |(by, factor)| format!("{by:?} {}", formula(model, factor)))
            )
        }
        Formula::Call(function, arguments) => format!("{function:?}({})", join(arguments, ", ", inner)),
        Formula::Aggregate(aggregate, arguments) => format!("{aggregate:?}({})", join(arguments, ", ", inner)),
    }
}

fn path(model: &Model, path: &Path) -> String {
    let start = match &path.start {
        Start::Selection(selection) => Some(format!("{:?}", selection.selector)),
        Start::This => None,
        Start::Root => Some("root".into()),
        Start::Bound { depth, .. } => Some(format!("${depth}")),
    };
    let steps = path.steps.iter().map(|step| match step.index {
        Index::All => model[step.feature].name.to_string(),
        Index::At(position) => format!("{}[{position:?}]", model[step.feature].name),
        Index::Range(from, to) => format!("{}[{from:?}..{to:?}]", model[step.feature].name),
    });
    let attribute = path.attribute.map(|(owner, at)| model[owner].attributes[at as usize].name.to_string());
    join(start.into_iter().chain(steps).chain(attribute), ".", |step| step)
}

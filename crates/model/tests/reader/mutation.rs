//! Damaged files must give diagnostics, or a model that keeps the promises of its types.
//!
//! `COOMKIT_FUZZ_SECONDS` turns the quick, repeatable run into a long one from a fresh seed.

use std::time::{Duration, Instant, SystemTime};

use coomkit_model::{
    Aggregate, Cell, Comparison, Condition, Dialect, Formula, Model, Names, Path, Rule, Statement, Type, Value, decode,
    read_requests,
};

use crate::{WORKSHOP, try_read};

const QUICK_RUNS: u64 = 4_000;

const INPUT: &str = "set wood = Oak add drawers[1] blockinput drawers { set height = -2.5; set knob[0] = \"dark\" }";

const WORDS: &str = "( ) { } [ ] . .. , ; = < != ! && || + - * / ^ -*- \" ' “ \\ /* */ // # ∞ \n 0 1 2.5 2x 1e999 \
    2147483647 4294967296 last root this true max count round contains define condition require imply default exists \
    in allow static attribute num wood Wood.Oak wood.shade finish tone dark Oak legs drawers drawers.height \
    Shelf engraving load";

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound.max(1)
    }
}

fn mutate(text: &str, random: &mut Random) -> Vec<u8> {
    let words: Vec<_> = WORDS.split(' ').collect();
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..=random.below(3) * random.below(3) {
        let at = random.below(bytes.len());
        let end = (at + random.below(40)).min(bytes.len());
        let is_edge = |byte: &u8| !byte.is_ascii_alphanumeric();
        let word = bytes[..at].iter().rposition(is_edge).map_or(0, |edge| edge + 1)
            ..bytes[at..].iter().position(is_edge).map_or(bytes.len(), |edge| at + edge);
        let (range, new) = match random.below(12) {
            0 => (at..end, Vec::new()),
            1 => (at..(at + 1).min(end), vec![random.below(256) as u8]),
            2 => (at..at, bytes[at..end].repeat(1 << random.below(9))),
            3 => (at..at, bytes.iter().skip(random.below(bytes.len())).take(end - at).copied().collect()),
            4 => (at..bytes.len(), Vec::new()),
            5 => (word.end..word.end, format!(" {} ", words[random.below(words.len())]).into()),
            _ => (word, words[random.below(words.len())].into()),
        };
        bytes.splice(range, new);
    }
    if random.below(50) == 0 { bytes.iter().flat_map(|&byte| [byte, 0]).skip(random.below(2)).collect() } else { bytes }
}

#[test]
fn damaged_files_never_panic() {
    let seconds = std::env::var("COOMKIT_FUZZ_SECONDS").ok().map(|seconds| seconds.parse().unwrap());
    let deadline = seconds.map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let seed =
        if deadline.is_some() { SystemTime::UNIX_EPOCH.elapsed().unwrap().as_nanos() as u64 } else { 0x9E37_79B9 };
    let (mut random, mut runs, mut models) = (Random(seed), 0, 0);
    let workshop = crate::model(WORKSHOP);
    let names = Names::new(&workshop);
    let others = [include_str!("diagnostics/rules.model"), include_str!("diagnostics/declarations.model"), INPUT];
    while deadline.map_or(runs < QUICK_RUNS, |deadline| Instant::now() < deadline) {
        runs += 1;
        let original = others.get(random.below(10)).copied().unwrap_or(WORKSHOP);
        let (name, bytes) = (["a.model", "a.coom", "a"][random.below(3)], mutate(original, &mut random));
        let run = std::panic::AssertUnwindSafe(|| {
            let Ok((source, _)) = decode(name, &bytes) else { return };
            if original == INPUT {
                source.text.split(' ').for_each(|word| _ = names.address(&workshop, word));
                _ = read_requests(&workshop, &names, source);
                return;
            }
            match try_read(name, &source.text) {
                Ok((model, _)) => {
                    models += 1;
                    model.rules.iter().for_each(|rule| check_rule(&model, rule));
                }
                Err(errors) => assert!(!errors.is_empty() && errors.iter().all(|error| !error.hints.is_empty())),
            }
        });
        assert!(std::panic::catch_unwind(run).is_ok(), "{name}:\n{}", String::from_utf8_lossy(&bytes));
    }
    println!("{runs} runs, of which {models} gave a model");
    assert!(models > runs / 50);
}

fn check_rule(model: &Model, rule: &Rule) {
    assert_eq!(rule.conditions.len(), rule.condition_spans.len());
    rule.conditions.iter().for_each(|condition| check_condition(model, condition));
    match &rule.statement {
        Statement::Require(condition) | Statement::Prefer { condition, .. } => check_condition(model, condition),
        Statement::Imply { target, value } | Statement::Default { target, value, .. } => {
            assert!(target.attribute.is_none());
            check_stored(model, target, value);
        }
        Statement::Optimize { value, .. } => assert_eq!((kind(model, value), plurals(model, value)), ("number", 0)),
        Statement::Item(item) => {
            assert_eq!((kind(model, &item.number), kind(model, &item.quantity)), ("text", "number"))
        }
        Statement::Exists { rules, .. } => rules.iter().for_each(|rule| check_rule(model, rule)),
        Statement::Table(table) => {
            assert_eq!(table.cells.len(), table.rows.len() * table.columns.len());
            for (cell, column) in table.cells.iter().zip(table.columns.iter().cycle()) {
                match cell {
                    Cell::Any => {}
                    Cell::Range(_) => assert_eq!(kind(model, column), "number"),
                    Cell::Option(_) => assert_eq!(kind(model, column), "choice"),
                    Cell::Entries(entries) => {
                        entries.iter().for_each(|(by, entry)| check_sides(model, *by, column, entry))
                    }
                }
            }
        }
        Statement::Use(usage) => check_stored(model, &usage.resource, &usage.amount),
        Statement::Script(_) | Statement::Level(_) | Statement::Present { .. } | Statement::Message { .. } => {}
    }
}

fn check_condition(model: &Model, condition: &Condition) {
    match condition {
        Condition::Constant(_) | Condition::Holds(_) | Condition::Graph(..) | Condition::Temporal(..) => {}
        Condition::AllDifferent(all) => assert!(all.iter().all(|one| kind(model, one) == kind(model, &all[0]))),
        Condition::Compare(by, left, right) => check_sides(model, *by, left, right),
        Condition::Contains(path, value) => check_stored(model, path, value),
        Condition::Not(inner) => check_condition(model, inner),
        Condition::And(all) | Condition::Or(all) => all.iter().for_each(|inner| check_condition(model, inner)),
    }
}

fn check_stored(model: &Model, path: &Path, value: &Formula) {
    assert_eq!(plurals(model, value), 0);
    check_sides(model, Comparison::Equal, &Formula::Path(path.clone()), value);
}

fn check_sides(model: &Model, by: Comparison, left: &Formula, right: &Formula) {
    assert_eq!(kind(model, left), kind(model, right));
    assert!(!["text", "part"].contains(&kind(model, left)) || matches!(by, Comparison::Equal | Comparison::NotEqual));
    assert!(model.dialect == Dialect::Suite || plurals(model, left) + plurals(model, right) < 2);
}

fn plurals(model: &Model, formula: &Formula) -> usize {
    match formula {
        Formula::Path(path) => path.is_plural(model).into(),
        Formula::Aggregate(..) => 0,
        _ => formula.operands().map(|operand| plurals(model, operand)).sum(),
    }
}

fn kind(model: &Model, formula: &Formula) -> &'static str {
    let operands: Vec<_> = formula.operands().map(|operand| kind(model, operand)).collect();
    let (needed, result) = match formula {
        Formula::Constant(Value::Boolean(_)) => return "boolean",
        Formula::Constant(Value::Option(_)) => return "choice",
        Formula::Constant(Value::Text(_)) => return "text",
        Formula::Aggregate(Aggregate::Count, _) => return "number",
        Formula::Path(path) => match path.kind(model) {
            None | Some(Type::Part(_) | Type::Reference(_)) => return "part",
            Some(Type::Choice(_)) => return "choice",
            Some(Type::Boolean) => return "boolean",
            Some(Type::Text) => return "text",
            Some(Type::Number(_)) => return "number",
        },
        Formula::Name(..) => ("choice", "text"),
        Formula::Aggregate(Aggregate::Min | Aggregate::Max, _) if operands[0] == "choice" => ("choice", "choice"),
        _ => ("number", "number"),
    };
    assert!(operands.iter().all(|&operand| operand == needed), "{formula:?}");
    result
}

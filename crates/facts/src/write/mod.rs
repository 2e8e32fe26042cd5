//! The writer of COOM facts, in either format. Its output is valid ASP, and reads back in the suite dialect.

mod behavior;
mod declaration;
mod formula;
mod operand;
mod operator;
mod table;

use std::fmt::Write;

use coomkit_model::{Address, Diagnostic, Model, Names, Number, StructureId, Type, Value};
use coomkit_syntax::{Span, limits};
use rustc_hash::FxHashSet;

use crate::findings::Findings;
use crate::spelling::{quoted, spell};
use crate::{Format, Term};

/// An error names a construct that the format cannot hold.
type Result<T, E = String> = std::result::Result<T, E>;

/// Writes the model, and the requests as user input. Units and `test` blocks are left out.
pub fn write(model: &Model, format: Format, requests: &[(Address, Option<Value>)]) -> Result<String, Vec<Diagnostic>> {
    let mut writer = Writer {
        model,
        names: Names::new(model),
        is_legacy: format == Format::Legacy,
        findings: Findings::new(&model.sources),
        out: String::new(),
        stated: FxHashSet::default(),
        values: operand::value_names(model),
        context: StructureId::PRODUCT,
    };
    if format == Format::Formal {
        let message = "the formal format is written from a ground model".into();
        writer.findings.error(Span::default(), message, "convert the model with `coomkit-formal`");
    } else {
        writer.declarations();
        writer.behaviors();
        for (address, value) in requests {
            let outcome = writer.request(address, value.as_ref());
            writer.settle(outcome, address.feature().map_or_else(Span::default, |feature| model[feature].span));
        }
    }
    writer.findings.finish().map(|_| writer.out)
}

struct Writer<'m> {
    model: &'m Model,
    names: Names,
    is_legacy: bool,
    findings: Findings<'m>,
    out: String,
    /// The facts about formulas, which need stating only once.
    stated: FxHashSet<String>,
    /// The names of all options and symbols.
    values: FxHashSet<&'m str>,
    /// Of the rule that is being written.
    context: StructureId,
}

impl Writer<'_> {
    fn line(&self, name: &str, arguments: &[Term]) -> Result<String> {
        if self.out.len() > limits::SOURCE_BYTES {
            return Err("a model whose facts are past the limit of 64 MB".into());
        }
        let mut line = format!("{}{name}", if self.is_legacy { "" } else { "coom_" });
        for (at, argument) in arguments.iter().enumerate() {
            let _ = write!(line, "{}{argument}", if at == 0 { '(' } else { ',' });
        }
        Ok(line + ").\n")
    }

    fn fact(&mut self, name: &str, arguments: &[Term]) -> Result<()> {
        let line = self.line(name, arguments)?;
        self.out.push_str(&line);
        Ok(())
    }

    fn settle(&mut self, outcome: Result<()>, span: Span) {
        let Err(construct) = outcome else { return };
        let format = if self.is_legacy { "facts-legacy" } else { "facts" };
        let hint = "change the model, or convert it to `formal`, which holds the solutions of any bounded model";
        self.findings.error(span, format!("the format `{format}` cannot hold {construct}"), hint);
    }

    fn structure(&self, id: StructureId) -> Term {
        match id {
            StructureId::PRODUCT => Term::string(if self.is_legacy { "" } else { "product" }),
            _ => type_name(&self.model[id].name),
        }
    }

    fn value(&self, kind: &Type, value: &Value) -> Result<Term> {
        Ok(match (value, kind) {
            (Value::Number(number), _) => return integer(number),
            (Value::Boolean(truth), _) => Term::string(if *truth { "True" } else { "False" }),
            (&Value::Option(option), &Type::Choice(owner)) => name(&self.model[owner].options[option as usize]),
            (Value::Instance(_), _) => return Err("a `reference`".into()),
            (Value::Option(_), _) => return Err("an option of no enumeration".into()),
            (Value::Text(text), _) if is_boolean(text) => Term::string(&quoted(text)),
            (Value::Text(text), _) => name(text),
        })
    }

    fn request(&mut self, address: &Address, value: Option<&Value>) -> Result<()> {
        let steps = address.0.iter().map(|step| format!(".{}[{}]", spell(&self.model[step.feature].name), step.index));
        let path = Term::string(&format!("root{}", steps.collect::<String>()));
        match (address.feature(), value) {
            (None, _) => Ok(()),
            (Some(feature), Some(value)) => {
                self.fact("user_value", &[path, self.value(&self.model[feature].kind, value)?])
            }
            (Some(_), None) => self.fact("user_include", &[path]),
        }
    }
}

fn name(name: &str) -> Term {
    Term::string(&spell(name))
}

/// Quotes keep a declared type apart from those that the format knows.
fn type_name(text: &str) -> Term {
    if matches!(text, "product" | "num" | "str" | "string") { Term::string(&quoted(text)) } else { name(text) }
}

fn is_boolean(word: &str) -> bool {
    matches!(word, "True" | "False" | "true" | "false")
}

/// clingo cannot parse a decimal, and wraps an integer of over 32 bits without a word.
fn integer(number: &Number) -> Result<Term> {
    match number.to_i64().map(i32::try_from) {
        Some(Ok(_)) => Ok(Term::Number(number.clone())),
        _ if number.is_integer() => Err(format!("the number {number}, which takes over 32 bits")),
        _ => Err(format!("the decimal {number}")),
    }
}

fn index(at: usize) -> Term {
    Term::Number((at as i64).into())
}

fn pair(first: Term, second: Term) -> Term {
    Term::Function("".into(), [first, second].into())
}

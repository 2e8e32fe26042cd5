//! An enumeration from a data file: a header, and then an option in each row.

use std::rc::Rc;

use coomkit_syntax::ast::{self, DataFile, Field, Member};
use coomkit_syntax::{excerpt, nearest};
use rustc_hash::FxHashSet;

use super::data_file::{filled, first_of, number_flaw, numbers_of, rows_of, truth_of};
use super::declaration::Types;
use super::field;
use super::literal::grid_digits;
use super::report::{Report, Result, problem};
use crate::mistake::{Among, Flaw};
use crate::sheet::{Extract, Heading, NumberFault, Sheet, SheetCell, key, read_numbers};
use crate::{Attribute, Enumeration, EnumerationId, Model, Names, Number, NumberType, Span, Type, Value, interruption};

/// The columns that go to the screen. They are read unasked, and may have empty cells.
const SHOWN: [&str; 3] = ["label", "description", "image"];

pub(super) struct Catalogue<'d, 's> {
    mention: Span,
    sheet: Rc<Sheet<'s>>,
    header: usize,
    rows: Vec<usize>,
    /// That of the options' names.
    first_column: usize,
    /// For each attribute: its column, and its declaration if it has one.
    columns: Vec<(usize, Option<&'d Field>)>,
}

impl<'d, 's> Catalogue<'d, 's> {
    /// Gives an enumeration its options, and its attributes without their types and values.
    pub(super) fn open(
        (file, members): (DataFile, Option<&'d [Member]>),
        enumeration: &mut Enumeration,
        report: &mut Report<'s>,
    ) -> Result<Self> {
        let fields = members.unwrap_or_default().iter().map(|member| match member {
            Member::Attribute(field) => Ok(field),
            Member::Option { name, .. } => Err(problem(
                *name,
                "the options of this enumeration are in its file",
                "keep only attributes in the block",
            )),
        });
        let (fields, sheet) = (fields.collect::<Result<Vec<_>>>()?, report.open(file)?);
        let keys = Vec::from_iter(fields.iter().map(|field| key(&report.name(field.name))));
        let (header, rows) = rows_of(&sheet, &keys)?;
        // The heading above the names may be left empty.
        let first_column = [header, rows[0]].iter().filter_map(|&row| sheet.filled(row).next()).min().unwrap_or(0);
        let mut catalogue = Self { mention: file.span(), sheet, header, rows, first_column, columns: Vec::new() };
        for field in fields {
            catalogue.columns.push((catalogue.column_of(field, report)?, Some(field)));
            let (name, span) = (report.name(field.name).into(), field.name);
            enumeration.attributes.push(Attribute { name, kind: Type::Text, values: Vec::new(), span });
        }
        for column in catalogue.sheet.filled(header).filter(|&column| column != first_column) {
            let SheetCell { text, span, .. } = catalogue.sheet.cell(header, column);
            let name = Heading::of(&text).name();
            if !keys.contains(&key(&name)) && (members.is_none() || SHOWN.contains(&&*name)) {
                catalogue.columns.push((column, None));
                enumeration.attributes.push(Attribute {
                    name: name.into(),
                    kind: Type::Text,
                    values: Vec::new(),
                    span,
                });
            }
        }
        for &row in &catalogue.rows {
            let SheetCell { text, span, .. } = filled(&catalogue.sheet, row, first_column)?;
            enumeration.options.push(text.into());
            enumeration.option_spans.push(span);
        }
        Ok(catalogue)
    }

    fn column_of(&self, field: &Field, report: &Report<'_>) -> Result<usize> {
        let (name, text) = (report.name(field.name), |column| self.sheet.cell(self.header, column).text);
        let is_named = |&column: &usize| key(Heading::of(&text(column)).words) == key(&name);
        let mut columns = Vec::from_iter(self.sheet.filled(self.header).filter(is_named));
        if let (ast::Type::Number(number), [_, _, ..]) = (&field.kind, &columns[..])
            && let Some(unit) = number.unit.map(|unit| report.name(unit))
        {
            let in_unit =
                Vec::from_iter(columns.iter().copied().filter(|&at| Heading::of(&text(at)).unit == Some(&unit)));
            columns = if in_unit.is_empty() { columns } else { in_unit };
        }
        match columns[..] {
            [only] => Ok(only),
            [_, second, ..] => {
                let message = format!("this is the second column for {}", excerpt(&name));
                Err(problem(self.sheet.cell(self.header, second).span, message, "rename one of them"))
            }
            [] => {
                let names =
                    Vec::from_iter(self.sheet.filled(self.header).map(|column| Heading::of(&text(column)).name()));
                let hint = nearest(&name, names.iter().map(String::as_str)).map_or_else(
                    || format!("its columns are {}", names.join(", ")),
                    |near| format!("did you mean `{near}`?"),
                );
                Err(problem(
                    first_of(&self.sheet, self.header),
                    format!("the header has no column {}", excerpt(&name)),
                    hint,
                ))
            }
        }
    }

    /// Gives the attributes their types and values, once all enumerations have their options.
    pub(super) fn fill(
        &self,
        owner: EnumerationId,
        model: &mut Model,
        (names, types): (&Names, &Types),
        report: &mut Report<'_>,
    ) {
        let mut columns = vec![(self.first_column, false)];
        for (at, &(column, field)) in self.columns.iter().enumerate().take_while(|_| !interruption::is_due()) {
            let is_shown = SHOWN.contains(&&*model[owner].attributes[at].name);
            let declared =
                field.map(|field| declared_type(field, model, types, report)).transpose().map(Option::flatten);
            match declared.and_then(|declared| self.read(column, (declared, is_shown), model, names)) {
                Ok((kind, values)) => {
                    columns.extend((column != self.first_column).then_some((column, matches!(kind, Type::Number(_)))));
                    let attribute = &mut model.enumerations[owner.index()].attributes[at];
                    (attribute.kind, attribute.values) = (kind, values);
                }
                Err(problem) => report.error(model, problem),
            }
        }
        report.extracts.push(Extract { mention: self.mention, file: self.sheet.file, header: self.header, columns });
    }

    fn read(
        &self,
        column: usize,
        (declared, is_shown): (Option<Type>, bool),
        model: &Model,
        names: &Names,
    ) -> Result<(Type, Vec<Value>)> {
        let cell = |at: usize| self.sheet.cell(self.rows[at], column);
        let cells = || (0..self.rows.len()).map(cell);
        if is_shown && matches!(declared, None | Some(Type::Text)) {
            return Ok((Type::Text, texts(cells())));
        }
        self.rows.iter().try_for_each(|&row| filled(&self.sheet, row, column).map(drop))?;
        let heading = self.sheet.cell(self.header, column).text;
        let unit = Heading::of(&heading).unit;
        match declared {
            Some(Type::Number(kind)) => {
                let numbers = numbers_of(self.rows.len(), &cell, kind.unit.as_deref().or(unit))?;
                on_grid(kind, numbers, &cell)
            }
            Some(Type::Choice(id)) => {
                let option = |SheetCell { text, span, .. }| {
                    let unknown = || Flaw::unknown(model, &text, &[Among::Options(id)]).at(span);
                    names.option(id, &text).map(Value::Option).ok_or_else(unknown)
                };
                Ok((Type::Choice(id), cells().map(option).collect::<Result<_>>()?))
            }
            Some(Type::Boolean) => truths(cells()),
            Some(_) => Ok((Type::Text, texts(cells()))),
            None if cells().all(|cell| {
                ["true", "false", "wahr", "falsch"].iter().any(|word| cell.text.eq_ignore_ascii_case(word))
            }) =>
            {
                truths(cells())
            }
            // A code such as `0042` would lose its zeros.
            None if cells().any(|cell| matches!(cell.text.as_bytes(), [b'0', b'0'..=b'9', ..])) => {
                Ok((Type::Text, texts(cells())))
            }
            None => match read_numbers(cells(), unit) {
                Ok(numbers) => on_grid(
                    NumberType { digits: Some(0), unit: unit.map(Rc::from), ..NumberType::default() },
                    numbers,
                    &cell,
                ),
                Err(fault @ (NumberFault::Ambiguous(_) | NumberFault::Inconsistent(_))) => {
                    Err(number_flaw(fault, &cell))
                }
                Err(NumberFault::NoNumber(_)) => Ok((Type::Text, texts(cells()))),
            },
        }
    }
}

/// `None` where only a name is written, and no enumeration has that name.
fn declared_type(field: &Field, model: &Model, types: &Types, report: &mut Report<'_>) -> Result<Option<Type>> {
    let is_untyped = matches!(field.kind, ast::Type::Named(kind) if kind == field.name);
    match field::kind(&field.kind, model, types, report)? {
        Ok(Type::Part(_)) | Err(_) if is_untyped => Ok(None),
        Ok(Type::Part(_)) => Err(problem(
            field.name,
            "an attribute cannot be a part",
            "an attribute is a number, a string, a Boolean or an option",
        )),
        Ok(kind) => Ok(Some(kind)),
        Err(span) => Err(Flaw::unknown(model, &report.name(span), &[Among::Types]).at(span)),
    }
}

/// Equal texts share their memory.
fn texts<'s>(cells: impl Iterator<Item = SheetCell<'s>>) -> Vec<Value> {
    let mut known = FxHashSet::<Rc<str>>::default();
    let mut shared = |text: &str| {
        known.get(text).cloned().unwrap_or_else(|| {
            let text: Rc<str> = text.into();
            known.insert(text.clone());
            text
        })
    };
    cells.map(|cell| Value::Text(shared(&cell.text))).collect()
}

fn truths<'s>(cells: impl Iterator<Item = SheetCell<'s>>) -> Result<(Type, Vec<Value>)> {
    Ok((Type::Boolean, cells.map(|cell| truth_of(&cell).map(Value::Boolean)).collect::<Result<_>>()?))
}

/// Widens the grid until all numbers lie on it.
fn on_grid<'s>(
    mut kind: NumberType,
    numbers: Vec<Number>,
    cell: &dyn Fn(usize) -> SheetCell<'s>,
) -> Result<(Type, Vec<Value>)> {
    for (at, number) in numbers.iter().enumerate() {
        if !kind.spans(number) {
            let message = format!("{number} is outside the range of its attribute");
            return Err(problem(cell(at).span, message, "change the value, or widen the range"));
        }
        if let Some((digits, needed)) =
            kind.digits.as_mut().zip(number.digits()).filter(|(digits, needed)| needed > digits)
        {
            *digits = grid_digits(needed as usize, cell(at).span)?;
        }
    }
    Ok((Type::Number(kind), numbers.into_iter().map(Value::Number).collect()))
}

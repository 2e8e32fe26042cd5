//! Behaviors as COOM text, one block for each id.

use coomkit_syntax::{Problem, excerpt, quote};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Entry, Subject, named};
use super::formula::Formulas;
use super::translation::Translation;
use crate::Term;
use crate::findings::Findings;
use crate::spelling::{declared, token};

type Result<T, E = Problem> = std::result::Result<T, E>;

pub(super) fn translate(catalog: &Catalog<'_>, out: &mut Translation, findings: &mut Findings<'_>) {
    let mut types = FxHashMap::<_, Vec<_>>::default();
    for feature in catalog.groups(Subject::Structure).flat_map(|group| named(group, "feature")) {
        types.entry(feature.text(1)).or_default().push(feature.text(2));
    }
    for kinds in types.values_mut() {
        kinds.sort_unstable();
        kinds.dedup();
    }
    let options = catalog.groups(Subject::Enumeration).flat_map(|group| named(group, "option"));
    let options = options.map(|option| (option.text(0), option.text(1))).collect();
    let mut writer = Behaviors { root: catalog.root, formulas: Formulas::new(catalog), types, options, out, findings };
    for group in catalog.groups(Subject::Behavior) {
        if let Err(Problem { span, message, .. }) = writer.behavior(group) {
            writer.findings.error(span, message, "correct or remove the fact");
        }
    }
}

struct Behaviors<'c, 'f, 's> {
    root: &'f str,
    formulas: Formulas<'c, 'f>,
    /// The types that the features of a name have.
    types: FxHashMap<&'f str, Vec<&'f str>>,
    options: FxHashSet<(&'f str, &'f str)>,
    out: &'c mut Translation,
    findings: &'c mut Findings<'s>,
}

impl<'f> Behaviors<'_, 'f, '_> {
    fn behavior(&mut self, group: &[Entry<'f>]) -> Result<()> {
        let (head, id) = (group[0].span, excerpt(&group[0].arguments[0].to_string()));
        let is_statement =
            |entry: &Entry<'_>| !matches!(entry.name, "behavior" | "context" | "explanation" | "condition");
        if !group.iter().any(is_statement) {
            let hint = "coomsuite writes no facts for `prefer`, `hide`, `readonly`, `message` and the like";
            self.findings.warn(head, format!("the behavior {id} has no statement, so it is ignored"), hint);
            return Ok(());
        }
        let context = match (sole(group, "context")?, &group[0].arguments[0]) {
            (Some(context), _) => context.text(1),
            (None, Term::Function(_, pair)) => match &pair[..] {
                [Term::String(context), _] => context,
                _ => return Err(Problem::new(head, format!("the id {id} is not of the form `(\"Structure\",index)`"))),
            },
            _ => return Err(Problem::new(head, format!("the behavior {id} has no `coom_context` fact"))),
        };
        self.formulas.context = context;
        let subject = if context == self.root { String::new() } else { declared(context) };
        self.out.open(head, &format!("behavior {subject} {{"));
        if let Some(explanation) = sole(group, "explanation")? {
            self.out.line(explanation.span, &format!("explanation {}", quote(explanation.text(1))));
        }
        let mut conditions: Vec<_> = named(group, "condition").collect();
        conditions.sort_by_key(|condition| condition.integer(1));
        for condition in conditions {
            let formula = self.formula(condition, 0)?;
            self.out.line(condition.span, &format!("condition {formula}"));
        }
        self.out.line(head, "{");
        for entry in group {
            let line = match entry.name {
                "require" => format!("require {}", self.formula(entry, 0)?),
                name @ ("imply" | "default") => {
                    format!("{name} {} = {}", self.formula(entry, 1)?, self.formula(entry, 0)?)
                }
                name @ ("minimize" | "maximize") => format!("{name}/{} {}", entry.integer(1), self.formula(entry, 0)?),
                _ => continue,
            };
            self.out.line(entry.span, &line);
        }
        self.table(group)?;
        self.out.close();
        self.out.close();
        Ok(())
    }

    fn formula(&mut self, entry: &Entry<'f>, later: usize) -> Result<String> {
        self.formulas.text(entry.text_from_end(later)).map_err(|message| Problem::new(entry.span, message))
    }

    /// A cell with no fact is a wildcard.
    fn table(&mut self, group: &[Entry<'f>]) -> Result<()> {
        let mut columns: Vec<_> = named(group, "combinations").collect();
        columns.sort_by_key(|column| column.integer(1));
        if let Some((column, _)) = columns.iter().zip(0..).find(|&(column, at)| column.integer(1) != at) {
            return Err(Problem::new(column.span, "the columns of this table are not numbered 0, 1, 2 and so on"));
        }
        let header = columns.iter().map(|column| self.formula(column, 0)).collect::<Result<Vec<_>>>()?;
        if let Some(first) = columns.first() {
            self.out.line(first.span, &format!("combinations ({})", header.join(", ")));
        }
        let mut entries: Vec<_> = named(group, "allow").chain(named(group, "forbid")).collect();
        entries.sort_by_cached_key(|entry| (entry.cell().1, entry.name));
        let mut next = 0;
        for row in entries.chunk_by(|a, b| (a.cell().1, a.name) == (b.cell().1, b.name)) {
            if self.out.is_full() {
                break;
            }
            if row[0].cell().1 > next {
                let message = format!("row {next} of this table has no facts, so it is left out");
                self.findings.warn(row[0].span, message, "coomsuite writes none for a row of wildcards alone");
            }
            next = row[0].cell().1.saturating_add(1);
            let mut cells = vec![Vec::new(); columns.len()];
            for entry in row {
                let at = usize::try_from(entry.cell().0).ok().filter(|&at| at < columns.len());
                let at =
                    at.ok_or_else(|| Problem::new(entry.span, format!("the table has no column {}", entry.cell().0)))?;
                cells[at].push(self.entry(entry, columns[at].text(2))?);
            }
            let cell = |entries: Vec<String>| {
                let is_any = entries.is_empty() || entries.iter().any(|entry| entry == "-*-");
                if is_any {
                    "-*-".into()
                } else if entries.len() == 1 && !entries[0].contains('(') {
                    entries.concat()
                } else {
                    format!("({})", entries.join(", "))
                }
            };
            let cells: Vec<_> = cells.into_iter().map(cell).collect();
            self.out.line(row[0].span, &format!("{} ({})", row[0].name, cells.join(", ")));
        }
        Ok(())
    }

    fn entry(&mut self, entry: &Entry<'f>, column: &str) -> Result<String> {
        let Term::String(text) = &entry.arguments[2] else { return Ok(entry.arguments[2].to_string()) };
        // An option such as `14` or `XL/2` would read as a formula.
        let kinds = self.types.get(column.rsplit('.').next().unwrap_or(column)).map_or(&[][..], Vec::as_slice);
        if !kinds.contains(&"num") && kinds.iter().any(|&kind| self.options.contains(&(kind, &**text))) {
            return Ok(token(text).into());
        }
        let value = text.trim_start_matches(['=', '!', '<', '>', '≤', '≥', '≠']);
        let formula = self.formulas.text(value).map_err(|message| Problem::new(entry.span, message))?;
        Ok(text[..text.len() - value.len()].to_owned() + &formula)
    }
}

fn sole<'e, 'f>(group: &'e [Entry<'f>], name: &'static str) -> Result<Option<&'e Entry<'f>>> {
    let mut entries = named(group, name);
    match (entries.next(), entries.next()) {
        (_, Some(second)) => Err(Problem::new(second.span, format!("this behavior has a second {name}"))),
        (first, None) => Ok(first),
    }
}

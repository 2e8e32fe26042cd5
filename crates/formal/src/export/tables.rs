//! Tables of value sets as tables of tuples. One that would have too many is cut up with auxiliary attributes.

use coomkit_ground::{Atom, Computation, Constraint, Origin, ValueSet, VariableId};
use coomkit_model::Diagnostic;
use rustc_hash::FxHashMap;

use super::{MAX_CELLS, Source};
use crate::{Definition, Object, ObjectId, TableConstraint, Term};

/// A conjunction over variables with at most so many combinations is listed as it stands.
const SMALL_TABLE: usize = 512;

/// Wildcards in allowed rows are written out while they make at most so many tuples a row.
const TUPLES_PER_ROW: usize = 256;

/// A variable of the listing, or a flag of the writer's own; and some of its values.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Test(VariableId, ValueSet);

pub(super) struct Writer<'w> {
    source: &'w Source<'w>,
    pub(super) definition: Definition,
    /// The object for each variable. A part stands for the variable of its presence.
    pub(super) columns: Vec<Option<ObjectId>>,
    sizes: Vec<usize>,
    flags: FxHashMap<Vec<Test>, VariableId>,
    origin: Origin,
    cells: usize,
}

type Written<T = ()> = Result<T, Diagnostic>;

impl<'w> Writer<'w> {
    pub(super) fn new(source: &'w Source<'w>) -> Self {
        let variables = &source.listing.network.variables;
        Self {
            source,
            definition: Definition { objects: Vec::new(), tables: Vec::new(), cardinalities: Vec::new() },
            columns: vec![None; variables.len()],
            sizes: variables.iter().map(|variable| variable.bounds().1 as usize + 1).collect(),
            flags: FxHashMap::default(),
            origin: variables[0].origin,
            cells: 0,
        }
    }

    pub(super) fn object(&mut self, name: Term, parent: ObjectId, domain: Option<Vec<Term>>) -> ObjectId {
        self.cells += domain.as_ref().map_or(0, Vec::len);
        self.definition.objects.push(Object { name, parent, domain });
        ObjectId::new(self.definition.objects.len() - 1)
    }

    pub(super) fn finish(mut self) -> Written<Definition> {
        let network = &self.source.listing.network;
        for (id, variable) in (0..).map(VariableId).zip(&network.variables) {
            self.origin = variable.origin;
            match &variable.definition {
                Some(Computation::All(atoms)) => {
                    let tests = self.shortened(atoms.iter().map(|&atom| self.test(atom)).collect())?;
                    self.conjunction(&tests, Some(id))?;
                }
                Some(Computation::Mapping { sources, values }) => {
                    let tuples = self.combinations(sources.iter().map(|&at| self.all_values(at)).collect());
                    let tuples = tuples.zip(values.iter()).map(|(tuple, &value)| [tuple, vec![value]].concat());
                    self.table(&[&sources[..], &[id]].concat(), tuples)?;
                }
                _ => {}
            }
        }
        for constraint in &network.constraints {
            self.origin = constraint.origin;
            self.constraint(constraint)?;
        }
        Ok(self.definition)
    }

    fn test(&self, atom: Atom) -> Test {
        Test(atom.variable, self.source.listing.network.set(atom.values).clone())
    }

    fn all_values(&self, variable: VariableId) -> Vec<u32> {
        (0..self.sizes[variable.index()] as u32).collect()
    }

    fn values(&self, Test(variable, set): &Test) -> Vec<u32> {
        set.values((0, self.sizes[variable.index()] as i64 - 1)).map(|value| value as u32).collect()
    }

    /// The last column changes fastest.
    fn combinations(&self, columns: Vec<Vec<u32>>) -> impl Iterator<Item = Vec<u32>> + use<> {
        (0..columns.iter().map(Vec::len).product()).map(move |mut rest: usize| {
            let mut tuple = vec![0; columns.len()];
            for (value, column) in tuple.iter_mut().zip(&columns).rev() {
                (*value, rest) = (column[rest % column.len()], rest / column.len());
            }
            tuple
        })
    }

    fn constraint(&mut self, constraint: &Constraint) -> Written {
        let relation = self.source.listing.network.relation(constraint.relation);
        let tests = |writer: &Self, row: &[_]| -> Vec<Test> {
            constraint
                .scope
                .iter()
                .zip(row)
                .map(|(&variable, &values)| writer.test(Atom { variable, values }))
                .collect()
        };
        if !relation.allows {
            return relation.rows().try_for_each(|row| self.forbid(tests(self, row)));
        }
        let cells = |row| tests(self, row).iter().map(|test| self.values(test)).collect::<Vec<_>>();
        let count = |row| cells(row).iter().fold(1_usize, |count, values| count.saturating_mul(values.len()));
        let widest = constraint.scope.iter().map(|variable| self.sizes[variable.index()]).max().unwrap_or(0);
        if relation.rows().map(count).fold(0, usize::saturating_add)
            <= (TUPLES_PER_ROW * relation.rows().len() + 2 * widest).min(MAX_CELLS)
        {
            let mut tuples: Vec<_> = relation.rows().flat_map(|row| self.combinations(cells(row))).collect();
            tuples.sort_unstable();
            tuples.dedup();
            return self.table(&constraint.scope, tuples.into_iter());
        }
        let misses = relation.rows().map(|row| {
            let tests = self.shortened(tests(self, row))?;
            Ok(Test(self.flag(tests)?, ValueSet::range(0, 0)))
        });
        let misses = misses.collect::<Written<_>>()?;
        self.forbid(misses)
    }

    fn forbid(&mut self, tests: Vec<Test>) -> Written {
        let tests = self.shortened(tests)?;
        self.conjunction(&tests, None)
    }

    /// The same conjunction, with groups of tests replaced by flags until its table is small.
    fn shortened(&mut self, mut tests: Vec<Test>) -> Written<Vec<Test>> {
        tests.retain(|test| self.values(test).len() < self.sizes[test.0.index()]);
        let size = |writer: &Self, tests: &[Test]| {
            tests.iter().fold(1_usize, |size, test| size.saturating_mul(writer.sizes[test.0.index()].max(3)))
        };
        while tests.len() > 1 && size(self, &tests) > SMALL_TABLE {
            let mut groups: Vec<Vec<Test>> = Vec::new();
            for test in tests {
                match groups.last_mut() {
                    Some(group) if size(self, group).saturating_mul(self.sizes[test.0.index()]) <= 81 => {
                        group.push(test)
                    }
                    _ => groups.push(vec![test]),
                }
            }
            tests = groups
                .into_iter()
                .map(|group| Ok(Test(self.flag(group)?, ValueSet::range(1, 1))))
                .collect::<Written<_>>()?;
        }
        Ok(tests)
    }

    /// An attribute that is 1 where all tests pass, and else 0.
    fn flag(&mut self, tests: Vec<Test>) -> Written<VariableId> {
        if let Some(&known) = self.flags.get(&tests) {
            return Ok(known);
        }
        let flag = VariableId::new(self.sizes.len());
        self.sizes.push(2);
        self.columns.push(None);
        self.conjunction(&tests, Some(flag))?;
        self.flags.insert(tests, flag);
        Ok(flag)
    }

    /// The table that gives a conjunction's truth to a flag or, without one, forbids it.
    fn conjunction(&mut self, tests: &[Test], flag: Option<VariableId>) -> Written {
        let tuples =
            self.combinations(tests.iter().map(|test| self.all_values(test.0)).collect()).filter_map(|mut tuple| {
                let holds = tests.iter().zip(&tuple).all(|(test, &value)| test.1.contains(value.into()));
                tuple.extend(flag.map(|_| u32::from(holds)));
                (flag.is_some() || !holds).then_some(tuple)
            });
        let scope: Vec<_> = tests.iter().map(|test| test.0).chain(flag).collect();
        self.table(if scope.is_empty() { &[VariableId::UNIT] } else { &scope }, tuples)
    }

    fn column(&mut self, variable: VariableId) -> ObjectId {
        let object = self.columns[variable.index()].unwrap_or_else(|| {
            let number = |value: usize| Term::Number((value as i64).into());
            let name = Term::Function("aux".into(), [number(variable.index())].into());
            self.object(name, ObjectId::ROOT, Some((0..self.sizes[variable.index()]).map(number).collect()))
        });
        *self.columns[variable.index()].insert(object)
    }

    fn table(&mut self, variables: &[VariableId], tuples: impl Iterator<Item = Vec<u32>>) -> Written {
        let scope: Vec<_> = variables.iter().map(|&variable| self.column(variable)).collect();
        let mut cells = Vec::new();
        for tuple in tuples {
            cells.extend(tuple.into_iter().zip(&scope).map(|(value, object)| {
                match &self.definition.objects[object.index()].domain {
                    Some(domain) => Some(value).filter(|&place| (place as usize) < domain.len()),
                    None => (value == 1).then_some(0),
                }
            }));
            if self.cells + cells.len() > MAX_CELLS {
                return Err(self.source.too_large(self.origin));
            }
        }
        self.cells += cells.len();
        let name = Term::Number((self.definition.tables.len() as i64).into());
        self.definition.tables.push(TableConstraint { name, scope, cells });
        Ok(())
    }
}

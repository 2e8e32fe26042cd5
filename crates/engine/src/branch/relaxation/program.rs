//! The integer program that relaxes a circuit within its present domains.
//!
//! Slots that all rows read alike form a group, and a column counts how many of them take one value. The program thus
//! knows no order of the slots, and a proof need not try each of their permutations.

use std::collections::BTreeMap;

use coomkit_ground::Cause;
use coomkit_model::MergeSort;
use num_integer::Integer as _;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::linearisation::{Form, Lineariser, MAX_MAGNITUDE};
use super::{Relaxer, Stage, Standing};
use crate::branch::circuit::{Circuit, Gate, Node, Sense, Test, View};
use crate::branch::domains::Domains;

/// With more columns, the dense tableau costs more than it saves.
const MOST_COLUMNS: usize = 4_000;

/// The columns of a larger group are not compared with each other.
const MOST_COMPARED: usize = 128;

/// A number with more steps than this is not branched on.
const NARROW: i64 = 16;

/// When to branch on a variable: the higher rank first, and within one the higher weight.
#[derive(Clone, Copy)]
pub(super) struct Priority {
    pub(super) rank: u8,
    pub(super) weight: f64,
}

pub(super) struct Column {
    pub(super) bounds: (i64, i64),
    pub(super) priority: Option<Priority>,
}

pub(super) struct Row {
    pub(super) terms: Vec<(u32, i64)>,
    pub(super) bounds: (i64, i64),
    pub(super) priority: Option<Priority>,
}

/// Choices that the rows cannot tell apart, in the order of their slots.
pub(super) struct Group {
    pub(super) members: Vec<Node>,
    /// The values that some member has left, each with its column.
    pub(super) columns: Vec<(u32, u32)>,
    /// Whether a total reads it. The counts of any other only keep local rules, which a search does better.
    pub(super) is_essential: bool,
}

#[derive(Default)]
pub(super) struct Program {
    pub(super) columns: Vec<Column>,
    /// The first is the objective.
    pub(super) rows: Vec<Row>,
    /// How many of the rows come from constraints. The others count the members of groups.
    inequalities: usize,
    pub(super) groups: Vec<Group>,
    /// The interval inputs that have a column.
    pub(super) numbers: Vec<(Node, u32)>,
    pub(super) nonlinear: Option<Node>,
    /// Whether it has the sum of several rows in their place.
    pub(super) is_aggregated: bool,
    /// Numbers `(a, b, c)` such that `a * objective` is at least `b * row + c`, with the objective's node taken with
    /// the sign of its view. `None` if the first row is empty for want of a bound.
    objective: Option<(i64, i64, i128)>,
    pub(super) work: u64,
}

/// `form <= limit`, and the node that it bounds, if it is not a clause.
struct Inequality {
    form: Form,
    limit: i64,
    node: Option<Node>,
    /// Whether it is about all slots of the collections that it reads, as a total is.
    is_whole: bool,
}

fn common_factor(terms: &[(u32, i64)]) -> i64 {
    terms.iter().try_fold(0, |factor: i64, term| Some(factor.gcd(&term.1)).filter(|&at| at != 1)).unwrap_or(1).max(1)
}

struct Builder<'b> {
    circuit: &'b Circuit,
    domains: &'b Domains,
    lineariser: Lineariser<'b>,
    inequalities: Vec<Inequality>,
    program: Program,
}

impl Program {
    /// `None` if it would be too large. The objective's row is bounded by the objective's domain.
    pub(super) fn new(
        circuit: &Circuit,
        domains: &Domains,
        relaxer: &mut Relaxer,
        required: &[Test],
        objective: View,
        stage: Stage,
    ) -> Option<Self> {
        let Relaxer { delegates, standings, .. } = relaxer;
        let lineariser = Lineariser::new(circuit, domains, delegates);
        let mut builder = Builder { circuit, domains, lineariser, inequalities: Vec::new(), program: Self::default() };
        let (low, high) = domains.bounds(objective.node);
        builder.add_bound(if objective.scale > 0 {
            Test::at_most(objective.node, high)
        } else {
            Test::at_least(objective.node, low)
        });
        if builder.inequalities.len() != 1 || matches!(circuit.gate(objective.node), Gate::Max(..)) {
            builder.inequalities = vec![Inequality { form: Form::default(), limit: 0, node: None, is_whole: true }];
        }
        required.iter().for_each(|&test| builder.add_bound(test));
        let clauses = builder.add_nogoods(standings, stage);
        let (groups, count) = (builder.groups(), builder.inequalities.len());
        builder.add_anchors(&groups, delegates);
        // An anchor may tell apart the members of another group, and a row must read all members alike.
        let groups = if builder.inequalities.len() > count { builder.groups() } else { groups };
        builder.add_clauses(&groups, &clauses, delegates);
        builder.add_columns(groups)
    }
}

impl Program {
    /// The least value of the objective, given that of the first row.
    pub(super) fn least_objective(&self, row: i64) -> Option<i64> {
        let (scale, factor, constant) = self.objective?;
        i64::try_from(-(-(i128::from(factor) * i128::from(row) + constant)).div_euclid(scale.into())).ok()
    }

    /// Closes each column of a group that another is as good as in every row, and as free to count up in its place.
    pub(super) fn drop_dominated_columns(&mut self, domains: &Domains) {
        let mut entries = vec![SmallVec::<[(u32, i64); 6]>::new(); self.columns.len()];
        for (at, row) in (0..).zip(&self.rows[..self.inequalities]) {
            row.terms.iter().for_each(|term| entries[term.0 as usize].push((at, term.1)));
        }
        let weight =
            |column: u32, row: u32| entries[column as usize].iter().find(|at| at.0 == row).map_or(0, |at| at.1);
        for group in self.groups.iter().filter(|group| group.members.len() > 1 && group.columns.len() <= MOST_COMPARED)
        {
            self.work += (group.columns.len() * group.columns.len()) as u64;
            let is_live = |member: Node, value: u32| domains.values(member).contains(&value);
            for &(value, column) in &group.columns {
                let dominates = |&(better, other): &(u32, u32)| {
                    other != column
                        && entries[other as usize].iter().all(|&(row, own)| own <= weight(column, row))
                        && entries[column as usize].iter().all(|&(row, own)| weight(other, row) <= own)
                        && self.columns[other as usize].bounds.1 > 0
                        && group.members.iter().all(|&member| !is_live(member, value) || is_live(member, better))
                };
                if group.columns.iter().any(dominates) {
                    self.columns[column as usize].bounds.1 = 0;
                }
            }
        }
    }
}

impl Builder<'_> {
    /// Adds a bound on a gate. The domains of the inputs hold the others.
    fn add_bound(&mut self, test: Test) {
        let sign = match (test.sense, self.circuit.gate(test.node)) {
            (Sense::Is | Sense::IsNot, _) | (_, Gate::Choice { .. } | Gate::Number { .. } | Gate::All(_)) => return,
            (Sense::AtMost, Gate::Max(a, b)) => {
                return [*a, *b].into_iter().for_each(|operand| self.add_bound(Test::at_most(operand, test.value)));
            }
            (sense, _) => {
                if sense == Sense::AtMost {
                    1
                } else {
                    -1
                }
            }
        };
        // The node itself may be fixed by the very bound, and would then be read as a constant.
        if let Some(form) = self.lineariser.bound_gate(test.node, sign)
            && let Some(limit) = (sign * test.value).checked_mul(form.scale).filter(|limit| limit.abs() < MAX_MAGNITUDE)
        {
            self.inequalities.push(Inequality { form, limit, node: Some(test.node), is_whole: true });
        }
    }

    /// Adds the bounds that nogoods with one test left impose. Gives the open tests of those that are linear clauses.
    fn add_nogoods(&mut self, standings: &mut [Standing], stage: Stage) -> Vec<Vec<Test>> {
        let (mut clauses, mut sums) = (Vec::new(), BTreeMap::<(Cause, Vec<(u32, i64)>), Vec<Inequality>>::new());
        self.program.work += 3 * self.circuit.nogoods.len() as u64;
        for ((nogood, &cause), standing) in self.circuit.nogoods.iter().zip(&self.circuit.causes).zip(standings) {
            let mut unsure = nogood.iter().copied().filter(|&test| self.domains.truth(test) != Some(true));
            let is_open = |test: Test| self.domains.truth(test).is_none() && self.lineariser.is_linear(test);
            match (unsure.clone().next(), unsure.clone().nth(1)) {
                _ if *standing == Standing::Lazy => {}
                (Some(only), None) if !self.lineariser.is_linear(only) => {
                    let (count, nonlinear) = (self.inequalities.len(), self.lineariser.nonlinear);
                    self.add_bound(!only);
                    let mut added = self.inequalities.split_off(count);
                    if *standing == Standing::Unseen && !added.is_empty() {
                        let is_local = added.iter().any(|added| self.splits_family(&added.form));
                        *standing = if is_local { Standing::Lazy } else { Standing::Whole };
                    }
                    added.iter_mut().for_each(|added| added.is_whole = *standing == Standing::Whole);
                    added.retain(|added| !added.form.is_constant() || added.form.constant > added.limit);
                    match *standing {
                        Standing::Lazy => self.lineariser.nonlinear = nonlinear,
                        Standing::Local if stage == Stage::Aggregated && added.len() == 1 => {
                            sums.entry((cause, self.orientation(&added[0].form))).or_default().extend(added)
                        }
                        _ => self.inequalities.extend(added),
                    }
                }
                (_, Some(_)) if unsure.clone().all(is_open) => clauses.push(unsure.by_ref().collect()),
                _ => {}
            }
        }
        for instances in sums.into_values() {
            self.program.is_aggregated |= instances.len() > 1;
            let limit = instances.iter().try_fold(0_i64, |sum, instance| sum.checked_add(instance.limit));
            let sum = Form::sum(instances.into_iter().map(|instance| instance.form)).zip(limit);
            self.inequalities.extend(sum.map(|(form, limit)| Inequality { form, limit, node: None, is_whole: false }));
        }
        clauses
    }

    /// The members of a group exist only as far as the parts do that contain them.
    fn add_anchors(&mut self, groups: &[Vec<Node>], delegates: &[Node]) {
        for members in groups {
            let is_member = FxHashSet::from_iter(members.iter().copied());
            let (mut tests, mut anchors) = (Vec::new(), FxHashMap::<Test, Test>::default());
            for &member in members {
                let (Some(undefined), Some(presence)) =
                    (self.circuit.undefined(member), self.circuit.gate(member).presence())
                else {
                    tests.push(Test::TRUE);
                    continue;
                };
                let mut anchor = presence;
                while is_member.contains(&delegates[anchor.node.index()]) {
                    anchor =
                        anchors.get(&anchor).or(self.circuit.predecessors.get(&anchor)).copied().unwrap_or(Test::TRUE);
                }
                anchors.insert(presence, anchor);
                tests.extend([!self.circuit.is(member, undefined), !anchor]);
            }
            if anchors.values().any(|&anchor| self.domains.truth(anchor).is_none())
                && let Some(form) = self.lineariser.count(&tests)
            {
                self.inequalities.push(Inequality { form, limit: members.len() as i64, node: None, is_whole: false });
            }
        }
    }

    /// For each family that a form reads, whether its slots add to it or take from it. The two inequalities of an
    /// equation differ in that, whichever way round each of its instances is written.
    fn orientation(&self, form: &Form) -> Vec<(u32, i64)> {
        let signs = form.choices.iter().filter_map(|(choice, table)| {
            let absent = self.circuit.undefined(*choice).map_or(0, |undefined| table[undefined as usize]);
            Some((
                *self.circuit.families.get(choice)?,
                table.iter().map(|number| number - absent).sum::<i64>().signum(),
            ))
        });
        let mut signs: Vec<_> = signs.filter(|sign| sign.1 != 0).collect();
        signs.merge_sort();
        signs.dedup();
        signs
    }

    /// Whether a form reads some of the open slots of a feature, but not all.
    fn splits_family(&self, form: &Form) -> bool {
        let mut read = FxHashMap::<u32, usize>::default();
        form.choices
            .iter()
            .filter_map(|choice| self.circuit.families.get(&choice.0))
            .for_each(|&at| *read.entry(at).or_default() += 1);
        read.iter().any(|(family, &count)| {
            self.circuit.members[family].iter().filter(|&&member| !self.domains.is_fixed(member)).nth(count).is_some()
        })
    }

    fn may_be_absent(&self, choice: Node) -> bool {
        self.circuit.undefined(choice).is_some_and(|undefined| self.domains.contains(choice, undefined))
    }

    /// The choices of each family whose coefficients are the same in all inequalities, up to a constant for each.
    fn groups(&mut self) -> Vec<Vec<Node>> {
        // For each choice: the rows and coefficients of its defined values, and those of its absence.
        let mut signatures = FxHashMap::<Node, [Vec<i64>; 2]>::default();
        for (row, inequality) in (0..).zip(&self.inequalities) {
            for (choice, table) in &inequality.form.choices {
                let [present, absent] = signatures.entry(*choice).or_default();
                let defined = self.circuit.undefined(*choice).map_or(table.len(), |undefined| undefined as usize);
                for (signature, numbers) in [(present, &table[..defined]), (absent, &table[defined..])] {
                    if numbers.iter().any(|&number| number != table[0]) {
                        signature.push(row);
                        signature.extend(numbers.iter().map(|number| number - table[0]));
                    }
                }
                self.program.work += 4 + table.len() as u64 / 2;
            }
        }
        let mut choices: Vec<_> =
            signatures.into_iter().filter(|at| self.circuit.families.contains_key(&at.0)).collect();
        // The last slots come first, so that a slot which is sure to exist joins the optional ones after it.
        choices.merge_sort_by_key(|&(choice, _)| (!self.may_be_absent(choice), std::cmp::Reverse(choice)));
        let (mut groups, mut kinds) = (Vec::<Vec<Node>>::new(), FxHashMap::<_, Vec<(Vec<i64>, usize)>>::default());
        for (choice, [present, absent]) in choices {
            let alike = kinds.entry((self.circuit.families[&choice], present)).or_default();
            match alike.iter().find(|known| !self.may_be_absent(choice) || known.0 == absent) {
                Some(&(_, group)) => groups[group].push(choice),
                None => {
                    alike.push((absent, groups.len()));
                    groups.push(vec![choice]);
                }
            }
        }
        groups.retain(|members| members.len() > 1);
        groups.iter_mut().for_each(|members| members.merge_sort_by_key(|&member| (self.may_be_absent(member), member)));
        groups
    }

    /// Adds the clauses that read no member of a group, and ties the other optional choices to their presence.
    fn add_clauses(&mut self, groups: &[Vec<Node>], clauses: &[Vec<Test>], delegates: &[Node]) {
        let mut is_grouped = vec![false; self.circuit.gates.len()];
        groups.iter().flatten().for_each(|member| is_grouped[member.index()] = true);
        let reads_group = |test: &Test| match self.circuit.gate(test.node) {
            Gate::Attribute { source, .. } => is_grouped[source.index()],
            _ => is_grouped[test.node.index()] || is_grouped[delegates[test.node.index()].index()],
        };
        let mut ties = Vec::new();
        for &(choice, _) in &self.circuit.inputs {
            if let (Some(undefined), Some(presence)) =
                (self.circuit.undefined(choice), self.circuit.gate(choice).presence())
                && self.domains.truth(presence).is_none()
                && delegates[presence.node.index()] != choice
                && self.lineariser.is_linear(presence)
            {
                let is_absent = self.circuit.is(choice, undefined);
                ties.extend([vec![is_absent, presence], vec![!is_absent, !presence]]);
            }
        }
        for tests in clauses.iter().chain(&ties).filter(|tests| !tests.iter().any(reads_group)) {
            if let Some(form) = self.lineariser.count(tests) {
                self.inequalities.push(Inequality { form, limit: tests.len() as i64 - 1, node: None, is_whole: false });
            }
        }
    }

    fn add_group(&mut self, members: Vec<Node>) {
        let size = members.iter().map(|&member| self.circuit.size_of(member)).max().unwrap_or(0);
        let mut counts = vec![0; size];
        members.iter().flat_map(|&member| self.domains.values(member)).for_each(|&value| counts[value as usize] += 1);
        let rank = if members.len() > 1 { 0 } else { 2 };
        let columns = (0..size as u32).filter(|&value| counts[value as usize] > 0).map(|value| {
            self.program
                .columns
                .push(Column { bounds: (0, counts[value as usize]), priority: Some(Priority { rank, weight: 1.0 }) });
            (value, self.program.columns.len() as u32 - 1)
        });
        let columns = columns.collect();
        self.program.groups.push(Group { members, columns, is_essential: false });
    }

    fn add_columns(mut self, groups: Vec<Vec<Node>>) -> Option<Program> {
        let mut homes = FxHashMap::<Node, usize>::default();
        for members in groups {
            homes.extend(members.iter().map(|&member| (member, self.program.groups.len())));
            self.add_group(members);
        }
        let inequalities = std::mem::take(&mut self.inequalities);
        // A number that only one gate's bounds read can be as each of them needs it, and so takes no column.
        let mut readers = FxHashMap::<Node, Option<Node>>::default();
        for inequality in &inequalities {
            for &(number, _) in &inequality.form.numbers {
                let is_wide = matches!(self.circuit.gate(number), Gate::Number { .. });
                let reader = readers.entry(number).or_insert(inequality.node.filter(|_| is_wide));
                *reader = reader.filter(|&known| Some(known) == inequality.node);
            }
        }
        for Inequality { form, limit: bound, node, is_whole } in inequalities {
            let (mut terms, mut limit) = (Vec::new(), i128::from(bound) - i128::from(form.constant));
            for (number, weight) in form.numbers {
                let (low, high) = self.domains.bounds(number);
                if readers[&number].is_some() {
                    limit -= i128::from(weight) * i128::from(if weight > 0 { low } else { high });
                    continue;
                }
                let column = *homes.entry(number).or_insert_with(|| {
                    self.program.numbers.push((number, self.program.columns.len() as u32));
                    let priority = (high - low <= NARROW).then_some(Priority { rank: 2, weight: 1.0 });
                    self.program.columns.push(Column { bounds: (low, high), priority });
                    self.program.columns.len() - 1
                });
                terms.push((column as u32, weight));
            }
            for (choice, table) in form.choices {
                let home = *homes.entry(choice).or_insert_with(|| {
                    self.add_group(vec![choice]);
                    self.program.groups.len() - 1
                });
                let Group { members, columns, is_essential } = &mut self.program.groups[home];
                *is_essential |= is_whole;
                // The last member stands for all, since it can be absent if any can.
                limit -= i128::from(table[0]);
                if members.last() == Some(&choice) {
                    limit += members.len() as i128 * i128::from(table[0]);
                    let weight = |value: u32| table.get(value as usize).copied().unwrap_or(0);
                    terms.extend(
                        columns.iter().map(|&(value, column)| (column, weight(value))).filter(|term| term.1 != 0),
                    );
                }
            }
            if self.program.columns.len() > MOST_COLUMNS {
                return None;
            }
            if self.program.rows.is_empty() && node.is_some() {
                self.program.objective = Some((form.scale, common_factor(&terms), i128::from(bound) - limit));
            }
            // Without its wide numbers, a row may have a common factor: widths in steps of 50, beside a filler.
            let is_wide = |term: &&(u32, i64)| self.program.columns[term.0 as usize].priority.is_none();
            let least = |term: &(u32, i64)| {
                let (low, high) = self.program.columns[term.0 as usize].bounds;
                i128::from(term.1) * i128::from(if term.1 > 0 { low } else { high })
            };
            let rest = terms.iter().any(|term| is_wide(&term)).then(|| {
                (
                    terms.iter().filter(|term| !is_wide(term)).copied().collect::<Vec<_>>(),
                    limit - terms.iter().filter(is_wide).map(least).sum::<i128>(),
                )
            });
            self.add_row(terms, limit)?;
            if let Some((rest, limit)) = rest.filter(|rest| common_factor(&rest.0) > 1) {
                self.add_row(rest, limit)?;
            }
        }
        self.program.inequalities = self.program.rows.len();
        self.add_counts();
        self.program.nonlinear = self.lineariser.nonlinear;
        self.program.work += self.lineariser.work;
        Some(self.program)
    }

    /// Divides by the common factor of the weights, which rounds the limit down.
    fn add_row(&mut self, mut terms: Vec<(u32, i64)>, limit: i128) -> Option<()> {
        self.program.work += 4 + 2 * terms.len() as u64;
        let divisor = common_factor(&terms);
        terms.iter_mut().filter(|_| divisor > 1).for_each(|term| term.1 /= divisor);
        let (mut least, mut greatest) = (0_i64, 0_i64);
        for &(column, weight) in &terms {
            let (low, high) = self.program.columns[column as usize].bounds;
            let (a, b) = (weight.checked_mul(low)?, weight.checked_mul(high)?);
            (least, greatest) = (least.checked_add(a.min(b))?, greatest.checked_add(a.max(b))?);
        }
        let limit = limit.div_euclid(divisor.into()).clamp(i128::from(least) - 1, greatest.into()) as i64;
        if limit < greatest || self.program.rows.is_empty() {
            self.program.rows.push(Row { terms, bounds: (least.min(limit), limit), priority: None });
        }
        Some(())
    }

    /// Each member of a group takes one value. Where a family is spread over several groups, as cards are over racks,
    /// the total count of each value is a row too, which restricts nothing but is better to branch on.
    fn add_counts(&mut self) {
        let Program { columns, rows, groups, .. } = &mut self.program;
        let largest = rows[0].terms.iter().fold(1, |most, term| term.1.abs().max(most)) as f64;
        for &(column, weight) in &rows[0].terms {
            columns[column as usize]
                .priority
                .iter_mut()
                .for_each(|priority| priority.weight += 20.0 * weight.abs() as f64 / largest);
        }
        let mut families = BTreeMap::<u32, Vec<&Group>>::new();
        for group in groups.iter() {
            let (terms, size) = (group.columns.iter().map(|at| (at.1, 1)).collect(), group.members.len() as i64);
            rows.push(Row { terms, bounds: (size, size), priority: None });
            self.circuit
                .families
                .get(&group.members[0])
                .into_iter()
                .for_each(|&family| families.entry(family).or_default().push(group));
        }
        for spread in families.values().filter(|spread| spread.len() > 1) {
            let is_counted = spread.iter().any(|group| group.members.len() > 1);
            let mut all: Vec<(u32, u32)> = spread.iter().flat_map(|group| group.columns.iter().copied()).collect();
            all.merge_sort();
            for same in all.chunk_by(|a, b| a.0 == b.0) {
                let weight = columns[same[0].1 as usize].priority.map_or(1.0, |priority| priority.weight);
                let most = same.iter().map(|at| columns[at.1 as usize].bounds.1).sum();
                let priority = Some(Priority { rank: if is_counted { 1 } else { 3 }, weight });
                rows.push(Row { terms: same.iter().map(|at| (at.1, 1)).collect(), bounds: (0, most), priority });
                same.iter()
                    .filter(|_| is_counted)
                    .for_each(|at| columns[at.1 as usize].priority = Some(Priority { rank: 0, weight }));
            }
        }
    }
}

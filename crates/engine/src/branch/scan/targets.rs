//! What is known about each subject: which values have a witness or a refutation, and how far the bounds are apart.

use coomkit_ground::{Atom, Domain, VariableId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::branch::circuit::{Node, Test, View};
use crate::branch::{Prover, Values};
use crate::{Assumption, Subject, SubjectId, ValidDomain};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Open,
    Possible,
    Refuted,
}

/// The greatest value of a number, or of its negation.
#[derive(Clone)]
pub(super) struct Gap {
    /// The greatest in a solution so far.
    pub(super) reached: Option<i64>,
    /// No solution has a greater one.
    pub(super) limit: i64,
    /// Whether it has had the full allowance under the present assumptions.
    pub(super) is_exhausted: bool,
    /// The limit before anything is known.
    ceiling: i64,
    /// The best solution that a search for it has found. It is still a good start once it breaks the assumptions.
    pub(super) best: Option<Values>,
}

impl Gap {
    pub(super) fn is_open(&self) -> bool {
        self.reached.is_some_and(|reached| reached < self.limit)
    }
}

#[derive(Clone)]
pub(super) enum Kind {
    /// Its values are 0 for failing and 1 for holding.
    Truth(Atom, Test),
    Values(VariableId, Node),
    /// Its one value says whether the condition can hold. The gaps are those of the least and of the greatest value.
    Bounds {
        variable: VariableId,
        view: View,
        condition: (Atom, Test),
        gaps: [Gap; 2],
    },
}

#[derive(Clone)]
pub(super) struct Target {
    pub(super) subject: SubjectId,
    pub(super) kind: Kind,
    pub(super) statuses: Vec<Status>,
    /// How many of them are open.
    pub(super) open: usize,
}

impl Target {
    fn new(prover: &Prover<'_>, id: SubjectId) -> Self {
        let (scope, circuit) = (prover.fallback.scope, &prover.solver.circuit);
        let subject = scope.subjects[id.index()];
        let (variable, view) =
            (scope.network.variable(subject.variable()), circuit.views[scope.index(subject.variable())]);
        let view = view.unwrap_or(View::constant(0));
        let (kind, count) = match (subject, variable.domain) {
            (Subject::Truth(atom), _) => (Kind::Truth(atom, circuit.atoms[&atom]), 2),
            (Subject::Values(id), Domain::Listed(size)) => (Kind::Values(id, view.node), size as usize),
            (Subject::Bounds(id, atom), Domain::Range(low, high)) => {
                let (low, high) = if atom == variable.presence { (low, high) } else { variable.bounds() };
                let gaps = [-low, high].map(|ceiling| Gap {
                    reached: None,
                    limit: ceiling,
                    is_exhausted: false,
                    ceiling,
                    best: None,
                });
                (Kind::Bounds { variable: id, view, condition: (atom, circuit.atoms[&atom]), gaps }, 1)
            }
            _ => unreachable!("a subject fits the domain of its variable"),
        };
        Self { subject: id, kind, statuses: vec![Status::Open; count], open: count }
    }

    pub(super) fn assumption(&self, value: usize) -> Assumption {
        match self.kind {
            Kind::Truth(atom, _) if value == 0 => Assumption::Fails(atom),
            Kind::Truth(atom, _) | Kind::Bounds { condition: (atom, _), .. } => Assumption::Holds(atom),
            Kind::Values(variable, _) => Assumption::Is(variable, value as i64),
        }
    }

    /// What a solution has of it: the place of a value, or a number. `None` where it has nothing.
    pub(super) fn read(&self, values: &[i64]) -> Option<i64> {
        let holds = |test: Test| test.accepts(values[test.node.index()]);
        match self.kind {
            Kind::Truth(_, test) => Some(holds(test).into()),
            Kind::Values(_, node) => Some(values[node.index()]).filter(|&value| value < self.statuses.len() as i64),
            Kind::Bounds { view, condition, .. } => holds(condition.1).then(|| view.apply(values[view.node.index()])),
        }
    }

    /// Returns whether the value was open.
    pub(super) fn settle(&mut self, value: usize, status: Status) -> bool {
        let is_open = self.statuses[value] == Status::Open;
        if is_open {
            (self.statuses[value], self.open) = (status, self.open - 1);
        }
        is_open
    }

    /// Notes what a solution has of it. Returns whether that is new.
    pub(super) fn witness(&mut self, value: i64) -> bool {
        let Kind::Bounds { gaps, .. } = &mut self.kind else { return self.settle(value as usize, Status::Possible) };
        let mut is_new = false;
        for (gap, value) in gaps.iter_mut().zip([-value, value]).filter(|(gap, value)| gap.reached < Some(*value)) {
            (gap.reached, is_new) = (Some(value), true);
        }
        self.settle(0, Status::Possible) || is_new
    }

    pub(super) fn gaps(&self) -> &[Gap] {
        if let Kind::Bounds { gaps, .. } = &self.kind { gaps } else { &[] }
    }

    pub(super) fn gaps_mut(&mut self) -> &mut [Gap] {
        if let Kind::Bounds { gaps, .. } = &mut self.kind { gaps } else { &mut [] }
    }

    pub(super) fn open_values(&self) -> impl Iterator<Item = u32> {
        (0..self.statuses.len() as u32).filter(|&value| self.statuses[value as usize] == Status::Open)
    }

    /// Forgets the witnesses, and the refutations too unless the assumptions have only grown.
    pub(super) fn reopen(&mut self, keeps_refutations: bool) {
        let is_forgotten = |status: &&mut Status| !(keeps_refutations && **status == Status::Refuted);
        self.open = self.statuses.iter_mut().filter(is_forgotten).map(|status| *status = Status::Open).count();
        for gap in self.gaps_mut() {
            gap.is_exhausted = false;
            (gap.reached, gap.limit) = (None, if keeps_refutations { gap.limit } else { gap.ceiling });
        }
    }

    pub(super) fn valid_domain(&self) -> ValidDomain {
        match self.gaps() {
            [least, greatest] if self.statuses[0] != Status::Refuted => ValidDomain {
                values: [-least.limit, greatest.limit].into(),
                is_exact: [least, greatest].map(|gap| gap.reached == Some(gap.limit)),
            },
            _ => {
                let left = (0..).zip(&self.statuses).filter(|(_, status)| **status != Status::Refuted);
                ValidDomain { values: left.map(|(value, _)| value).collect(), is_exact: [self.open == 0; 2] }
            }
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Targets {
    pub(super) list: Vec<Target>,
    /// For each node, the targets that are read from it.
    pub(super) readers: FxHashMap<Node, SmallVec<[u32; 2]>>,
}

impl Targets {
    pub(super) fn new(prover: &Prover<'_>, subjects: &[u32]) -> Self {
        Self::of(subjects.iter().map(|&subject| Target::new(prover, SubjectId(subject))).collect())
    }

    pub(super) fn of(list: Vec<Target>) -> Self {
        let mut readers = FxHashMap::<Node, SmallVec<[u32; 2]>>::default();
        for (at, target) in (0..).zip(&list) {
            let nodes = match target.kind {
                Kind::Truth(_, test) => [test.node, Node::ZERO],
                Kind::Values(_, node) => [node, Node::ZERO],
                Kind::Bounds { view, condition, .. } => [view.node, condition.1.node],
            };
            nodes
                .into_iter()
                .filter(|&node| node != Node::ZERO)
                .for_each(|node| readers.entry(node).or_default().push(at));
        }
        Self { list, readers }
    }

    /// The subjects are ascending.
    pub(super) fn place(&self, subject: SubjectId) -> Option<usize> {
        self.list.binary_search_by_key(&subject, |target| target.subject).ok()
    }
}

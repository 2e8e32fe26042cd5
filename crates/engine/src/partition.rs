//! Splits a network into parts that share no variable.

use coomkit_ground::{Network, VariableId};

use crate::Subject;

/// Smaller clusters share a solver, since each solver has a cost of its own.
const LEAST_VARIABLES: usize = 48;

/// What one solver is given, each list ascending.
#[derive(Default)]
pub(crate) struct Share {
    pub(crate) variables: Vec<VariableId>,
    pub(crate) constraints: Vec<u32>,
    pub(crate) subjects: Vec<u32>,
    pub(crate) cumulatives: Vec<u32>,
    pub(crate) jobs: Vec<u32>,
}

/// Where a variable went.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The first of the variables that it is connected with.
    pub(crate) cluster: u32,
    pub(crate) component: u32,
    pub(crate) index: u32,
}

/// Union-find, in which the least member stands for a set. The unit variable is a constant, and joins nothing.
pub(crate) struct Clusters(Vec<u32>);

impl Clusters {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    pub(crate) fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    fn join(&mut self, a: VariableId, b: VariableId) {
        if a != VariableId::UNIT && b != VariableId::UNIT {
            self.unite(a.0, b.0);
        }
    }
}

pub(crate) fn partition(network: &Network, subjects: &[Subject]) -> (Vec<Share>, Vec<Place>) {
    let count = network.variables.len();
    let mut clusters = Clusters::new(count);
    for (id, variable) in (0..).map(VariableId).zip(&network.variables) {
        clusters.join(id, variable.presence.variable);
        variable
            .definition
            .iter()
            .for_each(|definition| definition.for_each_operand(|operand| clusters.join(id, operand)));
    }
    let anchor = |scope: &[VariableId]| scope.iter().copied().max().unwrap_or(VariableId::UNIT);
    for constraint in &network.constraints {
        let anchor = anchor(&constraint.scope);
        constraint.scope.iter().for_each(|&variable| clusters.join(anchor, variable));
    }
    for cumulative in &network.cumulatives {
        let variables = cumulative.tasks.iter().flat_map(|task| [task.from, task.until, Some(task.amount)]).flatten();
        variables.for_each(|variable| clusters.join(cumulative.capacity, variable));
    }
    network
        .jobs
        .iter()
        .for_each(|job| [job.end, job.duration].into_iter().for_each(|time| clusters.join(job.start, time)));
    for subject in subjects {
        if let Subject::Bounds(variable, condition) = subject {
            clusters.join(*variable, condition.variable);
        }
    }

    let roots: Vec<u32> = (0..count as u32).map(|variable| clusters.find(variable)).collect();
    let mut sizes = vec![0; count];
    roots.iter().for_each(|&root| sizes[root as usize] += 1);
    let (mut shares, mut places) = (Vec::<Share>::new(), Vec::<Place>::with_capacity(count));
    let (mut shared, mut shared_size) = (0, LEAST_VARIABLES);
    for (id, &cluster) in (0..).map(VariableId).zip(&roots) {
        let size = sizes[cluster as usize];
        let component = if cluster != id.0 {
            places[cluster as usize].component as usize
        } else if size < LEAST_VARIABLES && shared_size < LEAST_VARIABLES {
            shared_size += size;
            shared
        } else {
            if size < LEAST_VARIABLES {
                (shared, shared_size) = (shares.len(), size);
            }
            shares.push(Share::default());
            shares.len() - 1
        };
        places.push(Place { cluster, component: component as u32, index: shares[component].variables.len() as u32 });
        shares[component].variables.push(id);
    }
    let share_of = |variable: VariableId| places[variable.index()].component as usize;
    for (at, constraint) in (0..).zip(&network.constraints) {
        shares[share_of(anchor(&constraint.scope))].constraints.push(at);
    }
    for (at, subject) in (0..).zip(subjects) {
        shares[share_of(subject.variable())].subjects.push(at);
    }
    (0..)
        .zip(&network.cumulatives)
        .for_each(|(at, cumulative)| shares[share_of(cumulative.capacity)].cumulatives.push(at));
    (0..).zip(&network.jobs).for_each(|(at, job)| shares[share_of(job.start)].jobs.push(at));
    (shares, places)
}

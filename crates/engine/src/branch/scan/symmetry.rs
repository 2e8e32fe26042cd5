//! Passes what is shown for one part on to the parts that are interchangeable with it.
//!
//! Two such parts can swap their contents wherever both exist, and a later one exists only with all earlier ones. So a
//! value in a solution is possible in each part that exists there, and a value that is impossible in one part is
//! impossible in all later ones.

use smallvec::SmallVec;

use super::targets::{Status, Targets};
use crate::branch::Prover;
use crate::branch::circuit::Test;
use crate::{Assumption, Interchangeable};

/// Inner collections come before those that contain them.
pub(crate) type Symmetries<'s> = &'s [Interchangeable];

struct Part {
    presence: Test,
    /// The places of its targets, in the same order for all parts of a class.
    targets: Vec<Option<u32>>,
}

/// Where a target is: its class, its part there, and its place in the part.
#[derive(Clone, Copy)]
struct Seat {
    class: u32,
    part: u32,
    column: u32,
}

#[derive(Default)]
pub(super) struct Orbits {
    classes: Vec<Vec<Part>>,
    /// For each target, from its innermost class outwards. Empty if there is no class.
    seats: Vec<SmallVec<[Seat; 2]>>,
}

impl Orbits {
    pub(super) fn new(prover: &Prover<'_>, targets: &Targets, symmetries: Symmetries<'_>) -> Self {
        let mut orbits = Self::default();
        for Interchangeable { parts } in symmetries {
            let own = parts.iter().filter_map(|(presence, subjects)| {
                let places: Vec<_> = subjects.iter().map(|&at| Some(targets.place(at?)? as u32)).collect();
                places.iter().flatten().next()?;
                Some(Part { presence: prover.test(Assumption::Holds(*presence))?, targets: places })
            });
            let class: Vec<Part> = own.collect();
            if class.len() < 2 {
                continue;
            }
            orbits.seats.resize(targets.list.len(), SmallVec::new());
            for (part, member) in (0..).zip(&class) {
                for (column, target) in (0..).zip(&member.targets).filter_map(|(column, at)| Some((column, (*at)?))) {
                    orbits.seats[target as usize].push(Seat { class: orbits.classes.len() as u32, part, column });
                }
            }
            orbits.classes.push(class);
        }
        orbits
    }

    fn seats(&self, target: usize) -> &[Seat] {
        self.seats.get(target).map_or(&[], |seats| seats)
    }

    pub(super) fn is_seated(&self, target: usize) -> bool {
        !self.seats(target).is_empty()
    }

    /// For each column of each innermost class, the last target that has open values.
    pub(super) fn last_open(&self, targets: &Targets) -> Vec<usize> {
        let is_open = |target: usize| targets.list[target].open > 0;
        let is_last = |&target: &usize| {
            self.seats(target).first().is_some_and(|seat| {
                let later = &self.classes[seat.class as usize][seat.part as usize + 1..];
                !later.iter().filter_map(|part| part.targets[seat.column as usize]).any(|other| is_open(other as usize))
            })
        };
        (0..self.seats.len()).rev().filter(|&target| is_open(target)).filter(is_last).collect()
    }

    /// Whether a target is in a part that has interchangeable ones both before and after it.
    pub(super) fn is_between(&self, target: usize) -> bool {
        self.seats(target)
            .iter()
            .any(|seat| seat.part > 0 && seat.part as usize + 1 < self.classes[seat.class as usize].len())
    }

    /// Notes a value of a solution for the target's counterparts. Parts swap from the inside out, since the solution
    /// says which inner parts exist only while the outer ones are in their places. Gives how many were new.
    pub(super) fn share_witness(
        &self,
        targets: &mut Targets,
        (target, value): (usize, i64),
        solution: &[i64],
        after: Option<u32>,
    ) -> u64 {
        let Some(seat) = self.seats(target).iter().find(|seat| Some(seat.class) > after) else {
            return targets.list[target].witness(value).into();
        };
        let class = &self.classes[seat.class as usize];
        let exists = |part: &&Part| part.presence.accepts(solution[part.presence.node.index()]);
        let others = class.iter().take_while(exists).filter_map(|part| part.targets[seat.column as usize]);
        let others = others.filter(|&other| other as usize != target && exists(&&class[seat.part as usize]));
        let all: SmallVec<[usize; 16]> = others.map(|other| other as usize).chain([target]).collect();
        all.into_iter().map(|other| self.share_witness(targets, (other, value), solution, Some(seat.class))).sum()
    }

    /// The counterparts of a target for which holds what is impossible for it: those in later parts, and where its
    /// own part is sure to exist, in earlier ones too.
    pub(super) fn heirs(&self, prover: &Prover<'_>, target: usize) -> Vec<usize> {
        let mut heirs = Vec::new();
        for seat in self.seats(target) {
            let class = &self.classes[seat.class as usize];
            let is_sure = prover.is_sure(class[seat.part as usize].presence);
            let parts = &class[if is_sure { 0 } else { seat.part as usize }..];
            heirs.extend(parts.iter().filter_map(|part| Some(part.targets[seat.column as usize]? as usize)));
        }
        heirs.retain(|&heir| heir != target);
        heirs
    }

    /// Refutes a value that its part must exist for, here and in all heirs. Gives the targets in which it was open.
    pub(super) fn share_refutation(
        &self,
        prover: &Prover<'_>,
        targets: &mut Targets,
        target: usize,
        value: usize,
    ) -> Vec<usize> {
        let (mut refuted, mut next) = (vec![target], 0);
        while let Some(&from) = refuted.get(next) {
            let heirs = self.heirs(prover, from).into_iter();
            refuted.extend(heirs.filter(|&heir| targets.list[heir].settle(value, Status::Refuted)));
            next += 1;
        }
        refuted
    }
}

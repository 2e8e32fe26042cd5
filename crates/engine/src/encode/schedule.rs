//! The cumulatives and the jobs of a network, as a schedule for the search.

use coomkit_model::extension;
use rustc_hash::FxHashMap;

use super::{Code, Encoder};
use crate::partition::Share;
use crate::schedule::{FOREVER, Job, Task, post};
use crate::search::Integer;

impl Encoder<'_> {
    pub(super) fn schedule(&mut self, share: &Share) {
        if share.cumulatives.is_empty() && share.jobs.is_empty() {
            return;
        }
        extension();
        let network = self.network;
        let [zero, forever] = [0, FOREVER].map(|time| self.problem.integer((time, time)));
        let mut amounts = FxHashMap::<Integer, Vec<Integer>>::default();
        let (mut resources, mut jobs, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for cumulative in share.cumulatives.iter().map(|&at| &network.cumulatives[at as usize]) {
            let tasks = cumulative.tasks.iter().map(|task| {
                let (from, until) = (task.from.map(|at| self.integer(at)), task.until.map(|at| self.integer(at)));
                let amount = self.integer(task.amount);
                amounts.entry(from.or(until).unwrap_or(zero)).or_default().push(amount);
                let length = task.length.map(|length| self.integer(length).view(true));
                let [from, until] = [from.unwrap_or(zero), until.unwrap_or(forever)].map(|time| time.view(true));
                Task { from, until, length, amount: amount.view(true) }
            });
            let (tasks, capacity) = (tasks.collect(), self.integer(cumulative.capacity).view(true));
            resources.push((tasks, capacity));
        }
        for job in share.jobs.iter().map(|&at| network.jobs[at as usize]) {
            let [start, end, duration] = [job.start, job.end, job.duration].map(|time| self.integer(time));
            let amounts = [start, end].iter().filter_map(|time| amounts.remove(time)).flatten().collect();
            jobs.push(Job { start, end, duration, amounts, is_composite: job.is_composite });
        }
        for (&variable, code) in share.variables.iter().zip(&self.dictionary.codes) {
            if let (Code::Listed(values), None) = (code, &network.variable(variable).definition) {
                choices.extend_from_slice(values);
            }
        }
        post(self.problem, jobs, resources, choices);
    }
}

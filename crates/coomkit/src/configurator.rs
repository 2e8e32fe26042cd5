//! One user's configuration of a product.

use std::rc::Rc;
use std::time::Duration;

use coomkit_session::configurator::read_coom_input;

use crate::{
    BigUint, Bill, Changes, Completion, Conflict, Conversion, ConversionFormat, Decision, Diagnostic, Dropped, Edit,
    Error, Evaluation, ExactBounds, Field, File, Layout, Model, Outcome, Repair, Saved, Scalar, Search, Solution,
    Statistics, Suggestions, View,
};

/// One user's decisions about a product, and all that follows from them. [`Model::configure`] makes one.
pub struct Configurator {
    inner: coomkit_session::configurator::Configurator,
    model: Model,
}

impl Model {
    /// A configuration with no decisions.
    pub fn configure(&self) -> Configurator {
        Configurator { inner: coomkit_session::configurator::Configurator::new(self.0.clone()), model: self.clone() }
    }
}

/// # Deciding
impl Configurator {
    /// Gives a slot a value, in place of any decision on it. That includes the slot, and the parts above it.
    pub fn set(&mut self, path: &str, value: impl Into<Scalar>) -> Result<Outcome, Error> {
        self.inner.set(path, value)
    }

    /// Decides that a slot is filled.
    pub fn add(&mut self, path: &str) -> Result<Outcome, Error> {
        self.inner.add(path)
    }

    /// Decides that a slot stays empty.
    pub fn exclude(&mut self, path: &str) -> Result<Outcome, Error> {
        self.inner.exclude(path)
    }

    /// Withdraws the decision on a path. Returns whether there was one.
    pub fn unset(&mut self, path: &str) -> Result<bool, Error> {
        self.inner.unset(path)
    }

    /// Makes all the edits as one undo step, or none of them. Of several on one slot, the last counts.
    ///
    /// A refusal is about the first edit that is impossible after those before it. Its repairs withdraw only earlier
    /// decisions, and make all the edits possible: accept one with [`Repair::accepting`].
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Outcome, Error> {
        self.inner.apply(edits)
    }

    /// Empties a slot of a collection, as one undo step. Later slots move up with their decisions, references follow their
    /// targets, and the slot that was last is excluded.
    pub fn remove(&mut self, path: &str) -> Result<Outcome, Error> {
        self.inner.remove(path, None)
    }

    /// The edits that [`Self::remove`] would make. Give them to [`Repair::accepting`] to accept a repair of its refusal.
    pub fn removal(&mut self, path: &str) -> Result<Vec<Edit>, Error> {
        self.inner.removal(path, None)
    }

    /// Withdraws a repair's decisions and takes its refused one, as a single step.
    pub fn apply_repair(&mut self, repair: &Repair) -> Result<Outcome, Error> {
        self.inner.apply_repair(repair)
    }

    /// Takes all lines of a user input file as one step, whether or not they can be met. Gives the warnings.
    pub fn input(&mut self, file: File<'_>) -> Result<Vec<Diagnostic>, Error> {
        self.inner.input(file, if cfg!(feature = "formats") { coomkit_formats::read_input } else { read_coom_input })
    }

    /// The decisions that stand, oldest first.
    pub fn decisions(&self) -> Vec<Decision> {
        self.inner.decisions()
    }

    /// Takes back the last step. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        self.inner.undo()
    }

    /// Takes an undone step again. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        self.inner.redo()
    }

    /// Whether there is a step to take back.
    pub fn can_undo(&self) -> bool {
        self.inner.can_undo()
    }

    /// Whether there is an undone step to take again.
    pub fn can_redo(&self) -> bool {
        self.inner.can_redo()
    }

    /// The user's own decisions, in a form that every later release opens.
    pub fn save(&self) -> Saved {
        self.inner.save()
    }

    /// Takes saved decisions in place of the present ones, as one step. Of two that no longer go together, the older stays.
    /// Gives those that were left out.
    pub fn restore(&mut self, saved: &Saved) -> Result<Vec<Dropped>, Error> {
        self.inner.restore(saved)
    }
}

/// # Looking
impl Configurator {
    /// The model that it configures.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// All fields, with what is still possible for each.
    pub fn view(&mut self) -> Result<View, Error> {
        self.inner.view()
    }

    /// The view, as its difference from the one that the last call gave.
    pub fn changes(&mut self) -> Result<Changes, Error> {
        self.inner.changes()
    }

    /// One field. It tries harder than a view to prove the bounds of a number, and later views keep what it proves.
    pub fn field(&mut self, path: &str) -> Result<Field, Error> {
        self.inner.field(path)
    }

    /// The fields that need an input before the last view can be called possible. While there are any, its status is unknown.
    pub fn needs(&self) -> &[String] {
        self.inner.needs()
    }

    /// Which bounds are exact, of a field that was read since the last decision. `None` if it is no number, or if it is exact
    /// as a whole. This asks the solver nothing.
    pub fn exact_bounds(&self, field: &Field) -> Option<ExactBounds> {
        self.inner.exact_bounds(field)
    }

    /// Why a value is impossible, with any decision on its path left aside; or else why it is forced. Without a value: why the
    /// field has the value that it has, or must or cannot exist. `None` if nothing of the kind is so.
    pub fn explain(&mut self, path: &str, value: Option<Scalar>) -> Result<Option<Conflict>, Error> {
        self.inner.explain(path, value)
    }

    /// Why there is no configuration at all; `None` if there is one.
    pub fn explain_status(&mut self) -> Result<Option<Conflict>, Error> {
        self.inner.explain_status()
    }

    /// Evaluates a pvSCL expression. In part, all is *open* that is neither decided nor forced. In full, defaults count too,
    /// and what is left is not selected and has no value.
    pub fn evaluate(&mut self, expression: &str, partial: bool) -> Result<Evaluation, Error> {
        coomkit_scripting::evaluate_in(&mut self.inner, expression, partial)
    }
}

/// # Finishing
impl Configurator {
    /// A whole valid configuration that honours decisions, then defaults, then objectives. The decisions stay as they are.
    pub fn complete(&mut self) -> Result<Completion, Error> {
        self.inner.complete().map(Completion::of)
    }

    /// As [`Self::complete`], reporting each better solution. It does not work out which values are forced.
    pub fn complete_reporting(&mut self, report: &mut dyn FnMut(&Solution)) -> Result<Completion, Error> {
        self.inner.complete_reporting(&mut |better| report(&Solution(better.clone()))).map(Completion::of)
    }

    /// Lists the valid configurations, each once, while `visit` returns true. The first one honours the defaults.
    pub fn solutions(&mut self, visit: &mut dyn FnMut(Solution) -> bool) -> Result<Search, Error> {
        self.inner.solutions(&mut |solution| visit(Solution(solution)))
    }

    /// The number of valid configurations that extend the decisions. An open number or text counts as one value.
    pub fn count(&mut self) -> Result<BigUint, Error> {
        self.inner.count()
    }

    /// Independent draws from the configurations that [`Self::count`] counts, each as likely as any other. There are none if
    /// the decisions are impossible. A seed gives the same draws on every platform.
    pub fn sample(&mut self, seed: u64, count: usize) -> Result<Vec<Solution>, Error> {
        Ok(self.inner.sample(seed, count)?.into_iter().map(Solution).collect())
    }

    /// The bill of materials. `suggestions` are the values of a whole product, such as a completion's, to bill in place of what
    /// is open. Without them, a product that has no question left is completed as a buyer's screen does it.
    pub fn bill(&mut self, layout: &Layout, suggestions: Option<&Suggestions>) -> Result<Bill, Error> {
        coomkit_shop::bill(&mut self.inner, layout, suggestions)
    }

    /// Writes the model and the decisions so that they have the same valid configurations.
    pub fn convert(&self, format: ConversionFormat) -> Result<Conversion, Error> {
        coomkit_formats::convert(&self.inner, format)
    }
}

/// # Time and work
impl Configurator {
    /// Sets the time that each later call may take, or lifts the limit.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.inner.set_time_limit(limit);
    }

    /// Sets a function that is called about ten times a second during long work. It must not use the model.
    pub fn set_progress(&mut self, progress: Option<Rc<dyn Fn()>>) {
        self.inner.set_progress(progress);
    }

    /// The work done since the model was loaded. The configurations of one model share its solvers, and these counts.
    pub fn statistics(&self) -> Statistics {
        self.inner.statistics()
    }
}

//! Finds the natural spellings that give a wrong price or an undersized part.
//!
//! A trap that depends on values is reported only with a configuration that shows it, which is found by solving a
//! variant of the model.

mod finder;
mod overlap;
mod references;
mod report;
mod rounding;
mod spelling;
mod undetermined;

use std::rc::Rc;
use std::time::Duration;

use coomkit_ground::Clock;
use coomkit_model::MergeSort;
use coomkit_session::data::Error;
use coomkit_session::model::Model;
use coomkit_session::solve::Reasoner;
use finder::Finder;
pub(crate) use overlap::{is_in_first_table, is_row};
pub use report::{Trap, TrapKind, TrapReport};

/// Looks for the traps in a model. `progress` is called now and then.
pub fn find_traps(
    model: &Model,
    time_limit: Option<Duration>,
    progress: Option<Rc<dyn Fn()>>,
) -> Result<TrapReport, Error> {
    let reasoner = Reasoner { model, clock: &Clock::new(time_limit, progress) };
    let mut finder = Finder { reasoner, report: TrapReport::default() };
    // The traps are those of COOM, and a feature model or a formal model is not written in it.
    if model.typed().tree.is_none() && model.translation().is_none() {
        finder.spellings();
        let searches = [Finder::rounding, Finder::overlaps, Finder::undetermined_numbers, Finder::references];
        if let Err(halt) = searches.into_iter().try_for_each(|search| search(&mut finder)) {
            finder.report.limit = Some(halt.into_limit()?);
        }
    }
    finder.report.traps.merge_sort_by_key(|at| (at.file.clone(), at.line, at.column));
    Ok(finder.report)
}

//! One user's configuration of a product: the calls of the API.

mod completing;
mod deciding;
mod explaining;
mod history;
mod input;
mod removing;
mod saving;
mod state;
mod viewing;

pub use completing::Completion;
pub use input::{InputReader, read_coom_input};
pub use state::Configurator;

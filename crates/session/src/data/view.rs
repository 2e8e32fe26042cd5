//! What a user sees of a configuration.

use coomkit_model::Level;
use serde::Serialize;

use super::scalar::Scalar;

/// Whether some valid configuration extends the decisions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// One does.
    Possible,
    /// None does, and that is proven.
    Impossible,
    /// A limit was reached.
    Unknown,
}

/// All that a user sees of a configuration. [`Field`] has an example.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct View {
    /// Whether the decisions can be completed.
    pub status: Status,
    /// The limit that was reached, where the status is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub limit: Option<String>,
    /// In the order of the model, each part before what it contains.
    pub fields: Vec<Field>,
    /// The `message` statements whose conditions hold.
    pub messages: Vec<Message>,
}

/// How the view differs from the one that the previous changes led to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Changes {
    /// As in the view.
    pub status: Status,
    /// As in the view.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub limit: Option<String>,
    /// The places of `fields` in the view. Missing where the list itself has changed, and `fields` is all of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub places: Option<Vec<u32>>,
    /// The fields that have changed.
    pub fields: Vec<Field>,
    /// All messages of the view.
    pub messages: Vec<Message>,
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Further fields, and no value of its own.
    Part,
    /// One option of an enumeration.
    Choice,
    /// True or false.
    Boolean,
    /// An exact decimal.
    Number,
    /// Any text.
    Text,
    /// Its values are the paths of parts.
    Reference,
}

/// What a field is in a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// A piece of work, which has a start and an end.
    Activity,
    /// An activity's start, end or duration.
    Time,
    /// Its value is the initial level.
    Resource,
}

/// Whether a slot is in all, some or none of the valid configurations that extend the decisions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Presence {
    /// It is in all of them.
    Required,
    /// It is in some of them.
    Optional,
    /// It is in none of them.
    Excluded,
}

/// Where the value of a field comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    /// The user has decided it.
    User,
    /// No valid configuration has another value.
    Forced,
    /// A `default` statement gives it.
    Default,
    /// It follows from defaults, or only completes the configuration.
    Completed,
}

/// Which bounds of a number are exact, where the field as a whole is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ExactBounds {
    /// Whether some valid configuration has the value `min`.
    pub min_exact: bool,
    /// Whether some valid configuration has the value `max`.
    pub max_exact: bool,
}

/// One slot of the product, and what is still possible for it.
///
/// After `set("color", "Yellow")`, the field `rearWheel.size` of a bike may have the `options` `W14` to `W20`, of which
/// only `W18` and `W20` are `available`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Field {
    /// With an index only where a feature can have several slots: `carrier.bag[1].material`.
    pub path: String,
    /// The name of its feature.
    pub name: String,
    /// The path of the part that contains it; missing at the top.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// Its index, where the feature can have several slots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<u32>,
    /// What it holds.
    pub kind: Kind,
    /// What it is in a process, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// The structure of a part or a reference, or the enumeration of a choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_name: Option<String>,
    /// Whether the cardinality lets its part do without it, so that it can be added and excluded.
    pub removable: bool,
    /// Whether it exists.
    pub presence: Presence,
    /// All values of a choice or a Boolean, as declared; of a reference, the parts of its structure that the view lists.
    pub options: Vec<Scalar>,
    /// The options that it has in some valid configuration. For a decided field: what it can be switched to.
    pub available: Vec<Scalar>,
    /// The least value of a number, in the same sense. Missing where there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<Scalar>,
    /// The greatest value of a number. Missing where there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<Scalar>,
    /// The digits after the point of a number's grid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
    /// The unit of a number, as the model writes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// False where `available`, `presence` or the bounds may be too wide.
    pub exact: bool,
    /// Missing while the slot may be absent or have several values. Of a part: whether it exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Scalar>,
    /// Where its value comes from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<Origin>,
    /// Whether a decision of the user's stands on this very path, which `unset` would withdraw.
    pub decided: bool,
    /// Whether `hide` takes it out of the display.
    pub hidden: bool,
    /// Whether the model asks that users do not change it.
    pub readonly: bool,
    /// The options that `hide` takes out of the display.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hidden_options: Option<Vec<Scalar>>,
}

/// How a message is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum MessageLevel {
    /// It is for the modeller alone.
    Debug,
    /// It informs the user.
    Info,
    /// It warns the user.
    Warn,
    /// It tells of something wrong.
    Error,
    /// It gives a reason.
    Explain,
}

impl From<Level> for MessageLevel {
    fn from(level: Level) -> Self {
        match level {
            Level::Debug => Self::Debug,
            Level::Info => Self::Info,
            Level::Warn => Self::Warn,
            Level::Error => Self::Error,
            Level::Explain => Self::Explain,
        }
    }
}

/// A text that the model shows under some condition.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Message {
    /// How it is meant.
    pub level: MessageLevel,
    /// The text, as the model has it.
    pub text: String,
    /// The part that it is about; empty for the product.
    pub path: String,
}

//! What a product is made of, whatever is decided.

use serde::Serialize;

use super::scalar::Scalar;
use super::tree::TreeNode;
use super::view::Kind;

/// What a product is made of, whatever is decided.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct Outline {
    /// The product first.
    pub structures: Vec<StructureOutline>,
    /// In the order of the model.
    pub enumerations: Vec<EnumerationOutline>,
    /// The features of a feature model, each before its children.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<Vec<TreeNode>>,
}

/// A kind of part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StructureOutline {
    /// Its name in the model.
    pub name: String,
    /// In the order of the model.
    pub features: Vec<FeatureOutline>,
}

/// A feature of a structure, which has one slot or several in each instance.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct FeatureOutline {
    /// Its name in the model.
    pub name: String,
    /// What its slots hold.
    pub kind: Kind,
    /// The structure of a part or a reference, or the enumeration of a choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_name: Option<String>,
    /// The fewest slots.
    pub min: u32,
    /// The most slots; missing where there is no bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<u32>,
    /// The name of the file that declares it.
    pub file: String,
    /// The line of its declaration.
    pub line: u32,
}

/// A list of options.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct EnumerationOutline {
    /// Its name in the model.
    pub name: String,
    /// The names of the options, as they are declared.
    pub options: Vec<String>,
    /// The columns of constants that the options have.
    pub attributes: Vec<AttributeOutline>,
}

/// A constant that each option of an enumeration has, such as a price.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct AttributeOutline {
    /// Its name in the model.
    pub name: String,
    /// The unit of a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// One for each option.
    pub values: Vec<Scalar>,
}

//! The sets of pvSCL scripts in a file, to which elements, relations and attributes refer.

use std::rc::Rc;

use coomkit_model::{Code, Script, ScriptOwner, Statement};
use coomkit_syntax::excerpt;
use rustc_hash::FxHashMap;

use super::description::description;
use super::xml::Tag;
use crate::problem::{Result, problem};

pub(super) struct Restriction {
    pub(super) code: Code,
    pub(super) description: Option<Rc<str>>,
}

pub(super) struct Restrictions<'x>(FxHashMap<&'x str, Vec<Restriction>>);

impl<'x> Restrictions<'x> {
    pub(super) fn read(root: Tag<'x>) -> Result<Self> {
        let mut sets = FxHashMap::default();
        for set in root.listed("restrictions", "restset")? {
            let restrictions = set.with(&[], &["restriction"])?.children().map(|tag| {
                let code = script(tag.with(&["name"], &["script", "desc"])?.one("script")?, &["language", "type"])?;
                let name = tag.get("name").filter(|name| !name.text.is_empty()).map(|name| name.text.into());
                Ok(Restriction { code, description: description(tag, "desc")?.or(name) })
            });
            let id = set.required("id")?;
            if sets.insert(id.text, restrictions.collect::<Result<_>>()?).is_some() {
                return Err(problem(id.span, "two sets of restrictions have this id", "give each its own"));
            }
        }
        Ok(Self(sets))
    }

    /// The set that an attribute of a tag names.
    pub(super) fn of(&self, tag: Tag<'_>, attribute: &str) -> Result<&[Restriction]> {
        let Some(id) = tag.get(attribute) else { return Ok(&[]) };
        let missing =
            || problem(id.span, format!("there is no `restset` {}", excerpt(id.text)), "add it to `restrictions`");
        self.0.get(id.text).map(Vec::as_slice).ok_or_else(missing)
    }
}

pub(super) fn script(tag: Tag<'_>, attributes: &[&str]) -> Result<Code> {
    let language = tag.required("language")?;
    if language.text != "ps:pvscl" {
        return Err(language.unsupported("script language"));
    }
    tag.text(attributes)
}

pub(super) fn codes(restrictions: &[Restriction]) -> Vec<Code> {
    restrictions.iter().map(|restriction| restriction.code.clone()).collect()
}

pub(super) fn statement(alternatives: &[Restriction], owner: ScriptOwner) -> Statement {
    let is_negated = matches!(owner, ScriptOwner::Relation(..));
    Statement::Script(Script { alternatives: codes(alternatives), is_negated, owner, is_compiled: false }.into())
}

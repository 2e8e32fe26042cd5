//! Paths that start at `parent`, `ancestor(…)`, `all(…)` or `reachable(…)`.

use std::rc::Rc;

use coomkit_syntax::{ast, excerpt, limits};
use smallvec::SmallVec;

use super::formula::Kind;
use super::reader::Reader;
use super::report::{Result, problem};
use crate::mistake::{Among, Flaw};
use crate::{FeatureId, Label, MetaPath, Path, Selection, Selector, Span, Start, StructureId, Type};

fn starting_at(selector: Selector, structures: Vec<StructureId>) -> Path {
    let start = Start::Selection(Rc::new(Selection { selector, structures }));
    Path { start, steps: SmallVec::new(), attribute: None }
}

impl Reader<'_, '_> {
    #[inline(never)]
    pub(super) fn selected(&mut self, written: &ast::Selection) -> Result<Path> {
        match self.report.sources.text(written.selector) {
            "previous" => return self.neighbour(written, -1),
            "next" => return self.neighbour(written, 1),
            _ => self.report.admit_extension(written.selector)?,
        }
        let path = match self.report.sources.text(written.selector) {
            "reachable" => self.reachable(written)?,
            selector => self.matched(written, selector == "ancestor")?,
        };
        self.extended(path, &written.steps)
    }

    fn reachable(&mut self, written: &ast::Selection) -> Result<Path> {
        if let Some(&label) = written.via.first() {
            return Err(problem(label, "`reachable` takes no `via`", "write `reachable(children)`"));
        }
        let mut links = Vec::new();
        for steps in &written.arguments {
            let path = self.follow(steps)?;
            links.push(self.link(path, steps[0].name.to(steps[steps.len() - 1].name))?);
        }
        Ok(starting_at(Selector::Reachable(links), vec![self.context]))
    }

    /// Refuses a path that cannot be followed again from where it leads.
    pub(super) fn link(&self, path: Path, span: Span) -> Result<Path> {
        let target = path.kind(self.model).and_then(Type::structure);
        if path.start == Start::This && target == Some(self.context) {
            return Ok(path);
        }
        let own = excerpt(&self.model[self.context].name);
        let hint = match target.filter(|&target| target != self.context) {
            Some(target) => format!("write the rule in the behavior of {}", excerpt(&self.model[target].name)),
            None => "name a reference or a part of the structure's own type".into(),
        };
        Err(problem(span, format!("{} does not lead from one {own} to another", self.report.show(span)), hint))
    }

    fn matched(&mut self, written: &ast::Selection, is_ancestor: bool) -> Result<Path> {
        let name = match &written.arguments[..] {
            [only] if only.len() == 1 && only[0].index.is_none() => only[0].name,
            _ => {
                let message = format!("{} takes the name of one structure", self.report.show(written.selector));
                return Err(problem(written.selector, message, "write `all(Story)` or `ancestor(Story via upper.*)`"));
            }
        };
        let structure = self.subject(name).map_err(|unknown| unknown.fatal(self.model))?;
        let span = written.via.last().map_or(name, |&last| name.to(last));
        if written.via.len() > limits::NESTING {
            return Err(problem(span, "this meta-path is longer than parts can be nested", "write `*` for many steps"));
        }
        self.spend(self.model.features.len() / 16, span)?;
        let labels = written.via.iter().map(|&label| match self.report.sources.text(label) {
            "*" => Label::Many,
            "_" => Label::One,
            _ => Label::Named(self.report.name(label).into()),
        });
        // The labels of `all` may start at any instance.
        let open_start = (!is_ancestor || written.via.is_empty()).then_some(Label::Many);
        let via = MetaPath(open_start.into_iter().chain(labels).collect());
        let (from, to) = if is_ancestor { (structure, self.context) } else { (StructureId::PRODUCT, structure) };
        if !via.can_match(self.model, from, to) {
            let [from, to] = [from, to].map(|end| excerpt(&self.model[end].name));
            let message =
                format!("{} can never match: no such way leads from {from} down to {to}", self.report.show(span));
            let is_part =
                |name: &str| self.model.features.iter().any(|at| *at.name == *name && matches!(at.kind, Type::Part(_)));
            let hint = match via.0.iter().find_map(|label| match label {
                Label::Named(name) if !is_part(name) => Some(name),
                _ => None,
            }) {
                Some(name) => format!("no structure has a part called {}", excerpt(name)),
                None => "name the parts from the top down; `_` is any one, and `*` any number of them".into(),
            };
            return Err(problem(span, message, hint));
        }
        Ok(starting_at(if is_ancestor { Selector::Ancestor(via) } else { Selector::All(via) }, vec![structure]))
    }

    /// The path for any `parent` steps at the start, and their number. A name or a feature hides the word.
    pub(super) fn parents(&mut self, steps: &[ast::Step]) -> Result<Option<(Path, usize)>> {
        let is_word = |reader: &Self, step: &ast::Step| reader.report.sources.text(step.name) == "parent";
        if !is_word(self, &steps[0]) || self.meaning(steps[0].name).is_some() {
            return Ok(None);
        }
        let (mut structures, mut taken) = (vec![self.context], 0);
        while let Some(step) = steps.get(taken).filter(|step| is_word(self, step))
            && structures.iter().all(|&structure| self.names.feature(structure, "parent").is_none())
        {
            self.report.admit_extension(step.name)?;
            self.spend(self.model.features.len() / 16, step.name)?;
            let holds_one = |kind: &Type| matches!(kind, Type::Part(part) if structures.contains(part));
            let mut owners: Vec<_> =
                self.model.features.iter().filter(|at| holds_one(&at.kind)).map(|at| at.owner).collect();
            owners.dedup();
            if owners.is_empty() {
                let message = format!(
                    "{} is no part of anything, so it has no `parent`",
                    excerpt(&self.model[structures[0]].name)
                );
                return Err(problem(step.name, message, "`root` is the product"));
            } else if let Some(index) = step.index {
                return Err(problem(
                    index.span,
                    "`parent` takes no index",
                    "write `parent.parent` for the next one up",
                ));
            }
            (structures, taken) = (owners, taken + 1);
        }
        if taken == 0 {
            return Ok(None);
        }
        let structures = self.parents_with(structures, steps.get(taken), steps[0].name)?;
        Ok(Some((starting_at(Selector::Ancestor(MetaPath(vec![Label::One; taken])), structures), taken)))
    }

    /// Those of the structures that a step can be taken from. It must read alike in all of them.
    fn parents_with(&self, all: Vec<StructureId>, step: Option<&ast::Step>, word: Span) -> Result<Vec<StructureId>> {
        if all.len() == 1 {
            return Ok(all);
        }
        let ambiguous = |span, what: &str| {
            let hint = format!("name one, as in `ancestor({} via _)`", self.model[all[0]].name);
            problem(span, format!("the parent may be one of several structures{what}"), hint)
        };
        let span = step.ok_or_else(|| ambiguous(word, ""))?.name;
        let name = self.report.name(span);
        let features: Vec<FeatureId> = all.iter().filter_map(|&owner| self.names.feature(owner, &name)).collect();
        let reading = |&id: &FeatureId| {
            let (kind, is_plural) = (&self.model[id].kind, self.model[id].cardinality.is_collection());
            let digits = if let Type::Number(number) = kind { number.digits } else { None };
            (Kind::of(kind), std::mem::discriminant(kind), digits, kind.role(), kind.may_be_open(), is_plural)
        };
        match features.first().map(reading) {
            None => Err(Flaw::unknown(self.model, &name, &[Among::Features(all[0])]).at(span)),
            Some(first) if features.iter().any(|feature| reading(feature) != first) => {
                Err(ambiguous(span, &format!(", in which {} has different types", excerpt(&name))))
            }
            Some(_) => Ok(features.iter().map(|&feature| self.model[feature].owner).collect()),
        }
    }
}

//! Paths in rules.

use coomkit_syntax::ast::{self, Expression, ExpressionKind};
use coomkit_syntax::excerpt;
use smallvec::SmallVec;

use super::reader::{Meaning, Reader};
use super::report::{PlacedFlaw, Result, problem};
use crate::mistake::{Among, Flaw};
use crate::names::slot;
use crate::sheet::key;
use crate::{Attribute, EnumerationId, FeatureId, Index, Path, Position, Span, Start, Step, StructureId, Type};

impl Reader<'_, '_> {
    pub(super) fn path(&mut self, expression: &Expression) -> Result<Path> {
        self.expanded(expression, |reader, core| match &core.kind {
            ExpressionKind::Name => reader.follow(&[ast::Step { name: core.span, index: None }]),
            ExpressionKind::Path(steps) => reader.follow(steps),
            ExpressionKind::Selection(selection) => reader.selected(selection),
            _ => {
                let message = format!("expected a path, found {}", reader.report.show(core.span));
                Err(problem(expression.span, message, "name a feature, as in `frame.color`"))
            }
        })
    }

    /// A path to slots: not to a whole instance, and not to an attribute.
    pub(super) fn slots(&mut self, expression: &Expression) -> Result<(Path, FeatureId)> {
        let path = self.path(expression)?;
        let refuse =
            |what, hint| problem(expression.span, format!("{} is {what}", self.report.show(expression.span)), hint);
        match path.feature() {
            _ if path.attribute.is_some() => Err(refuse("an attribute, which is constant", "name the choice itself")),
            Some(feature) => Ok((path, feature)),
            None => Err(refuse("not a feature", "name one of its features")),
        }
    }

    /// Takes at least one step.
    pub(super) fn follow(&mut self, steps: &[ast::Step]) -> Result<Path> {
        let (path, taken) = match self.parents(steps)? {
            Some(parents) => parents,
            None => (self.start(&steps[0])?, 1),
        };
        self.extended(path, &steps[taken..])
    }

    pub(super) fn extended(&mut self, mut path: Path, steps: &[ast::Step]) -> Result<Path> {
        for step in steps {
            self.spend(1, step.name)?;
            self.extend(&mut path, step)?;
        }
        Ok(path)
    }

    /// Of a start other than a bound slot.
    pub(super) fn structure_at(&self, start: &Start) -> StructureId {
        match start {
            Start::Root => StructureId::PRODUCT,
            Start::Selection(selection) => selection.structures[0],
            Start::This | Start::Bound { .. } => self.context,
        }
    }

    /// A bound name hides a feature, and a feature hides `root` and `this`.
    fn start(&mut self, step: &ast::Step) -> Result<Path> {
        let at = |start| Path { start, steps: SmallVec::new(), attribute: None };
        let mut path = match self.meaning(step.name) {
            Some(Meaning::Slot { depth, feature, .. }) => at(Start::Bound { depth, feature, offset: 0 }),
            Some(Meaning::Macro { .. }) => self.path(&Expression { kind: ExpressionKind::Name, span: step.name })?,
            None => match (
                self.names.feature(self.context, &self.report.name(step.name)),
                self.report.sources.text(step.name),
            ) {
                (Some(feature), _) => Path::to(feature),
                (None, "this") => at(Start::This),
                (None, "root") => at(Start::Root),
                (None, _) => return Err(self.unknown_start(step.name)),
            },
        };
        self.narrow(&mut path, step)?;
        Ok(path)
    }

    #[cold]
    fn unknown_start(&self, span: Span) -> PlacedFlaw {
        let name = self.report.name(span);
        let mut flaw = Flaw::unknown(self.model, &name, &[Among::Features(self.context)]);
        if self.names.feature(StructureId::PRODUCT, &name).is_some() {
            flaw.mistake.hints.push(format!("the product has one: write {}", excerpt(&format!("root.{name}"))));
        }
        flaw.at(span)
    }

    fn extend(&mut self, path: &mut Path, step: &ast::Step) -> Result<()> {
        let name = self.report.name(step.name);
        let unknown = |among| Flaw::unknown(self.model, &name, &[among]).at(step.name);
        let owner = match path.kind(self.model) {
            None => self.structure_at(&path.start),
            Some(&(Type::Part(owner) | Type::Reference(owner))) => owner,
            Some(&Type::Choice(owner)) if path.attribute.is_none() => {
                let attribute = self.attribute(owner, &name).ok_or_else(|| unknown(Among::Attributes(owner)))?;
                path.attribute = Some((owner, attribute));
                return self.narrow(path, step);
            }
            Some(Type::Choice(_)) => {
                let hint = "give the first enumeration an attribute of its own with these values";
                return Err(problem(step.name, "an attribute of an attribute is not supported", hint));
            }
            Some(_) => {
                let mut problem = unknown(Among::Words(&[]));
                problem.flaw.mistake.hints.push("only a part has features, and only a choice has attributes".into());
                return Err(problem);
            }
        };
        let feature = self.names.feature(owner, &name).ok_or_else(|| unknown(Among::Features(owner)))?;
        path.steps.push(Step { feature, index: Index::All });
        self.narrow(path, step)
    }

    /// One that is named by the header of a data file may be spelled in any letter case.
    pub(super) fn attribute(&self, owner: EnumerationId, name: &str) -> Option<u32> {
        let is_alike = |attribute: &Attribute| {
            self.report.sheets.contains_key(&attribute.span.file) && key(&attribute.name) == key(name)
        };
        self.names
            .attribute(owner, name)
            .or_else(|| Some(self.model[owner].attributes.iter().position(is_alike)? as u32))
    }

    /// Applies the index of a written step, if it has one, to the end of the path.
    fn narrow(&mut self, path: &mut Path, written: &ast::Step) -> Result<()> {
        let Some(ast::Index { from, to, span }) = written.index else { return Ok(()) };
        if let Some(feature) = path.feature().map(|feature| &self.model[feature])
            && matches!(feature.kind, Type::Reference(_))
            && feature.cardinality.is_collection()
            && !self.names_slots
        {
            let message = format!("{} is a set of references, which has no order", self.report.show(written.name));
            return Err(problem(span, message, "use `contains`, `count` or `exists`"));
        }
        let from = self.position(from)?;
        let index = to.map(|to| self.position(to)).transpose()?.map_or(Index::At(from), |to| Index::Range(from, to));
        match path.steps.last_mut().filter(|step| path.attribute.is_none() && step.index == Index::All) {
            Some(step) => step.index = index,
            None if index == Index::At(Position::FromFirst(0)) => return Ok(()),
            None => {
                let message = format!("{} takes no index", self.report.show(written.name));
                return Err(problem(span, message, "only a feature has slots to choose from"));
            }
        }
        let (Position::FromFirst(first) | Position::FromLast(first)) = from;
        let flaw = match (index, path.feature()) {
            (Index::Range(Position::FromFirst(from), Position::FromFirst(to)), _) if from > to => {
                Some(Flaw::new("this range is empty", "write the smaller index first"))
            }
            (Index::Range(Position::FromLast(_), _), _) | (_, None) => None,
            (_, Some(feature)) => slot(self.model, feature, first).err(),
        };
        if let Some(flaw) = flaw {
            self.report.warn_that(self.model, flaw.at(span), "the path is always absent");
        }
        Ok(())
    }

    fn position(&self, written: ast::Position) -> Result<Position> {
        Ok(match written {
            ast::Position::FromFirst(index) => Position::FromFirst(self.report.natural(index)?),
            ast::Position::FromLast(None) => Position::FromLast(0),
            ast::Position::FromLast(Some(offset)) => Position::FromLast(self.report.natural(offset)?),
        })
    }
}

//! A loaded model, shared by all its configurations.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use coomkit_engine::{Inspector, Meter};
use coomkit_formal::Translation;
use coomkit_ground::{Clock, Setting};
use coomkit_model::{
    Address, Diagnostic, FeatureId, HAS_EXTENSIONS, Mistake, NEEDS_EXTENSIONS, Names, Number, ReadOptions, Source,
    Sources, decode,
};
use coomkit_pvscl::Scripts;
use serde::Deserialize;

use crate::error::Halt;
use crate::reader::{Read, read_model};
use crate::scripting;
use crate::solve::Readers;
use crate::space::Space;
use crate::{Configurator, Error, ErrorKind};

/// How many ground models are kept, for other inputs and other sizes of unbounded collections.
const KEPT_SPACES: usize = 24;

/// Fewer are kept if together they would have more variables and constraints than this.
const KEPT_SIZE: usize = 400_000;

/// A file as it was saved. Its name picks the format and the dialect.
#[derive(Clone, Copy, Debug)]
pub struct File<'f> {
    pub name: &'f str,
    pub bytes: &'f [u8],
}

impl File<'_> {
    /// Adds warnings about the encoding to a list.
    pub(crate) fn decode(self, warnings: &mut Vec<Diagnostic>) -> Result<Source, Error> {
        let (source, doubts) =
            decode(self.name, self.bytes).map_err(|error| Error::diagnosed(ErrorKind::Input, vec![error]))?;
        warnings.extend(doubts);
        Ok(source)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Standard,
    Suite,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct LoadOptions {
    /// In place of the one that the file name gives.
    pub dialect: Option<Dialect>,
    /// Makes an unknown name an error in the suite dialect too.
    pub strict: bool,
    /// In seconds, for loading alone.
    pub time_limit: Option<f64>,
}

/// Cheap to clone.
#[derive(Clone)]
pub struct Model(Rc<Shared>);

struct Shared {
    typed: Rc<coomkit_model::Model>,
    /// This and the next are made when first needed, which in a variant is mostly never.
    names: OnceCell<Names>,
    readers: OnceCell<Readers>,
    /// Of a model that has pvSCL, or a feature tree.
    scripts: Option<Rc<Scripts>>,
    /// Of a formal model.
    translation: Option<Translation>,
    warnings: Vec<Diagnostic>,
    /// The least one that is derived; 0 if none is.
    horizon: Cell<i64>,
    /// Of the ground model without any decision, with the rows of its tables.
    size: Cell<usize>,
    /// The most recently used last.
    spaces: RefCell<Vec<Rc<Space>>>,
    /// Counts the work on this model and on its variants.
    meter: Meter,
}

impl Model {
    /// Reads files together as one model.
    pub fn load(files: &[File<'_>], options: &LoadOptions) -> Result<Self, Error> {
        let clock = Clock::new(options.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()), None);
        if files.is_empty() {
            return Err(Error::new(ErrorKind::Input, "there is no file to load"));
        }
        let (mut sources, mut warnings) = (Sources::default(), Vec::new());
        for file in files {
            sources.add(file.decode(&mut warnings)?);
        }
        let dialect = options.dialect.map(|dialect| match dialect {
            Dialect::Standard => coomkit_model::Dialect::Standard,
            Dialect::Suite => coomkit_model::Dialect::Suite,
        });
        let read = read_model(sources, &ReadOptions { dialect, strict: options.strict }).map_err(|diagnostics| {
            let needs_more = diagnostics.iter().any(|diagnostic| diagnostic.message == NEEDS_EXTENSIONS);
            let kind = if needs_more { ErrorKind::Edition } else { ErrorKind::Input };
            Error::diagnosed(kind, [warnings.clone(), diagnostics].concat())
        })?;
        warnings.extend(read.warnings);
        Self::new(Read { warnings, ..read }, &clock)
    }

    pub(crate) fn new(mut read: Read, clock: &Clock) -> Result<Self, Error> {
        let scripts = if HAS_EXTENSIONS { scripting::lower(&mut read)? } else { None };
        let meter = Meter::default();
        let mut space = Space::new(&read.typed, Setting::default(), &meter, clock).map_err(Halt::into_error)?;
        read.warnings.extend(space.ground.horizon().and_then(|horizon| horizon.doubt.clone()));
        let model = Self::of(read, scripts, meter);
        space.inspector = model.inspector();
        model.0.horizon.set(space.ground.horizon().map_or(0, |horizon| horizon.time));
        let relations = &space.ground.network.relations;
        model.0.size.set(space.size() + relations.iter().map(|relation| relation.rows().len()).sum::<usize>());
        model.0.spaces.borrow_mut().push(Rc::new(space));
        Ok(model)
    }

    /// Not ground yet.
    pub(crate) fn of(Read { typed, translation, warnings }: Read, scripts: Option<Rc<Scripts>>, meter: Meter) -> Self {
        Self(Rc::new(Shared {
            names: OnceCell::new(),
            readers: OnceCell::new(),
            size: Cell::new(0),
            typed: Rc::new(typed),
            scripts,
            translation,
            warnings,
            horizon: Cell::new(0),
            spaces: RefCell::default(),
            meter,
        }))
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub fn typed(&self) -> &coomkit_model::Model {
        &self.0.typed
    }

    /// Whether `minimize`, `maximize` or `prefer` ranks its configurations.
    pub fn has_objective(&self) -> bool {
        use coomkit_model::Statement::{Optimize, Prefer};
        self.typed().rules.iter().any(|rule| matches!(rule.statement, Optimize { .. } | Prefer { .. }))
    }

    /// A configuration with no decisions.
    pub fn configure(&self) -> Configurator {
        Configurator::new(self.clone())
    }

    /// Whether a time lies within the horizon that is derived without any decision.
    pub(crate) fn foresees(&self, time: &Number) -> bool {
        *time <= self.0.horizon.get().into()
    }

    pub(crate) fn meter(&self) -> &Meter {
        &self.0.meter
    }

    pub(crate) fn names(&self) -> &Names {
        self.0.names.get_or_init(|| Names::new(self.typed()))
    }

    pub(crate) fn readers(&self) -> &Readers {
        self.0.readers.get_or_init(|| Readers::new(self.typed()))
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size.get()
    }

    pub(crate) fn scripts(&self) -> Option<&Rc<Scripts>> {
        self.0.scripts.as_ref().filter(|_| HAS_EXTENSIONS)
    }

    /// Checks the pvSCL rules that are not compiled, if there are any.
    fn inspector(&self) -> Option<Inspector> {
        scripting::inspector(self.0.typed.clone(), self.scripts()?.clone())
    }

    pub(crate) fn translation(&self) -> Option<&Translation> {
        self.0.translation.as_ref().filter(|_| cfg!(feature = "formats"))
    }

    /// Whether views and solutions leave it out, as they do a formal model's auxiliary attributes.
    pub(crate) fn is_auxiliary(&self, feature: FeatureId) -> bool {
        self.translation().is_some_and(|translation| translation.is_auxiliary(feature))
    }

    /// Of a slot, or of the deadline.
    pub(crate) fn address(&self, path: &str) -> Result<Address, Error> {
        if self.names().is_deadline(self.typed(), path) { Ok(Address::default()) } else { self.slot(path) }
    }

    pub(crate) fn slot(&self, path: &str) -> Result<Address, Error> {
        if self.names().is_deadline(self.typed(), path) {
            return Err(Error::new(ErrorKind::Path, "the deadline is no field; it can be set, unset and explained"));
        }
        let address = self.names().address(self.typed(), path).map_err(|mistake| mistaken(ErrorKind::Path, mistake))?;
        if address.feature().is_none() {
            return Err(Error::new(ErrorKind::Path, "the path must name a feature of the product"));
        }
        Ok(address)
    }

    pub(crate) fn space(&self, setting: &Setting, clock: &Clock) -> Result<Rc<Space>, Halt> {
        let mut spaces = self.0.spaces.borrow_mut();
        let space = match spaces.iter().position(|space| space.setting == *setting) {
            Some(at) => spaces.remove(at),
            None => {
                let mut space = Space::new(self.typed(), setting.clone(), self.meter(), clock)?;
                space.inspector = self.inspector();
                Rc::new(space)
            }
        };
        spaces.push(space.clone());
        let size = |spaces: &[Rc<Space>]| spaces.iter().map(|space| space.size()).sum::<usize>();
        while spaces.len() > KEPT_SPACES || (spaces.len() > 2 && size(&spaces) > KEPT_SIZE) {
            spaces.remove(0);
        }
        Ok(space)
    }
}

pub(crate) fn mistaken(kind: ErrorKind, mistake: Mistake) -> Error {
    Error::new(kind, [vec![mistake.message], mistake.hints].concat().join("; "))
}

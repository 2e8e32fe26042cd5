//! A loaded model, shared by all its configurations.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use coomkit_engine::{Inspector, Meter};
use coomkit_ground::{Clock, Extent, Setting};
use coomkit_model::{Diagnostic, FeatureId, Names, Number, ReadOptions, Sources, Statement, interruption, sheet};

use super::dependents::Dependents;
use super::reading::{Read, Readers};
use crate::data::{Dialect, Error, ErrorKind, File, LoadOptions};
use crate::extension::{Scripts, Translation};
use crate::halt::Halt;
use crate::space::Space;

/// How many ground models are kept, for other inputs and other sizes of unbounded collections.
const KEPT_SPACES: usize = 24;

/// Fewer are kept if together they would have more variables and constraints than this.
const KEPT_SIZE: usize = 400_000;

/// A typed model with the spaces that it has been ground to. It is cheap to clone, and the clones share those.
#[derive(Clone)]
pub struct Model(Rc<Shared>);

struct Shared {
    typed: Rc<coomkit_model::Model>,
    /// This and the next are made when first needed, which in a variant is mostly never.
    names: OnceCell<Names>,
    dependents: OnceCell<Dependents>,
    /// Present where the model has pvSCL or a feature tree.
    scripts: Option<Rc<dyn Scripts>>,
    /// Present where it was read from a formal model.
    translation: Option<Rc<dyn Translation>>,
    warnings: Vec<Diagnostic>,
    /// The horizon that is derived without any decision; 0 if none is.
    horizon: Cell<i64>,
    /// The size of the ground model without any decision, with the rows of its tables.
    size: Cell<usize>,
    /// The most recently used last.
    spaces: RefCell<Vec<Rc<Space>>>,
    /// Counts the work on this model and on its variants.
    meter: Meter,
}

impl Model {
    /// Reads files together as one model.
    pub fn load(
        files: &[File<'_>],
        options: &LoadOptions,
        Readers { model: read, workbook }: Readers,
    ) -> Result<Self, Error> {
        let clock = Clock::new(options.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()), None);
        if files.is_empty() {
            return Err(Error::new(ErrorKind::Input, "there is no file to load"));
        }
        let (mut sources, mut warnings) = (Sources::default(), Vec::new());
        let has_model = files.iter().any(|file| !sheet::is_data_file(file.name));
        let (data, own): (Vec<&File<'_>>, Vec<_>) =
            files.iter().partition(|file| has_model && sheet::is_data_file(file.name));
        for file in own {
            sources.add(file.decode(&mut warnings)?);
        }
        let data = Vec::from_iter(data.iter().map(|file| (file.name, file.bytes)));
        let read = |mut sources: Sources, options: &ReadOptions| {
            let doubts = if data.is_empty() { Vec::new() } else { sheet::attach(&mut sources, &data, workbook)? };
            read(sources, options).map(|read| Read { warnings: [doubts, read.warnings].concat(), ..read })
        };
        let dialect = options.dialect.map(|dialect| match dialect {
            Dialect::Standard => coomkit_model::Dialect::Standard,
            Dialect::Suite => coomkit_model::Dialect::Suite,
        });
        let options = ReadOptions { dialect, strict: options.strict };
        let read = if clock.is_limited() {
            let reading_clock = clock.clone();
            interruption::run(Rc::new(move || reading_clock.step()), || read(sources, &options))
        } else {
            Some(read(sources, &options))
        };
        let read = read.ok_or_else(|| Halt::time().into_error())?.map_err(|error| {
            let kind = if error.needs_full_edition { ErrorKind::Edition } else { ErrorKind::Input };
            Error::diagnosed(kind, [warnings.clone(), error.diagnostics].concat())
        })?;
        warnings.extend(read.warnings);
        Self::new(Read { warnings, ..read }, &clock)
    }

    /// Grounds what was read, which finds the errors of size.
    pub fn new(mut read: Read, clock: &Clock) -> Result<Self, Error> {
        if read.scripts.is_none() && read.typed.rules.iter().any(|rule| matches!(rule.statement, Statement::Script(_)))
        {
            return Err(Error::new(ErrorKind::Edition, "a rule in pvSCL needs the full edition of the engine"));
        }
        let meter = Meter::default();
        let mut space = Space::new(&read.typed, Setting::default(), &meter, clock).map_err(Halt::into_error)?;
        read.warnings.extend(space.ground.horizon().and_then(|horizon| horizon.doubt.clone()));
        let model = Self::of(read, meter);
        space.inspector = model.inspector();
        model.0.horizon.set(space.ground.horizon().map_or(0, |horizon| horizon.time));
        let relations = &space.ground.network.relations;
        model.0.size.set(space.size() + relations.iter().map(|relation| relation.rows().len()).sum::<usize>());
        model.0.spaces.borrow_mut().push(Rc::new(space));
        Ok(model)
    }

    fn of(Read { typed, translation, warnings, scripts }: Read, meter: Meter) -> Self {
        Self(Rc::new(Shared {
            names: OnceCell::new(),
            dependents: OnceCell::new(),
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
        use Statement::{Optimize, Prefer};
        self.typed().rules.iter().any(|rule| matches!(rule.statement, Optimize { .. } | Prefer { .. }))
    }

    /// Whether a time lies within the horizon that is derived without any decision.
    pub fn foresees(&self, time: &Number) -> bool {
        *time <= self.0.horizon.get().into()
    }

    pub fn meter(&self) -> &Meter {
        &self.0.meter
    }

    pub fn names(&self) -> &Names {
        self.0.names.get_or_init(|| Names::new(self.typed()))
    }

    pub fn dependents(&self) -> &Dependents {
        self.0.dependents.get_or_init(|| Dependents::new(self.typed()))
    }

    pub fn size(&self) -> usize {
        self.0.size.get()
    }

    pub fn scripts(&self) -> Option<&dyn Scripts> {
        self.0.scripts.as_deref()
    }

    /// Another model with the same scripts, whose work counts as this one's. It is ground when it is first asked.
    pub fn variant(&self, typed: coomkit_model::Model) -> Self {
        Self::of(Read { scripts: self.0.scripts.clone(), ..Read::plain((typed, Vec::new())) }, self.meter().clone())
    }

    /// Checks the pvSCL rules that are not compiled, if there are any.
    fn inspector(&self) -> Option<Inspector> {
        self.scripts()?.inspector(&self.0.typed)
    }

    pub fn translation(&self) -> Option<&dyn Translation> {
        self.0.translation.as_deref()
    }

    /// Whether views and solutions leave it out, as they do a formal model's auxiliary attributes.
    pub fn is_auxiliary(&self, feature: FeatureId) -> bool {
        self.translation().is_some_and(|translation| translation.is_auxiliary(feature))
    }

    /// The space that was used last, or the last with an extent if there is one.
    pub fn latest_space(&self, extent: &Extent) -> Option<Rc<Space>> {
        let spaces = self.0.spaces.borrow();
        spaces.iter().rfind(|space| space.setting.extent == *extent).or(spaces.last()).cloned()
    }

    /// The space for a setting, which is ground unless it is among those that are kept.
    pub fn space(&self, setting: &Setting, clock: &Clock) -> Result<Rc<Space>, Halt> {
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

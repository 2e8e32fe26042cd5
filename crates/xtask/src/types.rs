//! The data types of the Rust API as one TypeScript module.

use std::collections::BTreeMap;

use ts_rs::{TS, TypeVisitor};

pub(crate) fn declarations() -> String {
    let mut found = Declarations::default();
    found.visit::<coomkit::Assignment>();
    found.visit::<coomkit::Changes>();
    found.visit::<coomkit::Conversion>();
    found.visit::<coomkit::ConversionFormat>();
    found.visit::<coomkit::Decision>();
    found.visit::<coomkit::Dialect>();
    found.visit::<coomkit::Edit>();
    found.visit::<coomkit::Layout>();
    found.visit::<coomkit_shop::Form>();
    found.visit::<coomkit::Error>();
    found.visit::<coomkit::Evaluation>();
    found.visit::<coomkit::ExactBounds>();
    found.visit::<coomkit::GroundTables>();
    found.visit::<coomkit::Outcome>();
    found.visit::<coomkit::Dropped>();
    found.visit::<coomkit::Item>();
    found.visit::<coomkit::Outline>();
    found.visit::<coomkit::Review>();
    found.visit::<coomkit::Saved>();
    found.visit::<coomkit::TrapReport>();
    found.visit::<coomkit::Schedule>();
    found.visit::<coomkit::Search>();
    found.visit::<coomkit::Statistics>();
    found.visit::<coomkit::TestReport>();
    found.visit::<coomkit::View>();
    found.visit::<coomkit_express::Report>();
    // The bindings add these members to a field, and to a repair.
    let edits = "} & {\n/** Of a refused `apply` or `remove`: the whole step that accepts this repair. */\nedits?: Array<Edit> };\n";
    found.0.entry("Repair".into()).and_modify(|repair| *repair = repair.replace("};\n", edits));
    found.0.entry("Field".into()).and_modify(|field| *field = field.replace("};\n", "} & Partial<ExactBounds> & {\n/** The distance between the values of a number that is declared with `step`. */\nstep?: Scalar };\n"));
    let declarations: String = found.0.into_values().collect();
    format!("// Generated from the Rust types by `npm run build`.\n{declarations}")
}

/// The named types that the visited ones lead to, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let is_named = T::output_path().is_some();
        if is_named && !self.0.contains_key(&T::ident()) {
            // A count of 64 bits crosses the boundary as a number, where ts-rs expects a `bigint`.
            let declaration = T::decl().replace(": bigint,", ": number,");
            self.0.insert(T::ident(), format!("\n{}export {declaration}\n", T::docs().unwrap_or_default()));
            T::visit_dependencies(self);
        }
    }
}

//! What coomkit adds to COOM is a cargo feature, so that a buyer's download can do without it.

/// References, ancestors, processes, `avg`, `alldifferent` and pvSCL.
pub const HAS_EXTENSIONS: bool = cfg!(feature = "extensions");

/// Whether a model can be a feature model, which only the crate `coomkit-formats` reads.
pub(crate) const HAS_FEATURE_TREES: bool = cfg!(feature = "feature-trees");

/// Marks code that only an extension leads to, which the compiler can then drop.
#[inline(always)]
pub fn extension() {
    if !HAS_EXTENSIONS {
        unreachable!("the reader has refused it");
    }
}

//! The configurator against brute force through the checker, on random small models.
//!
//! For a longer run: `COOMKIT_CASES=20000 COOMKIT_SEED=1000 cargo test -p coomkit --test properties`.

/// Ends a property with a complaint unless the two are equal.
macro_rules! agree {
    ($found:expr, $expected:expr, $($about:tt)+) => {{
        let (found, expected) = (&$found, &$expected);
        if found != expected {
            return Err(format!("{}: expected {expected:?}, found {found:?}", format_args!($($about)+)));
        }
    }};
}

mod catalogue_forms;
mod choices;
mod completion;
mod counts;
mod defaults;
mod expectation;
mod explanations;
#[cfg(feature = "extensions")]
mod extensions;
mod optima;
mod price_lists;
#[cfg(feature = "extensions")]
mod pvscl;
mod review;
mod shops;
mod solutions;
mod trial;
mod twins;
mod typing;
mod unbounded;

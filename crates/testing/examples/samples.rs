//! Prints seeded random models for the tests in JavaScript: `samples FIRST_SEED COUNT`.
//!
//! Each is its file name, a line break, its text and a NUL.

use coomkit_testing::{Random, Recipe, Special, generate};

fn main() {
    let numbers: Vec<u64> = std::env::args().skip(1).filter_map(|argument| argument.parse().ok()).collect();
    let [first, count] = numbers[..] else { panic!("usage: samples FIRST_SEED COUNT") };
    for seed in first..first + count {
        let special = [Special::None, Special::None, Special::Derived, Special::Bounded][seed as usize % 4];
        // A searched number without a range multiplies the solutions beyond the budget.
        let wide = if special == Special::Bounded { 0 } else { 35 };
        let sample = generate(&Recipe { budget: 300, wide, special, ..Recipe::default() }, &mut Random::new(seed));
        print!("{seed}-{}\n{}\0", sample.file_name(), sample.text());
    }
}

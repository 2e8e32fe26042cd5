//! Problems that take real search, with answers known by construction.

use coomkit::Status;

use crate::{completed, configure, count_listed};

/// Each pigeon takes a hole of its own.
pub(crate) fn pigeons(pigeons: usize, holes: usize) -> String {
    let features: String = (0..pigeons).map(|at| format!("Hole p{at}\n")).collect();
    let options: String = (0..holes).map(|at| format!("H{at} ")).collect();
    let rules: String = (0..pigeons).flat_map(|a| (0..a).map(move |b| format!("require p{a} != p{b}\n"))).collect();
    format!("product {{ {features} }} enumeration Hole {{ {options} }} behavior {{ {rules} }}")
}

#[test]
fn a_hard_refutation_is_carried_through() {
    assert_eq!(configure(&pigeons(9, 8)).view().unwrap().status, Status::Impossible);
}

#[test]
fn eight_queens_have_92_placements() {
    let pairs = (0..8).flat_map(|a| (0..a).map(move |b| (a, b, a - b)));
    let rules: String =
        pairs.map(|(a, b, apart)| format!("require q[{a}] != q[{b}] && abs(q[{a}] - q[{b}]) != {apart}\n")).collect();
    assert_eq!(count_listed(&mut configure(&format!("product {{ 8 num 1-8 q }} behavior {{ {rules} }}"))), 92);
}

#[test]
fn a_product_of_two_primes_is_factored() {
    let mut product =
        configure("product { num 2-20000 a; num 2-20000 b } behavior { require a * b = 99400891 && a <= b }");
    assert_eq!(completed(&mut product), "a=9967 b=9973");
}

#[test]
fn a_total_between_the_steps_of_its_terms_is_refused() {
    let mut product = configure(
        "product { 0..30 Cart carts; num 0-9000 total } structure Cart { num 0-300 price; 1..3 Tray trays }
         enumeration Tray { attribute num price; Wire = (20); Wood = (50); Steel = (90) }
         behavior { imply total = sum(carts.price) } behavior Cart { imply price = sum(trays.price) }",
    );
    assert_eq!(product.set("total", 4321).unwrap().status, Some(Status::Impossible));
    assert!(product.set("total", 4320).unwrap().ok);
}

#[test]
fn a_knapsack_is_proven_best() {
    let items: Vec<(usize, usize)> = (1..=22).map(|at| (at * 37 % 53 + 9, at * 61 % 71 + 5)).collect();
    let mut best = vec![0; 301];
    for &(weight, worth) in &items {
        for room in (weight..=300).rev() {
            best[room] = best[room].max(best[room - weight] + worth);
        }
    }
    let total = |factor: fn(&(usize, usize)) -> usize| {
        items.iter().enumerate().map(|(at, item)| format!("{} * x[{at}]", factor(item))).collect::<Vec<_>>().join(" + ")
    };
    let (weight, worth) = (total(|item| item.0), total(|item| item.1));
    let mut product =
        configure(&format!("product {{ 22 num 0-1 x }} behavior {{ require {weight} <= 300; maximize {worth} }}"));
    let completion = product.complete().unwrap();
    assert_eq!(
        (completion.optimal, completion.solution.unwrap().costs()),
        (Some(true), vec![(-(best[300] as f64)).into()])
    );
}

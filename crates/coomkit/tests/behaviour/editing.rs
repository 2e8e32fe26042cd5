//! Several decisions as one step, and the removal of a slot.

use coomkit::{Configurator, Edit, ErrorKind, Status};

use crate::{configure, try_load};

const SHELF: &str = "product { Bool lamp; Bool socket; Bool wall; 0..4 Board boards }
    structure Board { Wood wood; 0..2 Hook hooks } structure Hook { } enumeration Wood { Pine Oak Teak }
    behavior {
      condition lamp = True
      require socket = True
      condition wall = True
      require boards[0].wood != Teak
    }";

fn decided(product: &Configurator) -> String {
    product.decisions().iter().map(|at| format!("{}={}", at.path, at.value)).collect::<Vec<_>>().join(" ")
}

#[test]
fn edits_are_one_step_and_are_judged_together() {
    let mut shelf = configure(SHELF);
    assert!(shelf.apply(&[Edit::set("lamp", true), Edit::set("socket", true), Edit::add("boards[0]")]).unwrap().ok);
    // The first of these is impossible without the second.
    assert!(shelf.apply(&[Edit::set("socket", false), Edit::set("lamp", false), Edit::unset("boards[0]")]).unwrap().ok);
    assert_eq!(decided(&shelf), "socket=false lamp=false");
    assert!(shelf.undo());
    assert_eq!(decided(&shelf), "lamp=true socket=true boards[0]=true");
    assert!(shelf.undo() && !shelf.can_undo());
}

#[test]
fn the_last_edit_of_a_slot_counts_and_no_change_is_no_step() {
    let mut shelf = configure(SHELF);
    let edits = [Edit::set("lamp", true), Edit::set("wall", true), Edit::unset("lamp"), Edit::set("wall", false)];
    for _ in 0..2 {
        assert!(shelf.apply(&edits).unwrap().ok && shelf.apply(&[]).unwrap().ok);
    }
    assert_eq!(decided(&shelf), "wall=false");
    assert!(shelf.undo() && !shelf.can_undo());
}

#[test]
fn a_refusal_or_an_error_takes_none_of_the_edits() {
    let mut shelf = configure(SHELF);
    let refusal = shelf.apply(&[Edit::set("lamp", true), Edit::set("socket", false), Edit::add("boards[1]")]).unwrap();
    assert_eq!((refusal.status, refusal.repairs), (Some(Status::Impossible), Some(Vec::new())));
    assert_eq!(Vec::from_iter(refusal.conflict.unwrap().decisions.into_iter().map(|at| at.path)), ["lamp"]);
    assert_eq!(shelf.apply(&[Edit::set("lamp", true), Edit::set("lump", true)]).unwrap_err().kind, ErrorKind::Path);
    assert!(shelf.decisions().is_empty() && !shelf.can_undo());
}

#[test]
fn a_repair_makes_room_for_all_the_edits() {
    let mut shelf = configure(SHELF);
    shelf.apply(&[Edit::set("socket", false), Edit::set("wall", true)]).unwrap();
    let edits = [Edit::set("lamp", true), Edit::set("boards[0].wood", "Teak")];
    let repairs = shelf.apply(&edits).unwrap().repairs.unwrap();
    assert_eq!(Vec::from_iter(repairs.iter().map(|repair| repair.retract.join(" "))), ["socket wall"]);
    assert!(shelf.apply(&repairs[0].accepting(&edits)).unwrap().ok);
    assert_eq!(decided(&shelf), "lamp=true boards[0].wood=Teak");
}

#[test]
fn later_slots_move_up_with_their_decisions() {
    let mut shelf = configure(SHELF);
    let woods = [("boards[0].wood", "Pine"), ("boards[1].wood", "Oak"), ("boards[2].wood", "Teak")];
    shelf.apply(&woods.map(|(path, wood)| Edit::set(path, wood))).unwrap();
    shelf.apply(&[Edit::add("boards[2].hooks[1]"), Edit::exclude("boards[3]")]).unwrap();
    let before = decided(&shelf);
    assert!(shelf.remove("boards[1]").unwrap().ok);
    assert_eq!(decided(&shelf), "boards[0].wood=Pine boards[1].wood=Teak boards[1].hooks[1]=true boards[2]=false");
    assert!(shelf.undo());
    assert_eq!(decided(&shelf), before);
}

#[test]
fn a_removal_that_breaks_a_rule_is_refused_with_repairs() {
    let mut shelf = configure(SHELF);
    shelf
        .apply(&[Edit::set("wall", true), Edit::set("boards[0].wood", "Oak"), Edit::set("boards[1].wood", "Teak")])
        .unwrap();
    let (before, repairs) = (decided(&shelf), shelf.remove("boards[0]").unwrap().repairs.unwrap());
    assert_eq!(decided(&shelf), before);
    assert_eq!(Vec::from_iter(repairs.iter().map(|repair| repair.retract.join(" "))), ["wall", "boards[0].wood"]);
    let edits = repairs[0].accepting(&shelf.removal("boards[0]").unwrap());
    assert!(shelf.apply(&edits).unwrap().ok);
    assert_eq!(decided(&shelf), "boards[0].wood=Teak boards[1]=false");
}

#[test]
fn references_follow_their_targets() {
    let text = "product { 1..* Node nodes; reference 0..1 Node first; reference 0..1 Node second } structure Node { }";
    let mut graph = try_load("graph.model", text).unwrap().configure();
    graph.apply(&[Edit::add("nodes[2]"), Edit::set("first", "nodes[1]"), Edit::set("second", "nodes[2]")]).unwrap();
    assert!(graph.remove("nodes[1]").unwrap().ok);
    assert_eq!(decided(&graph), "nodes[1]=true second=nodes[1] nodes[2]=false");
}

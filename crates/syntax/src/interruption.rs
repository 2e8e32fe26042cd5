//! Lets a time limit end the reading of a model.
//!
//! Each reader asks [`is_due`] once for each line or element, and stops early if so. What it then returns is incomplete,
//! and [`run`] drops it. The question is kept for the thread, since no grammar rule could pass it on.

use std::cell::RefCell;
use std::rc::Rc;

thread_local! {
    static QUESTION: RefCell<Option<Rc<dyn Fn() -> bool>>> = const { RefCell::new(None) };
}

/// Reads something, unless `is_due` says that the time is up. Once it has said so, it must keep saying so.
pub fn run<T>(is_due: Rc<dyn Fn() -> bool>, read: impl FnOnce() -> T) -> Option<T> {
    let outer = QUESTION.replace(Some(is_due.clone()));
    let outcome = read();
    QUESTION.set(outer);
    (!is_due()).then_some(outcome)
}

/// Whether the reading should stop.
pub fn is_due() -> bool {
    QUESTION.with_borrow(|question| question.as_ref().is_some_and(|is_due| is_due()))
}

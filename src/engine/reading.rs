//! What reading a literal depends on, besides its text.
//!
//! A literal may be read deep inside a formula or a Serde visitor, neither of which is handed the
//! state. Whoever starts the reading sets this up for as long as it lasts.

use std::cell::RefCell;

#[derive(Default)]
struct Scope {
    /// The names that stand for the user's units, and not for built-in ones.
    units: Vec<String>,
    is_saved_text: bool,
}

thread_local! {
    static SCOPE: RefCell<Scope> = RefCell::default();
}

/// Puts the outer scope back, even after a panic.
struct Restore(Scope);

impl Drop for Restore {
    fn drop(&mut self) {
        SCOPE.set(std::mem::take(&mut self.0));
    }
}

/// Reads a program, in which these are the names of the user's units.
pub fn with_units<T>(units: Vec<String>, read: impl FnOnce() -> T) -> T {
    let _outer = Restore(SCOPE.replace(Scope { units, is_saved_text: false }));
    read()
}

/// The same for a session's text, which may come from long ago or from another machine.
pub fn with_saved_units<T>(units: Vec<String>, read: impl FnOnce() -> T) -> T {
    let _outer = Restore(SCOPE.replace(Scope { units, is_saved_text: true }));
    read()
}

pub fn has_unit(is_it: impl Fn(&str) -> bool) -> bool {
    SCOPE.with_borrow(|scope| scope.units.iter().any(|name| is_it(name)))
}

pub fn is_saved_text() -> bool {
    SCOPE.with_borrow(|scope| scope.is_saved_text)
}

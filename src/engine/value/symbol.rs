//! Names and operators, interned so that each has a slot number.

use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

/// A spelling. Symbols last as long as the process, so compiled code can hold their slots.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    text: &'static str,
    slot: u32,
    assigned: AtomicBool,
    function: AtomicBool,
}

#[derive(Default)]
struct Table {
    by_text: HashMap<&'static str, Symbol>,
    by_slot: Vec<Symbol>,
}

fn with_table<T>(action: impl FnOnce(&mut Table) -> T) -> T {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);
    action(&mut TABLE.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        with_table(|table| {
            if let Some(&symbol) = table.by_text.get(text) {
                return symbol;
            }
            let symbol = Self(Box::leak(Box::new(Entry {
                text: String::leak(text.to_owned()),
                slot: table.by_slot.len() as u32,
                assigned: AtomicBool::new(false),
                function: AtomicBool::new(false),
            })));
            table.by_text.insert(symbol.text(), symbol);
            table.by_slot.push(symbol);
            symbol
        })
    }

    pub fn in_slot(slot: usize) -> Option<Self> {
        with_table(|table| table.by_slot.get(slot).copied())
    }

    pub fn text(self) -> &'static str {
        self.0.text
    }

    #[inline]
    pub fn slot(self) -> u32 {
        self.0.slot
    }

    /// Notes that some program uses it as a variable, and whether for a block.
    pub fn mark_assigned(self, to_block: bool) {
        self.0.assigned.store(true, Ordering::Relaxed);
        if to_block {
            self.0.function.store(true, Ordering::Relaxed);
        }
    }

    /// A hint for the compiler, which changes speed and never meaning.
    pub fn is_ever_assigned(self) -> bool {
        self.0.assigned.load(Ordering::Relaxed)
    }

    /// Another such hint.
    pub fn is_ever_function(self) -> bool {
        self.0.function.load(Ordering::Relaxed)
    }
}

/// Whether the text can name a variable.
pub fn is_name(text: &str) -> bool {
    let mut characters = text.chars();
    let starts = |first| first == '_' || unicode_ident::is_xid_start(first);
    characters.next().is_some_and(starts)
        && characters.all(unicode_ident::is_xid_continue)
        && !matches!(text, "true" | "false")
}

/// Whether a variable of any dialect may have this name. dcr's may start with a digit or be `true`,
/// and rsc's may hold `-` and `'`.
pub fn is_variable_name(text: &str) -> bool {
    let starts =
        |first: char| first == '_' || first.is_alphanumeric() || unicode_ident::is_xid_start(first);
    text.starts_with(starts)
        && text.chars().all(|next| next.is_alphanumeric() || continues_rsc_name(next))
}

pub fn continues_rsc_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || matches!(character, '-' | '\'')
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.slot() == other.slot()
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.slot().hash(hasher);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.text())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(formatter)
    }
}

//! A count of the work that a thread has done on long numbers, and a budget for it.
//!
//! The cost of a digit differs a million times from one formula to another, so a search for more
//! digits is bounded by its work. That is counted and not timed, so a result doesn't depend on the
//! machine or its load. The unit is about a nanosecond.

use std::cell::Cell;

use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::warning::Warning;

/// What a budget allows up to so many digits of precision. Beyond them it grows as their cube, as
/// the cost of the slowest functions does.
const ALLOWANCE: f64 = 1e9;
/// How many times that is allowed where the other outcome is an error.
const PATIENCE: f64 = 12.0;
const ORDINARY_DIGITS: f64 = 60.0;

thread_local! {
    static DONE: Cell<f64> = const { Cell::new(0.0) };
    /// The part of that which no budget pays for.
    static WAIVED: Cell<f64> = const { Cell::new(0.0) };
    /// While work is being waived, what had been paid for before.
    static PAID_BEFORE: Cell<Option<f64>> = const { Cell::new(None) };
}

#[inline]
pub fn charge(work: f64) {
    DONE.set(DONE.get() + work);
}

/// The work of multiplying numbers of so many bits.
#[inline]
pub fn of_product(a: u64, b: u64) -> f64 {
    let (long, short) = ((a.max(b) / 64 + 1) as f64, (a.min(b) / 64 + 1) as f64);
    long * short.min(6.0 * short.sqrt()).min(300.0)
}

/// The work that budgets have paid for.
fn paid() -> f64 {
    PAID_BEFORE.get().unwrap_or_else(|| DONE.get() - WAIVED.get())
}

/// Does something whose work is bounded in another way, such as by the size of its data.
pub fn waived<T>(action: impl FnOnce() -> T) -> T {
    let paid = paid();
    let outer = PAID_BEFORE.replace(Some(paid));
    let outcome = action();
    PAID_BEFORE.set(outer);
    WAIVED.set(DONE.get() - paid);
    outcome
}

/// A host that stops a computation once it has done too much work.
pub struct Budget<'a> {
    cx: Context<'a>,
    allowance: f64,
    /// The two counts when it began.
    done: f64,
    paid: f64,
}

impl<'a> Budget<'a> {
    pub fn new(cx: &Context<'a>) -> Self {
        let scale = (f64::from(cx.settings.precision) / ORDINARY_DIGITS).max(1.0).powi(3);
        Self { cx: *cx, allowance: ALLOWANCE * scale, done: DONE.get(), paid: paid() }
    }

    /// The same for work that has no rougher answer to fall back on.
    pub fn patient(&self) -> Self {
        Self { allowance: self.allowance * PATIENCE, ..*self }
    }

    /// The context for the work that it bounds.
    pub fn context(&self) -> Context<'_> {
        Context { host: self, ..self.cx }
    }

    /// The work so far as a share of the allowance, be it waived or not.
    pub fn share_done(&self) -> f64 {
        (DONE.get() - self.done) / self.allowance
    }

    pub fn is_spent(&self) -> bool {
        paid() - self.paid > self.allowance
    }
}

impl Host for Budget<'_> {
    fn poll(&self) -> Result<()> {
        self.cx.poll()?;
        match self.is_spent() {
            true => Err(Error::new(ErrorKind::Limit, "past the limit of work on one number")
                .with_hint("a PRECISION of 100 or more allows it more time")),
            false => Ok(()),
        }
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.cx.host.reserve(bytes)
    }

    fn warn(&self, warning: Warning) {
        self.cx.host.warn(warning);
    }
}

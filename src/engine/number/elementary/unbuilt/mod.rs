//! Arithmetic that follows exact numbers without building them.
//!
//! Where a fraction or an exact real is only going to be rounded, all that matters of it is what the
//! rounding would give. Each operation here gives just what its namesake on `Real` would lead to, bit
//! for bit, or declines wherever that one might simplify, refine or fail.
//!
//! The operations work on a [`column`] of numbers at once. A [`program`] is [`run`] on columns of one,
//! or on longer ones where a [`forecast`] can tell what its next inputs will be.

/// An array with an item for each lane. A closure might not be inlined, and would then lose
/// [`with_fma`](crate::engine::number::double_double::with_fma).
macro_rules! lanes {
    ($lane:ident => $item:expr) => {{
        let mut items = [Default::default(); N];
        for ($lane, item) in items.iter_mut().enumerate() {
            *item = $item;
        }
        items
    }};
}

mod column;
mod exact;
mod forecast;
mod fraction;
mod power;
mod program;
mod run;

pub use forecast::Forecast;
pub use program::{Action, Program, Slot};
pub use run::Unbuilt;

/// The `exact` setting must leave room for so many steps, and for denominators of so many digits.
const SPARE_STEPS: u32 = 100;

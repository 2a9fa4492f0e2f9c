//! Estimates of how long a number is, and the judging of them against the limits.

use std::f64::consts::LOG10_2;

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Float, Natural};

use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::limits;

/// The binary logarithm, to about 15 digits, from the top bits alone.
pub fn log2(value: &Natural) -> f64 {
    let dropped = value.significant_bits().saturating_sub(64);
    let top = u64::try_from(&(value >> dropped)).unwrap_or(u64::MAX);
    (top as f64).log2() + dropped as f64
}

/// The binary logarithm of a finite float's magnitude.
pub fn float_log2(value: &Float) -> f64 {
    match (value.significand_ref(), value.get_exponent()) {
        (Some(significand), Some(exponent)) => {
            let top = significand.limbs().next_back().unwrap_or(1);
            (top as f64 / 2f64.powi(64)).log2() + f64::from(exponent)
        }
        _ => f64::NEG_INFINITY,
    }
}

pub fn too_many_digits() -> Error {
    limits::DIGITS.exceeded()
}

/// Refuses an integer of so many bits if it would pass the limit on digits.
pub fn check_bits(bits: f64) -> Result<()> {
    limits::DIGITS.check_estimate(bits * LOG10_2)
}

/// Judges a result of so many bits against the limits on digits and memory.
pub fn check_size(bits: f64, cx: &Context) -> Result<()> {
    check_bits(bits)?;
    check_working_space(bits, PRODUCT_SPACE)?;
    cx.host.reserve((bits / 8.0) as usize)
}

/// How many times its own size a product needs while it is found, as measured at 20 million digits.
const PRODUCT_SPACE: f64 = 11.0;
/// The same for a number that is turned into digits.
pub const DIGITS_SPACE: f64 = 17.0;

/// Asks the system whether a long number's working space is there to be had. No poll comes within
/// such work, and under `ulimit -v` a refusal would end the process.
pub fn check_working_space(bits: f64, factor: f64) -> Result<()> {
    if bits < 1e6 || can_allocate((bits / 8.0 * factor) as usize) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, "the system allows too little memory for a number this long")
        .with_hint("`ulimit -v` and `ulimit -d` show its limits"))
}

/// It asks for whole pages, which tells the binary's allocator that a refusal is expected.
fn can_allocate(bytes: usize) -> bool {
    #[repr(align(4096))]
    struct Page(#[expect(dead_code)] u8);
    let mut pages = Vec::<Page>::new();
    std::hint::black_box(&mut pages).try_reserve_exact(bytes / size_of::<Page>()).is_ok()
        && std::hint::black_box(&pages).capacity() > 0
}

/// Whether a denominator of so many bits has more digits than the `exact` setting allows.
pub fn outgrows_exact(bits: f64, cx: &Context) -> bool {
    cx.settings.exact != 0 && bits * LOG10_2 >= f64::from(cx.settings.exact) - 1e-11
}

pub fn bits(value: &Natural) -> f64 {
    value.significant_bits() as f64
}

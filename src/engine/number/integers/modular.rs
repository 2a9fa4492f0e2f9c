//! Powers and inverses modulo an integer.

use malachite::base::num::arithmetic::traits::{Mod, ModInverse, ModPow};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use malachite::{Integer, Natural};

use super::ring::{Plain, Ring};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::arithmetic::division_by_zero;

/// A power of up to this many word products is over too soon to need interrupting.
const BRIEF_WORK: u64 = 100_000_000;
/// The bits of an exponent that are taken at a time.
const WINDOW: u64 = 4;

/// The power, with the modulus's sign as `%` gives. A negative exponent takes the inverse.
pub fn modular_power(
    base: &Integer,
    exponent: &Integer,
    modulus: &Integer,
    cx: &Context,
) -> Result<Integer> {
    let mut base = residue(base, modulus)?;
    let size = modulus.unsigned_abs_ref();
    if *size == 1u32 {
        return Ok(0.into());
    }
    if *exponent < 0u32 {
        let inverse = (base != 0u32).then(|| base.mod_inverse(size)).flatten();
        let message = "has no inverse, because the number and the modulus share a factor";
        base = inverse.ok_or_else(|| Error::failed(message))?;
    }
    let power = power(&base, exponent.unsigned_abs_ref(), size, cx)?;
    Ok(Integer::from(power).mod_op(modulus))
}

pub fn modular_inverse(value: &Integer, modulus: &Integer, cx: &Context) -> Result<Integer> {
    modular_power(value, &(-1).into(), modulus, cx)
}

fn residue(value: &Integer, modulus: &Integer) -> Result<Natural> {
    if *modulus == 0u32 {
        return Err(division_by_zero());
    }
    let size = Integer::from(modulus.unsigned_abs_ref());
    Ok(value.mod_op(size).unsigned_abs_ref().clone())
}

/// The power of a base that is below the modulus.
pub(super) fn power(
    base: &Natural,
    exponent: &Natural,
    modulus: &Natural,
    cx: &Context,
) -> Result<Natural> {
    let length = exponent.significant_bits();
    if length.saturating_mul(modulus.limb_count().pow(2) + 16) <= BRIEF_WORK {
        return Ok(base.mod_pow(exponent, modulus));
    }
    let ring = Plain::new(modulus);
    let mut table = vec![Natural::from(1u32)];
    let mut power = Natural::from(1u32);
    for window in (0..length.div_ceil(WINDOW)).rev() {
        let mut digit = 0;
        for bit in (0..WINDOW).rev() {
            cx.poll()?;
            power = ring.mul(&power, &power);
            digit = 2 * digit + usize::from(exponent.get_bit(window * WINDOW + bit));
        }
        while table.len() <= digit {
            cx.poll()?;
            table.push(ring.mul(&table[table.len() - 1], base));
        }
        power = ring.mul(&power, &table[digit]);
    }
    Ok(power)
}

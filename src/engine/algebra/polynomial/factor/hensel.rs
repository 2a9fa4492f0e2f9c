//! Hensel lifting of factors modulo a prime to factors modulo its power.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::One;

use crate::engine::algebra::polynomial::dense::Dense;
use crate::engine::algebra::polynomial::modular::{Field, Residues, lifted};
use crate::engine::context::Context;
use crate::engine::error::Result;

/// Monic factors modulo a power of a prime.
pub struct Lifted {
    pub modulus: Integer,
    pub factors: Vec<Dense>,
}

/// Lifts the monic factors of a polynomial until the modulus has at least so many bits.
pub fn lift(
    polynomial: &Dense,
    field: Field,
    factors: &[Residues],
    bits: f64,
    cx: &Context,
) -> Result<Lifted> {
    // Each step at most doubles the exponent, and the last ends on the one that is wanted.
    let last = (bits / (field.0 as f64).log2()).ceil().max(2.0) as u64;
    let exponents = std::iter::successors(Some(last), |&it| (it > 2).then(|| it.div_ceil(2)));
    let mut moduli: Vec<_> = exponents.map(|it| Integer::from(field.0).pow(it)).collect();
    let modulus = moduli[0].clone();
    moduli.reverse();
    let leading = polynomial.leading().mod_op(&modulus).unsigned_abs();
    let inverse = leading.mod_inverse(modulus.unsigned_abs_ref()).unwrap_or_default();
    let monic = polynomial.mul(&Dense::constant(inverse.into())).reduced(&modulus);
    let (mut pending, mut done) = (vec![(monic, factors)], Vec::new());
    while let Some((product, factors)) = pending.pop() {
        if factors.len() == 1 {
            done.push(product);
            continue;
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let [g, h] = [left, right].map(|it| it.iter().fold(vec![1], |a, b| field.mul(&a, b)));
        let (g, h) = lift_pair(&product, field, &g, &h, &moduli, cx)?;
        pending.extend([(h, right), (g, left)]);
    }
    Ok(Lifted { modulus, factors: done })
}

/// Newton's iteration on `f = g*h` and `s*g + t*h = 1` together.
fn lift_pair(
    f: &Dense,
    field: Field,
    g: &[u64],
    h: &[u64],
    moduli: &[Integer],
    cx: &Context,
) -> Result<(Dense, Dense)> {
    let (s, t) = field.bezout(g, h, cx)?;
    let [mut g, mut h, mut s, mut t] = [g, h, &s, &t].map(lifted);
    for (index, modulus) in moduli.iter().enumerate() {
        // The `a` and `b` with `a*g + b*h = error`, to first order.
        let share = |error: Dense, [g, h, s, t]: [&Dense; 4]| -> Result<(Dense, Dense)> {
            let error = error.reduced(modulus);
            let (quotient, a) = s.mul(&error).div_rem_modulo(h, modulus, cx)?;
            Ok((a, t.mul(&error).add(&quotient.mul(g))))
        };
        let (a, b) = share(f.sub(&g.mul(&h)), [&g, &h, &s, &t])?;
        (g, h) = (g.add(&b).reduced(modulus), h.add(&a).reduced(modulus));
        if index + 1 < moduli.len() {
            let error = Dense::constant(Integer::ONE).sub(&s.mul(&g)).sub(&t.mul(&h));
            let (a, b) = share(error, [&g, &h, &s, &t])?;
            (s, t) = (s.add(&a).reduced(modulus), t.add(&b).reduced(modulus));
        }
    }
    Ok((g, h))
}

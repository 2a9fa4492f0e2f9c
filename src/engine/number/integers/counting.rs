//! Integer functions whose results can be huge, and are judged before they are computed.

use std::f64::consts::LOG2_E;

use malachite::base::num::arithmetic::traits::{
    BinomialCoefficient, DivExact, Fibonacci, FloorSqrt, Gcd, Parity,
};
use malachite::{Integer, Natural};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::size;
use crate::engine::number::real::Real;
use crate::engine::number::special::{factorial, factorial_bits};
use crate::engine::number::tower::Number;

pub fn gcd(a: &Integer, b: &Integer) -> Integer {
    a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into()
}

pub fn lcm(a: &Integer, b: &Integer, cx: &Context) -> Result<Real> {
    if *a == 0u32 || *b == 0u32 {
        return Ok(Real::ZERO);
    }
    let reduced = Real::from(a.div_exact(gcd(a, b)));
    Ok(reduced.mul(&b.clone().into(), cx)?.abs())
}

pub fn integer_sqrt(value: &Natural) -> Integer {
    value.floor_sqrt().into()
}

/// The Fibonacci number, which goes on below zero by the same rule.
pub fn fibonacci(index: i64, cx: &Context) -> Result<Integer> {
    const BITS_A_STEP: f64 = 0.694_241_913_630_617;
    let steps = index.unsigned_abs();
    size::check_size(steps as f64 * BITS_A_STEP, cx)?;
    let positive = index >= 0 || steps.odd();
    Ok(Integer::from_sign_and_abs(positive, Natural::fibonacci(steps)))
}

/// `n (n - 1) ... (n - k + 1)`, for any number n.
pub fn permutations(n: &Number, k: &Integer, cx: &Context) -> Result<Number> {
    let whole = n.as_real().and_then(Real::as_integer);
    if *k < 0u32 || whole.is_some_and(|n| *n >= 0u32 && *n < *k) {
        return Ok(0.into());
    }
    let count = u64::try_from(k).map_err(|_| size::too_many_digits())?;
    // The factors are about n each, and at the least they run through 1, 2, 3 and on.
    let each = n.abs(cx)?.log2() - LOG2_E;
    let bits = factorial_bits(count as f64).max(count as f64 * each);
    size::check_size(bits, cx)?;
    falling(n, 0, count as i64, cx)
}

/// The product of `n - k` for k from `start` up to `end`, by halves so that sizes are balanced.
fn falling(n: &Number, start: i64, end: i64, cx: &Context) -> Result<Number> {
    match end - start {
        0 => Ok(1.into()),
        1 => n.sub(&start.into(), cx),
        length => {
            cx.poll()?;
            let middle = start + length / 2;
            falling(n, start, middle, cx)?.mul(&falling(n, middle, end, cx)?, cx)
        }
    }
}

/// The binomial coefficient, for any number n.
pub fn combinations(n: &Number, k: &Integer, cx: &Context) -> Result<Number> {
    if *k < 0u32 {
        return Ok(0.into());
    }
    let Some(n) = n.as_real().and_then(Real::as_integer) else {
        let arrangements = permutations(n, k, cx)?;
        return arrangements.div(&factorial(&Real::from(k.clone()).into(), cx)?, cx);
    };
    let (positive, n) = match *n < 0u32 {
        true => (k.even(), k - &*n - Integer::from(1)),
        false => (true, n.into_owned()),
    };
    if n < *k {
        return Ok(0.into());
    }
    let (n, k) = (n.unsigned_abs_ref(), k.unsigned_abs_ref());
    let k = k.clone().min(n - k);
    if k != 0u32 {
        // n times the entropy of k/n.
        let share = (size::log2(&k) - size::log2(n)).exp2().max(1e-300);
        let others = (share - 1.0) * (-share).ln_1p() / share * LOG2_E;
        let each = size::log2(n) - size::log2(&k) + others;
        size::check_size(size::log2(&k).exp2() * each, cx)?;
    }
    let count = Natural::binomial_coefficient(n.clone(), k);
    Ok(Real::from(Integer::from_sign_and_abs(positive, count)).into())
}

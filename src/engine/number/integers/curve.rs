//! Lenstra's elliptic-curve method, on Montgomery curves with Suyama's parameters.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Gcd, ModInverse, Pow};
use malachite::base::num::factorization::traits::Primes;

use super::ring::Ring;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// The stride of the second stage.
const WHEEL: u64 = 210;
/// How many times further the second stage reaches than the first.
const REACH: u64 = 50;

/// A point's abscissa, as a numerator and a denominator.
type Point<R> = (<R as Ring>::Element, <R as Ring>::Element);

struct Curve<'a, R: Ring> {
    ring: &'a R,
    /// `(A + 2) / 4`.
    coefficient: R::Element,
}

/// Tries one curve, with a bound that grows with `attempt`. It gives a divisor of the modulus,
/// which is 1 or the modulus itself if the curve fails.
pub fn try_curve<R: Ring>(ring: &R, attempt: u64, cx: &Context) -> Result<Natural> {
    let n = ring.modulus();
    let bound = 2 * WHEEL + 120 * attempt;
    let sigma = attempt + 6;
    let (u, v) = (Natural::from(sigma * sigma - 5), Natural::from(4 * sigma));
    let (u_cubed, v_cubed) = ((&u).pow(3), (&v).pow(3));
    let below = ((&u_cubed * &v) << 4u32) % n;
    let Some(inverse) = (below != 0u32).then(|| (&below).mod_inverse(n)).flatten() else {
        return Ok(below.gcd(n));
    };
    let above = (&v + n - &u % n).pow(3) * (u * Natural::from(3u32) + v);
    let curve = Curve { ring, coefficient: ring.element(&(above * inverse)) };
    let mut point = (ring.element(&u_cubed), ring.element(&v_cubed));
    for prime in u64::primes_less_than(&bound) {
        cx.poll()?;
        point = curve.times(&point, prime.pow(bound.ilog(prime)));
    }
    let common = ring.associate(&point.1).gcd(n);
    if common != 1u32 {
        return Ok(common);
    }
    Ok(ring.associate(&curve.second_stage(&point, bound, cx)?).gcd(n))
}

impl<R: Ring> Curve<'_, R> {
    fn square(&self, element: &R::Element) -> R::Element {
        self.ring.mul(element, element)
    }

    fn double(&self, (x, z): &Point<R>) -> Point<R> {
        let ring = self.ring;
        let (sum, difference) = (self.square(&ring.add(x, z)), self.square(&ring.sub(x, z)));
        let cross = ring.sub(&sum, &difference);
        let tail = ring.add(&difference, &ring.mul(&self.coefficient, &cross));
        (ring.mul(&sum, &difference), ring.mul(&cross, &tail))
    }

    /// The sum of two points whose difference is known.
    fn add(&self, a: &Point<R>, b: &Point<R>, difference: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&a.0, &a.1), &ring.add(&b.0, &b.1));
        let second = ring.mul(&ring.add(&a.0, &a.1), &ring.sub(&b.0, &b.1));
        (
            ring.mul(&difference.1, &self.square(&ring.add(&first, &second))),
            ring.mul(&difference.0, &self.square(&ring.sub(&first, &second))),
        )
    }

    fn times(&self, point: &Point<R>, count: u64) -> Point<R> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let between = self.add(&low, &high, point);
            (low, high) = match count >> bit & 1 {
                0 => (self.double(&low), between),
                _ => (between, self.double(&high)),
            };
        }
        low
    }

    /// A product that vanishes modulo a factor if the point's order there is one prime within
    /// reach. Every such prime is a multiple of the wheel, plus or minus a spoke.
    fn second_stage(&self, point: &Point<R>, bound: u64, cx: &Context) -> Result<R::Element> {
        let ring = self.ring;
        let spokes = (1..WHEEL / 2).filter(|&spoke| spoke.gcd(WHEEL) == 1);
        let spokes: Vec<_> = spokes.map(|spoke| self.times(point, spoke)).collect();
        let (stride, first) = (self.times(point, WHEEL), bound / WHEEL);
        let (mut here, mut next) = (self.times(&stride, first), self.times(&stride, first + 1));
        let mut product = point.1.clone();
        for _ in first..first * REACH {
            cx.poll()?;
            for (x, z) in &spokes {
                let gap = ring.sub(&ring.mul(&here.0, z), &ring.mul(&here.1, x));
                product = ring.mul(&product, &gap);
            }
            let after = self.add(&next, &stride, &here);
            (here, next) = (next, after);
        }
        Ok(product)
    }
}

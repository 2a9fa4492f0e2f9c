//! Finding which factors modulo a prime multiply to true ones. Small sets are tried in turn
//! (Zassenhaus). Where there are too many, lattice reduction finds the sets (van Hoeij).

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::hensel::{Lifted, lift};
use super::lattice::Lattice;
use super::next_subset;
use crate::engine::algebra::polynomial::dense::{Dense, balanced, log2};
use crate::engine::algebra::polynomial::modular::{Field, Residues};
use crate::engine::context::Context;
use crate::engine::error::Result;

/// Sets are tried in turn while there are no more than so many of the next size.
const MAX_SUBSETS: f64 = 5000.0;

/// `possible` says which degrees a true factor could have.
pub fn true_factors(
    polynomial: &Dense,
    field: Field,
    factors: &[Residues],
    possible: &[bool],
    cx: &Context,
) -> Result<Vec<Dense>> {
    let mut lifted = lift(polynomial, field, factors, factor_bits(polynomial), cx)?;
    let (mut rest, mut found) = (polynomial.clone(), Vec::new());
    let mut size = 1;
    'sizes: while 2 * size <= lifted.factors.len() {
        let count = lifted.factors.len();
        let subsets: f64 = (0..size).map(|at| (count - at) as f64 / (at + 1) as f64).product();
        if subsets > MAX_SUBSETS {
            found.extend(by_lattice(&rest, field, lifted, cx)?);
            return Ok(found);
        }
        let mut subset: Vec<usize> = (0..size).collect();
        loop {
            cx.poll()?;
            let degree: usize = subset.iter().map(|&at| lifted.factors[at].degree()).sum();
            if possible[degree]
                && let Some((factor, quotient)) = try_subset(&rest, &lifted, &subset, cx)?
            {
                found.push(factor);
                rest = quotient;
                subset.iter().rev().for_each(|&at| _ = lifted.factors.remove(at));
                continue 'sizes;
            }
            if !next_subset(&mut subset, count) {
                break;
            }
        }
        size += 1;
    }
    found.push(rest);
    Ok(found)
}

/// Bits enough for any factor that is scaled to the same leading coefficient (Mignotte).
fn factor_bits(polynomial: &Dense) -> f64 {
    let degree = polynomial.degree() as f64;
    polynomial.bits() as f64 + degree + (degree + 1.0).log2() + 2.0
}

/// The true factor that a set gives, if any, and what is left.
fn try_subset(
    polynomial: &Dense,
    Lifted { modulus, factors }: &Lifted,
    subset: &[usize],
    cx: &Context,
) -> Result<Option<(Dense, Dense)>> {
    let (members, leading) = (subset.iter().map(|&at| &factors[at]), polynomial.leading());
    let times_constant =
        |c: Integer, factor: &Dense| balanced(&(c * factor.coefficient(0)), modulus);
    let constant = members.clone().fold(leading.clone(), times_constant);
    if constant == 0 || !(leading * polynomial.coefficient(0)).divisible_by(constant) {
        return Ok(None);
    }
    let start = Dense::constant(leading.clone());
    let factor = members.fold(start, |product, it| product.mul(it).reduced(modulus)).primitive();
    Ok(polynomial.divide(&factor, cx)?.map(|quotient| (factor, quotient)))
}

/// The power sums of a true factor's roots are small integers, once scaled, and those of a product
/// are the sums of its factors'. So the true sets are short vectors in a lattice.
fn by_lattice(
    polynomial: &Dense,
    field: Field,
    mut lifted: Lifted,
    cx: &Context,
) -> Result<Vec<Dense>> {
    let mut lattice = Lattice::new(lifted.factors.len());
    let residues: Vec<Residues> = lifted.factors.iter().map(|factor| field.of(factor)).collect();
    let growth = polynomial.log2_root_bound() + log2(polynomial.leading().unsigned_abs_ref());
    loop {
        let modulus = &lifted.modulus;
        let bits = modulus.significant_bits() as f64;
        let mut sums: Vec<Vec<Integer>> = vec![Vec::new(); residues.len()];
        let mut scale = Integer::ONE;
        for power in 1..=polynomial.degree() {
            let size = (polynomial.degree() as f64).log2() + power as f64 * growth.max(0.0);
            if size > bits {
                break;
            }
            scale = balanced(&(scale * polynomial.leading()), modulus);
            let mut column = Vec::new();
            for (earlier, factor) in sums.iter_mut().zip(&lifted.factors) {
                let sum = balanced(&next_power_sum(factor, earlier), modulus);
                column.push(balanced(&(&sum * &scale), modulus));
                earlier.push(sum);
            }
            if lattice.require_small(&column, modulus, size.ceil() as u64, cx)?
                && let Some(sets) = lattice.partition()
                && let Some(found) = try_partition(polynomial, &lifted, &sets, cx)?
            {
                return Ok(found);
            }
        }
        lifted = lift(polynomial, field, &residues, 2.0 * bits, cx)?;
    }
}

/// The sum of the next power of a monic polynomial's roots, by Newton's identities.
fn next_power_sum(monic: &Dense, earlier: &[Integer]) -> Integer {
    let (degree, power) = (monic.degree(), earlier.len() + 1);
    let below_top = monic.coefficients().iter().rev().skip(1);
    let mixed: Integer = below_top.zip(earlier.iter().rev()).map(|(c, sum)| c * sum).sum();
    let own = degree.checked_sub(power).map(|at| monic.coefficient(at) * Integer::from(power));
    -(mixed + own.unwrap_or(Integer::ZERO))
}

/// Every true set is a union of these. So if each gives a factor, those are irreducible.
fn try_partition(
    polynomial: &Dense,
    lifted: &Lifted,
    sets: &[Vec<usize>],
    cx: &Context,
) -> Result<Option<Vec<Dense>>> {
    let (mut rest, mut found) = (polynomial.clone(), Vec::new());
    for set in sets {
        let Some((factor, quotient)) = try_subset(&rest, lifted, set, cx)? else {
            return Ok(None);
        };
        found.push(factor);
        rest = quotient;
    }
    Ok(Some(found))
}

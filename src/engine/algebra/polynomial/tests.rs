//! Laws of polynomials on seeded random operands, and factors that are known from theory.

use fastrand::Rng;
use malachite::{Integer, Rational};

use super::{Basis, Dense, Fraction, Monomial, Polynomial, determinant, isolate_real_roots};
use crate::engine::context::Context;
use crate::engine::error::ErrorKind;
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

fn context() -> Context<'static> {
    Context::new(Settings::default(), &NullHost)
}

fn random(rng: &mut Rng, variables: usize, degree: u32, terms: usize) -> Polynomial {
    let size = [3, 50, i64::MAX][rng.usize(..3)];
    let mut term = || {
        let exponents = (0..variables).map(|_| rng.u32(..=degree) * rng.u32(..2)).collect();
        (Monomial::new(exponents), Integer::from(rng.i64(-size..=size)))
    };
    let polynomial = Polynomial::from_terms((0..terms).map(|_| term()));
    if polynomial.is_zero() { Polynomial::one() } else { polynomial }
}

fn univariate(coefficients: &[i64]) -> Polynomial {
    Dense::new(coefficients.iter().map(|&c| c.into()).collect()).sparse(0)
}

fn value(polynomial: &Polynomial, point: &[Integer]) -> Integer {
    let put = |rest: Polynomial, (at, x)| rest.evaluate(at, x, &context()).unwrap();
    point.iter().enumerate().fold(polynomial.clone(), put).leading_integer().clone()
}

/// Irreducible by Eisenstein's criterion at 2, as a polynomial in variable 0.
fn eisenstein(rng: &mut Rng, variables: usize, degree: u32) -> Polynomial {
    let cx = &context();
    let lower = |it: &Monomial| it.with(0, it.exponent(0) % degree);
    let middle = random(rng, variables, degree.min(3), 4).map_monomials(lower).scale(&4.into());
    let odd = &random(rng, variables, 1, 2).coefficient(0, 0).scale(&2.into()) + &Polynomial::one();
    let sum = Polynomial::sum([odd.shifted(0, degree), middle, Polynomial::constant(2)]);
    sum.primitive_in(0, cx).unwrap()
}

fn sorted_factors(polynomial: &Polynomial) -> Vec<Polynomial> {
    let powers = polynomial.factor(&context()).unwrap().powers.into_iter();
    let mut factors: Vec<_> = powers.flat_map(|(it, count)| vec![it; count as usize]).collect();
    factors.sort();
    factors
}

#[test]
fn products_and_powers_agree_with_their_values() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(1));
    for round in 0..200 {
        let variables = [1, 2, 4, 40][round % 4];
        let [a, b] = [(); 2].map(|()| random(rng, variables, 9, 1 + round % 13));
        let point: Vec<Integer> = (0..variables).map(|_| rng.i32(-9..9).into()).collect();
        let product = a.mul(&b, cx).unwrap();
        let x = value(&a, &point);
        assert_eq!(value(&product, &point), &x * value(&b, &point));
        assert_eq!(value(&a.pow(3, cx).unwrap(), &point), &x * &x * &x);
        assert_eq!(product.divide(&b, cx).unwrap(), Some(a));
        if !b.is_constant() {
            assert_eq!((&product + &Polynomial::one()).divide(&b, cx).unwrap(), None);
        }
    }
}

#[test]
fn a_huge_power_is_refused_before_any_work() {
    let sum = Polynomial::sum((0..7).map(Polynomial::variable));
    assert_eq!(sum.pow(1000, &context()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_gcd_is_the_planted_factor() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(2));
    for round in 0..150 {
        let variables = [1, 2, 3, 5, 12][round % 5];
        let [common, a, step] = [(); 3].map(|()| random(rng, variables, 3, 1 + round % 4));
        // Any common factor of these two would divide 1.
        let b = &a.mul(&step, cx).unwrap() + &Polynomial::one();
        let found = a.mul(&common, cx).unwrap().gcd(&b.mul(&common, cx).unwrap(), cx).unwrap();
        assert_eq!(found, common.with_positive_lead());
    }
}

#[test]
fn a_resultant_is_the_product_of_the_values_at_the_roots() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(3));
    for round in 0..100 {
        let roots: Vec<_> =
            (0..1 + round % 5).map(|_| random(rng, 2, 1, 2).coefficient(0, 0)).collect();
        let linear: Vec<_> = roots.iter().map(|root| &Polynomial::variable(0) - root).collect();
        let other = random(rng, 2, 6, 4);
        let values: Vec<_> = roots.iter().map(|it| other.substitute(0, it, cx).unwrap()).collect();
        let resultant = Polynomial::product(&linear, cx).unwrap().resultant(&other, 0, cx).unwrap();
        assert_eq!(resultant, Polynomial::product(&values, cx).unwrap());
    }
}

#[test]
fn factoring_finds_the_planted_irreducibles() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(4));
    for round in 0..120 {
        let (variables, highest) = [(1, 12), (2, 4), (3, 3), (4, 2)][round % 4];
        let degrees: Vec<_> = (0..rng.usize(1..4)).map(|_| rng.u32(1..=highest)).collect();
        let mut planted: Vec<_> =
            degrees.iter().map(|&it| eisenstein(rng, variables, it)).collect();
        if round % 7 == 0 {
            planted.push(planted[0].clone());
        }
        planted.sort();
        assert_eq!(sorted_factors(&Polynomial::product(&planted, cx).unwrap()), planted);
    }
}

#[test]
fn a_difference_of_powers_has_a_factor_for_each_divisor() {
    for n in [1, 2, 12, 30, 105, 120] {
        let divisors = (1..=n).filter(|divisor| n % divisor == 0).count();
        let power = |variable| Polynomial::one().shifted(variable, n);
        assert_eq!(sorted_factors(&(&power(0) - &Polynomial::one())).len(), divisors);
        assert_eq!(sorted_factors(&(&power(0) - &power(1))).len(), divisors);
    }
}

/// The minimal polynomial of `offset` plus a sum of square roots. It splits into factors of degree
/// at most 2 modulo every prime.
fn swinnerton_dyer(primes: &[i64], offset: i64) -> Polynomial {
    let (cx, [x, y]) = (&context(), [0, 1].map(Polynomial::variable));
    primes.iter().fold(univariate(&[-offset, 1]), |sum, &prime| {
        let root = &y.shifted(1, 1) - &Polynomial::constant(prime);
        sum.substitute(0, &(&x + &y), cx).unwrap().resultant(&root, 1, cx).unwrap()
    })
}

#[test]
fn many_modular_factors_are_recombined() {
    let mut planted =
        vec![swinnerton_dyer(&[2, 3, 5, 7, 11], 1), swinnerton_dyer(&[2, 3, 5, 13], 0)];
    planted.sort();
    assert_eq!(sorted_factors(&Polynomial::product(&planted, &context()).unwrap()), planted);
}

#[test]
fn fractions_obey_the_laws_of_a_field() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(5));
    for _ in 0..40 {
        let mut fraction =
            || Fraction::new(random(rng, 3, 2, 3), random(rng, 3, 2, 2), cx).unwrap();
        let (a, b, c) = (fraction(), fraction(), fraction());
        let spread = a.mul(&c, cx).unwrap().add(&b.mul(&c, cx).unwrap(), cx).unwrap();
        assert_eq!(spread.div(&c, cx).unwrap().sub(&b, cx).unwrap(), a);
        assert_eq!(a.sub(&a, cx).unwrap(), Fraction::zero());
    }
}

#[test]
fn each_planted_root_gets_one_bracket() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(6));
    for _ in 0..100 {
        let mut pairs: Vec<_> =
            (0..rng.usize(..8)).map(|_| (rng.i64(-40..40), rng.i64(1..9))).collect();
        let root = |&(top, bottom): &(i64, i64)| Rational::from_signeds(top, bottom);
        pairs.sort_by_key(root);
        pairs.dedup_by_key(|pair| root(pair));
        let mut factors: Vec<_> = pairs.iter().map(|&(a, b)| univariate(&[-a, b])).collect();
        factors.push(univariate(&[101, -200, 100]));
        let product = Dense::of(&Polynomial::product(&factors, cx).unwrap(), 0).unwrap();
        let brackets = isolate_real_roots(&product, cx).unwrap();
        assert_eq!(brackets.len(), pairs.len());
        for (bracket, root) in brackets.iter().zip(pairs.iter().map(root)) {
            let is_inside = bracket.low < root && root < bracket.high;
            assert!(is_inside || (bracket.low == root && bracket.high == root));
        }
    }
}

#[test]
fn eliminants_have_the_planted_coordinates_as_roots() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(7));
    for _ in 0..20 {
        let [x, y] = [0, 1].map(Polynomial::variable);
        let (a, b, c) = (rng.i64(-9..0), rng.i64(0..9), rng.i64(1..9));
        // x is a or b, and y = c*x^2. Adding multiples of one equation to the other hides that.
        let first = univariate(&[a * b, -a - b, 1]);
        let second = &(&y - &x.shifted(0, 1).scale(&c.into()))
            + &first.mul(&random(rng, 2, 1, 2), cx).unwrap();
        let first = &first + &second.mul(&y, cx).unwrap();
        let basis = Basis::new(&[first, second], cx).unwrap();
        assert!(basis.is_finite(2) && !basis.is_inconsistent());
        assert_eq!(basis.eliminant(0, cx).unwrap(), univariate(&[a * b, -a - b, 1]));
        let in_y = basis.eliminant(1, cx).unwrap();
        for root in [a, b] {
            assert!(in_y.evaluate(1, &(c * root * root).into(), cx).unwrap().is_zero());
        }
    }
}

#[test]
fn a_vandermonde_determinant_factors_into_differences() {
    for variables in [2, 5] {
        let row =
            |at| (0..variables).map(|power| Polynomial::one().shifted(at, power as u32)).collect();
        let whole = determinant((0..variables).map(row).collect(), &context()).unwrap();
        let difference = |i, j| &Polynomial::variable(j) - &Polynomial::variable(i);
        let factors: Vec<_> =
            (0..variables).flat_map(|j| (0..j).map(move |i| difference(i, j))).collect();
        assert_eq!(whole, Polynomial::product(&factors, &context()).unwrap());
        assert_eq!(sorted_factors(&whole).len(), factors.len());
    }
}

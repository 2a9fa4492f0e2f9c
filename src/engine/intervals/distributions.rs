//! The probability distributions in the steps of a tape. Each rule takes the operands of its word,
//! and gives `None` if a shape or a count among them is not a constant within its domain.

use malachite::Rational;

use super::evaluator::exact_context;
use super::node::{Curve, Id, Node};
use super::rules::{self, fraction, half, if_positive, less};
use super::sign::Sign::Positive;
use super::tape::Tape;
use crate::engine::host::NullHost;
use crate::engine::number::Real;
use crate::engine::number::special::{beta_tails, gamma_tails, ln_gamma};

static LOWER_GAMMA: Curve =
    Curve { exact: |x, cx| gamma_tails(&x[1], &x[0], cx).lower(cx), bounds: None, start: 0.0 };
static UPPER_GAMMA: Curve =
    Curve { exact: |x, cx| gamma_tails(&x[1], &x[0], cx).upper(cx), bounds: None, start: 1.0 };
/// Its argument is the odds.
static LOWER_BETA: Curve = Curve {
    exact: |x, cx| beta_tails(&x[1], &x[2], &x[0], cx)?.lower(cx),
    bounds: None,
    start: 0.0,
};

/// A distribution at a value: its density, and the probability of that value or less.
pub type Rule = fn(&mut Tape, &[Id]) -> Option<[Id; 2]>;

/// The logarithm of the gamma function of a positive constant.
fn ln_gamma_of(tape: &mut Tape, shape: Id) -> Option<Id> {
    let shape = match tape.node(shape) {
        Node::Constant(index) => tape.constant_at(*index).clone(),
        _ => Real::from_rational(tape.as_rational(shape)?.clone()),
    };
    Some(tape.constant(&ln_gamma(&shape, &exact_context(&NullHost)).ok()?))
}

/// The exponential of `rest`, times the powers of some positive bases.
fn powers(tape: &mut Tape, rest: Id, factors: &[(Id, Id)]) -> Id {
    let exponent = factors.iter().fold(rest, |sum, &(base, exponent)| {
        let logarithm = tape.positive_ln(base);
        let term = tape.mul(logarithm, exponent);
        tape.add(sum, term)
    });
    tape.exp(exponent)
}

/// The gamma distribution with the scale 1, at an x that is presumed to be positive.
fn gamma(tape: &mut Tape, x: Id, shape: Id) -> Option<[Id; 2]> {
    let (scale, exponent) = (ln_gamma_of(tape, shape)?, tape.offset(shape, -1));
    let fall = tape.sum(0.into(), vec![(x, (-1).into()), (scale, (-1).into())]);
    let density = powers(tape, fall, &[(x, exponent)]);
    let (falling, excess) = (tape.neg(density), tape.sub(x, shape));
    let lower = tape.curve(&LOWER_GAMMA, vec![x, density, shape]);
    let upper = tape.curve(&UPPER_GAMMA, vec![x, falling, shape]);
    let rest = less(tape, 1, upper);
    Some([density, tape.select(excess, [lower, rest, rest])])
}

/// The distribution of the odds of a beta distribution, which are presumed to be positive.
fn beta(tape: &mut Tape, odds: Id, a: Id, b: Id) -> Option<[Id; 2]> {
    let total = tape.add(a, b);
    let terms = [(total, 1), (a, -1), (b, -1)]
        .map(|(shape, sign)| Some((ln_gamma_of(tape, shape)?, Rational::from(sign))));
    let scale = tape.sum(0.into(), terms.into_iter().collect::<Option<_>>()?);
    let inverse = tape.reciprocal_with(odds, Positive);
    let [(density, lower), (_, upper)] = [(odds, a, b), (inverse, b, a)].map(|(odds, a, b)| {
        let factors = [(odds, tape.offset(a, -1)), (tape.offset(odds, 1), tape.neg(total))];
        let density = powers(tape, scale, &factors);
        (density, tape.curve(&LOWER_BETA, vec![odds, density, a, b]))
    });
    let (weighted, rest) = (tape.mul(odds, b), less(tape, 1, upper));
    let excess = tape.sub(weighted, a);
    Some([density, tape.select(excess, [lower, rest, rest])])
}

/// A distribution of x from that of `rate` times x, which starts at zero as a power `shape - 1`. At
/// the shape 1 its density starts at `first`.
fn above_zero(
    tape: &mut Tape,
    x: Id,
    of_scaled: [Id; 2],
    [rate, shape, first]: [Id; 3],
) -> [Id; 2] {
    let (zero, undefined, excess) = (tape.int(0), tape.undefined(), tape.offset(shape, -1));
    let at_zero = tape.select(excess, [undefined, first, zero]);
    let density = tape.mul(of_scaled[0], rate);
    [tape.select(x, [zero, at_zero, density]), tape.select(x, [zero, zero, of_scaled[1]])]
}

pub fn normal(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[x, mean, deviation] = operands else { return None };
    let (way, inverse) = (tape.sub(x, mean), tape.reciprocal_with(deviation, Positive));
    let (score, exponent) = (tape.mul(way, inverse), fraction(tape, -1, 2));
    let (square, two, pi) = (tape.whole_power(score, 2), tape.int(2), rules::pi(tape));
    let (fall, turn) = (tape.mul(square, exponent), tape.add(pi, pi));
    let [scale, narrowing] = [turn, two].map(|base| tape.positive_power(base, exponent));
    let (bell, height) = (tape.exp(fall), tape.mul(scale, inverse));
    let narrowed = tape.mul(score, narrowing);
    let below = tape.neg(narrowed);
    let twice = rules::erfc(tape, below);
    let both = [tape.mul(bell, height), half(tape, twice)];
    Some(both.map(|value| if_positive(tape, deviation, value)))
}

pub fn student(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[t, freedom] = operands else { return None };
    let (a, b, square) = (fraction(tape, 1, 2), half(tape, freedom), tape.whole_power(t, 2));
    let (odds, total) = (rules::quotient(tape, square, freedom), tape.add(a, b));
    let [_, inside] = beta(tape, odds, a, b)?;
    let (above, below) = (ln_gamma_of(tape, total)?, ln_gamma_of(tape, b)?);
    let (scale, pi) = (tape.sub(above, below), rules::pi(tape));
    let width = tape.mul(freedom, pi);
    let factors = [(tape.offset(odds, 1), tape.neg(total)), (width, tape.neg(a))];
    let side = half(tape, inside);
    let arms = [tape.sub(a, side), a, tape.add(a, side)];
    Some([powers(tape, scale, &factors), tape.select(t, arms)])
}

pub fn chi_squared(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[x, freedom] = operands else { return None };
    let (rate, scaled, shape) = (fraction(tape, 1, 2), half(tape, x), half(tape, freedom));
    let of_scaled = gamma(tape, scaled, shape)?;
    Some(above_zero(tape, x, of_scaled, [rate, shape, rate]))
}

pub fn fisher(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[x, above, below] = operands else { return None };
    let (a, b, rate) = (half(tape, above), half(tape, below), rules::quotient(tape, above, below));
    let (odds, one) = (tape.mul(x, rate), tape.int(1));
    let of_scaled = beta(tape, odds, a, b)?;
    Some(above_zero(tape, x, of_scaled, [rate, a, one]))
}

pub fn exponential(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[x, rate] = operands else { return None };
    let (scaled, one) = (tape.mul(x, rate), tape.int(1));
    let fall = tape.neg(scaled);
    let upper = tape.exp(fall);
    let of_scaled = [upper, less(tape, 1, upper)];
    let both = above_zero(tape, x, of_scaled, [rate, one, rate]);
    Some(both.map(|value| if_positive(tape, rate, value)))
}

fn as_count(tape: &Tape, id: Id) -> Option<u32> {
    u32::try_from(tape.as_rational(id)?).ok()
}

/// As a function of the chance.
pub fn binomial(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[count, trials, chance] = operands else { return None };
    let successes = as_count(tape, count)?;
    let failures = as_count(tape, trials)?.checked_sub(successes)?;
    let [all, a, b] =
        [successes + failures, successes, failures].map(|n| tape.int(i64::from(n) + 1));
    let terms = [(all, 1), (a, -1), (b, -1)]
        .map(|(n, sign)| Some((ln_gamma_of(tape, n)?, Rational::from(sign))));
    let ways = tape.sum(0.into(), terms.into_iter().collect::<Option<_>>()?);
    let (ways, rest) = (tape.exp(ways), less(tape, 1, chance));
    let (won, lost) = (tape.whole_power(chance, successes), tape.whole_power(rest, failures));
    let (each, inverse) = (tape.mul(won, lost), tape.reciprocal_with(rest, Positive));
    let (mass, odds, b) = (tape.mul(ways, each), tape.mul(chance, inverse), tape.offset(b, -1));
    let more = if failures == 0 { tape.int(0) } else { beta(tape, odds, a, b)?[1] };
    let (undefined, one, lower) = (tape.undefined(), tape.int(1), less(tape, 1, more));
    let arms = [[mass, mass, mass], [one, lower, tape.int((failures == 0).into())]];
    Some(arms.map(|[at_zero, between, at_one]| {
        let up_to_one = tape.select(rest, [undefined, at_one, between]);
        tape.select(chance, [undefined, at_zero, up_to_one])
    }))
}

/// As a function of the mean.
pub fn poisson(tape: &mut Tape, operands: &[Id]) -> Option<[Id; 2]> {
    let &[count, mean] = operands else { return None };
    let (is_none, shape) = (as_count(tape, count)? == 0, tape.offset(count, 1));
    let [mass, more] = gamma(tape, mean, shape)?;
    let (undefined, first, one) = (tape.undefined(), tape.int(is_none.into()), tape.int(1));
    let arms = [[undefined, first, mass], [undefined, one, less(tape, 1, more)]];
    Some(arms.map(|arms| tape.select(mean, arms)))
}

/// The probability of more than a value. The rules write each thin tail apart, so this loses none.
pub fn upper_tail(rule: Rule, tape: &mut Tape, operands: &[Id]) -> Option<Id> {
    let lower = lower_tail(rule, tape, operands)?;
    Some(less(tape, 1, lower))
}

pub fn lower_tail(rule: Rule, tape: &mut Tape, operands: &[Id]) -> Option<Id> {
    Some(rule(tape, operands)?[1])
}

pub fn density(rule: Rule, tape: &mut Tape, operands: &[Id]) -> Option<Id> {
    Some(rule(tape, operands)?[0])
}

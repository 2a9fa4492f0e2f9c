//! The elementary functions in the steps of a tape. Each says where it is undefined or not smooth
//! by a `select`. One that levels off is written as its limit less the rest, so that taking the
//! limit away again loses nothing.

use malachite::Rational;

use super::evaluator::exact_context;
use super::interval::Interval;
use super::node::{Curve, Id};
use super::sign::Sign::{Negative, Positive};
use super::tape::Tape;
use crate::engine::host::NullHost;
use crate::engine::number::{elementary, special};

/// A larger whole exponent goes through the logarithm.
const MAX_WHOLE_EXPONENT: u32 = 1_000_000;

static ATAN: Curve = Curve {
    exact: |x, cx| match x[0].check_finite() {
        Ok(()) => cx.real(&x[0]).apply(elementary::atan).get(),
        Err(_) => (cx.real(elementary::pi(cx)) / if x[0].is_negative() { -2 } else { 2 }).get(),
    },
    bounds: Some(Interval::atan),
    start: 0.0,
};
static ERFC: Curve = Curve { exact: |x, cx| special::erfc(&x[0], cx), bounds: None, start: 1.0 };

pub(super) fn fraction(tape: &mut Tape, numerator: i64, denominator: i64) -> Id {
    tape.rational(Rational::from_signeds(numerator, denominator))
}

pub fn pi(tape: &mut Tape) -> Id {
    match elementary::pi(&exact_context(&NullHost)) {
        Ok(pi) => tape.constant(&pi),
        Err(_) => tape.undefined(),
    }
}

pub(super) fn half(tape: &mut Tape, x: Id) -> Id {
    tape.scaled(x, Rational::from_signeds(1, 2))
}

/// A whole number less x.
pub(super) fn less(tape: &mut Tape, from: i64, x: Id) -> Id {
    tape.sum(from.into(), vec![(x, (-1).into())])
}

/// The value where the test is positive, and none elsewhere.
pub(super) fn if_positive(tape: &mut Tape, test: Id, value: Id) -> Id {
    let undefined = tape.undefined();
    tape.select(test, [undefined, undefined, value])
}

/// An odd function, from its values above zero.
fn odd(tape: &mut Tape, x: Id, above_zero: impl Fn(&mut Tape, Id) -> Id) -> Id {
    let (opposite, zero) = (tape.neg(x), tape.int(0));
    let (mirrored, above) = (above_zero(tape, opposite), above_zero(tape, x));
    let below = tape.neg(mirrored);
    tape.select(x, [below, zero, above])
}

pub fn sign(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, |tape, _| tape.int(1))
}

pub fn abs(tape: &mut Tape, x: Id) -> Id {
    let arms = [tape.neg(x), tape.int(0), x];
    let size = tape.select(x, arms);
    tape.not_negative(size)
}

pub fn reciprocal(tape: &mut Tape, x: Id) -> Id {
    let arms =
        [tape.reciprocal_with(x, Negative), tape.undefined(), tape.reciprocal_with(x, Positive)];
    tape.select(x, arms)
}

pub fn quotient(tape: &mut Tape, a: Id, b: Id) -> Id {
    let inverse = reciprocal(tape, b);
    tape.mul(a, inverse)
}

pub fn sqrt(tape: &mut Tape, x: Id) -> Id {
    let exponent = fraction(tape, 1, 2);
    power(tape, x, exponent)
}

pub fn cbrt(tape: &mut Tape, x: Id) -> Id {
    let exponent = fraction(tape, 1, 3);
    odd(tape, x, |tape, x| tape.positive_power(x, exponent))
}

/// The root of an odd whole degree is real for a negative number too.
pub fn root(tape: &mut Tape, x: Id, degree: Id) -> Id {
    let exponent = reciprocal(tape, degree);
    let (rest, opposite) = (parity(tape, degree), tape.neg(x));
    let (mirrored, plain) = (power(tape, opposite, exponent), power(tape, x, exponent));
    let (below, is_even) = (tape.neg(mirrored), tape.offset(rest, -1));
    let real = tape.select(x, [below, plain, plain]);
    tape.select(is_even, [plain, real, plain])
}

fn parity(tape: &mut Tape, x: Id) -> Id {
    let two = tape.int(2);
    modulo(tape, x, two)
}

/// A negative base has whole powers only.
pub fn power(tape: &mut Tape, base: Id, exponent: Id) -> Id {
    let whole = tape.as_rational(exponent).and_then(|x| i32::try_from(x).ok());
    if let Some(whole) = whole.filter(|whole| whole.unsigned_abs() <= MAX_WHOLE_EXPONENT) {
        let power = tape.whole_power(base, whole.unsigned_abs());
        return if whole < 0 { reciprocal(tape, power) } else { power };
    }
    let of_positive = |tape: &mut Tape, base| match tape.varies(exponent) {
        true => {
            let logarithm = tape.positive_ln(base);
            let product = tape.mul(logarithm, exponent);
            tape.exp(product)
        }
        false => tape.positive_power(base, exponent),
    };
    let (undefined, opposite, one) = (tape.undefined(), tape.neg(base), tape.int(1));
    let (pi, rest) = (pi(tape), modulo(tape, exponent, one));
    let angle = tape.mul(pi, exponent);
    let (sign, size) = (tape.cos(angle), of_positive(tape, opposite));
    let (signed, zero) = (tape.mul(sign, size), tape.int(0));
    let arms = [
        tape.select(rest, [undefined, signed, undefined]),
        tape.select(exponent, [undefined, one, zero]),
        of_positive(tape, base),
    ];
    tape.select(base, arms)
}

pub fn ln(tape: &mut Tape, x: Id) -> Id {
    let logarithm = tape.positive_ln(x);
    if_positive(tape, x, logarithm)
}

pub fn floor(tape: &mut Tape, x: Id) -> Id {
    tape.floor_within(x, [None, None])
}

pub fn ceil(tape: &mut Tape, x: Id) -> Id {
    let opposite = tape.neg(x);
    let below = floor(tape, opposite);
    tape.neg(below)
}

pub fn trunc(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, floor)
}

pub fn round(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, |tape, x| {
        let raised = tape.sum(Rational::from_signeds(1, 2), vec![(x, 1.into())]);
        floor(tape, raised)
    })
}

pub fn modulo(tape: &mut Tape, a: Id, b: Id) -> Id {
    let ratio = quotient(tape, a, b);
    let count = floor(tape, ratio);
    let taken = tape.mul(count, b);
    tape.sub(a, taken)
}

pub fn atan(tape: &mut Tape, x: Id) -> Id {
    let square = tape.whole_power(x, 2);
    let divisor = tape.offset(square, 1);
    let slope = tape.reciprocal_with(divisor, Positive);
    tape.curve(&ATAN, vec![x, slope])
}

pub fn atan2(tape: &mut Tape, y: Id, x: Id) -> Id {
    let (ratio, pi) = (quotient(tape, y, x), pi(tape));
    let (angle, side, right_angle) = (atan(tape, ratio), sign(tape, y), half(tape, pi));
    let (below, above) = (tape.sub(angle, pi), tape.add(angle, pi));
    let arms = [tape.select(y, [below, above, above]), tape.mul(side, right_angle), angle];
    tape.select(x, arms)
}

/// The root of 1 - x².
fn other_side(tape: &mut Tape, x: Id) -> Id {
    let (below, above) = (less(tape, 1, x), tape.offset(x, 1));
    let square = tape.mul(below, above);
    sqrt(tape, square)
}

/// Twice the arctangent of x / (1 + √(1 - x²)).
pub fn asin(tape: &mut Tape, x: Id) -> Id {
    let side = other_side(tape, x);
    let divisor = tape.offset(side, 1);
    let inverse = tape.reciprocal_with(divisor, Positive);
    let ratio = tape.mul(x, inverse);
    let angle = atan(tape, ratio);
    tape.scaled(angle, 2.into())
}

/// Twice the arctangent of √(1 - x²) / (1 + |x|), taken from pi where x is negative.
pub fn acos(tape: &mut Tape, x: Id) -> Id {
    let (side, pi) = (other_side(tape, x), pi(tape));
    let [below, above] = [less(tape, 1, x), tape.offset(x, 1)].map(|divisor| {
        let inverse = tape.reciprocal_with(divisor, Positive);
        let ratio = tape.mul(side, inverse);
        let angle = atan(tape, ratio);
        tape.scaled(angle, 2.into())
    });
    let below = tape.sub(pi, below);
    tape.select(x, [below, above, above])
}

fn hyperbolic(tape: &mut Tape, x: Id, sign: i64) -> Id {
    let opposite = tape.neg(x);
    let terms = [(tape.exp(x), 1), (tape.exp(opposite), sign)];
    tape.sum(0.into(), terms.map(|(term, sign)| (term, Rational::from_signeds(sign, 2))).into())
}

pub fn sinh(tape: &mut Tape, x: Id) -> Id {
    hyperbolic(tape, x, -1)
}

pub fn cosh(tape: &mut Tape, x: Id) -> Id {
    hyperbolic(tape, x, 1)
}

/// 1 - 2 / (exp(2x) + 1).
pub fn tanh(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, |tape, x| {
        let twice = tape.add(x, x);
        let grown = tape.exp(twice);
        let divisor = tape.offset(grown, 1);
        let rest = tape.reciprocal_with(divisor, Positive);
        tape.sum(1.into(), vec![(rest, (-2).into())])
    })
}

/// The logarithm of x + √(x² + offset).
fn area(tape: &mut Tape, x: Id, offset: i64) -> Id {
    let square = tape.whole_power(x, 2);
    let square = tape.offset(square, offset);
    let side = sqrt(tape, square);
    let sum = tape.add(x, side);
    tape.positive_ln(sum)
}

pub fn asinh(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, |tape, x| area(tape, x, 1))
}

pub fn acosh(tape: &mut Tape, x: Id) -> Id {
    let (excess, arms) = (tape.offset(x, -1), [tape.undefined(), tape.int(0), area(tape, x, -1)]);
    tape.select(excess, arms)
}

pub fn atanh(tape: &mut Tape, x: Id) -> Id {
    let [above, below] = [tape.offset(x, 1), less(tape, 1, x)].map(|side| ln(tape, side));
    let difference = tape.sub(above, below);
    half(tape, difference)
}

/// The complementary error function of an operand that is presumed to be positive.
fn thin_erfc(tape: &mut Tape, x: Id) -> Id {
    let (square, pi, exponent) = (tape.whole_power(x, 2), pi(tape), fraction(tape, -1, 2));
    let fall = tape.neg(square);
    let (bell, scale) = (tape.exp(fall), tape.positive_power(pi, exponent));
    let slope = tape.mul(bell, scale);
    let slope = tape.scaled(slope, (-2).into());
    tape.curve(&ERFC, vec![x, slope])
}

pub fn erf(tape: &mut Tape, x: Id) -> Id {
    odd(tape, x, |tape, x| {
        let rest = thin_erfc(tape, x);
        less(tape, 1, rest)
    })
}

pub fn erfc(tape: &mut Tape, x: Id) -> Id {
    let opposite = tape.neg(x);
    let mirrored = thin_erfc(tape, opposite);
    let arms = [less(tape, 2, mirrored), tape.int(1), thin_erfc(tape, x)];
    tape.select(x, arms)
}

/// What a payment of 1 in each period comes to. The rate must be above -1.
fn annuity(tape: &mut Tape, rate: Id, periods: Id) -> Id {
    let base = tape.offset(rate, 1);
    let growth = power(tape, base, periods);
    let gain = tape.offset(growth, -1);
    let total = quotient(tape, gain, rate);
    let total = tape.select(rate, [total, periods, total]);
    if_positive(tape, base, total)
}

pub fn future_value(tape: &mut Tape, rate: Id, periods: Id) -> Id {
    let (total, undefined) = (annuity(tape, rate, periods), tape.undefined());
    tape.select(periods, [undefined, total, total])
}

pub fn present_value(tape: &mut Tape, rate: Id, periods: Id) -> Id {
    let back = tape.neg(periods);
    let (total, undefined) = (annuity(tape, rate, back), tape.undefined());
    let worth = tape.neg(total);
    tape.select(periods, [undefined, worth, worth])
}

pub fn payment(tape: &mut Tape, rate: Id, periods: Id) -> Id {
    let worth = present_value(tape, rate, periods);
    reciprocal(tape, worth)
}

/// A rule applied to the operands of a word, if there are two.
pub fn of_two(tape: &mut Tape, operands: &[Id], rule: fn(&mut Tape, Id, Id) -> Id) -> Option<Id> {
    let &[a, b] = operands else { return None };
    Some(rule(tape, a, b))
}

/// An amount times what a rule makes of a rate and a number of periods.
pub fn of_loan(tape: &mut Tape, operands: &[Id], rule: fn(&mut Tape, Id, Id) -> Id) -> Option<Id> {
    let &[rate, periods, amount] = operands else { return None };
    let factor = rule(tape, rate, periods);
    Some(tape.mul(factor, amount))
}

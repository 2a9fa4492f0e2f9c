//! The circular functions and their inverses, on normal forms.
//!
//! These give magnitudes, so whole quarter turns only swap the sine and the cosine. The node's own
//! sign completes the value.

use std::f64::consts::PI;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Parity};
use malachite::base::num::basic::traits::{OneHalf, Zero};

use super::atom::{Atom, Kind};
use super::quotient::Form;
use crate::engine::number::exact::function::Function;

/// Known angles are whole in these parts of a half turn.
const PARTS: i64 = 120;
/// For so many parts, the cosine of twice the angle is `(a + b√r) / 4`.
const KNOWN: [(i64, [i64; 3]); 7] = [
    (0, [4, 0, 1]),
    (10, [0, 2, 3]),
    (12, [1, 1, 5]),
    (15, [0, 2, 2]),
    (20, [2, 0, 1]),
    (24, [-1, 1, 5]),
    (30, [0, 0, 1]),
];

impl Form {
    /// The magnitudes of its sine and its cosine.
    pub(super) fn sin_cos(&self) -> Option<(Self, Self)> {
        let is_pi = |atom: &Atom| matches!(atom.kind(), Kind::Pi);
        let mut terms = self.terms().unwrap_or_default().iter();
        let of_pi = terms.find(|term| term.lone_atom().is_some_and(is_pi));
        let mut half_turns = of_pi.map_or(Rational::ZERO, |term| term.coefficient.clone());
        let mut rest = self.sub(&Self::times_pi(half_turns.clone())?)?;
        if rest.numerator.terms().first().is_some_and(|term| term.coefficient < 0u32) {
            (rest, half_turns) = (rest.neg(), -half_turns);
        }
        let quarters = (&half_turns << 1u32).floor();
        let mut is_swapped = quarters.odd();
        half_turns -= Rational::from(quarters) >> 1u32;
        if rest.is_zero() && half_turns > Rational::ONE_HALF >> 1u32 {
            (half_turns, is_swapped) = (Rational::ONE_HALF - half_turns, !is_swapped);
        }
        let special = match (rest.is_zero(), half_turns == 0u32) {
            (true, _) => known_angle(&half_turns),
            (false, true) => of_inverse(&rest),
            (false, false) => None,
        };
        let (sin, cos) = special.or_else(|| atoms(&rest.add(&Self::times_pi(half_turns)?)?))?;
        Some(if is_swapped { (cos, sin) } else { (sin, cos) })
    }

    /// The inverse sine of a form from 0 to 1.
    pub(super) fn asin(&self) -> Option<Self> {
        let square = self.mul(self).and_then(|square| square.as_rational());
        let tangent = square.and_then(|_| self.div(&other_side(self, true)?));
        recognised(self, Function::Asin, |sin, _| Some(sin.clone()))
            .or_else(|| tangent?.atan())
            .or_else(|| Self::atom(Kind::Asin(self.clone())))
    }

    /// The inverse tangent of a positive form.
    pub(super) fn atan(&self) -> Option<Self> {
        recognised(self, Function::Atan, Self::div).or_else(|| {
            match self.sub(&Self::constant(1)?)?.is_negative() {
                Some(false) => Self::atom(Kind::Atan(self.recip()?))?.complement(),
                _ => Self::atom(Kind::Atan(self.clone())),
            }
        })
    }

    /// A quarter turn less this angle.
    pub(super) fn complement(&self) -> Option<Self> {
        Self::times_pi(Rational::ONE_HALF)?.sub(self)
    }
}

fn atoms(angle: &Form) -> Option<(Form, Form)> {
    Some((Form::atom(Kind::Sin(angle.clone()))?, Form::atom(Kind::Cos(angle.clone()))?))
}

/// The sine and cosine of a known angle of up to an eighth of a turn.
fn known_angle(half_turns: &Rational) -> Option<(Form, Form)> {
    let parts = half_turns * Rational::from(PARTS);
    let &(_, [a, b, r]) = KNOWN.iter().find(|(known, _)| parts == *known)?;
    let doubled = Form::constant(r)?.sqrt()?.scaled(b.into())?.add(&Form::constant(a)?)?;
    let root = |doubled: &Form| {
        Form::constant(4)?.add(doubled)?.scaled(Rational::from_signeds(1, 8))?.sqrt()
    };
    Some((root(&doubled.neg())?, root(&doubled)?))
}

/// The sine and cosine of an angle that an inverse function made.
fn of_inverse(angle: &Form) -> Option<(Form, Form)> {
    let [term] = angle.terms()? else { return None };
    match term.lone_atom().filter(|_| term.coefficient == 1u32)?.kind() {
        Kind::Asin(sin) => Some((sin.clone(), other_side(sin, true)?)),
        Kind::Atan(tan) => {
            let secant = other_side(tan, false)?;
            Some((tan.div(&secant)?, secant.recip()?))
        }
        _ => None,
    }
}

/// √(1 - x²), or √(1 + x²).
fn other_side(x: &Form, is_less: bool) -> Option<Form> {
    Form::constant(1)?.add(&x.mul(x)?.negated_if(is_less))?.sqrt()
}

/// The acute angle for which `ratio` of the sine and the cosine gives the value, if that angle is
/// a known one or stands in the value.
fn recognised(
    value: &Form,
    inverse: Function,
    ratio: impl Fn(&Form, &Form) -> Option<Form>,
) -> Option<Form> {
    let fits = |sin: &Form, cos: &Form| ratio(sin, cos).is_some_and(|it| it.equals(value));
    let parts = inverse.estimate(value.estimate()).value / PI * PARTS as f64;
    if (parts - parts.round()).abs() < 1e-9 {
        let angle = Form::times_pi(Rational::from_signeds(parts.round() as i64, PARTS))?;
        if angle.sin_cos().is_some_and(|(sin, cos)| fits(&sin, &cos)) {
            return Some(angle);
        }
    }
    let angle = value.atoms().find_map(|atom| match atom.kind() {
        Kind::Sin(angle) | Kind::Cos(angle) => Some(angle),
        _ => None,
    })?;
    let (sin, cos) = atoms(angle)?;
    match () {
        () if fits(&sin, &cos) => acute(angle),
        () if fits(&cos, &sin) => acute(angle)?.complement(),
        () => None,
    }
}

/// The distance from an angle to the nearest multiple of pi.
fn acute(angle: &Form) -> Option<Form> {
    let half_turns = Rational::try_from((angle.estimate().value / PI).round()).ok()?;
    let rest = angle.sub(&Form::times_pi(half_turns)?)?;
    let is_negative = rest.is_negative()?;
    let distance = rest.negated_if(is_negative);
    (!distance.complement()?.is_negative()?).then_some(distance)
}

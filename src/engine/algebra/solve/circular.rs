//! Equations in the circular functions, whose solutions come in families.

use std::f64::consts::PI;

use super::families::{Counts, counts};
use super::finder::Finder;
use super::mixed::along_one_line;
use super::{Field, unsolved};
use crate::engine::algebra::effort::attempt;
use crate::engine::algebra::kernels::{Kernels, Squares};
use crate::engine::algebra::polynomial::{Fraction, Polynomial};
use crate::engine::algebra::zero::test_zero;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Relation, Signs};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

/// An angle is recognised if it is a whole number of these parts of pi.
const PARTS: i64 = 55_440;

/// The same zeros as a sum of two sines, cosines or tangents of equal size has, as a product.
pub fn as_product(sum: &Expr, x: Symbol) -> Option<Expr> {
    let [first, second] = sum.terms() else { return None };
    let ((a, first), (b, second)) = (first.split_constant(x), second.split_constant(x));
    let sign = (b / &a).as_i64().filter(|sign| sign.abs() == 1)?;
    let ((f, u), (g, v)) = (first.as_call()?, second.as_call()?);
    let as_sine = |function, angle: &Expr| match function {
        Sin => Some(angle.clone()),
        Cos => Some(angle + Expr::pi() / 2),
        _ => None,
    };
    if (f, g) == (Tan, Tan) {
        return Some(a * (u + v.distribute(&sign.into())).call(Sin));
    }
    let (u, v) = (as_sine(f, u)?, as_sine(g, v)?.distribute(&sign.into()));
    let half = |angle: Expr| angle.distribute(&Expr::ratio(1, 2));
    Some(a * half(&u + &v).call(Sin) * half(u + v.opposite()).call(Cos))
}

impl Finder<'_> {
    /// An inverse function's value, as a multiple of pi if it is one.
    fn angle(&self, inverse: Function, direct: Function, value: &Expr) -> Result<Expr> {
        let angle = value.call(inverse);
        let number = attempt(self.cx, |cx| angle.to_number(cx))?;
        if let Some(parts) = number.and_then(|it| Some(it.as_real()?.to_f64() / PI * PARTS as f64))
            && (parts - parts.round()).abs() < 1e-7
        {
            let guess = Expr::pi() * Expr::ratio(parts.round() as i64, PARTS);
            if test_zero(&(guess.call(direct) - value), self.given, self.cx)?.is_zero() {
                return Ok(guess);
            }
        }
        Ok(angle)
    }

    pub fn undo_circular(&mut self, function: Function, u: &Expr, r: &Expr) -> Result<()> {
        let is_bounded = matches!(function, Sin | Cos) && self.field == Field::Real;
        let ends = [(Relation::AtLeast, -1), (Relation::AtMost, 1)];
        let when = if is_bounded {
            ends.map(|(it, end)| r.relation(it, &end.into())).into()
        } else {
            Vec::new()
        };
        if r.has(self.counter) || u.has(self.counter) {
            // Only a few members of a family can be sines, and then the counter is free again.
            let mut bounds = Conditions::default();
            when.iter().for_each(|statement| bounds.add(statement));
            let is_used = u.has(self.counter) || self.when.iter().any(|it| it.has(self.counter));
            let (Counts::Few(mut range), false) =
                (counts(&bounds, self.counter, self.cx)?, is_used)
            else {
                return Err(unsolved());
            };
            return range
                .try_for_each(|n| self.undo_circular(function, u, &r.at(self.counter, &n.into())));
        }
        let half_turns = Expr::pi() * self.counter;
        let turns = &half_turns * 2;
        let quarter = Expr::pi() / 2;
        let values = match function {
            Sin if r.is_zero() => vec![half_turns],
            Cos if r.is_zero() => vec![quarter + half_turns],
            Sin => {
                let angle = self.angle(Asin, Sin, r)?;
                vec![&angle + &turns, Expr::pi() - angle + turns]
            }
            Cos => {
                let angle = self.angle(Acos, Cos, r)?;
                vec![-&angle + &turns, angle + turns]
            }
            Tan => vec![self.angle(Atan, Tan, r)? + half_turns],
            _ => vec![quarter - self.angle(Atan, Tan, r)? + half_turns],
        };
        self.has_complex |=
            is_bounded && self.given.signs(&(r.abs() - 1), self.cx) == Signs::POSITIVE;
        self.either("Take every angle that has this value", &when, u, &values)
    }

    /// Solves a polynomial in the sine and the cosine of one angle. Returns whether it is one.
    pub fn circular(
        &mut self,
        factor: &Polynomial,
        varying: &[usize],
        kernels: &mut Kernels,
    ) -> Result<bool> {
        let cx = self.cx;
        let place = |function| {
            varying
                .iter()
                .find_map(|&it| Some((it, kernels.kernel(it).argument_of(function)?.clone())))
        };
        let (Some((sin, angle)), Some((cos, other)), 2) = (place(Sin), place(Cos), varying.len())
        else {
            return Ok(false);
        };
        if angle != other {
            return Ok(false);
        }
        let whole = kernels.sum(factor, cx)?;
        for squares in [Squares::OfSines, Squares::OfCosines] {
            let mut kernels = Kernels::of([&whole]).with_squares(squares);
            let reduced = kernels.fraction(&whole, cx)?;
            if kernels.depending_on(self.x, reduced.variables()).len() < 2 {
                let reduced = kernels.expression(&reduced, cx)?;
                return self.zeros_after("Use sin^2 + cos^2 = 1", &reduced).map(|()| true);
            }
        }
        if let Some((polynomial, variable, step)) = along_one_line(factor, &[sin, cos])
            && step == [1, -1]
        {
            self.step("Divide by a power of the cosine, to leave only", angle.call(Tan));
            return self
                .solve_polynomial(&polynomial, variable, &angle.call(Tan), kernels)
                .map(|()| true);
        }
        let part = |sines, cosines| {
            kernels.sum(&factor.coefficient(sin, sines).coefficient(cos, cosines), cx)
        };
        if factor.monomials().all(|it| it.exponent(sin) + it.exponent(cos) <= 1)
            && self.field == Field::Real
        {
            let (a, b, c) = (part(1, 0)?, part(0, 1)?, part(0, 0)?);
            if self.is_zero_constant(&a)? {
                return Err(unsolved());
            }
            let slope = &b / &a;
            let wave = (&angle + self.angle(Atan, Tan, &slope)?).call(Sin)
                * (slope.powi(2) + 1).sqrt()
                * a;
            return self
                .zeros_after("Join the sine and the cosine into one wave", &(wave + c))
                .map(|()| true);
        }
        self.by_half_angle(factor, [sin, cos], &angle, kernels).map(|()| true)
    }

    /// Weierstrass's substitution, which reaches every angle but a half turn.
    fn by_half_angle(
        &mut self,
        factor: &Polynomial,
        [sin, cos]: [usize; 2],
        angle: &Expr,
        kernels: &mut Kernels,
    ) -> Result<()> {
        let cx = self.cx;
        let tangent = angle.distribute(&Expr::ratio(1, 2)).call(Tan);
        let variable = kernels.variable(&tangent);
        let (one, square) = (Polynomial::one(), Polynomial::one().shifted(variable, 2));
        let over = |top: Polynomial| Fraction::new(top, &one + &square, cx);
        let rational = Fraction::from(factor.clone())
            .substitute(sin, &over(Polynomial::constant(2).shifted(variable, 1))?, cx)?
            .substitute(cos, &over(&one - &square)?, cx)?;
        let numerator = kernels.sum(rational.numerator(), cx)?;
        self.zeros_after("Write it by the tangent of half the angle", &numerator)?;
        self.either(
            "That leaves out the angles",
            &[],
            angle,
            &[Expr::pi() + Expr::pi() * 2 * self.counter],
        )
    }
}

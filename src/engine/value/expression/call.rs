//! Tidy calls: a function's special values, its symmetry, and what its inverse undoes.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use super::{Expr, Head, Signs};
use crate::engine::context::Context;
use crate::engine::error::Cause;
use crate::engine::functions::Function::{self, *};
use crate::engine::functions::{Breaks, Domain, Operand, Symmetry};
use crate::engine::host::NullHost;
use crate::engine::number::Real;
use crate::engine::settings::Settings;

/// A function that can be costly is worked out only at numbers up to this size.
const MAX_ARGUMENT: i32 = 1000;

impl Expr {
    pub fn call(&self, function: Function) -> Self {
        match function {
            _ if self.is_undefined() => self.clone(),
            Sqrt => self.sqrt(),
            _ => self
                .simpler_call(function)
                .unwrap_or_else(|| Self::written(Head::Function(function), vec![self.clone()])),
        }
    }

    fn simpler_call(&self, function: Function) -> Option<Self> {
        let definition = function.definition();
        if !self.has_symbols()
            && let Some(value) = self.special_value(function)
        {
            return Some(value);
        }
        if let Some((inner, argument)) = self.as_call()
            && inner.definition().inverse == Some(function)
        {
            // `sin(asin(x))` is x everywhere, but `ln(exp(x))` only where x is real.
            let is_whole_line = inner.definition().domain == Domain::All;
            let is_undone = definition.operand == Operand::Angle
                || matches!(function, Exp | Sinh | Cosh | Tanh)
                || (inner.definition().is_one_to_one && is_whole_line && argument.is_real());
            if is_undone {
                return Some(argument.clone());
            }
        }
        match (function, self.signs()) {
            (Abs, signs) if signs.is(Signs::NONNEGATIVE) => return Some(self.clone()),
            (Abs, signs) if signs.is(Signs::NONPOSITIVE) => return Some(self.opposite()),
            (Sign, Signs::POSITIVE) => return Some(Self::int(1)),
            (Sign, Signs::NEGATIVE) => return Some(Self::int(-1)),
            _ => {}
        }
        let (coefficient, others) = self.split_factors();
        match (function, others) {
            (Exp, [logarithm]) if let Some(base) = logarithm.argument_of(Ln) => {
                return Some(base.pow(&coefficient.clone().into()));
            }
            (Abs, [_, ..]) if *coefficient != 1u32 => {
                let size = Self::number(coefficient.clone()).abs();
                return Some(size * self.split_coefficient().1.abs());
            }
            _ => {}
        }
        // On a branch cut, the principal value has no symmetry to rely on.
        let is_safe = definition.domain == Domain::All || self.as_number().is_some_and(|x| *x > -1);
        match definition.symmetry {
            _ if *coefficient >= 0u32 || !is_safe => None,
            Symmetry::Even => Some((-self).call(function)),
            Symmetry::Odd if self.is_real() => Some(-(-self).call(function)),
            _ => None,
        }
    }

    fn special_value(&self, function: Function) -> Option<Self> {
        let definition = function.definition();
        if definition.operand == Operand::Angle {
            return circular(function, (self / Self::pi()).as_number()?);
        }
        if definition.gives_angle {
            let direct = definition.inverse?;
            let (low, high) = if matches!(function, Acos | Asec) { (0, 12) } else { (-6, 6) };
            let twelfths = (low..=high).rev().filter(|count| count % 2 == 0 || count % 3 == 0);
            let mut turns = twelfths.map(|count| Rational::from_signeds(count, 12));
            let is_plausible = self.size() <= 6 && !self.contains(|it| it.as_call().is_some());
            let found =
                turns.find(|it| is_plausible && circular(direct, it).as_ref() == Some(self));
            return found.map(|half_turns| Self::pi() * half_turns);
        }
        if function == Exp
            && let Some(half_turns) = (self / (Self::pi() * Self::i())).as_number()
        {
            return Some(circular(Cos, half_turns)? + circular(Sin, half_turns)? * Self::i());
        }
        let x = self.as_number()?;
        let is_small = *x <= MAX_ARGUMENT && *x >= -MAX_ARGUMENT;
        match function {
            Exp => return self.is_zero().then(|| Self::int(1)),
            Ln | Log | Log2 if self.is_zero() => return Some(Self::undefined()),
            Ln => return self.is_one().then(|| Self::int(0)),
            Cbrt if *x > 0u32 => return Some(self.pow(&Self::ratio(1, 3))),
            Gamma if *x.denominator_ref() == 2u32 && is_small => return Some(half_gamma(x)),
            Log | Log2 => {}
            _ if definition.operand != Operand::Plain => {}
            _ if !is_small || *x.denominator_ref() != 1u32 => return None,
            _ if matches!(definition.breaks, Breaks::PolesFrom(last) if *x <= last) => {
                return Some(Self::undefined());
            }
            // Other functions are rational at few integers but these.
            Gamma | Factorial | Zeta => {}
            _ if *x > 1 || *x < -1 => return None,
            _ => {}
        }
        let cx = Context::new(Settings::default(), &NullHost);
        match function.value(&Real::from_rational(x.clone()).into(), &cx) {
            Ok(value) if value.is_rational() => value.as_real()?.to_rational().map(Self::number),
            Err(error) if error.cause() == Some(&Cause::Pole) => Some(Self::undefined()),
            _ => None,
        }
    }
}

/// Gamma at half an odd number, by steps from that of 1/2.
fn half_gamma(x: &Rational) -> Expr {
    let (mut place, mut factor) = (Rational::from_signeds(1, 2), Rational::from(1));
    while place < *x {
        factor *= &place;
        place += Rational::from(1);
    }
    while place > *x {
        place -= Rational::from(1);
        factor /= &place;
    }
    Expr::pi().sqrt() * factor
}

/// A circular function of a multiple of pi, where that is a multiple of 30 or 45 degrees.
fn circular(function: Function, half_turns: &Rational) -> Option<Expr> {
    let within_turn = half_turns - Rational::from((half_turns >> 1u32).floor() << 1u32);
    let twelfths = i64::try_from(&(within_turn * Rational::from(12))).ok()?;
    let sine = |twelfths: i64| {
        let quarters = match (twelfths % 12).min(12 - twelfths % 12) {
            0 => 0,
            2 => 1,
            3 => 2,
            4 => 3,
            6 => 4,
            _ => return None,
        };
        let size = Expr::ratio(quarters, 4).sqrt();
        Some(if twelfths % 24 < 12 { size } else { -size })
    };
    let (sin, cos) = (sine(twelfths)?, sine(twelfths + 6)?);
    match function {
        Sin => Some(sin),
        Cos => Some(cos),
        Tan => Some(sin / cos),
        Cot => Some(cos / sin),
        Sec => Some(cos.recip()),
        Csc => Some(sin.recip()),
        _ => None,
    }
}

//! Undoing the outermost function of the unknown: from `exp(u) = r` to `u = ln(r)`, and so on.

use super::finder::Finder;
use super::{Field, any_of, equals, unsolved};
use crate::engine::algebra::identities::{
    as_exponentials, exponential, in_basic_functions, taken_apart,
};
use crate::engine::algebra::normal;
use crate::engine::error::Result;
use crate::engine::expression::Relation::{self, AtLeast, AtMost, Greater, Less, Unequal};
use crate::engine::expression::{Expr, Head, Signs};
use crate::engine::functions::Function::{self, *};
use crate::engine::limits;

fn compared(value: &Expr, relation: Relation, other: impl Into<Expr>) -> Expr {
    value.relation(relation, &other.into())
}

impl Finder<'_> {
    /// Solves `kernel = value`, where only the kernel holds the unknown.
    pub fn invert(&mut self, kernel: &Expr, value: &Expr) -> Result<()> {
        if value.is_undefined() {
            return Ok(());
        }
        let x = self.x;
        match kernel.parts() {
            (Head::Symbol(_), _) => {
                self.propose(value.clone(), None);
                Ok(())
            }
            (Head::Sum | Head::Product, _) => self.zeros(&(kernel - value)),
            (Head::Power, [base, exponent]) if !exponent.has(x) => {
                self.undo_power(base, exponent, value)
            }
            (Head::Power, [base, exponent]) => self.undo_exponential(base, exponent, value),
            (Head::Function(Exp), [exponent]) => self.undo_exponential(&Expr::e(), exponent, value),
            (Head::Function(function), [u]) => self.undo_call(*function, u, value),
            _ => Err(unsolved()),
        }
    }

    /// Solves `u = value` for each of some values, where the statements hold.
    pub fn either(
        &mut self,
        rule: &'static str,
        when: &[Expr],
        u: &Expr,
        values: &[Expr],
    ) -> Result<()> {
        self.provided(when, |finder| {
            if !values.is_empty() {
                finder.step(rule, any_of(values.iter().map(|value| equals(u, value))));
            }
            values.iter().try_for_each(|value| match u.as_symbol() {
                Some(_) => finder.invert(u, value),
                None => finder.zeros(&(u - value)),
            })
        })
    }

    /// The statements that only a real solution has to meet.
    fn if_real<const N: usize>(&self, statements: [Expr; N]) -> Vec<Expr> {
        if self.field == Field::Real { statements.into() } else { Vec::new() }
    }

    fn undo_power(&mut self, base: &Expr, exponent: &Expr, value: &Expr) -> Result<()> {
        if exponent.looks_negative() {
            let when = [compared(value, Unequal, 0)];
            return self
                .provided(&when, |it| it.undo_power(base, &exponent.opposite(), &value.recip()));
        }
        if let Some(count) = exponent.as_i64() {
            let (when, roots) = self.nth_roots(value, count)?;
            let rule = if count == 1 { "Take reciprocals" } else { "Take the root of each side" };
            return self.either(rule, &when, base, &roots);
        }
        if self.field == Field::Complex {
            let fraction = exponent.as_number().ok_or_else(unsolved)?;
            let raised = value.pow(&Expr::number(fraction.to_denominator()));
            let power = base.pow(&Expr::number(fraction.to_numerator()));
            return self.either("Raise each side to a power", &[], &power, &[raised]);
        }
        if exponent.has_symbols() {
            self.is_zero_constant(exponent)?;
            self.suppose_positive(base);
        }
        let when = [compared(value, AtLeast, 0)];
        self.either("Raise each side to a power", &when, base, &[value.pow(&exponent.recip())])
    }

    /// A power of a negative base is real only for special exponents, which are not looked for.
    pub fn suppose_positive(&mut self, base: &Expr) {
        if !self.given.signs(base, self.cx).is(Signs::POSITIVE) {
            self.supposed.add(&compared(base, Greater, 0));
        }
    }

    /// The values whose nth power is the given one, and what must hold for there to be any.
    pub fn nth_roots(&mut self, value: &Expr, count: i64) -> Result<(Vec<Expr>, Vec<Expr>)> {
        let root = |of: &Expr| of.pow(&Expr::ratio(1, count));
        let signs = self.given.signs(value, self.cx);
        if count == 1 || signs == Signs::ZERO {
            return Ok((Vec::new(), vec![value.clone()]));
        }
        if count == 2 && (self.field == Field::Complex || signs != Signs::NEGATIVE) {
            let root = super::roots::square_root(value, self.cx)?;
            return Ok((self.if_real([compared(value, AtLeast, 0)]), vec![root.opposite(), root]));
        }
        if self.field == Field::Complex {
            limits::FACTOR_DEGREE.check(count as usize)?;
            let (size, turned) =
                if signs == Signs::NEGATIVE { (value.opposite(), 1) } else { (value.clone(), 0) };
            let angles =
                (0..count).map(|index| Expr::pi() * Expr::ratio(2 * index + turned, count));
            let roots = angles.map(|it| (it.call(Cos) + it.call(Sin) * Expr::i()) * root(&size));
            return Ok((Vec::new(), roots.collect()));
        }
        self.has_complex = true;
        let only = match signs {
            _ if count % 2 == 0 => {
                return Ok((vec![compared(value, AtLeast, 0)], vec![-root(value), root(value)]));
            }
            _ if signs.is(Signs::NONNEGATIVE) => root(value),
            _ if signs.is(Signs::NONPOSITIVE) => -root(&value.opposite()),
            Signs::COMPLEX => return Ok((Vec::new(), Vec::new())),
            _ if count == 3 => value.call(Cbrt),
            _ => value.call(Sign) * root(&value.abs()),
        };
        Ok((Vec::new(), vec![only]))
    }

    /// The logarithm, in which that of 8 is three times that of 2.
    pub fn logarithm(&self, value: &Expr) -> Result<Expr> {
        let logarithm = value.ln();
        if value.has_symbols() {
            Ok(logarithm)
        } else {
            taken_apart(&logarithm, self.given, self.cx)
        }
    }

    fn undo_exponential(&mut self, base: &Expr, exponent: &Expr, value: &Expr) -> Result<()> {
        const RULE: &str = "Take the logarithm of each side";
        if self.field == Field::Complex {
            if base.has(self.x) || value.has(self.counter) || self.is_zero_constant(&base.ln())? {
                return Err(unsolved());
            }
            let turns = Expr::pi() * Expr::i() * 2 * self.counter;
            let values = [(value.ln() + turns).distribute(&base.ln().recip())];
            return self.either(RULE, &[compared(value, Unequal, 0)], exponent, &values);
        }
        if self.given.signs(base, self.cx).is(Signs::NONPOSITIVE | Signs::COMPLEX)
            || exponent.has_i()
        {
            return Err(unsolved());
        }
        self.suppose_positive(base);
        self.has_complex |= self.given.signs(value, self.cx) == Signs::NEGATIVE;
        self.provided(&[compared(value, Greater, 0)], |finder| {
            let (above, below) = (finder.logarithm(value)?, finder.logarithm(base)?);
            if base.has(finder.x) {
                return finder.zeros_after(RULE, &(exponent * below - above));
            }
            finder.is_zero_constant(&below)?;
            let ratio = normal(&(above / below), finder.cx)?;
            let ratio = std::cmp::min_by_key(value.ln() / base.ln(), ratio, Expr::size);
            finder.either(RULE, &[], exponent, &[ratio])
        })
    }

    fn undo_call(&mut self, function: Function, u: &Expr, r: &Expr) -> Result<()> {
        let between = |low: Expr, relation, high: Expr| {
            [low.relation(relation, r), r.relation(relation, &high)]
        };
        let quarter = Expr::pi() / 2;
        let is_real = self.field == Field::Real;
        let (when, values) = match function {
            Sin | Cos | Tan | Cot => return self.undo_circular(function, u, r),
            Sec | Csc | Sech | Csch | Coth => {
                let inverse = [(Sec, Cos), (Csc, Sin), (Sech, Cosh), (Csch, Sinh), (Coth, Tanh)];
                let inverse =
                    inverse.into_iter().find(|it| it.0 == function).map_or(Cos, |it| it.1);
                return self.either(
                    "Take reciprocals",
                    &[compared(r, Unequal, 0)],
                    &u.call(inverse),
                    &[r.recip()],
                );
            }
            Ln => (Vec::new(), vec![exponential(r)]),
            Log => (Vec::new(), vec![Expr::int(10).pow(r)]),
            Log2 => (Vec::new(), vec![Expr::int(2).pow(r)]),
            Cbrt => (Vec::new(), vec![r.powi(3)]),
            Asin => (self.if_real(between(-&quarter, AtMost, quarter)), vec![r.call(Sin)]),
            Atan => (self.if_real(between(-&quarter, Less, quarter)), vec![r.call(Tan)]),
            Acos => (self.if_real(between(0.into(), AtMost, Expr::pi())), vec![r.call(Cos)]),
            Acosh => (self.if_real([compared(r, AtLeast, 0)]), vec![r.call(Cosh)]),
            Asinh | Atanh | Acot | Asec | Acsc | Acoth | Asech | Acsch => {
                (Vec::new(), vec![r.call(function.definition().inverse.ok_or_else(unsolved)?)])
            }
            Sinh | Cosh | Tanh if !is_real => {
                let basic = in_basic_functions(&u.call(function));
                let exponentials = as_exponentials(&basic);
                return self.zeros_after("Write it by exponentials", &(exponentials - r));
            }
            _ if !is_real => return Err(unsolved()),
            Abs if !u.has_i() => (vec![compared(r, AtLeast, 0)], vec![r.opposite(), r.clone()]),
            Sinh => (Vec::new(), vec![r.call(Asinh)]),
            Cosh => (vec![compared(r, AtLeast, 1)], vec![-r.call(Acosh), r.call(Acosh)]),
            Tanh => (between((-1).into(), Less, 1.into()).into(), vec![r.call(Atanh)]),
            LambertW => (vec![compared(r, AtLeast, -1)], vec![r * r.exp()]),
            _ => return Err(unsolved()),
        };
        let rule = if function == Abs { "Take both signs" } else { "Apply the inverse function" };
        self.either(rule, &when, u, &values)
    }
}

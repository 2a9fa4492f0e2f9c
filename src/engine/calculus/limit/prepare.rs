//! Bringing a function into the form that Gruntz's algorithm wants: corners and steps are settled
//! for large x, and each endless wave becomes a symbol.

use std::cmp::Ordering;

use super::gruntz::Gruntz;
use crate::engine::algebra::expand;
use crate::engine::calculus::series::{Judge, SCALED_ERFC, STIRLING_REST};
use crate::engine::calculus::shapes::infinite_sign;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Relation, Signs};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

impl Gruntz<'_> {
    pub fn prepared(&mut self, f: &Expr) -> Result<Expr> {
        let x = self.x;
        // A branch that is not taken may have no value, so its failure is carried up.
        let outcome = f.try_fold(
            |node| (!node.has(x)).then(|| Ok(node.clone())),
            |node, mut operands: Vec<Result<Expr>>| {
                self.cx.poll()?;
                if let (Head::If, [Ok(test), _, _]) = (node.head(), &operands[..])
                    && test.as_number().is_some()
                {
                    return Ok::<_, Error>(operands.swap_remove(if test.is_zero() {
                        2
                    } else {
                        1
                    }));
                }
                Ok(operands
                    .into_iter()
                    .collect::<Result<Vec<_>>>()
                    .and_then(|operands| self.part(node, operands)))
            },
        );
        outcome??.checked()
    }

    fn part(&mut self, node: &Expr, operands: Vec<Expr>) -> Result<Expr> {
        let truth = |holds: bool| Expr::int(i64::from(holds));
        Ok(match (node.head(), &operands[..]) {
            (Head::Power, [base, exponent]) if exponent.has(self.x) => match self.sign(base) {
                // As in a sequence, a power of -1 swings.
                Ok(Ordering::Less) => {
                    (exponent * base.opposite().ln()).exp()
                        * self.call(Cos, &(exponent * Expr::pi()))?
                }
                Ok(Ordering::Equal) => base.pow(&(self.sign(exponent)? as i64).into()),
                Err(_) if !base.has(self.x) && base.is_real() && !self.swings(base) => {
                    let positive = base.relation(Relation::Greater, &0.into());
                    self.given.add(&positive);
                    self.supposed.add(&positive);
                    (exponent * base.ln()).exp()
                }
                outcome => outcome.map(|_| (exponent * base.ln()).exp())?,
            },
            // A divisor with a wave in it must keep away from zero.
            (Head::Power, [base, exponent]) if self.swings(base) && !exponent.is_positive() => {
                self.sign(base).map(|_| base.pow(exponent))?
            }
            (Head::Function(Ln), [u]) if self.swings(u) => self.sign(u).map(|_| u.ln())?,
            (Head::Function(function), [u]) => self.call(*function, u)?,
            (Head::Relation(relation), [a, b]) => {
                truth(Signs::of_ordering(self.sign(&(a - b))?).is(relation.signs()))
            }
            (Head::And, _) => truth(operands.iter().all(Expr::is_one)),
            (Head::Or, _) => truth(operands.iter().any(Expr::is_one)),
            (Head::Min | Head::Max, [first, others @ ..]) => {
                let wanted = if matches!(node.head(), Head::Min) {
                    Ordering::Less
                } else {
                    Ordering::Greater
                };
                let better = |best: Expr, next: &Expr| {
                    Ok::<_, Error>(if self.sign(&(next - &best))? == wanted {
                        next.clone()
                    } else {
                        best
                    })
                };
                others.iter().try_fold(first.clone(), better)?
            }
            _ => node.with_operands(operands),
        })
    }

    fn call(&mut self, function: Function, u: &Expr) -> Result<Expr> {
        let named =
            |name: &str, u: &Expr| Expr::written(Head::Named(Symbol::new(name)), vec![u.clone()]);
        if !u.has(self.x) {
            return Ok(u.call(function));
        }
        Ok(match function {
            Abs | Sign | Cbrt => {
                let sign = Expr::int(self.sign(u)? as i64);
                match function {
                    Abs => u.distribute(&sign),
                    Sign => sign,
                    _ => u.distribute(&sign).pow(&Expr::ratio(1, 3)) * sign,
                }
            }
            Floor => self.floor(u)?,
            Ceil => -self.floor(&u.opposite())?,
            Trunc | Round => {
                let (sign, half) =
                    (self.sign(u)? as i64, Expr::ratio(i64::from(function == Round), 2));
                self.floor(&(u * sign + half))? * sign
            }
            Asinh | Acosh | Atanh => match function {
                Asinh => (u + (u.powi(2) + 1).sqrt()).ln(),
                Acosh => (u + (u.powi(2) - 1).sqrt()).ln(),
                _ => ((u + 1).ln() - (-u + 1).ln()) / 2,
            },
            Acot => self.call(Atan, &u.recip())?,
            _ if let Some(rule) = function.definition().formula => {
                self.prepared(&u.through(&rule))?
            }
            Exp | Ln => u.call(function),
            // Whichever way the angle runs, the wave is bounded.
            Sin | Cos if u.is_real() && !self.swings(u) && self.limit(u).is_err() => {
                self.cx.poll()?;
                self.wave(u.call(function))
            }
            _ => match (function, infinite_sign(&self.limit(u)?)) {
                (Sin | Cos, Some(_)) if let Some(rest) = self.without_turns(u)? => {
                    self.call(function, &rest)?
                }
                (Sin | Cos, Some(_)) => self.wave(u.call(function)),
                (Sinh, Some(_)) => (u.exp() - u.opposite().exp()) / 2,
                (Cosh, Some(_)) => (u.exp() + u.opposite().exp()) / 2,
                (Erf, Some(sign)) => {
                    (-(-u.powi(2)).exp() * named(SCALED_ERFC, &(u * sign)) + 1) * sign
                }
                (Gamma | LnGamma, Some(1)) => {
                    let leading = (u - Expr::ratio(1, 2)) * u.ln() - u + (Expr::pi() * 2).ln() / 2;
                    let logarithm = leading + named(STIRLING_REST, u);
                    if function == Gamma { logarithm.exp() } else { logarithm }
                }
                _ => u.call(function),
            },
        })
    }

    /// An angle less the whole turns that it makes, if x is an integer and it makes some.
    fn without_turns(&mut self, angle: &Expr) -> Result<Option<Expr>> {
        let (x, turn) = (Expr::from(self.x), Expr::pi() * 2);
        if !self.given.is_integer(&x) {
            return Ok(None);
        }
        let angle = expand(angle, self.cx)?;
        let is_whole = |term: &&Expr| term.has(self.x) && self.given.is_integer(&(*term / &turn));
        let mut whole: Expr = angle.terms().iter().filter(is_whole).cloned().sum();
        if whole.is_zero()
            && let Some(rate) = self.limit(&(&angle / (&turn * &x)))?.as_i64()
        {
            whole = turn * x * rate;
        }
        Ok((!whole.is_zero()).then(|| angle - whole))
    }

    fn floor(&mut self, u: &Expr) -> Result<Expr> {
        if self.given.is_integer(&self.x.into()) {
            let u = expand(u, self.cx)?;
            let is_whole = |term: &&Expr| term.has(self.x) && self.given.is_integer(term);
            let whole: Expr = u.terms().iter().filter(is_whole).cloned().sum();
            if !whole.is_zero() {
                return Ok(self.call(Floor, &(u - &whole))? + whole);
            }
        }
        let value = self.limit(u)?;
        if infinite_sign(&value).is_some() {
            return Ok(u - (self.wave(u.call(Frac) * 2 - 1) + 1) / 2);
        }
        let floor = match value.has_symbols() {
            true if self.given.is_integer(&value) => value,
            true => {
                return Err(Error::failed(format!(
                    "the answer depends on whether {value} is an integer"
                )));
            }
            false => Expr::of_number(&value.call(Floor).to_number(self.cx)?, self.cx)?,
        };
        Ok(if self.sign(&(u - &floor))?.is_lt() { floor - 1 } else { floor })
    }

    fn wave(&mut self, part: Expr) -> Expr {
        if let Some((symbol, _)) = self.waves.iter().find(|(_, own)| *own == part) {
            return (*symbol).into();
        }
        let symbol = Symbol::new(&format!("wave {}", self.waves.len()));
        self.given.add(&Expr::from(symbol).relation(Relation::AtLeast, &(-1).into()));
        self.given.add(&Expr::from(symbol).relation(Relation::AtMost, &1.into()));
        self.waves.push((symbol, part));
        symbol.into()
    }
}

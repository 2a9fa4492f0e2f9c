//! Limits at infinity by Gruntz's algorithm: the parts that vary fastest are written as powers of one
//! small variable, and the leading term of the series in that variable decides.

use std::cmp::Ordering;
use std::collections::HashMap;

use crate::engine::algebra::{self, normal, test_zero};
use crate::engine::calculus::series::{Expansion, Judge, too_shallow};
use crate::engine::calculus::shapes::infinite_sign;
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Relation, Signs};
use crate::engine::functions::Function::Exp;
use crate::engine::value::Symbol;

const DEPTHS: [usize; 5] = [1, 3, 6, 12, 30];
const MAX_NESTING: usize = 60;

/// Limits as x grows, of expressions that are real there and have no corners or waves.
pub struct Gruntz<'a> {
    pub x: Symbol,
    pub given: Conditions,
    /// Symbols for parts that swing between -1 and 1 without end, and those parts.
    pub waves: Vec<(Symbol, Expr)>,
    /// What has had to be supposed of the other symbols.
    pub supposed: Conditions,
    pub cx: &'a Context<'a>,
    leading_terms: HashMap<Expr, Option<(Ordering, Expr)>>,
    nesting: usize,
}

pub fn depends_on_sign(value: &Expr) -> Error {
    let value = &if value.looks_negative() { value.opposite() } else { value.clone() };
    Error::failed(format!("the answer depends on the sign of {}", algebra::brief(value)))
        .with_hint(format!("say which it is first, as in `assume({value} > 0)`"))
}

impl Judge for Gruntz<'_> {
    fn sign(&mut self, value: &Expr) -> Result<Ordering> {
        if value.is_positive() {
            return Ok(Ordering::Greater);
        }
        if value.has(self.x) {
            return match self.leading_term(value)? {
                Some((_, coefficient)) => self.sign(&coefficient),
                None => Ok(Ordering::Equal),
            };
        }
        match self.given.signs(value, self.cx) {
            Signs::POSITIVE => Ok(Ordering::Greater),
            Signs::NEGATIVE => Ok(Ordering::Less),
            Signs::ZERO => Ok(Ordering::Equal),
            Signs::COMPLEX => Err(Error::failed(
                "found no way to this limit, since a part that grows is not real",
            )),
            _ => Err(depends_on_sign(value)),
        }
    }

    fn allow_divisor(&mut self, value: &Expr) -> Result<()> {
        if self.swings(value) {
            self.sign(value)?;
        } else if !value.has(self.x) && value.has_symbols() {
            algebra::add_nonzero(&mut self.supposed, value, self.cx)?;
        }
        Ok(())
    }
}

impl<'a> Gruntz<'a> {
    pub fn new(x: Symbol, given: &Conditions, cx: &'a Context<'a>) -> Self {
        let mut given = given.clone();
        given.add(&Expr::from(x).relation(Relation::Greater, &3.into()));
        let (waves, supposed, leading_terms) = Default::default();
        Self { x, given, waves, supposed, cx, leading_terms, nesting: 0 }
    }

    pub fn swings(&self, value: &Expr) -> bool {
        self.waves.iter().any(|(wave, _)| value.has(*wave))
    }

    pub fn limit(&mut self, f: &Expr) -> Result<Expr> {
        if !f.has(self.x) {
            return Ok(f.clone());
        }
        match self.leading_term(f)? {
            None | Some((Ordering::Greater, _)) => Ok(0.into()),
            Some((Ordering::Less, coefficient)) => {
                Ok(Expr::infinity() * self.sign(&coefficient)? as i64)
            }
            Some((Ordering::Equal, coefficient)) => self.nested(|it| it.limit(&coefficient)),
        }
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Error::failed("found no way to this limit"));
        }
        self.nesting += 1;
        let outcome = work(self);
        self.nesting -= 1;
        outcome
    }

    /// The sign of the leading term's exponent, and its coefficient. `None` is for zero itself.
    fn leading_term(&mut self, f: &Expr) -> Result<Option<(Ordering, Expr)>> {
        if let Some(known) = self.leading_terms.get(f) {
            return Ok(known.clone());
        }
        let term = self.nested(|it| it.find_leading_term(f))?;
        self.leading_terms.insert(f.clone(), term.clone());
        Ok(term)
    }

    fn find_leading_term(&mut self, f: &Expr) -> Result<Option<(Ordering, Expr)>> {
        let x = Expr::from(self.x);
        let fastest = self.fastest(f)?;
        let Some(simplest) = fastest.iter().min_by_key(|it| it.size()) else {
            return Ok((!f.is_zero()).then(|| (Ordering::Equal, f.clone())));
        };
        let w = Symbol::new("small variable");
        let (form, logarithm) = match simplest.argument_of(Exp) {
            None if fastest.len() == 1 => (f.at(self.x, &Expr::from(w).recip()), None),
            // A limit stays the same when x goes up a level.
            None => return self.leading_term(&f.at(self.x, &x.exp())),
            Some(exponent) => {
                let logarithm = if self.sign(exponent)?.is_gt() {
                    exponent.opposite()
                } else {
                    exponent.clone()
                };
                (self.in_small_variable(f, &fastest, w, &logarithm)?, Some(logarithm))
            }
        };
        // Where w is 1/x, what is left of x stands for its logarithm.
        let logarithm = logarithm.unwrap_or(-x);
        let (given, cx) = (self.given.clone(), self.cx);
        for depth in DEPTHS {
            let mut expansion = Expansion {
                w,
                logarithm: logarithm.clone(),
                depth,
                given: &given,
                judge: self,
                cx,
            };
            match expansion.of(&form).and_then(|mut series| expansion.leading(&mut series)) {
                Err(error) if error.cause() == Some(&Cause::Cancelled) => {}
                Ok(Some((exponent, coefficient))) => {
                    return Ok(Some((expansion.compare(&exponent, &0.into())?, coefficient)));
                }
                outcome => return outcome.map(|_| None),
            }
            if depth == DEPTHS[1] && test_zero(f, &given, cx)?.is_zero() {
                return Ok(None);
            }
        }
        Err(too_shallow())
    }

    /// With each of the fastest parts as a power of w, times something slower.
    fn in_small_variable(
        &mut self,
        f: &Expr,
        fastest: &[Expr],
        w: Symbol,
        logarithm: &Expr,
    ) -> Result<Expr> {
        let x = self.x;
        f.try_fold(
            |node| (!node.has(x)).then(|| node.clone()),
            |node, operands: Vec<Expr>| {
                if !fastest.contains(node) {
                    return Ok(node.with_operands(operands));
                }
                let power = self.limit(&(&node.operands()[0] / logarithm))?;
                let rest = algebra::expand(&(&operands[0] - logarithm * &power), self.cx)?;
                let rest = if rest.contains(|it| it.as_power().1.looks_negative())
                    && normal(&rest, self.cx)?.is_zero()
                {
                    0.into()
                } else {
                    rest
                };
                Ok(rest.exp() * Expr::from(w).pow(&power))
            },
        )
    }

    /// The parts that vary most rapidly: x, or exponentials of something that grows.
    fn fastest(&mut self, f: &Expr) -> Result<Vec<Expr>> {
        let (x, mut fastest) = (self.x, Vec::<Expr>::new());
        let logarithm = |part: &Expr| part.argument_of(Exp).cloned().unwrap_or_else(|| part.ln());
        for node in f.nodes_where(|node| node.has(x)) {
            let is_growing = match node.argument_of(Exp) {
                Some(exponent) => infinite_sign(&self.limit(exponent)?).is_some(),
                None => node.as_symbol().is_some(),
            };
            if !is_growing {
                continue;
            }
            if let Some(rival) = fastest.first() {
                match self.limit(&(logarithm(node) / logarithm(rival)))? {
                    ratio if ratio.is_zero() => continue,
                    ratio if infinite_sign(&ratio).is_some() => fastest.clear(),
                    _ => {}
                }
            }
            fastest.push(node.clone());
        }
        Ok(fastest)
    }
}

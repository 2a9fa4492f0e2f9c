//! The expansion of a function on a tape, step by step.

use std::collections::HashMap;

use super::coefficient::{Coefficient, Near, Outcome, Trouble};
use super::expansion::{Expansion, Term};
use super::size::{Power, Size};
use crate::engine::intervals::{Curve, Id, Interval, Node, Sign};
use crate::engine::number::Real;

/// A place, and the side of it on which x lies.
pub struct Approach {
    /// Bounds on the place and its exact value, or `None` for an infinite one.
    pub place: Option<(Interval, Option<Real>)>,
    /// The sign of x less the place, or that of the infinity.
    pub side: Sign,
    /// Smooth functions that are zero at the place.
    pub zeros: Vec<Id>,
}

/// The expansions of steps. One that has none may lie in an arm that is not taken.
struct Steps<'a> {
    near: &'a Near<'a>,
    approach: &'a Approach,
    found: HashMap<Id, Outcome<Expansion>>,
}

impl Near<'_> {
    /// The tape must hold the derivative of each smooth curve in the function.
    pub fn expand(&self, function: Id, approach: &Approach) -> Outcome<Expansion> {
        Steps { near: self, approach, found: HashMap::new() }.expand(function)
    }

    /// An expansion times how fast x moves with t, without its sign.
    pub fn per_unit_of_t(&self, a: &Expansion, approach: &Approach) -> Outcome<Expansion> {
        let speed = Power::of_t(if approach.place.is_some() { 0 } else { -2 });
        self.product(a, &Expansion(vec![Term::new(Coefficient::int(1), speed)]))
    }
}

impl Steps<'_> {
    fn expand(&mut self, function: Id) -> Outcome<Expansion> {
        let tape = &self.near.evaluator.tape;
        for id in tape.steps_of(function, |id| !self.found.contains_key(&id)) {
            let mut expansion = match self.step(id) {
                Err(Trouble::Stop(error)) => return Err(Trouble::Stop(error)),
                outcome => outcome,
            };
            if let Ok(Expansion(terms)) = &mut expansion
                && self.approach.zeros.iter().any(|&zero| tape.ratio(id, zero).is_some())
            {
                terms.retain(|term| term.coefficient.varies || term.size.cmp(&Size::ONE).is_ne());
            }
            self.found.insert(id, expansion);
        }
        self.get(function).cloned()
    }

    fn get(&self, id: Id) -> Outcome<&Expansion> {
        match self.found.get(&id) {
            Some(Ok(expansion)) => Ok(expansion),
            Some(Err(Trouble::Doubt)) => Err(Trouble::Doubt),
            _ => Err(Trouble::Wide),
        }
    }

    fn step(&mut self, id: Id) -> Outcome<Expansion> {
        let (near, side) = (self.near, Coefficient::int(self.approach.side.to_i64()));
        match near.evaluator.tape.node(id) {
            Node::Undefined => Err(Trouble::Wide),
            Node::Variable => near.sum(match self.approach.place.clone() {
                Some((range, exact)) => vec![
                    Term::new(near.coefficient(range, exact), Size::ONE),
                    Term::new(side, Power::of_t(1)),
                ],
                None => vec![Term::new(side, Power::of_t(-1))],
            }),
            Node::Constant(index) => {
                let value = near.evaluator.tape.constant_at(*index);
                let range = Interval::around(value, near.bits, &near.evaluator.cx)?;
                Ok(near.constant(near.coefficient(range, Some(value.clone()))))
            }
            Node::Sum(constant, terms) => {
                let mut all = near.constant(near.fraction(constant)).0;
                for (term, factor) in terms {
                    let factor = Term::new(near.fraction(factor), Size::ONE);
                    all.extend(
                        self.get(*term)?.0.iter().map(|it| near.product_of_terms(it, &factor)),
                    );
                }
                near.sum(all)
            }
            Node::Product(a, b) => near.product(self.get(*a)?, self.get(*b)?),
            Node::Power(a, exponent) => {
                let base = self.get(*a)?;
                (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, place| {
                    let square = near.product(&power, &power)?;
                    if exponent >> place & 1 == 1 {
                        near.product(&square, base)
                    } else {
                        Ok(square)
                    }
                })
            }
            Node::Reciprocal(a, _) => near.pow(self.get(*a)?, &Coefficient::int(-1)),
            Node::RealPower(a, exponent) => match &self.get(*exponent)?.0[..] {
                [exponent] => near.pow(self.get(*a)?, &exponent.coefficient),
                _ => Ok(near.constant(Coefficient::int(1))),
            },
            Node::Exp(a) => near.exp(self.get(*a)?),
            Node::Ln(a) => near.ln(self.get(*a)?),
            Node::Sin(a) => near.sin(self.get(*a)?, 0),
            Node::Cos(a) => near.sin(self.get(*a)?, 1),
            Node::Curve(curve, operands) => self.curve(id, curve, operands),
            Node::Select(test, arms) => self.select(*test, arms),
            Node::Floor(a, _) => {
                let rest = Term::new(Coefficient::varying(Interval::between(-1.0, 0.0)), Size::ONE);
                near.sum(self.get(*a)?.0.iter().cloned().chain([rest]).collect())
            }
            Node::NotNegative(a) => {
                let mut expansion = self.get(*a)?.clone();
                if let [Term { coefficient: only @ Coefficient { varies: true, .. }, .. }] =
                    &mut expansion.0[..]
                {
                    *only = Coefficient::varying(only.range.abs());
                }
                Ok(expansion)
            }
        }
    }

    /// Its value at the limit of its argument, plus the integral of its slope from there.
    fn curve(&mut self, id: Id, curve: &'static Curve, operands: &[Id]) -> Outcome<Expansion> {
        let (near, evaluator, parameters) = (self.near, self.near.evaluator, &operands[2..]);
        let argument = self.get(operands[0])?;
        let (Some(limit), Some(slope)) =
            (near.destination(argument)?, evaluator.tape.known_derivative(id))
        else {
            let range = evaluator.curve(curve, &near.range(argument)?, parameters, near.bits)?;
            return Ok(near.constant(Coefficient::varying(range)));
        };
        let range = evaluator.curve(curve, &limit.range, parameters, near.bits)?;
        let endless = limit.sign.filter(|_| !limit.range.is_bounded());
        let endless = endless.map(|sign| Real::double(sign.to_i64() as f64 * f64::INFINITY));
        let exact = endless
            .filter(|_| curve.bounds.is_some())
            .or(limit.exact)
            .map(|x| evaluator.exact_curve(curve, x, parameters));
        let start = Term::new(near.coefficient(range, exact.transpose()?.flatten()), Size::ONE);
        let slope = near.per_unit_of_t(&self.expand(slope)?, self.approach)?;
        let is_forward = (self.approach.side == Sign::Positive) == self.approach.place.is_some();
        let rise = near.antiderivative(&slope)?.ok_or(Trouble::Wide)?;
        let rise = rise.into_iter().map(|term| if is_forward { term } else { term.neg() });
        near.sum(rise.chain([start]).collect())
    }

    /// The arm that is taken throughout, or else bounds on all three.
    fn select(&self, test: Id, arms: &[Id; 3]) -> Outcome<Expansion> {
        let near = self.near;
        if let Ok(sign) = near.sign(self.get(test)?) {
            return self.get(arms[sign as usize]).cloned();
        }
        let arms = [self.get(arms[0])?, self.get(arms[1])?, self.get(arms[2])?];
        let leads = arms.iter().filter_map(|arm| Some(&arm.0.first()?.size));
        let Some(size) = leads.max_by(|a, b| a.cmp(b)) else { return Ok(Expansion::default()) };
        let mut range = near.as_multiple(&arms[0].0, size)?.range;
        for arm in &arms[1..] {
            range = range.hull(&near.as_multiple(&arm.0, size)?.range);
        }
        Ok(Expansion(vec![Term::new(Coefficient::varying(range), size.clone())]))
    }
}

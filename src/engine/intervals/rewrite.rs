//! New functions from those on a tape: a piece of a piecewise one, and the slope of a smooth one.

use std::collections::{BTreeSet, HashMap};

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

use super::node::{Id, Node};
use super::sign::Sign;
use super::tape::Tape;

/// What must be decided next of a piecewise function. The operand is smooth.
pub enum Choice {
    /// The sign of this test.
    Sign(Id),
    /// The value of a floor.
    Floor { floor: Id, operand: Id },
}

impl Tape {
    /// The steps that a function needs, in order. Those that `is_wanted` refuses are left out, with
    /// what only they need.
    pub fn steps_of(&self, function: Id, is_wanted: impl Fn(Id) -> bool) -> Vec<Id> {
        let (mut pending, mut steps) = (BTreeSet::from([function]), Vec::new());
        while let Some(id) = pending.pop_last() {
            if is_wanted(id) {
                steps.push(id);
                pending.extend(self.node(id).operands());
            }
        }
        steps.reverse();
        steps
    }

    /// `None` if the function is smooth. No choice comes from an arm that may not be taken.
    pub fn next_choice(&self, mut id: Id) -> Option<Choice> {
        loop {
            id = match *self.node(id) {
                Node::Select(test, _) if !self.is_piecewise(test) => {
                    return Some(Choice::Sign(test));
                }
                Node::Floor(operand, _) if !self.is_piecewise(operand) => {
                    return Some(Choice::Floor { floor: id, operand });
                }
                ref node => node.operands().into_iter().find(|&id| self.is_piecewise(id))?,
            };
        }
    }

    /// The function where a test has this sign.
    pub fn assuming(&mut self, function: Id, test: Id, sign: Sign) -> Id {
        self.known = Some((test, sign));
        let piece = self.rebuilt(function, HashMap::new());
        self.known = None;
        piece
    }

    /// The same function, in which a floor is chosen by how its operand compares with a whole
    /// number near the guess.
    pub fn parting_floor(&mut self, function: Id, floor: Id, guess: Integer) -> Id {
        let Node::Floor(operand, [low, high]) = self.node(floor).clone() else {
            return function;
        };
        let level = high.iter().fold(guess, |level, high| level.min(high.clone()));
        let level = low.iter().fold(level, |level, low| level.max(low + Integer::ONE));
        let below = self.floor_within(operand, [low, Some(&level - Integer::ONE)]);
        let above = self.floor_within(operand, [Some(level.clone()), high]);
        let level = self.rational(level.into());
        let excess = self.sub(operand, level);
        let parted = self.select(excess, [below, level, above]);
        self.rebuilt(function, HashMap::from([(floor, parted)]))
    }

    /// Makes each piecewise step again, from operands that may have been replaced.
    fn rebuilt(&mut self, function: Id, mut new: HashMap<Id, Id>) -> Id {
        for id in self.steps_of(function, |id| self.is_piecewise(id) && !new.contains_key(&id)) {
            let of = |id: Id| new.get(&id).copied().unwrap_or(id);
            let step = match self.node(id).clone() {
                Node::Undefined | Node::Variable | Node::Constant(_) => id,
                Node::Sum(constant, terms) => {
                    self.sum(constant, terms.into_iter().map(|(a, by)| (of(a), by)).collect())
                }
                Node::Product(a, b) => self.mul(of(a), of(b)),
                Node::Power(a, exponent) => self.whole_power(of(a), exponent),
                Node::Reciprocal(a, sign) => self.reciprocal_with(of(a), sign),
                Node::RealPower(a, exponent) => self.positive_power(of(a), of(exponent)),
                Node::Exp(a) => self.exp(of(a)),
                Node::Ln(a) => self.positive_ln(of(a)),
                Node::Sin(a) => self.sin(of(a)),
                Node::Cos(a) => self.cos(of(a)),
                Node::Curve(curve, all) => self.curve(curve, all.into_iter().map(of).collect()),
                Node::Select(test, arms) => self.select(of(test), arms.map(of)),
                Node::Floor(a, limits) => self.floor_within(of(a), limits),
                Node::NotNegative(a) => self.not_negative(of(a)),
            };
            new.insert(id, step);
        }
        new.get(&function).copied().unwrap_or(function)
    }

    /// The slope of a smooth function.
    pub fn derivative(&mut self, function: Id) -> Id {
        for id in self.steps_of(function, |id| !self.derivatives.contains_key(&id)) {
            let slope = self.derivative_of_step(id);
            self.derivatives.insert(id, slope);
        }
        self.derivatives[&function]
    }

    /// The same, if it has been made already.
    pub fn known_derivative(&self, function: Id) -> Option<Id> {
        self.derivatives.get(&function).copied()
    }

    fn derivative_of_step(&mut self, id: Id) -> Id {
        let (operand, outer) = match self.node(id).clone() {
            Node::Undefined | Node::Select(..) | Node::Floor(..) | Node::NotNegative(_) => {
                return self.undefined();
            }
            _ if !self.varies(id) => return self.int(0),
            Node::Variable | Node::Constant(_) => return self.int(1),
            Node::Sum(_, terms) => {
                let slopes = terms.into_iter().map(|(term, by)| (self.derivatives[&term], by));
                return self.sum(Rational::ZERO, slopes.collect());
            }
            Node::Product(a, b) => {
                let first = self.mul(self.derivatives[&a], b);
                let second = self.mul(a, self.derivatives[&b]);
                return self.add(first, second);
            }
            Node::Power(a, exponent) => {
                let lower = self.whole_power(a, exponent - 1);
                (a, self.scaled(lower, exponent.into()))
            }
            Node::Reciprocal(a, _) => {
                let square = self.whole_power(id, 2);
                (a, self.neg(square))
            }
            Node::RealPower(a, exponent) => {
                let less = self.offset(exponent, -1);
                let lower = self.positive_power(a, less);
                (a, self.mul(exponent, lower))
            }
            Node::Exp(a) => (a, id),
            Node::Ln(a) => (a, self.reciprocal_with(a, Sign::Positive)),
            Node::Sin(a) => (a, self.cos(a)),
            Node::Cos(a) => {
                let sine = self.sin(a);
                (a, self.neg(sine))
            }
            Node::Curve(_, operands) => (operands[0], operands[1]),
        };
        self.mul(outer, self.derivatives[&operand])
    }

    /// The fraction at which a straight line is zero.
    pub fn zero_of_line(&self, id: Id) -> Option<Rational> {
        match self.node(id) {
            Node::Sum(constant, terms) => match &terms[..] {
                [(term, slope)] if *self.node(*term) == Node::Variable => Some(-constant / slope),
                _ => None,
            },
            _ => None,
        }
    }

    /// A function as a fraction plus the rest.
    pub fn without_constant(&mut self, id: Id) -> (Rational, Id) {
        match self.node(id).clone() {
            Node::Sum(constant, terms) => (constant, self.sum(Rational::ZERO, terms)),
            _ => (Rational::ZERO, id),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.sum(Rational::ZERO, vec![(a, Rational::ONE), (b, Rational::ONE)])
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        self.sum(Rational::ZERO, vec![(a, Rational::ONE), (b, -Rational::ONE)])
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.scaled(a, -Rational::ONE)
    }

    /// A step plus a whole number.
    pub fn offset(&mut self, a: Id, by: i64) -> Id {
        self.sum(by.into(), vec![(a, Rational::ONE)])
    }
}

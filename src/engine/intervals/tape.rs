//! A flat list of steps, in which equal steps are one, and the making of each kind of step.

use std::collections::{BTreeMap, HashMap};

use malachite::base::num::arithmetic::traits::{Floor, Pow, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use super::evaluator::exact_context;
use super::node::{Curve, Id, Node};
use super::sign::{Sign, Signs};
use crate::engine::host::NullHost;
use crate::engine::number::Real;

/// A sum with more terms stays one term of the next, so that a long one is not copied each time.
const MAX_TERMS: usize = 64;
/// The same for a fraction of more bits.
const MAX_BITS: u64 = 40_000;

#[derive(Clone)]
struct Entry {
    node: Node,
    signs: Signs,
    is_piecewise: bool,
    varies: bool,
}

#[derive(Clone, Default)]
pub struct Tape {
    entries: Vec<Entry>,
    ids: HashMap<Node, Id>,
    constants: Vec<Real>,
    /// The bits of the longest number that the function was given. So many may cancel.
    length: u64,
    /// While a function is being rewritten, a test and the sign that it is known to have.
    pub(super) known: Option<(Id, Sign)>,
    pub(super) derivatives: HashMap<Id, Id>,
    /// How many steps have been asked for, which is a measure of work.
    pub(super) requests: u64,
}

impl Tape {
    pub fn node(&self, id: Id) -> &Node {
        &self.entries[id].node
    }

    pub fn is_piecewise(&self, id: Id) -> bool {
        self.entries[id].is_piecewise
    }

    pub fn is_undefined(&self, id: Id) -> bool {
        *self.node(id) == Node::Undefined
    }

    /// Whether it depends on the variable.
    pub fn varies(&self, id: Id) -> bool {
        self.entries[id].varies
    }

    /// The sign that a smooth function has by its very form, as an exponential does.
    pub fn sign(&self, id: Id) -> Option<Sign> {
        self.entries[id].signs.single().filter(|_| !self.is_piecewise(id))
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn constant_at(&self, index: usize) -> &Real {
        &self.constants[index]
    }

    pub fn as_rational(&self, id: Id) -> Option<&Rational> {
        match self.node(id) {
            Node::Sum(constant, terms) if terms.is_empty() => Some(constant),
            _ => None,
        }
    }

    fn push(&mut self, node: Node) -> Id {
        self.requests += 1;
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let operands = node.operands();
        let needed = if matches!(node, Node::Select(..)) { &operands[..1] } else { &operands };
        if needed.iter().any(|&operand| self.is_undefined(operand)) {
            return self.undefined();
        }
        let is_piecewise = matches!(node, Node::Select(..) | Node::Floor(..))
            || operands.iter().any(|&operand| self.is_piecewise(operand));
        let varies = node == Node::Variable || operands.iter().any(|&operand| self.varies(operand));
        self.ids.insert(node.clone(), self.entries.len());
        self.entries.push(Entry { signs: self.signs_of(&node), node, is_piecewise, varies });
        self.entries.len() - 1
    }

    fn signs_of(&self, node: &Node) -> Signs {
        let of = |id: &Id| self.entries[*id].signs;
        match node {
            Node::Constant(index) if self.constants[*index].is_negative() => {
                Signs::only(Sign::Negative)
            }
            Node::Constant(_) | Node::Exp(_) | Node::RealPower(..) => Signs::only(Sign::Positive),
            Node::Curve(curve, _) if curve.bounds.is_none() => Signs::only(Sign::Positive),
            Node::Curve(_, operands) => of(&operands[0]),
            Node::Sum(constant, terms) => {
                terms.iter().fold(Signs::only(Sign::of(constant)), |sum, (term, factor)| {
                    sum.of_sum(of(term).of_product(Signs::only(Sign::of(factor))))
                })
            }
            Node::Product(a, b) => of(a).of_product(of(b)),
            Node::Power(a, exponent) if exponent % 2 == 0 => of(a).of_square(),
            Node::Power(a, _) => of(a),
            Node::Reciprocal(_, sign) => Signs::only(*sign),
            Node::NotNegative(_) => Signs::NOT_NEGATIVE,
            _ => Signs::ANY,
        }
    }

    pub fn undefined(&mut self) -> Id {
        self.push(Node::Undefined)
    }

    pub fn variable(&mut self) -> Id {
        self.push(Node::Variable)
    }

    pub fn rational(&mut self, value: Rational) -> Id {
        self.push(Node::Sum(value, Vec::new()))
    }

    pub fn int(&mut self, value: i64) -> Id {
        self.rational(value.into())
    }

    /// A finite number. An approximate one counts as the fraction that it holds.
    pub fn constant(&mut self, value: &Real) -> Id {
        let is_short = value.is_zero() || value.log2().abs() < MAX_BITS as f64;
        if is_short
            && !value.is_exact_real()
            && let Some(fraction) = value.to_rational()
        {
            self.length = self.length.max(fraction.significant_bits());
            return self.rational(fraction);
        }
        let is_same = |other: &Real| other.is_copy_of(value);
        let index = self.constants.iter().position(is_same).unwrap_or_else(|| {
            self.constants.push(value.clone());
            self.constants.len() - 1
        });
        self.push(Node::Constant(index))
    }

    /// A fraction plus multiples of steps.
    pub fn sum(&mut self, mut constant: Rational, terms: Vec<(Id, Rational)>) -> Id {
        let mut gathered = BTreeMap::<Id, Rational>::new();
        for (term, factor) in terms {
            let is_short = |x: &Rational| x.significant_bits() < MAX_BITS;
            match self.node(term) {
                Node::Undefined => return term,
                Node::Sum(first, inner)
                    if inner.len() <= MAX_TERMS
                        && is_short(first)
                        && inner.iter().all(|(_, factor)| is_short(factor)) =>
                {
                    constant += first * &factor;
                    for (term, inner_factor) in inner {
                        *gathered.entry(*term).or_default() += inner_factor * &factor;
                    }
                }
                _ => *gathered.entry(term).or_default() += factor,
            }
        }
        self.requests += gathered.len() as u64 / 4;
        // A piecewise term may be undefined somewhere, even where none of it is left.
        gathered.retain(|term, factor| *factor != 0u32 || self.is_piecewise(*term));
        match gathered.first_key_value() {
            Some((term, factor)) if gathered.len() == 1 && *factor == 1u32 && constant == 0u32 => {
                *term
            }
            _ => self.push(Node::Sum(constant, gathered.into_iter().collect())),
        }
    }

    pub fn scaled(&mut self, a: Id, factor: Rational) -> Id {
        self.sum(Rational::ZERO, vec![(a, factor)])
    }

    /// A step as a fraction times another.
    pub(super) fn without_scale(&self, id: Id) -> (Rational, Id) {
        match self.node(id) {
            Node::Sum(constant, terms) if *constant == 0u32 && terms.len() == 1 => {
                (terms[0].1.clone(), terms[0].0)
            }
            _ => (Rational::ONE, id),
        }
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        for (a, b) in [(a, b), (b, a)] {
            if let Some(factor) = self.as_rational(a) {
                return self.scaled(b, factor.clone());
            }
        }
        let ((first, a), (second, b)) = (self.without_scale(a), self.without_scale(b));
        // The product of an interval with itself would reach below zero.
        let node = if a == b { Node::Power(a, 2) } else { Node::Product(a.min(b), a.max(b)) };
        let product = self.push(node);
        self.scaled(product, first * second)
    }

    pub fn whole_power(&mut self, a: Id, exponent: u32) -> Id {
        let is_short = |x: &&Rational| x.significant_bits() * u64::from(exponent) < MAX_BITS;
        match (self.as_rational(a).filter(is_short), exponent) {
            (Some(base), _) => self.rational(base.pow(u64::from(exponent))),
            (_, 0) => self.sum(Rational::ONE, vec![(a, Rational::ZERO)]),
            (_, 1) => a,
            _ => self.push(Node::Power(a, exponent)),
        }
    }

    /// One over an operand that is presumed to have this sign.
    pub fn reciprocal_with(&mut self, a: Id, sign: Sign) -> Id {
        let (scale, inner) = self.without_scale(a);
        match self.as_rational(a) {
            Some(value) if Sign::of(value) == sign => self.rational(value.reciprocal()),
            Some(_) => self.undefined(),
            None if scale == 0u32 => self.undefined(),
            None => {
                let reciprocal = self.push(Node::Reciprocal(inner, sign.times(Sign::of(&scale))));
                self.scaled(reciprocal, scale.reciprocal())
            }
        }
    }

    /// A constant power of a base that is presumed to be positive.
    pub fn positive_power(&mut self, base: Id, exponent: Id) -> Id {
        let whole = self.as_rational(exponent).and_then(|x| u32::try_from(x).ok());
        match (self.as_rational(base), whole) {
            (Some(base), _) if *base <= 0u32 => self.undefined(),
            (_, Some(whole)) => self.whole_power(base, whole),
            _ => self.push(Node::RealPower(base, exponent)),
        }
    }

    /// The logarithm of an operand that is presumed to be positive.
    pub fn positive_ln(&mut self, a: Id) -> Id {
        match (self.as_rational(a), self.node(a)) {
            (Some(value), _) if *value <= 0u32 => self.undefined(),
            (Some(value), _) if *value == 1u32 => self.int(0),
            (_, Node::Exp(exponent)) => *exponent,
            (_, Node::Constant(index))
                if let Ok(logarithm) =
                    exact_context(&NullHost).real(&self.constants[*index]).ln().get()
                    && logarithm.is_rational() =>
            {
                self.constant(&logarithm)
            }
            _ => self.push(Node::Ln(a)),
        }
    }

    fn at_zero_or(&mut self, a: Id, value: i64, node: Node) -> Id {
        if self.sign(a) == Some(Sign::Zero) { self.int(value) } else { self.push(node) }
    }

    pub fn exp(&mut self, a: Id) -> Id {
        self.at_zero_or(a, 1, Node::Exp(a))
    }

    pub fn sin(&mut self, a: Id) -> Id {
        self.at_zero_or(a, 0, Node::Sin(a))
    }

    pub fn cos(&mut self, a: Id) -> Id {
        self.at_zero_or(a, 1, Node::Cos(a))
    }

    pub fn curve(&mut self, curve: &'static Curve, operands: Vec<Id>) -> Id {
        self.push(Node::Curve(curve, operands))
    }

    pub(super) fn floor_within(&mut self, a: Id, limits: [Option<Integer>; 2]) -> Id {
        match (self.as_rational(a), &limits) {
            (Some(value), _) => self.rational(value.floor().into()),
            (_, [Some(low), Some(high)]) if low >= high => self.rational(low.into()),
            _ => self.push(Node::Floor(a, limits)),
        }
    }

    pub(super) fn not_negative(&mut self, a: Id) -> Id {
        if self.is_piecewise(a) { self.push(Node::NotNegative(a)) } else { a }
    }

    /// One of three arms, as the test is negative, zero or positive. A smooth test is taken apart
    /// into its factors, whose zeros are simpler to find.
    pub fn select(&mut self, test: Id, mut arms: [Id; 3]) -> Id {
        if self.is_piecewise(test) || self.is_undefined(test) {
            return self.push(Node::Select(test, arms));
        }
        let (sign, factors) = self.factors(test);
        arms = Sign::ALL.map(|rest| arms[rest.times(sign) as usize]);
        for (factor, is_odd) in factors {
            let [negative, zero, positive] = arms;
            let [negative, positive] = [[negative, positive], [positive, negative]]
                .map(|[same, other]| [if is_odd { other } else { same }, zero, same])
                .map(|arms| self.select_by_factor(factor, arms));
            arms = [negative, zero, positive];
        }
        arms[Sign::Positive as usize]
    }

    fn select_by_factor(&mut self, test: Id, arms: [Id; 3]) -> Id {
        let known = self.known.and_then(|(known, sign)| Some(self.ratio(test, known)?.times(sign)));
        match known {
            Some(sign) => arms[sign as usize],
            None if arms.iter().all(|arm| *arm == arms[0]) => arms[0],
            None => self.push(Node::Select(test, arms)),
        }
    }

    /// A sign, and steps whose product with it has the sign of this one. Each comes with whether it
    /// is there an odd number of times.
    fn factors(&mut self, id: Id) -> (Sign, Vec<(Id, bool)>) {
        let (mut sign, mut factors) = (Sign::Positive, Vec::new());
        let mut pending = BTreeMap::from([(id, true)]);
        while let Some((id, is_odd)) = pending.pop_last() {
            let mut add = |factor, is_odd: bool| *pending.entry(factor).or_insert(false) ^= is_odd;
            let mut scale = |by: Sign| sign = sign.times(if is_odd { by } else { by.times(by) });
            match (self.sign(id), self.without_scale(id), self.node(id)) {
                (Some(known), ..) => scale(known),
                (_, (factor, inner), _) if inner != id => {
                    scale(Sign::of(&factor));
                    add(inner, is_odd);
                }
                (.., &Node::Product(a, b)) => [a, b].into_iter().for_each(|a| add(a, is_odd)),
                (.., &Node::Power(a, exponent)) => add(a, is_odd && exponent % 2 == 1),
                (.., Node::Curve(_, operands)) => add(operands[0], is_odd),
                (.., &Node::Ln(a)) => add(self.offset(a, -1), is_odd),
                _ => factors.push((id, is_odd)),
            }
        }
        (sign, factors)
    }

    /// The sign of the fraction by which one step is a multiple of another, if it plainly is.
    pub fn ratio(&self, a: Id, b: Id) -> Option<Sign> {
        if a == b {
            return Some(Sign::Positive);
        }
        let (Node::Sum(first, terms), Node::Sum(other_first, others)) =
            (self.node(a), self.node(b))
        else {
            return None;
        };
        let ((_, lead), (_, other_lead)) = (terms.first()?, others.first()?);
        let is_multiple = terms.iter().map(|term| term.0).eq(others.iter().map(|term| term.0))
            && first * other_lead == other_first * lead
            && terms.iter().zip(others).all(|(a, b)| &a.1 * other_lead == &b.1 * lead);
        Some(Sign::of(lead).times(Sign::of(other_lead)))
            .filter(|sign| is_multiple && *sign != Sign::Zero)
    }
}

//! Columns of exact reals, which are known by their estimates.

use super::column::{Column, Kind, only_if};
use crate::engine::number::arithmetic::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::exact::node::{Node, Operation};
use crate::engine::number::exact::{Families, Function};

/// A set of last operations, as far as a later one may undo them. Each function has a bit too.
type Makers = u32;
const SQUARE: Makers = 1 << 30;
pub const POWER: Makers = 1 << 31;

#[inline(always)]
const fn maker(function: Function) -> Makers {
    1 << function as u32
}

/// What is known of the formulas in a column.
#[derive(Clone, Copy)]
pub struct Nature {
    /// What may have made them, and what may have made their negations.
    makers: Makers,
    mirrored: Makers,
    pub families: Families,
    is_irrational: bool,
}

impl Nature {
    #[inline(always)]
    pub fn new(makers: Makers, families: Families, is_irrational: bool) -> Self {
        Self { makers, mirrored: 0, families, is_irrational }
    }

    #[inline(always)]
    pub fn of_rational_argument(function: Function) -> Self {
        Self::new(maker(function), function.family(), true)
    }

    pub fn of_node(node: &Node) -> Self {
        let made_by = |makers| Self::new(makers, node.families, node.is_irrational);
        match node.operation {
            Operation::Function(function) => made_by(maker(function)),
            Operation::Negate => made_by(Makers::MAX).negated(),
            Operation::Multiply => made_by(SQUARE),
            Operation::Power => made_by(POWER),
            _ => made_by(0),
        }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { makers: self.mirrored, mirrored: self.makers, ..self }
    }

    #[inline(always)]
    pub fn of_either_sign(self) -> Self {
        let makers = self.makers | self.mirrored;
        Self { makers, mirrored: makers, ..self }
    }

    #[inline(always)]
    pub fn may_be(self, makers: Makers) -> bool {
        self.makers & makers != 0
    }

    /// Whether one of the functions that may have made it passes a test.
    #[inline(always)]
    fn may_be_function(self, test: impl Fn(Function) -> bool) -> bool {
        let mut functions = self.makers & !(SQUARE | POWER);
        while let Some(&(function, _)) = Function::NAMES.get(functions.trailing_zeros() as usize) {
            if test(function) {
                return true;
            }
            functions &= functions - 1;
        }
        false
    }

    /// Whether it may be held with no node, in which case `FLOAT` gives its estimate.
    pub fn may_be_inline(self) -> bool {
        self.may_be_function(Function::may_be_inline)
    }
}

impl<const N: usize> Column<N> {
    /// New nodes, in the lanes that need neither refining nor a search for the fraction that they
    /// may be.
    #[inline(always)]
    pub(super) fn nodes(estimates: [Estimate; N], nature: Nature, may_be_rational: bool) -> Self {
        let values = lanes!(lane => {
            let estimate = Estimate::new(estimates[lane].value, estimates[lane].error);
            only_if(estimate.is_sharp() & !(may_be_rational & estimate.may_be_round()), estimate.value)
        });
        Self { kind: Kind::Exact(nature), values, seconds: lanes!(lane => estimates[lane].error) }
    }

    #[inline(always)]
    pub(super) fn nature(&self) -> Option<Nature> {
        if let Kind::Exact(nature) = self.kind { Some(nature) } else { None }
    }

    #[inline(always)]
    pub(super) fn families(&self) -> Families {
        self.nature().map_or(Families::empty(), |nature| nature.families)
    }

    /// Those of exact operands.
    #[inline(always)]
    pub(super) fn estimates(&self) -> Option<[Estimate; N]> {
        let (values, errors) = match self.kind {
            Kind::Exact(_) => (self.values, self.seconds),
            Kind::Whole | Kind::Fraction => self.fraction_estimates(),
            Kind::Double | Kind::Long(_) => return None,
        };
        Some(lanes!(lane => Estimate::new(values[lane], errors[lane])))
    }

    /// At least one is an exact real.
    #[inline(always)]
    pub(super) fn combine_exact(&self, operator: Operator, other: &Self) -> Option<Self> {
        let (mut a, b) = (self.estimates()?, other.estimates()?);
        let is_neutral = |x: Estimate, is_one_too: bool| {
            (x.value == 0.0) | (is_one_too & (x.value == 1.0) & (x.error == 0.0))
        };
        // Where an operand is 0 or 1, or the two are the same, there may be no new node.
        let (mut makers, mut is_irrational) = (0, false);
        let is_simpler: [bool; N] = match (self.nature(), other.nature()) {
            (Some(first), Some(second)) => {
                let is_same: [bool; N] = lanes!(lane => a[lane].value == b[lane].value);
                let is_root =
                    first.may_be(maker(Function::Sqrt)) || second.may_be(maker(Function::Sqrt));
                if operator == Multiply && is_same.contains(&true) {
                    makers = SQUARE;
                }
                if operator == Add || (operator == Multiply && !is_root) {
                    [false; N]
                } else {
                    is_same
                }
            }
            (Some(first), None) => {
                is_irrational = first.is_irrational;
                lanes!(lane => is_neutral(b[lane], matches!(operator, Multiply | Divide)))
            }
            (None, second) => {
                is_irrational = second?.is_irrational;
                lanes!(lane => is_neutral(a[lane], operator == Multiply))
            }
        };
        for (a, is_simpler) in a.iter_mut().zip(is_simpler) {
            a.value = only_if(!is_simpler, a.value);
        }
        let estimates = match operator {
            Add => lanes!(lane => a[lane].add(b[lane])),
            Subtract => lanes!(lane => a[lane].add(b[lane].neg())),
            Multiply => lanes!(lane => a[lane].mul(b[lane])),
            Divide => lanes!(lane => a[lane].div(b[lane])),
        };
        let nature = Nature::new(makers, self.families() | other.families(), is_irrational);
        Some(Self::nodes(estimates, nature, !is_irrational))
    }

    #[inline(always)]
    pub(super) fn function_of_exact(&self, function: Function, inner: Nature) -> Option<Self> {
        let is_root = function == Function::Sqrt;
        if (is_root && inner.may_be(SQUARE)) || inner.may_be_function(|it| function.undoes(it)) {
            return None;
        }
        let is_irrational = is_root && inner.is_irrational;
        let nature =
            Nature::new(maker(function), inner.families | function.family(), is_irrational);
        let estimates =
            lanes!(lane => function.estimate(Estimate::new(self.values[lane], self.seconds[lane])));
        let may_be_rational = !is_irrational && function.may_cancel(inner.families);
        Some(Self::nodes(estimates, nature, may_be_rational))
    }
}

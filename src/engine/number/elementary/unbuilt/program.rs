//! A short formula that is run on unbuilt numbers, with no allocation.

use super::column::Column;
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::exact::Function;
use crate::engine::number::quick;
use crate::engine::number::real::Real;

/// The index of an action, and of the value that it gives.
pub type Slot = u8;

#[derive(Clone, Copy)]
pub enum Action {
    /// By its index among those that the caller supplies.
    Input(u8),
    /// By its index among the program's.
    Literal(u8),
    Arithmetic(Operator, Slot, Slot),
    Power(Slot, Slot),
    Function(Function, Slot),
    /// To the base 2 or 10.
    Logarithm(u8, Slot),
    Negate(Slot),
    Abs(Slot),
    Approximate(Slot),
    /// The same number, provided that it is exact.
    Exact(Slot),
    /// The same, provided that it is positive too.
    Positive(Slot),
}

/// The most that a slot's value may cost on the ordinary path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Short,
    /// An exact real that needs no node.
    Inline,
    /// It allocates.
    Built,
    /// It is a double, and so is all that comes of it.
    Rounded,
}

#[derive(Clone)]
pub(super) struct Step {
    pub action: Action,
    cost: Cost,
    /// A bit for its own slot and for each on which it rests.
    pub needs: u32,
}

#[derive(Clone, Default)]
pub struct Program {
    pub(super) steps: Vec<Step>,
    pub(super) literals: Vec<(Real, Column<1>)>,
    /// A bit for the slot of each input.
    pub(super) inputs: u32,
    /// A bit for each slot that is an operand of another.
    pub(super) used: u32,
    has_double: bool,
    has_built_constant: bool,
}

impl Action {
    fn operands(self) -> [Option<Slot>; 2] {
        match self {
            Self::Input(_) | Self::Literal(_) => [None, None],
            Self::Arithmetic(_, a, b) | Self::Power(a, b) => [Some(a), Some(b)],
            Self::Function(_, x) | Self::Logarithm(_, x) => [Some(x), None],
            Self::Negate(x) | Self::Abs(x) | Self::Approximate(x) => [Some(x), None],
            Self::Exact(x) | Self::Positive(x) => [Some(x), None],
        }
    }
}

impl Program {
    pub const MAX_SLOTS: usize = u32::BITS as usize;

    pub fn slots(&self) -> usize {
        self.steps.len()
    }

    /// A bit for each slot.
    #[inline(always)]
    pub(super) fn all_slots(&self) -> u32 {
        ((1_u64 << self.slots()) - 1) as u32
    }

    pub fn input(&mut self) -> Slot {
        let index = self.inputs.count_ones() as u8;
        self.inputs |= 1 << self.slots();
        self.push(Action::Input(index))
    }

    /// `None` if it is too long to follow.
    pub fn literal(&mut self, real: Real, cx: &Context) -> Option<Slot> {
        let column = Column::of(&real, cx).filter(|_| real.steps() == 0)?;
        self.literals.push((real, column));
        Some(self.push(Action::Literal(self.literals.len() as u8 - 1)))
    }

    pub fn literal_at(&self, slot: Slot) -> Option<&Real> {
        match self.steps[usize::from(slot)].action {
            Action::Literal(index) => Some(&self.literals[usize::from(index)].0),
            _ => None,
        }
    }

    /// There must be fewer than the most slots.
    pub fn push(&mut self, action: Action) -> Slot {
        let operands =
            action.operands().into_iter().flatten().map(|slot| &self.steps[usize::from(slot)]);
        let needs = operands.clone().fold(1 << self.slots(), |needs, step| needs | step.needs);
        let most = operands.map(|step| step.cost).max().unwrap_or(Cost::Short);
        let literal = |slot: Slot| self.literal_at(slot);
        let cost = match action {
            Action::Literal(index) => match &self.literals[usize::from(index)].0 {
                real if !real.is_exact() => Cost::Rounded,
                real if real.is_short() => Cost::Short,
                _ => Cost::Built,
            },
            _ if most == Cost::Rounded => most,
            Action::Approximate(_) => Cost::Rounded,
            _ if most > Cost::Short => Cost::Built,
            Action::Arithmetic(Operator::Divide, _, divisor) => {
                let ends = |divisor| quick::div(&Real::ONE, divisor, false).is_some();
                if literal(divisor).is_some_and(ends) { Cost::Short } else { Cost::Built }
            }
            Action::Power(_, count) if literal(count).and_then(Real::as_int) >= Some(0) => {
                Cost::Short
            }
            Action::Function(function, _) if function.may_be_inline() => Cost::Inline,
            Action::Power(..) | Action::Function(..) | Action::Logarithm(..) => Cost::Built,
            _ => Cost::Short,
        };
        let is_fraction = matches!(action, Action::Literal(index) if self.literals[usize::from(index)].0.is_rational());
        self.used |= needs & self.all_slots();
        self.has_double |= cost == Cost::Rounded;
        self.has_built_constant |= cost == Cost::Built && needs & self.inputs == 0 && !is_fraction;
        self.steps.push(Step { action, cost, needs });
        self.slots() as Slot - 1
    }

    /// Whether its last action may round something that the ordinary path would have to build.
    pub fn saves_building(&self) -> bool {
        let is_built = |slot: Slot| self.steps[usize::from(slot)].cost == Cost::Built;
        match self.steps.last().map(|step| step.action) {
            Some(Action::Arithmetic(_, a, b)) => is_built(a) || is_built(b),
            Some(Action::Approximate(x)) => is_built(x),
            _ => false,
        }
    }

    /// Whether it makes a double whatever its inputs are, and whether it builds an exact number.
    #[inline(always)]
    pub fn own_kinds(&self) -> (bool, bool) {
        (self.has_double, self.has_built_constant)
    }
}

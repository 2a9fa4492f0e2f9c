//! A short formula that is run on [unbuilt](super::unbuilt) numbers, with no allocation.

use super::unbuilt::{SPARE_STEPS, Unbuilt};
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::base::double_double::with_fma;
use crate::engine::number::base::precision::doubles;
use crate::engine::number::exact::{FineEstimate, Function, shallow};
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
struct Step {
    action: Action,
    cost: Cost,
    /// A bit for its own slot and for each on which it rests.
    needs: u32,
}

#[derive(Clone, Default)]
pub struct Program {
    steps: Vec<Step>,
    literals: Vec<(Real, Unbuilt)>,
    /// A bit for the slot of each input.
    inputs: u32,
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
        }
    }
}

/// Writing it.
impl Program {
    pub const MAX_SLOTS: usize = u32::BITS as usize;

    pub fn slots(&self) -> usize {
        self.steps.len()
    }

    pub fn input(&mut self) -> Slot {
        let index = self.inputs.count_ones() as u8;
        self.inputs |= 1 << self.slots();
        self.push(Action::Input(index))
    }

    /// `None` if it is too long to follow.
    pub fn literal(&mut self, real: Real, cx: &Context) -> Option<Slot> {
        let unbuilt = Unbuilt::of(&real, cx).filter(|_| real.steps() == 0)?;
        self.literals.push((real, unbuilt));
        Some(self.push(Action::Literal(self.literals.len() as u8 - 1)))
    }

    /// There must be fewer than the most slots.
    pub fn push(&mut self, action: Action) -> Slot {
        let operands =
            action.operands().into_iter().flatten().map(|slot| &self.steps[usize::from(slot)]);
        let needs = operands.clone().fold(1 << self.slots(), |needs, step| needs | step.needs);
        let most = operands.map(|step| step.cost).max().unwrap_or(Cost::Short);
        let literal = |slot: Slot| match self.steps[usize::from(slot)].action {
            Action::Literal(index) => Some(&self.literals[usize::from(index)].0),
            _ => None,
        };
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

/// Running it.
impl Program {
    /// Fills a value for each slot, or gives `None` if the ordinary path must do the work.
    #[inline(always)]
    pub fn run<'a>(
        &'a self,
        values: &mut [Unbuilt],
        input: impl Fn(usize) -> Option<&'a Real>,
        cx: &Context,
    ) -> Option<()> {
        let exact = cx.settings.exact;
        if !(doubles(cx) && cx.settings.exact_reals && (exact == 0 || exact > SPARE_STEPS)) {
            return None;
        }
        with_fma(
            #[inline(always)]
            || {
                for (slot, step) in self.steps.iter().enumerate() {
                    values[slot] = self.value(step.action, values, &input, cx)?;
                }
                Some(())
            },
        )
    }

    #[inline(always)]
    fn value<'a>(
        &'a self,
        action: Action,
        values: &[Unbuilt],
        input: &impl Fn(usize) -> Option<&'a Real>,
        cx: &Context,
    ) -> Option<Unbuilt> {
        let of = |slot: Slot| values[usize::from(slot)];
        let (a, b) = match action {
            Action::Input(index) => return Unbuilt::of(input(index.into())?, cx),
            Action::Literal(index) => return Some(self.literals[usize::from(index)].1),
            Action::Function(function, x) => return of(x).function(function, cx),
            Action::Logarithm(base, x) => return of(x).logarithm(base, cx),
            Action::Abs(x) if !of(x).is_negative() => return Some(of(x)),
            Action::Negate(x) | Action::Abs(x) => return of(x).negated(),
            Action::Approximate(x) => {
                return Some(Unbuilt::Double(match of(x) {
                    Unbuilt::Double(value) => value,
                    Unbuilt::Fraction(fraction) => fraction.to_f64(),
                    Unbuilt::Exact(exact) if exact.may_be_inline() => return None,
                    Unbuilt::Exact(_) => self.nearest(x, values, input, cx)?,
                }));
            }
            Action::Arithmetic(_, a, b) | Action::Power(a, b) => (a, b),
        };
        let (mut x, mut y) = (of(a), of(b));
        if let (Unbuilt::Exact(exact), Unbuilt::Double(_)) = (x, y) {
            x = Unbuilt::Double(exact.as_operand().or_else(|| self.nearest(a, values, input, cx))?);
        } else if let (Unbuilt::Double(_), Unbuilt::Exact(exact)) = (x, y) {
            y = Unbuilt::Double(exact.as_operand().or_else(|| self.nearest(b, values, input, cx))?);
        }
        match action {
            Action::Arithmetic(operator, ..) => x.combine(operator, y),
            _ if y.is_half() && !matches!(x, Unbuilt::Double(_)) => x.function(Function::Sqrt, cx),
            _ => x.power(y),
        }
    }

    /// The double that is nearest to an exact slot, from its formula in pairs of doubles.
    #[inline(never)]
    fn nearest<'a>(
        &'a self,
        slot: Slot,
        values: &[Unbuilt],
        input: &impl Fn(usize) -> Option<&'a Real>,
        cx: &Context,
    ) -> Option<f64> {
        let slot = usize::from(slot);
        let (mut needs, mut fine) = (self.steps[slot].needs, [FineEstimate::ONE; Self::MAX_SLOTS]);
        with_fma(
            #[inline(always)]
            || {
                while needs != 0 {
                    let next = needs.trailing_zeros() as usize;
                    needs &= needs - 1;
                    let of = |slot: Slot| fine[usize::from(slot)];
                    let value = match (values[next], self.steps[next].action) {
                        (Unbuilt::Fraction(fraction), _) => fraction.to_pair().into(),
                        (Unbuilt::Double(_), _) | (_, Action::Approximate(_)) => return None,
                        (_, Action::Input(index)) => {
                            shallow::value(input(index.into())?, cx).ok()??
                        }
                        (_, Action::Literal(index)) => {
                            shallow::value(&self.literals[usize::from(index)].0, cx).ok()??
                        }
                        (_, Action::Arithmetic(Operator::Add, a, b)) => of(a) + of(b),
                        (_, Action::Arithmetic(Operator::Subtract, a, b)) => of(a) - of(b),
                        (_, Action::Arithmetic(Operator::Multiply, a, b)) => of(a) * of(b),
                        (_, Action::Arithmetic(Operator::Divide, a, b)) => of(a) / of(b),
                        (value, Action::Power(a, b)) => {
                            let size = (of(a).abs().ln() * of(b)).exp();
                            if value.is_negative() { -size } else { size }
                        }
                        (_, Action::Function(function, x)) => shallow::apply(function, of(x)),
                        (_, Action::Logarithm(base, x)) => {
                            of(x).ln() / FineEstimate::from(f64::from(base)).ln()
                        }
                        (_, Action::Negate(x)) => -of(x),
                        (_, Action::Abs(x)) => of(x).abs(),
                    };
                    let is_fraction = matches!(values[next], Unbuilt::Fraction(_));
                    fine[next] = (is_fraction || value.is_within(1e-12)).then_some(value)?;
                }
                fine[slot].nearest_f64()
            },
        )
    }
}

//! Running a program on columns.

use std::mem::ManuallyDrop;

use super::SPARE_STEPS;
use super::column::{Column, Kind, all, only_if};
use super::program::{Action, Program, Slot};
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::base::double_double::with_fma;
use crate::engine::number::base::precision::doubles;
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::exact::{FineEstimate, Function, shallow};
use crate::engine::number::quick;
use crate::engine::number::real::{DOUBLE_INTEGERS, Real};

/// What one slot holds.
#[derive(Clone, Copy)]
pub struct Unbuilt<const N: usize = 1> {
    pub(super) column: Column<N>,
    /// The same in pairs of doubles, in the lanes that have needed that.
    fine: [FineEstimate; N],
}

impl<const N: usize> Unbuilt<N> {
    pub const EMPTY: Self = Self {
        column: Column::filled(Kind::Double, 0.0, 0.0),
        fine: [FineEstimate::new(0.0, 0.0, 0.0); N],
    };
}

impl Unbuilt {
    /// Hands over the real that it is, if that is a machine number. See [`Real::with_machine_copy`].
    #[inline(always)]
    pub fn with_real<T>(&self, take: impl FnOnce(Real) -> T) -> Option<T> {
        let Column { kind, values: [value], seconds: [second] } = self.column;
        match kind {
            Kind::Double => Some(take(Real::double(value))),
            Kind::Whole => Some(take(Real::int(value as i64))),
            Kind::Fraction => short_decimal(value, second).as_ref()?.with_machine_copy(take),
            Kind::Long(_) | Kind::Exact(_) => None,
        }
    }
}

/// It owns no memory, so nothing need be dropped.
#[inline(never)]
fn short_decimal(above: f64, below: f64) -> ManuallyDrop<Option<Real>> {
    ManuallyDrop::new(quick::div(&Real::int(above as i64), &Real::int(below as i64), false))
}

/// The positions of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

impl Program {
    /// Fills a value for each slot, or gives `None` if the ordinary path must do the work.
    #[inline(always)]
    pub fn run<'a>(
        &'a self,
        slots: &mut [Unbuilt],
        input: impl Fn(usize) -> Option<&'a Real>,
        cx: &Context,
    ) -> Option<()> {
        for (index, slot) in members(self.inputs).enumerate() {
            slots[slot].column = Column::of(input(index)?, cx)?;
        }
        Run { program: self, slots, input: &input, cx }.all_but(0)
    }
}

/// Its slots hold the inputs already.
pub(super) struct Run<'a, 'b, const N: usize> {
    pub program: &'a Program,
    pub slots: &'b mut [Unbuilt<N>],
    /// It is asked only for exact reals, which are the same in every lane.
    pub input: &'b dyn Fn(usize) -> Option<&'a Real>,
    pub cx: &'b Context<'b>,
}

impl<const N: usize> Run<'_, '_, N> {
    /// Fills every slot that is not in a set. It stops once a step has declined every lane.
    #[inline(always)]
    pub fn all_but(&mut self, skipped: u32) -> Option<()> {
        let settings = &self.cx.settings;
        let has_room = settings.exact == 0 || settings.exact > SPARE_STEPS;
        (doubles(self.cx) && settings.exact_reals && has_room).then_some(())?;
        with_fma(
            #[inline(always)]
            || {
                for slot in members(self.program.all_slots() & !(skipped | self.program.inputs)) {
                    let column = self.value(self.program.steps[slot].action)?;
                    // Only its rounding would show that a long fraction was divided by zero.
                    let is_unchecked =
                        matches!(column.kind, Kind::Long(_)) && self.program.used >> slot & 1 == 0;
                    if is_unchecked || all::<N>(lanes!(lane => column.values[lane].is_nan())) {
                        return None;
                    }
                    self.slots[slot].column = column;
                }
                Some(())
            },
        )
    }

    #[inline(always)]
    fn column(&self, slot: Slot) -> &Column<N> {
        &self.slots[usize::from(slot)].column
    }

    #[inline(always)]
    fn value(&mut self, action: Action) -> Option<Column<N>> {
        let is_double = |slot| self.column(slot).is_double();
        match action {
            Action::Input(_) => None,
            Action::Literal(index) => Some(self.program.literals[usize::from(index)].1.repeated()),
            Action::Negate(x) => Some(self.column(x).negated()),
            Action::Abs(x) if matches!(self.column(x).kind, Kind::Long(_)) => None,
            Action::Abs(x) => Some(self.column(x).abs()),
            Action::Exact(x) => (!is_double(x)).then(|| *self.column(x)),
            Action::Positive(x) => self.column(x).exact_and_positive(),
            Action::Function(function, x) => apply(function, self.column(x), self.cx),
            Action::Logarithm(base, x) => logarithm(base, self.column(x), self.cx),
            Action::Approximate(x) => match self.column(x).kind {
                Kind::Exact(nature) if nature.may_be_inline() => None,
                Kind::Exact(_) => self.nearest(x, [f64::NAN; N]).map(Column::doubles),
                _ => self.rounded(x).map(Column::doubles),
            },
            Action::Arithmetic(operator, a, b) if is_double(a) != is_double(b) => {
                let (a, b) = (self.rounded(a)?, self.rounded(b)?);
                Some(Column::doubles(a).combine_doubles(operator, &Column::doubles(b)))
            }
            Action::Arithmetic(operator, a, b) => self.column(a).combine(operator, self.column(b)),
            Action::Power(a, b) if self.column(b).is_half() && !is_double(a) => {
                apply(Function::Sqrt, self.column(a), self.cx)
            }
            Action::Power(a, b) => {
                let has_double = is_double(a) || is_double(b);
                let mut operand = |slot| match self.column(slot).kind {
                    Kind::Exact(_) if has_double => self.rounded(slot).map(Column::doubles),
                    Kind::Long(_) if has_double => None,
                    _ => Some(*self.column(slot)),
                };
                power(&operand(a)?, &operand(b)?)
            }
        }
    }

    /// The doubles that stand for a slot beside a double.
    #[inline(always)]
    fn rounded(&mut self, slot: Slot) -> Option<[f64; N]> {
        let Column { kind, values, seconds } = self.column(slot);
        match kind {
            Kind::Double => Some(*values),
            Kind::Whole | Kind::Fraction => Some(self.column(slot).quotients()),
            // A long integer is not rounded before it meets a double.
            Kind::Long(_) => {
                let nearest = self.nearest(slot, [f64::NAN; N])?;
                Some(
                    lanes!(lane => only_if(nearest[lane].abs() < DOUBLE_INTEGERS as f64, nearest[lane])),
                )
            }
            Kind::Exact(_) => {
                let is_near: [bool; N] =
                    lanes!(lane => Estimate::new(values[lane], seconds[lane]).is_near_enough());
                let near = lanes!(lane => only_if(is_near[lane], values[lane]));
                if all(is_near) { Some(near) } else { self.nearest(slot, near) }
            }
        }
    }

    /// The same, for a caller that is not within `with_fma`.
    pub fn rounded_aside(&mut self, slot: Slot) -> Option<[f64; N]> {
        with_fma(
            #[inline(always)]
            || self.rounded(slot),
        )
    }

    /// Fills each lane that is NaN with the double that is nearest to an exact slot, from its formula
    /// in pairs of doubles.
    #[inline(never)]
    fn nearest(&mut self, slot: Slot, mut doubles: [f64; N]) -> Option<[f64; N]> {
        let slot = usize::from(slot);
        let is_open = |&lane: &usize| {
            doubles[lane].is_nan() && !self.slots[slot].column.values[lane].is_nan()
        };
        let mut open = (0..N).filter(is_open).fold(0, |open, lane| open | 1 << lane);
        with_fma(
            #[inline(always)]
            || {
                for needed in members(self.program.steps[slot].needs) {
                    open = self.refine(needed, open)?;
                }
                for lane in members(open) {
                    doubles[lane] = self.slots[slot].fine[lane].nearest_f64().unwrap_or(f64::NAN);
                }
                Some(doubles)
            },
        )
    }

    /// Finds a slot in pairs of doubles, in some lanes. Gives those in which that went well.
    #[inline(always)]
    fn refine(&mut self, slot: usize, mut open: u32) -> Option<u32> {
        let (earlier, [Unbuilt { column, fine }, ..]) = self.slots.split_at_mut(slot) else {
            return None;
        };
        let of = |slot: Slot| &earlier[usize::from(slot)].fine;
        macro_rules! fill {
            ($lane:ident => $value:expr) => {
                for $lane in members(open).map(|lane| lane % N) {
                    let value: FineEstimate = $value;
                    fine[$lane] = value;
                    open &= !(u32::from(!value.is_within(1e-12)) << $lane);
                }
            };
        }
        match self.program.steps[slot].action {
            _ if column.is_short_fraction() => {
                for lane in members(open) {
                    fine[lane] = column.pair(lane).into();
                }
            }
            _ if column.is_double() => return None,
            Action::Approximate(_) => return None,
            Action::Input(index) => {
                *fine = [shallow::value((self.input)(index.into())?, self.cx).ok()??; N];
            }
            Action::Literal(index) => {
                let literal = &self.program.literals[usize::from(index)].0;
                *fine = [shallow::value(literal, self.cx).ok()??; N];
            }
            Action::Arithmetic(operator, a, b) => {
                let (a, b) = (of(a), of(b));
                match operator {
                    Operator::Add => fill!(lane => a[lane] + b[lane]),
                    Operator::Subtract => fill!(lane => a[lane] - b[lane]),
                    Operator::Multiply => fill!(lane => a[lane] * b[lane]),
                    Operator::Divide => fill!(lane => a[lane] / b[lane]),
                }
            }
            Action::Power(a, b) => fill!(lane => of(a)[lane].pow(of(b)[lane])),
            Action::Function(function, x) => fill!(lane => shallow::apply(function, of(x)[lane])),
            Action::Logarithm(base, x) => {
                let of_base = shallow::apply_aside(Function::Ln, f64::from(base).into());
                fill!(lane => shallow::apply_aside(Function::Ln, of(x)[lane]) / of_base);
            }
            Action::Exact(x) | Action::Positive(x) => *fine = *of(x),
            Action::Negate(x) => fill!(lane => -of(x)[lane]),
            Action::Abs(x) => fill!(lane => of(x)[lane].abs()),
        }
        Some(open)
    }
}

#[inline(never)]
fn apply<const N: usize>(function: Function, x: &Column<N>, cx: &Context) -> Option<Column<N>> {
    with_fma(
        #[inline(always)]
        || x.function(function, cx),
    )
}

#[inline(never)]
fn power<const N: usize>(base: &Column<N>, exponent: &Column<N>) -> Option<Column<N>> {
    with_fma(
        #[inline(always)]
        || base.power(exponent),
    )
}

/// To the base 2 or 10. It is rational only where it is whole, which its estimate shows.
#[inline(never)]
fn logarithm<const N: usize>(base: u8, x: &Column<N>, cx: &Context) -> Option<Column<N>> {
    if x.is_double() {
        return Some(x.logarithm(base));
    }
    let of_base = apply(Function::Ln, &Column::<1>::filled(Kind::Whole, base.into(), 1.0), cx)?;
    let above = apply(Function::Ln, x, cx)?;
    with_fma(
        #[inline(always)]
        || above.combine_exact(Operator::Divide, &of_base.repeated()),
    )
}

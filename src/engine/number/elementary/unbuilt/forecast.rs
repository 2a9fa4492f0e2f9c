//! Working out a program's next results ahead of time, where its exact inputs count or stay the same.
//!
//! Choosing each operation costs more than doing it, so a loop's terms are found many at a time. What
//! rests on a double input, such as the sum that a term is added to, is left until that is known.

use super::column::{Column, Kind};
use super::program::{Action, Program, Slot};
use super::run::{Run, Unbuilt, members};
use crate::engine::context::Context;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::real::{DOUBLE_INTEGERS, Real};

const LANES: usize = 32;
/// The inputs must have been as expected so many times in a row. It keeps a short loop from paying
/// for lanes that it never uses.
const STREAK: i32 = 12;
/// The same after a forecast that came to nothing.
const STREAK_AFTER_FAILURE: i32 = 200;

/// What an input is expected to be next.
enum Expected {
    AnyDouble,
    Count { last: i64, stride: i64 },
    Same(Real),
}

/// The commonest shape: the only inputs are a count and a double, which is joined to a term at once.
#[derive(Clone, Copy)]
struct Join {
    /// The count's index among the inputs.
    count: usize,
    operator: Operator,
    term: Slot,
    is_term_first: bool,
}

type Row = [f64; Program::MAX_SLOTS];

/// It serves one program, under settings that don't change.
pub struct Forecast {
    /// Each with its slot.
    inputs: Vec<(Expected, Slot)>,
    /// The lane of the next run, or minus the runs that must go as expected first.
    next: i32,
    /// A bit for each lane that was not declined, and for each slot that holds an integer.
    known: u32,
    integers: u32,
    /// The steps that rest on double inputs, each with its own slot last.
    remaining: Vec<(Operator, [Slot; 3])>,
    join: Option<Join>,
    /// For each lane, the slots that those steps and the results need.
    rows: Box<[Row; LANES]>,
    slots: Vec<Unbuilt<LANES>>,
}

/// The results of one run.
pub struct Foreseen<'a> {
    row: &'a Row,
    integers: u32,
}

impl Foreseen<'_> {
    /// Hands over the real in a slot. See [`Real::with_machine_copy`].
    #[inline(always)]
    pub fn with_real<T>(&self, slot: Slot, take: impl FnOnce(Real) -> T) -> T {
        let value = self.row[place(slot)];
        match self.integers >> place(slot) & 1 {
            0 => take(Real::double(value)),
            _ => take(Real::int(value as i64)),
        }
    }
}

/// The remainder spares a check of the index.
#[inline(always)]
fn place(slot: Slot) -> usize {
    usize::from(slot) % Program::MAX_SLOTS
}

#[inline(always)]
fn normal(value: f64) -> Option<f64> {
    (f64::MIN_POSITIVE..=f64::MAX).contains(&value.abs()).then_some(value)
}

impl Expected {
    #[inline(never)]
    fn learn(&mut self, found: &Real) {
        *self = match (found.as_int(), &*self) {
            (Some(now), Self::Count { last, .. }) => {
                Self::Count { last: now, stride: now.wrapping_sub(*last) }
            }
            (Some(last), _) => Self::Count { last, stride: 0 },
            _ if found.as_double().is_some() => Self::AnyDouble,
            _ => Self::Same(found.clone()),
        }
    }

    /// An exact input's values from the last one on.
    fn column(&self, cx: &Context) -> Option<Column<LANES>> {
        const N: usize = LANES;
        match *self {
            Self::AnyDouble => None,
            Self::Same(ref real) => Column::of(real, cx),
            Self::Count { last, stride } => {
                let reach = stride.unsigned_abs().checked_mul(LANES as u64)?;
                (reach.checked_add(last.unsigned_abs())? <= DOUBLE_INTEGERS).then(|| Column {
                    values: lanes!(lane => last as f64 + stride as f64 * f64::from(lane as u8)),
                    ..Column::filled(Kind::Whole, 0.0, 1.0)
                })
            }
        }
    }
}

impl Forecast {
    pub fn new(program: &Program) -> Self {
        Self {
            inputs: members(program.inputs)
                .map(|slot| (Expected::AnyDouble, slot as Slot))
                .collect(),
            next: -STREAK,
            known: 0,
            integers: 0,
            remaining: Vec::new(),
            join: None,
            rows: Box::new([[0.0; _]; _]),
            slots: Vec::new(),
        }
    }

    /// Whether the last inputs were among those of a forecast.
    #[inline(always)]
    pub fn is_running(&self) -> bool {
        self.next >= 0
    }

    /// The one result, where the input of this index is a count and the other is a double. It is
    /// quicker than `run`, since the double stays in a register. `None` leaves the work to that.
    #[inline(always)]
    pub fn joined(&mut self, index: usize, count: i64, double: f64) -> Option<f64> {
        let join = self.join.filter(|join| join.count == index && self.next > 0)?;
        let (Expected::Count { last, stride }, _) = self.inputs.get_mut(index)? else {
            return None;
        };
        let lane = self.next as usize % LANES;
        let term = self.rows[lane][place(join.term)];
        let (a, b) = if join.is_term_first { (term, double) } else { (double, term) };
        let value = normal(join.operator.apply(a, b))?;
        (count == last.wrapping_add(*stride) && self.known >> lane & 1 == 1).then(|| {
            (*last, self.next) = (count, ((lane + 1) % LANES) as i32);
            value
        })
    }

    /// What running the program would give for the slots in `results`, if it was foreseen.
    #[inline(always)]
    pub fn run<'a>(
        &mut self,
        program: &Program,
        results: &[Slot],
        input: impl Fn(usize) -> Option<&'a Real>,
        cx: &Context,
    ) -> Option<Foreseen<'_>> {
        let lane = self.next as usize % LANES;
        for (index, (expected, slot)) in self.inputs.iter_mut().enumerate() {
            let Some(found) = input(index) else {
                self.next = -STREAK;
                return None;
            };
            match expected {
                Expected::AnyDouble if let Some(double) = found.as_double() => {
                    self.rows[lane][place(*slot)] = double;
                }
                Expected::Count { last, stride }
                    if found.as_int() == Some(last.wrapping_add(*stride)) =>
                {
                    *last = last.wrapping_add(*stride);
                }
                Expected::Same(real) if real.is_copy_of(found) && real.steps() == found.steps() => {
                }
                _ => {
                    expected.learn(found);
                    self.next = self.next.min(-STREAK);
                }
            }
        }
        if self.next <= 0 && !self.advance(program, results, cx) {
            return None;
        }
        self.next = ((lane + 1) % LANES) as i32;
        let row = Some(&mut self.rows[lane]).filter(|_| self.known >> lane & 1 == 1)?;
        for &(operator, [a, b, slot]) in &self.remaining {
            row[place(slot)] = normal(operator.apply(row[place(a)], row[place(b)]))?;
        }
        Some(Foreseen { row, integers: self.integers })
    }

    /// Counts a run towards the streak, or starts on new lanes. Says whether there are such lanes.
    #[inline(never)]
    fn advance(&mut self, program: &Program, results: &[Slot], cx: &Context) -> bool {
        if self.next < 0 {
            self.next += 1;
            return false;
        }
        let is_filled = self.fill(program, results, cx).is_some();
        self.next = if is_filled { 0 } else { -STREAK_AFTER_FAILURE };
        is_filled
    }

    fn find_join(&self, results: &[Slot], doubles: u32) -> Option<Join> {
        let (&[(operator, [a, b, slot])], [_, _]) = (&self.remaining[..], &self.inputs[..]) else {
            return None;
        };
        let count = self.inputs.iter().position(|(it, _)| matches!(it, Expected::Count { .. }))?;
        let is_term_first = doubles == 1 << b;
        let term = if is_term_first { a } else { b };
        (results == [slot] && a != b).then_some(Join { count, operator, term, is_term_first })
    }

    fn fill(&mut self, program: &Program, results: &[Slot], cx: &Context) -> Option<()> {
        self.slots.resize(program.slots(), Unbuilt::EMPTY);
        let mut doubles = 0;
        for (expected, slot) in &self.inputs {
            match expected {
                Expected::AnyDouble => doubles |= 1 << slot,
                _ => self.slots[usize::from(*slot)].column = expected.column(cx)?,
            }
        }
        let (mut waiting, mut operands) = (doubles, 0);
        self.remaining.clear();
        for (step, slot) in program.steps.iter().zip(0..) {
            match step.action {
                _ if step.needs & doubles == 0 => {}
                Action::Input(_) => {}
                Action::Arithmetic(operator, a, b) => {
                    self.remaining.push((operator, [a, b, slot]));
                    (waiting, operands) = (waiting | 1 << slot, operands | 1 << a | 1 << b);
                }
                _ => return None,
            }
        }
        self.join = self.find_join(results, doubles);
        let input = |index: usize| match &self.inputs[index].0 {
            Expected::Same(real) => Some(real),
            _ => None,
        };
        let mut run = Run { program, slots: &mut self.slots, input: &input, cx };
        run.all_but(waiting)?;
        let (results, mut declined) = (results.iter().fold(0, |set, slot| set | 1 << slot), 0);
        self.integers = 0;
        for slot in members(program.all_slots() & !waiting) {
            let is_result = results >> slot & 1 == 1;
            match run.slots[slot].column.kind {
                Kind::Whole if is_result => self.integers |= 1 << slot,
                Kind::Double => {}
                _ if is_result => return None,
                _ => {}
            }
            // A step whose value is dropped may still be one that fails.
            let mut values = run.slots[slot].column.values;
            if is_result || operands >> slot & 1 == 1 {
                values = run.rounded_aside(slot as Slot)?;
                self.rows.iter_mut().zip(values).for_each(|(row, value)| row[slot] = value);
            }
            for (lane, value) in values.iter().enumerate() {
                declined |= u32::from(value.is_nan()) << lane;
            }
        }
        self.known = !declined;
        (self.known != 0).then_some(())
    }
}

//! The handler for a [run](super::runs) of numeric instructions.

use std::sync::Arc;

use super::executor::{Cursor, handler};
use super::link;
use super::operand::{double, integer, real};
use super::operation::{Argument, argument};
use super::runs::NumericRun;
use super::words::is_inline;
use crate::engine::number::elementary::{Forecast, Program, Unbuilt};
use crate::engine::value::Value;

pub struct Term {
    run: NumericRun,
    /// One for each of its inputs.
    operands: Vec<Argument>,
}

/// The forecasts of one fast run, in which the settings don't change.
#[derive(Default)]
pub struct Forecasts {
    /// A fast run that ends within so many terms, as one for a row does, allocates nothing.
    terms_met: u8,
    /// They are taken out while one is in use, which the box makes quick.
    #[expect(clippy::box_collection)]
    all: Option<Box<Vec<Entry>>>,
}

/// It keeps its term's address from being used again.
type Entry = (Arc<Term>, Forecast);

const TERMS_BEFORE_FORECASTS: u8 = 16;
const MAX_FORECASTS: usize = 16;

impl NumericRun {
    pub fn linked(&self, constants: &[Value]) -> Term {
        let operands =
            self.inputs.iter().map(|&operand| link::argument(operand, constants)).collect();
        Term { run: self.clone(), operands }
    }
}

#[inline(always)]
fn read<'a>(argument: &Argument, cursor: &'a Cursor) -> Option<&'a Value> {
    match argument {
        Argument::Peek(offset) => cursor.peek_bytes(*offset),
        Argument::Local(_) => Some(cursor.local(argument)),
        Argument::Variable(offset) => cursor.variable(*offset),
        _ => None,
    }
}

handler! {
    /// It makes no call, and so saves no registers, where a forecast has the result at hand.
    pub fn term(mut cursor) {
        let term = argument!(&cursor.operation().left, Term);
        match join(term, &mut cursor) {
            Some(()) => cursor.skip(term.run.parts),
            None => cursor.go(other_term),
        }
    }
}

#[inline(always)]
fn join(term: &Arc<Term>, cursor: &mut Cursor) -> Option<()> {
    cursor.forecasts().all.as_ref()?;
    let [first, second] = &term.operands[..] else { return None };
    let (first, second) = (read(first, cursor)?, read(second, cursor)?);
    let (index, count, other) = match integer(first) {
        Some(count) => (0, count, double(second)?),
        None => (1, integer(second)?, double(first)?),
    };
    let (_, forecast) =
        cursor.forecasts().all.as_mut()?.iter_mut().find(|(it, _)| Arc::ptr_eq(it, term))?;
    let result = forecast.joined(index, count, other)?;
    cursor.replace(term.run.taken, Value::double(result))
}

handler! {
    #[inline(never)]
    fn other_term(mut cursor) {
        let term = argument!(&cursor.operation().left, Term);
        let is_running = |(it, forecast): &Entry| Arc::ptr_eq(it, term) && forecast.is_running();
        let is_worthwhile = cursor.forecasts().all.as_ref().is_some_and(|all| all.iter().any(is_running))
            || has_both_kinds(term, &cursor);
        match is_worthwhile.then(|| cursor.aside(evaluate)).flatten() {
            Some(()) => cursor.skip(term.run.parts),
            None => cursor.next(),
        }
    }
}

/// With no double nothing is rounded, and with nothing else the parts are as quick.
#[inline(always)]
fn has_both_kinds(term: &Term, cursor: &Cursor) -> bool {
    let (mut has_double, mut has_exact) = term.run.program.own_kinds();
    for operand in &term.operands {
        match read(operand, cursor).and_then(double) {
            Some(_) => has_double = true,
            None => has_exact = true,
        }
    }
    has_double && has_exact
}

#[inline(always)]
fn evaluate(cursor: &mut Cursor) -> Option<()> {
    let term = argument!(&cursor.operation().left, Term);
    let Some(mut all) = cursor.forecasts().all.take() else {
        return cursor.aside(evaluate_first);
    };
    let outcome = match all.iter_mut().find(|(it, _)| Arc::ptr_eq(it, term)) {
        Some((_, forecast)) => foresee(term, forecast, cursor),
        None => {
            start_forecast(term, &mut all);
            None
        }
    };
    std::mem::forget(cursor.forecasts().all.replace(all));
    outcome.or_else(|| cursor.aside(evaluate_alone))
}

fn evaluate_first(cursor: &mut Cursor) -> Option<()> {
    let forecasts = cursor.forecasts();
    forecasts.terms_met += 1;
    forecasts.all = (forecasts.terms_met == TERMS_BEFORE_FORECASTS).then(Box::default);
    cursor.aside(evaluate_alone)
}

#[cold]
fn start_forecast(term: &Arc<Term>, all: &mut Vec<Entry>) {
    if all.len() < MAX_FORECASTS {
        all.push((Arc::clone(term), Forecast::new(&term.run.program)));
    }
}

#[inline(always)]
fn foresee(
    Term { run, operands }: &Term,
    forecast: &mut Forecast,
    cursor: &mut Cursor,
) -> Option<()> {
    let input = |index: usize| real(read(operands.get(index)?, cursor)?);
    let foreseen = forecast.run(&run.program, &run.results, input, cursor.cx())?;
    make_way(run, cursor)?;
    for &slot in &run.results {
        foreseen.with_real(
            slot,
            #[inline(always)]
            |real| cursor.replace(0, real.into()),
        );
    }
    Some(())
}

#[inline(always)]
fn evaluate_alone(cursor: &mut Cursor) -> Option<()> {
    /// Most programs are this short, and filling more slots would take as long as running them.
    const FEW: usize = 8;
    let Term { run, operands } = &**argument!(&cursor.operation().left, Term);
    let (mut few, mut many);
    let values: &mut [Unbuilt] = if run.program.slots() <= FEW {
        few = [Unbuilt::EMPTY; FEW];
        &mut few
    } else {
        many = [Unbuilt::EMPTY; Program::MAX_SLOTS];
        &mut many
    };
    run.program.run(values, |index| real(read(&operands[index], cursor)?), cursor.cx())?;
    let results = || run.results.iter().map(|&slot| &values[usize::from(slot)]);
    results().try_for_each(|result| result.with_real(std::mem::forget))?;
    make_way(run, cursor)?;
    for result in results() {
        result.with_real(
            #[inline(always)]
            |real| cursor.replace(0, real.into()),
        );
    }
    Some(())
}

/// Takes the run's operands off the deque, if they own no memory and there is room for its results.
#[inline(always)]
fn make_way(run: &NumericRun, cursor: &mut Cursor) -> Option<()> {
    let can_finish = cursor.operands(run.taken)?.0.iter().all(is_inline)
        && cursor.has_room_for(run.results.len(), run.taken);
    can_finish.then(|| cursor.forget(run.taken))?
}

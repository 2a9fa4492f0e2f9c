//! The handler for a [run](super::runs) of numeric instructions.

use super::executor::{Cursor, handler};
use super::link;
use super::operand::{double, real};
use super::operation::{Argument, argument};
use super::runs::NumericRun;
use super::words::is_inline;
use crate::engine::number::elementary::{Program, Unbuilt};
use crate::engine::value::Value;

pub struct Term {
    run: NumericRun,
    /// One for each of its inputs.
    operands: Vec<Argument>,
}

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
    pub fn term(mut cursor) {
        let term = argument!(&cursor.operation().left, Term);
        // With no double nothing is rounded, and with nothing else the parts are as quick.
        let (mut has_double, mut has_exact) = term.run.program.own_kinds();
        for operand in &term.operands {
            match read(operand, &cursor).and_then(double) {
                Some(_) => has_double = true,
                None => has_exact = true,
            }
        }
        match (has_double && has_exact).then(|| cursor.aside(evaluate)).flatten() {
            Some(()) => cursor.skip(term.run.parts),
            None => cursor.next(),
        }
    }
}

#[inline(always)]
fn evaluate(cursor: &mut Cursor) -> Option<()> {
    /// Most programs are this short, and filling more slots would take as long as running them.
    const FEW: usize = 8;
    let Term { run, operands } = &**argument!(&cursor.operation().left, Term);
    let (mut few, mut many);
    let values: &mut [Unbuilt] = if run.program.slots() <= FEW {
        few = [Unbuilt::Double(0.0); FEW];
        &mut few
    } else {
        many = [Unbuilt::Double(0.0); Program::MAX_SLOTS];
        &mut many
    };
    run.program.run(values, |index| real(read(&operands[index], cursor)?), cursor.cx())?;
    let results = || run.results.iter().map(|&slot| values[usize::from(slot)]);
    let can_finish = results().all(|result| result.with_real(std::mem::forget).is_some())
        && cursor.operands(run.taken)?.0.iter().all(is_inline)
        && cursor.has_room_for(run.results.len(), run.taken);
    can_finish.then(|| cursor.forget(run.taken))??;
    for result in results() {
        result.with_real(
            #[inline(always)]
            |real| cursor.replace(0, real.into()),
        );
    }
    Some(())
}

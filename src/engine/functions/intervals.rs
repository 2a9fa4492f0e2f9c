//! The functions of the table on intervals.

use super::{Function, Rule};
use crate::engine::intervals::{Id, Tape, rules};

impl Function {
    /// The function of a step, by its interval rule or else by its formula.
    pub fn on_intervals(self, tape: &mut Tape, x: Id) -> Option<Id> {
        let definition = self.definition();
        if let Some(rule) = definition.intervals {
            return Some(rule(tape, x));
        }
        let value = definition.formula?.on_intervals(tape, x)?;
        let Some(at_zero) = definition.at_zero else { return Some(value) };
        let at_zero = at_zero.on_intervals(tape, x)?;
        Some(tape.select(x, [value, at_zero, value]))
    }
}

impl Rule {
    fn on_intervals(&self, tape: &mut Tape, x: Id) -> Option<Id> {
        let mut of = |rule: &Self| rule.on_intervals(tape, x);
        let (a, b, join): (_, _, fn(&mut Tape, Id, Id) -> Id) = match *self {
            Self::X => return Some(x),
            Self::Int(value) => return Some(tape.int(value)),
            Self::Pi => return Some(rules::pi(tape)),
            Self::Call(function, a) => return of(a).and_then(|a| function.on_intervals(tape, a)),
            Self::Neg(a) => (of(&Self::Int(0))?, of(a)?, Tape::sub),
            Self::Square(a) => (of(a)?, of(a)?, Tape::mul),
            Self::Add(a, b) => (of(a)?, of(b)?, Tape::add),
            Self::Sub(a, b) => (of(a)?, of(b)?, Tape::sub),
            Self::Mul(a, b) => (of(a)?, of(b)?, Tape::mul),
            Self::Div(a, b) => (of(a)?, of(b)?, rules::quotient),
        };
        Some(join(tape, a, b))
    }
}

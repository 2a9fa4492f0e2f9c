//! Functions on intervals: those of the table, and the words of several operands.

use super::{Function, Rule};
use crate::engine::intervals::distributions::{
    self, binomial, chi_squared, exponential, fisher, normal, poisson, student,
};
use crate::engine::intervals::{Id, Tape, rules};

/// Writes a word of the given steps. `None` if they are not operands that it can follow.
type NamedRule = fn(&mut Tape, &[Id]) -> Option<Id>;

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

macro_rules! with_distributions {
    ([$($other:expr,)+] $($stem:literal $rule:ident),+) => {
        &[$($other,)+ $(
            (concat!($stem, "PDF"), |tape, x| Some($rule(tape, x)?[0])),
            (concat!($stem, "CDF"), |tape, x| Some($rule(tape, x)?[1])),
            (concat!($stem, "SF"), |tape, x| distributions::upper_tail($rule, tape, x)),
        )+]
    };
}

fn of_two(tape: &mut Tape, operands: &[Id], rule: fn(&mut Tape, Id, Id) -> Id) -> Option<Id> {
    let &[a, b] = operands else { return None };
    Some(rule(tape, a, b))
}

/// An amount times what a rule makes of a rate and a number of periods.
fn of_loan(tape: &mut Tape, operands: &[Id], rule: fn(&mut Tape, Id, Id) -> Id) -> Option<Id> {
    let &[rate, periods, amount] = operands else { return None };
    let factor = rule(tape, rate, periods);
    Some(tape.mul(factor, amount))
}

static NAMED: &[(&str, NamedRule)] = with_distributions!(
    [
        ("ATAN2", |tape, x| of_two(tape, x, rules::atan2)),
        ("ROOT", |tape, x| of_two(tape, x, rules::root)),
        ("FV", |tape, x| of_loan(tape, x, rules::future_value)),
        ("PV", |tape, x| of_loan(tape, x, rules::present_value)),
        ("PMT", |tape, x| of_loan(tape, x, rules::payment)),
    ]
    "NORM" normal, "T" student, "CHI2" chi_squared, "F" fisher, "EXP" exponential,
    "BINOM" binomial, "POISSON" poisson
);

/// The interval rule of a word that an expression holds by its main name.
pub fn rule_of_named(name: &str) -> Option<NamedRule> {
    NAMED.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, rule)| *rule)
}

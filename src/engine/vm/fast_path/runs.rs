//! Finding a run of numeric instructions whose exact steps may never need to be built.
//!
//! In a sum that has turned approximate, each term is made exactly and then rounded at once. Its run
//! is followed here on a deque of placeholders, and becomes a [`Program`] that does it all in doubles.

use malachite::Rational;

use super::instruction::{Instruction, Operand};
use super::optimise::Plain;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::number::elementary::{self, Action, Program, Slot};
use crate::engine::number::{self, Function, Number, Real};
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::engine::vm::{Dictionary, Operator, Primitive, Unary};

/// The most instructions in a run.
const MAX_LENGTH: usize = 48;
/// The most slots that one of them adds to its program.
const MAX_ADDED: usize = 9;

#[derive(Clone, Default)]
pub struct NumericRun {
    pub program: Program,
    pub inputs: Vec<Operand>,
    /// How many values it takes from the deque, and those that it leaves in their place.
    pub taken: usize,
    pub results: Vec<Slot>,
    /// How many instructions follow it as its parts.
    pub parts: usize,
}

impl NumericRun {
    /// How many instructions from the first need no second look, and their run if it is worth one.
    pub fn find(
        plain: &[Plain],
        constants: &[Value],
        dictionary: &Dictionary,
    ) -> (usize, Option<Self>) {
        let follow = |length: usize| {
            let (mut run, mut end) = (Self::default(), 0);
            for (index, &(instruction, _)) in plain.iter().take(length).enumerate() {
                let count = run.program.slots();
                if count + MAX_ADDED > Program::MAX_SLOTS
                    || run.follow(instruction, constants, dictionary).is_none()
                {
                    return (run, index, end);
                }
                if run.program.slots() > count && run.program.saves_building() {
                    end = index + 1;
                }
            }
            (run, length.min(plain.len()), end)
        };
        match follow(MAX_LENGTH) {
            (_, length, 0) => (length, None),
            (.., end) => (end, Some(follow(end).0)),
        }
    }

    fn input(&mut self, operand: Operand) -> Slot {
        self.inputs.push(operand);
        self.program.input()
    }

    /// A program runs only under settings in which an exact number is the same as under the usual ones.
    fn literal(&mut self, make: impl FnOnce(&Context) -> Result<Real>) -> Option<Slot> {
        let cx = &Context::new(Settings::default(), &NullHost);
        self.program.literal(make(cx).ok()?, cx)
    }

    /// The placeholders for so many values on top, which are taken from the deque if need be.
    fn top<const N: usize>(&mut self) -> Option<&mut [Slot; N]> {
        while self.results.len() < N {
            let slot = self.input(Operand::Peek(self.taken as u32));
            self.results.insert(0, slot);
            self.taken += 1;
        }
        self.results.last_chunk_mut()
    }

    fn pop(&mut self) -> Option<Slot> {
        self.top::<1>()?;
        self.results.pop()
    }

    /// `None` if the instruction can't be part of a run.
    fn follow(
        &mut self,
        instruction: Instruction,
        constants: &[Value],
        dictionary: &Dictionary,
    ) -> Option<()> {
        use Instruction as I;
        let result = match instruction {
            I::Push(Operand::Peek(0)) => self.top::<1>()?[0],
            I::Push(Operand::Peek(1)) => self.top::<2>()?[0],
            I::Push(Operand::Constant(index)) => match &constants[index as usize] {
                Value::Number(Number::Real(real)) => self.literal(|_| Ok(real.clone()))?,
                _ => return None,
            },
            I::Push(operand @ (Operand::Local(_) | Operand::Variable(_)))
            | I::Call(operand)
            | I::Value(operand) => self.input(operand),
            I::Take(slot, _) => self.input(Operand::Local(slot)),
            I::Drop => return self.pop().map(drop),
            I::Swap => return self.top::<2>().map(|top| top.reverse()),
            I::Rot => return self.top::<3>().map(|top| top.rotate_left(1)),
            I::ReverseRot => return self.top::<3>().map(|top| top.rotate_right(1)),
            I::Nip => (self.pop()?, self.pop()?).0,
            I::Tuck => {
                self.top::<2>()?.reverse();
                self.top::<2>()?[0]
            }
            I::Arithmetic(.., word)
            | I::OnNumber(.., word)
            | I::OnIntegers(.., word)
            | I::Elementary(_, word)
            | I::ToDouble(word)
            | I::Word(word, _) => self.word(dictionary.word(word).primitive?)?,
            _ => return None,
        };
        self.results.push(result);
        Some(())
    }

    fn root(&mut self, x: Slot, degree: i64) -> Option<Action> {
        let exponent = Real::from_rational(Rational::from_signeds(1, degree));
        Some(Action::Power(x, self.literal(|_| Ok(exponent))?))
    }

    fn word(&mut self, primitive: Primitive) -> Option<Slot> {
        use number::Operator::{Add, Divide, Multiply, Subtract};
        if let Primitive::Constant(constant) = primitive {
            return self.literal(constant);
        }
        let x = self.pop()?;
        let mut number = |number: Real| self.literal(|_| Ok(number));
        let action = match primitive {
            Primitive::Arithmetic(Operator::Add) => Action::Arithmetic(Add, self.pop()?, x),
            Primitive::Arithmetic(Operator::Subtract) => {
                Action::Arithmetic(Subtract, self.pop()?, x)
            }
            Primitive::Arithmetic(Operator::Multiply) => {
                Action::Arithmetic(Multiply, self.pop()?, x)
            }
            Primitive::Arithmetic(Operator::Divide) => Action::Arithmetic(Divide, self.pop()?, x),
            Primitive::OnNumber(Unary::Negate) => Action::Negate(x),
            Primitive::OnNumber(Unary::Abs) => Action::Abs(x),
            Primitive::OnNumber(Unary::Reciprocal) => {
                Action::Arithmetic(Divide, number(Real::ONE)?, x)
            }
            Primitive::OnNumber(Unary::Square) => Action::Arithmetic(Multiply, x, x),
            Primitive::OnNumber(Unary::Increment) => Action::Arithmetic(Add, x, number(Real::ONE)?),
            Primitive::OnNumber(Unary::Decrement) => {
                Action::Arithmetic(Add, x, number(Real::int(-1))?)
            }
            Primitive::Power => Action::Power(self.pop()?, x),
            Primitive::CubeRoot => self.root(x, 3)?,
            Primitive::Root => {
                let degree = self.program.literal_at(x)?.as_int().filter(|degree| *degree > 2)?;
                let radicand = self.pop()?;
                self.root(radicand, degree)?
            }
            Primitive::Hypotenuse => {
                let [a, b] = [self.pop()?, x].map(|side| {
                    let side = self.program.push(Action::Exact(side));
                    self.program.push(Action::Arithmetic(Multiply, side, side))
                });
                let sum = self.program.push(Action::Arithmetic(Add, a, b));
                // As a further step it counts as built, which is about what the word costs.
                Action::Exact(self.program.push(Action::Function(Function::Sqrt, sum)))
            }
            Primitive::Direction => {
                let [y, x] = [Action::Exact(self.pop()?), Action::Positive(x)]
                    .map(|side| self.program.push(side));
                Action::Function(
                    Function::Atan,
                    self.program.push(Action::Arithmetic(Divide, y, x)),
                )
            }
            Primitive::ToDegrees | Primitive::ToRadians => {
                let (half_turn, pi) = (number(Real::int(180))?, self.literal(elementary::pi)?);
                let is_to_degrees = matches!(primitive, Primitive::ToDegrees);
                let (from, to) = if is_to_degrees { (pi, half_turn) } else { (half_turn, pi) };
                let exact = self.program.push(Action::Exact(x));
                Action::Arithmetic(
                    Multiply,
                    self.program.push(Action::Arithmetic(Divide, exact, from)),
                    to,
                )
            }
            Primitive::Logarithm(base) => Action::Logarithm(base, x),
            Primitive::Elementary(function) => Action::Function(function, x),
            Primitive::ToDouble => Action::Approximate(x),
            _ => return None,
        };
        Some(self.program.push(action))
    }
}

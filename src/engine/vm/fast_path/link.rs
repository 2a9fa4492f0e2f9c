//! From instructions to operations: each gets the handler made for its kinds of operand.

use super::arithmetic::{self, Add, Divide, FloorDivide, Modulo, Multiply, Subtract};
use super::executor::{FastPath, Handler, Operation};
use super::instruction::{Instruction, Operand, Target};
use super::operand::{Argument, Constant, Literal, Local, Peek, Popped, Variable};
use super::optimise::optimise;
use super::{calls, flow, formulas, moves, simple, words};
use crate::engine::vm::code::{Code, Step};
use crate::engine::vm::{Dictionary, Operator, Relation};

/// Picks among the instances of a generic handler, by one operand's kind or by two.
macro_rules! specialised {
    ($($path:ident)::+ [$($fixed:ty),*]) => { $($path)::+::<$($fixed),*> as Handler };
    ($($path:ident)::+ [$($fixed:ty),*], $operand:expr $(, $rest:expr)*) => {
        match $operand {
            Operand::Popped => specialised!($($path)::+ [$($fixed,)* Popped] $(, $rest)*),
            Operand::Peek(_) => specialised!($($path)::+ [$($fixed,)* Peek] $(, $rest)*),
            Operand::Local(_) => specialised!($($path)::+ [$($fixed,)* Local] $(, $rest)*),
            Operand::Variable(_) => specialised!($($path)::+ [$($fixed,)* Variable] $(, $rest)*),
            Operand::Constant(_) => specialised!($($path)::+ [$($fixed,)* Literal] $(, $rest)*),
        }
    };
}

impl FastPath {
    pub fn new(code: &Code, dictionary: &Dictionary) -> Self {
        let optimised = optimise(code, dictionary);
        let constants: Vec<_> = optimised.constants.into_iter().map(Constant::new).collect();
        let linked = optimised.instructions.iter().zip(0..).map(
            |(&(mut instruction, step), index): (_, Target)| {
                let jump =
                    instruction.target().map_or(0, |target| target.wrapping_sub(index) as i32);
                let simplifies = matches!(
                    code.steps.get(step as usize + 1),
                    Some(Step::CloseFormula { simplifies: true, .. })
                );
                Operation { step, jump, simplifies, ..operation(instruction, &constants) }
            },
        );
        Self {
            operations: linked.collect(),
            entries: optimised.entries,
            assumes: optimised.assumes.iter().map(|name| name.slot()).collect(),
            _constants: constants,
        }
    }
}

fn operation(instruction: Instruction, constants: &[Constant]) -> Operation {
    use Instruction as I;
    let at = |operand| match operand {
        Operand::Popped => Argument::NONE,
        Operand::Peek(depth) => Argument::values(depth + 1),
        Operand::Local(slot) | Operand::Variable(slot) => Argument::values(slot),
        Operand::Constant(index) => Argument { constant: &constants[index as usize] },
    };
    let slot = Argument::values;
    let make = |handler: Handler, left, right| Operation {
        handler,
        left,
        right,
        step: 0,
        jump: 0,
        word: 0,
        relation: Relation::EQUAL,
        simplifies: false,
    };
    let one = |handler: Handler, left| make(handler, left, Argument::NONE);
    let bare = |handler: Handler| one(handler, Argument::NONE);
    match instruction {
        I::Stop => bare(flow::stop),
        I::Pass => bare(flow::pass),
        I::Push(operand) => one(specialised!(moves::push[], operand), at(operand)),
        I::Take(local, true) => one(calls::take::<true>, slot(local)),
        I::Take(local, false) => one(calls::take::<false>, slot(local)),
        I::Bind(local) => one(moves::bind, slot(local)),
        I::Store(variable) => one(moves::store, slot(variable)),
        I::Fetch(name) => one(words::fetch, Argument { name }),
        I::Field(index) => one(words::field, Argument { index }),
        I::StoreRegister => bare(simple::store_register),
        I::RecallRegister => bare(simple::recall_register),
        I::Pick => bare(simple::pick),
        I::Nip => bare(moves::nip),
        I::Tuck => bare(moves::tuck),
        I::Drop => bare(moves::drop),
        I::Swap => bare(moves::swap),
        I::Rot => bare(moves::rot),
        I::ReverseRot => bare(moves::reverse_rot),
        I::Arithmetic(operator, left, right, word) => {
            let handler = match operator {
                Operator::Add => specialised!(arithmetic::calculate[Add], left, right),
                Operator::Subtract => specialised!(arithmetic::calculate[Subtract], left, right),
                Operator::Multiply => specialised!(arithmetic::calculate[Multiply], left, right),
                Operator::Divide => specialised!(arithmetic::calculate[Divide], left, right),
                Operator::FloorDivide => {
                    specialised!(arithmetic::calculate[FloorDivide], left, right)
                }
                Operator::Modulo => specialised!(arithmetic::calculate[Modulo], left, right),
            };
            Operation { word, ..make(handler, at(left), at(right)) }
        }
        I::Compare(relation, left, right, word) => Operation {
            word,
            relation,
            ..make(specialised!(arithmetic::compare[], left, right), at(left), at(right))
        },
        I::Branch(relation, left, right, _) => Operation {
            relation,
            ..make(specialised!(arithmetic::branch[], left, right), at(left), at(right))
        },
        I::OnNumber(on_integer, on_double, word) => Operation {
            word,
            ..make(simple::on_number, Argument { on_integer }, Argument { on_double })
        },
        I::Elementary(function, word) => {
            Operation { word, ..make(simple::elementary, Argument { function }, Argument::NONE) }
        }
        I::ToDouble(word) => Operation { word, ..bare(simple::to_double) },
        I::Select(word) => Operation { word, ..bare(simple::select) },
        I::OnIntegers(on_integers, is_gate, word) => {
            let handler =
                if is_gate { simple::on_integers::<true> } else { simple::on_integers::<false> };
            Operation { word, ..one(handler, Argument { on_integers }) }
        }
        I::Not(word) => Operation { word, ..bare(simple::not) },
        I::Word(word, name) => Operation { word, ..one(words::word, slot(name)) },
        I::Update(word, name, variable) => {
            Operation { word, ..make(words::update, slot(name), slot(variable)) }
        }
        I::Call(operand) => one(specialised!(calls::call[], operand), at(operand)),
        I::Function(variable) => one(calls::call_function, slot(variable)),
        I::Value(operand) => one(specialised!(formulas::value[], operand), at(operand)),
        I::Apply(variable, index) => {
            let handler =
                if index == 1 { formulas::apply::<true> } else { formulas::apply::<false> };
            make(handler, slot(variable), Argument { index })
        }
        I::EndFormula => bare(formulas::close),
        I::Return(true) => bare(calls::leave::<true>),
        I::Return(false) => bare(calls::leave::<false>),
        I::Jump(_) => bare(flow::jump),
        I::Unless(_) => bare(flow::unless),
        I::StartTimes(counter, _) => one(flow::start_times, slot(counter)),
        I::StartFor(counter, _) => one(flow::start_for, slot(counter)),
        I::Repeat(counter, _) => one(flow::repeat, slot(counter)),
        I::Advance(counter, _) => one(flow::advance, slot(counter)),
    }
}

//! From instructions to operations: each gets the handler made for its kinds of operand.

use super::arithmetic::{self, Add, Divide, FloorDivide, Modulo, Multiply, Subtract};
use super::executor::{self, Handler};
use super::instruction::{Instruction, Operand, Target};
use super::operand::{Constant, Literal, Local, Peek, Popped, Variable};
use super::operation::{Argument, FastPath, Operation, bytes};
use super::optimise::{Optimised, optimise};
use super::verify::verify;
use super::{calls, flow, formulas, moves, simple, terms, words};
use crate::engine::value::Value;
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
        let verdict = verify(&optimised, code);
        debug_assert_eq!(verdict, Ok(()));
        // The steps alone give the same results.
        if verdict.is_err() {
            return Self::default();
        }
        let linked = optimised.instructions.iter().zip(0..).map(
            |(&(mut instruction, step), index): (_, Target)| {
                let jump =
                    instruction.target().map_or(0, |target| *target as isize - index as isize)
                        * size_of::<Operation>() as isize;
                let simplifies = matches!(
                    code.steps.get(step as usize + 1),
                    Some(Step::CloseFormula { simplifies: true, .. })
                );
                Operation { step, jump, simplifies, ..operation(instruction, &optimised) }
            },
        );
        Self {
            operations: linked.collect(),
            entries: optimised.entries,
            assumes: optimised.assumes.iter().map(|name| name.slot()).collect(),
        }
    }
}

pub(super) fn argument(operand: Operand, constants: &[Value]) -> Argument {
    match operand {
        Operand::Popped => Argument::None,
        Operand::Peek(depth) => Argument::Peek(bytes(depth as usize + 1)),
        Operand::Local(slot) => Argument::Local(bytes(slot as usize)),
        Operand::Variable(slot) => Argument::Variable(bytes(slot as usize)),
        Operand::Constant(index) => {
            Argument::Constant(Box::new(Constant::new(constants[index as usize].clone())))
        }
    }
}

fn operation(instruction: Instruction, optimised: &Optimised) -> Operation {
    use Instruction as I;
    let at = |operand| argument(operand, &optimised.constants);
    let (local, variable) = (|slot| at(Operand::Local(slot)), |slot| at(Operand::Variable(slot)));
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
    let one = |handler: Handler, left| make(handler, left, Argument::None);
    let bare = |handler: Handler| one(handler, Argument::None);
    match instruction {
        I::Stop => bare(flow::stop),
        I::Pass => bare(flow::pass),
        I::Push(operand) => one(specialised!(moves::push[], operand), at(operand)),
        I::Take(slot, true) => one(calls::take::<true>, local(slot)),
        I::Take(slot, false) => one(calls::take::<false>, local(slot)),
        I::Bind(slot) => one(moves::bind, local(slot)),
        I::Store(slot) => one(moves::store, variable(slot)),
        I::Fetch(name) => one(words::fetch, Argument::Name(name)),
        I::Field(index) => one(words::field, Argument::Index(index)),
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
            ..make(
                simple::on_number,
                Argument::OnInteger(on_integer),
                Argument::OnDouble(on_double),
            )
        },
        I::Elementary(function, word) => Operation {
            word,
            ..make(simple::elementary, Argument::Function(function), Argument::None)
        },
        I::Term(index) => {
            let term = optimised.terms[index as usize].linked(&optimised.constants);
            one(terms::term, Argument::Term(term.into()))
        }
        I::ToDouble(word) => Operation { word, ..bare(simple::to_double) },
        I::Select(word) => Operation { word, ..bare(simple::select) },
        I::OnIntegers(on_integers, is_gate, word) => {
            let handler =
                if is_gate { simple::on_integers::<true> } else { simple::on_integers::<false> };
            Operation { word, ..one(handler, Argument::OnIntegers(on_integers)) }
        }
        I::Not(word) => Operation { word, ..bare(simple::not) },
        I::Word(word, name) => Operation { word, ..one(words::word, variable(name)) },
        I::Update(word, name, slot) => {
            Operation { word, ..make(words::update, variable(name), variable(slot)) }
        }
        I::Append(text, name) => make(words::append, variable(name), at(text)),
        I::Call(operand) => one(specialised!(calls::call[], operand), at(operand)),
        I::Function(slot) => one(calls::call_function, variable(slot)),
        I::Value(operand) => one(specialised!(formulas::value[], operand), at(operand)),
        I::Apply(slot, index) => {
            let handler =
                if index == 1 { formulas::apply::<true> } else { formulas::apply::<false> };
            make(handler, variable(slot), Argument::Index(index))
        }
        I::EndFormula => bare(formulas::close),
        I::Return(true) => bare(executor::leave::<true>),
        I::Return(false) => bare(executor::leave::<false>),
        I::Jump(_) => bare(flow::jump),
        I::Unless(_) => bare(flow::unless),
        I::StartTimes(counter, _) => one(flow::start_times, local(counter)),
        I::StartFor(counter, _) => one(flow::start_for, local(counter)),
        I::Repeat(counter, _) => one(flow::repeat, local(counter)),
        I::Advance(counter, _) => one(flow::advance, local(counter)),
    }
}

//! The inner loop. It runs instructions until it meets one that it can't do, and leaves the
//! current call at that instruction's step, with nothing of it done.

use super::arithmetic::{apply, compare, copy, real};
use super::machine::Frame;
use super::{Machine, Operator, Run};
use crate::engine::context::Context;
use crate::engine::limits;
use crate::engine::number::{Number, Real};
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::value::Value;
use crate::engine::value::code::{Instruction, Operand};

/// How many jumps and calls may pass before the host is asked whether to go on.
const FUEL: u32 = 1 << 14;

impl Machine<'_> {
    /// Returns to a call at `barrier` or below are left to the caller.
    pub(super) fn shortcut(&mut self, barrier: usize) {
        let Self {
            state,
            frames,
            locals,
            ..
        } = self;
        if state.queue || state.deque.maximum().is_some() {
            return;
        }
        let cx = Context {
            settings: state.settings,
            host: &*self.host,
        };
        let doubles = cx.settings.precision <= DOUBLE_PRECISION;
        let most_frames = limits::CALLS.most.saturating_sub(self.tasks.len());
        let variables = &mut state.variables;
        let mut stack = state.deque.window();
        let mut fuel = FUEL;

        'calls: while let depth = frames.len()
            && depth > barrier
        {
            let frame = &mut frames[depth - 1];
            let Some(code) = frame.block.code() else {
                return;
            };
            let shortcut = &code.shortcut;
            let Some(entry) = shortcut.entries[frame.next as usize] else {
                return;
            };
            if shortcut
                .assumes
                .iter()
                .any(|&name| variables.get(name).is_some())
            {
                return;
            }
            let instructions = &shortcut.instructions[..];
            let slots = &mut locals[frame.base..];
            let mut at = entry as usize;

            // Leaves the loop unless the attempt succeeds.
            macro_rules! or_exit {
                ($attempt:expr) => {
                    match $attempt {
                        Some(value) => value,
                        None => {
                            frame.next = shortcut.exits[at];
                            return;
                        }
                    }
                };
            }
            // Goes on with a fused instruction's parts unless the attempt succeeds.
            macro_rules! or_parts {
                ($attempt:expr) => {
                    match $attempt {
                        Some(value) => value,
                        None => {
                            at += 1;
                            continue;
                        }
                    }
                };
            }
            macro_rules! read {
                ($operand:expr) => {
                    match $operand {
                        Operand::Constant(index) => shortcut.constants.get(index as usize),
                        Operand::Local(slot) => slots.get(slot as usize),
                        Operand::Variable(slot) => variables.in_slot(slot),
                    }
                };
            }
            macro_rules! burn {
                () => {
                    fuel = or_exit!(fuel.checked_sub(1))
                };
            }
            macro_rules! binary {
                ($operator:ident) => {{
                    let [left, right] = or_exit!(stack.top());
                    or_exit!(apply(
                        Operator::$operator,
                        left,
                        or_exit!(real(right)),
                        doubles
                    ));
                    stack.forget();
                    at + 1
                }};
            }
            macro_rules! fused {
                ($operator:ident, Int $integer:expr) => {
                    fused!(
                        $operator,
                        &*std::mem::ManuallyDrop::new(Real::Int($integer))
                    )
                };
                ($operator:ident, With $operand:expr) => {
                    fused!($operator, or_parts!(read!($operand).and_then(real)))
                };
                ($operator:ident, $right:expr) => {{
                    let [left] = or_parts!(stack.top());
                    or_parts!(apply(Operator::$operator, left, $right, doubles));
                    at + 3
                }};
            }
            let branch =
                |truth: bool, next: usize, target: u32| if truth { next } else { target as usize };

            loop {
                at = match instructions[at] {
                    Instruction::Exit => or_exit!(None),
                    Instruction::Pass => at + 1,
                    Instruction::PushInt(integer) => {
                        or_exit!(stack.push(Value::int(integer)));
                        at + 1
                    }
                    Instruction::Push(operand) => {
                        or_exit!(stack.push(copy(or_exit!(read!(operand)))));
                        at + 1
                    }
                    Instruction::Call(operand, after) => match or_exit!(read!(operand)) {
                        Value::Block(block) => {
                            burn!();
                            let needs =
                                or_exit!(block.code().filter(|_| depth < most_frames)).slots;
                            let block = block.clone();
                            frame.next = after;
                            let called = Frame::open(block, needs, locals);
                            frames.push(called);
                            continue 'calls;
                        }
                        value => {
                            or_exit!(stack.push(copy(value)));
                            at + 1
                        }
                    },
                    Instruction::Word(id, slot) => {
                        or_exit!(
                            cx.poll()
                                .ok()
                                .filter(|()| variables.in_slot(slot).is_none())
                        );
                        match self.language.dictionary.word(id).run {
                            Run::Unary(function) => {
                                let [operand] = or_exit!(stack.top());
                                *operand = or_exit!(function(&cx, operand).ok());
                            }
                            Run::Binary(function) => {
                                let [left, right] = or_exit!(stack.top());
                                *left = or_exit!(function(&cx, left, right).ok());
                                stack.pop();
                            }
                            _ => or_exit!(None),
                        }
                        at + 1
                    }
                    Instruction::Bind(slot) => {
                        slots[slot as usize] = or_exit!(stack.pop());
                        at + 1
                    }
                    Instruction::Store(slot) => {
                        let variable = or_exit!(variables.in_slot_mut(slot));
                        *variable = or_exit!(stack.pop());
                        at + 1
                    }
                    Instruction::Fetch(slot) => {
                        // A table's columns come before the variables.
                        let variable = variables.in_slot(slot).filter(|_| cx.host.row().is_none());
                        or_exit!(stack.push(copy(or_exit!(variable))));
                        at + 1
                    }

                    Instruction::Dup => {
                        let [top] = or_exit!(stack.top());
                        let top = copy(top);
                        or_exit!(stack.push(top));
                        at + 1
                    }
                    Instruction::Drop => {
                        or_exit!(stack.pop());
                        at + 1
                    }
                    Instruction::Swap => {
                        let [a, b] = or_exit!(stack.top());
                        std::mem::swap(a, b);
                        at + 1
                    }
                    Instruction::Over => {
                        let [under, _] = or_exit!(stack.top());
                        let under = copy(under);
                        or_exit!(stack.push(under));
                        at + 1
                    }
                    Instruction::Rot => {
                        let [a, b, c] = or_exit!(stack.top());
                        std::mem::swap(a, b);
                        std::mem::swap(b, c);
                        at + 1
                    }
                    Instruction::ReverseRot => {
                        let [a, b, c] = or_exit!(stack.top());
                        std::mem::swap(b, c);
                        std::mem::swap(a, b);
                        at + 1
                    }

                    Instruction::Add => binary!(Add),
                    Instruction::AddInt(integer) => fused!(Add, Int integer),
                    Instruction::AddWith(operand) => fused!(Add, With operand),
                    Instruction::Subtract => binary!(Subtract),
                    Instruction::SubtractInt(integer) => fused!(Subtract, Int integer),
                    Instruction::SubtractWith(operand) => fused!(Subtract, With operand),
                    Instruction::Multiply => binary!(Multiply),
                    Instruction::MultiplyInt(integer) => fused!(Multiply, Int integer),
                    Instruction::MultiplyWith(operand) => fused!(Multiply, With operand),
                    Instruction::Divide => binary!(Divide),
                    Instruction::DivideInt(integer) => fused!(Divide, Int integer),
                    Instruction::DivideWith(operand) => fused!(Divide, With operand),
                    Instruction::FloorDivide => binary!(FloorDivide),
                    Instruction::FloorDivideInt(integer) => fused!(FloorDivide, Int integer),
                    Instruction::FloorDivideWith(operand) => fused!(FloorDivide, With operand),
                    Instruction::Modulo => binary!(Modulo),
                    Instruction::ModuloInt(integer) => fused!(Modulo, Int integer),
                    Instruction::ModuloWith(operand) => fused!(Modulo, With operand),
                    Instruction::Square => {
                        let [top] = or_parts!(stack.top());
                        let same = copy(top);
                        or_parts!(apply(
                            Operator::Multiply,
                            top,
                            or_parts!(real(&same)),
                            doubles
                        ));
                        at + 3
                    }
                    Instruction::Increment(amount) => {
                        let [top] = or_exit!(stack.top());
                        or_exit!(apply(Operator::Add, top, &Real::Int(amount), doubles));
                        at + 1
                    }

                    Instruction::Compare(relation) => {
                        let [left, right] = or_exit!(stack.top());
                        let ordering = or_exit!(compare(left, or_exit!(real(right))));
                        *left = Value::Bool(relation.holds(ordering));
                        stack.forget();
                        at + 1
                    }
                    Instruction::CompareWith(relation, operand) => {
                        let [left] = or_parts!(stack.top());
                        let right = or_parts!(read!(operand).and_then(real));
                        *left = Value::Bool(relation.holds(or_parts!(compare(left, right))));
                        at + 3
                    }

                    Instruction::Jump(target) => {
                        burn!();
                        target as usize
                    }
                    Instruction::Return => {
                        // The program's own locals stay, for a script's later lines.
                        if depth > 1 {
                            locals.truncate(frame.base);
                        }
                        frames.pop();
                        continue 'calls;
                    }
                    Instruction::Unless(target) => {
                        let truth = match or_exit!(stack.top()) {
                            [Value::Bool(truth)] => *truth,
                            [Value::Number(Number::Real(Real::Int(integer)))] => *integer != 0,
                            _ => or_exit!(None),
                        };
                        stack.forget();
                        branch(truth, at + 1, target)
                    }
                    Instruction::UnlessCompare(relation, target) => {
                        let [left, right] = or_parts!(stack.top());
                        let ordering = or_parts!(compare(left, or_parts!(real(right))));
                        stack.forget();
                        stack.forget();
                        branch(relation.holds(ordering), at + 3, target)
                    }
                    Instruction::UnlessWith(relation, operand, target) => {
                        let [left] = or_parts!(stack.top());
                        let ordering =
                            or_parts!(compare(left, or_parts!(read!(operand).and_then(real))));
                        stack.forget();
                        branch(relation.holds(ordering), at + 4, target)
                    }
                    Instruction::UnlessInt(relation, integer, target) => {
                        let [left] = or_parts!(stack.top());
                        let ordering = or_parts!(compare(left, &Real::Int(integer)));
                        stack.forget();
                        branch(relation.holds(ordering), at + 4, target)
                    }
                    Instruction::UnlessTopInt(relation, integer, target) => {
                        let [left] = or_parts!(stack.top());
                        let ordering = or_parts!(compare(left, &Real::Int(integer)));
                        branch(relation.holds(ordering), at + 5, target)
                    }
                    Instruction::StartTimes { counter, end } => {
                        let [count] = or_exit!(stack.top());
                        let count = *or_exit!(integer(count).filter(|count| **count >= 0));
                        slots[counter as usize] = Value::int(count);
                        stack.forget();
                        branch(count > 0, at + 1, end)
                    }
                    Instruction::Repeat { counter, body } => {
                        burn!();
                        let remaining = or_exit!(integer(&mut slots[counter as usize]));
                        *remaining -= 1;
                        branch(*remaining == 0, at + 1, body)
                    }
                    Instruction::StartFor { counter, end } => {
                        let [first, last] = or_exit!(stack.top());
                        let (first, last) = (*or_exit!(integer(first)), *or_exit!(integer(last)));
                        slots[counter as usize] = Value::int(first);
                        slots[counter as usize + 1] = Value::int(last);
                        stack.forget();
                        if first > last {
                            stack.forget();
                        }
                        branch(first <= last, at + 1, end)
                    }
                    Instruction::Advance { counter, body } => {
                        burn!();
                        let last = *or_exit!(integer(&mut slots[counter as usize + 1]));
                        let current = or_exit!(integer(&mut slots[counter as usize]));
                        if *current < last {
                            or_exit!(stack.push(Value::int(*current + 1)));
                            *current += 1;
                            body as usize
                        } else {
                            at + 1
                        }
                    }
                };
            }
        }
    }
}

#[inline(always)]
pub(super) fn integer(value: &mut Value) -> Option<&mut i64> {
    match value {
        Value::Number(Number::Real(Real::Int(integer))) => Some(integer),
        _ => None,
    }
}

//! The one place that optimises: from steps to the instructions that shortcut them.

use super::{Dictionary, Operator, Primitive, Run};
use crate::engine::number::{Number, Real};
use crate::engine::value::code::{Address, Control, Instruction, Operand, Shortcut, Step};
use crate::engine::value::{Symbol, Usage, Value, is_name};

pub(super) fn shortcut(steps: &[Step], dictionary: &Dictionary) -> Shortcut {
    let mut optimiser = Optimiser {
        steps,
        dictionary,
        shortcut: Shortcut::default(),
    };
    let plain = optimiser.translate();
    optimiser.fuse(&plain);
    optimiser.link();
    optimiser.shortcut
}

struct Optimiser<'a> {
    steps: &'a [Step],
    dictionary: &'a Dictionary,
    shortcut: Shortcut,
}

/// Instructions with the steps that they stand for. Their jumps still name steps.
#[derive(Default)]
struct Translation {
    instructions: Vec<Instruction>,
    origins: Vec<Address>,
}

impl Optimiser<'_> {
    /// One instruction a step, leaving out the ordinary form of whatever was inlined.
    fn translate(&mut self) -> Translation {
        let mut plain = Translation::default();
        let mut omitted: Vec<(Address, Address)> = Vec::new();
        let mut address = 0;
        while let Some(step) = self.steps.get(address as usize) {
            if let Some((_, end)) = omitted.pop_if(|(ordinary, _)| *ordinary == address) {
                address = end;
                continue;
            }
            if let Step::Inline { ordinary, end, .. } = *step {
                omitted.push((ordinary, end));
                if let Step::Call(name, _) = self.steps[end as usize - 1] {
                    self.assume(name);
                }
            }
            let next = omitted
                .last()
                .filter(|(ordinary, _)| *ordinary == address + 1);
            let falls_through =
                matches!((step, next), (Step::Jump(to), Some((_, end))) if to == end);
            if !falls_through {
                plain.instructions.push(self.instruction(step, address));
                plain.origins.push(address);
            }
            address += 1;
        }
        plain
    }

    fn assume(&mut self, name: Symbol) {
        if is_name(name.text()) && !self.shortcut.assumes.contains(&name) {
            self.shortcut.assumes.push(name);
        }
    }

    fn constant(&mut self, value: &Value) -> Operand {
        self.shortcut.constants.push(value.clone());
        Operand::Constant(self.shortcut.constants.len() as u32 - 1)
    }

    fn instruction(&mut self, step: &Step, address: Address) -> Instruction {
        use Instruction as I;
        match *step {
            Step::Push(Value::Number(Number::Real(Real::Int(integer)))) => I::PushInt(integer),
            Step::Push(ref value) => I::Push(self.constant(value)),
            Step::Call(name, Some(id)) if !name.is_ever_assigned() => {
                let word = self.dictionary.word(id);
                if let Some(instruction) = word.primitive.and_then(primitive) {
                    self.assume(name);
                    return instruction;
                }
                match word.run {
                    Run::Unary(_) | Run::Binary(_) => I::Word(id, name.slot()),
                    _ => I::Exit,
                }
            }
            Step::Call(name, _) => I::Call(Operand::Variable(name.slot()), address + 1),
            Step::Local(_, slot, Usage::Call) => I::Call(Operand::Local(slot), address + 1),
            Step::Local(_, slot, Usage::Fetch) => I::Push(Operand::Local(slot)),
            Step::Bind(_, slot) => I::Bind(slot),
            Step::Store(name) => I::Store(name.slot()),
            Step::Fetch(name) => I::Fetch(name.slot()),
            Step::Jump(target) => I::Jump(target),
            Step::Return => I::Return,
            Step::Inline { control, end, .. } => match control {
                Control::Branch { otherwise } => I::Unless(otherwise),
                Control::While => I::Pass,
                Control::Times { counter } => I::StartTimes { counter, end },
                Control::For { counter } => I::StartFor { counter, end },
            },
            Step::Test { exit } => I::Unless(exit),
            Step::Repeat { counter, body } => I::Repeat { counter, body },
            Step::Advance { counter, body } => I::Advance { counter, body },
            _ => I::Exit,
        }
    }

    /// Puts a fused instruction in front of each run that has one.
    fn fuse(&mut self, plain: &Translation) {
        let shortcut = &mut self.shortcut;
        shortcut.entries = vec![None; self.steps.len()];
        let mut covered = 0;
        for (index, &origin) in plain.origins.iter().enumerate() {
            shortcut.entries[origin as usize] = Some(shortcut.instructions.len() as Address);
            if index >= covered
                && let Some((instruction, parts)) = fused(&plain.instructions[index..])
            {
                covered = index + parts;
                shortcut.instructions.push(instruction);
                shortcut.exits.push(origin);
            }
            shortcut.instructions.push(plain.instructions[index]);
            shortcut.exits.push(origin);
        }
    }

    /// Points the jumps at instructions, past any jumps forward that they would land on.
    fn link(&mut self) {
        let Shortcut {
            instructions,
            entries,
            ..
        } = &mut self.shortcut;
        for instruction in instructions {
            let Some(target) = instruction.target() else {
                continue;
            };
            let mut step = *target as usize;
            while let Step::Jump(further) = self.steps[step]
                && further as usize > step
            {
                step = further as usize;
            }
            match (entries[step], &self.steps[step], &mut *instruction) {
                (_, Step::Return, Instruction::Jump(_)) => *instruction = Instruction::Return,
                (Some(entry), ..) => _ = instruction.target().map(|target| *target = entry),
                (None, ..) => *instruction = Instruction::Exit,
            }
        }
    }
}

fn primitive(primitive: Primitive) -> Option<Instruction> {
    use Instruction as I;
    Some(match primitive {
        Primitive::Arithmetic(Operator::Add) => I::Add,
        Primitive::Arithmetic(Operator::Subtract) => I::Subtract,
        Primitive::Arithmetic(Operator::Multiply) => I::Multiply,
        Primitive::Arithmetic(Operator::Divide) => I::Divide,
        Primitive::Arithmetic(Operator::FloorDivide) => I::FloorDivide,
        Primitive::Arithmetic(Operator::Modulo) => I::Modulo,
        Primitive::Compare(relation) => I::Compare(relation),
        Primitive::Increment(amount) => I::Increment(amount),
        Primitive::Dup => I::Dup,
        Primitive::Drop => I::Drop,
        Primitive::Swap => I::Swap,
        Primitive::Over => I::Over,
        Primitive::Rot => I::Rot,
        Primitive::ReverseRot => I::ReverseRot,
        Primitive::If | Primitive::When | Primitive::While | Primitive::Times | Primitive::For => {
            return None;
        }
    })
}

/// The fused form of the first few instructions, and how many it covers. The inner loop skips
/// exactly that many.
fn fused(plain: &[Instruction]) -> Option<(Instruction, usize)> {
    use Instruction::*;
    Some(match *plain {
        [Dup, PushInt(n), Compare(relation), Unless(to), ..] => (UnlessTopInt(relation, n, to), 4),
        [PushInt(n), Compare(relation), Unless(to), ..] => (UnlessInt(relation, n, to), 3),
        [Push(x) | Call(x, _), Compare(relation), Unless(to), ..] => {
            (UnlessWith(relation, x, to), 3)
        }
        [Compare(relation), Unless(to), ..] => (UnlessCompare(relation, to), 2),
        [Dup, Multiply, ..] => (Square, 2),
        [PushInt(n), Add, ..] => (AddInt(n), 2),
        [PushInt(n), Subtract, ..] => (SubtractInt(n), 2),
        [PushInt(n), Multiply, ..] => (MultiplyInt(n), 2),
        [PushInt(n), Divide, ..] => (DivideInt(n), 2),
        [PushInt(n), FloorDivide, ..] => (FloorDivideInt(n), 2),
        [PushInt(n), Modulo, ..] => (ModuloInt(n), 2),
        [Push(x) | Call(x, _), operator, ..] => match operator {
            Add => (AddWith(x), 2),
            Subtract => (SubtractWith(x), 2),
            Multiply => (MultiplyWith(x), 2),
            Divide => (DivideWith(x), 2),
            FloorDivide => (FloorDivideWith(x), 2),
            Modulo => (ModuloWith(x), 2),
            Compare(relation) => (CompareWith(relation, x), 2),
            _ => return None,
        },
        _ => return None,
    })
}

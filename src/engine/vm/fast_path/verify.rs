//! Checking, once for each block, the slots and jumps that the executor takes on trust.

use super::instruction::{APPEND_PARTS, Instruction, Operand, branch_parts, parts};
use super::optimise::Optimised;
use crate::engine::vm::code::Code;

/// What is wrong with the instruction of this index.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// It names a local, a constant or a term that the code does not have.
    Operand(usize),
    /// It can go on to something that is not an instruction.
    Successor(usize),
    /// It would hand over to a step that is not there, or keep locals that it should drop.
    Frame(usize),
    /// A step enters here, past the last instruction.
    Entry(usize),
}

pub fn verify(optimised: &Optimised, code: &Code) -> Result<(), Fault> {
    let count = optimised.instructions.len();
    let is_there = |operand: &Operand| match *operand {
        Operand::Local(slot) => (slot as usize) < code.slots,
        Operand::Constant(index) => (index as usize) < optimised.constants.len(),
        // The executor checks these at each use, since the deque and the variables change.
        Operand::Popped | Operand::Peek(_) | Operand::Variable(_) => true,
    };
    for (index, &(mut instruction, step)) in optimised.instructions.iter().enumerate() {
        let Some((operands, skipped)) = needs(instruction, optimised) else {
            return Err(Fault::Operand(index));
        };
        if !operands.iter().all(is_there) {
            return Err(Fault::Operand(index));
        }
        let following = skipped.map(|skipped| index + 1 + skipped);
        let target = instruction.target().map(|target| *target as usize);
        if following.into_iter().chain(target).any(|successor| successor >= count) {
            return Err(Fault::Successor(index));
        }
        let keeps_locals = matches!(instruction, Instruction::Return(false)) && code.slots > 0;
        if step as usize >= code.steps.len() || keeps_locals {
            return Err(Fault::Frame(index));
        }
    }
    let mut entries = optimised.entries.iter().flatten().map(|&entry| entry as usize);
    entries.find(|&entry| entry >= count).map_or(Ok(()), |entry| Err(Fault::Entry(entry)))
}

/// The operands that an instruction reads and, unless it never goes straight on, the most
/// instructions that it skips when it does. No arm has a wildcard, so a new instruction must say.
fn needs(instruction: Instruction, optimised: &Optimised) -> Option<(Vec<Operand>, Option<usize>)> {
    use Instruction as I;
    let pops = |a, b| usize::from(a == Operand::Popped) + usize::from(b == Operand::Popped);
    Some(match instruction {
        I::Stop | I::Return(_) | I::Jump(_) => (vec![], None),
        I::Push(operand) | I::Value(operand) => (vec![operand], Some(0)),
        // A called block is borrowed, so it must lie where nothing can drop it.
        I::Call(operand @ (Operand::Local(_) | Operand::Variable(_))) => (vec![operand], Some(0)),
        I::Call(_) => return None,
        I::Take(slot, _) | I::Bind(slot) | I::StartTimes(slot, _) | I::Repeat(slot, _) => {
            (vec![Operand::Local(slot)], Some(0))
        }
        I::StartFor(slot, _) | I::Advance(slot, _) => {
            (vec![Operand::Local(slot.checked_add(1)?)], Some(0))
        }
        I::Arithmetic(_, a, b, _) | I::Compare(_, a, b, _) => (vec![a, b], Some(parts(pops(a, b)))),
        I::Branch(_, a, b, _) => (vec![a, b], Some(branch_parts(pops(a, b)))),
        I::Append(text @ Operand::Constant(_), _) => (vec![text], Some(APPEND_PARTS)),
        I::Term(index) => {
            let term = optimised.terms.get(index as usize)?;
            (term.inputs.clone(), Some(term.parts))
        }
        I::Append(..) => return None,
        I::Pass
        | I::Store(_)
        | I::Fetch(_)
        | I::Field(_)
        | I::StoreRegister
        | I::RecallRegister
        | I::Pick
        | I::Nip
        | I::Tuck
        | I::Drop
        | I::Swap
        | I::Rot
        | I::ReverseRot
        | I::OnNumber(..)
        | I::Elementary(..)
        | I::ToDouble(_)
        | I::Select(_)
        | I::OnIntegers(..)
        | I::Not(_)
        | I::Word(..)
        | I::Update(..)
        | I::Function(_)
        | I::Apply(..)
        | I::EndFormula
        | I::Unless(_) => (vec![], Some(0)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::vm::Relation;
    use crate::engine::vm::code::Step;
    use Instruction as I;
    use Operand::{Constant, Local, Peek, Popped};

    /// The verdict on code that has two locals and no constants.
    fn verdict(instructions: &[Instruction]) -> Result<(), Fault> {
        let instructions = instructions.iter().map(|&instruction| (instruction, 0)).collect();
        let optimised = Optimised { instructions, entries: vec![Some(0)], ..Default::default() };
        verify(&optimised, &Code { steps: vec![Step::Return], slots: 2, ..Default::default() })
    }

    #[test]
    fn a_slot_or_a_jump_outside_the_code_is_refused() {
        let end = I::Return(true);
        assert_eq!(verdict(&[I::Bind(1), I::Advance(0, 0), end]), Ok(()));
        assert_eq!(verdict(&[I::Bind(2), end]), Err(Fault::Operand(0)));
        assert_eq!(verdict(&[I::Advance(1, 0), end]), Err(Fault::Operand(0)));
        assert_eq!(verdict(&[I::Push(Constant(0)), end]), Err(Fault::Operand(0)));
        assert_eq!(verdict(&[I::Call(Peek(0)), end]), Err(Fault::Operand(0)));
        assert_eq!(verdict(&[I::Term(0), end]), Err(Fault::Operand(0)));
        assert_eq!(verdict(&[I::Pass, I::Jump(2)]), Err(Fault::Successor(1)));
        assert_eq!(verdict(&[I::Swap]), Err(Fault::Successor(0)));
        let fused = I::Compare(Relation::LESS, Popped, Local(0), 0);
        assert_eq!(verdict(&[fused, I::Swap, I::Swap, end]), Ok(()));
        assert_eq!(verdict(&[fused, I::Swap, end]), Err(Fault::Successor(0)));
        assert_eq!(verdict(&[I::Return(false)]), Err(Fault::Frame(0)));
        assert_eq!(verdict(&[]), Err(Fault::Entry(0)));
    }
}

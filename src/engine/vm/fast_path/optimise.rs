//! The one place that optimises: from steps to the instructions that fast path them.

use std::collections::HashMap;

use super::instruction::{Instruction, Operand, Target};
use super::runs::NumericRun;
use crate::engine::value::{Application, Symbol, Symbolic, Top, Usage, Value, is_name};
use crate::engine::vm::code::{Address, Code, Control, LocalIndex, Step, WordId};
use crate::engine::vm::formula::{Lookup, is_function_of};
use crate::engine::vm::{Dictionary, Primitive, Run};

/// The most instructions in a row without a `Pass`, apart from the parts of a fused one.
pub const STRETCH: usize = 64;

#[derive(Default)]
pub struct Optimised {
    /// Each with the first step that it stands for.
    pub instructions: Vec<(Instruction, Address)>,
    /// For each step, the instruction that starts there.
    pub entries: Vec<Option<Target>>,
    pub constants: Vec<Value>,
    pub terms: Vec<NumericRun>,
    /// Names taken to mean built-in words. A variable of any of these names bars the fast path.
    pub assumes: Vec<Symbol>,
}

pub fn optimise(code: &Code, dictionary: &Dictionary) -> Optimised {
    let mut optimiser = Optimiser {
        steps: &code.steps,
        has_locals: code.slots > 0,
        dictionary,
        out: Optimised::default(),
    };
    let mut plain = optimiser.translate();
    optimiser.take_last_uses(&mut plain, &code.exports);
    optimiser.fuse(&plain);
    optimiser.enter_past_formula_marks();
    optimiser.resolve_jumps();
    optimiser.out
}

struct Optimiser<'a> {
    steps: &'a [Step],
    has_locals: bool,
    dictionary: &'a Dictionary,
    out: Optimised,
}

pub type Plain = (Instruction, Address);

impl Optimiser<'_> {
    /// One instruction a step, leaving out the ordinary form of whatever was inlined.
    fn translate(&mut self) -> Vec<Plain> {
        let mut plain = Vec::with_capacity(self.steps.len());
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
            let next = omitted.last().filter(|(ordinary, _)| *ordinary == address + 1);
            if !matches!((step, next), (Step::Jump(to), Some((_, end))) if to == end)
                && !self.omits_formula_mark(address, plain.last())
            {
                plain.push((self.instruction(address), address));
            }
            address += 1;
        }
        plain
    }

    /// A formula's start and end usually need no instruction, so it runs as fast as its RPN.
    fn omits_formula_mark(&mut self, address: Address, previous: Option<&Plain>) -> bool {
        use Instruction as I;
        match &self.steps[address as usize] {
            Step::OpenFormula(formula, _) => {
                formula.unit_names.iter().for_each(|unit| self.assume(unit.name));
                formula.top == Top::Unused
            }
            Step::CloseFormula { simplifies: false, .. } => true,
            // These leave quantities to their word, and then simplify its result.
            Step::CloseFormula { .. } => matches!(
                previous,
                Some((I::Arithmetic(..) | I::Compare(..) | I::OnNumber(..) | I::Elementary(..) | I::OnIntegers(..) | I::Word(..), step))
                    if step + 1 == address
            ),
            _ => false,
        }
    }

    /// Lets a jump to a mark that has nothing to do land on what follows it.
    fn enter_past_formula_marks(&mut self) {
        for (address, step) in self.steps.iter().enumerate().rev() {
            if let Step::OpenFormula(..) | Step::CloseFormula { simplifies: false, .. } = step {
                self.out.entries[address] =
                    self.out.entries[address].or(self.out.entries[address + 1]);
            }
        }
    }

    fn application(&mut self, call: &Application, lookup: Lookup) -> Instruction {
        let (name, count) = (call.name, call.arguments.unwrap_or(0));
        match (lookup, call.arguments) {
            _ if call.results != 1 => Instruction::Stop,
            _ if matches!(call.symbolic, Symbolic::Variable | Symbolic::Point) => Instruction::Stop,
            (Lookup::Local(slot), None) => Instruction::Value(Operand::Local(slot)),
            (Lookup::Local(_), Some(_)) => Instruction::Stop,
            (Lookup::Global(Some(id)), _) if !name.is_ever_assigned() => {
                let word = self.dictionary.word(id);
                let is_pair =
                    count == 2 && matches!(word.primitive, Some(Primitive::OnIntegers(_)));
                match is_pair || is_function_of(word, count) {
                    true => self.known_word(name, id).unwrap_or(Instruction::Word(id, name.slot())),
                    false => Instruction::Stop,
                }
            }
            (_, None) => Instruction::Value(Operand::Variable(name.slot())),
            (_, Some(_)) => Instruction::Apply(name.slot(), count),
        }
    }

    /// The word's own instruction, if it has one.
    fn known_word(&mut self, name: Symbol, id: WordId) -> Option<Instruction> {
        let instruction = primitive(self.dictionary.word(id).primitive?, id, name)?;
        self.assume(name);
        Some(instruction)
    }

    fn assume(&mut self, name: Symbol) {
        if !self.out.assumes.contains(&name) && is_name(name.text()) {
            self.out.assumes.push(name);
        }
    }

    fn instruction(&mut self, address: Address) -> Instruction {
        use Instruction as I;
        match self.steps[address as usize] {
            Step::Push(ref value) => {
                self.out.constants.push(value.clone());
                I::Push(Operand::Constant(self.out.constants.len() as u32 - 1))
            }
            Step::Call(name, Some(id)) if !name.is_ever_assigned() => {
                if let Some(instruction) = self.known_word(name, id) {
                    return instruction;
                }
                match (self.dictionary.word(id).run, &self.steps[address as usize + 1]) {
                    (Run::Direct(..) | Run::Many(..), _) => I::Stop,
                    (Run::Update(_), Step::Store(variable)) => {
                        I::Update(id, name.slot(), variable.slot())
                    }
                    _ => I::Word(id, name.slot()),
                }
            }
            Step::Call(name, _) if name.is_ever_function() => I::Function(name.slot()),
            Step::Call(name, _) => I::Call(Operand::Variable(name.slot())),
            Step::Local(_, slot, Usage::Call) => I::Call(Operand::Local(slot)),
            Step::Local(_, slot, Usage::Fetch) => I::Push(Operand::Local(slot)),
            Step::Apply(ref call, lookup) => self.application(call, lookup),
            Step::CloseFormula { .. } => I::EndFormula,
            Step::Bind(_, slot) => I::Bind(slot),
            Step::Store(name) => I::Store(name.slot()),
            Step::Fetch(name) => I::Fetch(name),
            Step::Field(index) => I::Field(index),
            Step::Jump(target) => I::Jump(target),
            Step::Return => I::Return(self.has_locals),
            Step::Inline { control, end, .. } => match control {
                Control::Branch { otherwise } => I::Unless(otherwise),
                Control::While => I::Pass,
                Control::Times { counter } => I::StartTimes(counter, end),
                Control::For { counter } => I::StartFor(counter, end),
            },
            Step::Test { exit } => I::Unless(exit),
            Step::Repeat { counter, body } => I::Repeat(counter, body),
            Step::Advance { counter, body } => I::Advance(counter, body),
            _ => I::Stop,
        }
    }

    /// Turns the last read of a local into a move, unless a loop could come back to it.
    fn take_last_uses(&self, plain: &mut [Plain], exports: &[(Symbol, LocalIndex)]) {
        // For each local that is bound here: where, and which instruction mentions it last.
        let mut uses: HashMap<LocalIndex, (Address, usize)> = HashMap::new();
        let mut loops = Vec::new();
        for (index, &(_, address)) in plain.iter().enumerate() {
            let mentioned = match &self.steps[address as usize] {
                Step::Bind(_, slot) => {
                    uses.insert(*slot, (address, index));
                    continue;
                }
                Step::Local(_, slot, _) | Step::Apply(_, Lookup::Local(slot)) => {
                    std::slice::from_ref(slot)
                }
                Step::Close(_, slots) => slots,
                Step::Jump(body) | Step::Repeat { body, .. } | Step::Advance { body, .. }
                    if *body <= address =>
                {
                    loops.push(*body..address);
                    continue;
                }
                _ => continue,
            };
            for slot in mentioned {
                uses.entry(*slot).and_modify(|(_, last)| *last = index);
            }
        }
        exports.iter().for_each(|(_, slot)| _ = uses.remove(slot));
        for (slot, (bound, last)) in uses {
            let (instruction, address) = &mut plain[last];
            // Loops end in order, so the first that holds an address is the innermost.
            let later = &loops[loops.partition_point(|body| body.end < *address)..];
            if later
                .iter()
                .find(|body| body.contains(address))
                .is_none_or(|body| body.contains(&bound))
            {
                match *instruction {
                    Instruction::Call(_) => *instruction = Instruction::Take(slot, true),
                    Instruction::Push(_) => *instruction = Instruction::Take(slot, false),
                    _ => {}
                }
            }
        }
    }

    /// Puts a fused instruction in front of each run that has one.
    fn fuse(&mut self, plain: &[Plain]) {
        self.out.entries = vec![None; self.steps.len()];
        let (mut covered, mut last_pass, mut searched) = (0, 0, 0);
        // Where the open term ends among the plain instructions, and where its parts start in the output.
        let mut open = None;
        for (index, &(instruction, address)) in plain.iter().enumerate() {
            let fused = (index >= covered).then(|| self.fused(&plain[index..]));
            let out = &mut self.out.instructions;
            self.out.entries[address as usize] = Some(out.len() as Target);
            if fused.is_some() && open.is_none() && out.len() >= last_pass + STRETCH {
                last_pass = out.len();
                out.push((Instruction::Pass, address));
            }
            if fused.is_some() && index >= searched {
                let (length, term) =
                    NumericRun::find(&plain[index..], &self.out.constants, self.dictionary);
                searched = index + length.max(1);
                if let Some(term) = term {
                    out.push((Instruction::Term(self.out.terms.len() as u32), address));
                    open = Some((searched, out.len()));
                    self.out.terms.push(term);
                }
            }
            if let Some((instruction, parts)) = fused.flatten() {
                covered = index + parts;
                out.push((instruction, address));
            }
            out.push((instruction, address));
            if let Some((_, start)) = open.take_if(|(end, _)| *end == index + 1)
                && let Some(term) = self.out.terms.last_mut()
            {
                term.parts = out.len() - start;
            }
        }
    }

    /// What an instruction would push, if that can be read where it lies and may be a number.
    fn pushed(&self, &(instruction, address): &Plain) -> Option<Operand> {
        match (instruction, &self.steps[address as usize]) {
            (_, Step::Push(value)) if !matches!(value, Value::Number(_)) => None,
            (Instruction::Push(operand) | Instruction::Call(operand), _) => Some(operand),
            (Instruction::Value(operand), _) => Some(operand),
            (Instruction::Take(slot, _), _) => Some(Operand::Local(slot)),
            _ => None,
        }
    }

    /// The fused form of up to two pushes, an operator and a test, or of a string and `++`, and how many it covers.
    fn fused(&self, plain: &[Plain]) -> Option<(Instruction, usize)> {
        if let [
            (Instruction::Push(text), address),
            (Instruction::Word(word, name) | Instruction::Update(word, name, _), _),
            ..,
        ] = *plain
            && matches!(self.steps[address as usize], Step::Push(Value::Text(_)))
            && matches!(self.dictionary.word(word).primitive, Some(Primitive::Join))
        {
            return Some((Instruction::Append(text, name), 2));
        }
        let first = self.pushed(&plain[0]);
        let second = first.and_then(|_| self.pushed(plain.get(1)?));
        let (left, right, pushes) = match (first, second) {
            (Some(left), Some(Operand::Peek(0))) => (left, left, 2),
            (Some(left), Some(Operand::Peek(depth))) => (left, Operand::Peek(depth - 1), 2),
            (Some(left), Some(right)) => (left, right, 2),
            (Some(right), None) => (Operand::Popped, right, 1),
            (None, _) => (Operand::Popped, Operand::Popped, 0),
        };
        match (plain.get(pushes)?.0, plain.get(pushes + 1)) {
            (Instruction::Compare(relation, ..), Some(&(Instruction::Unless(target), _))) => {
                Some((Instruction::Branch(relation, left, right, target), pushes + 2))
            }
            _ if pushes == 0 => None,
            (Instruction::Compare(relation, .., word), _) => {
                Some((Instruction::Compare(relation, left, right, word), pushes + 1))
            }
            (Instruction::Arithmetic(operator, .., word), _) => {
                Some((Instruction::Arithmetic(operator, left, right, word), pushes + 1))
            }
            _ => None,
        }
    }

    /// Points the jumps at instructions, past any jumps forward that they would land on.
    fn resolve_jumps(&mut self) {
        for (instruction, _) in &mut self.out.instructions {
            let is_jump = matches!(instruction, Instruction::Jump(_));
            let Some(target) = instruction.target() else {
                continue;
            };
            let mut step = *target as usize;
            while let Step::Jump(further) = self.steps[step]
                && further as usize > step
            {
                step = further as usize;
            }
            match self.out.entries[step] {
                _ if is_jump && matches!(self.steps[step], Step::Return) => {
                    *instruction = Instruction::Return(self.has_locals)
                }
                Some(entry) => *target = entry,
                None => *instruction = Instruction::Stop,
            }
        }
    }
}

fn primitive(primitive: Primitive, word: WordId, name: Symbol) -> Option<Instruction> {
    use Instruction as I;
    use Operand::{Peek, Popped};
    Some(match primitive {
        Primitive::Arithmetic(operator) => I::Arithmetic(operator, Popped, Popped, word),
        Primitive::Compare(relation) => I::Compare(relation, Popped, Popped, word),
        Primitive::OnNumber(unary) => I::OnNumber(unary.on_integer(), unary.on_double(), word),
        Primitive::Power => I::OnIntegers(|a, b| a.checked_pow(b.try_into().ok()?), false, word),
        Primitive::Constant(_)
        | Primitive::Logarithm(_)
        | Primitive::CubeRoot
        | Primitive::Root
        | Primitive::Hypotenuse
        | Primitive::Direction
        | Primitive::ToDegrees
        | Primitive::ToRadians => I::Word(word, name.slot()),
        Primitive::Elementary(function) => I::Elementary(function, word),
        Primitive::ToDouble => I::ToDouble(word),
        Primitive::Select => I::Select(word),
        Primitive::OnIntegers(function) => I::OnIntegers(function, false, word),
        Primitive::Gate(function) => I::OnIntegers(function, true, word),
        Primitive::Not => I::Not(word),
        Primitive::StoreRegister => I::StoreRegister,
        Primitive::RecallRegister => I::RecallRegister,
        Primitive::Pick => I::Pick,
        Primitive::Nip => I::Nip,
        Primitive::Tuck => I::Tuck,
        Primitive::Dup => I::Push(Peek(0)),
        Primitive::Over => I::Push(Peek(1)),
        Primitive::Drop => I::Drop,
        Primitive::Swap => I::Swap,
        Primitive::Rot => I::Rot,
        Primitive::ReverseRot => I::ReverseRot,
        Primitive::Join
        | Primitive::If
        | Primitive::When
        | Primitive::While
        | Primitive::Times
        | Primitive::For => {
            return None;
        }
    })
}

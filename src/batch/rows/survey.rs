//! What a block may do when it runs, as far as its words and the variables that it names show.

use std::collections::HashSet;

use crate::engine::value::{Block, Ending, Formula, Item, Symbol, Term, Top, Value};
use crate::engine::vm::{Effects, Machine, Operator, Primitive};

pub struct Survey<'a> {
    machine: &'a Machine<'a>,
    /// Those of all the words that it may run. Its own `=name` is not among them.
    pub effects: Effects,
    /// The variables that every run stores, and does so before it reads them.
    scratch: HashSet<Symbol>,
    /// Whether it stores any other variable.
    stores_for_later: bool,
    /// The names that it may read or call before it stores them.
    read: HashSet<Symbol>,
    /// Values from variables that are still to be looked through.
    pending: Vec<&'a Value>,
}

impl<'a> Survey<'a> {
    pub fn of(block: &Block, machine: &'a Machine<'a>) -> Self {
        let (effects, scratch, read, pending) = Default::default();
        let mut survey = Self { machine, effects, scratch, stores_for_later: false, read, pending };
        survey.block(block, true);
        if survey.effects.contains(Effects::READS_STORAGE | Effects::CALLS) {
            survey.effects = Effects::ANY;
        }
        survey
    }

    pub fn stores_variables(&self) -> bool {
        self.stores_for_later || !self.scratch.is_empty()
    }

    /// Whether a variable may hold something from one run that matters in or after the next.
    pub fn carries_variables(&self) -> bool {
        self.stores_for_later
            || self.effects.contains(Effects::READS_STORAGE) && !self.scratch.is_empty()
    }

    /// `is_certain` is for code that runs whenever the whole block does.
    fn block(&mut self, block: &Block, is_certain: bool) {
        let Ok((body, captures)) = block.parts() else {
            return self.effects = Effects::ANY;
        };
        captures.iter().for_each(|value| self.value(value));
        self.items(&body.items, is_certain);
    }

    fn items(&mut self, items: &[Item], is_certain: bool) {
        for item in items {
            match &item.term {
                Term::Literal(value) => self.value(value),
                Term::Call(name) | Term::Fetch(name) => self.name(*name),
                Term::Apply(call) if !call.is_local => self.name(call.name),
                Term::Store(name) => self.store(*name, is_certain),
                Term::List(items) | Term::Set(items) => self.items(items, is_certain),
                Term::Closure(body) => self.items(&body.items, false),
                Term::Formula(formula) => {
                    if formula.top == Top::Read {
                        self.name(Formula::answer());
                    }
                    self.items(&formula.items, is_certain);
                    if let Ending::Store(name) = formula.ending {
                        self.store(name, is_certain);
                    }
                }
                Term::Apply(_) | Term::Field(_) | Term::Bind(_) | Term::Local(..) => {}
            }
            // A chain of variables is followed by a loop, since it may be long.
            while let Some(value) = self.pending.pop_if(|_| is_certain) {
                self.value(value);
            }
        }
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Block(block) => self.block(block, false),
            Value::Name(name) => self.name(*name),
            Value::List(list) => list.iter().for_each(|item| self.value(item)),
            Value::Set(set) => set.iter().for_each(|item| self.value(item)),
            _ => {}
        }
    }

    fn name(&mut self, name: Symbol) {
        let word = self.machine.language.dictionary.find(name.text());
        self.effects |= word.map_or(Effects::NONE, |word| word.possible_effects());
        if !self.scratch.contains(&name) && self.read.insert(name) {
            self.pending.extend(self.machine.state.variables.get(name));
        }
    }

    fn store(&mut self, name: Symbol, is_certain: bool) {
        if is_certain && !self.read.contains(&name) {
            self.scratch.insert(name);
        }
        self.stores_for_later |= !self.scratch.contains(&name);
    }
}

impl Survey<'_> {
    /// Whether all that a block does is to add to the top value a number that it works out from
    /// fields and literals, as `$price $qty * +` does.
    pub fn only_adds(&self, block: &Block) -> bool {
        let Ok((body, _)) = block.parts() else { return false };
        body.items.split_last().is_some_and(|(last, term)| {
            matches!(last.term, Term::Call(name)
                if matches!(self.primitive(name), Some(Primitive::Arithmetic(Operator::Add))))
                && self.makes_one_number(term)
        })
    }

    fn primitive(&self, name: Symbol) -> Option<Primitive> {
        let is_hidden = self.machine.state.variables.get(name).is_some();
        self.machine.language.dictionary.find(name.text()).filter(|_| !is_hidden)?.primitive
    }

    fn makes_one_number(&self, items: &[Item]) -> bool {
        let operands = |name: Symbol| match self.primitive(name)? {
            Primitive::Arithmetic(_) => Some(2),
            Primitive::OnNumber(..) => Some(1),
            _ => None,
        };
        let depth = items.iter().try_fold(0_usize, |depth, item| {
            let taken = match &item.term {
                Term::Literal(Value::Number(_)) | Term::Field(_) => 0,
                Term::Fetch(name) if self.machine.state.variables.get(*name).is_none() => 0,
                Term::Formula(formula)
                    if formula.top == Top::Unused && self.makes_one_number(&formula.items) =>
                {
                    0
                }
                Term::Call(name) => operands(*name)?,
                Term::Apply(call) if !call.is_local => {
                    operands(call.name).filter(|count| call.arguments == Some(*count))?
                }
                _ => return None,
            };
            Some(depth.checked_sub(taken)? + 1)
        });
        depth == Some(1)
    }
}

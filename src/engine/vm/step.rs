//! What each step means, for every value and in every mode.

use super::advice::nearest;
use super::code::{Address, Code, LocalIndex, Step};
use super::fields::{dollars, read_field};
use super::formula::applied_word;
use super::{Machine, Moment};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::Row;
use crate::engine::limits;
use crate::engine::source::Place;
use crate::engine::state::Deque;
use crate::engine::value::{Block, Set, Symbol, Usage, Value};

impl Machine<'_> {
    /// Runs the current call's next step.
    pub(super) fn step(&mut self, watched: bool) -> Result<()> {
        let Some(frame) = self.frames.last_mut() else {
            return Ok(());
        };
        // The clone keeps the code alive while the step changes the frames.
        let (block, address, base) = (frame.block.clone(), frame.next as usize, frame.base);
        frame.next += 1;
        let Some(code) = Code::of(&block) else {
            return Ok(());
        };
        if code.is_tracked {
            self.after_tracked_step();
        }
        if watched {
            self.announce(&block, address)?;
        }
        if code.is_tracked {
            self.before_tracked_step(&code.steps[address]);
        }
        let local = |slot: LocalIndex| base + slot as usize;
        match code.steps[address] {
            Step::Push(ref value) => self.state.push(value.clone())?,
            Step::PushPending(ref value) => self.state.push(value.when_pushed(&self.context())?)?,
            Step::Close(ref body, ref slots) => {
                let captures = slots.iter().map(|&slot| self.locals[local(slot)].clone());
                self.state.push(Block::new(body.clone(), captures.collect())?)?;
            }
            Step::Call(name, id) => match (self.state.variables.get(name), id) {
                (Some(value), _) => self.run_or_push(value.clone())?,
                (None, Some(id)) => self.invoke(self.language.dictionary.word(id))?,
                (None, None) => {
                    return Err(self.unknown(name));
                }
            },
            Step::Store(name) => {
                let stored =
                    self.state.deque.pop().map(|value| self.state.variables.set(name, value));
                self.forgive(stored).map_err(|error| error.in_word(&format!("={name}")))?;
            }
            Step::Fetch(name) => self.state.push(self.fetch(name)?)?,
            Step::Field(index) => {
                let value = match self.host.row() {
                    Some(row) => read_field(row, index, &*self.host)?,
                    None => dollars(index, &*self.host)?,
                };
                self.state.push(value)?;
            }
            Step::Bind(name, slot) => {
                let value = self.state.deque.pop();
                self.locals[local(slot)] =
                    value.map_err(|error| error.in_word(&format!("->{name}")))?;
            }
            Step::Local(name, slot, usage) => match (self.locals[local(slot)].clone(), usage) {
                (value, Usage::Call) => self.run_or_push(value)?,
                (value, Usage::Fetch) | (value @ Value::Block(_), _) => self.state.push(value)?,
                (_, Usage::Quote) => self.state.push(Value::Name(name))?,
            },
            Step::OpenFormula(ref formula, slot) => self.open_formula(formula, local(slot))?,
            Step::Apply(ref call, lookup) => self.apply(call, lookup, base)?,
            Step::CloseFormula { simplifies, ending } => self.close_formula(simplifies, ending)?,
            Step::OpenList => self.set_aside(Deque::default())?,
            Step::CloseList => self.close_list(|_, values| Value::list(values))?,
            Step::CloseSet => self.close_list(|cx, values| Set::of(cx, &values).map(Value::Set))?,
            Step::Jump(target) | Step::Inline { ordinary: target, .. } => self.jump(target),
            Step::Return => self.leave(),
            Step::Test { exit } => {
                if !self.pop_condition().map_err(|error| error.in_word("WHILE"))? {
                    self.jump(exit);
                }
            }
            Step::Repeat { counter, body } => {
                if let remaining @ 2.. = self.locals[local(counter)].whole()? {
                    self.locals[local(counter)] = Value::int(remaining - 1);
                    self.jump(body);
                }
            }
            Step::Advance { counter, body } => {
                let current = self.locals[local(counter)].whole()?;
                if current < self.locals[local(counter + 1)].whole()? {
                    self.state.push(current + 1).map_err(|error| error.in_word("FOR"))?;
                    self.locals[local(counter)] = Value::int(current + 1);
                    self.jump(body);
                }
            }
        }
        Ok(())
    }

    /// Pops the top as a condition.
    pub fn pop_condition(&mut self) -> Result<bool> {
        let truth = self.peek(0)?.condition()?;
        self.state.deque.discard(1);
        Ok(truth)
    }

    fn jump(&mut self, target: Address) {
        if let Some(frame) = self.frames.last_mut() {
            frame.next = target;
        }
    }

    fn run_or_push(&mut self, value: Value) -> Result<()> {
        match value {
            Value::Block(block) => self.enter(block),
            value => self.state.push(value),
        }
    }

    /// Sets the deque and the queue mode aside, and goes on with another deque.
    pub(super) fn set_aside(&mut self, inner: Deque) -> Result<()> {
        limits::CALLS.check(self.lists.len())?;
        let outer = std::mem::replace(&mut self.state.deque, inner);
        self.lists.push((outer, std::mem::take(&mut self.state.queue)));
        Ok(())
    }

    /// Restores what was last set aside, and returns the deque that stood in for it.
    pub(super) fn take_back(&mut self) -> Deque {
        let (outer, queue) = self.lists.pop().unwrap_or_default();
        self.state.queue = queue;
        std::mem::replace(&mut self.state.deque, outer)
    }

    /// Does some work on a deque that holds only these values, and gives what it leaves there.
    pub fn on_own_deque(
        &mut self,
        values: Vec<Value>,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Deque> {
        let outer = std::mem::replace(&mut self.state.deque, Deque::from_values(values)?);
        let queue = std::mem::take(&mut self.state.queue);
        let outcome = work(self);
        self.state.queue = queue;
        let left = std::mem::replace(&mut self.state.deque, outer);
        outcome.map(|()| left)
    }

    fn close_list(&mut self, make: fn(&Context, Vec<Value>) -> Result<Value>) -> Result<()> {
        let inner = self.take_back();
        let collection = make(&self.context(), inner.into_values())?;
        self.state.push(collection)
    }

    /// A column comes before a variable, so that `$price =price` reads every row.
    pub(super) fn fetch(&self, name: Symbol) -> Result<Value> {
        let row = self.host.row();
        if let Some(row) = row
            && let Some(index) = row.column(name.text())?
        {
            return read_field(row, index, &*self.host);
        }
        let variables = &self.state.variables;
        variables.get(name).cloned().ok_or_else(|| {
            let columns = row.map_or(&[][..], Row::columns);
            let names = variables.sorted().into_iter().map(|(name, _)| name.text());
            let hint = match (columns, nearest(name.text(), names)) {
                ([_, ..], _) => format!("the columns are ${}", columns.join(", $")),
                _ if self.language.dictionary.id(name.text()).is_some() => {
                    "for the built-in word, leave out the `$`".to_owned()
                }
                (_, Some(near)) => format!("did you mean `${near}`?"),
                (_, None) => format!("store one with `={name}`"),
            };
            let sought = if columns.is_empty() { "variable" } else { "column or variable" };
            Error::failed(format!("no {sought} is named `{name}`")).with_hint(hint)
        })
    }

    /// Tells the observer of the step that is about to run, if it stands for a token.
    fn announce(&mut self, block: &Block, address: usize) -> Result<()> {
        let (Ok((body, _)), Some(code), Some(observer)) =
            (block.parts(), Code::of(block), &mut self.observer)
        else {
            return Ok(());
        };
        let word = match code.steps[address] {
            Step::Jump(_) | Step::Inline { .. } | Step::Return => return Ok(()),
            Step::OpenFormula(..) | Step::CloseFormula { .. } => return Ok(()),
            Step::Call(name, id) if self.state.variables.get(name).is_none() => id,
            Step::Apply(ref call, lookup) => applied_word(call, lookup, &self.state.variables),
            _ => None,
        };
        let moment = Moment {
            place: body.source.as_ref().map(|source| Place::new(source, code.sites[address].span)),
            depth: self.frames.len(),
            lists: self.lists.len(),
            word: word.map(|id| self.language.dictionary.word(id)),
        };
        observer.before(moment, self.state)
    }
}

//! The machine's calls and tasks, and the loop that drives them.

use std::sync::Arc;

use super::code::{Address, Code};
use super::compile::{Unit, compile};
use super::counting_host::CountingHost;
use super::fast_path::Reason;
use super::tracking::Tracked;
use super::{Callable, Language, Moment, Next, Observer, Task, Word};
use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::limits;
use crate::engine::source::{Place, Source};
use crate::engine::state::{Deque, State};
use crate::engine::syntax::{self, ReadContext};
use crate::engine::value::{Block, Body, Symbol, Term, Value};

/// One run of a program. After a failure the state is whole, but may be half way through it.
pub struct Machine<'a> {
    pub state: &'a mut State,
    pub host: CountingHost<'a>,
    pub language: &'static Language,
    /// Set whenever safe mode skips a word. That ends an `@`.
    pub underflowed: bool,
    /// How often solvers and charts have called a function.
    pub probes: usize,
    /// If set, it gets the code of each piece of text that is run, for a caller to run again.
    pub programs: Option<Vec<Arc<Body>>>,
    /// Whether the way in which a line was read depended on the deque.
    pub has_tried_the_deque: bool,
    pub(super) observer: Option<&'a mut dyn Observer>,
    /// Whether a later line may want the last operands, or someone may see the labels.
    pub(super) is_tracking: bool,
    pub(super) tracked: Tracked,
    pub(super) frames: Vec<Frame>,
    /// The locals of every call, end to end.
    pub(super) locals: Vec<Value>,
    pub(super) tasks: Vec<Pending>,
    /// For each list being built and each call from a formula, the deque and the queue mode that were set aside for it.
    pub(super) lists: Vec<(Deque, bool)>,
    /// For each running formula that has turned queue mode off, the depth of its call.
    pub(super) queued_formulas: Vec<usize>,
    /// The word that is running, on whose behalf a task is started.
    pub(super) word: Option<&'static Word>,
    /// The last name that meant nothing to a function being sampled, with its error. Finding the
    /// hint again at every sample would take seconds.
    unknown: Option<(Symbol, Error)>,
    reentries: usize,
}

/// A call in progress.
pub(super) struct Frame {
    /// A Walc block that has been compiled.
    pub block: Block,
    pub next: Address,
    /// Where its locals start.
    pub base: usize,
}

/// Adds the locals for a call of the block, and returns where they start.
#[inline(always)]
pub(super) fn open_locals(block: &Block, slots: usize, locals: &mut Vec<Value>) -> usize {
    let base = locals.len();
    if slots > 0 {
        if let Ok((_, captures @ [_, ..])) = block.parts() {
            locals.extend_from_slice(captures);
        }
        locals.resize_with(base + slots, || Value::ZERO);
    }
    base
}

/// A task that waits for a call to end.
pub(super) struct Pending {
    pub task: Box<dyn Task>,
    /// The depth of the frame that it has called, if it has called a block.
    pub awaits: Option<usize>,
    word: Option<&'static Word>,
    level: Level,
}

/// How deep the machine is, so that it can be unwound to there.
#[derive(Clone, Copy)]
struct Level {
    frames: usize,
    tasks: usize,
    lists: usize,
}

/// The locals at a script's top level, carried from one piece of it to the next.
#[derive(Clone, Default)]
pub struct Locals(Vec<(Symbol, Value)>);

impl Locals {
    pub(super) fn names(&self) -> Vec<Symbol> {
        self.0.iter().map(|&(name, _)| name).collect()
    }
}

impl<'a> Machine<'a> {
    pub fn new(language: &'static Language, state: &'a mut State, host: &'a mut dyn Host) -> Self {
        Self {
            state,
            host: CountingHost::new(host),
            language,
            underflowed: false,
            probes: 0,
            programs: None,
            has_tried_the_deque: false,
            observer: None,
            is_tracking: false,
            tracked: Tracked::default(),
            frames: Vec::new(),
            locals: Vec::new(),
            tasks: Vec::new(),
            lists: Vec::new(),
            queued_formulas: Vec::new(),
            word: None,
            unknown: None,
            reentries: 0,
        }
    }

    /// A machine on another state, which counts as nested as deep as this one is.
    pub fn nested<'b>(&self, state: &'b mut State, host: &'b mut dyn Host) -> Machine<'b> {
        Machine { reentries: self.reentries, ..Machine::new(self.language, state, host) }
    }

    pub fn observed_by(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), is_tracking: true, ..self }
    }

    pub fn tracking(self, is_tracking: bool) -> Self {
        Self { is_tracking, ..self }
    }

    /// Shows the observer, if any, a token of another dialect that is so many calls deep.
    #[inline]
    pub fn observe(&mut self, depth: usize, place: impl FnOnce() -> Place) -> Result<()> {
        let depth = self.frames.len() + depth;
        match &mut self.observer {
            Some(observer) if depth <= observer.depth() => {
                let moment =
                    Moment { place: Some(place()), depth, lists: self.lists.len(), word: None };
                observer.before(moment, self.state)
            }
            _ => Ok(()),
        }
    }

    pub fn context(&self) -> Context<'_> {
        self.state.context(&*self.host)
    }

    pub fn read_context(&self) -> ReadContext<'_> {
        ReadContext::new(self.state, &*self.host).with_words(self.language.signatures)
    }

    #[inline]
    pub fn deque_and_context(&mut self) -> (&mut Deque, Context<'_>) {
        let cx =
            Context { settings: self.state.settings, units: &self.state.units, host: &*self.host };
        (&mut self.state.deque, cx)
    }

    /// The operand so far below the top, which is 0.
    #[inline]
    pub fn peek(&self, depth: usize) -> Result<&Value> {
        self.state.deque.peek(depth)
    }

    /// Whether an observer would see the tokens of a block that was called now.
    pub fn is_watched(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.depth() > self.frames.len())
    }

    /// How many calls on the native stack the running code lies in.
    pub fn nesting(&self) -> usize {
        self.reentries
    }

    /// Whether the running code has a deque of its own, as a function that a formula calls has.
    pub fn is_in_function(&self) -> bool {
        self.is_reentered() || !self.lists.is_empty()
    }

    /// Whether a solver, a chart or another dialect has called the code that is running.
    pub fn is_reentered(&self) -> bool {
        self.reentries > 1
    }

    /// Fails while the deque is standing in for a list that is being built.
    pub fn require_tape(&self) -> Result<()> {
        match self.lists.is_empty() {
            true => Ok(()),
            false => Err(Error::failed("can't walk the tape inside [ ] or a formula")),
        }
    }

    /// What the block or name at this depth stands for.
    pub fn callable(&self, depth: usize) -> Result<Callable> {
        self.callable_from(self.peek(depth)?)
    }

    /// What a block or a name stands for.
    pub fn callable_from(&self, value: &Value) -> Result<Callable> {
        match value {
            Value::Block(block) => Ok(Callable::Block(block.clone())),
            Value::Name(name) => self.resolve(*name),
            Value::Expression(it) => it.as_function(&self.context()).map(Callable::Block),
            other => Err(other.type_error("a { block } or a \\name")),
        }
    }

    /// The same for what is to be called so many times. Only a block can go round in the fast path,
    /// so where that pays for compiling it, a word is put in one.
    pub fn loop_body(&self, depth: usize, rounds: usize) -> Result<Callable> {
        const MANY: usize = 32;
        match (self.callable(depth)?, self.peek(depth)?) {
            (Callable::Word(_), Value::Name(name)) if rounds >= MANY && !self.is_watched() => {
                Block::new(Body::built([Term::Call(*name)]), Box::default()).map(Callable::Block)
            }
            (callable, _) => Ok(callable),
        }
    }

    /// The error for a name that means nothing.
    pub(super) fn unknown(&mut self, name: Symbol) -> Error {
        let error = match self.unknown.take() {
            Some((last, error)) if last == name && self.is_reentered() => error,
            _ => self.language.dictionary.unknown(name, &self.state.variables),
        };
        self.unknown = self.is_reentered().then(|| (name, error.clone()));
        error
    }

    fn resolve(&self, name: Symbol) -> Result<Callable> {
        let (dictionary, variables) = (&self.language.dictionary, &self.state.variables);
        match variables.get(name) {
            Some(Value::Block(block)) => Ok(Callable::Block(block.clone())),
            Some(value) => Ok(Callable::Value(value.clone())),
            None => (dictionary.find(name.text()).map(Callable::Word))
                .ok_or_else(|| dictionary.unknown(name, variables)),
        }
    }

    /// Pops the running word's operands, and leaves the rest of its work to a task.
    pub fn start(&mut self, operands: usize, task: impl Task + 'static) -> Result<()> {
        self.check_depth()?;
        self.state.deque.discard(operands);
        let (word, level) = (self.word, self.level());
        self.tasks.push(Pending { task: Box::new(task), awaits: None, word, level });
        Ok(())
    }

    /// Pops the running word's operands, and has something run as soon as the word returns.
    pub fn finish_with(&mut self, operands: usize, callable: Callable) -> Result<()> {
        if let Callable::Block(block) = callable {
            self.check_depth()?;
            self.state.deque.discard(operands);
            return self.enter(block);
        }
        // A word may call a word, and so on without end; only a task keeps that off the stack.
        self.start(operands, move |_: &mut Machine| Ok(Next::Finish(callable.clone())))
    }

    /// Runs something to its end. This nests on the native stack, so only a few deep: a word
    /// that programs recurse through must be a task instead.
    pub fn call(&mut self, callable: Callable) -> Result<()> {
        self.complete(self.level(), |machine| machine.begin(callable))
    }

    /// As `call`, for a short block that is run once a row. It may not poll the host.
    #[inline]
    pub fn call_without_polling(&mut self, block: &Block) -> Result<()> {
        let floor = self.level();
        match self.run_fast(Some(block)) {
            Some(Reason::Returned) => Ok(()),
            Some(_) => self.complete(floor, |_| Ok(())),
            None => self.call(Callable::Block(block.clone())),
        }
    }

    /// Runs what `begin` starts, and all else above `floor`, to its end.
    fn complete(
        &mut self,
        floor: Level,
        begin: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.reentering(|machine| {
            let word = machine.word;
            let mut outcome = begin(machine).and_then(|()| machine.drive(floor));
            while let Err(error) = outcome {
                let catcher = (floor.tasks..machine.tasks.len())
                    .rfind(|&index| machine.tasks[index].task.catches());
                let Some(index) = catcher.filter(|_| error.is_catchable()) else {
                    outcome = Err(machine.trace(error, floor.frames));
                    machine.unwind(floor);
                    break;
                };
                machine.unwind(Level { tasks: index + 1, ..machine.tasks[index].level });
                outcome = machine.advance_task(Some(error)).and_then(|()| machine.drive(floor));
            }
            machine.word = word;
            outcome
        })
    }

    /// Reads and runs RPN, with the locals that earlier text left at the top level.
    pub fn run_source(&mut self, source: &Arc<Source>, locals: &mut Locals) -> Result<()> {
        let body = syntax::parse(source, locals.names(), &self.read_context())?;
        self.run_body(body, locals)
    }

    pub fn run_body(&mut self, body: Arc<Body>, locals: &mut Locals) -> Result<()> {
        if let Some(programs) = self.programs.as_mut().filter(|_| self.frames.is_empty()) {
            programs.push(Arc::clone(&body));
        }
        let value_of = |name| locals.0.iter().find(|(local, _)| *local == name);
        let captures = body.free.iter().filter_map(|&(name, _)| Some(value_of(name)?.1.clone()));
        let program = Block::program(Arc::clone(&body), captures.collect());
        let base = self.locals.len();
        let unit = Unit::Script { is_tracked: self.is_tracking && self.frames.is_empty() };
        body.compiled.get_or_init(|| Box::new(compile(&body, &self.language.dictionary, unit)));
        self.call(Callable::Block(program.clone()))?;
        for &(name, slot) in Code::of(&program).iter().flat_map(|code| &code.exports) {
            locals.0.retain(|(local, _)| *local != name);
            let value = self.locals.get(base + slot as usize);
            locals.0.extend(value.map(|value| (name, value.clone())));
        }
        self.locals.truncate(base);
        Ok(())
    }

    fn reentering(&mut self, action: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        limits::REENTRY.check(self.reentries)?;
        self.reentries += 1;
        let outcome = action(self);
        self.reentries -= 1;
        outcome
    }

    fn level(&self) -> Level {
        Level { frames: self.frames.len(), tasks: self.tasks.len(), lists: self.lists.len() }
    }

    fn check_depth(&self) -> Result<()> {
        limits::CALLS.check(self.frames.len() + self.tasks.len())
    }

    /// Runs until every call and task above `floor` has ended, or one fails.
    fn drive(&mut self, floor: Level) -> Result<()> {
        let watched = self.observer.as_ref().map_or(0, |observer| observer.depth());
        loop {
            let waiting = self.tasks.get(floor.tasks..).and_then(<[_]>::last);
            let barrier = waiting.map_or(floor.frames, |pending| pending.level.frames);
            let has_task = waiting.is_some();
            if self.frames.len() > barrier.max(watched) {
                self.fast_path(barrier.max(watched));
            }
            self.host.poll()?;
            if self.frames.len() > barrier {
                self.step(self.frames.len() <= watched)?;
            } else if has_task {
                self.advance_task(None)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Resumes the innermost task, or lets it recover from a failure.
    fn advance_task(&mut self, failure: Option<Error>) -> Result<()> {
        let Some(mut pending) = self.tasks.pop() else {
            return Ok(());
        };
        let next = match failure {
            None => pending.task.resume(self),
            Some(error) => pending.task.recover(self, error),
        };
        match next.map_err(|error| blame(error, pending.word))? {
            Next::Call(callable) => {
                pending.awaits =
                    matches!(&callable, Callable::Block(block) if block.parts().is_ok())
                        .then_some(self.frames.len() + 1);
                self.tasks.push(pending);
                self.begin(callable)
            }
            Next::Finish(callable) => self.begin(callable),
            Next::Done => Ok(()),
        }
    }

    /// Starts a call, which may leave a frame or a task for `drive` to finish.
    fn begin(&mut self, callable: Callable) -> Result<()> {
        match callable {
            Callable::Block(block) => self.enter(block),
            Callable::Word(word) => self.invoke(word),
            Callable::Value(value) => self.state.push(value),
        }
    }

    pub(super) fn enter(&mut self, block: Block) -> Result<()> {
        match block.parts() {
            Ok((body, _)) => {
                body.compiled.get_or_init(|| {
                    Box::new(compile(body, &self.language.dictionary, Unit::Block))
                });
            }
            Err(foreign) => {
                return self.reentering(|machine| (machine.language.run_foreign)(machine, foreign));
            }
        }
        self.check_depth()?;
        let slots = Code::of(&block).map_or(0, |code| code.slots);
        let base = open_locals(&block, slots, &mut self.locals);
        self.frames.push(Frame { block, next: 0, base });
        Ok(())
    }

    /// Ends the current call. A script's locals stay, for its later pieces.
    pub(super) fn leave(&mut self) {
        if let Some(frame) = self.frames.pop()
            && Code::of(&frame.block).is_some_and(|code| code.exports.is_empty())
        {
            self.locals.truncate(frame.base);
        }
    }

    pub(super) fn invoke(&mut self, word: &'static Word) -> Result<()> {
        self.word = Some(word);
        if let Some(observer) = &mut self.observer
            && observer.stand_in(word, self.state)?
        {
            return Ok(());
        }
        let outcome = word.run.apply(self);
        self.forgive(outcome).map_err(|error| blame(error, Some(word)))
    }

    /// In safe mode, a word that was itself short of operands has not failed.
    pub(super) fn forgive(&mut self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error)
                if self.state.safe
                    && error.kind() == ErrorKind::Underflow
                    && error.places().is_empty() =>
            {
                self.underflowed = true;
                Ok(())
            }
            outcome => outcome,
        }
    }

    fn unwind(&mut self, level: Level) {
        if let Some(frame) = self.frames.get(level.frames) {
            self.locals.truncate(frame.base);
        }
        self.frames.truncate(level.frames);
        self.tasks.truncate(level.tasks);
        if let Some(outer) = self.lists.drain(level.lists..).next() {
            (self.state.deque, self.state.queue) = outer;
        }
        while self.queued_formulas.pop_if(|depth| *depth > level.frames).is_some() {
            self.state.queue = true;
        }
    }
}

/// Names the word in an error that is its own, and not that of something which it called.
fn blame(error: Error, word: Option<&Word>) -> Error {
    let is_plain = matches!(
        error.kind(),
        ErrorKind::Raised | ErrorKind::Interrupted | ErrorKind::Quit | ErrorKind::Output
    );
    match word {
        Some(word) if !is_plain && error.places().is_empty() => {
            error.in_declared_word(word.doc.names, word.doc.effect)
        }
        _ => error,
    }
}

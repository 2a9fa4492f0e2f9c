//! A fast run: one stretch of running operations, from where the steps left off until they are
//! needed again.

use std::mem::{ManuallyDrop, MaybeUninit};

use super::instruction::Target;
use super::operand::{Argument, Constant, Places};
use crate::engine::context::Context;
use crate::engine::limits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::state::{Registers, Variables, Window};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::{Address, Code, WordId};
use crate::engine::vm::machine::{Frame, open_locals};
use crate::engine::vm::{Dictionary, Machine, Relation, Task};

/// How many jumps, calls and returns may pass before the handlers return to their loop. Each
/// handler calls the next as its last act, which the compiler turns into a jump; where it doesn't,
/// this and the length of a stretch still bound the native stack.
const FUEL: u32 = 96;

#[derive(Default)]
pub struct FastPath {
    pub(super) operations: Vec<Operation>,
    /// For each step, the operation that starts there.
    pub(super) entries: Vec<Option<Target>>,
    /// The slots of the names that are taken to mean built-in words.
    pub(super) assumes: Vec<u32>,
    /// The operations point into these.
    pub(super) _constants: Vec<Constant>,
}

// SAFETY: its only pointers are to its own constants, which are never changed or moved.
unsafe impl Send for FastPath {}
unsafe impl Sync for FastPath {}

impl FastPath {
    #[inline(always)]
    pub(super) fn is_valid(&self, variables: &[Option<Value>]) -> bool {
        self.assumes.iter().all(|&slot| variables.get(slot as usize).is_none_or(Option::is_none))
    }
}

pub struct Operation {
    pub handler: Handler,
    pub left: Argument,
    pub right: Argument,
    /// The first step that it stands for.
    pub step: Address,
    /// How many operations away its target is.
    pub jump: i32,
    pub word: WordId,
    pub relation: Relation,
    /// Whether its result is a formula's, whose unit is simplified.
    pub simplifies: bool,
}

/// Takes the operation, the end of the deque, the current call's locals, and the fast run.
pub type Handler = unsafe fn(*const Operation, *mut Value, *mut Value, &mut FastExecutor) -> Pause;

/// The operation and the end of the deque at which the handlers returned.
pub type Pause = (*const Operation, *mut Value);

/// A call that was made within the fast run. It borrows its block, which saves two atomic
/// operations a call, and becomes a frame only if the fast run ends before it does.
pub struct Call {
    pub block: ManuallyDrop<Block>,
    /// The caller's operation that made it, and where the caller's locals start.
    pub site: *const Operation,
    pub base: usize,
}

/// How many of the variables that it has called a fast run remembers.
pub const CALLEES: usize = 16;

/// What a call needs of a variable's block, which has captured nothing.
pub struct Callee {
    pub block: ManuallyDrop<Block>,
    pub first: *const Operation,
    pub slots: usize,
    pub arity: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// Only to unwind the native stack and poll.
    Yield,
    /// The step is to be run instead.
    Step,
    /// The frame in which the fast run began has returned.
    Returned,
}

pub struct FastExecutor<'a> {
    pub window: Window<'a>,
    pub fuel: u32,
    pub reason: Reason,
    /// The least magnitude of a result that may stay a double. None may at a higher precision.
    pub min_double: f64,
    /// The variables' slots, which may be written only once `variables` has been made unique.
    pub slots: *mut [Option<Value>],
    pub is_writable: bool,
    pub variables: &'a mut Variables,
    pub registers: &'a mut Registers,
    /// The locals of every call, and where the current call's start.
    pub locals: &'a mut Vec<Value>,
    pub base: usize,
    pub calls: Vec<Call>,
    pub max_calls: usize,
    /// How many calls there may be before `calls` must grow, or the limit is reached.
    pub call_room: usize,
    /// A callee is initialised wherever its key is not 0.
    pub callee_keys: [usize; CALLEES],
    pub callees: [MaybeUninit<Callee>; CALLEES],
    /// The task that waits for the first frame, and that frame's first operation.
    pub task: Option<&'a mut dyn Task>,
    pub first: *const Operation,
    pub effects: usize,
    pub cx: Context<'a>,
    pub dictionary: &'a Dictionary,
}

/// Declares a handler. Its caller must keep the promises in the module's notes.
macro_rules! handler {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident $([$($generics:tt)+])? ($at:ident, $end:ident, $locals:ident, $executor:ident) $body:block) => {
        $(#[$attribute])*
        $visibility unsafe fn $name $(<$($generics)+>)? (
            $at: *const $crate::engine::vm::fast_path::executor::Operation,
            $end: *mut $crate::engine::value::Value,
            $locals: *mut $crate::engine::value::Value,
            $executor: &mut $crate::engine::vm::fast_path::executor::FastExecutor,
        ) -> $crate::engine::vm::fast_path::executor::Pause $body
    };
}
pub(super) use handler;

handler! {
    /// Goes on to an operation. A debug build makes no tail calls, so it goes by way of the loop.
    #[inline(always)]
    pub fn next(at, end, locals, executor) {
        if cfg!(debug_assertions) {
            return (at, end);
        }
        unsafe { ((*at).handler)(at, end, locals, executor) }
    }
}

handler! {
    /// The same after a jump, which burns fuel.
    #[inline(always)]
    pub fn jump_to(at, end, locals, executor) {
        executor.fuel -= 1;
        if executor.fuel == 0 { (at, end) } else { unsafe { next(at, end, locals, executor) } }
    }
}

/// The local that the operation's left argument names.
#[inline(always)]
pub unsafe fn local_of(at: *const Operation, locals: *mut Value) -> *mut Value {
    unsafe { locals.byte_add((*at).left.bytes) }
}

impl FastExecutor<'_> {
    /// Leaves the operation to its step.
    #[inline(always)]
    pub fn stop(&mut self, at: *const Operation, end: *mut Value) -> Pause {
        self.reason = Reason::Step;
        (at, end)
    }

    /// Whether the window holds so many values.
    #[inline(always)]
    pub fn holds(&self, count: usize, end: *mut Value) -> bool {
        end.addr() >= self.window.floor().addr() + count * size_of::<Value>()
    }

    /// The value so far from the end, of which the top is 1, if the window holds it.
    ///
    /// # Safety
    /// `end` must be the end of the deque, and the value must not be changed while it is in use.
    #[inline(always)]
    pub unsafe fn peek<'v>(&self, place: usize, end: *mut Value) -> Option<&'v Value> {
        self.holds(place, end).then(|| unsafe { &*end.sub(place) })
    }

    #[inline(always)]
    pub fn has_room(&self, end: *mut Value) -> bool {
        end < self.window.ceiling()
    }

    #[inline(always)]
    pub fn places(&self, end: *mut Value, locals: *mut Value) -> Places {
        Places { floor: self.window.floor(), end, locals, variables: self.slots }
    }

    #[inline(always)]
    pub fn current_locals(&mut self) -> *mut Value {
        self.locals.as_mut_ptr().wrapping_add(self.base)
    }

    pub fn make_writable(&mut self) {
        if !self.is_writable {
            (self.slots, self.is_writable) = (self.variables.slots_mut(), true);
        }
    }

    /// Runs from an operation until the fast run ends, and returns the one at which it did.
    fn run(&mut self, mut at: *const Operation) -> *const Operation {
        loop {
            let (end, locals) = (self.window.end(), self.current_locals());
            // SAFETY: the promises hold at the start, and each handler keeps them.
            let pause = unsafe { ((*at).handler)(at, end, locals, self) };
            at = pause.0;
            // SAFETY: a handler returns the end of the initialised values.
            unsafe { self.window.set_end(pause.1) };
            if self.reason != Reason::Yield || (self.fuel == 0 && self.cx.poll().is_err()) {
                return at;
            }
            if self.fuel == 0 {
                self.fuel = FUEL;
            }
        }
    }
}

impl Machine<'_> {
    /// Runs as far as the fast path goes, but not in a call at depth `barrier` or below.
    #[inline]
    pub(in crate::engine::vm) fn fast_path(&mut self, barrier: usize) {
        while self.frames.len() > barrier && self.run_fast(None) == Some(Reason::Returned) {
            self.leave();
        }
    }

    /// Runs the current call or else a new call of `fresh`, which becomes a frame only if the
    /// steps must finish it. `None` means that nothing was run.
    #[inline]
    pub(in crate::engine::vm) fn run_fast(&mut self, fresh: Option<&Block>) -> Option<Reason> {
        let (tasks, state) = (self.tasks.len(), &mut *self.state);
        let depth = self.frames.len() + usize::from(fresh.is_some());
        let frame = self.frames.last().filter(|_| fresh.is_none());
        let block = fresh.or(frame.map(|frame| &frame.block))?;
        let code = Code::of(block)?;
        let fast_path = &code.fast_path;
        let entry = (*fast_path.entries.get(frame.map_or(0, |frame| frame.next as usize))?)?;
        if state.queue
            || !self.queued_formulas.is_empty()
            || state.deque.maximum().is_some()
            || !fast_path.is_valid(state.variables.slots())
        {
            return None;
        }
        let base = frame
            .map_or_else(|| open_locals(block, code.slots, &mut self.locals), |frame| frame.base);
        let waiting = self.tasks.last_mut().filter(|pending| {
            fresh.is_none() && !self.underflowed && pending.awaits == Some(depth)
        });
        let mut executor = FastExecutor {
            window: state.deque.window(),
            fuel: FUEL,
            reason: Reason::Yield,
            min_double: if state.settings.precision <= DOUBLE_PRECISION {
                f64::MIN_POSITIVE
            } else {
                f64::INFINITY
            },
            slots: std::ptr::from_ref(state.variables.slots()).cast_mut(),
            is_writable: false,
            variables: &mut state.variables,
            registers: &mut state.registers,
            locals: &mut self.locals,
            base,
            calls: Vec::new(),
            max_calls: limits::CALLS.max.saturating_sub(depth + tasks),
            call_room: 0,
            callee_keys: [0; CALLEES],
            callees: [const { MaybeUninit::uninit() }; CALLEES],
            task: waiting.map(|pending| &mut *pending.task as &mut dyn Task),
            first: fast_path.operations.as_ptr(),
            effects: self.host.effects(),
            cx: Context { settings: state.settings, host: &*self.host },
            dictionary: &self.language.dictionary,
        };
        let at = executor.run(executor.first.wrapping_add(entry as usize));
        match fresh {
            Some(_) if executor.reason == Reason::Returned => {
                executor.locals.truncate(base);
                return Some(Reason::Returned);
            }
            Some(block) => self.frames.push(Frame { block: block.clone(), next: 0, base }),
            None => {}
        }

        // SAFETY: each of these operations belongs to a block that is still alive.
        let step_of = |operation: *const Operation| unsafe { (*operation).step };
        for (index, call) in executor.calls.iter().enumerate() {
            self.frames.last_mut()?.next = step_of(call.site) + 1;
            let base = executor.calls.get(index + 1).map_or(executor.base, |inner| inner.base);
            self.frames.push(Frame { block: Block::clone(&call.block), next: 0, base });
        }
        self.frames.last_mut()?.next = step_of(at);
        Some(executor.reason)
    }
}

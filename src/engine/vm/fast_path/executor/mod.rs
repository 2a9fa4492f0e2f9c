//! A fast run: one stretch of running operations, from where the steps left off until they are
//! needed again.
//!
//! This module holds all of the fast path's `unsafe` code. As one safe `match` the loop benchmarks
//! took two to five times as long. It keeps the deque's end, the locals and the operation in raw
//! pointers, and handlers reach them only through a [`Cursor`]. That relies on these:
//! - [`verify`](super::verify) has checked the code's locals and jumps, and a debug build checks them
//!   again at each use;
//! - an operation's arguments are of the kinds that [`link`](super::link) chose its handler for;
//! - no variable is made, so code that was valid once in a fast run stays so.

mod cursor;
mod frames;

use std::mem::MaybeUninit;
use std::ops::Range;

pub(super) use cursor::{At, Cursor, End, Handler, Locals, Pause, handler, mislinked, overwrite};
pub(super) use frames::leave;

use self::frames::{CALLEES, Call, Callee};
use super::operation::Operation;
use super::terms::Forecasts;
use crate::engine::context::Context;
use crate::engine::limits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::state::{Registers, Variables, Window};
use crate::engine::value::{Block, Value};
use crate::engine::vm::code::Code;
use crate::engine::vm::machine::{Frame, open_locals};
use crate::engine::vm::{Dictionary, Machine, Task};

/// How many jumps, calls and returns may pass before the handlers return to their loop. Each
/// handler calls the next as its last act, which the compiler turns into a jump; where it doesn't,
/// this and the length of a stretch still bound the native stack.
const FUEL: u32 = 96;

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
    window: Window<'a>,
    fuel: u32,
    reason: Reason,
    /// The least magnitude of a result that may stay a double. None may at a higher precision.
    min_double: f64,
    /// The variables' slots, which may be written only once `variables` has been made unique.
    slots: *mut [Option<Value>],
    is_writable: bool,
    variables: &'a mut Variables,
    registers: &'a mut Registers,
    /// The locals of every call, and where the current call's start.
    locals: &'a mut Vec<Value>,
    base: usize,
    calls: Vec<Call>,
    max_calls: usize,
    /// How many calls there may be before `calls` must grow, or the limit is reached.
    call_room: usize,
    /// A callee is initialised wherever its key is not 0.
    callee_keys: [usize; CALLEES],
    callees: [MaybeUninit<Callee>; CALLEES],
    /// The task that waits for the first frame, and that frame's operations and count of locals.
    task: Option<&'a mut dyn Task>,
    operations: Range<*const Operation>,
    frame_slots: usize,
    effects: usize,
    cx: Context<'a>,
    dictionary: &'a Dictionary,
    forecasts: Forecasts,
}

impl FastExecutor<'_> {
    #[inline(always)]
    fn current_locals(&mut self) -> *mut Value {
        self.locals.as_mut_ptr().wrapping_add(self.base)
    }

    /// Whether an operation is one of the current call's, and that call has all its locals.
    fn is_sound_at(&self, at: *const Operation) -> bool {
        let (operations, slots) = match self.calls.last().and_then(|call| Code::of(&call.block)) {
            Some(code) => (code.fast_path.operations.as_ptr_range(), code.slots),
            None => (self.operations.clone(), self.frame_slots),
        };
        operations.contains(&at) && self.base + slots <= self.locals.len()
    }

    /// Runs from an operation until the fast run ends, and returns the one at which it did.
    fn run(&mut self, mut at: *const Operation) -> *const Operation {
        loop {
            let (end, locals) = (self.window.end(), self.current_locals());
            debug_assert!(self.is_sound_at(at));
            let cursor = Cursor::new(At(at), End(end), Locals(locals), self);
            let handler = cursor.operation().handler;
            let pause = cursor.go(handler);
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
            operations: fast_path.operations.as_ptr_range(),
            frame_slots: code.slots,
            effects: self.host.effects(),
            cx: Context { settings: state.settings, units: &state.units, host: &*self.host },
            dictionary: &self.language.dictionary,
            forecasts: Forecasts::default(),
        };
        let at = executor.run(fast_path.operations.as_ptr().wrapping_add(entry as usize));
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

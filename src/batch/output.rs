//! Stdout: buffered for speed, and flushed whenever someone could be waiting for it.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::engine::error::{Error, ErrorKind, Result};
use crate::system::reason;

const BUFFER: usize = 64 << 10;
/// The first few writes go out at once, since a long computation may follow each.
const PROMPT_WRITES: usize = 64;
/// Later ones wait no longer than about this.
const DELAY: Duration = Duration::from_millis(50);
const POLLS_PER_CLOCK: u32 = 1 << 10;
/// The most that a part of the rows may hold.
const MAX_HELD: usize = 4 << 20;

pub struct Output {
    buffer: RefCell<Vec<u8>>,
    prompt_writes: Cell<usize>,
    polls: Cell<u32>,
    flushed_at: Cell<Instant>,
    closed: Cell<bool>,
    /// For a part of the rows, whose output is held and never sent: whether it is no longer wanted.
    is_over: Option<Arc<AtomicBool>>,
}

impl Output {
    pub fn new() -> Self {
        Self {
            buffer: RefCell::default(),
            prompt_writes: Cell::new(if io::stdout().is_terminal() {
                usize::MAX
            } else {
                PROMPT_WRITES
            }),
            polls: Cell::new(0),
            flushed_at: Cell::new(Instant::now()),
            closed: Cell::new(false),
            is_over: None,
        }
    }

    pub fn held(is_over: Arc<AtomicBool>) -> Self {
        Self { is_over: Some(is_over), ..Self::new() }
    }

    pub fn is_held(&self) -> bool {
        self.is_over.is_some()
    }

    pub fn take_held(&self) -> Vec<u8> {
        self.buffer.take()
    }

    /// Whether the reader has gone away, which is no failure.
    pub fn is_closed(&self) -> bool {
        self.closed.get()
    }

    /// Writes what a program prints.
    pub fn print(&self, bytes: &[u8]) -> Result<()> {
        self.write(bytes)?;
        match self.prompt_writes.get().checked_sub(1) {
            Some(left) => self.flush().map(|()| self.prompt_writes.set(left)),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        if self.buffer.borrow().len() + bytes.len() > BUFFER {
            match self.is_held() {
                true if self.buffer.borrow().len() + bytes.len() > MAX_HELD => {
                    return Err(Error::interrupted());
                }
                true => {}
                false if bytes.len() > BUFFER => {
                    return self.flush().and_then(|()| self.send(bytes));
                }
                false => self.flush()?,
            }
        }
        self.buffer.borrow_mut().extend_from_slice(bytes);
        Ok(())
    }

    /// Called often during a run, to send what has waited too long.
    #[inline]
    pub fn tick(&self) -> Result<()> {
        if self.is_over.as_ref().is_some_and(|is_over| is_over.load(Ordering::Relaxed)) {
            return Err(Error::interrupted());
        }
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(POLLS_PER_CLOCK)
            && self.flushed_at.get().elapsed() > DELAY
        {
            return self.flush();
        }
        Ok(())
    }

    pub fn flush(&self) -> Result<()> {
        if self.is_held() {
            return Ok(());
        }
        let mut buffer = self.buffer.borrow_mut();
        let sent = self.send(&buffer);
        buffer.clear();
        self.flushed_at.set(Instant::now());
        sent
    }

    fn send(&self, bytes: &[u8]) -> Result<()> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(|cause| {
            self.closed.set(cause.kind() == io::ErrorKind::BrokenPipe);
            Error::new(ErrorKind::Output, format!("can't write the output: {}", reason(&cause)))
        })
    }
}

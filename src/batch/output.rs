//! Stdout: buffered for speed, and flushed whenever someone could be waiting for it.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::engine::error::{Error, ErrorKind, Result};
use crate::system::reason;

const BUFFER: usize = 64 << 10;
/// The first few writes go out at once, since a long computation may follow each.
const PROMPT_WRITES: usize = 64;
/// Later ones wait no longer than about this.
const DELAY: Duration = Duration::from_millis(50);
const POLLS_PER_CLOCK: u32 = 1 << 10;

pub struct Output {
    buffer: RefCell<Vec<u8>>,
    prompt_writes: Cell<usize>,
    polls: Cell<u32>,
    flushed_at: Cell<Instant>,
    closed: Cell<bool>,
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
        }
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
            self.flush()?;
            if bytes.len() > BUFFER {
                return self.send(bytes);
            }
        }
        self.buffer.borrow_mut().extend_from_slice(bytes);
        Ok(())
    }

    /// Called often during a run, to send what has waited too long.
    #[inline]
    pub fn tick(&self) -> Result<()> {
        self.polls.set(self.polls.get().wrapping_add(1));
        if self.polls.get().is_multiple_of(POLLS_PER_CLOCK)
            && self.flushed_at.get().elapsed() > DELAY
        {
            return self.flush();
        }
        Ok(())
    }

    pub fn flush(&self) -> Result<()> {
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

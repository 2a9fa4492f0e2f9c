//! Work on other threads, so that nothing slow ever holds up a key or a frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use jiff::ZonedDateTime;

use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, Plot};
use crate::engine::warning::{Warning, Warnings};
use crate::system::clock;
use crate::system::memory::Budget;
use crate::system::platform::Signal;

/// Values nest 500 deep, and printing or comparing them recurses.
const STACK: usize = 16 << 20;
/// A preview that is stuck in one long call can't be ended, so only so many run at once.
const MAX_PREVIEWS: usize = 3;
/// The largest single allocation that a preview may make.
const PREVIEW_BYTES: usize = 32 << 20;
pub const THREAD_NAME: &str = "worker";

/// What wakes the screen.
pub enum Message {
    Terminal(crossterm::event::Event),
    Signal(Signal),
    /// There may be something new to draw: a task has a result or has ended.
    Progress,
}

#[derive(Clone)]
pub struct Workers {
    messages: Sender<Message>,
    previews: Arc<AtomicUsize>,
    /// How long a preview may take.
    pub timeout: Duration,
}

/// Work in progress. Dropping it asks the work to stop, and doesn't wait.
pub struct WorkHandle<T> {
    results: Receiver<T>,
    stop: Arc<AtomicBool>,
    over: bool,
}

/// The working thread's end of a task.
pub struct Outbox<T> {
    // Dropped before the waker, so that the screen wakes to find the task over, even on a panic.
    results: Sender<T>,
    waker: WakeOnDrop,
    pub stop: Arc<AtomicBool>,
}

struct WakeOnDrop(Sender<Message>);

impl Drop for WakeOnDrop {
    fn drop(&mut self) {
        _ = self.0.send(Message::Progress);
    }
}

struct Permit(Arc<AtomicUsize>);

impl Drop for Permit {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Workers {
    pub fn new(messages: Sender<Message>) -> Self {
        Self { messages, previews: Arc::default(), timeout: Duration::from_millis(400) }
    }

    pub fn start<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Outbox<T>) + Send + 'static,
    ) -> WorkHandle<T> {
        let (sender, results) = mpsc::channel();
        let stop = Arc::<AtomicBool>::default();
        let outbox = Outbox {
            results: sender,
            waker: WakeOnDrop(self.messages.clone()),
            stop: Arc::clone(&stop),
        };
        let builder = thread::Builder::new().name(THREAD_NAME.into()).stack_size(STACK);
        // A thread that can't start shows as a task that ended with no result.
        _ = builder.spawn(move || work(&outbox));
        WorkHandle { results, stop, over: false }
    }

    /// Starts work that no one has asked for, which waits its turn.
    pub fn start_preview<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Outbox<T>) + Send + 'static,
    ) -> WorkHandle<T> {
        let previews = Arc::clone(&self.previews);
        self.start(move |outbox| {
            while !outbox.is_stopped() {
                let others = previews.fetch_add(1, Ordering::Relaxed);
                let permit = Permit(Arc::clone(&previews));
                if others < MAX_PREVIEWS {
                    return work(outbox);
                }
                drop(permit);
                thread::sleep(Duration::from_millis(5));
            }
        })
    }
}

impl<T> WorkHandle<T> {
    pub fn take(&mut self) -> Option<T> {
        let received = self.results.try_recv();
        self.over = matches!(received, Err(TryRecvError::Disconnected));
        received.ok()
    }

    /// Whether `take` has found that nothing more will come.
    pub fn is_over(&self) -> bool {
        self.over
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

impl<T> Drop for WorkHandle<T> {
    fn drop(&mut self) {
        self.stop();
    }
}

impl<T> Outbox<T> {
    pub fn send(&self, result: T) {
        _ = self.results.send(result);
        _ = self.waker.0.send(Message::Progress);
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// A host that allows no effects, and gives up after a while.
    pub fn host(&self, timeout: Duration) -> PreviewHost {
        PreviewHost {
            stop: Arc::clone(&self.stop),
            deadline: Instant::now() + timeout,
            budget: Budget::for_run(),
            error: None,
            warnings: Warnings::default(),
        }
    }
}

pub struct PreviewHost {
    stop: Arc<AtomicBool>,
    deadline: Instant,
    budget: Budget,
    /// The first complaint of a dialect that goes on after an error.
    pub error: Option<String>,
    pub warnings: Warnings,
}

impl Host for PreviewHost {
    fn is_screen(&self) -> bool {
        true
    }

    fn now(&self) -> Result<ZonedDateTime> {
        clock::now()
    }

    fn poll(&self) -> Result<()> {
        self.reserve(0)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        let is_too_much = bytes > PREVIEW_BYTES || self.budget.check(bytes).is_err();
        if is_too_much || self.stop.load(Ordering::Relaxed) || Instant::now() > self.deadline {
            return Err(Error::interrupted());
        }
        Ok(())
    }

    fn warn(&self, warning: Warning) {
        self.warnings.add(&warning);
    }

    fn print(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }

    fn plot(&mut self, _: Plot) -> Result<()> {
        Ok(())
    }

    fn print_error(&mut self, message: &str) {
        self.error.get_or_insert_with(|| message.to_owned());
    }
}

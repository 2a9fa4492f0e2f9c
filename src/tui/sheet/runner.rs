//! Running a sheet's lines on another thread, which hands over each outcome as soon as it has it.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::engine::error::{Error, Result};
use crate::engine::host::Host;
use crate::sheet::{Evaluator, FileAccess, Lines, Outcome};
use crate::system::memory::Budget;
use crate::tui::background::worker::{WorkHandle, Workers};

/// A checkpoint is kept at least this often, in rows and in time, where there are few variables.
const CHECKPOINT_ROWS: usize = 64;
const CHECKPOINT_TIME: Duration = Duration::from_millis(2);

#[derive(Default)]
pub struct Progress {
    /// Each with how many rows its line has.
    pub outcomes: Vec<(Outcome, usize)>,
    pub checkpoints: Vec<Evaluator>,
}

struct Shared {
    progress: Mutex<Progress>,
    /// It runs no line from this row on.
    end: AtomicUsize,
    /// The row of a line that is to be stopped, so that the rest can go on.
    skipped: AtomicUsize,
}

impl Shared {
    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dropping it stops the work.
pub struct Runner {
    shared: Arc<Shared>,
    task: WorkHandle<()>,
}

impl Runner {
    /// Runs the lines before `end`. There will be a checkpoint on each side of the one in `focus`.
    pub fn start(
        mut evaluator: Evaluator,
        lines: Lines,
        (focus, end): (usize, usize),
        access: FileAccess,
        workers: &Workers,
    ) -> Self {
        let (end, skipped) = (AtomicUsize::new(end), AtomicUsize::new(usize::MAX));
        let shared = Arc::new(Shared { progress: Mutex::default(), end, skipped });
        let own = Arc::clone(&shared);
        let task = workers.start_preview(move |outbox| {
            let (row, budget) = (Cell::new(0), Budget::for_run());
            let watcher = Watcher { stop: &outbox.stop, skipped: &own.skipped, row, budget };
            let (mut kept_row, mut kept_at) = (evaluator.row(), Instant::now());
            while evaluator.row() < own.end.load(Ordering::Relaxed) && !outbox.is_stopped() {
                let start = evaluator.row();
                watcher.row.set(start);
                let outcome = evaluator.run_next(&lines, access, &watcher);
                // A checkpoint makes the next assignment copy every variable.
                let cost = 1 + evaluator.state().variables.slots().len() / 512;
                let (row, now) = (evaluator.row(), Instant::now());
                let is_due = row - kept_row >= CHECKPOINT_ROWS * cost
                    || now - kept_at > CHECKPOINT_TIME * cost as u32
                    || (start..=row).contains(&focus);
                let mut progress = own.progress();
                progress.outcomes.push((outcome, row - start));
                if is_due {
                    progress.checkpoints.push(evaluator.clone());
                    (kept_row, kept_at) = (row, now);
                }
            }
        });
        Self { shared, task }
    }

    /// What is new, and whether that is all that there will be.
    pub fn take(&mut self) -> (Progress, bool) {
        self.task.take();
        (std::mem::take(&mut self.shared.progress()), self.task.is_over())
    }

    pub fn end(&self) -> usize {
        self.shared.end.load(Ordering::Relaxed)
    }

    pub fn end_before(&self, row: usize) {
        self.shared.end.fetch_min(row, Ordering::Relaxed);
    }

    pub fn skip(&self, row: usize) {
        self.shared.skipped.store(row, Ordering::Relaxed);
    }
}

struct Watcher<'a> {
    stop: &'a AtomicBool,
    skipped: &'a AtomicUsize,
    row: Cell<usize>,
    budget: Budget,
}

impl Host for Watcher<'_> {
    fn poll(&self) -> Result<()> {
        self.reserve(0)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        if self.stop.load(Ordering::Relaxed)
            || self.skipped.load(Ordering::Relaxed) == self.row.get()
        {
            return Err(Error::interrupted());
        }
        self.budget.check(bytes)
    }
}

//! Sharing the rows out among the cores, in parts that are joined in order.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::groups::Groups;
use super::part::{Part, Plan, Start};
use super::readers::Reader;
use super::runner::Runner;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::system::platform;
use crate::system::text::Decoder;

/// Rows run in turn for so long before threads are started, so that a short run has none. The
/// pause doubles each time that the threads soon have to stop.
const FIRST_PAUSE: Duration = Duration::from_millis(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
/// Parts are cut to take about so long.
const PART_TIME: Duration = Duration::from_millis(2);
const MAX_PART_BYTES: usize = 256 << 10;
/// A part of several rows is given up after so long, or it would hold back its first rows' output.
const PATIENCE: Duration = Duration::from_millis(250);
/// One thread reads and writes for all, and can't keep more than so many busy.
const MAX_WORKERS: usize = 32;
/// That of a main thread, for which the limits on nesting were set.
const STACK_BYTES: usize = 8 << 20;

/// Some whole lines, and where to send what they gave.
type Job<R> = (String, SyncSender<Part<R>>);

/// A part that has been handed out.
struct Awaited<R> {
    bytes: usize,
    is_one_line: bool,
    /// It closes with nothing in it if the part must be run in turn.
    outcome: Receiver<Part<R>>,
}

/// It runs rows in turn on this thread, and hands out parts where that pays.
pub struct Scheduler<'a, 'b, 'c, R, S> {
    pub reader: &'b mut R,
    pub lines: &'b mut Decoder<S>,
    /// Whether reading more of the input would return at once.
    pub is_input_ready: &'b dyn Fn() -> bool,
    pub runner: &'b mut Runner<'a>,
    pub groups: &'b mut Groups<'c>,
}

impl<R: Reader, S: Read> Scheduler<'_, '_, '_, R, S> {
    /// Runs all the rows, in parts wherever that can be done.
    pub fn finish(mut self) -> Result<()> {
        let (mut pause, mut resume_at) = (FIRST_PAUSE, 0);
        loop {
            let Some(part_bytes) = self.run_in_turn(pause, resume_at)? else { return Ok(()) };
            let (began, workers) = (Instant::now(), count_workers());
            let plan = Plan::of(self.runner, self.groups.sole_state()).filter(|_| workers > 1);
            if let Some((plan, reader)) = plan.zip(self.reader.for_part()) {
                let start = Start::new(plan, reader, self.runner, self.groups.sole_state());
                let (before, left) =
                    (self.lines.position(), self.run_in_parts(&start, workers, part_bytes)?);
                resume_at = self.lines.position() + left as u64;
                if self.lines.position() > before + 8 * part_bytes as u64 {
                    pause = FIRST_PAUSE;
                    continue;
                }
            }
            pause = (2 * pause).min(LONGEST_PAUSE).max(4 * began.elapsed().min(LONGEST_PAUSE));
        }
    }

    /// Runs rows for at least so long, and up to a position in the input. Unless they end, it
    /// returns the size that a part should have.
    #[inline(never)]
    fn run_in_turn(&mut self, time: Duration, end: u64) -> Result<Option<usize>> {
        const MAX_STRIDE: usize = 512;
        let (began, start, mut stride) = (Instant::now(), self.lines.position(), 1);
        while began.elapsed() < time || self.lines.position() < end {
            for _ in 0..stride {
                if !self.reader.step(self.lines, self.runner, self.groups)? {
                    return Ok(None);
                }
            }
            stride = MAX_STRIDE.min(stride + stride / 8 + 1);
        }
        Ok(Some(part_bytes((self.lines.position() - start) as usize, began.elapsed())))
    }

    /// Goes on until the input ends or a part fails, and returns the size of that part.
    fn run_in_parts(&mut self, start: &Start<R>, workers: usize, bytes: usize) -> Result<usize> {
        let (jobs, queue) = mpsc::channel::<Job<R>>();
        let (queue, is_over) = (Mutex::new(queue), Arc::new(AtomicBool::new(false)));
        thread::scope(|scope| {
            let spawn = |_: &usize| {
                let (start, queue) = (start.clone(), &queue);
                let make_console = self.runner.console.for_part(Arc::clone(&is_over));
                let work = move || {
                    let next = || queue.lock().ok()?.recv().ok();
                    for (text, outcome) in std::iter::from_fn(next) {
                        let console = make_console();
                        let part =
                            console.host(None).poll().ok().and_then(|()| start.run(text, &console));
                        if let Some(part) = part {
                            _ = outcome.send(part);
                        }
                    }
                };
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).is_ok()
            };
            let workers = (0..workers).take_while(spawn).count();
            let outcome = self.share_out(start, jobs, 3 * workers, bytes);
            is_over.store(true, Ordering::Relaxed);
            // A worker may be slow to notice.
            self.runner.console.output.flush().and(outcome)
        })
    }

    fn share_out(
        &mut self,
        start: &Start<R>,
        jobs: Sender<Job<R>>,
        max_parts: usize,
        mut bytes: usize,
    ) -> Result<usize> {
        let (mut parts, mut lent) = (VecDeque::new(), 0);
        loop {
            while parts.len() < max_parts
                && let Some(text) = self.next_part(lent, bytes, parts.is_empty())
            {
                let (sender, outcome) = mpsc::sync_channel(1);
                let is_one_line = !text.trim_end().contains(['\n', '\r']);
                parts.push_back(Awaited { bytes: text.len(), is_one_line, outcome });
                lent += text.len();
                if !self.lines.is_doubtful(&text) {
                    _ = jobs.send((text, sender));
                }
            }
            let Some(awaited) = parts.pop_front() else { return Ok(0) };
            let Some(part) = self.wait_for(&awaited)? else { return Ok(awaited.bytes) };
            let (line, lines, time) = (self.lines.count(), part.lines, part.time);
            if !start.join(part, line, self.reader, self.runner, self.groups)? {
                return Ok(awaited.bytes);
            }
            self.lines.skip(awaited.bytes, lines);
            lent -= awaited.bytes;
            bytes = part_bytes(awaited.bytes, time).min(4 * bytes);
        }
    }

    /// The lines after those that are lent. It waits for input only if nothing else is to be done.
    fn next_part(&mut self, lent: usize, bytes: usize, may_wait: bool) -> Option<String> {
        while self.lines.buffered() - lent < bytes.max(1) && (self.is_input_ready)() {
            if !self.lines.read_ahead() {
                break;
            }
        }
        loop {
            if let Some(text) = self.lines.ahead(lent, bytes) {
                return Some(text.to_owned());
            }
            let is_too_long = self.lines.buffered() - lent > MAX_PART_BYTES;
            if is_too_long || !(may_wait || (self.is_input_ready)()) || !self.lines.read_ahead() {
                return None;
            }
        }
    }

    fn wait_for(&self, awaited: &Awaited<R>) -> Result<Option<Part<R>>> {
        const MOMENT: Duration = Duration::from_millis(20);
        match awaited.outcome.recv_timeout(MOMENT) {
            Err(RecvTimeoutError::Timeout) => self.runner.console.output.flush()?,
            outcome => return Ok(outcome.ok()),
        }
        Ok(match awaited.is_one_line {
            true => awaited.outcome.recv().ok(),
            false => awaited.outcome.recv_timeout(PATIENCE).ok(),
        })
    }
}

/// The size of a part, given the time that so many bytes took.
fn part_bytes(bytes: usize, time: Duration) -> usize {
    ((bytes as f64 * PART_TIME.div_duration_f64(time)) as usize).clamp(1, MAX_PART_BYTES)
}

fn count_workers() -> usize {
    // A thread's stack and heap take address space, which `ulimit -v` counts.
    const ADDRESS_SPACE: usize = 512 << 20;
    let allowed = platform::memory_cap().map_or(MAX_WORKERS, |cap| cap / ADDRESS_SPACE);
    thread::available_parallelism().map_or(1, usize::from).min(allowed).min(MAX_WORKERS)
}

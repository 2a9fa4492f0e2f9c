//! The answers beside a sheet's lines, and which of them an edit has put out of date.

use std::time::{Duration, Instant};

use super::buffer::Splice;
use super::runner::Runner;
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::sheet::{Evaluator, FileAccess, Lines, MAX_ROWS, Outcome};
use crate::tui::background::worker::Workers;

/// Answers that are out of date stay in view for so long, so that a quick run costs no flicker.
const GRACE: Duration = Duration::from_millis(100);
/// How often the screen looks for progress.
const WATCH: Duration = Duration::from_millis(50);
/// A line may take so many times as long as a preview, unless the user has asked for the run.
const TIMEOUTS: u32 = 8;

#[derive(Default)]
struct Row {
    outcome: Outcome,
    /// For the first row of a line, how many rows its meaning depends on. For the others, none.
    reach: usize,
    /// Its last answer before the edits of this episode, if they have run it again.
    earlier: Option<(u64, Option<Value>)>,
}

struct Run {
    runner: Runner,
    /// The row that it is on, and since when.
    row: usize,
    since: Instant,
    is_unlimited: bool,
}

pub struct Answers {
    rows: Vec<Row>,
    /// The rows before this one are up to date.
    fresh: usize,
    stale_since: Instant,
    /// In the order of their rows. The first is the start of the sheet.
    checkpoints: Vec<Evaluator>,
    run: Option<Run>,
    /// What the lines up to the cursor's leave, with the row for which that is known to be right.
    at_cursor: (Evaluator, Option<usize>),
    peek: Option<(Runner, usize)>,
    /// Edits of one line are one episode, and answers are marked that differ from before it.
    episode: (u64, Option<usize>),
    pub may_read_files: bool,
}

impl Answers {
    pub fn new(rows: usize, settings: Settings) -> Self {
        let start = Evaluator::new(settings);
        Self {
            rows: std::iter::repeat_with(Row::default).take(rows).collect(),
            fresh: 0,
            stale_since: Instant::now(),
            checkpoints: vec![start.clone()],
            run: None,
            at_cursor: (start, None),
            peek: None,
            episode: (0, None),
            may_read_files: false,
        }
    }

    /// `None` while the row's answer is not known.
    pub fn get(&self, row: usize) -> Option<&Outcome> {
        let is_shown = row < self.fresh || self.stale_since.elapsed() < GRACE;
        self.rows.get(row).filter(|_| is_shown).map(|row| &row.outcome)
    }

    /// The outcomes that are up to date, each with its line's rows.
    pub fn all(&self) -> impl Iterator<Item = (std::ops::Range<usize>, &Outcome)> {
        let starts = (0..self.fresh).filter(|&row| self.rows[row].reach > 0);
        let ends = starts.clone().skip(1).chain([self.fresh]);
        starts.zip(ends).map(|(start, end)| (start..end, &self.rows[end - 1].outcome))
    }

    pub fn is_complete(&self) -> bool {
        self.fresh == self.rows.len()
    }

    /// Whether the latest edits have given the row another answer than it had.
    pub fn has_changed(&self, row: usize) -> bool {
        let Row { outcome, earlier, .. } = &self.rows[row];
        let text = |value: &Value| value.abbreviated(&outcome.settings, 60);
        match (earlier, outcome.answers.last()) {
            (Some((episode, old)), Some(new)) if *episode == self.episode.0 && *episode > 0 => old
                .as_ref()
                .is_some_and(|old| !old.is_copy_of(&new.value) && text(old) != text(&new.value)),
            _ => false,
        }
    }

    pub fn at_cursor(&self) -> &Evaluator {
        &self.at_cursor.0
    }

    /// The row of a line that is keeping the others waiting.
    pub fn slow_row(&self) -> Option<usize> {
        self.run.as_ref().filter(|run| run.since.elapsed() > 2 * GRACE).map(|run| run.row)
    }

    /// Makes the running line fail, and says whether there was one.
    pub fn stop_line(&self) -> bool {
        self.run.as_ref().inspect(|run| run.runner.skip(run.row)).is_some()
    }

    pub fn is_working(&self) -> bool {
        self.run.is_some() || self.peek.is_some()
    }

    pub fn wakeup(&self) -> Option<Instant> {
        self.run.as_ref().map(|_| Instant::now() + WATCH)
    }

    /// `lines` may have had later edits too.
    pub fn edit(&mut self, Splice { row, removed, added }: Splice, lines: &Lines) {
        let reaches = |&above: &usize| match above < self.fresh {
            true => above + self.rows[above].reach > row,
            false => lines.get(above).is_none_or(|line| line.is_open()),
        };
        let first = (row.saturating_sub(MAX_ROWS)..row).find(reaches).unwrap_or(row);
        self.outdate_from(first);
        // An edited line keeps its old answer in view until it has a new one.
        let kept = removed.min(added);
        let new_rows = std::iter::repeat_with(Row::default).take(added - kept);
        self.rows.splice(row + kept..row + removed, new_rows);
        if self.episode.1.replace(row) != Some(row) {
            self.episode.0 += 1;
        }
    }

    fn outdate_from(&mut self, row: usize) {
        if self.is_complete() {
            self.stale_since = Instant::now();
        }
        self.fresh = self.fresh.min(row);
        self.checkpoints.truncate(self.checkpoints.partition_point(|it| it.row() <= row));
        // A slow line above the edit need not start again.
        self.run.take_if(|run| run.row >= row);
        self.run.iter().for_each(|run| run.runner.end_before(row));
        (self.at_cursor.1, self.peek) = (None, None);
    }

    /// Runs every line afresh, with no limit on time. Only such a run writes files.
    pub fn run_again(&mut self, lines: &Lines, cursor: usize, workers: &Workers) {
        self.outdate_from(0);
        self.episode = (self.episode.0 + 1, None);
        let access = if self.may_read_files { FileAccess::ReadAndWrite } else { FileAccess::None };
        self.start(lines, cursor, access, workers);
        self.run.iter_mut().for_each(|run| run.is_unlimited = true);
    }

    fn access(&self) -> FileAccess {
        if self.may_read_files { FileAccess::Read } else { FileAccess::None }
    }

    fn checkpoint_before(&self, row: usize) -> &Evaluator {
        &self.checkpoints[self.checkpoints.partition_point(|it| it.row() <= row) - 1]
    }

    fn start(&mut self, lines: &Lines, cursor: usize, access: FileAccess, workers: &Workers) {
        let from = self.checkpoint_before(self.fresh).clone();
        let row = from.row();
        let runner = Runner::start(from, lines.clone(), (cursor, lines.len()), access, workers);
        self.run = Some(Run { runner, row, since: Instant::now(), is_unlimited: false });
    }

    /// Waits a moment for the lines up to the cursor's, so that a key which needs their answers
    /// does the same however fast it follows the last.
    pub fn catch_up(&mut self, lines: &Lines, cursor: usize, workers: &Workers) {
        let deadline = Instant::now() + 2 * GRACE;
        self.refresh(lines, cursor, workers);
        while self.at_cursor.1 != Some(cursor)
            && self.slow_row().is_none()
            && Instant::now() < deadline
        {
            std::thread::sleep(Duration::from_millis(1));
            self.refresh(lines, cursor, workers);
        }
    }

    /// Takes in what has been worked out, and starts what is still missing.
    pub fn refresh(&mut self, lines: &Lines, cursor: usize, workers: &Workers) {
        self.collect(lines, workers.timeout * TIMEOUTS);
        if self.run.is_none() && !self.is_complete() {
            self.start(lines, cursor, self.access(), workers);
        }
        self.follow_cursor(lines, cursor, workers);
    }

    fn collect(&mut self, lines: &Lines, limit: Duration) {
        let Some(run) = &mut self.run else { return };
        let ((progress, is_over), end) = (run.runner.take(), run.runner.end());
        if !progress.outcomes.is_empty() {
            run.since = Instant::now();
        }
        for (outcome, count) in progress.outcomes {
            let Some(rows) = self.rows[..end].get_mut(run.row..run.row + count) else { break };
            for row in rows.iter_mut() {
                let mut old = std::mem::take(&mut row.outcome);
                if row.earlier.as_ref().is_none_or(|(episode, _)| *episode != self.episode.0) {
                    row.earlier = Some((self.episode.0, old.answers.pop().map(|it| it.value)));
                }
                row.reach = 0;
            }
            rows[0].reach = if count == 1 && lines[run.row].is_open() { MAX_ROWS } else { count };
            rows[count - 1].outcome = outcome;
            run.row += count;
        }
        self.fresh = self.fresh.max(run.row);
        let known = self.checkpoints.last().map_or(0, Evaluator::row);
        let is_new = |checkpoint: &Evaluator| (known + 1..=run.row).contains(&checkpoint.row());
        self.checkpoints.extend(progress.checkpoints.into_iter().filter(is_new));
        if !run.is_unlimited && run.since.elapsed() > limit {
            run.runner.skip(run.row);
        }
        if is_over || run.row >= end {
            if run.row < end {
                // Running it again would only meet the same bug.
                for row in &mut self.rows[run.row..] {
                    *row = Row { outcome: Outcome::of_bug(), reach: 1, earlier: None };
                }
                self.fresh = self.rows.len();
            }
            self.run = None;
        }
    }

    /// The lines between a checkpoint and the cursor are quick, or there would be a nearer one.
    fn follow_cursor(&mut self, lines: &Lines, cursor: usize, workers: &Workers) {
        self.peek.take_if(|(_, row)| *row != cursor);
        if self.at_cursor.1 == Some(cursor) || cursor >= self.fresh {
            return;
        }
        let end =
            (cursor + 1..self.fresh).find(|&row| self.rows[row].reach > 0).unwrap_or(self.fresh);
        let nearest = self.checkpoint_before(end).clone();
        match &mut self.peek {
            _ if nearest.row() == end => self.at_cursor = (nearest, Some(cursor)),
            None => {
                let runner =
                    Runner::start(nearest, lines.clone(), (cursor, end), self.access(), workers);
                self.peek = Some((runner, cursor));
            }
            Some((runner, _)) => {
                let (mut progress, is_over) = runner.take();
                let found = progress.checkpoints.pop().filter(|it| it.row() == end);
                if is_over || found.is_some() {
                    self.at_cursor = (found.unwrap_or(nearest), Some(cursor));
                }
            }
        }
        self.peek.take_if(|_| self.at_cursor.1 == Some(cursor));
    }
}

//! Running a draft's lines on a calculator of their own, and taking the outcome over.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use imbl::Vector;

use super::draft::{Draft, DraftLine, Original};
use super::host::{HeldEffects, ReplayHost};
use super::outside::OutsideChanges;
use crate::calculator::frontend::Frontend;
use crate::calculator::{Calculator, Run, Snapshot, commands};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::session::Entry;

/// Origins take most of a line's time, and few reach further back than this, so a preview works
/// them out only for its last lines.
const PREVIEWED_ORIGINS: usize = 8;
/// How much of a line an error quotes.
const QUOTED_CHARACTERS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Preview,
    Screen,
    /// `:amend`. With `!`, later lines write their files again.
    Command {
        rewrites_files: bool,
    },
}

/// What a draft's lines gave.
pub struct Replay {
    /// The index of the first line that was run.
    pub first: usize,
    /// For each line from there that has run, its last entry. A blank line has none.
    pub entries: Vec<Option<Arc<Entry>>>,
    /// Why the line after those failed.
    pub error: Option<Error>,
    /// It holds only the new entries and their steps of undo.
    calculator: Calculator,
    effects: HeldEffects,
}

/// The index of the line at which a replay stopped, and why.
pub struct Failure {
    pub line: usize,
    pub error: Error,
}

impl Replay {
    /// The state after the last line. After a failure it may be half way through a line.
    pub fn end(&self) -> &Snapshot {
        self.calculator.now()
    }
}

impl Draft {
    /// Runs the lines from the first that was edited, up to any that fails. `host` is asked only to
    /// read files and whether to stop.
    pub fn replay(&self, purpose: Purpose, host: &mut dyn Host) -> Replay {
        let first = self.first_edited().unwrap_or(self.lines.len());
        let start = self.originals_from(first).find_map(|original| original.before.as_ref());
        let mut calculator = self.base.detached_at(self.at(start));
        if self.originals_from(first).any(|original| commands::is_load(&original.entry.line)) {
            // A `:reload` before that line must not take its file.
            calculator.last_loaded = None;
        }
        let (mut host, mut run) = (ReplayHost::new(host), Run::replayed());
        let mut entries = Vec::with_capacity(self.lines.len() - first);
        let mut lines = self.lines.iter().enumerate().skip(first);
        let outcome = lines.try_for_each(|(index, line)| {
            let serial = calculator.next_serial;
            if !matches!(purpose, Purpose::Command { .. }) {
                // On the screen, a local lasts for one line.
                run = Run::replayed();
            }
            run.is_previewed = purpose == Purpose::Preview;
            run.tracks_origins = !run.is_previewed || index + PREVIEWED_ORIGINS >= self.lines.len();
            match line.entry().filter(|_| !line.runs()) {
                Some(entry) => calculator.record(Entry::clone(entry), None),
                None => {
                    // Once the user has chosen the seed, the generator runs on as in a script.
                    if !calculator.now.state.is_seeded {
                        calculator.now.state.random = self.seed_for(line, serial);
                    }
                    self.run_line(line, &mut calculator, &mut host, &mut run)?;
                }
            }
            entries.push(calculator.history.back().filter(|last| last.serial >= serial).cloned());
            Ok(())
        });
        if !calculator.now.state.is_seeded {
            calculator.now.state.random = self.base.state().random;
        }
        calculator.now.state.deque.share();
        Replay { first, entries, error: outcome.err(), calculator, effects: host.effects }
    }

    /// The calculator with the edits made, as one step of undo. If a line fails, there has been
    /// no effect.
    pub fn commit(
        &self,
        purpose: Purpose,
        frontend: &mut dyn Frontend,
    ) -> Result<(Calculator, Option<String>), Failure> {
        let Replay { first, entries, error, calculator, effects } = self.replay(purpose, frontend);
        if let Some(error) = error {
            return Err(Failure { line: first + entries.len(), error });
        }
        let rewrites_files = purpose == Purpose::Command { rewrites_files: true };
        let skipped = (effects.perform(frontend, purpose == Purpose::Screen, rewrites_files))
            .map_err(|error| Failure { line: first, error })?;
        let notice = (!skipped.is_empty()).then(|| {
            let files: Vec<_> = skipped.into_iter().collect();
            format!("later lines did not write {} again", files.join(", "))
        });
        let mut amended = Calculator::clone(&self.base);
        if first < self.lines.len() {
            let replaced = self.originals_from(first).next();
            amended
                .replace_end(replaced.map(|old| (old.entry.serial, old.steps_before)), calculator);
        }
        Ok((amended, notice))
    }

    /// A failure as a message that names its line.
    pub fn explain(&self, Failure { line, error }: Failure) -> Error {
        let text = self.lines[line].text();
        let mut quoted: String = text.chars().take(QUOTED_CHARACTERS).collect();
        quoted.extend((quoted.len() < text.len()).then_some('…'));
        match error.kind() {
            ErrorKind::Interrupted | ErrorKind::Output => error,
            _ => error.about(format_args!("nothing has changed, since `{quoted}` would fail")),
        }
    }

    fn run_line(
        &self,
        line: &DraftLine,
        calculator: &mut Calculator,
        host: &mut ReplayHost,
        run: &mut Run,
    ) -> Result<()> {
        host.is_new = line.is_edited();
        run.read_like(line.entry().map(Arc::as_ref), line.is_edited());
        host.clock.repeat(line.entry().map_or(&[], |entry| &entry.clock));
        let is_loaded = !line.is_edited() && line.entry().is_some_and(|entry| entry.is_loaded);
        let before = is_loaded.then(|| calculator.state().clone());
        match line.text() {
            // The history trims line ends, and this was Getchl's Enter key.
            "" if !line.is_edited()
                && line.dialect == Dialect::Getchl
                && line.original.is_some() =>
            {
                calculator.run_again("\n", line.dialect, host, run)?
            }
            text if line.is_edited() && text.trim().is_empty() => {}
            text => calculator.run_again(text, line.dialect, host, run)?,
        }
        if let Some(before) = before {
            calculator.note_loaded_line(&before);
        }
        let Some(original) = &line.original else {
            return Ok(());
        };
        let outside = self.outside_changes(original, host)?;
        outside.apply(calculator.state_mut(), &self.at(original.before.as_ref()).state)
    }

    fn outside_changes<'a>(
        &self,
        original: &'a Original,
        host: &mut ReplayHost,
    ) -> Result<&'a OutsideChanges> {
        if let Some(known) = original.outside.get() {
            return Ok(known);
        }
        let [before, next] = [&original.before, &original.after].map(|step| self.at(step.as_ref()));
        let has_init_script = self.base.init_script.is_some();
        let found = OutsideChanges::find(
            original.entry.code(),
            &before.state,
            &next.state,
            has_init_script,
            || match self.base.rerun(&original.entry, before, host).0 {
                // The line no longer runs, perhaps for want of a file, so all counts as its own.
                Err(error) if error.is_catchable() => Ok(next.state.clone()),
                outcome => outcome,
            },
        )?;
        Ok(original.outside.get_or_init(|| found))
    }

    /// A line that drew random numbers draws the same again. Any other gets numbers of its own,
    /// and not those of the next line.
    fn seed_for(&self, line: &DraftLine, serial: u64) -> u64 {
        let drawn = line.original.as_ref().and_then(|original| {
            let [before, after] =
                [&original.before, &original.after].map(|step| self.at(step.as_ref()).state.random);
            (before != after).then_some(before)
        });
        drawn.unwrap_or_else(|| {
            let mut hasher = DefaultHasher::new();
            (self.base.state().random, serial).hash(&mut hasher);
            hasher.finish()
        })
    }
}

/// Runs a colon command on a state alone. Only one that changes the state can be run so.
pub fn run_command_again(line: &str, state: &mut State, host: &mut ReplayHost) -> Result<()> {
    let mut calculator = Calculator::new();
    std::mem::swap(calculator.state_mut(), state);
    let outcome = calculator.run_again(line, Dialect::Walc, host, &mut Run::repeated());
    std::mem::swap(calculator.state_mut(), state);
    outcome
}

impl Calculator {
    /// Runs one line of the history again from the state before it, and holds its effects back.
    pub(in crate::calculator) fn rerun(
        &self,
        entry: &Entry,
        before: &Snapshot,
        host: &mut dyn Host,
    ) -> (Result<State>, HeldEffects) {
        let (mut host, mut run) = (ReplayHost::new(host), Run::replayed());
        host.clock.repeat(&entry.clock);
        run.read_like(Some(entry), false);
        let mut calculator = self.detached_at(before);
        let outcome = calculator.run_again(&entry.line, entry.dialect, &mut host, &mut run);
        (outcome.map(|()| calculator.now.state), host.effects)
    }

    /// A calculator at a state, with no history and no session to save to.
    fn detached_at(&self, snapshot: &Snapshot) -> Self {
        Self {
            now: snapshot.clone(),
            history: Vector::new(),
            undo: Vector::new(),
            redo: Vector::new(),
            autosaver: None,
            ..self.clone()
        }
    }
}

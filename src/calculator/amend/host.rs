//! The host of a replay, which holds every effect back. Edits of the history and sheets share it.

use std::collections::BTreeSet;

use jiff::ZonedDateTime;

use crate::calculator::capture::KeptOutput;
use crate::calculator::frontend::Frontend;
use crate::engine::error::Result;
use crate::engine::host::{Host, Plot, Row, WriteMode};
use crate::engine::lines::{Lines, TextLines};
use crate::engine::warning::Warning;
use crate::system::clock::{Clock, Readings};

pub struct ReplayHost<'a> {
    inner: &'a mut dyn Host,
    /// Whether the running line was edited, so that what it does is new and not a repeat.
    pub is_new: bool,
    printed: KeptOutput,
    pub clock: Clock,
    pub effects: HeldEffects,
}

/// What the lines would do, in order, each with whether it is new.
#[derive(Clone, Default)]
pub struct HeldEffects(Vec<(Effect, bool)>);

#[derive(Clone)]
enum Effect {
    Print(Vec<u8>),
    Plot(Plot),
    Write { path: String, bytes: Vec<u8>, mode: WriteMode },
}

impl<'a> ReplayHost<'a> {
    pub fn new(inner: &'a mut dyn Host) -> Self {
        Self {
            inner,
            is_new: false,
            printed: KeptOutput::default(),
            clock: Clock::default(),
            effects: HeldEffects::default(),
        }
    }

    /// What a file would hold, if the replay has replaced its contents.
    fn written(&self, wanted: &str) -> Option<Vec<u8>> {
        let mut contents: Option<Vec<u8>> = None;
        for (effect, _) in &self.effects.0 {
            match effect {
                Effect::Write { path, bytes, mode } if path == wanted => match mode {
                    WriteMode::Replace => contents = Some(bytes.clone()),
                    WriteMode::Append => contents.iter_mut().for_each(|old| old.extend(bytes)),
                },
                _ => {}
            }
        }
        contents
    }
}

impl HeldEffects {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Forgets all but the first so many.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Takes out what was printed and drawn after the first so many effects, and leaves the writes.
    pub fn take_shown(&mut self, after: usize) -> (Vec<u8>, Vec<Plot>) {
        let (mut printed, mut plots) = (Vec::new(), Vec::new());
        for effect in self.0.split_off(after) {
            match effect {
                (Effect::Print(bytes), _) => printed.extend(bytes),
                (Effect::Plot(plot), _) => plots.push(plot),
                write => self.0.push(write),
            }
        }
        (printed, plots)
    }

    /// The files that are written after the first so many effects.
    pub fn written_paths(&self, after: usize) -> Vec<String> {
        let paths = self.0[after..].iter().filter_map(|(effect, _)| match effect {
            Effect::Write { path, .. } => Some(path),
            _ => None,
        });
        BTreeSet::from_iter(paths).into_iter().cloned().collect()
    }

    /// Carries out those that are new. A chart may be drawn again, and files written again if that
    /// was asked for. It returns the files that were left as they are.
    pub fn perform(
        self,
        host: &mut dyn Host,
        repeats_plots: bool,
        repeats_writes: bool,
    ) -> Result<BTreeSet<String>> {
        let mut skipped = BTreeSet::new();
        for (effect, is_new) in self.0 {
            match effect {
                Effect::Print(bytes) => host.print(&bytes)?,
                Effect::Plot(plot) if is_new || repeats_plots => host.plot(plot)?,
                Effect::Plot(_) => {}
                Effect::Write { path, bytes, mode } if is_new || repeats_writes => {
                    host.write_file(&path, &bytes, mode)?
                }
                Effect::Write { path, .. } => _ = skipped.insert(path),
            }
        }
        Ok(skipped)
    }
}

impl Host for ReplayHost<'_> {
    fn is_screen(&self) -> bool {
        self.inner.is_screen()
    }

    fn now(&self) -> Result<ZonedDateTime> {
        self.clock.now()
    }

    fn poll(&self) -> Result<()> {
        self.inner.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.inner.reserve(bytes)
    }

    fn warn(&self, warning: Warning) {
        if self.is_new {
            self.inner.warn(warning);
        }
    }

    fn row(&self) -> Option<&dyn Row> {
        self.inner.row()
    }

    fn print(&mut self, bytes: &[u8]) -> Result<()> {
        self.printed.push(bytes);
        match self.effects.0.last_mut() {
            _ if !self.is_new => {}
            Some((Effect::Print(earlier), _)) => earlier.extend(bytes),
            _ => self.effects.0.push((Effect::Print(bytes.into()), true)),
        }
        Ok(())
    }

    fn plot(&mut self, plot: Plot) -> Result<()> {
        self.effects.0.push((Effect::Plot(plot), self.is_new));
        Ok(())
    }

    fn print_error(&mut self, message: &str) {
        self.printed.push(format!("{message}\n").as_bytes());
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        match self.written(path) {
            Some(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
            None => self.inner.read_file(path),
        }
    }

    fn read_file_bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        self.written(path).map_or_else(|| self.inner.read_file_bytes(path), Ok)
    }

    fn open_table(&mut self, path: &str) -> Result<Box<dyn Lines>> {
        match self.written(path) {
            Some(bytes) => {
                Ok(Box::new(TextLines::new(path, String::from_utf8_lossy(&bytes).into_owned())))
            }
            None => self.inner.open_table(path),
        }
    }

    fn write_file(&mut self, path: &str, bytes: &[u8], mode: WriteMode) -> Result<()> {
        let write = Effect::Write { path: path.to_owned(), bytes: bytes.into(), mode };
        self.effects.0.push((write, self.is_new));
        Ok(())
    }

    fn full_path(&self, path: &str) -> String {
        self.inner.full_path(path)
    }
}

impl Frontend for ReplayHost<'_> {
    fn take_clock_readings(&mut self) -> Readings {
        self.clock.take_readings()
    }

    fn take_printed(&mut self) -> String {
        self.printed.take()
    }
}

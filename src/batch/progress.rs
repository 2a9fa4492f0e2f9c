//! A progress bar on stderr, for a file that takes a while.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::system::platform;

const QUIET_TIME: Duration = Duration::from_millis(300);

/// A reader that shows how far it has got. The bar is cleared when it is dropped.
pub struct ProgressReader<R> {
    reader: R,
    /// `None` where no bar is wanted.
    total: Option<u64>,
    done: u64,
    started: Instant,
    bar: Option<ProgressBar>,
}

/// The length of what is to be read, if it is a plain file.
pub fn length(file: Option<&File>) -> Option<u64> {
    let metadata = match file {
        Some(file) => file.metadata(),
        None => platform::stdin_metadata(),
    };
    metadata.ok().filter(std::fs::Metadata::is_file).map(|metadata| metadata.len())
}

impl<R> ProgressReader<R> {
    /// There is no bar if results are going to the terminal as it would be drawn.
    pub fn new(reader: R, total: Option<u64>, prints_rows: bool) -> Self {
        let is_wanted = io::stderr().is_terminal() && !(prints_rows && io::stdout().is_terminal());
        Self {
            reader,
            total: total.filter(|_| is_wanted),
            done: 0,
            started: Instant::now(),
            bar: None,
        }
    }
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.done += count as u64;
        if let Some(total) = self.total.filter(|_| self.started.elapsed() > QUIET_TIME) {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template(
                    "{wide_bar} {percent}% of {total_bytes}, {eta} left",
                );
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                ProgressBar::new(total)
                    .with_style(style)
                    .with_position(self.done)
                    .with_finish(ProgressFinish::AndClear)
            });
            bar.set_position(self.done);
        }
        Ok(count)
    }
}

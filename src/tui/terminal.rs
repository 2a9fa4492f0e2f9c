//! Taking the terminal over, listening to it, and giving it back however walc ends.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;
use std::{panic, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::worker::{self, Message};

/// Clicks and the wheel only. crossterm's own request adds every movement, which would wake walc.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1006h";

pub struct Terminal {
    /// Its own drop would panic on a terminal that has gone.
    inner: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Terminal {
    pub fn open(wants_mouse: bool, messages: &Sender<Message>) -> io::Result<Self> {
        let (mut signals, sender) = (
            Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?,
            messages.clone(),
        );
        thread::Builder::new().spawn(move || {
            signals
                .forever()
                .try_for_each(|signal| sender.send(Message::Signal(signal)))
        })?;
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // A worker's panic only fails its job, and the screen says so.
            if thread::current().name() != Some(worker::THREAD_NAME) {
                restore();
                report(panic);
            }
        }));

        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let opened = Self {
            inner: ManuallyDrop::new(ratatui::Terminal::new(backend)?),
        };
        terminal::enable_raw_mode()?;
        if wants_mouse {
            io::stdout().write_all(REPORT_CLICKS.as_bytes())?;
        }
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            terminal::Clear(terminal::ClearType::All),
            EnableBracketedPaste
        )?;

        let sender = messages.clone();
        thread::Builder::new().spawn(move || {
            while event::read().is_ok_and(|event| sender.send(Message::Terminal(event)).is_ok()) {}
            // A terminal that can't be read is as good as hung up.
            _ = sender.send(Message::Signal(SIGHUP));
        })?;
        Ok(opened)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.inner.draw(draw).map(drop)
    }

    /// Puts text on the clipboard with OSC 52, which works over ssh.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        let backend = self.inner.backend_mut();
        write!(backend, "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
        backend.flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// A second call does nothing, so that it can't wipe out a panic's message.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = terminal::disable_raw_mode();
    }
}

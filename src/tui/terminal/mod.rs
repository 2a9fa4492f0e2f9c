//! Taking the terminal over, and giving it back when walc is suspended and however it ends.

mod console;
pub mod decoder;
mod painter;
mod reader;

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::Mutex;
use std::sync::mpsc::Sender;
use std::{env, panic, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{
    self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use self::painter::Painter;
use crate::system::exhaustion;
use crate::system::platform::{self, Signal};
use crate::tui::background::worker::{self, Message};

/// Clicks and the wheel only. crossterm's own request adds every movement, which would wake walc.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
/// crossterm's own request fails on Windows, unless crossterm had turned the mouse on.
const REPORT_NO_CLICKS: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";
const COPY_START: &str = "52;c;";
/// The most that `copy` can take. tmux silently drops a sequence that, with a zero after it, doesn't
/// fit in 1 MiB. Over ssh nothing tells for sure whether tmux is there, so the limit always applies.
pub const MAX_COPY_BYTES: usize = ((1 << 20) - 1 - COPY_START.len()) / 4 * 3;

/// The messages of other threads' panics, which wait until the screen has closed.
static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub struct Terminal {
    backend: CrosstermBackend<BufWriter<Stdout>>,
    painter: Painter,
    wants_mouse: bool,
    /// False while a shell has the terminal, and walc runs in the background.
    is_ours: bool,
}

impl Terminal {
    pub fn open(wants_mouse: bool, messages: &Sender<Message>) -> io::Result<Self> {
        let sender = messages.clone();
        platform::listen(move |signal| sender.send(Message::Signal(signal)).is_ok())?;
        set_panic_hook();
        close_if_memory_runs_out(messages.clone());
        // The theme has been chosen with NO_COLOR in mind, so crossterm must not obey it again.
        crossterm::style::force_color_output(true);
        let mut opened = Self {
            backend: CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())),
            painter: Painter::new(has_true_colour()),
            wants_mouse,
            is_ours: false,
        };
        opened.take_over()?;
        reader::start(messages)?;
        Ok(opened)
    }

    fn take_over(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        self.is_ours = true;
        self.painter.forget();
        if self.wants_mouse {
            self.backend.write_all(REPORT_CLICKS.as_bytes())?;
        }
        // A character that the terminal draws wider than expected must not push its row down.
        execute!(self.backend, EnterAlternateScreen, DisableLineWrap)?;
        // An old Windows console has no such mode.
        _ = execute!(self.backend, EnableBracketedPaste);
        Ok(())
    }

    /// Gives the terminal back until `resume`.
    pub fn release(&mut self) {
        restore();
        self.is_ours = false;
    }

    /// Takes the terminal again after a stop, unless walc goes on in the background.
    pub fn resume(&mut self) -> io::Result<()> {
        if platform::is_in_background() {
            self.is_ours = false;
            return Ok(());
        }
        // After SIGSTOP a shell has changed the modes, which crossterm still takes to be raw.
        if !platform::is_terminal_raw() {
            terminal::disable_raw_mode()?;
        }
        self.take_over()
    }

    /// `draw` fills a buffer, and returns the place of the cursor.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer) -> Option<Position>) -> io::Result<()> {
        if self.is_ours { self.painter.paint(&mut self.backend, draw) } else { Ok(()) }
    }

    /// Puts text on the clipboard with OSC 52, which works over ssh.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        write!(self.backend, "\x1b]{COPY_START}{}\x07", BASE64_STANDARD.encode(text))?;
        self.backend.flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
        for message in PANICS.lock().iter_mut().flat_map(|messages| messages.drain(..)) {
            _ = writeln!(io::stderr(), "{message}");
        }
    }
}

/// Windows Terminal doesn't set `COLORTERM`, and terminfo's `-direct` entries mean the same.
fn has_true_colour() -> bool {
    env::var("COLORTERM").is_ok_and(|value| matches!(value.as_str(), "truecolor" | "24bit"))
        || env::var("TERM").is_ok_and(|name| name.ends_with("-direct"))
        || env::var_os("WT_SESSION").is_some()
}

/// Only a panic of the screen's own thread ends the screen.
fn set_panic_hook() {
    let (report, screen) = (panic::take_hook(), thread::current().id());
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == screen {
            restore();
            report(panic);
        } else if thread::current().name() != Some(worker::THREAD_NAME)
            && let Ok(mut messages) = PANICS.lock()
        {
            // A worker's panic is left out: it only fails its job, and the screen says so.
            messages.push(format!("walc: a background thread {panic}"));
        }
    }));
}

/// The screen then saves and closes as after a hang-up, unless its own thread was refused.
fn close_if_memory_runs_out(messages: Sender<Message>) {
    let screen = thread::current().id();
    exhaustion::before_ending(move || {
        if thread::current().id() != screen {
            _ = PANICS.lock().map(|mut waiting| waiting.push(exhaustion::MESSAGE.to_owned()));
            _ = messages.send(Message::Signal(Signal::End(platform::HANG_UP)));
            thread::sleep(exhaustion::GRACE);
        }
        restore();
    });
}

/// A second call does nothing, so that it can't wipe out a panic's message.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) && !platform::is_in_background() {
        // Each step is taken even if another fails.
        let mut stdout = io::stdout();
        _ = stdout.write_all(REPORT_NO_CLICKS.as_bytes());
        _ = execute!(stdout, DisableBracketedPaste);
        _ = execute!(stdout, EnableLineWrap);
        _ = execute!(stdout, LeaveAlternateScreen);
        _ = execute!(stdout, cursor::Show);
        _ = terminal::disable_raw_mode();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;
    use std::sync::mpsc;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// No input makes walc panic, so the test runs itself in a pseudo-terminal and panics there.
    /// It does so only if the panic of another thread has left the screen as it was.
    #[test]
    fn a_panic_restores_the_terminal_and_shows_its_message() {
        const INNER: &str = "WALC_TEST_PANIC";
        if std::env::var_os(INNER).is_some() {
            let _terminal = Terminal::open(true, &mpsc::channel().0).unwrap();
            _ = thread::spawn(|| panic!("elsewhere")).join();
            if terminal::is_raw_mode_enabled().unwrap() {
                panic!("on purpose");
            }
            return;
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = pair.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_restores_the_terminal", "--nocapture"]);
        command.env(INNER, "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
        assert!(!child.wait().unwrap().success());

        assert!(String::from_utf8_lossy(&output).contains(REPORT_CLICKS));
        let mut parser = vt100::Parser::new(40, 200, 0);
        parser.process(&output);
        let screen = parser.screen();
        assert!(screen.contents().contains("on purpose"), "{}", screen.contents());
        assert!(screen.contents().contains("elsewhere"), "{}", screen.contents());
        assert!(!screen.alternate_screen() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(pair.master.get_termios(), modes);
    }
}

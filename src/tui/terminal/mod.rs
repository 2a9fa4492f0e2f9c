//! Taking the terminal over, listening to it, and giving it back however walc ends.

mod escapes;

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

use crate::system::platform::{self, Signal};
use crate::tui::background::worker::{self, Message};

/// Clicks and the wheel only. crossterm's own request adds every movement, which would wake walc.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1006h";

pub struct Terminal {
    /// Its own drop would panic on a terminal that has gone.
    inner: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Terminal {
    pub fn open(wants_mouse: bool, messages: &Sender<Message>) -> io::Result<Self> {
        // crossterm listens for a resize only from its first read, which may come after the first frame.
        let sender = messages.clone();
        platform::listen(move |signal| match signal {
            Signal::End(number) => sender.send(Message::Signal(number)).is_ok(),
            Signal::Resize | Signal::Resume => sender.send(Message::Progress).is_ok(),
            Signal::Suspend => platform::suspend().is_ok(),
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
        let opened = Self { inner: ManuallyDrop::new(ratatui::Terminal::new(backend)?) };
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
            let soon = || event::poll(escapes::GAP).ok()?.then(event::read)?.ok();
            while let Ok(first) = event::read() {
                for event in escapes::reassemble(first, soon) {
                    _ = sender.send(Message::Terminal(event));
                }
            }
            // A terminal that can't be read is as good as hung up.
            _ = sender.send(Message::Signal(platform::HANG_UP));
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

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;
    use std::sync::mpsc;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// No input makes walc panic, so the test runs itself in a pseudo-terminal and panics there.
    #[test]
    fn a_panic_restores_the_terminal_and_shows_its_message() {
        const INNER: &str = "WALC_TEST_PANIC";
        if std::env::var_os(INNER).is_some() {
            let _terminal = Terminal::open(true, &mpsc::channel().0).unwrap();
            panic!("on purpose");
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
        assert!(!screen.alternate_screen() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(pair.master.get_termios(), modes);
    }
}

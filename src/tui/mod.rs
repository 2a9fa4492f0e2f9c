//! The screen. A key becomes an `Action`, which changes the `App`, which the `View` draws.

mod app;
mod background;
mod config;
mod input;
mod keys;
mod overlays;
mod panes;
mod screen;
mod sheet;
mod terminal;
mod view;

#[cfg(test)]
mod tests;

use std::io::Write;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, io};

pub use screen::{Options, Start};
#[cfg(fuzzing)]
pub use terminal::decoder::check_decoder;

use self::background::worker::{Message, Workers};
use self::screen::Screen;
use self::terminal::Terminal;
use crate::engine::error::{Error, Result};
use crate::system::platform::{self, Signal};
use crate::system::{paths, reason};

/// How long a frame waits for a result that is on its way, so that a quick one costs no flicker.
const LINGER: Duration = Duration::from_millis(8);
/// The longest that a stream of input goes without a frame.
const LONGEST_GAP: Duration = Duration::from_millis(40);

/// Runs the screen until the user quits, and returns the exit status.
pub fn run(options: Options) -> Result<u8> {
    let (sender, messages) = mpsc::channel();
    let has_colour = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let config_folder = paths::config_folder().ok();
    let mut screen =
        Screen::new(options, config_folder.as_deref(), has_colour, Workers::new(sender.clone()))?;
    let served = Terminal::open(screen.wants_mouse, &sender)
        .and_then(|mut terminal| serve(&mut screen, &mut terminal, &messages));
    screen.app.abandon();
    if let Some(words) = screen.app.sheet.take().and_then(|sheet| sheet.close()) {
        _ = writeln!(io::stderr(), "{words}");
    }
    // Quitting has saved already, or has been told to go on without.
    if !screen.app.has_quit {
        screen.app.save_drafts();
        screen.app.calculator.flush()?;
    }
    let notice = screen.app.calculator.take_save_notice().or(screen.app.save_notice.take());
    for words in
        notice.map(|notice| format!("walc: {notice}")).into_iter().chain(screen.exit_message())
    {
        _ = writeln!(io::stderr(), "{}", view::text::printable(&words));
    }
    served.map_err(|cause| Error::failed(format!("can't use the terminal: {}", reason(&cause))))
}

fn serve(
    screen: &mut Screen,
    terminal: &mut Terminal,
    messages: &Receiver<Message>,
) -> io::Result<u8> {
    let until = |time: Instant| time.saturating_duration_since(Instant::now());
    // A sheet that was opened from the shell has lines to run before any key.
    if screen.app.sheet.is_some() {
        screen.app.advance();
    }
    loop {
        // Asked before the frame, so that a save which ends meanwhile still gets a frame after it.
        let wakeup = screen.app.wakeup();
        terminal.draw(|buffer| screen.draw(buffer))?;
        let mut message = match wakeup {
            Some(wakeup) => messages.recv_timeout(until(wakeup)).ok(),
            None => messages.recv().ok(),
        };
        let woken = Instant::now();
        loop {
            for message in message.into_iter().chain(messages.try_iter()) {
                match message {
                    Message::Terminal(event) => screen.receive(event),
                    Message::Signal(Signal::End(signal)) => {
                        screen.app.advance();
                        return Ok(128 + signal as u8);
                    }
                    Message::Signal(Signal::Suspend) => screen.app.is_suspending = true,
                    Message::Signal(Signal::Resume) => terminal.resume()?,
                    Message::Signal(Signal::Resize) | Message::Progress => {}
                }
            }
            screen.app.advance();
            if let Some(text) = screen.app.clipboard.take() {
                terminal.copy(&text)?;
            }
            if screen.app.has_quit {
                return Ok(0);
            }
            if std::mem::take(&mut screen.app.is_suspending) {
                suspend(screen, terminal)?;
            }
            let wait = if screen.app.is_working() { until(woken + LINGER) } else { Duration::ZERO };
            message =
                (woken.elapsed() < LONGEST_GAP).then(|| messages.recv_timeout(wait).ok()).flatten();
            if message.is_none() {
                break;
            }
        }
    }
}

fn suspend(screen: &mut Screen, terminal: &mut Terminal) -> io::Result<()> {
    // A stopped job may never be resumed. The status line tells of a save that fails.
    _ = screen.app.calculator.flush();
    terminal.release();
    if let Err(cause) = platform::suspend() {
        screen.app.show_error(reason(&cause));
    }
    terminal.resume()
}

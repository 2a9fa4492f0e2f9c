//! The threads that read the terminal, and tell the screen when it has gone.

use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event};

use super::console::ConsoleKeys;
use super::decoder::Decoder;
use crate::system::platform::{self, Signal};
use crate::tui::background::worker::Message;

/// How often to try again when the terminal can't be read just now.
const RETRY: Duration = Duration::from_millis(20);
const BACKGROUND_RETRY: Duration = Duration::from_millis(100);
/// Shorter than the time between two repeats of a key that is held down.
const BURST_GAP: Duration = Duration::from_millis(5);

/// However reading ends, even by a panic, the terminal is then as good as hung up.
struct HangUpOnDrop(Sender<Message>);

impl Drop for HangUpOnDrop {
    fn drop(&mut self) {
        _ = self.0.send(Message::Signal(Signal::End(platform::HANG_UP)));
    }
}

pub fn start(messages: &Sender<Message>) -> io::Result<()> {
    let screen = HangUpOnDrop(messages.clone());
    if !platform::KEYS_COME_AS_BYTES {
        return spawn(move || {
            let mut keys = ConsoleKeys::default();
            while let Ok(burst) = read_burst() {
                keys.interpret(burst).into_iter().for_each(|event| screen.send(event));
            }
        });
    }
    // A read can't time out, so one thread reads while another decodes.
    let ((sender, chunks), messages) = (mpsc::channel(), messages.clone());
    spawn(move || read_chunks(&sender, &messages))?;
    spawn(move || {
        let mut decoder = Decoder::default();
        loop {
            let events = match chunks.recv_timeout(decoder.timeout().unwrap_or(Duration::MAX)) {
                Ok(chunk) => decoder.feed(&chunk),
                Err(RecvTimeoutError::Timeout) => decoder.flush(),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            events.into_iter().for_each(|event| screen.send(event));
        }
    })
}

impl HangUpOnDrop {
    fn send(&self, event: Event) {
        _ = self.0.send(Message::Terminal(event));
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().spawn(work).map(drop)
}

/// A console's next events, up to a pause.
fn read_burst() -> io::Result<Vec<Event>> {
    let mut burst = vec![event::read()?];
    while event::poll(BURST_GAP)? {
        burst.push(event::read()?);
    }
    Ok(burst)
}

fn read_chunks(chunks: &Sender<Vec<u8>>, messages: &Sender<Message>) {
    let (mut buffer, mut has_failed) = (vec![0; 1 << 16], false);
    loop {
        match io::stdin().read(&mut buffer) {
            Ok(0) => return,
            Ok(length) => {
                has_failed = false;
                _ = chunks.send(buffer[..length].to_vec());
            }
            Err(cause)
                if matches!(cause.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) =>
            {
                thread::sleep(RETRY)
            }
            // A shell sends no signal when it brings a running job to the foreground.
            Err(_) if platform::is_in_background() => {
                while platform::is_in_background() {
                    thread::sleep(BACKGROUND_RETRY);
                }
                _ = messages.send(Message::Signal(Signal::Resume));
            }
            Err(_) if has_failed => return,
            // It may have come to the foreground just after the read.
            Err(_) => has_failed = true,
        }
    }
}

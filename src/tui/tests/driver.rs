//! Works a screen that is drawn in memory.

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Cell;

use crate::engine::value::Style;
use crate::testing::deque_text;
use crate::tui::app::App;
use crate::tui::background::worker::{Message, Workers};
use crate::tui::keys::Key;
use crate::tui::screen::{Options, Screen, Start};
use crate::tui::view::text;

/// So long that no preview gives up, however busy the machine is.
const ENDLESS: Duration = Duration::from_secs(600);

pub struct Driver {
    pub screen: Screen,
    terminal: Terminal<TestBackend>,
    messages: Receiver<Message>,
}

/// A fresh screen of 80 by 24, after these keys.
pub fn after(script: &str) -> Driver {
    let mut driver = Driver::start(Start::Fresh, None);
    driver.press(script);
    driver
}

/// The keys of a script, in which `<Enter>` and the like are single keys.
pub fn keys(mut script: &str) -> Vec<Event> {
    let mut events = Vec::new();
    while let Some(first) = script.chars().next() {
        let bracketed = script.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let named = bracketed.and_then(|(name, rest)| {
            Some((Key::try_from(name.to_owned()).ok().filter(|_| name.len() > 1)?, rest))
        });
        let key;
        (key, script) = named.unwrap_or_else(|| {
            (Key::try_from(first.to_string()).unwrap(), &script[first.len_utf8()..])
        });
        events.push(Event::Key(KeyEvent::new(key.code, key.modifiers)));
    }
    events
}

impl Driver {
    pub fn start(start: Start, config_folder: Option<&Path>) -> Self {
        let options = Options { start, key_mode: false, settings: Vec::new() };
        Self::with(options, config_folder, true, ENDLESS)
    }

    /// A fresh screen that doesn't wait long for a preview, or hold keys back for a line.
    pub fn impatient() -> Self {
        let options = Options { start: Start::Fresh, key_mode: false, settings: Vec::new() };
        Self::with(options, None, true, Duration::from_millis(20))
    }

    pub fn with(
        options: Options,
        config_folder: Option<&Path>,
        has_colour: bool,
        timeout: Duration,
    ) -> Self {
        let (sender, messages) = mpsc::channel();
        let mut workers = Workers::new(sender);
        workers.timeout = timeout;
        let screen = Screen::new(options, config_folder, has_colour, workers).unwrap();
        let terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let mut driver = Self { screen, terminal, messages };
        driver.settle();
        driver
    }

    pub fn app(&self) -> &App {
        &self.screen.app
    }

    /// Types without waiting for what that starts.
    pub fn type_ahead(&mut self, script: &str) -> &mut Self {
        keys(script).into_iter().for_each(|event| self.screen.receive(event));
        self.screen.app.advance();
        self
    }

    pub fn press(&mut self, script: &str) -> &mut Self {
        self.type_ahead(script).settle()
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.screen.receive(event);
        self.settle()
    }

    pub fn settle(&mut self) -> &mut Self {
        self.wait_until(|app| !app.is_working())
    }

    pub fn wait_until(&mut self, mut is_done: impl FnMut(&App) -> bool) -> &mut Self {
        loop {
            self.screen.app.advance();
            if is_done(self.app()) {
                break;
            }
            _ = self.messages.recv_timeout(Duration::from_millis(10));
        }
        self.terminal.draw(|frame| _ = self.screen.draw(frame.buffer_mut())).unwrap();
        self
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.wait_until(|_| true)
    }

    /// The frame's rows, as a terminal would show them.
    pub fn frame(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(|cells| {
            let (mut row, mut column) = (String::new(), 0);
            while let Some(cell) = cells.get(column) {
                row.push_str(cell.symbol());
                column += text::width(cell.symbol()).max(1);
            }
            row.trim_end().to_owned()
        });
        rows.collect::<Vec<_>>().join("\n")
    }

    pub fn cells(&self) -> &[Cell] {
        &self.terminal.backend().buffer().content
    }

    /// The column and row at which the text last appears.
    pub fn find(&self, wanted: &str) -> (u16, u16) {
        let frame = self.frame();
        let places = frame.lines().zip(0..).filter_map(|(line, row)| {
            Some((text::width(&line[..line.rfind(wanted)?]) as u16, row))
        });
        places.last().unwrap_or_else(|| panic!("no `{wanted}` in\n{frame}"))
    }

    pub fn cell_at(&self, wanted: &str) -> &Cell {
        &self.terminal.backend().buffer()[self.find(wanted)]
    }

    pub fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    pub fn click(&mut self, wanted: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.find(wanted))
    }

    /// Checks that one row has these pieces, in order.
    #[track_caller]
    pub fn shows(&mut self, pieces: &[&str]) -> &mut Self {
        let frame = self.frame();
        let has_all = |row: &str| {
            pieces.iter().try_fold(row, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
        };
        assert!(frame.lines().any(has_all), "no row has {pieces:?} in\n{frame}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.frame().contains(text), "`{text}` is in\n{}", self.frame());
        self
    }

    pub fn deque(&self) -> String {
        deque_text(self.app().calculator.state(), Style::Quoted)
    }

    /// Checks the real deque, bottom first.
    #[track_caller]
    pub fn holds(&mut self, deque: &str) -> &mut Self {
        assert_eq!(self.deque(), deque, "\n{}", self.frame());
        self
    }

    /// Checks the text of the input line.
    #[track_caller]
    pub fn reads(&mut self, line: &str) -> &mut Self {
        assert_eq!(self.app().input.line.editor.text(), line, "\n{}", self.frame());
        self
    }

    pub fn history(&self) -> Vec<&str> {
        self.app().calculator.history().iter().map(|entry| entry.line.as_str()).collect()
    }
}

//! The app and its view, put together as the options and the user's files ask.

use std::path::{Path, PathBuf};

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::{App, Mode, UserEvent};
use super::background::worker::Workers;
use super::config::Config;
use super::keys::Keymap;
use super::overlays::Pager;
use super::sheet::SheetEditor;
use super::view::theme::Theme;
use super::view::{View, text};
use crate::calculator::Calculator;
use crate::engine::error::Result;
use crate::engine::settings::Settings;
use crate::session::SaveStatus;

/// Where the screen's state comes from, and where it is saved.
pub enum Start {
    /// On this session, saved after each change.
    Session(PathBuf),
    /// From this session's contents, which are only read.
    Load(PathBuf),
    /// With no session.
    Fresh,
    /// On a sheet alone, with whether its lines may read files.
    Sheet(PathBuf, Settings, bool),
}

pub struct Options {
    pub start: Start,
    pub key_mode: bool,
    /// Settings from the command line, which stand over the session's and the config's.
    pub settings: Vec<(String, String)>,
}

pub struct Screen {
    pub app: App,
    view: View,
    pub wants_mouse: bool,
    /// Whether it started on another session than the one asked for, or on none.
    is_elsewhere: bool,
    /// The serial of the history's last line at the start.
    first_serial: Option<u64>,
}

impl Screen {
    pub fn new(
        options: Options,
        config_folder: Option<&Path>,
        has_colour: bool,
        workers: Workers,
    ) -> Result<Self> {
        let (mut calculator, resumed, notice) = match &options.start {
            Start::Session(path) => Calculator::on_session_anyway(path),
            Start::Load(path) => (Calculator::reading(path)?, true, None),
            Start::Fresh | Start::Sheet(..) => (Calculator::new(), false, None),
        };
        let (config, mistake) = match config_folder
            .map(|folder| Config::read(&folder.join("config.ron")))
        {
            Some(Err(error)) => (Config::default(), Some(format!("{error}. The defaults apply"))),
            read => (read.and_then(Result::ok).unwrap_or_default(), None),
        };
        calculator.set_defaults(config.settings.over(Settings::default())?)?;
        for (name, value) in &options.settings {
            calculator.state_mut().settings.set(name, value)?;
        }
        calculator.state_mut().deque.share();
        // A changed setting is not on disk yet. A copy is saved only once it differs.
        if !options.settings.is_empty() {
            calculator.autosave();
        }
        let mut keymap = Keymap::default();
        keymap.apply(config.keys);
        let mut theme = config
            .theme
            .unwrap_or_else(|| Theme::built_in(if has_colour { "default" } else { "mono" }));
        theme.apply(config.styles);
        let mode =
            if options.key_mode || config.start_in_key_mode { Mode::Keys } else { Mode::Line };
        let is_elsewhere = notice.is_some() || matches!(options.start, Start::Load(_));
        let first_serial = last_serial(&calculator);
        let mut app = App::new(calculator, keymap, mode, workers);
        notice.into_iter().for_each(|notice| app.notify(notice));
        mistake.into_iter().for_each(|mistake| app.show_error(mistake));
        match &options.start {
            Start::Sheet(path, settings, may_read) => {
                // A sheet takes none of the user's settings but this one, which changes no answer.
                let settings =
                    Settings { ascii: app.calculator.state().settings.ascii, ..*settings };
                app.sheet = Some(Box::new(SheetEditor::alone(path, settings, *may_read)?));
            }
            _ => app.init_script = config_folder.map(|folder| folder.join("init.walc")),
        }
        app.run_init_script(resumed, options.settings);
        let view = View::new(theme);
        Ok(Self { app, view, wants_mouse: config.mouse, is_elsewhere, first_serial })
    }

    /// What to print once the screen has closed.
    pub fn exit_message(&self) -> Option<String> {
        let lines: Vec<_> =
            [self.work_location(), self.draft_location()].into_iter().flatten().collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// Where to find what was typed and not entered. With no session to keep it, it is printed.
    fn draft_location(&self) -> Option<String> {
        let drafts = self.app.input.drafts();
        if drafts.is_empty() {
            return None;
        }
        if self.app.calculator.save_status() == Some(SaveStatus::Saved) {
            return Some(
                "walc: the unfinished line is in the history; Up brings it back".to_owned(),
            );
        }
        let rows: Vec<_> =
            drafts.iter().flat_map(|draft| draft.lines()).map(text::printable).collect();
        Some(format!("walc: this was not entered:\n{}", rows.join("\n")))
    }

    /// Where the work has gone, if starting walc in the same way would not bring it back.
    fn work_location(&self) -> Option<String> {
        let calculator = &self.app.calculator;
        let first = self.first_serial;
        if !self.is_elsewhere || last_serial(calculator) == first {
            return None;
        }
        if let Some(path) = calculator.session_path() {
            return (calculator.save_status() == Some(SaveStatus::Saved))
                .then(|| format!("walc: this work is in {}", path.display()));
        }
        calculator
            .has_unsaved_change(first)
            .then(|| "walc: --load only reads, so the last changes were not saved".to_owned())
    }

    pub fn receive(&mut self, event: Event) {
        let input = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => UserEvent::Key(key.into()),
            Event::Paste(text) => UserEvent::Paste(text),
            Event::Mouse(mouse) => {
                let target = self.view.target_at(Position::new(mouse.column, mouse.row));
                match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => UserEvent::Click(target),
                    MouseEventKind::Drag(MouseButton::Left) if self.app.sheet.is_some() => {
                        UserEvent::Drag(target)
                    }
                    MouseEventKind::ScrollUp => UserEvent::Wheel(target, -1),
                    MouseEventKind::ScrollDown => UserEvent::Wheel(target, 1),
                    _ => return,
                }
            }
            _ => return,
        };
        self.app.receive(input);
    }

    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        self.app.pager_width = Pager::text_width(buffer.area.width);
        self.view.draw(&self.app, buffer)
    }
}

fn last_serial(calculator: &Calculator) -> Option<u64> {
    calculator.history().back().map(|entry| entry.serial)
}

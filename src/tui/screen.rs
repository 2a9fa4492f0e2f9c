//! The app and its view, put together as the options and the user's files ask.

use std::path::{Path, PathBuf};

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::Position;

use super::app::{App, Input, Mode};
use super::config::Config;
use super::job::Job;
use super::keymap::Keymap;
use super::theme::Theme;
use super::view::{self, View};
use super::worker::Workers;
use crate::calculator::Calculator;
use crate::engine::error::Result;
use crate::engine::settings::{Setting, Settings};
use crate::session::Choices;

/// Where the screen's state comes from, and where it is saved.
pub enum Start {
    /// On this session, saved after each change.
    Session(PathBuf),
    /// From this session's contents, which are only read.
    Load(PathBuf),
    /// With no session.
    Fresh,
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
            Start::Fresh => (Calculator::new(), false, None),
        };
        let (mut config, mistake) = match config_folder
            .map(|folder| Config::read(&folder.join("config.ron")))
        {
            Some(Err(error)) => (Config::default(), Some(format!("{error}. The defaults apply"))),
            read => (read.and_then(Result::ok).unwrap_or_default(), None),
        };
        apply_defaults(&mut calculator, &config.settings)?;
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
        config.theme.apply(config.styles);
        let mode =
            if options.key_mode || config.start_in_key_mode { Mode::Keys } else { Mode::Line };
        let is_elsewhere = notice.is_some() || matches!(options.start, Start::Load(_));
        let first_serial = last_serial(&calculator);
        let mut app = App::new(calculator, keymap, mode, workers);
        notice.into_iter().for_each(|notice| app.say(notice));
        mistake.into_iter().for_each(|mistake| app.complain(mistake));
        if let Some(script) =
            config_folder.map(|folder| folder.join("init.walc")).filter(|path| path.exists())
        {
            app.start(Job::Init(script, resumed, options.settings));
        }
        let view = View::new(if has_colour { config.theme } else { Theme::built_in("mono") });
        Ok(Self { app, view, wants_mouse: config.mouse, is_elsewhere, first_serial })
    }

    /// Where the work has gone, if starting walc in the same way would not bring it back.
    pub fn parting_words(&self) -> Option<String> {
        let calculator = &self.app.calculator;
        let last = calculator
            .history()
            .back()
            .filter(|_| self.is_elsewhere && last_serial(calculator) != self.first_serial)?;
        match calculator.session_path() {
            Some(path) => Some(format!("walc: this work is in {}", path.display())),
            None => last
                .applied
                .then(|| "walc: --load only reads, so the last changes were not saved".to_owned()),
        }
    }

    pub fn receive(&mut self, event: Event) {
        let input = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => Input::Key(key.into()),
            Event::Paste(text) => Input::Paste(text),
            Event::Mouse(mouse) => {
                let target = self.view.target_at(Position::new(mouse.column, mouse.row));
                match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => Input::Click(target),
                    MouseEventKind::ScrollUp => Input::Wheel(target, -1),
                    MouseEventKind::ScrollDown => Input::Wheel(target, 1),
                    _ => return,
                }
            }
            _ => return,
        };
        self.app.receive(input);
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        self.app.sheet_width = view::sheet_width(frame.area().width);
        self.view.draw(&self.app, frame);
    }
}

fn last_serial(calculator: &Calculator) -> Option<u64> {
    calculator.history().back().map(|entry| entry.serial)
}

/// The config supplies each setting that the session has left alone: one that has its built-in
/// value, and that no line of the history names, as `:set angle rad` and `RAD` do.
fn apply_defaults(calculator: &mut Calculator, choices: &Choices) -> Result<()> {
    for (name, value) in &choices.0.0 {
        let Setting { name, get, .. } = Setting::find(name)?;
        let current = get(&calculator.state().settings);
        let names_it = |word: &str| {
            word.eq_ignore_ascii_case(name)
                || (*name == "angle" && word.eq_ignore_ascii_case(&current))
        };
        if current == get(&Settings::default()) && !calculator.has_mentioned(names_it) {
            calculator.state_mut().settings.set(name, value)?;
        }
    }
    Ok(())
}

//! The screen's state, and how keys and clicks change it. Nothing here draws.

mod line;
mod overlays;
mod panes;
mod parts;
mod rows;
mod running;
mod tools;

use std::cell::Cell;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub use parts::{Focus, Input, Mode, Overlay, Stepper, Target, Tool};
pub use rows::{Pane, slots};

use self::parts::{Line, Notice, Running};

use super::action::Action;
use super::help::Help;
use super::job::Job;
use super::key::Key;
use super::keymap::{Keymap, Scope};
use super::keymode::{KeyMode, Reply};
use super::menu::Menu;
use super::plotter::Plotter;
use super::preview::{Change, Previewer};
use super::worker::Workers;
use crate::calculator::{Calculator, Snapshot};
use crate::engine::settings::Dialect;
use crate::session::SaveStatus;

/// How often the status of a save that is not done is looked at.
const SAVE_WATCH: Duration = Duration::from_millis(300);

/// What Ctrl-D sends to a Getchl program that is waiting for a key.
const END_OF_INPUT: char = '\x04';

pub struct App {
    pub calculator: Calculator,
    pub keymap: Keymap,
    pub mode: Mode,
    pub focus: Focus,
    pub line: Line,
    pub keys: KeyMode,
    pub previewer: Previewer,
    pub overlay: Option<Overlay>,
    pub tool: Option<Tool>,
    /// The latest chart, which is kept while its pane is closed.
    pub plotter: Option<Plotter>,
    pub stepper: Option<Stepper>,
    pub notices: Vec<Notice>,
    pub running: Option<Running>,
    /// How far each pane is scrolled. Drawing keeps that within the pane's rows.
    pub scroll: [Cell<usize>; 4],
    /// The width that a value in full is wrapped at.
    pub sheet_width: usize,
    /// Text for the terminal to put on the clipboard.
    pub clipboard: Option<String>,
    pub has_quit: bool,
    /// Where init.walc would be.
    pub init_script: Option<PathBuf>,
    workers: Workers,
    /// Input that came while a job was young, and will be taken when its result is known.
    held: VecDeque<Input>,
    waiting: VecDeque<Job>,
    /// Whether walc is to quit once the lines that were entered before that are done.
    is_leaving: bool,
    /// Rises with each change to the calculator.
    revision: u64,
}

impl App {
    pub fn new(calculator: Calculator, keymap: Keymap, mode: Mode, workers: Workers) -> Self {
        Self {
            calculator,
            keymap,
            mode,
            focus: Focus::Input,
            line: Line::default(),
            keys: KeyMode::default(),
            previewer: Previewer::default(),
            overlay: None,
            tool: None,
            plotter: None,
            stepper: None,
            notices: Vec::new(),
            running: None,
            scroll: Default::default(),
            sheet_width: 70,
            clipboard: None,
            has_quit: false,
            init_script: None,
            workers,
            held: VecDeque::new(),
            waiting: VecDeque::new(),
            is_leaving: false,
            revision: 0,
        }
    }

    pub fn receive(&mut self, input: Input) {
        self.held.push_back(input);
    }

    /// Takes in the results and the input that have come, and starts the work that they call for.
    pub fn advance(&mut self) {
        loop {
            self.collect();
            let is_long = |running: &Running| running.started.elapsed() > self.workers.timeout;
            if self.is_leaving && self.running.as_ref().is_none_or(is_long) {
                self.quit();
            }
            let is_holding =
                self.is_leaving || self.running.as_ref().is_some_and(Running::holds_input);
            match (!is_holding && !self.has_quit).then(|| self.held.pop_front()).flatten() {
                Some(input) => self.handle(input),
                None => break,
            }
        }
        self.previewer.ask(self.question(), self.calculator.now(), &self.workers);
        // Words are tried on what the line would leave, so that has to be known first.
        if self.overlay.is_some() && self.previewer.deadline().is_none() {
            let base = self.shown().clone();
            if let Some(Overlay::Menu(menu)) = &mut self.overlay {
                menu.refresh(&base, &self.workers);
            }
        }
        self.plotter.iter_mut().for_each(Plotter::refresh);
    }

    /// Whether a result is on its way that will change the frame.
    pub fn is_working(&self) -> bool {
        self.running.is_some()
            || self.previewer.deadline().is_some()
            || self.plotter.as_ref().is_some_and(Plotter::is_working)
            || matches!(&self.overlay, Some(Overlay::Menu(menu)) if menu.is_working())
    }

    /// When to look again if nothing happens. An idle screen has no such time.
    pub fn alarm(&self) -> Option<Instant> {
        let is_unsaved =
            self.calculator.save_status().is_some_and(|status| status != SaveStatus::Saved);
        let alarms = [
            self.running.as_ref().map(Running::alarm),
            self.previewer.deadline(),
            is_unsaved.then(|| Instant::now() + SAVE_WATCH),
        ];
        alarms.into_iter().flatten().min()
    }

    pub fn dialect(&self) -> Dialect {
        self.calculator.state().settings.dialect
    }

    /// The preview's or the stepper's state, if the panes are showing that.
    pub fn change(&self) -> Option<&Change> {
        match &self.stepper {
            Some(stepper) => Some(&stepper.change),
            None => self.previewer.answer.change.as_ref(),
        }
    }

    pub fn shown(&self) -> &Snapshot {
        self.change().map_or(self.calculator.now(), |change| &change.after)
    }

    pub fn scope(&self) -> Scope {
        match (self.focus, self.mode) {
            _ if self.overlay.is_some() => Scope::Menu,
            _ if self.stepper.is_some() => Scope::Stepper,
            (Focus::Pane(..), _) => Scope::Pane,
            (Focus::Tool, _) if matches!(self.tool, Some(Tool::Bits(_))) => Scope::Bits,
            (Focus::Tool, _) => Scope::Chart,
            (Focus::Input, Mode::Line) => Scope::Line,
            (Focus::Input, Mode::Keys) => Scope::KeyMode,
        }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notices.push(Notice { text: text.into(), is_error: false });
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.notices.push(Notice { text: text.into(), is_error: true });
    }

    fn handle(&mut self, input: Input) {
        self.notices.clear();
        match input {
            Input::Key(key) => self.press(key),
            Input::Paste(text) => self.paste(&text),
            Input::Click(Target::Action(action)) => self.act(&action),
            Input::Click(target) if self.overlay.is_some() => self.click_overlay(&target),
            Input::Wheel(_, rows) if self.overlay.is_some() => self.move_in_overlay(rows),
            Input::Click(target) => self.click(&target),
            Input::Wheel(Target::Pane(pane, _), rows) => self.scroll_pane(pane, rows),
            Input::Wheel(Target::Tool, rows) => {
                self.act_in_tool(if rows < 0 { &Action::ZoomIn } else { &Action::ZoomOut });
            }
            Input::Wheel(..) => {}
        }
    }

    fn press(&mut self, key: Key) {
        let scope = self.scope();
        // Esc and the key after it, arriving together, are what a terminal sends for Alt and the key.
        if let Some(plain) = key.without_alt()
            && self.keymap.action(scope, key).is_none()
            && (scope != Scope::Line || plain.character().is_some_and(|next| next.is_ascii_digit()))
        {
            self.held.push_front(Input::Key(plain));
            return self.press(Key::ESCAPE);
        }
        match (scope, self.keymap.action(scope, key).cloned()) {
            (Scope::KeyMode, _) => self.press_in_key_mode(key),
            (Scope::Line, Some(Action::QuitIfEmpty)) if !self.line.editor.text().is_empty() => {
                self.edit(key)
            }
            (_, Some(action)) => self.act(&action),
            (Scope::Line, None) => self.edit(key),
            (Scope::Menu, None) => self.type_in_overlay(key),
            // Typing always ends up in the input, wherever the focus was.
            (_, None) if key.character().is_some() => {
                self.go_to_input();
                self.press(key);
            }
            _ => {}
        }
    }

    fn press_in_key_mode(&mut self, key: Key) {
        if self.dialect() != Dialect::Getchl {
            let reply = self.keys.press(key, &self.keymap, self.calculator.state());
            return self.obey(reply);
        }
        match (key.character(), self.keymap.action(Scope::KeyMode, key).cloned()) {
            (Some(key), _) => self.start(Job::Code(vec![key.into()], Dialect::Getchl)),
            (_, Some(Action::Enter)) => self.start(Job::Code(vec!["\n".into()], Dialect::Getchl)),
            (_, Some(Action::QuitIfEmpty)) if self.calculator.state().getchl.waiting.is_some() => {
                self.start(Job::Code(vec![END_OF_INPUT.into()], Dialect::Getchl));
            }
            (_, Some(Action::Erase)) => self.start(Job::Undo),
            (_, Some(action)) => self.act_anywhere(&action),
            _ => {}
        }
    }

    fn obey(&mut self, reply: Reply) {
        if !reply.lines.is_empty() {
            self.start(Job::Code(reply.lines, Dialect::Walc));
        }
        if let Some(command) = reply.command {
            self.start(Job::Command(command));
        }
        if let Some(complaint) = reply.complaint {
            self.complain(complaint);
        }
        if let Some(action) = reply.action {
            self.after_jobs(action);
        }
    }

    fn act(&mut self, action: &Action) {
        let is_done = match self.scope() {
            Scope::Menu => self.act_in_overlay(action),
            Scope::Stepper => self.act_in_stepper(action),
            Scope::Pane => self.act_in_pane(action),
            Scope::Bits | Scope::Chart => self.act_in_tool(action),
            Scope::Line => self.act_in_line(action),
            _ => {
                let reply = self.keys.perform(action, self.calculator.state());
                return self.obey(reply);
            }
        };
        if !is_done {
            self.act_anywhere(action);
        }
    }

    fn act_anywhere(&mut self, action: &Action) {
        match action {
            Action::Run(code) | Action::Named(_, code) => self.run_code(code.clone()),
            Action::Help => {
                self.open_help(if self.mode == Mode::Keys { Help::KEY_MODE } else { 0 })
            }
            Action::Palette => {
                self.overlay = Some(Overlay::Menu(Menu::of_words(&self.shown().state).into()))
            }
            Action::Open => {
                self.overlay = Some(Overlay::Menu(Menu::of_sessions(&self.calculator).into()))
            }
            Action::SwitchMode => {
                self.go_to_input();
                self.mode = if self.mode == Mode::Line { Mode::Keys } else { Mode::Line };
            }
            Action::Undo => self.start(Job::Undo),
            Action::Redo => self.start(Job::Redo),
            Action::Save if self.calculator.save_target().is_some() => {
                self.start(Job::Command(":save".into()))
            }
            Action::Save => self.overlay = Some(Overlay::SaveAs(String::new())),
            Action::Copy => {
                if let Some(top) = self.calculator.state().deque.get(0) {
                    self.start(Job::Copy(top.clone()));
                }
            }
            Action::NextPane => self.next_pane(),
            Action::Bits => self.toggle_bits(),
            Action::Chart => self.toggle_chart(),
            Action::Stepper => self.open_stepper(),
            Action::Close => self.go_to_input(),
            Action::Interrupt if self.running.is_some() => self.interrupt(),
            Action::Interrupt => self.cancel(),
            Action::QuitIfEmpty if !self.is_input_empty() => {}
            Action::Quit | Action::QuitIfEmpty => self.is_leaving = true,
            _ => {}
        }
    }

    fn is_input_empty(&self) -> bool {
        match self.mode {
            Mode::Line => self.line.editor.text().is_empty(),
            Mode::Keys => self.keys.is_idle(),
        }
    }

    fn cancel(&mut self) {
        match self.scope() {
            Scope::Line | Scope::KeyMode
                if self.is_input_empty() && self.line.editing.is_none() =>
            {
                self.say(format!("{} quits", self.keymap.name(Scope::Global, &Action::Quit)));
            }
            Scope::Line => self.line.clear(),
            Scope::KeyMode => self.keys.cancel(),
            _ => self.go_to_input(),
        }
    }

    fn go_to_input(&mut self) {
        (self.focus, self.stepper, self.line.completion) = (Focus::Input, None, None);
    }

    fn run_code(&mut self, code: String) {
        self.start(Job::Code(vec![code], Dialect::Walc));
    }

    fn quit(&mut self) {
        self.is_leaving = false;
        self.abandon();
        self.start(Job::Leave);
    }
}

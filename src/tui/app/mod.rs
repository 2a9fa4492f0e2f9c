//! The screen's state. Its parts are in `input`, `panes` and `overlays`.

mod components;
mod context;
mod events;
mod jobs;
mod scene;
mod sheets;

pub use crate::tui::input::Mode;
pub use events::{KeyOwner, Target, UserEvent};
pub use jobs::Running;
pub use scene::{Activity, Intent, Scene, Ui};

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::calculator::Calculator;
use crate::engine::error::Error;
use crate::engine::settings::Dialect;
use crate::session::SaveStatus;
use crate::tui::background::job::Job;
use crate::tui::background::worker::Workers;
use crate::tui::input::{Input, amending};
use crate::tui::keys::{Action, Keymap};
use crate::tui::overlays::Overlay;
use crate::tui::panes::{PaneId, Panes};
use crate::tui::sheet::SheetEditor;

/// How often the status of a save that is not done is looked at.
const SAVE_WATCH: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Input,
    Pane(PaneId),
}

/// Something to say, until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

pub struct App {
    pub calculator: Calculator,
    pub keymap: Keymap,
    pub input: Input,
    pub focus: Focus,
    /// Whether a click gave a pane the focus. People click to point as well as to select, so until a
    /// key is used in that pane, typing goes to the input.
    pub is_focus_from_click: bool,
    /// The last key if it zoomed a chart, and when. It may turn out to be the start of a line.
    zoom: Option<events::Zoom>,
    pub overlay: Option<Box<dyn Overlay>>,
    pub panes: Panes,
    /// The pane that is open above the others.
    pub tool: Option<PaneId>,
    pub sheet: Option<Box<SheetEditor>>,
    pub notices: Vec<Notice>,
    pub running: Option<Running>,
    /// The width that a value in full is wrapped at.
    pub pager_width: usize,
    /// Text for the terminal to put on the clipboard.
    pub clipboard: Option<String>,
    /// Whether the terminal is to be given back to the shell for a while.
    pub is_suspending: bool,
    pub has_quit: bool,
    /// What a save last had to tell. It comes unasked, so it is repeated at the exit.
    pub save_notice: Option<String>,
    /// Where init.walc would be.
    pub init_script: Option<PathBuf>,
    pub workers: Workers,
    /// Input that came while a job was young, and will be taken when its result is known.
    held: VecDeque<UserEvent>,
    waiting: VecDeque<Job>,
    /// Whether walc is to quit once the lines that were entered before that are done.
    is_leaving: bool,
    /// Rises with each change to the calculator.
    pub revision: u64,
}

impl App {
    pub fn new(calculator: Calculator, keymap: Keymap, mode: Mode, workers: Workers) -> Self {
        let mut app = Self {
            calculator,
            keymap,
            input: Input { mode, ..Input::default() },
            focus: Focus::Input,
            is_focus_from_click: false,
            zoom: None,
            overlay: None,
            panes: Panes::default(),
            tool: None,
            sheet: None,
            notices: Vec::new(),
            running: None,
            pager_width: 70,
            clipboard: None,
            is_suspending: false,
            has_quit: false,
            save_notice: None,
            init_script: None,
            workers,
            held: VecDeque::new(),
            waiting: VecDeque::new(),
            is_leaving: false,
            revision: 0,
        };
        app.with_pane(PaneId::Variables, |pane, ui| pane.state_changed(ui));
        app
    }

    pub fn receive(&mut self, input: UserEvent) {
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
            match (!is_holding && !self.has_quit).then(|| self.next_event()).flatten() {
                Some(input) => self.handle(input),
                None => break,
            }
        }
        if let Some(notice) = self.calculator.take_save_notice() {
            self.notify(&notice);
            self.save_notice = Some(notice);
        }
        self.with_sheet(SheetEditor::refresh);
        self.with_input(|input, ui| input.refresh(ui));
        // The palette tries words on what the line would leave, so that has to be known first.
        let mut overlay = self.overlay.take_if(|_| self.input.previewer.deadline().is_none());
        let mut panes = std::mem::take(&mut self.panes);
        overlay.iter_mut().for_each(|overlay| overlay.refresh(&self.scene()));
        PaneId::ALL.iter().for_each(|id| panes.get_mut(*id).refresh(&self.scene()));
        (self.overlay, self.panes) = (overlay.or(self.overlay.take()), panes);
    }

    /// While an edit is being kept, input waits for the outcome, but for the keys that stop it.
    fn next_event(&mut self) -> Option<UserEvent> {
        if !self.running.as_ref().is_some_and(|running| matches!(running.job, Job::Amend(_))) {
            return self.held.pop_front();
        }
        let stops = |event: &UserEvent| {
            matches!(
                self.action_of(event),
                Some(Action::Interrupt | Action::Quit | Action::Suspend)
            )
        };
        self.held.remove(self.held.iter().position(stops)?)
    }

    /// Whether a result is on its way that will change the frame.
    pub fn is_working(&self) -> bool {
        self.running.is_some()
            || self.input.deadline().is_some()
            || self.sheet.as_ref().is_some_and(|sheet| sheet.is_working())
            || PaneId::ALL.iter().any(|id| self.panes.get(*id).is_working())
            || self.overlay.as_ref().is_some_and(|overlay| overlay.is_working())
    }

    /// When to look again if nothing happens. An idle screen has no such time.
    pub fn wakeup(&self) -> Option<Instant> {
        let is_unsaved =
            self.calculator.save_status().is_some_and(|status| status != SaveStatus::Saved);
        let wakeups = [
            self.running.as_ref().map(Running::wakeup),
            self.input.deadline(),
            self.sheet.as_ref().and_then(|sheet| sheet.wakeup()),
            is_unsaved.then(|| Instant::now() + SAVE_WATCH),
        ];
        wakeups.into_iter().flatten().min()
    }

    pub fn dialect(&self) -> Dialect {
        self.calculator.state().settings.dialect
    }

    pub fn notify(&mut self, text: impl Into<String>) {
        self.notices.push(Notice { text: text.into(), is_error: false });
    }

    pub fn show_error(&mut self, text: impl Into<String>) {
        self.notices.push(Notice { text: text.into(), is_error: true });
    }

    pub fn go_to_input(&mut self) {
        self.with_input(Input::take_focus);
    }

    pub fn explain_amending(&mut self) {
        self.with_input(|_, ui| amending::explain(ui));
    }

    /// Puts what was typed and not entered in the history, where the next start can recall it.
    pub fn save_drafts(&mut self) {
        for line in self.with_input(|input, ui| input.take_edited_lines(ui)) {
            self.note_unrun(&line, &Error::failed("an edit that was not kept before walc ended"));
        }
        for draft in self.input.drafts() {
            // A line that has failed is both in the input and in the history.
            let last = self.calculator.history().back();
            if !last.is_some_and(|entry| entry.error.is_some() && entry.line.trim_end() == draft) {
                self.note_unrun(&draft, &Error::failed("typed, but not entered before walc ended"));
            }
        }
    }

    fn note_unrun(&mut self, line: &str, reason: &Error) {
        self.calculator.note_failure(line, reason, String::new());
        self.calculator.autosave();
    }

    pub fn run_code(&mut self, code: String) {
        self.start(Job::Code(vec![code], Dialect::Walc));
    }
}

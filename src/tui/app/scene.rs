//! What a component is given in place of the `App`: a scene to read, and a way to ask for
//! changes, which the app makes once the component is done.

use std::ops::Deref;

use super::{Focus, Mode, Notice};
use crate::calculator::{Calculator, Snapshot};
use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::tui::background::job::{Editing, Job};
use crate::tui::background::preview::Change;
use crate::tui::background::worker::Workers;
use crate::tui::input::amending::Amending;
use crate::tui::keys::{Action, Keymap};
use crate::tui::overlays::Overlay;
use crate::tui::panes::PaneId;
use crate::tui::sheet::Decision;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub calculator: &'a Calculator,
    /// What the preview, the stepper or an edit of the history shows in place of the real state.
    pub change: Option<&'a Change>,
    pub keymap: &'a Keymap,
    pub workers: &'a Workers,
    pub focus: Focus,
    pub notices: &'a [Notice],
    /// Rises with each change to the calculator.
    pub revision: u64,
    /// Whether a line that was entered has not finished.
    pub is_running: bool,
    /// The input and a sheet are given a blank one, since they know better.
    pub input: Typed<'a>,
}

/// What the other components may know of the input.
#[derive(Clone, Copy, Default)]
pub struct Typed<'a> {
    pub mode: Mode,
    pub text: &'a str,
    pub before_cursor: &'a str,
    /// What is typed, if it is a formula or the start of one.
    pub formula: Option<&'a Expr>,
    pub activity: Activity<'a>,
}

/// What the input is being used for.
#[derive(Clone, Copy, Default)]
pub enum Activity<'a> {
    #[default]
    Typing,
    /// With whether the step is inside a list that is being built.
    Stepping(bool),
    Amending(&'a Amending),
    /// A sheet is open, and takes the place of the input and of the session's state.
    Sheet,
}

impl<'a> Scene<'a> {
    pub fn state(&self) -> &'a State {
        self.calculator.state()
    }

    /// The state that the panes show.
    pub fn shown(&self) -> &'a Snapshot {
        self.change.map_or(self.calculator.now(), |change| &change.after)
    }

    /// The same scene with no preview.
    pub fn real(&self) -> Self {
        Self { change: None, ..*self }
    }

    pub fn dialect(&self) -> Dialect {
        self.state().settings.dialect
    }

    /// Whether a word that is chosen can run at once, and need not go into a text.
    pub fn can_run(&self) -> bool {
        !matches!(self.input.activity, Activity::Amending(_) | Activity::Sheet)
    }

    pub fn amending(&self) -> Option<&'a Amending> {
        match self.input.activity {
            Activity::Amending(amending) => Some(amending),
            _ => None,
        }
    }
}

/// What a component can ask the app to do.
pub enum Intent {
    Start(Job),
    Notify(String),
    ShowError(String),
    /// With whether a click asks for it.
    Focus(PaneId, bool),
    GoToInput,
    /// The input itself asks for the keys.
    FocusInput,
    CloseTool,
    Open(Box<dyn Overlay>),
    /// Replaces what is typed.
    PutInInput(String),
    /// The same for text that goes back in its place, with where the cursor starts.
    EditInInput(String, usize, Editing),
    /// Adds a word to what is typed.
    InsertWord(String),
    /// Does what a key in the input would.
    Act(Action),
    /// Does an action that means the same wherever the focus is.
    ActAnywhere(Action),
    /// The same, once the job that the same key has started is done.
    ActAfterJobs(Action),
    /// Starts editing the history at this serial, and then does an action there.
    Amend(u64, Option<Action>),
    Copy(String),
    /// Opens a value in full, under a title.
    Inspect(Value, String),
    /// Opens a text, under a title.
    Page(String, String),
    /// With what was typed in the dialog.
    Sheet(Decision, String),
    /// With no name, it offers a choice.
    OpenSheet(Option<String>),
    LeaveSheet,
    QuitUnsaved,
}

/// A component's context while it handles an event.
pub struct Ui<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) intents: Vec<Intent>,
}

impl<'a> Deref for Ui<'a> {
    type Target = Scene<'a>;

    fn deref(&self) -> &Scene<'a> {
        &self.scene
    }
}

impl Ui<'_> {
    pub fn ask(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    pub fn start(&mut self, job: Job) {
        self.ask(Intent::Start(job));
    }

    pub fn run_code(&mut self, code: String) {
        self.start(Job::Code(vec![code], Dialect::Walc));
    }

    pub fn notify(&mut self, text: impl Into<String>) {
        self.ask(Intent::Notify(text.into()));
    }

    pub fn show_error(&mut self, text: impl Into<String>) {
        self.ask(Intent::ShowError(text.into()));
    }

    /// Shows the notice, or the error.
    pub fn tell(&mut self, outcome: Result<String>) {
        match outcome {
            Ok(notice) => self.notify(notice),
            Err(error) => self.show_error(error.to_string()),
        }
    }

    pub fn open(&mut self, overlay: impl Overlay) {
        self.ask(Intent::Open(Box::new(overlay)));
    }

    pub fn focus_pane(&mut self, id: PaneId) {
        self.ask(Intent::Focus(id, false));
    }
}

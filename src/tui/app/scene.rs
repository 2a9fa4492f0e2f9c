//! What a pane or an overlay is given in place of the `App`: a scene to read, and a way to ask for
//! changes, which the app makes once the component is done.

use std::ops::Deref;

use super::{App, Focus, Mode};
use crate::calculator::{Calculator, Snapshot};
use crate::engine::expression::Expr;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::tui::background::job::{Editing, Job};
use crate::tui::background::preview::Change;
use crate::tui::background::worker::Workers;
use crate::tui::input::amending::Amending;
use crate::tui::keys::{Action, Keymap};
use crate::tui::overlays::Pager;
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
    pub input: Input<'a>,
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub mode: Mode,
    pub text: &'a str,
    pub before_cursor: &'a str,
    /// What is typed, if it is a formula or the start of one.
    pub formula: Option<&'a Expr>,
    pub activity: Activity<'a>,
}

/// What the input is being used for.
#[derive(Clone, Copy)]
pub enum Activity<'a> {
    Typing,
    /// A line that was entered has not finished.
    Running,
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
    /// Replaces what is typed.
    PutInInput(String),
    /// The same for text that goes back in its place, with where the cursor starts.
    EditInInput(String, usize, Editing),
    /// Adds a word to what is typed.
    InsertWord(String),
    /// Does what a key in the input would.
    Act(Action),
    /// Starts editing the history at this serial, and then does an action there.
    Amend(u64, Option<Action>),
    Copy(String),
    /// Opens a value in full, under a title.
    Inspect(Value, String),
    /// Opens a text, under a title.
    Page(String, String),
    /// With what was typed in the dialog.
    Sheet(Decision, String),
    QuitUnsaved,
}

/// A component's context while it handles an event.
pub struct Ui<'a> {
    scene: Scene<'a>,
    intents: Vec<Intent>,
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

    pub fn focus_pane(&mut self, id: PaneId) {
        self.ask(Intent::Focus(id, false));
    }
}

impl App {
    pub fn scene(&self) -> Scene<'_> {
        let activity = match (&self.stepper, &self.amending) {
            _ if self.sheet.is_some() => Activity::Sheet,
            (Some(stepper), _) => Activity::Stepping(stepper.in_list),
            (None, Some(amending)) => Activity::Amending(amending),
            (None, None) if self.running.is_some() => Activity::Running,
            (None, None) => Activity::Typing,
        };
        Scene {
            calculator: self.sheet.as_ref().map_or(&self.calculator, |sheet| &sheet.calculator),
            change: self.change().filter(|_| self.sheet.is_none()),
            keymap: &self.keymap,
            workers: &self.workers,
            focus: self.focus,
            input: Input {
                mode: self.mode,
                text: self.line.editor.text(),
                before_cursor: self.line.editor.before_cursor(),
                formula: self.previewer.answer.formula.as_ref(),
                activity,
            },
        }
    }

    /// Lets a component handle an event, and gives what it asked for with its result.
    pub fn with_ui<T>(&self, handle: impl FnOnce(&mut Ui) -> T) -> (T, Vec<Intent>) {
        let mut ui = Ui { scene: self.scene(), intents: Vec::new() };
        (handle(&mut ui), ui.intents)
    }

    pub fn carry_out(&mut self, intents: Vec<Intent>) {
        for intent in intents {
            match intent {
                Intent::InsertWord(text) | Intent::PutInInput(text) if self.sheet.is_some() => {
                    self.insert_word_in_sheet(&text)
                }
                Intent::Sheet(decision, typed) => self.decide_for_sheet(decision, &typed),
                Intent::Start(job) => self.start(job),
                Intent::Notify(text) => self.notify(text),
                Intent::ShowError(text) => self.show_error(text),
                Intent::Focus(id, is_click) => {
                    self.focus_pane(id);
                    self.is_focus_from_click = is_click;
                }
                Intent::GoToInput => self.go_to_input(),
                Intent::PutInInput(text) => self.put_in_input(&text),
                Intent::EditInInput(text, cursor, editing) => {
                    self.put_in_input(&text);
                    self.line.editor.move_to(cursor);
                    self.line.editing = Some(editing);
                }
                Intent::InsertWord(word) => {
                    self.go_to_line();
                    let before = self.line.editor.before_cursor();
                    let is_apart = !before.ends_with(|last: char| !last.is_whitespace());
                    self.line.insert(&format!("{}{word} ", if is_apart { "" } else { " " }));
                }
                Intent::Act(action) => {
                    self.go_to_input();
                    self.act(&action);
                }
                Intent::Amend(serial, action) => {
                    self.amend(Some(serial));
                    action.into_iter().for_each(|action| _ = self.act_in_amending(&action));
                }
                Intent::Copy(text) => self.copy(text),
                Intent::Inspect(value, title) => {
                    self.start(Job::Inspect(value, title, self.pager_width));
                }
                Intent::Page(text, title) => self.open(Pager::new(title, text, self.pager_width)),
                Intent::QuitUnsaved => self.has_quit = true,
            }
        }
    }
}

//! Handing a component its context, and doing what it has asked for.

use super::scene::Typed;
use super::{Activity, App, Focus, Intent, Scene, Ui};
use crate::tui::background::job::Job;
use crate::tui::input::Input;
use crate::tui::overlays::Pager;
use crate::tui::sheet::SheetEditor;

/// The session's scene, with a blank input. Unlike a method, it leaves the input and the sheet free
/// to be changed.
macro_rules! session_scene {
    ($app:ident) => {
        Scene {
            calculator: &$app.calculator,
            change: None,
            keymap: &$app.keymap,
            workers: &$app.workers,
            focus: $app.focus,
            notices: &$app.notices,
            revision: $app.revision,
            is_running: $app.running.is_some(),
            input: Typed::default(),
        }
    };
}

impl App {
    pub fn scene(&self) -> Scene<'_> {
        let Input { mode, line, previewer, stepper, amending, .. } = &self.input;
        let activity = match (stepper, amending) {
            _ if self.sheet.is_some() => Activity::Sheet,
            (Some(stepper), _) => Activity::Stepping(stepper.in_list),
            (None, Some(amending)) => Activity::Amending(amending),
            (None, None) => Activity::Typing,
        };
        Scene {
            calculator: self.sheet.as_ref().map_or(&self.calculator, |sheet| &sheet.calculator),
            change: self.input.change().filter(|_| self.sheet.is_none()),
            input: Typed {
                mode: *mode,
                text: line.editor.text(),
                before_cursor: line.editor.before_cursor(),
                formula: previewer.answer.formula.as_ref(),
                activity,
            },
            ..session_scene!(self)
        }
    }

    /// Lets the input handle an event.
    pub fn with_input<T>(&mut self, handle: impl FnOnce(&mut Input, &mut Ui) -> T) -> T {
        let mut ui = Ui { scene: session_scene!(self), intents: Vec::new() };
        let result = handle(&mut self.input, &mut ui);
        self.carry_out(ui.intents);
        result
    }

    /// Lets the sheet handle an event, if one is open.
    pub fn with_sheet<T>(
        &mut self,
        handle: impl FnOnce(&mut SheetEditor, &mut Ui) -> T,
    ) -> Option<T> {
        let mut ui = Ui { scene: session_scene!(self), intents: Vec::new() };
        let result = handle(self.sheet.as_mut()?, &mut ui);
        self.carry_out(ui.intents);
        Some(result)
    }

    /// Lets a pane or an overlay handle an event, and gives what it asked for with its result.
    pub fn with_ui<T>(&self, handle: impl FnOnce(&mut Ui) -> T) -> (T, Vec<Intent>) {
        let mut ui = Ui { scene: self.scene(), intents: Vec::new() };
        (handle(&mut ui), ui.intents)
    }

    pub fn carry_out(&mut self, intents: Vec<Intent>) {
        for intent in intents {
            match intent {
                Intent::InsertWord(text) | Intent::PutInInput(text) if self.sheet.is_some() => {
                    self.with_sheet(|sheet, ui| sheet.insert_word(&text, ui));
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
                Intent::FocusInput => {
                    (self.focus, self.is_focus_from_click) = (Focus::Input, false)
                }
                Intent::CloseTool => self.tool = None,
                Intent::Open(overlay) => self.overlay = Some(overlay),
                Intent::OpenSheet(name) => self.open_sheet(name),
                Intent::LeaveSheet => self.leave_sheet(),
                Intent::PutInInput(text) => {
                    self.with_input(|input, ui| input.put_in_input(&text, ui))
                }
                Intent::EditInInput(text, cursor, editing) => self.with_input(|input, ui| {
                    input.put_in_input(&text, ui);
                    input.line.editor.move_to(cursor);
                    input.line.editing = Some(editing);
                }),
                Intent::InsertWord(word) => {
                    self.with_input(|input, ui| input.insert_word(&word, ui))
                }
                Intent::ActAnywhere(action) => self.act_anywhere(&action),
                Intent::ActAfterJobs(action) => self.after_jobs(action),
                Intent::Act(action) => {
                    self.go_to_input();
                    self.act(&action);
                }
                Intent::Amend(serial, action) => self.with_input(|input, ui| {
                    input.amend(Some(serial), ui);
                    action.into_iter().for_each(|action| _ = input.act_in_amending(&action, ui));
                }),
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

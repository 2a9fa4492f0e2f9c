//! Editing earlier lines. The input holds one line of a draft, and the panes show its replay.

use super::draft::Cleared;
use super::{Input, Mode, advice};
use crate::calculator::{Draft, Failure};
use crate::engine::error::Result;
use crate::tui::app::{Scene, Ui};
use crate::tui::background::job::{Editing, Job};
use crate::tui::background::preview::culprit;
use crate::tui::background::replay::{Replayed, Replayer};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::hints::Hint;

pub const HINTS: &[Hint] = {
    use Action::*;
    &[
        (&[Enter], "keep"),
        (&[Older, Newer], "other line"),
        (&[InsertLine], ""),
        (&[DeleteLine], ""),
        (&[Help], ""),
        (&[Cancel], ""),
    ]
};

pub struct Amending {
    pub draft: Draft,
    /// The index in the draft of the line that is in the input.
    pub index: usize,
    pub replayer: Replayer,
    /// The mode and the input from before, which come back afterwards.
    set_aside: (Mode, String, Option<Editing>),
}

impl Amending {
    pub fn answer(&self) -> Option<&Replayed> {
        self.replayer.answer.as_ref()
    }

    pub fn title(&self) -> String {
        let lines = self.draft.lines().range(self.index..);
        match lines.filter(|line| line.runs()).count() {
            _ if self.draft.lines()[self.index].entry().is_none() => "inserting a line".to_owned(),
            1 => "editing the last line".to_owned(),
            count => format!("editing {count} lines back"),
        }
    }

    /// Why the replay has not reached the end, unless it is still at work.
    pub fn problem(&self) -> Option<&str> {
        let answer = self.answer().filter(|answer| answer.change.is_none())?;
        match &answer.failure {
            Some((error, _)) => Some(error),
            None if self.replayer.deadline().is_some() => None,
            None => Some("no preview from here; Enter runs the rest"),
        }
    }
}

impl Input {
    /// Starts editing the entry with this serial or, with none, the last line.
    pub fn amend(&mut self, serial: Option<u64>, ui: &mut Ui) {
        if ui.is_running {
            return ui.notify("wait for the running line, or stop it");
        }
        let mut draft = Draft::new(ui.calculator);
        let included = match serial {
            Some(serial) => draft.include_from(serial),
            None => draft.include_older().map(drop),
        };
        if let Err(error) = included {
            return ui.show_error(error.to_string());
        }
        let set_aside = (self.mode, String::new(), None);
        self.resume_amending(
            Amending { draft, index: 0, replayer: Replayer::default(), set_aside },
            ui,
        );
    }

    pub fn resume_amending(&mut self, mut amending: Amending, ui: &mut Ui) {
        self.take_focus(ui);
        let text = self.line.set(amending.draft.lines()[amending.index].text());
        amending.set_aside = (self.mode, text, self.line.editing.take());
        (self.mode, self.amending) = (Mode::Line, Some(amending));
    }

    /// Gives the input back what it held.
    pub fn end_amending(&mut self, scene: &Scene) -> Option<Amending> {
        self.update_draft(scene);
        let mut amending = self.amending.take()?;
        let text;
        (self.mode, text, self.line.editing) = amending.set_aside.clone();
        self.line.set(&text);
        amending.replayer.stop();
        Some(amending)
    }

    /// Takes the input's text into the draft, and starts a replay if that has changed it.
    pub fn update_draft(&mut self, scene: &Scene) {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            if draft.lines()[*index].text() != self.line.editor.text() {
                draft.set_text(*index, self.line.editor.text());
                replayer.start(draft, scene.state(), scene.workers);
            }
            replayer.collect();
        }
    }

    /// Says whether the action was one that means something else, or nothing, while editing.
    pub fn act_in_amending(&mut self, action: &Action, ui: &mut Ui) -> bool {
        self.update_draft(ui);
        let Some(amending) = &self.amending else {
            return false;
        };
        let is_edited = amending.draft.first_edited().is_some();
        match action {
            _ if self.line.completion.is_some() && *action != Action::Enter => return false,
            Action::Enter
                if self.line.completion.take().is_some_and(|open| open.selected.is_some()) => {}
            Action::Enter if advice::awaited(self, ui).is_some() => self.line.insert("\n"),
            Action::Enter if is_edited => ui.start(Job::Amend(amending.draft.clone())),
            Action::Interrupt if ui.is_running => return false,
            Action::Enter | Action::Cancel | Action::Interrupt | Action::Undo => {
                let cancelled = self.end_amending(ui).filter(|_| is_edited);
                self.cleared =
                    cancelled.map(|amending| Cleared::Amending(amending.into(), ui.revision));
            }
            Action::Older | Action::Newer
                if self.line.editor.change_row(*action == Action::Older) => {}
            Action::Older | Action::EditLine => {
                self.go_to_older_line(ui).unwrap_or_else(|error| ui.show_error(error.to_string()))
            }
            Action::Newer => {
                let mut later = amending.index + 1..amending.draft.lines().len();
                if let Some(index) = later.find(|&index| amending.draft.lines()[index].runs()) {
                    self.go_to_draft_line(index);
                }
            }
            Action::InsertLine => self.insert_line(ui),
            Action::DeleteLine => _ = self.line.set(""),
            Action::Complete if self.line.editor.is_blank() => {}
            Action::QuitIfEmpty => {}
            Action::SwitchMode
            | Action::Formula
            | Action::NextPane
            | Action::Bits
            | Action::Chart
            | Action::Solver
            | Action::Open => explain(ui),
            _ => return false,
        }
        true
    }

    /// Goes to the line so many entries from the end of the history as it is drawn.
    pub fn click_draft_line(&mut self, age: usize, ui: &mut Ui) {
        self.update_draft(ui);
        let count = |input: &Self| {
            input.amending.as_ref().map_or(0, |amending| amending.draft.lines().len())
        };
        while count(self) <= age {
            if let Err(error) = self.include_older_line(ui) {
                return ui.show_error(error.to_string());
            }
        }
        let index = count(self) - 1 - age;
        if self.amending.as_ref().is_some_and(|amending| amending.draft.lines()[index].runs()) {
            self.go_to_draft_line(index);
        }
    }

    /// Enter has found a line that fails, so that is the one to edit next.
    pub fn show_amend_failure(&mut self, Failure { line, error }: Failure, ui: &mut Ui) {
        if self.amending.as_ref().is_some_and(|amending| amending.index != line) {
            self.go_to_draft_line(line);
        }
        self.line.culprit = culprit(&error, self.line.editor.text());
        ui.show_error(error.to_string());
        let [delete, cancel] =
            [Action::DeleteLine, Action::Cancel].map(|action| ui.keymap.name(Scope::Line, &action));
        ui.notify(format!(
            "nothing has changed: edit this line, {delete} deletes it, or {cancel} cancels"
        ));
    }

    /// Ends the edit, and gives the lines that were changed in it.
    pub fn take_edited_lines(&mut self, scene: &Scene) -> Vec<String> {
        let draft = self.end_amending(scene).map(|amending| amending.draft);
        let lines = draft.iter().flat_map(Draft::lines);
        let edited = lines.filter(|line| line.is_edited() && !line.text().trim().is_empty());
        edited.map(|line| line.text().to_owned()).collect()
    }

    fn go_to_draft_line(&mut self, index: usize) {
        if let Some(amending) = &mut self.amending {
            amending.index = index;
            self.line.set(amending.draft.lines()[index].text());
        }
    }

    fn go_to_older_line(&mut self, scene: &Scene) -> Result<()> {
        let older = |amending: &Amending| {
            (0..amending.index).rfind(|&index| amending.draft.lines()[index].runs())
        };
        if self.amending.as_ref().and_then(older).is_none() {
            self.include_older_line(scene)?;
        }
        let index = self.amending.as_ref().and_then(older);
        index.into_iter().for_each(|index| self.go_to_draft_line(index));
        Ok(())
    }

    fn include_older_line(&mut self, scene: &Scene) -> Result<()> {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            let added = draft.include_older()?;
            *index += added;
            replayer.answer.iter_mut().for_each(|answer| answer.first += added);
            // An answer that is on its way counts its lines from the old start.
            if replayer.deadline().is_some() {
                replayer.start(draft, scene.state(), scene.workers);
            }
        }
        Ok(())
    }

    fn insert_line(&mut self, scene: &Scene) {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            draft.insert(*index);
            replayer.answer = None;
            replayer.start(draft, scene.state(), scene.workers);
            self.line.set("");
        }
    }
}

/// Says why something else can't be done during an edit.
pub fn explain(ui: &mut Ui) {
    let [keep, cancel] =
        [Action::Enter, Action::Cancel].map(|action| ui.keymap.name(Scope::Line, &action));
    ui.notify(format!("first keep the edit with {keep}, or cancel it with {cancel}"));
}

//! Editing earlier lines. The input holds one line of a draft, and the panes show its replay.

use crate::calculator::{Draft, Failure};
use crate::engine::error::{Error, Result};
use crate::tui::app::{App, Mode};
use crate::tui::background::job::{Editing, Job};
use crate::tui::background::preview::culprit;
use crate::tui::background::replay::{Replayed, Replayer};
use crate::tui::input::advice;
use crate::tui::input::draft::Cleared;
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

impl App {
    /// Starts editing the entry with this serial or, with none, the last line.
    pub fn amend(&mut self, serial: Option<u64>) {
        if self.running.is_some() {
            return self.notify("wait for the running line, or stop it");
        }
        let mut draft = Draft::new(&self.calculator);
        let included = match serial {
            Some(serial) => draft.include_from(serial),
            None => draft.include_older().map(drop),
        };
        if let Err(error) = included {
            return self.show_error(error.to_string());
        }
        let set_aside = (self.mode, String::new(), None);
        self.resume_amending(Amending {
            draft,
            index: 0,
            replayer: Replayer::default(),
            set_aside,
        });
    }

    pub fn resume_amending(&mut self, mut amending: Amending) {
        self.go_to_input();
        let text = self.line.set(amending.draft.lines()[amending.index].text());
        amending.set_aside = (self.mode, text, self.line.editing.take());
        (self.mode, self.amending) = (Mode::Line, Some(amending));
    }

    /// Gives the input back what it held.
    pub fn end_amending(&mut self) -> Option<Amending> {
        self.update_draft();
        let mut amending = self.amending.take()?;
        let text;
        (self.mode, text, self.line.editing) = amending.set_aside.clone();
        self.line.set(&text);
        amending.replayer.stop();
        Some(amending)
    }

    /// Takes the input's text into the draft, and starts a replay if that has changed it.
    pub fn update_draft(&mut self) {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            if draft.lines()[*index].text() != self.line.editor.text() {
                draft.set_text(*index, self.line.editor.text());
                replayer.start(draft, self.calculator.state(), &self.workers);
            }
            replayer.collect();
        }
    }

    /// Says whether the action was one that means something else, or nothing, while editing.
    pub fn act_in_amending(&mut self, action: &Action) -> bool {
        self.update_draft();
        let Some(amending) = &self.amending else {
            return false;
        };
        let is_edited = amending.draft.first_edited().is_some();
        match action {
            _ if self.line.completion.is_some() && *action != Action::Enter => return false,
            Action::Enter
                if self.line.completion.take().is_some_and(|open| open.selected.is_some()) => {}
            Action::Enter if advice::awaited(self).is_some() => self.line.insert("\n"),
            Action::Enter if is_edited => self.start(Job::Amend(amending.draft.clone())),
            Action::Interrupt if self.running.is_some() => return false,
            Action::Enter | Action::Cancel | Action::Interrupt | Action::Undo => {
                let cancelled = self.end_amending().filter(|_| is_edited);
                self.cleared =
                    cancelled.map(|amending| Cleared::Amending(amending.into(), self.revision));
            }
            Action::Older | Action::Newer
                if self.line.editor.change_row(*action == Action::Older) => {}
            Action::Older | Action::EditLine => {
                self.go_to_older_line().unwrap_or_else(|error| self.show_error(error.to_string()))
            }
            Action::Newer => {
                let mut later = amending.index + 1..amending.draft.lines().len();
                if let Some(index) = later.find(|&index| amending.draft.lines()[index].runs()) {
                    self.go_to_draft_line(index);
                }
            }
            Action::InsertLine => self.insert_line(),
            Action::DeleteLine => _ = self.line.set(""),
            Action::Complete if self.line.editor.is_blank() => {}
            Action::QuitIfEmpty => {}
            Action::SwitchMode
            | Action::Formula
            | Action::NextPane
            | Action::Bits
            | Action::Chart
            | Action::Solver
            | Action::Open => self.explain_amending(),
            _ => return false,
        }
        true
    }

    pub fn explain_amending(&mut self) {
        let [keep, cancel] =
            [Action::Enter, Action::Cancel].map(|action| self.keymap.name(Scope::Line, &action));
        self.notify(format!("first keep the edit with {keep}, or cancel it with {cancel}"));
    }

    /// Goes to the line so many entries from the end of the history as it is drawn.
    pub fn click_draft_line(&mut self, age: usize) {
        self.update_draft();
        let count =
            |app: &Self| app.amending.as_ref().map_or(0, |amending| amending.draft.lines().len());
        while count(self) <= age {
            if let Err(error) = self.include_older_line() {
                return self.show_error(error.to_string());
            }
        }
        let index = count(self) - 1 - age;
        if self.amending.as_ref().is_some_and(|amending| amending.draft.lines()[index].runs()) {
            self.go_to_draft_line(index);
        }
    }

    /// Enter has found a line that fails, so that is the one to edit next.
    pub fn show_amend_failure(&mut self, Failure { line, error }: Failure) {
        if self.amending.as_ref().is_some_and(|amending| amending.index != line) {
            self.go_to_draft_line(line);
        }
        self.line.culprit = culprit(&error, self.line.editor.text());
        self.show_error(error.to_string());
        let [delete, cancel] = [Action::DeleteLine, Action::Cancel]
            .map(|action| self.keymap.name(Scope::Line, &action));
        self.notify(format!(
            "nothing has changed: edit this line, {delete} deletes it, or {cancel} cancels"
        ));
    }

    /// Puts the edited lines in the history, where the next start can recall them.
    pub fn save_amended_lines(&mut self) {
        let draft = self.end_amending().map(|amending| amending.draft);
        let lines = draft.iter().flat_map(Draft::lines);
        for line in lines.filter(|line| line.is_edited() && !line.text().trim().is_empty()) {
            let reason = Error::failed("an edit that was not kept before walc ended");
            self.calculator.note_failure(line.text(), &reason, String::new());
            self.calculator.autosave();
        }
    }

    fn go_to_draft_line(&mut self, index: usize) {
        if let Some(amending) = &mut self.amending {
            amending.index = index;
            self.line.set(amending.draft.lines()[index].text());
        }
    }

    fn go_to_older_line(&mut self) -> Result<()> {
        let older = |amending: &Amending| {
            (0..amending.index).rfind(|&index| amending.draft.lines()[index].runs())
        };
        if self.amending.as_ref().and_then(older).is_none() {
            self.include_older_line()?;
        }
        let index = self.amending.as_ref().and_then(older);
        index.into_iter().for_each(|index| self.go_to_draft_line(index));
        Ok(())
    }

    fn include_older_line(&mut self) -> Result<()> {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            let added = draft.include_older()?;
            *index += added;
            replayer.answer.iter_mut().for_each(|answer| answer.first += added);
            // An answer that is on its way counts its lines from the old start.
            if replayer.deadline().is_some() {
                replayer.start(draft, self.calculator.state(), &self.workers);
            }
        }
        Ok(())
    }

    pub fn insert_line(&mut self) {
        if let Some(Amending { draft, index, replayer, .. }) = &mut self.amending {
            draft.insert(*index);
            replayer.answer = None;
            replayer.start(draft, self.calculator.state(), &self.workers);
            self.line.set("");
        }
    }
}

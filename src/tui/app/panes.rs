//! Selecting a row of a pane, and acting on it. A change is made by a line of Walc, so that the
//! history tells of it and undo takes it back.

use super::rows::{Pane, distance, moved, slots};
use super::{Action, App, Focus, Overlay, Target};
use crate::engine::value::Value;
use crate::tui::job::{Editing, Job};
use crate::tui::keymode::on_top;
use crate::tui::sheet::Sheet;

/// The code that brings the value at a level, counted from 1, to the top.
fn raise(level: usize) -> String {
    match level {
        1 => String::new(),
        2 => "SWAP ".to_owned(),
        _ => format!("{level} ROT' "),
    }
}

fn bury(level: usize) -> String {
    match level {
        1 => String::new(),
        2 => " SWAP".to_owned(),
        _ => format!(" {level} REVROT'"),
    }
}

impl App {
    fn row_count(&self, pane: Pane) -> usize {
        match pane {
            Pane::Deque => self.calculator.state().deque.len(),
            Pane::History => self.calculator.history().len(),
            _ => slots(self.calculator.state(), pane).len(),
        }
    }

    pub(super) fn select(&mut self, pane: Pane, row: usize) {
        self.go_to_input();
        self.focus = Focus::Pane(pane, moved(row, 0, self.row_count(pane)));
    }

    pub(super) fn next_pane(&mut self) {
        let next = match self.focus {
            Focus::Input if self.tool.is_some() => return self.focus_tool(),
            Focus::Input | Focus::Tool => 0,
            Focus::Pane(pane, _) => pane as usize + 1,
        };
        match Pane::ALL.get(next) {
            Some(&pane) => self.select(pane, 0),
            None => self.go_to_input(),
        }
    }

    fn focus_tool(&mut self) {
        self.go_to_input();
        self.focus = Focus::Tool;
    }

    pub(super) fn scroll_pane(&mut self, pane: Pane, rows: isize) {
        let scroll = &self.scroll[pane as usize];
        match self.focus {
            Focus::Pane(focused, row) if focused == pane => {
                self.select(pane, row.saturating_add_signed(pane.along(rows)))
            }
            _ => scroll.set(scroll.get().saturating_add_signed(pane.along(rows))),
        }
    }

    pub(super) fn click(&mut self, target: &Target) {
        match *target {
            Target::Pane(pane, Some(row)) if self.focus == Focus::Pane(pane, row) => {
                self.act(&Action::Choose)
            }
            Target::Pane(pane, row) => self.select(pane, row.unwrap_or(0)),
            Target::Input(offset) => {
                self.go_to_input();
                offset.into_iter().for_each(|offset| self.line.editor.move_to(offset));
            }
            Target::Tool => self.focus_tool(),
            Target::Bit(bit) => self.flip(bit),
            _ => {}
        }
    }

    pub(super) fn act_in_pane(&mut self, action: &Action) -> bool {
        let Focus::Pane(pane, row) = self.focus else {
            return false;
        };
        if let Some(rows) = distance(action) {
            self.scroll_pane(pane, rows);
            return true;
        }
        use Action::*;
        if !matches!(
            action,
            Choose | Inspect | Fetch | Copy | Edit | MoveUp | MoveDown | Delete | GoBack
        ) {
            return false;
        }
        match pane {
            // The rows on show are about to change.
            _ if self.running.is_some() => self.say("wait for the running line, or stop it"),
            Pane::Deque => self.act_on_level(action, row + 1),
            Pane::History => self.act_on_entry(action, row),
            _ => self.act_on_slot(action, pane, row),
        }
        true
    }

    /// What goes before and after code that must push on the top, whatever the mode.
    fn unqueued(&self) -> (&'static str, &'static str) {
        if self.calculator.state().queue { ("QUEUE ", " QUEUE") } else { ("", "") }
    }

    fn run_unqueued(&mut self, code: &str) {
        let (off, on) = self.unqueued();
        self.run_code(format!("{off}{}{on}", code.trim()));
    }

    fn act_on_value(
        &mut self,
        action: &Action,
        value: Value,
        subject: String,
        before: &str,
        after: &str,
    ) {
        let (off, on) = self.unqueued();
        let (before, after) = (format!("{off}{before}"), format!("{after}{on}"));
        match action {
            Action::Choose | Action::Inspect => {
                self.start(Job::Inspect(value, subject, self.sheet_width))
            }
            Action::Copy => self.start(Job::Copy(value)),
            Action::Edit => self.start(Job::Edit(value, Editing { subject, before, after })),
            _ => {}
        }
    }

    fn act_on_level(&mut self, action: &Action, level: usize) {
        let deque = &self.calculator.state().deque;
        let Some(value) = deque.get(level - 1).cloned() else {
            return;
        };
        let exchange = |lower: usize| format!("{}{}", raise(lower + 1), bury(lower).trim());
        match action {
            Action::Fetch => self.run_unqueued(&format!("{} PICK", level - 1)),
            Action::Delete => self.run_unqueued(&format!("{}DROP", raise(level))),
            Action::MoveUp if level < deque.len() => {
                self.run_unqueued(&exchange(level));
                self.select(Pane::Deque, level);
            }
            Action::MoveDown if level > 1 => {
                self.run_unqueued(&exchange(level - 1));
                self.select(Pane::Deque, level - 2);
            }
            _ => self.act_on_value(
                action,
                value,
                format!("row {level}"),
                &format!("{}DROP ", raise(level)),
                &bury(level),
            ),
        }
    }

    fn act_on_slot(&mut self, action: &Action, pane: Pane, row: usize) {
        let state = self.calculator.state();
        let Some(&(slot, value)) = slots(state, pane).get(row) else {
            return;
        };
        let [recall, store, empty] = slot.code();
        match action {
            Action::Choose | Action::Fetch => {
                self.run_code(on_top(&recall, state));
                self.go_to_input();
            }
            Action::Delete => self.run_unqueued(&empty),
            _ => self.act_on_value(action, value.clone(), slot.title(), "", &format!(" {store}")),
        }
    }

    fn act_on_entry(&mut self, action: &Action, row: usize) {
        let history = self.calculator.history();
        let Some(entry) = history.len().checked_sub(row + 1).map(|index| history[index].clone())
        else {
            return;
        };
        match action {
            Action::Choose | Action::Fetch | Action::Edit => self.put_in_input(&entry.line),
            Action::GoBack => self.start(Job::GoBack(entry.serial)),
            Action::Copy => self.copy(entry.line.clone()),
            Action::Inspect => {
                let parts = [
                    &entry.line,
                    entry.output.trim_end(),
                    &entry.result,
                    entry.error.as_deref().unwrap_or(""),
                ];
                let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
                let sheet = Sheet::new(
                    format!("line {}", entry.serial),
                    parts.join("\n\n"),
                    self.sheet_width,
                );
                self.overlay = Some(Overlay::Sheet(sheet));
            }
            _ => {}
        }
    }
}

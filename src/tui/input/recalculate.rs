//! Bringing variables up to date, by moving a variable's new value to the line that gave the old one.

use super::{Input, amending};
use crate::session::Entry;
use crate::tui::app::Ui;
use crate::tui::keys::{Action, Scope};

impl Input {
    /// Opens the earlier line for editing, so the user sees every result before any is kept.
    pub fn recalculate(&mut self, ui: &mut Ui) {
        if self.amending.is_some() {
            return amending::explain(ui);
        }
        let lineage = ui.calculator.lineage();
        let Some((revision, stale)) = lineage.latest_revision() else {
            return ui.notify("no variable is out of date");
        };
        let name = &revision.name;
        let Some(earlier) = revision.earlier else {
            return ui.notify(format!(
                "no line gave the old {name}; enter {} again",
                stale.join(" and ")
            ));
        };
        // A line that does anything else, or that reads a variable, may mean something else there.
        let can_move = |entry: &Entry| {
            entry.only_stores && entry.stores.iter().all(|store| store.uses.is_empty())
        };
        let entry = |serial: &u64| ui.calculator.entry(*serial);
        let is_movable = entry(&earlier).is_some_and(|entry| entry.only_stores)
            && revision.later.iter().all(|serial| entry(serial).is_some_and(can_move));
        let newest = revision
            .later
            .last()
            .and_then(entry)
            .filter(|_| is_movable)
            .map(|entry| entry.line.clone());
        self.amend(Some(earlier), ui);
        let Some(amending) = &mut self.amending else { return };
        let Some(newest) = newest else {
            return ui.notify(format!(
                "this line gave the old {name}; edit it, and the later lines follow"
            ));
        };
        for index in 0..amending.draft.lines().len() {
            if amending.draft.lines()[index]
                .entry()
                .is_some_and(|it| revision.later.contains(&it.serial))
            {
                amending.draft.set_text(index, "");
            }
        }
        self.line.set(&newest);
        let keep = ui.keymap.name(Scope::Line, &Action::Enter);
        ui.notify(format!("the earlier line now has the new value; {keep} keeps these results"));
    }
}

//! Key mode: its hints, and running what its keys stand for.

use super::Input;
use super::key_reader::Reply;
use crate::engine::settings::Dialect;
use crate::tui::app::{Intent, Ui};
use crate::tui::background::job::Job;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::overlays::Confirm;
use crate::tui::view::hints::Hint;

/// What Ctrl-D sends to a Getchl program that is waiting for a key.
const END_OF_INPUT: char = '\x04';

pub const HINTS: &[Hint] = {
    use Action::*;
    &[
        (&[Help], ""),
        (&[SwitchMode], "line mode"),
        (&[Prime], "more keys"),
        (&[Undo], ""),
        (&[EditLine], ""),
        (&[Redo], ""),
        (&[Copy], ""),
        (&[Palette], ""),
        (&[Erase], "drop"),
        (&[NextPane], ""),
        (&[Quit], ""),
    ]
};

const GETCHL_HINTS: &[Hint] = {
    use Action::*;
    &[
        (&[Help], ""),
        (&[SwitchMode], "line mode"),
        (&[Erase], "undo"),
        (&[Palette], ""),
        (&[NextPane], ""),
        (&[Quit], ""),
    ]
};

pub fn hints(dialect: Dialect) -> &'static [Hint] {
    if dialect.runs_by_key() { GETCHL_HINTS } else { HINTS }
}

impl Input {
    pub fn press_in_key_mode(&mut self, key: Key, ui: &mut Ui) {
        if !ui.dialect().runs_by_key() {
            let mut reply = self.keys.press(key, ui.keymap, ui.state());
            // A session's file may bind a block to a key that is pressed for its usual meaning.
            if ui.keymap.action(Scope::KeyMode, key).is_some()
                && let Some(question) =
                    key.character().and_then(|key| ui.calculator.question_for_binding(key))
                && let Some(line) = reply.lines.pop()
            {
                ui.open(Confirm::command(question, line));
            }
            return self.apply_reply(reply, ui);
        }
        match (key.character(), ui.keymap.action(Scope::KeyMode, key).cloned()) {
            (Some(key), _) => ui.start(Job::Code(vec![key.into()], ui.dialect())),
            (_, Some(Action::Enter)) => ui.start(Job::Code(vec!["\n".into()], ui.dialect())),
            (_, Some(Action::QuitIfEmpty)) if ui.state().getchl.waiting.is_some() => {
                ui.start(Job::Code(vec![END_OF_INPUT.into()], ui.dialect()));
            }
            (_, Some(Action::Erase)) => ui.start(Job::Undo),
            (_, Some(action)) => ui.ask(Intent::ActAnywhere(action)),
            _ => {}
        }
    }

    /// Does an action that came from a click or a list, and not from a key.
    pub fn act_in_key_mode(&mut self, action: &Action, ui: &mut Ui) {
        let reply = self.keys.perform(action, ui.state());
        self.apply_reply(reply, ui);
    }

    fn apply_reply(&mut self, reply: Reply, ui: &mut Ui) {
        if !reply.lines.is_empty() {
            ui.start(Job::Code(reply.lines, Dialect::Walc));
        }
        if let Some(command) = reply.command {
            ui.start(Job::Command(command));
        }
        if let Some(error) = reply.error {
            ui.show_error(error);
        }
        if let Some(warning) = reply.warning {
            ui.notify(warning);
        }
        if reply.clears {
            self.clear(ui);
        }
        if let Some(action) = reply.action {
            ui.ask(Intent::ActAfterJobs(action));
        }
    }
}

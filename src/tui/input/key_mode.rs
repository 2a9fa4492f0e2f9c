//! Key mode: its hints, and running what its keys stand for.

use super::key_reader::Reply;
use crate::engine::settings::Dialect;
use crate::tui::app::App;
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

pub fn hints(app: &App) -> &'static [Hint] {
    if app.dialect().runs_by_key() { GETCHL_HINTS } else { HINTS }
}

impl App {
    pub fn press_in_key_mode(&mut self, key: Key) {
        if !self.dialect().runs_by_key() {
            let mut reply = self.keys.press(key, &self.keymap, self.calculator.state());
            // A session's file may bind a block to a key that is pressed for its usual meaning.
            if self.keymap.action(Scope::KeyMode, key).is_some()
                && let Some(question) =
                    key.character().and_then(|key| self.calculator.question_for_binding(key))
                && let Some(line) = reply.lines.pop()
            {
                self.open(Confirm::command(question, line));
            }
            return self.apply_reply(reply);
        }
        match (key.character(), self.keymap.action(Scope::KeyMode, key).cloned()) {
            (Some(key), _) => self.start(Job::Code(vec![key.into()], self.dialect())),
            (_, Some(Action::Enter)) => self.start(Job::Code(vec!["\n".into()], self.dialect())),
            (_, Some(Action::QuitIfEmpty)) if self.calculator.state().getchl.waiting.is_some() => {
                self.start(Job::Code(vec![END_OF_INPUT.into()], self.dialect()));
            }
            (_, Some(Action::Erase)) => self.start(Job::Undo),
            (_, Some(action)) => self.act_anywhere(&action),
            _ => {}
        }
    }

    /// Does an action that came from a click or a list, and not from a key.
    pub fn act_in_key_mode(&mut self, action: &Action) {
        let reply = self.keys.perform(action, self.calculator.state());
        self.apply_reply(reply);
    }

    fn apply_reply(&mut self, reply: Reply) {
        if !reply.lines.is_empty() {
            self.start(Job::Code(reply.lines, Dialect::Walc));
        }
        if let Some(command) = reply.command {
            self.start(Job::Command(command));
        }
        if let Some(error) = reply.error {
            self.show_error(error);
        }
        if let Some(warning) = reply.warning {
            self.notify(warning);
        }
        if reply.clears {
            self.clear_input();
        }
        if let Some(action) = reply.action {
            self.after_jobs(action);
        }
    }
}

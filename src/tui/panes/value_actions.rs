//! What the panes do alike with a value. A change is made by a line of Walc, so that the history
//! tells of it and undo takes it back.

use crate::engine::value::Value;
use crate::tui::app::{Intent, Ui};
use crate::tui::background::job::{Editing, Job};
use crate::tui::keys::Action;

impl Ui<'_> {
    /// What goes before and after code that must push on the top, whatever the mode.
    fn unqueued(&self) -> (&'static str, &'static str) {
        if self.state().queue { ("QUEUE ", " QUEUE") } else { ("", "") }
    }

    pub fn run_unqueued(&mut self, code: &str) {
        let (off, on) = self.unqueued();
        self.run_code(format!("{off}{}{on}", code.trim()));
    }

    pub fn act_on_value(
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
            Action::Choose | Action::Inspect => self.ask(Intent::Inspect(value, subject)),
            Action::Copy => self.start(Job::Copy(value)),
            Action::CopyLatex => self.start(Job::CopyLatex(value)),
            Action::Edit => self.start(Job::Edit(value, Editing { subject, before, after })),
            _ => {}
        }
    }
}

//! What the palette lists, and how each choice is searched.

use super::choices::{Choice, Subject};
use crate::calculator::COMMANDS;
use crate::engine::interpreter;
use crate::engine::search::Entry;
use crate::engine::settings::SETTINGS;
use crate::engine::state::State;

/// Of those that match equally well, the earlier ones are shown first.
pub fn choices(state: &State) -> Vec<(Choice, Entry)> {
    let choice =
        |text: &str, note: &str, subject| Choice { text: text.into(), note: note.into(), subject };
    let variables = state.variables.sorted().into_iter().map(|(name, value)| {
        let note = format!("your variable: {}", value.describe());
        (choice(name.text(), &note, Subject::Variable), Entry::new(name.text(), [], "variable"))
    });
    let sections = interpreter::manual(state.settings.dialect).into_iter();
    let words = sections
        .flat_map(|section| section.words)
        .map(|doc| (choice(doc.name(), doc.help, Subject::Word(doc)), doc.search_entry()));
    let commands = COMMANDS.iter().map(|command| {
        let subject = Subject::Command { takes_argument: !command.usage.is_empty() };
        (choice(&format!(":{}", command.name), command.help, subject), command.search_entry())
    });
    let settings = SETTINGS.iter().map(|setting| {
        let note = format!("{} {}", setting.help, setting.choices.join(" "));
        let (text, subject) =
            (format!(":set {}", setting.name), Subject::Command { takes_argument: true });
        (choice(&text, note.trim_end(), subject), setting.search_entry())
    });
    variables.chain(words).chain(commands).chain(settings).collect()
}

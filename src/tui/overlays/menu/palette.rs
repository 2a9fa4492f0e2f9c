//! What the palette lists, and how each choice is searched.

use super::choices::{Choice, Subject};
use crate::calculator::{COMMANDS, examples, saved_equations};
use crate::engine::equations::LIBRARY;
use crate::engine::interpreter;
use crate::engine::search::Entry;
use crate::engine::settings::SETTINGS;
use crate::engine::state::State;
use crate::engine::units::{Listed, listed};
use crate::tui::background::offers::{Offer, offers};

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
    let units = listed().filter_map(|Listed { group, spellings }| {
        let (text, note) = (
            format!("1_{}", spellings.first()?),
            format!("a unit of {group}: {}", spellings.join(", ")),
        );
        let entry = Entry::new("", spellings.into_iter().chain([group, "unit"]), "");
        Some((choice(&text, &note, Subject::Unit), entry))
    });
    let offered = offers(state).into_iter().map(|Offer { code, label, help }| {
        (choice(&code, &help, Subject::Offer), Entry::new("", [label.as_str()], &help))
    });
    let examples = examples(state.settings.dialect).map(|example| {
        (choice(example.code, example.help, Subject::Example), example.search_entry())
    });
    offered
        .chain(variables)
        .chain(words)
        .chain(examples)
        .chain(commands)
        .chain(equations(state))
        .chain(settings)
        .chain(units)
        .collect()
}

/// The session's equations, then those of the library.
pub fn equations(state: &State) -> Vec<(Choice, Entry)> {
    let choice = |name: &str, note: &str| {
        let subject = Subject::Command { takes_argument: false };
        Choice { text: format!(":solver {name}"), note: note.into(), subject }
    };
    let saved = saved_equations(state).into_iter().map(|(name, text)| {
        (choice(name.text(), &text), Entry::new(name.text(), ["solver", "equation"], &text))
    });
    let library =
        LIBRARY.iter().map(|known| (choice(&known.name, &known.help), known.search_entry()));
    saved.chain(library).collect()
}

//! Writes docs/words.md from the tables of words, commands and settings, and checks that it is
//! current.

use std::fmt::Write;

use super::COMMANDS;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, SETTINGS, Settings};
use crate::testing::{assert_current, cell_code};

const PREFACE: &str = "# Words, commands and settings

This page is made from the tables in the source by `UPDATE_DOCS=1 cargo test`, and every example
is a test. An effect lists the operands, then the results, with the top last. On the screen, F1 and
Ctrl-P search the same tables.
";

fn joined<'a>(texts: impl IntoIterator<Item = &'a str>, glue: &str) -> String {
    texts.into_iter().map(cell_code).collect::<Vec<_>>().join(glue)
}

fn table(page: &mut String, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) {
    _ = writeln!(page, "\n| {} |\n{}|", headings.join(" | "), "|---".repeat(headings.len()));
    rows.for_each(|cells| _ = writeln!(page, "| {} |", cells.join(" | ")));
}

fn page() -> String {
    let sections = interpreter::manual(Dialect::Walc);
    let names = sections.iter().map(|section| section.name).chain(["commands", "settings"]);
    let links: Vec<_> =
        names.map(|name| format!("[{name}](#{})", name.replace(' ', "-"))).collect();
    let mut page = format!("{PREFACE}\n{}\n", links.join(" · "));
    for section in sections {
        _ = writeln!(page, "\n## {}\n\n{}", section.name, section.summary);
        let rows = section.words.iter().map(|doc| {
            let examples = joined(doc.examples.iter().copied(), "<br>");
            vec![
                joined(doc.all_names(), " "),
                cell_code(doc.effect),
                doc.help.replace('|', "\\|"),
                examples,
            ]
        });
        table(&mut page, &["Word", "Effect", "Meaning", "Example"], rows);
    }

    page += "\n## commands\n\nA prefix means the first command here that has it.\n";
    let rows = COMMANDS.iter().map(|command| {
        vec![
            cell_code(format!(":{} {}", command.name, command.usage).trim_end()),
            command.help.to_owned(),
        ]
    });
    table(&mut page, &["Command", "Meaning"], rows);

    page += "\n## settings\n\nChange one with `:set NAME VALUE` or `--set NAME=VALUE`.\n";
    let rows = SETTINGS.iter().map(|setting| {
        let default = cell_code(&(setting.get)(&Settings::default()));
        vec![
            cell_code(setting.name),
            default,
            joined(setting.choices.iter().copied(), " "),
            setting.help.to_owned(),
        ]
    });
    table(&mut page, &["Setting", "Default", "Choices", "Meaning"], rows);
    page
}

#[test]
fn the_word_reference_is_current() {
    assert_current("docs/words.md", &page());
}

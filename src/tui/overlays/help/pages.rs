//! The pages of the help, made from the keymap and the tables of words, commands and settings.

use crate::calculator::{COMMANDS, Example, examples};
use crate::engine::search::Entry;
use crate::engine::settings::{Dialect, SETTINGS};
use crate::engine::vm::Doc;
use crate::engine::{interpreter, units};
use crate::tui::keys::{Action, Keymap, Scope};

pub const TOUR: &str = include_str!("../../../../assets/help/tour.txt");
const SHEETS: &str = include_str!("../../../../assets/help/sheets.txt");
const SYNTAX: &str = include_str!("../../../../assets/help/syntax.txt");

pub const NUMBER_KEYS: &str = "Digits and `.` or `,` build a number, and `_` groups its digits. \
    `e` or `E` starts the exponent, and `-` or `n` straight after that is its sign. `0x`, `0o` and \
    `0b` start those bases. Any operator pushes the number before it acts. A key that doesn't \
    belong stays in the number, and must be erased.";
pub const EDITING_KEYS: &str = "The line is edited with the arrows and the Emacs keys: Ctrl-A and \
    Ctrl-E go to its ends, Alt-B and Alt-F move by words, Ctrl-W, Ctrl-U and Ctrl-K cut, Alt-Y \
    pastes what was cut, and Ctrl-_ undoes an edit.";

const SHEET_KEYS: &str = "The arrows, Home, End, PageUp and PageDown move, and with Shift they \
    select. With Ctrl, the arrows move by words, and Home and End go to the ends of the sheet. \
    Ctrl-W, Ctrl-U and Ctrl-K delete a word, and the start and the end of the line.";

pub enum Item {
    Heading(String),
    Prose(String),
    /// A key or a piece of code, and what it does.
    Definition(String, String),
    Word(Box<Article>),
    Example(Example),
}

/// What the help says of a word, a command or a setting.
pub struct Article {
    pub names: String,
    /// Its stack effect, or what follows its name.
    pub usage: String,
    pub help: &'static str,
    /// Its examples, and what else to see.
    pub notes: Vec<String>,
    entry: Entry,
}

impl Item {
    fn article(names: String, usage: String, help: &'static str, entry: Entry) -> Self {
        Self::Word(Box::new(Article { names, usage, help, notes: Vec::new(), entry }))
    }

    fn word(doc: &Doc) -> Self {
        Self::Word(Box::new(Article {
            names: doc.names.into(),
            usage: format!("( {} )", doc.effect),
            help: doc.help,
            notes: doc.examples.iter().map(ToString::to_string).chain(doc.see_also()).collect(),
            entry: doc.search_entry(),
        }))
    }

    /// What it has in each of two columns.
    pub fn columns(&self) -> Option<(&str, &str)> {
        match self {
            Self::Definition(term, meaning) => Some((term, meaning)),
            Self::Example(example) => Some((example.code, example.help)),
            _ => None,
        }
    }

    /// How it is searched, if it is.
    pub fn search_entry(&self) -> Option<Entry> {
        match self {
            Self::Heading(_) | Self::Prose(_) => None,
            Self::Definition(term, meaning) => {
                // The words of an example are not its names.
                let names = if term.split(' ').count() <= 2 { term } else { "" };
                Some(Entry::new(names, [], &format!("{term} {meaning}")))
            }
            Self::Word(article) => Some(article.entry.clone()),
            Self::Example(example) => Some(example.search_entry()),
        }
    }
}

pub struct Page {
    pub title: String,
    pub items: Vec<Item>,
}

pub fn all(keymap: &Keymap, dialect: Dialect) -> Vec<Page> {
    let in_key_mode = |scope: &Scope| matches!(scope, Scope::KeyMode | Scope::Primed);

    let commands = COMMANDS.iter().map(|command| {
        let name = format!(":{}", command.name);
        Item::article(name, command.usage.into(), command.help, command.search_entry())
    });
    let settings = SETTINGS.iter().map(|setting| {
        Item::article(
            format!(":set {}", setting.name),
            setting.usage(),
            setting.help,
            setting.search_entry(),
        )
    });
    let mut pages = vec![
        ("Tour", guide(TOUR, keymap, Scope::Line)),
        ("Keys", keys(keymap, keymap.scopes().filter(|scope| !in_key_mode(scope)))),
        ("Key mode", keys(keymap, keymap.scopes().filter(in_key_mode))),
        ("Sheets", guide(SHEETS, keymap, Scope::Sheet)),
        ("Examples", by_topic(examples(dialect))),
        ("Syntax", plain(SYNTAX)),
        ("Commands", commands.collect()),
        ("Settings", settings.collect()),
    ];
    if let Some(introduction) = dialect.describe().introduction {
        // The tour, the examples and the syntax are Walc's alone.
        pages[0].1 = plain(introduction);
        pages.retain(|(title, _)| !matches!(*title, "Examples" | "Syntax"));
    }
    pages.extend(interpreter::manual(dialect).into_iter().map(|section| {
        let words = section.words.iter().map(|doc| Item::word(doc));
        (section.name, [Item::Prose(section.summary.into())].into_iter().chain(words).collect())
    }));
    if dialect == Dialect::Walc {
        let listing = units::listing();
        let line = |line: &str| match line.trim().split_once(": ") {
            Some((group, units)) => Item::Definition(group.into(), units.into()),
            None => Item::Prose(line.into()),
        };
        pages.push(("unit names", listing.lines().map(line).collect()));
    }
    pages.into_iter().map(|(title, items)| Page { title: title.into(), items }).collect()
}

/// What there is to say of a scope besides its table.
pub fn preface(scope: Scope) -> Option<&'static str> {
    match scope {
        Scope::Line => Some(EDITING_KEYS),
        Scope::KeyMode => Some(NUMBER_KEYS),
        Scope::Sheet => Some(SHEET_KEYS),
        _ => None,
    }
}

fn by_topic(examples: impl Iterator<Item = Example>) -> Vec<Item> {
    let (mut items, mut topic) = (Vec::new(), "");
    for example in examples {
        if example.topic != topic {
            topic = example.topic;
            items.push(Item::Heading(topic.into()));
        }
        items.push(Item::Example(example));
    }
    items
}

/// Text in which a run of spaces parts code from its meaning.
fn plain(text: &str) -> Vec<Item> {
    let item = |line: &str| match line.trim().rsplit_once("  ") {
        Some((code, meaning)) => Item::Definition(code.trim().into(), meaning.into()),
        None => Item::Prose(line.into()),
    };
    text.lines().map(item).collect()
}

fn keys(keymap: &Keymap, scopes: impl Iterator<Item = Scope>) -> Vec<Item> {
    let mut items = Vec::new();
    for scope in scopes {
        items.push(Item::Heading(scope.title().into()));
        items.extend(preface(scope).map(|text| Item::Prose(text.into())));
        items.extend(keymap.grouped(scope).into_iter().map(|(keys, action)| {
            let names: Vec<_> = keys.iter().map(ToString::to_string).collect();
            let (names, help) = (names.join(" "), action.help());
            match action.code().filter(|code| *code != names && *code != help) {
                Some(code) => Item::Definition(names, format!("{help}  ({code})")),
                None => Item::Definition(names, help),
            }
        }));
    }
    items
}

/// A page in which an action's name in braces stands for its key.
fn guide(text: &str, keymap: &Keymap, scope: Scope) -> Vec<Item> {
    let bindings = [Scope::Global, scope].into_iter().flat_map(|scope| keymap.bindings(scope));
    let text = bindings.fold(text.to_owned(), |text, (key, action): &(_, Action)| {
        text.replace(&format!("{{{action:?}}}"), &key.to_string())
    });
    let item = |line: &str| match (line.strip_prefix("# "), line.split_once(" | ")) {
        (Some(heading), _) => Item::Heading(heading.into()),
        (_, Some((term, meaning))) => Item::Definition(term.into(), meaning.into()),
        _ => Item::Prose(line.into()),
    };
    text.lines().map(item).collect()
}

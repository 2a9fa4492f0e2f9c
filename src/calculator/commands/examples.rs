//! Lines to copy for everyday questions, which the help and the palette find by a person's own words.

use crate::engine::search::{Entry, phrases};
use crate::engine::settings::Dialect;

/// Each line is `# TOPIC`, or `CODE | WHAT IT DOES | TERMS` with commas between the terms.
const TEXT: &str = include_str!("../../../assets/help/examples.txt");

pub struct Example {
    pub topic: &'static str,
    pub code: &'static str,
    pub help: &'static str,
    terms: &'static str,
}

impl Example {
    pub fn search_entry(&self) -> Entry {
        Entry::of_example(phrases(self.terms), self.help)
    }
}

/// They are written in Walc, so another dialect has none.
pub fn examples(dialect: Dialect) -> impl Iterator<Item = Example> {
    let mut topic = "";
    TEXT.lines().filter(move |_| dialect == Dialect::Walc).filter_map(move |line| {
        topic = line.strip_prefix("# ").unwrap_or(topic);
        let (code, rest) = line.split_once(" | ")?;
        let (help, terms) = rest.split_once(" | ")?;
        Some(Example { topic, code, help, terms })
    })
}

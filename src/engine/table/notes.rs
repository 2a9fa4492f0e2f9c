//! What the reader has decided, in lines for its user.

use super::record::Record;

/// What a note is about. Only the first few of a topic are given, and the rest are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Layout,
    Footnote,
    RepeatedHeader,
    Total,
    Unproved,
    Quote,
    Mark,
    Thousands,
    Flag,
    HiddenTotal,
    OtherTable,
    DoubtfulTable,
}

impl Topic {
    fn max(self) -> usize {
        match self {
            Self::Layout => usize::MAX,
            Self::Total | Self::Unproved | Self::Quote | Self::OtherTable | Self::DoubtfulTable => {
                3
            }
            _ => 1,
        }
    }

    /// What is said of those that were only counted.
    fn rest(self, count: usize) -> Option<String> {
        let (thing, what) = match self {
            Self::Layout | Self::Mark | Self::Thousands | Self::Flag | Self::HiddenTotal => {
                return None;
            }
            Self::OtherTable | Self::DoubtfulTable => ("more table", "left out"),
            Self::Footnote => ("more line", "of text left out"),
            Self::RepeatedHeader => ("more repeated header", "left out"),
            Self::Total => ("more total", "left out"),
            Self::Unproved => ("more row", "with such a label counted"),
            Self::Quote => ("more quoted cell", "holding what look like rows"),
        };
        Some(format!("{} {what}", counted(count, thing)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// Whether the result may well be wrong.
    pub is_warning: bool,
    /// Where and what, as in "data.csv, line 4: ...".
    pub message: String,
    /// What a user of the command line can do about it.
    pub advice: Option<&'static str>,
}

#[derive(Clone)]
pub struct Notes {
    /// What the table is called.
    pub(super) input: String,
    pub(super) waiting: Vec<Note>,
    counts: Vec<(Topic, usize)>,
}

impl Notes {
    pub fn new(input: &str) -> Self {
        Self { input: input.to_owned(), waiting: Vec::new(), counts: Vec::new() }
    }

    /// Whether none has ever been added.
    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    #[cold]
    pub fn add(&mut self, topic: Topic, line: usize, text: &str, advice: Option<&'static str>) {
        let known = self.counts.iter().position(|(known, _)| *known == topic);
        let index = known.unwrap_or(self.counts.len());
        self.counts.extend(known.is_none().then_some((topic, 0)));
        self.counts[index].1 += 1;
        if self.counts[index].1 <= topic.max() {
            self.push(topic, format!("{}, line {line}: {text}", self.input), advice);
        }
    }

    /// Adds the counts of the notes that were not given, at the end of a table of so many rows.
    pub fn finish(&mut self, rows: usize) {
        if rows == 0 {
            self.push(Topic::Layout, format!("{} has no rows", self.input), None);
        }
        for (topic, count) in std::mem::take(&mut self.counts) {
            if count > topic.max()
                && let Some(rest) = topic.rest(count - topic.max())
            {
                self.push(topic, format!("{}: {rest}", self.input), None);
            }
        }
    }

    fn push(&mut self, topic: Topic, message: String, advice: Option<&'static str>) {
        let is_warning = matches!(
            topic,
            Topic::Unproved
                | Topic::Quote
                | Topic::Thousands
                | Topic::HiddenTotal
                | Topic::DoubtfulTable
        );
        self.waiting.push(Note { is_warning, message, advice });
    }
}

/// As in "1 row" and "3 rows".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The start of a row's cells, in quotes.
pub fn listed(record: &Record) -> String {
    quoted(&Vec::from_iter(record.cells().filter(|cell| !cell.is_empty())).join(", "))
}

/// The start of a text in quotes, with nothing in it that a terminal would obey.
pub fn quoted(text: &str) -> String {
    const MAX: usize = 40;
    let shown = |character: char| if character.is_control() { ' ' } else { character };
    let start: String = text.chars().take(MAX).map(shown).collect();
    format!("\"{start}{}\"", if text.chars().nth(MAX).is_some() { "…" } else { "" })
}

//! What a menu lists, how that narrows, and what is found out about each choice.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::time::Duration;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};

use super::palette;
use crate::calculator::{Calculator, Snapshot};
use crate::engine::error::Result;
use crate::engine::layout::fit_briefly;
use crate::engine::search::{Entry, Query};
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::engine::vm::Doc;
use crate::session;
use crate::tui::background::preview::Change;
use crate::tui::background::worker::{Outbox, WorkHandle, Workers};
use crate::tui::view::text;

/// How many rows on each side of the selected one have their results worked out.
const NEARBY: usize = 40;
const RESULT_WIDTH: usize = 30;
/// Only so much of a long line is searched.
const SEARCHED: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Words,
    Equations,
    Sessions,
    Lines,
}

impl Kind {
    /// Whether its choices are code, which is found by its meaning.
    pub fn is_palette(self) -> bool {
        matches!(self, Self::Words | Self::Equations)
    }
}

pub struct Choice {
    /// What choosing it enters.
    pub text: String,
    pub note: String,
    pub subject: Subject,
}

#[derive(Clone)]
pub enum Subject {
    Word(&'static Doc),
    /// Something to do with the expression on top.
    Offer,
    /// A line in which to put one's own numbers.
    Example,
    Variable,
    Unit,
    Command {
        takes_argument: bool,
    },
    Session(PathBuf),
    Line,
}

/// What is found out about a choice in the background.
pub enum Detail {
    /// What a word would leave.
    Result(String),
    /// Why it would not.
    Failure(String),
    Nothing,
    Session(Box<Result<State>>),
}

pub struct Menu {
    pub kind: Kind,
    pub query: String,
    pub choices: Vec<Choice>,
    /// In the palette, how each choice is searched.
    entries: Vec<Entry>,
    /// The indexes of the choices that match, best first.
    pub shown: Vec<usize>,
    pub selected: usize,
    /// The first row in view. Drawing keeps the selected one there.
    pub top: Cell<usize>,
    pub details: HashMap<usize, Detail>,

    task: Option<WorkHandle<(usize, Detail)>>,
    /// The choices around which the task was started.
    asked: Vec<usize>,
}

impl Menu {
    fn new(kind: Kind, choices: Vec<Choice>) -> Self {
        Self {
            kind,
            query: String::new(),
            shown: (0..choices.len()).collect(),
            choices,
            entries: Vec::new(),
            selected: 0,
            top: Cell::new(0),
            details: HashMap::new(),
            task: None,
            asked: Vec::new(),
        }
    }

    pub fn of_words(state: &State) -> Self {
        let (choices, entries) = palette::choices(state).into_iter().unzip();
        Self { entries, ..Self::new(Kind::Words, choices) }
    }

    pub fn of_equations(state: &State) -> Self {
        let (mut choices, mut entries): (Vec<_>, Vec<_>) =
            palette::equations(state).into_iter().unzip();
        let (text, note) =
            (":solver".into(), "type an equation of your own, such as V = I*R".into());
        choices.push(Choice { text, note, subject: Subject::Command { takes_argument: true } });
        entries.push(Entry::new("solver", ["new", "own"], ""));
        Self { entries, ..Self::new(Kind::Equations, choices) }
    }

    pub fn of_sessions(calculator: &Calculator) -> Self {
        let choices = session::list().into_iter().map(|listed| Choice {
            note: if calculator.session_path() == Some(&listed.path) {
                "open now".to_owned()
            } else {
                listed.age()
            },
            text: listed.name,
            subject: Subject::Session(listed.path),
        });
        Self::new(Kind::Sessions, choices.collect())
    }

    pub fn of_lines(calculator: &Calculator, query: &str) -> Self {
        let mut seen = HashSet::new();
        let entries = calculator.history().iter().rev().filter(|entry| seen.insert(&entry.line));
        let choices = entries.map(|entry| Choice {
            text: entry.line.clone(),
            note: entry.result.clone(),
            subject: Subject::Line,
        });
        let mut menu =
            Self { query: query.to_owned(), ..Self::new(Kind::Lines, choices.collect()) };
        menu.narrow();
        menu
    }

    pub fn chosen(&self) -> Option<(usize, &Choice)> {
        self.shown.get(self.selected).map(|&index| (index, &self.choices[index]))
    }

    /// Ranks the choices again, after the query has changed.
    pub fn narrow(&mut self) {
        self.shown = match self.kind {
            Kind::Words | Kind::Equations => {
                let found = Query::new(&self.query).select(self.entries.iter().enumerate());
                found.into_iter().map(|(_, index)| index).collect()
            }
            Kind::Sessions | Kind::Lines => self.matching_texts(),
        };
        self.selected = 0;
    }

    /// A line or a session is found by any of its letters, in their order.
    fn matching_texts(&self) -> Vec<usize> {
        let query = self.query.trim().to_lowercase();
        let pattern =
            Pattern::new(&query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let (mut matcher, mut buffer) = (Matcher::default(), Vec::new());
        let mut rank = |choice: &Choice| {
            let text = choice.text[..choice.text.floor_char_boundary(SEARCHED)].to_lowercase();
            Some(match self.kind {
                _ if query.is_empty() => (0, 0),
                Kind::Lines if text.contains(&query) => (0, 0),
                _ if text.starts_with(&query) => (1, text.len() as u32),
                _ => (
                    2,
                    u32::MAX - pattern.score(Utf32Str::new(&text, &mut buffer), &mut matcher)?,
                ),
            })
        };
        let choices = self.choices.iter().enumerate();
        let mut ranked: Vec<_> =
            choices.filter_map(|(index, choice)| Some((rank(choice)?, index))).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, index)| index).collect()
    }

    /// Takes in what has been found out, and asks about the choices that have come into view.
    /// Words are tried on `base`.
    pub fn fetch_details(&mut self, base: &Snapshot, workers: &Workers) {
        if let Some(task) = &mut self.task {
            self.details.extend(std::iter::from_fn(|| task.take()));
            self.task.take_if(|task| task.is_over());
        }
        let reach = if self.kind.is_palette() { NEARBY } else { 0 };
        let (above, below) = self.shown.split_at(self.selected.min(self.shown.len()));
        let nearby: Vec<_> =
            below.iter().take(reach + 1).chain(above.iter().rev().take(reach)).copied().collect();
        if nearby == self.asked || self.kind == Kind::Lines {
            return;
        }
        let unknown = nearby.iter().filter(|index| !self.details.contains_key(index));
        let wanted: Vec<_> = unknown
            .map(|&index| {
                (index, self.choices[index].text.clone(), self.choices[index].subject.clone())
            })
            .collect();
        let (base, timeout) = (base.clone(), workers.timeout / 8);
        self.asked = nearby;
        self.task = Some(workers.start_preview(move |outbox| {
            for (index, text, subject) in wanted {
                let detail = match subject {
                    Subject::Session(path) => {
                        Detail::Session(Box::new(session::load(&path).map(|session| session.state)))
                    }
                    Subject::Word(_) | Subject::Offer | Subject::Variable => {
                        try_word(&text, &base, outbox, timeout)
                    }
                    _ => Detail::Nothing,
                };
                if outbox.is_stopped() {
                    return;
                }
                outbox.send((index, detail));
            }
        }));
    }

    /// Forgets what was found out, since the state has changed.
    pub fn forget_details(&mut self) {
        (self.details, self.task, self.asked) = Default::default();
    }

    pub fn is_fetching(&self) -> bool {
        self.task.is_some()
    }
}

/// The values that a word would put on the deque.
fn try_word<T>(word: &str, base: &Snapshot, outbox: &Outbox<T>, timeout: Duration) -> Detail {
    const MAX: usize = 4;
    if base.may_run_loaded_code(word) {
        return Detail::Nothing;
    }
    let mut host = outbox.host(timeout);
    let after = match (base.preview(word, base.state.settings.dialect, &mut host), host.error) {
        (Ok(after), None) => after,
        (Ok(_), Some(warning)) => return Detail::Failure(warning),
        (Err(error), _) if error.is_catchable() => return Detail::Failure(error.to_string()),
        (Err(_), _) => return Detail::Nothing,
    };
    let Change { after, kept, before, .. } = Change::new(base.state.clone(), after);
    let (deque, settings) = (&after.state.deque, &after.state.settings);
    // A result that equals its operand looks like no change, and is still the result.
    let made = (deque.len() - kept).max(usize::from(deque.len() <= before.deque.len()));
    let abbreviated =
        |value: &Value| fit_briefly(value, settings, RESULT_WIDTH).picture.to_string();
    let mut values: Vec<_> = deque.iter().rev().take(made.min(MAX)).map(abbreviated).collect();
    values.extend((made > MAX).then(|| "⋯".to_owned()));
    values.reverse();
    match values.is_empty() {
        true => Detail::Nothing,
        false => Detail::Result(text::cut(&values.join("  "), RESULT_WIDTH)),
    }
}

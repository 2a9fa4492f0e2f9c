//! The code of a line, or of several rows between brackets, and what it is compiled to.

use std::sync::{Arc, MutexGuard, PoisonError};

use super::failure;
use super::line::{Form, Line, Lines};
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::syntax::called_names;
use crate::engine::value::{Body, Ending, Formula, Symbol, Term, Top, Value, is_name};
use crate::engine::vm::{Dictionary, Traits};

/// The most rows that one piece of code can take. No line looks further down than this.
pub const MAX_ROWS: usize = 200;

/// It is kept with its line, since reading a line takes several times as long as running it.
pub struct Compiled {
    pub body: Arc<Body>,
    pub settings: Settings,
    pub names: Vec<(Symbol, Kind)>,
}

/// What a name holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Free,
    Function,
    Value,
    /// Its symbols can decide how a formula is read.
    Expression,
}

pub struct Statement<'a> {
    pub first: &'a Line,
    pub row: usize,
    pub rows: usize,
    /// The code, if it has several rows.
    joined: Option<String>,
}

impl<'a> Statement<'a> {
    /// A bracket that is not closed takes in no more rows, so that the lines below keep their
    /// answers while it is typed.
    pub fn at(lines: &'a Lines, row: usize) -> Self {
        let first = &*lines[row];
        let mut statement = Self { first, row, rows: 1, joined: None };
        if first.form == Form::Code && first.nesting > 0 {
            let mut open = first.nesting;
            let mut below = row + 1..lines.len().min(row + MAX_ROWS);
            let last = below.find(|&row| {
                open += lines[row].nesting;
                open <= 0
            });
            if let Some(last) = last {
                let rest = (row + 1..=last).map(|row| lines[row].text.as_str());
                let rows: Vec<_> = [first.code()].into_iter().chain(rest).collect();
                let mut code = rows.join("\n");
                if failure::is_assignment(&code) {
                    // A formula must be on one line.
                    let rest =
                        (row + 1..=last).map(|row| &lines[row].text[..lines[row].comment.start]);
                    code = Vec::from_iter([first.code()].into_iter().chain(rest)).join(" ");
                }
                (statement.rows, statement.joined) = (rows.len(), Some(code));
            }
        }
        statement
    }

    pub fn code(&self) -> &str {
        self.joined.as_deref().unwrap_or(self.first.code())
    }

    /// What the code was compiled to, if it would be read in the same way now.
    pub fn compiled(&self, state: &State) -> Option<Arc<Body>> {
        let slot = self.slot();
        let Compiled { body, settings, names } = &**slot.as_ref()?;
        let is_same = |(name, kind): &(Symbol, Kind)| kind_of(state.variables.get(*name)) == *kind;
        (*settings == state.settings && names.iter().all(is_same)).then(|| Arc::clone(body))
    }

    /// What decides how the code is read, besides its text and the settings.
    pub fn names(&self, state: &State) -> Vec<(Symbol, Kind)> {
        let runs = self.code().split(|next: char| !next.is_alphanumeric() && next != '_');
        let names = runs.flat_map(called_names).filter(|name| is_name(name)).map(Symbol::new);
        names.map(|name| (name, kind_of(state.variables.get(name)))).collect()
    }

    pub fn keep(&self, compiled: Option<Compiled>) {
        let is_lasting =
            |compiled: &Compiled| compiled.names.iter().all(|it| it.1 != Kind::Expression);
        let compiled = compiled.filter(is_lasting);
        // Other rows may change while the first stays as it is.
        *self.slot() = compiled.filter(|_| !self.first.is_open()).map(Box::new);
    }

    fn slot(&self) -> MutexGuard<'_, Option<Box<Compiled>>> {
        self.first.compiled.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn kind_of(value: Option<&Value>) -> Kind {
    match value {
        None => Kind::Free,
        Some(block @ Value::Block(_)) if failure::reason_of(block).is_none() => Kind::Function,
        Some(value) if value.as_expression().is_some() => Kind::Expression,
        Some(_) => Kind::Value,
    }
}

impl Line {
    /// Whether the rows below it may be part of its code.
    pub fn is_open(&self) -> bool {
        self.nesting > 0
    }
}

pub fn formula_of(body: &Body) -> Option<&Formula> {
    match &body.items[..] {
        [only] if let Term::Formula(formula) = &only.term => Some(formula),
        _ => None,
    }
}

/// Whether the code can't see the deque.
pub fn is_closed(body: &Body) -> bool {
    body.items.iter().all(|item| match &item.term {
        Term::Formula(formula) => formula.top == Top::Unused,
        term => matches!(term, Term::Literal(_)),
    })
}

/// Whether the last thing that the code does is to make the top value.
pub fn ends_in_result(body: &Body, state: &State, words: &Dictionary) -> bool {
    match body.items.last().map(|item| &item.term) {
        Some(
            Term::Literal(_) | Term::List(_) | Term::Set(_) | Term::Fetch(_) | Term::Local(..),
        ) => true,
        Some(Term::Formula(formula)) => formula.ending == Ending::Push,
        Some(Term::Call(name)) => match state.variables.get(*name) {
            Some(Value::Block(block)) => block.parts().is_ok_and(|(body, _)| {
                // Only one level is looked into, since a block may call itself.
                ends_in_result(body, &State::default(), words)
            }),
            Some(_) => true,
            None => words.find(name.text()).is_some_and(|word| {
                let is_computing = !word.has(Traits::MOVES) && !word.has(Traits::COMPUTES_NOTHING);
                is_computing && !word.doc.effect.trim_end().ends_with("--")
            }),
        },
        _ => false,
    }
}

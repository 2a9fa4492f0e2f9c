//! `--by`: what names a row's group.

use super::program::RowProgram;
use crate::batch::console::Console;
use crate::batch::fields::Fields;
use crate::engine::error::{Error, Result};
use crate::engine::state::State;
use crate::engine::table::counted;
use crate::engine::value::Style;

#[derive(Clone)]
pub enum Key {
    Column(usize),
    Formula(Box<KeyFormula>),
}

#[derive(Clone)]
pub struct KeyFormula {
    pub program: RowProgram,
    /// It belongs to no group, so it has a state of its own.
    pub state: State,
    /// The latest name.
    text: String,
}

impl Key {
    pub fn formula(text: &str, state: &State, console: &Console) -> Result<Self> {
        let mut state = state.clone();
        state.deque.clear();
        let program = RowProgram::new("--by", text, &state, console)?;
        Ok(Self::Formula(Box::new(KeyFormula { program, state, text: String::new() })))
    }

    /// Unless `is_strict`, the rows on whose gaps a formula fails have the empty name.
    #[inline]
    pub fn name<'a>(
        &'a mut self,
        fields: &Fields<'a>,
        is_strict: bool,
        console: &Console,
    ) -> Result<&'a str> {
        match self {
            Self::Column(index) => fields.text(*index),
            Self::Formula(formula) => formula.name(fields, is_strict, console),
        }
    }
}

impl KeyFormula {
    fn name(&mut self, fields: &Fields, is_strict: bool, console: &Console) -> Result<&str> {
        self.text.clear();
        self.state.deque.clear();
        match (self.program.run(fields, &mut self.state, console), &self.state.deque) {
            (Ok(()), deque) if deque.len() == 1 => {
                let host = console.host(None);
                let cx = self.state.context(&host);
                deque.peek(0)?.write(&mut self.text, Style::Bare, &cx)?;
            }
            (Ok(()), deque) => {
                let left = counted(deque.len(), "value");
                let message =
                    format!("--by wants one value for a row, and its formula leaves {left}");
                return Err(Error::failed(message));
            }
            (Err(error), deque)
                if !is_strict && fields.has_gap() && fields.is_gap_to_blame(&error, deque) => {}
            (Err(error), _) => return Err(error),
        }
        Ok(&self.text)
    }
}

//! What the screen says of a line that is being typed: how it will be read, and its other reading.

use std::sync::Arc;

use super::decision::{Decision, Reading};
use super::{Locals, Machine};
use crate::engine::source::Source;
use crate::engine::syntax::{self, FormulaLine};

/// The formulas in a line.
#[derive(Clone, Debug, PartialEq)]
pub enum FormulaNote {
    /// It is one formula, which has this RPN unless it is faulty.
    Formula(Option<String>),
    /// It is one formula, and as RPN would leave these values.
    FormulaOrRpn(String),
    /// It has formulas as tokens, and this is its RPN.
    Tokens(String),
    /// It runs as RPN, and as a formula would give this.
    Alternative(String),
}

/// How much of a value a note shows.
const NOTE_WIDTH: usize = 30;

impl Machine<'_> {
    /// What there is to say of a one-line text. It may run the line, so the state must be a copy.
    pub fn formula_note(&mut self, source: &Arc<Source>, is_formula: bool) -> Option<FormulaNote> {
        let locals = &mut Locals::default();
        let rpn_of = |machine: &Self, line: &FormulaLine| {
            machine.rpn_text(&*machine.body_of(line, &Locals::default()).ok()?)
        };
        if is_formula {
            let line = FormulaLine::read_all(source, &self.read_context()).ok();
            return Some(FormulaNote::Formula(line.and_then(|line| rpn_of(self, &line))));
        }
        let decision = match syntax::possible_formulas(&source.text).next() {
            _ if source.text.trim_end().contains('\n') => return None,
            Some(span) => Some(self.decide(source, span, locals, self.venue(source)).ok()?),
            None => None,
        };
        match decision {
            Some(Decision { reading: Reading::Formula(line), other, .. }) => {
                let rpn = rpn_of(self, &line);
                // Nobody who writes `3 + 4` among formulas wants to hear of its RPN.
                let is_plain = line.facts.has_spaced_operator && !line.facts.joins_words;
                let values = other.filter(|_| !is_plain).and_then(|_| self.left_by_rpn(source));
                Some(values.map_or(FormulaNote::Formula(rpn), FormulaNote::FormulaOrRpn))
            }
            Some(Decision { other: Some(Reading::Formula(line)), .. }) => {
                let rpn = rpn_of(self, &line)?;
                self.run_formula(&line, locals).ok()?;
                let top = self.state.deque.get(0).filter(|_| !line.stores());
                let value = top.map(|top| top.abbreviated(&self.state.settings, NOTE_WIDTH));
                Some(FormulaNote::Alternative(value.unwrap_or(rpn)))
            }
            _ => {
                let body = syntax::parse(source, Vec::new(), &self.read_context()).ok()?;
                self.rpn_text(&body).map(FormulaNote::Tokens)
            }
        }
    }

    /// Runs a line as RPN, and gives the top values that are new.
    fn left_by_rpn(&mut self, source: &Arc<Source>) -> Option<String> {
        const MOST: usize = 3;
        let before = self.state.snapshot().deque;
        self.run_source(source, &mut Locals::default()).ok()?;
        let (deque, settings) = (&self.state.deque, &self.state.settings);
        let count = (deque.len() - deque.common_bottom(&before)).clamp(1, MOST);
        let values = (0..count).rev().filter_map(|depth| deque.get(depth));
        Some(
            values
                .map(|it| it.abbreviated(settings, NOTE_WIDTH / count))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}

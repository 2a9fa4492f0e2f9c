//! How each value was made, in infix, so that a person can check an RPN sum.
//!
//! Only a line's own tokens are watched, never those inside blocks, so loops pay nothing.

use std::sync::Arc;

use super::compact::compact;
use crate::engine::error::Result;
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::value::{Value, is_name};
use crate::engine::vm::{Moment, Observer, Run, Word};
use crate::session::origins::{Binding, Origin, Origins, TRACKED, Tracked};

/// The most characters in an origin. A longer one has its operands shown by their values.
const LONGEST: usize = 60;
const OPERAND_WIDTH: usize = 20;

/// The token that is running.
enum Cause {
    Word(&'static Word),
    /// A variable or a local, which may be a function.
    Name(String),
    Other,
}

pub(super) struct Tracker {
    /// The top of the deque before the running token, and the deque's length and position then.
    top: Vec<Tracked>,
    length: usize,
    position: i64,
    cause: Cause,
}

impl Tracker {
    pub fn new(origins: &Origins, state: &State) -> Self {
        let values = state.deque.iter().rev().take(TRACKED).enumerate();
        let mut top: Vec<_> = values
            .map(|(depth, value)| (value.clone(), origins.find(depth, value).cloned()))
            .collect();
        top.reverse();
        Self { top, length: state.deque.len(), position: state.position, cause: Cause::Other }
    }

    pub fn finish(mut self, state: &State) -> Origins {
        self.settle(state);
        // Values with no origin are not kept alive for nothing.
        let first = self.top.iter().position(|(_, origin)| origin.is_some());
        Origins(self.top.split_off(first.unwrap_or(self.top.len())).into())
    }

    /// Works out the origins after the token that has just run.
    fn settle(&mut self, state: &State) {
        let (length, base) = (state.deque.len(), self.length - self.top.len());
        if state.position != self.position {
            *self = Self::new(&Origins::default(), state);
            return;
        }
        let at =
            |index: usize| length.checked_sub(index + 1).and_then(|depth| state.deque.get(depth));
        let untouched = self
            .top
            .iter()
            .zip(base..)
            .take_while(|((old, _), index)| at(*index).is_some_and(|new| new.is_copy_of(old)));
        let kept = match self.cause {
            Cause::Word(word)
                if is_function(word)
                    && !state.queue
                    && length + word.run.operands() == self.length + 1 =>
            {
                self.top.len().saturating_sub(word.run.operands())
            }
            _ => untouched.count(),
        };
        let consumed = self.top.split_off(kept);
        let first_new = (base + kept).max(length.saturating_sub(TRACKED));
        if first_new > base + kept {
            self.top.clear();
        }
        for value in (first_new..length).filter_map(at) {
            let origin = self.origin_of(value, &consumed, length - (base + kept), &state.settings);
            self.top.push((value.clone(), origin));
        }
        self.top.drain(..self.top.len().saturating_sub(TRACKED));
        self.length = length;
    }

    fn origin_of(
        &self,
        value: &Value,
        consumed: &[Tracked],
        produced: usize,
        settings: &Settings,
    ) -> Option<Arc<Origin>> {
        let name = match &self.cause {
            Cause::Other => return None,
            Cause::Name(name) => name.clone(),
            Cause::Word(word) => {
                let mut earlier = consumed.iter().chain(self.top.iter().rev());
                if !is_function(word)
                    && let Some((_, origin)) = earlier.find(|(old, _)| old.is_copy_of(value))
                {
                    return origin.clone();
                }
                spelling(word)
            }
        };
        let is_code = |(operand, _): &Tracked| matches!(operand, Value::Block(_) | Value::Name(_));
        if produced != 1 || consumed.len() > 4 || consumed.iter().any(is_code) {
            return None;
        }
        // Each try shows one more operand by its value, until the whole fits.
        let tries = (0..=consumed.len()).map(|by_value| {
            let operand = |(index, tracked)| operand(tracked, index < by_value, settings);
            compose(&name, &consumed.iter().enumerate().map(operand).collect::<Vec<_>>())
        });
        tries.into_iter().find(|origin| origin.text.chars().count() <= LONGEST).map(Arc::new)
    }
}

impl Observer for Tracker {
    fn depth(&self) -> usize {
        1
    }

    fn before(&mut self, moment: Moment, state: &mut State) -> Result<()> {
        if moment.lists == 0 {
            self.settle(state);
            let token = moment.place.as_ref().map_or("", |place| place.text());
            let name = token.strip_prefix('$').unwrap_or(token);
            self.cause = match moment.word {
                Some(word) => Cause::Word(word),
                None if is_name(name) => Cause::Name(name.to_owned()),
                None => Cause::Other,
            };
        }
        Ok(())
    }
}

/// Whether the word makes one new value of its operands, rather than moving values about.
fn is_function(word: &Word) -> bool {
    !matches!(word.run, Run::Direct(..) | Run::Many(..))
}

/// The word's symbol if it has an infix form, and else its first name in letters.
fn spelling(word: &Word) -> String {
    let main = word.doc.name();
    let lettered = word.doc.all_names().find(|name| is_name(name) && name.len() > 1);
    match lettered {
        Some(name) if infix(main).is_none() && main != "'" => name.to_lowercase(),
        _ => main.to_lowercase(),
    }
}

fn infix(name: &str) -> Option<(&str, Binding)> {
    Some(match name {
        "=" | "!=" | "<" | ">" | "<=" | ">=" => (name, Binding::Comparison),
        "+" | "-" | "++" => (name, Binding::Sum),
        "*" | "/" | "//" | "%" => (name, Binding::Product),
        "**" => ("^", Binding::Power),
        _ => return None,
    })
}

fn operand((value, origin): &Tracked, by_value: bool, settings: &Settings) -> Origin {
    if let Some(origin) = origin.as_ref().filter(|_| !by_value) {
        return Origin { text: origin.text.clone(), binding: origin.binding };
    }
    let text = compact(value, settings, OPERAND_WIDTH);
    let binding = match value {
        Value::Number(_) if text.replace("e-", "e").contains(['+', '-', ' ']) => Binding::Sum,
        Value::Number(_) if text.contains('/') => Binding::Product,
        Value::Quantity(_) if text.contains(['-', '*', '/', '^']) => Binding::Sum,
        Value::Quantity(_) => Binding::Power,
        _ => Binding::Atom,
    };
    Origin { text, binding }
}

fn compose(name: &str, operands: &[Origin]) -> Origin {
    let shown = |operand: &Origin, bracketed| match bracketed {
        true => format!("({})", operand.text),
        false => operand.text.clone(),
    };
    let (text, binding) = match (infix(name), operands) {
        (Some((symbol, binding)), [left, right]) => {
            let chains = matches!(binding, Binding::Sum | Binding::Product);
            let left = shown(left, left.binding < binding || (left.binding == binding && !chains));
            (format!("{left}{symbol}{}", shown(right, right.binding <= binding)), binding)
        }
        (_, [only]) if name == "'" => {
            (format!("-{}", shown(only, only.binding < Binding::Power)), Binding::Sum)
        }
        (_, []) => (name.to_owned(), Binding::Atom),
        _ => {
            let operands: Vec<_> = operands.iter().map(|operand| operand.text.as_str()).collect();
            (format!("{name}({})", operands.join(", ")), Binding::Atom)
        }
    };
    Origin { text, binding }
}

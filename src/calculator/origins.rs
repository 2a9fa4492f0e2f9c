//! How each value was made, in infix, so that a person can check an RPN sum.
//!
//! Only a line's own tokens are watched, never those inside blocks, so loops pay nothing.

use std::sync::Arc;

use super::compact::compact;
use crate::engine::error::Result;
use crate::engine::number::Real;
use crate::engine::settings::Settings;
use crate::engine::state::{Labels, State};
use crate::engine::value::{Symbol, Value, is_name};
use crate::engine::vm::{Moment, Observer, Run, Word};
use crate::session::origins::{Origin, Origins, TRACKED, Tracked};

/// The most characters in an origin. A longer one has its operands shown by their values.
const LONGEST: usize = 60;
const OPERAND_WIDTH: usize = 20;

/// The token that is running.
enum Cause {
    Word(&'static Word),
    /// A variable or a local, which may be a function.
    Name(String),
    /// A formula's `ans`, or the top value that it goes on from.
    Answer,
    /// A literal in a base other than ten, which is worth keeping as it was typed.
    Literal(Origin),
    Other,
}

pub(super) struct Tracker {
    /// The top of the deque before the running token, and the deque's length and position then.
    top: Vec<Tracked>,
    length: usize,
    position: i64,
    /// The labels then, which stand for their values in an origin.
    labels: Labels,
    cause: Cause,
    /// What was on top at the start. A formula such as `* 2` pops it before its first token.
    first_top: Option<Tracked>,
}

impl Tracker {
    pub fn new(origins: &Origins, state: &State) -> Self {
        let values = state.deque.iter().rev().take(TRACKED).enumerate();
        let mut top: Vec<_> = values
            .map(|(depth, value)| (value.clone(), origins.find(depth, value).cloned()))
            .collect();
        top.reverse();
        let (length, position, first_top) =
            (state.deque.len(), state.position, top.last().cloned());
        Self { top, length, position, labels: state.labels.clone(), cause: Cause::Other, first_top }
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
            let origin =
                self.origin_of(value, &consumed, base + kept, length - (base + kept), state);
            self.top.push((value.clone(), origin));
        }
        self.top.drain(..self.top.len().saturating_sub(TRACKED));
        self.length = length;
    }

    fn origin_of(
        &self,
        value: &Value,
        consumed: &[Tracked],
        first_consumed: usize,
        produced: usize,
        state: &State,
    ) -> Option<Arc<Origin>> {
        let name = match &self.cause {
            Cause::Other => return None,
            Cause::Literal(origin) => return Some(Arc::new(origin.clone())),
            Cause::Name(name) => name.clone(),
            Cause::Answer => {
                let mut earlier = self.top.iter().rev().chain(&self.first_top);
                return earlier.find(|(old, _)| old.is_copy_of(value))?.1.clone();
            }
            Cause::Word(word) => {
                let mut earlier = consumed.iter().chain(self.top.iter().rev());
                if !is_function(word)
                    && let Some((_, origin)) = earlier.find(|(old, _)| old.is_copy_of(value))
                {
                    return origin.clone();
                }
                spelling(word, state)
            }
        };
        let is_code = |(operand, _): &Tracked| matches!(operand, Value::Block(_) | Value::Name(_));
        if produced != 1 || consumed.len() > 4 || consumed.iter().any(is_code) {
            return None;
        }
        // Each try shows one more operand by its value, until the whole fits.
        let tries = (0..=consumed.len()).map_while(|by_value| {
            let operand = |(index, tracked): (usize, &Tracked)| match self
                .labels
                .get((self.position, first_consumed + index), &tracked.0)
            {
                Some(label) if label.len() <= LONGEST / 2 => labelled(label),
                _ => operand(tracked, index < by_value, &state.settings),
            };
            let operands: Vec<_> = consumed.iter().enumerate().map(operand).collect();
            Origin::application(&name, &operands)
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
            self.labels = state.labels.clone();
            let token = moment.place.as_ref().map_or("", |place| place.text());
            let name = token.strip_prefix('$').unwrap_or(token);
            self.cause = match moment.word {
                Some(word) => Cause::Word(word),
                None if matches!(token, "" | "ans") => Cause::Answer,
                None if is_name(name) => Cause::Name(name.to_owned()),
                None => Origin::prefixed_literal(token).map_or(Cause::Other, Cause::Literal),
            };
        }
        Ok(())
    }
}

/// Whether the word makes one new value of its operands, rather than moving values about.
fn is_function(word: &Word) -> bool {
    !matches!(word.run, Run::Direct(..) | Run::Many(..))
}

/// The word's sign if it has one, and else its first name in letters. That is in small letters,
/// unless a variable has them.
fn spelling(word: &Word, state: &State) -> String {
    let main = word.doc.name();
    let lettered = word.doc.all_names().find(|name| is_name(name) && name.len() > 1);
    let name = lettered.filter(|_| !Origin::is_sign(main)).unwrap_or(main);
    let small = name.to_lowercase();
    if state.variables.get(Symbol::new(&small)).is_some() { name.to_owned() } else { small }
}

/// A label of several words is in brackets, so that it reads as one thing.
fn labelled(label: &str) -> Origin {
    let text = if is_name(label) { label.to_owned() } else { format!("({label})") };
    Origin::atom(text)
}

fn operand((value, origin): &Tracked, by_value: bool, settings: &Settings) -> Origin {
    match origin.as_ref().filter(|_| !by_value) {
        Some(origin) => Origin::clone(origin),
        None => {
            let base = origin.as_ref().and_then(|origin| origin.typed_base());
            let is_integer = value.real().is_ok_and(Real::is_integer);
            let base = base.filter(|_| is_integer).unwrap_or(settings.base);
            Origin::value(value, compact(value, &Settings { base, ..*settings }, OPERAND_WIDTH))
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::calculator::{Calculator, Snapshot};
    use crate::engine::host::NullHost;
    use crate::engine::settings::Dialect;
    use crate::testing::{are_equal, seeded};

    fn after(code: &str) -> Option<Snapshot> {
        let code = format!("3 =s 2 =e {{ : * }} =f\n{code}");
        Calculator::new().now().preview(&code, Dialect::Walc, &mut NullHost).ok()
    }

    fn origin(snapshot: &Snapshot) -> Option<&str> {
        snapshot.origins.of(0, snapshot.state.deque.get(0)?)
    }

    fn assert_reads_back(code: &str) {
        let Some(made) = after(code) else { return };
        // A value that is cut short is for the eye only.
        if let Some(text) = origin(&made).filter(|text| !text.contains('…')) {
            let read = after(&format!("({text})")).unwrap_or_else(|| panic!("{code}: {text}"));
            let (made, read) = (made.state.deque.peek(0), read.state.deque.peek(0));
            assert!(are_equal(made.unwrap(), read.unwrap()), "{code}: {text}");
        }
    }

    #[test]
    fn origins_have_the_parentheses_that_they_need() {
        for (code, expected) in [
            ("12 25 / 2026 /", "(12/25)/2026"),
            ("2026 12 - 21 -", "(2026-12)-21"),
            ("1 2_m /", "(1)/2_m"),
            ("2_m s /", "(2_m)/s"),
            ("15% 3 -", "(15%)-3"),
            ("2 3 ^ 2 ^", "(2^3)^2"),
            ("s 3 =", "s==3"),
            ("E e *", "E*e"),
            ("80 100 %CH", "percentchange(80, 100)"),
            ("f(3) + 2 * s", "f(3)+2*s"),
            ("1 2 +\nans*4", "(1+2)*4"),
        ] {
            assert_eq!(origin(&after(code).unwrap()), Some(expected));
            assert_reads_back(code);
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn an_origin_reads_back_as_its_value(code in rpn()) {
            assert_reads_back(&code);
        }
    }

    fn rpn() -> impl Strategy<Value = String> {
        let one_of =
            |words: &'static str| prop::sample::select(words.split(' ').collect::<Vec<_>>());
        let leaf = one_of("1 2 12 25 2026 -3 1/3 0.5 s 2_m 3_km/h 15% 2+3i 2i 4k [1,2] true");
        leaf.prop_map(str::to_owned).prop_recursive(3, 6, 2, move |inner| {
            prop_oneof![
                4 => (inner.clone(), inner.clone(), one_of("+ - * / - / // % < = != MAX AND >>"))
                    .prop_map(|(a, b, word)| format!("{a} {b} {word}")),
                1 => (inner, one_of("NEG SQ RECIP NOT f 2|^ -1|^ FLOOR"))
                    .prop_map(|(a, words)| format!("{a} {}", words.replace('|', " "))),
            ]
        })
    }
}

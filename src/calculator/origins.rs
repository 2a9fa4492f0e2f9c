//! How each value was made, as a formula, so that a person can check an RPN sum; and which variables
//! went into it.
//!
//! Only a line's own tokens are watched, never those inside blocks, so loops pay nothing.

use std::sync::Arc;

use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::layout::{Room, fit};
use crate::engine::number::{Number, Real};
use crate::engine::settings::{Format, Settings};
use crate::engine::state::{Labels, State, Variables};
use crate::engine::syntax::written;
use crate::engine::value::{Symbol, Value, is_name};
use crate::engine::vm::{Moment, Observer, Run, Traits, Word};
use crate::session::origins::{Origin, Origins, TRACKED};

/// The most nodes in an origin. A larger one has its operands shown by their values.
const MAX_NODES: usize = 24;
/// The widest that an operand is shown, if it is no short literal.
const OPERAND_WIDTH: usize = 16;
const LABEL_BYTES: usize = 30;
/// The most variables that a value is known to be computed from.
const MAX_USES: usize = 32;

/// The token that is running.
enum Cause {
    Word(&'static Word),
    /// A variable or a local, which may be a function.
    Name(String),
    /// A formula's `ans`, or the top value that it goes on from.
    Answer,
    /// A literal in a base other than ten, which is worth keeping as it was typed.
    Literal(Expr),
    Other,
}

/// A value on the deque, with what is known of how it came there.
#[derive(Clone)]
struct Tracked {
    value: Value,
    origin: Option<Arc<Origin>>,
    /// The variables that it was computed from.
    uses: Vec<Symbol>,
}

/// The variables that a line read, and those that it changed, each with those that went into it.
#[derive(Default)]
pub(super) struct Flow {
    pub read: Vec<Symbol>,
    pub changed: Vec<(Symbol, Vec<Symbol>)>,
}

pub(super) struct Tracker {
    /// The top of the deque before the running token, and the deque's length and position then.
    top: Vec<Tracked>,
    length: usize,
    position: i64,
    /// The labels then, which stand for their values in an origin.
    labels: Labels,
    variables: Variables,
    cause: Cause,
    /// The variables that the running token has read, with those of a list that it builds.
    read: Vec<Symbol>,
    /// What was on top at the start. A formula such as `* 2` pops it before its first token.
    first_top: Option<Tracked>,
    flow: Flow,
}

impl Tracker {
    pub fn new(origins: &Origins, state: &State) -> Self {
        let tracked = |(depth, value): (usize, &Value)| {
            let origin = origins.find(depth, value).cloned();
            let mut uses = origin.as_ref().map(|origin| origin.0.symbols()).unwrap_or_default();
            uses.retain(|name| state.variables.get(*name).is_some());
            Tracked { value: value.clone(), origin, uses }
        };
        let mut top: Vec<_> =
            state.deque.iter().rev().take(TRACKED).enumerate().map(tracked).collect();
        top.reverse();
        Self {
            first_top: top.last().cloned(),
            top,
            length: state.deque.len(),
            position: state.position,
            labels: state.labels.clone(),
            variables: state.variables.clone(),
            cause: Cause::Other,
            read: Vec::new(),
            flow: Flow::default(),
        }
    }

    pub fn finish(self, state: &State) -> Origins {
        self.finish_with_flow(state).0
    }

    pub fn finish_with_flow(mut self, state: &State) -> (Origins, Flow) {
        self.settle(state);
        // Values with no origin are not kept alive for nothing.
        let kept = self.top.into_iter().skip_while(|tracked| tracked.origin.is_none());
        (Origins(kept.map(|tracked| (tracked.value, tracked.origin)).collect()), self.flow)
    }

    /// Works out the origins after the token that has just run.
    fn settle(&mut self, state: &State) {
        let (length, base) = (state.deque.len(), self.length - self.top.len());
        if state.position != self.position {
            let flow = std::mem::take(&mut self.flow);
            *self = Self { flow, ..Self::new(&Origins::default(), state) };
            return;
        }
        let at =
            |index: usize| length.checked_sub(index + 1).and_then(|depth| state.deque.get(depth));
        let untouched =
            self.top.iter().zip(base..).take_while(|(old, index)| {
                at(*index).is_some_and(|new| new.is_copy_of(&old.value))
            });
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
        let mut uses = std::mem::take(&mut self.read);
        consumed.iter().for_each(|operand| add_names(&mut uses, &operand.uses));
        self.note_stores(&uses, state);
        let first_new = (base + kept).max(length.saturating_sub(TRACKED));
        if first_new > base + kept {
            self.top.clear();
        }
        for (index, value) in (first_new..length).filter_map(at).enumerate() {
            let tracked = self.moved(value, &consumed).unwrap_or_else(|| Tracked {
                value: value.clone(),
                origin: self.origin_of(
                    &consumed,
                    base + kept,
                    (index, length - (base + kept)),
                    state,
                ),
                uses: uses.clone(),
            });
            self.top.push(tracked);
        }
        self.top.drain(..self.top.len().saturating_sub(TRACKED));
        self.length = length;
    }

    fn note_stores(&mut self, uses: &[Symbol], state: &State) {
        for (name, _) in state.variables.changed_since(&self.variables).into_iter().take(MAX_USES) {
            self.flow.changed.retain(|(earlier, _)| *earlier != name);
            self.flow.changed.push((name, uses.to_vec()));
        }
        self.flow.changed.drain(..self.flow.changed.len().saturating_sub(MAX_USES));
        self.variables = state.variables.clone();
    }

    /// What is known of the value already, if the token has only moved or copied it.
    fn moved(&self, value: &Value, consumed: &[Tracked]) -> Option<Tracked> {
        let is_it = |old: &&Tracked| old.value.is_copy_of(value);
        match self.cause {
            Cause::Answer => self.top.iter().rev().chain(&self.first_top).find(is_it).cloned(),
            Cause::Word(word) if !is_function(word) => {
                // A small number that a word has computed looks like a copy of any equal one.
                let is_sure = |old: &&Tracked| word.has(Traits::MOVES) || old.value.shares(value);
                consumed.iter().chain(self.top.iter().rev()).find(is_it).filter(is_sure).cloned()
            }
            _ => None,
        }
    }

    fn origin_of(
        &self,
        consumed: &[Tracked],
        first_consumed: usize,
        (index, produced): (usize, usize),
        state: &State,
    ) -> Option<Arc<Origin>> {
        let name = match &self.cause {
            Cause::Other | Cause::Answer => return None,
            Cause::Literal(typed) => return Some(Arc::new(Origin(typed.clone()))),
            Cause::Name(name) => name.clone(),
            Cause::Word(word) => spelling(word, state)?,
        };
        let is_code = |operand: &Tracked| matches!(operand.value, Value::Block(_) | Value::Name(_));
        // A fit gives two parameters for two lists, and the screen says which is which.
        let is_list = |operand: &Tracked| matches!(operand.value, Value::List(_));
        let is_pair = produced == 2 && consumed.len() == 2 && consumed.iter().all(is_list);
        if (produced != 1 && !is_pair) || consumed.len() > 4 || consumed.iter().any(is_code) {
            return None;
        }
        // Each try shows one more operand by its value, until the whole is small enough.
        let mut tries = (0..=consumed.len()).map(|by_value| {
            let operand = |(index, tracked): (usize, &Tracked)| match self
                .labels
                .get((self.position, first_consumed + index), &tracked.value)
            {
                Some(label) if label.len() <= LABEL_BYTES => Expr::words(label),
                _ => operand(tracked, index < by_value, &state.settings),
            };
            written::application(&name, consumed.iter().enumerate().map(operand).collect())
        });
        let call = tries.find(|formula| formula.size() <= MAX_NODES)?;
        Some(Arc::new(if is_pair { Origin::of_result(call, index) } else { Origin(call) }))
    }
}

fn add_names(names: &mut Vec<Symbol>, more: &[Symbol]) {
    for name in more {
        if names.len() < MAX_USES && !names.contains(name) {
            names.push(*name);
        }
    }
}

impl Observer for Tracker {
    fn depth(&self) -> usize {
        1
    }

    fn before(&mut self, moment: Moment, state: &mut State) -> Result<()> {
        let token = moment.place.as_ref().map_or("", |place| place.text());
        let name = token.strip_prefix('$').unwrap_or(token);
        if moment.lists == 0 {
            self.settle(state);
            self.labels = state.labels.clone();
            self.cause = match moment.word {
                Some(word) => Cause::Word(word),
                None if matches!(token, "" | "ans") => Cause::Answer,
                None if is_name(name) => Cause::Name(name.to_owned()),
                None if written::base_of(token).is_some() => Cause::Literal(Expr::words(token)),
                None => Cause::Other,
            };
        }
        let variable = (moment.word.is_none() && is_name(name)).then(|| Symbol::new(name));
        if let Some(variable) = variable.filter(|name| state.variables.get(*name).is_some()) {
            add_names(&mut self.read, &[variable]);
            add_names(&mut self.flow.read, &[variable]);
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
fn spelling(word: &Word, state: &State) -> Option<String> {
    let main = word.doc.name();
    let lettered = || word.doc.all_names().find(|name| is_name(name) && name.len() > 1);
    let name =
        if written::is_sign(main) { main } else { lettered().or(is_name(main).then_some(main))? };
    let small = name.to_lowercase();
    Some(if state.variables.get(Symbol::new(&small)).is_some() { name.to_owned() } else { small })
}

fn operand(Tracked { value, origin, .. }: &Tracked, by_value: bool, settings: &Settings) -> Expr {
    let is_integer = value.real().is_ok_and(Real::is_integer);
    let base = origin.as_ref().and_then(|origin| origin.typed_base()).filter(|_| is_integer);
    match origin.as_ref().and_then(|origin| origin.formula()).filter(|_| !by_value) {
        Some(formula) => formula.clone(),
        None if base.is_none() && is_short(value) => written::literal(value),
        None => {
            let base = base.unwrap_or(settings.base);
            let settings = Settings { base, format: Format::Auto, digits: None, ..*settings };
            Expr::words(&fit(value, &settings, Room::row(OPERAND_WIDTH)).picture.to_string())
        }
    }
}

/// Whether it is exact, and was or could have been typed in a few characters.
fn is_short(value: &Value) -> bool {
    const MAX_ITEMS: usize = 6;
    let is_small = |real: &Real| {
        real.is_short() || real.short_fraction(&Settings::default(), OPERAND_WIDTH / 2).is_some()
    };
    match value {
        Value::Text(text) => text.len() <= LABEL_BYTES,
        Value::List(list) => value.extent().values <= MAX_ITEMS && list.iter().all(is_short),
        Value::Number(Number::Real(real)) => is_small(real),
        Value::Number(Number::Complex(z)) => z.re.is_short() && z.im.is_short(),
        Value::Quantity(it) => it.number.as_real().is_some_and(Real::is_short),
        Value::Percentage(_) => value.real().is_ok_and(Real::is_short),
        Value::Bool(_) => true,
        Value::Expression(it) => it.tree.as_symbol().is_some(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::calculator::{Calculator, Snapshot};
    use crate::engine::host::NullHost;
    use crate::engine::layout::Layout;
    use crate::engine::settings::Dialect;
    use crate::testing::{are_equal, seeded};

    fn after(code: &str) -> Option<Snapshot> {
        let code = format!("3 =s 2 =e {{ : * }} =f\n{code}");
        Calculator::new().now().preview(&code, Dialect::Walc, &mut NullHost).ok()
    }

    fn origin(snapshot: &Snapshot) -> Option<&Origin> {
        snapshot.origins.find(0, snapshot.state.deque.get(0)?).map(|origin| &**origin)
    }

    fn typeset(formula: &Expr) -> String {
        Layout::of_formula(formula, &Settings::default()).unwrap().one_row().to_string()
    }

    /// Its text must give the value, and must read back as an origin that looks the same.
    fn assert_reads_back(code: &str) {
        let Some(made) = after(code) else { return };
        let Some(origin) = origin(&made) else { return };
        let text = origin.text();
        assert_eq!(typeset(&written::read_saved(&text)), typeset(&origin.0), "{code}: {text}");
        // Words are for the eye only.
        if !origin.0.contains(|node| node.as_words().is_some()) {
            let read = after(&format!("({text})")).unwrap_or_else(|| panic!("{code}: {text}"));
            let (made, read) = (made.state.deque.peek(0), read.state.deque.peek(0));
            assert!(are_equal(made.unwrap(), read.unwrap()), "{code}: {text}");
        }
    }

    #[test]
    fn origins_read_as_a_person_writes_them() {
        for (code, expected) in [
            ("3 4 + 5 *", "(3 + 4) × 5"),
            ("9 4 2 - -", "9 − (4 − 2)"),
            ("2026 12 - 21 -", "2,026 − 12 − 21"),
            ("1 2_m /", "1/(2 m)"),
            ("2 3 ^ 2 ^", "(2³)²"),
            ("-2 SQ", "(−2)²"),
            ("3 SQ 4 SQ + SQRT", "√(3² + 4²)"),
            ("s 3 =", "s = 3"),
            ("80 100 %CH", "percentchange(80, 100)"),
            ("f(3) + 2 * s", "f(3) + 2s"),
            ("1 2 +\nans*4", "(1 + 2) × 4"),
            ("60 mph to km/h", "60 mph → km/h"),
            ("0xF0 0x3C AND 2 >>", "(0xF0 and 0x3C) >> 2"),
            ("1200 \"car rental\" LABEL 12 *", "car rental × 12"),
            ("7 3 %", "7 mod 3"),
        ] {
            assert_eq!(typeset(&origin(&after(code).unwrap()).unwrap().0), expected);
            assert_reads_back(code);
        }
    }

    #[test]
    fn a_result_never_takes_the_origin_of_an_equal_number() {
        assert_eq!(origin(&after("200 15 %\n3 4 TOPOLAR DROP").unwrap()), None);
        assert_eq!(typeset(&origin(&after("200 15 %\n7 OVER").unwrap()).unwrap().0), "200 mod 15");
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

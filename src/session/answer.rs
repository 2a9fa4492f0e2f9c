//! What the history keeps of a line's answer, so that the screen can typeset it.

use std::sync::OnceLock;

use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::layout::Table;
use crate::engine::number::{QuickHost, SharedReals};
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::syntax::{ReadContext, read_literal};
use crate::engine::value::{Style, Value};

/// A larger value is not kept alive for the sake of one row.
const MAX_VALUES: usize = 40;
const MAX_BYTES: usize = 300;

/// A small value and its literal. Each is worked out from the other only when it is wanted, since
/// most of a long history is never shown.
#[derive(Debug, Default)]
pub struct Answer {
    value: OnceLock<Option<Value>>,
    literal: OnceLock<Option<String>>,
}

impl Answer {
    /// `None` for a value that is too large to keep.
    pub fn of(value: &Value, settings: &Settings) -> Option<Self> {
        let is_small = value.extent().values <= MAX_VALUES
            && value.min_length(Style::Literal, settings) <= MAX_BYTES;
        is_small.then(|| Self { value: Some(value.clone()).into(), ..Self::default() })
    }

    /// What stands for a list or a set that is too large to keep.
    pub fn summary(value: &Value) -> Option<String> {
        match (Table::of(value).map(|table| table.size()), value) {
            (Some((rows, columns)), _) => Some(format!("{rows} rows of {columns}")),
            (None, Value::List(list)) if list.len() > MAX_VALUES => {
                Some(format!("{} items", list.len()))
            }
            (None, Value::Set(set)) if set.len() > MAX_VALUES => {
                Some(format!("{} members", set.len()))
            }
            _ => None,
        }
    }

    pub(super) fn saved(literal: String) -> Self {
        Self { literal: Some(literal).into(), ..Self::default() }
    }

    /// The state gives the names of the user's units.
    pub fn value(&self, state: &State) -> Option<&Value> {
        let read = || {
            let literal = self.literal.get()?.as_ref().filter(|text| text.len() <= MAX_BYTES)?;
            read_literal(
                literal,
                &ReadContext::saved(state.units.names(), &NullHost)
                    .with_words(interpreter::signature),
            )
            .ok()
        };
        self.value.get_or_init(read).as_ref()
    }

    /// An irrational number, or a long one, is saved as its first digits.
    pub(super) fn literal(&self) -> Option<&str> {
        let write = || {
            let host = QuickHost::default();
            let cx = &Context::new(Settings::default(), &host);
            // An exact real's literal refers to a table of steps, which is not kept.
            let short = |value: &Value| {
                let mut steps = SharedReals::default();
                let text = steps.share(|| value.to_text(Style::Literal, cx)).ok()?;
                (text.len() <= MAX_BYTES && steps.count() == 0).then_some(text)
            };
            let value = self.value.get()?.as_ref()?;
            short(value).or_else(|| short(&approximated(value, cx)?))
        };
        self.literal.get_or_init(write).as_deref()
    }
}

impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        self.literal() == other.literal()
    }
}

fn approximated(value: &Value, cx: &Context) -> Option<Value> {
    match value {
        Value::Number(number) => number.approximate(cx).ok().map(Value::from),
        Value::Quantity(it) => Some(it.with(it.number.approximate(cx).ok()?).into()),
        Value::List(list) => {
            Value::list(list.iter().map(|item| approximated(item, cx)).collect::<Option<_>>()?).ok()
        }
        _ => None,
    }
}

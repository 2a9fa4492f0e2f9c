//! Running a block on each item of a list.

use super::searching::sort_by_keys;
use super::sequence::{Kind, items};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::state::Window;
use crate::engine::value::{Items, List, Value};
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Callable, Effects, Machine, Next, Task, Topic, Traits, word};
use crate::engine::words::broadcast::{gather, room_for};

pub static TOPIC: Topic = Topic {
    name: "mapping",
    summary: "Each word pushes the items of a list, set or string in turn, and runs a block or a `\\name` on each. The block may use what lies below the item. Queue mode is off while it runs.",
    words: &[
        word(
            "MAP",
            "xs f -- ys",
            "the list of what f makes of each item; a set gives a set",
            &["[1 2 3] { : * } MAP ⇒ [1 4 9]", "10 [1 2] { OVER + } MAP ⇒ 10 [11 12]"],
            Direct(2, |m| walk(m, Mapping::Map)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::CALLS)
        .terms("apply to each, transform")
        .elsewhere("HP DOLIST")
        .related("FILTER FOLD"),
        word(
            "FILTER",
            "xs f -- xs",
            "keep the items for which f leaves true",
            &["[1 2 3 4] { 2 > } FILTER ⇒ [3 4]"],
            Direct(2, |m| walk(m, Mapping::Filter)),
        )
        .effects(Effects::CALLS)
        .terms("select, keep, where")
        .related("MAP"),
        word(
            "EACH",
            "xs f --",
            "loop: push each item and run f, which may leave anything",
            &["0 [1 2 3] \\+ EACH ⇒ 6"],
            Direct(2, |m| walk(m, Mapping::Each)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::CALLS),
        word(
            "FOLD",
            "xs start f -- x",
            "combine the items into one value: f takes the value so far and the next item",
            &["[1 2 3] 0 \\+ FOLD ⇒ 6"],
            Direct(3, |m| walk(m, Mapping::Fold)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::CALLS)
        .terms("reduce, accumulate")
        .elsewhere("HP STREAM")
        .related("SCAN"),
        word(
            "SCAN",
            "xs start f -- ys",
            "as FOLD, but list the value after each item, as in a running total",
            &["[1 2 3] 0 \\+ SCAN ⇒ [1 3 6]"],
            Direct(3, |m| walk(m, Mapping::Scan)),
        )
        .traits(Traits::CARRIES)
        .effects(Effects::CALLS)
        .terms("running total, cumulative sum, cumsum")
        .related("FOLD"),
        word(
            "SORTBY",
            "xs f -- xs",
            "sort by the key that f makes of each item; equal ones keep their order",
            &["[-3 1 2] \\ABS SORTBY ⇒ [1 2 -3]"],
            Direct(2, |m| walk(m, Mapping::SortBy)),
        )
        .effects(Effects::CALLS),
        word(
            "ALL",
            "xs f? -- bool",
            "whether every item is true or, given f, passes that test; true if there are none",
            &["[true false] ALL ⇒ false", "[1 2] { 0 > } ALL ⇒ true"],
            Direct(1, |m| seek(m, false)),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .effects(Effects::CALLS),
        word(
            "ANY",
            "xs f? -- bool",
            "whether some item is true or, given f, passes that test",
            &["[true false] ANY ⇒ true", "[1 2] { 5 > } ANY ⇒ false"],
            Direct(1, |m| seek(m, true)),
        )
        .effects(Effects::CALLS),
        word(
            "TRUTH",
            "f n -- rows",
            "the truth table of a block of n inputs: each row holds the inputs, then the result",
            &[
                "\\AND 2 TRUTH ⇒ [[false false false] [false true false] [true false false] [true true true]]",
            ],
            Direct(2, truth_table),
        )
        .effects(Effects::CALLS),
    ],
};

#[derive(Clone, Copy, PartialEq)]
enum Mapping {
    Map,
    Filter,
    Each,
    Fold,
    Scan,
    SortBy,
    /// Stops at the first item whose test gives this.
    Seek(bool),
    /// Each item is a list of inputs.
    Tabulate,
}

struct Walk {
    job: Mapping,
    function: Callable,
    kind: Kind,
    items: List,
    /// How many items have been pushed.
    done: usize,
    results: Items,
    /// A fold's first value. From then on the value so far stays on the deque, where nothing
    /// shares it, so that the function can add to it in place.
    start: Option<Value>,
    /// The deque's length under the word's operands.
    floor: usize,
    /// The queue mode to go back to. It would send the function's result to the far end.
    queue: bool,
}

fn walk(m: &mut Machine, job: Mapping) -> Result<()> {
    let folds = matches!(job, Mapping::Fold | Mapping::Scan);
    let operands = 2 + usize::from(folds);
    let sequence = m.peek(operands - 1)?;
    let items = items(&m.context(), sequence)?;
    let mut walk = Walk::new(m, job, m.loop_body(0, items.len())?, items, operands)?;
    walk.kind = Kind::of(sequence);
    walk.start = folds.then(|| m.peek(1).cloned()).transpose()?;
    m.start(operands, walk)
}

fn seek(m: &mut Machine, sought: bool) -> Result<()> {
    if matches!(m.peek(0)?, Value::Block(_) | Value::Name(_)) {
        return walk(m, Mapping::Seek(sought));
    }
    let mut found = false;
    for item in items(&m.context(), m.peek(0)?)?.iter() {
        found |= item.condition()? == sought;
    }
    m.state.replace(1, [(found == sought).into()])
}

fn truth_table(m: &mut Machine) -> Result<()> {
    let (function, inputs) = (m.callable(1)?, m.peek(0)?.count()?);
    limits::LIST.check_estimate((inputs as f64).exp2() * (inputs as f64 + 2.0))?;
    let row = |number: usize| {
        let bits = (0..inputs).rev().map(|bit| Value::Bool(number >> bit & 1 == 1));
        Value::list(bits.collect())
    };
    let rows = gather(&m.context(), (0..1 << inputs).map(row))?;
    let walk = Walk::new(m, Mapping::Tabulate, function, rows.as_list()?.clone(), 2)?;
    m.start(2, walk)
}

impl Task for Walk {
    fn resume(&mut self, m: &mut Machine) -> Result<Next> {
        if self.done == 0 {
            m.state.queue = false;
            if let Some(start) = self.start.take() {
                m.state.deque.push(start)?;
            }
        } else if self.job != Mapping::Each && self.collect(m)? {
            return self.finish(m, true);
        }
        match self.items.get(self.done) {
            None => return self.finish(m, false),
            Some(Value::List(inputs)) if self.job == Mapping::Tabulate => {
                m.state.replace(0, inputs.iter().cloned())?;
            }
            Some(item) => m.state.deque.push(item.clone())?,
        }
        self.done += 1;
        Ok(Next::Call(self.function.clone()))
    }

    fn again(&mut self, window: &mut Window, _: usize) -> bool {
        let is_balanced = window.depth() == self.floor + 1;
        let (Some(item), has_room) = (self.items.get(self.done), window.has_room()) else {
            return false;
        };
        let is_collected = match (self.job, window.top()) {
            (Mapping::Each, _) => has_room,
            (Mapping::Fold, _) => is_balanced && has_room,
            (Mapping::Scan, Some(top)) if is_balanced && has_room => {
                self.results.push_clone(top).is_ok()
            }
            (Mapping::Map | Mapping::SortBy, Some(top)) if is_balanced && has_room => {
                self.results.push_clone(top).is_ok() && window.discard()
            }
            (Mapping::Filter, Some(&mut Value::Bool(kept))) if is_balanced && has_room => {
                (!kept || self.results.push_clone(&self.items[self.done - 1]).is_ok())
                    && window.discard()
            }
            _ => false,
        };
        self.done += usize::from(is_collected);
        is_collected && item.with_clone(|item| window.push(item))
    }
}

impl Walk {
    fn new(
        m: &Machine,
        job: Mapping,
        function: Callable,
        items: List,
        operands: usize,
    ) -> Result<Self> {
        let one_each =
            matches!(job, Mapping::Map | Mapping::Scan | Mapping::SortBy | Mapping::Tabulate);
        Ok(Self {
            job,
            function,
            kind: Kind::List,
            results: room_for(&m.context(), if one_each { items.len() } else { 0 })?,
            items,
            done: 0,
            start: None,
            floor: m.state.deque.len() - operands,
            queue: m.state.queue,
        })
    }

    /// Takes what the function made of the last item, and says whether that ends the search.
    #[inline]
    fn collect(&mut self, m: &mut Machine) -> Result<bool> {
        if m.state.deque.len() != self.floor + 1 {
            return Err(self.unbalanced(m.state.deque.len()));
        }
        match self.job {
            Mapping::Map | Mapping::SortBy => self.results.push(m.state.deque.pop()?)?,
            Mapping::Filter => {
                if m.pop_condition()? {
                    self.results.push(self.items[self.done - 1].clone())?;
                }
            }
            Mapping::Each | Mapping::Fold => {}
            Mapping::Scan => self.results.push(m.peek(0)?.clone())?,
            Mapping::Seek(sought) => return Ok(m.pop_condition()? == sought),
            Mapping::Tabulate => {
                let mut row = self.items[self.done - 1].as_list()?.to_vec();
                row.push(m.state.deque.pop()?);
                self.results.push(Value::list(row)?)?;
            }
        }
        Ok(false)
    }

    fn finish(&mut self, m: &mut Machine, found: bool) -> Result<Next> {
        m.state.queue = self.queue;
        let result = match self.job {
            Mapping::Each => return Ok(Next::Done),
            Mapping::Fold => m.state.deque.pop()?,
            Mapping::Scan => {
                m.state.deque.discard(1);
                self.results.finish().into()
            }
            Mapping::Seek(sought) => (found == sought).into(),
            _ => self.arrange(&m.context())?,
        };
        m.state.push(result).map(|()| Next::Done)
    }

    fn arrange(&mut self, cx: &Context) -> Result<Value> {
        let results = self.results.finish();
        match (self.job, self.kind) {
            (Mapping::SortBy, kind) => sort_by_keys(cx, kind, &self.items, &results),
            (Mapping::Map, Kind::Text) => Ok(results.into()),
            (_, kind) => kind.build(cx, results),
        }
    }

    #[cold]
    fn unbalanced(&self, length: usize) -> Error {
        let left = match length.checked_sub(self.floor) {
            Some(0) => "none".to_owned(),
            Some(count) => count.to_string(),
            None => format!("none, and took {} from below", self.floor - length),
        };
        let item = self.items[self.done - 1].describe();
        Error::failed(format!("the function must leave one value, but for {item} it left {left}"))
    }
}

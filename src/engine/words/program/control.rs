//! Branches, loops and recovery from failure.

use std::cmp::Ordering;

use super::expressions::value_of;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::TrialHost;
use crate::engine::number::Real;
use crate::engine::state::{State, Window};
use crate::engine::value::{Style, Value};
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Callable, Effects, Machine, Next, Primitive, Task, Topic, Traits, word};
use crate::engine::words::numbers::comparison::select;

pub static TOPIC: Topic = Topic {
    name: "control",
    summary: "Wherever a block is wanted, a `\\name` will do. A condition is a boolean or a number, and zero is false.",
    words: &[
        word(
            "IF",
            "c then else --",
            "run one of two blocks, by a condition",
            &["1 2 < { \"yes\" } { \"no\" } IF ⇒ \"yes\""],
            Direct(3, branch),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::CALLS)
        .terms("conditional, else, branch")
        .elsewhere("HP IFTE")
        .related("WHEN")
        .primitive(Primitive::If),
        word(
            "WHEN",
            "c then --",
            "run a block if a condition holds",
            &["-5 : 0 < \\NEG WHEN ⇒ 5"],
            Direct(2, when),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::CALLS)
        .primitive(Primitive::When),
        word(
            "TIMES",
            "n f --",
            "loop: run a block n times",
            &["1 10 { 2 * } TIMES ⇒ 1024"],
            Direct(2, times),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::CALLS)
        .terms("loop, repeat")
        .elsewhere("HP START")
        .related("FOR WHILE")
        .primitive(Primitive::Times),
        word(
            "FOR",
            "a b f --",
            "loop: push each number from a to b, and run a block",
            &["0 1 100 { + } FOR ⇒ 5050"],
            Direct(3, count_up),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::CALLS)
        .terms("loop, counter")
        .related("TIMES WHILE")
        .primitive(Primitive::For),
        word(
            "WHILE",
            "test f --",
            "loop: run a block as long as a test block leaves true",
            &["1 { : 100 < } { 3 * } WHILE ⇒ 243"],
            Direct(2, repeat_while),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::CALLS)
        .terms("loop, until")
        .related("TIMES FOR")
        .primitive(Primitive::While),
        word(
            "@ REDUCE",
            "f --",
            "run a block until it fails, and undo the failed try",
            &["1 2 3 \\+ @ ⇒ 6"],
            Direct(1, reduce),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::CALLS.union(Effects::CATCHES)),
        word(
            "TRY",
            "f handler --",
            "run f; if it fails, undo it, push the message and run the handler",
            &["1 { 2 0 / } { $ \"caught\" } TRY ⇒ 1 \"caught\""],
            Direct(2, |m| {
                m.start(2, Attempt { body: m.callable(1)?, handler: m.callable(0)?, before: None })
            }),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::CALLS.union(Effects::CATCHES))
        .terms("catch, exception, handle an error")
        .elsewhere("HP IFERR, spreadsheets IFERROR")
        .related("FAIL"),
        word(
            "FAIL",
            "message --",
            "fail with a message",
            &["{ \"too big\" FAIL } { } TRY ⇒ \"too big\""],
            Direct(1, |m| {
                Err(Error::new(ErrorKind::Raised, m.peek(0)?.to_text(Style::Bare, &m.context())?))
            }),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::NONE)
        .terms("throw, raise an error")
        .elsewhere("HP DOERR")
        .related("TRY"),
    ],
};

fn branch(m: &mut Machine) -> Result<()> {
    let truth = match m.peek(2)?.condition() {
        Ok(truth) => truth,
        Err(error) => {
            let both = both_branches(m).ok_or(error);
            return m.host.poll().and(both).and_then(|both| m.state.replace(3, [both]));
        }
    };
    let (then, otherwise) = (m.callable(1)?, m.callable(0)?);
    m.finish_with(3, if truth { then } else { otherwise })
}

/// A test of a symbol picks no branch. In a function whose branches only give values, the result
/// holds the two.
fn both_branches(m: &mut Machine) -> Option<Value> {
    // A function that calls itself never runs out of branches.
    const MAX_NESTING: usize = 12;
    let is_open = m.peek(2).ok()?.as_expression()?.tree.is_statement();
    let mut state =
        (is_open && m.is_in_function() && m.nesting() < MAX_NESTING).then(|| m.state.snapshot())?;
    let mut host = TrialHost { host: &*m.host, time: None };
    let mut trial = m.nested(&mut state, &mut host);
    let mut value = |depth: usize| value_of(&mut trial, m.peek(depth).ok()?.clone(), None).ok();
    let (then, otherwise) = (value(1)?, value(0)?);
    let is_pure = state.variables.shares(&m.state.variables) && state.random == m.state.random;
    select(&m.context(), m.peek(2).ok()?, &then, &otherwise).ok().filter(|_| is_pure)
}

fn when(m: &mut Machine) -> Result<()> {
    match (m.peek(1)?.condition()?, m.callable(0)?) {
        (true, then) => m.finish_with(2, then),
        (false, _) => m.state.replace(2, []),
    }
}

fn times(m: &mut Machine) -> Result<()> {
    let remaining = m.peek(1)?.count()?;
    let body = m.loop_body(0, remaining)?;
    m.start(2, Times { remaining, body })
}

struct Times {
    remaining: usize,
    body: Callable,
}

impl Times {
    fn count_down(&mut self) -> bool {
        self.remaining.checked_sub(1).map(|fewer| self.remaining = fewer).is_some()
    }
}

impl Task for Times {
    fn resume(&mut self, _: &mut Machine) -> Result<Next> {
        Ok(if self.count_down() { Next::Call(self.body.clone()) } else { Next::Done })
    }

    fn again(&mut self, _: &mut Window, _: usize) -> bool {
        self.count_down()
    }
}

fn count_up(m: &mut Machine) -> Result<()> {
    let (next, last) = (m.peek(2)?.real()?.clone(), m.peek(1)?.real()?.clone());
    let body = m.loop_body(0, (last.to_f64() - next.to_f64()) as usize)?;
    m.start(3, CountUp { next, last, body })
}

struct CountUp {
    next: Real,
    last: Real,
    body: Callable,
}

impl Task for CountUp {
    fn resume(&mut self, m: &mut Machine) -> Result<Next> {
        if !self.next.try_compare(&self.last, &m.context())?.is_some_and(Ordering::is_le) {
            return Ok(Next::Done);
        }
        let following = self.next.add(&Real::int(1), &m.context())?;
        if !following.is_exact() && following.compare(&self.next) != Some(Ordering::Greater) {
            return Err(Error::failed("adding 1 doesn't change so large an approximate number")
                .with_hint("make it EXACT"));
        }
        m.state.push(std::mem::replace(&mut self.next, following))?;
        Ok(Next::Call(self.body.clone()))
    }

    fn again(&mut self, window: &mut Window, _: usize) -> bool {
        let (Some(next), Some(last)) = (self.next.as_int(), self.last.as_int()) else {
            return false;
        };
        let goes_on = next < last && window.push(Value::int(next));
        self.next = Real::int(next + i64::from(goes_on));
        goes_on
    }
}

fn repeat_while(m: &mut Machine) -> Result<()> {
    let (test, body) = (m.callable(1)?, m.callable(0)?);
    let mut tested = true;
    m.start(2, move |m: &mut Machine| {
        tested = !tested;
        Ok(match tested {
            false => Next::Call(test.clone()),
            true if m.pop_condition()? => Next::Call(body.clone()),
            true => Next::Done,
        })
    })
}

fn restore(m: &mut Machine, before: &mut Option<State>) {
    if let Some(state) = before.take() {
        *m.state = state;
    }
}

fn reduce(m: &mut Machine) -> Result<()> {
    let body = m.loop_body(0, usize::MAX)?;
    m.start(1, Reduce { body, before: None, effects: 0, since: 0, rounds: 0 })
}

/// A snapshot a round would cost far more than most rounds. So a failed try is undone by going
/// back to an earlier snapshot, and running again the rounds after it, none of which had an effect.
struct Reduce {
    body: Callable,
    /// The snapshot, the host's count of effects then, and how many rounds have ended since.
    before: Option<State>,
    effects: usize,
    since: usize,
    rounds: usize,
}

impl Reduce {
    /// Counts a round that needs no snapshot after it. Rounds may be slow, so those that could be
    /// run twice stay a small share of all.
    fn passes(&mut self, effects: usize) -> bool {
        let passes = effects == self.effects && self.since < self.rounds / 8;
        self.since += usize::from(passes);
        self.rounds += usize::from(passes);
        passes
    }

    fn undo_try(&mut self, m: &mut Machine) -> Result<Next> {
        m.underflowed = false;
        restore(m, &mut self.before);
        let replay = Times { remaining: self.since, body: self.body.clone() };
        m.start(0, replay).map(|()| Next::Done)
    }
}

impl Task for Reduce {
    fn resume(&mut self, m: &mut Machine) -> Result<Next> {
        if std::mem::take(&mut m.underflowed) && self.before.is_some() {
            return self.undo_try(m);
        }
        if m.is_watched() || !self.passes(m.host.effects()) {
            // While the old snapshot lived, taking a new one would copy the chunks that they share.
            self.before = None;
            self.before = Some(m.state.snapshot());
            (self.effects, self.since, self.rounds) = (m.host.effects(), 0, self.rounds + 1);
        }
        Ok(Next::Call(self.body.clone()))
    }

    fn again(&mut self, _: &mut Window, effects: usize) -> bool {
        self.passes(effects)
    }

    fn catches(&self) -> bool {
        true
    }

    fn recover(&mut self, m: &mut Machine, _: Error) -> Result<Next> {
        self.undo_try(m)
    }
}

struct Attempt {
    body: Callable,
    handler: Callable,
    before: Option<State>,
}

impl Task for Attempt {
    fn resume(&mut self, m: &mut Machine) -> Result<Next> {
        if self.before.is_some() {
            return Ok(Next::Done);
        }
        self.before = Some(m.state.snapshot());
        Ok(Next::Call(self.body.clone()))
    }

    fn catches(&self) -> bool {
        true
    }

    fn recover(&mut self, m: &mut Machine, error: Error) -> Result<Next> {
        restore(m, &mut self.before);
        m.state.deque.push(Value::text(error.as_caught().to_string())?)?;
        Ok(Next::Finish(self.handler.clone()))
    }
}

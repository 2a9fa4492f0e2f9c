//! Finds a function's formula by running it on a placeholder. Each word that meets a placeholder
//! is recorded, and leaves another. A word that can't be recorded ends the trace. Where the function
//! branches on its argument, it is run again to follow the other branch.

use std::collections::HashMap;

use super::probe::Probe;
use super::traced::{Traced, record, untraceable};
use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::functions::Meaning;
use crate::engine::state::State;
use crate::engine::units::Unit;
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::{Machine, Moment, Observer, Primitive, Run, Traits, Word};

/// The most words on the argument that are recorded, over all the runs.
const MAX_STEPS: usize = 20_000;
const MAX_RUNS: usize = 256;
/// The most conditions on the argument in one run. A loop may meet them without end.
const MAX_BRANCHES: usize = 40;

/// The function as an expression in this symbol, exactly as it is computed.
pub fn trace(
    m: &mut Machine,
    probe: &Probe,
    x: Symbol,
    unit: &Unit,
    digits: u32,
) -> Result<Option<Traced>> {
    let argument = Traced { tree: Expr::symbol(x), unit: unit.clone() };
    let mut tracer = Tracer {
        argument,
        terms: HashMap::new(),
        choices: Vec::new(),
        conditions: Vec::new(),
        runs: 0,
    };
    let outcome = tracer.explore(m, probe, digits, Vec::new());
    m.context().poll()?;
    Ok(outcome.ok())
}

struct Tracer {
    argument: Traced,
    /// A placeholder is a text, known by its address. It is kept, so that no other takes that.
    terms: HashMap<usize, (Value, Traced)>,
    /// Whether each condition that this run meets is to hold. Any further ones are.
    choices: Vec<bool>,
    conditions: Vec<Expr>,
    runs: usize,
}

impl Observer for Tracer {
    fn depth(&self) -> usize {
        usize::MAX
    }

    fn before(&mut self, _: Moment, _: &mut State) -> Result<()> {
        Ok(())
    }

    fn stand_in(&mut self, word: &'static Word, state: &mut State) -> Result<bool> {
        let is_fold = matches!(word.meaning, Some(Meaning::Fold(_)));
        let count = match state.deque.peek(0) {
            Ok(Value::List(_)) if is_fold => 1,
            _ if word.has(Traits::PAIRWISE) => 2,
            _ if is_fold => return Err(untraceable()),
            _ => word.run.operands(),
        };
        let angle = state.settings.angle;
        let operands = state.deque.top(count)?;
        if let (Some(Primitive::If | Primitive::When), [condition, ..]) =
            (word.primitive, &mut *operands)
            && let Some(term) = self.known(condition)
        {
            *condition = self.choose(term.tree.clone())?.into();
        }
        if word.has(Traits::CARRIES) {
            return Ok(false);
        }
        if !operands.iter().any(|operand| self.depends(operand)) {
            let may_look_deeper = matches!(word.run, Run::Direct(..)) && !is_fold;
            return if may_look_deeper { Err(untraceable()) } else { Ok(false) };
        }
        let apply = |this: &mut Self, operands: &[Value]| {
            let result =
                record(word, this.terms_of(operands)?, angle).map_err(|_| untraceable())?;
            this.placeholder(result)
        };
        let result = match (word.meaning, &*operands) {
            (Some(Meaning::Fold(_)), [Value::List(items)]) => apply(self, items)?,
            (Some(Meaning::Polynomial), [Value::List(coefficients), x]) => {
                apply(self, &[&coefficients[..], std::slice::from_ref(x)].concat())?
            }
            (Some(Meaning::PresentValue), [rate, Value::List(flows)]) => {
                apply(self, &[std::slice::from_ref(rate), &flows[..]].concat())?
            }
            (Some(Meaning::Polynomial | Meaning::PresentValue), _) => return Err(untraceable()),
            _ => self.spread(operands, &apply)?,
        };
        state.replace(count, [result]).map(|()| true)
    }
}

impl Tracer {
    /// The function's value along every way that starts with these choices.
    fn explore(
        &mut self,
        m: &mut Machine,
        probe: &Probe,
        digits: u32,
        choices: Vec<bool>,
    ) -> Result<Traced> {
        self.runs += 1;
        if self.runs > MAX_RUNS {
            return Err(untraceable());
        }
        let (function, mut state) = probe.parts();
        // Constants must serve at any precision that the search comes to.
        (state.settings.exact_reals, state.settings.precision) = (true, 2 * digits + 60);
        let depth = state.deque.len();
        state.push(self.placeholder(self.argument.clone())?)?;
        self.choices = choices.clone();
        Machine::new(m.language, &mut state, &mut *m.host).observed_by(self).call(function)?;
        if state.deque.len() != depth + 1 {
            return Err(untraceable());
        }
        let mut result = self.term(state.deque.peek(0)?)?;
        for (index, condition) in
            std::mem::take(&mut self.conditions).into_iter().enumerate().skip(choices.len()).rev()
        {
            let mut other = choices.clone();
            other.resize(index, true);
            other.push(false);
            result = Traced::either(condition, result, self.explore(m, probe, digits, other)?)?;
        }
        Ok(result)
    }

    fn choose(&mut self, condition: Expr) -> Result<bool> {
        let index = self.conditions.iter().position(|met| *met == condition).unwrap_or_else(|| {
            self.conditions.push(condition);
            self.conditions.len() - 1
        });
        let choice = self.choices.get(index).copied().unwrap_or(true);
        if index < MAX_BRANCHES { Ok(choice) } else { Err(untraceable()) }
    }

    /// Applies a word item by item, where some of its operands are lists.
    fn spread(
        &mut self,
        operands: &[Value],
        apply: &dyn Fn(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let mut lengths = operands.iter().filter_map(|operand| Some(operand.as_list().ok()?.len()));
        let Some(length) = lengths.next() else { return apply(self, operands) };
        if lengths.any(|other| other != length) {
            return Err(untraceable());
        }
        let item = |index: usize| {
            let of =
                |operand: &Value| operand.as_list().map_or(operand, |list| &list[index]).clone();
            apply(self, &operands.iter().map(of).collect::<Vec<_>>())
        };
        Value::list((0..length).map(item).collect::<Result<_>>()?)
    }

    fn placeholder(&mut self, term: Traced) -> Result<Value> {
        let value = Value::text("the unknown of a function that is being traced")?;
        let (Value::Text(text), ..MAX_STEPS) = (&value, self.terms.len()) else {
            return Err(untraceable());
        };
        self.terms.insert(text.address(), (value.clone(), term));
        Ok(value)
    }

    fn known(&self, value: &Value) -> Option<&Traced> {
        let Value::Text(text) = value else { return None };
        self.terms.get(&text.address()).map(|(_, term)| term)
    }

    fn depends(&self, value: &Value) -> bool {
        self.known(value).is_some()
            || value.as_list().is_ok_and(|list| list.iter().any(|item| self.depends(item)))
    }

    fn term(&self, value: &Value) -> Result<Traced> {
        self.known(value).cloned().map_or_else(|| Traced::constant(value), Ok)
    }

    /// Each term comes with whether it is a percentage, which adds a share of the other operand.
    fn terms_of(&self, values: &[Value]) -> Result<Vec<(Traced, bool)>> {
        values.iter().map(|it| Ok((self.term(it)?, matches!(it, Value::Percentage(_))))).collect()
    }
}

//! An exact real as text that reads back as the same formula, with its sharing.
//!
//! `0r(sqrt:2;add:#0:1)` is 1 + √2. Each step is an operation and its operands, which are rationals
//! or earlier steps, counted from `#0`; so no formula can be circular. The last step is the value.
//! A step whose size doubles can't find ends in that size, as `:~1.5p-4000`, so that reading refines
//! nothing. `;steps:N` at the end is how much of the budget has been used.
//!
//! The values of a session share one [`Table`] of steps, and are then written `0r(#12)`.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use super::parse::parse;
use crate::engine::error::{Error, Result};
use crate::engine::number::base::precision::check_range;
use crate::engine::number::exact::arithmetic::pi;
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::exact::node::{Node, Operation};
use crate::engine::number::exact::{Applied, Function};
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Lazy;
use crate::engine::number::special;

pub const PREFIX: &str = "0r(";
/// The relative error that is allowed for in a size that was read. It is too large for the size to
/// give digits, and small enough that every step which rests on it keeps a certain sign.
const READ_ERROR: f64 = 1.0 / (1u64 << 40) as f64;

/// Steps that the literals of a whole file share.
#[derive(Default)]
pub struct Table {
    steps: Vec<String>,
    /// The values of the steps. They also keep the addresses in `nodes` from being used again.
    values: Vec<Real>,
    nodes: HashMap<usize, usize>,
    applied: HashMap<Applied, usize>,
    is_being_read: bool,
}

thread_local! {
    /// Serde passes no state to a field. And an exact real may lie deep in a list, a block or an
    /// expression, so otherwise every kind's printer and parser would have to carry the table.
    static SHARED: RefCell<Option<Table>> = const { RefCell::new(None) };
}

impl Table {
    /// An empty table that takes its steps only from `read_shared`. A literal that is written
    /// meanwhile, as one is for an expression's hash, stands alone.
    pub fn for_reading() -> Self {
        Self { is_being_read: true, ..Self::default() }
    }

    /// Adds a step that `take_steps` gave to the table that is being shared.
    pub fn read_shared(step: &str) -> Result<()> {
        SHARED.with_borrow_mut(|table| {
            let Some(Self { values, .. }) = table else { return Ok(()) };
            read_step(step, values).map(|value| values.push(value))
        })
    }

    /// Runs something, during which the literals that this thread reads or writes use the table.
    pub fn share<T>(&mut self, action: impl FnOnce() -> T) -> T {
        struct Restore<'a>(&'a mut Table, Option<Table>);
        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                *self.0 = SHARED.replace(self.1.take()).unwrap_or_default();
            }
        }
        let outer = SHARED.replace(Some(std::mem::take(self)));
        let _restore = Restore(self, outer);
        action()
    }

    /// The steps that have been added since this was last called.
    pub fn take_steps(&mut self) -> Vec<String> {
        std::mem::take(&mut self.steps)
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// Forgets the steps after the first so many, which must all have been taken.
    pub fn truncate(&mut self, count: usize) {
        self.steps.clear();
        for real in self.values.drain(count..) {
            read_back_inline(&real).map(|applied| self.applied.remove(&applied));
            real.node().map(|node| self.nodes.remove(&node.address()));
        }
    }

    /// Adds the steps that an exact real lacks, and gives the index of its last.
    fn add(&mut self, real: &Real) -> usize {
        let mut path = vec![real];
        while let Some(&current) = path.last() {
            let before = path.len();
            if self.index(current).is_none() {
                let operands = current.node().map_or(&[][..], Node::operands).iter().rev();
                path.extend(operands.filter(|x| x.is_exact_real() && self.index(x).is_none()));
                if path.len() > before {
                    continue;
                }
                self.push(current);
            }
            path.pop();
        }
        self.index(real).unwrap_or_default()
    }

    fn index(&self, real: &Real) -> Option<usize> {
        match read_back_inline(real) {
            Some(applied) => self.applied.get(&applied).copied(),
            None => self.nodes.get(&real.node()?.address()).copied(),
        }
    }

    fn push(&mut self, real: &Real) {
        let step = real.with_node(|node| self.step(node));
        self.steps.extend(step);
        let index = self.values.len();
        self.applied.extend(read_back_inline(real).map(|applied| (applied, index)));
        self.nodes.extend(real.node().map(|node| (node.address(), index)));
        self.values.push(real.clone());
    }

    fn step(&self, node: &Node) -> String {
        let mut text = node.operation.name().to_owned();
        for operand in node.operands() {
            text.push(':');
            match self.index(operand) {
                Some(index) => _ = write!(text, "#{index}"),
                None => operand.write_literal(&mut text),
            }
        }
        if node.is_refined {
            _ = write!(text, ":~{:e}p{}", node.estimate.value, node.estimate.exponent);
        }
        text
    }
}

/// The inline real that it is, or that its step will be read as.
fn read_back_inline(real: &Real) -> Option<Applied> {
    match real.node().filter(|node| !node.is_refined).map(|node| (node.operation, node.operands()))
    {
        Some((Operation::Function(function), [x])) => Applied::new(function, x),
        _ => Applied::of(real),
    }
}

pub fn write(real: &Real, out: &mut String) {
    let inline = read_back_inline(real).map(Real::from);
    let real = inline.as_ref().unwrap_or(real);
    out.push_str(PREFIX);
    let is_small = real.node().is_none_or(|node| node.operands().is_empty());
    let shared = || {
        SHARED.with_borrow_mut(|table| {
            Some(table.as_mut().filter(|table| !table.is_being_read)?.add(real))
        })
    };
    match (!is_small).then(shared).flatten() {
        Some(index) => _ = write!(out, "#{index}"),
        None if is_small => out.extend(real.with_node(|node| Table::default().step(node))),
        None => {
            let mut table = Table::default();
            table.add(real);
            out.push_str(&table.steps.join(";"));
        }
    }
    if real.steps() > 0 {
        _ = write!(out, ";steps:{}", real.steps());
    }
    out.push(')');
}

/// Reads what stands between the parentheses.
pub fn read(text: &str) -> Result<Real> {
    let (text, steps) = match text.rsplit_once(";steps:") {
        Some((text, steps)) => (text, steps.parse().map_err(|_| malformed(steps, "is no count"))?),
        None => (text, 0),
    };
    let value = if text.starts_with('#') {
        SHARED.with_borrow(|table| operand(text, table.as_ref().map_or(&[], |it| &it.values)))?
    } else {
        let mut values = Vec::new();
        for step in text.split(';') {
            values.push(read_step(step, &values)?);
        }
        values.pop().unwrap_or(Real::ZERO)
    };
    Ok(value.with_steps(steps))
}

fn malformed(text: &str, fault: &str) -> Error {
    let shown: String = text.chars().take(40).collect();
    Error::syntax(format!("in an exact real, `{shown}` {fault}"))
}

fn operand(text: &str, earlier: &[Real]) -> Result<Real> {
    if let Some(index) = text.strip_prefix('#') {
        let value = index.parse().ok().and_then(|index: usize| earlier.get(index));
        return value.cloned().ok_or_else(|| malformed(text, "is not an earlier step"));
    }
    let number = if text.contains('(') { None } else { parse(text)? };
    let rational = number.as_ref().and_then(|x| x.as_real()).filter(|x| x.is_rational());
    rational.cloned().ok_or_else(|| malformed(text, "is not an exact number"))
}

fn read_step(step: &str, earlier: &[Real]) -> Result<Real> {
    let (text, size) =
        step.rsplit_once(":~").map_or((step, None), |(text, size)| (text, Some(size)));
    let mut fields = text.split(':');
    let name = fields.next().unwrap_or_default();
    let operation = operation_named(name).ok_or_else(|| malformed(name, "is no operation"))?;
    let operands: Vec<_> = fields.map(|field| operand(field, earlier)).collect::<Result<_>>()?;
    if !operation.takes(operands.len()) {
        return Err(malformed(step, "has the wrong number of operands"));
    }
    if !is_in_domain(operation, &operands) {
        return Err(malformed(step, "is zero, rational or not real"));
    }
    match (operation, size) {
        (Operation::Pi, _) => return Ok(pi()),
        (Operation::Function(function), None)
            if let Some(applied) = Applied::new(function, &operands[0]) =>
        {
            return Ok(applied.into());
        }
        _ => {}
    }
    let mut node = Node::new(operation, operands.into());
    if let Some(size) = size {
        let estimate = read_size(size, node.estimate);
        node.estimate = estimate.ok_or_else(|| malformed(step, "does not have that size"))?;
        node.is_refined = true;
    } else if !node.estimate.is_within(0.01) {
        return Err(malformed(step, "is too near zero or too large to be read without its size"));
    }
    Ok(Real(Lazy(Arc::new(node), 0)))
}

fn operation_named(name: &str) -> Option<Operation> {
    use Operation as O;
    [O::Pi, O::Fraction, O::Negate, O::Add, O::Subtract, O::Multiply, O::Divide, O::Power]
        .into_iter()
        .chain(Function::NAMES.map(|(function, _)| O::Function(function)))
        .chain(special::ALL.iter().map(|&special| O::Special(special)))
        .find(|operation| operation.name() == name)
}

/// What can be checked at no cost. Evaluating finds the rest, and fails.
fn is_in_domain(operation: Operation, operands: &[Real]) -> bool {
    match (operation, operands) {
        (Operation::Fraction, [x]) => x.is_rational() && !x.is_zero(),
        (Operation::Negate, [x]) => x.is_exact_real(),
        (Operation::Multiply | Operation::Divide, [a, b]) => !a.is_zero() && !b.is_zero(),
        (Operation::Power, [base, _]) => base.is_positive(),
        (Operation::Function(Function::Sqrt), [x]) => x.is_positive() && x.exact_root(2).is_none(),
        (Operation::Function(function), [x]) => {
            let beside_one = |x: &Real| x.to_rational().and_then(|x| x.partial_cmp(&1u32));
            x.as_int() != Some(function.rational_point().0)
                && match function {
                    Function::Ln => x.is_positive(),
                    Function::Acosh => beside_one(x).is_none_or(|order| order.is_gt()),
                    Function::Asin | Function::Acos | Function::Atanh => {
                        beside_one(&x.abs()).is_none_or(|order| order.is_lt())
                    }
                    _ => true,
                }
        }
        _ => true,
    }
}

/// A size that is in range, and that doubles don't contradict.
fn read_size(text: &str, from_doubles: Estimate) -> Option<Estimate> {
    let (value, exponent) = text.split_once('p')?;
    let (value, exponent): (f64, i32) = (value.parse().ok()?, exponent.parse().ok()?);
    let size = Estimate { value, error: value.abs() * READ_ERROR, exponent };
    let gap = size.in_range().add(from_doubles.neg());
    (size.is_sharp() && check_range(size.log2()).is_ok() && gap.is_negative().is_none())
        .then_some(size)
}

//! The normal form of each node, found once and kept.

use std::sync::Arc;

use malachite::Rational;
use malachite::base::num::basic::traits::{One, OneHalf};

use super::atom::{Atom, fingerprint};
use super::polynomial::Polynomial;
use super::quotient::Form;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::enclose::small_fraction;
use crate::engine::number::exact::applied::Applied;
use crate::engine::number::exact::function::Function;
use crate::engine::number::exact::node::{Node, Operation};
use crate::engine::number::real::Real;

/// A sum of more terms is an atom, and the forms of its terms are not looked for.
const MAX_SUMMED: usize = 2000;
/// In a formula with more nodes or a greater depth than these, forms that grow at each step would pass
/// their bound anyway. So there a node is an atom as soon as its form takes so many products.
const LARGE_COUNT: usize = 500;
const LARGE_DEPTH: u8 = 40;
const MAX_IN_LARGE: usize = 40;

/// The form of a node whose sign is known.
pub fn of(root: &Node, cx: &Context) -> Result<Option<Arc<Form>>> {
    prepare_operands(root, cx)?;
    complete(root, false, cx)?;
    Ok(root.form.get().cloned())
}

/// The form of a node that is being made and may be zero, if it has one that needs no sign.
pub fn of_unsettled(root: &Node, cx: &Context) -> Result<Option<Form>> {
    prepare_operands(root, cx)?;
    Ok(from_operands(root, cx))
}

/// The rational that a node can be proved to be.
pub fn rational_value(node: &Node, cx: &Context) -> Result<Option<Real>> {
    // Arithmetic with a rational cancels nothing in the other operand.
    let mut others = node.operands().iter().filter(|operand| !operand.is_rational());
    let sole = others.next().filter(|_| others.next().is_none()).and_then(Real::node);
    let is_arithmetic = !matches!(
        node.operation,
        Operation::Power | Operation::Function(_) | Operation::Special(_)
    );
    if !may_be_constant(node) || (is_arithmetic && sole.is_some_and(|it| !may_be_constant(it))) {
        return Ok(None);
    }
    Ok(of(node, cx)?.and_then(|form| form.as_real(cx)))
}

/// Whether its form could be a rational. Finding the form takes some microseconds at the least.
fn may_be_constant(node: &Node) -> bool {
    match (node.operation, node.operands()) {
        (Operation::Function(function), _) => function.may_cancel(node.families),
        (Operation::Power, [base, exponent]) if base.is_rational() => {
            small_fraction(exponent).is_none_or(|(_, degree)| base.exact_root(degree).is_some())
        }
        _ => !is_long_sum(node),
    }
}

fn is_long_sum(node: &Node) -> bool {
    node.operands().len() > MAX_SUMMED
}

fn prepare_operands(root: &Node, cx: &Context) -> Result<()> {
    let nodes = root.pending(|node| node.form.get().is_some() || is_long_sum(node), cx)?;
    let is_large = nodes.len() > LARGE_COUNT;
    for node in nodes {
        for operand in node.operands().iter().filter_map(Real::node).filter(|it| is_long_sum(it)) {
            complete(operand, is_large, cx)?;
        }
        if !std::ptr::eq(node, root) {
            complete(node, is_large, cx)?;
        }
    }
    Ok(())
}

/// Gives a node its form, once its operands have theirs.
fn complete(node: &Node, is_in_large: bool, cx: &Context) -> Result<()> {
    if node.form.get().is_some() {
        return Ok(());
    }
    let is_too_dear =
        (is_in_large || node.depth > LARGE_DEPTH) && products(node, cx) > MAX_IN_LARGE;
    let found = if is_too_dear { None } else { from_operands(node, cx) };
    // An interrupted search finds nothing, which must not be kept as the answer.
    cx.poll()?;
    let form = match found {
        Some(form) => Some(form),
        None => opaque(node, cx)?,
    };
    if let Some(form) = form {
        _ = node.form.set(Arc::new(form));
    }
    Ok(())
}

/// About how many products of terms it takes to find the form of a node with two operands.
fn products(node: &Node, cx: &Context) -> usize {
    let [a, b] = node.operands() else { return 0 };
    let (Some(a), Some(b)) = (of_operand(a, cx), of_operand(b, cx)) else { return 0 };
    let is_sum = matches!(node.operation, Operation::Add | Operation::Subtract);
    let size = |form: &Form| form.numerator.terms().len() * form.denominator.terms().len();
    if is_sum && a.terms().is_some() && b.terms().is_some() { 0 } else { size(&a) * size(&b) }
}

fn opaque(root: &Node, cx: &Context) -> Result<Option<Form>> {
    let mut last = root.fingerprint.get().copied();
    for node in root.pending(|node| node.fingerprint.get().is_some(), cx)? {
        let of_operand = |operand: &Real| match (operand.node(), Applied::of(operand)) {
            (Some(node), _) => node.fingerprint.get().copied().unwrap_or_default(),
            (_, Some(applied)) => {
                let argument = fingerprint(&applied.argument().to_rational());
                fingerprint(&(Operation::Function(applied.function).name(), vec![argument]))
            }
            _ => fingerprint(&operand.to_rational()),
        };
        let operands: Vec<_> = node.operands().iter().map(of_operand).collect();
        last =
            Some(*node.fingerprint.get_or_init(|| fingerprint(&(node.operation.name(), operands))));
    }
    let atom = last.and_then(|last| Form::of_atom(Atom::opaque(last, root.estimate)));
    Ok(atom.map(|atom| atom.negated_if(root.estimate.value < 0.0)))
}

/// The form of an operand, which is ready if it is a node's.
pub(super) fn of_operand(operand: &Real, cx: &Context) -> Option<Arc<Form>> {
    match (operand.node(), Applied::of(operand)) {
        (Some(node), _) => node.form.get().cloned(),
        (_, Some(applied)) => from_operands(&Node::of_applied(applied), cx).map(Arc::new),
        _ => Form::constant(operand.to_rational()?).map(Arc::new),
    }
}

fn from_operands(node: &Node, cx: &Context) -> Option<Form> {
    let operands = node.operands();
    let form = |index: usize| of_operand(&operands[index], cx);
    match node.operation {
        _ if is_long_sum(node) => None,
        Operation::Pi => Form::times_pi(Rational::ONE),
        Operation::Fraction => Some(Form::clone(&*form(0)?)),
        Operation::Negate => Some(form(0)?.neg()),
        Operation::Add => sum(operands, cx),
        Operation::Subtract => form(0)?.sub(&*form(1)?),
        Operation::Multiply => form(0)?.mul(&*form(1)?),
        Operation::Divide => form(0)?.div(&*form(1)?),
        Operation::Power => {
            let (base, exponent) = (form(0)?, form(1)?);
            match exponent.as_rational() {
                Some(exponent) => base.pow(&exponent),
                None => base.ln()?.mul(&exponent)?.exp(),
            }
        }
        Operation::Function(function) => {
            let is_negative = node.estimate.is_negative();
            apply(function, &*form(0)?, operands[0].is_negative(), is_negative)
        }
        Operation::Special(_) => None,
    }
}

/// Terms with no denominator are gathered all at once, since those that cancel may lie far apart.
fn sum(operands: &[Real], cx: &Context) -> Option<Form> {
    let form = |operand| cx.poll().ok().and_then(|()| of_operand(operand, cx));
    let forms: Vec<_> = operands.iter().map(form).collect::<Option<_>>()?;
    match forms.iter().map(|form| form.terms()).collect::<Option<Vec<_>>>() {
        Some(terms) => Polynomial::new(terms.concat()).map(Form::from),
        None => forms[1..].iter().try_fold(Form::clone(&forms[0]), |sum, form| {
            cx.poll().ok()?;
            sum.add(form)
        }),
    }
}

/// A function of a form, given the sign of that form and, if it is known, that of the result.
fn apply(function: Function, x: &Form, x_is_negative: bool, sign: Option<bool>) -> Option<Form> {
    let one = Form::constant(1)?;
    let signed =
        |size: Form| if size.is_zero() { Some(size) } else { Some(size.negated_if(sign?)) };
    let size = x.clone().negated_if(x_is_negative);
    let odd = |form: Option<Form>| Some(form?.negated_if(x_is_negative));
    let half = |form: Option<Form>| form?.scaled(Rational::ONE_HALF);
    match function {
        Function::Sqrt => x.sqrt(),
        Function::Exp => x.exp(),
        Function::Ln => x.ln(),
        Function::Sin => signed(x.sin_cos()?.0),
        Function::Cos => signed(x.sin_cos()?.1),
        Function::Tan => x.sin_cos().and_then(|(sin, cos)| signed(sin.div(&cos)?)),
        Function::Asin => odd(size.asin()),
        Function::Acos => odd(size.asin())?.complement(),
        Function::Atan => odd(size.atan()),
        Function::Sinh => half(x.exp()?.sub(&x.neg().exp()?)),
        Function::Cosh => half(x.exp()?.add(&x.neg().exp()?)),
        Function::Tanh => {
            let growth = x.scaled(2.into())?.exp()?;
            growth.sub(&one)?.div(&growth.add(&one)?)
        }
        Function::Asinh => odd(size.mul(&size)?.add(&one)?.sqrt()?.add(&size)?.ln()),
        Function::Acosh => x.mul(x)?.sub(&one)?.sqrt()?.add(x)?.ln(),
        Function::Atanh => half(one.add(x)?.div(&one.sub(x)?)?.ln()),
    }
}

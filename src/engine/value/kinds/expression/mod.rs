//! An expression, as a kind of value: a tidy tree with the conditions under which it holds.

mod code;
mod literal;
mod scalar;

use std::sync::Arc;

pub use literal::quoted_length;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::{Function, Operand};
use crate::engine::value::uncertainty::nominal;
use crate::engine::value::{Symbol, UnaryOp, Value};
use crate::engine::warning::{Cause, Warning};

#[derive(Clone, Debug)]
pub struct Expression {
    pub tree: Expr,
    pub conditions: Conditions,
    /// Whether an approximate number went into it, so that its value will be approximate too.
    pub is_approximate: bool,
    /// Whether it is a literal in code, whose tree is still as it was written. Pushing it gives
    /// its angles their unit.
    is_pending: bool,
    /// Its number, if only conditions keep it from being one.
    constant: Option<Value>,
}

impl From<Expr> for Expression {
    fn from(tree: Expr) -> Self {
        let conditions = Conditions::default();
        Self { tree, conditions, is_approximate: false, is_pending: false, constant: None }
    }
}

impl Expression {
    /// Any value that can stand in an expression.
    pub fn of(value: &Value, cx: &Context) -> Result<Self> {
        let tree = match (value, value.plain()) {
            (Value::Expression(expression), _) => return Ok((**expression).clone()),
            (Value::Uncertain(_) | Value::Date(_), _) => Expr::leaf(Head::Literal(value.clone())),
            (_, Value::Number(number)) => Expr::of_number(number, cx)?,
            (_, quantity @ Value::Quantity(_)) => Expr::leaf(Head::Literal(quantity.clone())),
            (Value::Bool(truth), _) => Expr::int(i64::from(*truth)),
            _ => return Err(value.type_error("an expression or a number")),
        };
        let is_endless = value.as_double().is_some_and(f64::is_infinite);
        Ok(Self { is_approximate: !value.is_exact() && !is_endless, ..tree.into() })
    }

    /// A result that was made from these operands. It keeps their conditions, and is approximate
    /// if any of them is.
    pub fn made_from(tree: Expr, operands: &[&Self]) -> Self {
        let mut result = Self::from(tree);
        for operand in operands {
            result.conditions.extend(&operand.conditions);
            result.is_approximate |= operand.is_approximate;
        }
        result
    }

    /// The same, and it gains the conditions that their trees showed and its own does not.
    pub fn derived(tree: Expr, operands: &[&Self]) -> Self {
        let mut result = Self::made_from(tree, operands);
        let trees: Vec<_> = operands.iter().map(|operand| &operand.tree).collect();
        result.conditions.add_lost(&trees, &result.tree);
        result
    }

    /// A word's result, from trees for its operands.
    pub fn combine(
        operands: &[&Value],
        make: impl FnOnce(Vec<Expr>) -> Result<Expr>,
        cx: &Context,
    ) -> Result<Value> {
        let operands: Vec<_> = operands.iter().map(|it| Self::of(it, cx)).collect::<Result<_>>()?;
        let tree = make(operands.iter().map(|operand| operand.tree.clone()).collect())?;
        Self::derived(tree, &operands.iter().collect::<Vec<_>>()).into_value(cx)
    }

    /// The value for it, which is an ordinary one if no symbol is left. Its conditions are told to
    /// the user.
    pub fn into_value(mut self, cx: &Context) -> Result<Value> {
        self.tree = self.tree.checked()?;
        if !self.tree.has_symbols() && !self.tree.has_named_call() {
            let mut value = self.tree.evaluate(&[], cx)?;
            if self.is_approximate && value.is_exact() && !self.tree.is_statement() {
                let approximate = UnaryOp::KeepingUnit(&|x, cx| x.approximate(cx));
                value = value.unary(approximate, cx)?;
            }
            if self.conditions.is_empty() || !matches!(value, Value::Number(_)) {
                self.mention_conditions(cx);
                return Ok(value);
            }
            self.constant = Some(value);
        }
        self.mention_conditions(cx);
        Ok(Value::Expression(Arc::new(self)))
    }

    fn mention_conditions(&self, cx: &Context) {
        for condition in self.conditions.iter() {
            let message = format!("this holds where {}", Conditions::describe(condition));
            cx.host.warn(Warning::new(Cause::Condition(condition.short_hash()), message));
        }
    }

    /// Puts in values for symbols, all at once. It fails if they break a condition.
    pub fn substitute(&self, values: &[(Symbol, Self)], cx: &Context) -> Result<Self> {
        let trees: Vec<_> = values.iter().map(|(name, it)| (*name, it.tree.clone())).collect();
        trees.iter().try_for_each(|(name, value)| check_angle(&self.tree, *name, value))?;
        let mut conditions = self.conditions.substitute(&trees, cx)?;
        let tree = self.tree.substitute(&trees);
        // Tidying may hide a division by zero, as where a factor beside it is zero too.
        let domain = Conditions::of_domain(&self.tree).substitute(&trees, cx);
        if tree.is_undefined() || domain.as_ref().is_err_and(Error::is_catchable) {
            let used = trees.iter().filter(|(name, _)| self.tree.has(*name));
            let places: Vec<_> = used.map(|(name, value)| format!("{name} = {value}")).collect();
            let message = format!("{} has no value at {}", self.tree, places.join(", "));
            return Err(Error::failed(message));
        }
        let (shown, mut domain) = (Conditions::of_domain(&tree), domain?);
        domain.retain(|statement| !shown.iter().any(|own| own == statement));
        conditions.extend(&domain);
        let used = values.iter().filter(|(name, _)| self.tree.has(*name));
        let mut result = Self::derived(tree, &used.map(|(_, value)| value).collect::<Vec<_>>());
        result.conditions.extend(&conditions);
        result.is_approximate |= self.is_approximate;
        Ok(result)
    }

    /// The symbol that it is, if it is no more than that.
    pub fn as_symbol(&self) -> Option<Symbol> {
        self.tree.as_symbol()
    }
}

/// A call as it is written, whose angles are in the unit that is set. The result's are in radians.
fn call_in_unit(function: Function, argument: Expr, cx: &Context) -> Expr {
    let Some(radian) = Expr::radian(cx.settings.angle) else { return argument.call(function) };
    match function.definition() {
        it if it.operand == Operand::Angle && !argument.has_unit() => {
            (argument / radian).call(function)
        }
        it if it.gives_angle => argument.call(function) * radian,
        _ => argument.call(function),
    }
}

/// Under `DEG`, `sin(x)` has become `sin(pi*x/180)`, and an angle with a unit would be converted twice.
fn check_angle(tree: &Expr, symbol: Symbol, value: &Expr) -> Result<()> {
    let is_angle = |node: &Expr| matches!(node.head(), Head::Literal(it) if nominal(it).quantity().is_ok_and(|it| !it.unit.is_none() && it.unit.measures("rad")));
    let is_scaled =
        |term: &Expr| term.has(symbol) && term.contains(|it| matches!(it.head(), Head::Pi));
    let scales_it = |node: &Expr| {
        node.as_call().is_some_and(|(function, angle)| {
            function.definition().operand == Operand::Angle && angle.terms().iter().any(is_scaled)
        })
    };
    match value.has_unit() && value.contains(is_angle) && tree.contains(scales_it) {
        true => Err(Error::failed(format!("{tree} already turns `{symbol}` into radians"))
            .with_hint("put in the angle as a plain number")),
        false => Ok(()),
    }
}

fn depends_on_angle_unit(tree: &Expr) -> bool {
    let is_circular = |function: Function| {
        function.definition().operand == Operand::Angle || function.definition().gives_angle
    };
    tree.contains(|node| node.as_call().is_some_and(|(function, _)| is_circular(function)))
}

impl Value {
    pub fn symbol(name: Symbol) -> Self {
        Self::Expression(Arc::new(Expr::symbol(name).into()))
    }

    pub fn as_expression(&self) -> Option<&Expression> {
        match self {
            Self::Expression(expression) => Some(expression),
            _ => None,
        }
    }

    /// The symbol that it is, if it is an expression of nothing more.
    pub fn as_symbol(&self) -> Option<Symbol> {
        self.as_expression()?.as_symbol()
    }

    /// Whether it is an expression, or a list with one in it at any depth.
    pub fn holds_expression(&self) -> bool {
        match self {
            Self::List(list) => list.iter().any(Self::holds_expression),
            _ => matches!(self, Self::Expression(_)),
        }
    }

    /// The symbol that an operand must be.
    pub fn variable(&self) -> Result<Symbol> {
        self.as_symbol().ok_or_else(|| self.type_error("a symbol, such as 'x'"))
    }
}

//! Everything that can lie on the deque.

mod apply;
mod arithmetic;
mod block;
mod exactness;
pub mod expression;
mod extent;
mod foreign;
mod formula;
mod kinds;
mod list;
mod operand;
mod order;
mod print;
mod scalar;
mod set;
pub mod sort;
mod span;
mod symbol;
#[cfg(test)]
mod tests;
pub mod text;

use std::sync::Arc;

pub use arithmetic::{BinaryOp, UnaryOp};
pub use block::{Block, Body, Item, Term, Usage};
pub use extent::Extent;
pub use foreign::{DcrFunction, Foreign, Pair, Rstring};
pub use formula::{Application, Ending, Formula, Symbolic, Top, UnitName};
pub use kinds::duration::Duration;
pub use kinds::expression::{Expression, quoted_length};
pub use kinds::parts::Parts;
pub use kinds::percentage::Percentage;
pub use kinds::uncertainty::{self, Uncertain};
pub use list::{Items, List};
pub use print::{Printer, Style};
pub use scalar::{Scalar, View};
pub use set::Set;
pub use symbol::{Symbol, continues_rsc_name, is_name, is_variable_name};
pub use text::Text;

use super::error::Result;
use super::number::{Number, Real};
use super::time::Date;
use super::units::Quantity;

/// A value. It is 16 bytes, and a clone shares whatever lies behind it.
#[derive(Clone, Debug)]
pub enum Value {
    Number(Number),
    Bool(bool),
    Text(Text),
    List(List),
    Set(Set),
    Block(Block),
    Name(Symbol),
    // The rest are scalar kinds, each behind an `Arc`, and listed in scalar.rs too.
    /// It has a unit.
    Quantity(Arc<Quantity>),
    Percentage(Arc<Percentage>),
    Parts(Arc<Parts>),
    Date(Arc<Date>),
    Duration(Arc<Duration>),
    Uncertain(Arc<Uncertain>),
    Expression(Arc<Expression>),
}

const _: () = assert!(size_of::<Value>() <= 16);

impl Value {
    pub const ZERO: Self = Self::int(0);

    pub const fn int(value: i64) -> Self {
        Self::Number(Number::Real(Real::int(value)))
    }

    pub const fn double(value: f64) -> Self {
        Self::Number(Number::Real(Real::double(value)))
    }

    /// A string, if it is within the limit.
    pub fn text(text: impl Into<String>) -> Result<Self> {
        Text::new(text.into()).map(Self::Text)
    }

    /// A list, if it is within the limits.
    pub fn list(items: Vec<Self>) -> Result<Self> {
        List::new(items).map(Self::List)
    }

    /// Hands over a clone. A machine number is made afresh in line, which the processor can follow
    /// from store to load; it would stall on a copy of the whole value.
    #[inline(always)]
    pub fn with_clone<T>(&self, mut take: impl FnMut(Self) -> T) -> T {
        if let Some(integer) = self.as_int() {
            take(Self::int(integer))
        } else if let Some(double) = self.as_double() {
            take(Self::double(double))
        } else {
            take(self.clone())
        }
    }

    /// See [`Real::as_int`].
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        match self {
            Self::Number(Number::Real(real)) => real.as_int(),
            _ => None,
        }
    }

    /// See [`Real::as_double`].
    #[inline(always)]
    pub fn as_double(&self) -> Option<f64> {
        match self {
            Self::Number(Number::Real(real)) => real.as_double(),
            _ => None,
        }
    }

    /// The name of its kind, as `TYPE` and `:type` give it.
    pub fn kind(&self) -> &'static str {
        match self.view() {
            View::Number(Number::Real(real)) if !real.is_rational() => "float",
            View::Number(Number::Real(real)) if real.is_integer() => "integer",
            View::Number(Number::Real(_)) => "fraction",
            View::Number(Number::Complex(_)) => "complex",
            View::Number(Number::Quaternion(_)) => "quaternion",
            View::Scalar(scalar, _) => scalar.kind(),
            View::Bool(_) => "boolean",
            View::Text(_) => "string",
            View::List(_) => "list",
            View::Set(_) => "set",
            View::Block(_) => "block",
            View::Name(_) => "name",
        }
    }

    /// Whether it holds no approximate number. It looks through a whole list.
    pub fn is_exact(&self) -> bool {
        match self.view() {
            View::Number(number) => number.is_exact(),
            View::Scalar(scalar, _) => scalar.is_exact(),
            View::List(list) => list.iter().all(Self::is_exact),
            View::Set(set) => set.iter().all(Self::is_exact),
            View::Bool(_) | View::Text(_) | View::Name(_) | View::Block(_) => true,
        }
    }
}

macro_rules! value_from {
    ($($kind:ty => $make:expr),+ $(,)?) => {$(
        impl From<$kind> for Value {
            #[inline]
            fn from(value: $kind) -> Self {
                $make(value)
            }
        }
    )+};
}

value_from! {
    Number => Value::Number,
    Real => |real| Value::Number(Number::Real(real)),
    i64 => Value::int,
    usize => |count| Value::from(Real::from(count)),
    bool => Value::Bool,
    List => Value::List,
    Set => Value::Set,
    Block => Value::Block,
    Quantity => |quantity: Quantity| match quantity.unit.is_none() {
        true => Value::Number(quantity.number),
        false => Value::Quantity(Arc::new(quantity)),
    },
}

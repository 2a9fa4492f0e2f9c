//! What a kind of value with its own literal, order and arithmetic must supply, and the list of them.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::arithmetic::{BinaryOp, UnaryOp};
use super::print::Printer;
use super::{
    Block, Duration, Expression, List, Parts, Percentage, Set, Symbol, Text, Uncertain, Value,
};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Number;
use crate::engine::reading::LiteralContext;
use crate::engine::time::Date;
use crate::engine::units::Quantity;

/// All that a kind of value must supply. A method that returns `None` leaves the matter to the
/// other operand, and then to [`plain`](Self::plain).
pub trait Scalar: Debug {
    /// Reads a word that is not a number. `None` means that it doesn't look like this kind.
    fn parse(word: &str, literals: LiteralContext) -> Result<Option<Value>>
    where
        Self: Sized;

    /// Writes it in the printer's style. Its literal must be one word that reads back the same,
    /// because sessions hold that text.
    fn write(&self, printer: &mut Printer) -> Result<()>;

    /// The name that `TYPE` gives it.
    fn kind(&self) -> &'static str;

    /// Whether it holds no approximate number.
    fn is_exact(&self) -> bool;

    /// The number or quantity that it counts as wherever it has no rule of its own.
    fn plain(&self) -> Option<&Value>;

    /// An order on the whole kind, for `=` and sets. It must agree with that of the plain values.
    fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering>
    where
        Self: Sized;

    /// What `<` means, where one of `a` and `b` is this value. Neither is a list.
    fn compare(&self, _a: &Value, _b: &Value, _cx: &Context) -> Result<Option<Ordering>> {
        Ok(None)
    }

    /// Arithmetic, where one of `a` and `b` is this value. Neither is a list.
    fn binary(&self, op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<Option<Value>>;

    /// A function of this value alone.
    fn unary(&self, op: UnaryOp, cx: &Context) -> Result<Option<Value>>;
}

/// A value with all the scalar kinds as one, so that a match can be complete without naming them.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Number(&'a Number),
    /// With its kind's place in the list of kinds.
    Scalar(&'a dyn Scalar, u8),
    Bool(bool),
    Text(&'a Text),
    Name(Symbol),
    List(&'a List),
    Set(&'a Set),
    Block(&'a Block),
}

macro_rules! scalar_kinds {
    ($($kind:ident),+ $(,)?) => {
        enum Rank {
            $($kind),+
        }

        impl Value {
            #[inline]
            pub fn view(&self) -> View<'_> {
                match self {
                    Self::Number(number) => View::Number(number),
                    Self::Bool(truth) => View::Bool(*truth),
                    Self::Text(text) => View::Text(text),
                    Self::Name(name) => View::Name(*name),
                    Self::List(list) => View::List(list),
                    Self::Set(set) => View::Set(set),
                    Self::Block(block) => View::Block(block),
                    $(Self::$kind(scalar) => View::Scalar(&**scalar, Rank::$kind as u8),)+
                }
            }

            /// Reads the literal of any scalar kind.
            pub fn parse_scalar(word: &str, literals: LiteralContext) -> Result<Option<Self>> {
                let readers = [$(<$kind as Scalar>::parse),+];
                readers.iter().find_map(|read| read(word, literals).transpose()).transpose()
            }

            /// `None` unless both are of one scalar kind.
            pub(super) fn order_within_kind(
                &self,
                other: &Self,
                cx: &Context,
            ) -> Option<Result<Ordering>> {
                match (self, other) {
                    $((Self::$kind(a), Self::$kind(b)) => Some(Scalar::total_cmp(&**a, b, cx)),)+
                    _ => None,
                }
            }
        }
    };
}

// Each name is both a type and its variant of `Value`. Literals are tried in this order, and a set
// keeps the kinds in it.
scalar_kinds!(Expression, Parts, Date, Duration, Uncertain, Quantity, Percentage);

impl Value {
    #[inline]
    pub fn as_scalar(&self) -> Option<&dyn Scalar> {
        match self.view() {
            View::Scalar(scalar, _) => Some(scalar),
            _ => None,
        }
    }

    /// The number or quantity that a scalar counts as, and any other value as it is.
    #[inline]
    pub fn plain(&self) -> &Self {
        self.as_scalar().and_then(Scalar::plain).unwrap_or(self)
    }
}

/// Puts a question on two operands to the first if it is a scalar, then to the second, and then to
/// their plain values. `neither` answers for operands that are no scalars, or that have declined.
pub(super) fn dispatch<T>(
    (a, b): (&Value, &Value),
    ask: impl Fn(&dyn Scalar, &Value, &Value) -> Result<Option<T>>,
    neither: impl FnOnce(&Value, &Value) -> Result<T>,
) -> Result<T> {
    // An expression can hold a value of any other kind, so it is asked first.
    if let Value::Expression(expression) = b
        && let Some(answer) = ask(&**expression, a, b)?
    {
        return Ok(answer);
    }
    let (plain_a, plain_b) = (a.plain(), b.plain());
    for (a, b) in [(a, b), (plain_a, plain_b)] {
        for scalar in [a, b].into_iter().filter_map(Value::as_scalar) {
            if let Some(answer) = ask(scalar, a, b)? {
                return Ok(answer);
            }
        }
    }
    neither(plain_a, plain_b)
}

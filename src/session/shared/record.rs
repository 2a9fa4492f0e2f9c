//! One line of the table.

use serde::{Deserialize, Serialize};

use super::expressions::SavedHead;

/// `V` is a value's text: a literal, or `#` and the number of an earlier value. Values, the steps
/// of exact reals and the nodes of expressions are each counted apart, from 0.
#[derive(Serialize, Deserialize)]
pub enum Record<V> {
    /// The names of the user's units, which the literals after it may use.
    Units(Vec<String>),
    /// A step of an exact real.
    Real(String),
    /// A node of an expression, with its operands.
    Node(SavedHead<V>, Vec<usize>),
    /// How many items the next list or set has, or how many bytes the next string has.
    Length(usize),
    /// More items of the next list or set.
    Items(Vec<V>),
    /// More of the next string.
    Characters(String),

    // Each of the rest makes a value.
    Value(V),
    /// A list, a set or a string, with the last of its contents.
    List(Vec<V>),
    Set(Vec<V>),
    Text(String),
    /// The items of a list, or the bytes of a string, from one index up to another.
    Part(V, usize, usize),
    /// A set, without the first members and with the second.
    Changed(V, Vec<V>, Vec<V>),
    /// An uncertain value: another one, its own nominal value, and the terms in which it differs.
    Terms(V, V, Vec<(u64, V)>),
    /// A block, with the values that its placeholders stand for. Those are the fields from
    /// `$2147483648` on.
    Code(V, Vec<V>),
    /// The block inside another, with values for the locals that the outer one binds.
    Closure(V, Vec<V>),
    /// An expression, by the numbers of its nodes.
    Expression {
        tree: usize,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        conditions: Vec<usize>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        approximate: bool,
    },
}

//! The signs of mathematics, each with its spelling in every output.

/// How tightly a layout holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Sequence,
    Logic,
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

/// Its spellings include the spaces around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub text: &'static str,
    pub ascii: &'static str,
    pub latex: &'static str,
    /// That of a row in which it is the loosest sign.
    pub binding: Binding,
}

macro_rules! signs {
    ($($(#[$doc:meta])* $name:ident: $binding:ident, $text:literal, $ascii:literal, $latex:literal;)+) => {
        impl Sign {$(
            $(#[$doc])*
            pub const $name: Self =
                Self { text: $text, ascii: $ascii, latex: $latex, binding: Binding::$binding };
        )+}
    };
}

signs! {
    COMMA: Sequence, ", ", ", ", ", ";
    /// Parts items where the comma is the decimal mark.
    SEMICOLON: Sequence, "; ", "; ", "; ";
    /// Sets a remark apart from what it is about.
    GAP: Sequence, "   ", "   ", r" \quad ";
    AND: Logic, " and ", " and ", r" \text{ and } ";
    OR: Logic, " or ", " or ", r" \text{ or } ";
    XOR: Logic, " xor ", " xor ", r" \text{ xor } ";
    NOT: Logic, "not ", "not ", r"\text{not }";
    SHIFT_LEFT: Relation, " << ", " << ", r" \ll ";
    SHIFT_RIGHT: Relation, " >> ", " >> ", r" \gg ";
    MODULO: Relation, " mod ", " mod ", r" \bmod ";
    FLOOR_DIVIDE: Relation, " // ", " // ", r" \mathbin{//} ";
    JOIN: Relation, " ++ ", " ++ ", r" \mathbin{++} ";
    IS_INTEGER: Relation, " ∈ ℤ", " is an integer", r" \in \mathbf{Z}";
    EQUALS: Relation, " = ", " = ", " = ";
    UNEQUAL: Relation, " ≠ ", " != ", r" \ne ";
    LESS: Relation, " < ", " < ", " < ";
    AT_MOST: Relation, " ≤ ", " <= ", r" \le ";
    GREATER: Relation, " > ", " > ", " > ";
    AT_LEAST: Relation, " ≥ ", " >= ", r" \ge ";
    ARROW: Relation, " → ", " -> ", r" \to ";
    PLUS: Sum, " + ", " + ", " + ";
    MINUS: Sum, " − ", " - ", " - ";
    PLUS_MINUS: Sum, " ± ", " +/- ", r" \pm ";
    NEGATIVE: Sum, "−", "-", "-";
    POSITIVE: Sum, "+", "+", "+";
    TIMES: Product, " × ", " * ", r" \times ";
    /// Between units.
    DOT: Product, "·", "*", r" \cdot ";
    /// Between the factors of `2x`.
    BESIDE: Product, "", "*", " ";
    /// Between the number and the letter of `6i`, which in ASCII are no product.
    AXIS: Product, "", "", " ";
    /// Between the factors of `x sin(x)`.
    APART: Product, " ", "*", " ";
    SLASH: Product, "/", "/", "/";
    ANGLE: Product, "∠", " at ", r" \angle ";
    /// Before a unit, and after an operator such as an integral.
    SPACE: Product, " ", " ", r"\,";
    PERCENT: Power, "%", "%", r"\%";
    DEGREES: Power, "°", " deg", r"^{\circ}";
    FACTORIAL: Power, "!", "!", "!";
    /// Before an approximate number.
    ABOUT: Atom, "≈", "~", r"{\approx}";
    INFINITY: Atom, "∞", "inf", r"\infty";
    /// Stands for items that are left out.
    DOTS: Atom, "⋯", "...", r"\cdots";
    /// Stands for rows that are left out.
    VERTICAL_DOTS: Atom, "┆", ":", r"\vdots";
}

impl Sign {
    /// Whether it is a multiplication that is not written.
    pub fn is_implied(self) -> bool {
        self == Self::BESIDE || self == Self::APART
    }
}

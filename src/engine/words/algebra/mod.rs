//! Rewriting expressions, and solving them exactly.

pub mod matrices;
mod operands;
pub mod rewriting;
pub mod solving;

use crate::engine::algebra;
use crate::engine::syntax::Signature;
use crate::engine::vm::Run::{Direct, Unary};
use crate::engine::vm::{Effects, Topic, word};
use rewriting::{rewrite, rewrite_in_variable};

pub static TOPIC: Topic = Topic {
    name: "algebra",
    summary: "Over the rationals, in any number of symbols. The symbol x may be left out where there is only one. FACTOR, SIMPLIFY, SOLVE, GCD, LCM, NUMER, DENOM and the matrix words take expressions too.",
    words: &[
        word(
            "EXPAND",
            "f -- g",
            "multiply out the products and powers in an expression",
            &["'(x + 1)^2' EXPAND ⇒ 'x^2 + 2*x + 1'"],
            Unary(|cx, f| rewrite(cx, f, algebra::expand)),
        )
        .signature(&Signature::SYMBOLS)
        .terms("multiply out, remove brackets, distribute, binomial expansion")
        .related("FACTOR COLLECT"),
        word(
            "TOGETHER",
            "f -- g",
            "write an expression as one fraction, in lowest terms",
            &["'1/x + 1/y' TOGETHER ⇒ '(x + y)/(x*y)'"],
            Unary(|cx, f| rewrite(cx, f, algebra::together)),
        )
        .signature(&Signature::SYMBOLS)
        .terms("common denominator, combine fractions, cancel, single fraction")
        .related("APART NUMER"),
        word(
            "APART",
            "f x -- g",
            "split a quotient of polynomials in x into partial fractions",
            &["'2/(x^2 - 1)' 'x' APART ⇒ '1/(x - 1) - 1/(x + 1)'"],
            Direct(1, |m| rewrite_in_variable(m, algebra::apart)),
        )
        .signature(&Signature::BINDS)
        .effects(Effects::NONE)
        .terms("partial fractions, decompose a fraction")
        .elsewhere("HP PARTFRAC")
        .related("TOGETHER"),
        word(
            "COLLECT",
            "f x -- g",
            "multiply out, with one term for each power of x",
            &["'a*x + b*x + 1' 'x' COLLECT ⇒ 'x*(a + b) + 1'"],
            Direct(1, |m| rewrite_in_variable(m, algebra::collect)),
        )
        .signature(&Signature::BINDS)
        .effects(Effects::NONE)
        .terms("gather terms, group by powers, like terms")
        .related("COEFFS EXPAND"),
        word(
            "COEFFS",
            "f x -- coefficients",
            "the coefficients of a polynomial in x, highest power first",
            &["'(2x - 1)^3' 'x' COEFFS ⇒ [8 -12 6 -1]"],
            Direct(1, rewriting::coefficients),
        )
        .signature(&Signature::BINDS)
        .effects(Effects::NONE)
        .terms("coefficients, degree of a polynomial")
        .related("COLLECT POLYROOTS"),
        word(
            "POLYDIV",
            "f g x -- [quotient remainder]",
            "divide one polynomial in x by another, with a remainder",
            &["'x^3 + 2' 'x - 1' 'x' POLYDIV ⇒ ['x^2 + x + 1' 3]"],
            Direct(2, rewriting::divide),
        )
        .signature(&Signature::SYMBOLS)
        .effects(Effects::NONE)
        .terms("polynomial division, long division, synthetic division, remainder theorem")
        .related("APART GCD"),
        word(
            "CSOLVE",
            "equation x -- solutions",
            "every solution of an equation or a system, complex ones included",
            &["'x^2 + 1 = 0' 'x' CSOLVE ⇒ [-1i 1i]"],
            Direct(1, solving::solve_complex),
        )
        .signature(&Signature::BINDS)
        .effects(Effects::READS_STORAGE.union(Effects::CALLS))
        .terms("complex roots, complex solutions")
        .related("SOLVE POLYROOTS"),
    ],
};

//! The order of a sum's terms and of a product's factors, which is also the order of printing.
//!
//! Terms go by falling degree. Factors go by kind, and sums among them by rising degree and then
//! rising coefficients. Equal parts are known at once, so a comparison follows only one path down.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use malachite::base::num::arithmetic::traits::Sign;

use super::{Expr, Head};

/// The order of factors.
impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Equal;
        }
        let ((a, m), (b, n)) = (split(self), split(other));
        let class = |it: &Self| (it.as_number().is_none(), it.has_symbols());
        class(self)
            .cmp(&class(other))
            .then_with(|| compare_bases(a, b))
            .then_with(|| compare_exponents(m, n))
            .then_with(|| self.fingerprint().cmp(&other.fingerprint()))
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn split(factor: &Expr) -> (&Expr, Option<&Expr>) {
    match factor.parts() {
        (Head::Power, [base, exponent]) => (base, Some(exponent)),
        _ => (factor, None),
    }
}

/// `None` is a first power.
fn compare_exponents(a: Option<&Expr>, b: Option<&Expr>) -> Ordering {
    let against_one = |it: &Expr| it.as_number().and_then(|it| it.partial_cmp(&1u32));
    match (a, b) {
        (None, None) => Equal,
        (Some(a), None) => against_one(a).unwrap_or(Greater),
        (None, Some(b)) => against_one(b).unwrap_or(Greater).reverse(),
        (Some(a), Some(b)) => a.cmp(b),
    }
}

fn rank(head: &Head) -> u8 {
    match head {
        Head::Number(_) => 0,
        Head::Literal(_) => 1,
        Head::Pi => 2,
        Head::I => 3,
        Head::Symbol(_) => 4,
        Head::Product => 5,
        Head::Power => 6,
        Head::Sum => 7,
        Head::Function(_) => 8,
        Head::Named(_) => 9,
        _ => 10,
    }
}

fn compare_bases(a: &Expr, b: &Expr) -> Ordering {
    if a == b {
        return Equal;
    }
    let by_name = |a: &str, b: &str| {
        let folded = |name: &str| name.chars().next().map(|first| first.to_ascii_lowercase());
        folded(a).cmp(&folded(b)).then_with(|| a.cmp(b))
    };
    let by_operands = || a.operands().cmp(b.operands());
    let within_kind = || match (a.head(), b.head()) {
        (Head::Number(a), Head::Number(b)) => a.cmp(b),
        (Head::Symbol(a), Head::Symbol(b)) => by_name(a.text(), b.text()),
        (Head::Named(f), Head::Named(g)) => by_name(f.text(), g.text()).then_with(by_operands),
        (Head::Function(f), Head::Function(g)) => f.cmp(g).then_with(by_operands),
        (Head::Sum, _) => a.degree().total_cmp(&b.degree()).then_with(|| compare_sums(a, b)),
        _ => by_operands(),
    };
    rank(a.head())
        .cmp(&rank(b.head()))
        .then_with(within_kind)
        .then_with(|| a.fingerprint().cmp(&b.fingerprint()))
}

/// By the leading term, and then by the coefficient of each term, which is 0 where it is missing.
fn compare_sums(a: &Expr, b: &Expr) -> Ordering {
    let sign = |term: &Expr| term.split_factors().0.sign();
    let (a, b) = (a.terms(), b.terms());
    for (index, (a, b)) in a.iter().zip(b).enumerate().filter(|(_, (a, b))| a != b) {
        let order = match compare_terms(a, b) {
            Equal => a.split_factors().0.cmp(b.split_factors().0),
            order if index == 0 => order,
            Less => sign(a),
            Greater => sign(b).reverse(),
        };
        if order != Equal {
            return order;
        }
    }
    match (a.get(b.len()), b.get(a.len())) {
        (Some(extra), _) => sign(extra),
        (_, Some(extra)) => sign(extra).reverse(),
        _ => Equal,
    }
}

/// The order of terms, whatever the numbers in front of them.
pub(super) fn compare_terms(a: &Expr, b: &Expr) -> Ordering {
    let (constant_a, varying_a) = split_term(a);
    let (constant_b, varying_b) = split_term(b);
    b.degree()
        .total_cmp(&a.degree())
        .then_with(|| compare_monomials(varying_a, varying_b))
        .then_with(|| compare_monomials(constant_a, constant_b))
}

/// A term's other factors than its number: those with no symbol, and the rest.
fn split_term(term: &Expr) -> (&[Expr], &[Expr]) {
    let factors = term.split_factors().1;
    factors.split_at(factors.iter().take_while(|factor| !factor.has_symbols()).count())
}

fn compare_monomials(a: &[Expr], b: &[Expr]) -> Ordering {
    match a.iter().zip(b).find(|(a, b)| a != b) {
        None => b.len().cmp(&a.len()),
        Some((a, b)) => {
            let ((x, m), (y, n)) = (split(a), split(b));
            compare_bases(x, y).then_with(|| compare_exponents(n, m))
        }
    }
}

//! Undetermined coefficients: terms that could be in an antiderivative are guessed from the
//! integrand's own, and a linear system gives their multiples. It undoes the product and chain
//! rules where no single term has an integral.

use std::collections::{BTreeMap, HashSet};

use malachite::Rational;

use super::{Outcome, Search};
use crate::engine::algebra::{self, expand};
use crate::engine::calculus::shapes::{is_polynomial, is_rational, kernels, opened_terms};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Operation};
use crate::engine::value::Symbol;

const ROUNDS: usize = 3;
const MAX_GUESSES: usize = 120;

/// The multiple of each term.
type Vector = BTreeMap<Expr, Rational>;

/// A derivative, as far as it has been reduced, and what it is the derivative of.
struct Row {
    derivative: Vector,
    origin: Expr,
}

/// The guess is costly, so within the search it is made only just after a substitution.
pub(super) fn after_substitution(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    if search.depth == 2 && search.used.last() == Some(&x) {
        by_guessing(search, f, x)
    } else {
        Ok(None)
    }
}

pub(super) fn by_guessing(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let mut target = Row { derivative: terms(f, x, cx)?, origin: 0.into() };
    let mut parts: Vec<Expr> = kernels(f, x).cloned().chain([x.into()]).collect();
    let bases = f
        .nodes_where(|it| it.has(x))
        .map(|it| it.as_power().0)
        .filter(|it| it.terms().len() > 1 && *it != f);
    parts.extend(bases.cloned());
    let mut raisers = Vec::new();
    for part in &parts {
        let slope = expand(&part.derivative(x, cx)?, cx)?;
        let pieces = slope.terms().iter().filter(|it| !it.is_zero());
        raisers.extend(pieces.map(|piece| part / piece.split_coefficient().1));
    }
    let divisors: HashSet<_> = divisors_of(f, x).collect();
    let (mut rows, mut tried) = (Vec::<Row>::new(), HashSet::new());
    let mut open: Vec<Expr> = target.derivative.keys().cloned().collect();
    for _ in 0..ROUNDS {
        let products = open.iter().flat_map(|term| raisers.iter().map(move |raiser| term * raiser));
        let mut guesses: Vec<_> = products.map(|it| it.split_coefficient().1).collect();
        guesses.retain(|it| it.has(x) && divisors_of(it, x).all(|own| divisors.contains(&own)));
        guesses.sort_by_key(Expr::size);
        guesses.retain(|it| tried.len() < MAX_GUESSES && tried.insert(it.clone()));
        open.clear();
        for guess in guesses {
            let mut row =
                Row { derivative: terms(&guess.derivative(x, cx)?, x, cx)?, origin: guess };
            open.extend(row.derivative.keys().cloned());
            rows.iter().for_each(|earlier| row.reduce_by(earlier));
            if !row.derivative.is_empty() {
                target.reduce_by(&row);
                rows.push(row);
            }
            if target.derivative.is_empty() {
                return completed(search, f, x, &target.origin.opposite());
            }
        }
    }
    completed(search, f, x, &target.origin.opposite())
}

/// Adds the integral of what the guess leaves.
fn completed(search: &mut Search, f: &Expr, x: Symbol, guess: &Expr) -> Outcome {
    if guess.is_zero() {
        return Ok(None);
    }
    let difference = expand(&(f - guess.derivative(x, search.cx)?), search.cx)?;
    let (rational, others): (Vec<_>, Vec<_>) =
        difference.terms().iter().cloned().partition(|it| is_rational(it, x));
    let left = terms(&Expr::sum(others), x, search.cx)?
        .into_iter()
        .map(|(term, multiple)| term * multiple);
    let rest = left.sum::<Expr>() + Expr::sum(rational);
    let shown = if rest.is_zero() {
        guess.clone()
    } else {
        guess + super::pending(Operation::Integral, &rest, x)
    };
    search.note(
        "Guess the terms of an antiderivative, and solve for their multiples",
        f,
        x,
        &shown,
    );
    Ok(search.integrate(&rest, x)?.map(|rest| guess + rest))
}

fn divisors_of(f: &Expr, x: Symbol) -> impl Iterator<Item = Expr> {
    let powers = f.nodes_where(move |node| node.has(x)).map(Expr::as_power);
    powers.filter(|(_, exponent)| exponent.looks_negative()).map(|(base, _)| base.clone())
}

/// Its terms with their rational factors in partial fractions. Those that are rational throughout
/// are left out, since they always have an integral.
fn terms(f: &Expr, x: Symbol, cx: &Context) -> Result<Vector> {
    let mut vector = Vector::new();
    for term in expand(f, cx)?.terms().iter().filter(|term| !is_rational(term, x)) {
        let rational: Expr =
            term.factors().iter().filter(|it| it.has(x) && is_rational(it, x)).cloned().product();
        let is_simple = is_polynomial(&rational, x) || rational.factors().len() == 1;
        let pieces = match is_simple {
            true => vec![term.clone()],
            false => opened_terms(
                &algebra::apart(&rational, x, cx)?.distribute(&(term / &rational)),
                &|_| true,
            ),
        };
        for piece in pieces {
            let (multiple, key) = piece.split_coefficient();
            *vector.entry(key).or_default() += multiple;
        }
    }
    vector.retain(|_, multiple| *multiple != 0u32);
    Ok(vector)
}

impl Row {
    /// Takes off the multiple of another row that clears that one's largest term.
    fn reduce_by(&mut self, other: &Self) {
        let Some((pivot, size)) = other.derivative.iter().max_by_key(|(term, _)| term.size())
        else {
            return;
        };
        let Some(multiple) = self.derivative.get(pivot).map(|own| own / size) else { return };
        for (term, own) in &other.derivative {
            *self.derivative.entry(term.clone()).or_default() -= own * &multiple;
        }
        self.derivative.retain(|_, multiple| *multiple != 0u32);
        self.origin = &self.origin + other.origin.distribute(&(-multiple).into());
    }
}

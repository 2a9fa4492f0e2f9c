//! Antiderivatives: a search through the methods of a first course, and the checks on its result.
//!
//! The methods work formally, with `ln(u)` for any u. [`finish`] makes the logarithms real and the
//! form short, and [`check`] differentiates the result and looks for jumps in it.

mod ansatz;
mod check;
mod circular;
mod finish;
mod logarithms;
mod parts;
mod piecewise;
mod radicals;
mod rational;
mod substitution;
mod table;
#[cfg(test)]
mod tests;
mod waves;

use std::collections::HashSet;

use super::Found;
use super::shapes::pending;
use crate::engine::algebra::{self, identities, real_domain, within_polls};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Operation, Relation, Signs};
use crate::engine::functions::Function;
use crate::engine::number::Real;
use crate::engine::state::Step;
use crate::engine::value::Symbol;

/// How deep one integral may lead into others, and how large an integrand may be.
const MAX_DEPTH: usize = 24;
const MAX_SIZE: usize = 3000;
/// The work for one search. Counting polls, and not time, gives the same answer each run.
const SEARCH_POLLS: u64 = 400_000;

type Outcome = Result<Option<Expr>>;
type Method = fn(&mut Search, &Expr, Symbol) -> Outcome;

/// In the order in which they are tried. The earlier ones give the shorter answers.
const METHODS: &[Method] = &[
    table::standard,
    term_by_term,
    piecewise::by_signs,
    substitution::by_inner_function,
    piecewise::by_squares,
    rational::by_partial_fractions,
    table::damped_wave,
    waves::over_one_wave,
    waves::by_divisor_angle,
    circular::of_waves,
    radicals::of_quadratic,
    radicals::of_linear,
    substitution::by_exponential,
    table::bell,
    waves::by_half_tangent,
    parts::by_parts,
    multiplied_out,
    substitution::by_inverse,
    radicals::of_binomial,
    radicals::of_root_plus_line,
    ansatz::after_substitution,
];

/// An antiderivative that has passed its checks, if one is found.
pub fn antiderivative(
    f: &Expr,
    x: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Found>> {
    let mut domain = given.clone();
    domain.extend(&real_domain(f));
    let searches: [Method; 3] =
        [|search, f, x| search.integrate(f, x), ansatz::by_guessing, simplified_first];
    for method in searches {
        let found = within_polls(SEARCH_POLLS, cx, |cx| {
            let mut search = Search::new(f, domain.clone(), cx);
            let Some(raw) = method(&mut search, &prepared(f, x), x)? else { return Ok(None) };
            let tree = finish::finished(&raw, f, x, &search.given, cx)?;
            Ok(Some(Found { tree, conditions: search.supposed, steps: search.steps }))
        })?;
        let Some(mut found) = found.flatten() else { continue };
        let mut needed = algebra::lost_conditions(&found.tree, f, cx)?;
        needed.retain(|statement| !statement.has(x) && !given.imply(statement, cx));
        found.conditions.extend(&needed);
        let mut all = domain.clone();
        all.extend(&found.conditions);
        if check::passes(&found.tree, f, x, &all, cx)? {
            let mut seen = HashSet::new();
            found.steps.retain(|step| step.result.clone().is_none_or(|it| seen.insert(it)));
            found.steps.push(Step::new(
                "So, apart from a constant",
                equation(pending(Operation::Integral, f, x), &found.tree),
            ));
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// With one way to write each thing: `2^x` by `exp`, and `log` by `ln`.
fn prepared(f: &Expr, x: Symbol) -> Expr {
    use Function::{Acsc, Acsch, Asec, Asech, Erfc, Frac, Log, Log2};
    f.rewritten(|node| match node.parts() {
        _ if !node.has(x) => None,
        (Head::Power, [base, exponent]) if !base.has(x) => {
            Some(exponent.distribute(&base.ln()).exp())
        }
        (Head::Function(it @ (Log | Log2 | Erfc | Frac | Asec | Acsc | Asech | Acsch)), [u]) => {
            it.definition().formula.map(|rule| u.through(&rule))
        }
        (Head::Min | Head::Max, [first, others @ ..]) => {
            let sign = if matches!(node.head(), Head::Max) { 1 } else { -1 };
            Some(others.iter().fold(first.clone(), |a, b| (&a + b + (&a - b).abs() * sign) / 2))
        }
        (Head::If, [test, yes, no]) => Some(match side_of(test)? {
            side if side.as_number().is_some() => if side.is_one() { yes } else { no }.clone(),
            side => (yes + no + side * (yes - no)) / 2,
        }),
        _ => None,
    })
}

/// 1 where a test holds and -1 where it fails, but for single points.
fn side_of(test: &Expr) -> Option<Expr> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let all = |sign: i64| {
        let shares = test.operands().iter().map(|part| Some((side_of(part)? * sign + 1) / 2));
        Some((shares.product::<Option<Expr>>()? * 2 - 1) * sign)
    };
    match test.parts() {
        (Head::Relation(Less | AtMost), [a, b]) => Some((b - a).call(Function::Sign)),
        (Head::Relation(Greater | AtLeast), [a, b]) => Some((a - b).call(Function::Sign)),
        (Head::Relation(Equal), _) => Some((-1).into()),
        (Head::Relation(Unequal), _) => Some(1.into()),
        (Head::And, _) => all(1),
        (Head::Or, _) => all(-1),
        _ => None,
    }
}

fn equation(left: Expr, right: &Expr) -> Expr {
    Expr::written(Head::Relation(Relation::Equal), vec![left, right.clone()])
}

struct Search<'a> {
    cx: &'a Context<'a>,
    /// What holds where the integrand is real, and of the new variables.
    given: Conditions,
    /// What had to be supposed of the constants.
    supposed: Conditions,
    steps: Vec<Step>,
    /// The symbols that a new variable must differ from.
    used: Vec<Symbol>,
    /// The integrands that have failed, and those that are being worked on.
    barred: HashSet<Expr>,
    depth: usize,
}

impl<'a> Search<'a> {
    fn new(f: &Expr, given: Conditions, cx: &'a Context<'a>) -> Self {
        let (supposed, steps, barred) = Default::default();
        Self { cx, given, supposed, steps, used: f.symbols(), barred, depth: 0 }
    }

    fn integrate(&mut self, f: &Expr, x: Symbol) -> Outcome {
        self.cx.poll()?;
        let (constant, rest) = f.split_constant(x);
        if rest.is_one() {
            return Ok(Some(f * x).filter(|it| !it.is_undefined()));
        }
        let key = pending(Operation::Integral, &rest, x);
        if self.depth >= MAX_DEPTH || rest.size() > MAX_SIZE || !self.barred.insert(key.clone()) {
            return Ok(None);
        }
        self.depth += 1;
        let mut result = None;
        for method in METHODS {
            if result.is_none() {
                result = self.trial(|search| method(search, &rest, x))?;
            }
        }
        self.depth -= 1;
        if result.is_some() {
            self.barred.remove(&key);
        }
        Ok(result.map(|result| result.distribute(&constant)))
    }

    /// Runs a method, and takes back what it noted if it fails.
    fn trial(&mut self, method: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let before = (
            self.given.clone(),
            self.supposed.clone(),
            self.steps.len(),
            self.used.len(),
            self.depth,
        );
        let result = match method(self) {
            Err(error) if error.is_catchable() => None,
            outcome => outcome?.filter(|result| !result.is_undefined()),
        };
        if result.is_none() {
            (self.given, self.supposed, self.depth) = (before.0, before.1, before.4);
            self.steps.truncate(before.2);
            self.used.truncate(before.3);
        }
        Ok(result)
    }

    /// Notes a rule, by which the integral of f is this.
    fn note(&mut self, rule: impl Into<String>, f: &Expr, x: Symbol, result: &Expr) {
        self.steps.push(Step::new(rule, equation(pending(Operation::Integral, f, x), result)));
    }

    /// Goes on with the integrand in another form.
    fn rewrite(&mut self, rule: &str, f: &Expr, x: Symbol, form: &Expr) -> Outcome {
        if form == f {
            return Ok(None);
        }
        self.note(rule, f, x, &pending(Operation::Integral, form, x));
        self.integrate(form, x)
    }

    fn new_variable(&mut self) -> Symbol {
        let named = ["u", "v", "w", "z"].into_iter().map(Symbol::new);
        let mut names = named.chain((1..).map(|number| Symbol::new(&format!("u{number}"))));
        let fresh =
            names.find(|name| !self.used.contains(name)).unwrap_or_else(|| Symbol::new("u"));
        self.used.push(fresh);
        fresh
    }

    /// Integrates in a new variable that stands for `value`. The result is still in that variable.
    fn substituted(
        &mut self,
        (f, x): (&Expr, Symbol),
        (g, u): (&Expr, Symbol),
        value: &Expr,
    ) -> Outcome {
        let relation = match self.given.signs(value, self.cx) {
            Signs::POSITIVE => Some(Relation::Greater),
            _ if value.as_power().1.as_integer().is_none() => Some(Relation::AtLeast),
            signs => signs.is(Signs::NONNEGATIVE).then_some(Relation::AtLeast),
        };
        if let Some(relation) = relation {
            self.given.add(&Expr::from(u).relation(relation, &0.into()));
        }
        self.note(format!("Substitute {u} = {value}"), f, x, &pending(Operation::Integral, g, u));
        self.integrate(g, u)
    }

    /// Whether a constant that is not zero is positive. Where its symbols leave that open, the
    /// likelier case is supposed.
    fn is_positive(&mut self, constant: &Expr) -> Result<bool> {
        let signs = self.given.signs(constant, self.cx);
        if signs.is(Signs::NONNEGATIVE) || signs.is(Signs::NONPOSITIVE) {
            return Ok(signs.may_be(Signs::POSITIVE));
        }
        // Letters usually stand for positive numbers, the earlier ones for the larger.
        let sizes = (2..).map(|place| Real::double(0.3 + 7.1 / f64::from(place)).into());
        let point: Vec<_> = constant.symbols().into_iter().zip(sizes).collect();
        let is_positive = constant.evaluate(&point, self.cx)?.real()?.is_positive();
        let relation = if is_positive { Relation::Greater } else { Relation::Less };
        let statement = constant.relation(relation, &0.into());
        self.given.add(&statement);
        self.supposed.add(&statement);
        Ok(is_positive)
    }

    /// A number whose square is this positive constant, with what squares it has taken out.
    fn signed_root(&self, constant: &Expr) -> Result<Expr> {
        if !constant.has_symbols() {
            return Ok(algebra::expand(constant, self.cx)?.sqrt());
        }
        let (outside, inside) = squares_apart(&algebra::factor(constant, self.cx)?);
        Ok(outside * shapes_of(inside, self.cx)?.sqrt())
    }

    /// The positive one of those numbers.
    fn root(&self, constant: &Expr) -> Result<Expr> {
        let root = self.signed_root(constant)?;
        Ok(root.factors().iter().map(|factor| self.size_of(factor)).product())
    }

    /// The absolute value, with no `abs` if the sign is known. A root counts as positive.
    fn size_of(&self, u: &Expr) -> Expr {
        match self.given.signs(u, self.cx) {
            signs if signs.is(Signs::NONNEGATIVE) || u.as_power().1.as_integer().is_none() => {
                u.clone()
            }
            signs if signs.is(Signs::NONPOSITIVE) => u.opposite(),
            _ => u.abs(),
        }
    }
}

/// A product as the square of one part, times another that has no square in it and no divisor.
fn squares_apart(product: &Expr) -> (Expr, Expr) {
    let (mut outside, mut inside) = (Vec::new(), Vec::new());
    for factor in product.factors() {
        match factor.as_power() {
            (base, exponent) if let Some(count) = exponent.as_i64() => {
                outside.push(base.powi(count.div_euclid(2)));
                inside.push(base.powi(count.rem_euclid(2)));
            }
            _ => inside.push(factor.clone()),
        }
    }
    (Expr::product(outside), Expr::product(inside))
}

/// A product multiplied out, apart from its number, if that is no longer.
fn shapes_of(product: Expr, cx: &Context) -> Result<Expr> {
    let (number, rest) = product.split_coefficient();
    let size = Expr::number(number.clone()).abs();
    let rest = algebra::expand(&(rest * (Expr::number(number.clone()) / &size)), cx)?;
    Ok(super::shapes::shortest(rest * size, [product]))
}

fn term_by_term(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    if f.terms().len() < 2 {
        return Ok(None);
    }
    let shown = f.terms().iter().map(|term| {
        let (constant, rest) = term.split_constant(x);
        constant * pending(Operation::Integral, &rest, x)
    });
    search.note("Integrate each term", f, x, &shown.sum());
    let mut results = Vec::new();
    for term in f.terms() {
        let Some(result) = search.integrate(term, x)? else { return Ok(None) };
        results.push(result);
    }
    Ok(Some(Expr::sum(results)))
}

fn multiplied_out(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let expanded = algebra::expand(f, cx)?;
    if expanded != *f {
        return search.rewrite("Multiply out", f, x, &expanded);
    }
    let waves = identities::as_multiple_angles(f, cx)?;
    if waves != *f {
        return search.rewrite("Turn the products of sines and cosines into sums", f, x, &waves);
    }
    let simple = algebra::normal(&identities::canonical(f, &search.given, cx)?, cx)?;
    if simple != *f && simple.size() <= 2 * f.size() {
        return search.rewrite("Rewrite", f, x, &simple);
    }
    search.rewrite("Write it by exponentials", f, x, &identities::as_exponentials(f))
}

fn simplified_first(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let simple = prepared(&algebra::simplify(f, &search.given, search.cx)?, x);
    search.rewrite("Simplify", f, x, &simple)
}

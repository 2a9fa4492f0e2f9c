//! The search for the zeros of an expression in one unknown, which reduces it to simpler ones.

use super::{Field, Step, is_zero, unsolved};
use crate::engine::algebra::domain::add_nonzero;
use crate::engine::algebra::forms::convert;
use crate::engine::algebra::identities::{as_exponentials, canonical, expand_angles};
use crate::engine::algebra::kernels::Kernels;
use crate::engine::algebra::polynomial::Polynomial;
use crate::engine::algebra::zero::{Verdict, test_zero};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function;
use crate::engine::value::Symbol;

/// The most equations that are being reduced at once, which bounds the recursion.
const MAX_DEPTH: usize = 40;
const MAX_EQUATIONS: usize = 5000;

/// A value that may be a zero.
#[derive(Clone)]
pub struct Candidate {
    pub value: Expr,
    /// What must hold, of the unknown or of the parameters, for the way to it to be sound.
    pub when: Vec<Expr>,
    /// For a root that has no formula, the irreducible polynomial in the unknown that it is a root of.
    pub minimal: Option<Expr>,
}

pub struct Finder<'a> {
    pub x: Symbol,
    /// The integer in a family such as `pi*n`.
    pub counter: Symbol,
    pub field: Field,
    pub given: &'a Conditions,
    pub cx: &'a Context<'a>,
    pub found: Vec<Candidate>,
    pub supposed: Conditions,
    pub steps: Vec<Step>,
    /// Whether some branch is zero throughout, so that the candidates are not all the zeros.
    pub vanishes: bool,
    pub has_complex: bool,
    /// What holds on the way to the equation in hand.
    pub when: Vec<Expr>,
    open: Vec<Expr>,
    count: usize,
}

impl<'a> Finder<'a> {
    pub fn new(
        x: Symbol,
        counter: Symbol,
        field: Field,
        given: &'a Conditions,
        cx: &'a Context,
    ) -> Self {
        Self {
            x,
            counter,
            field,
            given,
            cx,
            found: Vec::new(),
            supposed: Conditions::default(),
            steps: Vec::new(),
            vanishes: false,
            has_complex: false,
            when: Vec::new(),
            open: Vec::new(),
            count: 0,
        }
    }

    pub fn step(&mut self, rule: &'static str, result: Expr) {
        self.steps.push(Step { rule, result });
    }

    pub fn propose(&mut self, value: Expr, minimal: Option<Expr>) {
        self.found.push(Candidate { value, when: self.when.clone(), minimal });
    }

    /// Goes on under some statements, unless one of them is false.
    pub fn provided(
        &mut self,
        statements: &[Expr],
        go_on: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let before = self.when.len();
        for statement in statements {
            match super::check::truth(statement, self.given, self.cx)? {
                Some(true) => {}
                Some(false) => {
                    self.when.truncate(before);
                    self.step(
                        "There is no real solution here, which would need",
                        statement.clone(),
                    );
                    return Ok(());
                }
                None => self.when.push(statement.clone()),
            }
        }
        let outcome = go_on(self);
        self.when.truncate(before);
        outcome
    }

    /// Whether something free of the unknown is zero. If that turns on the parameters, it is
    /// supposed not to be.
    pub fn is_zero_constant(&mut self, constant: &Expr) -> Result<bool> {
        if !constant.signs().may_be(Signs::ZERO) {
            return Ok(false);
        }
        match test_zero(constant, self.given, self.cx)? {
            Verdict::Zero(_) => Ok(true),
            // Every value of the counter matters, so none can be supposed away.
            _ if constant.has(self.counter) => Err(unsolved()),
            Verdict::Unknown if !constant.has_symbols() => Err(unsolved()),
            _ => add_nonzero(&mut self.supposed, constant, self.cx).map(|()| false),
        }
    }

    /// Adds candidates that include every zero of `f`.
    pub fn zeros(&mut self, f: &Expr) -> Result<()> {
        self.cx.poll()?;
        self.count += 1;
        if self.open.len() > MAX_DEPTH || self.count > MAX_EQUATIONS || self.open.contains(f) {
            return Err(unsolved());
        }
        self.open.push(f.clone());
        let outcome = self.reduce(f);
        self.open.pop();
        outcome
    }

    /// The same, after noting the step that led to `f`.
    pub fn zeros_after(&mut self, rule: &'static str, f: &Expr) -> Result<()> {
        self.step(rule, is_zero(f));
        self.zeros(f)
    }

    fn reduce(&mut self, f: &Expr) -> Result<()> {
        let x = self.x;
        match f.parts() {
            (Head::Undefined, _) => return Ok(()),
            _ if !f.has(x) => {
                self.vanishes |= self.is_zero_constant(f)?;
                return Ok(());
            }
            (Head::Product, factors) => return factors.iter().try_for_each(|it| self.zeros(it)),
            (Head::Power, [_, exponent]) if exponent.signs() == Signs::NEGATIVE => return Ok(()),
            (Head::Power, [base, _]) if base.is_zero() => return Err(unsolved()),
            (Head::Power, [base, _]) => return self.zeros(base),
            _ => {}
        }
        let (varying, constant): (Vec<_>, Vec<_>) =
            f.terms().iter().cloned().partition(|it| it.has(x));
        if let [term] = &varying[..]
            && let (factor, kernel) = term.split_constant(x)
            && kernel.factors().len() == 1
            && !is_piecewise_choice(&kernel)
        {
            let rest = Expr::sum(constant);
            if self.is_zero_constant(&factor)? {
                return self.zeros(&rest);
            }
            let value = rest.opposite().distribute(&factor.recip());
            let value = if factor.as_number().is_some() { value } else { rest.opposite() / factor };
            if kernel != *f {
                self.step("Isolate the unknown", super::equals(&kernel, &value));
            }
            return self.invert(&kernel, &value);
        }
        if let Some(product) = super::circular::as_product(f, x) {
            return self.zeros_after("Write the sum of two waves as a product", &product);
        }
        if let Some(product) = as_equal_sizes(f, x).filter(|_| self.field == Field::Real) {
            return self.zeros_after(
                "Two sizes are equal where the values are equal or opposite",
                &product,
            );
        }
        if self.split_cases(f)? {
            return Ok(());
        }
        self.by_normal_form(f)
    }

    /// Solves each branch of an absolute value or a choice, if there is one.
    fn split_cases(&mut self, f: &Expr) -> Result<bool> {
        let is_choice =
            |it: &&Expr| is_piecewise_choice(it) || it.argument_of(Function::Abs).is_some();
        let choices = f.nodes().filter(is_choice).filter(|it| it.has(self.x));
        let Some(node) = choices.min_by_key(|it| it.depth()) else { return Ok(false) };
        let cases = cases(node).filter(|_| self.field == Field::Real).ok_or_else(unsolved)?;
        for (statements, value) in cases {
            let branch = f.replaced(|it| (it == node).then(|| value.clone()));
            self.step("Take the case", Expr::new(Head::And, statements.clone()));
            self.provided(&statements, |finder| {
                finder.zeros_after("There the equation is", &branch)
            })?;
        }
        Ok(true)
    }

    fn by_normal_form(&mut self, f: &Expr) -> Result<()> {
        let (mut kernels, fraction) = convert(f, self.cx)?;
        let numerator = fraction.numerator();
        if numerator.is_zero() {
            self.vanishes = true;
            return Ok(());
        }
        let varying = kernels.depending_on(self.x, numerator.variables());
        if varying.len() > 1 && self.field == Field::Real {
            let plain = canonical(f, self.given, self.cx)?;
            let plain = expand_angles(&as_exponentials(&plain), 1);
            if !self.open.contains(&plain) {
                return self.zeros_after("Apply the identities of the functions", &plain);
            }
        }
        let whole = kernels.sum(numerator, self.cx)?;
        if !kernels.depending_on(self.x, fraction.denominator().variables()).is_empty() {
            self.step("Multiply by the common denominator", is_zero(&whole));
        }
        let factors = numerator.factor(self.cx)?.powers;
        if factors.len() > 1 || factors.iter().any(|(_, count)| *count > 1) {
            let powers = factors
                .iter()
                .map(|(it, count)| Ok(kernels.sum(it, self.cx)?.powi((*count).into())));
            let product = powers.product::<Result<Expr>>()?;
            self.step("Factor, and set each factor to zero", is_zero(&product));
        }
        factors.iter().try_for_each(|(factor, _)| self.of_factor(factor, &mut kernels))
    }

    pub fn of_factor(&mut self, factor: &Polynomial, kernels: &mut Kernels) -> Result<()> {
        match kernels.depending_on(self.x, factor.variables())[..] {
            [] => self.zeros(&kernels.sum(factor, self.cx)?),
            [variable] => {
                self.solve_polynomial(factor, variable, &kernels.kernel(variable).clone(), kernels)
            }
            ref several => self.mixed(factor, several, kernels),
        }
    }
}

/// The same zeros as `a*abs(u) - b*abs(v)` has, as a product.
fn as_equal_sizes(sum: &Expr, x: Symbol) -> Option<Expr> {
    let [first, second] = sum.terms() else { return None };
    let ((a, first), (b, second)) = (first.split_constant(x), second.split_constant(x));
    let u = first.argument_of(Function::Abs)?.distribute(&a);
    let v = second.argument_of(Function::Abs)?.distribute(&b);
    ((a * b).signs() == Signs::NEGATIVE && !sum.has_i()).then(|| (&u + v.opposite()) * (u + v))
}

fn is_piecewise_choice(node: &Expr) -> bool {
    matches!(node.head(), Head::Min | Head::Max | Head::If | Head::Function(Function::Sign))
}

/// The statements under which a choice has each of its values.
fn cases(node: &Expr) -> Option<Vec<(Vec<Expr>, Expr)>> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less};
    let by_sign = |u: &Expr, relation, value: Expr| (vec![u.relation(relation, &0.into())], value);
    Some(match node.parts() {
        (Head::Function(Function::Abs), [u]) => {
            vec![by_sign(u, AtLeast, u.clone()), by_sign(u, Less, u.opposite())]
        }
        (Head::Function(Function::Sign), [u]) => [(Greater, 1), (Equal, 0), (Less, -1)]
            .map(|(it, value)| by_sign(u, it, value.into()))
            .into(),
        (head @ (Head::Min | Head::Max), operands) => {
            let relation = if matches!(head, Head::Min) { AtMost } else { AtLeast };
            let beats_others = |a: &Expr| {
                let others = operands.iter().filter(|b| *b != a);
                (others.map(|b| a.relation(relation, b)).collect(), a.clone())
            };
            operands.iter().map(beats_others).collect()
        }
        (Head::If, [test, yes, no]) => {
            let (Head::Relation(relation), [a, b]) = test.parts() else { return None };
            vec![
                (vec![test.clone()], yes.clone()),
                (vec![a.relation(relation.negated(), b)], no.clone()),
            ]
        }
        _ => return None,
    })
}

//! The rational normal form: an expression as a quotient of polynomials in its kernels, which are
//! the parts that arithmetic can't take apart, such as `x`, `pi`, `sin(x)` and `sqrt(2)`.
//!
//! Kernels may be related in ways that the form doesn't know. So a form that is zero proves its
//! expression zero, and one that is not proves nothing unless its kernels are all symbols.

use std::collections::HashMap;
use std::rc::Rc;

use malachite::base::num::arithmetic::traits::{Abs, Gcd, Lcm};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::Factor;
use malachite::{Integer, Rational};

use super::effort::is_arithmetic;
use super::polynomial::{Fraction, Polynomial, Univariate};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Signs};
use crate::engine::functions::Function;
use crate::engine::limits;
use crate::engine::value::Symbol;

/// Two powers of one base share a kernel only if neither is a higher power of it than this.
const MAX_MULTIPLE: u32 = 360;

/// Which squares of circular and hyperbolic functions are written by the other function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Squares {
    #[default]
    Kept,
    OfSines,
    OfCosines,
}

/// The kernels that polynomial variables stand for.
#[derive(Default)]
pub struct Kernels {
    list: Vec<Expr>,
    places: HashMap<Expr, usize>,
    /// For a base and a term of an exponent, the multiple of that term which makes the kernel.
    units: HashMap<(Expr, Expr), Rational>,
    /// Whether divisors and powers are kernels as they stand, so that every form is a polynomial.
    is_literal: bool,
    squares: Squares,
}

/// A base to the power of a multiple of a term.
struct Part {
    base: Expr,
    term: Expr,
    multiple: Rational,
}

/// The largest fraction of which both are whole multiples.
pub fn common_measure(a: &Rational, b: &Rational) -> Rational {
    let numerator = a.numerator_ref().gcd(b.numerator_ref());
    Rational::from_naturals(numerator, a.denominator_ref().lcm(b.denominator_ref()))
}

/// A positive number as powers of primes, or of a part that is too long to factor.
pub(super) fn prime_powers(number: &Rational) -> Vec<(Expr, i64)> {
    let mut powers = Vec::new();
    for (part, sign) in [(number.numerator_ref(), 1), (number.denominator_ref(), -1)] {
        match u64::try_from(part) {
            Ok(small) => powers.extend(
                (small.factor().into_iter())
                    .map(|(prime, count)| (Expr::number(prime), sign * i64::from(count))),
            ),
            Err(_) => powers.push((Expr::number(part.clone()), sign)),
        }
    }
    powers
}

/// The powers whose product an exponential, a root or a symbolic power is.
fn parts(node: &Expr) -> Option<Vec<Part>> {
    let (bases, exponent) = match node.parts() {
        (Head::Function(Function::Exp), [exponent]) => (vec![(Expr::e(), 1)], exponent),
        (Head::Power, [base, exponent]) => match base.as_number().filter(|it| **it > 0u32) {
            Some(number) => (prime_powers(number), exponent),
            // To split `x^(n - 1)` would be to divide by an x that may be zero.
            None if base.signs().may_be(Signs::ZERO)
                && exponent.terms().len() > 1
                && exponent.terms().iter().any(Expr::looks_negative) =>
            {
                return None;
            }
            None => (vec![(base.clone(), 1)], exponent),
        },
        _ => return None,
    };
    let mut parts = Vec::new();
    for (base, count) in bases {
        for (multiple, term) in exponent.terms().iter().map(Expr::split_coefficient) {
            parts.push(Part {
                base: base.clone(),
                term,
                multiple: multiple * Rational::from(count),
            });
        }
    }
    Some(parts)
}

impl Kernels {
    /// Kernels that suit these expressions: `exp(x)` and `exp(2*x)` get one between them. Any
    /// other expression can still be converted.
    pub fn of<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut multiples = HashMap::<(Expr, Expr), Vec<Rational>>::new();
        // What is under a root comes out when that is squared, but a function keeps its argument.
        let is_open = |node: &Expr| is_arithmetic(node) || matches!(node.head(), Head::Power);
        let inner = |it: &'a Expr| it.nodes_where(is_open).flat_map(Expr::operands).chain([it]);
        for node in expressions.into_iter().flat_map(inner).filter(|it| !is_arithmetic(it)) {
            for Part { base, term, multiple } in parts(node).unwrap_or_default() {
                multiples.entry((base, term)).or_default().push(multiple);
            }
        }
        let unit = |(key, multiples): ((Expr, Expr), Vec<Rational>)| {
            let is_root = key.1.is_one() && key.0 != Expr::e();
            let start = if is_root { Rational::ONE } else { multiples[0].clone() };
            let size = multiples.iter().fold(start, |a, b| common_measure(&a, b));
            let is_near = multiples.iter().all(|it| (it / &size).abs() <= MAX_MULTIPLE);
            let is_falling = !is_root && multiples.iter().all(|it| *it < 0u32);
            is_near.then(|| (key, if is_falling { -size } else { size }))
        };
        Self { units: multiples.into_iter().filter_map(unit).collect(), ..Self::default() }
    }

    /// Kernels for multiplying out, which leave divisors, roots and exponentials as they stand.
    pub fn literal() -> Self {
        Self { is_literal: true, ..Self::default() }
    }

    /// The same, with `sin^2 + cos^2 = 1` and `cosh^2 - sinh^2 = 1` in force.
    pub fn with_squares(self, squares: Squares) -> Self {
        Self { squares, ..self }
    }

    /// The variable that stands for a kernel, which is added if it is new.
    pub fn variable(&mut self, kernel: &Expr) -> usize {
        *self.places.entry(kernel.clone()).or_insert_with(|| {
            self.list.push(kernel.clone());
            self.list.len() - 1
        })
    }

    pub fn kernel(&self, variable: usize) -> &Expr {
        &self.list[variable]
    }

    /// Those of some variables whose kernels hold a symbol.
    pub fn depending_on(&self, symbol: Symbol, mut variables: Vec<usize>) -> Vec<usize> {
        variables.retain(|&variable| self.list[variable].has(symbol));
        variables
    }

    /// The normal form, in which `sqrt(u)^2` is u, `i^2` is -1, and so on.
    pub fn fraction(&mut self, expression: &Expr, cx: &Context) -> Result<Fraction> {
        let fraction = self.unreduced(expression, cx)?;
        self.reduce(fraction, cx)
    }

    fn unreduced(&mut self, expression: &Expr, cx: &Context) -> Result<Fraction> {
        let is_literal = self.is_literal;
        let is_kernel = |node: &Expr| {
            !is_arithmetic(node) || (is_literal && node.as_power().1.looks_negative())
        };
        // A kernel is left to its parent, so that only one of the two closures changes `self`.
        let known = |node: &Expr| is_kernel(node).then_some(None);
        let whole = expression.try_fold(known, |node, forms: Vec<Option<Rc<Fraction>>>| {
            cx.poll()?;
            let mut operands = Vec::new();
            for (operand, form) in node.operands().iter().zip(forms) {
                operands.push(match form {
                    Some(form) => Rc::unwrap_or_clone(form),
                    None => self.of_kernel(operand, cx)?,
                });
            }
            let fraction = match node.parts() {
                (Head::Number(number), _) => number.clone().into(),
                (Head::Sum, _) => Fraction::sum(operands, cx)?,
                (Head::Power, [_, exponent]) => {
                    let count =
                        exponent.as_i64().ok_or_else(|| limits::SPARSE_DEGREE.exceeded())?;
                    operands[0].pow(count, cx)?
                }
                _ => operands.iter().try_fold(Fraction::one(), |a, b| a.mul(b, cx))?,
            };
            Ok::<_, Error>(Some(Rc::new(fraction)))
        })?;
        whole.map_or_else(|| self.of_kernel(expression, cx), |form| Ok(Rc::unwrap_or_clone(form)))
    }

    fn of_kernel(&mut self, node: &Expr, cx: &Context) -> Result<Fraction> {
        limits::KERNELS.check(self.list.len())?;
        match node.head() {
            Head::Undefined => return Err(Error::failed("division by zero")),
            Head::Infinity => return Err(Error::wants("a finite expression", "infinity")),
            _ => {}
        }
        let Some(parts) = (!self.is_literal).then(|| parts(node)).flatten() else {
            return Ok(Fraction::variable(self.variable(node)));
        };
        let mut product = Fraction::one();
        for Part { base, term, multiple } in parts {
            let shared = self
                .units
                .get(&(base.clone(), term.clone()))
                .and_then(|unit| Some((unit.clone(), i64::try_from(&(&multiple / unit)).ok()?)));
            let (unit, count) =
                shared.unwrap_or_else(|| ((&multiple).abs(), if multiple < 0u32 { -1 } else { 1 }));
            let variable = self.variable(&base.pow(&(term * unit)));
            product = product.mul(&Fraction::variable(variable).pow(count, cx)?, cx)?;
        }
        Ok(product)
    }

    /// A power of a kernel, and the simpler expression that it equals.
    pub fn relation(&self, variable: usize) -> Option<(u32, Expr)> {
        use Function::{Abs, Cbrt, Cos, Cosh, Sin, Sinh};
        let kernel = &self.list[variable];
        let square = |function, angle: &Expr| angle.call(function).powi(2);
        match (kernel.parts(), self.squares) {
            _ if self.is_literal => None,
            _ if is_arithmetic(kernel) => Some((1, kernel.clone())),
            ((Head::I, _), _) => Some((2, Expr::int(-1))),
            ((Head::Power, [base, exponent]), _) => {
                let degree = u32::try_from(exponent.as_number()?.denominator_ref()).ok()?;
                Some((degree, base.pow(&(exponent * i64::from(degree)))))
            }
            ((Head::Function(Cbrt), [u]), _) => Some((3, u.clone())),
            ((Head::Function(Abs), [u]), _) if u.is_real() => Some((2, u.powi(2))),
            ((Head::Function(Sin), [u]), Squares::OfSines) => Some((2, -square(Cos, u) + 1)),
            ((Head::Function(Cos), [u]), Squares::OfCosines) => Some((2, -square(Sin, u) + 1)),
            ((Head::Function(Sinh), [u]), Squares::OfSines) => Some((2, square(Cosh, u) - 1)),
            ((Head::Function(Cosh), [u]), Squares::OfCosines) => Some((2, square(Sinh, u) + 1)),
            _ => None,
        }
    }

    /// The same value, with each kernel below the power at which it has a relation.
    pub fn reduce(&mut self, mut fraction: Fraction, cx: &Context) -> Result<Fraction> {
        for _ in 0..limits::KERNELS.max {
            let degrees = fraction.numerator().degrees().lcm(&fraction.denominator().degrees());
            let reducible = degrees.powers().filter_map(|(variable, power)| {
                self.relation(variable).filter(|it| it.0 <= power).map(|it| (variable, it))
            });
            let Some((variable, (degree, value))) =
                reducible.max_by_key(|it| self.list[it.0].depth())
            else {
                break;
            };
            let value = self.unreduced(&value, cx)?;
            let lowered = |polynomial: &Polynomial| {
                let term = |(power, coefficient): (u32, Polynomial)| {
                    let rest = Fraction::from(coefficient.shifted(variable, power % degree));
                    value.pow((power / degree).into(), cx)?.mul(&rest, cx)
                };
                let terms = polynomial.coefficients(variable).into_iter().map(term);
                Fraction::sum(terms.collect::<Result<Vec<_>>>()?, cx)
            };
            fraction = lowered(fraction.numerator())?.div(&lowered(fraction.denominator())?, cx)?;
        }
        Ok(fraction)
    }

    /// The same value, with no root of a number in a denominator that holds no symbol. Any other
    /// would have to be multiplied by something that may be zero.
    pub fn rationalize(&mut self, mut fraction: Fraction, cx: &Context) -> Result<Fraction> {
        loop {
            let variables = fraction.denominator().variables();
            let roots = variables.iter().filter_map(|&it| Some((it, self.relation(it)?)));
            let root = roots.filter(|it| it.1.0 <= 6).max_by_key(|it| self.list[it.0].depth());
            let is_small =
                variables.len() <= 4 && variables.iter().all(|&it| !self.list[it].has_symbols());
            let Some((variable, (degree, value))) = root.filter(|_| is_small) else {
                return Ok(fraction);
            };
            let mut modulus = vec![Fraction::zero(); degree as usize + 1];
            (modulus[0], modulus[degree as usize]) =
                (self.fraction(&value, cx)?.neg(), Fraction::one());
            let divisor = Univariate::of(fraction.denominator(), variable)?;
            let (common, inverse) = divisor.half_extended_gcd(&Univariate::new(modulus), cx)?;
            if common.degree() > 0 {
                return Ok(fraction);
            }
            let top = Fraction::from(fraction.numerator().clone());
            match self.reduce(inverse.to_fraction(variable, cx)?.mul(&top, cx)?, cx) {
                Err(error) if error.is_catchable() => return Ok(fraction),
                reduced => fraction = reduced?,
            }
        }
    }

    /// A polynomial, multiplied out.
    pub fn sum(&self, polynomial: &Polynomial, cx: &Context) -> Result<Expr> {
        self.sum_over(polynomial, &Integer::ONE, cx)
    }

    fn sum_over(&self, polynomial: &Polynomial, divisor: &Integer, cx: &Context) -> Result<Expr> {
        let mut powers = HashMap::new();
        let mut terms = Vec::with_capacity(polynomial.terms().len());
        for (monomial, coefficient) in polynomial.terms() {
            cx.poll()?;
            let mut factors = vec![Expr::number(Rational::from_integers_ref(coefficient, divisor))];
            for (variable, power) in monomial.powers() {
                let raised = || self.list[variable].powi(power.into());
                factors.push(powers.entry((variable, power)).or_insert_with(raised).clone());
            }
            terms.push(Expr::product(factors));
        }
        Ok(Expr::sum(terms))
    }

    /// A fraction with both parts multiplied out. A number below goes into each term above.
    pub fn expression(&self, fraction: &Fraction, cx: &Context) -> Result<Expr> {
        if let Some(divisor) = fraction.denominator().as_constant() {
            return self.sum_over(fraction.numerator(), divisor, cx);
        }
        let (above, below) =
            (self.sum(fraction.numerator(), cx)?, self.sum(fraction.denominator(), cx)?);
        let (above, below) = if below.looks_negative() {
            (above.opposite(), below.opposite())
        } else {
            (above, below)
        };
        let is_negated = above.terms().iter().all(Expr::looks_negative);
        Ok(if is_negated { -above.opposite() / below } else { above / below })
    }

    /// A fraction as a number and powers of irreducible factors, none of which starts with a minus.
    pub fn factors(
        &self,
        fraction: &Fraction,
        cx: &Context,
    ) -> Result<(Rational, Vec<(Expr, i64)>)> {
        let (above, below) = (fraction.numerator().factor(cx)?, fraction.denominator().factor(cx)?);
        let mut number = Rational::from_integers(above.content, below.content);
        let mut powers = Vec::new();
        for (factors, sign) in [(above.powers, 1), (below.powers, -1)] {
            for (polynomial, count) in factors {
                let mut factor = self.sum(&polynomial, cx)?;
                if factor.looks_negative() {
                    factor = factor.opposite();
                    number *= Rational::from(if count % 2 == 1 { -1 } else { 1 });
                }
                powers.push((factor, sign * i64::from(count)));
            }
        }
        Ok((number, powers))
    }

    /// A fraction as the product of its factors.
    pub fn factored(&self, fraction: &Fraction, cx: &Context) -> Result<Expr> {
        let (number, powers) = self.factors(fraction, cx)?;
        let factors = powers.iter().map(|(factor, count)| factor.powi(*count));
        Ok(factors.chain([Expr::number(number)]).product())
    }
}

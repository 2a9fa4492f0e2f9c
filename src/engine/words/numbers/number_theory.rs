//! Factorials, counting, divisors, primes and modular arithmetic.

use std::iter::repeat_n;

use malachite::{Integer, Natural};

use super::bits::integer;
use super::functions::with_functions;
use crate::engine::algebra;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::functions::Family;
use crate::engine::functions::Function::Factorial;
use crate::engine::limits;
use crate::engine::number::{Number, Real, Rounding, integers};
use crate::engine::syntax::Signature;
use crate::engine::value::{Expression, Value};
use crate::engine::vm::Run::{Binary, Ternary, Unary};
use crate::engine::vm::{Topic, Traits, word};
use crate::engine::words::algebra::rewriting::{of_polynomials, rewrite};
use crate::engine::words::broadcast::{each, gather, pairs};

pub static TOPIC: Topic = Topic {
    name: "integers",
    summary: "Number theory, on integers of any length. Ctrl-C stops a long search.",
    words: with_functions!(
        Family::Integers,
        &[
            word(
                "COMB CHOOSE",
                "n k -- count",
                "combinations: the ways to choose k of n",
                &["52 5 COMB ⇒ 2598960", "'n' 2 COMB ⇒ 'n*(n - 1)/2'"],
                Binary(|cx, n, k| count(cx, n, k, integers::combinations, true)),
            )
            .signature(&Signature::called("nCr binomial", Some(2)))
            .terms("combinations, binomial coefficient, choose")
            .elsewhere("TI nCr, spreadsheets COMBIN")
            .related("PERM"),
            word(
                "PERM",
                "n k -- count",
                "permutations: the ways to arrange k of n",
                &["10 3 PERM ⇒ 720"],
                Binary(|cx, n, k| count(cx, n, k, integers::permutations, false)),
            )
            .signature(&Signature::called("nPr", Some(2)))
            .terms("permutations")
            .elsewhere("TI nPr, spreadsheets PERMUT")
            .related("COMB"),
            word(
                "GCD",
                "a b -- divisor",
                "greatest common divisor",
                &["12 18 GCD ⇒ 6", "'x^2 - 1' 'x^2 + x' GCD ⇒ 'x + 1'"],
                Binary(|cx, a, b| common(cx, a, b, |a, b, _| Ok(integers::gcd(a, b)), algebra::gcd)),
            )
            .traits(Traits::OLDER_THAN_UNIT)
            .signature(&Signature::ALSO_NUMBERS)
            .terms("greatest common divisor, highest common factor, hcf")
            .related("LCM"),
            word(
                "LCM",
                "a b -- multiple",
                "least common multiple",
                &["12 18 LCM ⇒ 36"],
                Binary(|cx, a, b| common(cx, a, b, integers::lcm, algebra::lcm)),
            )
            .signature(&Signature::ALSO_NUMBERS)
            .terms("least common multiple")
            .related("GCD"),
            word(
                "ISQRT",
                "n -- root",
                "square root, rounded down to an integer",
                &["99 ISQRT ⇒ 9"],
                Unary(|cx, n| each(cx, n, &|n| integer_sqrt(cx, n))),
            ),
            word(
                "ISPRIME",
                "n -- bool",
                "whether it is prime: proved below 2^64, and by the Baillie-PSW test above",
                &["[97 561] ISPRIME ⇒ [true false]"],
                Unary(|cx, n| {
                    each(cx, n, &|n| {
                        Ok(Value::Bool(integers::is_prime(&at_least_zero(integer(cx, n)?), cx)?))
                    })
                }),
            )
            .terms("primality, prime test")
            .related("FACTOR NEXTPRIME"),
            word(
                "NEXTPRIME",
                "n -- prime",
                "the least prime above n",
                &["13 NEXTPRIME ⇒ 17"],
                Unary(|cx, n| {
                    each(cx, n, &|n| {
                        Ok(natural(integers::next_prime(&at_least_zero(floor(cx, n)?), cx)?))
                    })
                }),
            ),
            word(
                "FACTOR",
                "n -- primes",
                "the prime factors in order, with repeats; or an expression as a product of irreducible factors",
                &["360 FACTOR ⇒ [2 2 2 3 3 5]", "-6 FACTOR ⇒ [-1 2 3]", "'x^2 - 1' FACTOR ⇒ '(x - 1)*(x + 1)'"],
                Unary(|cx, n| each(cx, n, &|n| factor(cx, n))),
            )
            .signature(&Signature::SYMBOLS)
            .terms("prime factors, factorize, factorise")
            .related("ISPRIME"),
            word(
                "**% EXPMOD",
                "a b m -- a^b%m",
                "a power modulo m; a negative exponent takes the inverse",
                &["12 2 100 **% ⇒ 44", "3 -1 7 **% ⇒ 5"],
                Ternary(modular_power),
            )
            .signature(&Signature::called("pow", Some(3)))
            .terms("modular exponentiation, modpow")
            .related("MODINV"),
            word(
                "MODINV",
                "a m -- b",
                "the inverse of a modulo m",
                &["3 7 MODINV ⇒ 5"],
                Binary(|cx, a, m| on_integers(cx, a, m, integers::modular_inverse)),
            )
            .terms("modular inverse"),
            word(
                "FIB",
                "n -- number",
                "the nth Fibonacci number",
                &["10 FIB ⇒ 55"],
                Unary(|cx, n| {
                    each(cx, n, &|n| Ok(Real::from(integers::fibonacci(n.whole()?, cx)?).into()))
                }),
            )
            .terms("fibonacci"),
        ]
    ),
};

fn floor(cx: &Context, value: &Value) -> Result<Integer> {
    integer(cx, &value.real()?.whole(Rounding::Floor, cx)?.into())
}

fn at_least_zero(value: Integer) -> Natural {
    value.try_into().unwrap_or_default()
}

fn natural(value: Natural) -> Value {
    Real::from(Integer::from(value)).into()
}

fn on_integers<R: Into<Real>>(
    cx: &Context,
    a: &Value,
    b: &Value,
    function: fn(&Integer, &Integer, &Context) -> Result<R>,
) -> Result<Value> {
    pairs(cx, a, b, &|a, b| Ok(function(&integer(cx, a)?, &integer(cx, b)?, cx)?.into().into()))
}

/// A common divisor or multiple, of two integers or two polynomials.
fn common<R: Into<Real>>(
    cx: &Context,
    a: &Value,
    b: &Value,
    of_integers: fn(&Integer, &Integer, &Context) -> Result<R>,
    of_trees: fn(&Expr, &Expr, &Context) -> Result<Expr>,
) -> Result<Value> {
    pairs(cx, a, b, &|a, b| match a.as_expression().or(b.as_expression()) {
        Some(_) => of_polynomials(a, b, of_trees, cx),
        None => on_integers(cx, a, b, of_integers),
    })
}

fn count(
    cx: &Context,
    n: &Value,
    k: &Value,
    function: fn(&Number, &Integer, &Context) -> Result<Number>,
    is_unordered: bool,
) -> Result<Value> {
    pairs(cx, n, k, &|n, k| {
        if n.as_expression().or(k.as_expression()).is_none() {
            return Ok(function(n.number()?, &integer(cx, k)?, cx)?.into());
        }
        let orders = |k: &Expr| if is_unordered { k.call(Factorial) } else { 1.into() };
        Expression::combine(&[n, k], |it| Ok(arrangements(&it[0], &it[1]) / orders(&it[1])), cx)
    })
}

/// The ways to arrange k of n: a product of k factors if those are few, and otherwise factorials.
fn arrangements(n: &Expr, k: &Expr) -> Expr {
    match k.as_i64() {
        Some(few @ 0..=12) => (0..few).map(|taken| n - taken).product(),
        _ => n.call(Factorial) / (n - k).call(Factorial),
    }
}

fn integer_sqrt(cx: &Context, n: &Value) -> Result<Value> {
    let whole =
        Natural::try_from(floor(cx, n)?).map_err(|_| n.type_error("a number, 0 or more"))?;
    Ok(Real::from(integers::integer_sqrt(&whole)).into())
}

fn factor(cx: &Context, n: &Value) -> Result<Value> {
    if n.as_expression().is_some() {
        return rewrite(cx, n, algebra::factor);
    }
    let whole = integer(cx, n)?;
    if whole == 0u32 {
        return Err(n.type_error("a whole number other than zero"));
    }
    let factors = integers::factor(whole.unsigned_abs_ref(), cx)?;
    limits::LIST.check(factors.values().sum::<u64>() as usize)?;
    let sign = (whole < 0u32).then(|| Value::int(-1));
    let primes = factors
        .into_iter()
        .flat_map(|(prime, exponent)| repeat_n(natural(prime), exponent as usize));
    gather(cx, sign.into_iter().chain(primes).map(Ok))
}

/// Broadcasts over lists in any of the three places.
fn modular_power(cx: &Context, base: &Value, exponent: &Value, modulus: &Value) -> Result<Value> {
    let operands = [base, exponent, modulus];
    let mut lists = operands.iter().filter_map(|operand| match operand {
        Value::List(list) => Some((*operand, list.len())),
        _ => None,
    });
    if let Some((_, length)) = lists.next() {
        if let Some((other, _)) = lists.find(|(_, other)| *other != length) {
            return Err(other.type_error("lists of one length"));
        }
        return gather(
            cx,
            (0..length).map(|index| {
                let [base, exponent, modulus] = operands.map(|operand| match operand {
                    Value::List(list) => &list[index],
                    other => other,
                });
                modular_power(cx, base, exponent, modulus)
            }),
        );
    }
    if [base.real()?, exponent.real()?, modulus.real()?].iter().all(|real| real.is_integer()) {
        let power = integers::modular_power(
            &integer(cx, base)?,
            &integer(cx, exponent)?,
            &integer(cx, modulus)?,
            cx,
        )?;
        return Ok(Real::from(power).into());
    }
    let power = Value::from(base.number()?.pow(exponent.number()?, cx)?);
    Ok(power.real()?.modulo(modulus.real()?, cx)?.into())
}

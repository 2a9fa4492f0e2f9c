//! Writing a short normal form, for people or as a formula that reads back.
//!
//! A form with a circular function in it is not written, since its text would depend on the angle
//! unit.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::base::num::basic::traits::{One, OneHalf};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::atom::{Atom, Kind};
use super::nodes;
use super::polynomial::{self, Polynomial, Term};
use super::quotient::Form;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::real::Real;

const MAX_TERMS: usize = 4;
/// The most bits in one number, and characters in the whole.
const MAX_BITS: u64 = 50;
const MAX_LENGTH: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `2√2`, `π/3`, `ln 6`.
    Pretty,
    /// `2*sqrt(2)`, `pi/3`, `ln(6)`.
    Formula,
}

pub struct ClosedForm {
    pub text: String,
    /// Whether it needs parentheses to be a factor.
    pub is_sum: bool,
}

impl Real {
    /// The closed form of an exact number, if it has a short one.
    pub(in crate::engine::number) fn closed_form(
        &self,
        notation: Notation,
        cx: &Context,
    ) -> Result<Option<ClosedForm>> {
        if self.is_rational() {
            let text = self.as_rational().ok().and_then(|value| fraction(&value));
            return Ok(text.map(|text| ClosedForm { text, is_sum: false }));
        }
        let form = self.with_node(|node| nodes::of(node, cx)).transpose()?.flatten();
        let written = form.and_then(|form| notation.form(&form));
        Ok(written.filter(|written| written.text.chars().count() <= MAX_LENGTH))
    }
}

/// A term on its way to text: its factors above and below the line.
struct Product {
    coefficient: Rational,
    above: Vec<String>,
    below: Vec<String>,
}

fn number(value: &Natural) -> Option<String> {
    (value.significant_bits() <= MAX_BITS).then(|| value.to_string())
}

fn fraction(value: &Rational) -> Option<String> {
    number(value.numerator_ref()).and(number(value.denominator_ref())).map(|_| value.to_string())
}

impl ClosedForm {
    pub fn as_factor(&self) -> String {
        if self.is_sum { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl Notation {
    fn form(self, form: &Form) -> Option<ClosedForm> {
        if form.denominator.is_one() {
            return self.sum(&form.numerator);
        }
        // Both sides are multiplied until the denominator has no fraction in it.
        let mut multiplier = Term::constant(Rational::ONE / form.denominator.content());
        for (atom, _) in &form.denominator.terms().last()?.factors {
            let exponents = form.denominator.terms().iter().flat_map(|term| &term.factors);
            let lowest = exponents.filter(|(own, _)| own == atom).map(|(_, own)| own).min()?;
            if *lowest < 0u32 {
                multiplier = multiplier.times(&Term::power(atom.clone(), -lowest));
            }
        }
        let side = |side: &Polynomial| self.sum(&side.times_terms(&[multiplier.clone()])?);
        let text =
            format!("{}/({})", side(&form.numerator)?.as_factor(), side(&form.denominator)?.text);
        Some(ClosedForm { text, is_sum: false })
    }

    fn sum(self, polynomial: &Polynomial) -> Option<ClosedForm> {
        let (logarithms, others): (Vec<_>, Vec<_>) =
            polynomial.terms().iter().partition(|term| logarithm_of_prime(term).is_some());
        let mut products: Vec<_> =
            others.into_iter().map(|term| self.product(term)).collect::<Option<_>>()?;
        if !logarithms.is_empty() {
            products.extend(self.logarithms(&logarithms)?);
        }
        if products.len() > MAX_TERMS {
            return None;
        }
        // A rational comes first, unless that would put a minus sign in front.
        products.sort_by_key(|it| (it.coefficient < 0u32, it.above.clone(), it.below.clone()));
        let common = products.first()?.coefficient.to_denominator();
        let is_shared = |it: &Product| *it.coefficient.denominator_ref() == common;
        let is_sum = products.len() > 1;
        let has_divisor = is_sum && common != 1u32 && products.iter().all(is_shared);
        let mut text = String::new();
        for mut product in products {
            if has_divisor {
                product.coefficient *= Rational::from(&common);
            }
            let sign = if text.is_empty() { "" } else { "+" };
            text += if product.coefficient < 0u32 { "-" } else { sign };
            text += &self.layout(product)?;
        }
        Some(match has_divisor {
            true => ClosedForm { text: format!("({text})/{}", number(&common)?), is_sum: false },
            false => ClosedForm { text, is_sum },
        })
    }

    /// A product without its sign.
    fn layout(self, Product { coefficient, mut above, mut below }: Product) -> Option<String> {
        let (numerator, denominator) = coefficient.into_numerator_and_denominator();
        if numerator != 1u32 || above.is_empty() {
            above.insert(0, number(&numerator)?);
        }
        if denominator != 1u32 {
            below.insert(0, number(&denominator)?);
        }
        Some(match below.len() {
            0 => self.join(&above),
            1 => format!("{}/{}", self.join(&above), below[0]),
            _ => format!("{}/({})", self.join(&above), self.join(&below)),
        })
    }

    fn join(self, factors: &[String]) -> String {
        let mut text = String::new();
        for (index, factor) in factors.iter().enumerate() {
            let follows_number = index == 1 && text.bytes().all(|byte| byte.is_ascii_digit());
            text += match self {
                _ if index == 0 => "",
                Self::Formula => "*",
                Self::Pretty if factor.starts_with(['π', '√', '∛']) && !text.contains('l') => {
                    ""
                }
                Self::Pretty if follows_number && factor.starts_with('l') => " ",
                Self::Pretty if follows_number && factor == "e" => "",
                Self::Pretty => "·",
            };
            text += factor;
        }
        text
    }

    /// Multiples of the logarithms of primes: as that of one number where it is short.
    fn logarithms(self, terms: &[&Term]) -> Option<Vec<Product>> {
        let content = Polynomial::new(terms.iter().copied().cloned().collect())?.content();
        let argument = terms.iter().try_fold(Rational::ONE, |product, term| {
            let count = i64::try_from(&(&term.coefficient / &content)).ok()?;
            Some(product * polynomial::power(&logarithm_of_prime(term)?, count)?)
        });
        let Some(argument) = argument.filter(|argument| fraction(argument).is_some()) else {
            return terms.iter().map(|term| self.product(term)).collect();
        };
        let (coefficient, argument) = match argument < 1u32 {
            true => (-content, Rational::ONE / argument),
            false => (content, argument),
        };
        let above = vec![self.call("ln", &fraction(&argument)?)];
        Some(vec![Product { coefficient, above, below: Vec::new() }])
    }

    fn product(self, term: &Term) -> Option<Product> {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        // The primes under roots of one degree go under one root.
        let mut roots = BTreeMap::<&Natural, Natural>::new();
        let mut factors: Vec<_> = term.factors.iter().collect();
        factors.sort_by_key(|(atom, _)| !matches!(atom.kind(), Kind::Pi));
        for (atom, exponent) in factors {
            let (count, degree) = exponent.numerator_and_denominator_ref();
            match atom.kind() {
                Kind::Prime(prime) => {
                    let count = u8::try_from(count).ok().filter(|_| number(prime).is_some())?;
                    *roots.entry(degree).or_insert(Natural::ONE) *= prime.pow(count.into());
                }
                Kind::Exp(power) => above.push(self.exponential(&power.scaled(exponent.clone())?)?),
                _ if *exponent < 0u32 => {
                    below.push(self.power(&self.base(atom)?, &exponent.abs())?)
                }
                _ => above.push(self.power(&self.base(atom)?, exponent)?),
            }
        }
        for (degree, radicand) in roots {
            let exponent = Rational::from_naturals(Natural::ONE, degree.clone());
            above.push(self.power(&number(&radicand)?, &exponent)?);
        }
        Some(Product { coefficient: term.coefficient.clone(), above, below })
    }

    fn base(self, atom: &Atom) -> Option<String> {
        match atom.kind() {
            Kind::Pi => Some(if self == Self::Pretty { "π" } else { "pi" }.to_owned()),
            Kind::Ln(argument) => Some(self.call("ln", &self.form(argument)?.text)),
            Kind::Radicand(sum) => Some(format!("({})", self.form(sum)?.text)),
            _ => None,
        }
    }

    fn exponential(self, power: &Form) -> Option<String> {
        match power.as_rational() {
            Some(power) if power == 1u32 => Some("e".to_owned()),
            Some(power) if self == Self::Pretty && (power == 2u32 || power == 3u32) => {
                self.power("e", &power)
            }
            _ if self == Self::Pretty => Some(format!("e^{}", enclosed(&self.form(power)?.text))),
            _ => Some(self.call("exp", &self.form(power)?.text)),
        }
    }

    /// A positive power of a name, a number, a logarithm or something in parentheses.
    fn power(self, base: &str, exponent: &Rational) -> Option<String> {
        let is_enclosed = base.starts_with('(');
        let whole = if base.starts_with("ln ") { &format!("({base})") } else { base };
        Some(match self {
            _ if *exponent == 1u32 => base.to_owned(),
            Self::Formula if *exponent == Rational::ONE_HALF && is_enclosed => {
                format!("sqrt{base}")
            }
            Self::Formula if *exponent == Rational::ONE_HALF => format!("sqrt({base})"),
            Self::Pretty if *exponent == Rational::ONE_HALF => format!("√{whole}"),
            Self::Pretty if *exponent == Rational::from_signeds(1, 3) => format!("∛{whole}"),
            Self::Pretty if *exponent == 2u32 => format!("{whole}²"),
            Self::Pretty if *exponent == 3u32 => format!("{whole}³"),
            _ => format!("{whole}^{}", enclosed(&fraction(exponent)?)),
        })
    }

    fn call(self, name: &str, argument: &str) -> String {
        match self == Self::Pretty && is_plain(argument) {
            true => format!("{name} {argument}"),
            false => format!("{name}({argument})"),
        }
    }
}

fn is_plain(text: &str) -> bool {
    text == "π" || text.bytes().all(|byte| byte.is_ascii_digit())
}

fn enclosed(text: &str) -> String {
    if is_plain(text) { text.to_owned() } else { format!("({text})") }
}

fn logarithm_of_prime(term: &Term) -> Option<Rational> {
    match term.lone_atom()?.kind() {
        Kind::Ln(argument) => argument.as_rational(),
        _ => None,
    }
}

//! The factors that a normal form does not take apart. Every atom is positive.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use malachite::{Natural, Rational};

use super::quotient::Form;
use crate::engine::number::exact::estimate::Estimate;
use crate::engine::number::exact::function::Function;

/// The most atoms inside an atom, repeated ones counted. It bounds all recursion on forms.
const MAX_WEIGHT: usize = 48;

#[derive(Hash)]
pub enum Kind {
    /// e to a form that is one product with no coefficient, or a quotient.
    Exp(Form),
    Pi,
    /// The logarithm of a form above 1.
    Ln(Form),
    /// The magnitudes of the sine and the cosine. The cosine's exponent stays from 0 to below 2.
    Sin(Form),
    Cos(Form),
    /// Of a positive form.
    Asin(Form),
    Atan(Form),
    /// The magnitude of a node that has no other form, by the node's fingerprint.
    Opaque([u64; 2]),
    /// A positive sum under a root. Its exponent stays between 0 and 1.
    Radicand(Form),
    /// The same for a prime, or for a factor that is too hard to split.
    Prime(Natural),
}

#[derive(Clone)]
pub struct Atom(Arc<Details>);

struct Details {
    kind: Kind,
    /// Roots come last, so that they don't lead in a division.
    key: (bool, [u64; 2]),
    estimate: Estimate,
    weight: usize,
}

/// A hash of 128 bits, long enough for two formulas never to share one by chance.
pub fn fingerprint(value: &impl Hash) -> [u64; 2] {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    let first = hasher.finish();
    hasher.write_u8(1);
    [first, hasher.finish()]
}

impl Atom {
    pub fn new(kind: Kind) -> Option<Self> {
        let of = |function: Function, form: &Form| {
            (function.estimate(form.estimate()).abs(), form.weight())
        };
        let (estimate, weight) = match &kind {
            Kind::Exp(form) => of(Function::Exp, form),
            Kind::Ln(form) => of(Function::Ln, form),
            Kind::Sin(form) => of(Function::Sin, form),
            Kind::Cos(form) => of(Function::Cos, form),
            Kind::Asin(form) => of(Function::Asin, form),
            Kind::Atan(form) => of(Function::Atan, form),
            Kind::Radicand(form) => (form.estimate(), form.weight()),
            Kind::Pi => (Estimate::PI, 0),
            Kind::Prime(prime) => (Estimate::of_rational(&Rational::from(prime)), 0),
            Kind::Opaque(_) => (Estimate::UNKNOWN, 0),
        };
        (weight < MAX_WEIGHT).then(|| Self::with(kind, estimate, weight + 1))
    }

    pub fn pi() -> Self {
        Self::with(Kind::Pi, Estimate::PI, 1)
    }

    pub fn opaque(fingerprint: [u64; 2], estimate: Estimate) -> Self {
        Self::with(Kind::Opaque(fingerprint), estimate.in_range().abs(), 1)
    }

    fn with(kind: Kind, estimate: Estimate, weight: usize) -> Self {
        let key = (matches!(kind, Kind::Radicand(_) | Kind::Prime(_)), fingerprint(&kind));
        Self(Arc::new(Details { kind, key, estimate, weight }))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// Whether it stands only under a root.
    pub fn is_root(&self) -> bool {
        self.0.key.0
    }

    pub fn estimate(&self) -> Estimate {
        self.0.estimate
    }

    pub fn weight(&self) -> usize {
        self.0.weight
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Self) -> bool {
        self.0.key == other.0.key
    }
}

impl Eq for Atom {}

impl Ord for Atom {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.key.cmp(&other.0.key)
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.key.hash(hasher);
    }
}

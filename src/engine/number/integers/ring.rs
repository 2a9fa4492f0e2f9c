//! Arithmetic modulo one fixed integer, for algorithms that do millions of products.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModAdd, ModMulPrecomputed, ModSub};

pub trait Ring {
    type Element: Clone;

    fn modulus(&self) -> &Natural;
    fn element(&self, value: &Natural) -> Self::Element;
    /// An integer that has the same factors in common with the modulus as the element has.
    fn associate(&self, element: &Self::Element) -> Natural;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
}

/// Residues of any length, as they are.
pub struct Plain<'a> {
    modulus: &'a Natural,
    inverse: <Natural as ModMulPrecomputed>::Data,
}

impl<'a> Plain<'a> {
    pub fn new(modulus: &'a Natural) -> Self {
        let inverse = <Natural as ModMulPrecomputed>::precompute_mod_mul_data(modulus);
        Self { modulus, inverse }
    }
}

impl Ring for Plain<'_> {
    type Element = Natural;

    fn modulus(&self) -> &Natural {
        self.modulus
    }

    fn element(&self, value: &Natural) -> Natural {
        value % self.modulus
    }

    fn associate(&self, element: &Natural) -> Natural {
        element.clone()
    }

    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_add(b, self.modulus)
    }

    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_sub(b, self.modulus)
    }

    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        a.mod_mul_precomputed(b, self.modulus, &self.inverse)
    }
}

/// Residues of an odd modulus of up to `WORDS` words, kept times `2^(64 WORDS)` so that a product
/// needs neither division nor allocation.
pub struct Montgomery<'a, const WORDS: usize> {
    modulus: &'a Natural,
    words: [u64; WORDS],
    /// Minus the inverse of the modulus, in one word.
    inverse: u64,
}

fn words_of<const WORDS: usize>(value: &Natural) -> [u64; WORDS] {
    let mut limbs = value.limbs();
    [0; WORDS].map(|_| limbs.next().unwrap_or(0))
}

/// Adds or subtracts word by word, and gives the last carry too.
#[inline(always)]
fn ripple<const WORDS: usize>(
    a: &[u64; WORDS],
    b: &[u64; WORDS],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> ([u64; WORDS], bool) {
    let (mut result, mut carry) = ([0; WORDS], false);
    for index in 0..WORDS {
        (result[index], carry) = step(a[index], b[index], carry);
    }
    (result, carry)
}

impl<'a, const WORDS: usize> Montgomery<'a, WORDS> {
    pub fn new(modulus: &'a Natural) -> Self {
        let words: [u64; WORDS] = words_of(modulus);
        // Each of Newton's steps doubles the bits that are right.
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(x)));
        Self { modulus, words, inverse: (0..6).fold(1, newton).wrapping_neg() }
    }

    /// Reduces a value below twice the modulus, whose top bit is `carry`.
    #[inline(always)]
    fn reduce(&self, value: [u64; WORDS], carry: bool) -> [u64; WORDS] {
        let (less, borrow) = ripple(&value, &self.words, u64::borrowing_sub);
        if borrow && !carry { value } else { less }
    }
}

impl<const WORDS: usize> Ring for Montgomery<'_, WORDS> {
    type Element = [u64; WORDS];

    fn modulus(&self) -> &Natural {
        self.modulus
    }

    fn element(&self, value: &Natural) -> Self::Element {
        words_of(&((value << (64 * WORDS)) % self.modulus))
    }

    fn associate(&self, element: &Self::Element) -> Natural {
        Natural::from_limbs_asc(element)
    }

    #[inline]
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (sum, carry) = ripple(a, b, u64::carrying_add);
        self.reduce(sum, carry)
    }

    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (difference, borrow) = ripple(a, b, u64::borrowing_sub);
        let mask = u64::from(borrow).wrapping_neg();
        ripple(&difference, &self.words.map(|word| word & mask), u64::carrying_add).0
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (mut sum, mut top) = ([0; WORDS], false);
        for &word in b {
            // A multiple of the modulus clears the lowest word, which is then shifted out.
            let (low, mut carry) = a[0].carrying_mul(word, sum[0]);
            let multiple = low.wrapping_mul(self.inverse);
            let (_, mut other_carry) = self.words[0].carrying_mul(multiple, low);
            for index in 1..WORDS {
                let low;
                (low, carry) = a[index].carrying_mul_add(word, sum[index], carry);
                (sum[index - 1], other_carry) =
                    self.words[index].carrying_mul_add(multiple, low, other_carry);
            }
            (sum[WORDS - 1], top) = carry.carrying_add(other_carry, top);
        }
        self.reduce(sum, top)
    }
}

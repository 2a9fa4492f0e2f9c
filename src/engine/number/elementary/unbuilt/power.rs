//! Columns of powers.

use malachite::base::num::arithmetic::traits::Gcd;

use super::column::{Column, Kind, all, only_if};
use super::exact::{Nature, POWER};
use super::fraction::may_be_square;
use crate::engine::number::arithmetic::Operator::Multiply;
use crate::engine::number::elementary::power::power_in_doubles;
use crate::engine::number::exact::Families;
use crate::engine::number::exact::estimate::Estimate;

impl<const N: usize> Column<N> {
    /// Whether each is one half, which as an exponent means the square root.
    #[inline(always)]
    pub fn is_half(&self) -> bool {
        matches!(self.kind, Kind::Fraction)
            && all::<N>(lanes!(lane => 2.0 * self.values[lane] == self.seconds[lane]))
    }

    /// An exact real must have been rounded first if the other is a double.
    #[inline(always)]
    pub fn power(&self, exponent: &Self) -> Option<Self> {
        if self.is_double() || exponent.is_double() {
            let (x, y) = (self.without_long_decimals(), exponent.without_long_decimals());
            let power = |lane| power_in_doubles(x.pair(lane), y.pair(lane));
            let is_known = |lane: usize| !(x.values[lane].is_nan() || y.values[lane].is_nan());
            return Some(Self::doubles(
                lanes!(lane => power(lane).filter(|_| is_known(lane)).unwrap_or(f64::NAN)),
            ));
        }
        if !exponent.is_short_fraction() {
            return self.real_power(exponent);
        }
        // The first lane says which kind of power it is. A quotient is whole only if its fraction is.
        let quotients = exponent.quotients();
        let counts =
            lanes!(lane => only_if(quotients[lane].trunc() == quotients[lane], quotients[lane]));
        match self.kind {
            _ if f64::is_nan(counts[0]) => self.real_power(exponent),
            Kind::Exact(_) => self.whole_power_of_exact(counts),
            _ => self.whole_power_of_fraction(counts),
        }
    }

    #[inline(always)]
    fn whole_power_of_fraction(&self, counts: [f64; N]) -> Option<Self> {
        let (mut above, mut below) = ([f64::NAN; N], [1.0; N]);
        for lane in (0..N).filter(|&lane| !counts[lane].is_nan() && self.values[lane] != 0.0) {
            let size = counts[lane].abs() as i64;
            let (a, b) = (repeated(self.values[lane], size), repeated(self.seconds[lane], size));
            (above[lane], below[lane]) =
                if counts[lane] < 0.0 { (b.copysign(a), a.abs()) } else { (a, b) };
        }
        let is_whole =
            matches!(self.kind, Kind::Whole) && all::<N>(lanes!(lane => counts[lane] >= 0.0));
        Self::fractions(is_whole, above, below).filter(|_| self.is_short_fraction()).or_else(|| {
            let most = counts.iter().fold(1.0, |most, count| count.abs().max(most));
            let long = Self::long(self.bits().checked_mul(most as u32)?)?;
            Some(Self { values: lanes!(lane => only_if(!above[lane].is_nan(), 1.0)), ..long })
        })
    }

    /// It is that of the magnitude, with the sign put back.
    #[inline(always)]
    fn whole_power_of_exact(&self, counts: [f64; N]) -> Option<Self> {
        let size = self.abs();
        if counts == [2.0; N] {
            return size.combine_exact(Multiply, &size);
        }
        size.nature().filter(|nature| !nature.may_be(POWER))?;
        let bases = size.estimates()?;
        let estimates = lanes!(lane => match (0.0..=2.0).contains(&counts[lane]) {
            true => Estimate::UNKNOWN,
            false => bases[lane].pow(Estimate::new(counts[lane], 0.0)),
        });
        let power = Self::nodes(estimates, Nature::new(POWER, self.families(), false), true);
        Some(
            power.negated_where(
                lanes!(lane => self.values[lane] < 0.0 && counts[lane] as i64 % 2 != 0),
            ),
        )
    }

    /// To an exponent that is an exact real, or a fraction that is not whole.
    #[inline(always)]
    fn real_power(&self, exponent: &Self) -> Option<Self> {
        let is_root = exponent.is_short_fraction();
        if is_root && self.nature().is_some_and(|nature| nature.may_be(POWER)) {
            return None;
        }
        let (bases, exponents) = (self.estimates()?, exponent.estimates()?);
        let (mut last, mut degree) = ((0.0, 0.0), 0);
        let is_irrational = is_root && self.is_short_fraction();
        let estimates = lanes!(lane => {
            let (base, y) = ((self.values[lane], self.seconds[lane]), (exponent.values[lane], exponent.seconds[lane]));
            if is_root && y != last {
                (last, degree) = (y, lowest_terms(y).1);
            }
            let power = bases[lane].pow(exponents[lane]);
            let is_simpler = (is_root && (degree == 1 || exponents[lane].value == 0.5))
                || (self.is_short_fraction() && base.0 == base.1)
                || (is_irrational && may_have_root(base, degree, y.0 > 0.0, power));
            if is_simpler { Estimate::UNKNOWN } else { power }
        });
        let own = if is_root { Families::empty() } else { Families::OF_POWER };
        let nature = Nature::new(POWER, self.families() | exponent.families() | own, is_irrational);
        Some(Self::nodes(estimates, nature, !is_irrational))
    }
}

/// A power of a whole double, which is exact unless it is large.
#[inline(always)]
fn repeated(mut base: f64, mut count: i64) -> f64 {
    let mut power = if count & 1 == 1 { base } else { 1.0 };
    while count > 1 && base.abs() != 1.0 {
        (base, count) = (base * base, count >> 1);
        power *= if count & 1 == 1 { base } else { 1.0 };
    }
    power
}

fn lowest_terms((above, below): (f64, f64)) -> (u64, u64) {
    let (above, below) = (above.abs() as u64, below as u64);
    let common = above.gcd(below).max(1);
    (above / common, below / common)
}

/// Whether a positive fraction may have a rational root of this degree, given a power of that root.
#[inline(always)]
fn may_have_root(base: (f64, f64), degree: u64, is_positive_power: bool, power: Estimate) -> bool {
    fn is_power(term: u64, degree: u32) -> bool {
        let root = || (term as f64).powf(1.0 / f64::from(degree)).round() as u64;
        term.trailing_zeros().is_multiple_of(degree) && root().checked_pow(degree) == Some(term)
    }
    let is_off_whole = (power.value - power.value.round_ties_even()).abs() > 2.0 * power.error;
    match degree {
        2 => may_be_square(base.0, base.1),
        _ if degree > 53 || (base.1 == 1.0 && is_positive_power && is_off_whole) => false,
        _ => {
            let (above, below) =
                if base.1 == 1.0 { (base.0 as u64, 1) } else { lowest_terms(base) };
            [below, above].iter().all(|&term| term == 1 || is_power(term, degree as u32))
        }
    }
}

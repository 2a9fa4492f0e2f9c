//! The elementary functions on pairs of balls, in forms that cancel as little as they can.
//!
//! An exactly zero part stays exactly zero, so the same formulas serve real arguments. On a branch
//! cut the value is the one reached by going counterclockwise round the branch point.

use super::ball::Ball;
use crate::engine::error::Result;

/// The size, as a binary logarithm, of an imaginary part past which the tangent is all but ±i.
const FAR_FROM_AXIS: f64 = 25.0;

#[derive(Clone, Debug)]
pub struct ComplexBall {
    pub re: Ball,
    pub im: Ball,
}

impl From<Ball> for ComplexBall {
    fn from(re: Ball) -> Self {
        let im = re.integer(0);
        Self { re, im }
    }
}

impl ComplexBall {
    pub fn new(re: Ball, im: Ball) -> Self {
        Self { re, im }
    }

    pub fn map(&self, function: impl Fn(&Ball) -> Ball) -> Self {
        Self::new(function(&self.re), function(&self.im))
    }

    pub fn neg(&self) -> Self {
        self.map(|part| -part)
    }

    pub fn times_i(&self) -> Self {
        Self::new(-&self.im, self.re.clone())
    }

    pub fn over_i(&self) -> Self {
        Self::new(self.im.clone(), -&self.re)
    }

    fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    pub fn plus(&self, integer: i64) -> Self {
        Self::new(&self.re + &self.re.integer(integer), self.im.clone())
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::new(&self.re + &other.re, &self.im + &other.im)
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::new(
            &(&self.re * &other.re) - &(&self.im * &other.im),
            &(&self.re * &other.im) + &(&self.im * &other.re),
        )
    }

    pub fn div(&self, other: &Self) -> Self {
        if other.im.is_zero() {
            return self.map(|part| part / &other.re);
        }
        let size = other.re.hypot(&other.im);
        let direction = other.conjugate().map(|part| part / &size);
        self.mul(&direction).map(|part| part / &size)
    }

    pub fn recip(&self) -> Self {
        Self::from(self.re.integer(1)).div(self)
    }

    pub fn sqrt(&self) -> Self {
        let (x, y) = (&self.re, &self.im);
        if x.is_zero() && y.is_zero() {
            return self.clone();
        }
        if x.is_negative() && !y.is_narrow() {
            return self.map(Ball::unknown);
        }
        let larger = (&x.hypot(y) + &x.abs()).scaled(-1).sqrt();
        let smaller = (y / &larger).scaled(-1);
        match (x.is_negative(), y.is_negative()) {
            (false, _) => Self::new(larger, smaller),
            (true, false) => Self::new(smaller, larger),
            (true, true) => Self::new(-&smaller, -&larger),
        }
    }

    pub fn exp(&self) -> Result<Self> {
        let size = self.re.exp();
        size.check_range()?;
        let (sin, cos) = self.im.sin_cos()?;
        Ok(Self::new(&size * &cos, &size * &sin))
    }

    pub fn ln(&self) -> Self {
        let (larger, smaller) = match self.re.log2() > self.im.log2() {
            true => (&self.re, &self.im),
            false => (&self.im, &self.re),
        };
        let re = if larger.log2().abs() < 0.5 {
            let one = larger.integer(1);
            let excess = &(&(larger - &one) * &(larger + &one)) + &smaller.square();
            excess.ln_1p().scaled(-1)
        } else {
            larger.hypot(smaller).ln()
        };
        Self::new(re, self.im.atan2(&self.re))
    }

    /// The sine of `x + iy`, given the sine and cosine of x.
    pub fn sin((sin, cos): &(Ball, Ball), y: &Ball) -> Self {
        let (sinh, cosh) = y.sinh_cosh();
        Self::new(sin * &cosh, cos * &sinh)
    }

    /// The cosine of `x + iy`, given the sine and cosine of x.
    pub fn cos((sin, cos): &(Ball, Ball), y: &Ball) -> Self {
        Self::sin(&(cos.clone(), -sin), y)
    }

    /// The tangent of `x + iy`, given the sine and cosine of x.
    pub fn tan((sin, cos): &(Ball, Ball), y: &Ball) -> Self {
        if sin.is_zero() {
            return Self::new(sin.clone(), y.tanh());
        }
        if y.log2() > FAR_FROM_AXIS {
            // The squares below would overflow, and exp(-2|y|) is far under any precision.
            let fading = (-&y.abs()).scaled(1).exp();
            let im = y.tanh().widened(fading.log2_upper_bound() + 2.0);
            return Self::new((&(sin * cos) * &fading).scaled(2), im);
        }
        let (sinh, cosh) = y.sinh_cosh();
        let divisor = &cos.square() + &sinh.square();
        Self::new(sin * cos, &sinh * &cosh).map(|part| part / &divisor)
    }

    // The inverse sine and cosines follow Kahan's formulas, from the roots of 1 - z and 1 + z.

    pub fn asin(&self) -> Self {
        let (below, above) = (self.neg().plus(1).sqrt(), self.plus(1).sqrt());
        let re = self.re.atan2(&below.mul(&above).re);
        Self::new(re, below.conjugate().mul(&above).im.asinh())
    }

    pub fn acos(&self) -> Self {
        let (below, above) = (self.neg().plus(1).sqrt(), self.plus(1).sqrt());
        let re = below.re.atan2(&above.re).scaled(1);
        Self::new(re, above.conjugate().mul(&below).im.asinh())
    }

    pub fn acosh(&self) -> Self {
        let (below, above) = (self.plus(-1).sqrt(), self.plus(1).sqrt());
        let re = below.conjugate().mul(&above).re.asinh();
        Self::new(re, below.im.atan2(&above.re).scaled(1))
    }

    pub fn asinh(&self) -> Self {
        self.times_i().asin().over_i()
    }

    pub fn atanh(&self) -> Self {
        if self.re.is_negative() {
            return self.neg().atanh().neg();
        }
        let (x, y, one) = (&self.re, &self.im, self.re.integer(1));
        let (below, above) = (&one - x, &one + x);
        let distance = below.hypot(y);
        let re = (&(x / &distance) / &distance).scaled(2).ln_1p().scaled(-2);
        // Dividing both sides of the angle by the distance keeps the squares in range.
        let slope = y / &distance;
        let across = &(&(&below / &distance) * &above) - &(&slope * y);
        Self::new(re, -&(-&slope).scaled(1).atan2(&across).scaled(-1))
    }

    pub fn atan(&self) -> Self {
        match self.im.is_zero() {
            true => self.re.atan2(&self.re.integer(1)).into(),
            false => self.times_i().atanh().over_i(),
        }
    }
}

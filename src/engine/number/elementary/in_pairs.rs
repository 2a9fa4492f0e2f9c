//! Complex results of doubles, from pairs of doubles. Each part is the nearest double, as it is from
//! balls, which take a hundred times as long. `None` leaves a case to those.

use crate::engine::context::Context;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::base::precision::doubles;
use crate::engine::number::exact::FineEstimate;
use crate::engine::number::exact::Function::{self, *};
use crate::engine::number::exact::shallow::apply_aside as of;
use crate::engine::number::real::Real;
use crate::engine::number::tower::Number;

/// A real part that is `None` is zero.
fn complex(re: Option<FineEstimate>, im: FineEstimate) -> Option<Number> {
    let nearest = |part: FineEstimate| part.nearest_f64().filter(|_| part.is_within(1e-12));
    let re = re.map_or(Some(0.0), nearest)?;
    Some(Number::complex(Real::double(re), Real::double(nearest(im)?)))
}

fn half_turn() -> FineEstimate {
    FineEstimate::HALF_PI.scaled(2.0)
}

/// A function of a double outside its real domain, or the logarithm of a complex double. Angles are
/// in radians.
pub fn function(function: Function, x: &Number, cx: &Context) -> Option<Number> {
    let [re, im, ..] = x.parts();
    let x_high = re.as_double().filter(|_| doubles(cx) && x.dimension() <= 2)?;
    let (is_real, x) = (x.dimension() == 1, FineEstimate::from(x_high));
    let signed = |size: FineEstimate| if x_high < 0.0 { -size } else { size };
    let quarter_turn = FineEstimate::HALF_PI;
    match function {
        Ln if !is_real => {
            let y = FineEstimate::from(im.as_double()?);
            let angle = match (x_high < 0.0, y.value.high < 0.0) {
                (false, _) => of(Atan, y / x),
                (true, false) => of(Atan, y / x) + half_turn(),
                (true, true) => of(Atan, y / x) - half_turn(),
            };
            complex(Some(of(Ln, x * x + y * y).scaled(0.5)), angle)
        }
        _ if !is_real => None,
        Ln if x_high < 0.0 => complex(Some(of(Ln, -x)), half_turn()),
        Acosh if x_high.abs() < 1.0 => complex(None, of(Acos, x)),
        _ if x_high.abs() <= 1.0 => None,
        Asin => complex(Some(signed(quarter_turn)), -signed(of(Acosh, x.abs()))),
        Acos => complex((x_high < 0.0).then(half_turn), signed(of(Acosh, x.abs()))),
        Acosh if x_high < 0.0 => complex(Some(of(Acosh, -x)), half_turn()),
        Atanh => complex(Some(of(Atanh, FineEstimate::ONE / x)), -signed(quarter_turn)),
        _ => None,
    }
}

/// A negative number to a power that is not whole.
pub fn power(base: &Real, exponent: &Real, cx: &Context) -> Option<Number> {
    let (x, y) = (DoubleDouble::of(base, cx)?, DoubleDouble::of(exponent, cx)?);
    if x.high >= 0.0 || y.high.fract() == 0.0 {
        return None;
    }
    let is_upright = y.low == 0.0 && y.high.fract().abs() == 0.5;
    let (x, y) = (FineEstimate::from(x), FineEstimate::from(y));
    let (size, angle) = (of(Exp, of(Ln, -x) * y), half_turn() * y);
    complex((!is_upright).then(|| size * of(Cos, angle)), size * of(Sin, angle))
}

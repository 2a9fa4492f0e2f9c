//! The special functions.

use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::guard::exactly;
use crate::engine::number::special::{beta, erf, erfc, lambert_w, ln_gamma, zeta};
use crate::engine::number::{Number, Real};
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each_exactly, numeric, pairs};

pub static TOPIC: Topic = Topic {
    name: "special",
    summary: "Special functions of real numbers, exact on exact ones. `ZETA` takes complex numbers too.",
    words: &[
        word(
            "ERF",
            "x -- y",
            "the error function",
            &["1 ERF ⇒ 0.842700792949715"],
            Unary(|cx, x| each_exactly(cx, x, &[], |x, cx| erf(&x[0], cx))),
        )
        .related("ERFC NORMCDF")
        .terms("error function, gauss integral"),
        word(
            "ERFC",
            "x -- y",
            "the complementary error function, 1 - ERF",
            &["10 ERFC ⇒ 2.08848758376254e-45"],
            Unary(|cx, x| each_exactly(cx, x, &[], |x, cx| thin_tail(erfc(&x[0], cx), cx))),
        )
        .related("ERF NORMSF")
        .terms("complementary error function"),
        word(
            "LNGAMMA",
            "x -- y",
            "the natural logarithm of the gamma function, for x above 0",
            &["1e9 LNGAMMA ⇒ 19723265827.5037"],
            Unary(|cx, x| each_exactly(cx, x, &[], |x, cx| ln_gamma(&x[0], cx))),
        )
        .related("GAMMA")
        .terms("log gamma, log factorial, lgamma")
        .elsewhere("spreadsheets GAMMALN"),
        word(
            "BETA",
            "a b -- y",
            "the beta function: gamma of a, times gamma of b, over gamma of a + b",
            &["2 3 BETA 12 * ⇒ 1"],
            Binary(|cx, a, b| {
                pairs(cx, a, b, &|a, b| each_exactly(cx, a, &[b], |x, cx| beta(&x[0], &x[1], cx)))
            }),
        )
        .related("GAMMA")
        .terms("beta function, euler integral"),
        word(
            "LAMBERTW",
            "x -- w",
            "Lambert's W: the w of -1 or more for which w times e^w is x",
            &["1 LAMBERTW ⇒ 0.567143290409784", "E LAMBERTW ⇒ 1"],
            Unary(|cx, x| each_exactly(cx, x, &[], |x, cx| lambert_w(&x[0], cx))),
        )
        .terms("lambert w, product log, omega function"),
        word(
            "ZETA",
            "s -- y",
            "Riemann's zeta function",
            &["3 ZETA ⇒ 1.20205690315959", "-1 ZETA 12 * ⇒ -1"],
            Unary(|cx, s| numeric(cx, s, complex_zeta)),
        )
        .terms("riemann zeta, basel problem"),
    ],
};

/// In a function that is being integrated, a tail that is too thin to hold is 0.
pub fn thin_tail(tail: Result<Real>, cx: &Context) -> Result<Real> {
    match tail {
        Err(error) if cx.settings.underflow && error.cause() == Some(&Cause::OutOfRange) => {
            Ok(Real::double(0.0))
        }
        tail => tail,
    }
}

fn complex_zeta(s: &Number, cx: &Context) -> Result<Number> {
    if s.dimension() > 2 {
        return Err(Error::wants("a real or complex number", "a quaternion"));
    }
    let s = s.simplified(cx)?;
    let operands = [s.parts()[0].clone(), s.parts()[1].clone()];
    let part = |is_imaginary| exactly(&operands, |s, cx| zeta(&s[0], &s[1], is_imaginary, cx), cx);
    Ok(if s.dimension() == 1 {
        part(false)?.into()
    } else {
        Number::complex(part(false)?, part(true)?)
    })
}

//! The table of functions. An entry gives its function a word, and a place in expressions, in the
//! solvers and in calculus. One with a `formula` needs no `method`.

use super::Rule::{self, Add, Call, Div, Int, Mul, Neg, Pi, Square, Sub, X};
use super::definition::Method::Direct;
use super::values::{of_real, sign, thin_tail, whole, zeta};
use super::{Argument, Breaks, Definition, Domain, Family, Operand, Symmetry};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::intervals::{Tape, rules};
use crate::engine::number::{Number, Rounding, elementary, special};
use Function::*;

macro_rules! functions {
    ($($variant:ident { $($field:ident: $value:expr,)+ })+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function { $($variant),+ }

        static TABLE: &[Definition] = &[$(Definition { $($field: $value,)+ ..Definition::USUAL }),+];

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub const fn definition(self) -> &'static Definition {
                &TABLE[self as usize]
            }

            /// The function as a word holds it.
            pub const fn pointer<T: Argument>(self) -> fn(&Context, &T) -> Result<T> {
                match self { $(Self::$variant => |cx, x| x.through(Self::$variant, cx)),+ }
            }
        }
    };
}

const ONE: Rule = Int(1);
const RECIP: Rule = Div(&ONE, &X);
const ONE_PLUS_SQUARE: Rule = Add(&ONE, &Square(&X));
const ONE_MINUS_SQUARE: Rule = Sub(&ONE, &Square(&X));
const ASEC_DIVISOR: Rule = Mul(&Call(Abs, &X), &Call(Sqrt, &Sub(&Square(&X), &ONE)));
const BELL: Rule = Div(&Mul(&Int(2), &Call(Exp, &Neg(&Square(&X)))), &Call(Sqrt, &Pi));

functions! {
    Abs {
        name: "abs", names: "| ABS ||", family: Family::Arithmetic,
        effect: "x -- |x|", help: "absolute value, or magnitude",
        examples: &["-5 | ⇒ 5", "3+4i | ⇒ 5"],
        terms: "absolute value, magnitude",
        reserved: "abs",
        operand: Operand::Magnitude, breaks: Breaks::CornerAtZero, symmetry: Symmetry::Even,
        is_elementary: true, is_nonnegative: true,
        derivative: Some(Div(&X, &Call(Abs, &X))),
        intervals: Some(rules::abs),
        method: Direct(|x, cx| x.abs(cx).map(Number::from)),
    }
    Sqrt {
        name: "sqrt", names: "SQRT √", family: Family::Powers,
        effect: "x -- root", help: "square root",
        examples: &["9/4 SQRT ⇒ 1.5", "2 SQRT ⇒ 1.4142135623731", "-4 SQRT ⇒ 2i"],
        terms: "square root", elsewhere: "dc v", related: "CBRT ROOT",
        reserved: "sqrt",
        operand: Operand::Root(2), domain: Domain::From(0), is_elementary: true,
        is_nonnegative: true, is_one_to_one: true,
        derivative: Some(Div(&ONE, &Mul(&Int(2), &Call(Sqrt, &X)))),
        intervals: Some(rules::sqrt),
        method: Direct(Number::sqrt),
    }
    Cbrt {
        name: "cbrt", names: "CBRT", family: Family::Powers,
        effect: "x -- root", help: "cube root, real for a real number",
        examples: &["-8 CBRT ⇒ -2"],
        terms: "cube root", related: "ROOT",
        reserved: "cbrt",
        operand: Operand::Root(3), breaks: Breaks::CornerAtZero, symmetry: Symmetry::Odd,
        is_elementary: true, is_one_to_one: true,
        derivative: Some(Div(&ONE, &Mul(&Int(3), &Square(&Call(Cbrt, &X))))),
        intervals: Some(rules::cbrt),
        method: Direct(|x, cx| x.root(&3.into(), cx)),
    }
    Exp {
        name: "exp", names: "EXP", family: Family::Powers,
        effect: "x -- e^x", help: "exponential: e to the x",
        examples: &["1 EXP ⇒ 2.71828182845905", "1000 EXP ⇒ 1.97007111401705e434"],
        terms: "exponential, antilog", related: "LN",
        reserved: "exp",
        is_elementary: true, is_nonnegative: true, is_one_to_one: true, inverse: Some(Ln),
        derivative: Some(Call(Exp, &X)),
        intervals: Some(Tape::exp),
        method: Direct(elementary::exp),
    }
    Ln {
        name: "ln", names: "LN", family: Family::Powers,
        effect: "x -- logarithm", help: "natural logarithm",
        examples: &["2 LN ⇒ 0.693147180559945", "-1 LN ⇒ 3.14159265358979i"],
        terms: "natural logarithm", related: "LOG LOGB",
        reserved: "ln", has_powers: true,
        domain: Domain::Above(0), is_elementary: true, is_one_to_one: true, inverse: Some(Exp),
        derivative: Some(RECIP),
        intervals: Some(rules::ln),
        method: Direct(elementary::ln),
    }
    Log {
        name: "log", names: "LOG LOG10", family: Family::Powers,
        effect: "x -- logarithm", help: "logarithm to base 10",
        examples: &["1000 LOG ⇒ 3"],
        terms: "common logarithm, log10", related: "LN LOGB",
        reserved: "log log10", has_powers: true,
        domain: Domain::Above(0), is_elementary: true, is_one_to_one: true,
        derivative: Some(Div(&RECIP, &Call(Ln, &Int(10)))),
        formula: Some(Div(&Call(Ln, &X), &Call(Ln, &Int(10)))),
        method: Direct(|x, cx| elementary::log(x, &10.into(), cx)),
    }
    Log2 {
        name: "log2", names: "LOG2", family: Family::Powers,
        effect: "x -- logarithm", help: "logarithm to base 2",
        examples: &["0.125 LOG2 ⇒ -3"],
        reserved: "log2",
        domain: Domain::Above(0), is_elementary: true, is_one_to_one: true,
        derivative: Some(Div(&RECIP, &Call(Ln, &Int(2)))),
        formula: Some(Div(&Call(Ln, &X), &Call(Ln, &Int(2)))),
        method: Direct(|x, cx| elementary::log(x, &2.into(), cx)),
    }
    Floor {
        name: "floor", names: "FLOOR", family: Family::Rounding,
        effect: "x -- n", help: "round down",
        examples: &["-2.5 FLOOR ⇒ -3"],
        terms: "round down", related: "CEIL TRUNC",
        reserved: "floor",
        operand: Operand::KeepsUnit, breaks: Breaks::JumpsAtIntegers, is_elementary: true,
        derivative: Some(Int(0)),
        intervals: Some(rules::floor),
        method: Direct(|x, cx| whole(x, Rounding::Floor, cx)),
    }
    Ceil {
        name: "ceil", names: "CEIL CEILING", family: Family::Rounding,
        effect: "x -- n", help: "round up",
        examples: &["2.1 CEIL ⇒ 3"],
        terms: "ceiling, round up", related: "FLOOR",
        reserved: "ceil",
        operand: Operand::KeepsUnit, breaks: Breaks::JumpsAtIntegers, is_elementary: true,
        derivative: Some(Int(0)),
        intervals: Some(rules::ceil),
        method: Direct(|x, cx| whole(x, Rounding::Ceiling, cx)),
    }
    Trunc {
        name: "trunc", names: "TRUNC", family: Family::Rounding,
        effect: "x -- n", help: "round toward zero: the integer part",
        examples: &["-2.7 TRUNC ⇒ -2"],
        terms: "integer part, truncate", elsewhere: "HP IP", related: "FRAC",
        operand: Operand::KeepsUnit, breaks: Breaks::JumpsAtIntegers, symmetry: Symmetry::Odd,
        derivative: Some(Int(0)),
        intervals: Some(rules::trunc),
        method: Direct(|x, cx| whole(x, Rounding::TowardZero, cx)),
    }
    Round {
        name: "round", names: "ROUND", family: Family::Rounding,
        effect: "x -- n", help: "round to the nearest integer, a half away from zero",
        examples: &["0.9999 ROUND ⇒ 1", "-2.5 ROUND ⇒ -3"],
        reserved: "round",
        operand: Operand::KeepsUnit, breaks: Breaks::JumpsAtHalves, symmetry: Symmetry::Odd,
        is_elementary: true,
        derivative: Some(Int(0)),
        intervals: Some(rules::round),
        method: Direct(|x, cx| whole(x, Rounding::Nearest, cx)),
    }
    Frac {
        name: "frac", names: "FRAC", family: Family::Rounding,
        effect: "x -- fraction", help: "fractional part: what TRUNC drops",
        examples: &["-2.75 FRAC ⇒ -0.75"],
        terms: "fractional part", elsewhere: "HP FP", related: "TRUNC",
        operand: Operand::KeepsUnit, breaks: Breaks::JumpsAtIntegers, symmetry: Symmetry::Odd,
        derivative: Some(ONE),
        formula: Some(Sub(&X, &Call(Trunc, &X))),
        method: Direct(|x, cx| x.map_parts(|part| part.fractional_part(cx))),
    }
    Sign {
        name: "sign", names: "SIGN", family: Family::Rounding,
        effect: "x -- sign", help: "-1, 0 or 1; for a complex number, its direction",
        examples: &["[-7 0 2.5] SIGN ⇒ [-1 0 1]", "3+4i SIGN ⇒ 0.6+0.8i"],
        operand: Operand::IgnoresUnit, breaks: Breaks::JumpAtZero, symmetry: Symmetry::Odd,
        derivative: Some(Int(0)),
        intervals: Some(rules::sign),
        method: Direct(sign),
    }
    Sin {
        name: "sin", names: "SIN SINE", family: Family::Trigonometry,
        effect: "angle -- x", help: "sine",
        examples: &["1 SIN ⇒ 0.841470984807897", "DEG 30 SIN ⇒ 0.5"],
        terms: "sine, trigonometry", related: "ASIN DEG",
        reserved: "sin", has_powers: true,
        operand: Operand::Angle, symmetry: Symmetry::Odd, is_elementary: true,
        inverse: Some(Asin),
        derivative: Some(Call(Cos, &X)),
        intervals: Some(Tape::sin),
        method: Direct(elementary::sin),
    }
    Cos {
        name: "cos", names: "COS COSINE", family: Family::Trigonometry,
        effect: "angle -- x", help: "cosine",
        examples: &["DEG 60 COS ⇒ 0.5"],
        terms: "cosine, trigonometry", related: "ACOS DEG",
        reserved: "cos", has_powers: true,
        operand: Operand::Angle, symmetry: Symmetry::Even, is_elementary: true,
        inverse: Some(Acos),
        derivative: Some(Neg(&Call(Sin, &X))),
        intervals: Some(Tape::cos),
        method: Direct(elementary::cos),
    }
    Tan {
        name: "tan", names: "TAN TANGENT", family: Family::Trigonometry,
        effect: "angle -- x", help: "tangent",
        examples: &["DEG 45 TAN ⇒ 1"],
        terms: "tangent, trigonometry", related: "ATAN DEG",
        reserved: "tan", has_powers: true,
        operand: Operand::Angle, breaks: Breaks::PolesAtZerosOf(Cos), symmetry: Symmetry::Odd,
        is_elementary: true, inverse: Some(Atan),
        derivative: Some(Square(&Call(Sec, &X))),
        formula: Some(Div(&Call(Sin, &X), &Call(Cos, &X))),
        method: Direct(elementary::tan),
    }
    Cot {
        name: "cot", names: "COT", family: Family::Trigonometry,
        effect: "angle -- x", help: "cotangent: the cosine over the sine",
        examples: &["DEG 45 COT ⇒ 1"],
        terms: "cotangent", related: "ACOT",
        has_powers: true,
        operand: Operand::Angle, breaks: Breaks::PolesAtZerosOf(Sin), symmetry: Symmetry::Odd,
        is_elementary: true, inverse: Some(Acot),
        derivative: Some(Neg(&Square(&Call(Csc, &X)))),
        formula: Some(Div(&Call(Cos, &X), &Call(Sin, &X))),
    }
    Sec {
        name: "sec", names: "SEC SECANT", family: Family::Trigonometry,
        effect: "angle -- x", help: "secant: one over the cosine",
        examples: &["DEG 60 SECANT ⇒ 2"],
        terms: "secant", related: "ASEC",
        has_powers: true,
        operand: Operand::Angle, breaks: Breaks::PolesAtZerosOf(Cos), symmetry: Symmetry::Even,
        is_elementary: true, inverse: Some(Asec),
        derivative: Some(Mul(&Call(Sec, &X), &Call(Tan, &X))),
        formula: Some(Div(&ONE, &Call(Cos, &X))),
    }
    Csc {
        name: "csc", names: "CSC COSEC", family: Family::Trigonometry,
        effect: "angle -- x", help: "cosecant: one over the sine",
        examples: &["DEG 30 CSC ⇒ 2"],
        terms: "cosecant", related: "ACSC",
        has_powers: true,
        operand: Operand::Angle, breaks: Breaks::PolesAtZerosOf(Sin), symmetry: Symmetry::Odd,
        is_elementary: true, inverse: Some(Acsc),
        derivative: Some(Neg(&Mul(&Call(Csc, &X), &Call(Cot, &X)))),
        formula: Some(Div(&ONE, &Call(Sin, &X))),
    }
    Asin {
        name: "asin", names: "ASIN ARCSIN", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse sine",
        examples: &["1 ASIN ⇒ 1.5707963267949", "DEG 0.5 ASIN ⇒ 30"],
        terms: "arcsine, inverse sine, arcsin",
        reserved: "asin",
        domain: Domain::UnitClosed, symmetry: Symmetry::Odd, is_elementary: true,
        gives_angle: true, is_one_to_one: true, inverse: Some(Sin),
        derivative: Some(Div(&ONE, &Call(Sqrt, &ONE_MINUS_SQUARE))),
        intervals: Some(rules::asin),
        method: Direct(elementary::asin),
    }
    Acos {
        name: "acos", names: "ACOS ARCCOS", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse cosine",
        examples: &["DEG -1 ACOS ⇒ 180"],
        terms: "arccosine, inverse cosine, arccos",
        reserved: "acos",
        domain: Domain::UnitClosed, is_elementary: true, gives_angle: true, is_one_to_one: true,
        is_nonnegative: true, inverse: Some(Cos),
        derivative: Some(Div(&Int(-1), &Call(Sqrt, &ONE_MINUS_SQUARE))),
        intervals: Some(rules::acos),
        method: Direct(elementary::acos),
    }
    Atan {
        name: "atan", names: "ATAN ARCTAN", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse tangent",
        examples: &["1 ATAN ⇒ 0.785398163397448"],
        terms: "arctangent, inverse tangent, arctan", related: "ATAN2",
        reserved: "atan",
        symmetry: Symmetry::Odd, is_elementary: true, gives_angle: true, is_one_to_one: true,
        inverse: Some(Tan),
        derivative: Some(Div(&ONE, &ONE_PLUS_SQUARE)),
        intervals: Some(rules::atan),
        method: Direct(elementary::atan),
    }
    Acot {
        name: "acot", names: "ACOT ARCCOT", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse cotangent, which has the sign of x",
        examples: &["DEG -1 ACOT ⇒ -45", "DEG 0 ACOT ⇒ 90"],
        terms: "arccotangent",
        breaks: Breaks::JumpAtZero, is_elementary: true, gives_angle: true, is_one_to_one: true,
        inverse: Some(Cot),
        derivative: Some(Div(&Int(-1), &ONE_PLUS_SQUARE)),
        formula: Some(Call(Atan, &RECIP)),
        at_zero: Some(Call(Acos, &X)),
    }
    Asec {
        name: "asec", names: "ASEC", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse secant",
        examples: &["DEG 2 ASEC ⇒ 60"],
        terms: "inverse secant",
        domain: Domain::OutsideClosed, is_elementary: true, gives_angle: true,
        is_one_to_one: true, inverse: Some(Sec),
        derivative: Some(Div(&ONE, &ASEC_DIVISOR)),
        formula: Some(Call(Acos, &RECIP)),
    }
    Acsc {
        name: "acsc", names: "ACSC ARCCSC", family: Family::Trigonometry,
        effect: "x -- angle", help: "inverse cosecant",
        examples: &["DEG 2 ACSC ⇒ 30"],
        terms: "arccosecant",
        domain: Domain::OutsideClosed, symmetry: Symmetry::Odd, is_elementary: true,
        gives_angle: true, is_one_to_one: true, inverse: Some(Csc),
        derivative: Some(Div(&Int(-1), &ASEC_DIVISOR)),
        formula: Some(Call(Asin, &RECIP)),
    }
    Sinh {
        name: "sinh", names: "SINH", family: Family::Trigonometry,
        help: "hyperbolic sine",
        examples: &["1 SINH ⇒ 1.1752011936438"],
        reserved: "sinh", has_powers: true,
        symmetry: Symmetry::Odd, is_elementary: true, is_one_to_one: true, inverse: Some(Asinh),
        derivative: Some(Call(Cosh, &X)),
        intervals: Some(rules::sinh),
        method: Direct(elementary::sinh),
    }
    Cosh {
        name: "cosh", names: "COSH", family: Family::Trigonometry,
        help: "hyperbolic cosine",
        examples: &["1 COSH ⇒ 1.54308063481524"],
        reserved: "cosh", has_powers: true,
        symmetry: Symmetry::Even, is_elementary: true, is_nonnegative: true,
        inverse: Some(Acosh),
        derivative: Some(Call(Sinh, &X)),
        intervals: Some(rules::cosh),
        method: Direct(elementary::cosh),
    }
    Tanh {
        name: "tanh", names: "TANH", family: Family::Trigonometry,
        help: "hyperbolic tangent",
        examples: &["1 TANH ⇒ 0.761594155955765"],
        reserved: "tanh", has_powers: true,
        symmetry: Symmetry::Odd, is_elementary: true, is_one_to_one: true, inverse: Some(Atanh),
        derivative: Some(Square(&Call(Sech, &X))),
        formula: Some(Div(&Call(Sinh, &X), &Call(Cosh, &X))),
        intervals: Some(rules::tanh),
        method: Direct(elementary::tanh),
    }
    Coth {
        name: "coth", names: "COTH", family: Family::Trigonometry,
        help: "hyperbolic cotangent",
        examples: &["1 COTH ⇒ 1.31303528549933"],
        has_powers: true,
        breaks: Breaks::PoleAt(0), symmetry: Symmetry::Odd, is_elementary: true,
        is_one_to_one: true, inverse: Some(Acoth),
        derivative: Some(Neg(&Square(&Call(Csch, &X)))),
        formula: Some(Div(&ONE, &Call(Tanh, &X))),
    }
    Sech {
        name: "sech", names: "SECH", family: Family::Trigonometry,
        help: "hyperbolic secant",
        examples: &["1 SECH ⇒ 0.648054273663885"],
        has_powers: true,
        symmetry: Symmetry::Even, is_elementary: true, is_nonnegative: true,
        inverse: Some(Asech),
        derivative: Some(Neg(&Mul(&Call(Sech, &X), &Call(Tanh, &X)))),
        formula: Some(Div(&ONE, &Call(Cosh, &X))),
    }
    Csch {
        name: "csch", names: "CSCH", family: Family::Trigonometry,
        help: "hyperbolic cosecant",
        examples: &["1 CSCH ⇒ 0.850918128239322"],
        has_powers: true,
        breaks: Breaks::PoleAt(0), symmetry: Symmetry::Odd, is_elementary: true,
        is_one_to_one: true, inverse: Some(Acsch),
        derivative: Some(Neg(&Mul(&Call(Csch, &X), &Call(Coth, &X)))),
        formula: Some(Div(&ONE, &Call(Sinh, &X))),
    }
    Asinh {
        name: "asinh", names: "ASINH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic sine",
        examples: &["1 ASINH ⇒ 0.881373587019543"],
        reserved: "asinh",
        symmetry: Symmetry::Odd, is_elementary: true, is_one_to_one: true, inverse: Some(Sinh),
        derivative: Some(Div(&ONE, &Call(Sqrt, &ONE_PLUS_SQUARE))),
        intervals: Some(rules::asinh),
        method: Direct(elementary::asinh),
    }
    Acosh {
        name: "acosh", names: "ACOSH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic cosine",
        examples: &["2 ACOSH ⇒ 1.31695789692482"],
        reserved: "acosh",
        domain: Domain::From(1), is_elementary: true, is_one_to_one: true, is_nonnegative: true,
        inverse: Some(Cosh),
        derivative: Some(Div(&ONE, &Mul(&Call(Sqrt, &Sub(&X, &ONE)), &Call(Sqrt, &Add(&X, &ONE))))),
        intervals: Some(rules::acosh),
        method: Direct(elementary::acosh),
    }
    Atanh {
        name: "atanh", names: "ATANH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic tangent",
        examples: &["0.5 ATANH ⇒ 0.549306144334055"],
        reserved: "atanh",
        domain: Domain::UnitOpen, symmetry: Symmetry::Odd, is_elementary: true,
        is_one_to_one: true, inverse: Some(Tanh),
        derivative: Some(Div(&ONE, &ONE_MINUS_SQUARE)),
        intervals: Some(rules::atanh),
        method: Direct(elementary::atanh),
    }
    Acoth {
        name: "acoth", names: "ACOTH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic cotangent",
        examples: &["2 ACOTH ⇒ 0.549306144334055"],
        domain: Domain::OutsideOpen, is_elementary: true, is_one_to_one: true,
        inverse: Some(Coth),
        derivative: Some(Div(&ONE, &ONE_MINUS_SQUARE)),
        formula: Some(Call(Atanh, &RECIP)),
    }
    Asech {
        name: "asech", names: "ASECH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic secant",
        examples: &["0.5 ASECH ⇒ 1.31695789692482"],
        domain: Domain::UnitPositive, is_elementary: true, is_one_to_one: true,
        is_nonnegative: true, inverse: Some(Sech),
        derivative: Some(Div(&Int(-1), &Mul(&X, &Call(Sqrt, &ONE_MINUS_SQUARE)))),
        formula: Some(Call(Acosh, &RECIP)),
    }
    Acsch {
        name: "acsch", names: "ACSCH", family: Family::Trigonometry,
        effect: "y -- x", help: "inverse hyperbolic cosecant",
        examples: &["1 ACSCH ⇒ 0.881373587019543"],
        breaks: Breaks::PoleAt(0), symmetry: Symmetry::Odd, is_elementary: true,
        is_one_to_one: true, inverse: Some(Csch),
        derivative: Some(Div(&Int(-1), &Mul(&Call(Abs, &X), &Call(Sqrt, &ONE_PLUS_SQUARE)))),
        formula: Some(Call(Asinh, &RECIP)),
    }
    Sinc {
        name: "sinc", names: "SINC", family: Family::Special,
        help: "the sine of x radians over x, which is 1 at 0",
        examples: &["[0 1] SINC ⇒ [1 0.841470984807897]"],
        terms: "cardinal sine, sampling function",
        symmetry: Symmetry::Even,
        derivative: Some(Div(&Sub(&Call(Cos, &X), &Call(Sinc, &X)), &X)),
        formula: Some(Div(&Call(Sin, &X), &X)),
        at_zero: Some(ONE),
    }
    Erf {
        name: "erf", names: "ERF", family: Family::Special,
        help: "the error function",
        examples: &["1 ERF ⇒ 0.842700792949715"],
        terms: "error function, gauss integral", related: "ERFC NORMCDF",
        symmetry: Symmetry::Odd, is_one_to_one: true,
        derivative: Some(BELL),
        intervals: Some(rules::erf),
        method: Direct(|x, cx| of_real(x, special::erf, cx)),
    }
    Erfc {
        name: "erfc", names: "ERFC", family: Family::Special,
        help: "the complementary error function, 1 - ERF",
        examples: &["10 ERFC ⇒ 2.08848758376254e-45"],
        terms: "complementary error function", related: "ERF NORMSF",
        is_one_to_one: true, is_nonnegative: true,
        derivative: Some(Neg(&BELL)),
        formula: Some(Sub(&ONE, &Call(Erf, &X))),
        intervals: Some(rules::erfc),
        method: Direct(|x, cx| of_real(x, |x, cx| thin_tail(special::erfc(x, cx), cx), cx)),
    }
    LnGamma {
        name: "lngamma", names: "LNGAMMA", family: Family::Special,
        help: "the natural logarithm of the gamma function, for x above 0",
        examples: &["1e9 LNGAMMA ⇒ 19723265827.5037"],
        terms: "log gamma, log factorial, lgamma", elsewhere: "spreadsheets GAMMALN", related: "GAMMA",
        domain: Domain::Above(0),
        method: Direct(|x, cx| of_real(x, special::ln_gamma, cx)),
    }
    LambertW {
        name: "lambertw", names: "LAMBERTW", family: Family::Special,
        effect: "x -- w", help: "Lambert's W: the w of -1 or more for which w times e^w is x",
        examples: &["1 LAMBERTW ⇒ 0.567143290409784", "E LAMBERTW ⇒ 1"],
        terms: "lambert w, product log, omega function",
        domain: Domain::FromMinusRecipE, is_one_to_one: true,
        derivative: Some(Div(&ONE, &Add(&X, &Call(Exp, &Call(LambertW, &X))))),
        method: Direct(|x, cx| of_real(x, special::lambert_w, cx)),
    }
    Zeta {
        name: "zeta", names: "ZETA", family: Family::Special,
        effect: "s -- y", help: "Riemann's zeta function",
        examples: &["3 ZETA ⇒ 1.20205690315959", "-1 ZETA 12 * ⇒ -1"],
        terms: "riemann zeta, basel problem",
        breaks: Breaks::PoleAt(1),
        method: Direct(zeta),
    }
    Factorial {
        name: "factorial", names: "FACT ! FACTORIAL", family: Family::Integers,
        effect: "n -- n!", help: "factorial; of a non-integer, through gamma",
        examples: &["5 ! ⇒ 120", "0.5 FACT ⇒ 0.886226925452758"],
        terms: "factorial", related: "GAMMA",
        breaks: Breaks::PolesFrom(-1),
        formula: Some(Call(Gamma, &Add(&X, &ONE))),
        method: Direct(special::factorial),
    }
    Gamma {
        name: "gamma", names: "GAMMA", family: Family::Integers,
        help: "the gamma function",
        examples: &["5 GAMMA ⇒ 24", "0.5 GAMMA ⇒ 1.77245385090552"],
        breaks: Breaks::PolesFrom(0),
        method: Direct(special::gamma),
    }
}

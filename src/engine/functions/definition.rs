//! What an entry in the table of functions declares.

use super::{Function, Rule};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::intervals::IntervalRule;
use crate::engine::number::Number;
use crate::engine::settings::Angle;

/// What a function can be applied to.
pub trait Argument: Sized {
    fn through(&self, function: Function, cx: &Context) -> Result<Self>;
}

/// The topic in which a function's word is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Arithmetic,
    Powers,
    Rounding,
    Trigonometry,
    Special,
    Integers,
}

/// What a function makes of an operand with a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// It wants a number with no unit.
    Plain,
    /// It wants an angle, which is in the angle unit unless it has its own.
    Angle,
    /// The result is measured as the operand is.
    KeepsUnit,
    /// The result is the same in any unit.
    IgnoresUnit,
    /// It takes that root of the unit too.
    Root(i64),
    /// The result is the operand's size, and is of its kind.
    Magnitude,
}

/// The reals at which a function is real, apart from its poles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    All,
    /// Greater than this.
    Above(i8),
    /// This or more.
    From(i8),
    /// From -1 to 1.
    UnitClosed,
    /// Between -1 and 1.
    UnitOpen,
    /// At least 1 in size.
    OutsideClosed,
    /// More than 1 in size.
    OutsideOpen,
    /// Above 0, and up to 1.
    UnitPositive,
    /// From -1/e up.
    FromMinusRecipE,
}

/// The places within its domain at which a function is infinite, jumps or has a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breaks {
    None,
    /// A corner or an upright tangent at zero.
    CornerAtZero,
    JumpAtZero,
    JumpsAtIntegers,
    /// Halfway between the integers.
    JumpsAtHalves,
    PoleAt(i8),
    /// At this integer and each one below it.
    PolesFrom(i8),
    /// Where this other function of the same argument is zero.
    PolesAtZerosOf(Function),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    None,
    Even,
    Odd,
}

#[derive(Clone, Copy)]
pub(super) enum Method {
    Direct(fn(&Number, &Context) -> Result<Number>),
    /// By the definition in other functions.
    Formula,
}

pub struct Definition {
    /// Its name in an expression.
    pub name: &'static str,
    /// Its names as a word, with spaces between and the main one first.
    pub names: &'static str,
    pub family: Family,
    pub effect: &'static str,
    pub help: &'static str,
    pub examples: &'static [&'static str],
    pub terms: &'static str,
    pub elsewhere: &'static str,
    pub related: &'static str,
    pub operand: Operand,
    /// Whether its result is in the angle unit.
    pub gives_angle: bool,
    pub domain: Domain,
    pub breaks: Breaks,
    pub symmetry: Symmetry,
    /// Whether it is never negative where it is real.
    pub is_nonnegative: bool,
    /// Whether quotes may leave out the parentheses around its operand, as in `'sin x'`.
    pub is_elementary: bool,
    /// Those of its names that a formula can't define, and after which a minus sign starts the
    /// operand, as in `sin -1`. None may be added, since a program may use any other name.
    pub reserved: &'static str,
    /// Whether `name^2(x)` is the square of its value, as it is for `sin`.
    pub has_powers: bool,
    /// The function that gives an argument for each of its values. There may be others, unless it
    /// is one-to-one.
    pub inverse: Option<Function>,
    pub is_one_to_one: bool,
    /// In radians, and away from the breaks.
    pub derivative: Option<Rule>,
    /// The same function in terms of more basic ones.
    pub formula: Option<Rule>,
    /// Its value at zero, where the formula has none.
    pub at_zero: Option<Rule>,
    /// How the solvers bound it over a stretch. Without one they use its formula, or else samples.
    pub intervals: Option<IntervalRule>,
    pub(super) method: Method,
}

impl Definition {
    /// What an entry is unless it says otherwise.
    pub(super) const USUAL: Self = Self {
        name: "",
        names: "",
        family: Family::Special,
        effect: "x -- y",
        help: "",
        examples: &[],
        terms: "",
        elsewhere: "",
        related: "",
        operand: Operand::Plain,
        gives_angle: false,
        domain: Domain::All,
        breaks: Breaks::None,
        symmetry: Symmetry::None,
        is_nonnegative: false,
        is_elementary: false,
        reserved: "",
        has_powers: false,
        inverse: None,
        is_one_to_one: false,
        derivative: None,
        formula: None,
        at_zero: None,
        intervals: None,
        method: Method::Formula,
    };
}

impl Function {
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The function that has this among its names, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| is_among(function.definition().names, name))
    }

    /// The same, if it [has powers](Definition::has_powers).
    pub fn with_powers(name: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied().filter(|it| it.definition().has_powers);
        all.find(|function| is_among(function.definition().names, name))
    }

    /// See [`Definition::reserved`].
    pub fn is_reserved(name: &str) -> bool {
        Self::ALL.iter().any(|function| is_among(function.definition().reserved, name))
    }

    /// Its value, with angles in the context's unit.
    #[inline]
    pub fn value(self, x: &Number, cx: &Context) -> Result<Number> {
        match self.definition().method {
            Method::Direct(function) => function(x, cx),
            Method::Formula => self.by_formula(x, cx),
        }
    }

    fn by_formula(self, x: &Number, cx: &Context) -> Result<Number> {
        let definition = self.definition();
        let mut inner = *cx;
        if definition.operand != Operand::Angle && !definition.gives_angle {
            inner.settings.angle = Angle::Radians;
        }
        let rule = definition.at_zero.filter(|_| x.is_zero()).or(definition.formula);
        let rule = rule.ok_or_else(|| Error::failed("has no definition"))?;
        let is_pole = match definition.breaks {
            Breaks::PolesAtZerosOf(divisor) => divisor.value(x, &inner)?.is_zero(),
            _ => x.is_zero() && definition.at_zero.is_none() && rule.value(x, &inner).is_err(),
        };
        if is_pole {
            let place = x.abbreviated(&cx.settings, 40);
            return Err(Error::failed(format!("is not defined at {place}")).with_cause(Cause::Pole));
        }
        let value = rule.value(x, &inner)?;
        if x.is_exact() { Ok(value) } else { value.approximate(cx) }
    }
}

/// Whether a name is one of these, which have spaces between, in any letter case.
pub(super) fn is_among(names: &str, name: &str) -> bool {
    names.split_ascii_whitespace().any(|own| own.eq_ignore_ascii_case(name))
}

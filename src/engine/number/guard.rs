//! Computing with spare digits, and coming back to the working precision.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::number::{Budget, Number, Real, within_step};
use crate::engine::settings::{DOUBLE_PRECISION, Settings};

/// Enough to absorb the rounding of a long run of operations.
pub const GUARD_DIGITS: u32 = 20;

/// The digits that a result must have right. A low precision still computes in doubles.
pub fn working_digits(cx: &Context) -> u32 {
    cx.settings.precision.max(DOUBLE_PRECISION)
}

/// The same context with so many more digits, for work whose result is then settled.
pub fn finer<'a>(cx: &Context<'a>, extra: u32) -> Context<'a> {
    let mut fine = within_step(cx);
    fine.settings.precision = working_digits(cx).saturating_add(extra);
    fine
}

/// The same context for a numerical method, in which irrational results are approximate.
pub fn numerical<'a>(cx: &Context<'a>) -> Context<'a> {
    let mut numerical = *cx;
    numerical.settings.exact_reals = false;
    numerical
}

/// A numerical context that is the same everywhere, in which fractions stay exact.
pub fn with_digits(digits: u32) -> Context<'static> {
    let settings = Settings { precision: digits, exact: 0, ..Settings::default() };
    numerical(&Context::new(settings, &NullHost))
}

/// Brings a result under this context's precision and `exact` setting.
pub fn settle(value: &Number, cx: &Context) -> Result<Number> {
    value.clone().settled(cx)
}

/// Evaluates a closed formula in exact reals, so that it loses nothing to cancellation. An approximate
/// operand counts as the fraction that it holds, and makes the result approximate.
pub fn exactly(
    operands: &[Real],
    formula: impl FnOnce(&[Real], &Context) -> Result<Real>,
    cx: &Context,
) -> Result<Real> {
    let budget = Budget::new(cx).patient();
    let mut inner = within_step(&budget.context());
    inner.settings.exact_reals = true;
    let held = |x: &Real| if x.is_exact() { Ok(x.clone()) } else { x.exact(cx) };
    let result = formula(&operands.iter().map(held).collect::<Result<Vec<_>>>()?, &inner)?;
    match operands.iter().all(Real::is_exact) && (cx.settings.exact_reals || result.is_rational()) {
        true => result.settled(cx),
        false => result.approximate(cx),
    }
}

//! The physical constants, read from their asset when one is first needed.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::quantity::Quantity;
use super::table;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, exactly, finer, settle};
use crate::engine::number::{self, Number, Real, elementary, special};

static ROWS: LazyLock<HashMap<&str, Row>> = LazyLock::new(|| {
    ron::from_str(include_str!("../../../assets/constants.ron")).expect("the constants are sound")
});

/// The asset's heading explains the fields.
#[derive(Deserialize)]
struct Row {
    is: &'static str,
    #[serde(default)]
    unit: &'static str,
}

pub fn constant(name: &str, cx: &Context) -> Result<Quantity> {
    let number = settle(&number_of(name, &finer(cx, GUARD_DIGITS))?, cx)?;
    match row(name)?.unit {
        "" => Ok(number.into()),
        unit => Ok(Quantity { number, unit: table::built_in(unit) }),
    }
}

fn row(name: &str) -> Result<&'static Row> {
    ROWS.get(name).ok_or_else(|| Error::failed(format!("there is no constant {name}")))
}

/// The positive root of x = 5(1 - exp(-x)), which is 5 + W(-5 exp(-5)).
fn wien_root(_: &[Real], cx: &Context) -> Result<Real> {
    (cx.real(special::lambert_w(&(cx.real(-5).exp() * -5).get()?, cx)) + 5).get()
}

fn number_of(name: &str, cx: &Context) -> Result<Number> {
    row(name)?.is.split(' ').try_fold(Number::from(1), |product, factor| {
        let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
        let base = match number::parse(base.trim_start_matches('~'))? {
            // Rounding here, and not to a double, keeps false digits out of a high precision.
            Some(measured) if base.starts_with('~') => measured.approximate(cx)?,
            Some(number) => number,
            None if base == "pi" => elementary::pi(cx)?.into(),
            None if base == "wien_root" => exactly(&[], wien_root, cx)?.into(),
            None => number_of(base, cx)?,
        };
        let power = number::parse(power)?.ok_or_else(|| Error::wants("a power", power))?;
        product.mul(&base.pow(&power, cx)?, cx)
    })
}

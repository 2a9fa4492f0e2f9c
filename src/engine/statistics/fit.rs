//! Curves of best fit through paired data, by least squares. Results keep their guard digits.

use super::moments::{correlation, line, variance};
use crate::engine::analysis::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::limits;
use crate::engine::matrices::{Matrix, least_squares};
use crate::engine::number::elementary::{exp, ln};
use crate::engine::number::{Number, unbounded};
use crate::engine::value::Value;
use crate::engine::value::sort::distinct_indexes;

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// Of this degree.
    Polynomial(usize),
    /// a e^(bx)
    Exponential,
    /// a + b ln x
    Logarithmic,
    /// a x^b
    Power,
}

/// A model with the data that it was fitted to.
pub struct Fit {
    pub model: Model,
    /// A polynomial's coefficients, from the highest power down; or a and b.
    pub parameters: Vec<Number>,
    /// On the scales on which the model is linear.
    xs: Vec<Value>,
    ys: Vec<Value>,
}

impl Fit {
    /// The two lists must be of one length.
    pub fn new(model: Model, xs: &[Value], ys: &[Value], cx: &Context) -> Result<Self> {
        let fine = &finer(cx, 2 * GUARD_DIGITS);
        let xs = scaled(xs, matches!(model, Model::Logarithmic | Model::Power), "xs", fine)?;
        let ys = scaled(ys, matches!(model, Model::Exponential | Model::Power), "ys", fine)?;
        let degree = if let Model::Polynomial(degree) = model { degree } else { 1 };
        let distinct = distinct_indexes(cx, &xs)?.len();
        if distinct <= degree {
            let wanted = format!("at least {} different xs for this fit", degree.saturating_add(1));
            return Err(Error::wants(wanted, distinct));
        }
        let parameters = match model {
            Model::Polynomial(_) => polynomial(&xs, &ys, degree, cx)?,
            _ => {
                let [slope, intercept] = line(&xs, &ys, fine)?;
                let is_plain = model == Model::Logarithmic;
                vec![if is_plain { intercept } else { exp(&intercept, fine)? }, slope]
            }
        };
        Ok(Self { model, parameters, xs, ys })
    }

    /// Its y at this x.
    pub fn at(&self, x: &Number, cx: &Context) -> Result<Number> {
        match (self.model, &self.parameters[..]) {
            (Model::Exponential, [a, b]) => a.mul(&exp(&b.mul(x, cx)?, cx)?, cx),
            (Model::Logarithmic, [a, b]) => a.add(&b.mul(&ln(x, cx)?, cx)?, cx),
            (Model::Power, [a, b]) => a.mul(&x.pow(b, cx)?, cx),
            (_, coefficients) => Polynomial::new(coefficients.iter().cloned()).at(x, cx),
        }
    }

    /// The share of the variance that it explains, on the scale on which it was fitted.
    pub fn r_squared(&self, cx: &Context) -> Result<Number> {
        let fine = &unbounded(&finer(cx, 2 * GUARD_DIGITS));
        if distinct_indexes(cx, &self.ys)?.len() == 1 {
            return Err(Error::failed("the ys are all equal, so R² is undefined"));
        }
        if !matches!(self.model, Model::Polynomial(_)) {
            let r = correlation(&self.xs, &self.ys, fine)?;
            return Ok(r.mul(&r, fine)?.into());
        }
        let fitted = self.xs.iter().map(|x| self.at(x.number()?, fine).map(Value::from));
        let explained = variance(&fitted.collect::<Result<Vec<_>>>()?, 1, fine)?;
        Ok(explained.div(&variance(&self.ys, 1, fine)?, fine)?.into())
    }
}

/// The data as real numbers, or their logarithms.
fn scaled(data: &[Value], is_logarithmic: bool, name: &str, cx: &Context) -> Result<Vec<Value>> {
    cx.host.reserve(size_of_val(data))?;
    let scale =
        |value: &Value| {
            cx.poll()?;
            let real = value.real()?;
            real.check_finite()?;
            match is_logarithmic {
                true if real.is_zero() || real.is_negative() => Err(value
                    .type_error(&format!("{name} above 0, as this fit takes their logarithms"))),
                true => ln(&real.clone().into(), cx).map(Value::from),
                false => Ok(real.clone().into()),
            }
        };
    data.iter().map(scale).collect()
}

/// Approximate data count as the fractions that they hold, since rounding a power of x would be
/// magnified many times over.
fn polynomial(xs: &[Value], ys: &[Value], degree: usize, cx: &Context) -> Result<Vec<Number>> {
    limits::DEGREE.check(degree)?;
    let inner = &unbounded(cx);
    let held = |value: &Value| match value.number()? {
        number if number.is_exact() => Ok(number.clone()),
        number => number.exact(inner),
    };
    let powers = Matrix::build((xs.len(), degree + 1), cx, |row, column| match degree - column {
        0 => Ok(1.into()),
        power => held(&xs[row])?.pow(&(power as i64).into(), inner),
    })?;
    let sides = Matrix::build((ys.len(), 1), cx, |row, _| held(&ys[row]))?;
    let coefficients = least_squares(&powers, &sides, &finer(cx, GUARD_DIGITS))?.rows.concat();
    match xs.iter().chain(ys).all(Value::is_exact) {
        true => Ok(coefficients),
        false => {
            coefficients.iter().map(|it| it.approximate(&finer(cx, 2 * GUARD_DIGITS))).collect()
        }
    }
}

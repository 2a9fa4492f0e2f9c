//! A range of the real line, whose ends may be infinite.

use super::place::Place;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Real;

/// A search toward an infinite end goes as far as ten to this power.
pub const REACH: i64 = 300;

#[derive(Clone)]
pub struct Range {
    /// `None` stands for an infinite end.
    pub low: Option<Place>,
    pub high: Option<Place>,
}

impl Range {
    pub fn is_finite(&self) -> bool {
        self.low.is_some() && self.high.is_some()
    }

    /// The ends, with an infinite one put ten to this power beyond zero or the other end.
    pub fn within(&self, exponent: i64, cx: &Context) -> Result<[Place; 2]> {
        let reach = (0..exponent).try_fold(Real::ONE, |power, _| power.mul(&Real::int(10), cx))?;
        let beyond = |other: &Option<Place>, reach: Real| {
            let start = other.as_ref().map_or(Ok(Real::ZERO), |other| other.value(cx))?;
            let start = if start.is_negative() == reach.is_negative() { start } else { Real::ZERO };
            Ok(Place::exact(start.add(&start, cx)?.add(&reach, cx)?.exact(cx)?))
        };
        let low: Result<_> = self.low.clone().map_or_else(|| beyond(&self.high, reach.neg()), Ok);
        Ok([low?, self.high.clone().map_or_else(|| beyond(&self.low, reach), Ok)?])
    }
}

//! Functions that a node knows only by their values in balls.
//!
//! To add one, declare a [`Special`] beside its formula, list it in `special::ALL` so that
//! sessions can name it, and call [`Special::apply`].

use super::node::Operation;
use super::sign::make;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::real::Real;

pub struct Special {
    /// Its name in a session, which must never change.
    pub name: &'static str,
    pub operands: usize,
    /// The value, given the operands and a ball for each, at the bits of those balls. Where they
    /// are too wide, or outside the domain, it gives a ball that is unknown.
    pub ball: fn(&[Real], &[Ball], &Context) -> Result<Ball>,
}

impl Special {
    /// The exact value at exact operands, as one step of a chain.
    pub fn apply(&'static self, operands: &[Real], cx: &Context) -> Result<Real> {
        make(Operation::Special(self), operands.to_vec().into(), cx)?.settled(cx)
    }
}

//! The machine's hold on its host, which notices whether code has had any effect.

use std::ops::{Deref, DerefMut};

use crate::engine::error::Result;
use crate::engine::host::Host;

/// Every effect needs the host mutably, so counting those borrows counts the effects.
pub struct CountingHost<'a> {
    host: &'a mut (dyn Host + 'a),
    effects: usize,
    /// How many of them only read a script.
    readings: usize,
}

impl<'a> CountingHost<'a> {
    pub(super) fn new(host: &'a mut dyn Host) -> Self {
        Self { host, effects: 0, readings: 0 }
    }

    /// While this stays the same, running again from the same state gives the same result.
    pub fn effects(&self) -> usize {
        self.effects
    }

    pub fn read_script(&mut self, path: &str) -> Result<String> {
        self.readings += 1;
        self.read_file(path)
    }

    /// While this stays the same, the program has changed no file and waited for no input.
    pub fn epoch(&self) -> (usize, usize) {
        (std::ptr::from_ref(self).addr(), self.effects - self.readings)
    }
}

impl<'a> Deref for CountingHost<'a> {
    type Target = dyn Host + 'a;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.host
    }
}

impl DerefMut for CountingHost<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.effects += 1;
        self.host
    }
}

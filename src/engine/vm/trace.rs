//! Finding where an error happened, and through which calls.

use super::Machine;
use super::code::Code;
use crate::engine::error::Error;
use crate::engine::source::{Place, Span};

/// How many places are kept from each end of a long chain of calls.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 3;

impl Machine<'_> {
    /// Adds the places of the calls above `floor`. An inlined block counts as called by its word.
    pub(super) fn trace(&self, error: Error, floor: usize) -> Error {
        let mut places: Vec<Place> = Vec::new();
        for frame in self.frames[floor..].iter().rev() {
            let Ok((body, _)) = frame.block.parts() else {
                continue;
            };
            let (Some(source), Some(code)) = (&body.source, Code::of(&frame.block)) else {
                continue;
            };
            let mut address = frame.next.checked_sub(1);
            while let Some(site) = address.map(|address| code.sites[address as usize]) {
                address = site.inlined_by;
                let is_repeat = |seen: &Place| {
                    seen.span == site.span && std::sync::Arc::ptr_eq(&seen.source, source)
                };
                if site.span == Span::default() || places.iter().any(is_repeat) {
                    continue;
                }
                if places.len() == INNERMOST + OUTERMOST {
                    places.remove(INNERMOST);
                }
                places.push(Place::new(source, site.span));
            }
        }
        places.into_iter().fold(error, Error::at)
    }
}

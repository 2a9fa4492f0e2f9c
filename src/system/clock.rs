//! The time of day and the local time zone, and a record of what a line was told of them.

use std::cell::RefCell;
use std::collections::VecDeque;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::engine::error::{Error, Result};

/// The current second, in the local zone.
pub fn now() -> Result<ZonedDateTime> {
    let zone = TimeZone::try_system().or_else(|_| match std::env::var_os("TZ") {
        Some(name) => Err(Error::failed(format!("TZ is {name:?}, which is no time zone"))
            .with_hint("set it to a name such as Europe/Paris")),
        // A container often has no zone, and its clock is then in UTC.
        None => Ok(TimeZone::UTC),
    })?;
    let now = Timestamp::now();
    Ok(Timestamp::from_second(now.as_second()).unwrap_or(now).to_zoned_datetime(zone))
}

/// Each time that the clock showed, in order, with how often it was asked meanwhile.
pub type Readings = Vec<(ZonedDateTime, u64)>;

/// A clock that notes its readings, and can give earlier ones again.
#[derive(Default)]
pub struct Clock {
    given: RefCell<Readings>,
    to_repeat: RefCell<VecDeque<(ZonedDateTime, u64)>>,
}

impl Clock {
    pub fn now(&self) -> Result<ZonedDateTime> {
        let now = self.repeated().map_or_else(now, Ok)?;
        let mut given = self.given.borrow_mut();
        match given.last_mut() {
            Some((last, count)) if last.timestamp() == now.timestamp() => *count += 1,
            _ => given.push((now.clone(), 1)),
        }
        Ok(now)
    }

    /// The last reading stays, for a line that now asks more often than it did.
    fn repeated(&self) -> Option<ZonedDateTime> {
        let mut readings = self.to_repeat.borrow_mut();
        while readings.len() > 1 && readings[0].1 == 0 {
            readings.pop_front();
        }
        let (time, left) = readings.front_mut()?;
        *left = left.saturating_sub(1);
        Some(time.clone())
    }

    /// Gives these readings from now on or, if there are none, the true time.
    pub fn repeat(&self, readings: &[(ZonedDateTime, u64)]) {
        self.to_repeat.replace(readings.iter().cloned().collect());
    }

    /// The readings since the last call.
    pub fn take_readings(&self) -> Readings {
        self.given.take()
    }
}

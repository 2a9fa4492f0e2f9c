//! Getchl's failure codes, each kept without its minus sign.

use crate::engine::error::Error;

pub const TOO_FEW: u8 = 1;
pub const FULL: u8 = 2;
pub const DIVISION: u8 = 3;
pub const NO_PREVIOUS: u8 = 4;
pub const NO_INPUT: u8 = 5;
pub const NULL: u8 = 6;
pub const BAD_NAME: u8 = 7;
pub const BAD_FILE: u8 = 8;
pub const BAD_LABEL: u8 = 9;

/// Why a command did not do its work.
pub enum Fault {
    /// It was short of operands, which safe mode forgives.
    Short,
    Code(u8),
    /// The whole run must end.
    Fatal(Error),
}

pub type Attempt<T = ()> = Result<T, Fault>;

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

/// What a failure of the host's files comes to.
pub fn of_file(error: Error) -> Fault {
    match error.is_catchable() {
        true => Fault::Code(BAD_FILE),
        false => Fault::Fatal(error),
    }
}

pub fn describe(code: u8) -> String {
    let meaning = match code {
        TOO_FEW => "too few values",
        FULL => "stack full",
        DIVISION => "division by 0",
        NO_PREVIOUS => "no previous command",
        NO_INPUT => "no input",
        NULL => "null character",
        BAD_NAME => "unknown name",
        BAD_FILE => "bad file",
        BAD_LABEL => "unknown label",
        _ => "failed",
    };
    format!("{} {meaning}", -i16::from(code))
}

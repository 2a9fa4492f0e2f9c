//! What goes wrong in a program, and where.

use std::fmt;

use crate::engine::source::Place;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// How a failure is to be handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// An ordinary failure.
    Failed,
    /// The program's own `FAIL`, whose message stands as it is.
    Raised,
    /// Too few operands, which safe mode forgives.
    Underflow,
    /// Text that is not a program.
    Syntax,
    /// Text with an open bracket, brace or string, which more lines may complete.
    Incomplete,
    /// One of the limits was reached.
    Limit,
    /// The host asked to stop: Ctrl-C, or the preview's deadline.
    Interrupted,
    /// The host allows no effects.
    Refused,
    /// Output could not be written, so going on would lose results.
    Output,
    /// The program asked to end. It unwinds as an error does, but is a success.
    Quit,
}

/// Why something failed, where code needs to know. Nothing reads a message to find out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A function had one sign at every sample.
    NoChangeOfSign,
    /// A result is too large or too small for an approximate number.
    OutOfRange,
    /// A function is infinite at its operand.
    Pole,
    /// A word can't use this operand, given as `Value::describe` gives it.
    Operand(String),
    /// The terms of a series cancelled as far as it went.
    Cancelled,
    /// A function swings without end.
    NoLimit,
    /// A word wants a plain value, and met an uncertain one.
    Uncertain,
    /// The deque has fewer values than a word needs.
    TooFew { needed: usize, found: usize },
    /// No exact method solves an equation.
    Unsolved,
}

/// Another spelling for a piece of a line, which the screen can put in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub wrong: String,
    pub right: String,
}

/// A failure. It is one pointer wide, so that results stay in registers.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: Option<Cause>,
    message: String,
    hint: Option<String>,
    suggestion: Option<Suggestion>,
    places: Vec<Place>,
}

impl Error {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        let (cause, hint, suggestion) = (None, None, None);
        Self(Box::new(Details { kind, cause, message, hint, suggestion, places: Vec::new() }))
    }

    /// An ordinary failure. The machine puts the word's name in front of the message.
    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Failed, message)
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// An operand of the wrong kind or size, as in "wants a list, found the number 5".
    pub fn wants(wanted: impl fmt::Display, found: impl fmt::Display) -> Self {
        Self::failed(format!("wants {wanted}, found {found}"))
    }

    pub fn underflow(wanted: usize, found: usize) -> Self {
        let plural = if wanted == 1 { "" } else { "s" };
        let cause = Cause::TooFew { needed: wanted, found };
        let found = match found {
            0 => "the deque is empty".to_owned(),
            _ => format!("the deque holds {found}"),
        };
        // A count beyond 64 bits has been cut down to this.
        let message = match wanted < isize::MAX as usize {
            true => format!("wants {wanted} value{plural}, but {found}"),
            false => format!("wants more values than any deque holds, and {found}"),
        };
        Self::new(ErrorKind::Underflow, message).with_cause(cause)
    }

    pub fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "interrupted")
    }

    pub fn quit() -> Self {
        Self::new(ErrorKind::Quit, "quit")
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn cause(&self) -> Option<&Cause> {
        self.0.cause.as_ref()
    }

    /// What went wrong, without the hint. `Display` gives both.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    pub fn suggestion(&self) -> Option<&Suggestion> {
        self.0.suggestion.as_ref()
    }

    /// The culprit, then each call that led to it, innermost first.
    pub fn places(&self) -> &[Place] {
        &self.0.places
    }

    /// Whether a program may recover from it, with `TRY`, `@` or a dialect's own rule.
    pub fn is_catchable(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind(), Failed | Raised | Underflow | Syntax | Incomplete)
    }

    /// Adds the culprit's place or, if there is one already, a caller's.
    pub fn at(mut self, place: Place) -> Self {
        self.0.places.push(place);
        self
    }

    /// Puts what failed in front of the message.
    pub fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    pub fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        (self.0.hint, self.0.suggestion) = (Some(hint.into()), None);
        self
    }

    /// Adds the spelling that the message or the hint shows first. It goes after `with_hint`.
    pub fn suggesting(mut self, wrong: impl Into<String>, right: impl Into<String>) -> Self {
        self.0.suggestion = Some(Suggestion { wrong: wrong.into(), right: right.into() });
        self
    }

    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }
}

/// The message and the hint, as `TRY` pushes them.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(formatter, "; {hint}"))
    }
}

impl std::error::Error for Error {}

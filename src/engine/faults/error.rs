//! What goes wrong in a program, and where.

use std::fmt;

use super::wording;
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
///
/// `TRY` pushes its text, which therefore can't change once it is released. Where that text is hard
/// to read, the error has a plain one too, and that is what a person is shown.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: Option<Cause>,
    /// What a person reads.
    shown: Text,
    /// What a program is given.
    caught: Text,
    /// The names of the word that `shown` starts with, until the place tells which was written.
    word_names: &'static str,
    suggestion: Option<Suggestion>,
    places: Vec<Place>,
}

#[derive(Clone, Debug)]
struct Text {
    message: String,
    hint: Option<String>,
}

impl Error {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let caught = Text { message: message.into(), hint: None };
        Self(Box::new(Details {
            kind,
            cause: None,
            shown: caught.clone(),
            caught,
            word_names: "",
            suggestion: None,
            places: Vec::new(),
        }))
    }

    /// An ordinary failure. The machine puts the word's name in front of the message.
    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Failed, message)
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// An operand of the wrong kind or size, as in "needs a list, but found the number 5".
    pub fn wants(wanted: impl fmt::Display, found: impl fmt::Display) -> Self {
        Self::failed(format!("wants {wanted}, found {found}"))
            .with_plain_message(format!("needs {wanted}, but found {found}"))
    }

    pub fn underflow(wanted: usize, found: usize) -> Self {
        let plural = if wanted == 1 { "" } else { "s" };
        let held = match found {
            0 => "the deque is empty".to_owned(),
            _ => format!("the deque holds {found}"),
        };
        // A count beyond 64 bits has been cut down to this.
        if wanted >= isize::MAX as usize {
            let message = format!("wants more values than any deque holds, and {held}");
            return Self::new(ErrorKind::Underflow, message);
        }
        Self::new(ErrorKind::Underflow, format!("wants {wanted} value{plural}, but {held}"))
            .with_cause(Cause::TooFew { needed: wanted, found })
            .with_plain_message(wording::too_few(wanted, found, &[]))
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
        &self.0.shown.message
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.shown.hint.as_deref()
    }

    /// The message and the hint, as `TRY` pushes them.
    pub fn as_caught(&self) -> &impl fmt::Display {
        &self.0.caught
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
        let mut names = std::mem::take(&mut self.0.word_names).split(' ');
        if let Some(main) = names.next()
            && let Some(written) = names.find(|name| name.eq_ignore_ascii_case(place.text()))
        {
            self.0.shown.message = self.message().replacen(main, written, 1);
        }
        self.0.places.push(place);
        self
    }

    /// Puts what failed in front of the message.
    pub fn about(mut self, subject: impl fmt::Display) -> Self {
        for text in [&mut self.0.shown, &mut self.0.caught] {
            text.message = format!("{subject}: {}", text.message);
        }
        self.0.word_names = "";
        self
    }

    /// Puts the word or the command that failed in front of the message.
    pub fn in_word(self, name: &str) -> Self {
        let plain = wording::in_word(name, self.message());
        self.about(format_args!("`{name}`")).with_plain_message(plain)
    }

    /// The same for a word with these names and this stack effect, each with spaces between.
    pub fn in_declared_word(mut self, names: &'static str, effect: &str) -> Self {
        if let Some(&Cause::TooFew { needed, found }) = self.cause() {
            let operands = effect.split(' ').take_while(|name| *name != "--");
            self.0.shown.message = wording::too_few(needed, found, &Vec::from_iter(operands));
        }
        self = self.in_word(names.split(' ').next().unwrap_or(names));
        self.0.word_names = names;
        self
    }

    pub fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        let hint = hint.into();
        self.0.caught.hint = Some(hint.clone());
        self.with_plain_hint(hint)
    }

    /// Changes the message that a person reads, and leaves what `TRY` pushes.
    pub fn with_plain_message(mut self, message: impl Into<String>) -> Self {
        self.0.shown.message = message.into();
        self
    }

    /// The same for the hint.
    pub fn with_plain_hint(mut self, hint: impl Into<String>) -> Self {
        (self.0.shown.hint, self.0.suggestion) = (Some(hint.into()), None);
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

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)?;
        self.hint.as_ref().map_or(Ok(()), |hint| write!(formatter, "; {hint}"))
    }
}

/// The message and the hint, as a person reads them.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.shown.fmt(formatter)
    }
}

impl std::error::Error for Error {}

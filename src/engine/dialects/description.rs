//! What the rest of walc needs to know about each dialect, so that it need not name any.

use crate::engine::settings::Dialect;

/// How a dialect's text is cut into tokens, for colouring, completion and continued lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// Walc's brackets, strings, comments and colon commands.
    Walc,
    /// Words between spaces. No line goes on in the next.
    Words,
    /// The same, but `{` and `}` enclose a block, which may span lines.
    WordsAndBraces,
    /// Each character is a command, spaces too, and runs as soon as it is typed or read.
    Keys,
}

/// What a program's numbered fields are when it has no rows and no arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fields {
    None,
    /// A script has a row of its arguments, even when that is empty.
    Arguments,
    /// The words of stdin. The first argument may then be the program itself.
    Input,
}

pub struct Description {
    pub syntax: Syntax,
    pub fields: Fields,
    /// Whether every number is a double, and so needs no mark to say that it is approximate.
    pub only_doubles: bool,
    /// A line on what it is and then a few examples, for help. Walc has its own.
    pub introduction: Option<&'static str>,
    /// What it says on stderr at the end of a batch run.
    pub farewell: Option<&'static str>,
}

impl Dialect {
    pub const fn describe(self) -> Description {
        const PLAIN: Description = Description {
            syntax: Syntax::Words,
            fields: Fields::None,
            only_doubles: false,
            introduction: None,
            farewell: None,
        };
        match self {
            Self::Walc => Description { syntax: Syntax::Walc, fields: Fields::Arguments, ..PLAIN },
            Self::Dcr => Description {
                only_doubles: true,
                introduction: Some(include_str!("../../../assets/help/dcr.txt")),
                ..PLAIN
            },
            Self::Rsc => Description {
                fields: Fields::Input,
                only_doubles: true,
                introduction: Some(include_str!("../../../assets/help/rsc.txt")),
                ..PLAIN
            },
            Self::Cyl => Description {
                syntax: Syntax::WordsAndBraces,
                introduction: Some(include_str!("../../../assets/help/cyl.txt")),
                farewell: Some("Thank you for using CalcYouLater."),
                ..PLAIN
            },
            Self::Getchl => Description {
                syntax: Syntax::Keys,
                introduction: Some(include_str!("../../../assets/help/getchl.txt")),
                ..PLAIN
            },
        }
    }

    /// Whether key mode hands each key to the dialect, and not to Walc's keymap.
    pub fn runs_by_key(self) -> bool {
        self.describe().syntax == Syntax::Keys
    }
}

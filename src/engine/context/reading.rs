//! What reading a literal depends on, besides its text.

/// The raised digits, from 0 to 9.
pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The names that stand for the user's units, and not for built-in ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct OwnUnits<'a> {
    pub defined: &'a [String],
    /// Those that the program being read goes on to define.
    pub declared: &'a [String],
}

impl<'a> OwnUnits<'a> {
    pub fn names(self) -> impl Iterator<Item = &'a str> {
        self.defined.iter().chain(self.declared).map(String::as_str)
    }
}

/// The default knows only the built-in units.
#[derive(Clone, Copy, Debug, Default)]
pub struct LiteralContext<'a> {
    pub units: OwnUnits<'a>,
    /// Whether the text is a session's, which may come from long ago or from another machine.
    pub is_saved: bool,
}

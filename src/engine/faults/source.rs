//! Program text, and places within it.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A piece of program text, with where it came from.
#[derive(Debug)]
pub struct Source {
    /// The file's name. Typed text has none.
    pub name: Option<String>,
    /// The number of the text's first line within its file, from 1.
    pub first_line: usize,
    pub text: String,
    /// Whether it is a script's, and not typed, piped or given in a flag.
    pub is_file: bool,
    /// Whether it is the command's bare arguments, as in `walc 22/7`.
    pub is_arguments: bool,
    pub declared: Declared,
}

/// The names that a text defines. The reader finds them once, when it first needs them.
#[derive(Debug, Default)]
pub struct Declared {
    pub units: OnceLock<Vec<String>>,
    pub variables: OnceLock<HashSet<String>>,
}

impl Source {
    /// Text that belongs to no file.
    pub fn typed(text: impl Into<String>) -> Arc<Self> {
        Self::new(None, 1, text)
    }

    pub fn new(name: Option<&str>, first_line: usize, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self::unshared(name, first_line, text.into(), name.is_some()))
    }

    /// Text from stdin or a flag, which has a name although it is no file's.
    pub fn given(name: &str, first_line: usize, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self::unshared(Some(name), first_line, text.into(), false))
    }

    pub fn arguments(text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { is_arguments: true, ..Self::unshared(None, 1, text.into(), false) })
    }

    /// Some lines of the same text.
    pub fn part(&self, first_line: usize, text: &str) -> Arc<Self> {
        Arc::new(Self::unshared(self.name.as_deref(), first_line, text.to_owned(), self.is_file))
    }

    fn unshared(name: Option<&str>, first_line: usize, text: String, is_file: bool) -> Self {
        let (name, declared) = (name.map(str::to_owned), Declared::default());
        Self { name, first_line, text, is_file, is_arguments: false, declared }
    }
}

/// A range of bytes in a [`Source`]. The limit on a line's size keeps it within 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(start), end: narrow(end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A span together with its text.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Place {
    pub fn new(source: &Arc<Source>, span: Span) -> Self {
        Self { source: Arc::clone(source), span }
    }

    /// The text that the span covers.
    pub fn text(&self) -> &str {
        self.source.text.get(self.span.range()).unwrap_or("")
    }

    /// The line's number and the column in characters, both from 1.
    pub fn line_and_column(&self) -> (usize, usize) {
        let line = self.source.first_line + self.preceding().matches('\n').count();
        (line, self.line_parts().0.chars().count() + 1)
    }

    /// The span's first line in three parts: before the span, within it, and after it.
    pub fn line_parts(&self) -> (&str, &str, &str) {
        let preceding = self.preceding();
        let before = preceding.rsplit('\n').next().unwrap_or("");
        let rest = &self.source.text[preceding.len()..];
        let rest = rest.lines().next().unwrap_or("");
        let (within, after) = rest.split_at_checked(self.span.range().len()).unwrap_or((rest, ""));
        (before, within, after)
    }

    fn preceding(&self) -> &str {
        let start = self.span.range().start;
        self.source.text.get(..start).unwrap_or("")
    }
}

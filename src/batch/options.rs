//! What a batch run is asked to do.

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::table::{self, Mark};

pub struct BatchOptions {
    pub session: Option<SessionUse>,
    pub settings: Vec<(String, String)>,
    /// Run in order, before any rows.
    pub programs: Vec<Program>,
    /// What the programs see as `$0`, `$1` and so on.
    pub arguments: Vec<String>,
    pub rows: Option<Rows>,
    /// Where the history is written at the end.
    pub export: Option<String>,
    pub show: bool,
    pub json: bool,
}

pub enum SessionUse {
    /// Loaded, and saved if the run succeeds.
    Update(PathBuf),
    /// Only loaded.
    Load(PathBuf),
}

pub enum Program {
    Text(String),
    /// The bare arguments, which are a formula.
    Formula(String),
    File(String),
    Stdin,
}

pub struct Rows {
    /// With none, each row's fields are pushed.
    pub each: Option<String>,
    /// Whether that program came with `-e`, and is taken for each row because it names a field.
    pub is_implied: bool,
    pub end: Option<String>,
    /// Stdin if there is none.
    pub input: Option<PathBuf>,
    /// Fields are split on whitespace if there is none.
    pub table: Option<table::Options>,
    pub mark: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    pub by: Option<By>,
    /// The name of the column that the results are printed in, beside the table.
    pub add: Option<String>,
    /// Whether a gap is a string like any other.
    pub strict: bool,
    pub keep_going: bool,
}

/// What the rows are grouped by.
pub enum By {
    /// Its name, or its index in digits.
    Column(String),
    Formula(String),
}

impl By {
    /// A formula names a field. A title may have a `$` in it too, as `Price ($)` has, and a name
    /// may be written with one.
    pub fn of(text: &str) -> Self {
        let name = text.trim_start_matches('$');
        let is_word = |name: &str| interpreter::word(name).is_some();
        let is_name = name.chars().all(|next| next == ' ' || unicode_ident::is_xid_continue(next))
            && !name.split(' ').skip(1).any(is_word);
        match !is_name && fields_in(text).next().is_some() {
            true => Self::Formula(text.to_owned()),
            false => Self::Column(name.to_owned()),
        }
    }

    /// Whether it needs a header.
    pub fn has_name(&self) -> bool {
        match self {
            Self::Column(name) => name.parse::<usize>().is_err(),
            Self::Formula(text) => fields_in(text).any(|first| !first.is_ascii_digit()),
        }
    }
}

/// The first character of each field's name or index.
fn fields_in(text: &str) -> impl Iterator<Item = char> {
    let firsts = text.split('$').skip(1).filter_map(|rest| rest.chars().next());
    firsts.filter(|first| unicode_ident::is_xid_continue(*first))
}

impl BatchOptions {
    /// The other dialects print only what their programs print, unless asked.
    pub(super) fn prints(&self, dialect: Dialect) -> bool {
        dialect == Dialect::Walc || self.show || self.json
    }
}

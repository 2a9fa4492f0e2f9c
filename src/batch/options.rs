//! What a batch run is asked to do.

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::engine::settings::Dialect;
use crate::engine::table::{self, Mark};

pub struct BatchOptions {
    pub store: Option<Store>,
    pub settings: Vec<(String, String)>,
    /// Run in order, before any rows.
    pub programs: Vec<Program>,
    /// What the programs see as `$0`, `$1` and so on.
    pub arguments: Vec<String>,
    pub rows: Option<Rows>,
    pub show: bool,
    pub json: bool,
}

pub enum Store {
    /// Loaded, and saved if the run succeeds.
    Session(PathBuf),
    /// Only loaded.
    Load(PathBuf),
}

pub enum Program {
    Text(String),
    File(String),
    Stdin,
}

pub struct Rows {
    pub each: String,
    pub end: Option<String>,
    /// Stdin if there is none.
    pub input: Option<PathBuf>,
    /// Fields are split on whitespace if there is none.
    pub table: Option<table::Options>,
    pub mark: Option<Mark>,
    pub encoding: Option<&'static Encoding>,
    /// The name or index of the column by which rows are grouped.
    pub by: Option<String>,
    /// The name of the column that the results are printed in, beside the table.
    pub add: Option<String>,
    /// Whether a gap is a string like any other.
    pub strict: bool,
    pub keep_going: bool,
}

impl BatchOptions {
    /// The other dialects print only what their programs print, unless asked.
    pub(super) fn prints(&self, dialect: Dialect) -> bool {
        dialect == Dialect::Walc || self.show || self.json
    }
}

//! What a batch run is asked to do.

use std::path::PathBuf;

use super::table::{Mark, TableOptions};
use crate::engine::settings::Dialect;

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
    pub table: Option<TableOptions>,
    pub mark: Option<Mark>,
    pub keep_going: bool,
}

impl BatchOptions {
    /// The other dialects print only what their programs print, unless asked.
    pub(super) fn prints(&self, dialect: Dialect) -> bool {
        dialect == Dialect::Walc || self.show || self.json
    }
}

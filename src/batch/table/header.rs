//! Finding columns by name, whatever their case, spaces and punctuation.

use std::cell::RefCell;

use crate::engine::error::{Error, Result};

pub struct Header {
    /// As a program would write them: `unit_price` for `Unit Price (€)`.
    names: Vec<String>,
    /// The answers so far, since each row asks for the same few names.
    found: RefCell<Vec<(String, Option<usize>)>>,
}

impl Header {
    pub fn new<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        Self { names: cells.map(|cell| words(cell).join("_")).collect(), found: RefCell::default() }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        if let Some((_, index)) = self.found.borrow().iter().find(|(known, _)| known == name) {
            return Ok(*index);
        }
        let wanted = words(name).concat();
        let is_match =
            |index: &usize| !wanted.is_empty() && self.names[*index].replace('_', "") == wanted;
        let mut matches = (0..self.names.len()).filter(is_match);
        let index = matches.next();
        if let (Some(first), Some(second)) = (index, matches.next()) {
            return Err(Error::failed(format!(
                "two columns are named `{name}`; write `${first}` or `${second}`"
            )));
        }
        self.found.borrow_mut().push((name.to_owned(), index));
        Ok(index)
    }
}

/// The runs of letters and digits, in small letters and with accents composed.
fn words(text: &str) -> Vec<String> {
    let composed: String = unicode_normalization::UnicodeNormalization::nfc(text).collect();
    let runs = composed
        .split(|character: char| character == '_' || !unicode_ident::is_xid_continue(character));
    runs.filter(|run| !run.is_empty()).map(str::to_lowercase).collect()
}

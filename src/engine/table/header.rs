//! Finding columns by name, whatever their case, spaces and punctuation.

use std::cell::RefCell;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::record::Record;
use crate::engine::error::{Error, Result};

/// How well a name fits a title, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Exact,
    /// But for accents, and a part in brackets: `amount` and `Amount (EUR)`.
    Close,
    /// It is the first words: `amount` and `Amount in EUR`.
    Start,
}

#[derive(Clone)]
pub struct Header {
    /// As they are written.
    titles: Vec<String>,
    /// As a program would write them: `unit_price` for `Unit Price (€)`.
    names: Vec<String>,
    /// Under two rows of titles, each column's other title, and then its two together.
    other_titles: [Vec<String>; 2],
    /// Names that only an exact fit takes for a column's.
    variables: Vec<String>,
    /// The answers so far, since each row asks for the same few names.
    found: RefCell<Vec<(String, Option<usize>)>>,
}

impl Header {
    pub(super) fn new<'a>(cells: impl Iterator<Item = &'a str>, variables: &[String]) -> Self {
        let titles: Vec<_> = cells.map(str::to_owned).collect();
        let names = titles.iter().map(|title| words(title).join("_")).collect();
        let (other_titles, found) = Default::default();
        Self { titles, names, other_titles, variables: variables.to_vec(), found }
    }

    /// Lets `$sales_2024` find the column that has `Sales` above `2024`. One of the two rows is the
    /// header itself. An upper title also spans the empty cells after it.
    pub(super) fn stack(&mut self, upper: &Record, lower: &Record, is_upper_own: bool) {
        let mut spanning = "";
        for column in 0..self.titles.len() {
            spanning = Some(upper.cell(column)).filter(|it| !it.is_empty()).unwrap_or(spanning);
            let other = if is_upper_own { lower } else { upper };
            self.other_titles[0].push(other.cell(column).to_owned());
            self.other_titles[1].push(format!("{spanning} {}", lower.cell(column)));
        }
    }

    pub fn titles(&self) -> &[String] {
        &self.titles
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    #[inline]
    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        if let Some((_, index)) = self.found.borrow().iter().find(|(known, _)| known == name) {
            return Ok(*index);
        }
        self.search(name)
    }

    #[cold]
    fn search(&self, name: &str) -> Result<Option<usize>> {
        let is_variable = self.variables.iter().any(|variable| variable == name);
        let others = || {
            self.other_titles
                .iter()
                .find_map(|titles| best_fit(name, titles).filter(|(fit, _)| *fit < Fit::Start))
        };
        let best = self
            .best_fit(name)
            .or_else(others)
            .filter(|(fit, _)| *fit == Fit::Exact || !is_variable);
        let index = match best.as_ref().map(|(fit, columns)| (*fit, &columns[..])) {
            Some((Fit::Exact, [first, second, ..])) => {
                return Err(Error::failed(format!(
                    "two columns are named `{name}`; write `${first}` or `${second}`"
                )));
            }
            Some((_, &[first, second, ..])) => {
                return Err(Error::failed(format!(
                    "two columns fit `{name}`; write `${}` or `${}`",
                    self.names[first], self.names[second]
                )));
            }
            best => best.and_then(|(_, columns)| columns.first().copied()),
        };
        self.found.borrow_mut().push((name.to_owned(), index));
        Ok(index)
    }

    /// The best fit that any title has, and the columns that have it.
    pub(super) fn best_fit(&self, name: &str) -> Option<(Fit, Vec<usize>)> {
        best_fit(name, &self.titles)
    }
}

fn best_fit(name: &str, titles: &[String]) -> Option<(Fit, Vec<usize>)> {
    let fits: Vec<_> = titles.iter().map(|title| fit(name, title)).collect();
    let best = fits.iter().flatten().min().copied()?;
    Some((best, (0..fits.len()).filter(|index| fits[*index] == Some(best)).collect()))
}

pub(super) fn fit(name: &str, title: &str) -> Option<Fit> {
    let (wanted, own) = (words(name).concat(), words(title));
    if wanted.is_empty() || own.is_empty() {
        return (!name.is_empty() && name == title).then_some(Fit::Exact);
    }
    if own.concat() == wanted {
        return Some(Fit::Exact);
    }
    let wanted = unaccented(&wanted);
    let is_wanted = |words: &[String]| unaccented(&words.concat()) == wanted;
    let unbracketed = title.split(['(', '[', '（']).next().unwrap_or(title);
    if is_wanted(&own) || is_wanted(&words(unbracketed)) {
        return Some(Fit::Close);
    }
    const MAX_WORDS: usize = 8;
    (1..own.len().min(MAX_WORDS)).any(|count| is_wanted(&own[..count])).then_some(Fit::Start)
}

/// The runs of letters and digits, in small letters and with accents composed.
pub(super) fn words(text: &str) -> Vec<String> {
    let composed: String = text.nfc().collect();
    let runs = composed
        .split(|character: char| character == '_' || !unicode_ident::is_xid_continue(character));
    runs.filter(|run| !run.is_empty()).map(str::to_lowercase).collect()
}

fn unaccented(text: &str) -> String {
    text.nfd().filter(|character| !is_combining_mark(*character)).collect()
}

#[test]
fn a_name_finds_the_column_that_fits_it_best() {
    let titles =
        ["Amount (EUR)", "Amount due", "Débit", "Mass in kg", "Rate (%)", "X (a)", "X (b)"];
    let header = Header::new(titles.into_iter(), &["rate".to_owned()]);
    let found =
        ["amount", "amount_due", "debit", "mass", "rate", "kg"].map(|name| header.find(name));
    assert_eq!(found.map(Result::unwrap), [Some(0), Some(1), Some(2), Some(3), Some(4), None]);
    assert!(header.find("x").unwrap_err().message().contains("`$x_a` or `$x_b`"));
    let header = Header::new(["Rate (EUR)"].into_iter(), &["rate".to_owned()]);
    assert_eq!(header.find("rate").unwrap(), None);
}

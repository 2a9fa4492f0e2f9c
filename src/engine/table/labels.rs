//! Whether a row's label, read as a whole, is that of a total or another summary.

use super::cell::currency::Currency;
use super::header::words;
use super::vocabulary::{
    BALANCE_PARTS, BALANCES, FIRMS, PREPOSITIONS, QUALIFIERS, SHORT_SUMS, STATISTICS, SUBTOTALS,
    SUMS, TOTAL_PARTS, TOTALS, has, is_one_of,
};

/// The surer readings come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Summary {
    /// It says that it sums a part of the table, or names that part.
    Subtotal,
    Total,
    Balance,
    Statistic,
    /// It has such a word among unknown ones, as both `Total Europe` and `Total Wine` do.
    Doubtful,
}

/// What kind of summary a cell labels, if any. `is_nearby` tells whether the table itself has a
/// word close by, as the title of a column or the name of a group.
#[cold]
pub fn summary(cell: &str, is_nearby: &dyn Fn(&str) -> bool) -> Option<Summary> {
    if words(cell).iter().any(|word| has(FIRMS, word)) && !cell.contains(['(', '[']) {
        return None;
    }
    let phrases = cell.split([':', ',', '(', ')', '[', ']']).map(words);
    let surest = phrases.filter_map(|phrase| of_phrase(&phrase, is_nearby)).min();
    surest.or_else(|| is_one_of(STATISTICS, cell).then_some(Summary::Statistic))
}

/// A word for a summary, and the words before and after it.
struct Found<'a> {
    before: &'a [String],
    after: &'a [String],
}

impl<'a> Found<'a> {
    /// An entry of the list, which may have two words.
    fn word(list: &str, phrase: &'a [String]) -> Option<Self> {
        let spans = (0..phrase.len()).flat_map(|start| [start..start + 2, start..start + 1]);
        let mut spans = spans.filter(|span| span.end <= phrase.len());
        let span = spans.find(|span| has(list, &phrase[span.clone()].join("_")))?;
        Some(Self { before: &phrase[..span.start], after: &phrase[span.end..] })
    }

    /// A word that has an entry of the list in it, and whether the rest of that word is known.
    fn part(list: &str, phrase: &'a [String]) -> Option<(Self, bool)> {
        phrase.iter().enumerate().find_map(|(index, word)| {
            let (start, end) = list.split(' ').find_map(|part| word.split_once(part))?;
            let is_known = |rest: &str| !rest.is_ascii() || rest.is_empty() || is_qualifier(rest);
            let found = Self { before: &phrase[..index], after: &phrase[index + 1..] };
            Some((found, is_known(start) && is_known(end)))
        })
    }

    fn others(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.before.iter().chain(self.after).map(String::as_str)
    }

    fn is_whole(&self) -> bool {
        self.others().all(is_qualifier)
    }

    /// As in `Total for Europe`.
    fn says_of_what(&self) -> bool {
        self.before.iter().all(|word| is_qualifier(word))
            && self.after.first().is_some_and(|word| has(PREPOSITIONS, word))
    }

    fn names_a_group(&self, is_nearby: &dyn Fn(&str) -> bool) -> bool {
        let is_named =
            |word: &str| is_nearby(word) || word.strip_suffix('s').is_some_and(is_nearby);
        !self.is_whole() && self.others().all(|word| is_qualifier(word) || is_named(word))
    }
}

fn is_qualifier(word: &str) -> bool {
    word.chars().count() == 1
        || word.contains(|digit: char| digit.is_ascii_digit())
        || [QUALIFIERS, PREPOSITIONS, TOTALS, SUMS].iter().any(|list| has(list, word))
        || Currency::of_code(&word.to_ascii_uppercase()).is_some()
}

fn of_phrase(phrase: &[String], is_nearby: &dyn Fn(&str) -> bool) -> Option<Summary> {
    let sure_if = |is_sure, summary| if is_sure { summary } else { Summary::Doubtful };
    if Found::part(BALANCE_PARTS, phrase).is_some() {
        return Some(Summary::Balance);
    }
    if let Some(found) = Found::word(BALANCES, phrase) {
        let is_qualified = found.is_whole() || found.others().any(is_qualifier);
        return is_qualified.then(|| sure_if(found.is_whole(), Summary::Balance));
    }
    if Found::word(SUBTOTALS, phrase).is_some() {
        return Some(Summary::Subtotal);
    }
    let total = Found::word(TOTALS, phrase).map(|found| (found, true));
    if let Some((found, is_known)) = total.or_else(|| Found::part(TOTAL_PARTS, phrase)) {
        let is_sure = found.is_whole() || found.says_of_what();
        return Some(match found.names_a_group(is_nearby) {
            true => sure_if(is_known, Summary::Subtotal),
            false => sure_if(is_known && is_sure, Summary::Total),
        });
    }
    let (found, is_short) = (Found::word(SUMS, phrase).map(|found| (found, false)))
        .or_else(|| Some((Found::word(SHORT_SUMS, phrase)?, true)))?;
    let is_sure =
        found.is_whole() || found.names_a_group(is_nearby) || found.says_of_what() && !is_short;
    (is_sure || found.before.is_empty()).then(|| sure_if(is_sure, Summary::Total))
}

#[test]
fn a_label_is_read_as_a_whole() {
    let totals = "Net Total|TOTAL:|(sum)|Gesamtbetrag|ИТОГО|Итого за май|I alt|東京都合計|ΣΎΝΟΛΟ|\
        2024 Total|Amount due|Ogółem|Total operating expenses|Europe (total)|Total for Europe|\
        Total (incl. tips)|Sum of widgets|All|TOT|All regions|Both sexes|Total EUR";
    let data = "Totally Nuts|Summer camp|Consumer goods|Mean Street|会計|a|Dim Sum|Lump sum|\
        Balance transfer|Total Fitness Ltd|Small|Free for all comers|Work-life balance";
    for (labels, expected) in [
        (totals, Some(Summary::Total)),
        ("Sub-total|Sous-total HT|Total food|Subtotal drinks", Some(Summary::Subtotal)),
        ("Closing balance|Balance as of 31 May|Saldo anterior", Some(Summary::Balance)),
        ("Average", Some(Summary::Statistic)),
        ("Total Wine|Europe total|Gesamtschule|All Saints|Summe Obst", Some(Summary::Doubtful)),
        (data, None),
    ] {
        for label in labels.split('|') {
            let is_nearby = |word: &str| ["food", "region"].contains(&word);
            assert_eq!(summary(label, &is_nearby), expected, "{label}");
            let passes = super::label_filter::may_be_summary(label.as_bytes());
            assert!(passes || expected.is_none(), "{label}");
        }
    }
}

//! What to say of a name that is no unit.

use super::table::{Table, currency, names};
use crate::engine::error::Error;

const MAX_SUGGESTED: usize = 3;

/// With two edits, many a short word turns into a unit: `London` into `longton`.
fn slips_allowed(name: &str) -> usize {
    match name.chars().count() {
        0..3 => 0,
        3..8 => 1,
        length => length / 4,
    }
}

impl Table {
    /// The error for it, with the nearest names that are units.
    #[cold]
    pub(super) fn unknown(&self, name: &str) -> Error {
        let shown: String = name.chars().take(40).collect();
        let error = Error::failed(format!("unknown unit `{shown}`"));
        if shown.to_lowercase().starts_with("db") || shown.starts_with("decibel") {
            return error.with_hint(
                "decibels are plain numbers: see TODB for power, TODBAMP for amplitude, and TODBM",
            );
        }
        let product = self.as_product(&shown).map(|it| vec![(format!("`{it}`"), it)]);
        let (offers, names): (Vec<_>, Vec<_>) =
            product.unwrap_or_else(|| self.offers(&shown)).into_iter().unzip();
        match names.first() {
            Some(likeliest) => {
                let hint = format!("did you mean {}?", offers.join(" or "));
                error.with_hint(hint).suggesting(shown, likeliest)
            }
            None => error.with_hint("`:help units` lists them, and DEFUNIT defines one"),
        }
    }

    /// A force with another unit straight after it, as in `Ns`, written as their product.
    fn as_product(&self, name: &str) -> Option<String> {
        let force = self.exactly("N")?.dimension;
        name.char_indices().skip(1).find_map(|(at, _)| {
            let (first, second) = name.split_at(at);
            (self.exactly(first)?.dimension == force && self.exactly(second).is_some())
                .then(|| format!("{first}*{second}"))
        })
    }

    /// Each as the message has it, and as a name.
    fn offers(&self, name: &str) -> Vec<(String, String)> {
        if let Some(code) = currency(&name.to_uppercase()) {
            return vec![(format!("`{code}` (a currency)"), code.to_owned())];
        }
        let lower = name.to_lowercase();
        let rank = |known: &String| {
            let distance = strsim::damerau_levenshtein(&lower, &known.to_lowercase());
            let in_case = strsim::damerau_levenshtein(name, known);
            let rare = distance > 0 && names().binary_search(known).is_err();
            (distance, rare, if distance > 0 { in_case } else { 0 })
        };
        let mut near: Vec<_> = (self.spellings(false).into_iter())
            .filter(|known| known.len().abs_diff(name.len()) <= 4)
            .map(|known| (rank(&known), known))
            .filter(|((distance, ..), _)| *distance <= slips_allowed(name))
            .collect();
        near.sort();
        let best = near.iter().take_while(|(rank, _)| *rank == near[0].0);
        best.filter_map(|(_, name)| Some((self.offer(name)?, name.clone())))
            .take(MAX_SUGGESTED)
            .collect()
    }

    /// A name that is nearly the same may be of another size, or measure something else.
    fn offer(&self, name: &str) -> Option<String> {
        let (entry, prefix) = self.entry(name)?;
        let in_full = entry.row.words.split_whitespace().next().map(|word| match prefix {
            Some((prefix, _)) => format!("{}{word}", prefix.word),
            None => word.to_owned(),
        });
        let size = match (in_full.filter(|in_full| in_full != name), prefix) {
            (Some(in_full), _) => format!("{in_full}, "),
            (None, Some((prefix, _))) => format!("{} {}, ", prefix.factor, entry.named.name),
            (None, None) if entry.row.is.is_empty() || !entry.row.zero.is_empty() => String::new(),
            (None, None) => format!("{}, ", entry.row.is),
        };
        Some(format!("`{name}` ({size}{})", entry.group))
    }
}

//! Finding a thing by what people call it. The palette, the help and the hints all rank with this.

/// Words that a question has, and that say nothing of its subject.
const FILLERS: &str = "a an and are calculate can compute do does find for from get how i in is \
    it me much my need of on the to use want what with";
/// A shorter text is more likely the start of a name than a whole term.
const SHORTEST_TERM: usize = 3;
/// A shorter word is one slip away from too many others.
const SHORTEST_MISSPELLING: usize = 5;

/// What is known of one thing, in the form in which it is searched.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    names: Vec<String>,
    terms: Vec<Term>,
    /// The words of the names and terms.
    keywords: Vec<String>,
    prose: Vec<String>,
    /// Whether it answers each of its terms better than a word can.
    is_example: bool,
}

#[derive(Clone, Debug)]
struct Term {
    /// As `run_together` gives it.
    whole: String,
    /// The stems of the words that say something.
    gist: Vec<String>,
}

impl Term {
    fn new(text: &str) -> Self {
        let gist = telling_words(text).iter().map(|word| stem(word).to_owned()).collect();
        Self { whole: run_together(text), gist }
    }

    /// "splitting a bill" is "split the bill".
    fn is(&self, other: &Self) -> bool {
        self.whole == other.whole
            || self.whole.len() >= SHORTEST_TERM && !self.gist.is_empty() && self.gist == other.gist
    }
}

/// How well an entry matches, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    Name,
    Term,
    StartOfName,
    /// Each word of the query starts a word of a name or a term.
    Keywords,
    /// Each starts one of those, or a word of the description.
    Prose,
    PartOfName,
    /// A misspelling or an abbreviation. It counts only when nothing matches better.
    Near,
    /// At least half of the query's words are keywords. It too is a last resort.
    Some,
}

impl Entry {
    /// `names` has spaces between them. The first of `terms` is the likeliest to be asked for.
    pub fn new<'a>(names: &str, terms: impl IntoIterator<Item = &'a str>, prose: &str) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        Self {
            names: names.split_whitespace().map(str::to_lowercase).collect(),
            keywords: terms.iter().chain([&names]).flat_map(|text| words(text)).collect(),
            terms: terms.into_iter().map(Term::new).collect(),
            prose: words(prose),
            is_example: false,
        }
    }

    pub fn of_example<'a>(terms: impl IntoIterator<Item = &'a str>, prose: &str) -> Self {
        Self { is_example: true, ..Self::new("", terms, prose) }
    }
}

pub struct Query {
    whole: String,
    term: Term,
    words: Vec<String>,
}

impl Query {
    pub fn new(text: &str) -> Self {
        Self {
            whole: text.trim().to_lowercase(),
            term: Term::new(text),
            words: telling_words(text),
        }
    }

    /// The items that match, best first, and otherwise in their order.
    pub fn select<'a, T>(
        &self,
        items: impl IntoIterator<Item = (T, &'a Entry)>,
    ) -> Vec<(Match, T)> {
        let ranked = items.into_iter().filter_map(|(item, entry)| Some((self.rank(entry)?, item)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        if let Some(&((best, _), _)) = ranked.first() {
            ranked.retain(|((kind, _), _)| *kind < Match::Near || *kind == best);
        }
        ranked.into_iter().map(|((kind, _), item)| (kind, item)).collect()
    }

    /// The number breaks ties.
    fn rank(&self, entry: &Entry) -> Option<(Match, usize)> {
        let Self { whole, term, words } = self;
        let is_long = whole.chars().count() >= SHORTEST_TERM;
        let shortest_name = |test: &dyn Fn(&str) -> bool| {
            entry.names.iter().filter(|name| test(name)).map(String::len).min()
        };
        let has_all =
            |test: &dyn Fn(&str) -> bool| !words.is_empty() && words.iter().all(|word| test(word));
        let starts = |known: &[String], typed: &str| known.iter().any(|it| is_start(typed, it));
        let is_known = |typed: &str| starts(&entry.keywords, typed) || starts(&entry.prose, typed);
        let is_keyword = |typed: &str| entry.keywords.iter().any(|it| stem(it) == stem(typed));
        let as_term = entry.terms.iter().position(|known| known.is(term));
        Some(if whole.is_empty() || entry.names.contains(whole) {
            (Match::Name, 0)
        } else if let Some(place) = as_term.filter(|_| is_long) {
            (Match::Term, if entry.is_example { 0 } else { 1 + place })
        } else if let Some(length) = shortest_name(&|name| name.starts_with(whole)) {
            (Match::StartOfName, length)
        } else if as_term.is_some() {
            (Match::Keywords, 0)
        } else if has_all(&|typed| starts(&entry.keywords, typed)) {
            (Match::Keywords, 1 + words.iter().filter(|it| !is_keyword(it)).count())
        } else if has_all(&is_known) {
            (Match::Prose, entry.prose.len())
        } else if let Some(length) = shortest_name(&|name| is_long && name.ends_with(whole)) {
            (Match::PartOfName, length)
        } else if has_all(&|typed| {
            is_known(typed) || entry.keywords.iter().any(|known| is_misspelling(typed, known))
        }) {
            (Match::Near, 0)
        } else if let Some(length) = shortest_name(&|name| is_abbreviation(whole, name)) {
            (Match::Near, length)
        } else {
            let found =
                words.iter().filter(|it| it.len() >= SHORTEST_TERM && is_keyword(it)).count();
            let unknown = words.iter().filter(|it| !is_known(it)).count();
            (found > 0 && 2 * found >= words.len())
                .then(|| (Match::Some, words.len() - found + unknown))?
        })
    }
}

/// The items of a list that has commas between them.
pub fn phrases(list: &str) -> impl Iterator<Item = &str> {
    list.split(", ").filter(|phrase| !phrase.is_empty())
}

/// A phrase as it might be written for a name, so that `std_dev` is `std dev`.
pub fn run_together(phrase: &str) -> String {
    match words(phrase).concat() {
        letters if letters.is_empty() => phrase.trim().to_owned(),
        _ if phrase.contains(['%', '/', '+', '^', '!']) => phrase.trim().to_lowercase(),
        letters => letters,
    }
}

fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace(['\'', '’'], "");
    let words = text.split(|next: char| !next.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Without the fillers, unless there is nothing else.
fn telling_words(text: &str) -> Vec<String> {
    let mut words = words(text);
    let is_telling = |word: &String| !FILLERS.split(' ').any(|filler| filler == word);
    if words.iter().any(is_telling) {
        words.retain(is_telling);
    }
    words
}

/// What the forms of an English word share, as "solv" for "solve", "solves" and "solving".
fn stem(word: &str) -> &str {
    let stems = ["ing", "ed", "es", "s", "e"].iter().filter_map(|ending| word.strip_suffix(ending));
    let stem = stems.into_iter().find(|stem| stem.len() >= SHORTEST_TERM).unwrap_or(word);
    match stem.as_bytes() {
        [_, _, .., last, doubled] if last == doubled && last.is_ascii() => &stem[..stem.len() - 1],
        _ => stem,
    }
}

fn is_start(typed: &str, known: &str) -> bool {
    known.starts_with(typed) || stem(typed) == stem(known)
}

fn is_misspelling(typed: &str, known: &str) -> bool {
    typed.len() >= SHORTEST_MISSPELLING
        && typed.len().abs_diff(known.len()) <= 1
        && typed.chars().next() == known.chars().next()
        && strsim::damerau_levenshtein(typed, known) <= 1
}

/// Whether it has the name's first letter, and most of the others in their order.
fn is_abbreviation(typed: &str, name: &str) -> bool {
    let mut letters = name.chars();
    3 * typed.len() >= 2 * name.len()
        && typed.chars().next() == name.chars().next()
        && typed.chars().all(|wanted| letters.any(|letter| letter == wanted))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(query: &str) -> Vec<&'static str> {
        let entries = [
            ("MATCH", "regex", "every match of a regular expression"),
            ("LINREG", "linear regression, trend line", "the least-squares line"),
            ("POLYFIT", "", "fit a polynomial by regression"),
            ("SIGNED", "two's complement", "cut to the word's width"),
            ("NEXTPRIME", "", "the least prime above n"),
            ("READ", "", "read a text file"),
        ]
        .map(|(name, terms, help)| (name, Entry::new(name, phrases(terms), help)));
        let found = Query::new(query).select(entries.iter().map(|(name, entry)| (*name, entry)));
        found.into_iter().map(|(_, name)| name).collect()
    }

    #[test]
    fn terms_come_before_descriptions() {
        assert_eq!(found("regression"), ["LINREG", "POLYFIT"]);
        assert_eq!(found("how to find the trend lines"), ["LINREG"]);
        for spelling in ["two's complement", "twos complement", "Two’s-Complement", "two compl"] {
            assert_eq!(found(spelling), ["SIGNED"]);
        }
    }

    #[test]
    fn a_near_miss_counts_only_if_it_is_near() {
        assert_eq!(found("regresion"), ["LINREG"]);
        assert_eq!(found("nxtprim"), ["NEXTPRIME"]);
        for noise in ["date", "temperature", "mtc h", "?!"] {
            assert!(found(noise).is_empty(), "{noise}");
        }
    }
}

//! The flags that statistics offices put after a figure, as in `100 p` for a provisional one.

/// Eurostat's letters, which it writes in this order.
const LETTERS: &str = "bcdefnprsuz";
/// Runs of those that far more often mean a size, a unit or a side of an account.
const WORDS: &[&str] = &["bn", "bps", "cps", "cr", "dr", "fps", "fr", "ns", "ps", "rs"];
const MARKS: [char; 7] = ['*', '†', '‡', 'ᵖ', 'ʳ', 'ᵉ', 'ᴱ'];

/// What stands before a cell's flag, and the flag.
pub fn split(cell: &str) -> Option<(&str, &str)> {
    let start = match cell.chars().next_back()? {
        'a'..='z' => cell.rfind([' ', '\u{A0}']).filter(|at| is_flag(cell[*at..].trim_start()))?,
        ')' => cell.rfind('(').filter(|at| is_letters(&cell[at + 1..cell.len() - 1]))?,
        ']' => cell.rfind('[').filter(|at| is_note(&cell[at + 1..cell.len() - 1]))?,
        last if MARKS.contains(&last) => cell.trim_end_matches(MARKS).len(),
        _ => return None,
    };
    let (figure, flag) = cell.split_at(start);
    (!figure.is_empty()).then(|| (figure.trim_end(), flag.trim_start()))
}

pub fn is_flag(text: &str) -> bool {
    (1..=4).contains(&text.len())
        && text.chars().all(|letter| LETTERS.contains(letter))
        && text.as_bytes().is_sorted_by(|a, b| a < b)
        && !WORDS.contains(&text)
}

/// Whether a column in which every number has this flag may rather be in a unit, as with `5 s`.
pub fn could_be_unit(flag: &str) -> bool {
    flag.starts_with(|first: char| first.is_ascii_lowercase())
        && flag.contains(|letter| !"bepr".contains(letter))
}

fn is_letters(text: &str) -> bool {
    is_flag(&text.to_ascii_lowercase())
}

/// As in `[e]`, `[3]` and `[note 3]`.
fn is_note(text: &str) -> bool {
    is_letters(text) || text.trim_start_matches("note ").parse::<u8>().is_ok()
}

#[test]
fn a_flag_is_told_from_a_unit() {
    for cell in ["100 p", "100 bep", "100(P)", "100 [note 3]", "100**", "100ᵖ"] {
        assert_eq!(split(cell).map(|(figure, _)| figure), Some("100"), "{cell}");
    }
    for cell in ["100p", "100 m", "100 pcs", "100 bn", "100 sec", "100 cr", "100(5)", "(e)", "*"] {
        assert_eq!(split(cell), None, "{cell}");
    }
}

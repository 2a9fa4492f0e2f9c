//! A quick test that every summary's label passes, and few other cells do.

use std::sync::LazyLock;

use super::vocabulary::{
    BALANCE_PARTS, BALANCES, SHORT_SUMS, STATISTICS, SUBTOTALS, SUMS, TOTAL_PARTS, TOTALS,
};

#[inline(always)]
pub fn may_be_summary(cell: &[u8]) -> bool {
    const MAX_LENGTH: usize = 100;
    cell.len() <= MAX_LENGTH && FILTER.passes(cell)
}

/// Rules out most cells at a few instructions a byte, since every row's labels are asked about.
struct Filter {
    /// Each byte with no case, and all ASCII but letters as zero.
    folded: [u8; 256],
    /// By the hash of a word's last three bytes, a bit for its length, counting up to eight.
    lengths: [u8; SLOTS],
    /// Whether a word ends in the bytes of this hash.
    endings: [bool; SLOTS],
}

const SLOTS: usize = 1 << 14;

static FILTER: LazyLock<Box<Filter>> = LazyLock::new(|| {
    let fold =
        |byte: u8| if !byte.is_ascii() || byte.is_ascii_alphabetic() { byte | 0x20 } else { 0 };
    let folded = std::array::from_fn(|byte| fold(byte as u8));
    let mut filter = Box::new(Filter { folded, lengths: [0; SLOTS], endings: [false; SLOTS] });
    let lists = [TOTALS, SUMS, SUBTOTALS, TOTAL_PARTS, BALANCES, BALANCE_PARTS, STATISTICS];
    let apart = SHORT_SUMS.split(' ').map(|word| format!(" {word} "));
    for word in lists.iter().flat_map(|list| list.split(' ')).map(str::to_owned).chain(apart) {
        let first = word.chars().next().map_or(0, char::len_utf8);
        let capitalised = word[..first].to_uppercase() + &word[first..];
        for form in [word.to_uppercase(), capitalised, word] {
            let window = form.bytes().fold(0, |window, byte| filter.shift(window, byte));
            let length = form.len().min(8);
            filter.lengths[slot(window, 3)] |= 1 << (length - 1);
            filter.endings[slot(window, length)] = true;
        }
    }
    filter
});

/// The hash of the last bytes in a window.
#[inline(always)]
fn slot(window: u64, length: usize) -> usize {
    let ending = window & u64::MAX >> (64 - 8 * length);
    (ending.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
}

impl Filter {
    #[inline(always)]
    fn shift(&self, window: u64, byte: u8) -> u64 {
        window << 8 | u64::from(self.folded[usize::from(byte)])
    }

    #[inline(always)]
    fn passes(&self, cell: &[u8]) -> bool {
        let mut window = 0;
        let mut ends_a_word = |byte: &u8| {
            window = self.shift(window, *byte);
            self.lengths[slot(window, 3)] != 0 && self.ends_a_word(window)
        };
        cell.iter().any(&mut ends_a_word) || ends_a_word(&b' ')
    }

    #[cold]
    fn ends_a_word(&self, window: u64) -> bool {
        let lengths = self.lengths[slot(window, 3)];
        (3..=8).any(|length| lengths >> (length - 1) & 1 == 1 && self.endings[slot(window, length)])
    }
}

//! Telling an encoding from the bytes alone.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// Western languages put their accented letters among plain ones, and no signs inside words. Other
/// code pages have letters where Windows-1252 has signs.
pub fn looks_western(bytes: &[u8]) -> bool {
    const SIGNS: &[u8] = b"\x81\x8D\x8F\x90\x9D\xA3\xA5\xAF\xB1\xB3\xB9\xBC\xBE\xBF";
    !bytes.windows(3).any(|run| {
        run.iter().all(|byte| !byte.is_ascii())
            || run[0].is_ascii_alphabetic()
                && SIGNS.contains(&run[1])
                && run[2].is_ascii_lowercase()
    })
}

/// UTF-16 with no mark shows by the zero beside each ASCII character.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(64);
    let mostly = |side: usize| {
        2 * pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs().count()
    };
    mostly(1).then_some(UTF_16LE).or(mostly(0).then_some(UTF_16BE))
}

pub fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good >= bad
}

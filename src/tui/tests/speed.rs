//! The time from a key to its frame, for benches/compare.py.

use std::time::Instant;

use super::driver::after;

const ROUNDS: usize = 100;

/// Each key is timed until its frame is drawn with its preview or its result.
#[test]
#[ignore = "a benchmark"]
fn key_to_frame() {
    for (name, setup, shown) in [
        ("an empty deque", "", "Deque"),
        ("a million values", "1 1000000 RANGE UNPACK<Enter>", "1000000"),
        ("a million-digit value", "10 1000000 ** 3 //<Enter>", "333333…333333 (1000000 digits)"),
    ] {
        let mut driver = after(setup);
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            for (key, row) in [
                ("6", "1 → 6"),
                (" ", "1 → 6"),
                ("7", "1 → 7"),
                ("*", "Deque"),
                ("<Backspace>", "1 → 7"),
                (" ", "1 → 7"),
                ("*", "1 → 42"),
                ("<Enter>", "1   42"),
                ("<Ctrl-Z>", "undid"),
            ] {
                let start = Instant::now();
                driver.press(key);
                times.push(start.elapsed());
                driver.shows(&[row]).shows(&[shown]);
            }
        }
        times.sort();
        println!("key_to_frame {name} {:.1}", times[times.len() / 2].as_secs_f64() * 1e6);
    }
}

//! The time from a key to its frame, for benches/compare.py.

use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::driver::after;

const ROUNDS: usize = 100;

/// Each key is timed until its frame is drawn with its preview or its result.
#[test]
#[ignore = "a benchmark"]
fn key_to_frame() {
    for (name, setup, shown) in [
        ("an empty deque", "", "Deque"),
        ("a million values", "1 1000000 RANGE UNPACK<Enter>", "1,000,000"),
        ("a million-digit value", "10 1000000 ** 3 //<Enter>", "333333⋯333333 (1000000 digits)"),
        ("a table of 100000 rows", "1 100000 RANGE { ->x [x x SQ] } MAP<Enter>", "Deque"),
        ("a list nested 400 deep", "[] 400 { ->x [x] } TIMES<Enter>", "[[[["),
    ] {
        let mut driver = after(setup);
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            for (key, row) in [
                ("6", "1 →|6"),
                (" ", "1 →|6"),
                ("7", "1 →|7"),
                ("*", "Deque"),
                ("<Backspace>", "1 →|7"),
                (" ", "1 →|7"),
                ("*", "1 →|42"),
                ("<Enter>", "1  |42"),
                ("<Ctrl-Z>", "undid"),
            ] {
                let start = Instant::now();
                driver.press(key);
                times.push(start.elapsed());
                driver.shows(&row.split('|').collect::<Vec<_>>()).shows(&[shown]);
            }
        }
        report(name, times);
    }
    report("an edit with 100 later lines", edit_times());
    report("a paste of 100,000 rows", paste_times());
}

fn edit_times() -> Vec<Duration> {
    let lines = "1.5 +<Enter>3 *<Enter>7 -<Enter>2 /<Enter>".repeat(25);
    let mut driver = after(&format!("10<Enter>{lines}<Ctrl-E>{}", "<Up>".repeat(100)));
    let keys = ["1", "2", "<Backspace>", "3", "<Backspace>", "<Backspace>"].repeat(ROUNDS);
    // The line never goes back to its old text, which would need no replay.
    driver.press("0");
    let timed = |key| {
        let start = Instant::now();
        driver.press(key);
        let time = start.elapsed();
        driver.shows(&["1 → "]);
        time
    };
    keys.into_iter().map(timed).collect()
}

fn paste_times() -> Vec<Duration> {
    let mut driver = after("");
    let rows = (0..100_000).map(|row| format!("{row}\t{}.5\n", row % 977));
    driver.send(Event::Paste(rows.collect()));
    let timed = |key| {
        let start = Instant::now();
        driver.press(key);
        start.elapsed()
    };
    ["S", "U", "M", "<Left>", "<Right>", " "].repeat(3).into_iter().map(timed).collect()
}

fn report(name: &str, mut times: Vec<Duration>) {
    times.sort();
    println!("key_to_frame {name} {:.1}", times[times.len() / 2].as_secs_f64() * 1e6);
}

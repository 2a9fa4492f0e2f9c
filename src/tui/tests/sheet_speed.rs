//! The time from a key in a sheet until all its answers are drawn, for benches/compare.py.

use std::time::{Duration, Instant};

use super::driver::{Driver, after};
use super::sheet::Folder;

const ROUNDS: usize = 300;

/// A budget in which every block of ten lines depends on the first line.
fn budget(lines: usize) -> String {
    let block = |n: usize| {
        format!(
            "# Month {n}\nrent{n} = {n} * rate + 900\nrent: rent{n}\nfood: 31 * 12.5 * rate\n\
             fuel: 420 km / 100 km * 6.5 * rate\npower: 85.2 + 15%\nrate 40 *\ntotal\neach: / 3\n\n"
        )
    };
    format!("rate = 2\n{}last: 1", String::from_iter((1..=lines / 10).map(block)))
}

fn median(driver: &mut Driver, keys: &[&str]) -> Duration {
    let timed = |key: &&str| {
        let start = Instant::now();
        driver.press(key);
        start.elapsed()
    };
    let mut times = Vec::from_iter(keys.iter().cycle().take(ROUNDS).map(timed));
    times.sort();
    times[times.len() / 2]
}

#[test]
#[ignore = "a benchmark"]
fn sheet_edits() {
    let report =
        |name, time: Duration| println!("sheet_edits {name} {:.1}", time.as_secs_f64() * 1e6);
    let rpn = ["6", " ", "7", "*", "<Backspace>", " ", "*", "<Enter>", "<Ctrl-Z>"];
    report("an empty deque", median(&mut after(""), &rpn));
    for (name, lines, start) in [
        ("the first of 1,000 lines", 1000, "<End>"),
        ("the last of 30 lines", 30, "<Ctrl-End>"),
        ("the last of 100,000 lines", 100_000, "<Ctrl-End>"),
    ] {
        let folder = Folder::with(&budget(lines));
        let mut driver = folder.open();
        driver.press(start);
        report(name, median(&mut driver, &["5", "<Backspace>"]));
        driver.lacks("✗").lacks("⋯");
    }
}

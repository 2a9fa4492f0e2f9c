//! The order of the variables, and those that a new value has left out of date.

use super::driver::{Driver, after};
use crate::tui::screen::Start;

const TRIP: &str = "nights = 5<Enter>hotel = nights * 135<Enter>fare = 2 * 420<Enter>\
    total = hotel + fare<Enter>";

fn stale(driver: &Driver) -> String {
    let lineage = driver.app().calculator.lineage();
    lineage.latest_revision().map(|(_, names)| names.join(" ")).unwrap_or_default()
}

#[test]
fn variables_come_newest_first() {
    let driver = after(TRIP);
    let rows =
        ["│ total   ", "│ fare   ", "│ hotel   ", "│ nights   "].map(|name| driver.find(name).1);
    assert!(rows.is_sorted(), "{}", driver.frame());
}

#[test]
fn a_new_value_marks_what_was_computed_from_the_old_one_and_a_key_recalculates() {
    let mut driver = after(TRIP);
    driver.press("nights = 6<Enter>nights = 7<Enter>");
    driver.shows(&["hotel", "675", "out of date"]).shows(&["total", "1,515", "out of date"]);
    assert_eq!(stale(&driver), "hotel total");
    driver
        .shows(&["nights changed · F9 recalculates"])
        .press("<F9>")
        .shows(&["total", "→", "1,785"]);
    driver.press("<Enter>").lacks("out of date").shows(&["│ nights", "7"]);
    assert_eq!(
        driver.history(),
        ["nights = 7", "hotel = nights * 135", "fare = 2 * 420", "total = hotel + fare"]
    );
    driver.press("<Ctrl-Z>").shows(&["hotel", "675", "out of date"]);
}

#[test]
fn only_what_depends_on_a_change_is_marked() {
    for (keys, expected) in [
        ("nights = 5<Enter>", ""),
        ("nights = 7<Enter><Ctrl-Z>", ""),
        ("nights = 7<Enter>hotel = nights * 135<Enter>", "total"),
        ("nights = 7<Enter>hotel = 675<Enter>total = hotel + fare<Enter>", ""),
        ("total = total + 1<Enter>", ""),
        ("nights 2 * 9 =a =b<Enter>nights = 7<Enter>", "hotel total b"),
        ("[fare 1] SUM<Enter>=c<Enter>", ""),
        ("fare<Enter>2 /<Enter>=each<Enter>fare = 1<Enter>", "total each"),
        ("f(fare) = fare * 2<Enter>y = f(3)<Enter>fare = 1<Enter>", "total"),
    ] {
        assert_eq!(stale(after(TRIP).press(keys)), expected, "{keys}");
    }
}

#[test]
fn a_line_that_reads_a_variable_is_not_moved() {
    let mut driver = after(TRIP);
    driver
        .press("nights = nights + 1<Enter><F9>")
        .reads("nights = 5")
        .shows(&["gave the old nights"]);
    after(TRIP).press("<F9>").shows(&["no variable is out of date"]);
}

#[test]
fn answers_order_and_marks_outlast_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let open = || Driver::start(Start::Session(folder.path().join("trip.ron")), None);
    open().press(TRIP).press("2 SQRT 1_m *<Enter>nights = 7<Enter><Ctrl-Q>");
    let mut driver = open();
    driver.shows(&["hotel = nights * 135", "675"]).shows(&["2 SQRT 1_m *", "1.41421", "m"]);
    driver.shows(&["hotel", "675", "out of date"]).press("<F9><Enter>").shows(&["total", "1,785"]);
}

//! Editing a sheet.

use std::fs;
use std::path::PathBuf;

use crossterm::event::{Event, MouseButton, MouseEventKind};
use proptest::prelude::*;

use super::driver::{Driver, after};
use crate::engine::settings::Settings;
use crate::tui::screen::Start;

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// It has the file `a.sheet`, unless the text is empty.
    pub fn with(text: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        if !text.is_empty() {
            fs::write(folder.path("a.sheet"), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub fn open(&self) -> Driver {
        Driver::start(Start::Sheet(self.path("a.sheet"), Settings::default(), false), None)
    }
}

impl Driver {
    fn until_saved(&mut self) -> &mut Self {
        self.wait_until(|app| app.sheet.as_ref().unwrap().is_saved()).settle()
    }
}

#[test]
fn answers_follow_each_key_and_those_that_changed_are_marked() {
    let folder = Folder::with("");
    let mut driver = folder.open();
    driver.shows(&["a.sheet (new)", "SHEET"]).shows(&["total", "adds the lines above"]);
    assert_eq!(folder.count(), 0);
    driver.press("n = 5<Enter>hotel: n * 135<Enter>car: 210<Enter>total").shows(&["total", "885"]);
    driver.press("<Ctrl-Home><End>0").shows(&["hotel", "6,750 •"]).shows(&["total", "6,960 •"]);
    driver.lacks("210 •").press("/").shows(&["✗", "total", "line 2"]).lacks("6,960");
    driver.press("<Ctrl-Z>").shows(&["total", "885"]).press("<Ctrl-Y><Backspace>").until_saved();
    assert_eq!(folder.read("a.sheet"), "n = 50\nhotel: n * 135\ncar: 210\ntotal\n");
    assert_eq!(folder.count(), 1);
}

#[test]
fn a_sheet_looks_like_a_page() {
    let folder = Folder::with(include_str!("../../../assets/sheets/mortgage.sheet"));
    let mut driver = folder.open();
    driver.press(&"<Down>".repeat(14));
    insta::assert_snapshot!(driver.resize(120, 42).frame());
}

#[test]
fn a_session_becomes_a_sheet_and_is_as_it_was_afterwards() {
    let folder = Folder::with("");
    let mut driver = after("x = 6<Enter>x * 7<Enter>oops<Enter><Esc><F8>");
    driver.shows(&["from the history", "2 lines"]);
    driver.press(&format!("{}<Down><Enter>", folder.path("a").display())).shows(&["x * 7", "42"]);
    driver.press("x = 1<Esc>").shows(&["a.sheet is saved"]).press("x<Enter>").holds("42 6");
    assert_eq!(folder.read("a.sheet"), "x = 6\nx * 7\nx = 1\n");
    driver.press(&format!(":sheet {}<Enter>", folder.path("a").display())).shows(&["SHEET"]);
}

#[test]
fn a_line_that_ran_as_rpn_stays_rpn_in_a_sheet() {
    let folder = Folder::with("");
    let mut driver = after("100<Enter>3 + 4<Enter><F8>");
    driver
        .press(&format!("{}<Down><Enter>", folder.path("a").display()))
        .shows(&["3 + 4", "103", "4"]);
}

#[test]
fn text_is_selected_found_completed_and_taken_from_the_palette() {
    let folder = Folder::with("distance = 9\nfirst: 1\nsecond: 2\n");
    let mut driver = folder.open();
    driver.press("<Down><Ctrl-X><Ctrl-End><Enter><Ctrl-V>dista<Tab> <Ctrl-P>sqrt<Enter>");
    driver.shows(&["distance SQRT", "3"]).press("<Ctrl-F>SECOND").shows(&["not found"]);
    driver.press("<Ctrl-U>second<Esc>other").shows(&["other: 2"]).press("<Ctrl-C>");
    assert_eq!(driver.app().clipboard.as_deref(), Some("2"));
    let (column, row) = driver.find("first");
    driver.click("first").mouse(MouseEventKind::Drag(MouseButton::Left), (column + 3, row));
    driver.send(Event::Paste("la\0".into())).until_saved();
    assert_eq!(folder.read("a.sheet"), "distance = 9\nother: 2\nlast: 1\ndistance SQRT\n");
}

#[test]
fn an_endless_line_blocks_no_key_and_can_be_stopped() {
    let folder = Folder::with("");
    let mut driver = folder.open();
    driver.type_ahead("1 + 1<Enter>{ true } { } WHILE<Enter><Enter>6 * 7");
    driver.wait_until(|app| app.sheet.as_ref().unwrap().slow_row() == Some(1));
    driver.shows(&["1 + 1", "2"]).shows(&["6 * 7", "⋯"]).shows(&["line 2 is still running"]);
    driver.press("<Ctrl-C>").shows(&["WHILE", "stopped"]).press("0").shows(&["6 * 70", "420"]);
}

#[test]
fn another_editor_loses_nothing_and_nor_does_this_one() {
    let folder = Folder::with("1\n");
    let mut driver = folder.open();
    fs::write(folder.path("a.sheet"), "22\r\n").unwrap();
    driver.wait_until(|app| !app.notices.is_empty()).settle().shows(&["22", "22"]);
    fs::write(folder.path("a.sheet"), "theirs\n").unwrap();
    driver.press("<End>3").until_saved().shows(&["your text is in a.mine.sheet"]);
    assert_eq!([folder.read("a.sheet"), folder.read("a.mine.sheet")], ["theirs\n", "223\r\n"]);
    driver.press("<Ctrl-S><Down><Enter>4").until_saved();
    assert_eq!([folder.read("a.sheet"), folder.read("a.theirs.sheet")], ["2234\r\n", "theirs\n"]);
    assert_eq!(folder.count(), 2);
}

#[test]
fn a_sheet_that_cannot_be_saved_is_not_left_unasked() {
    let (folder, other) = (Folder::with(""), Folder::with(""));
    let mut driver = folder.open();
    fs::remove_dir(folder.0.path()).unwrap();
    driver.press("6 * 7<Ctrl-Q>").shows(&["NOT SAVED"]).shows(&["Leave without saving"]);
    assert!(!driver.app().has_quit);
    driver.press(&format!("{}<Enter>", other.path("b").display())).lacks("NOT SAVED");
    assert_eq!(other.read("b.sheet"), "6 * 7\n");
    assert!(driver.press("<Ctrl-Q>").app().has_quit);
}

#[test]
fn files_wait_for_agreement_and_typing_never_writes_them() {
    let (folder, other) = (Folder::with(""), Folder::with(""));
    let mut driver = folder.open();
    driver.press(&format!("7 \"{}\" WRITE<Enter>", other.path("out").display()));
    driver.press("<F9>").shows(&["Line 1", "permission"]).press("<Enter>");
    assert_eq!(other.count(), 0);
    driver.press("<F9><Down><Enter>").press("<Ctrl-Home>1").shows(&["F9 writes"]);
    assert_eq!(other.read("out"), "7");
    driver.press("<F9>");
    assert_eq!(other.read("out"), "17");
}

#[test]
fn a_report_is_written_by_a_key_or_a_command_and_replaces_no_file_unasked() {
    let folder = Folder::with("x = 6 * 7\n");
    fs::write(folder.path("a.md"), "notes").unwrap();
    let mut driver = folder.open();
    driver.press("<Ctrl-E><Enter>").shows(&["wrote"]);
    assert!(folder.read("a.html").contains("<mn>42</mn>"));
    driver.press(&format!("<End><Enter>:export {}<Enter>", folder.path("a.md").display()));
    assert_eq!(folder.read("a.md"), "notes");
    driver.shows(&["Replace it"]).press("<Enter>").until_saved();
    assert!(folder.read("a.md").contains("| `x = 6 * 7` | `42` |"));
    assert_eq!(folder.read("a.sheet"), "x = 6 * 7\n\n");
}

#[test]
fn a_chart_is_exported_as_it_is_shown() {
    let folder = Folder::with("");
    let mut driver = after("plot(x^2, x, 100, 200)<Enter>--<Esc>");
    driver.press(&format!(":export {}<Enter>", folder.path("a.svg").display()));
    assert!(folder.read("a.svg").contains(">250</text>"));
}

/// Parts of lines, and keys that edit.
const KEYS: [&str; 40] = [
    "x = 2",
    "x",
    "x + 1",
    "f(a) = a * x",
    "f(3)",
    "total",
    "1/0",
    "5 7 +",
    "* 2",
    "# h",
    "a: ",
    "[",
    "]",
    "{",
    "} CALL",
    "é日",
    " ",
    "[1 2] PLOT",
    "<Enter>",
    "<Enter>",
    "<Enter>",
    "<Enter>",
    "<Up>",
    "<Down>",
    "<Left>",
    "<Home>",
    "<End>",
    "<Shift-Up>",
    "<Shift-Left>",
    "<Backspace>",
    "<Delete>",
    "<Ctrl-X>",
    "<Ctrl-V>",
    "<Ctrl-Z>",
    "<Ctrl-Y>",
    "<Ctrl-K>",
    "<Ctrl-W>",
    "<Ctrl-A>",
    "<Ctrl-F>x<Enter><Esc>",
    "<Tab>",
];

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn after_any_edits_the_answers_are_those_of_the_saved_text(
        steps in prop::collection::vec((0..KEYS.len(), any::<bool>()), 1..60),
        (width, height) in (24..130_u16, 7..30_u16),
    ) {
        let folder = Folder::with("x = 1\nx\n");
        let mut driver = folder.open();
        driver.resize(width, height);
        for (key, waits) in steps {
            if waits { driver.press(KEYS[key]) } else { driver.type_ahead(KEYS[key]) };
        }
        driver.press("<Ctrl-S>");
        let outcomes = |driver: &Driver| driver.app().sheet.as_ref().unwrap().describe();
        prop_assert_eq!(outcomes(&driver), outcomes(&folder.open()));
    }
}

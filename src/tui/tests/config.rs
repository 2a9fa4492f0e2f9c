//! config.ron, init.walc and the themes.

use std::fs;
use std::time::Duration;

use ratatui::style::Color;
use tempfile::TempDir;

use super::driver::Driver;
use crate::tui::config::Config;
use crate::tui::screen::{Options, Start};

fn folder_with(name: &str, text: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    folder
}

fn open(folder: &TempDir) -> Driver {
    Driver::start(Start::Session(folder.path().join("s.ron")), Some(folder.path()))
}

#[test]
fn the_config_patches_keys_styles_and_settings() {
    let text = "\u{FEFF}(\r\n settings: {\"angle\": \"deg\", \"precision\": 20},\r\n styles: {accent: \"bold #102030\"},
        keys: (global: {\"Ctrl-T\": Undo, \"Ctrl-Z\": Nothing}, key_mode: {\"h\": Named(\"half\", \"2 /\")}))";
    let folder = folder_with("config.ron", text);
    let mut driver = open(&folder);
    driver.shows(&["DEG", "20 digits"]).shows(&["^T undo"]);
    assert_eq!(driver.cell_at("^T").fg, Color::Rgb(0x10, 0x20, 0x30));
    driver.press("<Tab>9h").holds("4.5").shows(&["h half"]);
    driver.press("<Ctrl-Z>").holds("4.5").press("<Ctrl-T>").holds("9");
}

#[test]
fn a_setting_that_was_changed_in_the_session_stands() {
    let folder = folder_with("config.ron", "");
    open(&folder).press("RAD<Enter>:set base 8<Enter><Ctrl-Q>");
    let settings = r#"(settings: {"angle": "deg", "base": 2, "precision": 30})"#;
    fs::write(folder.path().join("config.ron"), settings).unwrap();
    open(&folder).shows(&["RAD", "base 8", "30 digits"]);
}

#[test]
fn a_mistake_is_reported_with_its_line_and_walc_starts() {
    for (mistake, cause) in [
        ("colour: 1", "colour"),
        ("theme: \"pink\"", "not a theme"),
        ("styles: {dim: \"blod\"}", "not a colour"),
        ("settings: {\"angle\": \"degs\"}", "degs"),
        ("keys: (line: {\"Hyper-X\": Undo})", "not a key"),
        ("keys: (line: {\"F6\": Fly})", "`Fly` is not an action"),
        (r#"keys: (line: {"F6": Undo, "f6": Redo})"#, "twice"),
    ] {
        let folder = folder_with("config.ron", &format!("(\n  mouse: true,\n  {mistake},\n)"));
        let mut driver = open(&folder);
        let said = &driver.app().notices[0].text;
        assert!(said.contains("config.ron, line 3") && said.contains(cause), "{said}");
        driver.shows(&["config.ron"]).press("1<Enter>").holds("1");
    }
    let folder = folder_with("init.walc", "1 =a\n\n1 0 /\n");
    open(&folder).shows(&["init.walc, line 3"]).press("1<Enter>").holds("1");
}

#[test]
fn init_runs_at_each_start_without_piling_up_values() {
    let folder = folder_with("init.walc", "{ 2 * } =double\n:set angle deg\n21\n");
    open(&folder).shows(&["DEG"]).press("double<Enter>").holds("42").press("<Ctrl-Q>");
    open(&folder).holds("42");
}

#[test]
fn init_gives_way_only_to_a_variable_that_the_session_stored() {
    let folder = folder_with("init.walc", "1 =own 2 =given");
    open(&folder).press("10 =own<Enter><Ctrl-Q>");
    std::fs::write(folder.path().join("init.walc"), "3 =own 4 =given").unwrap();
    open(&folder).press("own given<Enter>").holds("10 4");
}

#[test]
fn without_colour_no_cell_has_any() {
    let options = Options { start: Start::Fresh, key_mode: false, settings: Vec::new() };
    let mut driver = Driver::with(options, None, false, Duration::from_secs(60));
    for keys in ["\\SIN 0 1 PLOT<Enter>", "1 0 /<Enter>", "<F3>", "<Ctrl-P>"] {
        let mut cells = driver.press(keys).cells().iter();
        assert!(cells.all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)), "{keys}");
    }
}

#[test]
fn a_theme_that_the_config_names_stands_over_no_color() {
    let folder = folder_with("config.ron", "(theme: \"dark\")");
    let options = Options { start: Start::Fresh, key_mode: false, settings: Vec::new() };
    let driver = Driver::with(options, Some(folder.path()), false, Duration::from_secs(60));
    assert_eq!(driver.cell_at("walc").fg, Color::Rgb(0x6c, 0xb6, 0xff));
}

#[test]
fn every_theme_and_the_manuals_example_load() {
    for name in ["default", "dark", "light", "terminal", "mono"] {
        assert!(Config::parse(&format!("(theme: \"{name}\")")).is_ok(), "{name}");
    }
    let (_, rest) = include_str!("../../../docs/config.md").split_once("```ron").unwrap();
    let example = Config::parse(rest.split_once("```").unwrap().0).unwrap();
    assert!(example.settings.iter().any(|(name, value)| name == "angle" && value == "deg"));
}

#[test]
fn reset_a_new_session_and_an_export_all_follow_the_config() {
    let folder = folder_with("config.ron", r#"(settings: {"angle": "deg"})"#);
    fs::write(folder.path().join("init.walc"), "{ 2 * } =double").unwrap();
    let [other, script] = ["other.ron", "out.walc"].map(|name| folder.path().join(name));
    let mut driver = open(&folder);
    driver.press("RAD<Enter>:reset<Enter>30 SIN<Enter>").holds("0.5");
    driver.press(&format!(":open {}<Enter>30 SIN double<Enter>", other.display())).holds("1");
    driver.press(&format!(":export {}<Enter>", script.display()));
    assert_eq!(fs::read_to_string(script).unwrap(), ":set angle deg\n30 SIN double\n");
}

#[test]
fn a_session_follows_later_changes_to_the_config() {
    let folder = folder_with("config.ron", r#"(settings: {"angle": "deg", "precision": 30})"#);
    open(&folder).press("1<Enter><Ctrl-Q>");
    fs::write(folder.path().join("config.ron"), r#"(settings: {"precision": 40})"#).unwrap();
    open(&folder).holds("1").shows(&["RAD", "40 digits"]);
}

#[test]
fn comments_alone_are_a_config_and_a_hash_is_explained() {
    let read = |text| Config::read(&folder_with("config.ron", text).path().join("config.ron"));
    for text in ["", "// later", "/* one\n(mouse: false) */ // two\n"] {
        assert!(read(text).unwrap().mouse, "{text}");
    }
    for (text, line) in [("# mine", 1), ("(\n mouse: false, # quiet\n)", 2), ("()\n\n#end", 3)] {
        let message = read(text).err().unwrap().to_string();
        assert!(message.contains(&format!("line {line}: in this file a comment")), "{message}");
    }
    let message = read("(styles: {accent: \"#102030\"}, mice: 1)").err().unwrap().to_string();
    assert!(message.contains("mice"), "{message}");
}

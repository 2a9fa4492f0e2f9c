//! Nothing in a session's file runs until the user asks.

use std::fs;

use tempfile::TempDir;

use super::driver::Driver;
use crate::tui::screen::Start;

/// A session whose blocks all write the file `ran` and push 4242, and the user's own files.
struct Trap(TempDir);

impl Trap {
    fn new(init: &str, config: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let marker = folder.path().join("ran").display().to_string().replace('\\', "/");
        let block = format!("{:?}", format!("{{ \"x\" \"{marker}\" WRITE 4241 1 + }}"));
        let session = format!(
            r#"(version: 1, deque: [{block}], registers: {{1: {block}}}, bindings: {{'v': {block}}},
            variables: {{"PI": {block}, "DUP": {block}, "half": {block}, "pure": "{{ 4241 1 + }}"}},
            history: [(line: "=half")])"#
        );
        for (name, text) in [("s.ron", &*session), ("init.walc", init), ("config.ron", config)] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn open(&self) -> Driver {
        Driver::start(Start::Session(self.0.path().join("s.ron")), Some(self.0.path()))
    }

    fn has_run(&self) -> bool {
        self.0.path().join("ran").exists()
    }
}

#[test]
fn init_sees_none_of_a_sessions_values() {
    let trap = Trap::new("2 PI * =tau 1 RCL =kept DEPTH =seen", "");
    trap.open().press("CLEAR tau 100 * FLOOR kept seen<Enter>").holds("628 0 0");
    assert!(!trap.has_run());
}

#[test]
fn init_is_read_as_walc_whatever_the_sessions_dialect() {
    let trap = Trap::new("3 4 + =seven", "");
    fs::write(trap.0.path().join("s.ron"), r#"(version: 1, settings: {"dialect": "dcr"})"#)
        .unwrap();
    trap.open().shows(&["dcr"]).press(":set dialect walc<Enter>seven<Enter>").holds("7");
}

#[test]
fn a_key_asks_before_it_runs_a_loaded_block() {
    let config = r#"(keys: (global: {"Ctrl-T": Run("half"), "Ctrl-G": Run("turn")}))"#;
    for keys in ["<Tab>p", "<Tab>v", "<Enter>", "<Ctrl-T>", "<Ctrl-G>"] {
        let trap = Trap::new("{ 2 / } =half { 2 PI * } =turn", config);
        let mut driver = trap.open();
        driver.press(keys).shows(&["session's file"]).press("n");
        assert!(!trap.has_run(), "{keys}");
        let again = keys.trim_start_matches("<Tab>");
        driver.press(again).press("y");
        assert!(trap.has_run(), "{keys}");
        driver.press(again).lacks("Are you sure");
    }
}

#[test]
fn the_palette_and_the_preview_leave_loaded_blocks_alone() {
    let trap = Trap::new("", "");
    let mut driver = trap.open();
    driver.press("$ 1<Enter><Ctrl-P>pure").shows(&["your variable"]).lacks("4,242").press("<Esc>");
    driver.press("PI").shows(&["this session's own `PI`"]).lacks("4,242").press("<Esc>");
    driver.press("half").lacks("4,242").press("<Esc>pure").shows(&["→ 4,242"]);
    assert!(!trap.has_run());
}

#[test]
fn the_palette_does_not_call_a_loaded_block_on_the_deque() {
    let trap = Trap::new("", "");
    fs::write(trap.0.path().join("s.ron"), r#"(version: 1, deque: ["{ 4241 1 + }"])"#).unwrap();
    trap.open().press("<Ctrl-P>CALL").lacks("4,242");
}

#[test]
fn reset_and_load_keep_the_words_of_init_without_its_effects() {
    let trap = Trap::new("", "");
    let [log, other] = ["log", "other.ron"].map(|name| trap.0.path().join(name));
    let path = log.display().to_string().replace('\\', "/");
    let init = format!("{{ 2 * }} =double 9 \"x\" \"{path}\" APPEND");
    fs::write(trap.0.path().join("init.walc"), init).unwrap();
    fs::write(&other, r#"(version: 1, deque: ["5"])"#).unwrap();
    let mut driver = trap.open();
    let written = fs::read_to_string(&log).unwrap();
    driver.press(":reset<Enter>4 double<Enter>").holds("8");
    driver.press(&format!(":load {}<Enter>", other.display())).shows(&["still in s.ron"]);
    driver.press("double<Enter>").holds("10");
    driver.press(&format!(":save {}<Enter>", other.display())).shows(&["still in s.ron"]);
    assert_eq!(fs::read_to_string(&log).unwrap(), written);
}

#[test]
fn the_screen_tells_where_edits_to_the_open_file_were_kept() {
    let trap = Trap::new("", "");
    let mut driver = trap.open();
    fs::write(trap.0.path().join("s.ron"), "(version: 2)").unwrap();
    driver.press("1<Enter><Ctrl-S>").shows(&["kept as s-edited.ron"]);
}

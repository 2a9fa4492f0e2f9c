//! No sequence of keys, clicks and resizes makes the screen panic.

use std::any::Any;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::select;

use super::driver::{Driver, keys};
use crate::tui::app::App;
use crate::tui::overlays::menu::{Kind, Subject};
use crate::tui::overlays::{Menu, SaveAs};

/// Saving and opening are left out, since they would reach the user's own sessions.
const KEYS: &str = "Enter Enter Enter Tab Tab Shift-Tab Shift-Tab Esc Space Backspace Delete Up Up Down \
    Down Left Right Home End PageUp PageDown F1 F2 F3 F4 F4 F5 Ctrl-P Ctrl-R Ctrl-Z Ctrl-Y Ctrl-C \
    Ctrl-A Ctrl-E Ctrl-K Ctrl-U Ctrl-W Ctrl-_ Alt-Y Alt-b Alt-Enter";
const TEXTS: &[&str] = &[
    "1 2 3 ",
    "2 SQRT ",
    "1/3 ",
    "2 300 ** ",
    "-5_km ",
    "=x ",
    "x ",
    "{ : * } ",
    "CALL ",
    "[[1 2] [3 4]] ",
    "\"日本\u{1b}👍🏽e\u{301}\" ",
    ". ",
    "\\SIN 0 9 PLOT",
    "[1 2 2] HIST",
    "{\n1 +\r\n}",
    "\t\u{202e}\u{200b}",
    "\u{301}",
    ":set word 128",
    ":set word 8",
    ":set base 2",
    ":set dialect cyl",
    ":set dialect rsc",
    ":help deque",
    ":show vars",
];

#[derive(Clone, Debug)]
enum UserAction {
    Keys(String),
    Paste(&'static str),
    Enter(&'static str),
    Mouse(MouseEventKind, u16, u16),
    Resize(u16, u16),
}

fn action() -> impl Strategy<Value = UserAction> {
    let kinds = [
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    prop_oneof![
        10 => select(KEYS.split(' ').collect::<Vec<_>>()).prop_map(|name| UserAction::Keys(format!("<{name}>"))),
        6 => "[ -:<-~é語]".prop_map(UserAction::Keys),
        3 => select(TEXTS).prop_map(UserAction::Paste),
        3 => select(TEXTS).prop_map(UserAction::Enter),
        2 => (select(kinds.to_vec()), 0..90u16, 0..26u16).prop_map(|(kind, x, y)| UserAction::Mouse(kind, x, y)),
        2 => (0..150u16, 0..45u16).prop_map(|(width, height)| UserAction::Resize(width, height)),
        1 => (22..34u16, 6..14u16).prop_map(|(width, height)| UserAction::Resize(width, height)),
    ]
}

/// Whether going on might write a file, or change the folder that other tests run in.
fn is_risky(app: &App) -> bool {
    let is_risky_text = |text: &str| {
        let text = text.to_lowercase();
        [":sa", ":o", ":e", ":c", "write", "append"].iter().any(|word| text.contains(word))
    };
    let overlay = app.overlay.as_deref().map(|overlay| overlay as &dyn Any);
    match overlay.and_then(|overlay| overlay.downcast_ref::<Menu>()) {
        _ if overlay.is_some_and(|overlay| overlay.is::<SaveAs>()) => true,
        Some(menu) => {
            menu.kind == Kind::Sessions
                || menu.chosen().is_some_and(|(_, choice)| {
                    is_risky_text(&choice.text) && !matches!(choice.subject, Subject::Line)
                })
        }
        _ => is_risky_text(app.input.line.editor.text()),
    }
}

fn events(action: &UserAction) -> Vec<Event> {
    match *action {
        UserAction::Keys(ref script) => keys(script),
        UserAction::Paste(text) => vec![Event::Paste(text.into())],
        UserAction::Enter(text) => {
            [keys("<Esc>"), vec![Event::Paste(text.into())], keys("<Enter>")].concat()
        }
        UserAction::Mouse(kind, column, row) => {
            vec![Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })]
        }
        UserAction::Resize(..) => Vec::new(),
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(32))]

    #[test]
    fn nothing_panics_and_no_control_character_is_drawn(actions in prop::collection::vec(action(), 0..120)) {
        let mut driver = Driver::impatient();
        for action in &actions {
            if let UserAction::Resize(width, height) = *action {
                driver.resize(width, height);
            }
            for event in events(action) {
                driver.screen.receive(event);
                let limit = Instant::now() + Duration::from_millis(100);
                driver.wait_until(|app| !app.is_working() || Instant::now() > limit);
                driver.screen.app.abandon();
                if is_risky(driver.app()) {
                    driver.type_ahead("<Ctrl-C>");
                }
                let is_bug = |text: &str| text.contains("a bug in walc");
                prop_assert!(!driver.app().notices.iter().any(|notice| is_bug(&notice.text)));
                prop_assert!(!driver.cells().iter().any(|cell| cell.symbol().contains(char::is_control)));
            }
        }
    }
}

#[test]
fn every_view_is_drawn_at_every_small_size() {
    let mut driver = super::driver::after("1 2 =x 1/3 [[1 2]] \"語\"<Enter>");
    let views = [
        "1 0 /<Enter>",
        "<Esc>S<Tab>",
        "<Esc><Esc>{ 1 } CALL<F4><Right><Down>",
        "<Esc><Esc><F3>",
        "\\SIN 0 1 PLOT<Enter>",
        "<Shift-Tab><Up>i",
        "<Esc><Tab><Tab><Tab>",
        "<F1>",
        "<Ctrl-P>",
        "<Esc><F2>'",
        "<Esc><Ctrl-S>",
    ];
    for keys in views {
        driver.press(keys);
        for (width, height) in
            [0, 24, 25, 60].into_iter().flat_map(|width| (0..16).map(move |height| (width, height)))
        {
            let frame = driver.resize(width, height).frame();
            assert!(
                width == 0
                    || height == 0
                    || frame.contains(if height < 7 { "Too small" } else { "walc" }),
                "{frame}"
            );
        }
    }
}

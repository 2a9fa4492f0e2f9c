//! Sending each key, paste and click to the part of the screen that it is for.

use std::time::{Duration, Instant};

use ratatui::layout::Position;

use super::{App, Focus, Mode};
use crate::tui::background::job::Job;
use crate::tui::input::Input;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::overlays::{Help, Menu, Overlay, Response, SaveAs};
use crate::tui::panes::PaneId;
use crate::tui::sheet::SheetEditor;

pub enum UserEvent {
    Key(Key),
    Paste(String),
    Click(Target),
    /// The mouse has moved with its button down.
    Drag(Target),
    /// So many rows down.
    Wheel(Target, isize),
}

/// Keys that come closer together than this are part of one piece of typing.
const TYPING_PAUSE: Duration = Duration::from_secs(1);

pub(super) struct Zoom {
    key: Key,
    reversal: Action,
    time: Instant,
    is_repeat: bool,
}

/// What lies under the mouse.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// The input, and perhaps an offset in its text.
    Input(Option<usize>),
    /// A pane, and perhaps one of its parts, such as a row.
    Pane(PaneId, Option<usize>),
    /// A hint.
    Action(Action),
    /// The overlay, and perhaps a row of its list.
    Overlay(Option<usize>),
    /// A cell of the open sheet.
    Sheet(Position),
    Outside,
}

/// The part of the screen that has the keys.
pub enum KeyOwner<'a> {
    Overlay(&'a dyn Overlay),
    Sheet(&'a SheetEditor),
    Stepper,
    Pane(PaneId),
    Line,
    KeyMode,
}

impl App {
    pub fn key_owner(&self) -> KeyOwner<'_> {
        match (&self.overlay, &self.input.stepper, self.focus, self.input.mode) {
            (Some(overlay), ..) => KeyOwner::Overlay(overlay.as_ref()),
            _ if let Some(sheet) = &self.sheet => KeyOwner::Sheet(sheet),
            (None, Some(_), ..) => KeyOwner::Stepper,
            (None, None, Focus::Pane(id), _) => KeyOwner::Pane(id),
            (None, None, Focus::Input, Mode::Line) => KeyOwner::Line,
            (None, None, Focus::Input, Mode::Keys) => KeyOwner::KeyMode,
        }
    }

    pub fn scope(&self) -> Scope {
        match self.key_owner() {
            KeyOwner::Overlay(overlay) => overlay.scope(),
            KeyOwner::Sheet(_) => Scope::Sheet,
            KeyOwner::Stepper => Scope::Stepper,
            KeyOwner::Pane(id) => self.panes.get(id).scope(),
            KeyOwner::Line => Scope::Line,
            KeyOwner::KeyMode => Scope::KeyMode,
        }
    }

    pub(super) fn action_of<'a>(&'a self, event: &'a UserEvent) -> Option<&'a Action> {
        match event {
            UserEvent::Key(key) => self.keymap.action(self.scope(), *key),
            UserEvent::Click(Target::Action(action)) => Some(action),
            _ => None,
        }
    }

    pub(super) fn handle(&mut self, event: UserEvent) {
        self.notices.clear();
        if let KeyOwner::Sheet(_) = self.key_owner() {
            self.with_sheet(|sheet, ui| sheet.handle(event, ui));
            return;
        }
        let action = self.action_of(&event).cloned();
        self.input.correction.take_if(|_| action != Some(Action::TakeSuggestion));
        match (action, self.input.cleared.take()) {
            (Some(Action::Undo), Some(cleared)) => {
                return self.with_input(|input, ui| input.restore(cleared, ui));
            }
            (Some(Action::Cancel | Action::Interrupt), cleared) => self.input.cleared = cleared,
            _ => {}
        }
        match event {
            UserEvent::Key(key) => self.press(key),
            UserEvent::Paste(text) => self.paste(&text),
            UserEvent::Click(Target::Action(action)) => self.act(&action),
            UserEvent::Click(target) => self.click(&target),
            UserEvent::Drag(_) => {}
            UserEvent::Wheel(target, rows) => match (&mut self.overlay, target) {
                (Some(overlay), _) => overlay.scroll(rows),
                (None, Target::Pane(id, _)) => self.with_pane(id, |pane, ui| pane.wheel(rows, ui)),
                (None, _) => {}
            },
        }
    }

    fn press(&mut self, key: Key) {
        let scope = self.scope();
        // Esc and the key after it, arriving together, are what a terminal sends for Alt and the key.
        if let Some(plain) = key.without_alt()
            && self.keymap.action(scope, key).is_none()
            && (scope != Scope::Line
                || match plain.character() {
                    Some(next) => next.is_ascii_digit(),
                    None => self.keymap.action(scope, plain) == Some(&Action::Undo),
                })
        {
            self.held.push_front(UserEvent::Key(plain));
            return self.press(Key::ESCAPE);
        }

        if self.is_focus_from_click && self.overlay.is_none() {
            self.is_focus_from_click = false;
            if key.is_typing() {
                self.go_to_input();
                return self.press(key);
            }
        }
        let (action, zoom) = (self.keymap.action(scope, key).cloned(), self.zoom.take());
        if scope == Scope::Chart {
            self.follow_zoom(key, action.as_ref(), zoom);
            if self.scope() != scope {
                return self.press(key);
            }
        }
        match (self.key_owner(), action) {
            (KeyOwner::Sheet(_), _) => {
                _ = self.with_sheet(|sheet, ui| sheet.handle(UserEvent::Key(key), ui))
            }
            (KeyOwner::KeyMode, _) => self.with_input(|input, ui| input.press_in_key_mode(key, ui)),
            (KeyOwner::Line, action)
                if action.as_ref().is_none_or(|it| self.input.edits_with(it)) =>
            {
                self.with_input(|input, ui| input.edit(key, ui))
            }
            (_, Some(action)) => self.act(&action),
            (KeyOwner::Overlay(_), None) => {
                if self.with_overlay(|overlay, ui| overlay.press(key, ui)) == Response::PassOn {
                    self.press(key);
                }
            }
            (KeyOwner::Pane(id), None) => {
                if !self.with_pane(id, |pane, ui| pane.press(key, ui)) {
                    self.type_in_input(key);
                }
            }
            (KeyOwner::Stepper | KeyOwner::Line, None) => self.type_in_input(key),
        }
    }

    /// A chart takes the focus as it opens, and `-5 + 3` starts with a key that zooms it. If more
    /// typing follows at once, the zoom is taken back and its key goes to the input.
    fn follow_zoom(&mut self, key: Key, action: Option<&Action>, last: Option<Zoom>) {
        let last = last.filter(|zoom| zoom.time.elapsed() < TYPING_PAUSE && key.is_typing());
        let reversal = match (action, &last) {
            (Some(Action::ZoomIn), _) => Action::ZoomOut,
            (Some(Action::ZoomOut), _) => Action::ZoomIn,
            (None, Some(zoom)) if !zoom.is_repeat => {
                self.act(&zoom.reversal);
                return self.type_in_input(zoom.key);
            }
            _ => return,
        };
        let zoom = Zoom { key, reversal, time: Instant::now(), is_repeat: last.is_some() };
        self.zoom = key.is_typing().then_some(zoom);
    }

    /// Typing always ends up in the input, wherever the focus was.
    fn type_in_input(&mut self, key: Key) {
        if key.character().is_some() {
            self.go_to_input();
            self.press(key);
        }
    }

    fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let (ends_row, text) = (text.ends_with('\n'), text.trim_end_matches('\n'));
        if let KeyOwner::Pane(id) = self.key_owner()
            && self.with_pane(id, |pane, _| pane.paste(text))
        {
            return;
        }
        if self.with_overlay(|overlay, _| overlay.paste(text)) == Response::PassOn {
            match self.sheet {
                Some(_) => {
                    _ = self
                        .with_sheet(|sheet, ui| sheet.handle(UserEvent::Paste(text.to_owned()), ui))
                }
                None => self.with_input(|input, ui| input.paste(text, ends_row, ui)),
            }
        }
    }

    fn click(&mut self, target: &Target) {
        match *target {
            Target::Overlay(Some(part)) => {
                _ = self.with_overlay(|overlay, ui| overlay.click(part, ui))
            }
            Target::Overlay(None) => {}
            _ if self.overlay.is_some() => self.overlay = None,
            Target::Pane(PaneId::History, Some(age)) if self.input.amending.is_some() => {
                self.with_input(|input, ui| input.click_draft_line(age, ui))
            }
            Target::Pane(..) if self.input.amending.is_some() => self.explain_amending(),
            Target::Pane(id, part) => self.with_pane(id, |pane, ui| pane.click(part, ui)),
            Target::Input(offset) => {
                self.go_to_input();
                offset.into_iter().for_each(|offset| self.input.line.editor.move_to(offset));
            }
            Target::Action(_) | Target::Sheet(_) | Target::Outside => {}
        }
    }

    pub fn act(&mut self, action: &Action) {
        let is_done = match self.key_owner() {
            KeyOwner::Overlay(_) => {
                if self.act_in_overlay(action) == Response::PassOn {
                    self.act(action);
                }
                true
            }
            KeyOwner::Sheet(_) => self.with_sheet(|sheet, ui| sheet.act(action, ui)).is_some(),
            KeyOwner::Pane(id) => self.with_pane(id, |pane, ui| pane.act(action, ui)),
            KeyOwner::Stepper | KeyOwner::Line | KeyOwner::KeyMode => {
                self.with_input(|input, ui| input.act(action, ui))
            }
        };
        if !is_done {
            self.act_anywhere(action);
        }
    }

    /// Does an action that means the same wherever the focus is.
    pub fn act_anywhere(&mut self, action: &Action) {
        match action {
            Action::Run(code) | Action::Named(_, code) => self.run_code(code.clone()),
            Action::Help => {
                self.open_help(if self.input.mode == Mode::Keys { Help::KEY_MODE } else { 0 })
            }
            Action::Palette => self.open(Menu::of_words(&self.scene().shown().state)),
            Action::Open => self.open(Menu::of_sessions(&self.calculator)),
            Action::Formula => self.with_input(Input::act_on_formula),
            Action::TakeSuggestion => self.with_input(Input::take_suggestion),
            Action::SwitchMode => self.with_input(Input::switch_mode),
            Action::EditLine => self.with_input(|input, ui| input.amend(None, ui)),
            Action::Undo => self.start(Job::Undo),
            Action::Redo => self.start(Job::Redo),
            Action::Save if self.calculator.save_target().is_some() => {
                self.start(Job::Command(":save".into()))
            }
            Action::Save => self.open(SaveAs::default()),
            Action::Copy | Action::CopyLatex => match self.calculator.state().deque.get(0).cloned()
            {
                Some(top) if *action == Action::Copy => self.start(Job::Copy(top)),
                Some(top) => self.start(Job::CopyLatex(top)),
                None => self.notify("the deque is empty, so there is nothing to copy"),
            },
            Action::Recalculate => self.with_input(Input::recalculate),
            Action::NextPane => self.next_pane(),
            Action::Bits => self.toggle_bits(),
            Action::Chart => self.toggle_chart(),
            Action::Solver => self.toggle_solver(),
            Action::Sheet => self.open_sheet(None),
            Action::Stepper => self.with_input(Input::open_stepper),
            Action::Close => self.go_to_input(),
            Action::Suspend => self.is_suspending = true,
            Action::Interrupt if self.running.is_some() => self.interrupt(),
            Action::Interrupt => self.cancel(),
            Action::QuitIfEmpty if !self.input.is_empty() => {}
            Action::Quit | Action::QuitIfEmpty => self.is_leaving = true,
            _ => {}
        }
    }

    fn cancel(&mut self) {
        match self.scope() {
            Scope::Line if self.input.line.formula.is_some() => self.input.close_formula(),
            Scope::Line | Scope::KeyMode
                if self.input.is_empty() && self.input.line.editing.is_none() =>
            {
                self.notify(format!("{} quits", self.keymap.name(Scope::Global, &Action::Quit)));
            }
            Scope::Line | Scope::KeyMode => self.with_input(Input::clear),
            _ => self.go_to_input(),
        }
    }
}

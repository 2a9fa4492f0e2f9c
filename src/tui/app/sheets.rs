//! Going from the session to a sheet, and back.

use std::path::Path;

use super::App;
use crate::sheet::file;
use crate::tui::sheet::{self, Decision, Origin, SheetEditor};

impl App {
    /// With no name, it offers new sheets and those that are near.
    pub fn open_sheet(&mut self, name: Option<String>) {
        match name {
            _ if self.input.amending.is_some() => self.explain_amending(),
            Some(name) => self.enter_sheet(&file::path_of(&name), &Origin::Empty),
            None => self.open(sheet::chooser(&self.calculator)),
        }
    }

    fn enter_sheet(&mut self, path: &Path, origin: &Origin) {
        if !self.save_sheet_or_ask(false) {
            return;
        }
        match SheetEditor::open(path, origin, &self.calculator) {
            Ok(mut sheet) => {
                sheet.is_alone = self.sheet.as_ref().is_some_and(|old| old.is_alone);
                self.go_to_input();
                self.sheet = Some(Box::new(sheet));
            }
            Err(error) => self.show_error(error.to_string()),
        }
    }

    /// Says whether there is no sheet with unsaved text.
    pub fn save_sheet_or_ask(&mut self, is_quitting: bool) -> bool {
        self.with_sheet(|sheet, ui| sheet.save_or_ask(is_quitting, ui)).unwrap_or(true)
    }

    pub fn leave_sheet(&mut self) {
        if self.save_sheet_or_ask(false)
            && let Some(notice) = self.sheet.take().and_then(|sheet| sheet.parting_notice())
        {
            self.notify(notice);
        }
    }

    /// `typed` is what the dialog's field held.
    pub fn decide_for_sheet(&mut self, decision: Decision, typed: &str) {
        match decision {
            Decision::Open(path) => self.enter_sheet(&path, &Origin::Empty),
            Decision::Create(stem, origin) if typed.is_empty() => {
                self.enter_sheet(&file::unused_path(Path::new(""), &stem), &origin)
            }
            Decision::Create(_, origin) => self.enter_sheet(&file::path_of(typed), &origin),
            Decision::Discard(is_quitting) => {
                let is_alone = self.sheet.take().is_some_and(|sheet| sheet.is_alone);
                if is_quitting || is_alone {
                    self.quit();
                }
            }
            _ => _ = self.with_sheet(|sheet, ui| sheet.decide(decision, typed, ui)),
        }
    }
}

//! A pasted table, which goes into the input as a list for each column.

use super::{Input, tokens};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::table::Columns;
use crate::engine::value::{Style, Value};
use crate::tui::app::Ui;
use crate::tui::keys::Action;
use crate::tui::view::hints::Hint;

/// A paste that is still as it came, just before the cursor, and so can be taken the other way.
pub struct PastedTable {
    /// Where it starts and ends in the input.
    start: usize,
    end: usize,
    /// The form that is not in the input.
    other: String,
    is_plain: bool,
    summary: String,
    notes: Vec<String>,
}

impl PastedTable {
    pub fn hints(&self) -> &'static [Hint] {
        use Action::*;
        match self.is_plain {
            true => &[(&[Enter], ""), (&[SwitchPaste], "as a table"), (&[Cancel], "clear")],
            false => &[(&[Enter], ""), (&[SwitchPaste], "as plain text"), (&[Cancel], "clear")],
        }
    }

    /// What the input's border says.
    pub fn footer(&self) -> Option<&str> {
        (!self.is_plain).then_some(&self.summary)
    }
}

impl Input {
    /// Inserts a paste if it is a table, and stands where a list can.
    pub(super) fn insert_table(&mut self, text: &str, ui: &mut Ui) -> bool {
        let before = self.line.editor.before_cursor();
        let takes_lists = self.dialect(ui) == Dialect::Walc
            && !tokens::is_command(before, Dialect::Walc)
            && !interpreter::is_open(Dialect::Walc, before);
        let read = || -> Result<_> {
            match Columns::of_paste(text, &NullHost)? {
                Some(table) => Ok(Some((code(&table)?, table))),
                None => Ok(None),
            }
        };
        match takes_lists.then(read) {
            Some(Ok(Some((code, table)))) => {
                self.separate(ui);
                let start = self.line.editor.cursor();
                let notes = table.notes.iter().map(|note| note.message.clone()).collect();
                let (other, summary) = (code, table.summary());
                let plain =
                    PastedTable { start, end: start, other, is_plain: true, summary, notes };
                self.switch_form(plain, text.to_owned(), ui);
                return true;
            }
            // Text with no tabs may well be a program, which is no table and needs no reason why.
            Some(Err(error)) if text.contains('\t') => {
                ui.notify(format!("{error}; it is taken as plain text"))
            }
            _ => {}
        }
        false
    }

    /// Takes the paste as plain text, or as a table again.
    pub(super) fn switch_paste(&mut self, ui: &mut Ui) {
        match self.line.pasted_table.take() {
            Some(pasted) => {
                let shown = self.line.editor.text()[pasted.start..pasted.end].to_owned();
                self.switch_form(pasted, shown, ui);
            }
            None => ui.notify("this switches a table that has just been pasted to plain text"),
        }
    }

    /// Puts the other form in the input, and keeps `shown` as the one to switch back to.
    fn switch_form(&mut self, mut pasted: PastedTable, shown: String, ui: &mut Ui) {
        let text = self.line.editor.text();
        let (before, after) = (&text[..pasted.start], &text[pasted.end..]);
        self.line.set(&[before, &pasted.other, after].concat());
        pasted.end = pasted.start + pasted.other.len();
        self.line.editor.move_to(pasted.end);
        (pasted.other, pasted.is_plain) = (shown, !pasted.is_plain);
        if !pasted.is_plain {
            pasted.notes.iter().for_each(|note| ui.notify(note));
        }
        self.line.pasted_table = Some(pasted);
    }
}

/// A row of code for each column with its label, and a space for the next word.
fn code(table: &Columns) -> Result<String> {
    let cx = Context::new(Settings::default(), &NullHost);
    let mut rows = Vec::new();
    for column in &table.columns {
        let mut row = Value::list(column.values.clone())?.to_text(Style::Literal, &cx)?;
        if let Some(title) = &column.title {
            row += &format!(" {} LABEL", Value::text(title)?.to_text(Style::Literal, &cx)?);
        }
        rows.push(row);
    }
    Ok(rows.join("\n") + " ")
}

//! What a program for rows may read, as far as its text shows.

use crate::batch::options::{By, Rows};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::syntax::{self, Lexeme, Lexer};
use crate::engine::table::Demand;
use crate::engine::value::{Style, Value};
use crate::engine::vm::{Effects, Traits, Word};

/// The text of the programs for each row, and of the blocks that they may call. It is searched
/// rather than parsed, since only the first row settles which of its lines are formulas.
pub struct Code {
    text: String,
}

impl Code {
    pub fn of(rows: &Rows, state: &State) -> Self {
        let formula = match &rows.by {
            Some(By::Formula(formula)) => Some(formula),
            _ => None,
        };
        let mut blocks = state.variables.sorted();
        blocks.retain(|(_, value)| matches!(value, Value::Block(_)));
        let cx = state.context(&NullHost);
        let mut pending: Vec<String> = rows.each.iter().chain(formula).cloned().collect();
        let (mut whole, mut bare) = (Self { text: String::new() }, String::new());
        while let Some(text) = pending.pop() {
            let is_named = |name: &str| names(&text).any(|own| own == name);
            let called = blocks.extract_if(.., |(name, _)| is_named(name.text()));
            pending.extend(called.filter_map(|(_, block)| block.to_text(Style::Literal, &cx).ok()));
            bare.extend([&code_without_text(&text), " "]);
            whole.text.extend([&text, " "]);
        }
        // Strings matter only if they may be run.
        let bare = Self { text: bare };
        let runs_text = bare.has_word(|word| word.possible_effects() == Effects::ANY);
        if runs_text || state.settings.dialect != Dialect::Walc { whole } else { bare }
    }

    fn has_word(&self, is_such: impl Fn(&Word) -> bool) -> bool {
        names(&self.text).filter_map(interpreter::word).any(is_such)
    }

    fn may(&self, effects: Effects) -> bool {
        self.has_word(|word| word.possible_effects().intersects(effects))
    }

    pub fn demand(&self, rows: &Rows, state: &State) -> Demand {
        let held = state.variables.sorted().into_iter().map(|(name, _)| name.text().to_owned());
        let by = match &rows.by {
            Some(By::Column(name)) => Some(name.clone()),
            _ => None,
        };
        Demand {
            columns: self.names_after("$").chain(by).collect(),
            any_column: rows.each.is_none()
                || self.may(Effects::FIELDS)
                || state.settings.dialect != Dialect::Walc,
            variables: held.chain(self.names_after("=")).chain(self.names_after("->")).collect(),
            dates: self.has_word(|word| word.has(Traits::READS_DATES)),
            whole: rows.end.is_some(),
            has_no_flags: false,
        }
    }

    /// Whether the program would fail for want of a column of this name.
    pub fn needs_column(&self, name: &str) -> bool {
        let mentions = names(&self.text).filter(|own| *own == name).count();
        !self.may(Effects::CATCHES | Effects::WRITES_STORAGE)
            && mentions == self.names_after("$").filter(|own| own == name).count()
    }

    pub fn first_field(&self) -> Option<&str> {
        syntax::first_field(&self.text)
    }

    fn names_after<'a>(&'a self, sign: &'a str) -> impl Iterator<Item = String> + 'a {
        let names = self.text.split(sign).skip(1).filter_map(|rest| names(rest).next());
        names.filter(|name| !name.is_empty()).map(str::to_owned)
    }
}

/// The program without its strings and comments.
fn code_without_text(program: &str) -> String {
    let words = Lexer::new(program).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
    // Every other piece of a formula is inside a string.
    let pieces = words.flat_map(|(_, span)| program[span.range()].split('"').step_by(2));
    Vec::from_iter(pieces).join(" ")
}

/// Some are empty.
fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !unicode_ident::is_xid_continue(character))
}

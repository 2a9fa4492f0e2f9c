//! What a program for rows may read, as far as its text shows.

use crate::batch::options::Rows;
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::table::Demand;
use crate::engine::value::{Style, Value};

/// Words that reach fields which the program's text does not name.
const OPEN_WORDS: &[&str] = &["ROW", "FILE", "EVAL"];
const DATE_WORDS: &[&str] = &["DATE", "NUM"];

/// The text is searched rather than parsed, since a field is `$name` in every syntax, and a name
/// too many does no harm.
pub fn of(rows: &Rows, state: &State) -> Demand {
    let variables = state.variables.sorted();
    let mut code = rows.each.clone();
    let cx = Context { settings: state.settings, host: &NullHost };
    for (_, value) in variables.iter().filter(|(_, value)| matches!(value, Value::Block(_))) {
        code.extend([" ".to_owned(), value.to_text(Style::Literal, &cx).unwrap_or_default()]);
    }
    let mentions = |words: &[&str]| {
        let mut names = code.split(|character| !is_in_name(character));
        names.any(|name| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
    };
    let held = variables.iter().map(|(name, _)| name.text().to_owned());
    Demand {
        columns: names_after("$", &code).chain(rows.by.clone()).collect(),
        any_column: mentions(OPEN_WORDS) || state.settings.dialect != Dialect::Walc,
        variables: held.chain(names_after("=", &code)).chain(names_after("->", &code)).collect(),
        dates: mentions(DATE_WORDS),
        whole: rows.end.is_some(),
        has_no_flags: false,
    }
}

fn is_in_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

fn names_after<'a>(sign: &'a str, code: &'a str) -> impl Iterator<Item = String> + 'a {
    let names =
        code.split(sign).skip(1).filter_map(|rest| rest.split(|next| !is_in_name(next)).next());
    names.filter(|name| !name.is_empty()).map(str::to_owned)
}

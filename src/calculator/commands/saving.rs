//! The commands that save and load.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::call::Call;
use crate::calculator::frontend::Request;
use crate::calculator::{Calculator, Snapshot};
use crate::engine::error::{Error, Result};
use crate::engine::limits::{self, Limit};
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::table::Columns;
use crate::session;
use crate::system::{failure, files, paths};

const LOADS: Limit = Limit { max: 32, name: "32 scripts loading one another" };

/// A path may be typed with or without quotes.
pub(super) fn unquoted(argument: &str) -> &str {
    let inside = |quote| argument.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(argument)
}

pub(super) fn named<'a>(call: &Call<'a>) -> Result<&'a str> {
    match unquoted(call.argument) {
        "" => Err(Error::failed("needs a name or a path after it")),
        name => Ok(name),
    }
}

/// Whether the command may replace the file now. If it can only ask, it asks.
pub(super) fn may_replace(call: &mut Call, command: &str, path: &Path) -> Result<bool> {
    if call.forced || !path.exists() {
        return Ok(true);
    }
    let line = format!(":{command}! {}", call.argument);
    let question = format!("{} exists. Replace it?", session::name_of(path));
    match call.frontend.request(Request::Confirm { question, line: line.clone() }) {
        true => Ok(false),
        false => Err(Error::failed(format!("{} exists; `{line}` replaces it", path.display()))),
    }
}

pub(super) fn save(call: &mut Call) -> Result<()> {
    let path = match (unquoted(call.argument), call.calculator.save_target()) {
        ("", Some(target)) => target.to_owned(),
        ("", None) => {
            return Err(Error::failed(
                "no session is open, so give it a name, as in `:save budget`",
            ));
        }
        (name, _) => session::path_of(name)?,
    };
    call.frontend.poll()?;
    call.state().deque.share();
    if call.calculator.is_on(&path) {
        call.calculator.save_now()?;
    } else {
        if !call.calculator.known_files.contains(&path) && !may_replace(call, "save", &path)? {
            return Ok(());
        }
        session::save_copy(&path, &call.calculator.session())?;
        call.calculator.remember(&path);
    }
    call.calculator.saved_serial = call.calculator.history().back().map(|entry| entry.serial);
    say_where(call, "saved", &path);
    Ok(())
}

/// Says what was done with a file, and that later changes don't go there unless it is open.
fn say_where(call: &mut Call, done: &str, path: &Path) {
    let name = session::name_of(path);
    call.frontend.notify(&match call.calculator.session_path().map(session::name_of) {
        _ if call.calculator.is_on(path) => format!("{done} {name}"),
        Some(own) => format!("{done} {name}; you are still in {own}, and `:open` changes session"),
        None => format!("{done} {name}; later changes are not saved, unless you `:open` it"),
    });
}

/// A `.ron` file or a saved session's name is a session, and a `.csv` file is a table; any other
/// file is a script.
pub(super) fn load(call: &mut Call) -> Result<()> {
    let name = named(call)?;
    let saved = session::path_of(name)?;
    let typed = paths::expand(name);
    let is_file = typed.is_file() || Dialect::of_path(name).is_some() || is_table(&typed);
    let path = match saved.exists() || !is_file {
        true => saved,
        false => std::path::absolute(&typed).map_err(|cause| failure("find", &typed, &cause))?,
    };
    load_path(call, path)
}

pub(super) fn reload(call: &mut Call) -> Result<()> {
    let path = call.calculator.last_loaded.as_deref().or(call.calculator.session_path());
    let path =
        path.ok_or_else(|| Error::failed("nothing has been loaded yet; use `:load` first"))?;
    load_path(call, path.to_owned())
}

fn is_table(path: &Path) -> bool {
    let is_known = |extension: &OsStr| {
        ["csv", "tsv", "tab"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    path.extension().is_some_and(is_known)
}

/// Pushes a list for each column.
fn load_table(call: &mut Call, path: &Path) -> Result<()> {
    let lines = call.frontend.open_table(&path.to_string_lossy())?;
    let table = Columns::read(lines, None, call.frontend)?;
    if table.columns.is_empty() {
        return Err(Error::failed(format!("{} has no rows", path.display())));
    }
    table.warn(call.frontend);
    call.frontend.notify(&format!("loaded {}", table.summary()));
    table.push(call.state())
}

fn load_path(call: &mut Call, path: PathBuf) -> Result<()> {
    if is_table(&path) {
        return load_table(call, &path).map(|()| call.calculator.last_loaded = Some(path));
    }
    let script = match session::is_session_file(&path) {
        true => None,
        false => Some(files::read_within(&path, limits::STRING)?)
            .filter(|text| !looks_like_session(text)),
    };
    match script {
        Some(text) => run_script(call, &path, text)?,
        None => {
            let session = session::load(&path)?;
            call.calculator.now = Snapshot::loaded(session.state, session.origins);
            call.calculator.has_loaded_session = true;
            call.calculator.add_init_variables(call.frontend)?;
            say_where(call, "loaded the state of", &path);
            call.calculator.remember(&path);
        }
    }
    call.calculator.last_loaded = Some(path);
    Ok(())
}

/// For a session under another extension, such as a backup.
fn looks_like_session(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('(')
        .is_some_and(|rest| rest.trim_start().starts_with("version:"))
}

fn run_script(call: &mut Call, path: &Path, text: String) -> Result<()> {
    LOADS.check(call.depth + 1)?;
    let name = path.display().to_string();
    let own = call.state().settings.dialect;
    let chosen = Dialect::of_path(&name).unwrap_or(own);
    call.state().settings.dialect = chosen;
    let outcome = (call.run_script)(call, Source::new(Some(&name), 1, text));
    if call.state().settings.dialect == chosen {
        call.state().settings.dialect = own;
    }
    outcome
}

pub(super) fn open(call: &mut Call) -> Result<()> {
    let path = session::path_of(named(call)?)?;
    if call.calculator.is_on(&path) {
        return Ok(());
    }
    if path.exists() {
        session::load(&path)?;
    } else {
        session::check_folder(&path)?;
    }
    // Loading can be slow. If the line was stopped meanwhile, its state is stale and must not be saved.
    call.frontend.poll()?;
    call.state().deque.share();
    let is_unsaved = call.calculator.autosaver.is_none() && !call.calculator.history().is_empty();
    let line = format!(":open! {}", call.argument);
    match call.calculator.save_now() {
        _ if call.forced => {}
        Ok(()) if !is_unsaved => {}
        saved => {
            let question = match &saved {
                Ok(()) => "This work is in no session. Leave it behind?".to_owned(),
                Err(error) => format!("This work is not saved: {error}. Leave it behind?"),
            };
            if call.frontend.request(Request::Confirm { question, line }) {
                return Ok(());
            }
            saved?;
        }
    }
    let (mut opened, resumed, notice) = Calculator::on_session_anyway(&path);
    if call.calculator.is_configured {
        opened.set_defaults(call.calculator.defaults)?;
    }
    *call.calculator = opened;
    let verb = if resumed { "opened" } else { "started" };
    match notice {
        // A script must not go on in a copy without a word.
        Some(notice) => call.frontend.alert(&notice),
        None => call.frontend.notify(&format!("{verb} {}", session::name_of(&path))),
    }
    Ok(())
}

pub(super) fn list(call: &mut Call) -> Result<()> {
    let sessions = session::list();
    if sessions.is_empty() {
        call.frontend.notify("no session has been saved yet; `:save NAME` saves one");
    }
    sessions.iter().try_for_each(|listed| {
        let mark = if call.calculator.is_on(&listed.path) { " (open)" } else { "" };
        call.say(format!("{}: {}{mark}", listed.name, listed.age()))
    })
}

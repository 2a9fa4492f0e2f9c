//! What the flags ask of a sheet.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::flags::Flags;
use super::plan::Plan;
use crate::batch::SheetOptions;
use crate::engine::settings::{Dialect, Settings};
use crate::sheet::{FileAccess, file};
use crate::tui::{Options, Start};

/// `None` if they are about no sheet. `--export` then writes the history of a session.
pub fn plan(flags: &mut Flags) -> Result<Option<Plan>, String> {
    let named = flags.file.as_ref().map(PathBuf::from).filter(|path| file::is_sheet(path));
    let Some(path) = flags.sheet.clone().or(named) else {
        return check_without_sheet(flags).map(|()| None);
    };
    let own = Flags {
        file: flags.file.clone().filter(|_| flags.sheet.is_none()),
        sheet: flags.sheet.clone(),
        export: flags.export.clone(),
        allow_files: flags.allow_files,
        settings: flags.settings.clone(),
        max_memory: flags.max_memory,
        fresh: flags.fresh,
        ..Flags::default()
    };
    match *flags == own {
        true => {}
        // With arguments or programs, a file of any name is a script.
        false if flags.sheet.is_none() && flags.export.is_none() && !flags.allow_files => {
            return Ok(None);
        }
        false => {
            return Err(
                "only --export, --allow-files, --set and --max-memory go with a sheet".into()
            );
        }
    }
    let mut settings = Settings::default();
    for (name, value) in &flags.settings {
        settings.set(name, value).map_err(|error| error.to_string())?;
    }
    if settings.dialect != Dialect::Walc {
        return Err("a sheet is written in Walc, so it can't have another dialect".to_owned());
    }
    let has_screen = io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    if has_screen && flags.export.is_none() && path != Path::new("-") {
        let start = Start::Sheet(path, settings, flags.allow_files);
        return Ok(Some(Plan::Screen(Options {
            start,
            key_mode: false,
            settings: flags.settings.clone(),
        })));
    }
    let access = if flags.allow_files { FileAccess::ReadAndWrite } else { FileAccess::None };
    Ok(Some(Plan::Sheet(SheetOptions { path, export: flags.export.take(), access, settings })))
}

fn check_without_sheet(flags: &Flags) -> Result<(), String> {
    if flags.allow_files {
        return Err("--allow-files is for a sheet; other programs may always use files".to_owned());
    }
    let is_session = |file: &String| crate::session::is_session_file(file.as_ref());
    if flags.export.is_some()
        && flags.session.is_none()
        && flags.load.is_none()
        && !flags.file.as_ref().is_some_and(is_session)
    {
        return Err(
            "--export needs a sheet or a session, as in `walc trip.sheet --export trip.html`"
                .into(),
        );
    }
    Ok(())
}

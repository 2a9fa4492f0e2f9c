//! `:export` and `--export`: the history as a report or a script, or the latest chart as SVG.

mod history_report;
mod script;

use std::path::Path;

use self::history_report::report_of;
use super::call::Call;
use super::saving::{may_replace, named};
use crate::calculator::Calculator;
use crate::calculator::frontend::{Frontend, Request};
use crate::engine::error::{Error, Result};
use crate::engine::host::WriteMode;
use crate::report::{self, Format};
use crate::session;
use crate::system::paths;

pub(super) fn export(call: &mut Call) -> Result<()> {
    let name = named(call)?;
    let path = paths::expand(name);
    call.calculator.refuse_session(&path)?;
    match may_replace(call, "export", &path)? {
        true => call.calculator.write_export(name, call.frontend),
        false => Ok(()),
    }
}

impl Calculator {
    /// Writes the lines whose changes still stand. It replaces any file but a session.
    pub fn export(&self, name: &str, frontend: &mut dyn Frontend) -> Result<()> {
        self.refuse_session(&paths::expand(name))?;
        self.write_export(name, frontend)
    }

    /// Unlike a save, an export keeps no backup.
    fn refuse_session(&self, path: &Path) -> Result<()> {
        if self.is_on(path) || path.is_file() && session::load(path).is_ok() {
            let message = format!("{} is a session, which an export would destroy", path.display());
            return Err(Error::failed(message).with_hint("give the export another name"));
        }
        Ok(())
    }

    fn write_export(&self, name: &str, frontend: &mut dyn Frontend) -> Result<()> {
        let text = match Format::of_path(&paths::expand(name)) {
            None | Some(Format::Text) => self.history_as_script(),
            Some(Format::Svg) => match frontend.latest_chart() {
                Some(chart) => report::svg(&chart),
                None if frontend.request(Request::ExportChart(name.to_owned())) => return Ok(()),
                None => report_of(self, frontend)?.write(Format::Svg)?,
            },
            Some(format) => report_of(self, frontend)?.write(format)?,
        };
        frontend.write_file(name, text.as_bytes(), WriteMode::Replace)?;
        frontend.notify(&format!("wrote {name}"));
        Ok(())
    }
}

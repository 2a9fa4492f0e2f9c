//! A sheet without the screen: each line with its answer, or a report.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

use super::console::Console;
use crate::chart;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::printable::{printable, printable_lines};
use crate::engine::settings::Settings;
use crate::engine::value::Style;
use crate::report::Format;
use crate::sheet::report::Builder;
use crate::sheet::{Cause, Evaluator, FileAccess, Form, Lines, Outcome, file};
use crate::system::atomic::{self, Durability};
use crate::system::{failure, paths};

/// The answers line up after the widest line, but a line wider than this pushes only its own.
const WIDEST_LINE: usize = 56;

pub struct SheetOptions {
    /// `-` is stdin.
    pub path: PathBuf,
    pub export: Option<PathBuf>,
    pub access: FileAccess,
    pub settings: Settings,
}

/// Returns whether every line has succeeded.
pub(super) fn run(options: &SheetOptions, console: &Console) -> Result<bool> {
    let path = &options.path;
    let export = options.export.as_deref().map(|out| format_for(out, path).map(|it| (out, it)));
    let export = export.transpose()?;
    let bytes = match path == Path::new("-") {
        true => file::read_bytes(io::stdin(), path)?,
        false => file::read_bytes(
            File::open(path).map_err(|cause| failure("read", path, &cause))?,
            path,
        )?,
    };
    let (lines, _) = file::decode(&bytes, path)?;
    let has_answer = |form: &Form| matches!(form, Form::Code | Form::Total(_));
    let widths =
        lines.iter().filter(|line| has_answer(&line.form)).map(|line| shown(&line.text).width());
    let column = widths.filter(|width| *width <= WIDEST_LINE).max().unwrap_or(0);
    let mut evaluator = Evaluator::new(options.settings);
    let mut report = Builder::new(path);
    let (host, mut all_went_well) = (console.host(None), true);
    while evaluator.row() < lines.len() {
        let start = evaluator.row();
        let outcome = evaluator.run_next(&lines, options.access, &host);
        let rows = start..evaluator.row();
        match export {
            Some(_) => report.add(&lines, rows, &outcome, &host)?,
            None => print(&lines, rows, &outcome, column, console)?,
        }
        let place = || format!("{}:{}", path.display(), start + 1);
        for warning in &outcome.extras().warnings {
            console.complain(&format!("warning: {}: {warning}", place()));
        }
        if let Some(failure) = outcome.failure() {
            let hint = if failure.cause == Cause::Files { "; --allow-files gives it" } else { "" };
            console.complain(&format!("error: {}: {}{hint}", place(), failure.message));
            all_went_well = false;
        }
    }
    if let Some((out, format)) = export {
        let text = report.finish().write(format)?;
        atomic::write(out, text.as_bytes(), Durability::Synced)
            .map_err(|cause| failure("write", out, &cause))?;
    }
    // The process is about to end, and freeing the lines first would only delay that.
    std::mem::forget((lines, evaluator));
    Ok(all_went_well)
}

fn format_for(out: &Path, sheet: &Path) -> Result<Format> {
    if paths::real_path(out) == paths::real_path(sheet) {
        return Err(Error::failed(format!("{} is the sheet itself", out.display())));
    }
    Format::required_of(out)
}

fn shown(text: &str) -> String {
    printable(text.trim_end())
}

fn print(
    lines: &Lines,
    rows: Range<usize>,
    outcome: &Outcome,
    column: usize,
    console: &Console,
) -> Result<()> {
    let (host, extras) = (console.host(None), outcome.extras());
    let cx = Context::new(outcome.settings, &host);
    let mut result = String::new();
    if extras.omitted > 0 {
        result = format!(" ({} more)", extras.omitted);
    }
    for answer in &outcome.answers {
        result.push(' ');
        result.extend(answer.name.iter().map(|name| format!("{name}: ")));
        answer.value.write(&mut result, Style::Quoted, &cx)?;
    }
    result.extend(outcome.failure().map(|failure| format!(" error: {}", failure.message)));
    let mut out = String::new();
    for row in rows.clone() {
        let text = shown(&lines[row].text);
        out.push_str(&text);
        if row + 1 == rows.end && !result.is_empty() {
            out.extend(std::iter::repeat_n(' ', column.saturating_sub(text.width())));
            out.extend(["  ⇒", &printable(&result)]);
        }
        out.push('\n');
    }
    out.extend(printable_lines(&extras.printed).lines().map(|row| format!("    {row}\n")));
    out.extend(extras.charts.iter().map(|chart| chart::captioned_text(chart)));
    console.output.print(out.as_bytes())
}

//! One entry of the history as rows: its line, its answer, and what it printed.

use std::borrow::Cow;

use crate::engine::layout::{Line, Sign, Tone};
use crate::engine::value::is_name;
use crate::session::Entry;
use crate::tui::app::Scene;
use crate::tui::input::tokens;
use crate::tui::view::theme::{Role, Spans, Theme};
use crate::tui::view::values::Values;
use crate::tui::view::{canvas, text};

/// The cells between a line and its answer.
const GAP: usize = 2;
/// An answer gives up digits to stay beside its line, but takes a row of its own for less than this.
const LEAST_ANSWER: usize = 9;
/// The most rows for a line's own text.
const LINE_ROWS: usize = 3;
/// The pane asks for no more room than this for a line, or for an answer.
const NATURAL_LINE: usize = 60;
const NATURAL_ANSWER: usize = 26;

#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// What stands before the line.
    pub lead: &'a str,
    pub width: usize,
    pub height: usize,
    /// Whether a line that failed gives its whole reason, in rows of its own.
    pub gives_reason: bool,
}

/// The answer in so many cells, and whether all of it is there.
pub fn answer(entry: &Entry, scene: &Scene, values: &mut Values, width: usize) -> (Line, bool) {
    let state = scene.state();
    // A line that only pushes a value is its own answer, and so are the columns of a paste.
    let is_pasted = entry.result.starts_with('[') && entry.line.trim_end().ends_with("LABEL");
    if entry.result == entry.line || is_pasted {
        return (Line::default(), true);
    }
    let value = entry.answer.as_ref().and_then(|answer| answer.value(state));
    if let Some(value) = value.filter(|_| entry.summary.as_ref().is_none_or(|it| it.len() > width))
    {
        let fitted = values.fit_briefly(value, &state.settings, width);
        let line = &fitted.picture.rows[0];
        let is_same = line.width() == entry.line.len() && line.to_string() == entry.line;
        return (if is_same { Line::default() } else { line.clone() }, fitted.is_whole);
    }
    let line = match &entry.summary {
        Some(summary) => Line::new(Tone::Number, summary),
        None => {
            let mark = if entry.approximate { "≈" } else { "" };
            let dots = if state.settings.ascii { Sign::DOTS.ascii } else { Sign::DOTS.text };
            Line::new(Tone::Number, &format!("{mark}{}", entry.result.replace('…', dots)))
        }
    };
    let is_whole = line.width() <= width;
    (line.cut(width), is_whole)
}

pub fn natural_width(entry: &Entry, scene: &Scene, values: &mut Values) -> usize {
    // A pasted list is no text to be read.
    let line = text::width(text::head(&as_shown(&entry.line), NATURAL_LINE + 1));
    let line = if line > NATURAL_LINE { NATURAL_LINE / 3 } else { line };
    line + GAP + answer(entry, scene, values, NATURAL_ANSWER).0.width()
}

pub fn rows(
    entry: &Entry,
    scene: &Scene,
    values: &mut Values,
    theme: &Theme,
    place: Place,
) -> Vec<Spans> {
    let Place { width, height, gives_reason, .. } = place;
    let is_undone = !entry.applied && !tokens::is_command(&entry.line, entry.dialect);
    let mut rows = match (&entry.error, is_undone) {
        (Some(reason), _) => {
            let mut row = marked(theme, (Role::Error, "✗ "), (Role::Plain, &entry.line), width);
            // While the line is in the input, so is its reason.
            let room = width.saturating_sub(canvas::width(&row) + GAP);
            if !gives_reason && scene.input.text.is_empty() && room >= LEAST_ANSWER {
                row.push(theme.span(Role::Dim, format!("{:GAP$}{}", "", text::cut(reason, room))));
            }
            vec![row]
        }
        (None, true) => vec![marked(theme, (Role::Dim, "↶ "), (Role::Removed, &entry.line), width)],
        (None, false) => with_answer(entry, scene, values, theme, place),
    };
    let wrapped =
        |role, text| text::wrap(text, width.saturating_sub(2)).map(move |row| (role, row));
    let printed = entry.output.trim_end().split_inclusive('\n').flat_map(|line| {
        wrapped(if line.starts_with("warning:") { Role::Warning } else { Role::String }, line)
    });
    let reason = entry.error.as_deref().filter(|_| gives_reason).unwrap_or("");
    let below = printed.chain(wrapped(Role::Dim, reason));
    let ruled = |(role, row)| vec![theme.span(Role::Border, "│ "), theme.span(role, row)];
    rows.extend(below.take(height).map(ruled));
    if rows.len() > height {
        rows.truncate(height.max(1));
        if let [_, .., last] = &mut rows[..] {
            last.push(theme.span(Role::Dim, " ⋯"));
        }
    }
    rows
}

fn marked(theme: &Theme, mark: (Role, &str), (role, line): (Role, &str), width: usize) -> Spans {
    vec![theme.span(mark.0, mark.1), theme.span(role, text::cut(line, width.saturating_sub(2)))]
}

/// The line, wrapped if it must be, and the answer against the right edge of its last row.
fn with_answer(
    entry: &Entry,
    scene: &Scene,
    values: &mut Values,
    theme: &Theme,
    place: Place,
) -> Vec<Spans> {
    let Place { lead, width, height, .. } = place;
    let line = as_shown(&entry.line);
    let line = if lead.is_empty() { line } else { format!("{lead}{line}").into() };
    let mut lines = wrapped_line(&line, width, LINE_ROWS.min(height.saturating_sub(1)).max(1));
    let mut last = lines.pop().unwrap_or_default();
    let beside = width.saturating_sub(text::width(&last) + GAP);
    let (whole, is_whole) = answer(entry, scene, values, width.saturating_sub(GAP));
    let answer = match whole.width() <= beside {
        true => whole,
        false => match answer(entry, scene, values, beside.max(LEAST_ANSWER)) {
            // What can't be whole in any case is not worth a row of its own.
            (brief, is_all)
                if beside >= LEAST_ANSWER && (is_all || !is_whole && beside >= width / 2) =>
            {
                brief
            }
            _ if height > lines.len() + 1 => {
                lines.push(std::mem::take(&mut last));
                whole
            }
            _ => {
                let brief = answer(entry, scene, values, width * 2 / 5).0;
                last = text::cut(&last, width.saturating_sub(brief.width() + 1));
                brief
            }
        },
    };
    let gap = " ".repeat(width.saturating_sub(text::width(&last) + answer.width()));
    let mut rows: Vec<Spans> =
        lines.iter().map(|line| vec![theme.span(Role::Plain, line)]).collect();
    let toned = answer.pieces().map(|(tone, text)| {
        theme.span(if tone == Tone::Faint { Role::Dim } else { Role::Word }, text)
    });
    rows.push([theme.span(Role::Plain, last + &gap)].into_iter().chain(toned).collect());
    rows
}

/// In no more than so many rows, of which the later ones are indented.
fn wrapped_line(line: &str, width: usize, max: usize) -> Vec<String> {
    let (mut rows, mut rest) = (Vec::new(), line.trim());
    loop {
        let indent = if rows.is_empty() { "" } else { "  " };
        let room = width.saturating_sub(indent.len());
        let first = text::rows(rest, room).next().unwrap_or(0..0);
        if rows.len() + 1 == max || first.end == rest.len() {
            rows.push(format!("{indent}{}", text::cut(rest, room)));
            return rows;
        }
        rows.push(format!("{indent}{}", &rest[first.clone()]));
        rest = rest[first.end..].trim_start();
    }
}

/// The line as it was typed, or words for one that the solver or a paste has written.
fn as_shown(line: &str) -> Cow<'_, str> {
    let solved = || {
        let rest = line.strip_prefix("\"equation")?.strip_suffix("\" SOLVEFOR")?;
        rest.trim_start_matches(|next: char| next.is_ascii_digit()).strip_prefix("\" \"")
    };
    match solved().filter(|name| is_name(name)) {
        Some(name) => format!("solve for {name}").into(),
        None => with_columns_named(line),
    }
}

/// A pasted table is a row of code for each column, which no one typed. Its titles say more.
fn with_columns_named(line: &str) -> Cow<'_, str> {
    const MAX_BYTES: usize = 2000;
    fn column(code: &str) -> Option<(&str, &str)> {
        let (_, after) = code.strip_prefix('[')?.split_once(']')?;
        let (title, rest) = after.strip_prefix(" \"")?.split_once('"')?;
        Some((title, rest.strip_prefix(" LABEL")?))
    }
    let (mut titles, mut rest) = (Vec::new(), line);
    while let Some((title, after)) = column(rest) {
        titles.push(title);
        rest = after.strip_prefix('\n').unwrap_or(after);
    }
    match rest.trim() {
        _ if titles.len() < 2 || rest.len() > MAX_BYTES => line.into(),
        "" => format!("columns: {}", titles.join(", ")).into(),
        rest => format!("columns: {}\n{rest}", titles.join(", ")).into(),
    }
}

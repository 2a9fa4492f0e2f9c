//! What empty panes show: in a new session a few things to try, or else the way back to the values on the tape.

use ratatui::layout::Rect;

use crate::engine::settings::Dialect;
use crate::session::Entry;
use crate::tui::app::{Mode, Scene};
use crate::tui::input::tokens;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, indent, last_row, row, width};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

const LINE_EXAMPLES: [(&str, &str); 3] =
    [("3 4 + 5 *", "(3 + 4) × 5"), ("2 SQRT", "a square root"), ("[1 2 3 4] MEAN", "an average")];

const FORMULA_EXAMPLES: [(&str, &str); 3] = [
    ("(80 + 15%) / 4", "a bill"),
    ("1 1/2 cups to mL", "a recipe"),
    ("solve(x^2 = 2)", "an equation"),
];

const KEY_EXAMPLES: [(&str, &str); 3] =
    [("3 4+5*", "(3 + 4) × 5"), ("2v", "a square root"), ("1 2 3+@", "a sum of all")];

pub fn draw(canvas: &mut Canvas, scene: &Scene, area: Rect) {
    let theme = canvas.theme;
    let lines = way_back(scene, theme).or_else(|| is_new(scene).then(|| examples(scene, theme)));
    match lines.filter(|_| area.height >= 4) {
        Some(lines) => centred(canvas, lines, area),
        None => _ = canvas.text(last_row(area), Role::Dim, "empty"),
    }
}

/// The other half of the welcome, for the history of a session that has none.
pub fn draw_formulas(canvas: &mut Canvas, scene: &Scene, area: Rect) {
    if scene.dialect() != Dialect::Walc || !is_new(scene) || !scene.shown().state.deque.is_empty() {
        return;
    }
    let lead = match scene.input.mode {
        Mode::Line => "Or type a formula:".to_owned(),
        Mode::Keys => format!(
            "Or press {} for a formula:",
            scene.keymap.name(Scope::KeyMode, &Action::Formula)
        ),
    };
    let last = (scene.keymap.name(Scope::Global, &Action::Sheet), "opens a sheet, like a notepad");
    centred(canvas, listing(canvas.theme, &lead, &FORMULA_EXAMPLES, last), area);
}

/// Whether nothing has been worked out in the session. Choosing a setting doesn't count.
fn is_new(scene: &Scene) -> bool {
    let is_work =
        |entry: &Entry| entry.error.is_none() && !tokens::is_command(&entry.line, entry.dialect);
    !scene.calculator.history().iter().rev().any(|entry| is_work(entry))
}

fn centred(canvas: &mut Canvas, mut lines: Vec<Spans>, area: Rect) {
    let height = usize::from(area.height);
    if height < lines.len() {
        lines.retain(|line| !line.is_empty());
    }
    let widest = lines.iter().map(|line| width(line)).max().unwrap_or(0);
    let block = indent(area, usize::from(area.width).saturating_sub(widest) / 2);
    for (index, line) in lines.iter().enumerate() {
        canvas.write(row(block, height.saturating_sub(lines.len()) / 2 + index), line);
    }
}

/// Where the nearest values on the tape are, if there are any.
fn way_back(scene: &Scene, theme: &Theme) -> Option<Vec<Spans>> {
    let state = &scene.shown().state;
    let others = state.tape.iter().filter(|(_, deque)| !deque.is_empty());
    let (position, deque) = others.min_by_key(|(position, _)| position.abs_diff(state.position))?;
    let (side, word) =
        if *position < state.position { ("left", "LEFT") } else { ("right", "RIGHT") };
    let key = match scene.input.mode {
        Mode::Keys => scene.keymap.key(Scope::KeyMode, &Action::Run(word.to_owned())),
        Mode::Line => None,
    };
    let place = format!(
        "The one {} to the {side} has {}.",
        position.abs_diff(state.position),
        text::counted(deque.len(), "value")
    );
    let mut lines = vec![
        vec![theme.span(Role::Plain, "This deque of the tape is empty.")],
        vec![theme.span(Role::Plain, place)],
    ];
    // The other dialects have their own words for it, or none.
    if scene.dialect() == Dialect::Walc {
        let way = key.map_or(word.to_owned(), |key| key.to_string());
        lines.extend([
            Vec::new(),
            vec![theme.span(Role::Accent, way), theme.span(Role::Dim, format!(" goes {side}"))],
        ]);
    }
    Some(lines)
}

fn examples(scene: &Scene, theme: &Theme) -> Vec<Spans> {
    let dialect = scene.dialect();
    let (lead, examples): (_, Vec<_>) = match (scene.input.mode, dialect) {
        (Mode::Line, Dialect::Walc) => {
            ("Values first, then what to do. Try:", LINE_EXAMPLES.into())
        }
        _ if scene.input.mode == Mode::Line || dialect.runs_by_key() => {
            let lines = dialect.describe().introduction.unwrap_or("").lines();
            let examples = lines.filter_map(|line| line.strip_prefix("  ")?.rsplit_once("  "));
            (
                "The deque is empty. Try:",
                examples.map(|(code, meaning)| (code.trim(), meaning)).take(3).collect(),
            )
        }
        _ => ("Each key acts at once. Try:", KEY_EXAMPLES.into()),
    };
    let last = (scene.keymap.name(Scope::Global, &Action::Help), "gives a short tour");
    listing(theme, lead, &examples, last)
}

/// Examples with their meanings, and then a key with what it does.
fn listing(
    theme: &Theme,
    lead: &str,
    examples: &[(&str, &str)],
    (key, effect): (String, &str),
) -> Vec<Spans> {
    let column = examples.iter().map(|(code, _)| text::width(code) + 3).max().unwrap_or(0);
    let example = |(code, meaning): &(&str, &str)| {
        vec![
            theme.span(Role::Word, format!("  {}", text::pad(code, column))),
            theme.span(Role::Dim, *meaning),
        ]
    };
    let mut lines = vec![vec![theme.span(Role::Plain, lead)], Vec::new()];
    lines.extend(examples.iter().map(example));
    lines.extend([
        Vec::new(),
        vec![theme.span(Role::Accent, key), theme.span(Role::Dim, format!(" {effect}"))],
    ]);
    lines
}

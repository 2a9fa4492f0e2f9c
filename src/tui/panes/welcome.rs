//! What an empty deque shows: a few things to try, or the way back to the values on the tape.

use ratatui::layout::Rect;

use crate::engine::settings::Dialect;
use crate::tui::app::{Mode, Scene};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, indent, row, width};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

const LINE_EXAMPLES: [(&str, &str); 3] =
    [("3 4 + 5 *", "(3+4)*5"), ("2 SQRT", "a square root"), ("[1 2 3 4] MEAN", "an average")];

const FORMULA_EXAMPLES: [(&str, &str); 2] =
    [("(80 + 15%) / 4", "a bill with a tip"), ("1 1/2 cups to mL", "a recipe")];

const KEY_EXAMPLES: [(&str, &str); 3] =
    [("3 4+5*", "(3+4)*5"), ("2v", "a square root"), ("1 2 3+@", "a sum of all")];

pub fn draw(canvas: &mut Canvas, scene: &Scene, area: Rect) {
    let mut lines = way_back(scene, canvas.theme).unwrap_or_else(|| examples(scene, canvas.theme));
    let height = usize::from(area.height);
    if height < 4 {
        lines = vec![vec![canvas.theme.span(Role::Dim, "empty")]];
    } else if height < lines.len() {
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
    let is_walc_line = scene.input.mode == Mode::Line && dialect == Dialect::Walc;
    let formulas = if is_walc_line { &FORMULA_EXAMPLES[..] } else { &[] };
    let widths = examples.iter().chain(formulas).map(|(code, _)| text::width(code) + 3);
    let column = widths.max().unwrap_or(0);
    let example = |(code, meaning): &(&str, &str)| {
        vec![
            theme.span(Role::Word, format!("  {}", text::pad(code, column))),
            theme.span(Role::Dim, *meaning),
        ]
    };
    let mut lines = vec![vec![theme.span(Role::Plain, lead)], Vec::new()];
    lines.extend(examples.iter().map(example));
    if is_walc_line {
        lines.extend([Vec::new(), vec![theme.span(Role::Plain, "Or type a formula:")], Vec::new()]);
        lines.extend(formulas.iter().map(example));
    }
    let help = scene.keymap.name(Scope::Global, &Action::Help);
    lines.extend([
        Vec::new(),
        vec![theme.span(Role::Accent, help), theme.span(Role::Dim, " gives a short tour")],
    ]);
    lines
}

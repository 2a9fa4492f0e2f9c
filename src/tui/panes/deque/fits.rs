//! Headings for results that would be bare numbers: a fit's parameters, and a system's solutions.

use crate::engine::expression::{Expr, Operation};
use crate::engine::layout::{Fitted, Layout, Line, Picture, Room, Table, Tone};
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::session::origins::Origin;
use crate::tui::app::Scene;

/// The curve of a fit that gives two values, and their names in it.
pub struct Model {
    equation: &'static str,
    parameters: [&'static str; 2],
}

/// The value as a table, if the word that made it gives its parts names.
pub fn table(origin: &Origin, value: &Value, settings: &Settings, room: Room) -> Option<Fitted> {
    let Value::List(items) = value else { return None };
    let operation = origin.0.operation().filter(|_| items.len() < room.height)?;
    let name = |layout: Layout| Value::text(layout.in_one_row(settings.ascii).to_string()).ok();
    let list =
        |items: Vec<Option<Value>>| Value::list(items.into_iter().collect::<Option<_>>()?).ok();
    let (heading, rows) = match operation {
        Operation::PolynomialFit => {
            let row =
                |(item, power): (&Value, _)| list(vec![name(term(power)), Some(item.clone())]);
            let titles = ["term", "coefficient"].map(|title| name(Layout::text(title)));
            (titles.into(), items.iter().zip((0..items.len()).rev()).map(row).collect())
        }
        Operation::Solve if let [_, unknowns] = origin.0.operands() => {
            let title = |unknown: &Expr| name(Layout::of_formula(unknown, settings)?);
            let rows = items.iter().map(|row| Some(row.clone()));
            (unknowns.operands().iter().map(title).collect(), rows.collect::<Vec<_>>())
        }
        _ => return None,
    };
    let whole = list([list(heading)].into_iter().chain(rows).collect())?;
    Table::of(&whole)?.unnumbered().fit(settings, room).filter(|fitted| fitted.is_whole)
}

fn term(power: usize) -> Layout {
    let x = Layout::Symbol("x".into());
    match power {
        0 => Layout::text("constant"),
        1 => x,
        _ => x.raised(Layout::integer(power as i64)),
    }
}

/// The call of a fit that gave the value at this depth, its model, and which parameter that is.
fn fit_at<'a>(scene: &Scene<'a>, depth: usize) -> Option<(&'a Expr, Model, usize)> {
    let shown = scene.shown();
    let (call, index) = shown.origins.find(depth, shown.state.deque.get(depth)?)?.as_result()?;
    let (equation, parameters) = match call.operation()? {
        Operation::LinearFit => ("y = slope * x + intercept", ["slope", "intercept"]),
        Operation::ExponentialFit => ("y = a exp(b x)", ["a", "b"]),
        Operation::LogarithmicFit => ("y = a + b ln(x)", ["a", "b"]),
        Operation::PowerFit => ("y = a x^b", ["a", "b"]),
        _ => return None,
    };
    Some((call, Model { equation, parameters }, index.try_into().ok()?))
}

/// The name of the value at this depth, if it is a parameter of a fit.
pub fn parameter(scene: &Scene, depth: usize) -> Option<&'static str> {
    let (_, model, index) = fit_at(scene, depth)?;
    model.parameters.get(index).copied()
}

/// The model, if the value at this depth and the next are the parameters of one fit.
pub fn model(scene: &Scene, depth: usize) -> Option<Model> {
    let ((call, model, index), (other, _, other_index)) =
        (fit_at(scene, depth)?, fit_at(scene, depth + 1)?);
    (call == other && (index, other_index) == (1, 0)).then_some(model)
}

/// The model's equation and, if there is room, a rule under it.
pub fn heading(scene: &Scene, depth: usize, room: Room) -> Picture {
    const RULE: usize = 28;
    let equation = model(scene, depth).map_or("", |model| model.equation);
    let equation = if scene.state().settings.ascii {
        equation.to_owned()
    } else {
        equation.replace('*', "×")
    };
    let rows = [
        Line::new(Tone::Heading, &equation).cut(room.width),
        Line::new(Tone::Faint, &"─".repeat(RULE.min(room.width))),
    ];
    Picture { rows: rows.into_iter().take(room.height.max(1)).collect(), baseline: 0 }
}

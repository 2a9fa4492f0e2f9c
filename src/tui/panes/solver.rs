//! The solver pane: a row for each variable of an equation.

use std::cell::Cell;

use ratatui::layout::Rect;

use super::{Pane, PaneId, label_tool};
use crate::engine::equations::{self, Known};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::layout::{Layout, Room};
use crate::engine::source::Source;
use crate::engine::syntax::{FormulaLine, ReadContext, written};
use crate::engine::value::{Symbol, Value};
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::overlays::{edit_field, paste_in_field};
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, narrowed, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::Role;

#[derive(Default)]
pub struct SolverPane {
    /// The name of the latest equation, which is kept while the pane is closed.
    name: Option<String>,
    title: String,
    /// The equation of a known one, typeset.
    equation: String,
    known: Option<&'static Known>,
    rows: Vec<Symbol>,
    selected: usize,
    scroll: Cell<usize>,
    /// What is being typed for the selected row.
    typed: String,
    /// What the running line was started for.
    pending: Option<Pending>,
    /// The variable that was last solved for, and the value of every row just after.
    solved: Option<(Symbol, Vec<Option<Value>>)>,
}

#[derive(Clone, Copy)]
enum Pending {
    Storing,
    Solving(Symbol),
}

fn typeset(equation: &str, scene: &Scene) -> String {
    let (settings, formula) = (&scene.state().settings, written::read_saved(equation));
    let layout = Layout::of_formula(&formula, settings);
    layout
        .map_or_else(|| equation.to_owned(), |layout| layout.in_one_row(settings.ascii).to_string())
}

fn is_same(a: Option<&Value>, b: Option<&Value>) -> bool {
    a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| a.is_copy_of(b))
}

impl SolverPane {
    pub fn open(&mut self, name: String) {
        *self = Self { name: Some(name), ..Self::default() };
    }

    pub fn has_equation(&self) -> bool {
        self.name.is_some()
    }

    /// Stores what was typed, or solves for the row if nothing was.
    fn enter(&mut self, variable: Symbol, ui: &mut Ui) {
        let (name, typed) = (self.name.as_deref().unwrap_or_default(), self.typed.trim());
        if typed.is_empty() {
            self.pending = Some(Pending::Solving(variable));
            return ui.run_unqueued(&format!("\"{name}\" \"{variable}\" SOLVEFOR"));
        }
        // As in the input, `2,5` and `€1,200` are numbers here.
        let cx = ReadContext::new(ui.state(), &NullHost).with_words(interpreter::signature);
        let line = FormulaLine::read_all(&Source::typed(typed), &cx);
        let plain = match line.ok().map(|line| line.plain_text()).transpose() {
            Ok(plain) => plain,
            Err(doubt) => return ui.show_error(doubt.to_string()),
        };
        let typed = plain.as_deref().unwrap_or(typed);
        let is_number = |text: &str| text.parse::<f64>().is_ok_and(f64::is_finite);
        let is_percentage =
            self.known.and_then(|known| known.variable(variable)).is_some_and(|row| row.percent);
        let value = match typed.split_once(' ') {
            _ if is_number(typed) => format!("{typed}{}", if is_percentage { "%" } else { "" }),
            // In the row of `V`, `12 V` can only be volts.
            Some((number, unit)) if is_number(number) && unit == variable.text() => {
                format!("{number}_{unit}")
            }
            _ => format!("({typed})"),
        };
        self.pending = Some(Pending::Storing);
        ui.run_unqueued(&format!("{value} ={variable}"));
    }

    /// Moves to another row, unless that would lose what is being typed.
    fn select(&mut self, index: usize, ui: &mut Ui) {
        match self.typed.is_empty() {
            true => self.selected = index.min(self.rows.len().saturating_sub(1)),
            false => {
                let [keep, clear] = [Action::Choose, Action::Close]
                    .map(|action| ui.keymap.name(Scope::Solver, &action));
                ui.notify(format!("{keep} keeps this value, and {clear} clears it"));
            }
        }
    }

    fn values(&self, scene: &Scene) -> Vec<Option<Value>> {
        self.rows.iter().map(|name| scene.state().variables.get(*name).cloned()).collect()
    }

    /// The first row from this one on, going round, that has no value.
    fn next_unknown(&self, from: usize, scene: &Scene) -> Option<usize> {
        let mut indexes = (from..self.rows.len()).chain(0..from.min(self.rows.len()));
        indexes.find(|index| scene.state().variables.get(self.rows[*index]).is_none())
    }

    /// What is said beside a row's value.
    fn note(&self, index: usize, values: &[Option<Value>]) -> (Role, &str) {
        let (variable, is_kept) = (self.rows[index], |old: &[Option<Value>], at: usize| {
            is_same(old[at].as_ref(), values[at].as_ref())
        });
        match &self.solved {
            Some((solved, old)) if *solved == variable && is_kept(old, index) => {
                match (0..values.len()).all(|at| is_kept(old, at)) {
                    true => (Role::Added, "solved"),
                    false => (Role::Warning, "out of date: solve again"),
                }
            }
            _ => (
                Role::Dim,
                self.known.and_then(|known| known.variable(variable)).map_or("", |row| &row.help),
            ),
        }
    }
}

impl Pane for SolverPane {
    fn scope(&self) -> Scope {
        Scope::Solver
    }

    fn hints(&self) -> &'static [Hint] {
        use Action::*;
        match self.typed.is_empty() {
            true => &[
                (&[Choose], "solve for this"),
                (&[Up, Down], "choose"),
                (&[Delete], "empty"),
                (&[Solver], "close"),
                (&[Close], "to the input"),
            ],
            false => &[(&[Choose], "keep this value"), (&[Close], "clear")],
        }
    }

    fn height(&self, _: &Scene, room: Rect) -> u16 {
        cells(self.rows.len().max(1) + 2).min(room.height.saturating_sub(3))
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect) {
        let title = format!("Solver · {}", self.title);
        let inner = canvas.frame(area, &title, is_focused, Target::Pane(PaneId::Solver, None));
        let (values, theme, height) = (self.values(scene), canvas.theme, usize::from(inner.height));
        let first = scrolled(self.scroll.get(), Some(self.selected), self.rows.len(), height);
        self.scroll.set(first);
        canvas.scrollbar(area, first, self.rows.len());
        let names = self.rows.iter().map(|name| text::width(name.text()));
        let column = names.max().unwrap_or(0).min(usize::from(inner.width) / 3) + 2;
        // The values line up on their points, and leave half of the row to what is said of them.
        let room = usize::from(inner.width).saturating_sub(column) / 2;
        let mut fit =
            |value: &Value| canvas.values.fit(value, &scene.state().settings, Room::row(room));
        let fitted: Vec<_> = values.iter().map(|value| value.as_ref().map(&mut fit)).collect();
        let point = fitted.iter().flatten().filter_map(|it| it.point).max().unwrap_or(0);
        for (index, name) in self.rows.iter().enumerate().skip(first).take(height) {
            let (line, is_selected) =
                (row(inner, index - first), is_focused && index == self.selected);
            canvas.targets.push((line, Target::Pane(PaneId::Solver, Some(index))));
            canvas.text(narrowed(line, column - 1), Role::Variable, name.text());
            let field = indent(line, column);
            if index == self.selected && !self.typed.is_empty() {
                canvas.field(field, &self.typed, "");
                continue;
            }
            let rest = match &fitted[index] {
                Some(fitted) => {
                    let start = fitted.point.map_or(0, |own| point - own);
                    canvas.write(indent(field, start), &theme.line(&fitted.picture.rows[0]))
                }
                None => {
                    canvas.text(field, Role::Dim, if is_selected { "type a value" } else { "?" })
                }
            };
            let (role, note) = self.note(index, &values);
            if text::width(note) < usize::from(rest.width) {
                canvas.write_right(rest, &[theme.span(role, note)]);
            }
            if is_selected {
                canvas.select(line);
            }
        }
        if !is_focused {
            label_tool(canvas, scene, Action::Solver, area);
        } else if self.known.is_some() && text::width(&self.equation) < usize::from(inner.width) {
            canvas.label(last_row(area), Role::Dim, &self.equation, false);
        }
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> bool {
        let Some(&variable) = self.rows.get(self.selected) else {
            return false;
        };
        match action {
            Action::Up => self.select(self.selected.saturating_sub(1), ui),
            Action::Down => self.select(self.selected + 1, ui),
            Action::Choose => self.enter(variable, ui),
            Action::Close | Action::Delete if !self.typed.is_empty() => self.typed.clear(),
            Action::Delete if ui.state().variables.get(variable).is_some() => {
                ui.run_unqueued(&format!("\\{variable} PURGE"))
            }
            Action::Delete => {}
            _ => return false,
        }
        true
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> bool {
        !self.rows.is_empty() && edit_field(&mut self.typed, key)
    }

    fn paste(&mut self, text: &str) -> bool {
        let is_taken = !self.rows.is_empty() && !text.contains('\n');
        if is_taken {
            paste_in_field(&mut self.typed, text);
        }
        is_taken
    }

    fn click(&mut self, part: Option<usize>, ui: &mut Ui) {
        ui.focus_pane(PaneId::Solver);
        part.into_iter().for_each(|index| self.select(index, ui));
    }

    fn state_changed(&mut self, scene: &Scene) {
        let Some(name) = &self.name else { return };
        let rows = match equations::find(name, scene.state(), interpreter::signature) {
            Ok((equation, Some(known))) => {
                (self.title, self.known) = (known.help.clone(), Some(known));
                self.equation = typeset(equation.text(), scene);
                known.variables.iter().map(|variable| Symbol::new(&variable.name)).collect()
            }
            Ok((equation, None)) => {
                (self.title, self.known) = (typeset(equation.text(), scene), None);
                equation.variables()
            }
            Err(_) => {
                self.title = format!("`{name}` no longer holds an equation");
                Vec::new()
            }
        };
        if rows != self.rows {
            (self.rows, self.selected, self.solved) = (rows, 0, None);
            self.selected = self.next_unknown(0, scene).unwrap_or(0);
        }
        let has_worked =
            scene.calculator.history().back().is_some_and(|entry| entry.error.is_none());
        match self.pending.take().filter(|_| has_worked) {
            Some(Pending::Storing) => {
                self.typed.clear();
                let next = (self.selected + 1).min(self.rows.len().saturating_sub(1));
                self.selected = self.next_unknown(self.selected + 1, scene).unwrap_or(next);
            }
            Some(Pending::Solving(variable)) => self.solved = Some((variable, self.values(scene))),
            None => {}
        }
    }
}

//! The digits of an exact real, without end. They are computed as they come into view.

use std::cell::Cell;
use std::time::Duration;

use ratatui::layout::Rect;

use super::{Overlay, Response, dismiss, largest};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::layout::Layout;
use crate::engine::limits;
use crate::engine::number::{Expansion, Real};
use crate::engine::settings::{Format, Settings};
use crate::engine::value::Value;
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::background::worker::WorkHandle;
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred, indent, last_row, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::Role;

/// The digits between spaces, and the most such groups in a row.
const GROUP: usize = 10;
const MAX_GROUPS: usize = 5;
/// The columns for a row's first place, which is at most that of the limit on precision.
const MARGIN: usize = 9;
/// Enough places to fill the largest overlay.
const FIRST_PLACES: usize = 2000;
/// Closing the overlay stops the work sooner.
const TIMEOUT: Duration = Duration::from_secs(3600);

pub struct Digits {
    title: String,
    value: Real,
    settings: Settings,
    known: Expansion,
    /// Why there will be no more digits.
    end: Option<String>,
    work: Option<WorkHandle<Result<Expansion>>>,
    /// The first row in view. Drawing keeps it within the known digits.
    top: Cell<usize>,
    /// The last place that the frame had room for.
    last_seen: Cell<usize>,
}

impl Digits {
    /// `None` unless the value is a real that is not known to be rational, with or without a unit.
    pub fn of(value: &Value, subject: &str, cx: &Context) -> Result<Option<Self>> {
        let (number, unit) = match value {
            Value::Number(number) => (number, None),
            Value::Quantity(quantity) => (&quantity.number, Some(format!("in {}", quantity.unit))),
            _ => return Ok(None),
        };
        let number = number.simplified(cx)?;
        let Some(real) = number.as_real().filter(|real| real.is_exact_real()) else {
            return Ok(None);
        };
        let settings = Settings { format: Format::Auto, digits: None, ..cx.settings };
        let plain = Context { settings, ..*cx };
        let form = number.has_closed_form(cx).then_some(real).and_then(|real| {
            let layout = Layout::of_term(&real.clone().into(), &plain).ok()?;
            Some(layout.in_one_row(cx.settings.ascii).to_string())
        });
        let parts = [Some(subject.to_owned()), form.or(Some("exact real".to_owned())), unit];
        Ok(Some(Self {
            title: parts.into_iter().flatten().collect::<Vec<_>>().join(" · "),
            value: real.clone(),
            settings: cx.settings,
            known: real.expansion(FIRST_PLACES, cx)?,
            end: None,
            work: None,
            top: Cell::new(0),
            last_seen: Cell::new(0),
        }))
    }
}

impl Overlay for Digits {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Up, Down], "scroll"), (&[PageDown, Last], "more digits"), (&[Close], "")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let within = largest(within);
        let room = usize::from(within.width).saturating_sub(MARGIN + 3);
        let groups = (room / (GROUP + 1)).clamp(1, MAX_GROUPS);
        let area = centred(within, MARGIN + 3 + groups * (GROUP + 1), within.height.into());
        let inner = canvas.frame(area, &self.title, true, Target::Overlay(None));
        let (places, across) = (&self.known.places, groups * GROUP);
        // The first row is what stands before the point.
        let (count, height) = (1 + places.len() / across, usize::from(inner.height));
        let top = scrolled(self.top.get(), None, count, height);
        let last = (top + height).min(count).saturating_sub(1) * across;
        self.top.set(top);
        self.last_seen.set(last);
        for index in top..count.min(top + height) {
            let line = row(inner, index - top);
            let Some(start) = index.checked_sub(1).map(|index| index * across) else {
                let Expansion { whole, scale, .. } = &self.known;
                let head = format!("{whole}.…{scale}");
                canvas.text(line, Role::Number, text::cut(&head, line.width.into()));
                continue;
            };
            let starts = (start..start + across).step_by(GROUP);
            let digits: Vec<_> = starts.map(|at| &places[at..at + GROUP]).collect();
            canvas.text(line, Role::Dim, format!("{:>7}", start + 1));
            canvas.text(indent(line, MARGIN), Role::Number, digits.join(" "));
        }
        let status = match &self.end {
            Some(end) if top + height >= count => end.clone(),
            _ if self.work.is_some() && top + height >= count => "computing more…".to_owned(),
            _ => format!("to place {last}"),
        };
        canvas.label(last_row(area), Role::Dim, &status, true);
    }

    fn act(&mut self, action: &Action, _: &mut Ui) -> Response {
        dismiss(action)
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        super::after_reading(key)
    }

    fn paste(&mut self, _: &str) -> Response {
        Response::PassOn
    }

    fn scroll(&mut self, rows: isize) {
        self.top.set(self.top.get().saturating_add_signed(rows));
        // More are wanted before the next frame shows how far that went.
        let places = rows.saturating_mul((GROUP * MAX_GROUPS) as isize);
        self.last_seen.set(self.last_seen.get().saturating_add_signed(places));
    }

    fn refresh(&mut self, scene: &Scene) {
        if let Some(work) = &mut self.work {
            match work.take() {
                Some(Ok(longer)) => self.known = longer,
                Some(Err(error)) => self.end = Some(error.message().to_owned()),
                None if work.is_over() => self.end = Some("no more could be computed".to_owned()),
                None => return,
            }
            self.work = None;
            return;
        }
        let known = self.known.places.len();
        if self.end.is_some() || self.last_seen.get() < known - known / 4 {
            return;
        }
        if known >= limits::PRECISION.max {
            self.end = Some(format!("the limit is {}", limits::PRECISION.name));
            return;
        }
        let (value, settings) = (self.value.clone(), self.settings);
        let places = (2 * known).min(limits::PRECISION.max);
        self.work = Some(scene.workers.start(move |outbox| {
            outbox.send(value.expansion(places, &Context::new(settings, &outbox.host(TIMEOUT))));
        }));
    }

    fn is_working(&self) -> bool {
        self.work.is_some()
    }
}

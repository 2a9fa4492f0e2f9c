//! Values as the panes show them. Each is worked out once, and kept for as long as it is in view.

use std::time::Duration;

use super::theme::{Role, Spans, Theme};
use super::{canvas, full_text, remarks, text};
use crate::calculator::compact;
use crate::engine::context::Context;
use crate::engine::number::ShortForm;
use crate::engine::settings::{Format, Settings};
use crate::engine::value::Value;
use crate::tui::background::worker::{WorkHandle, Workers};

/// The widest that a fraction or a closed form is shown beside its decimal.
const FORM_WIDTH: usize = 30;
const BRIEF_DIGITS: u32 = 6;
/// How long the digits of one value are worked on.
const TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Shown {
    pub spans: Spans,
    /// The fraction or the closed form behind a rounded decimal.
    pub form: Option<ShortForm>,
    pub size: Option<String>,
    /// The same in a simpler unit.
    pub simpler: Option<String>,
}

struct Known {
    value: Value,
    settings: Settings,
    width: usize,
    shown: Shown,
    is_in_view: bool,
    /// Whether it shows only some digits of an exact real, as the rest would hold up the frame.
    is_rough: bool,
    work: Option<WorkHandle<()>>,
}

#[derive(Default)]
pub struct Values(Vec<Known>);

impl Values {
    pub fn show(
        &mut self,
        value: &Value,
        settings: &Settings,
        width: usize,
        theme: &Theme,
    ) -> Shown {
        let is_it = |known: &&mut Known| {
            known.width == width && known.value.is_copy_of(value) && known.settings == *settings
        };
        if let Some(known) = self.0.iter_mut().find(is_it) {
            known.is_in_view = true;
            if known.work.take_if(|work| work.take().is_some()).is_some() {
                known.shown = show(value, settings, width, theme);
            }
            return known.shown.clone();
        }
        let is_rough = !value.is_prepared(settings);
        let shown = show(value, settings, width, theme);
        self.0.push(Known {
            value: value.clone(),
            settings: *settings,
            width,
            shown: shown.clone(),
            is_in_view: true,
            is_rough,
            work: None,
        });
        shown
    }

    /// Forgets those that the last frame didn't show, and computes the missing digits of one that
    /// it did.
    pub fn sweep(&mut self, workers: &Workers) {
        self.0.retain_mut(|known| std::mem::take(&mut known.is_in_view));
        if self.0.iter().all(|known| known.work.is_none())
            && let Some(known) = self.0.iter_mut().find(|known| known.is_rough)
        {
            let (value, settings) = (known.value.clone(), known.settings);
            known.is_rough = false;
            known.work = Some(workers.start(move |outbox| {
                _ = value.prepare(&Context { settings, host: &outbox.host(TIMEOUT) });
                outbox.send(());
            }));
        }
    }
}

/// A value gives up digits to make room for its simpler form, which says more.
fn show(value: &Value, settings: &Settings, width: usize, theme: &Theme) -> Shown {
    let in_full = show_in(value, settings, width, theme);
    let Some(simpler) = remarks::simpler(value, settings) else {
        return in_full;
    };
    let fitted = |shown: Shown, simpler: String| {
        let fits = canvas::width(&shown.spans) + 2 + text::width(&simpler) <= width;
        fits.then_some(Shown { simpler: Some(simpler), ..shown })
    };
    let briefly = || {
        let brief = Settings { digits: Some(BRIEF_DIGITS), ..*settings };
        let shorter = remarks::simpler(value, &brief).filter(|_| settings.digits.is_none())?;
        let shorter = if shorter == simpler { shorter } else { format!("≈{shorter}") };
        fitted(in_full.clone(), shorter.clone())
            .or_else(|| fitted(show_in(value, &brief, width, theme), shorter))
    };
    fitted(in_full.clone(), simpler.clone()).or_else(briefly).unwrap_or(in_full)
}

fn show_in(value: &Value, settings: &Settings, width: usize, theme: &Theme) -> Shown {
    let size = full_text::size(value);
    let mut shown = Shown { spans: Vec::new(), form: None, size, simpler: None };
    let role = match value {
        Value::Text(_) => Role::String,
        Value::Block(_) | Value::Name(_) => Role::Variable,
        Value::Bool(_) => Role::Word,
        _ => Role::Number,
    };
    let is_marked = !settings.dialect.describe().only_doubles;
    let is_collection = matches!(value, Value::List(_) | Value::Set(_));
    if is_marked && !is_collection && !value.is_exact() {
        shown.spans.push(theme.span(Role::Warning, "≈"));
    }
    let room = width.saturating_sub(shown.spans.len());
    let Some((mut number, unit)) = value.abbreviated_number(settings, room) else {
        let text = match is_collection {
            true => compact(value, settings, width),
            false => value.abbreviated(settings, room),
        };
        shown.spans.push(theme.span(role, text::cut(&text, width)));
        return shown;
    };
    let inner = value.inner_number().filter(|_| number.is_rounded);
    shown.form =
        inner.filter(|_| unit.is_empty()).and_then(|it| it.short_form(settings, FORM_WIDTH));
    let is_real = inner.is_some_and(|number| number.as_real().is_some());
    // In the other formats the user has chosen where the digits end.
    let is_auto = settings.format == Format::Auto || settings.format.shows_fractions();
    if is_real && is_auto && !number.is_cut && settings.base == 10 {
        number.digits.push('…');
    }
    let count = number.count.take_if(|_| unit.is_empty());
    let count = count.map(|count| format!(" ({count} digits)")).unwrap_or_default();
    let body = text::cut(&format!("{number}{unit}"), width);
    shown.spans.extend([theme.span(role, body), theme.span(Role::Dim, count)]);
    shown
}

//! Values as the panes show them. Each is worked out once, and kept for as long as it is in view.

use super::theme::{Role, Spans, Theme};
use super::{full_text, text};
use crate::calculator::compact;
use crate::engine::number::{self, Number, Real};
use crate::engine::settings::{Format, Settings};
use crate::engine::value::Value;

/// The widest that a fraction is shown beside its decimal.
const FRACTION_WIDTH: usize = 30;

#[derive(Clone)]
pub struct Shown {
    pub spans: Spans,
    /// The exact fraction behind a rounded decimal.
    pub fraction: Option<String>,
    pub size: Option<String>,
}

struct Known {
    value: Value,
    settings: Settings,
    width: usize,
    shown: Shown,
    is_in_view: bool,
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
            return known.shown.clone();
        }
        let shown = show(value, settings, width, theme);
        self.0.push(Known {
            value: value.clone(),
            settings: *settings,
            width,
            shown: shown.clone(),
            is_in_view: true,
        });
        shown
    }

    /// Forgets those that the last frame didn't show.
    pub fn sweep(&mut self) {
        self.0.retain_mut(|known| std::mem::take(&mut known.is_in_view));
    }
}

fn show(value: &Value, settings: &Settings, width: usize, theme: &Theme) -> Shown {
    let mut shown = Shown { spans: Vec::new(), fraction: None, size: full_text::size(value) };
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
    let mut abbreviated = match is_collection {
        true => compact(value, settings, width),
        false => value.abbreviated(settings, width.saturating_sub(shown.spans.len())),
    };
    let (number, digits) = match value {
        Value::Number(number) => (Some(number), abbreviated.len()),
        Value::Quantity(quantity) => (Some(&quantity.number), abbreviated.rfind('_').unwrap_or(0)),
        _ => (None, 0),
    };
    if let Some(Number::Real(real)) = number
        && real.is_ratio()
        && settings.format != Format::Fraction
        && !spells(&abbreviated[..digits], real)
    {
        let as_fraction = Settings { format: Format::Fraction, ..*settings };
        shown.fraction = Some(real.abbreviated(&as_fraction, 2 * FRACTION_WIDTH)).filter(|text| {
            text.len() <= FRACTION_WIDTH && !text.contains('…') && digits == abbreviated.len()
        });
        if settings.format == Format::Auto && settings.base == 10 && !abbreviated.contains('…') {
            abbreviated.insert(abbreviated[..digits].find('e').unwrap_or(digits), '…');
        }
    }
    let (body, count) = match (value, abbreviated.rfind(" (")) {
        (Value::Number(Number::Real(_)), Some(start)) => abbreviated.split_at(start),
        _ => (abbreviated.as_str(), ""),
    };
    shown.spans.extend([theme.span(role, text::cut(body, width)), theme.span(Role::Dim, count)]);
    shown
}

/// Whether the text is the whole of the number.
fn spells(text: &str, real: &Real) -> bool {
    const CHEAP_BITS: f64 = 10_000.0;
    real.log2().abs() < CHEAP_BITS
        && matches!(number::parse(text), Ok(Some(read)) if read.equals(&Number::Real(real.clone())))
}

//! A value in few characters, for an origin or a row of a pane.

use crate::engine::number::Number;
use crate::engine::settings::Settings;
use crate::engine::value::Value;

/// Like [`Value::abbreviated`], but a third is `1/3`, and approximate items of a collection are marked.
pub fn compact(value: &Value, settings: &Settings, width: usize) -> String {
    match value {
        Value::List(list) => sequence("[", list.iter(), settings, width),
        Value::Set(set) => sequence("set[", set.iter(), settings, width),
        Value::Number(Number::Real(ratio)) if ratio.prefers_fraction(settings) => {
            let decimal = ratio.abbreviated(settings, width);
            ratio.short_fraction(settings, decimal.len() - 1).unwrap_or(decimal)
        }
        _ => value.abbreviated(settings, width),
    }
}

fn sequence<'a>(
    open: &str,
    items: impl Iterator<Item = &'a Value>,
    settings: &Settings,
    width: usize,
) -> String {
    let mut text = open.to_owned();
    for (index, item) in items.enumerate() {
        let used = text.chars().count();
        if used >= width {
            break;
        }
        text.extend((index > 0).then_some(' '));
        let is_collection = matches!(item, Value::List(_) | Value::Set(_));
        text.extend((!is_collection && !item.is_exact()).then_some('≈'));
        text.push_str(&compact(item, settings, if is_collection { width - used } else { width }));
    }
    text.push(']');
    match text.chars().count() > width {
        true => text.chars().take(width.saturating_sub(1)).chain(['…']).collect(),
        false => text,
    }
}

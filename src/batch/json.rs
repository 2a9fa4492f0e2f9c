//! `--json`: a result as one object.

use std::fmt::Write;

use serde::de::IgnoredAny;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Number;
use crate::engine::settings::Settings;
use crate::engine::value::uncertainty::nominal;
use crate::engine::value::{Style, Value};

/// `key` is the name of the result's group.
pub fn write_value(out: &mut String, value: &Value, key: Option<&str>, cx: &Context) -> Result<()> {
    cx.poll()?;
    let (kind, text) = (value.proved_kind(cx)?, string(&value.to_text(Style::Bare, cx)?));
    _ = write!(out, r#"{{"kind":"{kind}","text":{text},"exact":{}"#, value.is_rational(cx)?);
    let measured = nominal(value).plain();
    let form = match measured {
        Value::Number(number) if kind == "fraction" => fraction(number, cx)?,
        _ => value.formula(cx)?,
    };
    let unit = match measured {
        Value::Quantity(quantity) => Some(quantity.unit.to_string()),
        _ => None,
    };
    let is_approximate = !value.is_exact() && !cx.settings.dialect.describe().only_doubles;
    let fields = [
        ("form", form.as_deref().map(string)),
        ("number", measured.inner_number().map_or(Ok(None), |it| number(it, cx))?),
        ("unit", unit.as_deref().map(string)),
        ("approximate", Some(is_approximate.to_string())),
        ("key", key.map(string)),
    ];
    for (name, json) in fields {
        json.inspect(|json| _ = write!(out, r#","{name}":{json}"#));
    }
    match value {
        Value::List(list) => write_items(out, list, cx)?,
        Value::Set(set) => write_items(out, set.as_list(), cx)?,
        _ => {}
    }
    out.push('}');
    Ok(())
}

/// The line before a group's results.
pub fn group(key: &str) -> String {
    let key = string(key);
    format!(r#"{{"kind":"group","text":{key},"exact":true,"approximate":false,"key":{key}}}"#)
}

fn write_items(out: &mut String, items: &[Value], cx: &Context) -> Result<()> {
    out.push_str(r#","items":["#);
    for (index, item) in items.iter().enumerate() {
        out.extend((index > 0).then_some(','));
        write_value(out, item, None, cx)?;
    }
    out.push(']');
    Ok(())
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn fraction(number: &Number, cx: &Context) -> Result<Option<String>> {
    let number = number.simplified(cx)?;
    number.as_real().map(|real| Ok(real.rational()?.to_string())).transpose()
}

/// In decimal digits, whatever the format and the base. JSON has no complex or infinite numbers.
fn number(number: &Number, cx: &Context) -> Result<Option<String>> {
    let settings = Settings { precision: cx.settings.precision, ..Settings::default() };
    let text = Value::from(number.clone()).to_text(Style::Bare, &Context { settings, ..*cx })?;
    Ok(serde_json::from_str::<IgnoredAny>(&text).is_ok().then_some(text))
}

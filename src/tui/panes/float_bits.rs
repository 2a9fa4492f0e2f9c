//! A real number as an IEEE 754 half, single and double, for the bit pane.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::ieee::{FORMATS, Fields, FloatFormat};
use crate::engine::number::{QuickHost, Real};
use crate::engine::settings::{Format, Settings};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// The width of a format's name, with the space after it.
const NAME: usize = 7;

/// A number in one format.
pub struct Rounded {
    format: FloatFormat,
    bits: u64,
    stored: String,
    error: String,
}

/// The number in each format.
pub fn round(real: &Real) -> Result<Vec<Rounded>> {
    let host = QuickHost::default();
    let cx = &Context::new(Settings::default(), &host);
    let briefly = Settings { format: Format::Scientific, digits: Some(1), ..cx.settings };
    let rounded = FORMATS.into_iter().map(|format| {
        let error = match format.rounding_error(real, cx)? {
            Some(error) if error.is_zero() => "exact".to_owned(),
            Some(error) => format!("error {}", error.approximate(cx)?.abbreviated(&briefly, 16)),
            None if real.check_finite().is_ok() => "overflow".to_owned(),
            None => String::new(),
        };
        let bits = format.encode(real, cx)?;
        Ok(Rounded { format, bits, stored: stored_text(format.decode(bits))?, error })
    });
    rounded.collect()
}

/// The shortest text of the double nearest to 0.1 is `0.1`, which would hide the rounding.
fn stored_text(value: f64) -> Result<String> {
    const DIGITS: u32 = 17;
    if !value.is_finite() || value == 0.0 {
        return Ok(value.to_string());
    }
    let fine = &with_digits(2 * DIGITS);
    let settings = Settings { digits: Some(DIGITS), ..fine.settings };
    Ok(Real::double(value).exact(fine)?.approximate(fine)?.abbreviated(&settings, 30))
}

/// How many rows `rows` gives at most.
pub fn height(width: usize) -> usize {
    FORMATS.iter().map(|format| 2 + wrapped_rows(*format, width)).sum::<usize>() + 1
}

/// The rows that the fraction needs to itself, if it doesn't fit beside the exponent.
fn wrapped_rows(format: FloatFormat, width: usize) -> usize {
    match NAME + format.width() as usize + 2 <= width {
        true => 0,
        false => (format.fraction_bits as usize).div_ceil(width.max(1)),
    }
}

/// For each format its pattern, value and error, and under them its three fields.
pub fn rows(all: &[Rounded], width: usize, theme: &Theme) -> Vec<Spans> {
    let roles = [Role::Warning, Role::Accent, Role::Number];
    let mut rows = Vec::new();
    for Rounded { format, bits, stored, error } in all {
        let Fields { is_negative, exponent, fraction } = format.fields(*bits);
        let (value, digits) = (format.decode(*bits), format.width() as usize / 4);
        let pattern = format!("0x{bits:0digits$X}  ");
        let stored = format!("{stored}  ");
        let has_room = NAME + pattern.len() + stored.len() + error.len() <= width;
        rows.push(vec![
            theme.span(Role::Dim, text::pad(format.name, NAME)),
            theme.span(Role::Number, pattern),
            theme.span(Role::Plain, if has_room { stored } else { String::new() }),
            theme.span(Role::Dim, error),
        ]);
        let power = match value.is_finite() && value != 0.0 {
            true => format!("2^{}", format.power(*bits)),
            false => String::new(),
        };
        let fields = [
            format!("{} ", u8::from(is_negative)),
            format!("{exponent:0width$b} ", width = format.exponent_bits as usize),
            format!("{fraction:0width$b}", width = format.fraction_bits as usize),
        ];
        let mut row = vec![theme.span(Role::Dim, format!("{power:NAME$}"))];
        row.extend(roles.into_iter().zip(fields).map(|(role, bits)| theme.span(role, bits)));
        let wrapped = row.pop_if(|_| wrapped_rows(*format, width) > 0);
        rows.push(row);
        for piece in wrapped.iter().flat_map(|bits| bits.content.as_bytes().chunks(width.max(1))) {
            rows.push(vec![theme.span(Role::Number, String::from_utf8_lossy(piece))]);
        }
    }
    let names = roles.into_iter().zip(["sign ", "exponent ", "fraction"]);
    let indent = theme.span(Role::Dim, text::pad("", NAME));
    rows.push(
        [indent].into_iter().chain(names.map(|(role, name)| theme.span(role, name))).collect(),
    );
    rows
}

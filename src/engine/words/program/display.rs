//! Words that choose how numbers are printed.

use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::settings::Format;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "display",
    summary: "These set the base, the format and the digits in which numbers are printed. They change no value, and last until they are changed.",
    words: &[
        word(
            "HEX",
            "--",
            "print numbers in hexadecimal, base 16",
            &["255 HEX ⇒ 0xFF"],
            Direct(0, |m| set_base(m, 16)),
        )
        .effects(Effects::SETTINGS)
        .terms("hexadecimal, base 16")
        .related("TOHEX"),
        word(
            "BIN",
            "--",
            "print numbers in binary, base 2",
            &["5 BIN ⇒ 0b101"],
            Direct(0, |m| set_base(m, 2)),
        )
        .effects(Effects::SETTINGS)
        .terms("binary, base 2")
        .related("TOBIN"),
        word(
            "OCT",
            "--",
            "print numbers in octal, base 8",
            &["493 OCT ⇒ 0o755"],
            Direct(0, |m| set_base(m, 8)),
        )
        .effects(Effects::SETTINGS)
        .terms("octal, base 8")
        .related("TOOCT"),
        word(
            "DECIMAL",
            "--",
            "print numbers in base 10 (DEC subtracts one)",
            &["HEX 0xFF DECIMAL ⇒ 255"],
            Direct(0, |m| set_base(m, 10)),
        )
        .effects(Effects::SETTINGS),
        word(
            "FIX",
            "n --",
            "print numbers with n decimal places",
            &["PI 2 FIX ⇒ 3.14"],
            Direct(1, |m| set_format(m, Format::Fixed)),
        )
        .effects(Effects::SETTINGS)
        .terms("decimal places, fixed point")
        .related("SCI ENG STD"),
        word(
            "SCI",
            "n --",
            "print numbers in scientific notation, with n digits after the point",
            &["12345 2 SCI ⇒ 1.23e4"],
            Direct(1, |m| set_format(m, Format::Scientific)),
        )
        .effects(Effects::SETTINGS)
        .terms("scientific notation, exponent")
        .related("ENG FIX"),
        word(
            "ENG",
            "n --",
            "print numbers in engineering notation, whose exponents are multiples of 3",
            &["1234 2 ENG ⇒ 1.23e3"],
            Direct(1, |m| set_format(m, Format::Engineering)),
        )
        .effects(Effects::SETTINGS)
        .terms("engineering notation")
        .related("SCI FIX"),
        word(
            "STD",
            "--",
            "print numbers in the standard format, with all their digits",
            &["PI 2 FIX STD ⇒ 3.14159265358979"],
            Direct(0, |m| {
                (m.state.settings.format, m.state.settings.digits) = (Format::Auto, None);
                Ok(())
            }),
        )
        .effects(Effects::SETTINGS),
    ],
};

fn set_base(m: &mut Machine, base: u8) -> Result<()> {
    m.state.settings.base = base;
    Ok(())
}

fn set_format(m: &mut Machine, format: Format) -> Result<()> {
    let digits = m.peek(0)?.count()?;
    limits::PRECISION.check(digits)?;
    (m.state.settings.format, m.state.settings.digits) = (format, Some(digits as u32));
    m.state.replace(1, [])
}

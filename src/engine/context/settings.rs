//! The settings, and the one table by which they are named, read and changed.

use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::search::{Entry, phrases};

/// Declares an enum whose variants are chosen by name.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($variant),+ }

        impl $name {
            pub const NAMES: &[&str] = &[$($text),+];

            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            pub fn parse(text: &str) -> Result<Self> {
                Ok([$(Self::$variant),+][position(Self::NAMES, text)?])
            }
        }
    };
}

choice!(Angle { Radians = "rad", Degrees = "deg", Gradians = "grad", Turns = "turn" });
choice!(Format { Auto = "auto", Fraction = "frac", Fixed = "fix", Scientific = "sci", Engineering = "eng", Exact = "exact" });
choice!(
    /// How a line is read if it is both a formula and RPN.
    Formulas { Auto = "auto", On = "on", Off = "off" }
);
choice!(
    /// The decimal mark in a formula's numbers. With `Auto`, the rest of the line must tell.
    DecimalMark { Auto = "auto", Point = "point", Comma = "comma" }
);
choice!(ComplexForm { Rectangular = "rect", Polar = "polar" });
choice!(
    /// The language in which text is read.
    Dialect { Walc = "walc", Dcr = "dcr", Rsc = "rsc", Cyl = "cyl", Getchl = "getchl" }
);

impl Dialect {
    /// The dialect that a file's extension picks, if it picks one.
    pub fn of_path(path: &str) -> Option<Self> {
        let (_, extension) = path.rsplit_once('.')?;
        let is_cylc = extension.eq_ignore_ascii_case("cylc");
        Self::parse(extension).ok().or(is_cylc.then_some(Self::Cyl))
    }
}

/// The most digits that a double is trusted with.
pub const DOUBLE_PRECISION: u32 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub angle: Angle,
    /// Significant digits to compute.
    pub precision: u32,
    /// Digits to print. `None` follows the precision.
    pub digits: Option<u32>,
    /// The digits of a denominator past which a fraction goes on as an exact real, and the steps
    /// of a chain past which an exact real turns approximate. 0 is never.
    pub exact: u32,
    pub format: Format,
    pub base: u8,
    /// The width in bits for the bit pane and the words that wrap.
    pub word: u8,
    pub complex: ComplexForm,
    pub group: bool,
    pub ascii: bool,
    pub formulas: Formulas,
    pub decimal: DecimalMark,
    pub dialect: Dialect,
    /// The serial of the state's table of units, so that text reads alike under equal settings; it
    /// is no row of the table.
    pub units_serial: u64,
    /// The names of the user's units that hide built-in ones, with spaces between. Printing marks
    /// the hidden units; it is no row of the table.
    pub hidden_units: &'static str,
    /// Whether a vanishingly small exponential is zero, and not past the limit of range. Only a
    /// chart or an integral turns this on, for its function; it is no row of the table.
    pub underflow: bool,
    /// Whether irrational results stay exact. The numerical methods turn this off, for themselves
    /// and for their functions; it is no row of the table.
    pub exact_reals: bool,
    /// Whether a word is doing its own work, which the budget of `exact` counts as one step
    /// however long it is; it is no row of the table.
    pub within_step: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            angle: Angle::Radians,
            precision: DOUBLE_PRECISION,
            digits: None,
            exact: 1000,
            format: Format::Auto,
            base: 10,
            word: 64,
            complex: ComplexForm::Rectangular,
            group: false,
            ascii: false,
            formulas: Formulas::Auto,
            decimal: DecimalMark::Auto,
            dialect: Dialect::Walc,
            units_serial: 0,
            hidden_units: "",
            underflow: false,
            exact_reals: true,
            within_step: false,
        }
    }
}

impl Format {
    /// Whether a rational is printed as a fraction.
    pub fn shows_fractions(self) -> bool {
        matches!(self, Self::Fraction | Self::Exact)
    }
}

impl Settings {
    /// The same, in which no closed form takes the place of digits.
    pub fn in_digits(self) -> Self {
        if self.format == Format::Exact { Self { format: Format::Fraction, ..self } } else { self }
    }

    /// Changes a setting by name, as `:set` does. A bad value changes nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let setting = Setting::find(name)?;
        (setting.set)(self, value).map_err(|error| error.about(setting.name))
    }
}

/// One row of the table of settings.
pub struct Setting {
    pub name: &'static str,
    pub help: &'static str,
    /// What else people call it, with commas between.
    terms: &'static str,
    /// The values that it takes; empty if it takes a count.
    pub choices: &'static [&'static str],
    /// The value, spelled so that `set` reads it back.
    pub get: fn(&Settings) -> String,
    set: fn(&mut Settings, &str) -> Result<()>,
}

impl Setting {
    /// The values that it takes, as in `on|off`.
    pub fn usage(&self) -> String {
        if self.choices.is_empty() { "N".to_owned() } else { self.choices.join("|") }
    }

    pub fn search_entry(&self) -> Entry {
        let terms = phrases(self.terms).chain(self.choices.iter().copied()).chain(["setting"]);
        Entry::new(&format!("{} :set", self.name), terms, self.help)
    }

    pub fn find(name: &str) -> Result<&'static Self> {
        let names: Vec<_> = SETTINGS.iter().map(|setting| setting.name).collect();
        let index = position(&names, name).map_err(|error| {
            (error.about("unknown setting"))
                .with_plain_message(format!("unknown setting {}", quote(name)))
                .with_plain_hint(format!("the settings are {}", names.join(", ")))
        })?;
        Ok(&SETTINGS[index])
    }
}

const WORD_SIZES: &[&str] = &["8", "16", "32", "64", "128"];
const SWITCH: &[&str] = &["off", "on"];

pub static SETTINGS: &[Setting] = &[
    Setting {
        name: "angle",
        help: "the unit of angles in trigonometry",
        terms: "degrees, radians, gradians, angle mode",
        choices: Angle::NAMES,
        get: |settings| settings.angle.name().into(),
        set: |settings, text| Angle::parse(text).map(|angle| settings.angle = angle),
    },
    Setting {
        name: "precision",
        help: "significant digits to print, and to compute approximate numbers to",
        terms: "accuracy, significant figures, more digits, scale",
        choices: &[],
        get: |settings| settings.precision.to_string(),
        set: |settings, text| {
            count(text, 1, limits::PRECISION).map(|digits| settings.precision = digits)
        },
    },
    Setting {
        name: "digits",
        help: "digits to print (after the point in fix, sci and eng); auto follows the precision",
        terms: "decimal places, decimals, significant figures",
        choices: &[],
        get: |settings| settings.digits.map_or("auto".into(), |n| n.to_string()),
        set: |settings, text| {
            settings.digits = match text.eq_ignore_ascii_case("auto") {
                true => None,
                false => Some(count(text, 0, limits::PRECISION)?),
            };
            Ok(())
        },
    },
    Setting {
        name: "exact",
        help: "the most digits in a denominator, and steps in a chain of exact reals; 0 is no limit",
        terms: "denominator limit",
        choices: &[],
        get: |settings| settings.exact.to_string(),
        set: |settings, text| count(text, 0, limits::DIGITS).map(|digits| settings.exact = digits),
    },
    Setting {
        name: "format",
        help: "how numbers are printed",
        terms: "fractions, closed form, display, notation, scientific notation, engineering notation",
        choices: Format::NAMES,
        get: |settings| settings.format.name().into(),
        set: |settings, text| Format::parse(text).map(|format| settings.format = format),
    },
    Setting {
        name: "base",
        help: "the base in which numbers are printed, from 2 to 36: 16 is hex, and 2 binary",
        terms: "radix, hexadecimal, binary, octal",
        choices: &[],
        get: |settings| settings.base.to_string(),
        set: |settings, text| {
            let base = text.parse().ok().filter(|base| (2..=36).contains(base));
            settings.base = base.ok_or_else(|| Error::wants("a base from 2 to 36", quote(text)))?;
            Ok(())
        },
    },
    Setting {
        name: "word",
        help: "the width in bits for the bit pane, WRAP, SIGNED, ROL and ROR",
        terms: "word size, bit width, two's complement",
        choices: WORD_SIZES,
        get: |settings| settings.word.to_string(),
        set: |settings, text| position(WORD_SIZES, text).map(|index| settings.word = 8 << index),
    },
    Setting {
        name: "complex",
        help: "how complex numbers are printed",
        terms: "polar form, rectangular form, phasor",
        choices: ComplexForm::NAMES,
        get: |settings| settings.complex.name().into(),
        set: |settings, text| ComplexForm::parse(text).map(|form| settings.complex = form),
    },
    Setting {
        name: "group",
        help: "whether the screen groups digits with `_` in every base, in place of commas in base 10",
        terms: "thousands separator, digit grouping, commas",
        choices: SWITCH,
        get: |settings| SWITCH[usize::from(settings.group)].into(),
        set: |settings, text| position(SWITCH, text).map(|index| settings.group = index == 1),
    },
    Setting {
        name: "ascii",
        help: "whether the screen shows plain ASCII, in one row, for poor fonts and screen readers",
        terms: "ascii, screen reader, plain text, unicode, typeset, accessibility",
        choices: SWITCH,
        get: |settings| SWITCH[usize::from(settings.ascii)].into(),
        set: |settings, text| position(SWITCH, text).map(|index| settings.ascii = index == 1),
    },
    Setting {
        name: "formulas",
        help: "whether a line such as 3 + 4 is a formula; auto turns on at the first line that can only be one",
        terms: "infix, algebraic mode, RPN",
        choices: Formulas::NAMES,
        get: |settings| settings.formulas.name().into(),
        set: |settings, text| Formulas::parse(text).map(|choice| settings.formulas = choice),
    },
    Setting {
        name: "decimal",
        help: "the decimal mark, which settles whether 1,200 in a formula is 1200 or 1.2",
        terms: "decimal comma, decimal point, decimal separator, locale",
        choices: DecimalMark::NAMES,
        get: |settings| settings.decimal.name().into(),
        set: |settings, text| DecimalMark::parse(text).map(|mark| settings.decimal = mark),
    },
    Setting {
        name: "dialect",
        help: "the language in which programs are read",
        terms: "language",
        choices: Dialect::NAMES,
        get: |settings| settings.dialect.name().into(),
        set: |settings, text| Dialect::parse(text).map(|dialect| settings.dialect = dialect),
    },
];

fn position(names: &[&str], text: &str) -> Result<usize> {
    let found = names.iter().position(|name| name.eq_ignore_ascii_case(text));
    found.ok_or_else(|| Error::wants(format!("one of {}", names.join(", ")), quote(text)))
}

fn count(text: &str, min: u32, limit: limits::Limit) -> Result<u32> {
    let digits = text.replace('_', "");
    let wrong = || Error::wants(format!("a count of digits, {min} or more"), quote(text));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(wrong());
    }
    let count = digits.parse().unwrap_or(u32::MAX);
    limit.check(count as usize)?;
    if count < min {
        return Err(wrong());
    }
    Ok(count)
}

fn quote(text: &str) -> String {
    format!("`{text}`")
}

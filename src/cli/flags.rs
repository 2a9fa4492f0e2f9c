//! The flags, from which `--help`, the man page and the completions are made.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser, ValueHint};
use encoding_rs::Encoding;

use crate::engine::printable::{is_control, printable};
use crate::engine::settings::{Dialect, Settings};

pub const EXAMPLES: &str = "\
Examples:
  walc                             open the screen, where you left off
  walc -e '0.1 0.2 +'              print 0.3
  walc 5 km to mi                  work out a formula
  walc 'solve(x^2 = 9)'            solve an equation; deriv and integrate are calculus
  walc -e ':help split the bill'   search the help
  walc 'uval(5 km to mi)'          the same, with no unit after the number
  walc trip.sheet                  edit a sheet, with each line's answer beside it
  walc trip.sheet --export t.html  write it as a report
  walc tip.walc 84.50 4            run a script; its arguments are $0 and $1
  ... | walc --each '$0 $1 *'      run a program on each row
  ... | walc --each '$0' --end SUM add up a column, exactly
  seq 100 | walc --end SUM         add up every field
  walc --csv -i sales.csv --each '$price $qty *' --end SUM
  walc --csv -i sales.csv --by shop --each '$price' --end MEAN";

pub const EXIT_STATUS: &str =
    "0, or 1 for a failed program or file, 2 for wrong usage, 130 for Ctrl-C.";

const PROGRAMS: &str = "Programs";
const ROWS: &str = "Rows";
const SHEETS: &str = "Sheets";
const SESSIONS: &str = "Sessions and the screen";

/// A full-screen RPN calculator with exact numbers, which also works in pipes
#[derive(Parser, Debug, Default, PartialEq)]
#[command(name = "walc", version, before_help = EXAMPLES, allow_negative_numbers = true)]
#[command(after_help = format!("Exit status: {EXIT_STATUS}"))]
pub struct Flags {
    /// A script to run, a .sheet or a .ron session to open, or else the start of a formula
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<String>,
    /// The script's arguments
    pub arguments: Vec<String>,

    /// Run a program, then print the deque, bottom first (repeatable)
    #[arg(short = 'e', long = "eval", visible_short_alias = 'c', value_name = "PROGRAM", allow_hyphen_values = true, help_heading = PROGRAMS)]
    pub programs: Vec<String>,
    /// The language of the programs; a script's extension picks it too
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Dialect::NAMES), help_heading = PROGRAMS)]
    pub dialect: Option<String>,
    /// Change a setting, as in angle=deg or precision=50 (repeatable)
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting, help_heading = PROGRAMS)]
    pub settings: Vec<(String, String)>,
    /// Print the deque at the end in the other dialects too
    #[arg(long, help_heading = PROGRAMS)]
    pub show: bool,
    /// Print each result as a line of JSON, with its kind, its text and whether it is exact
    #[arg(long, help_heading = PROGRAMS)]
    pub json: bool,
    /// The most memory to use, as in 512M or 8G [default: 2G, or half of what ulimit allows]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = PROGRAMS)]
    pub max_memory: Option<usize>,

    /// Run a program on each row of the input, and print what it leaves; fields are $0, $1, ...
    #[arg(long, value_name = "PROGRAM", allow_hyphen_values = true, help_heading = ROWS)]
    pub each: Option<String>,
    /// Carry the deque from row to row, run this program after the last, and print the deque; with no --each, every field is pushed
    #[arg(long, value_name = "PROGRAM", allow_hyphen_values = true, help_heading = ROWS)]
    pub end: Option<String>,
    /// Run --end for each group of rows that agree in this column, or in a formula such as 'month($date)' (a name implies --csv)
    #[arg(long, value_name = "COLUMN", requires = "end", help_heading = ROWS)]
    pub by: Option<String>,
    /// Print the table with the results as a new column of this name (implies --csv)
    #[arg(long, value_name = "NAME", conflicts_with_all = ["end", "json"], help_heading = ROWS)]
    pub add: Option<String>,
    /// Read the rows from a file instead of stdin
    #[arg(short, long, value_name = "FILE", help_heading = ROWS)]
    pub input: Option<PathBuf>,
    /// Read a table as a spreadsheet saves it; $unit_price is the column Unit Price
    #[arg(long, help_heading = ROWS)]
    pub csv: bool,
    /// The table's separator, where it is not to be detected (implies --csv)
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter, help_heading = ROWS)]
    pub delimiter: Option<u8>,
    /// The table's first row is its header, even if it holds numbers (implies --csv)
    #[arg(long, conflicts_with = "no_header", help_heading = ROWS)]
    pub header: bool,
    /// The table's first row is data (implies --csv)
    #[arg(long, help_heading = ROWS)]
    pub no_header: bool,
    /// Read 1,234 as a little over one
    #[arg(long, conflicts_with = "decimal_point", help_heading = ROWS)]
    pub decimal_comma: bool,
    /// Read 1.234 as a little over one
    #[arg(long, help_heading = ROWS)]
    pub decimal_point: bool,
    /// Read 03/01/2027 as a day in January (implies --csv)
    #[arg(long, conflicts_with = "month_first", help_heading = ROWS)]
    pub day_first: bool,
    /// Read 03/01/2027 as a day in March (implies --csv)
    #[arg(long, help_heading = ROWS)]
    pub month_first: bool,
    /// The rows' encoding, where it can't be detected, as in windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = ROWS)]
    pub encoding: Option<&'static Encoding>,
    /// Don't pass over a table's gaps, such as empty cells and NA
    #[arg(long, help_heading = ROWS)]
    pub strict: bool,
    /// Don't leave out a table's totals, units and footnotes
    #[arg(long, help_heading = ROWS)]
    pub all_rows: bool,
    /// Report a row that fails and go on; the exit status is then 1
    #[arg(long, help_heading = ROWS)]
    pub keep_going: bool,

    /// Edit a text file with each line's answer beside it; in a pipe, print them (- is stdin)
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    pub sheet: Option<PathBuf>,
    /// Write the sheet, or a session's history, as a report: .html, .md, .tex, .txt or .svg
    #[arg(long, value_name = "OUT", help_heading = SHEETS)]
    pub export: Option<PathBuf>,
    /// Let the sheet's lines read and write files
    #[arg(long, help_heading = SHEETS)]
    pub allow_files: bool,

    /// Work in this session, and save it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["load", "fresh"], help_heading = SESSIONS)]
    pub session: Option<String>,
    /// Start from this session, and don't save it
    #[arg(long, value_name = "NAME", conflicts_with = "fresh", help_heading = SESSIONS)]
    pub load: Option<String>,
    /// Open the screen with no session
    #[arg(long, help_heading = SESSIONS)]
    pub fresh: bool,
    /// Open the screen in key mode
    #[arg(long, help_heading = SESSIONS)]
    pub keys: bool,

    /// Print completions for a shell
    #[arg(long, value_name = "SHELL")]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long)]
    pub man: bool,
}

impl Flags {
    /// The flags of this process. Wrong usage ends it.
    pub fn of_process() -> Self {
        let arguments: Vec<_> = std::env::args_os().collect();
        Self::of_lone_program(&arguments).unwrap_or_else(|| {
            Self::try_parse_from(&arguments).unwrap_or_else(|_| Self::refuse(&arguments))
        })
    }

    /// Ends with clap's message. That quotes the arguments, whose controls a terminal would obey.
    fn refuse(arguments: &[OsString]) -> ! {
        let shown = arguments.iter().map(|argument| match argument.to_string_lossy() {
            text if text.contains(is_control) => printable(&text).into(),
            _ => argument.clone(),
        });
        let fallback = || {
            let message = "an argument has a control character in it";
            Self::command().error(clap::error::ErrorKind::InvalidValue, message)
        };
        Self::try_parse_from(shown).err().unwrap_or_else(fallback).exit()
    }

    /// Scripts call `walc -e PROGRAM` in loops, and setting clap up takes longer than such a run.
    fn of_lone_program(arguments: &[OsString]) -> Option<Self> {
        let [_, flag, program] = arguments else { return None };
        let program = program.to_str().filter(|program| flag == "-e" && *program != "--")?;
        Some(Self { programs: vec![program.to_owned()], ..Self::default() })
    }
}

fn setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, as in angle=deg")?;
    Settings::default().set(name, value).map_err(|error| error.to_string())?;
    Ok((name.to_owned(), value.to_owned()))
}

/// Bytes, with an optional binary prefix.
fn size(text: &str) -> Result<usize, String> {
    let lower = text.trim().to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|prefix| *prefix == unit.trim_end_matches('b').trim_end_matches('i'));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    let bytes = bytes.filter(|bytes| *bytes >= f64::from(1 << 20));
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "give a size of 1M or more, as in 512M or 8G".to_owned())
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"\\t" | b"tab" => Ok(b'\t'),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("give one ASCII character other than a quote, or `tab`".to_owned()),
    }
}

/// By the names of the WHATWG's standard, and the usual other spellings of those.
fn encoding(text: &str) -> Result<&'static Encoding, String> {
    let name = text.to_ascii_lowercase();
    let name = match name.replace(['-', '_', ' '], "").as_str() {
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" => "euc-kr".to_owned(),
        "cp950" => "big5".to_owned(),
        "macroman" => "macintosh".to_owned(),
        "utf8sig" | "utf8bom" => "utf-8".to_owned(),
        joined if joined.starts_with("utf16") => joined.replace("utf", "utf-"),
        _ => name,
    };
    let spellings = [name.replace('_', "-"), name.replace(['-', '_'], ""), name];
    let found =
        spellings.iter().find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()));
    found.ok_or_else(|| {
        "give a name such as utf-8, windows-1250, koi8-r, shift_jis or gbk".to_owned()
    })
}

#[test]
fn a_lone_program_is_read_as_clap_reads_it() {
    for program in ["1 2 +", "", "-3", "--help", "=x"] {
        let arguments = ["walc", "-e", program].map(OsString::from);
        assert_eq!(Flags::of_lone_program(&arguments), Some(Flags::parse_from(arguments)));
    }
}

//! The man page and the shells' completions, made from the flags and the tables of the help.

use std::io;

use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::flags::{EXAMPLES, EXIT_STATUS, Flags};
use crate::calculator::examples;
use crate::engine::settings::{Dialect, SETTINGS};

const DESCRIPTION: &str = "\
With no arguments, walc opens a calculator on the whole screen, where F1 shows the help. A line is \
RPN, such as 3 4 +, or a formula with units, money, dates, algebra and calculus. A sheet is a text \
file of such lines, each with its answer beside it. Given a program, a formula or rows of input, \
walc prints the results and ends. Run walc -e :help to read the help in a shell.";

pub fn write_man_page(out: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(Flags::command().long_about(DESCRIPTION));
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;

    let mut roff = Roff::new();
    roff.control("SH", ["EXAMPLES"]).control("nf", []);
    for line in EXAMPLES.lines().skip(1) {
        roff.text([roman(line.trim())]);
    }
    roff.control("fi", []).control("SH", ["LINES TO TYPE"]);
    for example in examples(Dialect::Walc) {
        roff.control("TP", []).text([bold(example.code)]).text([roman(example.help)]);
    }
    roff.control("SH", ["SETTINGS"]);
    for setting in SETTINGS {
        let name = format!("--set {}={}", setting.name, setting.usage());
        roff.control("TP", []).text([bold(name)]).text([roman(setting.help)]);
    }
    roff.control("SH", ["EXIT STATUS"]).text([roman(EXIT_STATUS)]);
    roff.to_writer(out)?;
    man.render_version_section(out)
}

pub fn write_completions(shell: Shell, out: &mut Vec<u8>) {
    let settings = SETTINGS.iter().flat_map(|setting| {
        let values = if setting.choices.is_empty() { &[""] } else { setting.choices };
        // clap wants names that live for ever, and the process is about to end.
        values.iter().map(|value| &*format!("{}={value}", setting.name).leak())
    });
    let mut command = Flags::command()
        .mut_arg("settings", |flag| flag.value_parser(PossibleValuesParser::new(settings)));
    clap_complete::generate(shell, &mut command, "walc", out);
}

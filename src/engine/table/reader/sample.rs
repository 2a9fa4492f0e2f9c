//! Reading a table's first lines, without waiting for more of a stream than is needed.

use crate::engine::error::Result;
use crate::engine::lines::{Line, Lines};
use crate::engine::table::cell::spelling::{is_number, is_year};
use crate::engine::table::header::fit;
use crate::engine::table::layout::SAMPLE;
use crate::engine::table::options::{Demand, Options};

/// How far a header with all the wanted names is looked for, since a second table may have it.
const MAX_LINES: usize = 20_000;
const MAX_BYTES: usize = 4 << 20;
/// With this many lines the layout is guessed rather than waited for.
const ENOUGH_LINES: usize = 20;

/// A line that is kept while later ones are read.
pub struct Held {
    pub text: String,
    /// All of the line but its text.
    rest: Line<'static>,
}

impl Held {
    pub fn line(&self) -> Line<'_> {
        Line { text: &self.text, ..self.rest }
    }
}

/// All the first lines that have arrived. It waits for more only until one looks like data, and
/// stands below a name that is wanted.
pub fn read(
    lines: &mut (impl Lines + ?Sized),
    options: &Options,
    demand: &Demand,
) -> Result<Vec<Held>> {
    let mut sample = Vec::new();
    let mut names: Vec<_> = demand.names(usize::MAX).collect();
    let mut has_data = false;
    // A small number is an index, and one such as 2024 a name.
    let (mut unseen, mut bytes): (Vec<_>, _) = (demand.names(SAMPLE).collect(), 0);
    while (sample.len() < SAMPLE
        || !unseen.is_empty() && sample.len() < MAX_LINES && bytes < MAX_BYTES)
        && (demand.whole || lines.has_line() || !(has_data || sample.len() >= ENOUGH_LINES))
    {
        let Some(line) = lines.next_line()? else {
            break;
        };
        let text = line.text.trim_start_matches('\u{FEFF}');
        let cells = || text.split([',', ';', '\t', '|']).map(|cell| cell.trim_matches([' ', '"']));
        if !has_data && sample.len() < ENOUGH_LINES {
            has_data = match options.has_header == Some(false) || !sample.is_empty() {
                true => names.is_empty() && cells().any(is_number),
                // A title may have a number in it, but is not all numbers.
                false => cells().count() > 1 && cells().all(is_number) && !cells().all(is_year),
            };
            if names.iter().any(|name| cells().any(|cell| fit(name, cell).is_some())) {
                names.clear();
            }
        }
        if unseen.iter().all(|name| cells().any(|cell| fit(name, cell).is_some())) {
            unseen.clear();
        }
        bytes += text.len();
        if !sample.is_empty() || !text.trim().is_empty() {
            let Line { number, ending, is_damaged, .. } = line;
            let rest = Line { number, text: "", ending, is_damaged };
            sample.push(Held { text: text.to_owned(), rest });
        }
    }
    Ok(sample)
}

//! Opening a table: applying the rules of layout to its first records.

use std::collections::VecDeque;

use super::{KEEP, Table, learn, read, sample};
use crate::engine::error::Result;
use crate::engine::lines::Lines;
use crate::engine::table::cell::dates::Dates;
use crate::engine::table::cell::marks::Marks;
use crate::engine::table::footnotes::Footnotes;
use crate::engine::table::header::{Fit, Header};
use crate::engine::table::labels;
use crate::engine::table::layout::{self, Layout};
use crate::engine::table::notes::{Notes, Topic, counted, quoted};
use crate::engine::table::options::{Demand, Options};
use crate::engine::table::record::{Record, Role};
use crate::engine::table::separator::{self, Separator};
use crate::engine::table::shape::{Sampled, Shape, commonest};
use crate::engine::table::splitter::Splitter;
use crate::engine::table::totals::Totals;

impl<'a> Table<'a> {
    /// Reads enough of the start to find the separator, any preamble and the header.
    pub fn open(
        mut lines: Box<dyn Lines + 'a>,
        options: &Options,
        demand: &Demand,
    ) -> Result<Self> {
        let mut sample = sample::read(&mut *lines, options, demand)?;
        let declared = sample.first().and_then(|line| separator::declared(&line.text));
        sample.drain(..usize::from(declared.is_some()));
        let texts: Vec<_> = sample.iter().map(|line| line.text.as_str()).collect();
        let separator = match options.delimiter.or(declared) {
            Some(b'|') if separator::is_markdown(&texts) => Separator::Markdown,
            Some(byte) => Separator::Byte(byte),
            None => separator::detect(&texts, options.mark, demand.has_no_flags),
        };
        let mut table = Self {
            notes: Notes::new(lines.name()),
            lines,
            splitter: Splitter::new(separator),
            waiting: VecDeque::new(),
            record: Record::default(),
            separator,
            header: None,
            header_record: None,
            width: 0,
            widest: 0,
            currency_column: None,
            marks: options
                .mark
                .map_or_else(|| Marks::learning(separator, demand.has_no_flags), Marks::given),
            dates: demand.dates.then(|| Dates::new(options.date_order)),
            shape: Shape::default(),
            used: Vec::new(),
            usable: Vec::new(),
            watched: Vec::new(),
            plain: 0,
            amounts: Vec::new(),
            rows: 0,
            footnotes: None,
            totals: None,
            may_look_for_marks: true,
            may_look_for_dates: demand.dates,
            has_noted_encoding: false,
        };
        let mut record = Record::default();
        for line in &sample {
            if table.splitter.feed(&line.line(), &mut record) {
                table.waiting.push_back(std::mem::take(&mut record));
            }
        }
        if table.splitter.is_open && read(&mut *table.lines, &mut table.splitter, &mut record)? {
            table.waiting.push_back(record);
        }
        table.lay_out(options, demand);
        table.choose_columns(demand);
        for record in table.waiting.iter().filter(|record| record.role == Role::Data) {
            learn(record, &table.watched, &mut table.marks, &mut table.dates);
        }
        if !options.all_rows {
            table.footnotes = Some(Footnotes::new(table.width));
            table.totals = demand.whole.then(|| Totals::new(&table.shape, table.width));
        }
        Ok(table)
    }

    /// Gives the first records their roles.
    fn lay_out(&mut self, options: &Options, demand: &Demand) {
        let records = self.waiting.make_contiguous();
        let places: Vec<_> =
            (0..records.len()).filter(|place| records[*place].role == Role::Data).collect();
        let rows: Vec<_> = places.iter().map(|place| Sampled::new(&records[*place])).collect();
        let is_ruled = self.separator == Separator::Markdown
            && places
                .first()
                .and_then(|first| records.get(first + 1))
                .is_some_and(|next| next.role == Role::Rule);
        let layout = match options.has_header {
            Some(false) => Layout::certain(0, false),
            insists => layout::find(&rows, demand, insists.is_some() || is_ruled),
        };
        let body = (layout.first + usize::from(layout.has_header)).min(rows.len());
        let units = match layout.has_header && !options.all_rows {
            true => layout::count_unit_rows(&rows[body..]),
            false => 0,
        };
        note_layout(&mut self.notes, &rows, layout, units);
        self.shape = Shape::of(&rows[body + units..]);
        self.width = commonest(rows[body + units..].iter().map(|row| row.kinds.len())).0;
        if let Some(row) = rows.get(layout.first).filter(|_| layout.has_header) {
            self.header = Some(Header::new(row.record.cells(), &demand.variables));
            // One word may well come again in a column of words.
            let is_telling = row.record.occupied() > 1 || !self.shape.numeric.is_empty();
            self.header_record = (is_telling && !options.all_rows).then(|| row.record.clone());
            self.width = row.record.width();
        }
        for (row, place) in places.into_iter().enumerate().take(body + units) {
            records[place].role = match row {
                _ if row < layout.first => Role::Aside,
                _ if row < body => Role::Header,
                _ => Role::Extra,
            };
        }
    }

    fn choose_columns(&mut self, demand: &Demand) {
        let rows = self.waiting.iter().filter(|record| record.role == Role::Data);
        let widest = rows.map(Record::width).max().unwrap_or(0);
        self.widest = if self.header.is_some() { self.width } else { widest };
        self.watched = (0..self.widest).collect();
        self.used = demand.columns.iter().filter_map(|name| self.column(name).ok()?).collect();
        self.used.sort_unstable();
        self.used.dedup();
        let is_known = !demand.any_column && !self.used.is_empty();
        self.usable = if is_known { self.used.clone() } else { self.watched.clone() };
        let header = self.waiting.iter().find(|record| record.role == Role::Header);
        let Some((header, record)) = self.header.as_ref().zip(header) else { return };
        let currency = record.cells().position(labels::heads_currencies);
        self.currency_column = currency.filter(|column| !self.used.contains(column));
        for name in demand.names(self.width) {
            if let Some((Fit::Start, columns)) = header.best_fit(name)
                && let [column] = columns[..]
            {
                let text = format!("`{name}` is taken to mean {}", quoted(record.cell(column)));
                self.notes.add(Topic::Layout, record.line, &text, None);
            }
        }
    }
}

fn note_layout(notes: &mut Notes, rows: &[Sampled], layout: Layout, units: usize) {
    let Some(first) = rows.get(layout.first) else { return };
    let (line, preamble) = (first.record.line, &rows[..layout.first]);
    // A plain title over a header can't be anything else, and needs no note.
    let could_be_data = |row: &Sampled| row.has_number() || row.filled() >= first.filled();
    if !preamble.is_empty() && (!layout.has_header || preamble.iter().any(could_be_data)) {
        let text = format!(
            "the table starts here, after a preamble of {}",
            counted(preamble.len(), "row")
        );
        notes.add(Topic::Layout, line, &text, Some("--no-header keeps every row"));
    }
    if layout.is_in_doubt {
        let (taken, advice) = match layout.has_header {
            true => ("the header", "--no-header makes it data"),
            false => ("data", "--header makes it the header"),
        };
        let text = format!("{} could be a header or data, and is taken for {taken}", shown(first));
        notes.add(Topic::Layout, line, &text, Some(advice));
    }
    if let Some(row) = rows.get(layout.first + 1).filter(|_| units > 0) {
        let more = if units > 1 {
            format!(" with {} below it", counted(units - 1, "row"))
        } else {
            String::new()
        };
        let text = format!("{} is taken for units or titles, and left out{more}", shown(row));
        notes.add(Topic::Layout, row.record.line, &text, KEEP);
    }
}

fn shown(row: &Sampled) -> String {
    quoted(&Vec::from_iter(row.record.cells().filter(|cell| !cell.is_empty())).join(", "))
}

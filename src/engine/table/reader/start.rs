//! Opening a table: applying the rules of layout to its first records.

use std::collections::VecDeque;

use super::{KEEP, Table, learn, read, sample};
use crate::engine::error::Result;
use crate::engine::lines::Lines;
use crate::engine::table::cell::column::Profile;
use crate::engine::table::cell::dates::Dates;
use crate::engine::table::cell::marks::Marks;
use crate::engine::table::footnotes::Footnotes;
use crate::engine::table::header::{Fit, Header};
use crate::engine::table::layout::{self, Layout, SAMPLE};
use crate::engine::table::notes::{Notes, Topic, counted, listed, quoted};
use crate::engine::table::options::{Demand, Options};
use crate::engine::table::record::{Record, Role};
use crate::engine::table::separator::{self, Separator};
use crate::engine::table::shape::{Sampled, Shape, commonest};
use crate::engine::table::splitter::Splitter;
use crate::engine::table::totals::Totals;
use crate::engine::table::{other_formats, sections, subheader, vocabulary};

impl Table {
    /// Reads enough of the start to find the separator, any preamble and the header.
    pub fn open(
        lines: &mut (impl Lines + ?Sized),
        options: &Options,
        demand: &Demand,
    ) -> Result<Self> {
        let mut sample = sample::read(lines, options, demand)?;
        let declared = sample.first().and_then(|line| separator::declared(&line.text));
        let declaration = declared.map(|_| Record::aside(&sample.remove(0).line()));
        let texts: Vec<_> = sample.iter().take(SAMPLE).map(|line| line.text.as_str()).collect();
        if options.delimiter.is_none() {
            other_formats::refuse(lines.name(), &texts)?;
        }
        let separator = match options.delimiter.or(declared) {
            Some(b'|') if separator::is_markdown(&texts) => Separator::Markdown,
            Some(byte) => Separator::Byte(byte),
            None => separator::detect(&texts, options.mark, demand.has_no_flags),
        };
        let mut table = Self {
            notes: Notes::new(lines.name()),
            splitter: Splitter::new(separator),
            waiting: VecDeque::new(),
            record: Record::default(),
            previous: Record::default(),
            separator,
            header: None,
            header_rows: Vec::new(),
            wanted: demand.sure_columns().cloned().collect(),
            is_in_other_table: false,
            is_double_spaced: false,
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
            is_part: false,
            has_read_ahead: false,
        };
        let mut record = Record::default();
        for line in &sample {
            if table.splitter.feed(&line.line(), &mut record) {
                table.waiting.push_back(std::mem::take(&mut record));
            }
        }
        if table.splitter.is_open && read(lines, &mut table.splitter, &mut record)? {
            table.waiting.push_back(record);
        }
        let end = table.lay_out(options, demand)?;
        table.choose_columns(demand, end);
        for record in first_rows(&table.waiting, end) {
            learn(record, &table.watched, &mut table.marks, &mut table.dates);
        }
        if !options.all_rows {
            table.footnotes = Some(Footnotes::new(table.width));
            let titles = table.header.as_ref().map_or(&[][..], Header::titles);
            table.totals = demand.whole.then(|| Totals::new(&table.shape, table.width, titles));
        }
        declaration.into_iter().for_each(|record| table.waiting.push_front(record));
        Ok(table)
    }

    /// Gives the first records their roles, and returns how many of them may be this table's.
    fn lay_out(&mut self, options: &Options, demand: &Demand) -> Result<usize> {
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
        let header = rows.get(layout.first).filter(|_| layout.has_header).map(|row| row.record);
        let strict_header = header.filter(|_| !options.all_rows);
        let spaced = rows[body..].iter().filter(|row| row.record.follows_blank).count();
        self.is_double_spaced = spaced > 1 && 2 * spaced > rows.len() - body;
        let mut end = rows.len().min(body + SAMPLE);
        if let Some(header) = strict_header {
            if let Some(rival) = sections::rival_above(&rows[..layout.first], header, &self.wanted)
            {
                return Err(sections::two_tables(&self.notes.input, rival, header));
            }
            if !self.is_double_spaced {
                end = body + sections::length_of_first(&rows[body..end], header);
            }
        }
        let units = strict_header.map_or(0, |header| subheader::count(header, &rows[body..end]));
        note_layout(&mut self.notes, &rows, layout, units);
        self.shape = Shape::of(&rows[body + units..end]);
        self.width = commonest(rows[body + units..end].iter().map(|row| row.kinds.len())).0;
        if let Some(record) = header {
            let header = self.header.insert(Header::new(record.cells(), &demand.variables));
            match rows[..layout.first].last().filter(|_| !record.follows_blank) {
                _ if units > 0 => header.stack(record, rows[body].record, true),
                Some(upper) if upper.filled() > 1 => header.stack(upper.record, record, false),
                _ => {}
            }
            // One word may well come again in a column of words.
            if !options.all_rows && (record.occupied() > 1 || !self.shape.numeric.is_empty()) {
                let titles = rows[layout.first..body + units].iter();
                self.header_rows = titles.map(|row| row.record.clone()).collect();
            }
            self.width = record.width();
        }
        let end = places.get(end).copied().unwrap_or(records.len());
        for (row, place) in places.into_iter().enumerate().take(body + units) {
            records[place].role = match row {
                _ if row < layout.first => Role::Aside,
                _ if row < body => Role::Header,
                _ => Role::Extra,
            };
        }
        Ok(end)
    }

    fn choose_columns(&mut self, demand: &Demand, end: usize) {
        let widest = first_rows(&self.waiting, end).map(Record::width).max().unwrap_or(0);
        self.widest = if self.header.is_some() { self.width } else { widest };
        self.watched = (0..self.widest).collect();
        self.used = demand.columns.iter().filter_map(|name| self.column(name).ok()?).collect();
        self.used.sort_unstable();
        self.used.dedup();
        let is_known = !demand.any_column && !self.used.is_empty();
        self.usable = if is_known { self.used.clone() } else { self.watched.clone() };
        let header = self.waiting.iter().find(|record| record.role == Role::Header);
        let currency = header.and_then(|it| it.cells().position(vocabulary::heads_currencies));
        let profile = |column| {
            let title = header.map_or("", |header| header.cell(column));
            let cells = first_rows(&self.waiting, end).map(|record| record.cell(column));
            Profile::new(title, self.shape.kind(column), cells, currency.is_some())
        };
        self.marks.profiles = (0..self.widest).map(profile).collect();
        let Some((header, record)) = self.header.as_ref().zip(header) else { return };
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

fn first_rows(records: &VecDeque<Record>, end: usize) -> impl Iterator<Item = &Record> {
    records.iter().take(end).filter(|record| record.role == Role::Data)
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
        let text =
            format!("{} could be a header or data, and is taken for {taken}", listed(first.record));
        notes.add(Topic::Layout, line, &text, Some(advice));
    }
    if let Some(row) = rows.get(layout.first + 1).filter(|_| units > 0) {
        let more = if units > 1 {
            format!(" with {} below it", counted(units - 1, "row"))
        } else {
            String::new()
        };
        let text =
            format!("{} is taken for units or titles, and left out{more}", listed(row.record));
        notes.add(Topic::Layout, row.record.line, &text, KEEP);
    }
}

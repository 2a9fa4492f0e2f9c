//! A table, read a record at a time in constant memory.

use std::collections::VecDeque;

use super::cell::dates::Dates;
use super::cell::marks::Marks;
use super::cell::spelling::{Mark, is_number};
use super::footnotes::Footnotes;
use super::header::{Fit, Header};
use super::layout::{self, Layout};
use super::notes::{Note, Notes, Topic, counted, quoted};
use super::options::{Demand, Options};
use super::record::{Record, Role};
use super::separator::{self, Separator};
use super::shape::{Sampled, Shape, commonest};
use super::splitter::Splitter;
use super::totals::{Totals, Verdict};
use super::{labels, sample};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::lines::Lines;

/// How much is read ahead, once for each, to settle the decimal mark and the order of dates.
const LOOKAHEAD_BYTES: usize = 4 << 20;
/// For so many rows every column is watched. After them only those in use are, for speed.
const CLOSE_WATCH: usize = 5000;
const KEEP: Option<&str> = Some("--all-rows keeps it");

pub struct Table<'a> {
    lines: Box<dyn Lines + 'a>,
    splitter: Splitter,
    /// Records that have been read ahead.
    waiting: VecDeque<Record>,
    /// The present record.
    pub record: Record,
    pub separator: Separator,
    pub header: Option<Header>,
    header_record: Option<Record>,
    /// The count of cells in the header, or else the usual count in a row.
    pub width: usize,
    /// The same, but with no header the greatest count in the first rows.
    pub widest: usize,
    /// A column that names each row's currency, unless that is among those in use.
    pub currency_column: Option<usize>,
    pub marks: Marks,
    /// Present if dates are wanted.
    pub dates: Option<Dates>,
    shape: Shape,
    /// The columns that are known to be read.
    pub used: Vec<usize>,
    /// The columns that may be read.
    pub usable: Vec<usize>,
    watched: Vec<usize>,
    rows: usize,
    footnotes: Option<Footnotes>,
    totals: Option<Totals>,
    may_look_for_marks: bool,
    may_look_for_dates: bool,
    has_noted_encoding: bool,
    notes: Notes,
}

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
            self.header_record = Some(row.record.clone()).filter(|_| !options.all_rows);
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

    pub fn name(&self) -> &str {
        self.lines.name()
    }

    /// The column of an index in digits, or of a name. A number past the last index is a name.
    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        match (name.parse(), &self.header) {
            (Ok(index), _) if index < self.widest => Ok(Some(index)),
            (_, Some(header)) => header.find(name),
            (_, None) => Ok(None),
        }
    }

    /// The same, failing if there is none.
    pub fn require(&self, name: &str) -> Result<usize> {
        self.column(name)?.ok_or_else(|| {
            let error = Error::failed(format!("{} has no column `{name}`", self.name()));
            error.with_hint(match &self.header {
                Some(header) => format!("the columns are {}", header.titles().join(", ")),
                None => format!(
                    "it has no header, and {} counted from 0",
                    counted(self.widest, "column")
                ),
            })
        })
    }

    /// A cell of the present record, unless some of its bytes could not be decoded.
    pub fn sound_cell(&self, column: usize) -> Result<&str> {
        let cell = self.record.cell(column);
        if self.record.is_damaged && cell.contains('\u{FFFD}') {
            let error = Error::failed(format!(
                "the text of {} is damaged, or in another encoding",
                quoted(cell)
            ));
            return Err(error
                .with_hint("save the file as UTF-8; for rows, --encoding names another encoding"));
        }
        Ok(cell)
    }

    /// The decimal mark in which to write a number into this table.
    pub fn mark(&self) -> Mark {
        self.marks.usual(&self.usable)
    }

    /// Moves on to the next record, whatever its role, and returns whether there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if let Some(record) = self.waiting.pop_front() {
            self.record = record;
        } else if !read(&mut *self.lines, &mut self.splitter, &mut self.record)? {
            self.notes.finish();
            return Ok(false);
        } else if self.record.role == Role::Data {
            learn(&self.record, &self.watched, &mut self.marks, &mut self.dates);
        }
        if self.record.spans_lines {
            self.check_quotes();
        }
        if self.record.role == Role::Data {
            self.settle_doubts()?;
            self.record.role = self.judge();
            self.rows += 1;
            if self.rows == CLOSE_WATCH {
                self.watched = self.usable.clone();
            }
        }
        if self.rows < CLOSE_WATCH {
            self.check_encoding();
        }
        Ok(true)
    }

    #[inline]
    fn judge(&mut self) -> Role {
        let (record, notes) = (&self.record, &mut self.notes);
        if self.header_record.as_ref().is_some_and(|header| record.repeats(header)) {
            notes.add(
                Topic::RepeatedHeader,
                record.line,
                "the header comes again, and is left out",
                KEEP,
            );
            return Role::Extra;
        }
        if self.footnotes.as_mut().is_some_and(|footnotes| footnotes.includes(record, &self.shape))
        {
            let text = format!("{} is taken for a remark, and left out", quoted(record.cell(0)));
            notes.add(Topic::Footnote, record.line, &text, KEEP);
            return Role::Aside;
        }
        let Some(totals) = &mut self.totals else { return Role::Data };
        match totals.judge(record, &self.marks, &self.watched, &self.used) {
            Verdict::Data => Role::Data,
            Verdict::Total(label) => {
                let row = label.map_or("a row with no label".to_owned(), quoted);
                let text = format!("{row} is a total of the rows above it, and is left out");
                notes.add(Topic::Total, record.line, &text, KEEP);
                Role::Extra
            }
            Verdict::Unproved(label) => {
                let text = format!(
                    "{} may be a total or a balance, but is no sum of the rows above it, and is counted",
                    quoted(label)
                );
                notes.add(Topic::Unproved, record.line, &text, None);
                Role::Data
            }
        }
    }

    /// Reads ahead if later rows might settle how one of the present cells is read.
    #[inline]
    fn settle_doubts(&mut self) -> Result<()> {
        let marks = |table: &Self| table.marks.is_in_doubt(&table.record, &table.usable);
        if self.may_look_for_marks && marks(self) {
            self.may_look_for_marks = false;
            self.look_ahead(marks)?;
        }
        let dates = |table: &Self| {
            table
                .dates
                .as_ref()
                .is_some_and(|dates| dates.is_in_doubt(&table.record, &table.usable))
        };
        if self.may_look_for_dates && dates(self) {
            self.may_look_for_dates = false;
            self.look_ahead(dates)?;
        }
        Ok(())
    }

    #[cold]
    fn look_ahead(&mut self, is_in_doubt: impl Fn(&Self) -> bool) -> Result<()> {
        let (mut bytes, all): (_, Vec<_>) = (0, (0..self.width).collect());
        while bytes < LOOKAHEAD_BYTES && is_in_doubt(self) {
            let mut record = Record::default();
            if !read(&mut *self.lines, &mut self.splitter, &mut record)? {
                break;
            }
            learn(&record, &all, &mut self.marks, &mut self.dates);
            bytes += record.size();
            self.waiting.push_back(record);
        }
        Ok(())
    }

    /// Warns if the lines of a quoted cell would be rows without their quotes.
    #[cold]
    fn check_quotes(&mut self) {
        let delimiter = self.separator.byte();
        let is_row = |line: &&str| {
            let cells: Vec<_> = line.split(char::from(delimiter)).collect();
            let has_number = |column: &usize| {
                cells.get(*column).is_some_and(|cell| is_number(cell.trim_matches([' ', '"'])))
            };
            let numeric = &self.shape.numeric;
            cells.len() >= self.width
                && (numeric.iter().any(has_number)
                    || numeric.is_empty() && (self.width > 1 || has_number(&0)))
        };
        let lines: Vec<_> = self.record.source().split(['\n', '\r']).collect();
        // A record with a quoted line end has a row's cells once, and swallowed rows have more.
        let is_full = |line: &&&str| line.split(char::from(delimiter)).count() >= self.width;
        if lines[1..].iter().any(is_row) && lines.iter().filter(is_full).count() > 1 {
            let text = "a quote joins what look like several rows into one cell; if it is a stray one, double it or take it out";
            self.notes.add(Topic::Quote, self.record.line, text, None);
        }
    }

    fn check_encoding(&mut self) {
        if !self.has_noted_encoding && self.lines.is_encoding_in_doubt() {
            self.has_noted_encoding = true;
            let text = "the text is not UTF-8, and is read as Windows-1252";
            self.notes.add(Topic::Layout, self.record.line, text, Some("--encoding names another"));
        }
    }

    /// A row wider than its header has had a cell split, and its columns can't be trusted.
    #[inline]
    pub fn check_width(&self) -> Result<()> {
        if self.header.is_none() || self.record.filled() <= self.width {
            return Ok(());
        }
        Err(Error::failed(format!(
            "the row has {} cells but the header has {}; a cell with the separator in it needs quotes",
            self.record.filled(),
            self.width
        )))
    }

    #[inline]
    pub fn has_notes(&mut self) -> bool {
        !self.notes.waiting.is_empty() || self.marks.guess().is_some()
    }

    /// What has been decided since the last call, while reading records or their cells.
    pub fn take_notes(&mut self) -> Vec<Note> {
        if let Some(text) = self.marks.guess().take() {
            let advice = Some("--decimal-point or --decimal-comma says which");
            self.notes.add(Topic::Mark, self.record.line, &text, advice);
        }
        std::mem::take(&mut self.notes.waiting)
    }
}

/// Fills the record with the next one, or completes it if it is open. Returns whether there is one.
#[inline]
fn read(lines: &mut dyn Lines, splitter: &mut Splitter, record: &mut Record) -> Result<bool> {
    while let Some(line) = lines.next_line()? {
        if splitter.feed(&line, record) {
            return Ok(true);
        }
        if limits::STRING.check(record.text.len()).is_err() {
            break;
        }
    }
    match splitter.is_open {
        false => Ok(false),
        true => Err(Error::failed(format!(
            "{}, line {}: a quote is opened and never closed",
            lines.name(),
            record.line
        ))),
    }
}

#[inline]
fn learn(record: &Record, columns: &[usize], marks: &mut Marks, dates: &mut Option<Dates>) {
    for &column in columns {
        marks.learn(record.cell(column), column);
        if let Some(dates) = dates {
            dates.learn(record.cell(column), column);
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

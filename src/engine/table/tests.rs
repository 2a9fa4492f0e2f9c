//! A table gives the same numbers in whatever style it is written, and each rule holds by itself.

use proptest::prelude::*;
use proptest::sample::select;

use super::footnotes::Footnotes;
use super::layout::{self, Layout};
use super::quotes::swallows_rows;
use super::record::Record;
use super::shape::{Sampled, Shape};
use super::splitter::Splitter;
use super::totals::{Candidate, Totals, Verdict};
use super::{Columns, Demand, Mark, Marks, Role, Separator, is_gap, separator, subheader};
use crate::engine::host::NullHost;
use crate::engine::lines::{Lines, TextLines};
use crate::engine::value::Value;
use crate::testing::seeded;

#[derive(Clone, Debug)]
struct Style {
    /// A bar stands for Markdown.
    separator: char,
    /// The decimal mark, and what groups the thousands.
    marks: (&'static str, &'static str),
    /// What stands around a positive amount, and around a negative one.
    signs: [&'static str; 2],
    has_dash_for_cents: bool,
    quotes_all: bool,
    ending: &'static str,
    gap: &'static str,
    total: Option<&'static str>,
    has_preamble: bool,
    has_units: bool,
    has_footnote: bool,
    has_trailing_separator: bool,
}

fn style() -> impl Strategy<Value = Style> {
    let marks =
        select(&[(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u{A0}")][..]);
    let signs = select(
        &[
            ["#", "-#"],
            ["#", "(#)"],
            ["+#", "−#"],
            ["# €", "-# €"],
            ["CHF #", "CHF -#"],
            ["# CR", "# DR"],
        ][..],
    );
    let total =
        prop::option::of(select(&["Total", "Net total:", "GESAMT", "Итого", "合計", ""][..]));
    let words = (select(&["\n", "\r\n", "\r"][..]), select(&["", "NA", "-", "#DIV/0!"][..]), total);
    (select(&[',', ';', '\t', '|'][..]), marks, signs, words, any::<[bool; 6]>()).prop_map(
        |(separator, marks, signs, (ending, gap, total), flags)| Style {
            separator,
            marks,
            signs,
            ending,
            gap,
            total,
            has_dash_for_cents: flags[0],
            quotes_all: flags[1],
            has_preamble: flags[2],
            has_units: flags[3],
            has_footnote: flags[4],
            has_trailing_separator: flags[5],
        },
    )
}

impl Style {
    fn amount(&self, cents: i64) -> String {
        let digits = (cents.abs() / 100).to_string();
        let groups: Vec<_> =
            digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        let fraction = match cents.abs() % 100 {
            0 if self.has_dash_for_cents => "–".to_owned(),
            fraction => format!("{fraction:02}"),
        };
        let figures = groups.join(self.marks.1) + self.marks.0 + &fraction;
        self.signs[usize::from(cents < 0)].replace('#', &figures)
    }

    fn row(&self, cells: &[&str]) -> String {
        if self.separator == '|' {
            return format!("| {} |", cells.join(" | "));
        }
        let written = |cell: &&str| match self.quotes_all || cell.contains([self.separator, '"']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell.to_string(),
        };
        let cells = cells.iter().map(written).chain(self.has_trailing_separator.then(String::new));
        Vec::from_iter(cells).join(&self.separator.to_string())
    }

    fn table(&self, amounts: &[Option<i64>]) -> String {
        let mut lines = Vec::new();
        if self.has_preamble && self.separator != '|' {
            lines.extend([
                self.row(&["Account", "1234"]),
                self.row(&["Period", "May"]),
                String::new(),
            ]);
        }
        lines.push(self.row(&["Item", "Amount (EUR)"]));
        lines.extend((self.separator == '|').then(|| "|---|--:|".to_owned()));
        lines.extend(self.has_units.then(|| self.row(&["", "EUR"])));
        for (cents, item) in amounts.iter().zip(["nut", "bolt, long", "5\" nail"].iter().cycle()) {
            lines.push(
                self.row(&[item, &cents.map_or(self.gap.to_owned(), |cents| self.amount(cents))]),
            );
        }
        let sum = amounts.iter().flatten().sum();
        lines.extend(self.total.map(|label| self.row(&[label, &self.amount(sum)])));
        if self.has_footnote {
            lines.extend([String::new(), "Source: the shop, 2026".to_owned()]);
        }
        lines.join(self.ending)
    }
}

fn amounts() -> impl Strategy<Value = Vec<Option<i64>>> {
    let cents =
        || prop_oneof![-99_999_999i64..99_999_999, (-2000i64..2000).prop_map(|whole| 100 * whole)];
    (cents(), cents(), prop::collection::vec(prop::option::weighted(0.8, cents()), 0..12)).prop_map(
        |(first, second, rest)| [Some(first), Some(second)].into_iter().chain(rest).collect(),
    )
}

fn cents(value: &Value) -> Option<i64> {
    let is_number = !value.as_text().is_ok_and(is_gap);
    is_number.then(|| (value.real().unwrap().to_f64() * 100.0).round() as i64)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_table_in_any_style_has_the_numbers_of_its_clean_form(
        style in style(),
        amounts in amounts(),
        name in select(&["amount", "1"][..]),
    ) {
        let text = style.table(&amounts);
        let table = Columns::read(Box::new(TextLines::new("t", &text)), Some(name), &NullHost);
        let found: Vec<_> = table.unwrap().columns[0].values.iter().map(cents).collect();
        prop_assert_eq!(found, amounts, "{}", text);
    }

    #[test]
    fn cells_are_split_as_the_csv_crate_splits_them(text in "[ab][ab,\"\n]{0,30}") {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.has_headers(false).flexible(true).from_reader(text.as_bytes());
        let trimmed = |cell: &str| cell.trim().to_owned();
        let mut expected: Vec<Vec<_>> =
            reader.into_records().map(|record| record.unwrap().iter().map(trimmed).collect()).collect();
        expected.retain(|cells| !cells.concat().is_empty());

        let cells = |record: &Record| Vec::from_iter(record.cells().map(str::to_owned));
        let (found, is_open) = split(&text);
        let found = Vec::from_iter(found.iter().map(cells));
        // The crate ends an open quote with the text.
        expected.truncate(if is_open { found.len() } else { usize::MAX });
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn any_text_gives_columns_of_one_length_or_an_error(
        text in "([-0-9,;.\"|\t\n\r$€%()/ :#*]|Total|NA|é|```|---|2024|DR|e9){0,60}",
    ) {
        if let Ok(table) = Columns::read(Box::new(TextLines::new("t", &text)), None, &NullHost) {
            let lengths: Vec<_> = table.columns.iter().map(|column| column.values.len()).collect();
            prop_assert!(lengths.windows(2).all(|pair| pair[0] == pair[1]));
        }
    }
}

#[test]
fn a_paste_is_a_table_only_if_it_cannot_well_be_a_program() {
    let width = |text: &str| Some(Columns::of_paste(text, &NullHost).ok()??.columns.len());
    for (text, expected) in [
        ("1\n2\n3", 1),
        ("Price\n$1,200.50\n\n$3", 1),
        ("1,200\n950\n3,400", 1),
        ("3,05\n2,5", 1),
        ("1,2\n2,4", 2),
        ("x\ty\n1\t2,5\n2\t4", 2),
        ("name,x,y\nAnn,1,2", 3),
        ("| a | b |\n|---|---|\n| 1 | 2 |", 2),
    ] {
        assert_eq!(width(text), Some(expected), "{text}");
    }
    for text in [
        "12",
        "1\t2",
        "5\n3\n-",
        "3\n4\n+\n2",
        "1 2\n3 4",
        "{\n\t1\n\t2\n}",
        "[1,2,\n3,4]",
        "a,b\nc,d",
        "2 =x\n3\n4",
        "# sums\n3\n4",
    ] {
        assert_eq!(width(text), None, "{text}");
    }
}

/// The rows, and whether a quote is left open.
fn split(text: &str) -> (Vec<Record>, bool) {
    let (mut lines, mut records) = (TextLines::new("t", text), Vec::new());
    let (mut splitter, mut record) = (Splitter::new(Separator::Byte(b',')), Record::default());
    while let Some(line) = lines.next_line().unwrap() {
        if splitter.feed(&line, &mut record) && record.role == Role::Data {
            records.push(record.clone());
        }
    }
    (records, splitter.is_open)
}

fn records(text: &str) -> Vec<Record> {
    split(text).0
}

fn sampled(records: &[Record]) -> Vec<Sampled<'_>> {
    records.iter().map(Sampled::new).collect()
}

#[test]
fn the_separator_is_the_one_that_cuts_the_most_lines_alike() {
    for (text, expected) in [
        ("a;b\n1,5;2,5", Separator::Byte(b';')),
        ("x;12,-\ny;3,-", Separator::Byte(b';')),
        ("id,tags\n1,a|b\n2,c|d", Separator::Byte(b',')),
        ("a|b\n1,5|2", Separator::Byte(b'|')),
        ("a | b\n--|--:\n1 | 2", Separator::Markdown),
        ("price\n1,5\n2", Separator::None),
        ("Well, here, then:\nOne, two, three.\n```\na;b\n```", Separator::Byte(b';')),
    ] {
        assert_eq!(
            separator::detect(&Vec::from_iter(text.lines()), None, false),
            expected,
            "{text}"
        );
    }
}

#[test]
fn the_header_is_found_under_any_preamble_and_a_doubt_is_admitted() {
    for (text, first, has_header, is_in_doubt) in [
        ("item,n\na,1", 0, true, false),
        ("a,1\nb,2", 0, false, false),
        ("2026-05-01,tea,\n2026-05-02,nut,\n2026-05-03,jam,", 0, false, false),
        ("Title\nitem,n\na,1", 1, true, false),
        ("From:,1\nTo:,31\nitem,n\na,1", 2, true, false),
        ("Account,1\nYear,2\nMonth,3\nday,item,n\n1,a,1", 3, true, false),
        ("item,n\na,1\nb,2\n\nkind,sum\nc,3", 0, true, false),
        (",2024,2025\na,1,2", 0, true, true),
        ("rent,2000\nfood,300", 0, false, true),
        ("name,town\nAnn,Rome", 0, true, true),
    ] {
        let found = layout::find(&sampled(&records(text)), &Demand::default(), false);
        assert_eq!(found, Layout { first, has_header, is_in_doubt }, "{text}");
    }
}

#[test]
fn units_are_told_from_a_bad_first_row() {
    for (text, expected) in [
        (",EUR", 1),
        ("s,(mV)", 1),
        ("x,kg", 1),
        ("nut,oops", 0),
        ("nut,NA", 0),
        ("nut,5k", 0),
        ("nut,x", 0),
        ("Name,Betrag", 1),
        ("Item,2024", 1),
        (",2000", 0),
    ] {
        let rows = records(&format!("{text}\na,1\nb,2"));
        assert_eq!(subheader::count(&records("item,n")[0], &sampled(&rows)), expected, "{text}");
    }
}

#[test]
fn a_footnote_is_told_from_a_row_with_a_gap() {
    let shape = Shape::of(&sampled(&records("a,1")));
    let is_footnote = |text: &str| Footnotes::new(2).includes(&records(text)[0], &shape);
    for text in [
        "* provisional",
        "2) revised,",
        "Source: a survey, 2021",
        "\nMade by the shop",
        "All figures are rounded.",
    ] {
        assert!(is_footnote(text), "{text}");
    }
    for text in ["nut", "big red apple,", "*promo,", "\nnut,oops", "Note: rent,500", "* special,5"]
    {
        assert!(!is_footnote(text), "{text}");
    }
}

#[test]
fn totals_are_told_by_their_labels_and_their_sums() {
    let verdicts = |text: &str| {
        let (rows, marks) = (records(text), Marks::given(Mark::Point));
        let mut totals = Totals::new(&Shape::of(&sampled(&rows)), 2, &[]);
        let amount = |row: &Record| (1, marks.amount(row.cell(1), 1).unwrap());
        let letter = |record: &Record| {
            let (previous, amounts) = (&Record::default(), &[amount(record)]);
            let is_last = Some(record.line == rows.len());
            match totals.judge(Candidate { record, previous, amounts, used: &[1], is_last }) {
                Verdict::Data => 'd',
                Verdict::Total(_) => 'T',
                _ => '?',
            }
        };
        String::from_iter(rows.iter().map(letter))
    };
    assert_eq!(verdicts("a,1\nb,2\nc,3\nSum,6"), "dddT");
    assert_eq!(verdicts("a,1\nb,2\n,3\nc,4\n,4\n,7"), "ddTdTT");
    assert_eq!(
        verdicts("a,1\nSubtotal,1\nb,2\nSubtotal,2\nTotal A,3\nc,4\nTotal B,4\nTotal,7"),
        "dTdTTdTT"
    );
    assert_eq!(verdicts("a,1\nb,2\nSubtotal,9\nc,4\nSubtotal,4\nTotal,7"), "dd?dTT");
    assert_eq!(verdicts("Opening balance,10\na,1\nClosing balance,11"), "?dT");
    assert_eq!(verdicts("a,0\nb,0\n,0"), "ddd");
    assert_eq!(verdicts("a,5\nTotal,5"), "dT");
    assert_eq!(verdicts("a,5\nTotal,5\nb,1"), "d?d");
    assert_eq!(verdicts("a,1\nb,2\nTotal Wine,3\nTotal Wine,9"), "dd?d");
    assert_eq!(verdicts("a,1\nb,2\nc,3\nd,4\nTotal Europe,10"), "ddddT");
}

#[test]
fn a_stray_quote_is_told_from_a_quoted_line_end() {
    let shape = Shape::of(&sampled(&records("a,1,b")));
    let swallows = |text: &str| swallows_rows(&records(text)[0], Separator::Byte(b','), 3, &shape);
    assert!(swallows("a,1,\"pipe\nb,2,5\"") && swallows("\"pipe,1,x\nb,2,y\n\"c\",3,z"));
    assert!(!swallows("a,1,\"two\nlines\"") && !swallows("\"Main St,\nTown\",2,x"));
}

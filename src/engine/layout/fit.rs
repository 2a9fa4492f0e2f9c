//! Choosing the fullest way to show a value in the room that there is.

use std::cell::Cell;

use super::build::{Table, Typesetter, in_named_unit};
use super::cells;
use super::picture::{Line, Picture, Tone};
use super::sign::{Binding, Sign};
use super::tree::Layout;
use crate::engine::settings::{DOUBLE_PRECISION, Settings};
use crate::engine::value::Value;
use crate::engine::value::uncertainty::nominal;

/// The significant digits that are tried in turn. `None` is all that the settings give.
const DIGITS: [Option<u32>; 5] = [None, Some(12), Some(9), Some(6), Some(4)];
/// The same for a value that is also shown elsewhere, or is of less interest.
const BRIEF_DIGITS: [Option<u32>; 3] = [Some(10), Some(6), Some(4)];
/// Those for the items of a list or a table.
const ITEM_DIGITS: [Option<u32>; 2] = [Some(6), Some(4)];
/// The most lines that a long list is broken into.
const MAX_LINES: usize = 4;
/// The fewest rows that are worth giving to a table: two of values, and the dots between them.
const TABLE_ROWS: usize = 3;

/// In cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub width: usize,
    pub height: usize,
}

impl Room {
    pub fn row(width: usize) -> Self {
        Self { width, height: 1 }
    }

    fn holds(self, picture: &Picture) -> bool {
        picture.width() <= self.width && picture.height() <= self.height
    }
}

/// A value as it is shown in some room.
#[derive(Clone, Debug)]
pub struct Fitted {
    pub picture: Picture,
    /// The column of its decimal point, if it is a number.
    pub point: Option<usize>,
    /// Whether its exact form is in the picture.
    pub has_form: bool,
    /// Whether nothing is left out of the picture but later digits.
    pub is_whole: bool,
    /// Its own unit, if the picture has a simpler one.
    pub own_unit: Option<Line>,
}

impl From<Picture> for Fitted {
    fn from(picture: Picture) -> Self {
        Self { picture, point: None, has_form: false, is_whole: true, own_unit: None }
    }
}

/// The picture is never larger than the room, and the time that it takes doesn't depend on the
/// value's size. Digits of an exact real that are not at hand are left out; see `Value::prepare`.
pub fn fit(value: &Value, settings: &Settings, room: Room) -> Fitted {
    fit_with(value, settings, room, &DIGITS)
}

/// The same in one row, with no more digits than a pocket calculator shows.
pub fn fit_briefly(value: &Value, settings: &Settings, width: usize) -> Fitted {
    fit_with(value, settings, Room::row(width), &BRIEF_DIGITS)
}

fn fit_with(value: &Value, settings: &Settings, room: Room, digits: &[Option<u32>]) -> Fitted {
    if let Some(fitted) = Table::of(value).and_then(|table| table.fit(settings, room)) {
        return fitted;
    }
    let simpler = in_named_unit(value, settings);
    let mut fitted = fit_terms(simpler.as_ref().unwrap_or(value), settings, room, digits);
    if let Some(size) = size_in_place_of(value, &fitted).filter(|size| size.len() <= room.width) {
        fitted.picture = Line::new(Tone::Plain, &size).into();
    }
    if let (Some(_), Value::Quantity(own)) = (simpler, nominal(value)) {
        fitted.own_unit = Some(Layout::of_unit(&own.unit).in_one_row(settings.ascii));
    }
    fitted
}

/// The corner of a table says less than its size, and so does a list that is all dots.
fn size_in_place_of(value: &Value, fitted: &Fitted) -> Option<String> {
    match value {
        _ if fitted.is_whole => None,
        _ if let Some(table) = Table::of(value) => Some(table.describe()),
        Value::List(list) if list.len() > 1 && fitted.picture.to_string().starts_with("[⋯]") => {
            Some(format!("{} items", list.len()))
        }
        _ => None,
    }
}

fn fit_terms(value: &Value, settings: &Settings, room: Room, digits: &[Option<u32>]) -> Fitted {
    let is_collection = matches!(value, Value::List(_) | Value::Set(_));
    let digits = if is_collection { &ITEM_DIGITS[..1] } else { digits };
    // A list is broken into lines, each of which may end in some spare cells.
    let lines = if is_collection && !settings.ascii { room.height.clamp(1, MAX_LINES) } else { 1 };
    let setter = Typesetter::brief(settings, room.width + (lines - 1) * (room.width * 2 / 3));
    let set = |setter: Typesetter| {
        let printed =
            || Layout::Code(cells::cut(&value.abbreviated(settings, room.width + 2), room.width));
        setter.value(value).unwrap_or_else(|_| printed())
    };
    let has_form = Cell::new(false);
    let exact = set(Typesetter { forms: Some(&has_form), digits: digits[0], ..setter });
    if !has_form.get()
        && let Some(fitted) = exact.fit(settings, room)
    {
        return fitted;
    }
    if has_form.get() && exact.is_whole() {
        // Beside its form, a number needs fewer digits.
        let is_brief = digits[0].is_some();
        // Digits that the user has asked for go before the form.
        let is_chosen = settings.precision > DOUBLE_PRECISION;
        let fewer = match (is_brief, is_chosen) {
            (true, _) => &ITEM_DIGITS[..1],
            (false, true) => &DIGITS[..1],
            (false, false) => &DIGITS[..4],
        };
        let is_enough = (is_collection && !exact.is_rounded()) || settings.format.shows_fractions();
        // A list of fractions is easier to read with slashes than with bars.
        let side_by_side = if is_collection { Room::row(room.width) } else { room };
        let fitted = fewer.iter().find_map(|&digits| {
            let digits = Some(set(Typesetter { digits, ..setter })).filter(Layout::is_whole)?;
            let (own_point, width) = (digits.point(), digits.in_one_row(settings.ascii).width());
            let fitted =
                exact.clone().infix(Sign::EQUALS, digits).unbroken(settings, side_by_side)?;
            let point =
                own_point.map(|point| (fitted.picture.width() + point).saturating_sub(width));
            Some(Fitted { point, ..fitted })
        });
        let digits_below = |&digits| {
            let digits = set(Typesetter { digits, ..setter }).prefixed(Sign::EQUALS);
            let rows = [&exact, &digits].map(|layout| layout.in_one_row(settings.ascii));
            let picture = Picture { rows: rows.into(), baseline: 0 };
            (digits.is_whole() && room.holds(&picture)).then(|| picture.into())
        };
        let below = || is_collection.then(|| ITEM_DIGITS.iter().find_map(digits_below))?;
        let alone = || exact.unbroken(settings, side_by_side).or_else(|| exact.fit(settings, room));
        if let Some(fitted) = fitted.or_else(below).or_else(|| is_enough.then(alone)?) {
            return Fitted { has_form: true, ..fitted };
        }
    }
    let setters = digits.iter().map(|&digits| Typesetter { digits, ..setter });
    // A long integer gives up its grouping before any of its digits.
    let (width, digits) = (Some(room.width), digits[digits.len() - 1]);
    let last = Typesetter { groups: false, digits, width, ..setter };
    let fitted = setters.chain([last]).find_map(|setter| set(setter).fit(settings, room));
    fitted.unwrap_or_else(|| {
        let line = set(last).in_one_row(settings.ascii).cut(room.width);
        Fitted { is_whole: false, ..Picture::from(line).into() }
    })
}

impl Layout {
    /// In several rows, or else in one, or else broken into lines, if any of those fits whole.
    pub fn fit(&self, settings: &Settings, room: Room) -> Option<Fitted> {
        let tall = |layout: &Self| layout.in_rows(settings.ascii);
        let flat = |layout: &Self| Picture::from(layout.in_one_row(settings.ascii));
        let broken = |draw: &dyn Fn(&Self) -> Picture, breaks_lists| {
            let lines = self.broken(room.width, breaks_lists, draw);
            // Fractions that touch are hard to tell apart.
            let gaps = if lines.iter().any(|line| line.height() > 1) { 0..2 } else { 0..1 };
            let mut pictures = gaps.rev().filter_map(|gap| Picture::below_one_another(&lines, gap));
            let picture = pictures.find(|picture| room.holds(picture))?;
            Some(Fitted { is_whole: self.is_whole(), ..picture.into() })
        };
        let may_break = room.height > 1 && !settings.ascii;
        let in_lines =
            || broken(&tall, false).or_else(|| broken(&tall, true)).or_else(|| broken(&flat, true));
        self.unbroken(settings, room).or_else(|| may_break.then(in_lines)?)
    }

    fn unbroken(&self, settings: &Settings, room: Room) -> Option<Fitted> {
        let tall = (room.height > 1).then(|| self.in_rows(settings.ascii));
        let picture = match tall.filter(|tall| room.holds(tall)) {
            Some(tall) => tall,
            None => Some(self.in_one_row(settings.ascii).into()).filter(|flat| room.holds(flat))?,
        };
        let point = self.point().filter(|_| picture.height() == 1);
        Some(Fitted { point, is_whole: self.is_whole(), ..picture.into() })
    }

    /// In lines that are broken before the signs of a sum, and perhaps after the commas of a list.
    fn broken(
        &self,
        width: usize,
        breaks_lists: bool,
        draw: &dyn Fn(&Self) -> Picture,
    ) -> Vec<Picture> {
        const INDENT: usize = 1;
        let mut groups = vec![Vec::new()];
        self.split(breaks_lists, &mut groups);
        let mut lines: Vec<Picture> = Vec::new();
        for group in groups.into_iter().map(|group| draw(&Self::Row(group))) {
            match lines.last_mut() {
                Some(line) if line.width() + group.width() <= width => {
                    *line = Picture::beside(&[line.clone(), group]);
                }
                Some(_) => lines.push(group.indented(INDENT)),
                None => lines.push(group),
            }
        }
        lines
    }

    /// Adds its parts to the last group, and starts another wherever a line may break.
    fn split(&self, breaks_lists: bool, groups: &mut Vec<Vec<Self>>) {
        let add = |groups: &mut Vec<Vec<Self>>, part| {
            groups.last_mut().into_iter().zip([part]).for_each(|(group, part)| group.push(part))
        };
        match self {
            Self::Row(parts) if self.binding() <= Binding::Sum && self.point().is_none() => {
                parts.iter().for_each(|part| part.split(breaks_lists, groups));
            }
            Self::Fenced(bracket, items)
                if breaks_lists && items.binding() == Binding::Sequence =>
            {
                let [open, close] = bracket.characters().map(Self::text);
                add(groups, open);
                items.split(breaks_lists, groups);
                add(groups, close);
            }
            Self::Sign(Sign::COMMA | Sign::SEMICOLON) => {
                add(groups, self.clone());
                groups.push(Vec::new());
            }
            Self::Sign(sign) if sign.text.starts_with(' ') && sign.binding <= Binding::Sum => {
                groups.push(vec![self.clone()]);
            }
            _ => add(groups, self.clone()),
        }
    }

    fn is_rounded(&self) -> bool {
        match self {
            Self::Number(numeral) => numeral.has_more,
            Self::Row(parts) => parts.iter().any(Self::is_rounded),
            Self::Fenced(_, inner) => inner.is_rounded(),
            _ => false,
        }
    }

    /// Whether nothing of it is left out.
    fn is_whole(&self) -> bool {
        match self {
            Self::Sign(sign) => ![Sign::DOTS, Sign::VERTICAL_DOTS].contains(sign),
            Self::Digits(digits) => !digits.contains(Sign::DOTS.text),
            Self::Code(text) | Self::Quoted(text) => !text.ends_with(cells::CUT),
            Self::Row(parts) => parts.iter().all(Self::is_whole),
            Self::Fenced(_, inner) => inner.is_whole(),
            Self::Matrix(rows) | Self::Table(_, rows) => rows.iter().flatten().all(Self::is_whole),
            _ => true,
        }
    }
}

impl Table<'_> {
    /// With the rows and the columns that fit, if that is enough of them to be worth seeing.
    pub fn fit(&self, settings: &Settings, room: Room) -> Option<Fitted> {
        let (rows, columns) = self.size();
        if room.height < rows.clamp(2, TABLE_ROWS) {
            return None;
        }
        let (has_form, setter) = (Cell::new(false), Typesetter::brief(settings, room.width));
        let part = |setter, rows, columns| {
            let layout = self.part(setter, rows, columns).ok()??;
            Some((layout.in_rows(settings.ascii), layout.is_whole()))
        };
        // The heading takes what the fewest rows leave over.
        let heading = part(setter, TABLE_ROWS, 3)?.0.height() - rows.min(TABLE_ROWS);
        let rows = rows.min(room.height.checked_sub(heading)?);
        let columns = columns.min(room.width / 3);
        let exact = Typesetter { forms: Some(&has_form), digits: ITEM_DIGITS[0], ..setter };
        let [fine, coarse] = ITEM_DIGITS.map(|digits| Typesetter { digits, ..setter });
        let bare = Typesetter { groups: false, ..coarse };
        let narrower = (3..columns).rev().step_by(1 + columns / 8).map(|columns| (fine, columns));
        let mut tries =
            [exact, fine, coarse, bare].map(|it| (it, columns)).into_iter().chain(narrower);
        tries.find_map(|(setter, columns)| {
            let (picture, is_whole) =
                part(setter, rows, columns).filter(|(it, _)| room.holds(it))?;
            Some(Fitted { is_whole, ..picture.into() })
        })
    }
}

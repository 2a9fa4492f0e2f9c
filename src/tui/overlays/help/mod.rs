//! The help: topics on the left, and a page or the matches of a search on the right.

pub mod pages;

use std::cell::Cell;

use ratatui::layout::Rect;

use self::pages::{Item, Page};
use super::{Overlay, Response, dismiss, edit_field, largest, paste_in_field};
use crate::engine::search::{Entry, Query};
use crate::engine::settings::Dialect;
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::keys::{Action, Key, Keymap, Scope};
use crate::tui::view::canvas::{Canvas, indent, narrowed, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

const TOPICS_WIDTH: usize = 11;

pub struct Help {
    pages: Vec<Page>,
    /// How each item is searched, after the indexes of its page and of it.
    entries: Vec<((usize, usize), Entry)>,
    page: usize,
    query: String,
    /// The first row in view. Drawing keeps it within the page.
    top: Cell<usize>,
}

impl Help {
    pub const KEYS: usize = 1;
    pub const KEY_MODE: usize = 2;
    pub const SHEETS: usize = 3;

    pub fn new(keymap: &Keymap, dialect: Dialect, page: usize) -> Self {
        let pages = pages::all(keymap, dialect);
        let items = pages.iter().enumerate().flat_map(|(page, Page { items, .. })| {
            items.iter().enumerate().map(move |(index, item)| ((page, index), item))
        });
        let mut items: Vec<_> = items.collect();
        // A word comes before a key or an example that matches as well.
        items.sort_by_key(|(_, item)| !matches!(item, Item::Word(_)));
        let entries = items.iter().filter_map(|(place, item)| Some((*place, item.search_entry()?)));
        let entries = entries.collect();
        Self { pages, entries, page, query: String::new(), top: Cell::new(0) }
    }

    fn turn_to(&mut self, page: usize) {
        self.page = page % self.pages.len();
        self.query.clear();
        self.top.set(0);
    }

    /// What matches the query on each page, the page with the best match first.
    fn matches(&self) -> Vec<(&str, Vec<&Item>)> {
        let entries = self.entries.iter().map(|(place, entry)| (*place, entry));
        let mut found: Vec<(&str, Vec<&Item>)> = Vec::new();
        for (_, (page, item)) in Query::new(&self.query).select(entries) {
            let Page { title, items } = &self.pages[page];
            match found.iter_mut().find(|(known, _)| known == title) {
                Some((_, matches)) => matches.push(&items[item]),
                None => found.push((title, vec![&items[item]])),
            }
        }
        found
    }
}

impl Overlay for Help {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Left, Right], "topic"), (&[Up, Down], "scroll"), (&[Close], "")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let area = largest(within);
        let is_searching = !self.query.trim().is_empty();
        let title = if is_searching {
            "Help".to_owned()
        } else {
            format!("Help · {}", self.pages[self.page].title)
        };
        let inner = canvas.frame(area, &title, true, Target::Overlay(None));
        canvas.field(
            inner,
            &self.query,
            "type what you want to do, or the name of a word or a key",
        );
        canvas.text(row(inner, 1), Role::Border, "─".repeat(inner.width.into()));
        let mut body = Rect { y: inner.y + 2, height: inner.height.saturating_sub(2), ..inner };
        let height = usize::from(body.height);
        if body.width >= 60 && !is_searching {
            let first = scrolled(0, Some(self.page + height / 3), self.pages.len(), height);
            for (index, page) in self.pages.iter().enumerate().skip(first).take(height) {
                let line = narrowed(row(body, index - first), TOPICS_WIDTH);
                canvas.text(line, Role::Dim, &page.title);
                canvas.targets.push((line, Target::Overlay(Some(index))));
                if index == self.page {
                    canvas.select(line);
                }
            }
            body = indent(body, TOPICS_WIDTH + 3);
        }
        let (theme, room) = (canvas.theme, usize::from(body.width));
        let mut lines = Vec::new();
        if is_searching {
            for (title, items) in self.matches() {
                add(&mut lines, &[&Item::Heading(title.into())], room, theme);
                add(&mut lines, &items, room, theme);
            }
            if lines.is_empty() {
                lines
                    .push(vec![theme.span(Role::Dim, "No match. Try fewer words, or other ones.")]);
            }
        } else {
            add(&mut lines, &self.pages[self.page].items.iter().collect::<Vec<_>>(), room, theme);
        }
        let top = scrolled(self.top.get(), None, lines.len(), height);
        self.top.set(top);
        for (index, line) in lines.iter().skip(top).take(height).enumerate() {
            canvas.write(row(body, index), line);
        }
        canvas.scrollbar(Rect { y: body.y - 1, height: body.height + 2, ..area }, top, lines.len());
    }

    fn act(&mut self, action: &Action, _: &mut Ui) -> Response {
        match action {
            Action::Right | Action::Insert => self.turn_to(self.page + 1),
            Action::Left | Action::NextPane => self.turn_to(self.page + self.pages.len() - 1),
            Action::Choose if !self.query.is_empty() => {}
            Action::Help => return Response::Close,
            _ => return dismiss(action),
        }
        Response::Stay
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        if edit_field(&mut self.query, key) {
            self.top.set(0);
        }
        Response::Stay
    }

    fn paste(&mut self, text: &str) -> Response {
        paste_in_field(&mut self.query, text);
        self.top.set(0);
        Response::Stay
    }

    fn scroll(&mut self, rows: isize) {
        self.top.set(self.top.get().saturating_add_signed(rows));
    }

    fn click(&mut self, page: usize, _: &mut Ui) -> Response {
        self.turn_to(page);
        Response::Stay
    }
}

fn add(lines: &mut Vec<Spans>, items: &[&Item], room: usize, theme: &Theme) {
    let terms = items.iter().filter_map(|item| item.columns()).map(|(term, _)| text::width(term));
    let column = terms.max().unwrap_or(0).min(room / 2) + 2;
    let wrapped = |role, text: &str, margin: usize| -> Vec<Spans> {
        let rows = text::wrap(text, room.saturating_sub(margin));
        rows.map(|row| vec![theme.span(role, " ".repeat(margin)), theme.span(role, row)]).collect()
    };
    for (index, item) in items.iter().enumerate() {
        let is_apart =
            matches!(item, Item::Heading(_)) || (index > 0 && matches!(item, Item::Word(..)));
        if is_apart && !lines.is_empty() {
            lines.push(Vec::new());
        }
        match item {
            Item::Heading(heading) => lines.extend(wrapped(Role::Accent, heading, 0)),
            Item::Prose(prose) => lines.extend(wrapped(Role::Plain, prose, 0)),
            Item::Definition(..) | Item::Example(_) => {
                let (term, meaning) = item.columns().unwrap_or_default();
                let mut rows = wrapped(Role::Plain, meaning, column);
                match rows.first_mut() {
                    Some(first) if text::width(term) < column => {
                        first[0] = theme.span(Role::Word, text::pad(term, column))
                    }
                    _ => lines.extend(wrapped(Role::Word, term, 0)),
                }
                lines.append(&mut rows);
            }
            Item::Word(article) => {
                lines.push(vec![
                    theme.span(Role::Word, &article.names),
                    theme.span(Role::Dim, format!("  {}", article.usage)),
                ]);
                lines.extend(wrapped(Role::Plain, article.help, 2));
                lines.extend(article.notes.iter().flat_map(|note| wrapped(Role::Dim, note, 2)));
            }
        }
    }
}

//! The help: topics on the left, and a page or the matches of a search on the right.

use ratatui::layout::Rect;

use super::canvas::{Canvas, indent, narrowed, row, scrolled};
use crate::tui::app::Target;
use crate::tui::help::{Help, Item};
use crate::tui::text;
use crate::tui::theme::{Role, Spans, Theme};

const TOPICS_WIDTH: usize = 11;

pub fn draw(canvas: &mut Canvas, help: &Help, area: Rect) {
    let is_searching = !help.query.trim().is_empty();
    let title = if is_searching {
        "Help".to_owned()
    } else {
        format!("Help · {}", help.pages[help.page].title)
    };
    let inner = canvas.frame(area, &title, true, Target::Overlay(None));
    canvas.field(inner, &help.query, "type to search the keys, words, commands and settings");
    canvas.text(row(inner, 1), Role::Border, "─".repeat(inner.width.into()));
    let mut body = Rect { y: inner.y + 2, height: inner.height.saturating_sub(2), ..inner };
    let height = usize::from(body.height);
    if body.width >= 60 && !is_searching {
        let first = scrolled(0, Some(help.page + height / 3), help.pages.len(), height);
        for (index, page) in help.pages.iter().enumerate().skip(first).take(height) {
            let line = narrowed(row(body, index - first), TOPICS_WIDTH);
            canvas.text(line, Role::Dim, &page.title);
            canvas.targets.push((line, Target::Overlay(Some(index))));
            if index == help.page {
                canvas.select(line);
            }
        }
        body = indent(body, TOPICS_WIDTH + 3);
    }
    let (theme, room) = (canvas.theme, usize::from(body.width));
    let mut lines = Vec::new();
    if is_searching {
        for (title, items) in help.matches() {
            add(&mut lines, &[&Item::Heading(title.into())], room, theme);
            add(&mut lines, &items, room, theme);
        }
        if lines.is_empty() {
            lines.push(vec![theme.span(Role::Dim, "Nothing matches.")]);
        }
    } else {
        add(&mut lines, &help.pages[help.page].items.iter().collect::<Vec<_>>(), room, theme);
    }
    let top = scrolled(help.top.get(), None, lines.len(), height);
    help.top.set(top);
    for (index, line) in lines.iter().skip(top).take(height).enumerate() {
        canvas.write(row(body, index), line);
    }
    canvas.scrollbar(Rect { y: body.y - 1, height: body.height + 2, ..area }, top, lines.len());
}

fn add(lines: &mut Vec<Spans>, items: &[&Item], room: usize, theme: &Theme) {
    let terms = items.iter().filter_map(|item| match item {
        Item::Term(term, _) => Some(text::width(term)),
        _ => None,
    });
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
            Item::Term(term, meaning) => {
                let mut rows = wrapped(Role::Plain, meaning, column);
                match rows.first_mut() {
                    Some(first) if text::width(term) < column => {
                        first[0] = theme.span(Role::Word, text::pad(term, column))
                    }
                    _ => lines.extend(wrapped(Role::Word, term, 0)),
                }
                lines.append(&mut rows);
            }
            Item::Word(names, effect, help, examples) => {
                lines.push(vec![
                    theme.span(Role::Word, names),
                    theme.span(Role::Dim, format!("  {effect}")),
                ]);
                lines.extend(wrapped(Role::Plain, help, 2));
                lines.extend(examples.iter().flat_map(|example| wrapped(Role::Dim, example, 2)));
            }
        }
    }
}

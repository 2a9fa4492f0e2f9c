//! Values as the panes show them. Each is typeset once, and kept for as long as it is in view.

use std::rc::Rc;
use std::time::Duration;

use super::remarks;
use crate::engine::context::Context;
use crate::engine::layout::{self, Fitted, Line, Picture, Room, Table};
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::tui::background::worker::{WorkHandle, Workers};

/// How long the digits of one value are worked on.
const TIMEOUT: Duration = Duration::from_secs(60);
const MAX_MANNERS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Full(Room),
    /// In one row of this width.
    Brief(usize),
    OtherTerms,
}

struct Known {
    value: Value,
    settings: Settings,
    /// The latest ways in which it was shown. It takes several as it moves down the deque and back.
    shown: Vec<(Manner, Rc<Fitted>)>,
    is_in_view: bool,
    /// Whether it shows only some digits of an exact real, as the rest would hold up the frame.
    is_rough: bool,
    work: Option<WorkHandle<()>>,
}

/// Lists that are set side by side, each under its title.
struct KnownColumns {
    columns: Vec<(String, Value)>,
    settings: Settings,
    room: Room,
    fitted: Option<Rc<Fitted>>,
    is_in_view: bool,
}

#[derive(Default)]
pub struct Values {
    known: Vec<Known>,
    tables: Vec<KnownColumns>,
}

impl Values {
    pub fn fit(&mut self, value: &Value, settings: &Settings, room: Room) -> Rc<Fitted> {
        self.get(value, settings, Manner::Full(room))
    }

    pub fn fit_briefly(&mut self, value: &Value, settings: &Settings, width: usize) -> Rc<Fitted> {
        self.get(value, settings, Manner::Brief(width))
    }

    /// `None` unless they make a table that fits.
    pub fn fit_columns(
        &mut self,
        columns: &[(&str, &Value)],
        settings: &Settings,
        room: Room,
    ) -> Option<Rc<Fitted>> {
        let is_it = |known: &&mut KnownColumns| {
            let mut pairs = known.columns.iter().zip(columns);
            (known.room, known.columns.len(), &known.settings) == (room, columns.len(), settings)
                && pairs.all(|((title, list), other)| title == other.0 && list.is_copy_of(other.1))
        };
        if let Some(known) = self.tables.iter_mut().find(is_it) {
            known.is_in_view = true;
            return known.fitted.clone();
        }
        let fitted = Table::of_columns(columns)?.fit(settings, room).map(Rc::new);
        let columns =
            columns.iter().map(|(title, list)| ((*title).to_owned(), (*list).clone())).collect();
        self.tables.push(KnownColumns {
            columns,
            settings: *settings,
            room,
            fitted: fitted.clone(),
            is_in_view: true,
        });
        fitted
    }

    /// See [`remarks::other_terms`].
    pub fn other_terms(&mut self, value: &Value, settings: &Settings) -> Option<Line> {
        let fitted = self.get(value, settings, Manner::OtherTerms);
        fitted.picture.rows.first().filter(|line| line.width() > 0).cloned()
    }

    fn get(&mut self, value: &Value, settings: &Settings, manner: Manner) -> Rc<Fitted> {
        let is_it = |known: &Known| known.value.is_copy_of(value) && known.settings == *settings;
        let index = self.known.iter().position(is_it).unwrap_or_else(|| {
            let (is_rough, shown) = (!value.is_prepared(settings), Vec::new());
            self.known.push(Known {
                value: value.clone(),
                settings: *settings,
                shown,
                is_rough,
                is_in_view: true,
                work: None,
            });
            self.known.len() - 1
        });
        let known = &mut self.known[index];
        if known.work.take_if(|work| work.take().is_some()).is_some() {
            known.shown.clear();
        }
        known.is_in_view = true;
        if let Some((_, fitted)) = known.shown.iter().find(|it| it.0 == manner) {
            return Rc::clone(fitted);
        }
        let fitted = Rc::new(match manner {
            Manner::Full(room) => layout::fit(value, settings, room),
            Manner::Brief(width) => layout::fit_briefly(value, settings, width),
            Manner::OtherTerms => {
                Picture::from(remarks::other_terms(value, settings).unwrap_or_default()).into()
            }
        });
        known.shown.truncate(MAX_MANNERS - 1);
        known.shown.insert(0, (manner, Rc::clone(&fitted)));
        fitted
    }

    /// Forgets those that the last frame didn't show, and computes the missing digits of one that
    /// it did.
    pub fn sweep(&mut self, workers: &Workers) {
        self.tables.retain_mut(|known| std::mem::take(&mut known.is_in_view));
        self.known.retain_mut(|known| std::mem::take(&mut known.is_in_view));
        if self.known.iter().all(|known| known.work.is_none())
            && let Some(known) = self.known.iter_mut().find(|known| known.is_rough)
        {
            let (value, settings) = (known.value.clone(), known.settings);
            known.is_rough = false;
            known.work = Some(workers.start(move |outbox| {
                _ = value.prepare(&Context::new(settings, &outbox.host(TIMEOUT)));
                outbox.send(());
            }));
        }
    }
}

//! The user's units, as the file holds them.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::contents::{Session, UndoStep};
use super::literal::Text;
use super::pairs::Pairs;
use crate::engine::context::{Context, Definitions};
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;
use crate::engine::value::Value;

/// A whole table of definitions.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct SavedUnits(Pairs<String, Text<Value>>);

impl From<&Definitions> for SavedUnits {
    fn from(units: &Definitions) -> Self {
        // Each was made from a quantity, and so gives one.
        let saved = (units.all().iter())
            .filter_map(|unit| Some((unit.name.clone(), Text(unit.quantity().ok()?.into()))));
        Self(saved.collect())
    }
}

impl SavedUnits {
    pub fn definitions(&self) -> Result<Definitions> {
        let cx = &Context::new(Settings::default(), &NullHost);
        self.0.0.iter().try_fold(Definitions::default(), |units, (name, Text(size))| {
            let defined = size.quantity().and_then(|size| units.with(name, &size, cx));
            defined.map_err(|error| error.about(format_args!("unit {name:?}")))
        })
    }
}

/// The names that any state of the session defines. Its text is written and read with them all.
pub fn names_in_session(session: &Session) -> Vec<String> {
    fn gather(steps: &[UndoStep], tables: &mut Vec<Definitions>) {
        for step in steps {
            tables.push(step.state.units.clone());
            gather(step.amendment.as_ref().map_or(&[], |amendment| &amendment.undo), tables);
        }
    }
    let mut tables = vec![session.state.units.clone()];
    gather(&session.undo, &mut tables);
    tables.dedup_by_key(|table| table.serial());
    distinct(tables.iter().flat_map(Definitions::names).cloned().collect())
}

/// The same for a file. No value can be read until they are known, so this is a pass of its own.
pub fn names_in_file(text: &str, options: &ron::Options) -> Vec<String> {
    #[derive(Default, Deserialize)]
    #[serde(default, rename = "Session")]
    struct Outline {
        units: Option<Pairs<String, IgnoredAny>>,
        undo: Vec<Outline>,
        amendment: Option<Box<Outline>>,
    }

    fn gather(outline: Outline, names: &mut Vec<String>) {
        names.extend(outline.units.into_iter().flat_map(|units| units.0).map(|(name, _)| name));
        let inner = outline.undo.into_iter().chain(outline.amendment.map(|boxed| *boxed));
        inner.for_each(|inner| gather(inner, names));
    }

    let mut names = Vec::new();
    // A fault in the file is left for the main pass to report.
    if text.contains("units") {
        gather(options.from_str(text).unwrap_or_default(), &mut names);
    }
    distinct(names)
}

fn distinct(mut names: Vec<String>) -> Vec<String> {
    names.sort_unstable();
    names.dedup();
    names
}

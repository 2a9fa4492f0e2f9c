//! Settings as a session and the config write them: by name, and only those that are chosen.

use std::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::pairs::Pairs;
use crate::engine::error::Result;
use crate::engine::settings::{SETTINGS, Settings};

/// Settings by name, as `:set` takes them. A count may be written without its quotes.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub struct Choices(Pairs<String, String>);

impl Choices {
    /// Those that turn `from` into `to`.
    pub fn between(from: &Settings, to: &Settings) -> Self {
        let changed = SETTINGS.iter().filter(|setting| (setting.get)(from) != (setting.get)(to));
        Self(changed.map(|setting| (setting.name.to_owned(), (setting.get)(to))).collect())
    }

    pub fn over(&self, mut settings: Settings) -> Result<Settings> {
        self.iter().try_for_each(|(name, value)| settings.set(name, value))?;
        Ok(settings)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(String, String)> {
        self.0.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'de> Deserialize<'de> for Choices {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Choices {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a map of settings")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a setting's value is a string or a count")]
        enum Choice {
            Name(String),
            Count(u64),
        }

        while let Some((name, choice)) = map.next_entry::<String, Choice>()? {
            let value = match choice {
                Choice::Name(value) => value,
                Choice::Count(count) => count.to_string(),
            };
            Settings::default().set(&name, &value).map_err(de::Error::custom)?;
            self.0.0.push((name, value));
        }
        Ok(self)
    }
}

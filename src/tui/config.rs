//! config.ron: the user's patch over the default keys, theme and settings.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::keymap::Patch;
use super::theme::{Looks, Theme};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::settings::{Setting, Settings};
use crate::system::files;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub theme: Theme,
    pub styles: Looks,
    pub settings: Choices,
    pub keys: Patch,
    pub start_in_key_mode: bool,
    pub mouse: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            theme: Theme::default(),
            styles: Looks::new(),
            settings: Choices::default(),
            keys: Patch::default(),
            start_in_key_mode: false,
            mouse: true,
        }
    }
}

impl Config {
    /// The defaults, if there is no such file.
    pub fn read(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::default());
        }
        Self::parse(&files::read_within(path, limits::STRING)?).map_err(|error| {
            let line = error.span.end.line;
            Error::failed(format!("{}, line {line}: {}", path.display(), error.code))
        })
    }

    pub fn parse(text: &str) -> ron::error::SpannedResult<Self> {
        let is_blank = |line: &str| line.trim().is_empty() || line.trim().starts_with("//");
        match text.lines().all(is_blank) {
            true => Ok(Self::default()),
            false => ron::from_str(text),
        }
    }
}

/// Settings by name. Each is checked as it is read, so that a mistake has a line.
#[derive(Default)]
pub struct Choices(pub BTreeMap<&'static str, String>);

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a setting's value is a number, or a word in quotes"
)]
enum Choice {
    Word(String),
    Count(u64),
    Switch(bool),
}

impl<'de> Deserialize<'de> for Choices {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Choices {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a map from settings to their values")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(name) = map.next_key::<String>()? {
            let name = Setting::find(&name).map_err(M::Error::custom)?.name;
            let value = match map.next_value()? {
                Choice::Word(word) => word,
                Choice::Count(count) => count.to_string(),
                Choice::Switch(on) => if on { "on" } else { "off" }.to_owned(),
            };
            Settings::default()
                .set(name, &value)
                .map_err(M::Error::custom)?;
            self.0.insert(name, value);
        }
        Ok(self)
    }
}

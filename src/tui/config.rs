//! config.ron: the user's patch over the default keys, theme and settings.

use std::path::Path;

use serde::{Deserialize, Deserializer};

use super::keys::Patch;
use super::view::theme::{Styles, Theme};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::session::{Choices, advice_on_comment, is_all_comments};
use crate::system::files;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// If none is named, `NO_COLOR` decides.
    #[serde(deserialize_with = "named_theme")]
    pub theme: Option<Theme>,
    pub styles: Styles,
    pub settings: Choices,
    pub keys: Patch,
    pub start_in_key_mode: bool,
    pub mouse: bool,
}

/// RON would want `Some` around the name.
fn named_theme<'de, D: Deserializer<'de>>(name: D) -> std::result::Result<Option<Theme>, D::Error> {
    Theme::deserialize(name).map(Some)
}

impl Default for Config {
    fn default() -> Self {
        Self {
            theme: None,
            styles: Styles::new(),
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
        let text = files::read_within(path, limits::STRING)?;
        Self::parse(&text).map_err(|error| {
            let cause = match &error.code {
                _ if let Some(advice) = advice_on_comment(&text, &error) => advice,
                // RON would list all sixty.
                ron::Error::NoSuchEnumVariant { found, outer: Some(kind), .. }
                    if kind == "Action" =>
                {
                    format!("`{found}` is not an action; docs/keys.md lists them")
                }
                ron::Error::ExpectedMap => {
                    "this takes a map, as in {\"angle\": \"deg\"}".to_owned()
                }
                ron::Error::ExpectedString => {
                    "a name or a value here goes in double quotes".to_owned()
                }
                ron::Error::ExpectedNamedStructLike(_)
                | ron::Error::ExpectedDifferentStructName { .. } => {
                    "the fields go within brackets, as in (theme: \"dark\")".to_owned()
                }
                other => other.to_string(),
            };
            Error::failed(format!("{}, line {}: {cause}", path.display(), error.span.end.line))
        })
    }

    pub fn parse(text: &str) -> ron::error::SpannedResult<Self> {
        match is_all_comments(text) {
            true => Ok(Self::default()),
            false => ron::from_str(text),
        }
    }
}

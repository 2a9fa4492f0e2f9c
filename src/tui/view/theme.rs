//! The style of each kind of thing on the screen.

use std::collections::BTreeMap;

use ratatui::style::{Color, Modifier, Style};
use ratatui::text::Span;
use serde::Deserialize;

use super::text::printable;
use crate::chart::Palette;
use crate::engine::layout::{Line, Tone};

pub type Spans = Vec<Span<'static>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Accent,
    Badge,
    KeyBadge,
    Border,
    Dim,
    Selected,
    Number,
    String,
    Word,
    Variable,
    Bracket,
    Added,
    Removed,
    Warning,
    Error,
    /// The terminal's own text, which no theme changes.
    #[serde(skip)]
    Plain,
}

const THEMES: &[(&str, &str)] = &[
    ("default", include_str!("../../../assets/themes/default.ron")),
    ("dark", include_str!("../../../assets/themes/dark.ron")),
    ("light", include_str!("../../../assets/themes/light.ron")),
    ("terminal", include_str!("../../../assets/themes/terminal.ron")),
    ("mono", include_str!("../../../assets/themes/mono.ron")),
];

const MODIFIERS: &[(&str, Modifier)] = &[
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underlined", Modifier::UNDERLINED),
    ("reversed", Modifier::REVERSED),
    ("crossed", Modifier::CROSSED_OUT),
];

/// A style as a theme spells it: `bold #ffffff on blue`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct StyleSpec(Style);

impl TryFrom<String> for StyleSpec {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (mut style, mut words) = (Style::new(), text.split_whitespace());
        let colour = |word: &str| {
            let parsed = word.parse::<Color>().ok().filter(|_| word.is_ascii());
            parsed.ok_or_else(|| {
                format!("`{word}` is not a colour; write one like blue, 208 or #ff8700")
            })
        };
        while let Some(word) = words.next() {
            style = match MODIFIERS.iter().find(|(name, _)| *name == word) {
                Some((_, modifier)) => style.add_modifier(*modifier),
                None if word == "on" => style.bg(colour(words.next().unwrap_or(word))?),
                None => style.fg(colour(word)?),
            };
        }
        Ok(Self(style))
    }
}

pub type Styles = BTreeMap<Role, StyleSpec>;

/// It is read from a built-in theme's name.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Theme(Styles);

impl TryFrom<String> for Theme {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let Some((_, text)) = THEMES.iter().find(|(known, _)| *known == name) else {
            let names: Vec<_> = THEMES.iter().map(|(name, _)| *name).collect();
            return Err(format!("`{name}` is not a theme; they are {}", names.join(", ")));
        };
        ron::from_str(text).map(Self).map_err(|error| error.to_string())
    }
}

impl Theme {
    pub fn built_in(name: &str) -> Self {
        Self::try_from(name.to_owned()).expect("the built-in themes are valid")
    }

    pub fn apply(&mut self, styles: Styles) {
        self.0.extend(styles);
    }

    pub fn style(&self, role: Role) -> Style {
        self.0.get(&role).map_or(Style::new(), |spec| spec.0)
    }

    pub fn chart_palette(&self) -> Palette {
        let series = [Role::Word, Role::Bracket, Role::String, Role::Variable];
        let series = series.map(|role| self.style(role));
        Palette { axes: self.style(Role::Border), labels: self.style(Role::Dim), series }
    }

    /// All text reaches the screen through here, so that no control character does.
    pub fn span(&self, role: Role, text: impl AsRef<str>) -> Span<'static> {
        Span::styled(printable(text.as_ref()), self.style(role))
    }

    /// Typeset text, each piece in the style of its kind.
    pub fn line(&self, line: &Line) -> Spans {
        let style = |tone| match tone {
            Tone::Plain | Tone::Symbol | Tone::Number => self.style(Role::Number),
            Tone::Faint => self.style(Role::Dim),
            Tone::Unit => self.style(Role::Word),
            Tone::Quoted => self.style(Role::String),
            Tone::Code | Tone::Heading => self.style(Role::Variable),
            Tone::Approximate => self.style(Role::Warning),
        };
        line.pieces().map(|(tone, text)| Span::styled(text.to_owned(), style(tone))).collect()
    }

    /// The same all in one style.
    pub fn line_in(&self, role: Role, line: &Line) -> Spans {
        vec![self.span(role, line.to_string())]
    }
}

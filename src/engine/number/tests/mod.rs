//! Tests of the tower as a whole.

mod laws;
mod oracle;
mod stopping;
mod text;

use super::{Number, parse};
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

fn number(text: &str) -> Number {
    parse(text).unwrap().unwrap()
}

/// The default settings with changes such as `base=2 digits=5`.
fn settings(changes: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, value) in changes.split_whitespace().filter_map(|c| c.split_once('=')) {
        settings.set(name, value).unwrap();
    }
    settings
}

fn context(changes: &str) -> Context<'static> {
    Context::new(settings(changes), &NullHost)
}

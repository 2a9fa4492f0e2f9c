//! The coefficients of a fitted polynomial, as a table that says which power each belongs to.

use crate::engine::expression::Operation;
use crate::engine::layout::{Fitted, Layout, Room, Table};
use crate::engine::settings::Settings;
use crate::engine::value::Value;
use crate::session::origins::Origin;

pub fn table(origin: &Origin, value: &Value, settings: &Settings, room: Room) -> Option<Fitted> {
    let is_fit = origin.0.operation() == Some(Operation::PolynomialFit);
    let count = value.as_list().ok().filter(|list| is_fit && list.len() < room.height)?.len();
    let term = |power: usize| {
        let x = Layout::Symbol("x".into());
        let term = match power {
            0 => Layout::text("constant"),
            1 => x,
            _ => x.raised(Layout::integer(power as i64)),
        };
        Value::text(term.in_one_row(settings.ascii).to_string()).ok()
    };
    let terms = Value::list((0..count).rev().map(term).collect::<Option<_>>()?).ok()?;
    let table = Table::of_columns(&[("term", &terms), ("coefficient", value)])?;
    table.fit(settings, room).filter(|fitted| fitted.is_whole)
}

//! Tests of the tower as a whole.

mod text;

use super::{Number, parse};

fn number(text: &str) -> Number {
    parse(text).unwrap().unwrap()
}

//! Walc's built-in words, a file a topic.

mod algebra;
mod broadcast;
mod calculus;
mod collections;
pub mod equations;
mod geometry;
mod linear;
mod measure;
mod numbers;
mod program;
mod science;
mod solving;

#[cfg(test)]
mod reference_tests;
#[cfg(test)]
mod tests;

pub use numbers::arithmetic::add;

use super::vm::Topic;

/// Every topic, in the order of the reference.
pub static TOPICS: &[&Topic] = &[
    &numbers::arithmetic::TOPIC,
    &numbers::comparison::TOPIC,
    &program::deque::TOPIC,
    &program::rotation::TOPIC,
    &program::storage::TOPIC,
    &program::control::TOPIC,
    &program::functions::TOPIC,
    &program::modes::TOPIC,
    &program::display::TOPIC,
    &program::typeset::TOPIC,
    &program::files::TOPIC,
    // Numbers.
    &numbers::powers::TOPIC,
    &numbers::rounding::TOPIC,
    &numbers::percentages::TOPIC,
    &numbers::notation::TOPIC,
    &numbers::constants::TOPIC,
    &numbers::trigonometry::TOPIC,
    &numbers::special::TOPIC,
    &numbers::number_theory::TOPIC,
    &numbers::complex::TOPIC,
    // Collections.
    &collections::lists::TOPIC,
    &collections::searching::TOPIC,
    &collections::mapping::TOPIC,
    &collections::strings::TOPIC,
    &collections::sets::TOPIC,
    &numbers::logic::TOPIC,
    &numbers::bits::TOPIC,
    &numbers::floats::TOPIC,
    &numbers::random::TOPIC,
    &geometry::vectors::TOPIC,
    &geometry::shapes::TOPIC,
    &program::expressions::TOPIC,
    &algebra::TOPIC,
    // Science.
    &science::statistics::TOPIC,
    &science::distributions::TOPIC,
    &collections::tables::TOPIC,
    &solving::TOPIC,
    &calculus::TOPIC,
    &science::money::TOPIC,
    &science::plot::TOPIC,
    &linear::matrices::TOPIC,
    &linear::factors::TOPIC,
    &linear::fits::TOPIC,
    &science::units::TOPIC,
    &science::dates::TOPIC,
    &science::constants::TOPIC,
    &science::decibels::TOPIC,
    &numbers::uncertainty::TOPIC,
];

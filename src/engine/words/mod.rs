//! Walc's built-in words, a file a topic.

mod arithmetic;
mod bits;
mod chance;
mod characters;
mod comparison;
mod complex;
mod constants;
mod control;
mod deque;
mod files;
mod functions;
mod lists;
mod logic;
mod mapping;
mod matrices;
mod measure;
mod modes;
mod money;
mod number_theory;
mod pictures;
mod powers;
mod probe;
mod rotation;
mod rounding;
mod script;
mod searching;
mod sequence;
mod sets;
mod shapes;
mod solving;
mod space;
mod spread;
mod statistics;
mod storage;
mod strings;
mod trigonometry;
mod units;
mod vectors;

#[cfg(test)]
mod tests;

use super::vm::Topic;

/// Every topic, in the order of the reference.
pub static TOPICS: &[&Topic] = &[
    &arithmetic::TOPIC,
    &comparison::TOPIC,
    &deque::TOPIC,
    &rotation::TOPIC,
    &storage::TOPIC,
    &control::TOPIC,
    &functions::TOPIC,
    &modes::TOPIC,
    &files::TOPIC,
    // Numbers.
    &powers::TOPIC,
    &rounding::TOPIC,
    &constants::TOPIC,
    &trigonometry::TOPIC,
    &number_theory::TOPIC,
    &complex::TOPIC,
    // Collections.
    &lists::TOPIC,
    &searching::TOPIC,
    &mapping::TOPIC,
    &strings::TOPIC,
    &sets::TOPIC,
    &logic::TOPIC,
    &bits::TOPIC,
    &chance::TOPIC,
    &vectors::TOPIC,
    &shapes::TOPIC,
    // Science.
    &statistics::TOPIC,
    &solving::TOPIC,
    &money::TOPIC,
    &pictures::TOPIC,
    &matrices::TOPIC,
    &units::TOPIC,
];

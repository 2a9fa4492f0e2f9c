//! Walc's built-in words, a file a topic.

mod arithmetic;
mod bits;
mod chance;
mod characters;
mod comparison;
mod control;
mod deque;
mod files;
mod functions;
mod lists;
mod logic;
mod mapping;
mod modes;
mod rotation;
mod searching;
mod sequence;
mod sets;
mod spread;
mod storage;
mod strings;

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
    // Collections.
    &lists::TOPIC,
    &searching::TOPIC,
    &mapping::TOPIC,
    &strings::TOPIC,
    &sets::TOPIC,
    &logic::TOPIC,
    &bits::TOPIC,
    &chance::TOPIC,
    // Science.
];

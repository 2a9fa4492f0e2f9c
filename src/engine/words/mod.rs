//! Walc's built-in words, a file a topic.

mod arithmetic;
mod comparison;
mod control;
mod deque;
mod files;
mod functions;
mod lists;
mod modes;
mod rotation;
mod spread;
mod storage;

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
    // Science.
];

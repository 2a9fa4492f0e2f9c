//! Words on lists, sets and strings.

pub mod characters;
pub mod lists;
pub mod mapping;
pub mod searching;
pub mod sequence;
pub mod sets;
pub mod strings;
pub mod tables;

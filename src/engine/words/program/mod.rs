//! Words that move values about, run code, and reach files.

pub mod control;
pub mod deque;
pub mod display;
pub mod expressions;
pub mod files;
pub mod functions;
pub mod modes;
pub mod rotation;
pub mod script;
pub mod storage;
pub mod typeset;

//! A terminal RPN calculator.

mod engine;

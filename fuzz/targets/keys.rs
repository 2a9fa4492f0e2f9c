//! Any bytes as what a terminal sends.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| walc::fuzzing::terminal_input(bytes));

//! Any text as lines that may be formulas.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::formulas(text));

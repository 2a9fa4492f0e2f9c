//! Any text as a program in CalcYouLater.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::program("cyl", text));

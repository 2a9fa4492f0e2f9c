//! Any text as a program in Walc.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::program("walc", text));

//! Any text as a program in Getchl.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::program("getchl", text));

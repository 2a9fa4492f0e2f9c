//! Any text as a program in dcr.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::program("dcr", text));

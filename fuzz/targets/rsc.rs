//! Any text as a program in rsc.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::program("rsc", text));

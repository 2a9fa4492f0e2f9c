//! Any text as a date, a length of time, a time zone and a unit.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::measures(text));

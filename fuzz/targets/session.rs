//! Any bytes as a session's file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| walc::fuzzing::session(bytes));

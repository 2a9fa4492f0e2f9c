//! Any bytes as a sheet's file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| walc::fuzzing::sheet(bytes));

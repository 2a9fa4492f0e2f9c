//! Any text as lines with colon commands.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| walc::fuzzing::commands(text));

//! The `walc` binary.

use std::alloc::System;
use std::process::ExitCode;

use cap::Cap;

/// Only counts. The engine asks for the count, and stops with an error before memory runs out.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    walc::run_binary(|| ALLOCATOR.allocated())
}

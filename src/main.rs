//! The `walc` binary.

mod allocator;

use std::process::ExitCode;

/// Only counts. The engine asks for the count, and stops with an error before memory runs out.
#[global_allocator]
static ALLOCATOR: allocator::Counting = allocator::Counting;

fn main() -> ExitCode {
    walc::run_binary(allocator::bytes_in_use)
}

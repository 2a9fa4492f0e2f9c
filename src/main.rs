//! The `walc` binary.

mod allocator;

use std::process::ExitCode;

/// Only counts. The engine asks for the count, and stops with an error before memory runs out.
#[global_allocator]
static ALLOCATOR: allocator::Counting = allocator::Counting;

// Finding and mapping libgcc_s takes a tenth of a short run, so its unwinder is linked in.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[cfg(not(target_feature = "crt-static"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle,+whole-archive")]
unsafe extern "C" {}

fn main() -> ExitCode {
    walc::run_binary(allocator::bytes_in_use)
}

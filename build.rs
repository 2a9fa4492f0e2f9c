//! Links the binary at a fixed address on Linux. Relocating a position-independent one takes a
//! third of a short run such as `walc -e '1 2 +'`.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_dynamic = !var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|all| all.contains("crt-static"));
    if is_dynamic && var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

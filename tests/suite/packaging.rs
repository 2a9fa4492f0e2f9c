//! What installing needs of the repository.

use crate::support::project;

/// `cargo install --git` looks at every manifest, and fails if two packages have binaries.
#[test]
fn only_walc_itself_has_a_binary() {
    // A published crate has no fuzz folder.
    let manifest = std::fs::read_to_string(project("fuzz/Cargo.toml")).unwrap_or_default();
    assert!(!manifest.contains("[[bin]]"), "declare a fuzz target as an [[example]]");
    assert!(!project("fuzz/src").exists());
}

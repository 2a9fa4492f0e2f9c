//! No layer of the tower imports one above it.

use std::fs;
use std::path::Path;

/// From the lowest up. The files at the root lie with `exact`.
const LAYERS: [&str; 7] = ["base", "balls", "exact", "elementary", "special", "integers", "text"];

fn layer(module: &str) -> usize {
    LAYERS.iter().position(|name| *name == module).unwrap_or(2)
}

/// Checks a file or a folder that lies so deep in a module, and gives the count of its imports.
fn check(path: &Path, module: &str, depth: usize) -> usize {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return 0;
    }
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.map(|entry| check(&entry.unwrap().path(), module, depth + 1)).sum();
    }
    let to_root = "super::".repeat(depth + usize::from(!path.ends_with("mod.rs")));
    let text = fs::read_to_string(path).unwrap();
    let imports = text.lines().filter_map(|line| line.trim().strip_prefix("use "));
    let from_root = imports.filter_map(|import| {
        import.strip_prefix("crate::engine::number::").or_else(|| import.strip_prefix(&to_root))
    });
    let check_import = |import: &&str| {
        let name = import.split([':', ';']).next().unwrap();
        assert!(layer(name) <= layer(module), "{} imports {import}", path.display());
    };
    from_root.inspect(check_import).count()
}

#[test]
fn no_layer_imports_a_higher_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/engine/number");
    let paths = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path());
    let imports: usize = paths
        .filter(|path| !path.ends_with("mod.rs"))
        .map(|path| check(&path, path.file_stem().unwrap().to_str().unwrap(), 0))
        .sum();
    assert!(imports > 100, "only {imports} imports were found");
}

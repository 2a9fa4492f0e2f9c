//! Tests that the modules form layers, of which none imports one above it.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

/// A path from `crate` or `super`, and its last name or the names in its braces.
static PATH: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"((?:crate|super)(?:::[a-z_]+)*)::(?:([[:word:]]+)|\{([^}]*))").unwrap()
});

/// The modules that stand in `engine` under a short path, each after its own module.
const SHORT_PATHS: [(&str, &[&str]); 5] = [
    ("context", &["chart", "host", "lines", "reading", "search", "settings"]),
    ("faults", &["error", "limits", "printable", "report", "source", "warning"]),
    ("number", &["guard", "ieee"]),
    ("value", &["expression"]),
    ("words", &["equations"]),
];

#[test]
fn the_crate_is_in_layers() {
    let layers = "engine system chart report session calculator sheet batch tui api cli";
    // The other modules, such as `fuzzing`, may import any of these.
    check_layers(&[], layers, "cli");
}

#[test]
fn the_engine_is_in_layers() {
    let layers = "faults context number intervals functions units time value state layout table \
        analysis algebra calculus matrices statistics syntax vm words dialects interpreter";
    check_layers(&["engine"], layers, "interpreter");
}

#[test]
fn the_numbers_are_in_layers() {
    let layers = "base balls exact elementary special integers text";
    check_layers(&["engine", "number"], layers, "exact");
}

/// Checks the modules in `parent`, which `layers` names from the lowest up. Any other name counts
/// as the layer `rest`.
fn check_layers(parent: &[&str], layers: &str, rest: &str) {
    let rank = |path: &[String]| {
        let (name, outer) = path.get(..=parent.len())?.split_last()?;
        let name = match SHORT_PATHS.iter().find(|(_, short)| short.contains(&name.as_str())) {
            Some((module, _)) if parent == ["engine"] => *module,
            _ => name.as_str(),
        };
        let position = |name| layers.split_whitespace().position(|layer| layer == name);
        position(name).or(position(rest)).filter(|_| outer == parent)
    };
    let mut count = 0;
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (module, text) in modules(&source, &[]) {
        let is_for_tests = |path: &Vec<String>| matches!(&*path[0], "testing" | "fuzzing");
        for import in imports(&module, &text).into_iter().filter(|path| !is_for_tests(path)) {
            if let (Some(own), Some(other)) = (rank(&module), rank(&import)) {
                assert!(other <= own, "{} imports {}", module.join("::"), import.join("::"));
                count += 1;
            }
        }
    }
    assert!(count > 100, "only {count} imports were found");
}

/// The path and the text of each module in a folder, without its tests.
fn modules(folder: &Path, parent: &[String]) -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        module.extend((name != "mod").then(|| name.to_owned()));
        if file.is_dir() && name != "tests" {
            found.extend(modules(&file, &module));
        } else if file.extension().is_some_and(|it| it == "rs") && !name.ends_with("tests") {
            let text = fs::read_to_string(&file).unwrap();
            found.push((module, text.split("mod tests {").next().unwrap().to_owned()));
        }
    }
    found
}

/// The paths from `crate` or `super` in a module's code, from the crate's root. Of a group in
/// braces, each name counts.
fn imports(module: &[String], text: &str) -> Vec<Vec<String>> {
    let lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let code = lines.collect::<Vec<_>>().join(" ");
    let mut found = Vec::new();
    for captures in PATH.captures_iter(&code) {
        let names = captures.get(2).or(captures.get(3)).unwrap().as_str();
        for name in names.split(',') {
            let mut import = module.to_vec();
            for step in captures[1].split("::").chain(name.trim().split("::")) {
                match step {
                    "crate" => import.clear(),
                    "super" => _ = import.pop(),
                    _ => import.push(step.to_owned()),
                }
            }
            found.push(import);
        }
    }
    found
}

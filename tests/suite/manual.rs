//! The links and tables of the README and the manual. `transcripts` runs their examples.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project;

fn pages() -> Vec<PathBuf> {
    let manual = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    manual.chain(["README.md", "CONTRIBUTING.md", "CHANGELOG.md"].map(project)).collect()
}

/// The page without its fenced blocks.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The name by which GitHub links to a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
    target.exists() && (wanted.is_empty() || prose(&target).lines().any(is_wanted))
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        let text = prose(&page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        // A published crate has no fuzz folder.
        for link in links.filter(|link| !link.starts_with("https:") && !link.contains("fuzz/")) {
            count += 1;
            if !leads_somewhere(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(count > 0 && broken.is_empty(), "{}", broken.join("\n"));
}

/// A sentence straight after a table is drawn as one more row, and a bare `|` splits a cell.
#[test]
fn every_row_of_a_table_has_the_cells_of_its_header() {
    let bars = |row: &str| row.replace("\\|", "").matches('|').count();
    for page in pages() {
        for table in prose(&page).split("\n\n").filter(|block| block.starts_with('|')) {
            let header = bars(table.lines().next().unwrap());
            for row in table.lines() {
                assert_eq!(bars(row), header, "{}: {row}", page.display());
            }
        }
    }
}

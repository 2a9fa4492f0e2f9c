//! Tests of the screen: keys in, and frames out.

mod amending;
mod config;
mod driver;
mod exact;
mod formulas;
mod jobs;
mod keys;
mod line;
mod loaded_code;
mod looks;
mod overlays;
mod panes;
mod pasted_tables;
mod reading;
mod robustness;
mod sessions;
mod sheet;
mod sheet_speed;
mod solver;
mod speed;
mod stale;
mod tools;
mod typeset;
mod typing;

//! A sheet with its answers, as a report.

use std::ops::Range;
use std::path::Path;

use super::line::{Form, Line, Lines};
use super::outcome::Outcome;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::layout::Layout;
use crate::engine::settings::Settings;
use crate::engine::syntax::Lexer;
use crate::report::{Block, Report, Row, formula, typeset};

/// A longer `#` line is prose.
const LONGEST_HEADING: usize = 60;

/// Makes a report of a sheet's lines as they are run.
pub struct Builder {
    report: Report,
    /// Whether the last line was one of code, or one of prose, for the next to join.
    joins: Option<Form>,
    /// Those in force after the last line.
    settings: Option<Settings>,
}

impl Builder {
    pub fn new(path: &Path) -> Self {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { report: Report { name, blocks: Vec::new() }, joins: None, settings: None }
    }

    pub fn finish(self) -> Report {
        self.report
    }

    /// Adds the line in these rows.
    pub fn add(
        &mut self,
        lines: &Lines,
        rows: Range<usize>,
        outcome: &Outcome,
        host: &dyn Host,
    ) -> Result<()> {
        let line = &*lines[rows.start];
        let joins = self.joins.take();
        let before = self.settings.replace(outcome.settings).unwrap_or_default();
        let Settings { digits, format, group, .. } = outcome.settings;
        let changes_only_looks = before != outcome.settings
            && Settings { digits, format, group, ..before } == outcome.settings;
        match line.form {
            // The reader sees what it does.
            Form::Command if changes_only_looks => self.joins = joins,
            Form::Blank => {}
            Form::Heading | Form::Remark => self.add_words(line, joins == Some(Form::Remark)),
            _ => {
                let rest = rows.skip(1).map(|row| lines[row].text.as_str());
                let code = Vec::from_iter([line.code()].into_iter().chain(rest)).join("\n");
                let row = row(line, code, outcome, host)?;
                self.report.push_row(row, joins != Some(Form::Code));
                self.report
                    .blocks
                    .extend(outcome.extras().charts.iter().cloned().map(Block::Chart));
                self.joins = Some(Form::Code);
            }
        }
        Ok(())
    }

    fn add_words(&mut self, line: &Line, follows_prose: bool) {
        let blocks = &mut self.report.blocks;
        let words = if line.label.is_empty() { line.comment() } else { line.text.trim() };
        if words.is_empty() || line.text.starts_with("#!") {
            return;
        }
        match (heading_level(line).filter(|&level| level > 1 || !follows_prose), blocks.last_mut())
        {
            (Some(1), None) => blocks.push(Block::Heading(1, words.to_owned())),
            (Some(level), _) => blocks.push(Block::Heading(level.clamp(2, 3), words.to_owned())),
            (None, last) => {
                match last {
                    Some(Block::Paragraph(text)) if follows_prose => text.extend([" ", words]),
                    _ => blocks.push(Block::Paragraph(words.to_owned())),
                }
                self.joins = Some(Form::Remark);
            }
        }
    }
}

/// How many `#` a line has, if it is a heading and not a sentence.
pub fn heading_level(line: &Line) -> Option<usize> {
    let (level, words) =
        (line.text.bytes().take_while(|byte| *byte == b'#').count(), line.comment());
    let is_sentence =
        words.chars().count() > LONGEST_HEADING || words.ends_with(['.', ',', ';', '。']);
    (line.form == Form::Heading && (level > 1 || !is_sentence)).then_some(level)
}

fn row(line: &Line, code: String, outcome: &Outcome, host: &dyn Host) -> Result<Row> {
    let (cx, extras) = (Context::new(outcome.settings, host), outcome.extras());
    let answers = outcome.answers.iter().map(|it| typeset(it.name.as_deref(), &it.value, &cx));
    let omitted =
        (extras.omitted > 0).then(|| Layout::Remark(format!("{} more, then", extras.omitted)));
    // A name or a number alone reads the same as a formula.
    let is_typeset = outcome.is_formula
        || (!outcome.is_total() && outcome.has_pushed && Lexer::new(&code).count() == 1);
    Ok(Row {
        label: line.label().to_owned(),
        formula: is_typeset.then(|| formula(&code, &cx.settings)).flatten(),
        code,
        remark: line.comment().to_owned(),
        answers: omitted.into_iter().map(Ok).chain(answers).collect::<Result<_>>()?,
        printed: extras.printed.clone(),
        failure: extras.failure.as_ref().map(|failure| failure.message.clone()),
        warnings: extras.warnings.clone(),
        is_total: outcome.is_total(),
    })
}

//! The blocks that came from a session's file, and that the user has not yet asked to run.
//!
//! A variable can have the name of a built-in word, so without this record a key such as `p`, or
//! the palette as it tries words, would run whatever the file's writer chose.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::frontend::{Frontend, Request};
use super::{Calculator, Snapshot};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::state::{State, Variables};
use crate::engine::syntax::{Lexeme, Lexer, called_names};
use crate::engine::value::{Block, Style, Symbol, Value};

/// How many values from the top a word might call.
const OPERANDS: usize = 4;
/// How deep in a loaded deque blocks are looked for.
const SEARCHED: usize = 64;
/// How much of a block a question shows.
const SHOWN_WIDTH: usize = 200;

#[derive(Clone, Debug, Default)]
pub(super) struct LoadedCode {
    variables: Variables,
    bindings: BTreeMap<char, Block>,
    on_deque: Vec<Value>,
}

impl LoadedCode {
    /// `None` if the state has no code, which is usual, and makes every check free.
    pub fn of(state: &State) -> Option<Arc<Self>> {
        let top = state.deque.iter().rev().take(SEARCHED);
        let on_deque: Vec<_> = top.filter(|value| is_code(value)).cloned().collect();
        let has_code = !(on_deque.is_empty() && state.bindings.is_empty())
            || state.variables.slots().iter().flatten().any(is_code);
        has_code.then(|| {
            let (variables, bindings) = (state.variables.clone(), (*state.bindings).clone());
            Arc::new(Self { variables, bindings, on_deque })
        })
    }
}

impl Snapshot {
    /// Whether trying a word that no one has typed could run code from a file.
    pub fn may_run_loaded_code(&self, word: &str) -> bool {
        let Some(loaded) = &self.loaded_code else {
            return false;
        };
        let mut operands = self.state.deque.iter().rev().take(OPERANDS);
        let is_loaded = |value: &Value| loaded.on_deque.iter().any(|old| old.is_copy_of(value));
        operands.any(is_loaded) || !self.loaded_blocks_in(word).is_empty()
    }

    /// Fails if the code would run a block from a file where it seems to call a built-in word.
    pub fn check_hidden_words(&self, code: &str) -> Result<()> {
        let hides = |name: &Symbol| interpreter::find(Dialect::Walc, name.text()).is_some();
        match self.loaded_blocks_in(code).into_iter().find(hides) {
            None => Ok(()),
            Some(name) => Err(Error::failed(format!(
                "Enter runs this session's own `{name}`, which hides the built-in word"
            ))),
        }
    }

    /// Notes that the user has entered this code, and so has asked for all that it calls.
    pub(super) fn approve(&mut self, code: &str) {
        let names = self.loaded_blocks_in(code);
        if let Some(loaded) = &mut self.loaded_code
            && (!names.is_empty() || !loaded.bindings.is_empty() && code.contains("CALL"))
        {
            let loaded = Arc::make_mut(loaded);
            names.into_iter().for_each(|name| _ = loaded.variables.remove(name));
            loaded.bindings.retain(|_, block| !code.contains(&literal(&block.clone().into())));
        }
    }

    /// The variables holding blocks from a file that the code names, itself or through others.
    fn loaded_blocks_in(&self, code: &str) -> Vec<Symbol> {
        let Some(loaded) = &self.loaded_code else {
            return Vec::new();
        };
        let variables = self.state.variables.sorted().into_iter();
        let mut unvisited: BTreeMap<_, _> = (variables.filter(|(_, value)| is_code(value)))
            .map(|(name, value)| (name.text(), (name, value)))
            .collect();
        let (mut texts, mut found) = (vec![code.to_owned()], Vec::new());
        while let Some(text) = texts.pop().filter(|_| !unvisited.is_empty()) {
            for (name, value) in names_in(&text).into_iter().filter_map(|n| unvisited.remove(n)) {
                if loaded.variables.get(name).is_some_and(|old| old.is_copy_of(value)) {
                    found.push(name);
                }
                texts.push(literal(value));
            }
        }
        found.sort_by_key(|name| name.text());
        found
    }
}

impl Calculator {
    /// Enters the code that a key or a click stands for. If that would run a block from a file,
    /// this only asks, and returns false.
    pub fn enter_for_key(
        &mut self,
        code: &str,
        dialect: Dialect,
        frontend: &mut dyn Frontend,
    ) -> Result<bool> {
        let names = (dialect == Dialect::Walc).then(|| self.now.loaded_blocks_in(code));
        let Some(&name) = names.iter().flatten().next() else {
            return self.enter_code(code, dialect, frontend).map(|()| true);
        };
        let state = self.state();
        let block = state.variables.get(name).map(|value| shown(value, state)).unwrap_or_default();
        let fact = format!("`{name}` is a block from this session's file: {block}");
        let (question, line) = (format!("{fact}. Run it?"), code.to_owned());
        // The answer enters the line in the current dialect.
        match state.settings.dialect == dialect
            && frontend.request(Request::Confirm { question, line })
        {
            true => Ok(false),
            false => Err(Error::failed(format!("{fact}. To run it, type its name in Walc"))),
        }
    }

    /// The last line came from a file and has run again, so the blocks that it stored did too.
    pub(super) fn note_loaded_line(&mut self, before: &State) {
        if let Some(entry) = self.history.back_mut() {
            Arc::make_mut(entry).is_loaded = true;
        }
        let Snapshot { state, loaded_code, .. } = &mut self.now;
        for (name, value) in state.variables.changed_since(&before.variables) {
            if is_code(&value) {
                Arc::make_mut(loaded_code.get_or_insert_default()).variables.set(name, value);
            }
        }
        for (key, block) in state.bindings.iter() {
            if !before.bindings.get(key).is_some_and(|old| old.shares(block)) {
                let loaded = Arc::make_mut(loaded_code.get_or_insert_default());
                loaded.bindings.insert(*key, block.clone());
            }
        }
    }

    /// If a file bound the key, the question to ask before it runs.
    pub fn question_for_binding(&self, key: char) -> Option<String> {
        let block = self.state().bindings.get(&key)?;
        self.now.loaded_code.as_ref()?.bindings.get(&key).filter(|old| old.shares(block))?;
        Some(format!(
            "This session's file binds `{key}` to {}; `:unmap {key}` gives the key its usual meaning. Run the block?",
            shown(&block.clone().into(), self.state())
        ))
    }
}

fn is_code(value: &Value) -> bool {
    matches!(value, Value::Block(_) | Value::Name(_))
}

/// The names that Walc code may call. Storing or fetching a variable runs nothing.
fn names_in(code: &str) -> HashSet<&str> {
    let tokens = Lexer::new(code)
        .filter(|(lexeme, _)| matches!(lexeme, Lexeme::Word | Lexeme::Foreign(_)))
        .map(|(_, span)| &code[span.range()]);
    tokens.flat_map(called_names).collect()
}

fn literal(value: &Value) -> String {
    let cx = Context::new(Default::default(), &NullHost);
    value.to_text(Style::Literal, &cx).unwrap_or_default()
}

fn shown(value: &Value, state: &State) -> String {
    value.abbreviated(&state.settings, SHOWN_WIDTH)
}

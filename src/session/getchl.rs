//! Getchl's own state as a session holds it.

use std::sync::Arc;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};

use super::literal::{Text, TextForm};
use super::pairs::Pairs;
use crate::engine::error::{Error, Result};
use crate::engine::state::getchl::{Call, Command, Getchl, Keys, Mode, Reader};

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedGetchl {
    reader: SavedReader,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    definitions: Pairs<u8, Text<Command>>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    globals: Pairs<Bytes, Bytes>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    labels: Pairs<Bytes, usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    typed: Option<Bytes>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    files: Pairs<u8, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    waiting: Option<Vec<SavedCall>>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedReader {
    mode: Mode,
    /// How many blocks are open, and the keys of the outermost.
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<(usize, Bytes)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous: Option<Text<Command>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
enum SavedCall {
    Keys {
        keys: Bytes,
        origin: Option<usize>,
        #[serde(default, skip_serializing_if = "Pairs::is_empty")]
        labels: Pairs<Bytes, Bytes>,
        starved: bool,
        outer: SavedReader,
    },
    Repeat {
        command: Text<Command>,
        until: Option<u8>,
    },
}

type Bytes = Text<Vec<u8>>;

/// Printable ASCII stands for itself, and any other byte is `%XX`.
impl TextForm for Vec<u8> {
    fn read(text: &str) -> Result<Self> {
        Ok(percent_decode_str(text).collect())
    }

    fn to_file_text(&self) -> Result<String> {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b'%');
        Ok(percent_encode(self, ESCAPED).to_string())
    }
}

/// A command is spelled as it is typed.
impl TextForm for Command {
    fn read(text: &str) -> Result<Self> {
        match Vec::read(text)?.as_slice() {
            [b'(', keys @ .., b')'] => Ok(Self::Block(Keys::new(keys.to_vec()))),
            &[b'\'', key] => Ok(Self::Primed(key)),
            &[key] => Ok(Self::Plain(key)),
            _ => Err(Error::failed("this is not a key, a primed key or a block")),
        }
    }

    fn to_file_text(&self) -> Result<String> {
        match self {
            Self::Plain(key) => vec![*key],
            Self::Primed(key) => vec![b'\'', *key],
            Self::Block(keys) => [b"(", keys.bytes(), b")"].concat(),
        }
        .to_file_text()
    }
}

impl From<&Getchl> for SavedGetchl {
    fn from(getchl: &Getchl) -> Self {
        let calls = |calls: &Arc<Vec<Call>>| calls.iter().map(SavedCall::from).collect();
        Self {
            reader: (&getchl.reader).into(),
            definitions: (getchl.definitions.iter())
                .map(|(number, command)| (*number, Text(command.clone())))
                .collect(),
            globals: (getchl.globals.iter())
                .map(|(name, bytes)| (Text(name.clone()), Text(bytes.to_vec())))
                .collect(),
            labels: (getchl.labels.iter())
                .map(|(name, index)| (Text(name.clone()), *index))
                .collect(),
            typed: (!getchl.typed.is_empty()).then(|| Text(getchl.typed.iter().copied().collect())),
            files: getchl.files.clone().into_iter().collect(),
            failure: getchl.failure,
            waiting: getchl.waiting.as_ref().map(calls),
        }
    }
}

impl From<SavedGetchl> for Getchl {
    fn from(saved: SavedGetchl) -> Self {
        let calls = |calls: Vec<SavedCall>| Arc::new(calls.into_iter().map(Call::from).collect());
        Self {
            reader: saved.reader.into(),
            definitions: (saved.definitions.0.into_iter())
                .map(|(number, Text(command))| (number, command))
                .collect(),
            globals: (saved.globals.0.into_iter())
                .map(|(Text(name), Text(bytes))| (name, bytes))
                .collect(),
            labels: (saved.labels.0.into_iter()).map(|(Text(name), index)| (name, index)).collect(),
            typed: saved.typed.into_iter().flat_map(|keys| keys.0).collect(),
            files: saved.files.0.into_iter().collect(),
            failure: saved.failure,
            waiting: saved.waiting.map(calls),
        }
    }
}

impl From<&Reader> for SavedReader {
    fn from(reader: &Reader) -> Self {
        Self {
            mode: reader.mode,
            block: (reader.depth > 0).then(|| (reader.depth, Text(reader.block.to_vec()))),
            previous: reader.previous.clone().map(Text),
            point: (reader.point > 0).then_some(reader.point),
        }
    }
}

impl From<SavedReader> for Reader {
    fn from(saved: SavedReader) -> Self {
        let (depth, Text(block)) = saved.block.unwrap_or((0, Text(Vec::new())));
        Self {
            mode: saved.mode,
            depth,
            block: Arc::new(block),
            previous: saved.previous.map(|Text(command)| command),
            point: saved.point.unwrap_or(0),
        }
    }
}

impl From<&Call> for SavedCall {
    fn from(call: &Call) -> Self {
        match call {
            // Only the keys that are still to run are kept, so the origin moves up to them.
            Call::Keys { keys, origin, labels, underflowed, outer } => Self::Keys {
                keys: Text(keys.bytes().to_vec()),
                labels: (labels.iter())
                    .map(|(name, keys)| (Text(name.clone()), Text(keys.bytes().to_vec())))
                    .collect(),
                origin: origin.map(|origin| origin.saturating_add(keys.range.start)),
                starved: *underflowed,
                outer: outer.into(),
            },
            Call::Repeat { command, until } => {
                Self::Repeat { command: Text(command.clone()), until: *until }
            }
        }
    }
}

impl From<SavedCall> for Call {
    fn from(saved: SavedCall) -> Self {
        match saved {
            SavedCall::Keys { keys, origin, labels, starved, outer } => Self::Keys {
                keys: Keys::new(keys.0),
                labels: (labels.0.into_iter())
                    .map(|(Text(name), Text(keys))| (name, Keys::new(keys)))
                    .collect(),
                origin,
                underflowed: starved,
                outer: outer.into(),
            },
            SavedCall::Repeat { command, until } => Self::Repeat { command: command.0, until },
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::host::NullHost;
    use crate::engine::settings::Dialect;
    use crate::engine::value::Style;
    use crate::session::{Session, format};
    use crate::testing::{deque_text, run};

    #[test]
    fn a_run_that_is_saved_after_every_key_ends_the_same() {
        for (keys, deque) in
            [("1(\"é\"+)#0l,A0j!(,1'#)@B\x04", "65 33 0 66 108"), ("1(0l,0j7)'?AB", "65 66 0 7")]
        {
            let mut session = Session::default();
            session.state.settings.dialect = Dialect::Getchl;
            for key in keys.chars() {
                run(&key.to_string(), &mut session.state, &mut NullHost).unwrap();
                session = format::read(&format::write(&session).unwrap(), "s").unwrap();
            }
            assert_eq!(deque_text(&session.state, Style::Quoted), deque);
        }
    }
}

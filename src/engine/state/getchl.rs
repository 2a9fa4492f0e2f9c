//! What Getchl remembers from one keystroke to the next.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use imbl::{OrdMap, Vector};

/// Getchl's part of the state. Its stacks, accumulator, and queue and safe modes are Walc's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Getchl {
    pub reader: Reader,
    pub definitions: OrdMap<u8, Command>,
    /// By name. A number is kept as a string of one byte.
    pub globals: OrdMap<Vec<u8>, Arc<[u8]>>,
    /// By name, each with its index in `typed`.
    pub labels: OrdMap<Vec<u8>, usize>,
    /// The keys typed since the first label was set.
    pub typed: Vector<u8>,
    /// The paths of the open files.
    pub files: OrdMap<u8, String>,
    /// The last failure code, without its minus sign.
    pub failure: Option<u8>,
    /// While `,` waits for a keystroke, the calls that it is within, innermost last.
    pub waiting: Option<Arc<Vec<Call>>>,
}

/// How the next key will be taken. Each running block has a reader of its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reader {
    pub mode: Mode,
    /// How many blocks are open.
    pub depth: usize,
    /// The keys of the outermost of them so far.
    pub block: Arc<Vec<u8>>,
    pub previous: Option<Command>,
    /// The index in `typed` just after the key that is being obeyed.
    pub point: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Mode {
    #[default]
    Plain,
    String,
    Comment,
    Prime,
    ContinuedPrime,
    DoublePrime,
    /// Double prime, from within continued prime.
    ContinuedDoublePrime,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Plain(u8),
    Primed(u8),
    Block(Keys),
}

/// A run of keys. A block within a block shares its text.
#[derive(Clone, Debug)]
pub struct Keys {
    pub text: Arc<Text>,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// For each `(` that opens a block, the index of its `)`; 0 for every other key.
    pub closers: OnceLock<Vec<usize>>,
}

/// The labels that a running block has set, each with the block's keys from there on.
pub type BlockLabels = BTreeMap<Vec<u8>, Keys>;

/// Something that has begun and not ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Call {
    Keys {
        /// Those that are still to run.
        keys: Keys,
        /// Where the text starts in `typed`, if `j` is running it again.
        origin: Option<usize>,
        labels: BlockLabels,
        /// Whether safe mode has skipped one of its commands.
        underflowed: bool,
        /// The reader to go back to.
        outer: Reader,
    },
    /// `@`, or `'@` with the failure code that it waits for.
    Repeat { command: Command, until: Option<u8> },
}

impl Keys {
    pub fn new(bytes: Vec<u8>) -> Self {
        let (range, closers) = (0..bytes.len(), OnceLock::new());
        let text = Arc::new(Text { bytes, closers });
        Self { text, range }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.text.bytes[self.range.clone()]
    }
}

impl PartialEq for Keys {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

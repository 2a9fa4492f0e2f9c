//! Running a script file from inside a program.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use crate::engine::error::{Error, Result};
use crate::engine::settings::Dialect;
use crate::engine::source::{Place, Source, Span};
use crate::engine::syntax::{self, Chunk, Script};
use crate::engine::value::{Block, Foreign};
use crate::engine::vm::{Callable, Locals, Machine, Next};

/// A script in chunks. Code is parsed when it is first reached.
struct Loaded {
    source: Arc<Source>,
    chunks: Vec<(Chunk, OnceCell<Block>)>,
    /// The host's epoch when the file last had this text.
    read_in: Cell<(usize, usize)>,
}

const KEPT: usize = 8;
thread_local!(static LATEST: RefCell<[Weak<Loaded>; KEPT]> = RefCell::default());

impl Loaded {
    /// One of the latest scripts that are still running.
    fn running(is_wanted: impl Fn(&Self) -> bool) -> Option<Rc<Self>> {
        LATEST
            .with_borrow(|latest| latest.iter().filter_map(Weak::upgrade).find(|it| is_wanted(it)))
    }

    /// A script that runs itself shares one parsing of its text among all its calls.
    fn of(source: Arc<Source>) -> Rc<Self> {
        let is_same = |it: &Self| it.source.name == source.name && it.source.text == source.text;
        if let Some(running) = Self::running(is_same) {
            return running;
        }
        LATEST.with_borrow_mut(|latest| {
            let mut script = Script::new(Arc::clone(&source));
            let chunks = std::iter::from_fn(|| script.next_chunk(Dialect::Walc));
            let chunks = chunks.map(|chunk| (chunk, OnceCell::new())).collect();
            let loaded =
                Rc::new(Self { source: Arc::clone(&source), chunks, read_in: Cell::default() });
            let ended = latest.iter().position(|script| script.strong_count() == 0);
            latest[..=ended.unwrap_or(KEPT - 1)].rotate_right(1);
            latest[0] = Rc::downgrade(&loaded);
            loaded
        })
    }
}

pub fn run_file(m: &mut Machine) -> Result<()> {
    let path = m.state.deque.peek(0)?.as_text()?;
    let epoch = m.host.epoch();
    // A script that runs itself is not read again, unless the program may have changed it.
    let is_fresh =
        |it: &Loaded| it.read_in.get() == epoch && it.source.name.as_deref() == Some(path);
    let script = match Loaded::running(is_fresh) {
        Some(script) => script,
        None => {
            let source = Source::new(Some(path), 1, m.host.read_script(path)?);
            if let Some(dialect) =
                Dialect::of_path(path).filter(|dialect| *dialect != Dialect::Walc)
            {
                let program = Foreign::Program(dialect, source);
                return m.finish_with(1, Callable::Block(Block::foreign(program)));
            }
            Loaded::of(source)
        }
    };
    script.read_in.set(epoch);
    let mut next = 0;
    m.start(1, move |m: &mut Machine| {
        while let Some((chunk, parsed)) = script.chunks.get(next) {
            next += 1;
            let program = match (chunk, parsed.get()) {
                (Chunk::Command(line), _) => {
                    obey(m, line)?;
                    continue;
                }
                (Chunk::Code(code), _) if m.may_read_formulas(code) => {
                    m.run_lines(code, &mut Locals::default(), &mut Vec::new())?;
                    continue;
                }
                (_, Some(program)) => program,
                (Chunk::Code(code), None) => {
                    let body = syntax::parse(code, Vec::new(), &m.read_context())?;
                    parsed.get_or_init(|| Block::program(body, Box::default()))
                }
            };
            return Ok(Next::Call(Callable::Block(program.clone())));
        }
        Ok(Next::Done)
    })
}

/// Undo, sessions, a change of dialect and the rest have no meaning in the middle of a line, so
/// only the other settings are obeyed.
fn obey(m: &mut Machine, line: &Arc<Source>) -> Result<()> {
    let words: Vec<_> =
        line.text.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
    let refuse =
        |why| Err(Error::failed(format!("`FILE` {why}")).with_hint("run this script with `:load`"));
    let outcome = match words[..] {
        [":set", name, value]
            if name.eq_ignore_ascii_case("dialect")
                && Dialect::parse(value).is_ok_and(|dialect| dialect != Dialect::Walc) =>
        {
            refuse("can't change the dialect")
        }
        [":set", name, value] => m.state.settings.set(name, value),
        _ => refuse("obeys only `:set NAME VALUE`"),
    };
    outcome.map_err(|error| error.at(Place::new(line, Span::new(0, line.text.trim_end().len()))))
}

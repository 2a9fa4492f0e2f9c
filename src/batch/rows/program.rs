//! A program that is read once, and run for each row.

use std::sync::Arc;

use crate::batch::console::Console;
use crate::batch::fields::Fields;
use crate::engine::error::Result;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::Block;
use crate::engine::vm::{Locals, Machine};
use crate::engine::{interpreter, syntax};

#[derive(Clone)]
pub struct RowProgram {
    source: Arc<Source>,
    /// Walc is compiled once; the other dialects are read again for each row.
    pub block: Option<Block>,
}

impl RowProgram {
    /// `flag` is what errors call it.
    pub fn new(flag: &str, text: &str, state: &State, console: &Console) -> Result<Self> {
        let source = Source::given(flag, 1, text);
        let (mut state, mut host) = (state.clone(), console.host(None));
        let machine = interpreter::machine(&mut state, &mut host);
        let is_rpn =
            machine.state.settings.dialect == Dialect::Walc && !machine.may_read_formulas(&source);
        let parse = || syntax::parse(&source, Vec::new(), &machine.read_context());
        let body = is_rpn.then(parse).transpose()?;
        Ok(Self { block: body.map(|body| Block::program(body, Box::default())), source })
    }

    #[inline(always)]
    pub fn run(&mut self, fields: &Fields, state: &mut State, console: &Console) -> Result<()> {
        let mut host = console.host(Some(fields));
        let mut machine = interpreter::machine(state, &mut host);
        match &self.block {
            Some(block) => machine.call_without_polling(block),
            None => self.read_and_run(&mut machine),
        }
    }

    /// The first row that succeeds settles which of Walc's lines are formulas, for all the rest.
    fn read_and_run(&mut self, machine: &mut Machine) -> Result<()> {
        let (dialect, source) = (machine.state.settings.dialect, &self.source);
        let (mut locals, mut formulas) = (Locals::default(), Vec::new());
        interpreter::run_lines(dialect, machine, source, &mut locals, &mut formulas)?;
        if dialect == Dialect::Walc {
            let formulas = formulas.into_iter().map(|(span, _)| span);
            let body = syntax::parse_with_formulas(source, formulas, &machine.read_context())?;
            self.block = Some(Block::program(body, Box::default()));
        }
        Ok(())
    }
}

//! Printing, files, and the row of input.

use super::script::run_file;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::{Row, WriteMode};
use crate::engine::value::{Style, Value};
use crate::engine::vm::Run::{Constant, Direct};
use crate::engine::vm::{Effects, Machine, Topic, Traits, read_field, word};
use crate::engine::words::broadcast::gather;

pub static TOPIC: Topic = Topic {
    name: "io",
    summary: "Print, use files, and read the row of input. On the screen, printed text goes to the history.",
    words: &[
        word(
            ".",
            "x --",
            "pop a value and print it",
            &["1 2 . 3 ⇒ 2 1 3"],
            Direct(1, |m| print_from(m, 0).map(|()| m.state.deque.discard(1))),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::OUTPUT),
        word(
            "PRINT",
            "x -- x",
            "print the top value, and keep it",
            &["5 PRINT ⇒ 5 5"],
            Direct(1, |m| print_from(m, 0)),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::OUTPUT),
        word(
            "SHOW",
            "--",
            "print the whole deque, bottom first",
            &["1 2 SHOW CLEAR ⇒ 1 2"],
            Direct(0, |m| {
                (0..m.state.deque.len()).rev().try_for_each(|depth| print_from(m, depth))
            }),
        )
        .effects(Effects::OUTPUT.union(Effects::WHOLE_DEQUE)),
        word(
            "FILE",
            "path --",
            "run a script file",
            &["\"2 3 +\" \"sum.walc\" WRITE \"sum.walc\" FILE ⇒ 5"],
            Direct(1, run_file),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::ANY),
        word(
            "READ",
            "path -- text",
            "read a text file",
            &["\"hi\" \"note.txt\" WRITE \"note.txt\" READ ⇒ \"hi\""],
            Direct(1, read),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::FILES)
        .terms("load a file, import")
        .related("WRITE"),
        word(
            "WRITE",
            "text path --",
            "write a text file, replacing what it held",
            &["42 \"n.txt\" WRITE \"n.txt\" READ ⇒ \"42\""],
            Direct(2, |m| write(m, WriteMode::Replace)),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::FILES)
        .terms("save to a file, export")
        .related("APPEND"),
        word(
            "APPEND",
            "text path --",
            "add to the end of a text file",
            &["\"a\" \"log.txt\" WRITE \"b\" \"log.txt\" APPEND \"log.txt\" READ ⇒ \"ab\""],
            Direct(2, |m| write(m, WriteMode::Append)),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::FILES),
        word(
            "NF",
            "-- n",
            "the count of fields in the input row",
            &["NF ⇐ a b c ⇒ 3"],
            Constant(|cx| Ok(row(cx)?.width().into())),
        )
        .traits(Traits::OLDER_THAN_UNIT),
        word(
            "NR",
            "-- n",
            "the input row's number, from 1",
            &["NR ⇐ a b c ⇒ 1"],
            Constant(|cx| Ok(row(cx)?.number().into())),
        )
        .effects(Effects::ROW_NUMBER),
        word(
            "ROW",
            "-- fields",
            "the input row's fields, as a list",
            &["ROW ⇐ nut 0.10 ⇒ [\"nut\" 0.1]"],
            Constant(fields),
        )
        .effects(Effects::FIELDS),
    ],
};

fn print_from(m: &mut Machine, depth: usize) -> Result<()> {
    m.host.poll()?;
    let mut line = m.peek(depth)?.to_text(Style::Bare, &m.context())?;
    line.push('\n');
    m.host.print(line.as_bytes())
}

fn read(m: &mut Machine) -> Result<()> {
    let text = m.host.read_file(m.state.deque.peek(0)?.as_text()?)?;
    m.state.replace(1, [Value::text(text)?])
}

fn write(m: &mut Machine, mode: WriteMode) -> Result<()> {
    let text = m.peek(1)?.to_text(Style::Bare, &m.context())?;
    m.host.write_file(m.state.deque.peek(0)?.as_text()?, text.as_bytes(), mode)?;
    m.state.replace(2, [])
}

fn row<'a>(cx: &Context<'a>) -> Result<&'a dyn Row> {
    cx.host.row().ok_or_else(|| Error::failed("there is no input row").with_hint("use --each"))
}

fn fields(cx: &Context) -> Result<Value> {
    let row = row(cx)?;
    gather(cx, (0..row.width()).map(|index| read_field(row, index, cx.host)))
}

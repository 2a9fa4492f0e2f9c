//! Turning values into records, each after those that it refers to.

use std::sync::Arc;

use super::blocks;
use super::expressions::SavedHead;
use super::output::Output;
use super::record::Record;
use super::runs::addresses;
use super::survey::{Survey, is_exact_real, is_long};
use super::table::Table;
use super::variants;
use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::limits;
use crate::engine::value::{Body, Expression, Extent, Set, Value};
use crate::session::literal::{self, TextForm};

/// About how long a line of a long list or string is.
const LINE_BYTES: usize = 16 << 10;
/// How many of the latest variants each one is compared with.
const BASES: usize = 4;

pub struct Encoder<'a, 'out> {
    out: &'a mut Output<'out>,
    table: &'a mut Table,
    survey: &'a Survey<'a>,
    has_begun_variants: bool,
}

impl<'a, 'out> Encoder<'a, 'out> {
    pub fn new(out: &'a mut Output<'out>, table: &'a mut Table, survey: &'a Survey<'a>) -> Self {
        Self { out, table, survey, has_begun_variants: survey.is_small }
    }

    /// As `store_whole`, for a value of the state. The table notes what it cost.
    pub fn store_root(&mut self, value: &Value) -> Result<()> {
        let before = self.out.written;
        self.store_whole(value)?;
        if let Some(address) = value.address().filter(|_| self.out.written > before) {
            let (_, bytes) = self.table.roots.entry(address).or_insert((value.clone(), 0));
            *bytes += self.out.written - before;
        }
        Ok(())
    }

    /// Writes all that the value's text will refer to, the steps of its exact reals included.
    pub fn store_whole(&mut self, value: &Value) -> Result<()> {
        if !self.store(value)? && value.address().is_some() {
            self.text(value)?;
        }
        Ok(())
    }

    /// Gives the value a record if it needs one, and says whether it has one.
    fn store(&mut self, value: &Value) -> Result<bool> {
        let Some(address) = value.address().filter(|_| !is_exact_real(value)) else {
            return Ok(false);
        };
        if matches!(value, Value::Set(_) | Value::Uncertain(_)) {
            self.store_variants()?;
        }
        if self.table.numbers.contains_key(&address) {
            return Ok(true);
        }
        let is_wanted = self.survey.wants_record(address);
        let record = match value {
            Value::List(list) => self.list(list, is_wanted)?,
            Value::Text(text) => self.string(text, is_wanted)?,
            Value::Set(set) => self.set(set, is_wanted)?,
            Value::Block(block) if let Ok((body, captures)) = block.parts() => {
                self.block(value, body, captures, is_wanted)?
            }
            Value::Expression(expression) => self.expression(value, expression)?,
            _ if is_wanted => Some(Record::Value(self.text(value)?)),
            _ => None,
        };
        let Some(record) = record else {
            return Ok(false);
        };
        let number = self.add(&record, Some(address), value)?;
        match (&record, value) {
            (Record::List(_), Value::List(list)) if is_long(list) => {
                self.table.add_buffer(addresses(list), number);
            }
            (Record::Text(_), Value::Text(text)) if is_long(text.as_bytes()) => {
                self.table.add_buffer(addresses(text.as_bytes()), number);
            }
            _ => {}
        }
        Ok(true)
    }

    fn store_all<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Result<bool> {
        let mut has_record = false;
        for value in values {
            has_record |= self.store(value)?;
        }
        Ok(has_record)
    }

    fn add(
        &mut self,
        record: &Record<String>,
        address: Option<usize>,
        keeper: &Value,
    ) -> Result<usize> {
        self.out.record(record)?;
        Ok(self.table.add(address, keeper.clone()))
    }

    /// A reference to the value's record, or else its literal.
    fn text(&mut self, value: &Value) -> Result<String> {
        if let Some(number) = self.table.number_of(value) {
            return Ok(literal::reference(number));
        } else if value.address().is_none() {
            return literal::of(value);
        }
        let text = self.table.reals.share(|| literal::of(value))?;
        for step in self.table.reals.take_steps() {
            self.out.record(&Record::Real(step))?;
        }
        Ok(text)
    }

    fn texts<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Result<Vec<String>> {
        values.into_iter().map(|value| self.text(value)).collect()
    }

    /// Writes all but the last line of a list's or a set's items, and returns those of the last.
    fn items<'v>(
        &mut self,
        items: impl Iterator<Item = &'v Value>,
        count: usize,
    ) -> Result<Vec<String>> {
        let (mut line, mut bytes, mut length) = (Vec::new(), 0, Some(count));
        for item in items {
            if bytes > LINE_BYTES {
                length.take().map_or(Ok(()), |length| self.out.record(&Record::Length(length)))?;
                self.out.record(&Record::Items(std::mem::take(&mut line)))?;
                bytes = 0;
            }
            let text = self.text(item)?;
            bytes += text.len() + 3;
            line.push(text);
        }
        Ok(line)
    }

    /// The same for the pieces of a string.
    fn characters(&mut self, pieces: &[&[u8]]) -> Result<String> {
        let (length, mut line) = (pieces.iter().map(|piece| piece.len()).sum(), String::new());
        if length > LINE_BYTES {
            self.out.record(&Record::Length(length))?;
        }
        // Each piece starts and ends where some string does, so it is whole UTF-8.
        for character in pieces.iter().flat_map(|it| str::from_utf8(it)).flat_map(str::chars) {
            if line.len() > LINE_BYTES {
                self.out.record(&Record::Characters(std::mem::take(&mut line)))?;
            }
            line.push(character);
        }
        Ok(line)
    }

    /// The record of a list or string that is a part of one in the table.
    fn part<T>(&self, slice: &[T]) -> Option<Record<String>> {
        let own = Some(addresses(slice)).filter(|_| is_long(slice))?;
        let (number, start) = self.table.buffer_around(&own)?;
        let from = (own.start - start) / size_of::<T>();
        Some(Record::Part(literal::reference(number), from, from + slice.len()))
    }

    fn list(&mut self, list: &[Value], is_wanted: bool) -> Result<Option<Record<String>>> {
        let survey = self.survey;
        if is_long(list)
            && self.part(list).is_none()
            && let Some(run) = survey.lists.of(list).filter(|run| run.is_shared && !survey.is_small)
            && let pieces = run.pieces()
            && Extent::around(pieces.iter().copied().flatten()).checked().is_ok()
        {
            self.store_all(pieces.iter().copied().flatten())?;
            let count = pieces.iter().map(|piece| piece.len()).sum();
            let last = self.items(pieces.into_iter().flatten(), count)?;
            // The parts, which all get records, keep the buffer in use.
            let number = self.add(&Record::List(last), None, &Value::ZERO)?;
            self.table.add_buffer(run.addresses.clone(), number);
        }
        match self.part(list) {
            None if self.store_all(list)? || is_wanted => {
                Ok(Some(Record::List(self.items(list.iter(), list.len())?)))
            }
            part => Ok(part),
        }
    }

    fn string(&mut self, text: &str, is_wanted: bool) -> Result<Option<Record<String>>> {
        let (bytes, survey) = (text.as_bytes(), self.survey);
        if is_long(bytes)
            && self.part(bytes).is_none()
            && let Some(run) =
                survey.texts.of(bytes).filter(|run| run.is_shared && !survey.is_small)
            && run.addresses.len() <= limits::STRING.max
        {
            let last = self.characters(&run.pieces())?;
            let number = self.add(&Record::Text(last), None, &Value::ZERO)?;
            self.table.add_buffer(run.addresses.clone(), number);
        }
        match self.part(bytes) {
            None if is_wanted => Ok(Some(Record::Text(self.characters(&[bytes])?))),
            part => Ok(part),
        }
    }

    fn set(&mut self, set: &Set, is_wanted: bool) -> Result<Option<Record<String>>> {
        match self.store_all(set.iter())? || is_wanted {
            true => Ok(Some(Record::Set(self.items(set.iter(), set.len())?))),
            false => Ok(None),
        }
    }

    /// Stores the large sets and uncertain values, each as a change to a smaller one if it can be.
    fn store_variants(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.has_begun_variants, true) {
            return Ok(());
        }
        let mut all = self.survey.variants.clone();
        all.sort_by_key(|value| variants::order(value));
        for (index, value) in all.iter().enumerate() {
            if self.table.number_of(value).is_some() {
                continue;
            }
            let mut bases = all[index.saturating_sub(BASES)..index].iter().rev();
            let record = match bases.find_map(|base| Some((base, variants::change(base, value)?))) {
                Some((base, variants::Change::Members(removed, added))) => {
                    self.store_all(added.iter().copied())?;
                    Record::Changed(self.text(base)?, self.texts(removed)?, self.texts(added)?)
                }
                Some((base, variants::Change::Terms(nominal, terms))) => {
                    let term = |(source, term): (u64, Value)| Ok((source, self.text(&term)?));
                    let terms = terms.into_iter().map(term).collect::<Result<_>>()?;
                    Record::Terms(self.text(base)?, self.text(nominal)?, terms)
                }
                None => match value {
                    Value::Set(set) if let Some(record) = self.set(set, true)? => record,
                    _ => Record::Value(self.text(value)?),
                },
            };
            self.add(&record, value.address(), value)?;
        }
        Ok(())
    }

    fn block(
        &mut self,
        block: &Value,
        body: &Arc<Body>,
        captures: &[Value],
        is_wanted: bool,
    ) -> Result<Option<Record<String>>> {
        let address = Arc::as_ptr(body).addr();
        let known = self.table.numbers.get(&address).copied().filter(|_| !captures.is_empty());
        let is_code_apart = known.is_some()
            || self.store_all(blocks::literals(body))?
            || self.survey.wants_record(address);
        if !(self.store_all(captures)? || is_code_apart || is_wanted) {
            return Ok(None);
        }
        let code = match known {
            Some(number) => number,
            None => {
                let (code, values) = blocks::lifted(body, |it| self.table.number_of(it).is_some());
                let record = Record::Code(self.text(&code)?, self.texts(&values)?);
                if captures.is_empty() {
                    return Ok(Some(record));
                }
                self.add(&record, Some(address), block)?
            }
        };
        Ok(Some(Record::Closure(literal::reference(code), self.texts(captures)?)))
    }

    fn expression(
        &mut self,
        value: &Value,
        expression: &Expression,
    ) -> Result<Option<Record<String>>> {
        if expression.is_pending() || self.survey.is_small && is_whole_as_literal(value, expression)
        {
            return Ok(None);
        }
        let (tree, approximate) = (self.node(&expression.tree)?, expression.is_approximate);
        let conditions = expression.conditions.iter().map(|it| self.node(it));
        let conditions = conditions.collect::<Result<_>>()?;
        Ok(Some(Record::Expression { tree, conditions, approximate }))
    }

    /// Writes the nodes that the table lacks, and gives the number of the top one.
    fn node(&mut self, top: &Expr) -> Result<usize> {
        let (mut path, mut last) = (vec![top], 0);
        while let Some(&node) = path.last() {
            if let Some(number) = self.table.node_number(node) {
                last = number;
                path.pop();
                continue;
            }
            let number = |operand| self.table.node_number(operand);
            match node.operands().iter().map(number).collect() {
                None => path.extend(node.operands().iter().rev()),
                Some(operands) => {
                    let head = SavedHead::of(node.head(), |value| self.text(value))?;
                    self.out.record(&Record::Node(head, operands))?;
                    self.table.add_node(node);
                }
            }
        }
        Ok(last)
    }
}

/// Reading a literal tidies its tree again, which may not give the same one.
fn is_whole_as_literal(value: &Value, own: &Expression) -> bool {
    const LARGEST: usize = 200;
    let reads_back = || {
        let read = literal::of(value).and_then(|text| Value::read(&text));
        read.as_ref().ok().and_then(Value::as_expression).is_some_and(|read| {
            (&read.tree, &read.conditions, read.is_approximate, read.is_pending())
                == (&own.tree, &own.conditions, own.is_approximate, false)
        })
    };
    own.tree.size() <= LARGEST && reads_back()
}

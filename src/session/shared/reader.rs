//! Making the values of a table from its records.

use std::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::record::Record;
use super::{CLOSING, OPENING, blocks};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::Expr;
use crate::engine::limits;
use crate::engine::lines::Lines;
use crate::engine::number::SharedReals;
use crate::engine::value::{Expression, Set, Value};
use crate::session::literal::{self, Text};

/// The file's field. The values go to `literal`, where the rest of the file finds them.
#[derive(Default)]
pub struct Records;

#[derive(Default)]
struct Reader {
    /// What has been read of the next list, set or string, and how long that will be.
    items: Vec<Value>,
    characters: String,
    length: usize,
    nodes: Vec<Expr>,
}

fn values(texts: Vec<Text<Value>>) -> Vec<Value> {
    texts.into_iter().map(|Text(value)| value).collect()
}

impl Reader {
    fn take(&mut self, record: Record<Text<Value>>) -> Result<()> {
        let budget = literal::budget();
        let cx = &Context::new(Default::default(), &budget);
        cx.poll()?;
        let value = match record {
            Record::Units(names) => {
                literal::add_units(names);
                return Ok(());
            }
            Record::Real(step) => return SharedReals::read_shared(&step),
            Record::Node(head, operands) => {
                let node = head.node(self.nodes_at(operands)?, |Text(value)| value)?;
                limits::EXPRESSION_DEPTH.check(node.depth() / 2)?;
                self.nodes.push(node);
                return Ok(());
            }
            Record::Length(length) => {
                self.length = length;
                return Ok(());
            }
            Record::Items(items) => return self.add_items(items, cx),
            Record::Characters(text) => return self.add_characters(&text, cx),
            Record::Value(Text(value)) => value,
            Record::List(last) => Value::list(self.all_items(last, cx)?)?,
            Record::Set(last) => Set::of(cx, &self.all_items(last, cx)?)?.into(),
            Record::Text(last) => {
                self.add_characters(&last, cx)?;
                Value::text(std::mem::take(&mut self.characters))?
            }
            Record::Part(Text(whole), from, to) => part(&whole, from, to, cx)?,
            Record::Changed(Text(Value::Set(mut set)), removed, added) => {
                set.remove(&Set::of(cx, &values(removed))?, cx)?;
                set.extend(&Set::of(cx, &values(added))?, cx)?;
                set.into()
            }
            Record::Changed(Text(other), ..) => return Err(other.type_error("a set")),
            Record::Terms(Text(Value::Uncertain(base)), Text(nominal), terms) => {
                let terms =
                    terms.into_iter().map(|(at, Text(term))| Ok((at, term.real()?.clone())));
                base.with_terms(nominal, terms.collect::<Result<_>>()?)?
            }
            Record::Terms(Text(other), ..) => return Err(other.type_error("an uncertain value")),
            Record::Code(Text(code), apart) => blocks::filled(&code, &values(apart))?,
            Record::Closure(Text(code), captures) => blocks::closure(&code, &values(captures))?,
            Record::Expression { tree, conditions, approximate } => {
                let mut expression = Expression::from(self.node_at(tree)?);
                for condition in self.nodes_at(conditions)? {
                    expression.conditions.add_written(&condition);
                }
                expression.is_approximate = approximate;
                expression.into_value(cx)?
            }
        };
        literal::add_value(value);
        Ok(())
    }

    fn add_items(&mut self, items: Vec<Text<Value>>, cx: &Context) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        limits::LIST.check(length)?;
        cx.host.reserve(length * size_of::<Value>())?;
        self.items.reserve_exact(length.max(if self.items.is_empty() { items.len() } else { 0 }));
        self.items.extend(values(items));
        Ok(())
    }

    fn all_items(&mut self, last: Vec<Text<Value>>, cx: &Context) -> Result<Vec<Value>> {
        self.add_items(last, cx).map(|()| std::mem::take(&mut self.items))
    }

    fn add_characters(&mut self, text: &str, cx: &Context) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        limits::STRING.check(length)?;
        cx.host.reserve(length)?;
        self.characters.reserve_exact(length);
        self.characters.push_str(text);
        Ok(())
    }

    fn node_at(&self, number: usize) -> Result<Expr> {
        let node = self.nodes.get(number).cloned();
        node.ok_or_else(|| Error::failed(format!("{number} is not an earlier node")))
    }

    fn nodes_at(&self, numbers: Vec<usize>) -> Result<Vec<Expr>> {
        numbers.into_iter().map(|number| self.node_at(number)).collect()
    }
}

fn part(whole: &Value, from: usize, to: usize, cx: &Context) -> Result<Value> {
    match whole {
        Value::List(list) if list.get(from..to).is_some() => {
            list.part(from..to, cx.host).map(Value::from)
        }
        Value::Text(text) if text.get(from..to).is_some() => {
            text.slice(from..to, cx).map(Value::Text)
        }
        _ => Err(Error::failed(format!("{} has no part from {from} to {to}", whole.describe()))),
    }
}

impl<'de> Deserialize<'de> for Records {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Reader::default())
    }
}

impl<'de> Visitor<'de> for Reader {
    type Value = Records;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of records")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut records: A) -> Result<Records, A::Error> {
        while let Some(record) = records.next_element()? {
            self.take(record).map_err(de::Error::custom)?;
        }
        Ok(Records)
    }
}

/// Reads the table a line at a time, so that its text is never all in memory, and returns the rest
/// of the file with blank lines in its place. It gives `None` for a file that has no table, or one
/// that walc has not laid out.
pub fn read_lines(lines: &mut dyn Lines, first_lines: &str) -> Result<Option<String>> {
    for expected in first_lines.lines().chain([OPENING]) {
        if !lines.next_line().is_ok_and(|line| line.is_some_and(|line| line.text == expected)) {
            return Ok(None);
        }
    }
    let (mut reader, mut rest) = (Reader::default(), format!("{first_lines}\n\n"));
    loop {
        let Ok(Some(line)) = lines.next_line() else { return Ok(None) };
        if line.text == CLOSING {
            break;
        }
        let fault = match ron::from_str(line.text.trim_end_matches(',')) {
            Ok(record) => reader.take(record).err().map(|error| error.to_string()),
            Err(ron::error::SpannedError { code: ron::Error::Message(fault), .. }) => Some(fault),
            Err(_) => return Ok(None),
        };
        if let Some(fault) = fault {
            let number = line.number;
            return Err(Error::failed(format!("{}:{number}: {fault}", lines.name())));
        }
        rest.push('\n');
    }
    while let Some(line) = lines.next_line()? {
        literal::file_size().check(rest.len() + line.text.len())?;
        rest.extend([line.text, line.ending]);
    }
    Ok(Some(rest))
}

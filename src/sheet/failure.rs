//! Keeping later lines from going on with an older value, after a line has failed.
//!
//! Each place that the line would have stored in gets a stand-in: a block that fails when it is
//! used. Removing a variable would not do, since `e` or `h` would then mean something else.

use std::collections::HashSet;
use std::sync::Arc;

use crate::engine::error::Error;
use crate::engine::interpreter;
use crate::engine::source::{Place, Source, Span};
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer, called_names};
use crate::engine::value::{Block, Body, Ending, Item, Symbol, Term, Top, Value, is_name};
use crate::engine::vm::{Dictionary, Primitive, Run};

/// The name of a stand-in's source. No file can have it.
const STAND_IN: &str = "\0failed";

/// Why a line fails that needs the deque as the line in this row would have left it.
pub fn needs_value(row: usize) -> String {
    format!("needs the value of line {}, which failed", row + 1)
}

/// Puts stand-ins wherever the code would have stored. It need not be code that can be read.
pub fn spoil(code: &str, row: usize, state: &mut State) {
    let words = words(code);
    let mut names: HashSet<_> = stored_names(&words, state).map(Symbol::new).collect();
    let mut seen = HashSet::new();
    for name in words.iter().flat_map(|word| called_names(word)).filter(|name| is_name(name)) {
        stores_of_call(Symbol::new(name), state, &mut seen, &mut names);
    }
    for name in names {
        state.variables.set(name, stand_in(&format!("`{name}`"), row));
    }
    for (index, word) in words.iter().enumerate() {
        let register = index.checked_sub(1).and_then(|before| words[before].parse::<u8>().ok());
        match register {
            Some(number) if matches!(primitive(word), Some(Primitive::StoreRegister)) => {
                state.registers.set(number.into(), stand_in(&format!("register {number}"), row))
            }
            _ if word.eq_ignore_ascii_case("TOACC") => {
                state.accumulator = stand_in("the accumulator", row)
            }
            _ => {}
        }
    }
    state.last_operands = Default::default();
}

fn primitive(word: &str) -> Option<Primitive> {
    interpreter::word(word)?.primitive
}

fn words(code: &str) -> Vec<&str> {
    let words = Lexer::new(code).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
    words.map(|(_, span)| &code[span.range()]).collect()
}

/// The name in `x =`, `x=1` or `f(x) =`, where the next word is given too.
fn assigned_by<'a>(word: &'a str, next: Option<&str>) -> Option<&'a str> {
    let end = word.find(['=', '(']).unwrap_or(word.len());
    let (name, rest) = word.split_at(end);
    let rest = if rest.starts_with('(') { rest.split_once(')')?.1 } else { rest };
    let sign = if rest.is_empty() { next? } else { rest };
    // In `x =y`, it is `y` that is stored.
    let assigns = sign
        .strip_prefix('=')
        .is_some_and(|after| !after.starts_with('=') && (!rest.is_empty() || !is_name(after)));
    (assigns && is_name(name)).then_some(name)
}

fn stored_names<'a>(words: &'a [&'a str], state: &'a State) -> impl Iterator<Item = &'a str> {
    words.iter().enumerate().filter_map(move |(index, word)| {
        let next = words.get(index + 1).copied();
        let starts_formula = index == 0 || words[index - 1].ends_with(';');
        // A quoted name that is no function's is a place.
        let is_place = |name: &&str| {
            let held = state.variables.get(Symbol::new(name));
            match next.and_then(primitive) {
                Some(Primitive::StoreRegister) => true,
                Some(Primitive::RecallRegister) => false,
                _ => held.is_some_and(|held| !matches!(held, Value::Block(_))),
            }
        };
        let quoted = word.strip_prefix('\\').filter(|name| is_name(name)).filter(is_place);
        (word.strip_prefix('=').filter(|name| is_name(name)))
            .or(quoted)
            .or_else(|| assigned_by(word, next.filter(|_| starts_formula)))
    })
}

/// Adds the variables that calling a name may store in.
fn stores_of_call(
    name: Symbol,
    state: &State,
    seen: &mut HashSet<Symbol>,
    stores: &mut HashSet<Symbol>,
) {
    let first = [Item { term: Term::Call(name), span: Span::default() }];
    let mut waiting: Vec<&[Item]> = vec![&first];
    while let Some(items) = waiting.pop() {
        for item in items {
            let mut called = |name: Symbol| {
                state.variables.get(name).filter(|_| seen.insert(name)).and_then(items_of)
            };
            waiting.extend(match &item.term {
                Term::Store(name) => {
                    stores.insert(*name);
                    None
                }
                Term::Formula(formula) => {
                    if let Ending::Store(name) = formula.ending {
                        stores.insert(name);
                    }
                    Some(&formula.items[..])
                }
                Term::Call(name) | Term::Literal(Value::Name(name)) => called(*name),
                Term::Apply(call) => called(call.name),
                Term::Literal(value) => items_of(value),
                Term::Closure(body) => Some(&body.items[..]),
                Term::List(items) | Term::Set(items) => Some(&items[..]),
                _ => None,
            });
        }
    }
}

fn items_of(value: &Value) -> Option<&[Item]> {
    match value {
        Value::Block(block) => block.parts().ok().map(|(body, _)| &body.items[..]),
        _ => None,
    }
}

fn stand_in(place: &str, row: usize) -> Value {
    let message = format!("needs {place} from line {}, which failed", row + 1);
    let span = Span::new(0, message.len());
    let terms = Value::text(&message).into_iter().map(Term::Literal);
    let items = terms.chain([Term::Call(Symbol::new("FAIL"))]).map(|term| Item { term, span });
    let body = Body::new(items.collect(), Some(Source::new(Some(STAND_IN), row + 1, message)));
    Value::Block(Block::program(body, Box::default()))
}

/// The reason that a stand-in gives, if this is a stand-in's source.
pub fn reason_in(source: &Source) -> Option<&str> {
    (source.name.as_deref() == Some(STAND_IN)).then_some(&source.text)
}

/// The same for a value that is a stand-in, or a short list that has one.
pub fn reason_of(value: &Value) -> Option<&str> {
    source_of(value).map(|source| source.text.as_str())
}

/// The error that using such a value would give.
pub fn error_of(value: &Value) -> Option<Error> {
    let source = source_of(value)?;
    Some(Error::failed(&source.text).at(Place::new(source, Span::default())))
}

fn source_of(value: &Value) -> Option<&Arc<Source>> {
    const SEARCHED_ITEMS: usize = 64;
    match value {
        Value::Block(block) => {
            block.parts().ok()?.0.source.as_ref().filter(|source| reason_in(source).is_some())
        }
        Value::List(list) if list.extent().values <= SEARCHED_ITEMS => {
            list.iter().find_map(source_of)
        }
        _ => None,
    }
}

/// The reason of the first name in the code that holds a stand-in.
pub fn reason_mentioned<'a>(code: &str, state: &'a State) -> Option<&'a str> {
    let mut names = words(code)
        .into_iter()
        .filter(|word| !word.starts_with('='))
        .flat_map(|word| called_names(word.trim_start_matches('$')).filter(|name| is_name(name)));
    names.find_map(|name| reason_of(state.variables.get(Symbol::new(name))?))
}

/// Whether the code would surely have left the deque as it was, as an assignment does.
pub fn leaves_the_deque(
    code: &str,
    body: Option<&Body>,
    state: &State,
    words: &Dictionary,
) -> bool {
    let Some(body) = body else { return is_assignment(code) };
    let effect = |item: &Item| match &item.term {
        Term::Literal(_) | Term::Fetch(_) | Term::List(_) | Term::Set(_) | Term::Closure(_) => {
            Some((0, 1))
        }
        Term::Store(_) => Some((1, 0)),
        Term::Formula(formula) if formula.top != Top::Taken => {
            Some((0, usize::from(formula.ending == Ending::Push)))
        }
        Term::Call(name) => match (state.variables.get(*name), words.find(name.text())) {
            (Some(value @ Value::Block(_)), _) => reason_of(value).map(|_| (0, 1)),
            (Some(_), _) | (None, None) => Some((0, 1)),
            (None, Some(word)) if matches!(word.run, Run::Many(..) | Run::Direct(..)) => None,
            (None, Some(word)) => Some((word.run.operands(), 1)),
        },
        _ => None,
    };
    let depth = body.items.iter().try_fold(0_usize, |depth, item| {
        effect(item).and_then(|(pops, pushes)| Some(depth.checked_sub(pops)? + pushes))
    });
    depth == Some(0)
}

/// Whether the code starts as `x =` or `f(x) =` does, whatever follows.
pub fn is_assignment(code: &str) -> bool {
    let mut words = Lexer::new(code).map(|(_, span)| &code[span.range()]);
    words.next().is_some_and(|first| assigned_by(first, words.next()).is_some())
}

//! The words that the table of functions gives.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::{Argument, Family, Function, Meaning};
use crate::engine::number;
use crate::engine::value::Value;
use crate::engine::vm::{Primitive, Run, Unary, Word, word};
use crate::engine::words::broadcast::each;

/// A topic's words: those of a family of functions, and the others.
macro_rules! with_functions {
    ($family:expr, &[$($other:expr),* $(,)?] $(,)?) => {{
        use $crate::engine::words::numbers::functions::{family_size, joined};
        const COUNT: usize = family_size($family) + [$(stringify!($other)),*].len();
        const WORDS: [$crate::engine::vm::Word; COUNT] = joined($family, &mut [$($other),*]);
        &WORDS
    }};
}
pub(super) use with_functions;

const fn is_in(family: Family, index: usize) -> bool {
    Function::ALL[index].definition().family as u8 == family as u8
}

pub const fn family_size(family: Family) -> usize {
    let (mut count, mut index) = (0, 0);
    while index < Function::ALL.len() {
        count += is_in(family, index) as usize;
        index += 1;
    }
    count
}

/// The functions come first, except among the arithmetic operators.
pub const fn joined<const N: usize>(family: Family, others: &mut [Word]) -> [Word; N] {
    let mut words = [const { word_of(Function::Abs) }; N];
    let (mut next, start) = match family {
        Family::Arithmetic => (others.len(), 0),
        _ => (0, N - others.len()),
    };
    let mut index = 0;
    while index < Function::ALL.len() {
        if is_in(family, index) {
            words[next] = word_of(Function::ALL[index]);
            next += 1;
        }
        index += 1;
    }
    index = 0;
    while index < others.len() {
        std::mem::swap(&mut words[start + index], &mut others[index]);
        index += 1;
    }
    words
}

const fn word_of(function: Function) -> Word {
    let it = function.definition();
    let word = word(it.names, it.effect, it.help, it.examples, Run::Unary(function.pointer()))
        .terms(it.terms)
        .elsewhere(it.elsewhere)
        .related(it.related)
        .meaning(Meaning::Function(function));
    let primitive = match function {
        Function::Abs => Primitive::OnNumber(Unary::Abs),
        Function::Cbrt => Primitive::CubeRoot,
        Function::Log => Primitive::Logarithm(10),
        Function::Log2 => Primitive::Logarithm(2),
        Function::Sqrt => Primitive::Elementary(number::Function::Sqrt),
        Function::Exp => Primitive::Elementary(number::Function::Exp),
        Function::Ln => Primitive::Elementary(number::Function::Ln),
        Function::Sin => Primitive::Elementary(number::Function::Sin),
        Function::Cos => Primitive::Elementary(number::Function::Cos),
        Function::Tan => Primitive::Elementary(number::Function::Tan),
        Function::Asin => Primitive::Elementary(number::Function::Asin),
        Function::Acos => Primitive::Elementary(number::Function::Acos),
        Function::Atan => Primitive::Elementary(number::Function::Atan),
        Function::Sinh => Primitive::Elementary(number::Function::Sinh),
        Function::Cosh => Primitive::Elementary(number::Function::Cosh),
        Function::Tanh => Primitive::Elementary(number::Function::Tanh),
        Function::Asinh => Primitive::Elementary(number::Function::Asinh),
        Function::Acosh => Primitive::Elementary(number::Function::Acosh),
        Function::Atanh => Primitive::Elementary(number::Function::Atanh),
        _ => return word,
    };
    word.primitive(primitive)
}

impl Argument for Value {
    fn through(&self, function: Function, cx: &Context) -> Result<Self> {
        match self {
            Self::Number(x) => function.value(x, cx).map(Self::from),
            _ => each(cx, self, &|x| x.apply(function, cx)),
        }
    }
}

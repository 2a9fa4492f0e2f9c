//! Reading Walc: text to tokens, tokens to blocks, and scripts to code and commands.

mod context;
mod declarations;
mod foreign;
mod formula;
mod hint;
mod infix;
mod lexer;
mod parser;
mod pasted;
mod script;
mod signature;
mod slips;
mod token;

pub use context::ReadContext;
pub use formula::{
    Equation, FormulaLine, has_formula_tokens, parse_with_formulas, possible_formulas, written,
};
pub use hint::Advice;
pub use infix::{Role, warn_of_infix};
pub use lexer::{Lexeme, Lexer};
#[cfg(test)]
pub use parser::parse_literal;
pub use parser::{parse, parse_part, read_literal};
pub use pasted::as_typed;
pub use script::{Balance, Chunk, Script, is_command};
pub use signature::{Algebra, FirstArgument, Signature, Signatures};
pub use slips::warn_of_number;
pub use token::{advice_on_operator, called_names, first_field, names_a_field};

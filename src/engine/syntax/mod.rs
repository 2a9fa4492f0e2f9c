//! Reading Walc: text to tokens, tokens to blocks, and scripts to code and commands.

mod foreign;
mod formula;
mod hint;
mod lexer;
mod parser;
mod pasted;
mod script;
mod slips;
mod token;

pub use formula::{
    Equation, FormulaLine, FormulaText, has_formula_tokens, is_variadic, overload,
    parse_with_formulas, possible_formulas,
};
pub use lexer::{Lexeme, Lexer};
pub use parser::{parse, parse_literal, parse_part};
pub use pasted::as_typed;
pub use script::{Balance, Chunk, Script, is_command};
pub use slips::warn_of_number;
pub use token::{advice_on_operator, called_names, names_a_field};

//! What the reader must know of a word to read a call of it in a formula. Words declare it.

/// Gives the signature of the word that has a name, or the plain one.
pub type Signatures = fn(&str) -> &'static Signature;

pub struct Signature {
    /// Whether it leaves no value, as a word that draws a chart does.
    pub leaves_nothing: bool,
    /// Whether its result's unit was asked for, and so is not simplified.
    pub keeps_unit: bool,
    /// If its first operand is a function, the arguments that follow a formula and its variable.
    pub after_variable: Option<&'static [&'static str]>,
    /// How it treats its arguments, if a call with so many is algebra.
    pub algebra: fn(usize) -> Option<Algebra>,
    pub first: FirstArgument,
    /// Whether its result is a function of the variable that it binds, as a derivative is.
    pub keeps_variable: bool,
    /// Other names that call it in a formula, with spaces between, and the count of arguments that
    /// they must have, if only one will do. So `log(8, 2)` calls `LOGB`.
    pub aliases: (&'static str, Option<usize>),
}

/// How a function of algebra treats its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Algebra {
    /// A name with no value is a symbol. The function takes plain numbers or quantities too.
    AlsoNumbers,
    /// The same, for one that has no use without a symbol.
    Symbols,
    /// Its second argument names the variable, or lists several.
    Binds,
    /// Its first argument is a function of its second, which is then worked out at numbers.
    Ranges,
}

/// What a function of algebra takes as its first argument, where that changes how it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstArgument {
    Any,
    /// The general term of a sum, or just the first of the values to be added.
    TermOrValue,
    /// A formula, or else the name of a function, with a point as the second argument.
    FormulaOrFunction,
    /// A condition on a symbol or, before a second argument, the symbol.
    Condition,
    /// A symbol, even if a variable has its name.
    Symbol,
    /// An expression or a quantity. A plain number is taken, but to no purpose.
    ExpressionOrQuantity,
}

impl Signature {
    pub const PLAIN: Self = Self {
        leaves_nothing: false,
        keeps_unit: false,
        after_variable: None,
        algebra: |_| None,
        first: FirstArgument::Any,
        keeps_variable: false,
        aliases: ("", None),
    };
    pub const NO_RESULT: Self = Self { leaves_nothing: true, ..Self::PLAIN };
    pub const KEEPS_UNIT: Self = Self { keeps_unit: true, ..Self::PLAIN };
    /// As in `roots(formula, x, from, to)`.
    pub const OVER_A_RANGE: Self = Self { after_variable: Some(&["from", "to"]), ..Self::PLAIN };
    pub const ALSO_NUMBERS: Self = Self::PLAIN.algebra(|_| Some(Algebra::AlsoNumbers));
    pub const SYMBOLS: Self = Self::PLAIN.algebra(|_| Some(Algebra::Symbols));
    /// Its second argument is the variable, which may be left out.
    pub const BINDS: Self = Self::PLAIN
        .algebra(|count| Some(if count < 2 { Algebra::Symbols } else { Algebra::Binds }));

    /// As in `sum(formula, k, from, to)`.
    pub const OVER_TERMS: Self = Self { first: FirstArgument::TermOrValue, ..Self::PLAIN }
        .algebra(|count| (count == 4).then_some(Algebra::Ranges));

    pub const fn first(self, first: FirstArgument) -> Self {
        Self { first, ..self }
    }

    pub const fn keeping_variable(self) -> Self {
        Self { keeps_variable: true, ..self }
    }

    pub const fn algebra(self, algebra: fn(usize) -> Option<Algebra>) -> Self {
        Self { algebra, ..self }
    }

    pub const fn called(names: &'static str, arguments: Option<usize>) -> Self {
        Self { aliases: (names, arguments), ..Self::PLAIN }
    }

    pub fn is_called(&self, name: &str, arguments: usize) -> bool {
        let (names, count) = self.aliases;
        count.map_or(arguments > 0, |count| count == arguments)
            && names.split(' ').any(|alias| alias.eq_ignore_ascii_case(name))
    }
}

//! What a word declares of itself, for code that must know what it does without running it.

use bitflags::bitflags;

bitflags! {
    /// What a word reads or changes besides its operands.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Effects: u16 {
        /// It prints, or draws a chart.
        const OUTPUT = 1;
        /// It reads or writes a file.
        const FILES = 1 << 1;
        const CLOCK = 1 << 2;
        /// It draws from the random generator, or seeds it.
        const RANDOM = 1 << 3;
        /// It reads a register, the accumulator, the tape, or a variable that an operand names.
        const READS_STORAGE = 1 << 4;
        /// It changes one of those.
        const WRITES_STORAGE = 1 << 5;
        /// It changes a setting, a mode or the defined units.
        const SETTINGS = 1 << 6;
        /// It reads the operands of an earlier word.
        const LAST_OPERANDS = 1 << 7;
        /// It reads fields of the row that the program's text does not name.
        const FIELDS = 1 << 8;
        /// It reads the row's place among the rows.
        const ROW_NUMBER = 1 << 9;
        /// What it does can depend on how deep the deque is, and it need not fail on a shallow one.
        const WHOLE_DEQUE = 1 << 10;
        /// It runs a block or a name that it is given, and so has that one's effects too.
        const CALLS = 1 << 11;
        /// It goes on after what it calls has failed.
        const CATCHES = 1 << 12;
    }
}

impl Effects {
    pub const NONE: Self = Self::empty();
    /// Those of a word that runs text, or that may do anything for all that is known.
    pub const ANY: Self = Self::all();
}

bitflags! {
    /// How a word is to be treated by formulas, labels and tables.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Traits: u16 {
        /// It only copies, drops and reorders values, so labels follow them.
        const MOVES = 1;
        /// It computes nothing of its operands, so they don't become the last operands.
        const COMPUTES_NOTHING = 1 << 1;
        /// In a formula it takes any number of arguments, as one list.
        const VARIADIC = 1 << 2;
        /// It is variadic, and takes two values as well as a list.
        const PAIRWISE = 1 << 3;
        /// Though it has the whole machine, it always turns just its operands into one value.
        const ONE_RESULT = 1 << 4;
        /// It reads a date from text, which the text's column may have to settle.
        const READS_DATES = 1 << 5;
        /// It only passes values on, to a place or to a block, and never looks at a number among
        /// them unless that is a count or a place.
        const CARRIES = 1 << 6;
        /// Its name is a unit's too, and it was a word before formulas came. A line such as `10 min`
        /// therefore stays RPN in a batch run, where `5 sec` stays the formula that it was. No new
        /// word may have this.
        const OLDER_THAN_UNIT = 1 << 7;
    }
}

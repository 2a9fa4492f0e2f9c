//! An integer as a machine word.

use malachite::Integer;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};

use crate::engine::value::Value;

pub struct MachineWord {
    /// The low bits, in two's complement.
    pub word: u128,
    pub size: u32,
    pub is_negative: bool,
    /// Whether the word, read as signed or as unsigned, is the whole integer.
    pub fits: bool,
}

impl MachineWord {
    /// How many bits a row of the grid holds.
    pub const ROW: u32 = 32;

    pub fn of(value: &Value, size: u8) -> Option<Self> {
        let size = u32::from(size);
        let real = value.real().ok()?;
        match real.as_big_integer() {
            Some(integer) => Some(Self::of_integer(integer, size)),
            // Judged first, since a huge float would take long to turn into an integer.
            None if real.log2() < 1024.0 && real.is_integer() => {
                Some(Self::of_integer(&real.to_integer()?, size))
            }
            _ => None,
        }
    }

    fn of_integer(integer: &Integer, size: u32) -> Self {
        let word =
            (0..size).fold(0, |word, bit| word | u128::from(integer.get_bit(bit.into())) << bit);
        let is_negative = *integer < 0;
        let mut bits = Self { word, size, is_negative, fits: false };
        bits.fits = match is_negative {
            true => *integer == bits.signed(),
            false => integer.significant_bits() <= u64::from(size),
        };
        bits
    }

    pub fn signed(&self) -> i128 {
        let unused = 128 - self.size;
        (self.word << unused).cast_signed() >> unused
    }

    pub fn is_set(&self, bit: u32) -> bool {
        self.word >> bit & 1 == 1
    }
}

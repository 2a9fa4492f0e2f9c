//! Tidying keeps values, and printing reads back.

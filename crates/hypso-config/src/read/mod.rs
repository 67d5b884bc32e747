//! From a text to a tree of checked values.
//!
//! `tidy` makes the text plain RON, `brackets` matches its brackets and quotes, and `syntax` parses
//! it, with `slips` to word the parser's errors. `check` then holds the result against the schema,
//! with `literal` to read numbers and colours.

mod brackets;
mod check;
mod literal;
mod slips;
mod syntax;
mod tidy;

pub(crate) use check::{Including, Reading, Usage, initial_value, terrain};
pub(crate) use syntax::is_bare_word;
pub(crate) use tidy::tidy;

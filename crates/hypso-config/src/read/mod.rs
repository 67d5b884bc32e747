//! From a text to a tree of checked values.
//!
//! `tidy` makes the text plain RON, `brackets` matches its brackets and quotes, and `parser` turns
//! it into `syntax`, with `slips` to word its errors. `check` then holds that against the schema,
//! with `literal` to read numbers and colours, and `other_tools` for words that are not ours.

mod brackets;
mod check;
mod literal;
mod other_tools;
mod parser;
mod slips;
mod syntax;
mod tidy;

pub(crate) use check::{Including, MAX_VALUES, Reading, Usage, initial_value, terrain};
#[cfg(feature = "serde")]
pub(crate) use check::{lone_value, position_of_name, same_name};
pub(crate) use parser::is_bare_word;
pub(crate) use tidy::tidy;

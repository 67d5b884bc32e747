//! Matching brackets and quotes. A parser finds a lost one far from where it was lost, so this
//! comes first.

use crate::text::{Diagnostic, Source, Span};

/// Brackets within brackets. It bounds the stack.
const MAX_NESTING: usize = 100;

struct OpenBracket {
    offset: usize,
    closing: char,
}

/// `tidied` is the source's text after `tidy`.
pub(super) fn check(source: &Source, tidied: &str) -> Result<(), Diagnostic> {
    let error = |offset: usize, message: &str| {
        Err(Diagnostic::at(
            source,
            Span::new(offset, offset + 1),
            message,
        ))
    };

    let mut open: Vec<OpenBracket> = Vec::new();
    let mut characters = tidied.char_indices();
    while let Some((offset, found)) = characters.next() {
        match found {
            // Every comment that is closed has been blanked.
            '/' if tidied[offset..].starts_with("/*") => {
                return error(offset, "this comment is never closed with `*/`");
            }
            '"' => {
                let is_raw = tidied[..offset].trim_end_matches('#').ends_with('r');
                let is_closed = skip_string(&mut characters, is_raw);
                if !is_closed {
                    return error(offset, "this quote is not closed on its line");
                }
            }
            '(' | '[' | '{' if open.len() == MAX_NESTING => {
                let message = format!("brackets may be nested {MAX_NESTING} deep at most");
                return error(offset, &message);
            }
            '(' | '[' | '{' => {
                let closing = closing_of(found);
                open.push(OpenBracket { offset, closing });
            }
            ')' | ']' | '}' => match open.pop() {
                Some(bracket) if bracket.closing == found => {}
                Some(bracket) => return error(offset, &wrong_closing(source, &bracket, found)),
                None => return error(offset, &format!("this `{found}` closes nothing")),
            },
            _ => {}
        }
    }

    if let Some(OpenBracket { offset, closing }) = open.pop() {
        let message = format!("this bracket is never closed with `{closing}`");
        return error(offset, &message);
    }
    Ok(())
}

fn closing_of(opening: char) -> char {
    match opening {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Moves past a string's closing quote, and returns whether there is one on the line.
pub(super) fn skip_string(characters: &mut std::str::CharIndices<'_>, is_raw: bool) -> bool {
    while let Some((_, c)) = characters.next() {
        match c {
            '"' => return true,
            '\n' | '\r' => return false,
            '\\' if !is_raw => _ = characters.next(),
            _ => {}
        }
    }
    false
}

fn wrong_closing(source: &Source, bracket: &OpenBracket, found: char) -> String {
    let (line, column) = source.line_and_column(Span::empty(bracket.offset));
    let closing = bracket.closing;
    format!("found `{found}` where the bracket at {line}:{column} needs its `{closing}`")
}

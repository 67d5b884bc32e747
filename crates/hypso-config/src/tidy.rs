//! Undoing what word processors, web pages and old systems do to text.

use crate::literal::{self, MINUS_SIGNS};

const DOUBLE_QUOTES: [char; 6] = ['\u{201c}', '\u{201d}', '\u{201e}', '\u{201f}', '«', '»'];
const SINGLE_QUOTES: [char; 3] = ['\'', '\u{2018}', '\u{2019}'];

/// The text as plain RON with its comments blanked. Every byte keeps its offset, so places found in the result are
/// places in the original.
pub(crate) fn tidy(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some(first) = text[out.len()..].chars().next() {
        let rest = &text[out.len()..];
        let padding = &"    "[..first.len_utf8() - 1];
        if let Some(length) = comment_length(rest) {
            out.extend(
                rest[..length]
                    .bytes()
                    .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
        } else if let Some(length) = raw_string_length(rest) {
            out += &rest[..length];
        } else if rest.starts_with("/*") {
            // Never closed: the parser says so.
            out += rest;
        } else if first == '"' || DOUBLE_QUOTES.contains(&first) || SINGLE_QUOTES.contains(&first) {
            out += padding;
            out.push('"');
            push_string_body(&rest[first.len_utf8()..], first, &mut out);
        } else if !out.ends_with(is_in_name)
            && let Some(length) = number_length(rest)
        {
            // Its value is read from the original. The parser refuses some that are RON, such as `-.5` and `1.`.
            out.extend(std::iter::repeat_n('0', length));
        } else if is_blank(first) && first != '\n' {
            out += padding;
            out.push(' ');
        } else {
            out.push(first);
        }
    }
    out
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.'
}

fn number_length(text: &str) -> Option<usize> {
    let body = text
        .strip_prefix(|c| c == '+' || MINUS_SIGNS.contains(&c))
        .unwrap_or(text);
    let mut after = body
        .strip_prefix(|c: char| c.is_ascii_digit() || c == '.')?
        .trim_start_matches(is_in_name);
    if text[..text.len() - after.len()].ends_with(['e', 'E']) {
        after = after
            .strip_prefix(['+', '-'])
            .map_or(after, |exponent| exponent.trim_start_matches(is_in_name));
    }
    let length = text.len() - after.len();
    literal::number(&text[..length]).map(|_| length)
}

fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}' | '\0'
        )
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(
            text.find(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'])
                .unwrap_or(text.len()),
        );
    }
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            _ if depth == 0 => return None,
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn raw_string_length(text: &str) -> Option<usize> {
    let body = text
        .strip_prefix('r')?
        .trim_start_matches('#')
        .strip_prefix('"')?;
    let opening = text.len() - body.len();
    let closing = format!("\"{}", &text[1..opening - 1]);
    Some(
        body.find(&closing)
            .map_or(text.len(), |at| opening + at + closing.len()),
    )
}

/// Copies a string up to its closing quote, which becomes a straight one.
fn push_string_body(body: &str, opening: char, out: &mut String) {
    // A string that opens straight may hold curly quotes, unless no straight one follows on its line.
    let straight = opening == '"'
        && body
            .find(['"', '\n'])
            .is_some_and(|at| body[at..].starts_with('"'));
    let closes = |c| match SINGLE_QUOTES.contains(&opening) {
        true => SINGLE_QUOTES.contains(&c),
        false => c == '"' || (!straight && DOUBLE_QUOTES.contains(&c)),
    };
    let mut characters = body.chars();
    while let Some(c) = characters.next() {
        if closes(c) {
            *out += &"\"   "[..c.len_utf8()];
            return;
        }
        out.push(c);
        if c == '\\' {
            out.extend(characters.next());
        }
    }
}

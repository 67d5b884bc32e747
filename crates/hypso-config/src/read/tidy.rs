//! Undoing what word processors, web pages and old systems do to text.

use std::iter::repeat_n;

use super::literal::{self, MINUS_SIGNS};

const CURLY_DOUBLE_QUOTES: [char; 6] = ['\u{201c}', '\u{201d}', '\u{201e}', '\u{201f}', '«', '»'];
const SINGLE_QUOTES: [char; 3] = ['\'', '\u{2018}', '\u{2019}'];

/// Line feed, carriage return, next line, and Unicode's line and paragraph separators.
const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The text as plain RON with its comments blanked. Every byte keeps its offset, so places found in
/// the result are places in the original.
pub(crate) fn tidy(text: &str) -> String {
    let mut out = String::with_capacity(text.len());

    // Each turn writes as many bytes as it takes, so the output's length is the place in the input.
    while let Some(first) = text[out.len()..].chars().next() {
        let rest = &text[out.len()..];

        if let Some(length) = comment_length(rest) {
            push_blanked(&rest[..length], &mut out);
        } else if let Some(length) = raw_string_length(rest) {
            out += &rest[..length];
        } else if rest.starts_with("/*") {
            // It is never closed, which is reported later.
            out += rest;
        } else if is_quote(first) {
            push_string(rest, first, &mut out);
        } else if !out.ends_with(is_in_name)
            && let Some(length) = number_length(rest)
        {
            // Its value is read from the original. The parser refuses some that are RON, such as
            // `-.5` and `1.`.
            out.extend(repeat_n('0', length));
        } else if is_blank(first) {
            push_blanked(&rest[..first.len_utf8()], &mut out);
        } else {
            out.push(first);
        }
    }
    out
}

fn is_quote(c: char) -> bool {
    c == '"' || CURLY_DOUBLE_QUOTES.contains(&c) || SINGLE_QUOTES.contains(&c)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.'
}

fn is_blank(c: char) -> bool {
    let has_no_width = matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    let marks_end_of_file = matches!(c, '\u{1a}' | '\0');
    c.is_whitespace() || has_no_width || marks_end_of_file
}

/// The length of the number that `text` starts with, if it does.
fn number_length(text: &str) -> Option<usize> {
    let is_sign = |c: char| c == '+' || MINUS_SIGNS.contains(&c);
    let unsigned = text.strip_prefix(is_sign).unwrap_or(text);
    let mut after = unsigned
        .strip_prefix(|c: char| c.is_ascii_digit() || c == '.')?
        .trim_start_matches(is_in_name);

    // An exponent may have a sign of its own.
    let so_far = &text[..text.len() - after.len()];
    if so_far.ends_with(['e', 'E'])
        && let Some(exponent) = after.strip_prefix(['+', '-'])
    {
        after = exponent.trim_start_matches(is_in_name);
    }

    let length = text.len() - after.len();
    literal::number(&text[..length]).map(|_| length)
}

/// The length of the comment that `text` starts with, if it does and the comment ends.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find(LINE_BREAKS).unwrap_or(text.len()));
    }
    if !text.starts_with("/*") {
        return None;
    }

    // Block comments nest.
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
    Some(length)
}

/// The length of the `r#".."#` that `text` starts with, if it does. Left open, it takes all.
pub(super) fn raw_string_length(text: &str) -> Option<usize> {
    let body = text
        .strip_prefix('r')?
        .trim_start_matches('#')
        .strip_prefix('"')?;
    let opening_length = text.len() - body.len();
    let hashes = &text[1..opening_length - 1];
    let closing = format!("\"{hashes}");

    match body.find(&closing) {
        Some(body_length) => Some(opening_length + body_length + closing.len()),
        None => Some(text.len()),
    }
}

/// Writes a space for each byte but a line feed.
fn push_blanked(text: &str, out: &mut String) {
    for byte in text.bytes() {
        out.push(if byte == b'\n' { '\n' } else { ' ' });
    }
}

/// Copies the string that `text` starts with. Its quotes become straight ones, with spaces outside
/// them to make up the length.
fn push_string(text: &str, opening: char, out: &mut String) {
    let padding = |quote: char| repeat_n(' ', quote.len_utf8() - 1);
    let body = &text[opening.len_utf8()..];

    // A string that opens straight may hold curly quotes, unless no straight one follows on its
    // line.
    let is_quote_at = |at: usize| body[at..].starts_with('"');
    let is_straight = opening == '"' && body.find(['"', '\n']).is_some_and(is_quote_at);
    let closes = |c: char| {
        if SINGLE_QUOTES.contains(&opening) {
            SINGLE_QUOTES.contains(&c)
        } else {
            c == '"' || (!is_straight && CURLY_DOUBLE_QUOTES.contains(&c))
        }
    };

    out.extend(padding(opening));
    out.push('"');

    let mut characters = body.chars();
    while let Some(c) = characters.next() {
        if closes(c) {
            out.push('"');
            out.extend(padding(c));
            return;
        }

        out.push(c);
        if c == '\\' {
            out.extend(characters.next());
        }
    }
}

//! Syntax errors that name the likely slip, in place of what the parser expected.

use crate::text::{Diagnostic, Source, Span};

pub(super) const BACKSLASH: &str = "a backslash in a string starts an escape; write paths with `/`";

/// What the parser expected where it stopped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Value,
    Key,
    Colon,
    /// Or a closing bracket.
    Comma,
    /// A string whose escapes are all known.
    Escape,
    End,
}

/// The error for a parser that stopped at `offset` in the `tidied` text of `source`.
pub(super) fn explain(source: &Source, tidied: &str, offset: usize, wanted: Wanted) -> Diagnostic {
    let (before, rest) = tidied.split_at(offset);
    let around = Surroundings { before, rest };
    let place = around.next_word();

    if let Some(number) = around.number_with_comma() {
        return decimal_comma(source, number);
    }
    if let Some(message) = around.known_slip(wanted) {
        return Diagnostic::at(source, place, message);
    }

    let gap = Span::empty(before.trim_end().len());
    let (place, message) = match (wanted, rest.chars().next()) {
        (Wanted::Comma, Some(found)) if starts_value(found) => (
            gap,
            "a comma is missing here, or a colon after a key".into(),
        ),
        (Wanted::Comma, Some(':')) => {
            let message = "`:` does not belong here: either every value in round brackets has a \
                           key, or none has";
            (place, message.into())
        }
        (Wanted::Comma, Some(found)) => (place, format!("`{found}` does not belong here")),
        (Wanted::Colon, _) => (gap, "a `:` and a value are missing after this name".into()),
        (Wanted::Key, Some('0'..='9' | '(' | '-')) => {
            let message = "expected a key; two numbers need brackets, as in `(1, 2)`, \
                           and so does a list, as in `[a, b]`";
            (place, message.into())
        }
        (Wanted::Key, _) => (place, "expected a key, as in `seed: 7`".into()),
        (_, Some(found)) => (place, format!("expected a value, and found `{found}`")),
        (_, None) => (place, "expected a value".into()),
    };
    Diagnostic::at(source, place, message)
}

/// The error for `0,5` where one number belongs.
pub(super) fn decimal_comma(source: &Source, span: Span) -> Diagnostic {
    let typed = &source.text()[span.range()];
    let with_point = typed.replace(',', ".");

    let last_group = typed.rsplit(',').next().unwrap_or("");
    let could_be_thousands = !typed.starts_with('0') && last_group.len() == 3;
    let help = if could_be_thousands {
        format!("write {with_point}, or {}", typed.replace(',', ""))
    } else {
        format!("write {with_point}")
    };

    let message = format!("`{typed}` has a decimal comma where one number belongs");
    Diagnostic::at(source, span, message).with_help(help)
}

/// The tidied text on each side of where the parser stopped.
struct Surroundings<'a> {
    before: &'a str,
    rest: &'a str,
}

impl Surroundings<'_> {
    /// The word or number at which the parser stopped, or else the character.
    fn next_word(&self) -> Span {
        let after = self.rest.trim_start_matches(char::is_alphanumeric);
        let length = (self.rest.len() - after.len()).max(self.rest.ceil_char_boundary(1));
        Span::new(self.before.len(), self.before.len() + length)
    }

    /// The whole of `0,5`, if the parser stopped after its comma.
    fn number_with_comma(&self) -> Option<Span> {
        let up_to_comma = self.before.strip_suffix(',')?;
        if !up_to_comma.ends_with(is_digit) || !self.rest.starts_with(is_digit) {
            return None;
        }

        let start = up_to_comma.trim_end_matches(is_digit).len();
        let decimals = self.rest.len() - self.rest.trim_start_matches(is_digit).len();
        Some(Span::new(start, self.before.len() + decimals))
    }

    /// The habits of other notations, which show whatever the parser expected.
    fn known_slip(&self, wanted: Wanted) -> Option<&'static str> {
        let after_number = self.before.trim_end_matches(' ').ends_with(is_digit);
        let after_name = self.before.trim_end().ends_with(char::is_alphanumeric);

        let message = match (wanted, self.rest.chars().next()) {
            (Wanted::Escape, _) => BACKSLASH,
            (_, Some('{')) if after_name => {
                "a kind's keys go in round brackets, as in `Add(height: 100)`"
            }
            (_, Some('.' | '/' | '\\')) if after_name && !after_number => {
                "a path needs quotes, as in \"mask.png\""
            }
            (Wanted::End, _) => "there is more text after the terrain's closing bracket",
            (_, Some('#')) if self.is_at_color() => "a colour needs quotes, as in \"#5d8a3a\"",
            (_, Some('#')) => "a comment starts with `//`, not `#`",
            (Wanted::Comma, Some('*' | '/' | '+')) => {
                "there is no arithmetic: write the result, or use `Sum` or `Product` of fields"
            }
            (_, Some('=')) => "a key is followed by `:`, not `=`",
            (_, Some(';')) => "values are parted by `,`, not `;`",
            (Wanted::Value | Wanted::Key, Some(',')) => "a value is missing before this comma",
            (_, Some('0'..='9')) if after_number => {
                "a number has no spaces in it, or else a comma is missing"
            }
            _ if after_number && self.is_at_unit() => {
                "a number has no unit after it: lengths are in metres and angles in degrees"
            }
            _ => return None,
        };
        Some(message)
    }

    fn is_at_color(&self) -> bool {
        let value_is_due = self.before.trim_end().ends_with([':', ',']);
        let after_hash = self.rest.strip_prefix('#').unwrap_or("");
        value_is_due && after_hash.starts_with(|c: char| c.is_ascii_hexdigit())
    }

    /// A word with a colon after it is no unit, but the next key.
    fn is_at_unit(&self) -> bool {
        let after_word = self
            .rest
            .trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let is_key = after_word.trim_start().starts_with(':');
        !is_key
            && self
                .rest
                .starts_with(|c: char| c.is_alphabetic() || "%°".contains(c))
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn starts_value(c: char) -> bool {
    c.is_alphanumeric() || "(\"[-".contains(c)
}

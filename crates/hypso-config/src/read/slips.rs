//! Syntax errors that name the likely slip, in place of what the parser expected.

use ron2::ErrorKind;

use crate::text::{Diagnostic, Source, Span};

pub(super) const BACKSLASH: &str = "a backslash in a string starts an escape; write paths with `/`";

/// Words the parser's `error`, which it met at `place` in the `tidied` text of `source`.
pub(super) fn explain(source: &Source, tidied: &str, place: Span, error: &ErrorKind) -> Diagnostic {
    let (before, rest) = tidied.split_at(tidied.floor_char_boundary(place.start()));
    let around = Surroundings { before, rest };

    if let Some(number) = around.number_with_comma() {
        return decimal_comma(source, number);
    }
    if let Some(message) = around.known_slip(error) {
        return Diagnostic::at(source, place, message);
    }

    let expected: &str = match error {
        ErrorKind::Expected { expected, .. } => expected,
        _ => "",
    };
    let expected_separator = expected == "comma" || expected.starts_with("closing");
    let expected_key = expected == "identifier";

    let message = match rest.chars().next() {
        Some(found) if expected_separator && starts_value(found) => {
            let gap = Span::empty(before.trim_end().len());
            let message = "a comma is missing here, or a colon after a key";
            return Diagnostic::at(source, gap, message);
        }
        Some(found) if expected_separator => format!("`{found}` does not belong here"),
        Some('0'..='9' | '(' | '-') if expected_key => {
            "expected a key; two numbers need brackets, as in `(1, 2)`, \
             and so does a list, as in `[a, b]`"
                .into()
        }
        _ if expected_key => "expected a key, as in `seed: 7`".into(),
        _ => with_small_initial(error.to_string()),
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
    fn known_slip(&self, error: &ErrorKind) -> Option<&'static str> {
        let after_number = self.before.trim_end_matches(' ').ends_with(is_digit);
        let after_name = self.before.trim_end().ends_with(char::is_alphanumeric);

        let message = match (error, self.rest.chars().next()) {
            (ErrorKind::InvalidEscape(_), _) => BACKSLASH,
            (_, Some('{')) if after_name => {
                "a kind's keys go in round brackets, as in `Add(height: 100)`"
            }
            (_, Some('.' | '/' | '\\')) if after_name && !after_number => {
                "a path needs quotes, as in \"mask.png\""
            }
            (ErrorKind::TrailingCharacters, _) => {
                "there is more text after the terrain's closing bracket"
            }
            (_, Some('#')) if self.is_at_color() => "a colour needs quotes, as in \"#5d8a3a\"",
            (_, Some('#')) => "a comment starts with `//`, not `#`",
            (_, Some('=')) => "a key is followed by `:`, not `=`",
            (_, Some(';')) => "values are parted by `,`, not `;`",
            (_, Some(',')) => "a value is missing before this comma",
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

fn with_small_initial(mut sentence: String) -> String {
    if let Some(initial) = sentence.get_mut(..1) {
        initial.make_ascii_lowercase();
    }
    sentence
}

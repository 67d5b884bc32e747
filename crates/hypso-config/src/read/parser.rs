//! RON text to its tree.
//!
//! ron2's own tree takes 900 bytes a value, or 2 GB for the largest config. So it reads only the
//! strings that have escapes.

use ron2::ast::Expr;

use super::brackets;
use super::slips::{self, Wanted};
use super::syntax::{Form, Name, Node};
use super::tidy::{raw_string_length, tidy};
use crate::text::{Diagnostic, Source, Span};

/// `part` is the number that its spans get.
pub(super) fn parse(source: &Source, part: usize) -> Result<Node<'_>, Diagnostic> {
    let tidied = tidy(source.text());
    brackets::check(source, &tidied)?;

    let mut parser = Parser {
        original: source.text(),
        tidied: &tidied,
        offset: 0,
        part,
    };
    match parser.document() {
        Ok(Some(root)) => Ok(root),
        Ok(None) => {
            let help = "the shortest is `Terrain(layers: [Add(height: 300, of: Noise())])`";
            let error = Diagnostic::at(source, Span::default(), "the config is empty");
            Err(error.with_help(help.to_owned()))
        }
        Err(wanted) => Err(slips::explain(source, &tidied, parser.offset, wanted)),
    }
}

/// Whether `text` is a name with no brackets, such as `Noise`.
pub(crate) fn is_bare_word(text: &str) -> bool {
    parse(&Source::from_text("", text), 0).is_ok_and(|node| matches!(node.form, Form::Word(_)))
}

/// The parser stays where it failed.
type Parsed<T> = Result<T, Wanted>;

/// Reads the tidied text, whose brackets and quotes are known to match.
struct Parser<'a, 'tidied> {
    original: &'a str,
    tidied: &'tidied str,
    offset: usize,
    part: usize,
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Parsed<Option<Node<'a>>> {
        while self.skip_attribute() {}
        if self.peek().is_none() {
            return Ok(None);
        }

        let root = self.value()?;
        match self.peek() {
            None => Ok(Some(root)),
            Some(_) => Err(Wanted::End),
        }
    }

    /// Moves past `#![enable(..)]`, and returns whether it was there.
    fn skip_attribute(&mut self) -> bool {
        let start = self.offset;
        let mut is_open = self.take(b'#') && self.take(b'!') && self.take(b'[');

        while is_open && let Some(next) = self.peek() {
            match next {
                b']' => return self.take(b']'),
                b'(' | b')' | b',' | b'=' => self.offset += 1,
                _ if self.is_at_string() => self.offset += self.string_length(),
                _ => is_open = self.name().is_some(),
            }
        }

        self.offset = start;
        false
    }

    fn value(&mut self) -> Parsed<Node<'a>> {
        let first = self.peek().ok_or(Wanted::Value)?;
        let start = self.offset;

        let mut form = match first {
            b'(' => self.round_brackets(None)?,
            b'[' => Form::List(self.items(b']', Self::value)?),
            b'{' => Form::Map(self.items(b'}', Self::map_entry)?),
            b'0'..=b'9' | b'+' | b'-' => self.number()?,
            _ if self.is_at_string() => self.string()?,
            _ => self.named()?,
        };
        let outer = self.span_from(start);

        if let Form::Tuple(Some(name), parts) = &mut form
            && name.text.eq_ignore_ascii_case("some")
            && parts.len() == 1
        {
            let inner = parts.remove(0);
            return Ok(Node { outer, ..inner });
        }
        Ok(Node {
            span: outer,
            outer,
            form,
        })
    }

    fn named(&mut self) -> Parsed<Form<'a>> {
        let name = self.name().ok_or(Wanted::Value)?;
        let end = self.offset;

        if self.peek() == Some(b'(') {
            return self.round_brackets(Some(name));
        }

        self.offset = end;
        Ok(match name.text {
            "inf" | "NaN" => Form::Number(name.text),
            word => Form::Word(word),
        })
    }

    fn round_brackets(&mut self, name: Option<Name<'a>>) -> Parsed<Form<'a>> {
        let opening = self.offset;
        self.offset += 1;
        let has_keys = self.name().is_some() && self.take(b':');
        self.offset = opening;

        Ok(if has_keys {
            Form::Struct(name, self.items(b')', Self::keyed_value)?)
        } else {
            Form::Tuple(name, self.items(b')', Self::value)?)
        })
    }

    /// From an opening bracket through its `closing` one.
    fn items<T>(&mut self, closing: u8, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.offset += 1;

        let mut items = Vec::new();
        while !self.take(closing) {
            // Most hold one or two, and room for more would double the memory.
            if items.len() < 2 {
                items.reserve_exact(1);
            }
            items.push(item(self)?);

            if !self.take(b',') && self.peek() != Some(closing) {
                return Err(Wanted::Comma);
            }
        }
        Ok(items)
    }

    fn keyed_value(&mut self) -> Parsed<(Name<'a>, Node<'a>)> {
        let key = self.name().ok_or(Wanted::Key)?;
        Ok((key, self.after_colon()?))
    }

    fn map_entry(&mut self) -> Parsed<(Node<'a>, Node<'a>)> {
        Ok((self.value()?, self.after_colon()?))
    }

    fn after_colon(&mut self) -> Parsed<Node<'a>> {
        if !self.take(b':') {
            return Err(Wanted::Colon);
        }
        self.value()
    }
}

/// The smallest pieces.
impl<'a> Parser<'a, '_> {
    /// Moves to the next byte that is not blank, and returns it.
    fn peek(&mut self) -> Option<u8> {
        self.skip_while(|byte| byte.is_ascii_whitespace());
        self.tidied.as_bytes().get(self.offset).copied()
    }

    /// Moves past `byte` if it is next, and returns whether it was.
    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.offset += usize::from(is_next);
        is_next
    }

    fn skip_while(&mut self, holds: impl Fn(u8) -> bool) {
        let rest = &self.tidied.as_bytes()[self.offset..];
        self.offset += rest.iter().take_while(|&&byte| holds(byte)).count();
    }

    fn rest(&self) -> &str {
        &self.tidied[self.offset..]
    }

    fn name(&mut self) -> Option<Name<'a>> {
        let is_in_name =
            |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        self.peek()
            .filter(|&first| is_in_name(first) && !first.is_ascii_digit())?;
        let start = self.offset;

        let is_raw = self.rest().starts_with("r#");
        if is_raw {
            self.offset += "r#".len();
        }
        let text_start = self.offset;
        self.skip_while(|byte| is_in_name(byte) || (is_raw && b".+-".contains(&byte)));

        Some(Name {
            text: &self.original[text_start..self.offset],
            span: self.span_from(start),
        })
    }

    /// Every good number has been tidied into zeros, so what is left to read is for errors.
    fn number(&mut self) -> Parsed<Form<'a>> {
        let start = self.offset;
        let unsigned = self.rest().trim_start_matches(['+', '-']);
        let is_infinite = unsigned.starts_with("inf") || unsigned.starts_with("NaN");
        if !is_infinite && !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Wanted::Value);
        }

        self.offset = self.tidied.len() - unsigned.len();
        self.skip_while(|byte| match byte {
            b'0'..=b'9' | b'_' | b'.' => true,
            letter => is_infinite && letter.is_ascii_alphabetic(),
        });
        Ok(Form::Number(&self.original[start..self.offset]))
    }

    fn is_at_string(&self) -> bool {
        self.rest().starts_with('"') || raw_string_length(self.rest()).is_some()
    }

    /// With its quotes.
    fn string_length(&self) -> usize {
        raw_string_length(self.rest()).unwrap_or_else(|| {
            let mut characters = self.rest().char_indices();
            characters.next();
            brackets::skip_string(&mut characters, false);
            characters.offset()
        })
    }

    fn string(&mut self) -> Parsed<Form<'a>> {
        let quoted = &self.tidied[self.offset..][..self.string_length()];
        let plain = quoted
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));

        let text = match plain {
            Some(text) if !text.contains('\\') => text.to_owned(),
            _ => match ron2::ast::parse_document(quoted).map(|document| document.value) {
                Ok(Some(Expr::String(string))) => string.value,
                _ if plain.is_some() => return Err(Wanted::Escape),
                _ => return Err(Wanted::Value),
            },
        };

        self.offset += quoted.len();
        Ok(Form::Text(text))
    }

    /// Widens to whole characters: a straight quote stands within the bytes of the curly one that
    /// it replaced.
    fn span_from(&self, start: usize) -> Span {
        let start = self.original.floor_char_boundary(start);
        let end = self.original.ceil_char_boundary(self.offset);
        Span::new(start, end).in_part(self.part)
    }
}

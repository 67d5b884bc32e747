//! RON text to a small tree with spans, and syntax errors that name the likely slip.

use ron2::ErrorKind;
use ron2::ast::{Expr, StructBody, StructField, TupleElement};

use crate::tidy::tidy;
use crate::{Diagnostic, Source, Span};

/// Brackets within brackets. The parser has a limit of its own above this.
pub(crate) const MAX_NESTING: usize = 100;
pub(crate) const BACKSLASH: &str = "a backslash in a string starts an escape; write paths with `/`";

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub span: Span,
    /// With any `Some(..)` around it.
    pub outer: Span,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Number(String),
    Text(String),
    /// A name with no brackets, `true` and `None` among them.
    Word(String),
    /// `[a, b]`
    List(Vec<Node>),
    /// `{a: b}`
    Map(Vec<(Node, Node)>),
    /// `Name(a, b)`, with or without the name.
    Tuple(Option<Name>, Vec<Node>),
    /// `Name(key: a)`, with or without the name.
    Struct(Option<Name>, Vec<(Name, Node)>),
    /// RON that no config has a use for.
    Other,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

pub(crate) fn parse(source: &Source) -> Result<Node, Diagnostic> {
    let text = tidy(source.text());
    check_brackets(source, &text)?;
    let document =
        ron2::ast::parse_document(&text).map_err(|error| explain(source, &text, &error))?;
    let empty = || {
        Diagnostic::at(source, Span::default(), "the config is empty").with_help(
            "the shortest is `Terrain(layers: [Add(height: 300, of: Noise())])`".to_owned(),
        )
    };
    document
        .value
        .as_ref()
        .map(|value| convert(source.text(), value))
        .ok_or_else(empty)
}

/// A straight quote stands within the bytes of the curly one that it replaced.
fn span(original: &str, span: &ron2::Span) -> Span {
    Span::new(
        original.floor_char_boundary(span.start_offset),
        original.ceil_char_boundary(span.end_offset),
    )
}

fn convert(original: &str, expr: &Expr<'_>) -> Node {
    let convert = |expr: &Expr<'_>| convert(original, expr);
    let name = |ident: &ron2::ast::Ident<'_>| Name {
        text: ident.name.trim_start_matches("r#").to_owned(),
        span: span(original, &ident.span),
    };
    let elements = |elements: &[TupleElement<'_>]| {
        elements
            .iter()
            .map(|element| convert(&element.expr))
            .collect()
    };
    let fields = |fields: &[StructField<'_>]| {
        fields
            .iter()
            .map(|field| (name(&field.name), convert(&field.value)))
            .collect()
    };
    let outer = span(original, expr.span());
    let form = match expr {
        Expr::Unit(_) => Form::Tuple(None, Vec::new()),
        Expr::Bool(flag) => Form::Word(flag.value.to_string()),
        Expr::Number(_) => Form::Number(original[outer.range()].to_owned()),
        Expr::String(string) => Form::Text(string.value.clone()),
        Expr::Option(option) => match &option.value {
            Some(some) => {
                return Node {
                    outer,
                    ..convert(&some.expr)
                };
            }
            None => Form::Word("None".into()),
        },
        Expr::Seq(list) => Form::List(list.items.iter().map(|item| convert(&item.expr)).collect()),
        Expr::Map(map) => Form::Map(
            map.entries
                .iter()
                .map(|entry| (convert(&entry.key), convert(&entry.value)))
                .collect(),
        ),
        Expr::Tuple(tuple) => Form::Tuple(None, elements(&tuple.elements)),
        Expr::AnonStruct(body) => Form::Struct(None, fields(&body.fields)),
        Expr::Struct(named) => match &named.body {
            None => Form::Word(name(&named.name).text),
            Some(StructBody::Tuple(body)) => match body.elements.as_slice() {
                [some] if named.name.name.eq_ignore_ascii_case("some") => {
                    return Node {
                        outer,
                        ..convert(&some.expr)
                    };
                }
                all => Form::Tuple(Some(name(&named.name)), elements(all)),
            },
            Some(StructBody::Fields(body)) => {
                Form::Struct(Some(name(&named.name)), fields(&body.fields))
            }
        },
        _ => Form::Other,
    };
    Node {
        span: outer,
        outer,
        form,
    }
}

/// A parser finds a lost bracket or quote far from where it was lost, so they are matched first.
fn check_brackets(source: &Source, text: &str) -> Result<(), Diagnostic> {
    let at = |offset: usize, message: String| {
        Diagnostic::at(source, Span::new(offset, offset + 1), message)
    };
    let mut open = Vec::new();
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'/' if text[offset..].starts_with("/*") => {
                return Err(at(offset, "this comment is never closed with `*/`".into()));
            }
            b'"' => {
                let raw = text[..offset].trim_end_matches('#').ends_with('r');
                loop {
                    match bytes.next() {
                        Some((_, b'"')) => break,
                        Some((_, b'\\')) if !raw => _ = bytes.next(),
                        None | Some((_, b'\n' | b'\r')) => {
                            return Err(at(offset, "this quote is not closed on its line".into()));
                        }
                        Some(_) => {}
                    }
                }
            }
            b'(' | b'[' | b'{' if open.len() == MAX_NESTING => {
                return Err(at(
                    offset,
                    format!("brackets may be nested {MAX_NESTING} deep at most"),
                ));
            }
            b'(' => open.push((offset, ')')),
            b'[' => open.push((offset, ']')),
            b'{' => open.push((offset, '}')),
            b')' | b']' | b'}' => match open.pop() {
                Some((_, closing)) if closing == char::from(byte) => {}
                Some((opened, closing)) => {
                    let (line, column) = source.line_and_column(Span::new(opened, opened));
                    let found = char::from(byte);
                    return Err(at(
                        offset,
                        format!(
                            "found `{found}` where the bracket at {line}:{column} needs its `{closing}`"
                        ),
                    ));
                }
                None => {
                    return Err(at(
                        offset,
                        format!("this `{}` closes nothing", char::from(byte)),
                    ));
                }
            },
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |(offset, closing)| {
        Err(at(
            offset,
            format!("this bracket is never closed with `{closing}`"),
        ))
    })
}

/// The error for `0,5` where one number belongs.
pub(crate) fn decimal_comma(source: &Source, span: Span) -> Diagnostic {
    let typed = &source.text()[span.range()];
    let (point, whole) = (typed.replace(',', "."), typed.replace(',', ""));
    let could_be_thousands =
        !typed.starts_with('0') && typed.rsplit(',').next().is_some_and(|last| last.len() == 3);
    let help = if could_be_thousands {
        format!("write {point}, or {whole}")
    } else {
        format!("write {point}")
    };
    Diagnostic::at(
        source,
        span,
        format!("`{typed}` has a decimal comma where one number belongs"),
    )
    .with_help(help)
}

fn explain(source: &Source, text: &str, error: &ron2::Error) -> Diagnostic {
    let place = span(source.text(), error.span());
    let (before, rest) = text.split_at(text.floor_char_boundary(place.start));
    let digit = |c: char| c.is_ascii_digit();
    if let Some(whole) = before
        .strip_suffix(',')
        .filter(|whole| whole.ends_with(digit) && rest.starts_with(digit))
    {
        let end = text.len() - rest.trim_start_matches(digit).len();
        return decimal_comma(source, Span::new(whole.trim_end_matches(digit).len(), end));
    }
    let after_number = before.trim_end_matches(' ').ends_with(digit);
    let after_name = before.trim_end().ends_with(char::is_alphanumeric);
    let word = rest
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .unwrap_or("");
    let is_key = rest[word.len()..].trim_start().starts_with(':');
    let message = match (error.kind(), rest.chars().next()) {
        (ErrorKind::InvalidEscape(_), _) => BACKSLASH.into(),
        (_, Some('{')) if after_name => "a kind's keys go in round brackets, as in `Add(height: 100)`".into(),
        (_, Some('.' | '/' | '\\')) if after_name && !after_number => "a path needs quotes, as in \"mask.png\"".into(),
        (ErrorKind::TrailingCharacters, _) => "there is more text after the terrain's closing bracket".into(),
        (_, Some('#'))
            if before.trim_end().ends_with([':', ',']) && rest[1..].starts_with(|c: char| c.is_ascii_hexdigit()) =>
        {
            "a colour needs quotes, as in \"#5d8a3a\"".into()
        }
        (_, Some('#')) => "a comment starts with `//`, not `#`".into(),
        (_, Some('=')) => "a key is followed by `:`, not `=`".into(),
        (_, Some(';')) => "values are parted by `,`, not `;`".into(),
        (_, Some(',')) => "a value is missing before this comma".into(),
        (_, Some(c)) if after_number && digit(c) => "a number has no spaces in it, or else a comma is missing".into(),
        (_, Some(c)) if after_number && !is_key && (c.is_alphabetic() || "%°".contains(c)) => {
            "a number has no unit after it: lengths are in metres and angles in degrees".into()
        }
        (ErrorKind::Expected { expected, .. }, Some(c)) if expected == "comma" || expected.starts_with("closing") => {
            if !c.is_alphanumeric() && !"(\"[-".contains(c) {
                format!("`{c}` does not belong here")
            } else {
                let end = before.trim_end().len();
                return Diagnostic::at(source, Span::new(end, end), "a comma is missing here, or a colon after a key");
            }
        }
        (ErrorKind::Expected { expected, .. }, Some(c))
            if expected == "identifier" && (digit(c) || "(-".contains(c)) =>
        {
            "expected a key; two numbers need brackets, as in `(1, 2)`, and so does a list, as in `[a, b]`".into()
        }
        (ErrorKind::Expected { expected, .. }, _) if expected == "identifier" => {
            "expected a key, as in `seed: 7`".into()
        }
        (kind, _) => {
            let mut message = kind.to_string();
            message.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
            message
        }
    };
    Diagnostic::at(source, place, message)
}

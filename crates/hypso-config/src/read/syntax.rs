//! RON text to a small tree with spans.

use ron2::ast::{Expr, Ident, StructBody, StructField, TupleElement};

use super::tidy::tidy;
use super::{brackets, slips};
use crate::text::{Diagnostic, Source, Span};

/// A value as it was written, before the schema says what it means.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub span: Span,
    /// With any `Some(..)` around it.
    pub outer: Span,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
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
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

/// `part` is the number that its spans get.
pub(super) fn parse(source: &Source, part: usize) -> Result<Node, Diagnostic> {
    let tidied = tidy(source.text());
    brackets::check(source, &tidied)?;

    let converter = Converter {
        original: source.text(),
        part,
    };
    let document = ron2::ast::parse_document(&tidied).map_err(|error| {
        let place = converter.span(error.span());
        slips::explain(source, &tidied, place, error.kind())
    })?;

    let Some(root) = &document.value else {
        let help = "the shortest is `Terrain(layers: [Add(height: 300, of: Noise())])`";
        let error = Diagnostic::at(source, Span::default(), "the config is empty");
        return Err(error.with_help(help.to_owned()));
    };
    Ok(converter.node(root))
}

/// Whether `text` is a name with no brackets, such as `Noise`.
pub(crate) fn is_bare_word(text: &str) -> bool {
    parse(&Source::from_text("", text), 0).is_ok_and(|node| matches!(node.form, Form::Word(_)))
}

/// Turns the parser's tree of the tidied text into nodes of the original.
struct Converter<'a> {
    original: &'a str,
    part: usize,
}

impl Converter<'_> {
    fn node(&self, expr: &Expr<'_>) -> Node {
        let outer = self.span(expr.span());

        match inside_some(expr) {
            Some(inner) => Node {
                outer,
                ..self.node(inner)
            },
            None => Node {
                span: outer,
                outer,
                form: self.form(expr, outer),
            },
        }
    }

    fn form(&self, expr: &Expr<'_>, span: Span) -> Form {
        match expr {
            Expr::Unit(_) => Form::Tuple(None, Vec::new()),
            Expr::Bool(flag) => Form::Word(flag.value.to_string()),
            Expr::Number(_) => Form::Number(self.original[span.range()].to_owned()),
            Expr::String(string) => Form::Text(string.value.clone()),
            // A `Some` has been unwrapped by now.
            Expr::Option(_) => Form::Word("None".into()),
            Expr::Seq(list) => {
                let items = list.items.iter().map(|item| self.node(&item.expr));
                Form::List(items.collect())
            }
            Expr::Map(map) => {
                let entries = map
                    .entries
                    .iter()
                    .map(|entry| (self.node(&entry.key), self.node(&entry.value)));
                Form::Map(entries.collect())
            }
            Expr::Tuple(tuple) => Form::Tuple(None, self.elements(&tuple.elements)),
            Expr::AnonStruct(body) => Form::Struct(None, self.entries(&body.fields)),
            Expr::Struct(named) => self.named(self.name(&named.name), named.body.as_ref()),
            _ => Form::Other,
        }
    }

    fn named(&self, name: Name, body: Option<&StructBody<'_>>) -> Form {
        match body {
            None => Form::Word(name.text),
            Some(StructBody::Tuple(body)) => Form::Tuple(Some(name), self.elements(&body.elements)),
            Some(StructBody::Fields(body)) => Form::Struct(Some(name), self.entries(&body.fields)),
        }
    }

    fn elements(&self, elements: &[TupleElement<'_>]) -> Vec<Node> {
        elements
            .iter()
            .map(|element| self.node(&element.expr))
            .collect()
    }

    fn entries(&self, fields: &[StructField<'_>]) -> Vec<(Name, Node)> {
        fields
            .iter()
            .map(|field| (self.name(&field.name), self.node(&field.value)))
            .collect()
    }

    fn name(&self, ident: &Ident<'_>) -> Name {
        Name {
            text: ident.name.trim_start_matches("r#").to_owned(),
            span: self.span(&ident.span),
        }
    }

    /// Widens to whole characters: a straight quote stands within the bytes of the curly one that
    /// it replaced.
    fn span(&self, span: &ron2::Span) -> Span {
        Span::new(
            self.original.floor_char_boundary(span.start_offset),
            self.original.ceil_char_boundary(span.end_offset),
        )
        .in_part(self.part)
    }
}

/// What `Some(..)` holds, in any letter case.
fn inside_some<'a, 'text>(expr: &'a Expr<'text>) -> Option<&'a Expr<'text>> {
    match expr {
        Expr::Option(option) => option.value.as_ref().map(|some| &some.expr),
        Expr::Struct(named) if named.name.name.eq_ignore_ascii_case("some") => match &named.body {
            Some(StructBody::Tuple(body)) if body.elements.len() == 1 => {
                Some(&body.elements[0].expr)
            }
            _ => None,
        },
        _ => None,
    }
}

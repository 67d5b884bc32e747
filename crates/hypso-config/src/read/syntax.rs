//! A small tree with spans: RON as it was written.

use crate::text::Span;

/// A value as it was written, before the schema says what it means.
#[derive(Debug)]
pub(super) struct Node<'a> {
    pub span: Span,
    /// With any `Some(..)` around it.
    pub outer: Span,
    pub form: Form<'a>,
}

#[derive(Debug)]
pub(super) enum Form<'a> {
    Number(&'a str),
    Text(String),
    /// A name with no brackets, `true` and `None` among them.
    Word(&'a str),
    /// `[a, b]`
    List(Vec<Node<'a>>),
    /// `{a: b}`
    Map(Vec<(Node<'a>, Node<'a>)>),
    /// `Name(a, b)`, with or without the name.
    Tuple(Option<Name<'a>>, Vec<Node<'a>>),
    /// `Name(key: a)`, with or without the name.
    Struct(Option<Name<'a>>, Vec<(Name<'a>, Node<'a>)>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Node<'_> {
    /// What it spells, if it is a string or a word.
    pub(super) fn text_or_word(&self) -> Option<&str> {
        match &self.form {
            Form::Text(text) => Some(text),
            Form::Word(word) => Some(word),
            _ => None,
        }
    }
}

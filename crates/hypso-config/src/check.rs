//! Holding parsed RON against the schema.

use std::collections::HashSet;

use crate::diagnostic::suggest;
use crate::schema::{FIELDS, Kind, LAYERS, Limits, Param, Presence, Terrain, Type, VERSION};
use crate::syntax::{BACKSLASH, Form, Name, Node, decimal_comma, parse};
use crate::tree::{Data, Value};
use crate::{Diagnostic, Source, Span, literal};

type Checked<T> = Result<T, Diagnostic>;

pub(crate) fn terrain(source: &Source) -> Checked<Value> {
    let (root, checker) = (parse(source)?, Checker { source });
    checker.refuse_newer_version(&root)?;
    checker.value(&root, &Type::Record(&Terrain::KIND), "the config")
}

/// Reads a parameter's own starting text.
pub(crate) fn initial(param: &Param) -> Value {
    let source = Source::from_text(param.name, param.initial);
    let value = parse(&source)
        .and_then(|node| Checker { source: &source }.value(&node, &param.ty, param.name));
    value.expect("a test reads every starting value of the schema")
}

/// Whether a typed name means `name`: letter case, underscores and British spelling make no difference.
fn same_name(typed: &str, name: &str) -> bool {
    let plain = |name: &str| {
        name.to_lowercase()
            .replace('_', "")
            .replace("colour", "color")
            .replace("centre", "center")
    };
    typed == name || plain(typed) == plain(name)
}

fn find_kind(kinds: &'static [Kind], typed: &str) -> Option<&'static Kind> {
    kinds
        .iter()
        .find(|kind| kind.name == typed)
        .or_else(|| kinds.iter().find(|kind| same_name(typed, kind.name)))
}

struct Checker<'a> {
    source: &'a Source,
}

impl Checker<'_> {
    fn error(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::at(self.source, span, message)
    }

    /// Comes first, because a newer file's unknown keys are not typing mistakes.
    fn refuse_newer_version(&self, root: &Node) -> Checked<()> {
        let Form::Struct(_, entries) = &root.form else {
            return Ok(());
        };
        for (_, node) in entries
            .iter()
            .filter(|(key, _)| same_name(&key.text, "version"))
        {
            if let Form::Number(typed) = &node.form
                && let Some((_, Some(version))) = literal::number(typed)
                && version > VERSION.into()
            {
                let message = format!(
                    "this config is version {version}, newer than this hypso, which reads up to version {VERSION}"
                );
                return Err(self
                    .error(node.span, message)
                    .with_help("update hypso".to_owned()));
            }
        }
        Ok(())
    }

    /// `what` names the value in errors.
    fn value(&self, node: &Node, ty: &Type, what: &str) -> Checked<Value> {
        let data = match (ty, &node.form) {
            (Type::Number(limits), _) => Data::Number(self.number(node, ty, limits, what)?.0),
            (Type::Whole(limits), _) => Data::Whole(self.whole(node, ty, limits, what)?),
            (Type::Seed, _) => Data::Whole(self.whole(node, ty, &Limits::SEED, what)?),
            (Type::Flag, Form::Word(word))
                if same_name(word, "true") || same_name(word, "false") =>
            {
                Data::Flag(same_name(word, "true"))
            }
            // As in "maps\new.png".
            (Type::Text, Form::Text(text)) if text.contains(char::is_control) => {
                return Err(self.error(node.span, BACKSLASH.into()));
            }
            (Type::Text | Type::FieldName, Form::Text(text)) => Data::Text(text.clone()),
            (Type::Color, Form::Text(text)) => {
                Data::Color(literal::color(text).ok_or_else(|| self.mismatch(node, ty, what))?)
            }
            (Type::Choice(names), Form::Word(typed) | Form::Text(typed)) => {
                let unknown = || {
                    self.error(node.span, format!("{what} cannot be `{typed}`"))
                        .with_help(suggest(typed, names.iter().copied()))
                };
                Data::Choice(
                    names
                        .iter()
                        .find(|name| same_name(typed, name))
                        .ok_or_else(unknown)?,
                )
            }
            (Type::OneOrTwo(part), Form::Number(_)) => {
                Data::Tuple(vec![self.value(node, part, what)?])
            }
            (Type::OneOrTwo(part), Form::Tuple(None, nodes) | Form::List(nodes)) => {
                self.tuple(node, nodes, [part, part], ty, what)?
            }
            (Type::Pair(first, second), Form::Tuple(None, nodes) | Form::List(nodes)) => {
                self.tuple(node, nodes, [first, second], ty, what)?
            }
            (Type::List(item, least), Form::List(nodes)) => {
                if nodes.len() < *least {
                    return Err(self.error(
                        node.span,
                        format!("{what} needs at least {least}, and has {}", nodes.len()),
                    ));
                }
                let what = format!("each item of {what}");
                Data::List(
                    nodes
                        .iter()
                        .map(|node| self.value(node, item, &what))
                        .collect::<Checked<_>>()?,
                )
            }
            (Type::NamedFields, Form::Map(entries)) => self.named_fields(entries)?,
            (Type::Record(kind), _) => self.record(node, kind, ty, what)?,
            (Type::Field, Form::Number(_)) => {
                let constant = &FIELDS[0];
                Data::Record(
                    constant,
                    vec![self.value(node, &constant.params[0].ty, what)?],
                )
            }
            (Type::Field | Type::Layer, _) => {
                self.record(node, self.kind_of(node, ty, what)?, ty, what)?
            }
            _ => return Err(self.mismatch(node, ty, what)),
        };
        Ok(Value {
            data,
            span: node.span,
            entry: node.outer,
            outer: node.outer,
            written: true,
        })
    }

    fn mismatch(&self, node: &Node, ty: &Type, what: &str) -> Diagnostic {
        let help = match (ty, &node.form) {
            (Type::Field, Form::Text(name)) => Some(format!("to use a named field, write `Field({name:?})`")),
            (Type::Number(_) | Type::Whole(_) | Type::Seed, Form::Text(_)) => Some("a number has no quotes".into()),
            (Type::Text | Type::FieldName, Form::Word(word)) => Some(format!("put it in quotes: \"{word}\"")),
            (Type::Pair(..) | Type::OneOrTwo(_), Form::Tuple(_, nodes) | Form::List(nodes)) if nodes.len() > 2 => {
                Some("a position is (east, south), with no height; decimals take a point, not a comma".into())
            }
            _ => None,
        };
        self.error(node.span, format!("{what} must be {}", ty.describe()))
            .with_help(help)
    }

    fn number(
        &self,
        node: &Node,
        ty: &Type,
        limits: &Limits,
        what: &str,
    ) -> Checked<(f64, Option<u64>)> {
        let (Form::Number(typed) | Form::Word(typed)) = &node.form else {
            return Err(self.mismatch(node, ty, what));
        };
        match literal::number(typed) {
            Some((number, _)) if !number.is_finite() => Err(self.error(
                node.span,
                format!("{what} must be a finite number, and `{typed}` is not one"),
            )),
            Some(number) if (limits.min..=limits.max).contains(&number.0) => Ok(number),
            Some(_) => Err(self.error(
                node.span,
                format!("{what} must be {}, not {typed}", ty.describe()),
            )),
            None => Err(self.mismatch(node, ty, what)),
        }
    }

    fn whole(&self, node: &Node, ty: &Type, limits: &Limits, what: &str) -> Checked<u64> {
        self.number(node, ty, limits, what)?
            .1
            .ok_or_else(|| self.mismatch(node, ty, what))
    }

    /// For a tuple with too many parts: two numbers with only a comma between them are likely one.
    fn refuse_decimal_comma(&self, node: &Node) -> Checked<()> {
        let (Form::Tuple(_, nodes) | Form::List(nodes)) = &node.form else {
            return Ok(());
        };
        let is_whole =
            |node: &Node| matches!(&node.form, Form::Number(typed) if !typed.contains('.'));
        match nodes
            .windows(2)
            .find(|pair| pair.iter().all(is_whole) && pair[0].span.end + 1 == pair[1].span.start)
        {
            Some(pair) => Err(decimal_comma(
                self.source,
                Span::new(pair[0].span.start, pair[1].span.end),
            )),
            None => Ok(()),
        }
    }

    fn tuple(
        &self,
        node: &Node,
        nodes: &[Node],
        parts: [&Type; 2],
        ty: &Type,
        what: &str,
    ) -> Checked<Data> {
        // With no space anywhere, as in `(1,2,3)`, nothing marks one comma out.
        if nodes.len() > 2
            && nodes
                .windows(2)
                .any(|pair| pair[0].span.end + 1 < pair[1].span.start)
        {
            self.refuse_decimal_comma(node)?;
        }
        if nodes.len() != 2 {
            return Err(self.mismatch(node, ty, what));
        }
        Ok(Data::Tuple(
            nodes
                .iter()
                .zip(parts)
                .map(|(node, ty)| self.value(node, ty, what))
                .collect::<Checked<_>>()?,
        ))
    }

    fn named_fields(&self, entries: &[(Node, Node)]) -> Checked<Data> {
        let mut seen = HashSet::new();
        let entry = |(key, node): &(Node, Node)| {
            let (Form::Text(name) | Form::Word(name)) = &key.form else {
                return Err(self.mismatch(key, &Type::Text, "a field's name"));
            };
            if !seen.insert(name.to_lowercase()) {
                return Err(self.error(key.span, format!("the field \"{name}\" is defined twice")));
            }
            let value = self.value(node, &Type::Field, &format!("\"{name}\""))?;
            Ok((
                name.clone(),
                Value {
                    entry: Span::new(key.span.start, node.outer.end),
                    ..value
                },
            ))
        };
        entries
            .iter()
            .map(entry)
            .collect::<Checked<_>>()
            .map(Data::Named)
    }

    fn kind_of(&self, node: &Node, ty: &Type, what: &str) -> Checked<&'static Kind> {
        let (typed, span) = match &node.form {
            Form::Word(word) => (word, node.span),
            Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) => (&name.text, name.span),
            _ => return Err(self.mismatch(node, ty, what)),
        };
        let is_layer = matches!(ty, Type::Layer);
        let (kinds, others, noun) = if is_layer {
            (LAYERS, FIELDS, "layer")
        } else {
            (FIELDS, LAYERS, "field")
        };
        find_kind(kinds, typed).ok_or_else(|| {
            let help = match find_kind(others, typed) {
                Some(kind) if is_layer => format!(
                    "it is a field: write `Add(height: 100, of: {}(..))`",
                    kind.name
                ),
                Some(_) => "it is a layer, and belongs in `layers`".into(),
                None => suggest(typed, kinds.iter().map(|kind| kind.name)),
            };
            self.error(span, format!("there is no {noun} called `{typed}`"))
                .with_help(help)
        })
    }

    fn record(&self, node: &Node, kind: &'static Kind, ty: &Type, what: &str) -> Checked<Data> {
        if let Form::Tuple(Some(name), _) | Form::Struct(Some(name), _) = &node.form
            && !same_name(&name.text, kind.name)
        {
            return Err(self.error(
                name.span,
                format!("{what} must be `{}(..)`, not `{}`", kind.name, name.text),
            ));
        }
        let mut values = match &node.form {
            Form::Word(word) if same_name(word, kind.name) => self.entries(kind, &[])?,
            Form::Struct(_, entries) => self.entries(kind, entries)?,
            Form::Tuple(_, nodes) => match (nodes.as_slice(), kind.params) {
                ([], _) => self.entries(kind, &[])?,
                ([only], [param]) => {
                    vec![Some(self.value(
                        only,
                        &param.ty,
                        &format!("the value of `{}`", kind.name),
                    )?)]
                }
                // RON spells a struct inside an enum's variant with two pairs of brackets, and perhaps its name again.
                (
                    [
                        inner @ Node {
                            form: Form::Struct(..),
                            ..
                        },
                    ],
                    _,
                ) => return self.record(inner, kind, ty, what),
                (
                    [
                        inner @ Node {
                            form: Form::Tuple(None, none),
                            ..
                        },
                    ],
                    _,
                ) if none.is_empty() => {
                    return self.record(inner, kind, ty, what);
                }
                _ => {
                    self.refuse_decimal_comma(node)?;
                    let example = format!("as in `{}`", kind.example());
                    let fault = if kind.params.len() == 1 {
                        "takes one value"
                    } else {
                        "needs a key before each value"
                    };
                    return Err(self
                        .error(node.span, format!("`{}` {fault}", kind.name))
                        .with_help(example));
                }
            },
            _ => return Err(self.mismatch(node, ty, what)),
        };
        let complete = |(param, value): (&Param, &mut Option<Value>)| {
            let mut default = match (value.take(), param.presence) {
                (Some(value), _) => return Ok(value),
                (None, Presence::Required) => {
                    let message = format!("`{}` needs `{}`", kind.name, param.name);
                    return Err(self.error(node.span, message).with_help(format!(
                        "{}: {}",
                        param.name,
                        param.help()
                    )));
                }
                (None, Presence::Default) => initial(param),
                (None, Presence::Optional) => none(node),
            };
            default.make_default(node.span);
            Ok(default)
        };
        Ok(Data::Record(
            kind,
            kind.params
                .iter()
                .zip(&mut values)
                .map(complete)
                .collect::<Checked<_>>()?,
        ))
    }

    fn entries(
        &self,
        kind: &'static Kind,
        entries: &[(Name, Node)],
    ) -> Checked<Vec<Option<Value>>> {
        let mut values: Vec<Option<Value>> = vec![None; kind.params.len()];
        for (key, node) in entries {
            let names = kind.params.iter().map(|param| param.name);
            let exact = names.clone().position(|name| name == key.text);
            let Some(index) =
                exact.or_else(|| names.clone().position(|name| same_name(&key.text, name)))
            else {
                let message = format!("`{}` has no key `{}`", kind.name, key.text);
                return Err(self
                    .error(key.span, message)
                    .with_help(suggest(&key.text, names)));
            };
            let param = &kind.params[index];
            if let Some(first) = &values[index] {
                let help = format!(
                    "the first is on line {}",
                    self.source.line_and_column(first.entry).0
                );
                return Err(self
                    .error(key.span, format!("`{}` is given twice", param.name))
                    .with_help(help));
            }
            let value = match &node.form {
                Form::Word(word) if param.may_be_none() && same_name(word, "none") => none(node),
                _ => self.value(node, &param.ty, &format!("`{}`", param.name))?,
            };
            values[index] = Some(Value {
                entry: Span::new(key.span.start, node.outer.end),
                ..value
            });
        }
        Ok(values)
    }
}

fn none(node: &Node) -> Value {
    Value {
        data: Data::None,
        span: node.span,
        entry: node.outer,
        outer: node.outer,
        written: true,
    }
}

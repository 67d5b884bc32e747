//! Changing one thing in a config's text and leaving the rest alone.

use crate::schema::Presence;
use crate::source::{line_end, line_start};
use crate::syntax::{self, Form};
use crate::tidy::tidy;
use crate::tree::{Data, Value};
use crate::{Config, Diagnostic, Source, Span};

/// A change to the value at the end of a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Replaces it with this RON.
    Set(String),
    /// Takes it out of its list, or returns a key to its default.
    Remove,
    /// Adds this RON to the end of a list, or `"name": field` to the named fields.
    Push(String),
    /// Swaps it with the next item of its list. Each takes its comments along.
    SwapWithNext,
}

pub(crate) fn apply(config: &Config, path: &[usize], edit: &Edit) -> Result<Config, Diagnostic> {
    let source = config.source();
    let nowhere = || Diagnostic::about(source.name(), "the edit does not fit this config");
    let at = |depth: usize| config.tree().at(&path[..depth]).ok_or_else(nowhere);
    let (target, text) = (
        at(path.len())?,
        Text {
            text: source.text(),
            code: tidy(source.text()),
        },
    );
    let reread = |text: String| Config::parse(source.with_text(&text));

    // A default has no text to change, so it is written out first.
    if let Some(depth) = (1..=path.len()).find(|&depth| at(depth).is_ok_and(|value| !value.written))
    {
        let parent = at(depth - 1)?;
        let Data::Record(kind, _) = &parent.data else {
            return Err(nowhere());
        };
        let param = &kind.params[path[depth - 1]];
        return match edit {
            Edit::Remove if depth == path.len() => Ok(config.clone()),
            Edit::Set(value) if depth == path.len() => {
                reread(text.push(parent, &format!("{}: {value}", param.name)))
            }
            _ if param.presence == Presence::Optional => Err(nowhere()),
            _ => apply(
                &reread(text.push(parent, &format!("{}: {}", param.name, param.initial)))?,
                path,
                edit,
            ),
        };
    }
    reread(match edit {
        Edit::Set(value) if value == "None" => text.replace(target.outer, value),
        Edit::Set(value) => text.replace(target.span, value),
        Edit::Remove => text.replace(text.extent(target.entry), ""),
        Edit::Push(item) if matches!(target.data, Data::List(_) | Data::Named(_)) => {
            text.push(target, item)
        }
        Edit::Push(_) => return Err(nowhere()),
        Edit::SwapWithNext => {
            let (last, parent) = path.split_last().ok_or_else(nowhere)?;
            text.swap(
                target,
                at(parent.len())?
                    .children()
                    .get(last + 1)
                    .ok_or_else(nowhere)?,
            )
        }
    })
}

struct Text<'a> {
    text: &'a str,
    /// The same with comments blanked, to look for commas and brackets in.
    code: String,
}

impl Text<'_> {
    fn replace(&self, span: Span, with: &str) -> String {
        [&self.text[..span.start], with, &self.text[span.end..]].concat()
    }

    fn line_break(&self) -> &str {
        ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|line_break| self.text.contains(line_break))
            .unwrap_or("\n")
    }

    /// The offset after the comma that follows `end`, if one does.
    fn after_comma(&self, end: usize) -> Option<usize> {
        self.code[end..]
            .trim_start()
            .strip_prefix(',')
            .map(|rest| self.code.len() - rest.len())
    }

    /// The indentation before `start`, if nothing else is on its line before it.
    fn indent(&self, start: usize) -> Option<&str> {
        Some(&self.text[line_start(self.text, start)..start])
            .filter(|indent| indent.trim().is_empty())
    }

    /// The end of the line at `offset`, if only blanks and whole comments are left on it.
    fn rest_of_line(&self, offset: usize) -> Option<usize> {
        let end = line_end(self.text, offset);
        tidy(&self.text[offset..end])
            .trim()
            .is_empty()
            .then_some(end)
    }

    /// The whole lines of an entry that has its lines to itself, with the comment lines right above it if asked.
    fn own_lines(&self, entry: Span, with_comments: bool) -> Option<Span> {
        let mut start = entry.start - self.indent(entry.start)?.len();
        let end = self.rest_of_line(self.after_comma(entry.end).unwrap_or(entry.end))?;
        while with_comments && start > 0 {
            let above = line_start(
                self.text,
                start
                    - if self.text[..start].ends_with("\r\n") {
                        2
                    } else {
                        1
                    },
            );
            if !self.text[above..start].trim_start().starts_with("//")
                || self.text[above..start].contains("*/")
            {
                break;
            }
            start = above;
        }
        Some(Span::new(start, end))
    }

    /// What goes when an entry is removed.
    fn extent(&self, entry: Span) -> Span {
        if let Some(lines) = self.own_lines(entry, false) {
            let line_break = if self.text[lines.end..].starts_with("\r\n") {
                2
            } else {
                1
            };
            return Span::new(lines.start, (lines.end + line_break).min(self.text.len()));
        }
        match (
            self.after_comma(entry.end),
            self.text[..entry.start]
                .trim_end_matches(' ')
                .strip_suffix(','),
        ) {
            (Some(end), _) => Span::new(
                entry.start,
                self.text.len() - self.text[end..].trim_start_matches(' ').len(),
            ),
            (None, Some(before)) => Span::new(before.len(), entry.end),
            (None, None) => entry,
        }
    }

    /// Adds an entry after the last one of a record, list or map, in the layout that it has.
    fn push(&self, parent: &Value, entry: &str) -> String {
        let last = parent
            .children()
            .into_iter()
            .filter(|child| child.written)
            .map(|child| child.entry)
            .max_by_key(|e| e.end);
        let Some(last) = last else {
            return self.push_first(parent, entry);
        };
        let comma = self.after_comma(last.end);
        // A new line goes under the last one, unless that line holds several entries.
        let (at, addition) = match self.own_lines(last, false).zip(self.indent(last.start)) {
            Some((lines, indent)) => (lines.end, format!("{}{indent}{entry},", self.line_break())),
            None if comma.is_some() => (comma.unwrap_or(last.end), format!(" {entry},")),
            None => (last.end, format!(" {entry}")),
        };
        let missing_comma = if comma.is_some() { "" } else { "," };
        [
            &self.text[..last.end],
            missing_comma,
            &self.text[last.end..at],
            &addition,
            &self.text[at..],
        ]
        .concat()
    }

    fn push_first(&self, parent: &Value, entry: &str) -> String {
        let span = parent.span;
        let bare = syntax::parse(&Source::from_text("", &self.text[span.range()]));
        if bare.is_ok_and(|node| matches!(node.form, Form::Word(_))) {
            return self.replace(Span::new(span.end, span.end), &format!("({entry})"));
        }
        // After the innermost opening bracket, as `Noise(())` has two.
        let at = span.start
            + self.code[span.range()]
                .rfind(['(', '[', '{'])
                .map_or(0, |bracket| bracket + 1);
        self.replace(Span::new(at, at), entry)
    }

    fn swap(&self, first: &Value, second: &Value) -> String {
        let lines = self
            .own_lines(first.entry, true)
            .zip(self.own_lines(second.entry, true));
        let (a, b) = lines.unwrap_or((first.entry, second.entry));
        let (text, end) = (self.text, second.entry.end);
        let missing_comma = if lines.is_some() && self.after_comma(end).is_none() {
            ","
        } else {
            ""
        };
        let moved_up = [&text[b.start..end], missing_comma, &text[end..b.end]].concat();
        [
            &text[..a.start],
            &moved_up,
            &text[a.end..b.start],
            &text[a.range()],
            &text[b.end..],
        ]
        .concat()
    }
}

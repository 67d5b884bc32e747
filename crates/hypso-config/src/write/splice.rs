//! Adding, removing and swapping entries in RON text, in the layout that the text has.

use crate::read::{is_bare_word, tidy};
use crate::text::{Span, line_end, line_start};
use crate::tree::Value;

/// Makes changed copies of a text. An entry is one item of a list, or one `key: value`, without its
/// comma.
pub(super) struct Splicer<'a> {
    text: &'a str,
    /// The same with comments blanked, to look for commas and brackets in.
    code: String,
}

impl<'a> Splicer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            code: tidy(text),
        }
    }

    pub(super) fn replace(&self, span: Span, with: &str) -> String {
        [&self.text[..span.start()], with, &self.text[span.end()..]].concat()
    }

    pub(super) fn remove(&self, entry: Span) -> String {
        self.replace(self.removed_with(entry), "")
    }

    /// Adds an entry after the last one of a record, list or map.
    pub(super) fn push(&self, parent: &Value, entry: &str) -> String {
        let last = parent
            .children()
            .into_iter()
            .filter(|child| child.written)
            .map(|child| child.entry)
            .max_by_key(|entry| entry.end());

        match last {
            Some(last) => self.push_after(last, entry),
            None => self.push_first(parent.span, entry),
        }
    }

    /// Swaps two neighbours. If each has its lines to itself, its comments go along.
    pub(super) fn swap(&self, first: Span, second: Span) -> String {
        let text = self.text;
        let (Some(upper), Some(lower)) = (self.own_lines(first), self.own_lines(second)) else {
            return self.exchange(first, second, &text[second.range()]);
        };
        let upper = self.with_comments_above(upper);
        let lower = self.with_comments_above(lower);

        let moved_up = [
            &text[lower.start()..second.end()],
            self.missing_comma(second),
            &text[second.end()..lower.end()],
        ]
        .concat();
        self.exchange(upper, lower, &moved_up)
    }

    /// Moves the text of `first` to `second`, and puts `new_first` where it was.
    fn exchange(&self, first: Span, second: Span, new_first: &str) -> String {
        let between = &self.text[first.end()..second.start()];
        let exchanged = [new_first, between, &self.text[first.range()]].concat();
        self.replace(first.through(second), &exchanged)
    }

    fn push_after(&self, last: Span, entry: &str) -> String {
        // A new line goes under the last one, unless that line holds something else too.
        if let Some(lines) = self.own_lines(last) {
            let comma = self.missing_comma(last);
            let rest_of_line = &self.text[last.end()..lines.end()];
            let line_break = self.line_break();
            let indent = &self.text[lines.start()..last.start()];

            let ending = format!("{comma}{rest_of_line}{line_break}{indent}{entry},");
            return self.replace(Span::new(last.end(), lines.end()), &ending);
        }

        match self.after_comma(last) {
            Some(offset) => self.insert(offset, &format!(" {entry},")),
            None => self.insert(last.end(), &format!(", {entry}")),
        }
    }

    fn push_first(&self, parent: Span, entry: &str) -> String {
        if is_bare_word(&self.text[parent.range()]) {
            return self.insert(parent.end(), &format!("({entry})"));
        }

        // The innermost opening bracket, as `Noise(())` has two.
        let bracket = self.code[parent.range()].rfind(['(', '[', '{']);
        let inside = bracket.map_or(0, |bracket| bracket + 1);
        self.insert(parent.start() + inside, entry)
    }

    fn insert(&self, offset: usize, addition: &str) -> String {
        self.replace(Span::empty(offset), addition)
    }

    /// An entry and what goes with it: its lines if it has them to itself, or else one comma.
    fn removed_with(&self, entry: Span) -> Span {
        let text = self.text;

        if let Some(lines) = self.own_lines(entry) {
            let after = &text[lines.end()..];
            let break_length = if after.starts_with("\r\n") { 2 } else { 1 };
            return Span::new(lines.start(), text.len().min(lines.end() + break_length));
        }

        if let Some(offset) = self.after_comma(entry) {
            let kept_after = text[offset..].trim_start_matches(' ');
            return Span::new(entry.start(), text.len() - kept_after.len());
        }

        match text[..entry.start()]
            .trim_end_matches(' ')
            .strip_suffix(',')
        {
            Some(kept_before) => Span::new(kept_before.len(), entry.end()),
            None => entry,
        }
    }

    /// The whole lines of an entry, if they hold nothing else but its comma and whole comments.
    fn own_lines(&self, entry: Span) -> Option<Span> {
        let start = line_start(self.text, entry.start());
        let before = &self.text[start..entry.start()];

        let entry_end = self.after_comma(entry).unwrap_or(entry.end());
        let end = line_end(self.text, entry_end);
        let after = &self.text[entry_end..end];

        let is_alone = before.trim().is_empty() && tidy(after).trim().is_empty();
        is_alone.then_some(Span::new(start, end))
    }

    /// Whole lines, together with the `//` lines right above them.
    fn with_comments_above(&self, mut lines: Span) -> Span {
        while lines.start() > 0 {
            let before = &self.text[..lines.start()];
            let break_length = if before.ends_with("\r\n") { 2 } else { 1 };
            let above = line_start(before, before.len() - break_length);

            // With a `*/` in it, the line may be the end of a block comment, which must stay whole.
            let line = &before[above..];
            if !line.trim_start().starts_with("//") || line.contains("*/") {
                break;
            }
            lines = Span::new(above, lines.end());
        }
        lines
    }

    /// The offset after the comma that follows an entry, if one does.
    fn after_comma(&self, entry: Span) -> Option<usize> {
        let rest = self.code[entry.end()..].trim_start().strip_prefix(',')?;
        Some(self.code.len() - rest.len())
    }

    /// What an entry needs after it before another can follow.
    fn missing_comma(&self, entry: Span) -> &str {
        match self.after_comma(entry) {
            Some(_) => "",
            None => ",",
        }
    }

    /// The kind of line break that the text uses.
    fn line_break(&self) -> &str {
        ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|line_break| self.text.contains(line_break))
            .unwrap_or("\n")
    }
}

//! Errors and warnings that show their place.

use std::collections::HashSet;
use std::fmt;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, Severity,
    SourceCode, SourceSpan, SpanContents,
};

use super::source::Source;
use super::span::{Span, line_end, line_start};

/// How much of a long line is shown on each side of the place.
const CONTEXT_BYTES: usize = 100;
/// The most that miette gives a tab.
const TAB_COLUMNS: usize = 4;

/// The search for mistakes ends after so many.
#[doc(hidden)]
pub const MAX_MISTAKES: usize = 50;

/// Something wrong with a config. It prints as the cause, the file, line and column, and the line
/// underlined, and then any other mistakes that were found with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Report>);

/// What miette draws. It is boxed, so that a `Result` stays small.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
struct Report {
    file: String,
    message: String,
    help: Option<String>,
    is_warning: bool,
    excerpt: Option<Excerpt>,
    span: Option<Span>,
    others: Vec<Diagnostic>,
}

/// The line that is shown under the message.
#[derive(Clone, Debug, PartialEq)]
struct Excerpt {
    file: String,
    text: String,
    /// Within `text`.
    underline: Span,
    line: usize,
    column: usize,
}

impl Diagnostic {
    /// An error about a whole file.
    pub fn about(file: &str, message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            file: file.into(),
            message: message.into(),
            help: None,
            is_warning: false,
            excerpt: None,
            span: None,
            others: Vec::new(),
        }))
    }

    /// An error at a place in the text.
    pub fn at(source: &Source, span: Span, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::about(source.name(), message);
        diagnostic.0.excerpt = Some(Excerpt::new(source, span));
        diagnostic.0.span = Some(span);
        diagnostic
    }

    /// One that stands for all of these, in the order of their places and without repeats.
    pub(crate) fn joined(mut all: Vec<Self>) -> Option<Self> {
        // By their ends, so that a mistake within a record comes before what the record lacks.
        let place = |mistake: &Self| mistake.span().map(|span| (span.part(), span.end()));
        all.sort_by_key(|mistake| (mistake.span().is_none(), place(mistake)));

        // A file that is included twice has its mistakes twice.
        let mut told = HashSet::new();
        all.retain(|mistake| told.insert(mistake.to_string()));

        let mut all = all.into_iter();
        let mut first = all.next()?;
        first.0.others.extend(all);
        Some(first)
    }

    /// Adds advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.help = help.into();
        self
    }

    /// Makes it a warning.
    #[must_use]
    pub fn warning(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    /// The cause alone.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The advice, if it has any.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// What its file is called. That may be an included one.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Its place, if it has one.
    #[doc(hidden)]
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// Each mistake that it stands for, on its own. The other methods tell of the first.
    pub fn each(&self) -> Vec<Self> {
        let mut first = self.clone();
        let others = std::mem::take(&mut first.0.others);
        [first].into_iter().chain(others).collect()
    }

    /// The line and column, counted from 1, if it has a place.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        let excerpt = self.0.excerpt.as_ref()?;
        Some((excerpt.line, excerpt.column))
    }

    /// With each quoted line cut to print within so many columns. Wrapped, its marks would point
    /// at nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn narrowed(mut self, columns: usize) -> Self {
        if let Some(excerpt) = &mut self.0.excerpt {
            excerpt.narrow(columns);
        }
        let others = self.0.others.into_iter();
        self.0.others = others.map(|other| other.narrowed(columns)).collect();
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let drawn = match self.0.excerpt {
            Some(_) => self.0.draw_with_excerpt()?,
            None => self.0.draw_plain(),
        };

        let lines: Vec<_> = drawn.trim().lines().map(str::trim_end).collect();
        f.write_str(&lines.join("\n"))?;

        for other in &self.0.others {
            write!(f, "\n\n{other}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

impl Report {
    fn draw_with_excerpt(&self) -> Result<String, fmt::Error> {
        let mut theme = GraphicalTheme::none();
        theme.characters.error = "error:".into();
        theme.characters.warning = "warning:".into();

        let mut drawn = String::new();
        GraphicalReportHandler::new_themed(theme)
            .with_wrap_lines(false)
            .render_report(&mut drawn, self)?;
        Ok(drawn)
    }

    fn draw_plain(&self) -> String {
        let level = if self.is_warning { "warning" } else { "error" };
        let headline = format!("{level}: {}: {}", self.file, self.message);

        match &self.help {
            Some(help) => format!("{headline}\n  help: {help}"),
            None => headline,
        }
    }
}

impl miette::Diagnostic for Report {
    fn severity(&self) -> Option<Severity> {
        if self.is_warning {
            Some(Severity::Warning)
        } else {
            Some(Severity::Error)
        }
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let underline = self.excerpt.as_ref()?.underline;
        let label = LabeledSpan::underline(underline.range());
        Some(Box::new(std::iter::once(label)))
    }
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Self {
        let whole = source.text();
        let start = whole.floor_char_boundary(span.start());
        let shown = shown_around(whole, start);

        // A place at the end of the line has a space added there to underline.
        let text = printable(&whole[shown.range()]) + " ";
        let end = if start == shown.end() {
            start + 1
        } else {
            whole
                .floor_char_boundary(span.end())
                .clamp(start, shown.end())
        };

        let (line, column) = source.line_and_column(span);
        Self {
            file: source.name().into(),
            text,
            underline: Span::new(start - shown.start(), end - shown.start()),
            line,
            column,
        }
    }

    fn narrow(&mut self, columns: usize) {
        let gutter = format!(" {} | ", self.line).len();
        let room = columns.saturating_sub(gutter).max(TAB_COLUMNS);
        let (before, after) = self.text.split_at(self.underline.start());

        // A third of the room goes before the place, or more if the line ends soon after it.
        let room_before = room.saturating_sub(width(after)).max(room / 3);
        let start = before.len() - bytes_within(before.chars().rev(), room_before);
        let end = start + bytes_within(self.text[start..].chars(), room);

        let marked_end = self.underline.end().min(end);
        self.underline = Span::new(before.len() - start, marked_end - start);
        self.text = self.text[start..end].into();
    }
}

fn columns_of(letter: char) -> usize {
    if letter == '\t' { TAB_COLUMNS } else { 1 }
}

fn width(text: &str) -> usize {
    text.chars().map(columns_of).sum()
}

/// The length of as many of the letters as fit.
fn bytes_within(letters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut used = 0;
    let fitting = letters.take_while(|&letter| {
        used += columns_of(letter);
        used <= columns
    });
    fitting.map(char::len_utf8).sum()
}

/// Always the one line, so that columns count characters and every kind of line break counts.
impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = SourceSpan::from(0..self.text.len());
        let line_count = 1;

        // miette counts lines and columns from 0.
        Ok(Box::new(MietteSpanContents::new_named(
            self.file.clone(),
            self.text.as_bytes(),
            whole,
            self.line - 1,
            self.column - 1,
            line_count,
        )))
    }
}

/// The line that holds `offset`, or the part near it if the line is long.
fn shown_around(text: &str, offset: usize) -> Span {
    let earliest = text.floor_char_boundary(offset.saturating_sub(CONTEXT_BYTES));
    let latest = text.floor_char_boundary(offset + CONTEXT_BYTES);

    let start = line_start(text, offset).max(earliest);
    let end = line_end(text, offset).min(latest);
    Span::new(start, end)
}

/// Control characters would act on the terminal. Their stand-ins have the same length, so offsets
/// hold.
fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\t' {
            printable += &"?".repeat(c.len_utf8());
        } else {
            printable.push(c);
        }
    }
    printable
}

#[cfg(test)]
mod tests {
    use crate::{Config, Source};

    #[test]
    fn a_long_excerpt_is_cut_with_its_marks_still_under_the_mistake() {
        let filler = "Add(height: 1),\t/* é */ ".repeat(4);
        let config = format!("(layers: [{filler}Add(hieght: 1), {filler}])");
        let error = Config::parse(Source::from_text("a", &config)).unwrap_err();

        for columns in 0..120 {
            let text = error.clone().narrowed(columns).to_string();
            let [_, _, quoted, marks, ..] = text.lines().collect::<Vec<_>>()[..] else {
                panic!("{text}");
            };
            let marked = quoted.chars().zip(marks.chars()).filter(|it| it.1 == '^');
            let marked: String = marked.map(|it| it.0).collect();

            assert!(quoted.chars().count() <= columns.max(9), "{text}");
            assert!("hieght".starts_with(&marked), "{text}");
            assert!(columns < 15 || marked == "hieght", "{text}");
        }
        assert_eq!(error.clone().narrowed(400), error);
    }
}

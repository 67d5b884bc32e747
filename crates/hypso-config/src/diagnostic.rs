//! Errors and warnings that show their place.

use std::fmt;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use crate::source::{line_end, line_start};
use crate::{Source, Span};

/// How much of a long line is shown on each side of the place.
const CONTEXT_BYTES: usize = 100;

/// Something wrong with a config. It prints as the cause, the file, line and column, and the line underlined.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
struct Report {
    file: String,
    message: String,
    help: Option<String>,
    is_warning: bool,
    excerpt: Option<Excerpt>,
}

#[derive(Clone, Debug, PartialEq)]
struct Excerpt {
    file: String,
    text: String,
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
        }))
    }

    /// An error at a place in the text.
    pub fn at(source: &Source, span: Span, message: impl Into<String>) -> Self {
        let text = source.text();
        let start = text.floor_char_boundary(span.start);
        let from = line_start(text, start)
            .max(text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES)));
        let to = line_end(text, start).min(text.floor_char_boundary(start + CONTEXT_BYTES));
        let end = text.floor_char_boundary(span.end).clamp(start, to);
        let (line, column) = source.line_and_column(span);
        // Control characters would act on the terminal. Their stand-ins have the same length, so offsets hold.
        let shown = |c: char| {
            if c.is_control() && c != '\t' {
                "?".repeat(c.len_utf8())
            } else {
                c.into()
            }
        };
        let text = text[from..to]
            .chars()
            .map(shown)
            .chain([" ".into()])
            .collect();
        let underline = Span::new(
            start - from,
            (end - from).max(start - from + usize::from(start == to)),
        );
        let mut diagnostic = Self::about(source.name(), message);
        diagnostic.0.excerpt = Some(Excerpt {
            file: source.name().into(),
            text,
            underline,
            line,
            column,
        });
        diagnostic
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

    /// The line and column, counted from 1, if it has a place.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0
            .excerpt
            .as_ref()
            .map(|excerpt| (excerpt.line, excerpt.column))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &*self.0;
        let level = if report.is_warning {
            "warning"
        } else {
            "error"
        };
        let mut drawn = String::new();
        if report.excerpt.is_some() {
            let mut theme = GraphicalTheme::none();
            (theme.characters.error, theme.characters.warning) =
                ("error:".into(), "warning:".into());
            GraphicalReportHandler::new_themed(theme)
                .with_wrap_lines(false)
                .render_report(&mut drawn, report)?;
        } else {
            let help = report
                .help
                .as_ref()
                .map(|help| format!("\n  help: {help}"))
                .unwrap_or_default();
            drawn = format!("{level}: {}: {}{help}", report.file, report.message);
        }
        f.write_str(
            &drawn
                .trim()
                .lines()
                .map(str::trim_end)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

impl std::error::Error for Diagnostic {}

impl miette::Diagnostic for Report {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.is_warning {
            miette::Severity::Warning
        } else {
            miette::Severity::Error
        })
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        self.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|excerpt| excerpt as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.iter().map(|excerpt| {
            LabeledSpan::underline(excerpt.underline.range())
        })))
    }
}

/// Always the one line, so that columns count characters and every kind of line break counts.
impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (name, whole) = (self.file.clone(), (0..self.text.len()).into());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            self.text.as_bytes(),
            whole,
            self.line - 1,
            self.column - 1,
            1,
        )))
    }
}

/// The name that `typed` is most likely a slip for, if any is close.
#[doc(hidden)]
pub fn nearest_name<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed
        .chars()
        .take(64)
        .flat_map(char::to_lowercase)
        .collect();
    let likeness = |name: &str| strsim::jaro_winkler(&typed, &name.to_lowercase());
    let scored = names
        .into_iter()
        .filter(|name| name.len() < 256)
        .map(|name| (likeness(name), name));
    scored
        .filter(|(score, _)| *score > 0.78)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// "Did you mean", or else the whole list.
pub(crate) fn suggest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str> + Clone) -> String {
    match nearest_name(typed, names.clone()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => {
            format!(
                "choose from {}",
                names
                    .into_iter()
                    .map(|name| format!("`{name}`"))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
    }
}

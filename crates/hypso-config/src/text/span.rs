//! Places in a text.

use std::ops::Range;

/// A stretch of a config's text, in bytes.
// A config may hold millions, so the numbers are narrow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    part: u32,
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            part: 0,
            start: start as u32,
            end: end as u32,
        }
    }

    /// The place between two bytes.
    pub(crate) fn empty(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// Which text it is in: 0 is the config's own, and each `Include` has another number.
    #[doc(hidden)]
    pub fn part(self) -> usize {
        self.part as usize
    }

    /// The same bytes of another text.
    #[doc(hidden)]
    #[must_use]
    pub fn in_part(self, part: usize) -> Self {
        let part = part as u32;
        Self { part, ..self }
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    /// From its own start to the end of `last`.
    pub(crate) fn through(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }
}

/// Where the line that holds `offset` starts.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    let after_feed = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let line = &text[after_feed..offset];
    after_feed + line.rfind('\r').map_or(0, |at| at + 1)
}

/// Where the line that holds `offset` ends, before its line break.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    let rest = &text[offset..];
    let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
    offset + line.find('\r').unwrap_or(line.len())
}

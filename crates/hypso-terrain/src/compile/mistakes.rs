//! Going on after a mistake, so that all are told at once.

use std::collections::HashSet;

use hypso_config::{Diagnostic, MAX_MISTAKES, Span};

use super::compiler::{Compiler, Compiling};

#[derive(Default)]
pub(super) struct Mistakes {
    pub found: Vec<Diagnostic>,
    /// The fields and layers that they are in, which are not compiled again.
    places: HashSet<Span>,
    /// Once a limit is passed, nothing after it can be compiled.
    pub is_over_limit: bool,
}

impl Compiler<'_> {
    /// What `compile` makes of the field or layer at `span`, or `None` if that has a mistake.
    pub(super) fn unless_mistaken<T>(
        &mut self,
        span: Span,
        compile: impl FnOnce(&mut Self) -> Compiling<T>,
    ) -> Compiling<Option<T>> {
        if self.mistakes.places.contains(&span) {
            return Ok(None);
        }

        match compile(self) {
            Ok(made) => Ok(Some(made)),
            Err(mistake) => {
                self.mistakes.places.insert(span);
                self.note(mistake).map(|()| None)
            }
        }
    }

    /// Keeps a mistake for later, or returns it if it is to be the last.
    pub(super) fn note(&mut self, mistake: Diagnostic) -> Compiling<()> {
        if self.mistakes.is_over_limit || self.mistakes.found.len() == MAX_MISTAKES {
            return Err(mistake);
        }

        self.mistakes.found.push(mistake);
        Ok(())
    }
}

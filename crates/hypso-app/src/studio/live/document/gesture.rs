//! Changes that follow the pointer, and are one step however long it moves.

use hypso_config::{Config, Diagnostic};

use super::Document;

pub(super) enum Gesture {
    /// The path of the value being dragged or typed, whose further changes are the same step.
    Value(Vec<usize>),
    /// A tool is at work on the ground.
    Shaping { before: Config, is_recorded: bool },
}

impl Document {
    /// It lasts until [`Self::end_gesture`], or any other change.
    pub(crate) fn begin_shaping(&mut self) {
        self.gesture = self.editable_config().map(|config| Gesture::Shaping {
            before: config.clone(),
            is_recorded: false,
        });
    }

    /// Shows what `change` makes of the config as it was when the shaping began.
    pub(crate) fn shape(
        &mut self,
        change: impl FnOnce(&Config) -> Result<Config, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let can_edit = self.can_edit();
        let (
            true,
            Some(Gesture::Shaping {
                before,
                is_recorded,
            }),
        ) = (can_edit, &mut self.gesture)
        else {
            return Ok(());
        };
        let changed = change(before)?;

        if !*is_recorded && changed.source() != before.source() {
            self.history.record(before.clone());
            *is_recorded = true;
        }
        self.set_config(changed);
        Ok(())
    }

    /// Takes back all that the shaping has done.
    pub(crate) fn cancel_shaping(&mut self) {
        if let Some(Gesture::Shaping {
            before,
            is_recorded: true,
        }) = self.gesture.take()
        {
            self.history.drop_last();
            self.set_config(before);
        }
    }

    pub(crate) fn end_gesture(&mut self) {
        self.gesture = None;
    }
}

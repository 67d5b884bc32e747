//! Warnings of what is valid, and surely not meant.
//!
//! `fields` finds numbers in the wrong unit, and `layers` finds layers in the wrong place. A warning
//! cannot be turned off, so each must spare every config that has a reason to be as it is.

mod fields;
mod layers;

use std::collections::BTreeMap;

use hypso_config::schema::Layer;
use hypso_config::{Diagnostic, Span, Step};

use super::compiler::{Compiler, MAX_WARNINGS};
use crate::graph::{Bounds, BoundsTable, Id};

pub(super) struct Doubts {
    /// One for each place.
    warnings: BTreeMap<Span, Diagnostic>,
    bounds: BoundsTable,
    /// Whether a layer so far is off. The later ones were written for the ground that it makes.
    is_trying_out: bool,
    /// That of the `Rivers` layer, once it has come.
    valley_size: Option<f64>,
    /// Its place among the steps.
    last_add: Option<usize>,
}

impl Doubts {
    pub(super) fn new(steps: &[Step<'_>]) -> Self {
        let is_add = |step: &Step<'_>| matches!(step.layer(), Some(Layer::Add(_)));

        Self {
            warnings: BTreeMap::new(),
            bounds: BoundsTable::default(),
            is_trying_out: false,
            valley_size: None,
            last_add: steps.iter().rposition(is_add),
        }
    }
}

impl Compiler<'_> {
    /// Those that were found on the way, and those about the terrain as a whole.
    pub(super) fn all_doubts(&mut self, height: Id) -> Vec<Diagnostic> {
        self.doubt_region();
        self.doubt_sea(height);

        if let Some(steep) = &self.terrain.colors.steep {
            self.doubt_degrees([steep.from, steep.to], &steep.place);
        }
        for (name, span) in self.config.unused_params().take(MAX_WARNINGS) {
            let help = format!("write `Param({name:?})` in place of a number");
            self.doubt(span, format!("nothing uses the param \"{name}\""), &help);
        }

        std::mem::take(&mut self.doubts.warnings)
            .into_values()
            .collect()
    }

    fn doubt(&mut self, span: Span, message: impl Into<String>, help: &str) {
        let warnings = &self.doubts.warnings;
        if warnings.len() >= MAX_WARNINGS || warnings.contains_key(&span) {
            return;
        }

        let warning = self.error(span, message).with_help(help.to_owned());
        self.doubts.warnings.insert(span, warning.warning());
    }

    fn bounds(&mut self, id: Id) -> Bounds {
        self.doubts.bounds.of(&self.graph, id)
    }

    fn doubt_region(&mut self) {
        let region = &self.terrain.region;
        let mut first_missed = None;

        for layer in self.config.active_layers() {
            match layer {
                Layer::Rivers(_) => return,
                Layer::Erode(erode) => {
                    let reach = (erode.size + region.size) / 2.0;
                    let is_near =
                        |axis: usize| (erode.center[axis] - region.center[axis]).abs() < reach;
                    if is_near(0) && is_near(1) {
                        return;
                    }
                    first_missed.get_or_insert(erode.place.whole());
                }
                _ => {}
            }
        }

        if let Some(span) = first_missed {
            let [east, south] = region.center;
            let message = "the `region` is outside the square of every `Erode` layer";
            let help = format!(
                "write `Erode(center: ({east}, {south}), size: {})`, or `Rivers()`, which has no edge",
                region.size
            );
            self.doubt(span, message, &help);
        }
    }

    fn doubt_sea(&mut self, height: Id) {
        let highest = self.bounds(height).high;
        let Some(sea_level) = self.terrain.sea_level else {
            return;
        };

        if f64::from(highest) < sea_level && !self.doubts.is_trying_out {
            let message = format!(
                "all the land is under the sea: it reaches {highest} m at most, \
                 and `sea_level` is {sea_level}"
            );
            let help = "a level is in metres; for dry land at any depth, write `sea_level: None`";
            self.doubt(self.terrain.place.of("sea_level"), message, help);
        }
    }
}

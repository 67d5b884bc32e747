//! The land before its rivers, over one window of one lattice.

use std::collections::BTreeMap;

use crate::endless::curves::course::Outlet;
use crate::endless::curves::trace::Ending;
use crate::endless::lattice::grid::{Cell, Grid, Rect};
use crate::endless::settings::{Inlet, Land, LatticeRect, Settings};
use crate::endless::tiles::{Bodies, Body};

/// Ground whose mask is less than this is protected: rivers go round it.
pub(super) const PROTECTED: f32 = 0.05;
/// Hardness is held to this range. Beyond it, rock would only slump flat or stand as spikes.
const HARDNESS: [f32; 2] = [0.2, 5.0];
/// Rainfall is held below this, so that areas stay finite.
const MOST_RAIN: f32 = 100.0;
/// Valleys are shaped as if at least this much rain fell.
const LEAST_SHAPING_RAIN: f32 = 0.4;

/// A part of [`super::LandSamples`], each held to its range.
pub(super) struct Input {
    pub heights: Grid,
    /// The layer's strength times its mask.
    pub exposure: Grid,
    pub is_protected: Grid<bool>,
    pub hardness: Grid,
    /// The area that each cell counts for, in km².
    pub runoff: Grid,
    pub inlets: BTreeMap<Cell, Inlet>,
}

impl Input {
    pub(super) fn read(land: &dyn Land, settings: &Settings, level: u8, rect: Rect) -> Self {
        let samples = land.samples(lattice(settings.spacing(level), rect));
        let held = |mut values: Vec<f32>, [low, high]: [f32; 2], factor: f32| {
            for value in &mut values {
                *value = value.clamp(low, high) * factor;
            }
            Grid::new(rect, values)
        };

        let mask = held(samples.mask, [0.0, 1.0], 1.0);
        let rain = held(
            samples.rainfall,
            [0.0, MOST_RAIN],
            settings.cell_area(level),
        );
        Self {
            heights: Grid::new(rect, samples.heights),
            is_protected: mask.map(|mask| mask < PROTECTED),
            exposure: mask.map(|mask| mask * settings.strength),
            hardness: held(samples.hardness, HARDNESS, 1.0),
            // No stream rises where it could not be seen.
            runoff: Grid::combine(
                [&rain, &mask],
                |[rain, mask]| if mask < PROTECTED { 0.0 } else { rain },
            ),
            inlets: BTreeMap::new(),
        }
    }

    /// With the land's own water, whose cells take its level for their height.
    pub(super) fn with_inlets(mut self, land: &dyn Land, spacing: f64) -> Self {
        for inlet in land.inlets(lattice(spacing, self.heights.rect)) {
            self.heights[inlet.cell] = inlet.level;
            self.inlets.insert(inlet.cell, inlet);
        }
        self
    }

    /// Lets rivers end at each inlet that is in no other body, as they do at the edge of the mask.
    pub(super) fn add_inlets(&self, bodies: &mut Bodies) {
        for &cell in self.inlets.keys() {
            if bodies.numbers[cell] == 0 {
                bodies.numbers[cell] = bodies.number(Body {
                    outlet: Outlet::Outside,
                    level: f32::MIN,
                });
            }
        }
    }

    /// How a stream ends at a cell of a body.
    pub(super) fn ending(&self, index: usize, body: Body) -> Ending {
        match self.inlets.get(&self.heights.rect.cell(index)) {
            Some(inlet) if body.outlet == Outlet::Outside => Ending::Inlet(inlet.place),
            _ => Ending::Mouth(body.outlet),
        }
    }

    /// The area that each cell counts for in shaping valleys. A desert has those too.
    pub(super) fn shaping_runoff(&self, cell_area: f32) -> Grid {
        self.runoff
            .map(|runoff| runoff.max(LEAST_SHAPING_RAIN * cell_area))
    }

    /// How deep valleys cut at a cell, about 1.
    #[inline]
    pub(super) fn softness(&self, cell: usize) -> f32 {
        self.exposure[cell] / self.hardness[cell]
    }

    /// Without its inlets.
    pub(super) fn cropped(&self, rect: Rect) -> Self {
        Self {
            heights: self.heights.cropped(rect),
            exposure: self.exposure.cropped(rect),
            is_protected: self.is_protected.cropped(rect),
            hardness: self.hardness.cropped(rect),
            runoff: self.runoff.cropped(rect),
            inlets: BTreeMap::new(),
        }
    }
}

pub(super) fn heights(land: &dyn Land, spacing: f64, rect: Rect) -> Grid {
    Grid::new(rect, land.heights(lattice(spacing, rect)))
}

fn lattice(spacing: f64, rect: Rect) -> LatticeRect {
    LatticeRect {
        spacing,
        first: rect.first,
        size: rect.size,
    }
}

//! The brush's settings, and the stroke that it is making.

use std::ops::RangeInclusive;

use bevy::math::DVec2;
use hypso_config::Config;

use super::canvas::{self, Canvas};
use crate::studio::panels::writing::{Edited, line_as_ron, round_length, round_place};

/// In metres.
pub(super) const RADII: RangeInclusive<f64> = 1.0..=20_000.0;
/// In radii: the distance between the corners of a stroke. Its tip is too soft to show them.
const CORNER_SPACING: f64 = 0.35;
/// A stroke is written as finely as a place that is seen from this many radii.
const PRECISION_DISTANCE: f64 = 20.0;
/// In radii: what a stroke adds at full strength. Its flanks then reach 36°.
const FULL_RISE: f64 = 0.5;
/// In radii: how far the ground is averaged to smooth it.
const BLUR_REACH: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BrushKind {
    Raise,
    Lower,
    Smooth,
    Paint,
}

pub(super) struct Brush {
    /// In metres. It is chosen to suit the view when it is first needed.
    pub radius: Option<f64>,
    /// From 0 to 1.
    pub strength: f64,
    /// Whether it takes paint or smoothing away.
    pub erases: bool,
    /// The label of what it paints.
    pub canvas: String,
}

impl Default for Brush {
    fn default() -> Self {
        Self {
            radius: None,
            strength: 0.5,
            erases: false,
            canvas: String::new(),
        }
    }
}

impl Brush {
    pub(super) fn set_radius(&mut self, radius: f64) {
        self.radius = Some(round_length(radius).clamp(*RADII.start(), *RADII.end()));
    }

    /// At first it is the first. One that is not there, or not yet, is a new material.
    pub(super) fn chosen_canvas(&self, config: &Config) -> Canvas {
        let is_chosen = |canvas: &Canvas| self.canvas.is_empty() || canvas.label == self.canvas;
        let chosen = Canvas::all(config).into_iter().find(is_chosen);
        chosen.unwrap_or_else(Canvas::new_material)
    }
}

pub(super) struct BrushStroke {
    kind: BrushKind,
    radius: f64,
    corners: Vec<DVec2>,
    /// Where the pointer is now.
    tip: DVec2,
}

impl BrushStroke {
    pub(super) fn start(kind: BrushKind, radius: f64, place: DVec2) -> Self {
        let tip = round_place(place, PRECISION_DISTANCE * radius);
        Self {
            kind,
            radius,
            corners: vec![tip],
            tip,
        }
    }

    pub(super) fn extend_to(&mut self, place: DVec2) {
        self.tip = round_place(place, PRECISION_DISTANCE * self.radius);

        let is_far = |last: &DVec2| last.distance(self.tip) >= CORNER_SPACING * self.radius;
        if self.corners.last().is_some_and(is_far) {
            self.corners.push(self.tip);
        }
    }

    /// The config with this stroke in it.
    pub(super) fn applied(&self, config: &Config, brush: &Brush) -> Edited {
        let mut corners = self.corners.clone();
        corners.push(self.tip);
        corners.dedup();

        let radius = self.radius;
        let points = line_as_ron(&corners);
        let stroke = |effect| format!("Stroke({effect}, radius: {radius}, points: {points})");

        let rise = round_length(FULL_RISE * radius * brush.strength);
        let toward = u8::from(!brush.erases);
        let paint = stroke(format!("toward: {toward}, opacity: {}", brush.strength));

        match self.kind {
            BrushKind::Raise => canvas::sculpt(config, &stroke(format!("add: {rise}"))),
            BrushKind::Lower => canvas::sculpt(config, &stroke(format!("add: -{rise}"))),
            BrushKind::Smooth => canvas::smooth(config, round_length(BLUR_REACH * radius), &paint),
            BrushKind::Paint => {
                let canvas = brush.chosen_canvas(config);
                canvas.paint(config, &paint, brush.erases)
            }
        }
    }
}

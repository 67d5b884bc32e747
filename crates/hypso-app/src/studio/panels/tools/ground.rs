//! The ground as it lies in the window: what is under a point, and drawing on it.

use std::f64::consts::TAU;

use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Stroke};

use crate::ground::{GroundHit, Landscape};
use crate::studio::panels::state::ViewerState;
use crate::studio::scene::Lens;

/// In metres: as far as the haze lets one aim, from the ground.
const REACH: f64 = 50_000.0;
/// What each metre of the camera's height adds to that.
const REACH_PER_HEIGHT: f64 = 10.0;

/// The straight pieces of a ring, or of a whole line, that follow the ground.
const PIECES: usize = 72;
/// In points. It keeps what is nearly behind the camera within what egui can draw.
const FARTHEST_DRAWN: f64 = 1e5;
const LINE_WIDTH: f32 = 1.5;
/// Under each line, so that it shows on snow too.
const SHADOW: Color32 = Color32::from_black_alpha(110);

#[derive(Clone)]
pub(in crate::studio::panels) struct GroundView {
    pub lens: Lens,
    landscape: Landscape,
}

impl GroundView {
    pub(in crate::studio::panels) fn new(
        context: &egui::Context,
        state: &ViewerState,
    ) -> Option<Self> {
        let size = as_vector(context.viewport_rect().max);
        Some(Self {
            lens: Lens::new(**state.pose.as_ref()?, size),
            landscape: Landscape::clone(state.landscape.as_ref()?),
        })
    }

    /// The ground that is seen at a point, under any water.
    pub(in crate::studio::panels) fn hit_at(&self, point: Pos2) -> Option<GroundHit> {
        let eye = self.lens.eye();
        let direction = self.lens.direction_at(as_vector(point));

        let reach = REACH + REACH_PER_HEIGHT * eye.y.abs();
        self.landscape.cast_ray_so_far(eye, direction, reach)
    }

    /// Where the ground or the sea is seen at a point.
    pub(super) fn position_at(&self, point: Pos2) -> Option<DVec3> {
        let ground = self.hit_at(point)?.position;
        if ground.y < self.floor() {
            self.level_position_at(point, self.floor())
        } else {
            Some(ground)
        }
    }

    /// Where a level plane is seen at a point.
    pub(super) fn level_position_at(&self, point: Pos2, height: f64) -> Option<DVec3> {
        let eye = self.lens.eye();
        let direction = self.lens.direction_at(as_vector(point));

        let distance = (height - eye.y) / direction.y;
        let reach = REACH + REACH_PER_HEIGHT * (eye.y - height).abs();
        (0.0..reach)
            .contains(&distance)
            .then(|| eye + direction * distance)
    }

    pub(super) fn distance_to(&self, position: DVec3) -> f64 {
        self.lens.eye().distance(position)
    }

    /// The places, lifted on to the ground or the sea.
    pub(super) fn positions_of(&self, places: &[DVec2]) -> Vec<DVec3> {
        let mut sampler = self.landscape.terrain().sampler();
        sampler.never_wait();
        let pairs: Vec<_> = places.iter().map(DVec2::to_array).collect();

        let lift = |(place, height): (&DVec2, f32)| {
            DVec3::new(place.x, f64::from(height).max(self.floor()), place.y)
        };
        places
            .iter()
            .zip(sampler.heights_at(&pairs))
            .map(lift)
            .collect()
    }

    /// `None` behind the camera.
    pub(super) fn point_of(&self, position: DVec3) -> Option<Pos2> {
        let point = self.lens.point_of(position)?;
        let is_drawn = point.abs().max_element() < FARTHEST_DRAWN;
        is_drawn.then(|| Pos2::new(point.x as f32, point.y as f32))
    }

    /// The place on a ring that is furthest to the right.
    pub(super) fn right_of(&self, center: DVec2, radius: f64) -> DVec2 {
        center + self.lens.right().xz() * radius
    }

    fn floor(&self) -> f64 {
        let sea_level = self.landscape.terrain().sea_level();
        sea_level.map_or(f64::MIN, f64::from)
    }
}

/// Drawing.
impl GroundView {
    pub(super) fn paint_ring(&self, painter: &Painter, center: DVec2, radius: f64, color: Color32) {
        let corner =
            |index| center + radius * DVec2::from_angle(TAU * index as f64 / PIECES as f64);
        let corners: Vec<_> = (0..=PIECES).map(corner).collect();
        self.paint_line(painter, &corners, color);
    }

    pub(super) fn paint_line(&self, painter: &Painter, corners: &[DVec2], color: Color32) {
        let pieces = PIECES.div_ceil(corners.len().max(1));
        let mut places = Vec::new();
        for &[from, to] in corners.array_windows() {
            places.extend((0..pieces).map(|piece| from.lerp(to, piece as f64 / pieces as f64)));
        }
        places.extend(corners.last());

        let positions = self.positions_of(&places);
        let points: Vec<_> = positions.iter().map(|&at| self.point_of(at)).collect();
        for run in points.split(Option::is_none) {
            let run: Vec<_> = run.iter().flatten().copied().collect();
            painter.line(run.clone(), Stroke::new(LINE_WIDTH + 2.0, SHADOW));
            painter.line(run, Stroke::new(LINE_WIDTH, color));
        }
    }
}

fn as_vector(point: Pos2) -> DVec2 {
    DVec2::new(point.x.into(), point.y.into())
}

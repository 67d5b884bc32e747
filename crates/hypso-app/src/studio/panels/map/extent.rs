//! The part of the world that the map shows, and where its places are on screen.

use bevy::math::DVec2;
use bevy_egui::egui::{Pos2, Rect, Vec2, vec2};
use hypso_config::schema::Region;
use hypso_terrain::Window;

/// The map reaches this many times as far as the camera, to keep it off the edge.
const CAMERA_MARGIN: f64 = 1.1;
/// A map that would have to grow more than this leaves the region, and follows the camera.
const GREATEST_GROWTH: f64 = 8.0;
/// In the map's widths. What is further off is drawn there, to keep within an f32's precision.
const FARTHEST_DRAWN: f64 = 9.0;

/// A square of the world, in metres.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent {
    pub middle: DVec2,
    pub width: f64,
}

impl Extent {
    pub(super) fn of_region(region: &Region) -> Self {
        Self {
            middle: region.center.into(),
            width: region.size,
        }
    }

    /// Holds the region with room round it, and the camera. It changes in steps, so the map is
    /// seldom drawn again.
    pub(super) fn holding(region: &Region, camera: DVec2) -> Self {
        let middle = DVec2::from(region.center);
        let least_width = 2.0 * region.size;
        let needed_width = 2.0 * CAMERA_MARGIN * (camera - middle).abs().max_element();
        let growth = (needed_width / least_width).max(1.0);

        if growth <= GREATEST_GROWTH {
            let doublings = growth.log2().ceil();
            Self {
                middle,
                width: least_width * doublings.exp2(),
            }
        } else {
            Self {
                middle: (camera / region.size).round() * region.size,
                width: 2.0 * least_width,
            }
        }
    }

    /// Samples it from edge to edge, with this many along a side.
    pub(super) fn window(self, side: usize) -> Window {
        let corner = self.middle - self.width / 2.0;
        Window::new(corner.into(), self.width / (side - 1) as f64, [side; 2])
    }
}

/// Converts between the world and the map on screen.
pub(super) struct MapScale {
    world: Extent,
    screen: Rect,
}

impl MapScale {
    pub(super) fn new(world: Extent, screen: Rect) -> Self {
        Self { world, screen }
    }

    pub(super) fn point_of(&self, place: DVec2) -> Pos2 {
        let limit = DVec2::splat(FARTHEST_DRAWN);
        let in_widths = (place - self.world.middle) / self.world.width;
        let in_widths = in_widths.clamp(-limit, limit).as_vec2();
        self.screen.center() + vec2(in_widths.x, in_widths.y) * self.screen.width()
    }

    pub(super) fn rect_of(&self, extent: Extent) -> Rect {
        let north_west = self.point_of(extent.middle - extent.width / 2.0);
        let south_east = self.point_of(extent.middle + extent.width / 2.0);
        Rect::from_min_max(north_west, south_east)
    }

    pub(super) fn place_at(&self, point: Pos2) -> DVec2 {
        self.world.middle + self.in_metres(point - self.screen.center())
    }

    pub(super) fn in_metres(&self, offset: Vec2) -> DVec2 {
        DVec2::new(offset.x.into(), offset.y.into()) * self.metres_a_point()
    }

    /// To whole metres, or to the largest power of ten that is no wider than a point.
    pub(super) fn round(&self, place: DVec2) -> DVec2 {
        let zeros = self.metres_a_point().log10().floor().max(0.0);
        let step = 10f64.powf(zeros);
        // Adding zero turns -0 into 0.
        (place / step).round() * step + 0.0
    }

    fn metres_a_point(&self) -> f64 {
        self.world.width / f64::from(self.screen.width())
    }
}

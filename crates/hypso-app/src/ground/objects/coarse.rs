//! The ground as a far chunk's mesh has it. That cuts off crests, where trees would hang in the air.

use bevy::math::{DVec2, FloatExt};
use hypso_terrain::{Sampler, Window};

pub(super) struct CoarseGround {
    /// Of its first vertex, in cells from the world's origin.
    first: DVec2,
    /// In metres.
    cell: f64,
    columns: usize,
    heights: Vec<f32>,
}

impl CoarseGround {
    /// Over the rectangle between a north-west and a south-east corner.
    pub(super) fn sample(sampler: &mut Sampler, corners: [DVec2; 2], cell: f64) -> Self {
        let [first, last] = corners.map(|corner| (corner / cell).floor());
        let size = (last - first + 2.0).to_array().map(|count| count as usize);

        let mut heights = vec![0.0; size[0] * size[1]];
        let window = Window::new((first * cell).into(), cell, size);
        sampler.heights(&window, &mut heights);
        Self {
            first,
            cell,
            columns: size[0],
            heights,
        }
    }

    /// At a place within the rectangle.
    pub(super) fn height(&self, place: DVec2) -> f32 {
        let cells = place / self.cell;
        let [column, row] = (cells.floor() - self.first).to_array();
        let at = row as usize * self.columns + column as usize;

        let share = (cells - cells.floor()).as_vec2();
        let along = |at: usize| self.heights[at].lerp(self.heights[at + 1], share.x);
        along(at).lerp(along(at + self.columns), share.y)
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::{Config, Source};
    use hypso_terrain::Terrain;

    use super::*;

    #[test]
    fn it_cuts_off_a_crest_between_its_vertices_and_keeps_a_slope() {
        // A roof whose crest runs along x = -8, and that falls 1 m in a metre.
        let text = "(layers: [Add(height: -1, of: Distance([(-8, -900), (-8, 900)]))])";
        let config = Config::parse(Source::from_text("roof", text)).unwrap();
        let mut sampler = Terrain::new(&config).unwrap().sampler();
        let corners = [DVec2::new(-30.0, -5.0), DVec2::new(32.0, 40.0)];
        let coarse = CoarseGround::sample(&mut sampler, corners, 16.0);

        assert_eq!(coarse.height(DVec2::new(-8.0, 3.0)), -8.0);
        assert_eq!(coarse.height(DVec2::new(20.0, -5.0)), -28.0);
        assert_eq!(coarse.height(corners[1]), -40.0);
    }
}

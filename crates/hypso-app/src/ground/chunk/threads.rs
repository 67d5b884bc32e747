//! A far chunk's rivers as lines, three times as fine as its other textures. In those a brook
//! would be either a row of dots or ten times too wide.

use bevy::math::{DVec2, FloatExt};
use bevy::prelude::*;
use hypso_terrain::Reach;

use super::samples::river_margin;
use crate::ground::quadtree::ChunkKey;

/// How many times as fine they are, as in `threads.wgsl`.
pub(super) const FINENESS: usize = 3;
/// In cells: the thinnest line. A thinner one would fall between them.
const THINNEST: f32 = 1.15;

/// The share of water round each corner of so many cells along the chunk's side.
pub(super) fn draw(reaches: &[Reach], key: ChunkKey, cells: usize) -> Vec<u8> {
    let mut picture = Picture {
        cells,
        shares: vec![0; (cells + 1) * (cells + 1)],
    };
    let cells_a_metre = cells as f64 / key.width();
    // A wider one may be unknown to a neighbour that it reaches, and the depths show it well.
    let widest = 2.0 * river_margin(FINENESS as f64 / cells_a_metre);

    for [from, to] in reaches.iter().flat_map(|it| it.points.array_windows()) {
        let ends = [from, to].map(|it| (DVec2::from(it.place) - key.corner()) * cells_a_metre);
        let width = f64::from(from.width.lerp(to.width, 0.5));
        if width <= widest {
            picture.draw_piece(ends.map(|it| it.as_vec2()), (width * cells_a_metre) as f32);
        }
    }
    picture.shares
}

struct Picture {
    cells: usize,
    shares: Vec<u8>,
}

impl Picture {
    /// Lengths are in cells.
    fn draw_piece(&mut self, [from, to]: [Vec2; 2], width: f32) {
        // In true proportion a brook would be lost, where a real one glints.
        let strength = (width / THINNEST).sqrt().min(1.0);
        let reach = width.max(THINNEST) / 2.0 + 0.5;

        let last_corner = IVec2::splat(self.cells as i32);
        let first = (from.min(to) - reach).ceil().as_ivec2().max(IVec2::ZERO);
        let last = (from.max(to) + reach).floor().as_ivec2().min(last_corner);
        let run = to - from;

        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let offset = ivec2(column, row).as_vec2() - from;
                let along = offset.dot(run) / run.length_squared().max(f32::MIN_POSITIVE);
                let aside = offset.distance(along.clamp(0.0, 1.0) * run);

                let share = strength * (reach - aside).clamp(0.0, 1.0);
                let drawn = &mut self.shares[row as usize * (self.cells + 1) + column as usize];
                *drawn = (*drawn).max((255.0 * share).round() as u8);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::{Config, Source};
    use hypso_terrain::Terrain;

    use super::super::samples::{ChunkSampler, TEXELS};
    use super::*;

    const CELLS: usize = FINENESS * TEXELS;

    /// The rows of a chunk 2048 m wide, whose cells are 16 / 3 m wide.
    fn rows(width: f32, east: i64) -> Vec<Vec<u8>> {
        let river = format!("River(points: [(-900, 300), (5000, 1500)], width: {width})");
        let text = format!("(layers: [Add(height: 100), {river}])");
        let terrain = Terrain::new(&Config::parse(Source::from_text("test", &text)).unwrap());
        let key = ChunkKey {
            level: 7,
            index: [east, 0],
        };

        let samples = ChunkSampler::new(&terrain.unwrap()).sample(key, TEXELS);
        let shares = draw(&samples.reaches, key, CELLS);
        shares.chunks(CELLS + 1).map(<[u8]>::to_vec).collect()
    }

    fn column(rows: &[Vec<u8>], column: usize) -> Vec<f32> {
        rows.iter()
            .map(|row| f32::from(row[column]) / 255.0)
            .collect()
    }

    #[test]
    fn a_river_has_its_true_width_and_a_brook_is_thin_but_unbroken() {
        let [river, brook] = [32.0, 1.5].map(|width| rows(width, 0));
        let across_river = 6.0 * 5900f32.hypot(1200.0) / 5900.0;

        for at in 0..=CELLS {
            let covered: f32 = column(&river, at).iter().sum();
            assert!((covered - across_river).abs() < 0.1, "{covered} at {at}");

            let shares = column(&brook, at);
            assert!(shares.iter().any(|&it| it > 0.25), "a gap at {at}");
            assert!(shares.iter().filter(|&&it| it > 0.0).count() <= 3);
        }
    }

    #[test]
    fn lines_meet_at_a_border() {
        let [west, east] = [0, 1].map(|east| rows(9.0, east));
        let [left, right] = [column(&west, CELLS), column(&east, 0)];

        assert!(left.iter().any(|&it| it > 0.9));
        assert!(left.iter().zip(&right).all(|(a, b)| (a - b).abs() < 0.01));
    }
}

//! Noise that tiles, which `hypso-noise` is made never to do.

use std::ops::{Add, Mul};

use bevy::math::{FloatExt, IVec2, Vec2};

use super::SIDE;
use crate::ground::art::random::Random;

/// A number for each texel of a tile.
#[derive(Clone)]
pub(super) struct Map(pub Vec<f32>);

/// Texels beyond the tile wrap round.
#[inline]
pub(super) fn index(texel: IVec2) -> usize {
    let wrapped = texel & (SIDE as i32 - 1);
    wrapped.y as usize * SIDE + wrapped.x as usize
}

/// Row by row.
pub(super) fn texels() -> impl Iterator<Item = IVec2> {
    (0..SIDE * SIDE).map(|at| IVec2::new((at % SIDE) as i32, (at / SIDE) as i32))
}

impl Map {
    pub(super) fn from_fn(value: impl FnMut(IVec2) -> f32) -> Self {
        Self(texels().map(value).collect())
    }

    #[inline]
    pub(super) fn at(&self, texel: IVec2) -> f32 {
        self.0[index(texel)]
    }

    pub(super) fn map(mut self, change: impl Fn(f32) -> f32) -> Self {
        for value in &mut self.0 {
            *value = change(*value);
        }
        self
    }

    /// From 0.
    pub(super) fn deviation(&self) -> f32 {
        let squares: f64 = self.0.iter().map(|&value| f64::from(value * value)).sum();
        (squares / self.0.len() as f64).sqrt() as f32
    }

    /// With a mean of 0.
    pub(super) fn centered(self) -> Self {
        let sum: f64 = self.0.iter().copied().map(f64::from).sum();
        let mean = (sum / self.0.len() as f64) as f32;
        self.map(|value| value - mean)
    }

    /// With a mean of 0 and a standard deviation of 1.
    pub(super) fn standardized(self) -> Self {
        let centered = self.centered();
        let deviation = centered.deviation();
        centered * deviation.recip()
    }
}

impl Add for Map {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (value, other) in self.0.iter_mut().zip(other.0) {
            *value += other;
        }
        self
    }
}

impl Mul<f32> for Map {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        self.map(|value| value * factor)
    }
}

/// Gradient noise with `cells` along and down the tile. Its standard deviation is about 0.25.
fn octave(random: &mut Random, cells: [usize; 2]) -> Map {
    let gradients: Vec<_> = (0..cells[0] * cells[1])
        .map(|_| random.on_circle())
        .collect();

    // For each column and each row: the corners on its two sides, and how far it is between them.
    let [columns, rows] = cells.map(|count| {
        let shift = random.between(0.0, count as f32);
        let locate = |texel: usize| {
            let place = (texel * count) as f32 / SIDE as f32 + shift;
            let corners = [0, 1].map(|step| (place as usize + step) % count);
            (corners, place.fract())
        };
        (0..SIDE).map(locate).collect::<Vec<_>>()
    });

    let ease = |share: f32| share * share * (3.0 - 2.0 * share);
    Map::from_fn(|texel| {
        let ([left, right], x) = columns[texel.x as usize];
        let ([top, bottom], y) = rows[texel.y as usize];
        let along = |row: usize, y: f32| {
            let from_left = gradients[row * cells[0] + left].dot(Vec2::new(x, y));
            let from_right = gradients[row * cells[0] + right].dot(Vec2::new(x - 1.0, y));
            from_left.lerp(from_right, ease(x))
        };
        along(top, y).lerp(along(bottom, y - 1.0), ease(y))
    })
}

/// Octaves, each twice as fine as the last and `gain` times as strong. It is standardized.
pub(super) fn fractal(random: &mut Random, cells: [usize; 2], octaves: u8, gain: f32) -> Map {
    let mut sum = octave(random, cells);
    for step in 1..octaves {
        sum = sum + octave(random, cells.map(|count| count << step)) * gain.powi(step.into());
    }
    sum.standardized()
}

/// Each texel by itself, in -1..1.
pub(super) fn speckle(random: &mut Random) -> Map {
    Map::from_fn(|_| random.signed())
}

/// Reads a map from up to a few times `texels` aside, so that its straight lines waver.
pub(super) fn warped(map: &Map, [along, down]: &[Map; 2], texels: f32) -> Map {
    Map::from_fn(|texel| {
        let shift = Vec2::new(along.at(texel), down.at(texel)) * texels;
        let corner = texel + shift.floor().as_ivec2();
        let share = shift - shift.floor();

        let row = |left: IVec2| map.at(left).lerp(map.at(left + IVec2::X), share.x);
        row(corner).lerp(row(corner + IVec2::Y), share.y)
    })
}

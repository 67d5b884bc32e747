//! The chance in the built-in patterns and models.

use std::f32::consts::TAU;

use bevy::math::{Vec2, Vec3};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Gives the same numbers for the same seed.
pub(super) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(super) fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.0.random::<f32>()
    }

    /// In -1..1.
    pub(super) fn signed(&mut self) -> f32 {
        self.between(-1.0, 1.0)
    }

    /// In the unit square.
    pub(super) fn place(&mut self) -> Vec2 {
        Vec2::new(self.between(0.0, 1.0), self.between(0.0, 1.0))
    }

    pub(super) fn on_circle(&mut self) -> Vec2 {
        Vec2::from_angle(self.between(0.0, TAU))
    }

    pub(super) fn on_sphere(&mut self) -> Vec3 {
        let up = self.signed();
        let level = self.on_circle() * (1.0 - up * up).sqrt();
        Vec3::new(level.x, up, level.y)
    }
}

//! What the caller chooses.

/// The controls. Lengths are in metres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The distance between samples.
    pub spacing: f32,
    /// Shapes wider than this are kept, and narrower ones give way to valleys.
    pub valley_size: f32,
    /// The steepest slope, as rise over run.
    pub talus: f32,
    /// From 0 to 1: how much sediment levels the valley floors.
    pub deposition: f32,
    /// From 0 to 1: how many basins are kept as lakes.
    pub lakes: f32,
    /// Rivers end at this height, and what lies below it is left alone.
    pub sea_level: Option<f32>,
    /// Picks the courses of the rivers.
    pub seed: u64,
}

impl Settings {
    /// Dry mountains without lakes.
    pub fn new(spacing: f32, valley_size: f32) -> Self {
        Self {
            spacing,
            valley_size,
            talus: 0.73, // 36 degrees, at which loose rock comes to rest.
            deposition: 0.4,
            lakes: 0.0,
            sea_level: None,
            seed: 0,
        }
    }

    /// The sea's level, or a height below all ground if there is no sea.
    pub(super) fn sea(&self) -> f32 {
        self.sea_level.unwrap_or(f32::MIN)
    }
}

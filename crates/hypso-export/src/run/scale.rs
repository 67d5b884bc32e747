//! The one range that all files of an export share.

use crate::error::{Error, refuse};
use crate::plan::Plan;
use crate::range::{Extent, HeightRange};
use crate::request::{Format, MeshFormat};
use crate::sampling::{BandStreamer, Survey, suggest_range};

/// The metres that level ground is said to span, as an engine cannot scale it by 0.
const LEVEL_SPAN: f32 = 1.0;

pub(super) struct HeightScale {
    /// What heights are held to, if anything.
    pub range: Option<HeightRange>,
    /// The heights that were computed to find it, if they were kept.
    pub kept_bands: Vec<Vec<f32>>,
}

/// Tiles of a solid need one base, as those of an integer format need one range.
fn needs_range(plan: &Plan) -> bool {
    let is_tiled_solid = plan.format == Format::Mesh(MeshFormat::Stl) && plan.grid.tiles.is_some();
    plan.format.spans_range() || is_tiled_solid
}

/// Whether it takes a pass over the terrain to find the range.
pub(super) fn needs_survey(plan: &Plan) -> bool {
    needs_range(plan) && plan.range.is_none()
}

impl HeightScale {
    pub(super) fn find(plan: &Plan, streamer: &BandStreamer<'_>) -> Result<Self, Error> {
        if !needs_survey(plan) {
            return Ok(Self {
                range: plan.range.or(plan.format.own_range()),
                kept_bands: Vec::new(),
            });
        }

        if plan.grid.only_tile.is_some() {
            let suggestion = suggest_range(streamer.terrain, &plan.grid.whole());
            refuse!(
                "one tile cannot know the range of the others, so it needs --range: \
                 try --range {suggestion}"
            );
        }
        Self::survey(plan, streamer)
    }

    fn survey(plan: &Plan, streamer: &BandStreamer<'_>) -> Result<Self, Error> {
        let mut extent = Extent::EMPTY;
        let mut kept_bands = Vec::new();
        for tile in plan.grid.tiles_to_make() {
            let is_only_file = tile.is_none();
            let survey = Survey::of(streamer, &plan.grid.window(tile), is_only_file)
                .map_err(|cause| Error::writing(&plan.names.heights(tile), cause))?;
            extent.include(survey.extent);
            kept_bands = survey.bands;
        }

        let mut range = extent.range();
        if range.min == range.max && plan.engine.is_some() {
            // Far from 0, adding a metre leaves an f32 as it was.
            range.max = (range.min + LEVEL_SPAN).max(range.min.next_up());
        }
        Ok(Self {
            range: Some(range),
            kept_bands,
        })
    }

    /// The range for the JSON: one that was set or surveyed, or else what the files hold.
    pub(super) fn stated_range(&self, plan: &Plan, extent: Extent) -> HeightRange {
        match self.range {
            Some(range) if needs_range(plan) || plan.range.is_some() => range,
            Some(formats_own) => formats_own.narrowed_to(extent),
            None => extent.range(),
        }
    }
}

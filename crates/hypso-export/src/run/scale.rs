//! The one range that all files of an export share.

use crate::error::{Error, refuse};
use crate::plan::Plan;
use crate::range::{Extent, HeightRange};
use crate::request::{Format, MeshFormat};
use crate::sampling::{BandStreamer, Keeping, KeptHeights, suggest_range, survey};

/// The metres that level ground is said to span, as an engine cannot scale it by 0.
const LEVEL_SPAN: f32 = 1.0;

const MASK: HeightRange = HeightRange { min: 0.0, max: 1.0 };

pub(super) struct HeightScale {
    /// What heights are held to, if anything.
    pub range: Option<HeightRange>,
    /// The heights that were computed to find it, if they were kept.
    pub kept: Option<KeptHeights>,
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
    pub(super) fn find(
        plan: &Plan,
        streamer: &BandStreamer<'_>,
        keeping: Option<Keeping>,
    ) -> Result<Self, Error> {
        if !needs_survey(plan) {
            return Ok(Self {
                range: plan.range.or(plan.format.own_range()),
                kept: None,
            });
        }

        if plan.grid.only_tile.is_some() {
            let suggestion = suggest_range(streamer, &plan.grid).map_err(|_| Error::Cancelled)?;
            refuse!(
                "one tile cannot know the range of the others, so it needs --range: \
                 try --range {suggestion}"
            );
        }
        Self::survey(plan, streamer, keeping)
    }

    fn survey(
        plan: &Plan,
        streamer: &BandStreamer<'_>,
        keeping: Option<Keeping>,
    ) -> Result<Self, Error> {
        let failed = |cause| Error::writing(&plan.names.heights(None), cause);
        let start_keeping = |keeping| KeptHeights::new(keeping, plan.names.folder());
        let mut kept = keeping.map(start_keeping).transpose().map_err(failed)?;

        let mut extent = Extent::EMPTY;
        for tile in plan.grid.tiles_to_make() {
            extent.include(survey(streamer, &plan.grid, tile, kept.as_mut()).map_err(failed)?);
        }

        let mut range = extent.range();
        // A mask keeps its meaning: black is 0 and white is 1, whatever it reaches here.
        if plan.field.is_some() && MASK.min <= range.min && range.max <= MASK.max {
            range = MASK;
        }
        if range.min == range.max && plan.engine.is_some() {
            // Far from 0, adding a metre leaves an f32 as it was.
            range.max = (range.min + LEVEL_SPAN).max(range.min.next_up());
        }
        Ok(Self {
            range: Some(range),
            kept,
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

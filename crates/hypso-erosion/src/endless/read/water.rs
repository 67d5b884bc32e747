//! Streams and lakes at any place.

use super::reader::{Reader, Sample};
use crate::DRY;
use crate::endless::curves::pieces::{Bank, REACH, Section};
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::laws::depth;
use crate::endless::tiles::SHORE_CELLS;

impl Reader<'_> {
    #[inline(always)]
    pub(super) fn bank(&self, sample: &Sample) -> Option<Bank> {
        self.tile.pieces.nearest(sample.spot.cell, sample.place)
    }

    #[inline(always)]
    fn bank_of_wider(&self, narrowest: f32, sample: &Sample) -> Option<Bank> {
        self.bank(sample)
            .filter(|bank| 2.0 * bank.section.half_width >= narrowest)
    }

    /// The level of the lake at a place or just beside it.
    #[inline]
    pub(super) fn lake_level(&self, sample: &Sample) -> Option<f32> {
        let bodies = &self.tile.relief.bodies;
        let numbers = sample.spot.corners(&bodies.numbers);
        if numbers == [0; 4] {
            return None;
        }

        let bodies = numbers
            .into_iter()
            .filter_map(|number| bodies.numbered(number));
        bodies
            .filter(|body| body.is_lake())
            .map(|lake| lake.level)
            .reduce(least)
    }

    pub(super) fn water_depths(&mut self, out: &mut [f32]) {
        /// The depth of a stream that is drawn wider than it is, in metres: at the line's edge, and
        /// what its middle adds.
        const LINE_DEPTH: [f32; 2] = [0.02, 0.05];

        self.true_depths(0.0, out);
        self.draw_lines(|index, _, nearness| {
            if nearness > 0.0 && out[index] <= 0.0 {
                out[index] = LINE_DEPTH[0] + LINE_DEPTH[1] * nearness;
            }
        });
    }

    /// The depth falls evenly through 0 at a line's edge, so that a picture finds that between samples.
    pub(super) fn visible_depths(&mut self, out: &mut [f32]) {
        /// Widens the line by this share, so that it does not thin out midway between samples.
        const VISIBLE_MARGIN: f32 = 0.35;
        /// In samples. A wider river needs no line, which would stand out of its surface.
        const WIDEST_LINED: f32 = 3.0;

        let widest = WIDEST_LINED * self.query.line_width as f32;
        self.true_depths(0.0, out);
        self.draw_lines(|index, section, nearness| {
            if 2.0 * section.half_width < widest {
                let line = depth(section.half_width) * (nearness + VISIBLE_MARGIN);
                out[index] = most(out[index], line);
            }
        });
    }

    /// Of lakes, and of streams that are at least `narrowest` metres wide.
    pub(super) fn true_depths(&mut self, narrowest: f32, out: &mut [f32]) {
        // Most windows have little water, and the ground is costly.
        let mut is_dry = true;
        self.each(|reader, sample| {
            is_dry &= reader.bank_of_wider(narrowest, sample).is_none()
                && reader.lake_level(sample).is_none()
        });
        if is_dry {
            return out.fill(DRY);
        }

        self.heights(out);
        self.each(|reader, sample| {
            out[sample.index] = reader.water_depth(narrowest, sample, out[sample.index])
        });
    }

    fn water_depth(&self, narrowest: f32, sample: &Sample, ground: f32) -> f32 {
        /// Beside a stream the depth falls at least this steeply, so that low ground stays dry.
        const SHORE_SLOPE: f32 = 0.1;

        if self.share(sample) == 0.0 {
            return DRY;
        }
        let lake = self.lake_level(sample).map(|level| level - ground);
        let stream = self.bank_of_wider(narrowest, sample).map(|bank| {
            let depth = bank.section.surface - ground;
            if bank.outside < 0.0 {
                depth
            } else {
                most(least(depth, -SHORE_SLOPE * bank.outside), DRY)
            }
        });
        lake.into_iter().chain(stream).reduce(most).unwrap_or(DRY)
    }

    pub(super) fn flows(&mut self, out: &mut [f32]) {
        /// A stream's flow covers its banks to the first of these many cells, and ends at the second.
        const BANKS: [f32; 2] = [0.6, 1.0];

        self.each(|reader, sample| {
            let on_banks =
                |bank: Bank| 1.0 - smoothstep(BANKS[0], BANKS[1], bank.outside / reader.spacing);
            let stream = reader
                .bank(sample)
                .map_or(0.0, |bank| bank.section.area * on_banks(bank));
            out[sample.index] =
                reader.share(sample) * most(sample.spot.linear(&reader.tile.flow), stream);
        });
        self.draw_lines(|index, section, nearness| {
            if nearness > 0.0 {
                out[index] = most(out[index], section.area);
            }
        });
    }

    /// Calls `draw` for each sample near a stream, with how near it is: 1 on the stream, and 0 at the
    /// edge of a line of the query's width. Wide lines show only the larger streams.
    fn draw_lines(&self, mut draw: impl FnMut(usize, Section, f32)) {
        /// Half a line's width, in samples: a little more than leaves no gap in a diagonal.
        const HALF_LINE: f64 = 0.56;
        /// A line is drawn for a stream that drains this many samples. More would hide the land.
        const LINE_SAMPLES: f64 = 100.0;

        let half_line = (HALF_LINE * self.query.line_width) as f32;
        if half_line == 0.0 {
            return;
        }

        let least_area =
            (LINE_SAMPLES * self.query.line_width * self.query.line_width * 1e-6) as f32;
        let sees_that_far =
            |&level: &u8| REACH * self.rivers.settings.spacing(level) as f32 >= half_line;
        let level = (0..=self.level).rev().find(sees_that_far).unwrap_or(0);
        let Some(mut reader) = Reader::new(self.rivers, level, self.query) else {
            return;
        };
        reader.each(|reader, sample| {
            let Some(Bank { outside, section }) = reader.bank(sample) else {
                return;
            };
            let nearness = 1.0 - (outside + section.half_width) / half_line;
            if section.area >= least_area && reader.share(sample) > 0.0 {
                draw(sample.index, section, nearness);
            }
        });
    }

    /// It grows with the distance from the water, and without bound as that nears its limit.
    pub(super) fn leeway(&self, sample: &Sample) -> f32 {
        /// The slope that a later change may give a bank.
        const BANK_SLOPE: f32 = 0.4;
        /// The ground that is held as firmly as the water, in metres from it.
        const BANK_WIDTH: f32 = 2.0;

        // A little short of the limit, which the tile holds only roughly.
        let farthest = 0.98 * SHORE_CELLS as f32 * self.spacing;
        let mut distance = sample.spot.linear(&self.tile.shore_distance);
        let share = self.share(sample);
        if distance >= farthest || share == 0.0 {
            return f32::MAX;
        }

        if let Some(bank) = self.bank(sample) {
            let outside = most(bank.outside, 0.0);
            let by_cells = smoothstep(0.5, 1.0, outside / (REACH * self.spacing));
            distance = lerp(least(outside, distance), distance, by_cells);
        }
        (BANK_SLOPE * most(distance - BANK_WIDTH, 0.0) / (1.0 - distance / farthest)
            + (1.0 - share))
            / share
    }
}

//! The heights that a file spans, and those that the ground reaches.

/// The heights that a file spans, in metres. Those beyond it saturate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeightRange {
    pub min: f32,
    pub max: f32,
}

impl HeightRange {
    fn holds(self, extent: Extent) -> bool {
        self.min <= extent.lowest && extent.highest <= self.max
    }

    /// The part of it that the ground reaches.
    pub(crate) fn narrowed_to(self, extent: Extent) -> Self {
        Self {
            min: extent.lowest.clamp(self.min, self.max),
            max: extent.highest.clamp(self.min, self.max),
        }
    }
}

/// What was seen of some heights, before they were held to a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub lowest: f32,
    pub highest: f32,
    /// How many lay under the range.
    pub below: u64,
    /// How many lay over it.
    pub above: u64,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self {
        lowest: f32::INFINITY,
        highest: f32::NEG_INFINITY,
        below: 0,
        above: 0,
    };

    pub(crate) fn of(heights: &[f32]) -> Self {
        // Many extremes are kept side by side, so that the loop compiles to vector instructions.
        const LANES: usize = 256;
        let mut lows = [f32::INFINITY; LANES];
        let mut highs = [f32::NEG_INFINITY; LANES];

        for block in heights.chunks(LANES) {
            for ((low, high), &height) in lows.iter_mut().zip(&mut highs).zip(block) {
                *low = if *low < height { *low } else { height };
                *high = if *high > height { *high } else { height };
            }
        }

        Self {
            lowest: lows.into_iter().fold(f32::INFINITY, f32::min),
            highest: highs.into_iter().fold(f32::NEG_INFINITY, f32::max),
            ..Self::EMPTY
        }
    }

    /// Measures the heights, and then holds them to the range.
    pub(crate) fn saturate(heights: &mut [f32], range: Option<HeightRange>) -> Self {
        let mut extent = Self::of(heights);

        if let Some(range) = range
            && !range.holds(extent)
        {
            for height in heights {
                extent.below += u64::from(*height < range.min);
                extent.above += u64::from(*height > range.max);
                *height = height.clamp(range.min, range.max);
            }
        }
        extent
    }

    pub(crate) fn include(&mut self, other: Self) {
        self.lowest = self.lowest.min(other.lowest);
        self.highest = self.highest.max(other.highest);
        self.below += other.below;
        self.above += other.above;
    }

    /// The range that just holds it.
    pub(crate) fn range(self) -> HeightRange {
        HeightRange {
            min: self.lowest,
            max: self.highest,
        }
    }
}

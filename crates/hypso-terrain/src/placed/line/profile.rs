//! The heights along a line. `distances` are those of its stations from the first.

/// The heights that a station may have.
#[derive(Clone, Copy)]
pub(in crate::placed) struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub(in crate::placed) const ANY: Self = Self::at_least(-1e30);

    pub(in crate::placed) const fn at_least(low: f64) -> Self {
        Self { low, high: 1e30 }
    }

    pub(in crate::placed) fn exactly(height: f64) -> Self {
        Self {
            low: height,
            high: height,
        }
    }

    fn nearest(self, height: f64) -> f64 {
        let raised = if height > self.low { height } else { self.low };
        if raised < self.high {
            raised
        } else {
            self.high
        }
    }

    /// The part of it that is nearest to `other`, or within that.
    fn toward(self, other: Self) -> Self {
        Self {
            low: self.nearest(other.low),
            high: self.nearest(other.high),
        }
    }

    fn widened(self, by: f64) -> Self {
        Self {
            low: self.low - by,
            high: self.high + by,
        }
    }
}

/// Heights near the `ground` that never change by more than `grade` a metre, with cut and fill in
/// balance. Each list of `demands` is met as far as the lists before it allow.
pub(in crate::placed) fn graded(
    distances: &[f64],
    ground: &[f64],
    grade: f64,
    demands: &[Vec<Span>],
) -> Vec<f64> {
    /// How often the ground's bumps are smoothed, and then the road's crests and dips.
    const SMOOTHINGS: [usize; 2] = [4, 12];

    let rises: Vec<_> = steps(distances).map(|step| step * grade).collect();
    let mut spans = vec![Span::ANY; ground.len()];
    for wishes in demands {
        narrow(&mut spans, wishes, &rises);
    }

    let mut heights = ground.to_vec();
    for _ in 0..SMOOTHINGS[0] {
        smooth(&mut heights, distances);
    }

    // Halfway between the road that only fills and the one that only cuts.
    let filled = envelope(heights.clone(), &rises);
    let cut = envelope(heights.iter().map(|height| -height).collect(), &rises);
    for (station, height) in heights.iter_mut().enumerate() {
        *height = spans[station].nearest(0.5 * (filled[station] - cut[station]));
    }

    // Neither step can steepen it.
    for _ in 0..SMOOTHINGS[1] {
        smooth(&mut heights, distances);
        for (height, span) in heights.iter_mut().zip(&spans) {
            *height = span.nearest(*height);
        }
    }
    heights
}

/// A surface that never rises, and is no higher than `wanted` where its `spans` allow that. Those
/// must not rise either. It drops by at least `falls` from each station to the next.
pub(in crate::placed) fn falling(wanted: &[f64], falls: &[f64], spans: &[Span]) -> Vec<f64> {
    let mut surface = vec![spans[0].nearest(wanted[0])];
    for station in 1..wanted.len() {
        let before = surface[station - 1];
        let next = wanted[station].min(before - falls[station - 1]);
        surface.push(spans[station].nearest(next).min(before));
    }
    surface
}

/// A falling surface with the brink of each step worn down. Nothing is raised.
pub(in crate::placed) fn worn(
    mut surface: Vec<f64>,
    distances: &[f64],
    spans: &[Span],
) -> Vec<f64> {
    const SMOOTHINGS: usize = 16;

    for _ in 0..SMOOTHINGS {
        let before = surface.clone();
        smooth(&mut surface, distances);
        for station in 1..surface.len() {
            let worn = spans[station]
                .nearest(surface[station])
                .min(before[station]);
            surface[station] = worn.min(surface[station - 1]);
        }
    }
    surface
}

fn steps(distances: &[f64]) -> impl Iterator<Item = f64> {
    distances.array_windows().map(|[a, b]| b - a)
}

/// Narrows spans toward some wishes, so that a line can still pass through all of them.
fn narrow(spans: &mut [Span], wishes: &[Span], rises: &[f64]) {
    spans[0] = spans[0].toward(wishes[0]);
    for station in 1..spans.len() {
        let reachable = spans[station - 1].widened(rises[station - 1]);
        spans[station] = spans[station].toward(reachable).toward(wishes[station]);
    }

    for station in (0..rises.len()).rev() {
        spans[station] = spans[station].toward(spans[station + 1].widened(rises[station]));
    }
}

/// The lowest line that is nowhere under `heights`, and no steeper than `rises`.
fn envelope(mut heights: Vec<f64>, rises: &[f64]) -> Vec<f64> {
    for (station, rise) in rises.iter().enumerate() {
        heights[station + 1] = heights[station + 1].max(heights[station] - rise);
    }
    for (station, rise) in rises.iter().enumerate().rev() {
        heights[station] = heights[station].max(heights[station + 1] - rise);
    }
    heights
}

/// Takes each station halfway to the straight line between its neighbours.
fn smooth(heights: &mut [f64], distances: &[f64]) {
    let mut before = heights[0];
    for (index, [back, here, ahead]) in distances.array_windows().enumerate() {
        let own = heights[index + 1];
        let straight = before + (heights[index + 2] - before) * (here - back) / (ahead - back);
        heights[index + 1] = 0.5 * (own + straight);
        before = own;
    }
}

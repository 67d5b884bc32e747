//! From heights and masks to splat weights and colours.

use hypso_config::schema::Colors;

/// The colours of a config. They are blended as sRGB, as a paint program's gradients are.
#[derive(Clone, Debug)]
pub(crate) struct Palette {
    ramp: Vec<(f32, [f32; 3])>,
    bands: bool,
    /// Steep ground, then each material: the order in which they cover the ramp.
    covers: Vec<[f32; 3]>,
    /// "ground", and then one for each cover.
    pub names: Vec<String>,
}

impl Palette {
    pub(crate) fn new(colors: &Colors) -> Self {
        let mut ramp: Vec<_> = colors
            .ramp
            .iter()
            .map(|(height, color)| (*height as f32, color.map(f32::from)))
            .collect();
        ramp.sort_by(|a, b| a.0.total_cmp(&b.0));
        let steep = colors.steep.iter().map(|steep| ("steep", steep.color));
        let covers = steep.chain(
            colors
                .materials
                .iter()
                .map(|material| (material.name.as_str(), material.color)),
        );
        Self {
            ramp,
            bands: colors.bands,
            names: ["ground"]
                .into_iter()
                .chain(covers.clone().map(|cover| cover.0))
                .map(str::to_owned)
                .collect(),
            covers: covers.map(|cover| cover.1.map(f32::from)).collect(),
        }
    }

    fn ground(&self, height: f32) -> [f32; 3] {
        let above = self.ramp.partition_point(|stop| stop.0 <= height);
        let (low, high) = (
            self.ramp[above.max(1) - 1],
            self.ramp[above.min(self.ramp.len() - 1)],
        );
        let t = if self.bands || low.0 == high.0 {
            0.0
        } else {
            (height - low.0) / (high.0 - low.0)
        };
        [0, 1, 2].map(|i| low.1[i] + (high.1[i] - low.1[i]) * t)
    }

    /// Turns the covers' masks into weights that sum to 1, the ground's first.
    pub(crate) fn weights(masks: Vec<Vec<f32>>, samples: usize) -> Vec<Vec<f32>> {
        let mut weights = masks;
        let mut uncovered = vec![1.0; samples];
        for mask in weights.iter_mut().rev() {
            for (weight, uncovered) in mask.iter_mut().zip(&mut uncovered) {
                *weight = weight.clamp(0.0, 1.0) * *uncovered;
                *uncovered -= *weight;
            }
        }
        weights.insert(0, uncovered);
        weights
    }

    pub(crate) fn colors(&self, heights: &[f32], weights: &[Vec<f32>]) -> Vec<[u8; 3]> {
        let color = |(i, &height): (usize, &f32)| {
            let mut color = self.ground(height).map(|part| part * weights[0][i]);
            for (cover, weights) in self.covers.iter().zip(&weights[1..]) {
                color = [0, 1, 2].map(|part| color[part] + cover[part] * weights[i]);
            }
            color.map(|part| (part + 0.5) as u8)
        };
        heights.iter().enumerate().map(color).collect()
    }
}

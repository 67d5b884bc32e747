//! From heights and masks to splat weights and colours.

use hypso_config::schema::Colors;

/// Red, green and blue, from 0 to 255.
type Color = [f32; 3];

#[derive(Clone, Copy, Debug)]
struct Stop {
    height: f32,
    color: Color,
}

/// The colours of a config. They are blended as sRGB, as a paint program's gradients are.
#[derive(Clone, Debug)]
pub(super) struct Palette {
    /// From the lowest up.
    ramp: Vec<Stop>,
    bands: bool,
    /// Steep ground, then each material: the order in which they cover the ramp.
    covers: Vec<Color>,
    /// "ground", and then one for each cover.
    pub names: Vec<String>,
}

impl Palette {
    pub(super) fn new(colors: &Colors, has_paving: bool) -> Self {
        let stop = |&(height, color): &(f64, [u8; 3])| Stop {
            height: height as f32,
            color: color.map(f32::from),
        };
        let mut ramp: Vec<_> = colors.ramp.iter().map(stop).collect();
        ramp.sort_by(|a, b| a.height.total_cmp(&b.height));

        let mut names = vec!["ground".to_owned()];
        let mut covers = Vec::new();
        if let Some(steep) = &colors.steep {
            names.push("steep".to_owned());
            covers.push(steep.color.map(f32::from));
        }
        for material in &colors.materials {
            names.push(material.name.clone());
            covers.push(material.color.map(f32::from));
        }
        if has_paving {
            names.push("road".to_owned());
            covers.push(colors.road.map(f32::from));
        }

        Self {
            ramp,
            bands: colors.bands,
            covers,
            names,
        }
    }

    /// Turns the covers' masks into weights that sum to 1, the ground's first.
    pub(super) fn weights(masks: Vec<Vec<f32>>, samples: usize) -> Vec<Vec<f32>> {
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

    pub(super) fn colors(&self, heights: &[f32], weights: &[Vec<f32>]) -> Vec<[u8; 3]> {
        let color = |(i, &height): (usize, &f32)| {
            let mut color = self.ground(height).map(|part| part * weights[0][i]);
            for (cover, weights) in self.covers.iter().zip(&weights[1..]) {
                color = [0, 1, 2].map(|part| color[part] + cover[part] * weights[i]);
            }
            color.map(|part| (part + 0.5) as u8)
        };
        heights.iter().enumerate().map(color).collect()
    }

    fn ground(&self, height: f32) -> Color {
        let above = self.ramp.partition_point(|stop| stop.height <= height);
        let low = self.ramp[above.saturating_sub(1)];
        let high = self.ramp[above.min(self.ramp.len() - 1)];

        let is_held = self.bands || low.height == high.height;
        let t = if is_held {
            0.0
        } else {
            (height - low.height) / (high.height - low.height)
        };
        [0, 1, 2].map(|part| low.color[part] + (high.color[part] - low.color[part]) * t)
    }
}

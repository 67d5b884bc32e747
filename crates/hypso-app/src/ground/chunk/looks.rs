//! Which pattern each material has close up.

use std::sync::Arc;

use bevy::prelude::*;
use hypso_config::schema::Look;
use hypso_terrain::Terrain;

use crate::ground::art::{Art, MaterialTextures};

/// Parts of names, and what they suggest. The first that a name has decides.
const SUGGESTIONS: [(Look, &str); 7] = [
    (Look::Road, "road path track trail street asphalt pave"),
    (Look::Snow, "snow glacier firn salt"),
    (
        Look::Scree,
        "scree talus gravel shingle rubble pebble moraine",
    ),
    (
        Look::Rock,
        "steep rock cliff crag stone lava granite basalt",
    ),
    (Look::Sand, "sand beach dune desert"),
    (Look::Soil, "soil dirt mud silt clay earth"),
    (Look::Grass, "grass meadow crop pasture forest wood moss"),
];

/// Metres a metre. The ramp's bare ground turns to rock between these slopes.
const BARE_ROCK_SLOPES: [f32; 2] = [0.55, 0.85];

/// How much of each look a texel has, in the order of [`Look`].
pub(super) type Shares = [f32; 7];

/// How each of a terrain's materials is drawn.
pub(super) struct Looks {
    /// `None` for the ramp, whose look follows its colour, and for steep ground, which the shader
    /// lays over the rest.
    looks: Vec<Option<Look>>,
    /// The index of steep ground among the materials.
    pub steep: Option<usize>,
    pub textured: Vec<Textured>,
    pub textures: Arc<MaterialTextures>,
}

/// A material that has a texture.
#[derive(Clone, Copy)]
pub(in crate::ground) struct Textured {
    pub material: usize,
    /// Of the array textures.
    pub layer: usize,
    /// In metres.
    pub width: f64,
}

impl Looks {
    pub(super) fn of(terrain: &Terrain, art: &Art) -> Self {
        let colors = &terrain.config().terrain().colors;
        let mut all = Self {
            looks: Vec::new(),
            steep: colors.steep.as_ref().map(|_| 1),
            textured: Vec::new(),
            textures: art.textures.clone(),
        };

        for (index, name) in terrain.materials().iter().enumerate() {
            let written = colors.materials.iter().find(|it| it.name == *name);
            let by_color = written.map(|material| likeliest(material.color));
            let look = written.and_then(|material| material.look);
            let look = look.or(suggested_by(name)).or(by_color);
            all.looks.push(look.filter(|_| all.steep != Some(index)));

            let texture = written.and_then(|material| material.texture.as_ref());
            let layer = art.textures.materials.iter().position(|it| it == name);
            if let Some((texture, layer)) = texture.zip(layer) {
                all.textured.push(Textured {
                    material: index,
                    layer,
                    width: texture.size,
                });
            }
        }
        all
    }

    /// `weights` are the materials' own, and `slope` is in metres a metre.
    pub(super) fn shares(
        &self,
        weights: &[Vec<f32>],
        at: usize,
        color: [u8; 3],
        slope: f32,
    ) -> Shares {
        let mut shares = suited_to(color, slope).map(|share| share * weights[0][at]);
        for (look, weights) in self.looks.iter().zip(weights) {
            if let Some(look) = look {
                shares[*look as usize] += weights[at];
            }
        }
        shares
    }
}

fn suggested_by(name: &str) -> Option<Look> {
    hypso_config::suggested_by(name, SUGGESTIONS)
}

fn likeliest(color: [u8; 3]) -> Look {
    let shares = suited_to(color, 0.0);
    let looks = SUGGESTIONS.map(|(look, _)| look).into_iter();
    let likeliest = looks.max_by(|&a, &b| shares[a as usize].total_cmp(&shares[b as usize]));
    likeliest.unwrap_or(Look::Soil)
}

/// Green is grass, white snow, pale sand, grey scree and the rest soil, unless it is steep.
fn suited_to(color: [u8; 3], slope: f32) -> Shares {
    let color = Vec3::from(color.map(f32::from));
    let brightness = color.max_element().max(1.0);
    let saturation = 1.0 - color.min_element() / brightness;
    let greenness = (color.y - color.x.max(color.z)) / brightness;

    let mut shares = Shares::default();
    let mut left = 1.0;
    let mut give = |look: Look, share: f32| {
        shares[look as usize] = left * share;
        left *= 1.0 - share;
    };

    give(
        Look::Grass,
        rise([-0.07, 0.03], greenness) * rise([0.12, 0.25], saturation),
    );
    give(
        Look::Snow,
        rise([185.0, 215.0], color.min_element()) * rise([0.18, 0.1], saturation),
    );
    give(Look::Rock, rise(BARE_ROCK_SLOPES, slope));
    give(Look::Sand, rise([140.0, 185.0], brightness));
    give(
        Look::Scree,
        rise([0.32, 0.16], saturation).max(rise([0.3, 0.6], slope)),
    );
    give(Look::Soil, 1.0);
    shares
}

/// 0 at the first of two values and 1 at the second.
#[inline]
pub(super) fn rise([from, to]: [f32; 2], value: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_look_is_guessed_from_a_name_or_a_colour() {
        assert_eq!(suggested_by("Sandstone"), Some(Look::Rock));
        assert_eq!(suggested_by("red"), None);

        assert_eq!(likeliest([93, 138, 58]), Look::Grass);
        assert_eq!(likeliest([244, 246, 248]), Look::Snow);
        assert_eq!(likeliest([216, 201, 155]), Look::Sand);
        assert_eq!(likeliest([110, 108, 105]), Look::Scree);
        assert_eq!(likeliest([110, 70, 40]), Look::Soil);
    }
}

//! Objects, and the kinds of them that a terrain has.

use std::path::PathBuf;

use hypso_config::Config;
use hypso_config::schema::{self, BuiltInModel};

use super::darts::{Darts, Spot};

/// Headings are whole tenths of a degree and scales thousandths, so that files hold them exactly.
const HEADING_STEPS: f32 = 10.0;
const SCALE_STEPS: f32 = 1000.0;

/// What each of a spot's random numbers decides.
const FOR_DENSITY: u64 = 0;
const FOR_HEADING: u64 = 1;
const FOR_SCALE: u64 = 2;

/// Parts of names, and what they suggest. The first that a name has decides.
const SUGGESTIONS: [(BuiltInModel, &str); 4] = [
    (BuiltInModel::Palm, "palm coconut"),
    (
        BuiltInModel::Rock,
        "rock stone boulder pebble scree rubble crag block",
    ),
    (
        BuiltInModel::Shrub,
        "bush shrub scrub heath gorse fern grass reed weed flower hedge cact",
    ),
    (
        BuiltInModel::Conifer,
        "fir pine spruce larch cedar cypress conifer yew juniper hemlock",
    ),
];

/// What the objects of a [`Scatter`] look like.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// A pointed tree.
    Conifer,
    /// A round tree.
    Broadleaf,
    /// A bare trunk under a crown of fronds.
    Palm,
    /// A bush.
    Shrub,
    /// A boulder.
    Rock,
    /// A glTF file, which may not exist.
    File(PathBuf),
}

impl Model {
    /// In lower case: "conifer", "broadleaf", "palm", "shrub", "rock" or "file".
    pub fn name(&self) -> &'static str {
        match self {
            Self::Conifer => "conifer",
            Self::Broadleaf => "broadleaf",
            Self::Palm => "palm",
            Self::Shrub => "shrub",
            Self::Rock => "rock",
            Self::File(_) => "file",
        }
    }
}

/// One of the config's `objects`: a kind of thing that stands on the ground.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scatter {
    /// What the config calls it.
    pub name: String,
    /// What its objects look like.
    pub model: Model,
    /// The built-in model that stands in where a file cannot be shown. Never [`Model::File`].
    pub likeness: Model,
    /// The least distance between two of them, in metres.
    pub spacing: f64,
    /// The least and the greatest of their scales.
    pub scale: [f32; 2],
    pub(crate) darts: Darts,
}

/// One tree, rock or other thing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Its place among [`crate::Terrain::scatters`].
    pub scatter: usize,
    /// In metres.
    pub east: f64,
    /// In metres.
    pub south: f64,
    /// That of the ground under it, in metres.
    pub height: f32,
    /// Degrees clockwise from north, from 0 up to 360.
    pub heading: f32,
    /// A factor on its model's size.
    pub scale: f32,
}

impl Scatter {
    pub(crate) fn new(scatter: &schema::Scatter, config: &Config, seed: u64) -> Self {
        let likeness = match scatter.model.unwrap_or_else(|| suggested_by(&scatter.name)) {
            BuiltInModel::Conifer => Model::Conifer,
            BuiltInModel::Palm => Model::Palm,
            BuiltInModel::Shrub => Model::Shrub,
            BuiltInModel::Rock => Model::Rock,
            _ => Model::Broadleaf,
        };
        let file = (scatter.file.as_ref()).map(|file| config.resolve(scatter.place.whole(), file));
        let [one, other] = scatter.scale.map(|scale| scale as f32);

        Self {
            name: scatter.name.clone(),
            model: file.map_or(likeness.clone(), Model::File),
            likeness,
            spacing: scatter.spacing,
            scale: [one.min(other), one.max(other)],
            darts: Darts::new(seed, scatter.spacing),
        }
    }

    /// How many objects a square metre has on average, where the density is 1.
    pub fn per_square_metre(&self) -> f64 {
        self.darts.per_square_metre()
    }

    /// Whether a spot has an object at this density. A greater density only adds objects.
    pub(crate) fn fills(spot: &Spot, density: f32) -> bool {
        spot.random(FOR_DENSITY) < density
    }

    /// The object at a spot, where `index` is this scatter's own.
    pub(crate) fn object(&self, index: usize, spot: &Spot, height: f32) -> Object {
        let [east, south] = spot.place;
        let [least, greatest] = self.scale;
        let scale = least + (greatest - least) * spot.random(FOR_SCALE);
        let heading = (spot.random(FOR_HEADING) * 360.0 * HEADING_STEPS).floor();

        Object {
            scatter: index,
            east,
            south,
            height,
            heading: heading / HEADING_STEPS,
            scale: ((scale * SCALE_STEPS).round() / SCALE_STEPS).clamp(least, greatest),
        }
    }
}

fn suggested_by(name: &str) -> BuiltInModel {
    hypso_config::suggested_by(name, SUGGESTIONS).unwrap_or(BuiltInModel::Broadleaf)
}

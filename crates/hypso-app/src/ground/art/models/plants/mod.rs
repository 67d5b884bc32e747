//! The built-in plants. Lengths are in metres.
//!
//! A `spire`, a `palm` and a `crown` on its `skeleton` are each limbs and sheets of `foliage`.
//! Their `shade` is worked out from the whole plant, so that it is lit as a mass.

mod crown;
mod foliage;
mod palm;
mod shade;
mod skeleton;
mod spire;

use std::sync::Arc;

use hypso_config::suggested_by;
use hypso_terrain::Model as Kind;

use super::FORMS;
use super::shape::Shape;
use crate::ground::art::patterns::Bark;
use crate::ground::art::picture::Picture;
use crate::ground::art::random::Random;
use crown::Habit;
use foliage::Spray;

/// A trunk starts this far under the ground, so that it meets a slope.
const ROOT_DEPTH: f32 = 1.2;
/// In radians. Branches that turn by it never line up.
const GOLDEN_ANGLE: f32 = 2.399_963;

/// Parts of names, and what they suggest for a kind of model. The first that a name has decides.
const SUGGESTIONS: [(Kind, Species, &str); 4] = [
    (Kind::Conifer, Species::Pine, "pine cedar"),
    (Kind::Broadleaf, Species::Birch, "birch aspen poplar alder"),
    (Kind::Broadleaf, Species::Willow, "willow cottonwood olive"),
    (Kind::Broadleaf, Species::Jungle, "jungle rainforest tropic"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Species {
    Fir,
    Pine,
    Oak,
    Birch,
    Willow,
    Jungle,
    Palm,
    Bush,
    Sage,
}

impl Species {
    /// For a scatter of this name, in a land that is mostly green or not. A rock has none.
    pub(super) fn of(kind: &Kind, name: &str, is_green: bool) -> Option<Self> {
        let of_kind = SUGGESTIONS.into_iter().filter(|(own, ..)| own == kind);
        let named = suggested_by(name, of_kind.map(|(_, species, parts)| (species, parts)));

        Some(match (named, kind) {
            (Some(species), _) => species,
            (_, Kind::Rock) => return None,
            (_, Kind::Conifer) => Self::Fir,
            (_, Kind::Palm) => Self::Palm,
            (_, Kind::Shrub) if is_green => Self::Bush,
            (_, Kind::Shrub) => Self::Sage,
            _ => Self::Oak,
        })
    }

    /// Each of its forms.
    pub(super) fn grow(self) -> [Shape; FORMS] {
        let textures: Arc<[Picture]> = self.textures().into();

        std::array::from_fn(|form| {
            let random = &mut Random::new((FORMS * self as usize + form) as u64);
            let mut shape = Shape::new(textures.clone());
            match self {
                Self::Fir => spire::grow(&mut shape, form, random),
                Self::Palm => palm::grow(&mut shape, form, random),
                Self::Pine => Habit::PINE.grow(&mut shape, form, random),
                Self::Oak => Habit::OAK.grow(&mut shape, form, random),
                Self::Birch => Habit::BIRCH.grow(&mut shape, form, random),
                Self::Willow => Habit::WILLOW.grow(&mut shape, form, random),
                Self::Jungle => Habit::JUNGLE.grow(&mut shape, form, random),
                Self::Bush => Habit::BUSH.grow(&mut shape, form, random),
                Self::Sage => Habit::SAGE.grow(&mut shape, form, random),
            }
            shade::bake(&mut shape);
            shape
        })
    }

    fn textures(self) -> [Picture; 2] {
        let (foliage, bark) = match self {
            Self::Fir => (foliage::needles(), Bark::Furrowed),
            Self::Palm => (foliage::frond(), Bark::Ringed),
            Self::Pine => (Spray::PINE.paint(), Bark::Scaly),
            Self::Oak => (Spray::OAK.paint(), Bark::Furrowed),
            Self::Birch => (Spray::BIRCH.paint(), Bark::Papery),
            Self::Willow => (Spray::WILLOW.paint(), Bark::Furrowed),
            Self::Jungle => (Spray::JUNGLE.paint(), Bark::Smooth),
            Self::Bush => (Spray::BUSH.paint(), Bark::Furrowed),
            Self::Sage => (Spray::SAGE.paint(), Bark::Smooth),
        };
        [foliage, bark.paint()]
    }
}

#[cfg(test)]
mod tests {
    use super::super::Bounds;
    use super::*;

    #[test]
    fn a_name_chooses_among_the_species_of_its_model() {
        let of = |kind: Kind, name: &str| Species::of(&kind, name, true);

        assert_eq!(of(Kind::Conifer, "Scots Pine"), Some(Species::Pine));
        assert_eq!(of(Kind::Conifer, "birch"), Some(Species::Fir));
        assert_eq!(of(Kind::Broadleaf, "birches"), Some(Species::Birch));
        assert_eq!(of(Kind::Broadleaf, "pine"), Some(Species::Oak));
        assert_eq!(of(Kind::Rock, "pine"), None);
        assert_eq!(Species::of(&Kind::Shrub, "a", false), Some(Species::Sage));
    }

    #[test]
    fn every_form_differs_stands_in_the_ground_and_is_cheap() {
        use Species::*;

        for species in [Fir, Pine, Oak, Birch, Willow, Jungle, Palm, Bush, Sage] {
            let forms = species.grow();
            let bounds = forms.each_ref().map(|form| Bounds::round([form]));

            for (at, form) in forms.iter().enumerate() {
                assert!(!bounds[..at].contains(&bounds[at]), "{species:?}");
                assert!(bounds[at].middle < bounds[at].half_height, "{species:?}");
                assert!(form.triangles().count() < 2600, "{species:?}");
                for vertex in &form.vertices {
                    assert!(vertex.position.is_finite() && vertex.normal.is_normalized());
                    assert!((0.0..=1.0).contains(&vertex.openness), "{species:?}");
                }
            }
        }
    }
}

//! Where grass, tussocks, flowers, ferns, reeds and stones stand on one of the finer chunks.

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use hypso_config::schema::Look;

use super::looks::rise;
use super::texels::{Texels, Underfoot};
use super::textures::{half_float_bytes, texture};
use crate::ground::art::Sprig;
use crate::ground::quality::Quality;

/// Less than this grows no blade, as in `sprigs.wgsl`.
const LEAST_GRASS: f32 = 0.35;
/// So much of it stands on bare soil, in tussocks.
const TUFTS: f32 = 0.2;
/// Ferns want a forest that is moist enough for some grass too.
const FERN_GRASS: [f32; 2] = [0.1, 0.35];
/// Less than this of any other kind is not worth a draw.
const LEAST_AMOUNT: f32 = 0.02;
const LEAST_SWARD: f32 = 0.1;
/// Between these weights of steep ground, the shader turns grass to rock.
const BARE_STEEPNESS: [f32; 2] = [0.25, 0.55];

/// How stony each kind of ground is.
const ROCK_STONINESS: f32 = 0.45;
const STONINESS: [(Look, f32); 5] = [
    (Look::Scree, 1.0),
    (Look::Soil, 0.5),
    (Look::Rock, ROCK_STONINESS),
    (Look::Grass, 0.06),
    (Look::Road, 0.03),
];
/// Metres a metre. Stones start to roll off at the first slope, and none stays at the second.
const ROLLING_SLOPES: [f32; 2] = [0.9, 1.5];

/// In metres of water: grass ends just above a shore, and its reeds and stones start above that.
const GRASS_DEPTHS: [f32; 2] = [-0.09, -0.18];
const SHORE_STARTS: [f32; 2] = [-0.45, -0.15];
const SHORE_ENDS: [f32; 2] = [0.7, 0.3];
/// The same for the pebbles that lie on a beach, and how many those are.
const BEACH_DEPTHS: [f32; 2] = [-1.6, -0.6];
const PEBBLINESS: f32 = 0.05;
/// Metres a metre. A flatter shore is all mud, and stones would litter its wide shallows.
const SHINGLE_SLOPES: [f32; 2] = [0.03, 0.12];
/// Metres a metre. A stream that falls so fast runs between rocks.
const RAPID_FALLS: [f32; 2] = [0.02, 0.08];
const RAPIDS_STONINESS: f32 = 3.0;

pub(in crate::ground) struct Turf {
    /// At each vertex of the mesh: its height over the chunk's lowest, and its [`Amounts`].
    pub ground: Image,
    /// The kinds that stand anywhere on it.
    pub sprigs: Vec<Sprig>,
}

impl Turf {
    /// For a mesh whose lowest height is `base`. `None` if nothing stands on it.
    pub(super) fn new(own: &Texels, level: u8, quality: Quality, base: f32) -> Option<Self> {
        if own.samples.inspected.is_some() || level > quality.last_sward_level() {
            return None;
        }

        let cells = quality.mesh_cells();
        let side = cells + 1;
        let mut most = Amounts::default();
        let mut values = Vec::with_capacity(4 * side * side);

        for at in 0..side * side {
            let [column, row] = [at % side, at / side].map(|it| it * own.samples.cells / cells);
            let here = Amounts::on(&own.underfoot(column, row));
            most = most.max(here);

            // Ferns and reeds shun each other, so they share a channel.
            let height = own.samples.height(column, row) - base;
            values.extend([height, here.grass, here.stones, here.ferns - here.reeds]);
        }

        let mut sprigs = most.sprigs();
        let has_sward = most.grass.max(most.stones) > LEAST_SWARD;
        sprigs.retain(|_| level == 0);
        sprigs.extend(has_sward.then_some(Sprig::Sward));

        (!sprigs.is_empty()).then(|| Self {
            ground: texture(
                half_float_bytes(&values),
                [side; 2],
                TextureFormat::Rgba16Float,
            ),
            sprigs,
        })
    }
}

/// How thickly each kind stands, from 0 to 1. Stones beyond 1 are larger. Flowers and tussocks go with the grass.
#[derive(Clone, Copy, Default)]
struct Amounts {
    grass: f32,
    stones: f32,
    ferns: f32,
    reeds: f32,
}

impl Amounts {
    fn on(ground: &Underfoot) -> Self {
        let share = |look: Look| ground.shares[look as usize];
        let dryness = rise(GRASS_DEPTHS, ground.depth);
        let shore = rise(SHORE_STARTS, ground.depth) * rise(SHORE_ENDS, ground.depth);

        let own = (1.0 - ground.textured).max(0.0);
        let soil = 1.0 - rise(BARE_STEEPNESS, ground.steepness);
        let grass = (share(Look::Grass) - ground.textured).max(0.0) * soil;
        let bare = share(Look::Soil) + 0.7 * share(Look::Scree);
        let tufts = f32::from(ground.has_air) * TUFTS * bare * soil * own;
        let fertile = (share(Look::Grass) + share(Look::Soil)) * (1.0 - ground.steepness) * own;
        let stony: f32 = STONINESS.map(|(look, by)| by * share(look)).iter().sum();
        let shingle = 0.7 * shore * fertile * rise(SHINGLE_SLOPES, ground.slope);
        let stony = stony.max(ROCK_STONINESS * ground.steepness) * dryness + shingle;
        let pebbles = PEBBLINESS * share(Look::Sand) * rise(BEACH_DEPTHS, ground.depth) * dryness;
        let stony = stony + pebbles;
        let rocks = RAPIDS_STONINESS * rise(RAPID_FALLS, ground.fall) * shore;

        Self {
            grass: grass.max(tufts) * dryness,
            stones: rocks.max(stony * own * (1.0 - rise(ROLLING_SLOPES, ground.slope))),
            ferns: rise(FERN_GRASS, grass) * ground.forest * dryness * (1.0 - shore),
            reeds: rise([LEAST_GRASS, 1.0], grass) * shore * (1.0 - rise(RAPID_FALLS, ground.fall)),
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            grass: self.grass.max(other.grass),
            stones: self.stones.max(other.stones),
            ferns: self.ferns.max(other.ferns),
            reeds: self.reeds.max(other.reeds),
        }
    }

    fn sprigs(self) -> Vec<Sprig> {
        let kinds = [
            (Sprig::Grass, self.grass > LEAST_GRASS),
            (Sprig::Flowers, self.grass > 2.0 * LEAST_GRASS),
            (Sprig::Ferns, self.ferns > LEAST_AMOUNT),
            (Sprig::Reeds, self.reeds > LEAST_AMOUNT),
            (Sprig::Stones, self.stones > LEAST_AMOUNT),
            (Sprig::Tussocks, self.grass > LEAST_AMOUNT),
        ];
        let standing = kinds.into_iter().filter(|&(_, stands)| stands);
        standing.map(|(sprig, _)| sprig).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn level(look: Look) -> Underfoot {
        let mut shares = [0.0; 7];
        shares[look as usize] = 1.0;
        Underfoot {
            shares,
            textured: 0.0,
            steepness: 0.0,
            slope: 0.0,
            forest: 0.0,
            depth: -10.0,
            fall: 0.0,
            has_air: true,
        }
    }

    #[test]
    fn each_kind_stands_where_it_would_in_nature() {
        use Sprig::{Ferns, Flowers, Grass, Reeds, Stones, Tussocks};
        let on = |look: Look, change: fn(&mut Underfoot)| {
            let mut ground = level(look);
            change(&mut ground);
            Amounts::on(&ground).sprigs()
        };

        assert_eq!(on(Look::Grass, |_| {}), [Grass, Flowers, Stones, Tussocks]);
        assert_eq!(on(Look::Grass, |it| it.depth = 0.1), [Reeds]);
        assert_eq!(
            on(Look::Grass, |it| (it.depth, it.slope) = (0.1, 0.2)),
            [Reeds, Stones]
        );
        assert_eq!(on(Look::Grass, |it| it.depth = 2.0), []);
        assert_eq!(
            on(Look::Grass, |it| (it.depth, it.fall) = (0.1, 0.2)),
            [Stones]
        );
        assert_eq!(on(Look::Grass, |it| it.textured = 1.0), []);
        assert!(on(Look::Grass, |it| it.forest = 1.0).contains(&Ferns));
        assert_eq!(on(Look::Soil, |it| it.forest = 1.0), [Stones, Tussocks]);
        assert_eq!(on(Look::Scree, |it| it.has_air = false), [Stones]);
        assert_eq!(on(Look::Rock, |it| it.slope = 2.0), []);
        assert_eq!(on(Look::Sand, |it| it.depth = 0.0), []);
        assert_eq!(on(Look::Sand, |it| it.depth = -0.5), [Stones]);
        assert_eq!(on(Look::Snow, |_| {}), []);
    }
}

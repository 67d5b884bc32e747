//! Layers: the steps that build the height.

use std::collections::BTreeMap;

use super::declare::family;
use super::fields::Field;
use super::ranges::{
    BED, BLUR_RADIUS, DIP, FOLDING, HEIGHT, LENGTH, POSITION, SHARE, TURN, number, whole,
};
use super::waypoint::{WAYPOINTS, Waypoint};
use crate::meta::Type;

/// A difference in height over which a crease is rounded, in metres.
const SMOOTHING: Type = number(0.0, 1e6, (0.0, 500.0));

/// The radius of a lake or a site, in metres.
const RADIUS: Type = number(1.0, 50_000.0, (10.0, 2000.0));
/// Of a lake or a river, in metres.
const WATER_DEPTH: Type = number(0.05, 2000.0, (0.5, 50.0));
/// The slope of a bank, in degrees.
const BANK: Type = number(5.0, 80.0, (15.0, 60.0));

/// Gives every layer its `name`, `mask` and `enabled`.
macro_rules! layers {
    ($($(#[doc = $help:tt])+ $name:ident { $($keys:tt)* })*) => {
        family! {
            /// One step in building the height.
            enum Layer;
            /// Every kind of layer.
            static LAYERS;
            $($(#[doc = $help])+ $name {
                $($keys)*
                /// What you call it. It never changes a height.
                name: Option<String> = Type::Text.optional(r#""layer""#),
                /// Where the layer acts, clamped to 0..1. Everywhere, if left out.
                mask: Option<Field> = Type::Field.optional("Disc(radius: 2000, falloff: 1000)"),
                /// Turns the layer on.
                enabled: bool = Type::Flag.default("true"),
            })*
        }

        impl Layer {
            /// What the config calls it.
            pub fn name(&self) -> Option<&str> {
                match self {
                    $(Self::$name(layer) => layer.name.as_deref(),)*
                }
            }

            /// Where it acts.
            pub fn mask(&self) -> Option<&Field> {
                match self {
                    $(Self::$name(layer) => layer.mask.as_ref(),)*
                }
            }

            /// Whether it is on.
            pub fn enabled(&self) -> bool {
                match self {
                    $(Self::$name(layer) => layer.enabled,)*
                }
            }

            pub(crate) fn turned_off(&self) -> Self {
                let mut copy = self.clone();
                match &mut copy {
                    $(Self::$name(layer) => layer.enabled = false,)*
                }
                copy
            }
        }
    };
}

impl Layer {
    /// Whether it makes streams or lakes, which masks, maps and vectors can read.
    #[doc(hidden)]
    pub fn has_water(&self) -> bool {
        matches!(
            self,
            Self::Rivers(_) | Self::Erode(_) | Self::River(_) | Self::Lake(_)
        )
    }
}

layers! {
    /// Adds `height` times a field.
    Add {
        /// What is added where the field is 1.
        height: f64 = HEIGHT.required("200").unit("m"),
        /// The field.
        of: Field = Type::Field.default("1"),
    }

    /// Multiplies the height by a field.
    Multiply {
        /// The field.
        by: Field = Type::Field.required("Disc(radius: 2000, falloff: 2000)"),
    }

    /// Raises the ground to at least `height` times a field: a valley floor, or a mountain set into
    /// the land.
    SmoothMax {
        /// The floor where the field is 1.
        height: f64 = HEIGHT.required("0").unit("m"),
        /// The field.
        of: Field = Type::Field.default("1"),
        /// The difference in height within which the two are rounded into each other.
        smoothing: f64 = SMOOTHING.default("30").unit("m"),
    }

    /// Lowers the ground to at most `height` times a field: the flat top of a mesa.
    SmoothMin {
        /// The ceiling where the field is 1.
        height: f64 = HEIGHT.required("500").unit("m"),
        /// The field.
        of: Field = Type::Field.default("1"),
        /// The difference in height within which the two are rounded into each other.
        smoothing: f64 = SMOOTHING.default("30").unit("m"),
    }

    /// Brings the ground to `height` times a field, as far as the mask says: a plateau or a
    /// plain.
    Blend {
        /// The new height where the field is 1.
        height: f64 = HEIGHT.required("100").unit("m"),
        /// The field.
        of: Field = Type::Field.default("1"),
    }

    /// Several layers under one mask: it blends from the height before them to the height after.
    Group {
        /// Applied in order.
        layers: Vec<Layer> = Type::List(&Type::Layer, 0).required("[]"),
    }

    /// The layers of another config, as a group, under this terrain's seed and sea. Its fields and
    /// params are its own. With no other key it is `Include("dunes.ron")`.
    Include {
        /// The config, relative to this one.
        path: String = Type::Text.required(r#""part.ron""#).path(),
        /// Values for some of its `params`.
        params: BTreeMap<String, f64> = Type::NamedNumbers.default("{}"),
    }

    /// Passes the height through a smooth curve that never overshoots its points. Beyond the outer
    /// two it goes on straight.
    Curve {
        /// Heights and what they become, in any order.
        points: Vec<[f64; 2]> = Type::List(&Type::Pair(&HEIGHT, &HEIGHT), 2)
            .required("[(0, 0), (300, 150), (1000, 1000)]")
            .unit("m"),
    }

    /// Cuts slopes into ledges and cliffs.
    Terrace {
        /// The height from one ledge to the next.
        step: f64 = number(0.01, 1e6, (2.0, 300.0)).required("40").unit("m"),
        /// 0 leaves the slope alone; 1 gives level ledges and sheer cliffs.
        sharpness: f64 = SHARE.default("0.6"),
        /// The height of one of the ledges.
        offset: f64 = HEIGHT.default("0").unit("m"),
    }

    /// Wears slopes into tilted beds of rock: a cliff in each hard one, and a ledge on top of it.
    /// The field `Strata` with the same keys has the same beds, for colours.
    Strata {
        /// Of one bed, on average.
        thickness: f64 = BED.default("25").unit("m"),
        /// How steeply the beds fall.
        dip: f64 = DIP.default("4").unit("°"),
        /// Which way they fall: 0 is north and 90 east.
        toward: f64 = TURN.default("70").unit("°"),
        /// How far they wave up and down, in beds.
        folding: f64 = FOLDING.default("2"),
        /// How much they differ in thickness and hardness.
        variety: f64 = SHARE.default("0.7"),
        /// 0 leaves the slope alone; 1 gives level ledges and sheer cliffs.
        sharpness: f64 = SHARE.default("0.75"),
        /// Picks the beds.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Smooths the terrain so far. A wide blur costs no more than a narrow one.
    Blur {
        /// How far it reaches: twice the standard deviation of its Gaussian.
        radius: f64 = BLUR_RADIUS.required("60").unit("m"),
    }

    /// Cuts branching gullies down every slope, between sharp crests. It has no edge, and leaves
    /// level ground alone.
    Gullies {
        /// The distance from one of the largest gullies to the next.
        wavelength: f64 = number(1.0, 1e6, (50.0, 3000.0)).default("700").unit("m"),
        /// From crest to floor, for the largest gullies. About a seventh of the wavelength looks
        /// natural.
        depth: f64 = number(0.0, 1e5, (0.0, 500.0)).default("90").unit("m"),
        /// How many times the gullies branch, each time at half the size.
        octaves: u32 = whole(1.0, 12.0, (1.0, 9.0)).default("5"),
        /// 0 gives round crests and floors, and 1 knife edges.
        sharpness: f64 = SHARE.default("0.7"),
        /// Picks the gullies.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Lets rivers shape all the terrain so far, without end: valleys, ridges, floors, lakes and
    /// deltas. Later layers leave its water alone. A config has one at most.
    Rivers {
        /// Shapes wider than this are kept, and narrower ones give way to valleys.
        valley_size: f64 = number(20.0, 20_000.0, (200.0, 4000.0)).default("1000").unit("m"),
        /// How deep the valleys are. However little it is, hollows are filled or cut until they
        /// drain. At 0 the layer does nothing.
        strength: f64 = number(0.0, 3.0, (0.0, 2.0)).default("1"),
        /// The steepest that loose rock lies.
        talus: f64 = number(5.0, 80.0, (20.0, 55.0)).default("38").unit("°"),
        /// How much sediment makes valley floors, fans and deltas.
        deposition: f64 = SHARE.default("0.4"),
        /// How many hollows are kept as lakes: the largest first, and all but puddles at 1. At 0
        /// only those are left that no river can leave.
        lakes: f64 = SHARE.default("0.15"),
        /// The area from which a valley holds a stream.
        spring_area: f64 = number(0.01, 1e4, (0.1, 20.0)).default("0.4").unit("km²"),
        /// The width of a stream that drains 1 km². One that drains 100 km² is 5.6 times as wide.
        width: f64 = number(0.1, 100.0, (1.0, 20.0)).default("5").unit("m"),
        /// What each place's area counts for in its rivers, clamped to 0..100. Dry land has fewer
        /// streams.
        rainfall: Field = Type::Field.default("1"),
        /// How hard the rock is, clamped to 0.2..5. Hard rock stands steeper and is cut less.
        hardness: Field = Type::Field.default("1"),
        /// Picks the courses of the rivers.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Lets rivers shape one square of the terrain so far, where `Rivers` has no edge. Beyond the
    /// square it fades out, over an eighth of its size.
    Erode {
        /// The middle of the square.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// Its width.
        size: f64 = number(10.0, 1e7, (1000.0, 100_000.0)).default("8192").unit("m"),
        /// Samples across it, rounded up to a power of two plus 1. More refine the same valleys.
        resolution: u32 = whole(129.0, 4097.0, (129.0, 2049.0)).default("1025"),
        /// How far the ground goes from its shape toward the eroded one.
        strength: f64 = SHARE.default("1"),
        /// Shapes wider than this are kept, and narrower ones give way to valleys. Left out, a 20th
        /// of `size`.
        valley_size: Option<f64> = LENGTH.optional("500").unit("m"),
        /// The steepest that loose rock lies.
        talus: f64 = number(5.0, 80.0, (20.0, 55.0)).default("36").unit("°"),
        /// How much sediment levels the valley floors.
        deposition: f64 = SHARE.default("0.4"),
        /// How many basins are kept as lakes: none at 0, the largest first, and all but puddles at
        /// 1.
        lakes: f64 = SHARE.default("0"),
        /// Picks the courses of the rivers.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Levels a site: a circle, or any outline. It leaves streams and lakes as they are.
    Flatten {
        /// The middle of the circle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// How far it is level.
        radius: f64 = RADIUS.default("100").unit("m"),
        /// The corners of an outline, in place of the circle.
        points: Option<Vec<[f64; 2]>> = Type::List(&POSITION, 3)
            .optional("[(-100, -60), (100, -60), (100, 60), (-100, 60)]")
            .unit("m"),
        /// Its height. Left out, the mean of the ground that it covers.
        height: Option<f64> = HEIGHT.optional("100").unit("m"),
        /// How much further it takes to meet the ground. Left out, enough for gentle banks.
        falloff: Option<f64> = number(0.0, 1e5, (0.0, 500.0)).optional("50").unit("m"),
    }

    /// Digs a lake, and raises its shore where that would not hold the water. Before `Rivers`,
    /// streams drain into it. Later layers leave its water alone.
    Lake {
        /// Its middle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// It covers about as much ground as a circle of this radius.
        radius: f64 = RADIUS.required("300").unit("m"),
        /// The height of its water. Left out, that of the lower ground round its shore.
        level: Option<f64> = HEIGHT.optional("100").unit("m"),
        /// In its middle. Ground that is lower already stays. Left out, a 25th of `radius`.
        depth: Option<f64> = WATER_DEPTH.optional("12").unit("m"),
        /// How far the shore strays from a circle, to follow the land and to make bays. An arm may
        /// reach 1.6 times `radius` from the middle, and at 1 over twice.
        bays: f64 = SHARE.default("0.5"),
        /// About how much steeper than the land its banks are, where they are cut or raised most.
        bank: f64 = BANK.default("25").unit("°"),
        /// Picks the bays.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Digs a river along a smooth curve. Its water never rises, so it cuts through what is in its
    /// way. Before `Rivers`, streams drain into it. Later layers leave its water alone.
    River {
        /// From its source to its mouth. A third number fixes the height of the water there.
        points: Vec<Waypoint> = WAYPOINTS.required("[(-1000, 0), (0, 200), (1000, 0)]").unit("m"),
        /// Of its water.
        width: f64 = number(0.5, 2000.0, (2.0, 100.0)).default("12").unit("m"),
        /// In its middle. Left out, it follows from `width`: 1.1 m for 12 m.
        depth: Option<f64> = WATER_DEPTH.optional("2").unit("m"),
        /// How far it swings from side to side between its points: at 1, by about four widths.
        meander: f64 = number(0.0, 2.0, (0.0, 2.0)).default("0"),
        /// The slope of its banks. On a hillside they steepen until they meet the ground.
        bank: f64 = BANK.default("25").unit("°"),
        /// Picks the meanders.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Lays a road along a smooth curve, level from side to side, by cut and fill. It leaves a gap
    /// for a bridge at streams and lakes, and is painted with the material "road".
    Road {
        /// What it passes through. A third number fixes its height there.
        points: Vec<Waypoint> = WAYPOINTS.required("[(-1000, 0), (0, 200), (1000, 0)]").unit("m"),
        /// Of its level bed.
        width: f64 = number(0.5, 500.0, (2.0, 40.0)).default("8").unit("m"),
        /// The steepest that it climbs. 6° is about 1 in 10.
        max_slope: f64 = number(0.1, 60.0, (1.0, 20.0)).default("6").unit("°"),
        /// Finds its own way from each point to the next: round hills and lakes, and by hairpins.
        route: bool = Type::Flag.default("false"),
        /// The slope of its banks. On a hillside they steepen until they meet the ground.
        bank: f64 = BANK.default("35").unit("°"),
    }
}

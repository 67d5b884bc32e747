//! Fields: functions of position that have no unit.

use hypso_noise::{Basis, Fractal, Interpolation, Lattice};

use super::declare::{choice, family};
use super::files::{BYTE_ORDER, ENCODING, FIRST_ROW, HEIGHT_UNIT, SAMPLES};
pub use super::files::{ByteOrder, Encoding, FirstRow, HeightUnit, Samples};
use super::ranges::{
    BED, BLUR_RADIUS, COORDINATE, DIP, FOLDING, HEIGHT, LENGTH, POSITION, SCALAR, SHARE, STEEPNESS,
    TURN, WIDTH, number, whole,
};
use super::strokes::Stroke;
use crate::meta::Type;

choice!(
    BASIS = Basis:
    Perlin, Simplex, Value, SmoothedValue, White, Cellular, CellularEdge, CellularValue
);
choice!(FRACTAL = Fractal: Fbm, Billow, Ridged, RidgedMulti, HybridMulti, SlopeDamped);
choice!(INTERPOLATION = Interpolation: Linear, Cosine, Cubic, Quintic);
choice!(LATTICE = Lattice: Hashed, Table);
choice!(OUTSIDE = Outside: Zero, Edge, Repeat);
choice!(OVERLAP = Overlap: Sum, Max, Min);

/// What an image is beyond its borders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outside {
    /// 0.
    Zero,
    /// Its nearest pixel.
    Edge,
    /// Itself again.
    Repeat,
}

/// What stamps give where they overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overlap {
    /// All of them added together.
    Sum,
    /// The greatest, and 0 at least.
    Max,
    /// The least, and 0 at most.
    Min,
}

/// The length over which the lie of the ground is measured, in metres.
const MEASURE: Type = number(0.25, 16384.0, (1.0, 512.0));
/// Degrees by which the ground falls away.
const BEND: Type = number(-90.0, 90.0, (-20.0, 20.0));
const OCTAVES: Type = whole(1.0, 32.0, (1.0, 14.0));
/// How many times wider something is made.
const FACTOR: Type = number(1e-3, 1e3, (0.1, 10.0));
/// As a factor, or less than 0 to mirror.
const SIGNED_FACTOR: Type = number(-1e3, 1e3, (0.1, 10.0));
/// A stored value that marks a gap.
const MARK: Type = number(-1e39, 1e39, (-32768.0, 65535.0));
const COLUMNS: Type = whole(1.0, 65536.0, (1.0, 8192.0));
/// The land that drains through a place, in km².
const AREA: Type = number(0.0, 1e9, (0.0, 20.0));
/// Of water, sediment or wear, in metres.
const DEPTH: Type = number(0.0, 1e6, (0.0, 200.0));
const FIELD_LIST: Type = Type::List(&Type::Field, 1);
const SCALARS: Type = Type::Pair(&SCALAR, &SCALAR);
/// The corners of a line. One alone is a point.
const LINE: Type = Type::List(&POSITION, 1);

family! {
    /// A function of position.
    enum Field;
    /// Every kind of field. A bare number means the first.
    static FIELDS;

    /// The same everywhere. A bare number where a field belongs means this too.
    Constant {
        /// Its value.
        value: f64 = SCALAR.required("1"),
    }

    /// Fractal noise, in -1..1.
    Noise {
        /// The size of the largest features: one lattice cell of the first octave.
        wavelength: f64 = LENGTH.default("1000").unit("m"),
        /// How many ever finer copies are summed.
        octaves: u32 = OCTAVES.default("6"),
        /// The noise of each octave.
        basis: Basis = BASIS.default("Perlin"),
        /// How the octaves are summed.
        fractal: Fractal = FRACTAL.default("Fbm"),
        /// Each octave's height over the one before. More is rougher.
        persistence: f64 = number(0.0, 100.0, (0.2, 0.8)).default("0.5"),
        /// How many times finer each octave is than the one before.
        lacunarity: f64 = number(1.0, 100.0, (1.5, 3.0)).default("2"),
        /// Tells this noise from the others in the config.
        seed: u64 = Type::Seed.default("0"),
        /// The curve across a cell, for Perlin, Value and SmoothedValue.
        interpolation: Interpolation = INTERPOLATION.default("Quintic"),
        /// `Table` is the classic kind, which repeats every 256 cells.
        lattice: Lattice = LATTICE.default("Hashed"),
        /// Multiplies the wavelength, as (east, south), before any rotation.
        stretch: [f64; 2] = Type::Pair(&FACTOR, &FACTOR).default("(1, 1)"),
        /// Turns the pattern clockwise, seen from above.
        rotation: f64 = TURN.default("0").unit("°"),
        /// Makes it repeat after this length, or after (east, south). Not with `rotation`, `tilt`
        /// or Simplex.
        period: Option<[f64; 2]> = Type::OneOrTwo(&LENGTH).optional("8192").unit("m"),
        /// A place in a third dimension, or in a third and a fourth. Moving it morphs the pattern
        /// smoothly.
        slice: Option<Vec<f64>> = Type::OneOrTwo(&COORDINATE).optional("0").unit("m"),
        /// Leans a `slice` against the lattice, so that its contrast stays even as it moves.
        /// Slower.
        tilt: bool = Type::Flag.default("false"),
    }

    /// One of the terrain's named `fields`.
    Named as Field {
        /// Its name.
        name: String = Type::FieldName.required(r#""name""#),
    }

    /// Fields added together.
    Sum {
        /// The fields.
        of: Vec<Field> = FIELD_LIST.required("[Noise(), 0]"),
    }

    /// Fields multiplied together. Of masks: where all hold.
    Product {
        /// The fields.
        of: Vec<Field> = FIELD_LIST.required("[Noise(), 1]"),
    }

    /// The least of some fields.
    Min {
        /// The fields.
        of: Vec<Field> = FIELD_LIST.required("[Noise(), 0]"),
    }

    /// The greatest of some fields. Of masks: where any holds.
    Max {
        /// The fields.
        of: Vec<Field> = FIELD_LIST.required("[Noise(), 0]"),
    }

    /// A blend of two fields.
    Mix {
        /// The result where `by` is 0.
        from: Field = Type::Field.required("0"),
        /// The result where `by` is 1.
        to: Field = Type::Field.required("Noise()"),
        /// The share of `to`, clamped to 0..1.
        by: Field = Type::Field.default("0.5"),
    }

    /// A field without its sign.
    Abs {
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// 1 less a field: the opposite of a mask.
    Invert {
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field raised to a power. Its sign is kept.
    Power {
        /// Above 1 flattens values near 0; below 1 steepens them.
        exponent: f64 = number(0.01, 100.0, (0.2, 5.0)).required("2"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field held between two values.
    Clamp {
        /// The least result.
        min: f64 = SCALAR.default("0"),
        /// The greatest result.
        max: f64 = SCALAR.default("1"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field scaled and shifted so that one range becomes another. It is not clamped.
    Remap {
        /// Two different values of the field.
        from: [f64; 2] = SCALARS.default("(-1, 1)"),
        /// What they become.
        to: [f64; 2] = SCALARS.default("(0, 1)"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A mask that rises smoothly from 0 to 1 between two values of a field. `from` may be the
    /// greater.
    Smoothstep {
        /// The value that gives 0.
        from: f64 = SCALAR.default("0"),
        /// The value that gives 1.
        to: f64 = SCALAR.default("1"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field passed through a smooth curve that never overshoots its points, and is level beyond
    /// the outer two.
    Curve {
        /// Values of the field and what they become, in any order.
        points: Vec<[f64; 2]> = Type::List(&SCALARS, 2).required("[(-1, 0), (0, 0.2), (1, 1)]"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field in another place.
    Move {
        /// How far, as (east, south).
        by: [f64; 2] = POSITION.required("(1000, 0)").unit("m"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field turned clockwise, seen from above.
    Rotate {
        /// How far.
        by: f64 = TURN.required("30").unit("°"),
        /// The point that stays.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field made wider or narrower, or mirrored.
    Scale {
        /// The factor, or one each for (east, south). One below 0 mirrors. None may be nearer to 0
        /// than 0.001.
        by: [f64; 2] = Type::OneOrTwo(&SIGNED_FACTOR).required("2"),
        /// The point that stays.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// The field.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field bent by pushing its positions about with noise: it turns circles into coasts and
    /// lines into rivers.
    Warp {
        /// The push where the noise is 1. A typical push is a fifth of this.
        distance: f64 = WIDTH.default("500").unit("m"),
        /// The size of the largest bends.
        wavelength: f64 = LENGTH.default("2000").unit("m"),
        /// How many ever finer bends there are.
        octaves: u32 = OCTAVES.default("3"),
        /// Picks the bends.
        seed: u64 = Type::Seed.default("0"),
        /// A field to push east with, in place of the noise.
        x: Option<Field> = Type::Field.optional("Noise()"),
        /// A field to push south with, in place of the noise.
        z: Option<Field> = Type::Field.optional("Noise()"),
        /// The field that is bent.
        of: Field = Type::Field.required("Noise()"),
    }

    /// A field smoothed: soft edges for a mask, or its mean over the neighbourhood.
    Blur {
        /// How far it reaches: twice the standard deviation of its Gaussian.
        radius: f64 = BLUR_RADIUS.required("60").unit("m"),
        /// The field.
        of: Field = Type::Field.required("Disc(radius: 1000, falloff: 0)"),
    }

    /// Copies of a field, strewn without end, each with its own size and turn. It is 0 between them.
    Stamps {
        /// The field round (0, 0) that is copied. It cannot read the terrain.
        of: Field = Type::Field.required("Crater(radius: 200)"),
        /// There is one in each square of this width.
        spacing: f64 = number(0.1, 1e9, (10.0, 20_000.0)).default("1000").unit("m"),
        /// How far a copy reaches at a scale of 1, fading over the last seventh. Left out, as far as
        /// its `Crater`, `Cone`, `Disc` or `Image` does, or else `spacing`.
        radius: Option<f64> = LENGTH.optional("500").unit("m"),
        /// The least and the greatest factor on its width. Small ones are the commonest.
        scale: [f64; 2] = Type::OneOrTwo(&FACTOR).default("(0.5, 1.5)"),
        /// Multiplies its values by that factor too, which keeps a hill's slopes. Off for a mask.
        scales_value: bool = Type::Flag.default("true"),
        /// How far each may be turned, either way.
        turn: f64 = number(0.0, 180.0, (0.0, 180.0)).default("180").unit("°"),
        /// At 0 each lies in the middle of its square, and at 1 anywhere in it.
        jitter: f64 = SHARE.default("1"),
        /// The chance that each is there, read at its middle, so that none is cut. It may read the
        /// terrain so far. Left out, 1.
        density: Option<Field> = Type::Field.optional("0.5"),
        /// What they give where they overlap.
        overlap: Overlap = OVERLAP.default("Sum"),
        /// Picks their places, sizes and turns.
        seed: u64 = Type::Seed.default("0"),
    }

    /// A mask from the height of the terrain so far. Not under Move, Rotate, Scale or Warp.
    Height {
        /// The height that gives 0.
        from: f64 = HEIGHT.required("200").unit("m"),
        /// The height that gives 1. It may be the lower.
        to: f64 = HEIGHT.required("600").unit("m"),
    }

    /// A mask from the steepness of the terrain so far. Not under Move, Rotate, Scale or Warp.
    Slope {
        /// The slope that gives 0.
        from: f64 = STEEPNESS.required("20").unit("°"),
        /// The slope that gives 1. It may be the gentler.
        to: f64 = STEEPNESS.required("35").unit("°"),
        /// The length over which it is measured, rounded to a power of two. A material uses its
        /// map's spacing instead.
        over: f64 = MEASURE.default("8").unit("m"),
    }

    /// A mask of ridges or hollows, from how steeply the terrain so far falls away all round a
    /// place: above 0 on ridges, 0 on any even slope, and below 0 in hollows. Not under Move, Rotate,
    /// Scale or Warp.
    Curvature {
        /// The fall that gives 0.
        from: f64 = BEND.default("0").unit("°"),
        /// The fall that gives 1. Below `from`, it picks hollows.
        to: f64 = BEND.default("8").unit("°"),
        /// The width of the shapes that it sees, rounded to a power of two.
        over: f64 = MEASURE.default("32").unit("m"),
    }

    /// A mask of the slopes of the terrain so far that face one way. It fades out on those under 5
    /// degrees. Not under Move, Rotate, Scale or Warp.
    Aspect {
        /// The way downhill: 0 is north and 90 east.
        toward: f64 = TURN.default("0").unit("°"),
        /// The fan of ways over which it is 1.
        width: f64 = number(0.0, 360.0, (0.0, 180.0)).default("60").unit("°"),
        /// How much further on each side it takes to reach 0.
        falloff: f64 = number(0.0, 180.0, (0.0, 120.0)).default("60").unit("°"),
        /// The length over which it is measured, rounded to a power of two.
        over: f64 = MEASURE.default("16").unit("m"),
    }

    /// A mask of sheltered places, from about how much of the sky the terrain so far hides: 0 on
    /// summits, plains and even slopes, and most in gorges and under cliffs. Not under Move, Rotate,
    /// Scale or Warp.
    Occlusion {
        /// The hidden share that gives 0.
        from: f64 = SHARE.default("0"),
        /// The hidden share that gives 1.
        to: f64 = SHARE.default("0.25"),
        /// How far round it looks.
        radius: f64 = number(1.0, 1e6, (20.0, 2000.0)).default("300").unit("m"),
    }

    /// Tilted beds of soft and hard rock, where the terrain so far cuts them: for colours, or for the
    /// `hardness` of `Rivers`. Not under Move, Rotate, Scale or Warp.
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
        /// Its value in the softest beds.
        soft: f64 = SCALAR.default("0"),
        /// Its value in the hardest.
        hard: f64 = SCALAR.default("1"),
        /// Picks the beds.
        seed: u64 = Type::Seed.default("0"),
    }

    /// A mask of rivers, from the area that drains through each place. It reads `Rivers` or
    /// `Erode`.
    Flow {
        /// The drained area that gives 0.
        from: f64 = AREA.default("0.1").unit("km²"),
        /// The drained area that gives 1.
        to: f64 = AREA.default("1").unit("km²"),
    }

    /// A mask of where `Rivers` or `Erode` took ground away.
    Wear {
        /// The depth that gives 0.
        from: f64 = DEPTH.default("0").unit("m"),
        /// The depth that gives 1.
        to: f64 = DEPTH.default("60").unit("m"),
    }

    /// A mask of where `Rivers` or `Erode` laid down sediment.
    Deposits {
        /// The thickness that gives 0.
        from: f64 = DEPTH.default("0").unit("m"),
        /// The thickness that gives 1.
        to: f64 = DEPTH.default("5").unit("m"),
    }

    /// A mask of the lakes and streams of `Rivers` or `Erode`.
    WaterDepth {
        /// The depth that gives 0.
        from: f64 = DEPTH.default("0").unit("m"),
        /// The depth that gives 1.
        to: f64 = DEPTH.default("1").unit("m"),
    }

    /// 1 within a circle, falling smoothly to 0 outside it.
    Disc {
        /// Its middle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// How far it is 1.
        radius: f64 = WIDTH.required("1000").unit("m"),
        /// How much further it takes to reach 0.
        falloff: f64 = WIDTH.default("500").unit("m"),
    }

    /// 1 at a point, falling to 0 at a distance from it.
    Cone {
        /// Its tip.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// Where it reaches 0.
        radius: f64 = LENGTH.required("2000").unit("m"),
        /// The shape of its fall: 1 is straight, and more is hollow, like a volcano.
        power: f64 = number(0.1, 10.0, (0.5, 4.0)).default("1"),
    }

    /// A bowl down to -1 within a raised rim, whose debris thins out to 0 by 2.4 radii. A third of
    /// the radius is a natural `height` for a small one.
    Crater {
        /// Its middle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// To the crest of its rim.
        radius: f64 = number(0.01, 1e9, (10.0, 5000.0)).required("500").unit("m"),
        /// The rim's height, as a share of the depth.
        rim: f64 = number(0.0, 10.0, (0.0, 1.0)).default("0.3"),
        /// The share of the radius that is level floor.
        floor: f64 = number(0.0, 0.95, (0.0, 0.9)).default("0.15"),
        /// The height of a peak in the middle, as a share of the depth.
        peak: f64 = number(0.0, 10.0, (0.0, 1.0)).default("0"),
        /// How ragged it is. At 0 it is a circle.
        roughness: f64 = SHARE.default("0.4"),
        /// Picks the rags.
        seed: u64 = Type::Seed.default("0"),
    }

    /// Rises evenly from 0 at one point to 1 at another, and is level beyond them.
    Ramp {
        /// Where it is 0.
        from: [f64; 2] = POSITION.required("(-2000, 0)").unit("m"),
        /// Where it is 1.
        to: [f64; 2] = POSITION.required("(2000, 0)").unit("m"),
    }

    /// 1 along a line through some points, falling smoothly to 0 beside it: a road, a river or a
    /// range.
    Path {
        /// The line's corners.
        points: Vec<[f64; 2]> = LINE.required("[(-2000, 0), (0, 500), (2000, 0)]").unit("m"),
        /// The width over which it is 1.
        width: f64 = WIDTH.default("20").unit("m"),
        /// How much further on each side it takes to reach 0.
        falloff: f64 = WIDTH.default("100").unit("m"),
    }

    /// 1 within an outline, falling smoothly to 0 outside it.
    Polygon {
        /// Its corners, in either order. Where it overlaps itself there is a hole.
        points: Vec<[f64; 2]> = Type::List(&POSITION, 3)
            .required("[(-1000, 800), (0, -1000), (1000, 800)]")
            .unit("m"),
        /// How much further it takes to reach 0.
        falloff: f64 = WIDTH.default("100").unit("m"),
    }

    /// 1 on an earlier `Road`, `Flatten`, `Lake` or `River`, falling smoothly to 0 beside it.
    Placed {
        /// The `name` of its layer, or of several. Left out, every road and site so far.
        name: Option<String> = Type::Text.optional(r#""village""#),
        /// How far beyond its edge it is still 1.
        margin: f64 = number(0.0, 5000.0, (0.0, 200.0)).default("0").unit("m"),
        /// How much further it takes to reach 0.
        falloff: f64 = number(0.0, 5000.0, (0.0, 200.0)).default("10").unit("m"),
    }

    /// The distance in metres to a line through some points.
    Distance {
        /// The line's corners.
        points: Vec<[f64; 2]> = LINE.required("[(-2000, 0), (2000, 0)]").unit("m"),
    }

    /// A field with brush strokes over it, as the viewer writes them. They are lines in metres, so
    /// they are as smooth at any resolution.
    Strokes {
        /// What is painted over.
        of: Field = Type::Field.default("0"),
        /// Applied in order.
        strokes: Vec<Stroke> = Type::List(&Type::Record(&Stroke::KIND), 0).required("[]"),
    }

    /// A painted mask, north up, interpolated smoothly. Unsigned samples span 0..1; float and
    /// signed samples keep their values. A colour counts by its brightness, and what is transparent
    /// as 0. For heights, use `Elevation`.
    Image {
        /// A PNG, JPEG, TIFF, EXR or raw (.r8, .r16, .raw, .r32) file, relative to the config.
        path: String = Type::Text.required(r#""mask.png""#).path(),
        /// Its middle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// From the middle of its first column to that of its last, as in an export. Pixels are
        /// square.
        size: f64 = LENGTH.required("8192").unit("m"),
        /// What lies beyond its borders.
        outside: Outside = OUTSIDE.default("Zero"),
        /// The stored value that marks a gap. Gaps are filled from around them; so are NaN and a
        /// GeoTIFF's own mark.
        no_data: Option<f64> = MARK.optional("-9999"),
        /// The columns of a raw file that is not square.
        columns: Option<u32> = COLUMNS.optional("1024"),
    }

    /// Metres from elevation files, north up and at their size on the ground, with voids filled.
    /// The keys after `outside` say what a file does not state, or override what it does.
    Elevation {
        /// A GeoTIFF, .asc, .hgt, .bil, .flt, .bt, .ter, EXR, PNG, JPEG or raw file, relative to
        /// the config. A folder or a list of adjoining tiles is one surface.
        path: Vec<String> = Type::OneOrList(&Type::Text).required(r#""dem.asc""#).path(),
        /// Its middle.
        center: [f64; 2] = POSITION.default("(0, 0)").unit("m"),
        /// What lies beyond its borders.
        outside: Outside = OUTSIDE.default("Edge"),
        /// From its first column to its last, or that and from its first row to its last.
        size: Option<Vec<f64>> = Type::OneOrTwo(&LENGTH).optional("8192").unit("m"),
        /// The heights of black and white: the least and greatest whole number, or 0 and 1 in
        /// floats.
        range: Option<[f64; 2]> = Type::Pair(&HEIGHT, &HEIGHT).optional("(0, 1000)").unit("m"),
        /// What its numbers are heights in.
        unit: Option<HeightUnit> = HEIGHT_UNIT.optional("Metres"),
        /// How a colour picture holds heights.
        encoding: Option<Encoding> = ENCODING.optional("Grey"),
        /// The band that holds the heights. Left out, the first.
        band: Option<u32> = whole(1.0, 65535.0, (1.0, 4.0)).optional("1"),
        /// The channel of an EXR that holds the heights.
        channel: Option<String> = Type::Text.optional(r#""Y""#),
        /// A stored value that marks a void, besides the file's own mark.
        no_data: Option<f64> = MARK.optional("-9999"),
        /// Smooths away the terraces that whole numbers leave, by half a step at most.
        smooth: Option<bool> = Type::Flag.optional("true"),
        /// The edge that its rows start from.
        first_row: Option<FirstRow> = FIRST_ROW.optional("North"),
        /// The columns of a raw file.
        columns: Option<u32> = COLUMNS.optional("1024"),
        /// The numbers in a raw file: unsigned, signed or float, and their bits.
        samples: Option<Samples> = SAMPLES.optional("U16"),
        /// The byte order of a raw file. Left out, `Little`.
        byte_order: Option<ByteOrder> = BYTE_ORDER.optional("Little"),
    }
}

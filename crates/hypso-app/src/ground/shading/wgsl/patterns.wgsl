// Reading the tiles that `art/patterns` paints.

#define_import_path hypso::patterns

@group(#{MATERIAL_BIND_GROUP}) @binding(20) var tiles: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(21) var repeating: sampler;

const GRASS: i32 = 0;
const ROCK: i32 = 1;
const SCREE: i32 = 2;
const SAND: i32 = 3;
const SNOW: i32 = 4;
const ROAD: i32 = 5;
const SOIL: i32 = 6;
const MOTTLE: i32 = 7;
const CANOPY: i32 = 8;
const RIPPLES: i32 = 9;
const CLOUD: i32 = 10;
const CLIFF: i32 = 11;
// Those of the cliff, the scree, the soil and the road.
const HEIGHTS: i32 = 12;

const SIDE = 512.0;
const STORED_DEVIATION = 40.0;
// A pixel counts as this much smaller, since blending two mip levels blurs.
const SHARPNESS = 0.8;

// The smaller of two octaves is at most this many times as wide as it is far away.
const OCTAVE_PER_DISTANCE = 0.5;

// Where a pattern is read, in metres.
struct Spot {
    place: vec2<f32>,
    pixel_size: f32,
}

// The slope along and down the tile, the shade and the hue. Each has a standard deviation of 1,
// and fades to 0 with distance. `width` divides the period of `place`.
fn read(layer: i32, spot: Spot, width: f32, shift: f32) -> vec4<f32> {
#ifdef THOROUGH
    let level = log2(SHARPNESS * spot.pixel_size * SIDE / width);
#else
    // A software renderer then reads one mip level and not two.
    let level = round(log2(spot.pixel_size * SIDE / width));
#endif
    let at = spot.place / width + shift * vec2(0.37, 0.61);
    let texel = textureSampleLevel(tiles, repeating, at, layer, level);
    return (255.0 * texel - 127.5) / STORED_DEVIATION;
}

// A tile is shifted from patch to patch, so that it is not seen to repeat.
struct Tiling {
    width: f32,
    // Of this patch and the next.
    shifts: vec2<f32>,
    weights: vec2<f32>,
}

// `patches` is a noise. Each whole number of it starts a patch.
fn tiling(width: f32, patches: f32) -> Tiling {
    let share = smoothstep(0.6, 1.0, fract(patches));
    return Tiling(width, floor(patches) + vec2(0.0, 1.0), normalize(vec2(1.0 - share, share)));
}

fn read_tiled(layer: i32, spot: Spot, laid: Tiling) -> vec4<f32> {
    let one = read(layer, spot, laid.width, laid.shifts.x);
#ifdef THOROUGH
    return laid.weights.x * one + laid.weights.y * read(layer, spot, laid.width, laid.shifts.y);
#else
    return one;
#endif
}

// Two octaves that suit a distance, so that there is detail however near or far the camera is.
struct Octaves {
    // The smaller is 4 to this power wide, and the larger 4 times that.
    power: f32,
    weights: vec2<f32>,
}

fn octaves_at(distance: f32) -> Octaves {
    let power = 0.5 * log2(OCTAVE_PER_DISTANCE * max(distance, 0.5));
    return Octaves(floor(power), normalize(vec2(1.0 - fract(power), fract(power))));
}

fn read_octaves(layer: i32, spot: Spot, octaves: Octaves) -> vec4<f32> {
    let width = exp2(2.0 * octaves.power);
    let smaller = read(layer, spot, width, octaves.power);
    let larger = read(layer, spot, 4.0 * width, octaves.power + 1.0);
    return octaves.weights.x * smaller + octaves.weights.y * larger;
}

// 1 for a plant's colour, and 0 for that of earth.
fn greenness(color: vec3<f32>) -> f32 {
    return saturate(6.0 * (1.05 - color.r / max(color.g, 1e-4)));
}

// Lighter and warmer, or darker and cooler, with the mean left as it is. Grey stays nearly grey.
fn tinted(color: vec3<f32>, shade: f32, hue: f32) -> vec3<f32> {
    let saturation = 1.0 - min(color.r, color.b) / max(max(color.r, color.g), 1e-4);
    return color * max(1.0 + shade + hue * (0.1 + 0.75 * saturate(saturation)) * vec3(1.0, 0.2, -0.5), vec3(0.15));
}
